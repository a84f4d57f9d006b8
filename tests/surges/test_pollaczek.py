"""Pollaczek's integral against adaptive quadrature, and the crossing that uses it."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import quad

from linelab.errors import InputError
from linelab.surges import Buried, Crossing, Overhead, Soil, simulate, simulate_laplace
from linelab.surges.models.pollaczek import pollaczek
from linelab.units import MU_0, ms, us


def by_quadrature(height, depth, y, p):
    def kernel(k):
        m = np.sqrt(k**2 + 1 / p**2)
        return 4 * np.exp(-k * height - m * depth) / (k + m)

    edges = [0, *np.geomspace(1e-5, 40 / height, 12)]
    options = {"weight": "cos", "wvar": y, "complex_func": True, "epsabs": 1e-13, "limit": 200}
    return sum(quad(kernel, *span, **options)[0] for span in pairwise(edges))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.floats(2, 40), st.floats(0.3, 3), st.floats(0, 300), st.floats(-3, 0), st.floats(1, 6))
def test_the_integral_is_that_of_adaptive_quadrature(height, depth, y, log_sigma, log_frequency):
    p = Soil(10**log_sigma).penetration_depth(10**log_frequency)
    expected = by_quadrature(height, depth, y, p)
    assert pollaczek(height, depth, np.array(y), p) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize("order", [1, -1])
def test_long_wires_have_pollaczeks_impedance_at_each_place_and_frequency(order):
    soil, angle, beyond = Soil(0.1), 0.5, np.array([-40, 0, 15, 200])
    wires = (Overhead(10, 0.02), Buried(2, 0.02, 0.005))[::order]
    line, frequency = Crossing(*wires, 2e5, 1e5, angle, soil, "pollaczek"), [50, 1e5, 1e6]
    for f, found in zip(frequency, line.impedance(1e5 + beyond, frequency), strict=True):
        xi = [by_quadrature(10, 2, y, soil.penetration_depth(f)) for y in beyond * np.sin(angle)]
        assert found[:, 0, 1] == pytest.approx(0.5j * f * MU_0 * np.cos(angle) * np.array(xi), 1e-4)


def test_a_long_wires_end_has_half_the_coupling_and_a_steep_front_none():
    line = Crossing(Overhead(10, 0.02), Buried(1, 0.02), 2e4, 1e4, 0, Soil(0.01), "pollaczek")
    start, middle, end = line.impedance([0, 1e4, 2e4], 1e5)[:, 0, 1]
    assert [start, end] == pytest.approx([middle / 2, middle / 2], rel=1e-4)
    assert line.inductance_limit(1e4)[0, 1] == 0


@pytest.mark.parametrize("setting", [(30, 0.1, 2, 5), (15, 0.001, 1, 10)], ids=str)
def test_the_fit_and_fdtd_agree_with_the_laplace_transform(wire_and_cable, setting):
    line, *ends = wire_and_cable(*setting)
    line = replace(line, mutual="pollaczek")
    stepped = simulate(line, *ends, 6 * us, cell_size=1).voltage(1, [0, 300])
    exact = simulate_laplace(line, *ends, 6 * us, cell_size=3, time_step=us / 25)
    assert abs(stepped).max(0) == pytest.approx(abs(exact.voltage(1, [0, 300])).max(0), rel=0.01)


@pytest.mark.parametrize("corner", list(product([0], (1e-3, 0.1), (0.5, 2), (0, 10))), ids=str)
def test_the_cable_falls_quiet_within_a_millisecond(wire_and_cable, corner):
    line, *ends = wire_and_cable(*corner)
    waves = simulate(replace(line, mutual="pollaczek"), *ends, 1 * ms, record=[], cell_size=2)
    size = abs(waves.voltage(1, [0, 150, 300]))
    assert size[waves.time > 0.9 * ms].max() < 0.01 * size.max()


def test_the_option_needs_a_cable_and_a_known_name(two_wires, wire_and_cable):
    with pytest.raises(InputError, match="unless a wire is buried"):
        replace(two_wires()[0], mutual="pollaczek")
    with pytest.raises(InputError, match=r"mutual.*pollaczek"):
        replace(wire_and_cable()[0], mutual="exact")
