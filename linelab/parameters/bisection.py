"""The root of a rising function, for every element of an array at once."""

from collections.abc import Callable

import numpy as np

from linelab.quantities import Real


def rising_root(function: Callable[[Real], Real], low: Real, high: Real) -> Real:
    """Where `function` passes through zero, to 14 digits of the range from `low` to `high`."""
    step = (high - low) / 2
    root = low + step
    for _ in range(46):
        step = step / 2
        root = root - step * np.sign(function(root))
    return root
