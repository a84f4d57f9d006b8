"""Generators' reactive limits, and the sharing of a bus's reactive power among them."""

from dataclasses import replace

import numpy as np

from linelab.networks.admittance import Wiring
from linelab.networks.newton import Balance
from linelab.networks.operating import Search, operating_solution
from linelab.quantities import BoolArray, RealArray

_MOST_ROUNDS = 100
_MOST_FAILURES = 4
_FAR_PAST = 0.1  # pu past its setting, at which no regulator would stay at its limit
_AMONG_THE_WORST = 0.2  # of the largest excess
_HUNTING = "its generators find no steady state within their reactive limits."


def hold_at_limits(
    balance: Balance,
    wiring: Wiring,
    unlimited: Search,
    limits: tuple[RealArray, RealArray],
    release: bool = False,
) -> tuple[Search, BoolArray]:
    """From the search without limits, let go of voltages until no bus is outside its range of Q.

    If that fails, start again with `release`: a held bus then takes up its voltage again once
    that has come back past its setting. Returns the search, and the buses that are held.
    """
    (low, high), found, runs = limits, unlimited, list(unlimited.runs)
    setting = np.abs(found.voltage)
    side = np.zeros(setting.size, int)  # 1 where held at the upper limit, −1 at the lower
    tried: set[bytes] = set()
    # Where a search gives out, the voltages that it reached still show which buses to change.
    failures = int(bool(found.failure))
    while len(tried) < _MOST_ROUNDS and failures <= release * _MOST_FAILURES:
        voltage = found.voltage
        reactive = balance.supplied(voltage).imag
        excess = reactive - np.clip(reactive, low, high)
        beyond = balance.regulated & (side == 0) & (np.abs(excess) > balance.tolerance)
        if release and beyond.any():
            # Go gently, and one direction at a time: two neighbours that pull against each other
            # must not both let go of the voltage at once.
            beyond &= excess / max(excess[beyond], key=abs) >= _AMONG_THE_WORST
        if found.failure and not tried and not beyond.any():
            # A generator that can absorb no more lets its voltage rise, and then more is carried.
            beyond, excess = balance.regulated & (low > -np.inf), -np.ones(side.size)
        overshoot = side * (np.abs(voltage) - setting)
        eased = release & (overshoot > balance.tolerance)
        if not np.any(beyond | eased):
            if overshoot.max() > _FAR_PAST:
                break
            return found._replace(runs=runs), side != 0
        side[beyond], side[eased] = np.sign(excess[beyond]), 0
        if side.tobytes() in tried:
            break
        tried.add(side.tobytes())
        reactive = np.select([side > 0, side < 0], [high, low], balance.generation.imag)
        generation = balance.generation.real + 1j * reactive
        limited = replace(balance, generation=generation, regulated=balance.regulated & (side == 0))
        guess = np.where(eased, setting * np.exp(1j * np.angle(voltage)), voltage)
        found = operating_solution(limited, wiring, guess, found.reversals)
        runs += found.runs
        failures += bool(found.failure)
        # Less reactive power must mean less voltage, or the regulators would not have let go.
        if not release and excess[beyond] @ (np.abs(found.voltage) - setting)[beyond] > 0:
            break
    if not release:
        return hold_at_limits(balance, wiring, unlimited, limits, release=True)
    return found._replace(runs=runs, failure=found.failure or _HUNTING), side != 0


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
