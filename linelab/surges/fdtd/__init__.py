"""The finite-difference time-domain solver. Start reading at `solver.simulate`.

Its stages are in `grid`, `ladder` (with `fitting`), `scheme`, `stepping` and `stability`. The
leapfrog itself is in `numpy_kernel`, and again, compiled, in `numba_kernel`.
"""

from linelab.surges.fdtd.solver import simulate
from linelab.surges.fdtd.stability import UnstableError

__all__ = ["UnstableError", "simulate"]
