"""Times of day, timestamps and ranges of them, as seconds."""

import re
from collections.abc import Callable
from datetime import date
from functools import lru_cache
from math import nan

import numpy as np

from linelab.distribution.sampling import DAY
from linelab.errors import InputError
from linelab.files.headers import plain
from linelab.files.numerals import is_number
from linelab.files.sheets import Cell
from linelab.quantities import RealArray

_CLOCK = re.compile(
    r"(\d{1,4})(?: ?h|(?: ?h ?|:)([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?|(?= ?[ap]))"
    r" ?(?:([ap])\.?m\.?)? ?\(?(z|utc|gmt|bst)?(?:([+-])([01]\d)(?::?([0-5]\d))?)?"
    r"(?:[cew]es?t|[ecmp][sdp]t|dst|mes?z|uhr)?\)?",  # a local zone's name adds nothing to the date
    re.ASCII,
)
_STAMP = re.compile(r"(.{4,30}?\d)(?:[T_]|,?\s+)(\d\d?(?::| ?[hHaApP]).*)")
_DATE = re.compile(
    r"(?:[a-z]+,? )??(\d{1,4}|[a-z]+)([-/., ]+)(\d\d?|[a-z]+)[-/., ]+(\d{1,4})", re.ASCII
)
_TO = re.compile(r"\s+(?:-|to|à)\s+|\s*[–—]\s*|/(?=\d{4}-\d\d-\d\d)")
_NO_COLON = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)[T :_](\d\d):?(\d\d)?:?(\d\d)?(Z?)", re.ASCII)
_MONTHS = (
    "january janvier,february fevrier,march mars,april avril,may mai,june juin,july juillet,"
    "august aout,september septembre,october octobre,november novembre,december decembre"
)


@lru_cache(maxsize=4096)
def clock(text: str) -> tuple[float, float] | None:
    """Seconds since midnight and the offset from UTC (NaN if none is given), or None.

    It reads 08:30, 8:30:15, 8h30, 8:30 pm, 24:00 and 08:30+01:00.
    """
    text = " ".join(plain(text).split())
    match = _CLOCK.fullmatch(text.replace("midnight", "am").replace("noon", "pm"))
    if not match:
        return None
    hours, minutes, seconds, half, utc, sign, zone_hours, zone_minutes = match.groups("")
    if half and int(hours) > 12:
        return None
    whole_hours = int(hours) % 12 + 12 * (half == "p") if half else int(hours)
    time = 3600 * whole_hours + 60 * int(minutes or 0) + float(seconds.replace(",", ".") or 0)
    if sign:
        return time, int(sign + "1") * (3600 * int(zone_hours) + 60 * int(zone_minutes or 0))
    return time, 3600 * (utc == "bst") if utc else nan


def split_stamp(text: str) -> tuple[str, str]:
    """A timestamp's date and time of day; a date alone stands for its midnight."""
    match = _STAMP.fullmatch(text)
    if (not match or match[1].isdigit()) and (short := _NO_COLON.fullmatch(text)):
        return "{}-{}-{}".format(*(parts := short.groups("00"))), ":".join(parts[3:6]) + parts[6]
    return (match[1], match[2]) if match else (text, "0:00")


def split_range(text: str) -> tuple[str, str]:
    """The two ends of 0-6 or of 08:00 to 09:00; the first is empty if there is no such mark."""
    start, *rest = _TO.split(text)
    if not rest:
        start, _, *rest = text.rpartition("-")
    return start.strip(), rest[-1].strip()


def form(cell: Cell) -> str:
    """What a cell holds: "number", "clock", "date" (with a clock or not), "range", or ""."""
    if is_number(cell):
        return "number"
    day, time = split_stamp(text := str(cell))
    if clock(text):
        return "clock"
    if clock(time) and not np.isnan(midnights(day)).all():
        return "date"
    return "range" if len(text) < 80 and is_range(text) else ""


def is_range(text: str) -> bool:
    start, end = split_range(text)
    return bool(start and form(start) not in ("", "range") and form(end))  # not 2024-03 to 01


def _month(name: str) -> int:
    if name.isdigit():
        return int(name)
    fits = [
        number
        for number, names in enumerate(_MONTHS.split(","), 1)
        if any(full.startswith(name) for full in names.split())
    ]
    return fits[0] if len(fits) == 1 else 0


def _midnight(year: str, month: str, day: str) -> float:
    try:
        return DAY * date(int(year) + 2000 * (len(year) == 2), _month(month), int(day)).toordinal()
    except ValueError:
        return nan


@lru_cache(maxsize=4096)
def midnights(text: str) -> tuple[float, float]:
    """When a date begins, if dates put the day first and if the month; NaN if it is no date."""
    match = _DATE.fullmatch(" ".join(plain(text).split()))
    if not match:
        return nan, nan
    first, mark, second, third = match.groups()
    if first.isdigit() and len(first) == 4:
        return (_midnight(first, second, third),) * 2
    named = first.isalpha() or second.isalpha()
    # In 24-01-31 the year may stand at either end.
    if len(third) != 4 and (len(third) != 2 or (mark == "-" and not named)):
        return nan, nan
    day_first, month_first = _midnight(third, second, first), _midnight(third, first, second)
    if named or mark == ".":
        return (month_first if first.isalpha() else day_first,) * 2
    return day_first, month_first


def choose_order(
    days: RealArray,
    times: RealArray,
    day_first: bool | None,
    refuse: Callable[[int, str], InputError],
) -> RealArray:
    """Of the two columns of `midnights` in `days`, the one that the dates themselves call for."""
    valid = ~np.isnan(days)
    if day_first is None:
        if valid.all():
            return _by_continuity(days, times, refuse)
        # The first date that reads only one way settles it for the rest.
        day_first = bool(valid[np.argmin(valid.all(axis=1)), 0])
    chosen = days[:, 0 if day_first else 1]
    if np.isnan(chosen).any():
        order = "day" if day_first else "month"
        raise refuse(int(np.argmax(np.isnan(chosen))), f"a date with the {order} first")
    return chosen


def _by_continuity(
    days: RealArray, times: RealArray, refuse: Callable[[int, str], InputError]
) -> RealArray:
    if np.ptp(days[:, 0] - days[:, 1]) == 0:
        return days[:, 0]
    # A record that runs on through midnight does not jump by a month there.
    for order in days.T:
        if np.diff(np.sort(order + times)).max() < DAY:
            return order
    raise refuse(
        int(np.argmax(days[:, 0] != days[:, 1])),
        "a date that is not ambiguous between day and month: write it as 2024-01-31, "
        "or pass day_first=True or day_first=False",
    )
