"""The finite-difference time-domain solver: from a line and its devices to waveforms."""

from collections.abc import Sequence
from math import ceil
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import one_of, require, single, whole
from linelab.errors import InputError
from linelab.surges._checks import within
from linelab.surges.devices import At
from linelab.surges.fitting import least_loss
from linelab.surges.grid import cell_sizes, even_out, place_nodes, require_feasible, transit_times
from linelab.surges.history import History, plan_history, plan_snapshots
from linelab.surges.ladder import cell_integrals, fit_line
from linelab.surges.lines import SurgeLine
from linelab.surges.numpy_kernel import NumpyKernel
from linelab.surges.ports import Ends, gather
from linelab.surges.progress import with_progress
from linelab.surges.resolution import has_corner, steepest_front
from linelab.surges.scheme import Scheme, build_scheme
from linelab.surges.waves import Store, Waves

_SAMPLES_PER_FRONT = 40
_OVERFLOW = 1e120


class UnstableError(InputError):
    """A run gained energy that no source gave it, so its results mean nothing."""


def simulate(
    line: SurgeLine,
    start: Ends,
    end: Ends,
    duration: float,
    *,
    along: At | Sequence[At] = (),
    cell_size: float | None = None,
    time_step: float | None = None,
    courant: float | None = None,
    allow_unstable: bool = False,
    poles: int | None = None,
    record: ArrayLike | None = None,
    backend: str = "numba",
) -> Waves:
    """Follow the waves on a line, at rest until t = 0, for `duration` seconds.

    `start` and `end` list one device for each wire, or a tuple of devices in parallel; a single
    wire needs no list. `along` adds devices elsewhere, as in `At(300, Arrester(500e3))`. One
    within a tenth of a cell of an end, a joint or another device is moved there.

    The mean `cell_size` (m) follows from the steepest source and the line, for peaks within
    about 1 %; halve it to check. A jump in a waveform stays clean only on a uniform line, and
    rings elsewhere; a corner, such as a double exponential's start, induces jumps at a steep
    crossing over very good earth, whose peaks are then good to about 4 %.

    The step is the longest that is stable, unless you set `time_step` (s) or `courant`, its ratio
    to that limit. Going beyond the limit needs `allow_unstable`, and such a run ends early if its
    numbers are about to overflow.

    Where Z or Y varies with frequency it is fitted, with as many `poles` as it needs unless you
    fix their number. `backend` is "numba" (NumPy stands in if Numba is missing) or "numpy".

    The whole line's history is stored, thinned to fit 64 MB: first along the line, sparing the
    ends, devices, joints and crossing, and then in time. To store only those places and a list of
    others (m), which is quicker and leaves a long run its detail, give that list as `record`.

    At most 100,000 cells and 10¹⁰ cell-steps are accepted. A run of over 2 s reports its progress
    and can be interrupted. One whose energy grows by itself raises `UnstableError`.
    """
    one_of("backend", backend, ("numba", "numpy"))
    duration = single("duration", duration, "s")
    if poles is not None:
        require("poles", poles, whole("poles", poles) <= 60, "60 or fewer")
    ports = gather(line, start, end, along)
    wanted = [] if record is None else within("record", record, line.length, "m").ravel().tolist()
    front = steepest_front(line, ports, duration)
    corner = has_corner(ports, front, duration)
    if cell_size is None:
        sizes = cell_sizes(line, front, corner, duration)
    else:
        sizes = [single("cell size", cell_size, "m")] * len(line._pieces())
    if len(ports) > 2:
        ports = gather(line, start, end, along, merge=min(*sizes, line.length) / 10)
    nodes = place_nodes(line, [port.z for port in ports], sizes, duration, cell_size is None)
    placed = [(int(np.searchsorted(nodes, port.z)), port) for port in ports]

    rough_step = min(
        size / piece._speed for size, (_, piece) in zip(sizes, line._pieces(), strict=True)
    )
    z_fit, y_fit = (
        fit_line(line, is_series, front, duration, rough_step, poles and int(poles))
        for is_series in (True, False)
    )
    fixed = [*(port.z for port in ports), *(offset for offset, _ in line._pieces())]
    for tries_left in (2, 1, 0):
        totals = cell_integrals(line, nodes)
        transits = transit_times(totals(z_fit.branches.storage), totals(y_fit.branches.storage))
        if not tries_left or np.median(transits) < 1.001 * transits.min():
            break
        nodes = even_out(nodes, transits, fixed)
    series, shunt = z_fit.branches.map(totals), y_fit.branches.map(totals)
    limit = float(transits.min())
    # Exactly at the limit a front keeps its shape, but a fit's small errors would have no margin.
    usual = 0.99 if len(series.poles) + len(shunt.poles) else 1.0
    step = _choose_step(limit, usual, time_step, courant, allow_unstable)
    require_feasible(len(nodes) - 1, duration / step)

    wires, steps = line.wires, max(ceil(duration / step * (1 - 1e-12)), 1)
    abrupt = corner or any(port.limiters for port in ports) or step > limit
    stride = 1 if abrupt else max(int(min(front, duration / 20) / _SAMPLES_PER_FRONT / step), 1)
    marks = [*fixed, *wanted, *(at + z for at, piece in line._pieces() for z in piece._landmarks())]
    history = plan_history(nodes, wires, steps, stride, marks, only=record is not None)
    snapshots, planned = plan_snapshots(len(nodes), wires, history.last_step), history.last_step
    scheme = build_scheme(series, shunt, placed, step)
    reached = _run(scheme, backend, history, snapshots)

    store = Store(
        nodes,
        placed,
        series,
        shunt,
        (z_fit, y_fit),
        history.until(reached),
        snapshots.until(reached),
        None if record is None else np.unique(marks),
    )
    waves = Waves(step, limit, store)
    if len(waves.time) < 2 or (step <= limit and (reached < planned or _grows(waves, scheme))):
        raise UnstableError(
            "the line's energy grows by itself, so the run is unstable; its Z and Y must absorb "
            "energy. Keep a buried cable to soil of 0.001 S/m or more and to a depth of 2 m or "
            "less, and leave the number of poles to be chosen."
        )
    return waves


def _choose_step(limit: float, usual: float, step: Any, courant: Any, unstable: bool) -> float:
    if step is not None and courant is not None:
        raise InputError("both time_step and courant are given; give one of them at most.")
    if step is None:
        step = limit * (usual if courant is None else single("Courant number", courant))
    step = single("time step", step, "s")
    if step <= limit * (1 + 1e-9):
        return min(step, limit)
    if not unstable:
        raise InputError(
            f"time step is {step:.6g} s, a Courant number of {step / limit:.6g}; it must be at "
            f"most the stability limit, {limit:.6g} s, unless allow_unstable is set."
        )
    return step


def _kernel(scheme: Scheme, backend: str) -> Any:
    if backend == "numba":
        try:
            from linelab.surges.numba_kernel import NumbaKernel
        except ImportError:
            return NumpyKernel(scheme)
        return NumbaKernel(scheme)
    return NumpyKernel(scheme)


def _run(scheme: Scheme, backend: str, history: History, snapshots: History) -> int:
    """Fill the histories, and return the last step that is sound: less than planned on overflow."""
    kernel, nodes = _kernel(scheme, backend), len(snapshots.nodes)
    steps = history.last_step + 1
    # Compiled code cannot be interrupted, so the work is handed over in short spells.
    spell = max((200_000 if isinstance(kernel, NumpyKernel) else 4_000_000) // (nodes + 50), 1)
    for first in with_progress(range(0, steps, spell)):
        last = min(first + spell, steps)
        drives = scheme.drives(first, last)
        with np.errstate(over="ignore", invalid="ignore"):
            kernel.advance(first, drives, (history, snapshots))
        if not np.abs(history.voltages[(last - 1) // history.stride]).max() < _OVERFLOW:
            sound = np.abs(history.voltages).max(axis=(1, 2)) < _OVERFLOW
            return (int(np.argmin(sound)) - 1) * history.stride
    return history.last_step


def _grows(waves: Waves, scheme: Scheme) -> bool:
    """Whether the energy ever far exceeds an earlier value plus all the sources could add since."""
    constant = (waves._store.series.loss, waves._store.shunt.loss)
    if not any(waves.poles) and min(map(least_loss, constant)) >= 0:
        return False  # constant, positive losses cannot give energy
    history, snapshots, time = waves._store.history, waves._store.snapshots, waves.time
    rows = np.unique(np.linspace(0, len(snapshots.voltages) - 1, 21).astype(int))
    energy, instants = waves._store.energy(rows, scheme.step), rows * snapshots.stride * scheme.step
    supplied, taps = np.zeros(len(rows) - 1), scheme.source_taps
    for (source, amperes), node, wire in zip(scheme.sources, taps.node, taps.wire, strict=True):
        # Power is at most the source's value times the largest partner to it seen so far.
        held = amperes is None
        places, near = (
            (history.cells, history.currents) if held else (history.nodes, history.voltages)
        )
        here = np.abs(near[:, wire, min(np.searchsorted(places, node), len(places) - 1)])
        anywhere = np.abs((snapshots.currents if held else snapshots.voltages)[rows]).max(
            axis=(1, 2)
        )
        partner = np.maximum.accumulate(np.maximum(here, np.interp(time, instants, anywhere)))
        power = np.abs(source._sample(time)) * (amperes or 1) * partner
        edges = np.minimum(rows[:-1] * snapshots.stride // history.stride, len(time) - 2)
        supplied += np.add.reduceat(power[:-1] + power[1:], edges) * time[1]
    # The poles' memories hold energy too, a cable's insulation many times what is counted here.
    margin, allowed = 300 if waves.poles[1] else 10, np.inf
    for before, gift, after in zip(energy, supplied, energy[1:], strict=False):
        # Counting starts once there is energy, because a brief pulse can fall between samples.
        allowed = (min(allowed, before) if before > 0 else allowed) + gift
        if after > margin * allowed + 1e-9 * energy.max():
            return True
    return False
