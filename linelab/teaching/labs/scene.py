"""A figure as a fixed background, under the artists that one call of a function adds."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from html import escape
from io import BytesIO
from numbers import Number
from typing import NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from linelab.errors import InputError
from linelab.teaching.labs.ghosts import Ghosts
from linelab.teaching.labs.png import quick_png
from linelab.teaching.page.projection import emphasised, screen

Readout = str | complex
Draw = Callable[..., Mapping[str, Readout] | Readout | None]
Values = Mapping[str, object]

_DOTS_PER_INCH = 125  # sharp enough on dense screens, while a PNG still takes about 4 ms
_MINUS = re.compile(r"(?<!\w)-(?=\d)")


class Outcome(NamedTuple):
    """What one setting gave: artists and readouts, or the reason why it is impossible."""

    artists: list[Artist]
    readouts: Mapping[str, str]
    reason: str = ""

    def readouts_html(self) -> str:
        return "".join(
            f"<div><span>{escape(label)}</span><b>{_MINUS.sub('−', escape(text))}</b></div>"
            for label, text in self.readouts.items()
        )


class Scene:
    """`last_possible` is the latest setting that gave a picture. `keep` is as for `Lab`.

    Labels and limits that `draw` sets at the setting `first` become part of the background, and
    `sets_axes` then says that there were some.
    """

    def __init__(
        self,
        figure: Figure,
        draw: Draw,
        keep: bool | Sequence[Axes] = True,
        first: Values | None = None,
    ) -> None:
        self.figure, self._draw = figure, draw
        self.ghosts, self.last_possible = Ghosts(keep), first
        self._canvas = FigureCanvasAgg(figure)
        self._layout = figure.get_layout_engine()
        self.axes = with_insets(figure)
        self.sets_axes = first is not None and self._rehearse(first)
        self.redraw_background()

    def redraw_background(self) -> None:
        self.dpi = _DOTS_PER_INCH * screen.zoom
        self.figure.set_dpi(self.dpi)
        self.figure.set_layout_engine(self._layout)
        with emphasised([self.figure]):
            self._canvas.draw()
        self.figure.set_layout_engine("none")
        for axes in self.axes:
            axes.set_autoscale_on(False)
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        self._fixed, self._frame = set(self._artists()), self._axes_state()

    @contextmanager
    def posed(self, values: Values) -> Iterator[Outcome]:
        """Call the function, and take away what it drew once the caller has rendered it."""
        try:
            yield self._outcome(values)
        finally:
            self._take_away()

    def png(self, artists: list[Artist]) -> bytes:
        """The whole picture."""
        self.figure.set_dpi(self.dpi)
        self._canvas.restore_region(self._background)
        return quick_png(self._painted(artists))

    def webp(self, artists: list[Artist]) -> bytes:
        """These artists alone, on a clear ground."""
        self.figure.set_dpi(self.dpi)
        self._canvas.get_renderer().clear()
        self._painted(artists).save(file := BytesIO(), "webp", lossless=True, method=1, quality=25)
        return file.getvalue()

    def _painted(self, artists: list[Artist]) -> Image.Image:
        with emphasised(artists):
            for artist in artists:
                artist.draw(self._canvas.get_renderer())
        pixels = self._canvas.buffer_rgba()
        size = (pixels.shape[1], pixels.shape[0])
        return Image.frombuffer("RGBA", size, pixels, "raw", "RGBA", 0, 1)

    def _rehearse(self, values: Values) -> bool:
        before, self._fixed = self._axes_state(), set(self._artists())
        empty = [axes for axes in self.axes if not axes.has_data()]
        scaling = [(axes, axes.get_autoscalex_on(), axes.get_autoscaley_on()) for axes in empty]
        for axes in self.axes:
            axes.set_autoscale_on(False)
        try:
            self._call(values)
            for axes, across, up in scaling:  # limits were never given, and the picture is outside
                drawn = axes.dataLim
                if across and axes.get_xlim() == (0, 1) and (drawn.x0 < 0 or drawn.x1 > 1):
                    axes.autoscale(axis="x")
                if up and axes.get_ylim() == (0, 1) and (drawn.y0 < 0 or drawn.y1 > 1):
                    axes.autoscale(axis="y")
            return self._axes_state() != before
        except InputError as reason:
            raise InputError(f"The lab's default setting must be possible: {reason}") from reason
        finally:
            self._take_away()

    def _outcome(self, values: Values) -> Outcome:
        try:
            readouts = self._call(values)
        except InputError as impossible:
            return Outcome([], {}, str(impossible))
        if self._axes_state() != self._frame:
            raise RuntimeError(
                "A lab's function changed limits, labels, ticks or titles, or added a colour bar. "
                "These stay still: set them before it, and show what changes with ax.text or as "
                "a readout."
            )
        self.last_possible = values
        moving = sorted(self._added(), key=lambda artist: artist.get_zorder())
        return Outcome([*self.ghosts.artists, *moving], readouts)

    def _call(self, values: Values) -> dict[str, str]:
        elsewhere, titles = _pyplot_state(), [axes.title for axes in self.axes]
        returned = self._draw(**values)
        if _pyplot_state() != elsewhere:
            for number in set(plt.get_fignums()) - set(elsewhere[0]):
                plt.close(number)
            raise RuntimeError(
                "A lab's function drew on another figure, as plt.plot and plt.subplots do. "
                "Make fig and ax before it, and call ax.plot."
            )
        if titles != [axes.title for axes in self.axes]:
            raise RuntimeError(
                "A lab's function cleared its axes. Leave out ax.clear(): the lab itself takes "
                "away what the last call drew."
            )
        if not isinstance(returned, Mapping):
            # A one-line function returns whatever ax.plot did.
            returned = {"": returned} if isinstance(returned, str | Number) else {}
        return {str(label): _readout(value) for label, value in returned.items()}

    def _take_away(self) -> None:
        for artist in self._added():
            with suppress(NotImplementedError):  # the new title and spines of cleared axes
                artist.remove()
        for axes in self.axes:
            axes.containers.clear()
            axes.set_prop_cycle(None)

    def _artists(self) -> list[Artist]:
        return [artist for owner in (self.figure, *self.axes) for artist in owner.get_children()]

    def _added(self) -> list[Artist]:
        return [artist for artist in self._artists() if artist not in self._fixed]

    def _axes_state(self) -> list[object]:
        state: list[object] = [self.figure.get_suptitle()]
        for axes in self.axes:
            state += [axes.get_xlim(), axes.get_ylim(), axes.get_title()]
            state += [axes.get_title("left"), axes.get_title("right")]
            state.append(axes.get_position(original=True).bounds if axes.get_gridspec() else None)
            for axis in (axes.xaxis, axes.yaxis):
                ticks = getattr(axis.get_major_locator(), "locs", ())
                state += [axis.get_label_text(), axis.get_scale(), list(ticks)]
        return state


def with_insets(figure: Figure) -> list[Axes]:
    insets = [child for axes in figure.axes for child in axes.child_axes]
    return [axes for axes in (*figure.axes, *insets) if isinstance(axes, Axes)]


def _pyplot_state() -> tuple[list[int], list[int]]:
    """Pyplot's open figures, and how much is drawn on the one that it would draw on."""
    numbers = plt.get_fignums()
    return numbers, [len(axes.get_children()) for axes in plt.gcf().axes] if numbers else []


def _readout(value: object) -> str:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, float | complex | np.inexact):
        return f"{value:z.0f}" if 1e3 <= abs(complex(value)) < 1e7 else f"{value:z.4g}"
    return str(value)
