"""What the hand feels, in Chromium and real JupyterLab under `linelab start`. A move is timed in
the page, from the press of an arrow key on a lab's first slider until the frame that holds the new
picture has been painted; the figure is the median of 30. A start is timed from Run All until the
lesson's first lab has its picture, as the median of three new kernels. A kernel does the lesson's
imports as the notebook opens, so the time from opening it to being ready is given too.
"""

from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from playwright.sync_api import sync_playwright

from book.chromium import launch
from tests.benchmarks.timing import Row
from tests.browser.jupyterlab import open_notebook, run, served, wait_for_kernel, with_notebook

ROOT = Path(__file__).parents[2]
LESSONS = {"3_1": (60, 1.8), "5_4": (90, 2.95)}  # ms for a move, and s for a start

WATCH_MOVE = """lab => {
    window.moved = new Promise(resolve => {
        let start;
        const painted = () => resolve(performance.now() - start);
        lab.addEventListener("keydown", key => start = key.timeStamp, {capture: true, once: true});
        lab.addEventListener(
            "load", () => requestAnimationFrame(() => setTimeout(painted)),
            {capture: true, once: true},
        );
        setTimeout(() => resolve(null), 5000);
    });
}"""
# A lab far down the page is not drawn until it is scrolled to, so its output is watched instead.
TIME_START = """
    const start = performance.now();
    const done = jupyterapp.commands.execute("notebook:run-all-cells");
    const cell = panel.content.widgets.find(c => c.model.getMetadata("tags")?.includes("lab"));
    const outputs = cell.model.outputs;
    const isLab = k => "application/vnd.jupyter.widget-view+json" in outputs.get(k).data;
    await new Promise(resolve => outputs.changed.connect(() => {
        if (outputs.length && isLab(outputs.length - 1)) resolve();
    }));
    const seconds = (performance.now() - start) / 1000;
    await done;
    return seconds;
"""


def move_milliseconds(page, lab, slider):
    lab.scroll_into_view_if_needed()
    slider.focus()
    page.keyboard.press("ArrowRight")  # off the end stop, and the book unpacks its frames
    page.wait_for_timeout(1500)
    times = []
    for key in ["ArrowLeft", "ArrowRight"] * 15:
        lab.evaluate(WATCH_MOVE)
        page.keyboard.press(key)
        times.append(page.evaluate("moved"))
        assert times[-1], "the picture did not change"
        page.wait_for_timeout(100)
    return median(times)


def live_rows(page, address, path, move_target, start_target):
    lesson, readies, starts = path.stem[:3].replace("_", "."), [], []
    open_notebook(page, address, path.as_posix())
    for _ in range(3):
        with_notebook(page, "await panel.sessionContext.shutdown()")
        run(page, "notebook:clear-all-cell-outputs")
        opened = perf_counter()
        with_notebook(page, "await panel.sessionContext.changeKernel({name: 'python3'})")
        with_notebook(page, "await panel.sessionContext.session.kernel.info")
        wait_for_kernel(page, path.name)
        readies.append(perf_counter() - opened)
        starts.append(with_notebook(page, TIME_START))
    start = median(starts)
    yield Row(f"{lesson}, kernel ready", f"{median(readies):.1f} s")
    yield Row(
        f"{lesson}, Run All to the lab",
        f"{start:.1f} s",
        f"{start_target} s",
        start <= start_target,
    )
    cells = with_notebook(
        page,
        """return panel.content.widgets.flatMap(
            (cell, k) => cell.model.getMetadata("tags")?.includes("lab") ? [k] : [])""",
    )
    for k in cells:
        with_notebook(page, f"await panel.content.scrollToItem({k}, 'center')")
        lab = page.locator(f'[data-windowed-list-index="{k}"] .linelab-live')
        move = move_milliseconds(page, lab, lab.locator(".noUi-handle").first)
        title = lab.locator(".linelab-title").inner_text()
        yield Row(f"{lesson} {title}", f"{move:.0f} ms", f"{move_target} ms", move <= move_target)
    run(page, "docmanager:save")
    with_notebook(page, "await panel.sessionContext.shutdown()")


def book_rows(page, path):
    built = ROOT / "_build/html/notebooks" / path.with_suffix(".html")
    if not built.exists():
        yield Row(f"{path.stem[:3].replace('_', '.')} in the book", "not built", "33 ms", False)
        return
    page.goto(built.as_uri())
    for lab in page.locator(".linelab-lab").all():
        move = move_milliseconds(page, lab, lab.locator("input[type=range]").first)
        title = lab.locator(".linelab-title").inner_text()
        yield Row(f"{title}, in the book", f"{move:.0f} ms", "33 ms", move < 33)


def rows():
    with TemporaryDirectory() as folder, sync_playwright() as playwright:
        page = launch(playwright).new_page(viewport={"width": 1280, "height": 900})
        page.set_default_timeout(120_000)
        with served(Path(folder)) as address:
            for lesson, targets in LESSONS.items():
                [path] = ROOT.glob(f"notebooks/[1-9]*/{lesson}_*.ipynb")
                path = path.relative_to(ROOT / "notebooks")
                yield from live_rows(page, address, path, *targets)
                yield from book_rows(page, path)
