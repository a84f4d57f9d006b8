"""A slider lab: one drawing function, shown live in JupyterLab or as stored frames in the book."""

import os
from collections.abc import Iterable
from functools import lru_cache
from types import FunctionType
from typing import cast

import matplotlib.pyplot as plt
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from linelab.checks import require
from linelab.errors import InputError
from linelab.teaching.labs.controls import Control
from linelab.teaching.labs.frames import stored_lab
from linelab.teaching.labs.live import LiveLab
from linelab.teaching.labs.scene import Draw, Scene
from linelab.teaching.page.output import BOOK_VARIABLE, publish

_CACHED = type(lru_cache(len))


class Lab:
    """Controls that redraw part of a figure. Make it the last line of a cell.

    Set up `figure` with fixed axes and everything that stays still. `draw` takes one argument for
    each of the one to four `controls`, by name, and plots what moves. It may return readouts, a
    dictionary of labels and texts or numbers. If it raises `InputError`, the message is shown over
    the last possible picture. `alt` describes the picture to a reader who cannot see it.

    If `draw` plots curves, a button keeps them for comparison. `keep=False` takes it away, and
    `keep=ax`, or a list of axes, keeps the curves of those alone. So does `gid="keep"` on lines.

    `draw` keeps the notebook's variables as they were when the lab was made, so that a later cell
    can reuse a name such as `ax` or `line`.
    """

    def __init__(
        self,
        figure: Figure,
        draw: Draw,
        /,
        *,
        title: str,
        alt: str,
        **controls: Control | bool | Axes | Iterable[Axes],
    ) -> None:
        plt.close(figure)
        # A control may itself be named keep.
        keep = True if isinstance(controls.get("keep"), Control) else controls.pop("keep", True)
        require("the number of controls", len(controls), 1 <= len(controls) <= 4, "1 to 4")
        self.title, self.alt = title, alt
        self.controls: dict[str, Control] = {}
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise InputError(f"{name} is {control!r}; it must be a control, such as a Slider.")
            self.controls[name] = control
        defaults = {name: control.default for name, control in self.controls.items()}
        self._scene = Scene(figure, _with_own_variables(draw), _kept_axes(keep), defaults)
        if self._scene.sets_axes:  # find out now, not at the reader's first move, if they vary
            for name, control in self.controls.items():
                other = control.values[-1 if control.start == 0 else 0]
                with self._scene.posed(defaults | {name: other}):
                    self._scene.last_possible = defaults

    def _ipython_display_(self) -> None:
        if os.environ.get(BOOK_VARIABLE):
            publish(stored_lab(self._scene, self.controls, self.title, self.alt), self.title)
        else:
            LiveLab(self._scene, self.controls, self.title, self.alt).show()


def _kept_axes(keep: object) -> bool | list[Axes]:
    if isinstance(keep, bool):
        return keep
    chosen = list(keep) if isinstance(keep, Iterable) else [keep]
    if not all(isinstance(axes, Axes) for axes in chosen):
        raise InputError(f"keep is {keep!r:.60}; it must be True, False, axes or a list of axes.")
    return cast(list[Axes], chosen)


def _with_own_variables(draw: Draw) -> Draw:
    """`draw`, and the notebook's other functions, bound to a copy of the notebook's variables."""
    if not isinstance(draw, FunctionType):
        return draw
    variables = dict(draw.__globals__)

    def rebound(function: FunctionType) -> FunctionType:
        copy = FunctionType(
            function.__code__, variables, None, function.__defaults__, function.__closure__
        )
        copy.__kwdefaults__ = function.__kwdefaults__
        return copy

    for name, value in draw.__globals__.items():
        cached = isinstance(value, _CACHED)
        function = value.__wrapped__ if cached else value
        if isinstance(function, FunctionType) and function.__globals__ is draw.__globals__:
            copy = rebound(function)
            variables[name] = lru_cache(**value.cache_parameters())(copy) if cached else copy
    return rebound(draw)
