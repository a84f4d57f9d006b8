"""A uniform three-phase line, and its four models."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, one_of, positive, require, same_shape, store
from linelab.lines.operating_point import OperatingPoint
from linelab.lines.two_port import TwoPort
from linelab.quantities import (
    Admittance,
    AdmittancePerMetre,
    Complex,
    CurrentPhasor,
    Impedance,
    ImpedancePerMetre,
    Metres,
    VoltagePhasor,
    VoltAmperes,
)
from linelab.tables import Table, Tabulated, quantity
from linelab.units import km, uS

_MOST_NEPERS = 300  # cosh overflows at 710, and its square at half of that


def _over_argument(function: np.ufunc, x: Complex) -> Complex:
    """function(x) / x for sinh or tanh, with its limit of 1 near x = 0."""
    tiny = np.abs(x) < 1e-8
    safe = np.where(tiny, 1, x)
    return np.where(tiny, 1, function(safe) / safe)[()]


@dataclass(frozen=True, repr=False)
class Line(Tabulated):
    """A line of series impedance `z` (Ω/m) and shunt admittance `y` (S/m) per phase.

    `length` is in metres. Any of the three may be an array.
    """

    z: ImpedancePerMetre
    y: AdmittancePerMetre
    length: Metres

    def __post_init__(self) -> None:
        for name, unit in (("z", "Ω/m"), ("y", "S/m")):
            value = finite(name, getattr(self, name), unit, complex)
            ok = (value.real >= 0) & (value.imag >= 0)
            require(name, value, ok, "0 or more in both its real and imaginary parts", unit)
            store(self, **{name: value})
        store(self, length=non_negative("length", self.length, "m"))
        same_shape(z=self.z, y=self.y, length=self.length)

    @property
    def propagation_constant(self) -> Complex:
        """γ = α + jβ = √(z y), per metre."""
        return np.sqrt(self.z) * np.sqrt(self.y)

    @property
    def surge_impedance(self) -> Impedance:
        """Z_c = √(z / y), in Ω; infinite when y = 0."""
        no_shunt = self.y == 0
        return np.where(no_shunt, np.inf, np.sqrt(self.z / np.where(no_shunt, 1, self.y)))[()]

    @property
    def wavelength(self) -> Metres:
        """λ = 2π / β, in m; infinite when β = 0."""
        with np.errstate(divide="ignore"):
            return 2 * np.pi / np.abs(self.propagation_constant.imag)

    def natural_load(self, voltage: ArrayLike) -> VoltAmperes:
        """U² / |Z_c|: the power taken by a load equal to the surge impedance, in VA."""
        u, impedance = positive("voltage", voltage, "V"), np.abs(self.surge_impedance)
        same_shape(voltage=u, line=impedance)
        with np.errstate(divide="ignore"):
            return u**2 / impedance

    def equivalent_pi(self) -> tuple[Impedance, Admittance]:
        """Z′ (Ω) and the whole shunt Y′ (S) of the π that is exact at its terminals.

        Z′ = Z sinh(γl) / (γl) and Y′ = Y tanh(γl/2) / (γl/2).
        """
        spread = self._electrical_length()
        return (
            self.z * self.length * _over_argument(np.sinh, spread),
            self.y * self.length * _over_argument(np.tanh, spread / 2),
        )

    def two_port(self, model: str = "exact") -> TwoPort:
        """The line's ABCD constants by the model "short", "nominal_t", "nominal_pi" or "exact"."""
        one_of("model", model, ("short", "nominal_t", "nominal_pi", "exact"))
        z, y = self.z * self.length, self.y * self.length
        if model == "short":
            return TwoPort.series(z)
        if model == "exact":
            spread = self._electrical_length()
            a, factor = np.cosh(spread), _over_argument(np.sinh, spread)
            return TwoPort(a, z * factor, y * factor, a)
        ends, more = 1 + z * y / 2, 1 + z * y / 4
        b, c = (z * more, y) if model == "nominal_t" else (z, y * more)
        return TwoPort(ends, b, c, ends)

    def profile(
        self, point: OperatingPoint, distance: ArrayLike
    ) -> tuple[VoltagePhasor, CurrentPhasor]:
        """The voltage (V, line to line) and current (A) at `distance` from the receiving end."""
        x = non_negative("distance", distance, "m")
        voltage, current = point.receiving_voltage, point.receiving_current
        same_shape(distance=x, z=self.z, y=self.y, length=self.length, operating_point=current)
        require("distance", x, x <= self.length * (1 + 1e-12), "at most the line's length", "m")
        stretch = replace(self, length=x).two_port("exact")
        return (
            stretch.a * voltage + np.sqrt(3) * stretch.b * current,
            stretch.c * voltage / np.sqrt(3) + stretch.d * current,
        )

    def table(self) -> Table:
        return Table(
            {
                "Length": quantity(self.length, "m"),
                "Series impedance z": quantity(self.z * km, "Ω/km"),
                "Shunt admittance y": quantity(self.y * km / uS, "µS/km"),
                "Surge impedance": quantity(self.surge_impedance, "Ω"),
                "Wavelength": quantity(self.wavelength, "m"),
            }
        )

    def _electrical_length(self) -> Complex:
        spread = self.propagation_constant * self.length
        allowed = f"at most {_MOST_NEPERS} (are z and y per metre?)"
        require("the attenuation αl", spread.real, spread.real <= _MOST_NEPERS, allowed, "Np")
        return spread
