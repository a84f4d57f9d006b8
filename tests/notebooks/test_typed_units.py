"""The answer boxes' reader, run under Node with no browser."""

import ast
import cmath
import json
import math
import shutil
import subprocess

import pytest

from tests.notebooks.cells import LESSONS, PROBLEM_SETS, ROOT, read

pytestmark = pytest.mark.skipif(not shutil.which("node"), reason="needs Node")
SCRIPT = """
globalThis.window = {};
require(process.argv[1]);
const cases = JSON.parse(require("fs").readFileSync(0, "utf8"));
console.log(JSON.stringify(cases.map((one) => window.linelab.read(...one).readings[0]?.value)));
"""
FORMS = [
    ("400/1.6*10^3", "V", 250e3),
    ("1/4×10⁻³", "V", 250),
    ("sqrt4*10^3", "V", 2000),
    ("2^2*10^3", "V", 4000),
    ("=35/sqrt(4)", "kV", 17.5),
    ("38k", "kV", 38),
    ("38k", "V", 38e3),
    ("5 m", "m", 5),
    ("5 MOhm", "Ω", 5e6),
    ("5 mOhm", "MΩ", 5e-9),
    ("18 months", "years", 1.5),
    ("0.25 years", "months", 3),
    ("2*(30° - 10°)", "°", 40),
    ("cos(60°)", "", 0.5),
    ("2∠pi/6", "Ω", cmath.rect(2, math.pi / 6)),
    ("5∠atan(4/3)", "Ω", 3 + 4j),
    ("5∠atan(4/3)*180/pi", "Ω", 3 + 4j),
    ("(4∠90°)/2", "Ω", 2j),
    ("12 mm²", "mm", None),
    ("5 kvarh", "MWh", None),
    ("38k", "", None),
    ("314/2pi", "Hz", None),
    ("220∠30°/sqrt(3)", "kV", None),
    ("cos(30)", "", None),
]


def misread(cases):
    """The cases (typed, unit, value) that are read otherwise. A value of None is a refusal."""
    asked = [(typed, unit, "∠" in typed) for typed, unit, _ in cases]
    command = ["node", "-e", SCRIPT, ROOT / "linelab/teaching/page/web/typed.js"]
    found = json.loads(subprocess.check_output(command, input=json.dumps(asked).encode()))
    return [
        (case, pair)
        for case, pair in zip(cases, found, strict=True)
        if (pair and complex(*pair)) != (case[2] and pytest.approx(case[2], rel=1e-9, abs=0))
    ]


def units_in(path):
    for cell in read(path).cells:
        if cell.cell_type == "code" and (
            "Number(" in cell.source or "check_answer(" in cell.source
        ):
            for call in ast.walk(ast.parse(cell.source)):
                if getattr(getattr(call, "func", None), "id", "") in ("Number", "check_answer"):
                    given = call.args[2:] + [k.value for k in call.keywords if k.arg == "unit"]
                    yield from (unit.value for unit in given if isinstance(unit, ast.Constant))


def test_every_unit_of_the_course_can_be_typed_and_no_other_kind_is_taken():
    units = {unit for path in LESSONS + PROBLEM_SETS for unit in units_in(path)}
    assert {"kV", "months", "K·m/W"} <= units
    keyboard = str.maketrans({"Ω": "ohm", "µ": "u", "²": "^2", "·": " ", "°": "deg"})
    cases = []
    for unit in units:
        spellings = ("", unit, f" {unit}", f" {unit.translate(keyboard)}")
        cases += [(f"12.5{spelling}", unit, 12.5) for spelling in spellings]
        cases.append(("12.5 pascal", unit, None))
    assert not misread(cases)


def test_what_is_typed_is_read_as_meant_or_not_at_all():
    assert not misread(FORMS)
