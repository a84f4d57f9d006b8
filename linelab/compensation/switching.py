"""Switching a capacitor bank: inrush, trapped charge, restrike and discharge."""

from dataclasses import dataclass
from math import ceil, pi, sqrt

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from linelab.checks import (
    finite,
    non_negative,
    positive,
    require,
    same_shape,
    settle,
    single,
    whole,
)
from linelab.doubts import doubt
from linelab.quantities import Ohms, RealArray, Seconds
from linelab.tables import Table, Tabulated, quantity

_PER_PERIOD = 200  # samples, which find a peak to 0.02 %
_MOST_SAMPLES = 2_000_000


@dataclass(frozen=True, repr=False)
class Transient(Tabulated):
    """One phase against `time` (s): the `source` and the bank's `voltage` (V), and `current` (A).

    `recovery_voltage` is across the breaker, source side less bank side, and 0 while it conducts.
    `crest` is the source's peak, which is 1 per unit.
    """

    time: RealArray
    source: RealArray
    voltage: RealArray
    current: RealArray
    recovery_voltage: RealArray
    crest: float

    @property
    def peak_voltage(self) -> float:
        """The bank's largest voltage of either sign, in V."""
        return float(np.abs(self.voltage).max())

    @property
    def peak_current(self) -> float:
        """The largest current of either sign, in A."""
        return float(np.abs(self.current).max())

    def table(self) -> Table:
        def both(voltage: float) -> str:
            return f"{quantity(voltage, 'V')} ({quantity(voltage / self.crest, 'pu', 3)})"

        rows = {"Peak voltage on the bank": both(self.peak_voltage)}
        if self.recovery_voltage.any():
            rows["Peak voltage across the breaker"] = both(np.abs(self.recovery_voltage).max())
        rows["Highest current"] = quantity(self.current.max(), "A")
        rows["Lowest current"] = quantity(self.current.min(), "A")
        return Table(rows)


@dataclass(frozen=True)
class BankCircuit:
    """One phase of an earthed star bank, switched on to a supply of `voltage` (V, line to line).

    The source, of crest √(2/3) U, feeds the `capacitance` (F) through a `resistance` (Ω) and an
    `inductance` (H). The circuit is linear between operations, so it is solved in closed form.
    """

    voltage: float
    resistance: float
    inductance: float
    capacitance: float
    frequency: float = 50

    def __post_init__(self) -> None:
        units = {"voltage": "V", "inductance": "H", "capacitance": "F", "frequency": "Hz"}
        for name, unit in (units | {"resistance": "Ω"}).items():
            settle(self, name, unit, non_negative if name == "resistance" else positive)
        natural = self.natural_frequency
        allowed = f"above the supply's {self.frequency:g} Hz, or the circuit is not a capacitor"
        require("the natural frequency", natural, natural > self.frequency * 1.0001, allowed, "Hz")

    @property
    def crest(self) -> float:
        """The peak of the source's phase voltage, in V."""
        return self.voltage * sqrt(2 / 3)

    @property
    def natural_frequency(self) -> float:
        """f₀ = 1 / (2π √(LC)), in Hz."""
        return 1 / (2 * pi * sqrt(self.inductance * self.capacitance))

    @property
    def surge_impedance(self) -> float:
        """√(L/C), in Ω: closing on a voltage difference Δv drives about Δv / √(L/C)."""
        return sqrt(self.inductance / self.capacitance)

    @property
    def damping_ratio(self) -> float:
        """ζ = R / (2 √(L/C)); the circuit rings when it is below 1."""
        return self.resistance / (2 * self.surge_impedance)

    def close(self, angle: float = 0, trapped: float = 0, duration: float = 0.04) -> Transient:
        """Close at t = 0, on the source crest·cos(ωt + `angle`), with `trapped` volts on the bank.

        An angle of 0 closes at the crest and π/2 at a voltage zero. `duration` is in s.
        """
        phase = single("angle", angle, "rad", finite)
        doubt(("The angle", phase, "rad", 0, 4 * pi, "is it in degrees?"))
        charge = single("trapped voltage", trapped, "V", finite)
        time = self._times(duration)
        voltage, current = self._conduct(time, phase, charge)
        source = self.crest * np.cos(self._omega * time + phase)
        return Transient(time, source, voltage, current, np.zeros_like(time), self.crest)

    def open(self, restrikes: int = 0, angle: float = pi, duration: float = 0.04) -> Transient:
        """Interrupt the steady current at its zero, t = 0, which traps the bank's peak voltage.

        The gap first restrikes at ωt = `angle` (worst just before π), then at most every half
        cycle, up to `restrikes` times. Each arc goes out at its first current zero. Undamped, the
        peaks tend to 3, 5, 7 per unit as f₀ rises far above the supply's frequency. The record
        starts a quarter of a cycle early.
        """
        count, delay = whole("restrikes", restrikes, 0), positive("angle", angle, "rad")
        require("angle", delay, delay < 2 * pi, "less than a cycle, 2π", "rad")
        strike, half_cycle = single("angle", delay, "rad", finite) / self._omega, pi / self._omega
        time = self._times(duration, early=half_cycle / 2)
        phase, trapped = -float(np.angle(self._steady)), abs(self._steady)
        before = time < 0
        voltage = trapped * np.where(before, np.cos(self._omega * time), 1)
        current = -before.astype(float) * self._omega * self.capacitance * trapped
        current *= np.sin(self._omega * time)
        conducting = before
        for _ in range(count):
            if strike >= time[-1]:
                break
            start = self._omega * strike + phase, trapped
            burning = self._first_current_zero(*start)
            arc = (time >= strike) & (time < strike + burning)
            voltage[arc], current[arc] = self._conduct(time[arc] - strike, *start)
            trapped = float(self._conduct(burning, *start)[0])
            voltage[time >= strike + burning] = trapped
            conducting = conducting | arc
            strike += half_cycle * ceil(burning / half_cycle)
        source = self.crest * np.cos(self._omega * time + phase)
        recovery = np.where(conducting, 0, source - voltage)
        return Transient(time, source, voltage, current, recovery, self.crest)

    @property
    def _omega(self) -> float:
        return 2 * pi * self.frequency

    @property
    def _steady(self) -> complex:
        """The bank's steady voltage as a peak phasor, with the source at angle 0."""
        series = self.resistance + 1j * self._omega * self.inductance
        return self.crest / (1 + 1j * self._omega * self.capacitance * series)

    def _times(self, duration: float, early: float = 0) -> RealArray:
        span = single("duration", duration, "s")
        rate = _PER_PERIOD * self.natural_frequency
        allowed = f"at most {_MOST_SAMPLES / rate - early:.3g} s at this natural frequency"
        require("duration", span, (span + early) * rate <= _MOST_SAMPLES, allowed, "s")
        after = np.linspace(0, span, max(ceil(span * rate), _PER_PERIOD) + 1)
        return np.concatenate([np.linspace(-early, 0, _PER_PERIOD if early else 0, False), after])

    def _conduct(self, time: Seconds, phase: float, trapped: float) -> tuple[RealArray, RealArray]:
        """v and i = C dv/dt from v = `trapped` and i = 0: the steady wave plus a free one."""
        omega, natural, zeta = self._omega, 2 * pi * self.natural_frequency, self.damping_ratio
        first = self._steady * np.exp(1j * phase)
        steady = first * np.exp(1j * omega * time)
        excess, slope = trapped - first.real, omega * first.imag
        spread = natural * np.sqrt(complex(zeta**2 - 1))
        slow, fast = spread - zeta * natural, -spread - zeta * natural
        # (exp(slow t) − exp(fast t)) / (slow − fast), in a form that survives critical damping.
        blend = np.exp(slow * time) * (
            -np.expm1(-2 * spread * time) / (2 * spread) if spread else time
        )
        weight, decay = slope - fast * excess, excess * np.exp(fast * time)
        rate = 1j * omega * steady + fast * decay + weight * (slow * blend + np.exp(fast * time))
        return np.real(steady + decay + weight * blend), self.capacitance * np.real(rate)

    def _first_current_zero(self, phase: float, trapped: float) -> float:
        """How long an arc burns: at most a cycle or so of the ringing, or else of the supply."""
        for period in (1 / self.natural_frequency, 2 / self.frequency):
            time = np.linspace(0, period, _PER_PERIOD + 1)[1:]
            sign = np.sign(self._conduct(time, phase, trapped)[1])
            if (crossed := np.flatnonzero(sign != sign[0])).size:
                bracket = time[crossed[0] - 1], time[crossed[0]]
                return brentq(lambda t: self._conduct(t, phase, trapped)[1], *bracket, xtol=1e-15)
        return float(time[-1])


def discharge_resistance(
    capacitance: ArrayLike, trapped: ArrayLike, safe_voltage: ArrayLike, time: ArrayLike
) -> Ohms:
    """The largest resistor (Ω) that takes a capacitor from `trapped` to `safe_voltage` in `time`.

    R = t / (C ln(V₀ / V)), with the resistor directly across the `capacitance` (F).
    """
    c, t = positive("capacitance", capacitance, "F"), positive("time", time, "s")
    start, safe = (
        positive("trapped voltage", trapped, "V"),
        positive("safe voltage", safe_voltage, "V"),
    )
    same_shape(capacitance=c, trapped=start, safe_voltage=safe, time=t)
    require("safe voltage", safe, safe < start, "below the trapped voltage", "V")
    return t / (c * np.log(start / safe))
