"""A short circuit on a line between two sources, by symmetrical components."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, one_of, require, single
from linelab.errors import InputError, warn
from linelab.quantities import ComplexArray
from linelab.tables import Table, Tabulated, phasor

_A = np.exp(2j * np.pi / 3)
_TO_PHASES = np.array([[1, 1, 1], [1, _A**2, _A], [1, _A, _A**2]])  # from zero, positive, negative


@dataclass(frozen=True, repr=False)
class Fault(Tabulated):
    """Phasors of phases a, b and c, with phase a's voltage before the fault at angle 0.

    `currents` flow into the line at the sending end, and `voltages` are there, to earth.
    `fault_currents` flow out of the line into the fault, and `fault_voltages` are there.
    """

    currents: ComplexArray
    voltages: ComplexArray
    fault_currents: ComplexArray
    fault_voltages: ComplexArray

    def table(self) -> Table:
        rows = [
            [name, *(phasor(value, unit) for value in values)]
            for name, values, unit in (
                ("Current, sending end", self.currents, "A"),
                ("Voltage, sending end", self.voltages, "V"),
                ("Current into the fault", self.fault_currents, "A"),
                ("Voltage at the fault", self.fault_voltages, "V"),
            )
        ]
        return Table(rows, ["", "a", "b", "c"])


def line_fault(
    kind: str,
    *,
    voltage: float,
    source: ArrayLike,
    line: ArrayLike,
    position: float,
    remote: ArrayLike | None = None,
    resistance: float = 0,
) -> Fault:
    """The steady fault currents on a transposed line that has no shunt and carried no load.

    `source`, `line` and `remote` are pairs (Z₁, Z₀) in Ω, and Z₂ is taken as Z₁. Both sources have
    the line voltage `voltage`, in phase; with no `remote` the line is radial. The fault is at the
    fraction `position` of the way from the source. Its `resistance` lies

        "abc"  in each phase, to earth
        "ag"   from a to earth
        "bc"   between b and c
        "bcg"  from b and c, joined, to earth
    """
    one_of("kind", kind, ("abc", "ag", "bc", "bcg"))
    emf = single("voltage", voltage, "V") / np.sqrt(3)
    m = single("position", position, "", finite)
    require("position", m, 0 <= m <= 1, "from 0 to 1, as a fraction of the line")
    r = single("resistance", resistance, "Ω", non_negative)
    behind, whole = _sequences("source", source), _sequences("line", line)
    require("the line's impedance", whole, whole != 0, "other than 0", "Ω")
    if voltage < 1000 and abs(whole[1]) > 5:
        warn(f"The voltage is {voltage:g} V, on a line of {abs(whole[1]):.3g} Ω: is it in kV?")

    near = behind + m * whole
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.ones(3, complex)  # of each sequence's current, from the sending end
        if remote is not None:
            far = _sequences("remote", remote) + (1 - m) * whole
            share = far / (near + far)
        seen = near * share
        into_fault = emf * _connected(kind, seen, r)
    if not np.isfinite(into_fault).all():
        raise InputError(
            f"the impedance up to the fault is {seen[1]:.3g} Ω; something must limit the current."
        )
    before = np.array([0, emf, 0])
    sent = share * into_fault
    sequences = sent, before - behind * sent, into_fault, before - seen * into_fault
    return Fault(*map(_in_phases, sequences))


def _sequences(name: str, pair: ArrayLike) -> ComplexArray:
    """(Z₁, Z₀) as the impedances of the zero, positive and negative sequence."""
    given = finite(f"the {name}'s impedance", pair, "Ω", complex)
    if given.shape != (2,):
        raise InputError(f"{name} is {pair!r:.60}; it must be a pair (Z1, Z0) in Ω.")
    require(f"the {name}'s resistance", given.real, given.real >= 0, "0 or more", "Ω")
    return given[[1, 0, 0]]


def _connected(kind: str, seen: ComplexArray, r: float) -> ComplexArray:
    """The three sequences' currents into the fault, for each volt that was there."""
    z1, to_earth = seen[1], seen[0] + 3 * r
    if kind == "abc":
        return np.array([0, 1, 0]) / (z1 + r)
    if kind == "ag":
        return np.array([1, 1, 1]) / (2 * z1 + to_earth)
    if kind == "bc":
        return np.array([0, 1, -1]) / (2 * z1 + r)
    return np.array([-z1, z1 + to_earth, -to_earth]) / (z1 * (z1 + 2 * to_earth))


def _in_phases(sequences: ComplexArray) -> ComplexArray:
    phases = _TO_PHASES @ sequences
    return np.where(abs(phases) > 1e-13 * abs(sequences).max(), phases, 0)  # rounding has an angle
