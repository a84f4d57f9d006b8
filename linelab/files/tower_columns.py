"""The columns of a tower's table: their names here, in ATPDraw and in OpenDSS, and their units."""

import re
from dataclasses import replace

import numpy as np

from linelab.files.columns import Columns
from linelab.files.headers import LENGTH, RESISTANCE_PER_LENGTH, Field, factor, plain
from linelab.files.text import quoted
from linelab.quantities import RealArray
from linelab.units import deg

Vocabulary = tuple[tuple[Field, ...], tuple[Field, ...]]  # required, optional

_OHMS = RESISTANCE_PER_LENGTH
_ATP_OHMS = {f"{u} {kind}": _OHMS[u] for u in ("ohm/km", "ohm/mile") for kind in ("DC", "AC")}
_PLACE = (
    Field("phase", "phases, phase name"),
    Field("x", "position, x position, position x, horizontal position, offset, abscisse", LENGTH),
    Field("y", "height, h, y position, position y, vertical position, hauteur, ordonnée", LENGTH),
)
_MAKE = (
    Field("conductor", "conductor name, conductor type, conducteur, câble"),
    Field("radius", "outer radius, conductor radius, rayon", LENGTH),
    Field("diameter", "outer diameter, conductor diameter, diamètre", LENGTH),
    Field("gmr", "geometric mean radius, RMG, rayon moyen géométrique", LENGTH),
    Field("resistance", "R, R ac, AC resistance, résistance linéique", {**_OHMS, **_ATP_OHMS}),
)
_MORE_NAMES = {
    "phase": "ph, ph no, phase no, phase number, IP, cond",
    "x": "horiz, horizontal, horizontal distance",
    "y": "Vtower, Vtow, y tower, height at tower, attachment height, suspension height, "
    "height above ground, mean height, average height",
    "conductor": "wire, wire type, code word",
    "radius": "Rout",
    "diameter": "diam, outside diameter",
    "gmr": "GMRac",
    "resistance": "resis",
}
_EXTRAS = (
    Field(
        "bundle",
        "n, NB, NBUND, bundle count, bundle size, n bundle, conductors, subconductors, n sub, "
        "conductors per bundle, conductors per phase, conductors in bundle, wires per bundle, "
        "subconductors per bundle, subconductors per phase, number of conductors, "
        "number of subconductors, no of conductors, no of subconductors, faisceau, "
        "conducteurs par faisceau, conducteurs par phase, nombre de conducteurs, "
        "# of conductors, # of subconductors",
    ),
    Field(
        "spacing",
        "bundle spacing, subconductor spacing, separ, separation, bundle separation, "
        "espacement, écartement, espacement du faisceau",
        LENGTH,
    ),
    Field("bundle angle", "alpha", {"deg": deg, "degrees": deg, "°": deg, "rad": 1}),
    Field("sag", "mid-span sag, max sag, maximum sag, conductor sag, flèche", LENGTH),
    Field(
        "mid-span height",
        "Vmid, y mid, h mid, y min, mid-span, height at mid-span, minimum height, ground clearance",
        LENGTH,
    ),
    Field("inner radius", "Rin, rayon intérieur", LENGTH),
    Field("Rdc", "DC resistance", _OHMS),
    Field("units", "unit"),
    *map(Field, ("radunits", "gmrunits", "Runits")),
)
_WIDER = [f._replace(aliases=f"{f.aliases},{_MORE_NAMES[f.name]}") for f in _PLACE + _MAKE]
PLAIN: Vocabulary = _PLACE, _MAKE
FULL: Vocabulary = tuple(_WIDER[:3]), (*_WIDER[3:], *_EXTRAS)

# OpenDSS keeps units in columns of their own. With each is a usual unit, for the message.
_UNITS = {
    **dict.fromkeys(("x", "y", "sag", "mid-span height", "spacing"), ("units", "m")),
    **dict.fromkeys(("radius", "diameter", "inner radius"), ("radunits", "mm")),
    **dict.fromkeys(("resistance", "Rdc"), ("Runits", "ohm/km")),
    "gmr": ("gmrunits", "mm"),
}
_COUNTS = {"single": 1.0, "twin": 2.0, "double": 2.0, "triple": 3.0, "quad": 4.0}
_LABEL = re.compile(
    r"\W*(|no|nr|id|index|row|item|name|nom|label|(note|comment|remar|descr|observ|unnamed).*"
    r"|source|colou?r|material|ampacity.*|rating.*|(norm|emerg)amps|(weight|mass|span)\b(?!.*sag).*)\W*"
)


def figures(table: Columns) -> dict[str, RealArray]:
    """Every column of numbers, in SI, with NaN for an empty cell or an absent column."""
    used = [name for name in _UNITS if name in table and set(table[name].cells) != {""}]
    bare = [name for name in used if not table[name].unit]
    if lost := [name for name in bare if _UNITS[name][0] not in table]:
        wanted = ", ".join(quoted(f"{table[name].header} ({_UNITS[name][1]})") for name in lost)
        known = ", ".join({unit: 0 for name in lost for unit in table[name].field.units})
        problem = f"the header has no unit; add the true one in brackets, as in {wanted}"
        raise table.error(lost[0], None, f"{problem}. The units are {known}")
    given = {name: np.full(len(table.rows), np.nan) for name in (*_UNITS, "bundle", "bundle angle")}
    for name in dict.fromkeys(["x", "y", *used]):
        optional = name not in ("x", "y")
        if name in bare:
            given[name] = table.scaled(name, 1, optional=optional)
            for k in map(int, np.flatnonzero(~np.isnan(given[name]))):
                given[name][k] *= _unit_in_row(table, name, k)
        else:
            given[name] = table.numbers(name, optional=optional)
    if "bundle" in table:
        cells = [_COUNTS.get(plain(str(cell)), cell) for cell in table["bundle"].cells]
        counts = replace(table, found={"bundle": table["bundle"]._replace(cells=cells)})
        given["bundle"] = counts.scaled("bundle", 1, optional=True)
    if "bundle angle" in table:
        size = table.unit("bundle angle") if table["bundle angle"].unit else deg
        given["bundle angle"] = table.scaled("bundle angle", size, optional=True)
    return given


def _unit_in_row(table: Columns, name: str, k: int) -> float:
    column, units = _UNITS[name][0], table[name].field.units
    text = str(table[column].cells[k])
    if size := factor(text, units) or factor(f"ohm/{text}", units):
        return size
    raise table.refuse(column, k, f"one of {', '.join(units)}")


def passed_over(table: Columns) -> list[str]:
    """The headers of the columns that the tower does not use, unless they are only labels."""
    needed = {_UNITS[name][0] for name in _UNITS if name in table and not table[name].unit}
    idle = {column for column, _ in _UNITS.values()} - needed
    idle |= {"diameter"} if "radius" in table else set()
    taken = {column.position for name, column in table.found.items() if name not in idle}
    headers = (str(cell) for k, cell in enumerate(table.header) if k not in taken)
    return [header for header in headers if not _LABEL.fullmatch(plain(header))]
