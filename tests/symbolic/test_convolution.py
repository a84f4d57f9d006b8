import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import solve_ivp

from linelab.surges import RationalFit
from linelab.surges.fdtd.scheme import convolution_factors
from linelab.symbolic import convolution as derive


def test_a_pole_is_a_resistance_in_parallel_with_an_inductance():
    term = derive.one_pole().function("Z_k", "s b_k a_k")
    for R, L, frequency in 10 ** np.random.default_rng(1).uniform([-4, -8, 2], [0, -6, 7], (20, 3)):
        s, fit = 2j * np.pi * frequency, RationalFit([-R / L], [R], 0, True, 0, 0, True)
        assert_allclose(term(s, R, -R / L), [1 / (1 / R + 1 / (s * L)), fit(frequency)], rtol=1e-12)


def test_the_memory_of_a_ramp_is_the_current_in_the_resistance():
    d = derive.one_pole()
    ((_, integral),) = d.steps[-1].equations
    ramp = integral.subs(d.expression("i_past"), d.expression("5*tau"))
    memory = ramp.subs({d.expression("a_k"): -2, d.expression("t"): 1}).doit()
    assert float(memory) == pytest.approx(5 / 2 * (1 - np.exp(-2)), rel=1e-12)


def test_the_factors_are_the_solver_s():
    uniform = np.random.default_rng(2).uniform
    poles, step = -(10 ** uniform(4, 9, 20)) * np.exp(1j * uniform(-1, 1, 20)), 1e-8
    d = derive.recursive_convolution()
    derived = [d.function(name, "a_k Delta_t")(poles, step) for name in ("d_k", "g_k")]
    assert_allclose(derived, convolution_factors(poles, step)[:2], rtol=1e-9)


def test_the_recursion_gives_the_whole_convolution():
    pole, step, changes = -0.7, 0.1, np.random.default_rng(3).normal(size=50)
    advance = derive.recursive_convolution().function("psi_1", "psi_0 Delta_i d_k g_k")
    decay, g, _ = convolution_factors(np.array(pole), step)
    memory = 0
    for change in changes:
        memory = advance(memory, change, decay, g)
    ages = step * np.arange(50, -1, -1)
    weights = np.diff(np.exp(pole * ages)) / -pole
    assert memory == pytest.approx(weights @ changes / step, rel=1e-12)


@pytest.mark.parametrize("seed", range(5))
def test_the_update_balances_the_mean_voltage_over_a_step(seed):
    L, b, rate, step, dz, dv, memory = np.random.default_rng(seed).uniform(0.5, 2, 7)
    update = derive.update_with_memory().function(
        "Delta_i", "L b_k a_k g_k Delta_t Delta_z Delta_v psi_0"
    )
    _, g, _ = convolution_factors(np.array(-rate), step)
    slope = update(L, b, -rate, g, step, dz, dv, memory) / step

    def circuit(_, state):
        return slope - rate * state[0], L * slope + b * state[0]

    volt_seconds = solve_ivp(circuit, (0, step), [memory, 0], rtol=1e-11, atol=1e-13).y[1, -1]
    assert volt_seconds / step == pytest.approx(-dv / dz, rel=1e-8)
