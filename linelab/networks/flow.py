"""The load flow: checking the network, choosing a start and gathering the results."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from linelab.checks import one_of, positive, require, whole
from linelab.errors import InputError
from linelab.networks.admittance import Wiring, column
from linelab.networks.limits import hold_at_limits, share_reactive_power
from linelab.networks.network import Network
from linelab.networks.newton import Balance, NoSolutionError
from linelab.networks.operating import COLLAPSE, operating_solution
from linelab.networks.solution import LoadFlow
from linelab.quantities import BoolArray, ComplexArray, IndexArray


class NoSlackError(InputError):
    """The network, or an island that has generators, has no slack bus."""


class IslandError(InputError):
    """Some buses are cut off from every generator."""


def load_flow(
    network: Network,
    reactive_limits: bool = False,
    tolerance: float = 1e-10,
    max_iterations: int = 30,
    slack_limits: bool = False,
) -> LoadFlow:
    """Find the voltages at which the power balances at every bus, by sparse Newton-Raphson.

    The iteration stops when no P or Q is out by more than `tolerance`, in per unit.

    The equations have many solutions. The one returned is the operating solution, which is
    reached from no load. If the buses' starting voltages lead to another, or to none within
    `max_iterations`, the load and generation are raised from nothing, step by step.

    With `reactive_limits`, every PV bus whose generators pass their limit is held at it as a PQ
    bus, and the network is solved again until none does. As in MATPOWER and pandapower, a bus
    once held stays held; only if that leads nowhere, or leaves a voltage 0.1 pu on the wrong side
    of its setting, are buses released again. The slack bus has no limits unless `slack_limits` is
    given too. It then lets go of its voltage in the same way, but still balances the active power.

    Raises `NoSlackError`, `IslandError` or `NoSolutionError` rather than return doubtful numbers.
    """
    one_of("reactive_limits", reactive_limits, (True, False))
    one_of("slack_limits", slack_limits, (True, False))
    if slack_limits and not reactive_limits:
        raise InputError("slack_limits is True; it must go with reactive_limits=True.")
    wiring, base, generators = Wiring(network), network.base_power, network.generators
    powered = wiring.at_buses(1) > 0
    slack, pv = powered & (wiring.kinds == "slack"), powered & (wiring.kinds == "pv")
    _check_islands(wiring, slack, powered)
    regulating = wiring.running & (slack | pv)[wiring.site]

    active, reactive, q_min, q_max = (
        np.where(wiring.running, column(generators, field), 0) / base
        for field in ("power", "reactive_power", "q_min", "q_max")
    )
    fixed = np.clip(reactive, q_min, q_max) if reactive_limits else reactive
    balance = Balance(
        admittance=wiring.assemble(wiring.blocks, wiring.shunt),
        generation=wiring.at_buses(active + 1j * fixed),
        load=column(network.buses, "load", complex) / base,
        free=wiring.live & ~slack,
        regulated=slack | pv | ~wiring.live,
        tolerance=float(positive("tolerance", tolerance, "pu")),
        max_iterations=whole("max_iterations", max_iterations),
    )
    found = operating_solution(balance, wiring, _stored(network, wiring, regulating))
    held = np.zeros_like(pv)
    if reactive_limits:
        bound = pv | (slack & slack_limits)
        low = np.where(bound, wiring.at_buses(q_min), -np.inf)
        high = np.where(bound, wiring.at_buses(q_max), np.inf)
        found, held = hold_at_limits(balance, wiring, found, (low, high))
    voltage, rounds, _, failure = found
    if held.any() and failure.endswith(COLLAPSE):
        failure = f"generators have reached their reactive limits. {COLLAPSE}"
    if not failure and (needed := max(map(len, rounds)) - 1) > max_iterations:
        failure = f"max_iterations is {max_iterations}; this network needs {needed}."
    if failure:
        raise NoSolutionError(f"The load flow found no solution: {failure}", rounds[-1])

    supplied = balance.supplied(voltage)
    # The first generator of a slack bus makes up the balance of active power.
    balancing = np.flatnonzero(wiring.running & slack[wiring.site])
    buses, first = np.unique(wiring.site[balancing], return_index=True)
    active[balancing[first]] += (supplied.real - wiring.at_buses(active))[buses]
    shared = share_reactive_power(wiring, supplied.imag, q_min, q_max)
    start_power, end_power = wiring.branch_powers(voltage) * base
    return LoadFlow(
        network=network,
        voltage=voltage,
        generation=(active + 1j * np.where(regulating, shared, fixed)) * base,
        limited=np.where(regulating, held[wiring.site], fixed != reactive),
        start_power=start_power,
        end_power=end_power,
        mismatches=np.concatenate(rounds),
        iterations=sum(len(each) - 1 for each in rounds),
    )


def _check_islands(wiring: Wiring, slack: BoolArray, powered: BoolArray) -> None:
    if not slack.any():
        raise NoSlackError(
            "The network has no slack bus with a generator in service; it must have one, to set "
            "the angle and supply the losses."
        )
    ends = wiring.start[wiring.closed], wiring.end[wiring.closed]
    graph = csr_array((np.ones(ends[0].size), ends), shape=(slack.size, slack.size))
    _, island = connected_components(graph, directed=False)
    adrift = wiring.live & (np.bincount(island, slack)[island] == 0)
    dark = adrift & (np.bincount(island, powered)[island] == 0)
    if dark.any():
        raise IslandError(
            f"No source reaches the island of {_listed(wiring.numbers[dark])}; every bus must "
            'have a path to a generator, or be marked "isolated".'
        )
    if adrift.any():
        raise NoSlackError(
            f"The island of {_listed(wiring.numbers[adrift])} has a generator but no slack bus; "
            "each island must have its own."
        )


def _listed(numbers: IndexArray) -> str:
    rest = f" and {numbers.size - 10} more" if numbers.size > 10 else ""
    return f"{'bus' if numbers.size == 1 else 'buses'} {', '.join(map(str, numbers[:10]))}{rest}"


def _stored(network: Network, wiring: Wiring, regulating: BoolArray) -> ComplexArray:
    """The buses' own starting voltages, with the magnitudes that the generators hold."""
    stored = column(network.buses, "voltage", complex)
    stored[stored == 0] = 1
    size = np.abs(stored) * wiring.live
    for index in np.flatnonzero(regulating).tolist():
        generator = network.generators[index]
        if generator.voltage == 0:
            require(f"the voltage of the generator at bus {generator.bus}", 0, False, "above 0")
        size[wiring.site[index]] = generator.voltage
    return size * np.exp(1j * np.angle(stored))
