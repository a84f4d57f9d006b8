"""Standard surge shapes, and the rules by which their fronts and tails are measured."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import at_least_one, finite, one_of, require, settle, single
from linelab.errors import InputError
from linelab.quantities import Real, RealArray
from linelab.tables import quantity

Waveform = Callable[[RealArray], ArrayLike] | float  # a function of time, or a constant

# The fractions of the peak between which a front is timed.
_RULES = {"current": (0.1, 0.9), "voltage": (0.3, 0.9), "rise": (0.1, 0.9)}


def sampled(name: str, function: Waveform, time: RealArray) -> RealArray:
    """The finite values at these times of a user's function, or of a constant."""
    try:
        values = np.broadcast_to(function(time) if callable(function) else function, time.shape)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the {name} failed on an array of times ({error}); it must return one value "
            "for each, so use NumPy's functions, such as np.exp and np.where."
        ) from error
    return finite(f"the {name}'s value", values.astype(float) if values.dtype == bool else values)


def front_and_tail(time: ArrayLike, value: ArrayLike, rule: str = "current") -> tuple[float, float]:
    """The front time and the time to half value, in s, of a sampled impulse of either sign.

    "current": a line through the 10 % and 90 % points meets zero at the virtual origin and the
    peak one front time later; the tail runs from that origin to half value. "voltage": the same
    through 30 % and 90 %. "rise", as for the 5/50 ns burst: the 10–90 % time itself, and the
    width at half value.
    """
    one_of("rule", rule, _RULES)
    time, value = finite("time", time, "s"), finite("value", value)
    if time.ndim != 1 or time.shape != value.shape or not value.any() or any(np.diff(time) <= 0):
        raise InputError("time must be a rising row, with one value each, not all of them zero.")
    top, (low, high) = int(np.argmax(np.abs(value))), _RULES[rule]
    shape = value / value[top]
    require("the first sample", shape[0], shape[0] < low, f"below {low} of the peak")
    require("the tail's lowest point", shape[top:].min(), shape[top:].min() < 0.5, "below 0.5")

    def passing(level: float, k: np.intp) -> float:
        part = (level - shape[k - 1]) / (shape[k] - shape[k - 1])
        return float(time[k - 1] + part * (time[k] - time[k - 1]))

    begins, middle, ends = (passing(x, np.argmax(shape >= x)) for x in (low, 0.5, high))
    half = passing(0.5, top + np.argmax(shape[top:] < 0.5))
    if rule == "rise":
        return ends - begins, half - middle
    front = (ends - begins) / (high - low)
    return front, half - (begins - low * front)


def _time_constants(
    shape: Callable[[float], Callable[[RealArray], Real]],
    least: float,
    front: float,
    tail: float,
    rule: str,
) -> tuple[float, float]:
    """τ₁ and τ₂ for a stated front and tail, given the `shape` with τ₁ = 1 for each τ₂."""
    from scipy.optimize import brentq

    front, tail = single("front", front, "s"), single("tail", tail, "s")

    def measured(log_ratio: float) -> tuple[float, float]:
        time = np.geomspace(1e-4, 30 + 10 * np.exp(log_ratio), 20_000)
        return front_and_tail(time, shape(np.exp(log_ratio))(time), rule)

    def slenderness(log_ratio: float) -> float:
        return float(np.divide(*measured(log_ratio)[::-1]))

    ends = np.log([least, 1e6])
    low, high = (front * slenderness(end) for end in ends)
    allowed = f"between {quantity(low, 's')} and {quantity(high, 's')} for this shape and front"
    require("tail", tail, low <= tail <= high, allowed, "s")
    log_ratio = brentq(lambda x: np.log(slenderness(x) * front / tail), *ends, xtol=1e-8)
    tau1 = front / measured(log_ratio)[0]
    return tau1, tau1 * float(np.exp(log_ratio))


def _elapsed(time: ArrayLike) -> RealArray:
    return np.maximum(finite("time", time, "s"), 0)


@dataclass(frozen=True)
class Heidler:
    """Heidler's lightning current, (peak/η) xⁿ/(1 + xⁿ) exp(−t/τ₂) with x = t/τ₁. Call it with t.

    It starts with zero slope, as a stroke does. η is computed so that `peak` is the true peak.
    """

    peak: float
    tau1: float
    tau2: float
    n: float = 10

    def __post_init__(self) -> None:
        settle(self, "peak", check=finite)
        settle(self, "tau1", "s")
        settle(self, "tau2", "s")
        settle(self, "n", check=at_least_one)

    @classmethod
    def fitted(
        cls, peak: float, front: float, tail: float, rule: str = "current", n: float = 10
    ) -> "Heidler":
        """The function with this front and tail (s), measured as by `front_and_tail`."""
        tau1, tau2 = _time_constants(lambda ratio: cls(1, 1, ratio, n), 0.1, front, tail, rule)
        return cls(peak, tau1, tau2, n)

    def _shape(self, time: Real) -> Real:
        with np.errstate(divide="ignore", over="ignore"):
            return np.exp(-time / self.tau2) / (1 + (self.tau1 / time) ** self.n)

    @cached_property
    def eta(self) -> float:
        """The correction η: the largest value of the unscaled function."""
        # The crest solves x (1 + xⁿ) = n τ₂/τ₁; Newton's method approaches it from above.
        target = self.n * self.tau2 / self.tau1
        x = min(target, target ** (1 / (self.n + 1)))
        for _ in range(50):
            x -= (x + x ** (self.n + 1) - target) / (1 + (self.n + 1) * x**self.n)
        return float(self._shape(np.float64(x * self.tau1)))

    def __call__(self, time: ArrayLike) -> Real:
        return self.peak / self.eta * self._shape(_elapsed(time))


@dataclass(frozen=True)
class DoubleExponential:
    """(peak/η) (exp(−t/τ₂) − exp(−t/τ₁)), an impulse generator's wave. Call it with t.

    τ₁ (s) sets the front and the longer τ₂ the tail. η makes `peak` the true peak.
    """

    peak: float
    tau1: float
    tau2: float

    def __post_init__(self) -> None:
        settle(self, "peak", check=finite)
        settle(self, "tau1", "s")
        settle(self, "tau2", "s")
        require("tau2", self.tau2, self.tau2 > self.tau1, f"above tau1, {self.tau1:.6g} s", "s")

    @classmethod
    def fitted(
        cls, peak: float, front: float, tail: float, rule: str = "voltage"
    ) -> "DoubleExponential":
        """The function with this front and tail (s), measured as by `front_and_tail`.

        The tail must be more than about three or four times the front, so 8/20 µs needs `Heidler`.
        The 250/2500 µs switching impulse is stated by its time to peak, not by a front time.
        """
        tau1, tau2 = _time_constants(lambda ratio: cls(1, 1, ratio), 1.001, front, tail, rule)
        return cls(peak, tau1, tau2)

    def _shape(self, time: Real) -> Real:
        return np.exp(-time / self.tau2) - np.exp(-time / self.tau1)

    @property
    def eta(self) -> float:
        """The correction η: the unscaled function's value at t = ln(τ₂/τ₁)/(1/τ₁ − 1/τ₂)."""
        return float(self._shape(np.log(self.tau2 / self.tau1) / (1 / self.tau1 - 1 / self.tau2)))

    def __call__(self, time: ArrayLike) -> Real:
        return self.peak / self.eta * self._shape(_elapsed(time))


@dataclass(frozen=True)
class RingWave:
    """(peak/η) (1 − exp(−t/τ₁)) exp(−t/τ₂) cos 2πft. Call it with t.

    The defaults give the 0.5 µs/100 kHz ring wave of IEEE C62.41: a 10–90 % rise of 0.5 µs, and
    a second crest nearly as large as the first, after which each is 60 % of the one before.
    """

    peak: float
    tau1: float = 0.533e-6
    tau2: float = 9.788e-6
    frequency: float = 100e3

    def __post_init__(self) -> None:
        settle(self, "peak", check=finite)
        settle(self, "tau1", "s")
        settle(self, "tau2", "s")
        settle(self, "frequency", "Hz")

    def _shape(self, time: Real) -> Real:
        envelope = -np.expm1(-time / self.tau1) * np.exp(-time / self.tau2)
        return envelope * np.cos(2 * np.pi * self.frequency * time)

    @cached_property
    def eta(self) -> float:
        """The correction η: the largest magnitude of the unscaled function."""
        crest = self.tau1 * np.log1p(self.tau2 / self.tau1)  # of the envelope
        reach = min(1 / self.frequency, 10 * self.tau2)
        time = np.linspace(max(crest - reach, 0), crest + reach, 20_001)
        return float(np.abs(self._shape(time)).max())

    def __call__(self, time: ArrayLike) -> Real:
        return self.peak / self.eta * self._shape(_elapsed(time))
