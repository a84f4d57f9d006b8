"""Which of the load flow's many solutions a network runs at: the one reached from no load."""

from typing import NamedTuple

import numpy as np
from scipy.sparse.linalg import splu, spsolve

from linelab.networks.admittance import Wiring
from linelab.networks.newton import Balance
from linelab.quantities import ComplexArray
from linelab.tables import quantity
from linelab.units import deg

_SMALL_ANGLE = 10 * deg  # a flat start copes with shifts up to this
_FINEST = 2e-3  # the smallest rise in load that is tried, as a share of what is carried or is left
_LOST = "the equations have a root, but not one that could be reached from no load."
COLLAPSE = "The load is more than the network can carry, which is voltage collapse."


class Search(NamedTuple):
    """The `voltage` reached, the mismatches of each run of Newton's method, and any `failure`."""

    voltage: ComplexArray
    runs: list[list[float]]
    reversals: int = 0
    failure: str = ""


def operating_solution(
    balance: Balance, wiring: Wiring, start: ComplexArray, expected: int = 0
) -> Search:
    """Iterate from `start`; unless that gives a plainly sound solution, raise the load by steps.

    A solution is past no nose if it has the `Balance.reversals` of no load, or as many as are
    `expected` from an operating solution close by.
    """
    turns = np.concatenate([wiring.shift[wiring.closed], np.angle(start[~balance.free])])
    if not np.any(start[balance.free].imag) and np.abs(turns).max() > _SMALL_ANGLE:
        start = _estimate(balance, wiring, start)
    first, history, converged = balance.iterate(start)
    found = balance.reversals(first) if converged and _unwound(balance, wiring, first) else None
    if found is not None and len(found) == expected:
        return Search(first, [history], expected)
    try:
        unloaded = _no_load(balance, wiring, start)
    except RuntimeError:  # SuperLU's word for a singular matrix
        return Search(start, [history], 0, "with no load the network is exactly at resonance.")
    natural = balance.reversals(unloaded)
    if found is not None and found == natural:
        return Search(first, [history], len(found))
    voltage, runs, carried = _raise_load(balance, unloaded)
    if carried == 1:
        return Search(voltage, runs, len(natural or []))
    # The way up can be barred where its end is not, as when the slack bus hangs on a weak branch.
    last, retry, solved = balance.iterate(_estimate(balance, wiring, start))
    if solved and _unwound(balance, wiring, last) and balance.reversals(last) == (natural or []):
        return Search(last, [retry], len(natural or []))
    percent = quantity(np.floor(1e4 * carried) / 100 or 100 * carried, "%")
    collapse = f"the voltages hold up to {percent} of this load and generation. "
    return Search(voltage, [history], 0, _LOST if converged or solved else collapse + COLLAPSE)


def _unwound(balance: Balance, wiring: Wiring, voltage: ComplexArray) -> bool:
    """Whether the angle gains no whole turn round any loop, which would drive power round it."""
    angle = np.angle(voltage * voltage[wiring.live & ~balance.free][0].conj())
    across = (angle[wiring.start] - angle[wiring.end] - wiring.shift)[wiring.closed]
    return bool((np.abs(across) < np.pi / 2).all())


def _raise_load(
    balance: Balance, voltage: ComplexArray
) -> tuple[ComplexArray, list[list[float]], float]:
    """Follow the voltages from no load; return the last, the runs and the share of load carried."""
    withheld = balance.generation - balance.supplied(voltage)
    carried, rise, runs = 0.0, 1.0, []
    while carried < 1 and rise > _FINEST * max(min(carried, 1 - carried), 1e-9):
        share = min(carried + rise, 1)
        trial, history, converged = balance.iterate(voltage, (1 - share) * withheld)
        rise = (share - carried) * (1.5 if converged else 0.5)
        if converged:
            voltage, carried = trial, share
            runs.append(history)
    return voltage, runs, carried


def _no_load(balance: Balance, wiring: Wiring, start: ComplexArray) -> ComplexArray:
    """With no current drawn the network is linear: Y V = 0 wherever the voltage is not held."""
    floating = balance.free & ~balance.regulated
    voltage = _estimate(balance, wiring, start, loaded=False) * ~floating
    if floating.any():
        rows = balance.admittance[floating]
        voltage[floating] = splu(rows[:, floating].tocsc()).solve(-rows @ voltage)
    return voltage


def _estimate(
    balance: Balance, wiring: Wiring, start: ComplexArray, loaded: bool = True
) -> ComplexArray:
    """Flat magnitudes, with the angles of the linear model P = |y| (θ_start − θ_end − shift)."""
    free, weight = balance.free, np.abs(wiring.series)
    matrix = wiring.assemble(np.array([[weight, -weight], [-weight, weight]]), np.zeros(free.size))
    angle = np.angle(start) * ~free
    power = loaded * np.real(balance.generation - balance.load - wiring.shunt) - matrix @ angle
    np.add.at(power, wiring.start, weight * wiring.shift)
    np.add.at(power, wiring.end, -weight * wiring.shift)
    if free.any():
        angle[free] = spsolve(matrix[free][:, free], power[free])
    return np.where(free & ~balance.regulated, 1, np.abs(start)) * np.exp(1j * angle)
