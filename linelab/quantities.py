"""Named types for arrays and physical quantities. All are in SI and radians.

A quantity is one number or an array of them. A function takes `ArrayLike`, checks it, and returns
or stores one of these.
"""

from typing import Annotated, TypeAlias

import numpy as np
from numpy.typing import NDArray

RealArray: TypeAlias = NDArray[np.float64]
ComplexArray: TypeAlias = NDArray[np.complex128]
NumberArray: TypeAlias = NDArray[np.inexact]
IndexArray: TypeAlias = NDArray[np.intp]
BoolArray: TypeAlias = NDArray[np.bool_]

Real: TypeAlias = float | NDArray[np.floating]
Complex: TypeAlias = complex | NumberArray  # reals will do, as a float does for a complex
Flag: TypeAlias = bool | np.bool_ | BoolArray

Ratio: TypeAlias = Annotated[Real, "1"]
Radians: TypeAlias = Annotated[Real, "rad"]
Metres: TypeAlias = Annotated[Real, "m"]
Seconds: TypeAlias = Annotated[Real, "s"]
Hertz: TypeAlias = Annotated[Real, "Hz"]
Volts: TypeAlias = Annotated[Real, "V"]
Amperes: TypeAlias = Annotated[Real, "A"]
Watts: TypeAlias = Annotated[Real, "W"]
Vars: TypeAlias = Annotated[Real, "var"]
VoltAmperes: TypeAlias = Annotated[Real, "VA"]
Ohms: TypeAlias = Annotated[Real, "Ω"]
Farads: TypeAlias = Annotated[Real, "F"]
Teslas: TypeAlias = Annotated[Real, "T"]
SquareMetres: TypeAlias = Annotated[Real, "m²"]
OhmMetres: TypeAlias = Annotated[Real, "Ω·m"]
OhmsPerMetre: TypeAlias = Annotated[Real, "Ω/m"]
HenriesPerMetre: TypeAlias = Annotated[Real, "H/m"]
FaradsPerMetre: TypeAlias = Annotated[Real, "F/m"]
VoltsPerMetre: TypeAlias = Annotated[Real, "V/m"]
Celsius: TypeAlias = Annotated[Real, "°C"]
Newtons: TypeAlias = Annotated[Real, "N"]
WattsPerMetre: TypeAlias = Annotated[Real, "W/m"]
Money: TypeAlias = Annotated[Real, "any one currency"]

VoltagePhasor: TypeAlias = Annotated[Complex, "V"]
CurrentPhasor: TypeAlias = Annotated[Complex, "A"]
ComplexPower: TypeAlias = Annotated[Complex, "VA"]
Impedance: TypeAlias = Annotated[Complex, "Ω"]
Admittance: TypeAlias = Annotated[Complex, "S"]
ImpedancePerMetre: TypeAlias = Annotated[Complex, "Ω/m"]
AdmittancePerMetre: TypeAlias = Annotated[Complex, "S/m"]
