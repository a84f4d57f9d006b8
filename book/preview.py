"""Pictures of a lesson for its author: `python -m book.preview NOTEBOOK...`.

It runs the cells, prints their text, and writes each figure and a contact sheet of each lab.
With --book it builds those pages instead, and takes screenshots of them.
"""

import argparse
import subprocess
import sys
from collections.abc import Iterator, Mapping
from contextlib import chdir
from io import BytesIO
from itertools import count
from math import prod
from pathlib import Path
from textwrap import fill
from time import process_time
from typing import Any
from unittest.mock import patch

import matplotlib as mpl
import nbformat
from IPython.core.interactiveshell import InteractiveShell
from matplotlib.figure import Figure
from matplotlib.font_manager import findfont
from PIL import Image, ImageDraw, ImageFont
from traitlets.config import Config

import linelab.teaching
from linelab.teaching import Lab, TimeSlider, show
from linelab.teaching.labs.controls import Control
from linelab.teaching.labs.frames import packed
from linelab.teaching.page.narrow import narrowed

ROOT = Path(__file__).resolve().parents[1]
_TILE, _CAPTION = 660, 84  # pixels
_STILL_BYTES = 200_000  # a lab's still pictures, backgrounds and scripts, roughly
_SCREENS = {
    "desktop": (1280, 900, "light"),
    "phone": (390, 800, "light"),
    "dark": (1280, 900, "dark"),
    "projector": (1280, 720, "light"),
}
Setting = dict[str, int]


def _index(control: Control, wanted: str) -> int:
    """The position with this text, or with this number before its unit."""
    wanted = wanted.replace("−", "-")
    texts = [text.replace("−", "-") for text in control.texts]
    numbers = [f"{value:g}" if isinstance(value, int | float) else "" for value in control.values]
    for names in (texts, numbers, [text.split()[0] for text in texts]):
        if wanted in names:
            return names.index(wanted)
    raise ValueError(f"{control.label} has no value {wanted}; it has {', '.join(control.texts)}.")


def _settings(lab: Lab, asked: list[dict[str, str]]) -> Iterator[Setting]:
    """Changes from the default: those asked of this lab, or else each control's ends."""
    yield {}
    for wanted in asked:
        if set(wanted) <= set(lab.controls):
            yield {name: _index(lab.controls[name], text) for name, text in wanted.items()}
    for name, control in {} if asked else lab.controls.items():
        parts = 5 if isinstance(control, TimeSlider) else 1
        indices = {round(k * (len(control.values) - 1) / parts) for k in range(parts + 1)}
        yield from ({name: index} for index in sorted(indices - {control.start}))


def _values(lab: Lab, setting: Setting) -> dict[str, object]:
    return {name: c.values[setting.get(name, c.start)] for name, c in lab.controls.items()}


def _tile(lab: Lab, setting: Setting) -> Image.Image:
    with lab._scene.posed(_values(lab, setting)) as outcome:
        picture = Image.open(BytesIO(lab._scene.png(outcome.artists))).convert("RGB")
    picture.thumbnail((_TILE, 2 * _TILE))
    names = []
    for name, control in lab.controls.items():
        index = setting.get(name, control.start)
        if name in setting or not setting:
            absent = " (not in the book)" * (index not in control.in_book)
            names.append(f"{name} = {control.texts[index]}{absent}")
    readouts = outcome.reason or "; ".join(f"{k}: {v}" for k, v in outcome.readouts.items())
    print(f"  {', '.join(names)} → {readouts}")
    tile = Image.new("RGB", (_TILE + 10, picture.height + _CAPTION), "white")
    tile.paste(picture, (0, 22))
    pen, font = ImageDraw.Draw(tile), ImageFont.truetype(findfont("DejaVu Sans"), 13)
    pen.rectangle((0, 0, _TILE, 20), "#ddd")
    pen.text((4, 2), ", ".join(names), "black", font)
    pen.text((4, picture.height + 24), fill(readouts, 92), "black", font)
    return tile


def _cost(lab: Lab) -> str:
    """From a sweep of the finest control. Parts that recur make the true size smaller."""
    frames = prod(len(control.in_book) for control in lab.controls.values())
    name = max(lab.controls, key=lambda name: len(lab.controls[name].in_book))
    sample = lab.controls[name].in_book
    sample, start = sample[:: max(1, len(sample) // 8)], process_time()
    size = len(packed(lab._scene, [_values(lab, {name: index}) for index in sample]))
    seconds, scale = process_time() - start, frames / len(sample)
    megabytes = (size * scale + _STILL_BYTES) / 1e6
    return f"{frames} frames, roughly {megabytes:.1f} MB of 3 and {seconds * scale:.0f} s to build"


def _contact_sheet(lab: Lab, asked: list[dict[str, str]], path: Path) -> None:
    print(f'Lab "{lab.title}": {path}')
    tiles = [_tile(lab, setting) for setting in _settings(lab, asked)]
    columns, (width, height) = min(len(tiles), 2 if len(tiles) < 7 else 3), tiles[0].size
    sheet = Image.new("RGB", (columns * width, -(-len(tiles) // columns) * height), "white")
    for k, tile in enumerate(tiles):
        sheet.paste(tile, (k % columns * width, k // columns * height))
    sheet.save(path, compress_level=1)
    if not asked:
        print(f"  In the book: {_cost(lab)}")


def sketch(notebook: Path, output: Path, asked: list[dict[str, str]], phone: bool) -> bool:
    """Run the notebook in this process. Says whether every cell ran."""
    labs, figures = count(1), count(1)

    def save_narrow(figure: Figure, path: Path) -> None:
        if phone:
            narrow = narrowed(figure)
            narrow.savefig(path.with_suffix(".phone.png"), dpi=350 / narrow.get_figwidth())

    def show_lab(lab: Lab) -> None:
        path = output / f"{notebook.stem}.lab{next(labs)}.png"
        _contact_sheet(lab, asked, path)
        with lab._scene.posed(_values(lab, {})):
            save_narrow(lab._scene.figure, path)

    def show_or_save(subject: Any, alt: str = "", **options: Any) -> None:
        figure = subject if isinstance(subject, Figure) else options.get("drawing")
        if figure and alt and not asked:
            path = output / f"{notebook.stem}.figure{next(figures)}.png"
            figure.savefig(path, dpi=110)
            save_narrow(figure, path)
            print(f"Figure: {path}")
        if figure is not subject:
            show(subject)

    mpl.use("agg")
    settings = {"HistoryManager": {"enabled": False}, "InteractiveShell": {"colors": "nocolor"}}
    shell = InteractiveShell.instance(config=Config(settings))
    shell.reset()
    shell.displayhook.write_output_prompt = lambda: None  # type: ignore[method-assign]
    shell.display_formatter.ipython_display_formatter.for_type(Lab, show_lab)  # type: ignore[union-attr]
    cells = [cell for cell in nbformat.read(notebook, 4).cells if cell.cell_type == "code"]
    with chdir(notebook.parent), patch.object(linelab.teaching, "show", show_or_save):
        for cell in cells:
            if not shell.run_cell(cell.source).success:
                return False
            mpl.pyplot.close("all")  # type: ignore[attr-defined]
    return True


def photograph(notebooks: list[Path], output: Path, screens: Mapping[str, Any]) -> None:
    """Build these pages alone, and take each page and each lab on every screen."""
    from playwright.sync_api import sync_playwright

    from book.chromium import launch

    first, *others = names = [path.relative_to(ROOT).with_suffix("") for path in notebooks]
    chapters = "chapters:\n" * bool(others) + "".join(f"  - file: {name}\n" for name in others)
    (toc := output / "_toc.yml").write_text(f"format: jb-book\nroot: {first}\n{chapters}", "utf-8")
    build: list[str | Path] = [
        Path(sys.executable).with_name("jupyter-book"),
        "build",
        ".",
        "-q",
        "--toc",
        toc,
    ]
    done = subprocess.run(
        [*build, "--path-output", output], cwd=ROOT, capture_output=True, text=True
    )
    if done.returncode:
        sys.exit(done.stdout[-2000:] + done.stderr[-6000:])
    with sync_playwright() as playwright:
        page = launch(playwright).new_page()
        for name in names:
            page.goto((output / "_build" / "html" / f"{name}.html").as_uri())
            page.evaluate("window.MathJax?.startup?.promise?.then(() => {})")
            page.add_style_tag(
                content=".bd-header-article,#pst-back-to-top,.skip-link{display:none!important}"
            )
            labs = page.locator(".linelab-lab").all()
            for lab in labs:
                size = lab.evaluate("lab => lab.outerHTML.length") / 1e6
                print(f'{name.name}: "{lab.get_attribute("aria-label")}" takes {size:.2f} MB')
                lab.dispatch_event("input")  # so that the stored frames show, not the still picture
            page.wait_for_function("!document.querySelector('.linelab-lab[aria-busy=true]')")
            for screen, (width, height, theme) in screens.items():
                page.set_viewport_size({"width": width, "height": height})
                page.evaluate("theme => document.documentElement.dataset.theme = theme", theme)
                stem = f"{output / name.name}.{screen}"
                for number, lab in enumerate(labs, 1):
                    full = "(lab, on) => lab.classList.toggle('linelab-full', on)"
                    lab.evaluate(full, screen == "projector")
                    lab.screenshot(path=f"{stem}.lab{number}.png")
                    lab.evaluate(full, False)
                if screen != "projector":
                    _page_sheets(page.locator("article.bd-article").screenshot(), stem)
    print(f"Screenshots are in {output}")


def _page_sheets(screenshot: bytes, stem: str) -> None:
    """A long page, cut into columns that stand side by side."""
    page, tall = Image.open(BytesIO(screenshot)), 1600
    tops, step = range(0, page.height, tall), page.width + 20
    columns = 1800 // step
    for number, start in enumerate(range(0, len(tops), columns), 1):
        sheet = Image.new("RGB", (columns * step, tall), "grey")
        for k, top in enumerate(tops[start : start + columns]):
            sheet.paste(
                page.crop((0, top, page.width, min(top + tall, page.height))), (k * step, 0)
            )
        sheet.save(f"{stem}.page{number}.png", compress_level=1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m book.preview", description=__doc__)
    parser.add_argument("notebooks", nargs="+", type=Path, metavar="NOTEBOOK")
    parser.add_argument("--output", type=Path, default=ROOT / "_build" / "preview", metavar="DIR")
    parser.add_argument(
        "--at", nargs="+", action="append", default=[], metavar="NAME=VALUE",
        help="a setting for the labs that have these controls; may be given again",
    )  # fmt: skip
    parser.add_argument("--phone", action="store_true", help="also draw the narrow layouts")
    parser.add_argument(
        "--book", nargs="*", choices=_SCREENS, help="take screenshots, on these screens or on all"
    )
    options = parser.parse_args()
    notebooks, output = [path.resolve() for path in options.notebooks], options.output.resolve()
    for path in notebooks:
        if not path.is_file() or (options.book is not None and ROOT not in path.parents):
            parser.error(f"{path} must be a notebook, and for --book lie in the project")
    if not all("=" in pair for pairs in options.at for pair in pairs):
        parser.error("--at takes NAME=VALUE")
    output.mkdir(parents=True, exist_ok=True)
    if options.book is not None:
        return photograph(notebooks, output, {k: _SCREENS[k] for k in options.book or _SCREENS})
    asked = [dict(pair.split("=", 1) for pair in pairs) for pairs in options.at]
    ran = [sketch(notebook, output, asked, options.phone) for notebook in notebooks]
    sys.exit(not all(ran))


if __name__ == "__main__":
    main()
