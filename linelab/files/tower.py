"""A tower from a table with one row for each wire or bundle."""

import re
import warnings
from cmath import rect
from collections.abc import Container
from math import exp, hypot, isclose, isnan, pi

import numpy as np

from linelab.errors import InputError, InputWarning, warn
from linelab.files.columns import Columns
from linelab.files.headers import plain
from linelab.files.table import read_table
from linelab.files.text import FilePath, located, quoted
from linelab.files.tower_columns import FULL, PLAIN, Vocabulary, figures, passed_over
from linelab.parameters import Conductor, Tower, Wire, bundle, find_conductor, internal_inductance
from linelab.parameters.doubts import EARTH_WORDS, LETTER_BEFORE, earth_initials
from linelab.quantities import BoolArray, RealArray
from linelab.units import MU_0

MAX_WIRES = 500  # a Tower compares every pair of wires
_BUNDLE_REACH = 0.7  # m; a little more than the widest usual spacing in a bundle

_NO_PHASE = re.compile(r"|0([.,]0*)?|[-–—]|none")
_DOUBTFUL = re.compile(r"^(n|pe|pen|cg)[\W_\d]*$|neutr")


def read_tower(path: FilePath, *, sheet: str | None = None, decimal: str | None = None) -> Tower:
    """A `Tower` from a CSV, TSV or .xlsx table with one row for each wire or bundle.

    The columns are `phase`, `x (m)` and `y (m)`, then `conductor` (a catalogue name) or
    `radius (mm)`, `gmr (mm)` and `resistance (ohm/km)`; other units are converted. `bundle` with
    `spacing (m)` makes a row several wires, and `sag (m)` lowers it to its mean height. A warning
    names whatever was assumed, and any column that was passed over but might matter.

    Wires of one phase are in parallel, and a phase that is empty, `earth`, `G1` or `0` marks an
    earth wire. A name such as `n`, which does not say whether the wire is earthed, is refused.

    `sheet` picks a workbook's sheet, and `decimal` ("." or ",") names the decimal mark. Both are
    needed only if the file leaves them in doubt.
    """

    def read(vocabulary: Vocabulary) -> tuple[Tower, list[str]]:
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as caught:
            tower = _tower(read_table(path, *vocabulary, sheet=sheet, decimal=decimal))
        return tower, [str(w.message) for w in caught if w.category is InputWarning]

    try:
        tower, remarks = read(FULL)
    except InputError as fault:
        # A table whose plain columns make a tower always opens.
        try:
            tower, remarks = read(PLAIN)
        except InputError:
            raise fault from None
        warn(" ".join([str(fault), *dict.fromkeys(remarks)]))
    else:
        for remark in dict.fromkeys(remarks):
            warn(f"{path}: {remark}")
    return tower


def _tower(table: Columns) -> Tower:
    _limit(table, len(table.rows))
    given = figures(table)
    x, y = given["x"], _mean_heights(table, given)
    conductors = [_conductor(table, k, given) for k in range(len(table.rows))]
    centres = []
    for k, (conductor, phase) in enumerate(zip(conductors, _phases(table), strict=True)):
        with located(f"{table.place}, row {table.rows[k]}"):
            centres.append(Wire(conductor, x=x[k], y=y[k], phase=phase))
    _check_neighbours(table, centres, given["bundle"] > 1)
    _doubt_highest(centres)
    wires = _bundles(table, centres, given)
    if unused := passed_over(table):
        warn(f"The tower takes no account of the column {' or '.join(map(quoted, unused))}.")
    with located(table.place):
        return Tower(wires)


def _limit(table: Columns, wires: float) -> None:
    if wires > MAX_WIRES:
        raise InputError(
            f"{table.place}: the tower is too large, at {wires:,.0f} wires; "
            f"the limit is {MAX_WIRES}."
        )


def _mean_heights(table: Columns, given: dict[str, RealArray]) -> RealArray:
    y, sag, middle = given["y"], given["sag"], given["mid-span height"]
    table.require("y", y > 0, "a height above 0")
    drop = np.where(middle != 0, y - middle, np.nan)  # in ATP, 0 stands for a blank
    table.require("sag", ~((sag < 0) | (sag >= y)), "a sag of 0 or more, and less than the height")
    table.require("mid-span height", ~((drop < 0) | (drop >= y)), "a height from 0 to y")
    table.require("sag", ~(abs(sag - drop) > 0.01 * y), "y less the mid-span height")
    if re.search("mean|average", plain(table["y"].header)):
        return y
    sag = np.nan_to_num(np.fmax(sag, drop))
    if sag.any() and not re.search("tow|attach|susp", plain(table["y"].header)):
        warn(
            f"{quoted(table['y'].header)} was taken as the height at the tower, and each wire "
            "lowered by two thirds of its sag, to its mean height."
        )
    return y - 2 / 3 * sag


def _bundles(table: Columns, centres: list[Wire], given: dict[str, RealArray]) -> list[Wire]:
    counts = np.nan_to_num(given["bundle"])
    table.require("bundle", (counts >= 0) & (counts % 1 == 0), "a whole number of wires")
    _limit(table, np.clip(counts, 1, 1e9).sum())
    wires = []
    for k, (centre, count) in enumerate(zip(centres, map(int, counts), strict=True)):
        spacing, angle = given["spacing"][k], given["bundle angle"][k]
        if count <= 1:
            if isnan(given["bundle"][k]) and spacing > 0 and centre.phase:
                raise table.error("spacing", k, "give the number of wires too, as 'bundle'")
            wires.append(centre)
            continue
        if not spacing > 2 * centre.conductor.radius:
            raise table.error("bundle", k, "a bundle needs a 'spacing (m)' wider than its wires")
        with located(f"{table.place}, row {table.rows[k]}"):
            level = bundle(centre.conductor, centre.x, centre.y, centre.phase, count, spacing)
            # The first wire of a level bundle lies π/n past the top.
            turn = 1 if isnan(angle) else rect(1, angle - pi / 2 - pi / count)
            for wire in level:
                arm = complex(wire.x - centre.x, wire.y - centre.y) * turn
                x, y = round(centre.x + arm.real, 12), round(centre.y + arm.imag, 12)
                wires.append(Wire(wire.conductor, x, y, wire.phase))
    return wires


def _phases(table: Columns) -> list[str | None]:
    texts = [re.sub(r"^(\d+)[.,]0+$", r"\1", text) for text in table.texts("phase")]
    poles = ("-", "–") if "+" in texts else ()  # beside +, a dash is no blank
    phases = [None if _is_earth(plain(text)) and text not in poles else text for text in texts]
    spellings: dict[str, str] = {}
    for k, phase in enumerate(phases):
        if phase and (first := spellings.setdefault(plain(phase), phase)) != phase:
            problem = f"{quoted(first)} and {quoted(phase)} may be one phase or two"
            raise table.error("phase", k, f"{problem}; spell them alike, or name them apart")
    for k, phase in enumerate(phases):
        if phase and _may_be_earthed(phase.casefold(), spellings):
            raise table.error(
                "phase",
                k,
                f"{quoted(phase)} may be an earthed wire or a phase of its own; write 'earth' if "
                "it is earthed along the line, or a name such as 'd' to keep it in the matrices",
            )
    # French practice names the phases by their hours on a clock face.
    if spellings.keys() == {"4", "8"} and "0" in texts:
        problem = "'0' marks an earth wire, but beside 4 and 8 it looks like a phase"
        raise table.error("phase", texts.index("0"), f"{problem}; write '12' for it, or 'earth'")
    initials = earth_initials(phases)
    if unsure := [name for name in initials if re.match("s(?!w)|t", name.lower())]:
        warn(f"Each of {unsure} was taken as an earth wire; rename one that is a phase.")
    return [None if phase in initials else phase for phase in phases]


def _doubt_highest(wires: list[Wire]) -> None:
    """Whatever its name, what is left over above whole circuits may well be an earth wire."""
    names = [*dict.fromkeys(str(w.phase) for w in sorted(wires, key=lambda w: w.y) if w.phase)]
    spare = names[len(names) // 3 * 3 :]
    rest = max((w.y for w in wires if w.phase and w.phase not in spare), default=np.inf)
    if spare and len(spare[0]) > 1 and all(w.y > rest for w in wires if w.phase in spare):
        warn(f"Each of {spare} was taken as a phase; write 'earth' for one that is an earth wire.")


def _is_earth(name: str) -> bool:
    return bool(_NO_PHASE.fullmatch(name) or EARTH_WORDS.search(name))


def _may_be_earthed(name: str, names: Container[str]) -> bool:
    return bool(_DOUBTFUL.search(name)) or (
        name in ("e", "g", "t") and LETTER_BEFORE[name] not in names
    )


def _conductor(table: Columns, k: int, given: dict[str, RealArray]) -> Conductor:
    """The row's own figures; those that it lacks come from the catalogue."""
    size = "diameter" if "diameter" in table and "radius" not in table else "radius"
    loss = "Rdc" if "Rdc" in table and "resistance" not in table else "resistance"
    radius = given[size][k] / (2 if size == "diameter" else 1)
    gmr, resistance, bore = given["gmr"][k], given[loss][k], given["inner radius"][k]
    label, place = table.texts("conductor")[k], f"{table.place}, row {table.rows[k]}"
    lacking = [name for name, value in ((size, radius), (loss, resistance)) if isnan(value)]
    try:
        known = find_conductor(label)
    except InputError as error:
        if lacking and label:
            raise InputError(f"{place}, {table['conductor']}: {error}") from None
        if len(lacking) == 2 and "conductor" in table:
            raise table.refuse("conductor", k, "a name from the catalogue") from None
        if absent := " or ".join(quoted(name) for name in lacking if name not in table):
            raise InputError(
                f"{table.place}, row {table.header_row}: there is no column {absent}; each wire "
                "needs either 'conductor' or both 'radius (mm)' and 'resistance (ohm/km)'."
            ) from None
        if lacking:
            raise table.refuse(lacking[0], k, "a number") from None
    else:
        if not isnan(radius) and not isclose(known.radius, radius, rel_tol=0.02):
            problem = f"the catalogue's {quoted(label)} has another {size} than this row gives"
            raise table.error("conductor", k, f"{problem}; keep either the name or the figures")
        if len(lacking) == 2 and isnan(gmr):
            return known
        radius = known.radius if isnan(radius) else radius
        gmr = known.gmr if isnan(gmr) else gmr
        resistance = known.resistance if isnan(resistance) else resistance
    if loss not in lacking and "dc" in re.sub(
        r"\W", "", plain(table[loss].header + table[loss].unit)
    ):
        warn("The d.c. resistance is used as it is, with no skin effect.")
    if isnan(gmr) and radius > 0:
        with located(place):
            gmr = radius * exp(-2 * pi / MU_0 * internal_inductance(radius, np.nan_to_num(bore)))
        if "inner radius" not in table:
            warn("Where no GMR is given, that of a solid wire is used: 0.7788 of the radius.")
    culprit = size if radius <= 0 else loss if resistance < 0 else "gmr"
    with located(f"{place}, {table[culprit]}" if culprit in table else place):
        return Conductor(radius, gmr, resistance)


def _check_neighbours(table: Columns, wires: list[Wire], bundled: BoolArray) -> None:
    for k, (wire, cell) in enumerate(zip(wires, table["phase"].cells, strict=True)):
        for row, other in zip(table.rows, wires[:k], strict=False):
            apart = hypot(wire.x - other.x, wire.y - other.y)
            if apart <= wire.conductor.radius + other.conductor.radius:
                raise table.error("x", k, f"this wire overlaps the one in row {row}; move one")
            # A phase written once for a whole bundle, as in merged cells, leaves empty cells.
            alike = other.phase and other.conductor == wire.conductor
            if cell == "" and alike and apart < _BUNDLE_REACH:
                problem = f"the cell is empty, but the wire looks bundled with the one in row {row}"
                raise table.error("phase", k, f"{problem}; write its phase, or 'earth'")
            if bundled[k] and alike and wire.phase == other.phase and apart < _BUNDLE_REACH:
                problem = f"row {row} already gives another wire of this bundle"
                raise table.error("bundle", k, problem)
