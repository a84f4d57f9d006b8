"""Peaks after a jump are within 1 % of the exact ones, or a warning says that they may not be."""

from math import inf

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from linelab.errors import InputWarning
from linelab.parameters import Conductor, Tower, Wire, example_tower
from linelab.surges import (
    Arrester,
    At,
    Capacitor,
    Cascade,
    CurrentSource,
    DoubleExponential,
    Open,
    Overhead,
    Resistor,
    Short,
    Soil,
    SparkGap,
    UniformLine,
    VaryingLine,
    VoltageSource,
    WireOverEarth,
    simulate,
    simulate_laplace,
)
from linelab.surges.fdtd import jumps
from linelab.units import kA, km, ms, nF, us
from tests.surges.lattice import exact_peaks

pytestmark = pytest.mark.filterwarnings("error::linelab.errors.InputWarning")

OMEGA = 100 * np.pi
TOWER = example_tower("flat_220kV")
R, L, C = TOWER.impedance(50).real, TOWER.impedance(50).imag / OMEGA, TOWER.capacitance()
THREE_PHASE, OPEN = UniformLine(0, L, 0, C, 200 * km), [Open()] * 3
WIRE = UniformLine.lossless(400, 3e8, 1000)
OVER_EARTH = WireOverEarth(Overhead(10, 0.01), 3000, Soil(0.01))


def closing(angle=0, ohms=0, instants=(0, 0, 0)):
    def phase(k):
        return lambda t: np.cos(OMEGA * t + angle - 2 * np.pi * k / 3) * (t > instants[k])

    return [VoltageSource(phase(k), ohms) for k in range(len(instants))]


def peaks(waves, z, wires=3):
    return np.array([np.abs(waves.voltage(wire, z)).max(axis=0) for wire in range(wires)])


@pytest.mark.parametrize("cell", [None, 20 * km, 400, 100])
def test_closing_a_three_phase_line_peaks_where_the_modes_say(cell):
    waves = simulate(THREE_PHASE, closing(), OPEN, 1.9 * ms, cell_size=cell)
    assert np.abs(waves.voltage(0, 200 * km)).max() == pytest.approx(1.99375, rel=1e-3)


@settings(max_examples=12)
@given(
    places=st.lists(st.tuples(st.floats(3, 10), st.floats(12, 25)), min_size=2, max_size=3),
    length=st.floats(5 * km, 300 * km),
    angle=st.floats(0, 2 * np.pi),
    ohms=st.sampled_from([0, 30, 400]),
    load=st.sampled_from([inf, 2000]),
    spread=st.sampled_from([0, 0.003, 0.13, 0.41]),
    cells=st.integers(20, 60),
)
def test_random_lines_follow_the_lattice_of_modes(places, length, angle, ohms, load, spread, cells):
    gaps, heights = np.transpose(places)
    tower = Tower(map(Wire, [Conductor(0.015)] * 3, np.cumsum(gaps), heights, "abc"))
    L, C, wires = tower.impedance(50).imag / OMEGA, tower.capacitance(), len(places)
    instants = spread * length / 3e8 * np.arange(wires)
    sources, z = closing(angle, ohms, instants), [0.37 * length, length]
    line, loads = UniformLine(0, L, 0, C, length), [Resistor(load)] * wires
    waves = simulate(line, sources, loads, 4.9 * length / 3e8, cell_size=length / cells, record=z)
    for place in z:
        exact = exact_peaks(L, C, length, sources, [load] * wires, place, waves.time[-1], instants)
        assert_allclose(peaks(waves, place, wires), exact, rtol=0.01)


@pytest.mark.parametrize(
    "waveform",
    [
        lambda t: np.sin(OMEGA * t + 0.1),  # a jump of a seventh of its peak
        lambda t: np.clip(t / (20 * us), 0, 1),  # a front of three cells
    ],
)
def test_a_small_jump_and_a_steep_front_do_not_ring(waveform):
    sources = [VoltageSource(waveform), *[VoltageSource(np.zeros_like)] * 2]
    waves = simulate(THREE_PHASE, sources, OPEN, 1.9 * ms, cell_size=2 * km)
    exact = exact_peaks(L, C, 200 * km, sources, [inf] * 3, 200 * km, waves.time[-1], (0, 20 * us))
    assert_allclose(peaks(waves, 200 * km), exact, rtol=0.01)


@pytest.mark.parametrize("cell", [None, 50])
def test_a_gap_chops_a_wave_on_coupled_wires(cell):
    start = [(VoltageSource(lambda t: t / us, 1e-3), SparkGap(2)), Short(), Short()]
    line, z = UniformLine(0, L, 0, C, 3000), [1234, 3000]
    waves = simulate(line, start, OPEN, 28 * us, cell_size=cell, record=z)
    tooth = [VoltageSource(lambda t: t / us * (t < 2 * us)), *[VoltageSource(np.zeros_like)] * 2]
    for place in z:
        exact = exact_peaks(L, C, 3000, tooth, [inf] * 3, place, 28 * us, (0, 2 * us))
        assert_allclose(peaks(waves, place), exact, rtol=0.01)


@pytest.mark.parametrize(("distance", "cell"), [(33.3, None), (17, None), (41, 20), (5, 30)])
def test_a_gap_that_fires_between_steps_lets_through_what_the_formula_says(distance, cell):
    ramp, gap = VoltageSource(lambda t: 2 * t / us, 400), At(1000 - distance, SparkGap(0.5))
    waves = simulate(WIRE, ramp, Open(), 5 * us, along=gap, cell_size=cell)
    assert waves.voltage(0, 1000).max() == pytest.approx(0.5 + 2 * distance / 300, rel=0.007)


def test_a_chopped_wave_over_lossy_earth():
    start, z = (VoltageSource(lambda t: t / us, 1e-3), SparkGap(1.03)), [900, 3000]
    tooth = VoltageSource(lambda t: t / us * (t < 1.03 * us))
    found, exact = (
        solver(OVER_EARTH, source, Open(), 15 * us)
        for solver, source in [(simulate, start), (simulate_laplace, tooth)]
    )
    assert_allclose(peaks(found, z, 1), peaks(exact, z, 1), rtol=0.01)


@pytest.mark.parametrize("cell", [None, 37])
def test_a_step_enters_a_slower_cable(cell):
    line = Cascade(WIRE, UniformLine.lossless(40, 1.7e8, 333))
    waves = simulate(line, VoltageSource(1, 400), Open(), 12 * us, cell_size=cell)
    # Two waves reach the far end in that time, the second after an echo from the joint.
    expected = 2 * 0.5 * 80 / 440 * (1 + 360 / 440)
    assert waves.voltage(0, 1333).max() == pytest.approx(expected, rel=1e-6)
    assert waves.current(0, 1000).max() == pytest.approx(1 / 440, rel=1e-6)


@pytest.mark.parametrize("cell", [None, 150])
@pytest.mark.parametrize(
    "problem",
    [
        (UniformLine(R, L, 0, C, 200 * km), closing(), OPEN, 3 * ms),
        (UniformLine(0.3, 1.3e-6, 1e-6, 9e-12, 1500), CurrentSource(1, 2000), Open(), 20 * us),
        (OVER_EARTH, VoltageSource(1), Open(), 45 * us),
        (OVER_EARTH, CurrentSource(lambda t: t > us), Resistor(100), 40 * us),
        (WIRE, VoltageSource(1, 10), Capacitor(nF), 14 * us),
        (WIRE, VoltageSource(lambda t: np.exp(-t / us), 400), Open(), 8 * us),
    ],
    ids=["lossy phases", "very lossy", "earth", "late current", "capacitor", "decay"],
)
def test_lossy_lines_agree_with_the_laplace_transform(problem, cell):
    line = problem[0]
    z, cell = line.length * np.array([0, 0.4, 1]), cell and max(cell, line.length / 50)
    stepped, exact = simulate(*problem, cell_size=cell, record=z), simulate_laplace(*problem)
    found, expected = peaks(stepped, z, line.wires), peaks(exact, z, line.wires)
    assert_allclose(found, expected, rtol=0.01)


def test_the_laplace_transform_does_not_ring_either():
    waves = simulate_laplace(THREE_PHASE, closing(), OPEN, 1.9 * ms)
    exact = exact_peaks(L, C, 200 * km, closing(), [inf] * 3, 200 * km, 1.9 * ms)
    assert_allclose(peaks(waves, 200 * km), exact, rtol=0.003)


@pytest.mark.parametrize(("angle", "conductivity"), [(90, inf), (45, 0.015)])
def test_a_corner_at_a_crossing(two_wires, angle, conductivity):
    stroke = DoubleExponential(27 * kA, 0.4 * us, 68 * us)
    problem = *two_wires(angle, conductivity, waveform=stroke), 4 * us
    exact = simulate_laplace(*problem, time_step=3e-9, cell_size=5)
    assert_allclose(peaks(simulate(*problem), [0, 500], 2), peaks(exact, [0, 500], 2), rtol=0.01)


def test_the_energy_is_what_a_square_pulse_gave():
    start = [CurrentSource(lambda t: t < 0.5 * ms), Open(), Open()]
    energy = simulate(THREE_PHASE, start, OPEN, 5 * ms, cell_size=1 * km).energy()[1]
    assert_allclose(energy[20:], THREE_PHASE.surge_impedance()[0, 0] * 0.5 * ms, rtol=0.01)


def test_both_backends_take_the_same_steps(monkeypatch):
    monkeypatch.setattr(jumps, "_SETTLED", inf)
    monkeypatch.setattr(jumps, "_time_to_flash", lambda waves, ports: inf)

    def resonant(z, s):
        return 0.1 + s * 1e-6 * (1 + z / 300 + 0.2 / (1 + s / 2e7 + (s / 1e7) ** 2))

    line = VaryingLine(resonant, lambda z, s: s * 1e-11 * (1 + 0.5 / (1 + s / 3e6)), 300)
    problem = line, VoltageSource(1, 50), (Capacitor(1e-10), Arrester(1, 20, 1e-3)), 2 * us
    options = {"along": At(200, SparkGap(0.9)), "cell_size": 10}
    compiled, plain = (simulate(*problem, **options, backend=b) for b in ("numba", "numpy"))
    assert_allclose(compiled.voltage(), plain.voltage(), atol=1e-9)
    assert_allclose(compiled.current(), plain.current(), atol=1e-11)


def test_a_step_of_the_users_own_keeps_the_leapfrog_and_warns():
    with pytest.warns(InputWarning, match="Leave out time_step and courant"):
        waves = simulate(WIRE, VoltageSource(1, 400), Resistor(400), 5 * us, courant=0.5)
    assert waves.voltage().max() > 1.1 * 0.5
    simulate(WIRE, VoltageSource(1, 400), Resistor(400), 5 * us, courant=1)


def test_a_peak_too_brief_to_afford_warns(monkeypatch):
    monkeypatch.setattr(jumps, "_AFFORDABLE", 1e7)
    spike = VoltageSource(lambda t: np.exp(-t / (0.01 * us)), 400)
    with pytest.warns(InputWarning, match="more than 1 % out") as caught:
        simulate(WIRE, spike, Open(), 8 * us).voltage(0, 1000)
    assert len(caught) == 1


def test_a_peak_between_nodes_warns_when_it_is_read():
    ramp = VoltageSource(lambda t: 2 * t / us, 400)
    problem = WIRE, ramp, Open(), 5 * us
    options = {"along": At(900, SparkGap(1)), "cell_size": 50}
    with pytest.warns(InputWarning, match="z = 925 m"):
        simulate(*problem, **options).voltage(0, 925)
    found = simulate(*problem, **options, record=[925]).voltage(0, 925).max()
    assert found == pytest.approx(1 + 2 * 25 / 300, rel=0.01)
