"""The soil, and the complex depth of the mirror that stands in for it."""

from dataclasses import dataclass
from math import inf, isinf

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import at_least_one, positive, positive_or_infinite, settle
from linelab.errors import warn
from linelab.quantities import Complex, NumberArray
from linelab.units import EPSILON_0, MU_0


def mirror_depth(s: NumberArray, resistivity: NumberArray | float) -> NumberArray:
    """p = √(ρ/(sμ₀)) in m, at the Laplace variable s = jω. A complex ρ allows for permittivity."""
    return np.sqrt(resistivity / (s * MU_0))


@dataclass(frozen=True)
class Soil:
    """Uniform earth of `conductivity` σ in S/m; math.inf makes it a perfect conductor."""

    conductivity: float
    relative_permittivity: float = 10.0

    def __post_init__(self) -> None:
        settle(self, "conductivity", "S/m", positive_or_infinite)
        settle(self, "relative_permittivity", check=at_least_one)
        if 10 <= self.conductivity < 1e5:  # sea water has 5 S/m, and a metal plane over 10⁶
            warn(
                f"the soil's conductivity is {self.conductivity:.6g} S/m, more than the sea's. Was "
                "it in mS/m, or a resistivity in Ω·m? For 100 Ω·m write Soil(1 / 100)."
            )

    def admittivity(self, s: NumberArray) -> NumberArray:
        """σ + sε in S/m, at the Laplace variable s = jω."""
        return self.conductivity + s * EPSILON_0 * self.relative_permittivity

    def mirror_depth(self, s: NumberArray) -> NumberArray:
        """`penetration_depth` at the Laplace variable s = jω."""
        return mirror_depth(s, 0.0 if isinf(self.conductivity) else 1 / self.admittivity(s))

    def penetration_depth(self, frequency: ArrayLike) -> Complex:
        """The complex depth p = 1/√(jωμ₀(σ + jωε)) in m of the plane that mirrors the currents."""
        s = 2j * np.pi * positive("frequency", frequency, "Hz")
        return np.asarray(self.mirror_depth(s), complex)[()]


PERFECT_EARTH = Soil(inf)
