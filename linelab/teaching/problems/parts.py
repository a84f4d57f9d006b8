"""A question as data: its texts, and its parts, each a number or a choice among options."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from inspect import cleandoc
from math import ceil, log10

from linelab.checks import finite, require, require_kind, store
from linelab.errors import InputError


class NearSlipError(InputError):
    """A slip's value would pass as the right answer."""


def _one_number(name: str, value: object) -> complex:
    array = finite(name, value, dtype=complex)
    require(f"the size of {name}", array.size, array.size == 1, "1")
    number = complex(array.item())
    return number if number.imag else number.real


@dataclass(frozen=True)
class Number:
    """A part whose answer is a real or complex number, in `unit`, within a relative `tolerance`.

    `slips` maps a message, in plain text, to the wrong value that earns it. `plausible` is the
    range in which an engineer would expect the answer (its magnitude, if it is complex); the
    tests hold every version to it.
    """

    label: str
    answer: complex
    unit: str = ""
    _: KW_ONLY
    tolerance: float = 0.01
    slips: Mapping[str, complex] = field(default_factory=dict)
    plausible: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        answer, tolerance = _one_number("answer", self.answer), self.tolerance
        require("answer", answer, answer != 0, "other than 0, as its tolerance is relative")
        require("tolerance", tolerance, 0 < tolerance <= 0.1, "above 0 and at most 0.1")
        slips = {text: _one_number(f'the slip "{text}"', x) for text, x in self.slips.items()}
        for text, value in slips.items():
            if abs(value - answer) <= 1.5 * tolerance * abs(answer):
                allowed = f"well outside {answer:.6g} ± tolerance"
                raise NearSlipError(f'the slip "{text}" is {value:.6g}; it must be {allowed}.')
        store(self, answer=answer, slips=slips)

    @property
    def is_complex(self) -> bool:
        return isinstance(self.answer, complex)

    @property
    def digits(self) -> int:
        """Significant figures that meet the tolerance whatever the answer, so they give no clue."""
        return 1 + ceil(round(-log10(2 * self.tolerance), 9))

    def is_right(self, value: complex) -> bool:
        return abs(value - self.answer) <= self.tolerance * abs(self.answer)

    def slip(self, value: complex, rounding: float = 0) -> str:
        """The message that a wrong value earns, if any. The answer rounded as typed earns none."""
        if self.is_right(value) or abs(value - self.answer) <= rounding:
            return ""
        gaps = {text: abs(value - x) for text, x in self.slips.items()}
        near = [text for text, x in self.slips.items() if gaps[text] <= self.tolerance * abs(x)]
        return min(near, key=gaps.__getitem__, default="")


@dataclass(frozen=True)
class Options:
    """A multiple-choice part. `wrong` maps each wrong option to the reason why it is wrong.

    The label and the options are Markdown with `$...$` maths, and the reasons are plain text.
    A problem shuffles the options for each version.
    """

    label: str
    right: str
    wrong: Mapping[str, str]
    order: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        require_kind("wrong", self.wrong, Mapping)
        if not self.wrong or self.right in self.wrong:
            listed = list(self.wrong)
            raise InputError(f"wrong is {listed}; it must list options other than {self.right!r}.")
        store(self, order=self.order or (self.right, *self.wrong))


Part = Number | Options


@dataclass(frozen=True, kw_only=True)
class Version:
    """A problem with its numbers in. The texts are Markdown with `$...$` and `$$...$$` maths."""

    statement: str
    parts: Sequence[Part]
    hint: str
    solution: str

    def __post_init__(self) -> None:
        require_kind("parts", self.parts, list, tuple)
        require("the number of parts", len(self.parts), len(self.parts) > 0, "1 or more")
        for part in self.parts:
            require_kind("a part", part, Number, Options)
        for name in ("statement", "hint", "solution"):
            store(self, **{name: cleandoc(getattr(self, name)).strip()})
