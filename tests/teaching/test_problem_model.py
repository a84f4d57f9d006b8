import re
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from linelab import InputError
from linelab.teaching.page.markup import rich
from linelab.teaching.problems import Draw, Number, Options, Version, polar, problem, tex


def asking(*parts):
    return Version(statement="S", parts=parts, hint="H", solution="W")


def test_a_seed_s_numbers_never_change():
    draw = Draw("7")
    assert [draw.between(0, 1000), draw.between(0.1, 0.9, 0.1), draw.pick(*"abcdef")] == [
        713,
        0.8,
        "f",
    ]


def test_between_reaches_both_ends_in_round_steps():
    draw = Draw("ends")
    assert {draw.between(0.1, 0.4, 0.1) for _ in range(100)} == {0.1, 0.2, 0.3, 0.4}


def test_numbers_for_which_a_slip_would_pass_are_drawn_again():
    @problem("1.1", "Square")
    def square(draw):
        x = draw.between(1, 4)
        draw.require(x != 4)
        return asking(Number("x²", x * x, slips={"Doubled": 2 * x}))

    assert {square.version(seed).parts[0].answer for seed in range(50)} == {1, 9}


def test_a_problem_with_no_possible_numbers_says_why():
    hopeless = problem("1.1", "Hopeless")(lambda draw: asking(Number("x", 1, slips={"Twin": 1})))
    with pytest.raises(InputError, match=r'1\.1 Hopeless found no numbers.*"Twin"'):
        hopeless.version(0)


def test_the_right_option_takes_every_place():
    choice = problem("1.1", "Pick")(lambda draw: asking(Options("?", "a", {"b": "No", "c": "No"})))
    assert {choice.version(seed).parts[0].order.index("a") for seed in range(30)} == {0, 1, 2}


@given(st.floats(1e-9, 1e9), st.sampled_from([0.0005, 0.001, 0.002, 0.005, 0.01, 0.05, 0.1]))
def test_the_digits_asked_for_always_meet_the_tolerance(answer, tolerance):
    part = Number("x", answer, tolerance=tolerance)
    assert part.is_right(float(f"{answer:.{part.digits}g}"))


def test_a_rounded_answer_earns_no_slip():
    part = Number("X", 0.3764, tolerance=0.005, slips={"Radius": 0.381})
    assert (part.slip(0.38, rounding=0.005), part.slip(0.38, rounding=0.0005)) == ("", "Radius")


def test_numbers_as_tex():
    assert tex(20.0, "kV") == r"20\ \text{kV}"
    assert tex(100, "%") == r"100\ \%"
    assert tex(2.00001) == "2.000"
    assert tex(-1.25e-7) == r"-1.25 \times 10^{-7}"
    assert tex(10.5 - 40j) == "10.5 - j40"
    assert polar(3 + 4j, "A") == r"5\ \text{A}\,\angle\,{53.13}^\circ"


def test_html_in_a_problem_s_text_stays_text():
    assert not re.search("<(img|i|script)", rich(r"<img src=x> $\text{<i>}$ $$\text{<script>}$$"))


def test_the_guide_s_examples_run_as_written():
    guide = Path(__file__).parents[2] / "book/reference/writing-a-problem.md"
    variables = {}
    for code in re.findall(r"```python\n(.*?)```", guide.read_text("utf-8"), re.DOTALL):
        exec(code, variables)
    assert variables["line_current"].version(0).parts[0].unit == "A"
    assert variables["task"].judge(variables["loss"]).state == "unwritten"
