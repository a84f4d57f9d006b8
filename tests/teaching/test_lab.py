import gzip
import json
import re
import subprocess
import sys
from base64 import b64decode
from io import BytesIO
from pathlib import Path

import matplotlib as mpl
import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from linelab import InputError
from linelab.teaching import Choice, Lab, PowerFactorSlider, Slider, Steps, TimeSlider, projector
from linelab.teaching.labs.frames import packed, stored_lab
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
    before = live.picture.value, live.readouts.value
    live.inputs["slope"].index = 20
    assert "Too &lt;steep&gt;." in live.reason.value
    assert (live.picture.value, live.readouts.value) == before
    live.inputs["slope"].index = 19
    assert live.reason.value == "" and live.picture.value != before[0]


def test_a_function_that_moves_the_axes_is_refused():
    figure = Figure()
    ax = figure.subplots()
    with pytest.raises(RuntimeError, match="changed limits"):
        Lab(figure, lambda k: ax.set_xlim(-1, k) and None, title="", alt="", k=CONTROLS["slope"])


@pytest.mark.parametrize("decorator", ["", "from functools import cache\n@cache\n"])
def test_a_lab_keeps_its_variables_when_later_cells_reuse_them(decorator):
    notebook = {"scale": 2}
    exec(decorator + "def part(k): return scale * k\ndef draw(k): return {'y': part(k)}", notebook)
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


def unpacked(html):
    return json.loads(gzip.decompress(b64decode(re.search('gzip">(.*?)<', html)[1])))


def test_the_book_stores_a_frame_for_each_setting_and_each_curve_once():
    html = stored_lab(Scene(*sloping_line()), CONTROLS, "<u>Title", "<u>Alt")
    stored = unpacked(html)
    frames, texts = stored["frames"], stored["texts"]
    assert len(frames) == 11 * 2
    assert len(stored["parts"]) == 10
    assert texts[frames[2 * 3 + 1][1]] == "<div><span>two</span><b>−0.30</b></div>"
    assert texts[frames[-1][0]] == "Too <steep>."
    assert not re.search("<(u|i)>|<b>Name", html)


def test_an_image_is_stored_as_pixels_and_an_oversized_lab_is_refused():
    figure = Figure(figsize=(7, 5))
    ax = figure.subplots()
    ax.set(xlim=(0, 1), ylim=(0, 1))

    def draw(seed):
        noise = np.random.default_rng(seed).random((400, 600, 3))
        ax.imshow(noise, extent=(0, 1, 0, 1), aspect="auto")

    def stored(count):
        return stored_lab(scene, {"seed": Steps("Seed", range(count), default=0)}, "", "")

    scene = Scene(figure, draw)
    [(_, _, image)] = json.loads(gzip.decompress(b64decode(packed(scene, [{"seed": 0}]))))["parts"]
    assert image["webp"] and image["mapped"]
    with pytest.raises(InputError, match="at most 3000000"):
        stored(3)


def lab_of(draw, **options):
    """`draw(ax, k)` as a lab."""
    figure, ax = plt.subplots(figsize=(3, 2))
    ax.set(xlim=(0, 1), ylim=(0, 1))
    slider = Slider("k", 1, 9, step=1, default=2)
    return Lab(figure, lambda k: draw(ax, k), title="", alt="", k=slider, **options)


@pytest.mark.parametrize(
    ("returned", "readouts"),
    [
        ({"a": 1 / 3, "b": np.int64(7), 3: np.array(12345.6)}, ["0.3333", "7", "12346"]),
        ({"z": np.complex128(1 / 3 + 2j)}, ["0.3333+2j"]),
        (2.5, ["2.5"]),
        (None, []),
    ],
)
def test_numbers_are_readouts(returned, readouts):
    with lab_of(lambda ax, k: returned)._scene.posed({"k": 1}) as outcome:
        assert list(outcome.readouts.values()) == readouts
        assert outcome.readouts_html().count("<b>") == len(readouts)


def test_a_label_and_a_legend_made_inside_the_function_are_shown():
    def draw(ax, k):
        ax.plot([0.1, 0.9], [0.1, k / 9], label=f"k = {k}")
        ax.set_ylabel("Voltage")
        ax.legend()

    scene = lab_of(draw)._scene
    with scene.posed({"k": 5}) as outcome:
        shown = scene.png(outcome.artists)
        scene.figure.savefig(file := BytesIO(), dpi=scene.dpi)
    assert np.array_equal(pixels(shown), pixels(file.getvalue()))


@pytest.mark.parametrize(
    ("draw", "advice"),
    [
        (lambda ax, k: ax.set_ylabel(f"{k} V"), "set them before it"),
        (lambda ax, k: ax.set_xticks([0, k / 9]), "set them before it"),
        (lambda ax, k: ax.figure.colorbar(ax.scatter([0], [0], c=[k])), "colour bar"),
        (lambda ax, k: plt.plot([0, k]), "call ax.plot"),
        (lambda ax, k: ax.clear(), "Leave out ax.clear"),
        (lambda ax, k: ax.figure.clear(), "Leave out ax.clear"),
    ],
)
def test_what_cannot_work_inside_the_function_says_what_to_do(draw, advice):
    before = plt.get_fignums()
    with pytest.raises(RuntimeError, match=advice):
        lab_of(draw)
    assert plt.get_fignums() == before


def test_axes_without_limits_take_them_from_a_first_picture_that_lies_outside():
    figure = Figure()
    ax = figure.subplots()
    Lab(figure, lambda k: ax.plot([0.2, 0.4], [0, 100 * k]), title="", alt="", k=CONTROLS["slope"])
    assert ax.get_xlim() == (0, 1)
    assert ax.get_ylim() == pytest.approx((-2.5, 52.5))


def test_a_control_may_be_named_keep_and_holds_its_place():
    lab = Lab(
        Figure(), lambda keep, b: None, title="", alt="", keep=CONTROLS["slope"], b=CONTROLS["name"]
    )
    assert list(lab.controls) == ["keep", "b"]


def test_which_lines_are_kept():
    def kept(gid=None, keep=lambda axes: True):
        figure = Figure()
        axes = graph, other, schematic = figure.subplots(3)
        schematic.set_axis_off()

        def draw(k):
            for ax, name in ((graph, "curve"), (other, "other"), (schematic, "wire")):
                ax.plot([0, 1, 2], [0, k, 0], label=name)
            graph.plot([0, 1, 2], [k, k, k], "o", label="dots", gid=gid)
            graph.axvline(k, label="cursor")
            graph.fill_between([0, 1, 2], k)

        scene = Lab(figure, draw, title="", alt="", keep=keep(axes), k=CONTROLS["slope"])._scene
        with scene.posed({"k": 1}) as outcome:
            return [line.get_label() for line in scene.ghosts.curves(outcome.artists)]

    assert kept() == ["curve", "other"]
    assert kept(keep=lambda axes: axes[1]) == ["other"]
    assert kept(keep=lambda axes: axes[1:]) == ["other", "wire"]
    assert kept(gid="keep") == ["dots"]
    assert kept(gid="keep", keep=lambda axes: False) == []


def test_the_last_four_ghosts_stay_and_are_named_by_what_differs():
    scene = lab_of(lambda ax, k: ax.plot([0, 0.5, 1], [0, k / 9, 0]))._scene
    for k in (1, 2, 3, 4, 5, 5):
        with scene.posed({"k": k}) as outcome:
            scene.ghosts.keep(outcome.artists, {"<k>": str(k), "Same": "x"})
    with scene.posed({"k": 9}) as outcome:
        assert [round(9 * line.get_ydata()[1]) for line in outcome.artists] == [2, 3, 4, 5, 9]
        assert len({line.get_marker() for line in outcome.artists}) == 5
        assert scene.png(outcome.artists) != scene.png(outcome.artists[-1:])
    key = scene.ghosts.key_html({"<k>": "9", "Same": "x"})
    assert "&lt;k&gt; 2<" in key and "Same" not in key


@pytest.mark.parametrize("name", ["writing-a-lab", "adding-a-lesson"])
def test_the_guides_examples_run_as_written(name):
    guide = Path(__file__).parents[2] / "book" / "reference" / f"{name}.md"
    examples = re.findall(r"(?s)```python\n(.*?)```", guide.read_text("utf-8"))
    assert examples
    for example in examples:
        with mpl.rc_context(), np.printoptions():
            exec(example, {})


@pytest.mark.slow
def test_the_preview_draws_a_sheet_of_each_lab_and_a_setting_asked_for(tmp_path):
    root = Path(__file__).parents[2]
    guide = (root / "book/reference/writing-a-lab.md").read_text("utf-8")
    cells = map(nbformat.v4.new_code_cell, re.findall(r"(?s)```python\n(.*?)```", guide))
    nbformat.write(nbformat.v4.new_notebook(cells=list(cells)), path := tmp_path / "guide.ipynb")
    command = [sys.executable, "-m", "book.preview", path, "--output", tmp_path]
    printed = subprocess.check_output([*command, "--at", "frequency=102"], cwd=root, text=True)
    assert "102 Hz (not in the book) → Period: 9.8 ms" in printed
    assert (
        Image.open(tmp_path / "guide.lab1.png").width
        > Image.open(tmp_path / "guide.lab2.png").width
    )


def test_one_slider_runs_from_lagging_through_unity_to_leading():
    slider = PowerFactorSlider(default=0.9)
    values = [slider.values[k] for k in slider.in_book]
    assert values[::5] == [(0.75, False), (1, False), (0.75, True)]
    assert slider.texts[slider.start] == "0.90 lagging"


@pytest.mark.parametrize("default", range(0, 101, 7))
def test_the_book_has_the_default_and_both_ends(default):
    for slider, least in (
        (Slider("x", 0, 100, step=1, default=default, positions=3), 5),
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
        (lambda: lab_of(lambda ax, k: None, keep="yes"), "keep is 'yes'"),
        (lambda: TimeSlider("t", 0, 1, step=1, default=0, seconds=0), "seconds is 0"),
    ],
)
def test_bad_controls_are_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
