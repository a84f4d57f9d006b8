"""A problem on the page: one version in view, and more in store behind "New numbers"."""

import json
import os
from collections.abc import Callable
from html import escape

from IPython.display import display

from linelab.teaching.page.markup import rich
from linelab.teaching.page.output import BOOK_VARIABLE, assets, bundle, gzipped
from linelab.teaching.problems.answers import BOX_ASSETS, WAKE, box_html, storage_name
from linelab.teaching.problems.parts import Version

STORED_VERSIONS = 12
_MOST_SEEDS = 200  # searched for versions that differ


def show_card(name: str, level: str, version: Callable[[int], Version]) -> None:
    def output(first: int) -> dict[str, str]:
        html = card_html(name, level, version, first)
        return bundle(html, f"{name}\n{version(first).statement}")

    counted = {"counted": [storage_name(name)]}
    handle = display(output(0), raw=True, metadata=counted, display_id=True)
    if handle and not os.environ.get(BOOK_VARIABLE):
        _restock_on_request(lambda first: handle.update(output(first), raw=True))


def _restock_on_request(restock: Callable[[int], None]) -> None:
    """A hidden field is the card's line to the kernel, for when its versions run out."""
    from ipywidgets import Text

    field = Text(layout={"display": "none"}).add_class("linelab-restock")
    field.observe(lambda change: restock(int(change.new.split()[0])), "value")
    display(field._repr_mimebundle_() | {"text/plain": ""}, raw=True)


def distinct_versions(version: Callable[[int], Version], first: int) -> dict[int, Version]:
    found: dict[int, Version] = {}
    for seed in range(first, first + _MOST_SEEDS):
        if (drawn := version(seed)) not in found.values():
            found[seed] = drawn
        if len(found) == STORED_VERSIONS:
            break
    return found


def card_html(name: str, level: str, version: Callable[[int], Version], first: int = 0) -> str:
    stock = [
        [seed, _body(name, drawn)] for seed, drawn in distinct_versions(version, first).items()
    ]
    payload = json.dumps(stock, ensure_ascii=False)
    return (
        f"{assets(*BOX_ASSETS, 'problem.js')}"
        '<div class="linelab-panel linelab-problem mathjax_ignore" role="group" '
        f'aria-label="Problem {escape(name)}" data-name="{storage_name(name)}" data-seed="{first}">'
        f'<div class="linelab-bar"><span class="linelab-title">{escape(name)}</span>'
        f'<small>{level}</small><button type="button" class="linelab-new">New numbers</button>'
        f'</div><div class="linelab-version">{stock[0][1]}</div>'
        f'<script type="application/gzip">{gzipped(payload)}</script>{WAKE}</div>'
    )


def _body(name: str, version: Version) -> str:
    boxes = "".join(box_html(part, name + version.statement) for part in version.parts)
    return (
        f"{rich(version.statement)}{boxes}"
        f'<details class="linelab-fold"><summary>Hint</summary>{rich(version.hint)}'
        f'<details class="linelab-fold"><summary>Solution</summary>{rich(version.solution)}'
        "</details></details>"
    )
