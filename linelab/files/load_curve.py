"""A load curve from a table of times and powers."""

from calendar import monthrange
from datetime import date

import numpy as np

from linelab.checks import one_of, require_kind
from linelab.distribution import sampling
from linelab.distribution.load_curve import LoadCurve
from linelab.distribution.sampling import DAY
from linelab.files.columns import Columns
from linelab.files.headers import ENERGY, LOAD, case_is_doubtful, factor, unit_within
from linelab.files.load_columns import MISSING, is_end, load_table
from linelab.files.load_times import Times, read_times, stated_lengths
from linelab.files.text import FilePath, located, quoted
from linelab.quantities import IndexArray, RealArray
from linelab.units import hour


def read_load_curve(
    path: FilePath,
    *,
    column: str | None = None,
    unit: str | None = None,
    hold: bool = False,
    sheet: str | None = None,
    decimal: str | None = None,
    day_first: bool | None = None,
) -> LoadCurve:
    """A `LoadCurve` from a CSV, TSV or .xlsx table of times and powers, or energies per interval.

    The result is in time order, in W and in seconds, which count from the first midnight if there
    are dates. Gaps are named in a warning and left out, unless `hold` keeps the power before them.

    The other options are needed only if the file leaves them in doubt. `column` is the load's
    header, or some words of it, and `unit` one such as "kW" or "kWh". `day_first` says whether
    01/02/2024 is in February. `sheet` and `decimal` are as for `read_tower`.
    """
    one_of("day_first", day_first, (None, True, False))
    one_of("hold", hold, (True, False))
    one_of("decimal", decimal, (None, ".", ","))
    require_kind("column", "" if column is None else column, str)
    if unit is not None and (not factor(str(unit), LOAD) or case_is_doubtful("", unit)):
        one_of("unit", unit, LOAD)
    given = {"sheet": sheet, "decimal": decimal, "day_first": day_first, "hold": hold or None}

    def call(**more: str | None) -> str:
        options = "".join(f", {k}={v!r}" for k, v in (given | more).items() if v is not None)
        return f"read_load_curve({str(path)!r}{options}"

    table = load_table(path, column, sheet, decimal, call(unit=unit))
    times = read_times(table, "time", day_first)
    values, is_energy = _readings(table, unit, call(column=column))
    order, time = _in_order(table, times, values)
    values, local, present = values[order], times.local[order], ~np.isnan(values[order])
    if present.sum() < 2:
        raise table.error("power", None, "a load curve needs 2 or more readings")
    ending = False
    if is_energy and _is_running_total(table, values[present]):
        order, time, lengths = order[present][:-1], time[present][:-1], np.diff(time[present])
        values, present = np.diff(values[present]), np.full(time.size, True)
    elif "end" in table:
        lengths = _fitted(table, stated_lengths(table, times, day_first)[order], order, time, local)
        if times.dated and np.isnan(times.offsets[0]):
            _doubt_clocks(table, order, local, lengths)
    elif ending := is_end(table["time"]) or (times.dated and _ends_days(local, time)):
        lengths = sampling.reading_lengths(-time[::-1], present[::-1], times.dated)[::-1]
        if not times.dated and local[-1] == DAY and np.ptp(lengths) > 0 < local[0]:
            lengths[0] = local[0]  # a day typed in uneven steps begins at midnight
    else:
        lengths = sampling.reading_lengths(time, present, times.dated)
        last = _last_length(local, time[-1] - time[-2] if hold and not is_energy else lengths[-1])
        lengths[-1] = last or lengths[-1] * is_energy  # an energy needs an interval
        if is_energy and times.dated and lengths.min() >= 27 * DAY and lengths.max() < 32 * DAY:
            before, day = (date.fromordinal(int(t // DAY)) for t in local[-2:])
            if before.day == day.day:  # monthly bills: the last month has its own length
                lengths[-1] = DAY * monthrange(day.year, day.month)[1]
    starts = time - lengths * ending
    zero = starts.min() // DAY * DAY if times.dated else 0
    time, starts, stops = time - zero, starts - zero, starts - zero + lengths
    gaps = sampling.find_gaps(starts, stops, present)

    def where(start: float, stop: float) -> str:
        k = min(int(np.searchsorted(time, start, "right" if ending else "left")), time.size - 1)
        before, after = (f"row {table.rows[j]} ({_stamp(table, j)})" for j in order[[k - 1, k]])
        alone = bool(stop - start > 27 * DAY) and k in (1, time.size - 1)
        hint = f", so check the date in row {table.rows[order[k - (k == 1)]]}" * alone
        return f"between {before} and {after}{hint}" if present[k] else f"from {after}"

    if not hold:
        sampling.warn_of_gaps(gaps, where, f"{table.place}: ")
    with located(table.place), np.errstate(over="ignore"):  # LoadCurve refuses an infinite power
        power, end = values / lengths if is_energy else values, stops[present | bool(hold)].max()
        return LoadCurve(starts[present], power[present], end, hold=hold, gaps=gaps)


def _readings(table: Columns, unit: str | None, call: str) -> tuple[RealArray, bool]:
    """The load's column in SI, with NaN for a missing reading, and whether it is an energy."""
    _, _, header, stated, cells = table["power"]
    doubtful, size = case_is_doubtful(header, stated), factor(unit or stated, LOAD)
    if size is None or (doubtful and not unit):
        problem = f"the unit is {quoted(stated)}" if stated else "the header has no unit"
        fix = f"it must be one of {', '.join(LOAD)}. Say which, as in {call}, unit='kW')"
        raise table.error("power", None, f"{problem}{', milli or mega' * doubtful}; {fix}")
    if unit_within(f"({stated})") and factor(stated, LOAD) != size:
        table.doubt("power", None, f"the file says {quoted(stated)}, but is read in {unit}")
    blanks = {cell for cell in set(cells) if isinstance(cell, str) and MISSING.fullmatch(cell)}
    cells[:] = ("" if cell in blanks else cell for cell in cells)
    cells[:] = (f"-{str(c)[1:-1]}" if str(c)[:1] + str(c)[-1:] == "()" else c for c in cells)
    values = table.scaled("power", size, optional=True)
    is_energy = factor(unit or stated, ENERGY) is not None
    table.require("power", ~(abs(values) >= 1e15 * hour**is_energy), "a power below 1e15 W")
    if np.isin(np.round(values[values < 0] / size, 3), (-999, -999.9, -9999, -99999)).all():
        values[values < 0] = np.nan  # a recorder's mark for no reading
    return values, is_energy


def _is_running_total(table: Columns, energy: RealArray) -> bool:
    rises = np.diff(energy)
    if rises.size < 5 or rises.min() < 0 or np.mean(rises > 0) < 0.3:
        return False
    ramp = rises.size < 20 or rises.std() < 0.1 * rises.mean()  # as a real load might rise
    total = not (ramp and 0 < energy[0] <= 3 * rises.max())
    reading = "a meter's running total" if total else "each interval's own, not a running total"
    table.doubt("power", None, f"the energy never falls; it is read as {reading}")
    return total


def _stamp(table: Columns, index: int) -> str:
    return " ".join(quoted(table[n].cells[index])[1:-1] for n in ("date", "time") if n in table)


def _in_order(table: Columns, times: Times, values: RealArray) -> tuple[IndexArray, RealArray]:
    """The rows in time order, each time once, and their times on the first row's clock."""
    time = times.local - np.nan_to_num(times.offsets)
    way = -1 if np.sum(np.diff(time) < 0) > time.size / 2 else 1  # the newest may come first
    order = np.arange(time.size)[::way][np.argsort(time[::way], kind="stable")]
    time = time[order] + np.nan_to_num(times.offsets[order[0]])
    if times.dated and np.isnan(times.offsets[0]):
        time += sampling.clock_shifts(time, ~np.isnan(values[order]))
        again = np.argsort(time, kind="stable")[: np.count_nonzero(~np.isnan(time))]
        order, time = order[again], time[again]
    repeats = np.flatnonzero(np.diff(time) == 0) + 1
    if repeats.size:
        pairs = np.sort([order[repeats - 1], order[repeats]], axis=0)
        copies = np.equal(*np.nan_to_num(values[pairs], nan=np.inf)) & times.dated
        first, second = pairs[:, np.argmin(copies)]
        problem = f"the time {_stamp(table, second)} is repeated from row {table.rows[first]}"
        if not copies.all():
            fix = "end a day with 24:00, give dates and any offsets from UTC, and one meter only"
            raise table.error("time", second, f"{problem}; each must appear once: {fix}")
        table.doubt("time", second, f"{problem}; such copies ({copies.size}) are left out")
    return np.delete(order, repeats), np.delete(time, repeats)


def _ends_days(local: RealArray, time: RealArray) -> bool:
    """Whether a record runs from one step after a midnight to a midnight, as stamps of ends do."""
    return bool(
        time.size > 5 and local[-1] % DAY == 0 < local[0] % DAY == time[1] - time[0] <= hour
    )


def _fitted(
    table: Columns, lengths: RealArray, order: IndexArray, time: RealArray, local: RealArray
) -> RealArray:
    """Stated lengths, mended where the clocks change within a period or two periods overlap."""
    room, change = np.diff(time, append=np.inf), np.diff(time - local, append=np.nan)
    lengths = np.where((np.abs(change) == hour) & (room <= hour), room, lengths)
    for k in np.flatnonzero(lengths <= 0):
        raise table.refuse("end", order[k], "an end that is later than its start")
    for k in np.flatnonzero(lengths > room * (1 + 1e-9))[:1]:
        table.doubt("end", order[k], "periods overlap, so each is cut where the next begins")
    return np.minimum(lengths, room)


def _doubt_clocks(table: Columns, order: IndexArray, local: RealArray, lengths: RealArray) -> None:
    """A long period shows no skipped or repeated hour, and countries change on different nights."""
    night = local + (2 * hour - local) % DAY
    for k in np.flatnonzero((hour < lengths) & (lengths < DAY) & (night < local + lengths)):
        if sampling.clocks_change(night[k]):
            problem = "if the clocks changed in this period, its length is an hour out"
            return table.doubt("end", order[k], f"{problem}; add offsets from UTC, such as +01:00")


def _last_length(local: RealArray, step: float) -> float:
    """The last power lasts one step, but starts no further day: 24:00 only closes one."""
    rest_of_day = local[0] + DAY * np.ceil((local[-1] - local[0]) / DAY - 1e-9) - local[-1]
    return float(np.clip(rest_of_day, 0, step)) if step < DAY else step
