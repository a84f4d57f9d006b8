"""A lab in JupyterLab: ipywidgets controls and a PNG for each change, over a still picture.

Widgets die with their kernel, so the still is an output of its own. It is what a saved or exported
notebook shows, and live.css hides it only while the widgets answer.
"""

from base64 import b64encode
from collections.abc import Mapping
from html import escape
from uuid import uuid4

import ipywidgets as widgets
from IPython.display import display

from linelab.teaching.labs.controls import Choice, Control, TimeSlider
from linelab.teaching.labs.scene import Scene
from linelab.teaching.page.output import assets, if_untrusted
from linelab.teaching.page.projection import screen
from linelab.teaching.style import PIXELS_PER_INCH

_WAKE = "This is a still picture. To wake the lab, choose Run ▸ Run All Cells in JupyterLab."
_UNTRUSTED = "This copy was saved elsewhere, so Jupyter does not trust it. "
# For front ends that lay outputs out in their own way, such as VS Code.
_HIDE_STILLS = "<style>.linelab-asleep:not(.jp-OutputArea-child *) { display: none; }</style>"


def _classed(widget: widgets.DOMWidget, *names: str) -> widgets.DOMWidget:
    for name in names:
        widget.add_class(f"linelab-{name}")
    return widget


class LiveLab:
    """Draws inside the change handler on purpose. The browser holds back a control's next value
    until the kernel is idle, and then sends only the latest, so a drag queues no stale frames.
    """

    def __init__(self, scene: Scene, controls: Mapping[str, Control], title: str, alt: str) -> None:
        self.scene, self.controls, self.title, self.alt = scene, controls, title, alt
        self.inputs = {name: self._input(control) for name, control in controls.items()}
        self.picture = widgets.Image(format="png")
        self.reason = _classed(widgets.HTML(), "reason")
        self.readouts = _classed(widgets.HTML(), "readouts")
        self.key = _classed(widgets.HTML(), "key")
        self.keep = _classed(widgets.Button(description="Keep this curve"), "keep")
        self.clear = _classed(widgets.Button(description="Clear", disabled=True), "clear")
        self.keep.on_click(self._keep_or_clear)
        self.clear.on_click(self._keep_or_clear)
        self._stage = _classed(widgets.Box([self.picture, self.reason]), "stage")
        self._still_id, self._shown, self._has_curves = uuid4().hex, False, False
        self.restyle()
        heading = widgets.HTML(
            f'{_HIDE_STILLS}<span class="linelab-title">{escape(title)}</span>'
            f'<span class="linelab-unseen">{escape(alt)}</span>'
        )
        # live.js presses this when the kernel may have gone. A living one releases it.
        pulse = _classed(widgets.ToggleButton(), "pulse")
        pulse.observe(lambda _: setattr(pulse, "value", False), "value")
        bar = [heading, self.keep, self.clear] if self._has_curves else [heading]
        rows = [self._row(controls[name], widget) for name, widget in self.inputs.items()]
        parts = [_classed(widgets.Box(bar), "bar"), _classed(widgets.Box(rows), "controls")]
        parts += [self._stage, self.key, self.readouts, pulse]
        self.widget = _classed(widgets.VBox(parts), "panel", "live")
        if scene.figure.get_figwidth() < 1.15 * scene.figure.get_figheight():
            _classed(self.widget, "upright")
        screen.labs.add(self)

    def show(self) -> None:
        display(self._still(), raw=True, display_id=self._still_id)
        self._shown = True
        # An export falls back on the empty HTML, not on the widget's repr.
        fallback = {"text/html": "<span></span>", "text/plain": ""}
        display(self.widget._repr_mimebundle_() | fallback, raw=True)

    def update(self, _change: object = None) -> None:
        try:
            with self.scene.posed(self._values()) as outcome:
                png = b"" if outcome.reason else self.scene.png(outcome.artists)
                self._has_curves = self._has_curves or bool(
                    self.scene.ghosts.curves(outcome.artists)
                )
        except Exception as error:
            # JupyterLab hides a handler's traceback in its log, and the old picture would mislead.
            self._explain(f"This lab's code failed. {type(error).__name__}: {error}")
            raise
        # Sent last and together, so that the browser paints once.
        if png:
            self.picture.value, self.readouts.value = png, outcome.readouts_html()
        self.key.value = self.scene.ghosts.key_html(self._setting())
        self._explain(outcome.reason)

    def restyle(self) -> None:
        """Follow projector mode, and the kept curves, even in the dimmed picture."""
        if self.picture.value:
            self.scene.redraw_background()
        self._stage.layout.max_width = f"{self._width() * screen.zoom:.0f}px"
        self._repaint()

    def _repaint(self) -> None:
        self.update()
        if self.reason.value and self.scene.last_possible is not None:
            with self.scene.posed(self.scene.last_possible) as outcome:
                self.picture.value = self.scene.png(outcome.artists)

    def _keep_or_clear(self, button: widgets.Button) -> None:
        if button is self.keep:
            with self.scene.posed(self._values()) as outcome:
                self.scene.ghosts.keep(outcome.artists, self._setting())
        else:
            self.scene.ghosts.clear()
        self.clear.disabled = not self.scene.ghosts.kept
        self._repaint()
        if self._shown and not self.reason.value:  # a comparison is worth saving and handing in
            display(self._still(), raw=True, display_id=self._still_id, update=True)

    def _still(self) -> dict[str, str]:
        """Inline styles and plain tags, which are all that an untrusted notebook keeps."""
        setting = "; ".join(f"{label} {text}" for label, text in self._setting().items())
        readouts = self.readouts.value.replace("</span><b>", " </span><b>")
        html = (
            f"{assets('panel.css', 'lab.css', 'live.css', 'live.js')}"
            '<div class="linelab-panel linelab-asleep mathjax_ignore">'
            f"<p><i>{if_untrusted(_UNTRUSTED)}{_WAKE}</i></p>"
            f"<p><b>{escape(self.title)}.</b> {escape(setting)}</p>"
            f'<img alt="{escape(self.alt)}" width="{self._width():.0f}" '
            f'src="data:image/png;base64,{b64encode(self.picture.value).decode()}">'
            f'<div class="linelab-key">{self.key.value.replace("</span>", " </span>")}</div>'
            f'<div class="linelab-readouts">{readouts}</div></div>'
        )
        return {"text/html": html, "text/plain": f"{self.title}. {self.alt}"}

    def _values(self) -> dict[str, object]:
        return {name: c.values[self.inputs[name].index] for name, c in self.controls.items()}

    def _setting(self) -> dict[str, str]:
        return {c.label: c.texts[self.inputs[name].index] for name, c in self.controls.items()}

    def _width(self) -> float:
        return self.scene.figure.get_figwidth() * PIXELS_PER_INCH

    def _explain(self, reason: str) -> None:
        self.reason.value = f'<p role="alert">{escape(reason)}</p>' if reason else ""
        self.keep.disabled = bool(reason)

    def _input(self, control: Control) -> widgets.DOMWidget:
        kind = widgets.Dropdown if isinstance(control, Choice) else widgets.SelectionSlider
        widget = kind(options=control.texts, index=control.start, description=control.label)
        widget._index_metadata = {"echo_update": False}  # one message less for each move
        widget.observe(self.update, "index")
        return widget

    def _row(self, control: Control, widget: widgets.DOMWidget) -> widgets.DOMWidget:
        if not isinstance(control, TimeSlider):
            return widget
        # Not widgets.Play, which doubles the messages and keeps to no clock.
        play = widgets.HTML(
            f'<button type="button" class="linelab-play" data-seconds="{control.seconds}"'
            f"{' data-loop' * control.loop}>Play</button>"
        )
        return _classed(widgets.HBox([widget, play]), "timed")
