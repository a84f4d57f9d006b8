"""A task: the reader writes a function, and a check says where it goes wrong and why."""

import os
import traceback
import warnings
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from html import escape
from itertools import combinations
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import finite, numbers, require
from linelab.errors import InputError
from linelab.quantities import ComplexArray
from linelab.tables import Table
from linelab.teaching.page.output import BOOK_VARIABLE, assets, publish
from linelab.teaching.showing import show
from linelab.teaching.style import BLUE, GREY

Function = Callable[..., object]
Result = list[ComplexArray]  # what one call returned: its one value, or each value of its tuple

_FACTORS = {"−1": -1, "√2": 2**0.5, "√3": 3**0.5, "2": 2, "3": 3, "π": np.pi, "2π": 2 * np.pi}
_FACTORS |= {"180/π": 180 / np.pi, "100": 1e2, "1000": 1e3, "a million": 1e6}
_MOST_SHOWN = 9  # values of an array


class Verdict(NamedTuple):
    state: str  # "unwritten", "error", "wrong" or "right"
    message: str
    rows: Sequence[Sequence[str]] = ()


class Task:
    """Checks a function against `right`, on each of the `cases`: arguments by name, in order.

    `slips` maps a message to a function that makes that slip. `curve(function)` may give the x
    and y of a plot of the reader's function over the right one, with the axes' `labels`.
    A function returns a number, an array or a tuple of them, within a relative `tolerance`.
    """

    def __init__(
        self,
        right: Function,
        *,
        cases: Sequence[Mapping[str, object]],
        slips: Mapping[str, Function] | None = None,
        tolerance: float = 1e-3,
        curve: Callable[[Function], tuple[ArrayLike, ArrayLike]] | None = None,
        labels: tuple[str, str] = ("", ""),
    ) -> None:
        require("the number of cases", len(cases), len(cases) >= 2, "2 or more")
        self.cases, self.slips = deepcopy(cases), dict(slips or {})
        self._right, self._tolerance, self._curve, self._labels = right, tolerance, curve, labels
        self._several = isinstance(_call(right, cases[0]), tuple)
        self._expected = [self._result(_call(right, case)) for case in cases]
        for value in (value for result in self._expected for value in result):
            finite("the right function's result", value, dtype=complex)
        self._slipped = {
            message: [self._result(_call(slip, case)) for case in cases]
            for message, slip in self.slips.items()
        }
        named = {"the right function": self._expected} | self._slipped
        for one, other in combinations(named, 2):
            if all(map(self._agree, named[one], named[other])):
                raise InputError(
                    f'"{other}" gives what "{one}" gives; a case must tell them apart.'
                )

    def check(self, function: Function) -> None:
        """Run the cases, and show what came of them."""
        verdict = self.judge(function)
        header = ["", "Arguments", "Yours", "Expected"]
        table = Table(verdict.rows, header)._repr_html_() if verdict.rows else ""
        publish(
            f'{assets("panel.css", "task.css")}<div data-verdict="{verdict.state}" '
            'class="linelab-panel linelab-task mathjax_ignore">'
            f'<p role="status">{escape(verdict.message)}</p>{table}</div>',
            verdict.message,
        )
        if self._curve and verdict.rows:
            self._compare(self._curve, function)

    def judge(self, function: Function) -> Verdict:
        """What `check` would show."""
        results: list[Result] = []
        rows = []
        for case, expected in zip(self.cases, self._expected, strict=True):
            try:
                returned = _call(function, case)
            except NotImplementedError:
                returned = None
            except Exception as error:
                return Verdict("error", f"With {_arguments(case)}: {_brief(error)}")
            if returned is None or returned is ...:
                return self._unwritten(case, expected, first=not results)
            try:
                results.append(self._result(returned))
            except InputError:
                results.append([])
            mark = "✓" if self._agree(results[-1], expected) else "✗"
            yours = _shown(results[-1]) or f"{returned!r:.60}"
            rows.append([mark, _arguments(case), yours, _shown(expected)])
        failed = sum(row[0] == "✗" for row in rows)
        if not failed:
            return Verdict("right", f"✓ Right in all {len(rows)} cases.", rows)
        return Verdict(
            "wrong", f"✗ {failed} of {len(rows)} cases fail. {self._cause(results)}", rows
        )

    def _unwritten(self, case: Mapping[str, object], expected: Result, first: bool) -> Verdict:
        example = f"With {_arguments(case)}, it should return {_shown(expected)}."
        if not first:
            return Verdict("wrong", f"✗ One path through your function returns nothing. {example}")
        if os.environ.get(BOOK_VARIABLE):
            advice = "Write the function on paper, or in JupyterLab, where this cell checks it."
        else:
            advice = "Your turn: put your code in place of the dots, end it with a return, and "
            advice += "press Shift+Enter."
        return Verdict("unwritten", f"{advice} {example}")

    def _result(self, returned: object) -> Result:
        values = list(returned) if self._several and np.iterable(returned) else [returned]
        return [numbers("the result", value, complex) for value in values]

    def _agree(self, result: Result, target: Result) -> bool:
        return _shapes(result) == _shapes(target) and all(
            # Rounding leaves dust where the right value is zero.
            np.allclose(a, b, self._tolerance, atol=1e-12 * (np.abs(b).max() or 1e-3))
            for a, b in zip(result, target, strict=True)
        )

    def _cause(self, results: list[Result]) -> str:
        candidates = dict(self._slipped)
        for name, factor in _FACTORS.items():
            for verb, times in (("multiplied", factor), ("divided", 1 / factor)):
                scaled = [[times * value for value in result] for result in self._expected]
                candidates[f"Yours is always the right result {verb} by {name}."] = scaled
        conjugates = [[value.conj() for value in result] for result in self._expected]
        candidates["Yours is the conjugate: check the sign of j."] = conjugates
        for message, slipped in candidates.items():
            if all(map(self._agree, results, slipped)):
                return message
        for result, expected in zip(results, self._expected, strict=True):
            if _shapes(result) != _shapes(expected):
                kinds = [f"an array of shape {x}" if x else "a number" for x in _shapes(expected)]
                return f"It should return {', then '.join(kinds)}."
        return "Work the simplest failing case by hand, and print your values beside it."

    def _compare(
        self, curve: Callable[[Function], tuple[ArrayLike, ArrayLike]], function: Function
    ) -> None:
        x, right = curve(self._right)
        figure, ax = plt.subplots(figsize=(5.5, 2.6))
        ax.set(xlabel=self._labels[0], ylabel=self._labels[1])
        ax.plot(x, right, color=GREY, lw=5, alpha=0.4, label="right")
        try:
            with warnings.catch_warnings(action="ignore"):
                ax.plot(*curve(function), color=BLUE, ls="--", label="yours")
        except Exception:  # the table has already said what is wrong
            plt.close(figure)
            return
        ax.legend()
        show(figure, alt=f"{self._labels[1]} against {self._labels[0]}: yours and the right one.")


def _call(function: Function, case: Mapping[str, object]) -> object:
    with warnings.catch_warnings(action="ignore"):
        return function(*deepcopy(list(case.values())))


def _shapes(result: Result) -> list[tuple[int, ...]]:
    return [value.shape for value in result]


def _brief(error: Exception) -> str:
    """The error, and the reader's own line on which it arose."""
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename != __file__]
    own = [frame for frame in frames if frame.filename == frames[0].filename]
    place = f"\nLine {own[-1].lineno}: {own[-1].line}" if own else ""
    return f"{type(error).__name__}: {error!s:.300}{place}"


def _text(value: object) -> str:
    array = np.asarray(value, dtype=object)
    if array.size > _MOST_SHOWN:
        return f"[{', '.join(map(_text, array.flat[:3]))}, … {array.size} values]"
    if array.ndim:
        return f"[{', '.join(map(_text, array))}]"
    item = array.item()
    if not isinstance(item, float | complex):
        return getattr(item, "__name__", f"{item!s:.40}")
    # As it would be typed in Python, so that the reader can try the case; less rounding's dust.
    real, imag = (0.0 if abs(x) < 1e-12 * abs(item) else x for x in (item.real, item.imag))
    return f"{complex(real, imag):z.5g}" if imag else f"{real:z.5g}"


def _arguments(case: Mapping[str, object]) -> str:
    return ", ".join(f"{name}={_text(value)}" for name, value in case.items())


def _shown(result: Result) -> str:
    return ", ".join(map(_text, result))
