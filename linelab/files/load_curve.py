"""A load curve from a table of times and powers."""

from collections.abc import Iterable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from linelab.checks import one_of
from linelab.distribution.load_curve import LoadCurve
from linelab.errors import InputError
from linelab.files.columns import Columns
from linelab.files.headers import POWER, TIME, Field
from linelab.files.numerals import is_number
from linelab.files.stamps import DAY, choose_order, clock, midnights, split_stamp
from linelab.files.table import read_table
from linelab.files.text import FilePath, located, quoted
from linelab.units import hour

_TIME = Field(
    "time",
    "t, hour, hours, time of day, timestamp, date time, date and time, "
    "heure, heures, temps, horodate, horodatage, date heure, date et heure",
    TIME,
)
_DATE = Field("date", "day, jour")
_POWER = Field(
    "power",
    "P, load, demand, active power, real power, mean power, average power, consumption, "
    "puissance, puissance active, puissance appelée, puissance moyenne, charge, consommation",
    POWER,
)
_PAIR: Any = np.dtype((float, 2))
_FORMS = "a number of hours, a time such as 08:30 or a timestamp such as 2024-01-31 08:30"


def read_load_curve(
    path: FilePath,
    *,
    sheet: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> LoadCurve:
    """A `LoadCurve` from a CSV, TSV or .xlsx table with the columns `time` and `power (kW)`.

    Times are hours, times of day (08:30) or timestamps, evenly spaced or not; a `date` column
    may stand beside them. The result is in time order, in W and in seconds, which count from
    the first midnight if there are dates.

    `day_first` says whether 01/02/2024 is in February, and is needed only if the file leaves
    that in doubt. `sheet` and `decimal` are as for `read_tower`.
    """
    one_of("day_first", day_first, (None, True, False))
    table = read_table(path, (_POWER,), (_TIME, _DATE), sheet=sheet, decimal=decimal)
    if "time" not in table and "date" not in table:
        raise InputError(f"{table.place}, row {table.header_row}: there is no column 'time'.")
    name = "time" if "time" in table else "date"
    time = _seconds(table, name, day_first)
    power = table.numbers("power")
    table.require("power", power >= 0, "a power of 0 or more")
    table.require("power", power < 1e15, "a power below 1e15 W")
    if time.size < 2:
        raise table.error(name, 0, "this is the only row; a load curve needs 2 or more")
    order = np.argsort(time, kind="stable")
    for k in np.flatnonzero(np.diff(time[order]) == 0):
        first, second = order[k], order[k + 1]
        raise table.error(
            name,
            second,
            f"the time {quoted(table[name].cells[second])} is repeated from row "
            f"{table.rows[first]}; each must appear once. Write the end of a day as 24:00, give "
            "dates for several days, and use UTC across a change of the clocks",
        )
    with located(table.place):
        return LoadCurve(time[order], power[order], _end(time[order]))


def _end(time: NDArray[np.float64]) -> float:
    """The last power lasts as long as the one before, but starts no further day: 24:00 closes."""
    step = time[-1] - time[-2]
    whole_days = max(time[0] + DAY * np.ceil((time[-1] - time[0]) / DAY - 1e-9), time[-1])
    return float(min(time[-1] + step, whole_days) if step < DAY else time[-1] + step)


def _seconds(table: Columns, name: str, day_first: bool | None) -> NDArray[np.float64]:
    """The time of every row, in the form that the first row has."""
    cells = table[name].cells
    dated = name == "time" and "date" in table and _is_stamp(str(table["date"].cells[0]))
    if name == "time" and is_number(cells[0]):
        times, offsets = _elapsed(table), np.zeros(len(cells))
    elif name == "time" and clock(str(cells[0])):
        times, offsets = _clocks(table, name, map(str, cells), "a time such as 08:30")
    elif _is_stamp(str(cells[0])):
        clocks = (split_stamp(str(cell))[1] for cell in cells)
        times, offsets = _clocks(table, name, clocks, "a timestamp such as 2024-01-31 08:30")
        return _with_dates(table, name, times, offsets, day_first)
    else:
        raise table.refuse(name, 0, _FORMS if name == "time" else "a date such as 2024-01-31")
    if dated:
        table.require("time", (times >= 0) & (times <= DAY), "a time of day, as it has a date")
        return _with_dates(table, "date", times, offsets, day_first)
    if "date" in table and len(set(table["date"].cells) - {""}) > 1 and times.max() < DAY:
        raise table.refuse("date", 0, "a date such as 2024-01-31, to put the days in order")
    return _through_midnight(times - offsets + offsets[0])


def _is_stamp(text: str) -> bool:
    return not np.isnan(midnights(split_stamp(text)[0])).all()


def _elapsed(table: Columns) -> NDArray[np.float64]:
    """Times that are plain numbers. Without a unit they are hours, unless they look otherwise."""
    if table["time"].unit:
        times = table.numbers("time")
    else:
        times = table.scaled("time", hour)
        if likeness := _not_hours(times / hour):
            fix = "write times such as 08:30 or 2024-01-31 08:30, or state the unit: 'time (h)'"
            raise table.error("time", 0, f"these numbers look like {likeness}, not hours; {fix}")
    table.require("time", np.abs(times) < 1e12, "a time within 30,000 years")
    return times


def _not_hours(values: NDArray[np.float64]) -> str:
    low, high = values.min(), values.max()
    if low > 8784:
        return "a spreadsheet's or a computer's serial dates"
    if low >= 0 and high <= 1 and values.size >= 8 and high >= 0.75:
        return "a spreadsheet's fractions of a day"
    if low >= 0 and 2300 <= high <= 2400 and np.all(values % 100 < 60):
        return "hours and minutes without a colon"
    hundredths = np.round(values % 1 * 100)
    if high <= 24 and np.isin(hundredths, (0, 15, 30, 45)).all() and np.sum(hundredths == 30) > 1:
        return "hours and minutes with a point between them"
    return ""


def _clocks(
    table: Columns, name: str, texts: Iterable[str], allowed: str
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each row's time of day, and its offset from UTC."""
    times, offsets = np.fromiter((clock(text) or (np.nan, np.nan) for text in texts), _PAIR).T
    if _are_periods(times, offsets):
        raise table.refuse(name, 0, "the start of its period alone, such as 08:00 for 08:00-09:00")
    table.require(name, ~np.isnan(times), f"{allowed}, like the first")
    zoned = ~np.isnan(offsets)
    kind = "with" if zoned[0] else "without"
    table.require(name, zoned == zoned[0], f"a time {kind} an offset from UTC, like the first")
    return times, np.nan_to_num(offsets)


def _are_periods(times: NDArray[np.float64], offsets: NDArray[np.float64]) -> bool:
    """08:00-09:00 reads as a time west of Greenwich, but a true offset changes only by season."""
    ends = -offsets
    runs_on = times.size > 1 and times[0] < ends[0] == times[1] < ends[1]
    return bool(runs_on) or np.unique(ends[ends > 0]).size > 2


def _with_dates(
    table: Columns,
    name: str,
    times: NDArray[np.float64],
    offsets: NDArray[np.float64],
    day_first: bool | None,
) -> NDArray[np.float64]:
    dates = (split_stamp(str(cell))[0] for cell in table[name].cells)
    either = np.fromiter(map(midnights, dates), _PAIR)
    table.require(name, np.isfinite(np.fmax(*either.T)), "a real date, such as 2024-01-31")
    table.require(name, times <= DAY, "a time of day no later than 24:00")
    days = choose_order(either, times - offsets, day_first, partial(table.refuse, name))
    first = np.argmin(days + times - offsets)
    return (days - days[first]) + times - (offsets - offsets[first])


def _through_midnight(times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Add a day to the later part of a record that runs on past midnight: 22:00, 23:00, 00:00."""
    if times.min() < 0 or times.max() > DAY:
        return times
    for direction in (1, -1):  # some meters list the newest reading first
        run = times[::direction]
        (falls,) = np.nonzero(np.diff(run) < 0)
        if falls.size == 0 and (direction == 1 or times.size > 2):
            break
        if falls.size == 1 and run[-1] < run[0]:
            step = run[falls[0] + 1] + DAY - run[falls[0]]
            if step <= 3 * hour or step < run[0] - run[-1]:
                return (run + DAY * (np.arange(run.size) > falls[0]))[::direction]
    return times
