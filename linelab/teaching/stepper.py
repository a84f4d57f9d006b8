"""A derivation as HTML that is read a step at a time. Without its script, every step shows."""

import re
from html import escape
from typing import TYPE_CHECKING

from linelab.teaching.page.output import FULL_SCREEN_BUTTON, assets

if TYPE_CHECKING:
    from linelab.symbolic.engine.derivation import Derivation, Step


def derivation_html(derivation: "Derivation") -> str:
    title = escape(derivation.title)
    return (
        f"{assets('panel.css', 'derivation.css', 'panel.js', 'derivation.js')}"
        f'<div class="linelab-panel linelab-derivation tex2jax_process" tabindex="0" role="group" '
        f'aria-label="Derivation: {title}. The left and right arrow keys step through it." '
        'data-lm-suppress-shortcuts="true">'
        f'<div class="linelab-bar"><span class="linelab-title">{title}</span>'
        f"{FULL_SCREEN_BUTTON}</div>"
        '<div class="linelab-bar linelab-stepping">'
        '<button type="button" class="linelab-previous" aria-disabled="true">← Previous</button>'
        '<button type="button" class="linelab-next">Next →</button>'
        '<button type="button" class="linelab-all" aria-pressed="false">Show all</button>'
        f'<span class="linelab-count" aria-live="polite">Step 1 of {len(derivation.steps)}</span>'
        f'</div><div class="linelab-steps">{"".join(map(_step_html, derivation.steps))}</div></div>'
    )


def _step_html(step: "Step") -> str:
    reason = re.sub(r"\$(.+?)\$", r"\\(\1\\)", escape(step.reason))
    state = "linelab-current" if step.number == 1 else "linelab-pending"
    latex = rf"\boxed{{{step.latex}}}" if step.result else step.latex
    mark, meaning = (
        ("given", "A law, a definition or an assumption")
        if step.given
        else ("✓", "Computed or proved by SymPy")
    )
    return (
        f'<div class="linelab-step {state}"><p>{reason}</p>'
        rf'<div class="linelab-equation">\[{escape(latex)}\]</div>'
        f'<span class="linelab-number">{step}<small title="{meaning}">{mark}</small></span></div>'
    )
