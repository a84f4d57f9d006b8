"""The harmonic resonance of a bank with its supply."""

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import non_negative, numbers, positive, require, same_shape
from linelab.doubts import doubt, load_doubts
from linelab.quantities import Impedance, Ratio, RealArray


def _bank_on_supply(
    short_circuit_power: ArrayLike, rating: ArrayLike, detuning: ArrayLike
) -> tuple[RealArray, RealArray, RealArray]:
    strength = positive("short-circuit power", short_circuit_power, "VA")
    size, p = positive("rating", rating, "var"), non_negative("detuning", detuning)
    require("detuning", p, p < 1, "a fraction below 1: 0.07 for 7 %")
    same_shape(short_circuit_power=strength, rating=size, detuning=p)
    question = "is it in MVA, or the rating in Mvar or kvar? Give them in VA and var."
    doubt(("The short-circuit power", strength / size, "times the rating", 1, 1e5, question))
    return strength, size, p


def resonant_order(
    short_circuit_power: ArrayLike, rating: ArrayLike, detuning: ArrayLike = 0
) -> Ratio:
    """The harmonic order at which a bank of `rating` (var) resonates with a reactive supply.

    h = 1 / √(p + (1 − p) Q / S_sc), or √(S_sc / Q) for a plain bank. The `detuning` p is X_L / X_C
    of a reactor in series with the bank, and the rating is that of the two together.
    """
    strength, size, p = _bank_on_supply(short_circuit_power, rating, detuning)
    return 1 / np.sqrt(p + (1 - p) * size / strength)


def harmonic_impedance(
    order: ArrayLike,
    voltage: ArrayLike,
    short_circuit_power: ArrayLike,
    rating: ArrayLike,
    detuning: ArrayLike = 0,
    x_over_r: ArrayLike = 10,
    load: ArrayLike = 0,
) -> Impedance:
    """The complex impedance (Ω per phase) that a harmonic current meets at the bank's bus.

    The supply R + jhX is in parallel with the bank jX_C (ph − 1/h), and with a resistive `load`
    (W) that damps the peak. It peaks near `resonant_order` and vanishes at h = 1/√p. R is taken
    as constant and the reactor as lossless, so real peaks are lower.
    """
    h, u = positive("order", order), positive("voltage", voltage, "V")
    strength, size, p = _bank_on_supply(short_circuit_power, rating, detuning)
    ratio = numbers("X/R", x_over_r)
    require("X/R", ratio, ratio > 0, "above 0")
    angle, damping = np.arctan(ratio), non_negative("load", load, "W")
    same_shape(order=h, voltage=u, bank=strength + size + p, x_over_r=angle, load=damping)
    doubt(load_doubts(u, size)[0])
    supply = u**2 / strength * (np.cos(angle) + 1j * h * np.sin(angle))
    bank = 1j * u**2 / (size * (1 - p)) * (p * h - 1 / h)
    return supply * bank / (supply + bank + supply * bank * damping / u**2)
