"""What the meters show at the two ends of a single-phase line."""

from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np

from linelab.checks import finite, numbers, require, same_shape
from linelab.errors import InputError
from linelab.tables import Table, Tabulated, phasor, quantity

METERS = {
    "sending_voltage": "V",
    "sending_current": "A",
    "receiving_voltage": "V",
    "receiving_current": "A",
}


def checked_load(value: Any) -> Any:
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

    load: Any
    sending_voltage: Any
    receiving_voltage: Any
    sending_current: Any = None
    receiving_current: Any = None

    def __post_init__(self) -> None:
        columns = {"load": checked_load(self.load)}
        for field, unit in METERS.items():
            name, given = field.replace("_", " "), getattr(self, field)
            if given is None and unit == "A":
                continue
            value = finite(name, given, unit, complex)
            if not np.iscomplexobj(given):
                value = value.real
                require(name, value, value >= 0, "0 or more, as a meter shows it", unit)
            columns[field] = value
        same_shape(**columns)
        for field, value in zip(columns, np.broadcast_arrays(*columns.values()), strict=True):
            object.__setattr__(self, field, value.copy()[()])

    @property
    def sending_power(self) -> Any:
        """P + jQ = V I* into the line, in VA. It needs phasors."""
        voltage, current = self._phasors("sending_voltage", "sending_current")
        return voltage * np.conj(current)

    @property
    def receiving_power(self) -> Any:
        """P + jQ = V I* out of the line, in VA. It needs phasors."""
        voltage, current = self._phasors("receiving_voltage", "receiving_current")
        return voltage * np.conj(current)

    @property
    def efficiency(self) -> Any:
        """P_R / P_S, or 0 when no power is sent."""
        sent, received = self.sending_power.real, self.receiving_power.real
        return received / np.where(sent > 1e-14 * np.abs(self.sending_power), sent, inf)

    @property
    def _shape(self) -> tuple[int, ...]:
        return np.shape(self.load)

    def _read(self) -> dict[str, str]:
        return {field: unit for field, unit in METERS.items() if getattr(self, field) is not None}

    def _phasors(self, *fields: str) -> list[Any]:
        for field in fields:
            # The sending voltage may be real, as the reference of angle.
            if field != "sending_voltage" and not np.iscomplexobj(getattr(self, field)):
                state = "missing" if getattr(self, field) is None else "a magnitude alone"
                raise InputError(
                    f"the {field.replace('_', ' ')} is {state}; it must be a complex phasor here."
                )
        return [getattr(self, field) for field in fields]

    def table(self) -> Table:
        read = self._read()
        columns = [[load_text(load) for load in np.ravel(self.load)]]
        for field, unit in read.items():
            values = np.ravel(getattr(self, field))
            show = phasor if np.iscomplexobj(values) else quantity
            columns.append([show(value, unit) for value in values])
        header = ["Load", *(field.replace("_", " ").capitalize() for field in read)]
        return Table(zip(*columns, strict=True), header)


def load_text(load: complex) -> str:
    return "none" if np.isinf(load) else "short circuit" if load == 0 else quantity(load, "Ω")
