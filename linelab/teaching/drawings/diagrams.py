"""Phasors and circuits, drawn on Matplotlib axes."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

import numpy as np
from contourpy import contour_generator
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch
from matplotlib.transforms import ScaledTranslation
from numpy.typing import ArrayLike

from linelab.checks import one_of
from linelab.teaching.style import BLUE, INK, RED

if TYPE_CHECKING:
    from schemdraw import Drawing


def arrow(
    ax: Axes,
    value: complex,
    label: str = "",
    *,
    start: complex = 0,
    colour: str = BLUE,
    side: str = "tip",
    width: float = 2,
) -> None:
    """Draw a phasor from `start`, with its label past the "tip", or on its "left" or "right".

    Left and right are as seen looking along the arrow. The axes should have equal scales.
    """
    one_of("side", side, ("tip", "left", "right"))
    value, start = complex(value), complex(start)
    if value == 0:
        return
    end = start + value
    # A short arrow gets a smaller head, which would otherwise overshoot its tail.
    points = abs(value) / abs(ax.viewLim.width) * ax.bbox.width * 72 / ax.figure.dpi
    patch = FancyArrowPatch(
        (start.real, start.imag),
        (end.real, end.imag),
        arrowstyle="-|>",
        mutation_scale=min(13, max(1.2 * points, 0.1)),
        shrinkA=0,
        shrinkB=0,
        linewidth=width,
        color=colour,
        zorder=3,
    )
    ax.add_artist(patch)
    if label:
        away = value / abs(value) * {"tip": 1, "left": 1j, "right": -1j}[side]
        at = end if side == "tip" else start + value / 2
        gap = ScaledTranslation(away.real / 18, away.imag / 18, ax.figure.dpi_scale_trans)
        ax.text(
            at.real,
            at.imag,
            label,
            color=colour,
            ha="left" if away.real > 0.4 else "right" if away.real < -0.4 else "center",
            va="bottom" if away.imag > 0.4 else "top" if away.imag < -0.4 else "center",
            transform=ax.transData + gap,
        )


def contour_lines(
    ax: Axes, x: ArrayLike, y: ArrayLike, values: ArrayLike, levels: Iterable[float], **style: Any
) -> None:
    """Draw the contours of `values[row of y, column of x]` in one `style`.

    It is quick enough for a lab, where `ax.contour` would take much of the time allowed.
    """
    contours = contour_generator(x, y, values)
    lines = [np.asarray(line) for level in levels for line in contours.lines(level)]
    ax.add_collection(LineCollection(lines, **style), autolim=False)


@contextmanager
def circuit(ax: Axes) -> Iterator["Drawing"]:
    """A schemdraw drawing on `ax`, in the course's style: `with circuit(ax) as d: d.add(...)`."""
    import schemdraw

    drawing = schemdraw.Drawing(canvas=ax, show=False)
    drawing.config(unit=2.5, fontsize=11, lw=1.5, color=INK)
    yield drawing
    drawing.draw(show=False)
    # schemdraw's limits leave out the labels.
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    ax.set(xlim=(left - 0.4, right + 0.4), ylim=(bottom - 0.2, top + 0.45), aspect="equal")
    ax.set_axis_off()


def ladder(
    ax: Axes,
    parts: Sequence[tuple[str, str]],
    *,
    voltages: tuple[str, str] = ("$V_S$", "$V_R$"),
    currents: tuple[str, str] = ("$I_S$", "$I_R$"),
) -> None:
    """Draw one phase of a two-port from its parts, sending end first.

    A part is a kind and a label, as in `[("shunt", "$Y/2$"), ("series", "$Z$")]`. "series" and
    "shunt" are boxes; add " R", " L" or " C" for that element's own symbol.
    """
    from schemdraw import elements as elm

    shapes = {"": elm.ResistorIEC, " R": elm.ResistorIEC, " L": elm.Inductor, " C": elm.Capacitor}
    kinds = {way + end: shape for way in ("series", "shunt") for end, shape in shapes.items()}
    height, lead = 2.2, 1.5
    with circuit(ax) as d:
        x, after_shunt = lead, False
        for kind, label in parts:
            one_of("a part's kind", kind, kinds)
            shunt = kind.startswith("shunt")
            if shunt and after_shunt:
                d.add(elm.Line().endpoints((x, height), (x + lead, height)))
                x += lead
            end = (x, 0) if shunt else (x + 2.2, height)
            part = kinds[kind]().at((x, height)).to(end)
            d.add(part.label(label, loc="bottom" if shunt else "top"))
            if shunt:
                d.add(elm.Dot().at((x, height)))
                d.add(elm.Dot().at(end))
            x, after_shunt = end[0], shunt
        d.add(elm.Line().endpoints((0, 0), (x + lead, 0)))
        for left, terminal, voltage, current in zip(
            (0, x), (0, x + lead), voltages, currents, strict=True
        ):
            d.add(elm.Line().endpoints((left, height), (left + lead, height)))
            flow = elm.Arrow().endpoints((left + 0.3, height + 0.3), (left + 1.1, height + 0.3))
            d.add(flow.color(RED).label(current))
            rise = elm.Arrow().endpoints((terminal, 0.3), (terminal, height - 0.3))
            d.add(rise.color(BLUE).label(voltage, loc="bottom" if terminal else "top"))
            for y in (0, height):
                d.add(elm.Dot(open=True).at((terminal, y)))
