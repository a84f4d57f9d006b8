import os
import subprocess
import sys
from pathlib import Path

import pytest

import linelab.course

WARM_UP = Path(linelab.course.__file__).with_name("warm_up.py")


@pytest.mark.parametrize(
    ("notebook", "loaded"),
    [("from linelab.parameters import Tower", True), ("1", False), (None, False)],
)
def test_a_kernel_imports_what_its_lesson_needs_and_nothing_beside_it(notebook, loaded, tmp_path):
    if notebook:
        (tmp_path / "lesson.ipynb").write_text(notebook)
    (tmp_path / "scipy.py").write_text("print('the neighbour ran')")
    code = (
        "import gc, sys; path, names = sys.path[:], {}; "
        f"exec(open({str(WARM_UP)!r}, encoding='utf-8').read(), names); "
        "assert sys.path == path and gc.isenabled() and '_warm_up' not in names; "
        "print('scipy.special' in sys.modules)"
    )
    session = os.environ | {"JPY_SESSION_NAME": str(tmp_path / "lesson.ipynb")}
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, env=session)
    assert printed.split() == [str(loaded).encode()]
