"""The finite-difference time-domain solver. Start reading at `solver.simulate`.

`problem` cuts the line (`grid`, `ladder`, `fitting`) and marches through time (`scheme`,
`stepping`, `stability`). The leapfrog itself is in `numpy_kernel`, and compiled in
`numba_kernel`. A wave with a jump is handed to `jumps`, which steps the same ladder by `bergeron`.
"""

from linelab.surges.fdtd.solver import simulate
from linelab.surges.fdtd.stability import UnstableError

__all__ = ["UnstableError", "simulate"]
