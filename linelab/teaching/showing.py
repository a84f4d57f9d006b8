"""`show`: a figure with its text alternative, or a derivation with its stepper."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, cast
from weakref import WeakKeyDictionary

import matplotlib.pyplot as plt
from matplotlib.figure import Figure

from linelab.errors import InputError
from linelab.teaching.page.output import assets, publish
from linelab.teaching.page.pictures import figure_html
from linelab.teaching.page.projection import emphasised, screen
from linelab.teaching.stepper import derivation_html

if TYPE_CHECKING:
    from linelab.symbolic import Derivation

_shown: WeakKeyDictionary[Figure, str] = WeakKeyDictionary()


def show(
    subject: "Figure | Derivation | Mapping[str, Derivation]",
    alt: str = "",
    *,
    drawing: Figure | None = None,
) -> None:
    """Show a figure, which `alt` describes in words, or a derivation a step at a time.

    Derivations keyed by their assumptions, `{"Solid": one, "Hollow": other}`, share one panel
    with a list to choose from. A derivation's `drawing` stays beside its steps in full screen.
    With `alt` it also stands above them on the page; without, it is a figure already shown.
    """
    if isinstance(subject, Figure) and drawing is None:
        _shown[subject] = _figure_html(subject, alt)
        publish(_shown[subject], alt)
        return
    cases = subject if isinstance(subject, Mapping) else {"": cast("Derivation", subject)}
    if not cases or not all(getattr(case, "steps", None) for case in cases.values()):
        raise InputError(
            f"subject is {subject!r:.60}; it must be a figure or a derivation with steps, or a "
            "dictionary of derivations. Only derivations take a drawing."
        )
    plain: list[str] = []
    formulas: dict[str, str] = {}
    for case in cases.values():
        plain += [case.title, *(f"{step} {step.reason}\n    {step.latex}" for step in case.steps)]
        formulas |= {s.result: s.latex for s in case.steps if s.result not in ("", *formulas)}
    html = derivation_html(cases, "" if drawing is None else _drawing_html(drawing, alt))
    publish(html, "\n".join(plain), formulas=[list(pair) for pair in formulas.items()])


def _drawing_html(drawing: Figure, alt: str) -> str:
    if not isinstance(drawing, Figure) or not (alt or drawing in _shown):
        raise InputError(
            f"drawing is {drawing!r:.60}; it must be a figure that has been shown, "
            "or a new one that alt describes."
        )
    if alt:
        _shown[drawing] = _figure_html(drawing, alt)
    repeated = "" if alt else ' style="display:none"'
    return f'<div class="linelab-drawing"{repeated}>{_shown[drawing]}</div>'


def _figure_html(figure: Figure, alt: str) -> str:
    plt.close(figure)
    with emphasised([figure]):
        return assets("panel.css") + figure_html(figure, alt, screen.zoom)
