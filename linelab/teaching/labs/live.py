"""A lab in JupyterLab: ipywidgets controls, and a PNG for each change."""

from collections.abc import Mapping
from html import escape
from typing import Any

import ipywidgets as widgets

from linelab.teaching.labs.controls import Choice, Control, TimeSlider
from linelab.teaching.labs.scene import Scene
from linelab.teaching.page.output import assets
from linelab.teaching.page.projection import screen
from linelab.teaching.style import PIXELS_PER_INCH


def _classed(widget: Any, name: str) -> Any:
    return widget.add_class(f"linelab-{name}")


class LiveLab:
    """Draws inside the change handler on purpose. The browser holds back a control's next value
    until the kernel is idle, and then sends only the latest, so a drag queues no stale frames.
    """

    def __init__(self, scene: Scene, controls: Mapping[str, Control], title: str, alt: str) -> None:
        self.scene, self.controls, self.title = scene, controls, title
        self.inputs = {name: self._input(control) for name, control in controls.items()}
        self.picture = widgets.Image(format="png")
        self.reason = _classed(widgets.HTML(), "reason")
        self.readouts = _classed(widgets.HTML(), "readouts")
        self._stage = _classed(widgets.Box([self.picture, self.reason]), "stage")
        rows = [self._row(controls[name], widget) for name, widget in self.inputs.items()]
        heading = widgets.HTML(
            f'{assets("panel.css", "lab.css")}<span class="linelab-title">{escape(title)}</span>'
            f'<span class="linelab-unseen">{escape(alt)}</span>'
        )
        parts = [heading, _classed(widgets.Box(rows), "controls"), self._stage, self.readouts]
        self.widget = _classed(_classed(widgets.VBox(parts), "panel"), "live")
        self._fit()
        self.update()
        screen.labs.add(self)

    def update(self, _change: object = None) -> None:
        values = {name: c.values[self.inputs[name].index] for name, c in self.controls.items()}
        try:
            with self.scene.posed(values) as outcome:
                if not outcome.reason:
                    self.picture.value = self.scene.png(outcome.artists)
        except Exception as error:
            # JupyterLab hides a handler's traceback in its log, and the old picture would mislead.
            self._explain(f"This lab's code failed. {type(error).__name__}: {error}")
            raise
        self._explain(outcome.reason)
        self.readouts.value = outcome.readouts_html()

    def restyle(self) -> None:
        self.scene.redraw_background()
        self._fit()
        self.update()

    def _fit(self) -> None:
        width = self.scene.figure.get_figwidth() * PIXELS_PER_INCH * screen.zoom
        self._stage.layout.max_width = f"{width:.0f}px"

    def _explain(self, reason: str) -> None:
        self.reason.value = f'<p role="alert">{escape(reason)}</p>' if reason else ""
        self.picture.layout.visibility = "hidden" if reason else None

    def _input(self, control: Control) -> Any:
        kind = widgets.Dropdown if isinstance(control, Choice) else widgets.SelectionSlider
        widget = kind(options=control.texts, index=control.start, description=control.label)
        widget.observe(self.update, "index")
        return widget

    def _row(self, control: Control, widget: Any) -> Any:
        if not isinstance(control, TimeSlider):
            return widget
        play = widgets.Play(control.start, max=len(control.values) - 1, interval=80)
        play.show_repeat = False
        widgets.jslink((play, "value"), (widget, "index"))
        return _classed(widgets.HBox([widget, play]), "timed")
