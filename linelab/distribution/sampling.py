"""A record's times: how long each reading lasts, where there are gaps, and when clocks change."""

from collections.abc import Callable
from datetime import date, datetime

import numpy as np

from linelab.errors import warn
from linelab.quantities import BoolArray, RealArray
from linelab.units import hour

DAY = 24 * hour
UNIX_EPOCH = DAY * date(1970, 1, 1).toordinal()  # dated times are seconds on this calendar

# The month and first day of each week on whose Sunday the clocks change, in Europe, North America,
# Australia or New Zealand.
_FORWARD = ((3, 25), (3, 8), (4, 1), (10, 1), (9, 24))
_BACK = ((10, 25), (11, 1), (4, 1))


def clocks_change(time: float, weeks: tuple[tuple[int, int], ...] = _FORWARD + _BACK) -> bool:
    day = date.fromordinal(int(np.clip(time // DAY, 1, date.max.toordinal())))
    return day.weekday() == 6 and any(day.month == m and 0 <= day.day - d < 7 for m, d in weeks)


def clock_shifts(time: RealArray, present: BoolArray) -> RealArray:
    """What turns sorted local times into elapsed ones. NaN marks an empty row in a skipped hour.

    On a night when clocks change, an hour that comes twice or not at all is taken for that change.
    """
    shift = np.zeros(time.size)
    again = np.flatnonzero(np.diff(time) == 0) + 1
    for night in np.split(again, np.flatnonzero(np.diff(time[again]) > hour) + 1):
        if night.size and clocks_change(first := time[night[0]], _BACK):
            once = np.all(np.diff(night) > 1) and time[night[-1]] - first < hour
            if once and hour <= first % DAY <= 4 * hour:
                shift[night] += hour
                shift[night[-1] + 1 :] += hour
    rows = np.flatnonzero(present)
    steps = np.diff((time + shift)[rows])
    beside = np.minimum(np.r_[np.inf, steps[:-1]], np.r_[steps[1:], np.inf])
    for k in np.flatnonzero((steps == beside + hour) & (beside <= hour)):
        skipped = time[rows[k]] + beside[k]
        if hour <= skipped % DAY < 4 * hour and clocks_change(skipped, _FORWARD):
            shift[rows[k] + 1 : rows[k + 1]] = np.nan
            shift[rows[k + 1] :] -= hour
    return shift


def _usual_steps(steps: RealArray, dated: bool) -> RealArray | None:
    """The recorder's step at each place, which may change on the way; None if there is none."""
    if steps.size < 5:
        return None
    run = np.cumsum(np.r_[True, ~np.isclose(steps[1:], steps[:-1], rtol=0.15)])
    steady = np.bincount(run)[run] >= 6
    latest = np.maximum.accumulate(np.where(steady, np.arange(steps.size), np.argmax(steady)))
    usual = steps[latest] if steady.any() else np.full(steps.size, np.median(steps))
    even = np.isclose(steps, usual, rtol=0.15).sum()
    odd = steps.size - even
    spare = 1 if dated else 5  # times without dates may be typed, and even only by chance
    return usual if even >= spare + 3 * odd or even >= max(24, odd) else None


def reading_lengths(time: RealArray, present: BoolArray, dated: bool) -> RealArray:
    """How long each row lasts: until the next, or its usual step if a gap follows."""
    lengths = np.r_[np.diff(time), time[-1] - time[-2]]
    for rows in (present, np.ones_like(present)):  # empty rows may only pad a slower series
        steps = np.diff(time[rows])
        if (usual := _usual_steps(steps, dated)) is not None:
            steps = np.where(steps > 1.4 * usual, usual, steps)
            break
    else:
        if dated:  # however uneven the record, one reading does not stand for so long a silence
            middle = np.quantile(steps, 0.5, method="lower")
            steps = np.where(steps > max(DAY, 20 * middle), middle, steps)
    lengths[rows] = np.r_[steps, steps[-1]]
    return lengths


def find_gaps(starts: RealArray, stops: RealArray, present: BoolArray) -> RealArray:
    """The start and stop of each span of the record that no present reading covers."""
    spans = np.c_[np.r_[starts.min(), stops[present]], np.r_[starts[present], stops.max()]]
    return spans[spans[:, 1] - spans[:, 0] > 1e-6 * np.median(stops - starts)]


def warn_of_gaps(gaps: RealArray, where: Callable[[float, float], str], place: str = "") -> None:
    """One warning for all the gaps, which names the longest."""
    if gaps.size:
        hours = (gaps[:, 1] - gaps[:, 0]) / hour
        longest = np.argsort(-hours, kind="stable")[:5]
        listed = "; ".join(f"{hours[k]:.6g} h {where(*gaps[k])}" for k in longest)
        more = f"; and {hours.size - 5} more, making {hours.sum():.6g} h" if hours.size > 5 else ""
        count = "a gap is" if hours.size == 1 else f"{hours.size} gaps are"
        warn(
            f"{place}{count} left out of the energy and the averages: {listed}{more}. "
            "To hold the last power across each gap instead, pass hold=True."
        )


def calendar_seconds(times: object) -> tuple[RealArray, RealArray] | None:
    """Dates of Python, NumPy or pandas as local times and offsets from UTC (NaN if not given)."""
    array = np.asarray(times)
    offsets = np.full(array.shape, np.nan)
    if array.dtype.kind == "O" and array.size and all(isinstance(t, date) for t in array.flat):
        if not np.all(array == array):  # pandas' "not a time"
            return offsets, offsets
        for index, time in np.ndenumerate(array := array.copy()):
            if isinstance(time, datetime) and (offset := time.utcoffset()) is not None:
                offsets[index], array[index] = offset.total_seconds(), time.replace(tzinfo=None)
    elif array.dtype.kind != "M":
        return None
    since = array.astype("datetime64[us]") - np.datetime64(0, "us")
    return UNIX_EPOCH + since / np.timedelta64(1, "s"), offsets
