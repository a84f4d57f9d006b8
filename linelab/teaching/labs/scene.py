"""A figure as a fixed background, under the artists that one call of a function adds."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from html import escape
from io import BytesIO
from typing import Any, NamedTuple

from matplotlib.artist import Artist
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from linelab.errors import InputError
from linelab.teaching.page.projection import emphasised, screen

_DOTS_PER_INCH = 125  # sharp enough on dense screens, while a PNG still takes about 10 ms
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
    def __init__(self, figure: Figure, draw: Callable[..., Mapping[str, str] | None]) -> None:
        self.figure, self._draw = figure, draw
        self._canvas = FigureCanvasAgg(figure)
        self._layout = figure.get_layout_engine()
        self.redraw_background()

    def redraw_background(self) -> None:
        self.dpi = _DOTS_PER_INCH * screen.zoom
        self.figure.set_dpi(self.dpi)
        self.figure.set_layout_engine(self._layout)
        with emphasised([self.figure]):
            self._canvas.draw()
        self.figure.set_layout_engine("none")
        for axes in self.figure.axes:
            axes.set_autoscale_on(False)
        self._background = self._canvas.copy_from_bbox(self.figure.bbox)
        self._fixed, self._frame = set(self._artists()), self._axes_state()

    @contextmanager
    def posed(self, values: Mapping[str, Any]) -> Iterator[Outcome]:
        """Call the function, and take away what it drew once the caller has rendered it."""
        try:
            yield self._outcome(values)
        finally:
            for artist in self._added():
                artist.remove()
            for axes in self.figure.axes:
                axes.containers.clear()
                axes.set_prop_cycle(None)

    def png(self, artists: list[Artist]) -> bytes:
        """The whole picture."""
        self.figure.set_dpi(self.dpi)
        self._canvas.restore_region(self._background)
        return self._encoded(artists, "RGB", format="png", compress_level=1)

    def webp(self, artists: list[Artist]) -> bytes:
        """These artists alone, on a clear ground."""
        self.figure.set_dpi(self.dpi)
        self._canvas.get_renderer().clear()
        return self._encoded(artists, "RGBA", format="webp", lossless=True, method=1, quality=25)

    def _encoded(self, artists: list[Artist], mode: str, **options: Any) -> bytes:
        with emphasised(artists):
            for artist in artists:
                artist.draw(self._canvas.get_renderer())
        pixels, file = self._canvas.buffer_rgba(), BytesIO()
        size = (pixels.shape[1], pixels.shape[0])
        Image.frombuffer("RGBA", size, pixels).convert(mode).save(file, **options)
        return file.getvalue()

    def _outcome(self, values: Mapping[str, Any]) -> Outcome:
        try:
            readouts = self._draw(**values) or {}
        except InputError as impossible:
            return Outcome([], {}, str(impossible))
        if self._axes_state() != self._frame:
            raise RuntimeError("A lab's function changed limits or titles; set them before it.")
        return Outcome(sorted(self._added(), key=lambda artist: artist.get_zorder()), readouts)

    def _artists(self) -> list[Artist]:
        owners: list[Artist] = [self.figure, *self.figure.axes]
        return [artist for owner in owners for artist in owner.get_children()]

    def _added(self) -> list[Artist]:
        return [artist for artist in self._artists() if artist not in self._fixed]

    def _axes_state(self) -> list[Any]:
        return [(axes.get_xlim(), axes.get_ylim(), axes.get_title()) for axes in self.figure.axes]
