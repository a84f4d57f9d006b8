"""The finite-difference time-domain solver: from a line and its devices to waveforms."""

from collections.abc import Sequence
from math import ceil

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import one_of, require, single, whole, within
from linelab.surges.devices import At
from linelab.surges.fdtd.grid import (
    cell_sizes,
    place_nodes,
    require_feasible,
)
from linelab.surges.fdtd.history import plan_history, plan_snapshots
from linelab.surges.fdtd.ladder import Fitted, build_ladder, fit_line
from linelab.surges.fdtd.scheme import build_scheme
from linelab.surges.fdtd.stability import choose_step, require_no_growth
from linelab.surges.fdtd.stepping import run
from linelab.surges.fdtd.waves import Store, Waves
from linelab.surges.models import SurgeLine
from linelab.surges.ports import Ends, gather
from linelab.surges.resolution import has_corner, steepest_front

_SAMPLES_PER_FRONT = 40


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
    fix their number. `backend` is "numba" (NumPy stands in, with a warning, if Numba fails to
    load) or "numpy".

    The whole line's history is stored, thinned to fit 64 MB: first along the line, sparing the
    ends, devices, joints and crossing, and then in time. To store only those places and a list of
    others (m), which is quicker and leaves a long run its detail, give that list as `record`.

    At most 100,000 cells and 10¹⁰ cell-steps are accepted. A run of over 2 s reports its progress
    and can be interrupted. One whose energy grows by itself raises `UnstableError`.
    """
    one_of("backend", backend, ("numba", "numpy"))
    duration = single("duration", duration, "s")
    if poles is not None:
        poles = whole("poles", poles)
        require("poles", poles, poles <= 60, "60 or fewer")
    ports = gather(line, start, end, along)
    wanted = [] if record is None else within("record", record, line.length, "m").ravel().tolist()

    # 1. The steepest front among the sources sets the size of the cells.
    front = steepest_front(line, ports, duration)
    corner = has_corner(ports, front, duration)
    sizes = cell_sizes(line, front, corner, duration, cell_size)

    # 2. Cut the line into cells, with a node at every joint and every device.
    if len(ports) > 2:
        ports = gather(line, start, end, along, merge=min(*sizes, line.length) / 10)
    nodes = place_nodes(line, [port.z for port in ports], sizes, duration, cell_size is None)
    placed = [(int(np.searchsorted(nodes, port.z)), port) for port in ports]
    fixed = [*(port.z for port in ports), *(offset for offset, _ in line.pieces())]

    # 3. Fit Z and Y with poles, and share them out among the cells.
    fits = _fit(line, sizes, front, duration, poles)
    ladder = build_ladder(line, nodes, fixed, *fits)

    # 4. Choose the time step, and with it the coefficients of the two updates.
    step = choose_step(ladder, time_step, courant, allow_unstable)
    require_feasible(len(nodes) - 1, duration / step)
    scheme = build_scheme(ladder.series, ladder.shunt, placed, step)
    stable = step <= ladder.stability_limit

    # 5. Make room for the results. A smooth wave need not be stored at every step.
    steps = max(ceil(duration / step * (1 - 1e-12)), 1)
    abrupt = corner or any(port.limiters for port in ports) or not stable
    stride = 1 if abrupt else max(int(min(front, duration / 20) / _SAMPLES_PER_FRONT / step), 1)
    marks = [*fixed, *wanted, *line.landmarks()]
    history = plan_history(ladder.nodes, line.wires, steps, stride, marks, only=record is not None)
    snapshots = plan_snapshots(len(nodes), line.wires, history.last_step)

    # 6. Leapfrog: the currents from the voltages, then the voltages from the currents.
    reached = run(scheme, backend, history, snapshots)
    kept = history.until(reached), snapshots.until(reached)
    recorded = None if record is None else np.unique(marks)
    store = Store(ladder.nodes, placed, ladder.series, ladder.shunt, fits, *kept, recorded)

    # 7. Refuse a run that made energy of its own, unless that was asked for.
    if stable or reached < history.stride:
        require_no_growth(store, scheme, overflowed=reached < history.last_step)
    return Waves(step, ladder.stability_limit, store)


def _fit(
    line: SurgeLine, sizes: Sequence[float], front: float, duration: float, poles: int | None
) -> tuple[Fitted, Fitted]:
    """Z and Y as sums of poles, up to the highest frequency that cells of these sizes carry."""
    step = min(
        size / piece.front_speed for size, (_, piece) in zip(sizes, line.pieces(), strict=True)
    )
    z_fit = fit_line(line, True, front, duration, step, poles)
    return z_fit, fit_line(line, False, front, duration, step, poles)
