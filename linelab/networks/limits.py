"""Generators' reactive limits, and the sharing of a bus's reactive power among them."""

from dataclasses import replace

import numpy as np

from linelab.networks.admittance import Wiring
from linelab.networks.newton import Balance, NoSolutionError
from linelab.quantities import BoolArray, ComplexArray, RealArray

_MOST_ROUNDS = 100
_AMONG_THE_WORST = 0.2  # of the largest excess


def hold_at_limits(
    balance: Balance, voltage: ComplexArray, low: RealArray, high: RealArray, release: bool
) -> tuple[ComplexArray, BoolArray, list[list[float]]]:
    """From the solution without limits, turn PV buses into PQ until none is outside its range.

    With `release`, a held bus becomes PV again once its voltage has come back past its setting.
    Returns the voltages, the buses that are held, and the mismatches of each new solution.
    """
    setting = np.abs(voltage)
    side = np.zeros(voltage.size)  # 1 where held at the upper limit, −1 at the lower
    rounds: list[list[float]] = []
    while len(rounds) < _MOST_ROUNDS:
        reactive = balance.supplied(voltage).imag
        excess = reactive - np.clip(reactive, low, high)
        beyond = balance.pv & (side == 0) & (np.abs(excess) > balance.tolerance)
        if release and beyond.any():
            # Go gently, and one direction at a time: two neighbours that pull against each other
            # must not both let go of the voltage at once.
            beyond &= excess / max(excess[beyond], key=abs) >= _AMONG_THE_WORST
        eased = release & (side * (np.abs(voltage) - setting) > balance.tolerance)
        if not np.any(beyond | eased):
            return voltage, side != 0, rounds
        side[beyond], side[eased] = np.sign(excess[beyond]), 0
        reactive = np.select([side > 0, side < 0], [high, low], balance.generation.imag)
        limited = replace(
            balance, generation=balance.generation.real + 1j * reactive, pv=balance.pv & (side == 0)
        )
        guess = np.where(eased, setting * np.exp(1j * np.angle(voltage)), voltage)
        voltage, history = limited.solve(guess)
        rounds.append(history)
    raise NoSolutionError(
        "The load flow found no solution: generators keep reaching and leaving their reactive "
        "limits, as they do at the edge of voltage collapse.",
        np.concatenate(rounds).tolist(),
    )


def share_reactive_power(
    wiring: Wiring, total: RealArray, q_min: RealArray, q_max: RealArray
) -> RealArray:
    """Split each bus's Q so that its generators all stand at the same fraction of their range."""
    site, limits = wiring.site, np.array([q_min, q_max])
    # An infinite limit is replaced by one that is just too wide ever to be reached.
    wide = np.abs(total) + wiring.at_buses(
        np.abs(np.where(np.isinf(limits), 0, limits)).sum(axis=0)
    )
    low, high = np.clip(limits, -wide[site], wide[site])
    span = np.where(wiring.at_buses(high - low)[site] > 0, high - low, 1.0)
    spans = wiring.at_buses(span)[site]
    return low + (total - wiring.at_buses(low))[site] * span / np.where(spans > 0, spans, 1)
