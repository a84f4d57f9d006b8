"""A model line on the bench. It has one phase, so there is no √3 in this module."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import non_negative, numbers, positive, require, same_shape
from linelab.doubts import Doubt, doubt
from linelab.lines.line import Line
from linelab.lines.readings import METERS, Readings, checked_load, load_text
from linelab.lines.two_port import TwoPort
from linelab.quantities import Flag, Impedance, RealArray
from linelab.tables import Table, Tabulated, quantity

__all__ = [
    "Comparison",
    "Readings",
    "compare",
    "measure",
    "measure_parallel",
    "model_line",
    "recover_two_port",
    "rlc_load",
]


def _capacitance_doubt(capacitance: ArrayLike) -> Doubt:
    return "The capacitance", capacitance, "F", 0, 0.05, "is it in µF or nF?"


def model_line(
    resistance: ArrayLike,
    inductance: ArrayLike,
    capacitance: ArrayLike = 0,
    frequency: ArrayLike = 50,
) -> TwoPort:
    """The two-port of a series R (Ω) and L (H) with a shunt C (F) in all, as a nominal π."""
    r, l = non_negative("resistance", resistance, "Ω"), non_negative("inductance", inductance, "H")
    c, f = non_negative("capacitance", capacitance, "F"), positive("frequency", frequency, "Hz")
    same_shape(resistance=r, inductance=l, capacitance=c, frequency=f)
    doubt(("The inductance", l, "H", 0, 5, "is it in mH?"), _capacitance_doubt(c))
    return Line(r + 2j * np.pi * f * l, 2j * np.pi * f * c, length=1).two_port("nominal_pi")


def rlc_load(
    resistance: ArrayLike = 0,
    inductance: ArrayLike = 0,
    capacitance: ArrayLike = inf,
    frequency: ArrayLike = 50,
) -> Impedance:
    """Z = R + jωL + 1/(jωC) of three parts in series, in Ω. A part left out is bridged."""
    r, l = non_negative("resistance", resistance, "Ω"), non_negative("inductance", inductance, "H")
    c, f = numbers("capacitance", capacitance), positive("frequency", frequency, "Hz")
    require("capacitance", c, c > 0, "above 0, or left out for no capacitor", "F")
    same_shape(resistance=r, inductance=l, capacitance=c, frequency=f)
    doubt(("The inductance", l, "H", 0, 50, "is it in mH?"), _capacitance_doubt(c))
    return r + 1j * (2 * np.pi * f * l - 1 / (2 * np.pi * f * c))


def measure(port: TwoPort, voltage: ArrayLike, load: ArrayLike) -> Readings:
    """The phasors when `voltage` (V, at angle 0) feeds a `load` (Ω) through the two-port.

    I_R = V_S / (A Z + B). Give `math.inf` for the no-load test and 0 for the short circuit.
    """
    source, impedance = positive("voltage", voltage, "V") + 0j, checked_load(load)
    same_shape(two_port=port.determinant, voltage=source, load=impedance)
    # The load fixes only the ratio V_R : I_R, which is Z : 1, or 1 : 0 when it is open.
    v, i = np.where(np.isinf(impedance), 1, impedance), np.where(np.isinf(impedance), 0, 1)
    sending = port.a * v + port.b * i
    limited = np.abs(sending) > 1e-12 * np.abs(port.b * i)
    allowed = "one that limits the current: with this line it shorts the source"
    require("load", impedance, limited, allowed, "Ω")
    scale = source / sending
    return Readings(impedance, source, scale * v, scale * (port.c * v + port.d * i), scale * i)


def measure_parallel(
    first: TwoPort, second: TwoPort, voltage: ArrayLike, load: ArrayLike
) -> tuple[Readings, Readings]:
    """The readings on each of two lines in parallel, whose currents add up in the one load."""
    whole = measure(first.parallel(second), voltage, load)

    def on(port: TwoPort) -> Readings:
        require("B", port.b, port.b != 0, "other than 0 for each line in parallel", "Ω")
        out = (whole.sending_voltage - port.a * whole.receiving_voltage) / port.b
        into = port.c * whole.receiving_voltage + port.d * out
        return replace(whole, sending_current=into, receiving_current=out)

    return on(first), on(second)


def recover_two_port(*tests: Readings) -> TwoPort:
    """ABCD from the phasors read in two or more tests with different loads, by least squares.

    With no load, A = V_S/V_R and C = I_S/V_R; on short circuit, B = V_S/I_R and D = I_S/I_R.
    Magnitudes alone give only |A|, |B|, |C| and |D|, by the same ratios, and are refused.
    """
    rows: list[Sequence[complex]] = []
    for test in tests:
        rows += zip(*map(np.ravel, test.phasors(*METERS)), strict=True)
    phasors = np.array(rows, complex).reshape(-1, 4)
    sending, receiving = phasors[:, :2], phasors[:, 2:]
    transposed, _, rank, _ = np.linalg.lstsq(receiving, sending, rcond=1e-10)
    require("the number of different loads", rank, rank == 2, "2 or more")
    return TwoPort(*transposed.T.ravel())


@dataclass(frozen=True, repr=False)
class Comparison(Tabulated):
    """Readings beside what a model `expected`, in magnitude.

    `deviation` maps each quantity's name, such as "receiving_voltage", to reading / expected − 1.
    `suspect` marks each test in which one is larger than `allowed`.
    """

    readings: Readings
    expected: Readings
    deviation: dict[str, RealArray]
    allowed: float

    @property
    def suspect(self) -> Flag:
        return np.any(np.abs(list(self.deviation.values())) > self.allowed, axis=0)

    def table(self) -> Table:
        rows = []
        for test in np.ndindex(np.shape(self.readings.load)):
            for field, deviation in self.deviation.items():
                pair = (getattr(each, field)[test] for each in (self.readings, self.expected))
                rows.append(
                    (
                        load_text(np.asarray(self.readings.load)[test].item()),
                        field.replace("_", " "),
                        *(quantity(abs(value), METERS[field]) for value in pair),
                        f"{100 * deviation[test]:+z.2f} %".replace("-", "−"),
                        "suspect" if abs(deviation[test]) > self.allowed else "agrees",
                    )
                )
        return Table(rows, ("Load", "Quantity", "Read", "Model", "Deviation", "Verdict"))


def compare(readings: Readings, port: TwoPort, meter_error: float = 0.01) -> Comparison:
    """Hold each reading against the two-port, fed at the sending voltage that was read.

    That voltage has its error e too, so a sound reading is within 2e / (1 − e) of the model.
    Where the model expects 0, the deviation is a fraction of the sending end's voltage or current
    in that test, up to 100 %. So any current in a line that should carry none is suspect.
    """
    error, source = non_negative("meter error", meter_error), np.abs(readings.sending_voltage)
    require("meter error", error, error.ndim == 0 and error < 1, "one fraction: 0.01 for 1 %")
    require("the number of two-ports", np.size(port.determinant), port.matrix.ndim == 2, "1")
    expected, deviation = measure(port, source, readings.load), {}
    for field, unit in list(readings.meters().items())[1:]:
        read, model = np.abs(getattr(readings, field)), np.abs(getattr(expected, field))
        sent = source if unit == "V" else np.abs(np.asarray(expected.sending_current))
        scale = np.where(model > 0, model, np.maximum(read, sent))
        deviation[field] = (read - model) / np.where(scale > 0, scale, 1)
    return Comparison(readings, expected, deviation, float(2 * error / (1 - error)) + 1e-12)
