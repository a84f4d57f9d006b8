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

Real: TypeAlias = float | RealArray
Complex: TypeAlias = complex | ComplexArray

Ratio: TypeAlias = Annotated[Real, "1"]
Radians: TypeAlias = Annotated[Real, "rad"]
Metres: TypeAlias = Annotated[Real, "m"]
Seconds: TypeAlias = Annotated[Real, "s"]
Hertz: TypeAlias = Annotated[Real, "Hz"]
Volts: TypeAlias = Annotated[Real, "V"]
Amperes: TypeAlias = Annotated[Real, "A"]
Watts: TypeAlias = Annotated[Real, "W"]
Vars: TypeAlias = Annotated[Real, "var"]
Ohms: TypeAlias = Annotated[Real, "Ω"]

VoltagePhasor: TypeAlias = Annotated[Complex, "V"]
CurrentPhasor: TypeAlias = Annotated[Complex, "A"]
ComplexPower: TypeAlias = Annotated[Complex, "VA"]
Impedance: TypeAlias = Annotated[Complex, "Ω"]
Admittance: TypeAlias = Annotated[Complex, "S"]
