"""Keep this curve: faded copies of a lab's curves, each set with a mark of its own."""

from collections.abc import Mapping, Sequence
from copy import copy
from html import escape
from typing import NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

_MARKS = {"o": "○", "s": "□", "^": "△", "D": "◇"}
_MOST_GAPS = 20  # a line broken more often than this is a mesh or a pattern


class _Ghost(NamedTuple):
    setting: Mapping[str, str]
    mark: str
    lines: list[Line2D]


class Ghosts:
    """A setting is each control's label with the text of its value. lab.js is this class's twin."""

    def __init__(self, where: bool | Sequence[Axes]) -> None:
        self._where = where
        self.kept: list[_Ghost] = []

    @property
    def artists(self) -> list[Line2D]:
        return [line for ghost in self.kept for line in ghost.lines]

    def curves(self, artists: Sequence[Artist]) -> list[Line2D]:
        """Those of a picture's artists that would be kept. With none, a lab needs no button."""
        old = self.artists
        lines = [a for a in artists if isinstance(a, Line2D) and a not in old and self._where]
        chosen = [line for line in lines if line.get_gid() == "keep"]
        return chosen or [line for line in lines if self._is_curve(line)]

    def keep(self, artists: Sequence[Artist], setting: Mapping[str, str]) -> None:
        """Call while the scene is posed. A fifth ghost takes the place of the oldest."""
        curves = self.curves(artists)
        if curves and all(ghost.setting != setting for ghost in self.kept):
            self.kept = self.kept[1 - len(_MARKS) :]
            mark = next(m for m in _MARKS if all(ghost.mark != m for ghost in self.kept))
            self.kept.append(_Ghost(setting, mark, [_faded(line, mark) for line in curves]))

    def clear(self) -> None:
        self.kept = []

    def key_html(self, present: Mapping[str, str]) -> str:
        """Each ghost's mark, with the settings in which the pictures on show differ."""
        differ = [k for k in present if any(g.setting[k] != present[k] for g in self.kept)]
        return "".join(
            f"<span><b>{_MARKS[ghost.mark]}</b> "
            f"{escape(', '.join(f'{k} {ghost.setting[k]}' for k in differ or present))}</span>"
            for ghost in self.kept
        )

    def _is_curve(self, line: Line2D) -> bool:
        points, axes = np.asarray(line.get_xydata()), line.axes
        if axes is None or not (axes.axison if self._where is True else axes in self._where):  # type: ignore[operator]
            return False
        gaps = int(np.diff(np.isnan(points[:, 1])).sum())
        return len(points) > 2 and line.get_linestyle() != "None" and gaps <= 2 * _MOST_GAPS


def _faded(line: Line2D, mark: str) -> Line2D:
    ghost = copy(line)
    # Staggered, so that the marks of curves that coincide do not hide each other.
    every = (0.03 + 0.04 * list(_MARKS).index(mark), 0.2) if line.get_linestyle() != "None" else 1
    ghost.set(alpha=0.55, linewidth=1.3, marker=mark, markevery=every, markersize=5.5)
    ghost.set(markerfacecolor="white", markeredgecolor=line.get_color(), markeredgewidth=1.2)
    return ghost
