"""Labs and figures as the book stores them, made here and shown on a bare page."""

from io import BytesIO

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.patheffects import withStroke
from PIL import Image, ImageFilter
from playwright.sync_api import expect

from linelab import InputError
from linelab.teaching import BLUE, RED, Choice, Lab, Slider, TimeSlider, arrow, use_style
from linelab.teaching.labs.frames import stored_lab
from linelab.teaching.page.output import assets
from linelab.teaching.page.pictures import figure_html

PHONE = {"width": 390, "height": 800}
DRAWN = """async lab => {
    while (lab.ariaBusy === "true") await new Promise(done => setTimeout(done, 10));
    await Promise.all([...lab.querySelectorAll("img:not([hidden])")].map(i => i.decode()));
}"""


@pytest.fixture(scope="module", autouse=True)
def style():
    with mpl.rc_context(), np.printoptions():
        use_style()
        yield


def in_book(figure, draw, **controls):
    lab = Lab(figure, draw, title="A lab", alt="A picture", **controls)
    return stored_lab(lab._scene, lab.controls, lab.title, lab.alt)


def wave_lab(loop):
    figure = Figure()
    ax = figure.subplots()
    ax.set(xlim=(0, 1), ylim=(-6, 6), xlabel="Position (km)")
    x = np.linspace(0, 1, 60)

    def draw(time, height):
        if height == 6:
            raise InputError("Too <high>.")
        ax.plot(x, height * np.sin(2 * np.pi * (x - time / 6)), color=BLUE)
        ax.text(0.05 + height / 8, 5.3, "crest", color=RED)
        return {"Crest": height}

    time = TimeSlider("Time", 0, 6, step=1, default=0, unit="ms", loop=loop, seconds=0.6)
    return in_book(figure, draw, time=time, height=Slider("<Height>", 0, 6, step=1, default=1))


@pytest.fixture(scope="module")
def wave():
    return wave_lab(loop=True)


@pytest.fixture(scope="module")
def everything():
    """Each kind of artist, on each kind of axes."""
    figure = Figure(figsize=(7.2, 5))
    graph, plan, field = (figure.add_subplot(2, 2, k) for k in (1, 2, 3))
    polar = figure.add_subplot(2, 2, 4, projection="polar")
    polar.set(ylim=(0, 1), yticks=[])
    graph.set(xlim=(1, 100), ylim=(-1, 1), xscale="log")
    (second := graph.twinx()).set(ylim=(0, 10))
    plan.set(xlim=(-1, 1), ylim=(-1, 1), aspect="equal")
    field.set(xlim=(0, 2), ylim=(0, 1))
    x, grid = np.geomspace(0.5, 200, 80), np.linspace(0, 1, 20)

    def draw(kind):
        graph.plot(x, np.where(abs(x - 10) < 2, np.nan, np.sin(np.log(x))), "o--", markevery=9)
        graph.fill_between(x, -0.5, -0.8, color=RED, alpha=0.3, label="Band")
        graph.legend(loc="upper right")
        second.scatter([3, 20], [7, 3], s=[80, 200], c=[0, 1])
        arrow(plan, 0.6 + 0.5j, "$U_S$")
        plan.text(-0.8, -0.5, "Two\nlines", rotation=20, bbox={"fc": "gold"})
        plan.text(0.2, -0.7, "halo", path_effects=[withStroke(linewidth=4, foreground="lime")])
        field.contourf(grid, grid, np.outer(grid, grid))
        field.imshow(np.outer(grid, grid), extent=(1.1, 1.5, 0, 1), aspect="auto")
        field.bar(1.8, 0.6, 0.2, color=BLUE)
        polar.plot(6 * grid, 1.4 * grid, lw=4)

    return in_book(figure, draw, kind=Choice("Kind", ["one", "two"]))


def opened(page, html, theme="light"):
    paper = "--pst-color-background:#121212;--pst-color-text-base:#ddd" * (theme == "dark")
    page.goto("about:blank")
    page.set_content(
        f'<html data-theme="{theme}"><body style="margin:16px;max-width:800px;{paper}">{html}'
    )
    return page.locator(".linelab-lab")


def seen(element):
    element.page.locator("body").evaluate(DRAWN)
    return Image.open(BytesIO(element.screenshot())).convert("RGB")


def picture(lab):
    lab.evaluate(DRAWN)
    return np.asarray(seen(lab.locator(".linelab-stage")), int)


def count(pixels, colour):
    return (abs(pixels - 255 * np.array(mpl.colors.to_rgb(colour))).max(axis=-1) < 12).sum()


@pytest.mark.parametrize("size", [{"width": 1280, "height": 900}, PHONE], ids=["desktop", "phone"])
def test_a_stored_frame_looks_as_matplotlib_drew_it(page, everything, size):
    page.set_viewport_size(size)
    lab = opened(page, everything)
    stage = lab.locator(".linelab-stage")
    still = seen(stage)
    lab.get_by_label("Kind").select_option("two")
    expect(lab.locator(".linelab-moving")).to_be_visible()

    a, b = (np.asarray(i.filter(ImageFilter.BoxBlur(2)), int) for i in (still, seen(stage)))
    assert (abs(a - b).max(axis=-1) > 60).mean() < 3e-4


def test_a_cycle_plays_only_when_asked_and_goes_round_while_another_slider_moves(page, wave):
    lab = opened(page, wave)
    time = lab.get_by_label("Time")
    page.wait_for_timeout(300)
    expect(time).to_have_value("0")
    time.fill("4")
    lab.get_by_role("button", name="Play").click()
    page.wait_for_function("document.querySelector('input').value === '1'")
    lab.get_by_label("<Height>").fill("4")
    expect(lab.locator(".linelab-readouts")).to_have_text("Crest4")
    page.wait_for_function("document.querySelector('input').value === '5'")
    lab.get_by_role("button", name="Pause").click()
    paused = time.input_value()
    page.wait_for_timeout(300)
    expect(time).to_have_value(paused)


def test_a_transient_plays_once_and_can_be_played_again(page):
    lab = opened(page, wave_lab(loop=False))
    for _ in range(2):
        lab.get_by_role("button", name="Play").click()
        page.wait_for_function("document.querySelector('input').value !== '6'")
        expect(lab.get_by_label("Time")).to_have_value("6", timeout=30_000)
        expect(lab.locator(".linelab-play")).to_have_text("Play")


def test_up_to_four_curves_are_kept_named_and_cleared(page, wave):
    lab = opened(page, wave)
    height, key = lab.get_by_label("<Height>"), lab.locator(".linelab-key span")
    height.fill("0")
    plain = picture(lab)
    for value in "123455":
        height.fill(value)
        lab.locator(".linelab-keep").click()
    height.fill("0")
    expect(key).to_have_text(["□ <Height> 2", "△ <Height> 3", "◇ <Height> 4", "○ <Height> 5"])
    haunted = picture(lab)
    assert (haunted != plain).any(axis=-1).mean() > 0.02
    top = slice(len(plain) // 14)
    assert np.array_equal(haunted[top], plain[top]), "a text was kept"
    lab.get_by_label("Time").fill("1")
    expect(key.first).to_have_text("□ Time 0 ms, <Height> 2")
    lab.get_by_label("Time").fill("0")
    lab.get_by_role("button", name="Clear").click()
    expect(key).to_have_count(0)
    assert np.array_equal(picture(lab), plain)


def test_an_impossible_setting_dims_the_last_possible_picture(page, wave):
    lab = opened(page, wave)
    height, moving = lab.get_by_label("<Height>"), lab.locator(".linelab-moving")
    height.fill("5")
    before, source = picture(lab), moving.get_attribute("src")
    height.fill("6")
    expect(lab.get_by_role("alert")).to_have_text("Too <high>.")
    expect(moving).to_have_css("opacity", "0.35")
    expect(lab.locator(".linelab-keep")).to_be_disabled()
    expect(lab.locator(".linelab-readouts")).to_be_hidden()
    assert moving.get_attribute("src") == source
    height.fill("5")
    assert np.array_equal(picture(lab), before)


def test_in_full_screen_a_lab_with_its_ghosts_fits_a_projector(page, everything):
    page.set_viewport_size({"width": 1280, "height": 720})
    lab = opened(page, everything)
    lab.locator(".linelab-keep").click()
    expect(lab.locator(".linelab-moving")).to_be_visible()
    lab.get_by_role("button", name="Full screen").click()
    assert lab.evaluate("lab => lab.scrollHeight <= lab.clientHeight")
    still, moving = (image.bounding_box() for image in lab.locator("img").all())
    assert still == moving and 450 < still["height"] < 650


def test_on_a_phone_sliders_are_long_and_type_is_legible(page, wave, monkeypatch):
    monkeypatch.setenv("LINELAB_BOOK", "1")
    figure = Figure()
    for ax in figure.subplots(1, 2, sharey=True):
        ax.set(xlabel="Time (ms)")
    page.set_viewport_size(PHONE)
    lab = opened(page, wave + figure_html(figure, "Two graphs", 1))
    assert all(slider.bounding_box()["width"] >= 220 for slider in lab.locator("input").all())
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    for image in page.locator(".linelab-ground, .linelab-figure").all():
        image.evaluate("image => image.decode()")
        shrink = image.evaluate("image => image.clientWidth / image.naturalWidth")
        assert mpl.rcParams["font.size"] * 96 / 72 * shrink >= 11.5


def test_a_dark_page_has_no_white_slab_and_colour_maps_keep_their_colours(page):
    figure = Figure()
    ax = figure.subplots()
    ax.set(xlim=(0, 4), ylim=(0, 1))

    def draw(kind):
        ax.contourf([0, 1], [0, 1], [[0, 1], [0, 1]], [0, 0.5, 1], colors=["#2a0a4a", "#fcf6b0"])
        ax.plot([2, 4], [0.5, 0.5], color="black", lw=9)

    html = in_book(figure, draw, kind=Choice("Kind", ["one", "two"]))
    lab = opened(page, html, "dark")
    for _ in ("still", "stored"):
        pixels = picture(lab)
        assert np.median(pixels) < 30
        assert min(count(pixels, colour) for colour in ("#2a0a4a", "#fcf6b0", "white")) > 2000
        lab.get_by_label("Kind").select_option("two")
    page.emulate_media(media="print")
    assert np.median(picture(lab)) > 240


def test_a_live_picture_turns_dark_but_its_colour_map_stays(page):
    colours = [mpl.colors.to_hex(c) for c in mpl.colormaps["viridis"](np.linspace(0, 1, 9))]
    bands = "".join(
        f"<rect x='{20 * k}' width='20' height='20' fill='{colour.replace('#', '%23')}'/>"
        for k, colour in enumerate(["white", "black", *colours])
    )
    page.set_content(
        f'<body data-jp-theme-light="false">{assets("panel.css")}<div class="linelab-live">'
        '<div class="linelab-stage"><img src="data:image/svg+xml,'
        f"<svg xmlns='http://www.w3.org/2000/svg' width='220' height='20'>{bands}</svg>\">"
    )
    paper, ink, *mapped = np.asarray(seen(page.locator("img")), int)[10, 10::20]
    assert paper.max() < 30 and ink.min() > 220
    assert all(count(pixel, colour) for pixel, colour in zip(mapped, colours, strict=True))
