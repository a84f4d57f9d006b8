"""The one convention for cos φ: φ and Q are positive for a lagging (inductive) load."""

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import non_negative, numbers, require, same_shape
from linelab.errors import InputError
from linelab.quantities import ComplexPower, Radians

__all__ = ["complex_power", "load_angle"]


def load_angle(power_factor: ArrayLike, leading: ArrayLike = False) -> Radians:
    """The angle φ by which a load's current lags its voltage, in radians."""
    cosine = numbers("cos φ", power_factor)
    allowed = "above 0 and at most 1 (a leading load takes leading=True, not a sign)"
    require("cos φ", cosine, (cosine > 0) & (cosine <= 1), allowed)
    if np.asarray(leading).dtype != bool:
        raise InputError(f"leading is {leading!r}; it must be True or False.")
    same_shape(power_factor=cosine, leading=leading)
    return np.where(leading, -1, 1) * np.arccos(cosine)


def complex_power(
    power: ArrayLike, power_factor: ArrayLike, leading: ArrayLike = False
) -> ComplexPower:
    """S = P (1 + j tan φ) of a load that takes the active power P, in VA."""
    active, angle = non_negative("power", power, "W"), load_angle(power_factor, leading)
    same_shape(power=active, power_factor=angle)
    return active * (1 + 1j * np.tan(angle))
