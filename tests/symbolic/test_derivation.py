import numpy as np
import pytest
import sympy as sp

from linelab import InputError
from linelab.symbolic import Derivation, FalseStepError
from linelab.symbolic.engine.typeset import Typesetter


@pytest.fixture
def d():
    derivation = Derivation("A square", positive="a b x", real="y u", functions={"f": "x"})
    derivation.given("Definition.", "y = (a + b)**2")
    return derivation


@pytest.mark.parametrize(
    "false_step",
    [
        lambda d: d.deduce("", "= a**2 + b**2"),
        lambda d: d.deduce("", "= a**2 + 2*a*b + b**2 = a**2 + b**2"),
        lambda d: d.deduce("", "= (a + b)**2; a = b"),
        lambda d: d.deduce("", "= (a + b)**2*1.000000000001"),
        lambda d: d.deduce("", "sqrt(u**2) = u"),
        lambda d: d.deduce("", "Matrix([y, y]) = Matrix([(a + b)**2, a])"),
        lambda d: d.deduce("", "Matrix([y, y]) = y"),
        lambda d: d.given("", "u = a*(a + b) = a**2 + b"),
        lambda d: d.evaluate("", lambda e: 2 * e),
        lambda d: d.evaluate("", sp.expand, shown="= a**2 - 2*a*b + b**2"),
        lambda d: d.evaluate("", shown="u = (a + b)**2"),
        lambda d: d.substitute("", d.given("", "a = b"), into=d.steps[0], shown="= 2*b**2"),
        lambda d: d.apply("", "_/a", shown="y/a = (a + b)**2"),
        lambda d: d.solve("", "a"),
        lambda d: d.solve("", "a", shown="a = sqrt(y) + b"),
        lambda d: d.series("", "b", 1, shown="= a**2 + a*b"),
    ],
)
def test_a_false_step_raises(d, false_step):
    with pytest.raises(FalseStepError, match='of "A square"'):
        false_step(d)


def test_sympy_does_the_calculus(d):
    d.given("", "u = Limit(Integral(1/x - 1/(x + b), (x, a, y)), y, oo)")
    d.evaluate("", shown="= log((a + b)/a)")
    a = np.array([1.0, 2.0])
    np.testing.assert_allclose(d.function("u", "a b")(a, 3), np.log1p(3 / a), rtol=1e-14)


def test_an_approximation_marks_what_follows(d):
    d.series("", "b", 1, shown="= a**2 + 2*a*b")
    assert d.deduce("", "= a*(a + 2*b)").latex == r"y \approx a (a + 2 b)"
    assert d.deduce("", "= (b + a)**2", d.steps[0]).latex == "y = (b + a)^{2}"


def test_a_computed_step_reads_back_as_itself(d):
    d.given("", "f = exp(j*a*x)/x")
    step = d.apply("", "Derivative(_, x)")
    assert step.latex.startswith(r"\frac{\mathrm{d}f}{\mathrm{d}x} =")
    assert step.equations[0][1] == d.expression("exp(j*a*x)/x").diff(d.expression("x"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda d: d.given("", "y = c"), "a formula holds 'c'"),
        (lambda d: d.given("", "y = a.b"), "a formula holds 'a.b'"),
        (lambda d: d.given("", "y = (a"), "must be a Python expression"),
        (lambda d: d.given("", "y"), "left = right"),
        (lambda d: d.function("y", "a"), "must also name b"),
        (lambda d: d.function("u", "a"), "left side of a step"),
    ],
)
def test_bad_formulas_are_named(d, call, message):
    with pytest.raises(InputError, match=message):
        call(d)


@pytest.mark.parametrize(
    ("formula", "tex"),
    [
        ("1 + Z*Y/2", r"1 + \frac{Z Y}{2}"),
        ("a - (b - c)", "a - (b - c)"),
        ("a*(-b)", "a (-b)"),
        ("-(a + b)/c", r"-\frac{(a + b)}{c}"),
        ("(-a + b)/c", r"\frac{-a + b}{c}"),
        ("(-a)**2", "(-a)^{2}"),
        ("(a/b)**2", r"\left(\frac{a}{b}\right)^{2}"),
        ("2*3", r"2 \cdot 3"),
        ("2*(1/3)", r"2 \cdot \frac{1}{3}"),
        ("sin(phi)*x", r"\sin \phi \cdot x"),
        ("cos(phi)**2", r"\cos^{2} \phi"),
        ("r*exp(-mu_r/4)", r"r\,e^{-\mu_{r}/4}"),
        ("exp(a/(b*c))", "e^{a/(b c)}"),
        ("exp(log(a/b))", r"e^{\ln(a/b)}"),
        ("P_max*Delta_x", r"P_{\mathrm{max}} \Delta x"),
        ("Integral(a + x, (x, 0, r))", r"\int_{0}^{r} (a + x)\,\mathrm{d}x"),
        ("Derivative(v, t, t)", r"\frac{\partial ^{2}v}{\partial t^{2}}"),
    ],
)
def test_typesetting_keeps_the_order_and_the_meaning(formula, tex):
    assert Typesetter({}, partial=["v"])(formula) == tex
