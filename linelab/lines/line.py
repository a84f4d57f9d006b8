"""A uniform three-phase line, and its four models."""

from dataclasses import dataclass, replace
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, one_of, positive, require, same_shape, store
from linelab.doubts import Doubt, doubt, quietly, typical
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


def _doubts(line: "Line") -> tuple[Doubt, ...]:
    """The frequency is not known, so allow for 16.7 Hz, for harmonics and for radio."""
    r, x, b = typical(line.z.real), typical(line.z.imag), typical(line.y.imag)
    radio = r < 0.015 * x and (r > 0 or x > 2) and x < 1e7 * b and b * typical(line.length) < 10
    # A shunt is too large if it makes the wave 10 times too slow, and Z_c lower than a cable's.
    most_b = max(1e-10 / x, x / 15**2) if x else inf
    fast = "waves would outrun light. Were z or y divided by km twice, or is 2πf left out?"
    return (
        ("|z|", line.z, "Ω/m", 0, inf if radio else 0.05, "is it per km? Give z and y per metre."),
        ("|y|", line.y, "S/m", 0, most_b, "waves would crawl. Is it per km, or in µS?"),
        ("The phase constant √(x b)", (x * b) ** 0.5, "rad/m", 3e-7, inf, fast),
        ("|z|", line.z, "Ω/m", 2e-6, inf, "was it divided by km twice?"),
        ("The length", line.length, "m", 0, 1e7, "was it multiplied by km twice?"),
    )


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
        if typical(self.length) != 1:  # a length of 1 stands for a lumped impedance
            doubt(*_doubts(self))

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
        with quietly():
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
