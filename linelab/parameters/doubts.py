"""Sizes and names that can be computed with, but are probably not what was meant."""

import re
from collections.abc import Iterable
from math import pi

from linelab.errors import warn
from linelab.units import cm, ft, inch, mm

EARTH_WORDS = re.compile(
    r"(?<![a-z])((earth|ground|shield|static|sky|guard)(wire)?|terre|masse|garde|cdg|erd(e|seil)"
    r"|ti?erra|guardi?a|ew|(o[hp])?gw|oh?[es]w|gr?nd|grd|lightning)(?![a-z])",
    re.IGNORECASE,
)
# The initials of earth, ground, shield and terre, and the letters that come before them.
LETTER_BEFORE = {"e": "d", "g": "f", "s": "r", "t": "s"}
_INITIAL = re.compile(r"([egst]|sw)([\W_]*\d*)")
_LENGTHS = {"feet": ft, "inches": inch, "cm": cm, "mm": mm}


def earth_initials(phases: Iterable[object]) -> list[str]:
    """The names, such as G1 beside A, B and C, that mark earth wires; in R1, S1, T1 none do."""
    names = {phase: str(phase).casefold() for phase in phases if phase is not None}
    initials = {
        str(phase): match[1]
        for phase, name in names.items()
        if (match := _INITIAL.fullmatch(name))
        and LETTER_BEFORE.get(match[1], "?") + match[2] not in names.values()
    }
    # E, S and T also stand for east, south and top, so they must leave whole circuits behind.
    others = len(names) - len(initials)
    if others == 0 or others % 3 or len(initials) > 2:
        initials = {name: letter for name, letter in initials.items() if letter == "g"}
    return list(initials) if len(initials) < len(names) else []


def likely_unit(length: float, low: float, high: float) -> str:
    """A question that names the units in which `length` would be from `low` to `high` metres."""
    units = [name for name, size in _LENGTHS.items() if low <= length * size <= high]
    return f"is it in {' or '.join(units)}?" if units else "is it in another unit?"


def doubt_conductor(radius: float, gmr: float, resistance: float) -> None:
    """One warning for all that is absurd. A bundle's equivalent wire, and steel, are not."""
    resistivity = resistance * pi * radius * radius  # 4e-8 Ω·m for aluminium, 2e-7 for steel
    doubts = []
    if radius > 0.5 or (radius > 0.1 and resistance < 1e-3 and resistivity > 1e-5):
        doubts.append(f"The radius is {radius:.4g} m: {likely_unit(radius, 1e-3, 0.04)}")
        resistivity = resistance * pi * 0.015**2
    elif radius < 5e-5:
        doubts.append(f"The radius is {radius:.4g} m: was it converted from mm twice?")
    elif 0 < resistivity < 1e-9:
        doubts.append(f"The resistance is {resistance:.4g} Ω/m: was it converted from Ω/km twice?")
    if resistivity > 1e-5:
        doubts.append(f"The resistance is {resistance:.4g} Ω/m: is it in Ω/km, or Ω/mile?")
    if gmr < 0.1 * radius and not 9e-8 < resistivity < 1e-5:
        doubts.append(
            f"The GMR is {gmr / radius:.2g} of the radius, and 0.8 is usual except in steel: "
            "is it in feet, or another unit than the radius?"
        )
    if doubts:
        warn(" ".join(doubts))
