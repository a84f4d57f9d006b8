"""The flicker of lamps under a fluctuating load."""

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, non_negative, require, same_shape
from linelab.quantities import Ratio


def flicker_severity(dip: ArrayLike, rate: ArrayLike) -> Ratio:
    """The short-term severity P_st of voltage steps by the fraction `dip`, `rate` a second.

    P_st = 100 d (2.3 s · rate)^(1/3.2), the analytical method of IEC 61000-3-3, good to about
    10 % for changes at least a second apart. A fall and its recovery are two changes. Above
    P_st = 1, most people find the flicker of a filament lamp irritating.
    """
    size, often = np.abs(finite("dip", dip)), non_negative("rate", rate, "per second")
    require("dip", size, size < 1, "a fraction: 0.02 for 2 %")
    require("rate", often, often <= 1, "at most 1 for this method", "per second")
    same_shape(dip=size, rate=often)
    return 100 * size * (2.3 * often) ** (1 / 3.2)
