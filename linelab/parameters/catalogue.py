"""Standard overhead conductors, by name.

The figures in conductors.csv come from second-hand copies of North American ACSR tables (the
birds) and of EN 50182 (the rest). An empty GMR or resistance is computed from the stranding,
and the Aster conductors' stranding is the one that fits their areas and diameters.
"""

import csv
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib.resources import files
from math import pi

from linelab.checks import finite, non_negative, single
from linelab.errors import InputError
from linelab.parameters.geometry import geometric_mean_radius, strand_positions
from linelab.parameters.resistance import METALS, Metal, dc_resistance, resistance_at
from linelab.parameters.skin import skin_ratio
from linelab.parameters.wires import Conductor
from linelab.tables import Table, quantity
from linelab.units import km, mm, mm2

_LAYERS = {
    0: (),
    1: (1,),
    6: (6,),
    7: (1, 6),
    19: (1, 6, 12),
    26: (10, 16),
    37: (1, 6, 12, 18),
    45: (9, 15, 21),
    54: (12, 18, 24),
    61: (1, 6, 12, 18, 24),
    84: (12, 18, 24, 30),
}
_STRANDING = 0.02


@dataclass(frozen=True, repr=False, kw_only=True)
class StandardConductor(Conductor):
    """A `Conductor` of the catalogue. Its `resistance` is for direct current at 20 °C: see `at`.

    Areas are in m² and radii in m. `layers` and `steel_layers` count the strands, innermost
    first. The `ampacity` (A, or None if unknown) is indicative only, since the tables assume
    different weather. The birds' resistances count the steel's share of the current, 1 to 2.5 %,
    and the European ones do not. A computed GMR ignores the steel's magnetisation, which adds
    to the a.c. resistance and the reactance of a conductor with only one layer of aluminium.
    """

    name: str
    metal: Metal
    aluminium_area: float
    steel_area: float
    layers: tuple[int, ...]
    strand_radius: float
    steel_layers: tuple[int, ...]
    steel_strand_radius: float
    ampacity: float | None

    def __post_init__(self) -> None:
        Conductor.__init__(self, self.radius, self.gmr, self.resistance)

    @property
    def core_radius(self) -> float:
        """The radius of the steel core, in m; 0 if there is none."""
        return _core_radius(self.steel_layers, self.steel_strand_radius)

    def at(self, temperature: float, frequency: float = 0) -> Conductor:
        """This conductor with its resistance at `temperature` (°C) and `frequency` (Hz).

        For the skin effect the aluminium is taken as a tube round the core, of equal resistance.
        """
        t = single("temperature", temperature, "°C", finite)
        f = single("frequency", frequency, "Hz", non_negative)
        direct = resistance_at(self.resistance, t, self.metal.temperature_coefficient)
        resistivity = direct * pi * (self.radius**2 - self.core_radius**2)
        ratio = skin_ratio(self.radius, f, resistivity, inner_radius=self.core_radius)
        return Conductor(self.radius, self.gmr, float(direct * ratio))

    def table(self) -> Table:
        rows = {
            "Aluminium": quantity(self.aluminium_area / mm2, "mm²"),
            "Steel": quantity(self.steel_area / mm2, "mm²"),
            "Strands, aluminium/steel": f"{sum(self.layers)}/{sum(self.steel_layers)}",
            "Radius": quantity(self.radius, "m"),
            "GMR": quantity(self.gmr, "m"),
            "D.c. resistance at 20 °C": quantity(self.resistance * km, "Ω/km"),
            "Ampacity (indicative)": f"{self.ampacity:g} A" if self.ampacity else "unknown",
        }
        return Table(rows, title=self.name)


@cache
def conductor_catalogue() -> tuple[StandardConductor, ...]:
    """Every conductor that `find_conductor` knows."""
    text = files("linelab.parameters").joinpath("conductors.csv").read_text(encoding="utf-8")
    return tuple(_entry(row) for row in csv.DictReader(text.splitlines()))


def find_conductor(name: str) -> StandardConductor:
    """The catalogue's conductor of this name, in any letter case: "Drake", "50/8", "aster 570"."""
    known = {_key(entry.name): entry for entry in conductor_catalogue()}
    if _key(name) in known:
        return known[_key(name)]
    close = " or ".join(repr(known[key].name) for key in get_close_matches(_key(name), known))
    every = ", ".join(entry.name for entry in known.values())
    advice = f". Did you mean {close}?" if close else f": {every}."
    raise InputError(f"conductor is {name!r:.60}; it must be a name in the catalogue{advice}")


def _key(name: str) -> str:
    return "".join(name.casefold().split()) if isinstance(name, str) else ""


def _core_radius(layers: tuple[int, ...], strand_radius: float) -> float:
    return max(2 * len(layers) - 1, 0) * strand_radius


def _entry(row: dict[str, str]) -> StandardConductor:
    given = {column: float(cell) for column, cell in row.items() if cell and column != "name"}
    layers, steel = _LAYERS[int(row["aluminium_strands"])], _LAYERS[int(row["steel_strands"])]
    strand, steel_strand = given["aluminium_strand_mm"] * mm / 2, given["steel_strand_mm"] * mm / 2
    metal, area = METALS["aluminium" if steel else "aluminium alloy"], given["aluminium_mm2"] * mm2
    positions = strand_positions(layers, strand, _core_radius(steel, steel_strand))
    steel_area = given["steel_mm2"] * mm2
    conducting = area + steel_area * metal.resistivity / METALS["steel"].resistivity
    return StandardConductor(
        name=row["name"],
        radius=given["diameter_mm"] * mm / 2,
        gmr=given.get("gmr_mm", 0) * mm or float(geometric_mean_radius(positions, strand)),
        resistance=given.get("dc_resistance_20C_ohm_per_km", 0) / km
        or float(dc_resistance(metal.resistivity, conducting, _STRANDING)),
        metal=metal,
        aluminium_area=area,
        steel_area=steel_area,
        layers=layers,
        strand_radius=strand,
        steel_layers=steel,
        steel_strand_radius=steel_strand,
        ampacity=given.get("ampacity_A"),
    )
