"""A problem is a function from seeded random numbers to one version of a question."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from linelab.checks import one_of, require, require_kind
from linelab.errors import InputError
from linelab.teaching.problems.card import show_card
from linelab.teaching.problems.parts import NearSlipError, Options, Version

T = TypeVar("T")
LEVELS = {1: "One step", 2: "Several steps", 3: "Design"}
_ATTEMPTS = 500


class _UnsuitableError(Exception):
    pass


class Draw:
    """A problem's only source of chance. The same seed gives the same numbers on any Python."""

    def __init__(self, seed: str) -> None:
        # Of this class's methods, only `random` is promised not to change between releases.
        self._random = random.Random(seed).random

    def pick(self, *values: T) -> T:
        """One of the values."""
        return values[int(self._random() * len(values))]

    def between(self, low: float, high: float, step: float = 1) -> float:
        """A round number: one of low, low + step, ... up to high."""
        require("step", step, 0 < step <= high - low, f"above 0 and at most {high - low:g}")
        value = low + step * int(self._random() * int((high - low) / step + 1 + 1e-9))
        return value if isinstance(value, int) else float(f"{value:.12g}")

    def shuffled(self, values: Sequence[T]) -> list[T]:
        """The values in a random order."""
        return sorted(values, key=lambda _: self._random())

    def require(self, condition: bool) -> None:
        """Start again with other numbers unless the condition holds."""
        if not condition:
            raise _UnsuitableError("a draw.require was not met.")


@dataclass(frozen=True)
class Problem:
    lesson: str
    title: str
    level: int
    function: Callable[[Draw], Version]

    @property
    def name(self) -> str:
        return f"{self.lesson} {self.title}"

    def version(self, seed: int | str) -> Version:
        """The version for this seed. Numbers for which a slip would pass are drawn again."""
        draw = Draw(f"{self.name}/{seed}")
        for _ in range(_ATTEMPTS):
            try:
                version = self.function(draw)
            except (_UnsuitableError, NearSlipError) as error:
                reason = str(error)
                continue
            require_kind(f"what {self.name} returns", version, Version)
            parts = [
                replace(p, order=tuple(draw.shuffled(p.order))) if isinstance(p, Options) else p
                for p in version.parts
            ]
            return replace(version, parts=parts)
        raise InputError(
            f"{self.name} found no numbers in {_ATTEMPTS} draws. In the last, {reason}"
        )

    def _ipython_display_(self) -> None:
        show_card(self.name, LEVELS[self.level], self.version)


def problem(
    lesson: str, title: str, *, level: int = 1
) -> Callable[[Callable[[Draw], Version]], Problem]:
    """Make a function from a `Draw` to a `Version` a problem of a lesson, such as "3.1".

    `level` is 1 for one step, 2 for several, and 3 for a design. End the cell with the function's
    name to show the problem.
    """
    require_kind("lesson", lesson, str)
    require_kind("title", title, str)
    one_of("level", level, LEVELS)
    return lambda function: Problem(lesson, title, level, function)
