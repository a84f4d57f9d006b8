"""Ferroresonance: a capacitor in series with an iron core that saturates."""

from dataclasses import dataclass
from math import ceil, cos, exp, lgamma, pi, sqrt

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, require, settle, single
from linelab.errors import InputError
from linelab.quantities import Amperes, Real, RealArray, Volts
from linelab.surges.waveforms import Waveform, sampled
from linelab.tables import Table, Tabulated, quantity

_SAMPLES_PER_CYCLE = 64
_MOST_CYCLES = 20_000


@dataclass(frozen=True, repr=False)
class FerroresonantWaves(Tabulated):
    """Whole cycles of the circuit's waveforms: s, V, Wb (flux linkage) and A."""

    time: RealArray
    source_voltage: RealArray
    capacitor_voltage: RealArray
    inductor_voltage: RealArray
    flux: RealArray
    current: RealArray

    def fundamental(self, waveform: RealArray) -> RealArray:
        """The amplitude at the supply's frequency of one of these waveforms, cycle by cycle."""
        cycles = np.reshape(waveform[1:], (-1, _SAMPLES_PER_CYCLE))
        return 2 / _SAMPLES_PER_CYCLE * np.abs(np.fft.rfft(cycles)[:, 1])

    def table(self) -> Table:
        """The peaks in the last cycle."""
        units = {"source_voltage": "V", "capacitor_voltage": "V", "inductor_voltage": "V"}
        rows = {
            name.replace("_", " "): quantity(
                np.abs(getattr(self, name)[-_SAMPLES_PER_CYCLE:]).max(), unit
            )
            for name, unit in {**units, "current": "A"}.items()
        }
        return Table(rows, title="Peaks in the last cycle")


@dataclass(frozen=True)
class FerroresonantCircuit:
    """A sinusoidal source, a `resistance` (Ω), a `capacitance` (F) and a core, all in series.

    The core draws i = ψ/L × (1 + |ψ/ψ_k|^(n − 1)), with the unsaturated `inductance` L (H), the
    `knee_flux` ψ_k (Wb) at which that current has doubled, and the `exponent` n. Voltages here
    are amplitudes, not r.m.s. values. A jump needs ωL > 1/ωC and a small enough resistance.
    """

    resistance: float
    capacitance: float
    inductance: float
    knee_flux: float
    exponent: float = 7
    frequency: float = 50

    def __post_init__(self) -> None:
        settle(self, "resistance", "Ω", non_negative)
        settle(self, "capacitance", "F")
        settle(self, "inductance", "H")
        settle(self, "knee_flux", "Wb")
        settle(self, "exponent")
        require("exponent", self.exponent, 2 <= self.exponent <= 40, "between 2 and 40")
        settle(self, "frequency", "Hz")

    def _current(self, flux: Real, share: float = 1) -> Amperes:
        saturation = share * (flux * flux / self.knee_flux**2) ** ((self.exponent - 1) / 2)
        return flux / self.inductance * (1 + saturation)

    def current(self, flux: ArrayLike) -> Amperes:
        """The core's current in A at this flux linkage in Wb."""
        return self._current(finite("flux", flux, "Wb"))

    def harmonic_balance(self, inductor_voltage: ArrayLike) -> Volts:
        """The source's amplitude E that sustains this amplitude V across the core, both in V.

        The flux is taken as a sine of amplitude V/ω and only the current's fundamental I is kept:
        E² = (V − I/ωC)² + (RI)². Where the curve E(V) falls, the state is unstable.
        """
        voltage = non_negative("inductor voltage", inductor_voltage, "V")
        omega, n = 2 * pi * self.frequency, self.exponent
        share = 2 / sqrt(pi) * exp(lgamma(n / 2 + 1) - lgamma(n / 2 + 1.5))  # ¾ for sin³
        current = self._current(voltage / omega, share)
        return np.hypot(voltage - current / (omega * self.capacitance), self.resistance * current)

    def jumps(self) -> tuple[float, float]:
        """The source amplitudes in V at which, by harmonic balance, the state jumps up and down.

        The jump up is good to a few per cent. The jump down starts from deep saturation, whose
        harmonics the estimate ignores: it is as good for n = 3, but about 15 % low for n = 7.
        """
        omega = 2 * pi * self.frequency
        detuning = omega**2 * self.inductance * self.capacitance
        # Saturation has tuned the circuit to resonance before the flux reaches this.
        most = self.knee_flux * (5 * detuning) ** (1 / (self.exponent - 1))
        source = np.asarray(self.harmonic_balance(np.linspace(0, omega * most, 20_001)))
        falling = np.flatnonzero(np.diff(source) < 0)
        if not falling.size:
            raise InputError(
                f"this circuit has no jump: ω²LC is {detuning:.3g} and must be above 1, and the "
                f"resistance, {self.resistance:.4g} Ω, must be small beside 1/ωC."
            )
        return float(source[falling[0]]), float(source[falling[-1] + 1])

    def simulate(self, amplitude: Waveform, duration: float) -> FerroresonantWaves:
        """Integrate dψ/dt = E cos ωt − Ri − v and C dv/dt = i over `duration` (s), in whole cycles.

        The `amplitude` E (V) is a number, or a slow function of an array of times for a sweep
        through the jumps. The circuit starts at rest.
        """
        from scipy.integrate import odeint

        cycles = max(ceil(single("duration", duration, "s") * self.frequency - 1e-9), 1)
        allowed = f"at most {_MOST_CYCLES:,} cycles"
        require("duration", duration, cycles <= _MOST_CYCLES, allowed, "s")
        rate, omega = self.frequency * _SAMPLES_PER_CYCLE, 2 * pi * self.frequency
        time = np.arange(cycles * _SAMPLES_PER_CYCLE + 1) / rate
        if not callable(amplitude):
            single("amplitude", amplitude, "V", finite)
        envelope = sampled("amplitude", amplitude, time)
        table, last = envelope.tolist(), len(time) - 2

        def slopes(state: RealArray, t: float) -> tuple[Real, Real]:
            (psi, voltage), k = state.tolist(), min(int(t * rate), last)
            source = (table[k] + (t * rate - k) * (table[k + 1] - table[k])) * cos(omega * t)
            current = self._current(psi)
            return source - self.resistance * current - voltage, current / self.capacitance

        scale = self.knee_flux * np.array([1, omega])
        try:
            states, report = odeint(
                slopes, [0, 0], time, rtol=1e-6, atol=1e-7 * scale, mxstep=5000, full_output=True
            )
            followed = report["message"] == "Integration successful."
        except OverflowError:
            followed = False
        if not followed:
            raise InputError("the core saturates too deeply to follow; lower the amplitude.")
        psi, voltage = states.T
        source, current = envelope * np.cos(omega * time), np.asarray(self._current(psi))
        across_core = source - self.resistance * current - voltage
        return FerroresonantWaves(time, source, voltage, across_core, psi, current)
