"""Voltage support: the nose curve, the shunt that holds a voltage, and the var compensator."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import non_negative, positive, require, require_kind, same_shape, store
from linelab.compensation.compensated_line import shunt_device
from linelab.doubts import doubt, load_doubts, quietly
from linelab.errors import VoltageCollapseError
from linelab.lines import OperatingPoint, TwoPort
from linelab.power import complex_power, load_angle
from linelab.quantities import Complex, ComplexPower, Flag, Real, RealArray, Vars, Volts, Watts
from linelab.tables import Table, Tabulated, quantity

_POINTS = 201
_AS_FROM = "as from line.two_port()"


@dataclass(frozen=True, repr=False)
class NoseCurve(Tabulated):
    """The load's `power` (W) and `voltage` (V) along the last axis, from no load to short circuit.

    The nose is the middle point. Networks run on the upper half, which comes first.
    """

    power: RealArray
    voltage: RealArray

    @property
    def limit(self) -> Watts:
        """The greatest power on the curve, in W."""
        return self.power.max(axis=-1)

    @property
    def critical_voltage(self) -> Volts:
        """The voltage at the nose, in V."""
        return self.voltage[..., _POINTS // 2][()]

    def table(self) -> Table:
        return Table(
            {
                "Voltage with no load": quantity(self.voltage[..., 0], "V"),
                "Transfer limit": quantity(self.limit, "W"),
                "Voltage at the limit": quantity(self.critical_voltage, "V"),
            }
        )


def nose_curve(
    port: TwoPort,
    sending_voltage: ArrayLike,
    power_factor: ArrayLike = 1.0,
    leading: ArrayLike = False,
) -> NoseCurve:
    """Voltage against power as a load of constant cos φ falls in impedance, from ∞ to 0.

    U = U_S / |A + B/Z| and P = U² cos φ / |Z|. The nose is where |Z| = |B/A|; through a
    reactance X it lies at P = U_S² cos φ / (2X (1 + sin φ)).
    """
    require_kind("port", port, TwoPort, hint=_AS_FROM)
    limit = port.transfer_limit(sending_voltage, power_factor, leading)
    require("the transfer limit", limit, np.isfinite(limit), "finite for there to be a nose", "W")
    values = port.a, port.b, sending_voltage, load_angle(power_factor, leading)
    a, b, source, angle = (np.asarray(value)[..., None] for value in values)
    t = np.linspace(0, 1, _POINTS)  # |Z| = |B/A| (1 − t)/t
    matched = np.abs(a / b)
    scale = source / np.abs(a * (1 - t) + b * matched * t * np.exp(-1j * angle))
    return NoseCurve(scale**2 * t * (1 - t) * matched * np.cos(angle), scale * (1 - t))


def _circle(port: TwoPort, sending_voltage: ArrayLike, voltage: ArrayLike) -> tuple[Complex, Real]:
    """The centre and radius of the circle of P + jQ that arrive between these two voltages."""
    require_kind("port", port, TwoPort, hint=_AS_FROM)
    source = positive("sending voltage", sending_voltage, "V")
    held = positive("voltage", voltage, "V")
    same_shape(two_port=port.determinant, sending_voltage=source, voltage=held)
    allowed = "above 0: a shunt raises or lowers the voltage through a reactance"
    require("the reactance Im B", port.b.imag, port.b.imag > 0, allowed, "Ω")
    return -np.conj(port.a / port.b) * held**2, source * held / np.abs(port.b)


def _shunt_needed(centre: Complex, radius: Real, load: ComplexPower) -> Vars:
    height = np.sqrt(np.maximum(radius**2 - (load.real - centre.real) ** 2, 0))
    return centre.imag + height - load.imag


def _refuse_collapse(power: Watts, limit: Watts, condition: str) -> None:
    asked, most = np.broadcast_arrays(power, limit)
    if np.any(beyond := asked > most + 1e-12 * np.abs(most)):
        raise VoltageCollapseError(
            f"Voltage collapse: the load's power is {quantity(asked[beyond][0], 'W')}, beyond the "
            f"limit of {quantity(max(most[beyond][0], 0), 'W')} {condition}."
        )


def shunt_for_voltage(
    port: TwoPort,
    sending_voltage: ArrayLike,
    voltage: ArrayLike,
    power: ArrayLike = 0,
    power_factor: ArrayLike = 1.0,
    leading: ArrayLike = False,
) -> Vars:
    """The reactive power (var) that a shunt beside the load must draw to hold it at `voltage` (V).

    It solves |A U² + B (P − jQ)| = U_S U, and is positive for a reactor, negative for a capacitor.
    With no load and equal voltages, it is the reactor that cancels the Ferranti rise.
    """
    centre, radius = _circle(port, sending_voltage, voltage)
    load = complex_power(power, power_factor, leading)
    same_shape(line=radius + centre, power=load)
    mixed = "is one of the two in kV or per unit? Give both in V."
    ratio = np.divide(sending_voltage, voltage)
    doubt(
        ("The sending voltage", ratio, "times that held", 0.01, 100, mixed),
        *load_doubts(voltage, load, port.b),
    )
    _refuse_collapse(load.real, centre.real + radius, "at this voltage, whatever the shunt")
    return _shunt_needed(centre, radius, load)


@dataclass(frozen=True, repr=False)
class SupportedLoad(Tabulated):
    """The load's `voltage` (V) and the `reactive_power` (var) that its compensator draws.

    `limited` is true where the compensator has run out of range. `point` is the line's operating
    point, with the compensator counted as part of the line.
    """

    voltage: Volts
    reactive_power: Vars
    limited: Flag
    point: OperatingPoint

    def table(self) -> Table:
        return Table(
            {
                "Voltage at the load": quantity(self.voltage, "V"),
                "Drawn by the compensator": quantity(self.reactive_power, "var"),
                "At a limit": bool(np.any(self.limited)),
            }
        )


@dataclass(frozen=True)
class StaticVarCompensator:
    """A variable shunt beside the load that holds its `voltage` (V), with no droop.

    At that voltage it can supply up to `capacitive` var and absorb up to `inductive` var. Beyond
    either it is a plain capacitor or reactor, whose reactive power goes as U².
    """

    voltage: Volts
    capacitive: Vars
    inductive: Vars = 0

    def __post_init__(self) -> None:
        store(self, voltage=positive("voltage", self.voltage, "V"))
        for field in ("capacitive", "inductive"):
            rating = non_negative(f"the {field} rating", getattr(self, field), "var")
            store(self, **{field: rating})
        same_shape(**vars(self))
        doubt(*load_doubts(self.voltage, self.capacitive + self.inductive))

    @quietly()
    def transfer_limit(
        self,
        port: TwoPort,
        sending_voltage: ArrayLike,
        power_factor: ArrayLike = 1.0,
        leading: ArrayLike = False,
    ) -> Watts:
        """The most power that the load can draw, in W.

        That is the nose of the curve with the whole capacitor in. But if that nose is above the
        voltage held, collapse comes as soon as the compensator can hold it no longer.
        """
        centre, radius = _circle(port, sending_voltage, self.voltage)
        angle = load_angle(power_factor, leading)
        full, least = (
            nose_curve(port @ shunt_device(q, self.voltage), sending_voltage, power_factor, leading)
            for q in (-self.capacitive, self.inductive)
        )
        # With the whole capacitor in, the load's ray leaves the circle at `saturating`.
        offset = (centre + 1j * self.capacitive) * np.exp(-1j * angle)
        chord = np.sqrt(np.maximum(radius**2 - offset.imag**2, 0))
        saturating, widest = (offset.real + chord) * np.cos(angle), centre.real + radius
        needed = centre.imag - widest * np.tan(angle)
        held = np.where(needed >= -self.capacitive, widest, saturating)
        sagging = (needed < -self.capacitive) & (full.critical_voltage <= self.voltage)
        # A strongly leading load can stay above the voltage held, right up to its own nose.
        swollen = np.where(least.critical_voltage >= self.voltage, least.limit, 0)
        return np.maximum(np.where(sagging, full.limit, held), swollen)

    @quietly()
    def feed(
        self,
        port: TwoPort,
        sending_voltage: ArrayLike,
        power: ArrayLike,
        power_factor: ArrayLike = 1.0,
        leading: ArrayLike = False,
    ) -> SupportedLoad:
        """Solve for a load of `power` (W); beyond `transfer_limit`, `VoltageCollapseError`."""
        load = complex_power(power, power_factor, leading)
        limit = self.transfer_limit(port, sending_voltage, power_factor, leading)
        same_shape(line=limit, power=load)
        _refuse_collapse(load.real, limit, "with this compensator")
        needed = _shunt_needed(*_circle(port, sending_voltage, self.voltage), load)
        absorbing = port @ shunt_device(self.inductive, self.voltage)
        carried = load.real <= absorbing.transfer_limit(sending_voltage, power_factor, leading)
        lowest = absorbing.feed(sending_voltage, load.real * carried, power_factor, leading)
        swollen = carried & (np.abs(lowest.receiving_voltage) > self.voltage)
        setting = np.where(
            swollen, self.inductive, np.clip(needed, -self.capacitive, self.inductive)
        )
        fitted, limited = port @ shunt_device(setting, self.voltage), setting != needed
        free = fitted.feed(sending_voltage, load.real * limited, power_factor, leading)
        voltage = np.where(limited, np.abs(free.receiving_voltage), self.voltage)[()]
        point = fitted.supply(voltage, power, power_factor, leading)
        return SupportedLoad(voltage, setting * (voltage / self.voltage) ** 2, limited, point)
