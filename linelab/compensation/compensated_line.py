"""A long line with a shunt device and a series capacitor, as a cascade of two-ports."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, positive, require, require_kind, same_shape, store
from linelab.doubts import doubt, load_doubts, quietly
from linelab.lines import Line, OperatingPoint, TwoPort
from linelab.quantities import CurrentPhasor, Metres, Ohms, Ratio, Vars, VoltagePhasor, Volts
from linelab.tables import Table, Tabulated, quantity


def shunt_device(reactive_power: ArrayLike, voltage: ArrayLike) -> TwoPort:
    """The two-port of a shunt that draws `reactive_power` (var) at `voltage` (V, line to line).

    Y = −jQ / U²: a reactor has Q > 0 and a capacitor Q < 0.
    """
    q, u = finite("reactive power", reactive_power, "var"), positive("voltage", voltage, "V")
    same_shape(reactive_power=q, voltage=u)
    doubt(*load_doubts(u, q))
    return TwoPort.shunt(-1j * q / u**2)


@dataclass(frozen=True, repr=False)
class CompensatedLine(Tabulated):
    """An exact `line` of rated `voltage` (V), with a series capacitor and a shunt at the load.

    The capacitor cancels the fraction `series` of the line's reactance, and stands at the fraction
    `position` of the length from the receiving end. `receiving_shunt` is the reactive power drawn
    at the rated voltage, in var: positive for a reactor, negative for a capacitor. For any other
    arrangement, cascade two-ports and `shunt_device`s with `@`.
    """

    line: Line
    voltage: Volts
    series: Ratio = 0
    position: Ratio = 0.5
    receiving_shunt: Vars = 0

    def __post_init__(self) -> None:
        require_kind("line", self.line, Line)
        series = non_negative("series compensation", self.series)
        require("series compensation", series, series < 1, "a fraction below 1: 0.4 for 40 %")
        position = non_negative("position", self.position)
        require("position", position, position <= 1, "from 0 (at the load) to 1 (at the source)")
        checked = {
            "voltage": positive("voltage", self.voltage, "V"),
            "series": series,
            "position": position,
            "receiving_shunt": finite("receiving shunt", self.receiving_shunt, "var"),
        }
        same_shape(line=self.line.two_port().a, **checked)
        store(self, **checked)
        doubt(*load_doubts(self.voltage, self.receiving_shunt))

    @property
    def capacitor_reactance(self) -> Ohms:
        """X_C of the series capacitor, in Ω."""
        return self.series * self.line.z.imag * self.line.length

    def two_port(self) -> TwoPort:
        """ABCD from bus to bus, with every device."""
        rest = self._stretch((1 - self.position) * self.line.length)
        near = self._stretch(self.position * self.line.length)
        return rest @ self._capacitor @ near @ self._shunt

    def profile(
        self, point: OperatingPoint, distance: ArrayLike
    ) -> tuple[VoltagePhasor, CurrentPhasor]:
        """The voltage (V, line to line) and current (A) at `distance` (m) from the receiving end.

        `point` is an operating point of `two_port()`. The current is the line's own, without the
        shunt's. The voltage jumps at the capacitor.
        """
        x, length = non_negative("distance", distance, "m"), self.line.length
        require("distance", x, x <= length * (1 + 1e-12), "at most the line's length", "m")
        station = self.position * length
        near = self._stretch(np.minimum(x, station)) @ self._shunt
        far = self._stretch(np.maximum(x - station, 0)) @ self._capacitor @ near
        # Both ends of the profile are the buses, even with the capacitor at one of them.
        passed = (x > station) | (x >= length)
        a, b, c, d = (np.where(passed, getattr(far, k), getattr(near, k)) for k in "abcd")
        voltage, current = point.receiving_voltage, np.sqrt(3) * point.receiving_current
        return a * voltage + b * current, (c * voltage + d * current) / np.sqrt(3)

    @property
    def _capacitor(self) -> TwoPort:
        return TwoPort.series(-1j * self.capacitor_reactance)

    @property
    @quietly()
    def _shunt(self) -> TwoPort:
        return shunt_device(self.receiving_shunt, self.voltage)

    @quietly()
    def _stretch(self, length: Metres) -> TwoPort:
        return replace(self.line, length=length).two_port("exact")

    def table(self) -> Table:
        return Table(
            {
                "Length": quantity(self.line.length, "m"),
                "Series capacitor": quantity(self.capacitor_reactance, "Ω"),
                "Its distance from the load": quantity(self.position * self.line.length, "m"),
                "Drawn at the receiving end": quantity(self.receiving_shunt, "var"),
            }
        )
