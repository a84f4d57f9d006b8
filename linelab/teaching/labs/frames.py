"""A lab in the book: every setting drawn in advance, for native controls to choose from."""

import gzip
import json
from base64 import b64encode
from collections.abc import Callable, Mapping
from html import escape
from itertools import product

import matplotlib as mpl
from matplotlib.artist import Artist

from linelab.checks import require
from linelab.teaching.labs.controls import Choice, Control, TimeSlider
from linelab.teaching.labs.scene import Scene
from linelab.teaching.labs.svg import svg_address
from linelab.teaching.page.output import FULL_SCREEN_BUTTON, assets
from linelab.teaching.style import PIXELS_PER_INCH

MOST_BYTES = 3_000_000
_HEAVY_SVG = 25_000  # compressed bytes; past this a frame is a field map, better kept as pixels


def stored_lab(scene: Scene, controls: Mapping[str, Control], title: str, alt: str) -> str:
    # A fixed salt gives equal pictures equal text, which is then stored once.
    with mpl.rc_context({"svg.hashsalt": "linelab"}):
        background = svg_address(scene, [scene.figure])
        with scene.posed({name: control.default for name, control in controls.items()}) as default:
            encode = _encoder(scene, default.artists)
            first = encode(default.artists)
        frames = _packed_frames(scene, controls, encode)
    width, height = (round(side * PIXELS_PER_INCH) for side in scene.figure.get_size_inches())
    size = f'width="{width}" height="{height}"'
    html = (
        f"{assets('panel.css', 'lab.css', 'panel.js', 'lab.js')}"
        f'<div class="linelab-panel linelab-lab mathjax_ignore" role="group" '
        f'aria-label="{escape(title)}" style="--aspect:{width / height:.3f}">'
        f'<div class="linelab-bar"><span class="linelab-title">{escape(title)}</span>'
        f"{FULL_SCREEN_BUTTON}</div>"
        f'<div class="linelab-controls">{"".join(map(_control_html, controls.values()))}</div>'
        f'<div class="linelab-stage" style="max-width:{width}px">'
        f'<img alt="{escape(alt)}" {size} src="{escape(background)}">'
        f'<img class="linelab-moving" alt="" {size} src="{escape(first)}">'
        '<div class="linelab-reason" role="alert"></div></div>'
        f'<div class="linelab-readouts" aria-live="polite">{default.readouts_html()}</div>'
        f'<script type="application/gzip">{frames}</script></div>'
    )
    allowed = f"at most {MOST_BYTES} (give its sliders fewer positions)"
    stored = len(html.encode())
    require(f'the size of "{title}" in the book', stored, stored <= MOST_BYTES, allowed, "bytes")
    return html


def _encoder(scene: Scene, sample: list[Artist]) -> Callable[[list[Artist]], str]:
    def vector(artists: list[Artist]) -> str:
        return svg_address(scene, artists)

    def pixels(artists: list[Artist]) -> str:
        return "data:image/webp;base64," + b64encode(scene.webp(artists)).decode()

    return pixels if len(gzip.compress(vector(sample).encode())) > _HEAVY_SVG else vector


def _packed_frames(
    scene: Scene, controls: Mapping[str, Control], encode: Callable[[list[Artist]], str]
) -> str:
    """One frame for each setting, the last control changing fastest."""
    pictures: dict[str, int] = {}
    frames = []
    for setting in product(*([c.values[k] for k in c.in_book] for c in controls.values())):
        with scene.posed(dict(zip(controls, setting, strict=True))) as outcome:
            picture = pictures.setdefault(encode(outcome.artists), len(pictures))
            frames.append([picture, outcome.readouts_html(), outcome.reason])
    payload = json.dumps({"pictures": list(pictures), "frames": frames}, ensure_ascii=False)
    return b64encode(gzip.compress(payload.encode(), compresslevel=6, mtime=0)).decode()


def _control_html(control: Control) -> str:
    texts = [control.texts[k] for k in control.in_book]
    start, label = control.in_book.index(control.start), escape(control.label)
    # Without autocomplete="off" a reload keeps the control's position but not its picture.
    common = f'aria-label="{label}" autocomplete="off"'
    if isinstance(control, Choice):
        options = "".join(
            f'<option value="{k}"{" selected" * (k == start)}>{escape(text)}</option>'
            for k, text in enumerate(texts)
        )
        field = f"<select {common}>{options}</select>"
    else:
        shown = escape(texts[start])
        field = (
            f'<input type="range" min="0" max="{len(texts) - 1}" value="{start}" {common} '
            f'aria-valuetext="{shown}" data-texts="{escape(json.dumps(texts))}"><b>{shown}</b>'
        )
    play = '<button type="button" class="linelab-play">Play</button>'
    return (
        f'<div class="linelab-control"><label><span>{label}</span>{field}</label>'
        f"{play * isinstance(control, TimeSlider)}</div>"
    )
