import re

import pytest

from linelab.teaching.page.markup import rich
from linelab.teaching.problems import Number, Options
from linelab.teaching.problems.card import distinct_versions
from linelab.teaching.problems.problem import Problem
from tests.notebooks.cells import LESSONS, PROBLEM_SETS, after_setup, read, tagged


def problem_in(path, cell):
    found = after_setup(path, cell.source)[cell.source.split()[-1]]
    assert isinstance(found, Problem), "a problem's cell ends with its name"
    return found


CELLS = {
    f"{path.stem[0]}-{cell.source.split()[-1]}": (path, cell)
    for path in PROBLEM_SETS
    for cell in tagged(read(path), "problem")
}


def numbers_in(text):
    found = re.findall(r"(\d+\.?\d*)(?:\s*\\times\s*10\^\{?(-?\d+))?", text)
    return [float(f"{digits}e{power or 0}") for digits, power in found]


def states(solution, part):
    def near(value):
        margin = part.tolerance * abs(part.answer)
        return any(abs(number - abs(value)) <= margin for number in numbers_in(solution))

    return near(part.answer) or (near(part.answer.real) and near(part.answer.imag))


@pytest.mark.parametrize("name", CELLS)
def test_200_versions_of_a_problem(name):
    problem = problem_in(*CELLS[name])
    for seed in range(200):
        version = problem.version(seed)
        texts = [version.statement, version.hint, version.solution]
        for part in version.parts:
            if isinstance(part, Options):
                assert all(part.wrong.values()) and "$" not in "".join(part.wrong.values())
                texts += [part.label, *part.order]
                continue
            low, high = part.plausible
            assert low <= (abs(part.answer) if part.is_complex else part.answer) <= high, part
            assert states(version.solution, part), f"the solution never reaches {part}"
            assert "$" not in part.label + "".join(part.slips), "these are plain text"
            for message, value in part.slips.items():
                assert not part.is_right(value)
                assert part.slips[part.slip(value)] == value, message
        text = "\n\n".join(texts)
        assert not re.search(r"\d{9}|\bnan\b|np\.|\de[+-]\d|\dj\b|[+-] -\d", text), text
        if seed < 2:
            shown = re.sub(r"<[^>]*>", "", html := rich(text))
            assert not re.search(r"[$\\]", shown) and "<pre>" not in html, shown
    assert problem.version(0) == problem.version(0)
    assert len(distinct_versions(problem.version, 0)) >= 10


@pytest.mark.parametrize("lesson", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_has_six_graded_problems_and_one_of_them_conceptual(lesson):
    number = "{}.{}".format(*lesson.stem.split("_"))
    mine = [
        pair for pair in CELLS.values() if re.search(rf'problem\(\s*"{number}"', pair[1].source)
    ]
    problems = [problem_in(*pair) for pair in mine]
    parts = [part for problem in problems for part in problem.version(0).parts]
    assert len({problem.title for problem in problems}) == len(problems) >= 6
    levels = [problem.level for problem in problems]
    assert levels == sorted(levels) and set(levels) == {1, 2, 3}
    assert any(isinstance(part, Options) for part in parts)
    assert sum(bool(part.slips) for part in parts if isinstance(part, Number)) >= 6
    assert f"{lesson.stem[0]}_problems.ipynb" in lesson.read_text("utf-8"), "the lesson links here"


def test_no_two_problems_of_a_chapter_share_a_name():
    assert len(CELLS) == sum(len(tagged(read(path), "problem")) for path in PROBLEM_SETS)
