"""A load's power against time, and the figures that summarise it."""

from collections.abc import Sized
from dataclasses import KW_ONLY, dataclass
from datetime import datetime, timedelta

import numpy as np

from linelab.checks import finite, numbers, one_of, require, single, store
from linelab.distribution.sampling import (
    DAY,
    calendar_seconds,
    clock_shifts,
    find_gaps,
    reading_lengths,
    warn_of_gaps,
)
from linelab.errors import InputError
from linelab.quantities import BoolArray, RealArray
from linelab.tables import Table, Tabulated, quantity
from linelab.units import hour

YEAR = 8760 * hour


@dataclass(frozen=True, repr=False)
class LoadCurve(Tabulated):
    """The `power` (W) of a load at each `time` (s), evenly spaced or not.

    Each power holds until the next time, and the last until `end`. By default the last lasts
    as long as the one before it, so 24 hourly values make a day. Negative power flows back.

    Times may also be datetimes, which become seconds from the first midnight, or timedeltas.
    A pandas Series indexed by either is enough alone: `LoadCurve(series)`.

    A power of NaN, or a jump in otherwise regular times, is a gap. It is named in a warning, kept
    in `gaps` as a start and a stop, and left out of the energy and the averages.
    With `hold=True` the power before it holds instead.
    """

    time: RealArray
    power: RealArray = None  # type: ignore[assignment]
    end: float | None = None
    _: KW_ONLY
    hold: bool = False
    gaps: RealArray | None = None

    def __post_init__(self) -> None:
        one_of("hold", self.hold, (True, False))
        times, powers = _series(self.time) if self.power is None else (self.time, self.power)
        if isinstance(times, list | tuple) and any(isinstance(t, Sized) for t in times):
            numbers("time", times)  # refuses text and ragged lists
        power = numbers("power", powers)
        require("power", power, ~np.isinf(power), "finite, or NaN for a missing reading", "W")
        present = ~np.isnan(power)
        if power.ndim != 1 or np.shape(times) != power.shape or present.sum() < 2:
            raise InputError(
                f"time has shape {np.shape(times)} and power {power.shape}; they must be two lists "
                "of the same length, with 2 readings or more."
            )
        time, end, midnight = _seconds(times, self.end, present)
        real = ~np.isnan(time)
        time, power, present = time[real], power[real], present[real]
        require("time", time[1:], np.diff(time) > 0, "later than the time before it", "s")
        peak = np.nanmax(np.abs(power))
        require("the peak power", peak, peak > 0, "above 0", "W")
        stops = time + reading_lengths(time, present, dated=midnight is not None)
        if end is not None:
            require("end", end, end >= time[-1], "one time, the last or later", "s")
            stops = np.r_[np.minimum(stops[:-1], end), end]
        if self.hold:
            end, gaps = 2 * time[-1] - time[-2] if end is None else end, np.empty((0, 2))
        elif self.gaps is None or not present.all():
            end, gaps = stops[present][-1], find_gaps(time, stops, present)
            warn_of_gaps(gaps, lambda start, _: f"from {_shown(start, midnight)}")
        else:
            end, gaps = stops[-1], finite("gaps", self.gaps, "s").reshape(-1, 2)
        time, power = time[present], power[present]
        store(self, time=time, power=power, end=float(end), gaps=_between(time, gaps))

    @property
    def durations(self) -> RealArray:
        """How long each power lasts, in s, without the gaps."""
        stops = np.r_[self.time[1:], self.end]
        if self.gaps is not None:
            stops[np.searchsorted(stops, self.gaps[:, 1])] = self.gaps[:, 0]
        return stops - self.time

    @property
    def peak(self) -> float:
        """P_max, in W: the largest power in either direction, which is what a line must carry."""
        return float(np.abs(self.power).max())

    @property
    def energy(self) -> float:
        """∫ P dt over the curve, in J: what is drawn, less what is sent back."""
        return float(self.power @ self.durations)

    @property
    def load_factor(self) -> float:
        """K = P_mean / P_max."""
        return self._mean(self.power / self.peak)

    @property
    def minimum_ratio(self) -> float:
        """α = P_min / P_max."""
        return float(self.power.min() / self.peak)

    @property
    def loss_time(self) -> float:
        """τ = ∫ (P / P_max)² dt over a year of 8760 h in which the curve repeats, in s.

        The peak load would lose as much energy in τ as the real load loses in the year,
        provided that voltage and cos φ stay constant.
        """
        return YEAR * self._mean((self.power / self.peak) ** 2)

    @property
    def estimated_loss_time(self) -> float:
        """τ ≈ 4380 h · (K² + αK + K − α), in s.

        This is the mean of the least and the most that a curve with this K and α can have.
        Losses ignore the direction of flow, so here K and α are those of |P|.
        """
        share = np.abs(self.power) / self.peak
        k, alpha = self._mean(share), float(share.min())
        return YEAR / 2 * (k**2 + alpha * k + k - alpha)

    def _mean(self, values: RealArray) -> float:
        return float(np.average(values, weights=self.durations))

    def table(self) -> Table:
        gaps = 0 if self.gaps is None else np.diff(self.gaps).sum()
        back = -np.minimum(self.power, 0) @ self.durations
        formula = "Loss time, by formula on |P|" if back else "Loss time, by formula"
        return Table(
            {
                "Duration": quantity(self.durations.sum() / hour, "h"),
                **({"Gaps left out": quantity(gaps / hour, "h")} if gaps else {}),
                "Peak power": quantity(self.peak, "W"),
                "Net energy" if back else "Energy": quantity(self.energy / hour, "Wh"),
                **({"Energy sent back": quantity(back / hour, "Wh")} if back else {}),
                "Load factor K": self.load_factor,
                "Minimum over peak α": self.minimum_ratio,
                "Loss time, exact": quantity(self.loss_time / hour, "h a year"),
                formula: quantity(self.estimated_loss_time / hour, "h a year"),
            }
        )


def _between(time: RealArray, gaps: RealArray) -> RealArray:
    """The gaps that lie within the curve. Each must stop where the next reading begins."""
    gaps = gaps[(gaps[:, 1] > time[0]) & (gaps[:, 0] < time[-1])]
    start, stop = gaps.T
    fits = np.isin(stop, time) & (time[np.searchsorted(time, stop) - 1] < start) & (start < stop)
    allowed = "between two times, and stop at the second; pass gaps=None to find the gaps afresh"
    require("a gap's start", start, fits, allowed, "s")
    return gaps


def _series(series: object) -> tuple[RealArray, RealArray]:
    """The index and the values of a pandas Series, or of a DataFrame with one column."""
    index = getattr(series, "index", None)
    if index is None or getattr(getattr(index, "dtype", None), "kind", "") not in ("M", "m"):
        raise InputError(
            "power is missing; it may be left out only for a pandas Series that is indexed by "
            "dates. Call LoadCurve(time, power)."
        )
    return index, np.squeeze(np.asarray(series))


def _seconds(
    times: object, end: object, present: BoolArray
) -> tuple[RealArray, float | None, float | None]:
    """The times and the end in s, and the midnight from which they count if they are dates."""
    if (dates := calendar_seconds(times)) is None:
        time, midnight = finite("time", _elapsed(times), "s"), None
    else:
        local, offsets = finite("time", dates[0]), dates[1]
        midnight = local[0] // DAY * DAY
        if np.isnan(offsets).all():
            order = np.argsort(local, kind="stable")  # a repeated hour is out of order
            offsets[order] = -clock_shifts(local[order], present[order])
        elif np.isnan(offsets).any():
            raise InputError(
                "time mixes dates with and without a time zone; it must have one kind."
            )
        time = local - midnight - (offsets - offsets[0])
        if (until := calendar_seconds(end)) is not None:
            change = np.nan_to_num(until[1] - offsets[-1])
            end = time[-1] + until[0] - local[-1] - change
    return time, None if end is None else single("end", _elapsed(end), "s", finite), midnight


def _elapsed(times: object) -> object:
    array = np.asarray(times)
    if array.dtype.kind == "m" or (array.size and isinstance(array.flat[0], timedelta)):
        return array.astype("timedelta64[us]") / np.timedelta64(1, "s")
    return times


def _shown(time: float, midnight: float | None) -> str:
    if midnight is None:
        return f"t = {time / hour:.6g} h"
    return f"{datetime.min + timedelta(seconds=midnight + time - DAY):%Y-%m-%d %H:%M}"
