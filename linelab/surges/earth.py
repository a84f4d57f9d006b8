"""The soil, the wires above and in it, and one long wire over it."""

from dataclasses import dataclass
from math import inf, isinf
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from linelab.checks import non_negative, positive, require
from linelab.errors import InputError
from linelab.surges._checks import at_least_one, positive_or_infinite, settle
from linelab.surges.lines import SurgeLine
from linelab.units import EPSILON_0, MU_0


@dataclass(frozen=True)
class Soil:
    """Uniform earth of `conductivity` σ in S/m; math.inf makes it a perfect conductor."""

    conductivity: float
    relative_permittivity: float = 10.0

    def __post_init__(self) -> None:
        settle(self, "conductivity", "S/m", positive_or_infinite)
        settle(self, "relative_permittivity", check=at_least_one)

    def _admittivity(self, s: Any) -> Any:
        return self.conductivity + s * EPSILON_0 * self.relative_permittivity

    def _depth(self, s: Any) -> Any:
        if isinf(self.conductivity):
            return np.zeros(np.shape(s))
        return 1 / np.sqrt(s * MU_0 * self._admittivity(s))

    def penetration_depth(self, frequency: ArrayLike) -> Any:
        """The complex depth p = 1/√(jωμ₀(σ + jωε)) in m of the plane that mirrors the currents."""
        return (self._depth(2j * np.pi * positive("frequency", frequency, "Hz")) + 0j)[()]


PERFECT_EARTH = Soil(inf)


@dataclass(frozen=True)
class Overhead:
    """A bare wire at `height` (m), of `radius` (m) and constant `resistance` (Ω/m)."""

    height: float
    radius: float
    resistance: float = 0.0

    def __post_init__(self) -> None:
        settle(self, "height", "m")
        settle(self, "radius", "m")
        settle(self, "resistance", "Ω/m", non_negative)
        allowed = f"more than the radius, {self.radius:.6g} m"
        require("height", self.height, self.height > self.radius, allowed, "m")


@dataclass(frozen=True)
class Buried:
    """An unscreened cable at `depth` (m), with a core of `radius` (m) and `resistance` (Ω/m).

    An `insulation_thickness` (m) of 0 makes it a bare conductor. The insulation's permittivity
    is relative.
    """

    depth: float
    radius: float
    insulation_thickness: float = 0.0
    insulation_permittivity: float = 2.5
    resistance: float = 0.0

    def __post_init__(self) -> None:
        settle(self, "depth", "m")
        settle(self, "radius", "m")
        settle(self, "insulation_thickness", "m", non_negative)
        settle(self, "insulation_permittivity", check=at_least_one)
        settle(self, "resistance", "Ω/m", non_negative)
        allowed = f"more than the cable's outer radius, {self.outer_radius:.6g} m"
        require("depth", self.depth, self.depth > self.outer_radius, allowed, "m")

    @property
    def outer_radius(self) -> float:
        """The radius over the insulation, in m."""
        return self.radius + self.insulation_thickness


def require_kind(name: str, value: Any, *kinds: type) -> None:
    if not isinstance(value, kinds):
        allowed = " or ".join(kind.__name__ for kind in kinds)
        raise InputError(f"{name} is {value!r:.60}; it must be of type {allowed}.")


@dataclass(frozen=True, repr=False)
class WireOverEarth(SurgeLine):
    """One overhead wire, taken as uniform, which suits a length (m) far above its height.

    Z = R + jω μ₀/2π ln(2(h + p)/a) and Y = jω 2πε₀/ln(2h/a), with the soil's complex depth p.
    """

    wire: Overhead
    length: float
    soil: Soil = PERFECT_EARTH

    def __post_init__(self) -> None:
        require_kind("wire", self.wire, Overhead)
        require_kind("soil", self.soil, Soil)
        settle(self, "length", "m")

    def _series(self, z: Any, s: Any) -> NDArray[Any]:
        image = 2 * (self.wire.height + self.soil._depth(s))
        inductance = MU_0 / (2 * np.pi) * np.log(image / self.wire.radius)
        return np.asarray(self.wire.resistance + s * inductance)[..., None, None]

    def _shunt(self, z: Any, s: Any) -> NDArray[Any]:
        capacitance = 2 * np.pi * EPSILON_0 / np.log(2 * self.wire.height / self.wire.radius)
        return np.asarray(s * capacitance)[..., None, None]
