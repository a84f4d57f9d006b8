"""Which columns of a table hold a load and its times, judged by their headers and their cells."""

import re
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from statistics import mode

import numpy as np

from linelab.errors import InputError, warn
from linelab.files.columns import Column, Columns
from linelab.files.headers import LOAD, POWER, TIME, Field, factor, plain, unit_within
from linelab.files.rows import Header, gather
from linelab.files.sheets import Cell, Row
from linelab.files.stamps import form, is_range, split_range, split_stamp
from linelab.files.table import HEADER_COLUMNS, HEADER_ROWS, find_header
from linelab.files.text import FilePath, quoted

_TIME = Field(
    "time",
    "t, hour, hours, time of day, timestamp, date time, date and time, "
    "heure, heures, temps, horodate, horodatage, date heure, date et heure",
    TIME,
)
_POWER = Field(
    "power",
    "P, load, demand, active power, real power, mean power, average power, consumption, "
    "puissance, puissance active, puissance appelée, puissance moyenne, charge, consommation",
    LOAD,
)
_DATE, _OTHER = Field("date", "day, jour, tag, día"), Field("other", units=TIME)
_PARTS = (
    Field("year", "année, jahr, año"),
    Field("month", "mois, monat, mes"),
    Field("minute", "minutes"),
)
PERIOD = Field("period", units=TIME)  # numbers that count the periods of a day

MISSING = re.compile(r"[-–—?.]*|#?n[/.]?[ade]\.?|nan|<na>|null|none|missing", re.IGNORECASE)
_SLOT = re.compile(r"(?:he?|hh|hr|hour|heure|p|period|t)?[ _]?(\d+)", re.IGNORECASE)
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)")
_NO_LOAD = re.compile(
    r"forecast|prevision|ahead|solar|wind|pv|generat|produc|export|inject|reactive|max|peak"
    r"|capacity|price|cost|tarif|temp"
)


def load_table(
    path: FilePath, column: str | None, sheet: str | None, decimal: str | None, call: str
) -> Columns:
    """One row for each reading: its `power` and `time`, and a `date`, `end` and `minute` if given.

    `call` is the user's call without its closing bracket, for a message to complete.
    """
    header = find_header(path, (_POWER, _TIME, _DATE, *_PARTS), _merit, sheet)
    if not _merit(header)[0]:
        raise InputError(
            f"{path}: no header was found above times and numbers in the first {HEADER_ROWS} rows; "
            "add one such as 'time,power (kW)', with commas, semicolons or tabs between the names."
        )
    columns = _sampled(header)
    in_watts = any(c.field is _POWER and factor(c.unit, POWER) for c in columns)
    slots = [] if column or in_watts else [columns[k] for k in _slots(header.cells)]
    found = _times([c for c in columns if c not in slots])
    if not found.keys() & {"time", "date"}:
        raise _unclear(header, "no column holds times such as 08:30, or is headed 'time (h)'")
    times = [c.position for c in found.values()]
    loads = slots or [_load(header, [c for c in columns if c.position not in times], column, call)]
    found |= {str(c): c._replace(field=_POWER) for c in loads}
    found = {name: c._replace(cells=[]) for name, c in found.items()}
    table = gather(header, found, decimal, partial(_is_remark, header, times, loads[0].position))
    loads = [found.pop(str(c)) for c in loads]
    found["power"] = loads[0]._replace(unit=loads[0].unit or _unit_elsewhere(header, columns))
    if {"month", "date"} <= found.keys() and form(found["date"].cells[0]) == "number":
        years = found["year"].cells if "year" in found else ["1901"] * len(table.rows)
        parts = zip(years, found["month"].cells, found["date"].cells, strict=True)
        found["date"].cells[:] = ["-".join(map(_text, date)) for date in parts]
    elif "date" in found and _COMPACT.fullmatch(_text(found["date"].cells[0])):
        found["date"].cells[:] = [_COMPACT.sub(r"\1-\2-\3", _text(c)) for c in found["date"].cells]
    if "time" not in found:
        found["time"] = found.pop("date")
    return _with_ends(_unfolded(table, loads) if slots else table)


def is_end(column: Column) -> bool:
    return bool({*_words(column.header)} & {"end", "ending", "he", "to", "until", "fin", "bis"})


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)))


def _text(cell: Cell) -> str:
    return str(cell).removesuffix(".0")


def _bare(header: Cell) -> str:
    return re.split(r"\s*[(\[]", _text(header))[0]


def _merit(header: Header) -> tuple[int, ...]:
    """A row that names a power and a time wins; then the one above the longest run of data."""

    def data(cells: list[Cell]) -> int:
        return len(list(islice(filter(form, cells[:HEADER_COLUMNS]), 2)))

    timed, run = header.names() & {"time", "date"}, 0
    if timed and "power" in header.names():
        return 2, *header.detail()
    if timed or data(header.cells) < 2 or _slots(header.cells):
        for k, (_, cells) in enumerate(header.below[:HEADER_ROWS]):
            if not (count := data(cells)) and (k or not any(factor(str(c), LOAD) for c in cells)):
                break
            run += count == 2 and bool(k or not _slots(cells))
    return min(run, 1), run, len(header.names()), len(header.cells) - header.cells.count("")


def _sampled(header: Header) -> list[Column]:
    """Every column, with the unit in its header and its first few cells that are not blank."""
    named = {column.position: column for column, _ in header.columns}
    columns = []
    for k, name in enumerate(map(_text, header.cells[:HEADER_COLUMNS])):
        cells = [r[k] for _, r in header.below if k < len(r) and not MISSING.fullmatch(str(r[k]))]
        column = named.get(k, Column(_OTHER, k, name, "", []))
        unit = column.unit if factor(column.unit, column.field.units) else unit_within(name)
        columns.append(column._replace(unit=unit or column.unit, cells=cells[:60]))
    return columns


def _form(column: Column) -> str:
    """What most of a column holds. Dates whose times of day differ are a "stamp"."""
    kind = mode([*map(form, column.cells[:9]), ""])
    varies = len({split_stamp(str(cell))[1] for cell in column.cells}) > 1
    return "stamp" if kind == "date" and varies else kind


def _slots(cells: list[Cell]) -> list[int]:
    """If each period of the day has a column, their positions."""
    names = dict(enumerate(map(_bare, cells[:HEADER_COLUMNS])))
    counted = {k: int(match[1]) for k, name in names.items() if (match := _SLOT.fullmatch(name))}
    if len(counted) >= 24 and np.all(np.diff(list(counted.values())) == 1):
        return list(counted)
    clocks = [k for k, name in names.items() if form(name) in ("clock", "range")]
    return clocks if len(clocks) >= 4 else []


def _times(columns: list[Column]) -> dict[str, Column]:
    """The columns that tell the time. One that is named so is preferred to one that looks so."""
    columns = sorted(columns, key=lambda c: (is_end(c), c.field.name not in _words(c.header)))
    found = {c.field.name: c for c in reversed(columns) if c.field not in (_POWER, _OTHER)}
    forms = {c.position: _form(c) for c in columns}

    def holding(*kinds: str) -> list[Column]:
        return [c for c in columns if forms[c.position] in kinds]

    time, date = found.pop("time", None), found.pop("date", None)
    if not date and holding("stamp") and time and len(set(time.cells)) < len(time.cells):
        time = None  # only the hour of a timestamp beside it
    if not (date and forms[date.position]):  # a `day` may be only a weekday
        date = next((c for c in holding("date") if c is not time), date)
    numbers = [c for c in holding("number") if c.field is _OTHER]
    likely = holding("stamp", "clock", "range")
    likely += [c._replace(field=PERIOD) for c in numbers if date and _counts(c, date)]
    likely += [c for c in numbers if _tells_time(c, date)]
    likely += [c._replace(field=PERIOD) for c in numbers if _counts(c, date)]
    if not (time or (date and forms[date.position] == "stamp")):
        time = next((c for c in likely if c is not date and len(set(c.cells)) > 1), None)
    if (start := time or date) and not is_end(start):
        alike = holding(forms[start.position]) + holding("clock", "stamp")
        if end := next((c for c in alike if is_end(c) and len(set(c.cells)) > 1), None):
            found["end"] = end._replace(field=start.field, unit=start.unit)
    return found | {name: c for name, c in (("time", time), ("date", date)) if c}


def _tells_time(column: Column, date: Column | None) -> bool:
    if {*_words(column.header)} & {"from", "start", "hour", "hr", "he"}:
        return not factor(column.unit, LOAD)
    if {*_words(column.header)} & {"duration", "duree", "dauer"}:  # how long, and not when
        return False
    unix = re.fullmatch(r"1\d{9}(000)?", _text(column.cells[0]))
    return not date and bool(unix or factor(column.unit, TIME))


def _counts(column: Column, date: Column | None) -> bool:
    """Whether a column counts a day's periods: beside a date that repeats, or as 24 hours."""
    numbers = [int(text) for text in map(_text, column.cells) if text.isdecimal()]
    if date is None:
        return sorted(numbers) in ([*range(24)], [*range(1, 25)]) and not column.unit
    steps = np.sum(np.abs(np.diff(numbers)) == 1)
    return bool(steps > 0.8 * len(column.cells) > 4 * len(set(date.cells)) and max(numbers) <= 300)


def _unclear(header: Header, problem: str, fix: str = "") -> InputError:
    names = [quoted(cell) for cell in header.cells if cell != ""]
    listed = ", ".join(names[:40]) + f" and {len(names) - 40} more" * (len(names) > 40)
    place = f"{header.sheet.place}, row {header.row}"
    return InputError(f"{place}: {problem}; the columns are {listed}.{fix}")


def _load(header: Header, columns: list[Column], wanted: str | None, call: str) -> Column:
    """The column that is asked for, or else the only one that can be the load."""
    named = [c for c in columns if c.field is _POWER]
    numeric = [c for c in columns if c in named or factor(c.unit, LOAD) or _form(c) == "number"]
    likely = [c for c in numeric if not _NO_LOAD.search(plain(c.header))]
    if wanted is None:
        own = {c.position for c, own_name in header.columns if own_name}
        in_watts = [c for c in named if factor(c.unit, POWER)]
        metered = [c for c in numeric if factor(c.unit, LOAD)]
        choices = [[c for c in in_watts if c.position in own], in_watts]
        choices += [[c for c in named if c in metered], [c for c in named if not c.unit] + metered]
        choices += [numeric]
    else:
        choices = [[c for c in columns if c.header == wanted]]
        choices += [[c for c in columns if _words(_bare(c.header)) == _words(wanted)]]
        choices += [[c for c in columns if {*_words(wanted)} <= {*_words(c.header)}]]
    rivals = next(filter(None, choices), [])
    if len(rivals) == 1 and (wanted or len(numeric) == 1 or rivals[0] in likely + named):
        return rivals[0]
    if not numeric:
        raise _unclear(header, "no column holds a load")
    best = next(c for c in rivals + numeric if c in (likely or numeric))
    problem = "the load could be in more than one column"
    if wanted is not None:
        problem = f"column={wanted!r} fits {len(rivals) or 'none'} of the columns beside the time"
    if header.cells.count(best.header) > 1:
        raise _unclear(header, problem, " Give each its own header.")
    unit = "" if factor(best.unit, LOAD) or "unit=" in call else ", unit='kW'"
    fix = f" Name the load{unit and ' and its unit'}, as in {call}, column={best.header!r}{unit})."
    raise _unclear(header, problem, fix)


def _is_remark(header: Header, times: list[int], load: int, row: Row) -> bool:
    """Whether a closing row holds no time. If it has a number, as a total has, that is said."""
    cells = row[1] + [""] * len(header.cells)
    if any(form(cells[k]) or str(cells[k]).startswith("=") for k in times):
        return False
    if form(cells[load]) != "number":
        return True
    label = next((cell for cell in cells[: max(times) + 1] if cell != ""), "")
    if not label or re.search(r"\d", str([label, *(cells[k] for k in times)])):
        return False
    warn(f"{header.sheet.place}, row {row[0]}: {quoted(label)} has no time, so it is left out.")
    return True


def _unit_elsewhere(header: Header, columns: list[Column]) -> str:
    """The one unit in a title, a column of units, or rows above the header that speak of a unit."""
    above = [[str(cell) for cell in cells if cell != ""] for _, cells in header.above]
    texts = [str(cell) for column in columns for cell in column.cells]
    if {*_words(" ".join(chain(*above)))} & {"unit", "units", "unite", "uom", "einheit"}:
        texts += chain(*above)
    texts = [text for text in set(texts) if factor(text, LOAD) or "unit" in plain(text)]
    units = {unit_within(text) for text in texts + [row[0] for row in above if len(row) == 1]}
    return max(units) if len(units - {""}) == 1 else ""


def _unfolded(table: Columns, slots: list[Column]) -> Columns:
    """A table with a day to a row, as one with a reading to a row."""
    names = [_bare(c.header) for c in slots]
    labels: list[Cell] = [m[1] if (m := _SLOT.fullmatch(name)) else name for name in names]
    if labels[-1] in ("0:00", "00:00", "00:00:00"):
        labels[-1] = "24:00"
    name, days = f"{slots[0].header} to {slots[-1].header}", table["time"]
    field = PERIOD if form(labels[0]) == "number" else _OTHER
    powers = list(chain.from_iterable(zip(*(c.cells for c in slots), strict=True)))
    found = {
        "date": days._replace(field=_DATE, cells=[day for day in days.cells for _ in slots]),
        "time": Column(field, slots[0].position, "", "", labels * len(table.rows)),
        "power": table["power"]._replace(header=name, cells=powers),
    }
    return replace(table, found=found, rows=np.repeat(table.rows, len(slots)).tolist())


def _with_ends(table: Columns) -> Columns:
    """Part 08:00-09:00 into a start and an end, unless its second half is an offset from UTC."""
    column = table["time"]
    first = [str(cell) for cell in column.cells[:3]]
    if is_range(first[0]):
        starts, ends = zip(*map(split_range, first), strict=True)
        runs_on = len(set(ends)) == len(ends) and (len(ends) > 2 or ends[0] == starts[-1])
        if runs_on or form(first[0]) == "range":
            starts, ends = zip(*map(split_range, map(str, column.cells)), strict=True)
            table.require("time", np.array(list(map(bool, starts))), "a range, like the first")
            table.found["time"] = column._replace(cells=list(starts))
            table.found["end"] = column._replace(cells=list(ends))
    return table
