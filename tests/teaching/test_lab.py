import gzip
import json
import re
from base64 import b64decode
from io import BytesIO

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from linelab import InputError
from linelab.teaching import Choice, Lab, PowerFactorSlider, Slider, Steps, TimeSlider, projector
from linelab.teaching.labs.frames import stored_lab
from linelab.teaching.labs.live import LiveLab
from linelab.teaching.labs.scene import Scene

CONTROLS = {
    "slope": Slider("Slope", 0, 1, step=0.05, default=0.5),
    "name": Choice("<b>Name", ["<i>one", "two"]),
}


def sloping_line():
    figure = Figure(figsize=(3, 2))
    ax = figure.subplots()
    ax.set(xlim=(0, 1), ylim=(0, 1))

    def draw(slope, name):
        if slope == 1:
            raise InputError("Too <steep>.")
        ax.plot([0.1, 0.9], [0.1, 0.1 + 0.8 * slope], color="red")
        return {name: f"{-slope:.2f}"}

    return figure, draw


def pixels(png):
    return np.asarray(Image.open(BytesIO(png)).convert("RGB"))


@pytest.fixture
def live():
    return LiveLab(Scene(*sloping_line()), CONTROLS, "<u>Title", "<u>Alt")


def test_an_update_equals_a_figure_drawn_from_nothing(live):
    for index in (3, 17, 5):
        live.inputs["slope"].index = index
    figure, draw = sloping_line()
    draw(0.25, "")
    figure.savefig(file := BytesIO(), dpi=live.scene.dpi)
    assert np.array_equal(pixels(live.picture.value), pixels(file.getvalue()))
    assert "−0.25" in live.readouts.value


def test_an_impossible_setting_shows_its_reason_and_recovers(live):
    live.inputs["slope"].index = 20
    assert "Too &lt;steep&gt;." in live.reason.value
    assert live.picture.layout.visibility == "hidden"
    live.inputs["slope"].index = 19
    assert (live.reason.value, live.picture.layout.visibility) == ("", None)


def test_a_function_that_moves_the_axes_is_refused():
    figure = Figure()
    ax = figure.subplots()
    with pytest.raises(RuntimeError, match="changed limits"):
        Lab(figure, lambda k: ax.set_xlim(0, k) and None, title="", alt="", k=CONTROLS["slope"])


def test_a_lab_keeps_its_variables_when_later_cells_reuse_them():
    notebook = {"scale": 2}
    exec("def part(k): return scale * k\ndef draw(k): return {'y': f'{part(k)}'}", notebook)
    lab = Lab(Figure(), notebook["draw"], title="", alt="", k=CONTROLS["slope"])
    notebook["scale"] = 100
    with lab._scene.posed({"k": 3}) as outcome:
        assert outcome.readouts == {"y": "6"}


def test_projector_mode_enlarges_labs_already_shown_and_is_undone(live):
    def red(png):
        return np.all(pixels(png) == (255, 0, 0), axis=-1).mean()

    before = live.picture.value
    with mpl.rc_context():
        projector()
        during = live.picture.value
        projector(False)
    assert pixels(during).shape[1] > 1.4 * pixels(before).shape[1]
    assert red(during) > 1.4 * red(before)
    assert live.picture.value == before


def test_the_book_stores_a_frame_for_each_setting():
    html = stored_lab(Scene(*sloping_line()), CONTROLS, "<u>Title", "<u>Alt")
    stored = json.loads(gzip.decompress(b64decode(re.search('gzip">(.*?)<', html)[1])))
    assert len(stored["frames"]) == 11 * 2
    assert len(stored["pictures"]) == 11
    assert stored["frames"][2 * 3 + 1][1] == "<div><span>two</span><b>−0.30</b></div>"
    assert stored["frames"][-1][2] == "Too <steep>."
    assert not re.search("<(u|i)>|<b>Name", html)


def test_a_field_map_is_stored_as_pixels_and_an_oversized_lab_is_refused():
    figure = Figure(figsize=(7, 5))
    ax = figure.subplots()

    def draw(seed):
        ax.scatter(*np.random.default_rng(seed).random((2, 3000)), s=4, c=np.arange(3000))

    def stored(count):
        return stored_lab(
            scene, {"seed": Steps("Seed", range(count), default=0, positions=99)}, "", ""
        )

    scene = Scene(figure, draw)
    assert 'src="data:image/webp' in stored(2)
    with pytest.raises(InputError, match="at most 3000000"):
        stored(24)


def test_one_slider_runs_from_lagging_through_unity_to_leading():
    slider = PowerFactorSlider(default=0.9)
    values = [slider.values[k] for k in slider.in_book]
    assert values[::5] == [(0.75, False), (1, False), (0.75, True)]
    assert slider.texts[slider.start] == "0.90 lagging"


@pytest.mark.parametrize("default", range(0, 101, 7))
def test_the_book_has_the_default_and_both_ends(default):
    for slider, least in (
        (Slider("x", 0, 100, step=1, default=default, positions=3), 3),
        (TimeSlider("t", 0, 100, step=1, default=default), 61),
    ):
        assert {0, default, 100} <= set(slider.in_book)
        assert len(slider.in_book) >= least


def test_slider_texts_are_tidy():
    texts = Slider("x", -0.3, 0.3, step=0.1, default=0, unit="m").texts
    assert texts == ["−0.3 m", "−0.2 m", "−0.1 m", "0 m", "0.1 m", "0.2 m", "0.3 m"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Slider("x", 0, 1, step=0.3, default=0), "the step of x is 0.3"),
        (lambda: Slider("x", 0, 1, step=0.5, default=0.2), "the default of x is 0.2"),
        (lambda: Choice("x", ["a", "b"], default="c"), "the default of x is 'c'"),
        (lambda: Choice("x", ["a"]), "two or more"),
        (lambda: Lab(*sloping_line(), title="", alt=""), "number of controls is 0"),
        (lambda: Lab(*sloping_line(), title="", alt="", slope=3), "slope is 3"),
    ],
)
def test_bad_controls_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
