"""Each lesson's code is run, and each lab's controls are then moved through 15 seeded random
settings. An update is all that the kernel does for one move: the physics, the drawing and the
PNG. Its peer runs the lab's whole cell and saves the new figure at the same resolution.
Sizes are those in the built book, if there is one.
"""

import re
from contextlib import chdir
from io import BytesIO
from pathlib import Path
from statistics import median
from time import perf_counter

import matplotlib as mpl
import matplotlib.pyplot as plt
import nbformat
import numpy as np
from IPython.utils.capture import capture_output

from linelab.teaching import Lab
from linelab.teaching.labs.live import LiveLab
from tests.benchmarks.timing import Row, seconds

ROOT = Path(__file__).parents[2]
BUDGET_MS = {"4_3": 100, "5": 100, "6": 250}


def update_seconds(lab):
    live = LiveLab(lab._scene, lab.controls, lab.title, lab.alt)
    random, times = np.random.default_rng(0), []
    while len(times) < 15:
        name = random.choice(list(lab.controls))
        index = int(random.integers(len(lab.controls[name].values)))
        if index != live.inputs[name].index:
            start = perf_counter()
            live.inputs[name].index = index
            # An impossible setting draws nothing, and would flatter the figure.
            times += [] if live.reason.value else [perf_counter() - start]
    return median(times)


def rebuild_seconds(source, variables, dpi):
    def rebuilt(figure, draw, /, title, alt, keep=True, **controls):
        draw(**{name: control.default for name, control in controls.items()})
        figure.savefig(BytesIO(), format="png", dpi=dpi)
        plt.close(figure)

    return seconds(lambda: exec(source, variables | {"Lab": rebuilt}), repeats=3)


def labs_of(path):
    """Each lab with its cell's source, and the variables as that cell left them."""
    made = []
    variables = {}
    for cell in nbformat.read(path, 4).cells:
        if cell.cell_type == "code":
            variables["Lab"] = lambda *arguments, **named: made.append(Lab(*arguments, **named))
            with capture_output():
                exec(cell.source, variables)
            if made:
                yield made.pop(), cell.source, variables


def rows():
    mpl.use("agg")
    for path in sorted(ROOT.glob("notebooks/[1-9]*/*.ipynb")):
        lesson = path.stem[:3]
        budget = BUDGET_MS.get(lesson) or BUDGET_MS.get(lesson[0], 50)
        built = ROOT / "_build/html" / path.relative_to(ROOT).with_suffix(".html")
        html = built.read_text("utf-8") if built.exists() else ""
        stored = re.findall(r'<div class="linelab-panel linelab-lab.*?</script>', html, re.S)
        with chdir(path.parent):
            for k, (lab, source, variables) in enumerate(labs_of(path)):
                update = update_seconds(lab)
                ratio = rebuild_seconds(source, variables, lab._scene.dpi) / update
                size = f", {len(stored[k].encode()) / 1e6:.2f} MB" if stored else ""
                pattern = lesson in ("3_1", "3_2")
                yield Row(
                    f"{lesson.replace('_', '.')} {lab.title}",
                    f"{1e3 * update:.0f} ms, {ratio:.1f} × quicker{size}",
                    f"{budget} ms" + ", 5 ×" * pattern,
                    1e3 * update <= budget and (ratio >= 5 or not pattern),
                )
