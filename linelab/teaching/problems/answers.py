"""The answer box under an exercise. It runs in the browser, so it needs no kernel."""

import json
from collections.abc import Mapping
from html import escape

from linelab.checks import finite, require
from linelab.teaching.page.output import assets, publish


def check_answer(
    label: str,
    answer: float,
    unit: str = "",
    *,
    tolerance: float = 0.01,
    slips: Mapping[str, float] | None = None,
) -> None:
    """Show a box that says whether a typed number is `answer`, or what the likely slip was.

    `answer` is in `unit`, and `tolerance` is relative. `slips` maps a message to the wrong value
    that earns it. Factors of √3, 3 or ten, the sign, and degrees for radians are always named.
    """
    publish(answer_html(label, answer, unit, tolerance, slips or {}), f"{label}: ____ {unit}")


def answer_html(
    label: str, answer: float, unit: str, tolerance: float, slips: Mapping[str, float]
) -> str:
    right = float(finite("answer", answer))
    require("answer", right, right != 0, "other than 0, as its tolerance is relative")
    require("tolerance", tolerance, 0 < tolerance <= 0.1, "above 0 and at most 0.1")
    named = [[float(finite("a slip", value)), message] for message, value in slips.items()]
    for message, value in slips.items():
        distinct = abs(value - right) > 1.5 * tolerance * abs(right)
        require(f'the slip "{message}"', value, distinct, f"well outside {right:.6g} ± tolerance")
    key = json.dumps({"answer": right, "unit": unit, "tolerance": tolerance, "slips": named})
    return (
        f"{assets('panel.css', 'answer.css', 'answer.js')}"
        f'<div class="linelab-panel linelab-answer mathjax_ignore" data-key="{escape(key)}" '
        f'data-lm-suppress-shortcuts="true"><label><span>{escape(label)}</span>'
        '<input type="text" size="10" autocomplete="off" spellcheck="false">'
        f'<span>{escape(unit)}</span></label><button type="button">Check</button>'
        '<p role="status"></p></div>'
    )
