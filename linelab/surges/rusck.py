"""The voltage that a nearby lightning stroke induces on a line, after Rusck (1958)."""

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, positive, require, same_shape
from linelab.quantities import RealArray, Volts
from linelab.units import LIGHT_SPEED

_OHMS = 30.0  # √(μ₀/ε₀)/4π, rounded as is the custom


def _checked(
    current: ArrayLike, height: ArrayLike, distance: ArrayLike, beta: ArrayLike
) -> tuple[RealArray, RealArray, RealArray, RealArray]:
    current, height = finite("current", current, "A"), positive("height", height, "m")
    distance, beta = positive("distance", distance, "m"), finite("beta", beta)
    require("beta", beta, (beta > 0) & (beta < 1), "between 0 and 1, a fraction of light's speed")
    same_shape(current=current, height=height, distance=distance, beta=beta)
    return current, height, distance, beta


def rusck_peak(
    current: ArrayLike, height: ArrayLike, distance: ArrayLike, beta: ArrayLike = 0.4
) -> Volts:
    """30 Ω × I h/d × (1 + β/√(2 − β²)): the peak in V at the line's point nearest the stroke.

    A step of `current` (A) climbs a vertical channel at β times the speed of light, `distance`
    metres from an endless wire at `height` (m) over perfect earth. Lossy earth raises the peak.
    The distance should be several times the height.
    """
    current, height, distance, beta = _checked(current, height, distance, beta)
    return _OHMS * current * height / distance * (1 + beta / np.sqrt(2 - beta**2))


def rusck_voltage(
    time: ArrayLike,
    current: ArrayLike,
    height: ArrayLike,
    distance: ArrayLike,
    beta: ArrayLike = 0.4,
    z: ArrayLike = 0,
) -> Volts:
    """The whole waveform in V, `z` metres along the line from the point nearest the stroke.

    It is u(z) + u(−z) once the field has arrived, with t in s from the start of the stroke and

        u(z) = 30 Ω I h β (ct − z)/(d² + β²(ct − z)²)
               × (1 + (z + β²(ct − z))/√(β²c²t² + (1 − β²)(z² + d²)))

    `rusck_peak` is its value at z = 0 and βct = d, which is very near its maximum.
    """
    current, height, distance, beta = _checked(current, height, distance, beta)
    reach, z = LIGHT_SPEED * finite("time", time, "s"), finite("z", z, "m")
    same_shape(time=reach, z=z, the_stroke=current * height * distance * beta)
    root = np.sqrt((beta * reach) ** 2 + (1 - beta**2) * (z**2 + distance**2))

    def wave(x: RealArray) -> RealArray:
        lead = reach - x
        return lead / (distance**2 + (beta * lead) ** 2) * (1 + (x + beta**2 * lead) / root)

    voltage = _OHMS * current * height * beta * (wave(z) + wave(-z))
    return np.where(reach >= np.hypot(z, distance), voltage, 0)[()]
