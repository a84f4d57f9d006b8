import numpy as np
import pytest

from linelab import InputError
from linelab.teaching import Task


def constants(Z, Y):
    return 1 + Z * Y / 2, np.array([Z, Y])


CASES = [{"Z": 3 + 40j, "Y": 0}, {"Z": 11 + 63j, "Y": 4e-4j}, {"Z": 20j, "Y": 1e-3j}]
TASK = Task(constants, cases=CASES, slips={"Half of Y.": lambda Z, Y: (1 + Z * Y, [Z, Y])})


def unfinished(Z, Y):
    raise NotImplementedError


@pytest.mark.parametrize(
    ("function", "state", "words"),
    [
        (lambda z, y: [1 + z * y / 2, (z, y)], "right", "all 3 cases"),
        (lambda Z, Y: None, "unwritten", "Z=3+40j, Y=0, it should return 1, [3+40j, 0]"),
        (lambda Z, Y: ..., "unwritten", "Your turn"),
        (unfinished, "unwritten", "Your turn"),
        (lambda Z, Y: None if Y else constants(Z, Y), "wrong", "returns nothing"),
        (lambda Z, Y: (1 + Z * Y, [Z, Y]), "wrong", "2 of 3 cases fail. Half of Y."),
        (lambda Z, Y: [3**0.5 * x for x in constants(Z, Y)], "wrong", "multiplied by √3"),
        (lambda Z, Y: [np.conj(x) for x in constants(Z, Y)], "wrong", "conjugate"),
        (lambda Z, Y: (1 + Z * Y / 2, [Z, 1.1 * Y]), "wrong", "2 of 3 cases fail. Work the"),
        (lambda Z, Y: (np.nan, [Z, Y]), "wrong", "3 of 3"),
        (lambda Z, Y: 1, "wrong", "a number, then an array of shape (2,)"),
        (lambda Z, Y: "<b>", "wrong", "It should return"),
        (lambda Z, Y: Z / Y, "error", "ZeroDivisionError"),
        (lambda Z: 1, "error", "TypeError"),
    ],
)
def test_the_verdict_names_the_cause(function, state, words):
    verdict = TASK.judge(function)
    assert verdict.state == state and words in verdict.message


def test_a_function_that_changes_its_arguments_cannot_spoil_the_cases():
    def doubled(values):
        values *= 2
        return values

    task = Task(doubled, cases=[{"v": np.ones(3)}, {"v": np.arange(20.0)}])
    assert [task.judge(doubled).state for _ in range(2)] == ["right", "right"]


def test_a_slip_that_no_case_shows_is_refused():
    with pytest.raises(InputError, match='"Harmless" gives what'):
        Task(abs, cases=[{"x": 1}, {"x": 2}], slips={"Harmless": lambda x: x})


def test_rounding_dust_is_not_shown():
    task = Task(lambda x: x - 4e-14j, cases=[{"x": 250}, {"x": 1}])
    assert task.judge(lambda x: None).message.endswith("it should return 250.")
