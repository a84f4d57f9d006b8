"""Checks on input that must be one number, not an array."""

from collections.abc import Callable
from typing import Any

import numpy as np

from linelab.checks import finite, numbers, positive, require, single, whole
from linelab.errors import InputError


def settle(owner: Any, field: str, unit: str = "", check: Callable[..., Any] = positive) -> None:
    """Check a field of a frozen dataclass, and store it as a float."""
    value = single(field.replace("_", " "), getattr(owner, field), unit, check)
    object.__setattr__(owner, field, value)


def sampled(name: str, function: Any, time: Any) -> Any:
    """The finite values at these times of a user's function, or of a constant."""
    try:
        values = np.broadcast_to(function(time) if callable(function) else function, time.shape)
    except (TypeError, ValueError) as error:
        raise InputError(
            f"the {name} failed on an array of times ({error}); it must return one value "
            "for each, so use NumPy's functions, such as np.exp and np.where."
        ) from error
    return finite(f"the {name}'s value", values.astype(float) if values.dtype == bool else values)


def positive_or_infinite(name: str, value: Any, unit: str = "") -> Any:
    array = numbers(name, value)
    require(name, array, array > 0, "above 0 (math.inf is allowed)", unit)
    return array


def at_least_one(name: str, value: Any, unit: str = "") -> Any:
    array = numbers(name, value)
    require(name, array, np.isfinite(array) & (array >= 1), "finite and 1 or more", unit)
    return array


def within(name: str, value: Any, most: float, unit: str) -> Any:
    """`value` between 0 and `most`, forgiving rounding at the top."""
    array = numbers(name, value)
    ok = (array >= 0) & (array <= most * (1 + 1e-9))
    require(name, array, ok, f"between 0 and {most:.6g} {unit}", unit)
    return np.minimum(array, most)


def wire_index(wire: Any, wires: int) -> int:
    index = whole("wire", wire, 0)
    require("wire", index, index < wires, f"below {wires}, since wires count from 0")
    return index
