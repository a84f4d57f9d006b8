"""A load's power against time, and the figures that summarise it."""

from dataclasses import dataclass

import numpy as np

from linelab.checks import finite, non_negative, require, store
from linelab.errors import InputError
from linelab.quantities import RealArray
from linelab.tables import Table, Tabulated, quantity
from linelab.units import hour

YEAR = 8760 * hour


@dataclass(frozen=True, repr=False)
class LoadCurve(Tabulated):
    """The `power` (W) of a load at each `time` (s), evenly spaced or not.

    Each power holds until the next time, and the last until `end`. By default the last lasts
    as long as the one before it, so 24 hourly values make a day.
    """

    time: RealArray
    power: RealArray
    end: float | None = None

    def __post_init__(self) -> None:
        time, power = finite("time", self.time, "s"), non_negative("power", self.power, "W")
        if time.ndim != 1 or time.shape != power.shape or time.size < 2:
            raise InputError(
                f"time has shape {time.shape} and power {power.shape}; they must be two lists "
                "of the same length, 2 or more."
            )
        require("time", time[1:], np.diff(time) > 0, "later than the time before it", "s")
        require("the peak power", power.max(), power.max() > 0, "above 0", "W")
        end = finite("end", 2 * time[-1] - time[-2] if self.end is None else self.end, "s")
        require("end", end, end.ndim == 0 and end >= time[-1], "one time, the last or later", "s")
        store(self, time=time, power=power, end=float(end))

    @property
    def durations(self) -> RealArray:
        """How long each power lasts, in s."""
        return np.diff(np.r_[self.time, self.end])

    @property
    def peak(self) -> float:
        """P_max, in W."""
        return float(self.power.max())

    @property
    def energy(self) -> float:
        """∫ P dt over the curve, in J."""
        return float(self.power @ self.durations)

    @property
    def load_factor(self) -> float:
        """K = P_mean / P_max."""
        return float(np.average(self.power / self.peak, weights=self.durations))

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
        return YEAR * float(np.average((self.power / self.peak) ** 2, weights=self.durations))

    @property
    def estimated_loss_time(self) -> float:
        """τ ≈ 4380 h · (K² + αK + K − α), in s.

        This is the mean of the least and the most that a curve with this K and α can have.
        """
        k, alpha = self.load_factor, self.minimum_ratio
        return YEAR / 2 * (k**2 + alpha * k + k - alpha)

    def table(self) -> Table:
        return Table(
            {
                "Duration": quantity(self.durations.sum() / hour, "h"),
                "Peak power": quantity(self.peak, "W"),
                "Energy": quantity(self.energy / hour, "Wh"),
                "Load factor K": self.load_factor,
                "Minimum over peak α": self.minimum_ratio,
                "Loss time, exact": quantity(self.loss_time / hour, "h a year"),
                "Loss time, by formula": quantity(self.estimated_loss_time / hour, "h a year"),
            }
        )
