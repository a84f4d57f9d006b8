"""A conductor, and a conductor hung at a place on a tower."""

import warnings
from dataclasses import dataclass
from math import exp

import numpy as np

from linelab.checks import finite, non_negative, require, require_kind, single, store
from linelab.errors import InputError, InputWarning, warn
from linelab.parameters.doubts import EARTH_WORDS, doubt_conductor, likely_unit
from linelab.parameters.geometry import bundle_positions
from linelab.tables import Table, Tabulated, quantity
from linelab.units import km

Phase = str | int | None


@dataclass(frozen=True, repr=False, init=False)
class Conductor(Tabulated):
    """A round conductor: its outer `radius` (m), its `gmr` (m) and its `resistance` (Ω/m).

    The geometric mean radius sets the inductance and the radius sets the capacitance. Left out,
    the GMR is that of a solid wire, r e^(−1/4). The resistance is used as it is at every
    frequency: give the value for the temperature and frequency of interest.
    """

    radius: float
    gmr: float
    resistance: float

    def __init__(self, radius: float, gmr: float | None = None, resistance: float = 0.0) -> None:
        radius = single("radius", radius, "m")
        gmr = radius * exp(-1 / 4) if gmr is None else single("GMR", gmr, "m")
        hint = likely_unit(gmr, radius / 4, radius) if gmr > 2 * radius else "is it a bundle's?"
        require("GMR", gmr, gmr <= radius, f"at most the radius, {radius:.6g} m ({hint})", "m")
        resistance = single("resistance", resistance, "Ω/m", non_negative)
        store(self, radius=radius, gmr=gmr, resistance=resistance)
        doubt_conductor(radius, gmr, resistance)

    def table(self) -> Table:
        return Table(
            {
                "Radius": quantity(self.radius, "m"),
                "GMR": quantity(self.gmr, "m"),
                "Resistance": quantity(self.resistance * km, "Ω/km"),
            }
        )


@dataclass(frozen=True)
class Wire:
    """A `conductor` whose centre is `x` metres across the line and `y` metres above the earth.

    Wires with the same `phase` (a name or a whole number) are joined in parallel, as a bundle.
    A wire whose phase is None is an earth wire, held at the earth's potential all along.
    To allow for sag, give the mean height: that at the tower less two thirds of the sag.
    """

    conductor: Conductor
    x: float
    y: float
    phase: Phase = None

    def __post_init__(self) -> None:
        require_kind("conductor", self.conductor, Conductor)
        if not isinstance(self.phase, str | int | np.integer | None) or self.phase == "":
            allowed = "a name, a whole number, or None for an earth wire"
            raise InputError(f"phase is {self.phase!r:.60}; it must be {allowed}.")
        store(self, x=single("position x", self.x, "m", finite))
        store(self, y=single("height y", self.y, "m", finite))
        radius = self.conductor.radius
        allowed = f"more than the wire's radius, {radius:.6g} m, to clear the earth"
        require("height y", self.y, self.y > radius, allowed, "m")
        if self.y > 500:
            warn(f"The height y is {self.y:.6g} m: {likely_unit(self.y, 4, 150)}")
        if isinstance(self.phase, str) and EARTH_WORDS.search(self.phase):
            warn(
                f"The wire named {self.phase!r:.60} is taken as a phase of its own; "
                "for an earth wire, give phase=None."
            )


def bundle(
    conductor: Conductor, x: float, y: float, phase: Phase, count: int = 2, spacing: float = 0.4
) -> list[Wire]:
    """`count` wires of one phase on a regular polygon of side `spacing` (m), centred on (x, y).

    Unpack it into a tower's list: `Tower([*bundle(drake, -11, 18, "a"), ...])`.
    """
    centre = Wire(conductor, x, y, phase)
    offsets = bundle_positions(count, spacing)
    if count > 1 and spacing > 3:
        warn(f"The bundle spacing is {spacing:.6g} m: {likely_unit(spacing, 0.2, 0.8)}")
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the centre has warned
        return [Wire(conductor, centre.x + dx, centre.y + dy, phase) for dx, dy in offsets]
