"""The derivation panel: in a bare page with no MathJax, in JupyterLab, and in the book."""

import importlib
import inspect
import pkgutil

import nbformat
import pytest
from matplotlib.figure import Figure
from playwright.sync_api import expect

import linelab.symbolic
from linelab import InputError
from linelab.symbolic import Derivation, inductance, lines
from linelab.teaching import show
from linelab.teaching.page import output
from tests.browser.jupyterlab import open_notebook, run, served

INDUCTANCE = "notebooks/2_parameters/2_2_inductance.html"

# What is cut off at the side of its box, or of the page, with nothing to say so.
CUT = """() => [...document.querySelectorAll("article :is(mjx-math, table), math")]
    .filter(e => e.checkVisibility() && !e.closest("mjx-assistive-mml"))
    .filter(e => {
        const clips = box => getComputedStyle(box).overflowX !== "visible" && box.clientWidth;
        let box = e.parentElement;
        while (box !== document.body && !clips(box)) box = box.parentElement;
        const cut = e.getBoundingClientRect().right > box.getBoundingClientRect().right + 3;
        return cut && !getComputedStyle(box, "::after").content.includes("scroll");
    }).map(e => e.parentElement.textContent.slice(0, 60))"""


@pytest.fixture
def outputs(monkeypatch):
    shown = []
    monkeypatch.setattr(
        output, "display", lambda data, raw, metadata: shown.append({**data, **metadata})
    )
    return shown


@pytest.fixture
def open_outputs(page, outputs):
    return lambda: page.set_content("<!doctype html>" + "".join(o["text/html"] for o in outputs))


def sketch():
    figure = Figure(figsize=(4, 2))
    figure.subplots().plot([0, 1])
    return figure


def solid_or_hollow():
    return {"solid": inductance.internal_flux(), "hollow": inductance.internal_flux(hollow=True)}


def packaged_derivations():
    for module in pkgutil.iter_modules(linelab.symbolic.__path__, "linelab.symbolic."):
        for name, f in inspect.getmembers(importlib.import_module(module.name), inspect.isfunction):
            signature = inspect.signature(f)
            optional = all(p.default is not p.empty for p in signature.parameters.values())
            own = f.__module__ == module.name and not name.startswith("_")
            if own and optional and signature.return_annotation is Derivation:
                yield f()


def test_the_result_shows_from_the_start_except_in_full_screen(page, open_outputs):
    show(inductance.internal_flux())
    open_outputs()
    result = page.locator(".linelab-result")
    expect(page.locator(".linelab-step:visible")).to_have_count(2)
    expect(result.get_by_text("Internal inductance of a solid wire")).to_be_visible()
    expect(result.locator(".linelab-equation math")).to_be_visible()
    page.get_by_role("button", name="Full screen").click()
    expect(result).to_be_hidden()
    for _ in range(9):
        page.keyboard.press("PageDown")
    expect(result.locator(".linelab-equation")).to_be_in_viewport(ratio=0.95)


def test_a_list_switches_the_assumption(page, open_outputs):
    show(solid_or_hollow())
    open_outputs()
    result = page.locator(".linelab-result:visible .linelab-equation math")
    solid = result.text_content()
    page.get_by_label("Assume").select_option("hollow")
    expect(page.locator(".linelab-title")).to_contain_text("of a tube")
    assert "q" in result.text_content() and "q" not in solid
    page.get_by_role("button", name="Next").click()
    expect(page.locator(".linelab-current:visible")).to_contain_text("(2)")


def test_each_case_s_result_reaches_the_formula_sheet_and_the_first_of_a_name_wins(outputs):
    cases = solid_or_hollow() | {"steel": inductance.internal_flux(relative_permeability=50)}
    show(cases)
    assert dict(outputs[0]["formulas"]) == {
        "Internal inductance of a solid wire": cases["solid"].steps[-1].latex,
        "Internal inductance of a tube": cases["hollow"].steps[-1].latex,
    }


def test_a_drawing_shows_once_on_the_page_and_beside_the_steps_in_full_screen(page, open_outputs):
    figure = sketch()
    show(lines.short_line(), drawing=figure, alt="A sketch")
    show(lines.nominal_pi(), drawing=figure)
    open_outputs()
    expect(page.get_by_role("img", name="A sketch")).to_have_count(1)
    panel = page.locator(".linelab-derivation").last
    panel.get_by_role("button", name="Full screen").click()
    picture = panel.get_by_role("img", name="A sketch").bounding_box()
    assert (
        300 < picture["x"] + picture["width"] <= panel.locator(".linelab-steps").bounding_box()["x"]
    )


def test_show_names_what_is_wrong():
    for subject in ({}, {"one": 1}, Derivation("No steps")):
        with pytest.raises(InputError, match="subject is"):
            show(subject)
    for drawing in (sketch(), "figure.png"):
        with pytest.raises(InputError, match="drawing is"):
            show(lines.short_line(), drawing=drawing)


def test_every_derivation_is_legible_without_mathjax_even_on_a_phone(page, open_outputs):
    derivations = list(packaged_derivations())
    assert len(derivations) > 70
    for derivation in derivations:
        show(derivation)
    page.set_viewport_size({"width": 390, "height": 800})
    open_outputs()
    page.evaluate("document.querySelectorAll('.linelab-all').forEach(button => button.click())")
    steps = sum(len(derivation.steps) for derivation in derivations)
    heights = page.locator(".linelab-equation math").evaluate_all(
        "all => all.map(math => math.getBoundingClientRect().height)"
    )
    assert len(heights) == steps and min(heights) > 8
    text = page.locator("body").inner_text()
    assert not [raw for raw in ("\\", "$", "&", "pt]", "aligned") if raw in text]
    page.wait_for_function(f"({CUT})().length === 0")
    assert page.locator("[data-scrolls]").count() > 0


def test_an_export_shows_every_step(page, outputs):
    from nbconvert import HTMLExporter

    show(lines.nominal_pi())
    data = {"text/html": outputs[0]["text/html"]}
    cell = nbformat.v4.new_code_cell(outputs=[nbformat.v4.new_output("display_data", data)])
    html, _ = HTMLExporter(mathjax_url="", require_js_url="").from_notebook_node(
        nbformat.v4.new_notebook(cells=[cell])
    )
    page.set_content(html)
    expect(page.locator(".linelab-equation math:visible")).to_have_count(5)
    expect(page.get_by_role("button", name="Next")).to_be_hidden()


def test_jupyterlab_uses_mathjax_for_every_case(page, tmp_path):
    source = """from linelab.symbolic.inductance import bundle
from linelab.teaching import show
show({"two": bundle(count=2), "eight": bundle(count=8)})"""
    with served(tmp_path, {}) as address:
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source)])
        notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
        nbformat.write(notebook, tmp_path / "course" / "cases.ipynb")
        open_notebook(page, address, "cases.ipynb")
        run(page, "notebook:run-all-cells")
        page.get_by_label("Assume").select_option("eight")
        expect(page.locator(".linelab-title")).to_contain_text("8 wires")
        expect(page.locator(".linelab-equation mjx-math:visible")).to_have_count(2, timeout=60_000)
        expect(page.locator(".linelab-mathml:visible")).to_have_count(0)
        page.wait_for_selector(".linelab-current:visible .linelab-parts")


def test_the_book_uses_mathjax_and_cuts_nothing_on_a_phone(page, book):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((book / INDUCTANCE).as_uri())
    page.evaluate("MathJax.startup.promise.then(() => {})")
    page.evaluate("""() => {
        document.querySelectorAll(".linelab-all").forEach(button => button.click());
        document.querySelectorAll("article details:not(.hide)").forEach(fold => fold.open = true);
    }""")
    assert page.locator(".linelab-mathml:visible").count() == 0
    page.wait_for_function(f"({CUT})().length === 0")
    assert page.locator(".linelab-equation .linelab-parts").count() > 0
    assert page.locator("div.math .linelab-parts").count() > 0
