"""A feeder's π sections, worked one at a time from the far load back to the source."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, positive, same_shape
from linelab.doubts import doubt, load_doubts
from linelab.errors import InputError
from linelab.lines.line import Line
from linelab.quantities import Complex, ComplexArray, RealArray
from linelab.tables import Table, Tabulated, quantity


@dataclass(frozen=True, repr=False)
class Sections(Tabulated):
    """The state of each section, in arrays whose first axis starts at the source.

    Voltages are magnitudes in V, line to line, and powers are P + jQ in VA. `series_power`
    leaves the series impedance, whose drop has a `longitudinal_drop` ΔU along the section's
    receiving voltage and a `transverse_drop` δU across it. `loss` is in W.
    """

    receiving_voltage: RealArray
    series_power: ComplexArray
    longitudinal_drop: RealArray
    transverse_drop: RealArray
    loss: RealArray
    sending_voltage: RealArray
    sending_power: ComplexArray

    def table(self) -> Table:
        rows = {
            "Receiving voltage": (self.receiving_voltage, "V", 6),
            "P after the impedance": (self.series_power.real, "W", 5),
            "Q after the impedance": (self.series_power.imag, "var", 5),
            "Longitudinal drop ΔU": (self.longitudinal_drop, "V", 3),
            "Transverse drop δU": (self.transverse_drop, "V", 3),
            "Loss": (self.loss, "W", 3),
            "Sending voltage": (self.sending_voltage, "V", 6),
            "P sent": (self.sending_power.real, "W", 5),
            "Q sent": (self.sending_power.imag, "var", 5),
        }
        return Table(
            [
                (label, *(quantity(value, unit, digits) for value in values))
                for label, (values, unit, digits) in rows.items()
            ],
            ("Section", *map(str, range(1, len(self.loss) + 1))),
        )


def work_back(lines: Line | Sequence[Line], loads: ArrayLike, voltage: ArrayLike) -> Sections:
    """Solve nominal π sections in a row, given the `voltage` (V) at the far end of the last.

    `lines` starts at the source, and `loads` has the P + jQ (VA) taken at the end of each; or
    give one line and one load. ΔU = (PR + QX)/U, δU = (PX − QR)/U and the loss is R |S|²/U².
    """
    lines, each_load = ([lines], [loads]) if isinstance(lines, Line) else (lines, loads)
    if not (np.iterable(each_load) and len(lines) == len(list(each_load)) > 0):
        raise InputError(f"loads is {loads!r:.60}; it must hold one load for each of the lines.")
    receiving, onward = positive("voltage", voltage, "V"), 0
    steps: list[tuple[Complex, ...]] = []
    for line, load in zip(lines[::-1], list(each_load)[::-1], strict=True):
        impedance, half_shunt = line.z * line.length, line.y * line.length / 2
        taken = finite("load", load, "VA", complex)
        same_shape(line=impedance + half_shunt, load=taken, voltage=receiving)
        if not steps:
            doubt(*load_doubts(receiving, taken, impedance))
        power = taken + onward + np.conj(half_shunt) * receiving**2
        drop = impedance * np.conj(power) / receiving
        absorbed = impedance * np.abs(power / receiving) ** 2
        sending = np.abs(receiving + drop)
        onward = power + absorbed + np.conj(half_shunt) * sending**2
        steps.append((receiving, power, drop.real, drop.imag, absorbed.real, sending, onward))
        receiving = sending
    shape = np.shape(onward)
    columns = zip(*steps[::-1], strict=True)
    return Sections(*(np.array([np.broadcast_to(x, shape) for x in each]) for each in columns))
