"""A stepped capacitor bank under a var relay."""

from dataclasses import dataclass
from math import copysign, exp, inf, log

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, require, settle, store, whole
from linelab.errors import InputError
from linelab.quantities import RealArray, Seconds
from linelab.tables import Table, Tabulated, quantity
from linelab.units import minute

_MOST_OPERATIONS = 100_000


@dataclass(frozen=True, repr=False)
class RelayRun(Tabulated):
    """At each `time` (s): the load's `demand` and the bank's `output` (var).

    `switch_times` has the exact instant of every operation.
    """

    time: RealArray
    demand: RealArray
    output: RealArray
    switch_times: RealArray

    @property
    def net(self) -> RealArray:
        """The reactive power drawn from the supply, in var; negative when it leads."""
        return self.demand - self.output

    def table(self) -> Table:
        return Table(
            {
                "Switching operations": self.switch_times.size,
                "Largest demand": quantity(self.demand.max(), "var"),
                "Largest output of the bank": quantity(self.output.max(), "var"),
                "Most drawn from the supply": quantity(self.net.max(), "var"),
                "Least drawn from the supply": quantity(self.net.min(), "var"),
            }
        )


@dataclass(frozen=True)
class VarRelay:
    """Switches a bank of `steps` equal steps, each of `step` var.

    Its reading q follows the supply's reactive power Q with a lag: T dq/dt = Q − q, T being the
    `time_constant` in s. At +`threshold` (var) it adds a step, at −`threshold` it drops one, and
    the reading starts again from 0. The band between is the hysteresis: if that is narrower
    than a step, the bank can hunt in and out under a steady load.
    """

    step: float
    steps: int
    threshold: float
    time_constant: float = 10 * minute

    def __post_init__(self) -> None:
        for field, unit in (("step", "var"), ("threshold", "var"), ("time_constant", "s")):
            settle(self, field, unit)
        store(self, steps=whole("steps", self.steps))

    def delay(self, change: ArrayLike) -> Seconds:
        """−T ln(1 − Q_t/|ΔQ|): the seconds from a step `change` (var), from rest, to switching.

        It is infinite for a change that never takes the reading past the threshold.
        """
        size = np.maximum(np.abs(finite("change", change, "var")), self.threshold)
        with np.errstate(divide="ignore"):
            return -self.time_constant * np.log1p(-self.threshold / size)

    def run(self, time: ArrayLike, demand: ArrayLike) -> RelayRun:
        """Follow a reactive `demand` (var) that holds from each `time` (s) to the next.

        The relay starts from rest with no step in service. Between times the lag is
        solved exactly, so the switching instants do not depend on the spacing.
        """
        times, load = finite("time", time, "s"), finite("demand", demand, "var")
        if times.ndim != 1 or times.size < 2 or load.shape not in ((), times.shape):
            raise InputError(
                f"time has shape {times.shape} and demand {load.shape}; they must be two lists "
                "of the same length, 2 or more."
            )
        require("time", times[1:], np.diff(times) > 0, "later than the time before it", "s")
        load = load + np.zeros_like(times)
        reading, count, counts, switchings = 0.0, 0, [0], []
        for now, end, wanted in np.column_stack([times[:-1], times[1:], load[:-1]]).tolist():
            while (due := now + self._wait(reading, wanted - count * self.step, count)) <= end:
                count += 1 if wanted > count * self.step else -1
                now, reading = due, 0.0
                switchings.append(now)
                if len(switchings) > _MOST_OPERATIONS:
                    allowed = f"wider: the relay hunts more than {_MOST_OPERATIONS} times"
                    require("threshold", self.threshold, False, allowed, "var")
            net = wanted - count * self.step
            reading = net + (reading - net) * exp((now - end) / self.time_constant)
            counts.append(count)
        return RelayRun(times, load, np.array(counts) * self.step, np.array(switchings))

    def _wait(self, reading: float, net: float, count: int) -> float:
        """The time until the next operation, if the supply's reactive power stays at `net`."""
        if abs(net) <= self.threshold or count == (self.steps if net > 0 else 0):
            return inf
        edge = copysign(self.threshold, net)
        return self.time_constant * log(max((net - reading) / (net - edge), 1))
