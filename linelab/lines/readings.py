"""What the meters show at the two ends of a single-phase line."""

from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, numbers, require, same_shape, store
from linelab.errors import InputError
from linelab.quantities import (
    Complex,
    ComplexArray,
    ComplexPower,
    CurrentPhasor,
    Impedance,
    NumberArray,
    Ratio,
    VoltagePhasor,
)
from linelab.tables import Table, Tabulated, phasor, quantity

METERS = {
    "sending_voltage": "V",
    "sending_current": "A",
    "receiving_voltage": "V",
    "receiving_current": "A",
}


def checked_load(value: ArrayLike) -> ComplexArray:
    load = numbers("load", value, complex)
    allowed = "an impedance with a resistance of 0 or more, or math.inf for no load"
    require("load", load, (load.real >= 0) & ~np.isnan(load), allowed, "Ω")
    return np.where(np.isinf(load), np.inf, load)


@dataclass(frozen=True, repr=False)
class Readings(Tabulated):
    """What the meters show at both ends, in V and A r.m.s., in one test or an array of them.

    `load` is the load's impedance in Ω: 0 for a short circuit, `math.inf` for none. A reading
    is a real magnitude, or a complex phasor if its angle is known. A current that was not
    measured is None.
    """

    load: Impedance
    sending_voltage: VoltagePhasor
    receiving_voltage: VoltagePhasor
    sending_current: CurrentPhasor | None = None
    receiving_current: CurrentPhasor | None = None

    def __post_init__(self) -> None:
        columns: dict[str, NumberArray] = {"load": checked_load(self.load)}
        for field, unit in METERS.items():
            name, given = field.replace("_", " "), getattr(self, field)
            if given is None and unit == "A":
                continue
            value: NumberArray = finite(name, given, unit, complex)
            if not np.iscomplexobj(given):
                value = value.real
                require(name, value, value >= 0, "0 or more, as a meter shows it", unit)
            columns[field] = value
        same_shape(**columns)
        for field, value in zip(columns, np.broadcast_arrays(*columns.values()), strict=True):
            store(self, **{field: value.copy()})

    @property
    def sending_power(self) -> ComplexPower:
        """P + jQ = V I* into the line, in VA. It needs phasors."""
        voltage, current = self.phasors("sending_voltage", "sending_current")
        return voltage * np.conj(current)

    @property
    def receiving_power(self) -> ComplexPower:
        """P + jQ = V I* out of the line, in VA. It needs phasors."""
        voltage, current = self.phasors("receiving_voltage", "receiving_current")
        return voltage * np.conj(current)

    @property
    def efficiency(self) -> Ratio:
        """P_R / P_S, or 0 when no power is sent."""
        sent, received = self.sending_power.real, self.receiving_power.real
        return received / np.where(sent > 1e-14 * np.abs(self.sending_power), sent, inf)

    def meters(self) -> dict[str, str]:
        """The names of the quantities that were read, with their units."""
        return {field: unit for field, unit in METERS.items() if getattr(self, field) is not None}

    def phasors(self, *fields: str) -> list[Complex]:
        """The readings of these names, each of which must be a phasor."""
        for field in fields:
            # The sending voltage may be real, as the reference of angle.
            if field != "sending_voltage" and not np.iscomplexobj(getattr(self, field)):
                state = "missing" if getattr(self, field) is None else "a magnitude alone"
                raise InputError(
                    f"the {field.replace('_', ' ')} is {state}; it must be a complex phasor here."
                )
        return [getattr(self, field) for field in fields]

    def table(self) -> Table:
        read = self.meters()
        columns = [[load_text(load) for load in np.ravel(self.load)]]
        for field, unit in read.items():
            values = np.ravel(getattr(self, field))
            show = phasor if np.iscomplexobj(values) else quantity
            columns.append([show(value, unit) for value in values])
        header = ["Load", *(field.replace("_", " ").capitalize() for field in read)]
        return Table(zip(*columns, strict=True), header)


def load_text(load: complex) -> str:
    return "none" if np.isinf(load) else "short circuit" if load == 0 else quantity(load, "Ω")
