"""A slider lab: one drawing function, shown live in JupyterLab or as stored frames in the book."""

import os
from collections.abc import Callable, Mapping
from types import FunctionType
from typing import Any

import matplotlib.pyplot as plt
from IPython.display import display
from matplotlib.figure import Figure

from linelab.checks import require
from linelab.errors import InputError
from linelab.teaching.labs.controls import Control
from linelab.teaching.labs.frames import stored_lab
from linelab.teaching.labs.live import LiveLab
from linelab.teaching.labs.scene import Scene
from linelab.teaching.page.output import publish

BOOK_VARIABLE = "LINELAB_BOOK"


class Lab:
    """Controls that redraw part of a figure. Make it the last line of a cell.

    Set up `figure` with fixed axes and everything that stays still. `draw` takes one argument for
    each of the one to four `controls`, by name, and plots what moves. It may return readouts, a
    dictionary of labels and texts. If it raises `InputError`, the message takes the picture's
    place. `alt` describes the picture to a reader who cannot see it.

    `draw` keeps the notebook's variables as they were when the lab was made, so that a later cell
    can reuse a name such as `ax` or `line`.
    """

    def __init__(
        self,
        figure: Figure,
        draw: Callable[..., Mapping[str, str] | None],
        /,
        *,
        title: str,
        alt: str,
        **controls: Control,
    ) -> None:
        plt.close(figure)
        require("the number of controls", len(controls), 1 <= len(controls) <= 4, "1 to 4")
        for name, control in controls.items():
            if not isinstance(control, Control):
                raise InputError(f"{name} is {control!r}; it must be a control, such as a Slider.")
        self.title, self.alt, self.controls = title, alt, controls
        self._scene = Scene(figure, _with_own_variables(draw))
        with self._scene.posed({name: c.default for name, c in controls.items()}) as outcome:
            if outcome.reason:
                raise InputError(f"The lab's default setting must be possible: {outcome.reason}")

    def _ipython_display_(self) -> None:
        if os.environ.get(BOOK_VARIABLE):
            publish(stored_lab(self._scene, self.controls, self.title, self.alt), self.title)
        else:
            display(LiveLab(self._scene, self.controls, self.title, self.alt).widget)


def _with_own_variables(draw: Any) -> Any:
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
        if isinstance(value, FunctionType) and value.__globals__ is draw.__globals__:
            variables[name] = rebound(value)
    return rebound(draw)
