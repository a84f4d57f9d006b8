"""Projector mode: large type, thick lines and high contrast."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from typing import Protocol
from weakref import WeakSet

import matplotlib as mpl
import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import Collection
from matplotlib.colors import same_color
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.text import Annotation, Text

from linelab.teaching.page.output import assets, publish
from linelab.teaching.style import GREY, INK, PIXELS_PER_INCH

_ZOOM, _THICKER, _LARGER = 1.5, 1.5, 1.12


class _Restyled(Protocol):
    def restyle(self) -> None: ...


@dataclass
class _Screen:
    projecting: bool = False
    labs: WeakSet[_Restyled] = field(default_factory=WeakSet)

    @property
    def zoom(self) -> float:
        return _ZOOM if self.projecting else 1.0


screen = _Screen()


def projector(on: bool = True) -> None:
    """Switch this notebook's text, derivations and labs to projector mode, or back.

    Labs and derivations that are already on the page change at once; figures, when next drawn.
    The large text lasts as long as this call's output, so switch back in the same cell.
    """
    screen.projecting = on
    mpl.rcParams["figure.dpi"] = PIXELS_PER_INCH * screen.zoom
    for lab in screen.labs:
        lab.restyle()
    message = f"Projector mode is {'on' if on else 'off'}."
    marker = '<linelab-projector class="linelab-projector-on"></linelab-projector>' * on
    publish(f"{assets('projector.css', 'projector.js')}<p>{message}{marker}</p>", message)


@contextmanager
def emphasised(roots: Iterable[Artist]) -> Iterator[None]:
    """While projecting, thicken the lines and enlarge and blacken the text under `roots`."""
    artists = {part for root in roots for part in root.findobj()} if screen.projecting else set()
    artists |= {a.arrow_patch for a in artists if isinstance(a, Annotation) and a.arrow_patch}
    with ExitStack() as undo:
        for artist in artists:
            if isinstance(artist, Text):
                size, colour = float(artist.get_fontsize()), artist.get_color()
                undo.callback(artist.set, fontsize=size, color=colour)
                dull = same_color(colour, INK) or same_color(colour, GREY)
                artist.set(fontsize=size * _LARGER, color="black" if dull else colour)
            elif isinstance(artist, Line2D | Patch | Collection):
                width = artist.get_linewidth()
                undo.callback(artist.set, linewidth=width)
                artist.set(linewidth=np.multiply(width, _THICKER))
        yield
