import json
import re

import nbformat
import pytest

from linelab.course.cli import main

SETUP = (
    "%matplotlib inline\nfrom linelab.teaching.problems import Number, Options, Version, problem"
)
PROBLEMS = r"""
@problem("9.1", "Ohm's law", level=1)
def copied(draw):
    R = draw.between(11, 9999)
    part = Number("Current", 1e6 / R, "mA", slips={"SLIP: you <multiplied>.": 1000 * R * R})
    return Version(statement=f"1 kV is across {R} Ω.", parts=[part], hint="HINT", solution="SOLVED")
---
@problem("9.1", "V/I & more", level=2)
def copied(draw):
    X = draw.between(11, 9999)
    slips = {"SLIP ~ #1 {j} <b> \\": complex(-300, X) / 7}
    wrong = {"=$a~b$ #2": "SLIP two", "%50% <i>": "SLIP three"}
    choice = Options("Which?", r"$\frac{a}{b}$", wrong)
    return Version(
        statement=f"A seventh of $-300 - j{X}$, with $a < b$.",
        parts=[Number("Z", complex(-300, -X) / 7, "Ω", slips=slips), choice],
        hint="HINT",
        solution="SOLVED $$x$$",
    )
---
@problem("9.2", "A choice", level=1)
def copied(draw):
    part = Options("The loss", "rises", {"falls": "SLIP four"})
    return Version(statement="More current.", parts=[part], hint="HINT", solution="SOLVED")
"""


@pytest.fixture
def write_problems(tmp_path):
    """Writes an instructor's own course, whose chapter 9 has a problem for each source."""

    def write(*extra):
        tagged = [
            ("setup", SETUP),
            ("other", "1 / 0"),
            *(("problem", s) for s in (*PROBLEMS.split("---"), *extra)),
        ]
        cells = [nbformat.v4.new_code_cell(text, metadata={"tags": [tag]}) for tag, text in tagged]
        (chapter := tmp_path / "course" / "9_mine").mkdir(parents=True, exist_ok=True)
        nbformat.write(nbformat.v4.new_notebook(cells=cells), chapter / "9_problems.ipynb")

    write()
    return write


@pytest.fixture
def set_homework(tmp_path, write_problems):
    """Sets chapter 9 for a number or a list of students. Returns the folder, if it succeeds."""

    def run(students, *flags, output="hw", wanted=("9",)):
        if isinstance(students, list):
            (tmp_path / "class.csv").write_text("\n".join(students), "utf-8")
            students = tmp_path / "class.csv"
        given = {"course": tmp_path / "course", "output": tmp_path / output, "students": students}
        words = [f"--{name}={value}" for name, value in given.items()]
        return main(["homework", *wanted, "--seed=7", *words, *flags]) == 0 and given["output"]

    return run


@pytest.fixture
def hand_in(tmp_path):
    """Writes what a sheet would save. An answer is a letter, or (typed, value, rounding)."""

    def save(sheet, file, answers=None, **changes):
        html = sheet.read_text("utf-8")
        entries = {name: {"typed": ""} for name in re.findall(r' name="(\d+[a-z])"', html)}
        for name, answer in (answers or {}).items():
            entries[name] = {"typed": answer}
            if not isinstance(answer, str):
                typed, value, rounding = answer
                reading = {"value": [value.real, value.imag], "rounding": rounding}
                entries[name] = {"typed": typed, "readings": [reading]}
        content = {"format": "linelab answers", "version": 1, "student": sheet.stem}
        content |= {"sheet": re.search(r'data-sheet="(\w+)"', html)[1], "answers": entries}
        (path := tmp_path / "returned" / file).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(content | {"saved": "2027-01-01T10:00:00.000Z"} | changes))
        return path

    return save
