"""The three towers on which the course works its examples."""

from linelab.checks import one_of
from linelab.parameters.tower import Tower
from linelab.parameters.wires import Conductor, Wire, bundle
from linelab.units import ft, inch, km, mile, mm


def example_tower(name: str) -> Tower:
    """One of the course's towers, with phases "a", "b" and "c".

    "flat_220kV"  one conductor a phase, 7 m apart and 15 m up, under two steel earth wires
    "twin_400kV"  twin bundles 11 m apart and 18 m up, under two conductive earth wires
    "ieee13_601"  configuration 601 of the IEEE 13-node test feeder: a 60 Hz pole with a neutral
    """
    towers = {"flat_220kV": _flat_220kv, "twin_400kV": _twin_400kv, "ieee13_601": _ieee13_601}
    one_of("tower", name, towers)
    return Tower(towers[name]())


def _flat_220kv() -> list[Wire]:
    phase = Conductor(radius=14.05 * mm, gmr=11.4 * mm, resistance=0.073 / km)
    steel = Conductor(radius=5.5 * mm, gmr=2 * mm, resistance=2.5 / km)
    return [
        *(Wire(phase, x, 15, name) for name, x in zip("abc", (-7, 0, 7), strict=True)),
        *(Wire(steel, x, 21, None) for x in (-4.5, 4.5)),
    ]


def _twin_400kv() -> list[Wire]:
    phase = Conductor(radius=15.3 * mm, gmr=12.4 * mm, resistance=0.06 / km)
    earth = Conductor(radius=8 * mm, gmr=6 * mm, resistance=0.3 / km)
    return [
        *bundle(phase, -11, 18, "a", count=2, spacing=0.4),
        *bundle(phase, 0, 18, "b", count=2, spacing=0.4),
        *bundle(phase, 11, 18, "c", count=2, spacing=0.4),
        *(Wire(earth, x, 27, None) for x in (-7, 7)),
    ]


def _ieee13_601() -> list[Wire]:
    phase = Conductor(radius=0.927 * inch / 2, gmr=0.0313 * ft, resistance=0.1859 / mile)
    neutral = Conductor(radius=0.563 * inch / 2, gmr=0.00814 * ft, resistance=0.592 / mile)
    return [
        *(Wire(phase, x * ft, 28 * ft, name) for name, x in zip("abc", (2.5, 0, 7), strict=True)),
        Wire(neutral, 4 * ft, 24 * ft, None),
    ]
