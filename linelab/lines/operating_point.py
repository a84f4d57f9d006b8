"""The steady state at the two ends of a line, and the figures that judge it."""

from dataclasses import dataclass

import numpy as np

from linelab.quantities import (
    ComplexPower,
    CurrentPhasor,
    Radians,
    Ratio,
    Vars,
    VoltagePhasor,
    Watts,
)
from linelab.tables import Table, Tabulated, phasor, quantity


@dataclass(frozen=True, repr=False)
class OperatingPoint(Tabulated):
    """Phasors at both ends, in V and A, with the receiving voltage at angle 0.

    A voltage is √3 times its phase phasor, so its magnitude is line to line. Powers are
    three-phase. `no_load_voltage` is what the receiving end would show if the load were
    removed and the sending voltage held.
    """

    sending_voltage: VoltagePhasor
    sending_current: CurrentPhasor
    receiving_voltage: VoltagePhasor
    receiving_current: CurrentPhasor
    no_load_voltage: VoltagePhasor

    @property
    def sending_power(self) -> ComplexPower:
        """P + jQ into the line, in VA."""
        return np.sqrt(3) * self.sending_voltage * np.conj(self.sending_current)

    @property
    def receiving_power(self) -> ComplexPower:
        """P + jQ into the load, in VA."""
        return np.sqrt(3) * self.receiving_voltage * np.conj(self.receiving_current)

    @property
    def loss(self) -> Watts:
        """The active power that the line turns into heat, in W."""
        return (self.sending_power - self.receiving_power).real

    @property
    def reactive_balance(self) -> Vars:
        """The reactive power that the line absorbs, in var; negative when it is a net source."""
        return (self.sending_power - self.receiving_power).imag

    @property
    def efficiency(self) -> Ratio:
        """P_R / P_S. A line that loses nothing has 1, even with no load."""
        lossless = np.abs(self.loss) <= 1e-14 * np.abs(self.sending_power)
        sent = np.where(lossless, 1, self.sending_power.real)
        return np.where(lossless, 1, self.receiving_power.real / sent)[()]

    @property
    def drop(self) -> Ratio:
        """(|U_S| − |U_R|) / |U_R|: compares the two ends at one time."""
        return np.abs(self.sending_voltage / self.receiving_voltage) - 1

    @property
    def regulation(self) -> Ratio:
        """(|U_S / A| − |U_R|) / |U_R|: compares the receiving end without and with its load."""
        return np.abs(self.no_load_voltage) / np.abs(self.receiving_voltage) - 1

    @property
    def angle(self) -> Radians:
        """The transmission angle δ by which the sending voltage leads, in radians."""
        return np.angle(self.sending_voltage)

    def table(self) -> Table:
        def power(value: ComplexPower) -> str:
            noise = 1e-12 * np.abs(self.sending_power)
            p, q = (np.where(np.abs(x) > noise, x, 0) for x in (value.real, value.imag))
            return f"{quantity(p, 'W')}, {quantity(q, 'var')}"

        return Table(
            {
                "Sending voltage": phasor(self.sending_voltage, "V"),
                "Receiving voltage": phasor(self.receiving_voltage, "V"),
                "Sending current": phasor(self.sending_current, "A"),
                "Receiving current": phasor(self.receiving_current, "A"),
                "Power sent": power(self.sending_power),
                "Power received": power(self.receiving_power),
                "Absorbed by the line": power(self.sending_power - self.receiving_power),
                "Efficiency": quantity(100 * self.efficiency, "%"),
                "Drop": quantity(np.round(100 * self.drop, 10), "%"),
                "Regulation": quantity(np.round(100 * self.regulation, 10), "%"),
            }
        )
