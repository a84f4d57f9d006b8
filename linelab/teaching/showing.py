"""`show`: a figure with its text alternative, or a derivation with its stepper."""

from base64 import b64encode
from html import escape
from io import BytesIO
from typing import TYPE_CHECKING

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from linelab.errors import InputError
from linelab.teaching.page.output import assets, publish
from linelab.teaching.page.projection import emphasised, screen
from linelab.teaching.stepper import derivation_html
from linelab.teaching.style import PIXELS_PER_INCH

if TYPE_CHECKING:
    from linelab.symbolic import Derivation

_HEAVY_SVG = 400_000  # bytes; a mesh or a field map past this is lighter as pixels


def show(subject: "Figure | Derivation", alt: str = "") -> None:
    """Show a derivation a step at a time, or a figure, which `alt` describes in words."""
    if isinstance(subject, Figure):
        publish(_figure_html(subject, alt), alt)
    elif hasattr(subject, "steps"):
        plain = [f"{step} {step.reason}\n    {step.latex}" for step in subject.steps]
        results = [[step.result, step.latex] for step in subject.steps if step.result]
        publish(derivation_html(subject), "\n".join([subject.title, *plain]), formulas=results)
    else:
        raise InputError(f"subject is {subject!r:.60}; it must be a figure or a derivation.")


def _figure_html(figure: Figure, alt: str) -> str:
    def saved(kind: str) -> bytes:
        file = BytesIO()
        with emphasised([figure]):
            figure.savefig(file, format=kind, dpi=2 * PIXELS_PER_INCH)
        return file.getvalue()

    plt.close(figure)
    kind, data = "svg+xml", saved("svg")
    if len(data) > _HEAVY_SVG:
        kind, data = "png", saved("png")
    width = figure.get_figwidth() * PIXELS_PER_INCH * screen.zoom
    return (
        f'{assets("panel.css")}<img class="linelab-figure" width="{width:.0f}" '
        f'alt="{escape(alt)}" src="data:image/{kind};base64,{b64encode(data).decode()}">'
    )
