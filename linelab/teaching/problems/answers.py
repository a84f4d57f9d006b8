"""Answer boxes and predictions. They are judged in the browser, so they need no kernel."""

import json
from collections.abc import Mapping, Sequence
from hashlib import sha256
from html import escape
from string import ascii_uppercase

from linelab.checks import one_of, require
from linelab.teaching.page.markup import rich
from linelab.teaching.page.output import assets, publish
from linelab.teaching.problems.parts import Number, Options, Part

BOX_ASSETS = ("panel.css", "math.css", "answer.css", "typed.js", "memory.js", "boxes.js")
# Its script hears when this reaches the page, and restores the element that holds it.
WAKE = "<linelab-wake></linelab-wake>"


def check_answer(
    label: str,
    answer: complex,
    unit: str = "",
    *,
    tolerance: float = 0.01,
    slips: Mapping[str, complex] | None = None,
) -> None:
    """Show a box that says whether a typed number is `answer`, or what the likely slip was.

    `answer` is in `unit`, and `tolerance` is relative. `slips` maps a message to the wrong value
    that earns it. Factors of √3, 3 or ten, the sign, and degrees for radians are always named.
    """
    part = Number(label, answer, unit, tolerance=tolerance, slips=slips or {})
    html = assets(*BOX_ASSETS) + box_html(part)
    publish(html, f"{label}: ____ {unit}", counted=[_box_name(part, "")])


def answer_html(
    label: str, answer: complex, unit: str, tolerance: float, slips: Mapping[str, complex]
) -> str:
    part = Number(label, answer, unit, tolerance=tolerance, slips=slips)
    return assets(*BOX_ASSETS) + box_html(part)


def predict(*choices: str, right: str, why: str) -> None:
    """Show choices, lettered from A, and have the reader commit to one before a lab.

    `right` is a letter. The verdict and `why` stay folded until the reader opens them.
    The texts are Markdown with `$...$` maths.
    """
    require("the number of choices", len(choices), 2 <= len(choices) <= 6, "2 to 6")
    letters = list(ascii_uppercase[: len(choices)])
    one_of("right", right, letters)
    publish(
        f'{assets(*BOX_ASSETS)}<div class="linelab-panel linelab-predict mathjax_ignore" '
        f'data-name="{storage_name(*choices, why)}" data-right="{letters.index(right)}" '
        f'data-lm-suppress-shortcuts="true">{_choices_html("Your prediction", choices)}'
        '<button type="button" class="linelab-commit">Commit</button><p role="status"></p>'
        '<details class="linelab-fold"><summary>Once you have tried it: the answer</summary>'
        f'<p><b class="linelab-outcome"></b> The answer is {right}.</p>{rich(why)}'
        f'<button type="button" class="linelab-again">Vote again</button></details>{WAKE}</div>',
        "\n".join(f"{letter}. {choice}" for letter, choice in zip(letters, choices, strict=True)),
    )


def storage_name(*identity: str) -> str:
    """The name under which the browser remembers something; the same in the book and JupyterLab."""
    return sha256(json.dumps(identity).encode()).hexdigest()[:16]


def _box_name(part: Part, context: str) -> str:
    # With the key in the name, a corrected exercise does not inherit an old verdict.
    key = part.order if isinstance(part, Options) else (part.unit, f"{part.answer:.4g}")
    return storage_name(context, part.label, *key)


def box_html(part: Part, context: str = "") -> str:
    """The box for one part. `context` tells it from a twin in another problem."""
    key: dict[str, object]
    if isinstance(part, Options):
        key = {"reasons": [part.wrong.get(option) for option in part.order]}
        field = _choices_html(part.label, part.order)
    else:
        slips = [[_pair(value), message] for message, value in part.slips.items()]
        key = {"answer": _pair(part.answer), "unit": part.unit, "tolerance": part.tolerance}
        key["slips"] = slips
        form = ' placeholder="3 + j4, or 5 &lt; 53.1"' if part.is_complex else ""
        field = (
            f'<label><span>{escape(part.label)}</span><input type="text"{form} size="16" '
            'autocomplete="off" autocapitalize="off" spellcheck="false">'
            f"<span>{escape(part.unit)}</span></label>"
        )
    return (
        f'<div class="linelab-panel linelab-answer mathjax_ignore" '
        f'data-name="{_box_name(part, context)}" data-key="{escape(json.dumps(key))}" '
        f'data-lm-suppress-shortcuts="true">{field}'
        f'<button type="button">Check</button><p role="status"></p>{WAKE}</div>'
    )


def _pair(value: complex) -> list[float]:
    return [value.real, value.imag]


def _choices_html(label: str, choices: Sequence[str]) -> str:
    items = "".join(
        f'<label><input type="radio" name="choice" value="{k}">'
        f"<span><b>{ascii_uppercase[k]}</b> {rich(choice, inline=True)}</span></label>"
        for k, choice in enumerate(choices)
    )
    # A form of their own keeps these buttons apart from any others on the page.
    return (
        '<form class="linelab-choices" autocomplete="off">'
        f"<fieldset><legend>{rich(label, inline=True)}</legend>{items}</fieldset></form>"
    )
