"""Values that can be computed with, but are absurd: one warning names the likely unit."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from math import inf
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from linelab.errors import warn

# A name, a value, its unit, the least and the most that are plausible, and what to ask otherwise.
Doubt: TypeAlias = tuple[str, ArrayLike, str, float, float, str]

PER_CENT = "is it in per cent? Give a fraction."
_QUIET = ContextVar("quiet", default=False)


@contextmanager
def quietly() -> Iterator[None]:
    """For work on values that have been judged already, so that one mistake warns once."""
    token = _QUIET.set(True)
    try:
        yield
    finally:
        _QUIET.reset(token)


def typical(value: ArrayLike) -> float:
    """A number's size, or an array's median size: a sweep may run to extremes on purpose."""
    if isinstance(value, int | float | complex):
        return float(abs(value))
    sizes = np.abs(value)
    return float(sizes if sizes.ndim == 0 else np.median(sizes) if sizes.size else 0)


def doubt(*doubts: Doubt) -> None:
    """Warn of the first value that is out of its range. 0 and infinity are taken as meant."""
    for name, value, unit, least, most, question in () if _QUIET.get() else doubts:
        if 0 < (size := typical(value)) < least or most < size < inf:
            return warn(f"{name} is {size:.6g} {unit}".rstrip() + f": {question}")


def load_doubts(voltage: ArrayLike, power: ArrayLike, series: ArrayLike = 0) -> tuple[Doubt, Doubt]:
    """A power that is absurd at its voltage, or behind the `series` impedance that carries it."""
    u, s = typical(voltage), typical(power)
    # Nothing that we model is below 10 mΩ, a thirtieth of what feeds it, or 5 mA at high voltage.
    least = min((s * max(0.01, typical(series) / 30)) ** 0.5, 1500)
    return (
        ("The voltage", u, "V", least, inf, f"is it in kV? It is far too low for {s:.4g} VA."),
        ("The power", s, "VA", u / 120 * (u > 1500), inf, "is it in MW, kW or Mvar, not W or var?"),
    )
