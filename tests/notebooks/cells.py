"""The course's notebooks, and their cells run here without a kernel."""

from functools import cache
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[2]
COURSE = ROOT / "notebooks"
LESSONS = sorted(COURSE.glob("[1-9]*/[1-9]_[1-9]*.ipynb"))
PROBLEM_SETS = sorted(COURSE.glob("[1-9]*/[1-9]_problems.ipynb"))


def tagged(notebook, tag):
    return [cell for cell in notebook.cells if tag in cell.metadata.get("tags", [])]


@cache
def read(path):
    return nbformat.read(path, 4)


def after_setup(path, *sources):
    """The variables left by these sources, when nothing but the set-up has run before them."""
    import matplotlib as mpl
    import numpy as np

    variables = {"__name__": "__main__"}
    with mpl.rc_context(), np.printoptions():
        for source in (*(cell.source for cell in tagged(read(path), "setup")), *sources):
            exec(source, variables)
    return variables
