from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from linelab.errors import InputError, InputWarning
from linelab.parameters import Span

SPAN = Span(
    length=300,
    weight=15.97,
    tension=28e3,
    temperature=15,
    stiffness=34.68e6,
    expansion=18.8e-6,
    strength=140e3,
)


def test_drake_in_four_states():
    states = SPAN.at([15, 100, -20, -18], [15.97, 15.97, 15.97, 36.6])
    assert list(np.round(states.tension / 1000, 2)) == [28, 19.30, 35.24, 58.37]
    assert list(np.round(states.sag, 2)) == [6.42, 9.32, 5.10, 7.06]
    assert "58.37 kN" in repr(states)


@given(st.floats(50, 400), st.floats(-30, 150), st.floats(16, 40))
def test_a_change_of_state_follows_the_parabolas_cubic_and_can_be_undone(length, heat, weight):
    before = replace(SPAN, length=length)
    after, scale = before.at(heat, weight), 34.68e6 * length**2 / 24
    square = scale * (15.97 / 28e3) ** 2 - 28e3 + 34.68e6 * 18.8e-6 * (heat - 15)
    cubic = np.roots([1, square, 0, -scale * weight**2])
    assert after.tension == pytest.approx(cubic.real.max(), rel=3e-3)
    assert after.at(15, 15.97).tension == pytest.approx(28e3, rel=1e-8)


def test_the_supports_carry_the_whole_weight():
    x = np.linspace(-150, 150, 2001)
    weight = 15.97 * np.trapezoid(np.cosh(15.97 * x / 28e3), x)
    assert SPAN.support_tension == pytest.approx(np.hypot(28e3, weight / 2), rel=1e-9)


def test_a_span_that_would_break_is_refused():
    with pytest.raises(InputError, match="the span breaks"):
        SPAN.at(-5, weight=150)
    with pytest.raises(InputError, match="the span breaks"):
        replace(SPAN, tension=139.99e3)


@pytest.mark.parametrize("changes", [{"tension": 28}, {"length": 0}, {"temperature": -300}])
def test_impossible_input_is_refused(changes):
    with pytest.raises(InputError, match=next(iter(changes))):
        replace(SPAN, **changes)


@pytest.mark.parametrize(
    "changes",
    [
        {"stiffness": 34.68},
        {"length": 0.3},
        {"expansion": 18.8},
        {"weight": 1.628},
        {"tension": 2800},
    ],
)
def test_a_wrong_unit_warns(changes):
    with pytest.warns(InputWarning):
        replace(SPAN, **changes)
