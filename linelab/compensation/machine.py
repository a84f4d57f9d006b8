"""The synchronous machine as a source or sink of reactive power."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, positive, same_shape, store
from linelab.doubts import doubt, load_doubts
from linelab.errors import InputError
from linelab.quantities import ComplexPower, CurrentPhasor, Ohms, Radians, VoltagePhasor, Volts
from linelab.tables import Table, Tabulated, phasor, quantity


@dataclass(frozen=True, repr=False)
class MachineState(Tabulated):
    """The terminal `voltage` (at angle 0), the `emf` and the `current` into the machine.

    Both voltages are √3 times their phase phasors, in V; the current is in A.
    """

    voltage: Volts
    emf: VoltagePhasor
    current: CurrentPhasor

    @property
    def power(self) -> ComplexPower:
        """P + jQ drawn from the network, in VA. An over-excited machine has Q < 0."""
        return np.sqrt(3) * self.voltage * np.conj(self.current)

    @property
    def phase_emf(self) -> VoltagePhasor:
        """The e.m.f. of one phase, as a phasor in V."""
        return self.emf / np.sqrt(3)

    @property
    def load_angle(self) -> Radians:
        """The angle δ by which the e.m.f. lags the terminal voltage, in radians."""
        return -np.angle(self.emf)

    def table(self) -> Table:
        parts = self.power.real, self.power.imag
        p, q = (np.where(np.abs(x) > 1e-12 * np.abs(self.power), x, 0) for x in parts)
        return Table(
            {
                "Voltage per phase": phasor(self.voltage / np.sqrt(3), "V"),
                "E.m.f. per phase": phasor(self.phase_emf, "V"),
                "Current": phasor(self.current, "A"),
                "Active power drawn": quantity(p, "W"),
                "Reactive power drawn": quantity(q, "var"),
            }
        )


@dataclass(frozen=True)
class SynchronousMachine:
    """A lossless round-rotor machine of synchronous `reactance` (Ω) on a bus of `voltage` (V).

    It is counted as a load, so per phase E = V − jXI. A pure compensator has a power of 0.
    """

    voltage: Volts
    reactance: Ohms

    def __post_init__(self) -> None:
        store(self, voltage=positive("voltage", self.voltage, "V"))
        store(self, reactance=positive("reactance", self.reactance, "Ω"))
        same_shape(voltage=self.voltage, reactance=self.reactance)

    def operate(self, power: ArrayLike, reactive_power: ArrayLike = 0) -> MachineState:
        """The state in which it draws `power` (W) and `reactive_power` (var; < 0 to supply)."""
        p, q = finite("power", power, "W"), finite("reactive power", reactive_power, "var")
        most = self.voltage**2 / self.reactance
        same_shape(power=p, reactive_power=q, machine=most)
        doubt(*load_doubts(self.voltage, p + 1j * q, self.reactance))
        asked, limit = np.broadcast_arrays(q, most)
        if np.any(beyond := asked > limit * (1 + 1e-12)):
            raise InputError(
                f"reactive power is {quantity(asked[beyond][0], 'var')}; it must be at most U²/X "
                f"= {quantity(limit[beyond][0], 'var')}, or the machine falls out of step."
            )
        current = (p - 1j * q) / (np.sqrt(3) * self.voltage)
        emf = self.voltage - 1j * np.sqrt(3) * self.reactance * current
        return MachineState(self.voltage, emf, current)

    def excite(self, power: ArrayLike, emf: ArrayLike) -> MachineState:
        """The state in which it draws `power` (W) with an `emf` (V, line to line) of this size.

        P = U E sin δ / X and Q = U (U − E cos δ) / X. An array of e.m.f.s gives a V-curve.
        """
        p, e = finite("power", power, "W"), non_negative("e.m.f.", emf, "V")
        same_shape(power=p, emf=e, voltage=self.voltage, reactance=self.reactance)
        given, least = np.broadcast_arrays(e, np.abs(p) * self.reactance / self.voltage)
        if np.any(weak := given < least * (1 - 1e-12)):
            raise InputError(
                f"The machine falls out of step: its e.m.f. is {quantity(given[weak][0], 'V')} "
                f"line to line, and this power needs at least {quantity(least[weak][0], 'V')}."
            )
        in_phase = np.sqrt(np.maximum(given**2 - least**2, 0))
        return self.operate(p, self.voltage * (self.voltage - in_phase) / self.reactance)
