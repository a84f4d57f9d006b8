"""The solvers against values computed elsewhere: a frequency-domain code, ngspice and NEC-2."""

import json
from dataclasses import replace
from itertools import product
from math import inf
from pathlib import Path

import numpy as np
import pytest

from linelab.surges import (
    Capacitor,
    Cascade,
    Resistor,
    UniformLine,
    VoltageSource,
    frequency_response,
    simulate,
    simulate_laplace,
)
from linelab.units import ms, mV, us

PEAKS = json.loads((Path(__file__).parents[1] / "reference/crossing_peaks.json").read_text("utf-8"))
NEC2 = Path(__file__).parents[2] / "notebooks/data/crossing_full_wave.json"
CASE_A = [
    (angle, sigma or inf, peaks) for angle, sigma, peaks in map(dict.values, PEAKS["two_wires"])
]
CASE_B = [(setting, peaks) for *setting, peaks in map(dict.values, PEAKS["wire_and_cable"])]


@pytest.mark.parametrize(("angle", "conductivity", "amperes"), CASE_A)
def test_induced_currents_on_a_crossing_wire(two_wires, signed_peaks, angle, conductivity, amperes):
    waves = simulate(*two_wires(angle, conductivity), 12 * us)
    peaks = signed_peaks(waves.current(wire=1, z=[0, 200, 500]))
    assert peaks == pytest.approx(amperes, abs=0.005 * np.abs(amperes).max())


@pytest.mark.parametrize(("setting", "millivolts"), CASE_B)
def test_induced_voltages_on_a_cable(wire_and_cable, signed_peaks, setting, millivolts):
    waves = simulate(*wire_and_cable(*setting), 6 * us)
    peaks = signed_peaks(waves.voltage(wire=1, z=[0, 150, 300])) / mV
    assert peaks == pytest.approx(millivolts, abs=0.005 * np.abs(millivolts).max())


def test_laplace_solver_gives_the_same_currents(two_wires, signed_peaks):
    angle, conductivity, amperes = CASE_A[1]
    waves = simulate_laplace(*two_wires(angle, conductivity), 12 * us)
    peaks = signed_peaks(waves.current(1, [0, 200, 500]))
    assert peaks == pytest.approx(amperes, abs=0.005 * np.abs(amperes).max())


def spice_circuit(name, given):
    shape = given["source"]

    def impulse(t):
        decays = np.exp(-t / shape["tau_tail_s"]) - np.exp(-t / shape["tau_front_s"])
        return shape["amplitude_V"] * decays

    def line(prefix, speed):
        length = speed * given[f"{prefix}delay_s"]
        return UniformLine.lossless(given[f"{prefix}z0_ohm"], speed, length)

    source = VoltageSource(impulse, given["r_source_ohm"])
    if name == "lossless_line":
        return line("", 3e8), source, Resistor(given["r_load_ohm"])
    return Cascade(line("line_", 3e8), line("cable_", 1.5e8)), source, Capacitor(given["c_end_F"])


@pytest.mark.parametrize("solver", [simulate, simulate_laplace])
@pytest.mark.parametrize("name", ["lossless_line", "line_cable_capacitor"])
def test_waveforms_match_ngspice(reference, solver, name):
    case = reference("surges_ngspice")["cases"][name]
    line, source, load = spice_circuit(name, case["inputs"])
    waves = solver(line, [source], [load], case["t_s"][-1])
    for label, expected in case["waveforms"].items():
        z = {"v_send_V": 0, "v_joint_V": 1500}.get(label, line.length)
        found = np.interp(case["t_s"], waves.time, waves.voltage(0, z))
        assert found == pytest.approx(expected, abs=0.001 * np.abs(expected).max())


@pytest.mark.parametrize("angle", [15, 30, 60, 90])
def test_both_ends_follow_nec2_as_closely_as_lesson_5_4_says(two_wires, angle):
    points = [p for p in json.loads(NEC2.read_text("utf-8"))["points"] if p["angle_deg"] == angle]
    frequency = np.array([point["frequency_hz"] for point in points])
    assert frequency.tolist() == [20e3, 100e3, 300e3, 1e6]
    theirs = np.array([[point["near_end"], point["far_end"]] for point in points])
    ours = abs(frequency_response(*two_wires(angle, inf), frequency).current(1, [0, 500]))
    near, far = (100 * abs(ours - theirs) / theirs.max(axis=1, keepdims=True)).round(1).T
    assert all(near <= [1, 3.5, 7.2, 26]) and all(far <= [1.6, 1.6, 1.6, 13])


def assert_dies_away(waves, history):
    assert np.abs(history[waves.time > 0.9 * ms]).max() < 0.01 * np.abs(history).max()


@pytest.mark.parametrize("corner", list(product((0, 90), (1e-4, inf), (9, 20))), ids=str)
def test_a_crossing_falls_quiet_within_a_millisecond(two_wires, corner):
    waves = simulate(*two_wires(*corner), 1 * ms, record=[])
    for wire in (0, 1):
        assert_dies_away(waves, waves.current(wire, [0, 200, 500]))


@pytest.mark.parametrize("corner", list(product((0, 90), (1e-3, 0.1), (0.5, 2), (0, 10))), ids=str)
def test_a_cable_falls_quiet_within_a_millisecond(wire_and_cable, corner):
    # The deep parallel cable in poor soil, nearest to gaining energy, has the default cells.
    coarse = {} if corner[:3] == (0, 1e-3, 2) else {"cell_size": 2}
    waves = simulate(*wire_and_cable(*corner), 1 * ms, record=[], **coarse)
    for wire in (0, 1):
        assert_dies_away(waves, waves.voltage(wire, [0, 150, 300]))


@pytest.mark.parametrize(
    ("conductivity", "depth", "least", "most"), [(0.01, 1, 0.02, 0.04), (0.1, 2, 0.4, 0.5)]
)
def test_the_cables_peaks_exceed_pollaczeks_as_lesson_5_5_says(
    conductivity, depth, least, most, wire_and_cable
):
    line, *ends = wire_and_cable(30, conductivity, depth)
    corrected = replace(line, mutual="pollaczek")
    ours, exact = (
        simulate_laplace(each, *ends, 8 * us, cell_size=5, time_step=us / 10).voltage(1, [0, 300])
        for each in (line, corrected)
    )
    excess = np.abs(ours).max(axis=0) / np.abs(exact).max(axis=0) - 1
    assert least < excess.min() and excess.max() < most
