"""A derivation as HTML that is read a step at a time. Without its script, every step shows."""

import re
from collections.abc import Mapping
from html import escape
from typing import TYPE_CHECKING

from linelab.teaching.page.markup import mathml
from linelab.teaching.page.output import FULL_SCREEN_BUTTON, assets

if TYPE_CHECKING:
    from linelab.symbolic.engine.derivation import Derivation, Step

_STYLES = ("panel.css", "math.css", "wide.css", "derivation.css")
_SCRIPTS = ("panel.js", "wide.js", "stepper.js")


def derivation_html(cases: Mapping[str, "Derivation"], drawing: str = "") -> str:
    """One panel for the `cases`, keyed by their assumptions, with the HTML of their `drawing`."""
    first = next(iter(cases.values()))
    title = escape(first.title)
    options = "".join(f"<option>{escape(str(label))}</option>" for label in cases)
    choice = f'<label>Assume <select autocomplete="off">{options}</select></label>'
    return (
        f"{assets(*_STYLES, *_SCRIPTS)}"
        f'<div class="linelab-panel linelab-derivation tex2jax_process" tabindex="0" role="group" '
        f'aria-label="Derivation: {title}. The left and right arrow keys step through it." '
        'data-lm-suppress-shortcuts="true">'
        f'<div class="linelab-bar"><span class="linelab-title">{title}</span>'
        f"{choice * (len(cases) > 1)}{FULL_SCREEN_BUTTON}</div>"
        '<div class="linelab-bar linelab-stepping">'
        '<button type="button" class="linelab-previous" aria-disabled="true">← Previous</button>'
        '<button type="button" class="linelab-next">Next →</button>'
        '<button type="button" class="linelab-all" aria-pressed="false">Show all</button>'
        f'<span class="linelab-count" aria-live="polite">Step 1 of {len(first.steps)}</span></div>'
        f'<div class="linelab-working">{drawing}'
        f"{''.join(_case_html(*case, chosen=k == 0) for k, case in enumerate(cases.items()))}"
        "</div></div>"
    )


def _case_html(label: str, derivation: "Derivation", chosen: bool) -> str:
    results = [step for step in derivation.steps if step.result] or derivation.steps[-1:]
    steps = "".join(_step_html(step, step in results) for step in derivation.steps)
    return (
        f'<div class="linelab-steps{" linelab-chosen" * chosen}" data-case="{escape(str(label))}" '
        f'data-title="{escape(derivation.title)}">{steps}</div>'
    )


def _maths(tex: str, block: bool = False) -> str:
    """TeX for MathJax, and MathML that the style sheet shows until MathJax has typeset it.

    The MathML starts hidden, since an untrusted notebook keeps only its letters.
    """
    source = rf"\[{escape(tex)}\]" if block else rf"\({escape(tex)}\)"
    return (
        f'<span class="linelab-tex">{source}</span>'
        f'<span class="linelab-mathml" style="display:none">{mathml(tex, block)}</span>'
    )


def _prose(text: str) -> str:
    parts = re.split(r"\$(.+?)\$", text)
    return "".join(_maths(part) if k % 2 else escape(part) for k, part in enumerate(parts))


def _step_html(step: "Step", is_result: bool) -> str:
    state = "linelab-current" if step.number == 1 else "linelab-pending"
    latex = rf"\boxed{{{step.latex}}}" if step.result else step.latex
    mark, meaning = (
        ("given", "A law, a definition or an assumption")
        if step.given
        else ("✓", "Computed or proved by SymPy")
    )
    goal = f'<p class="linelab-goal" style="display:none"><b>Result</b> {_prose(step.result)}</p>'
    return (
        f'<div class="linelab-step {state}{" linelab-result" * is_result}">{goal * is_result}'
        f'<p>{_prose(step.reason)}</p><div class="linelab-equation">{_maths(latex, True)}</div>'
        f'<span class="linelab-number">{step}<small title="{meaning}">{mark}</small></span></div>'
    )
