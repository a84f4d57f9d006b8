import signal
import sys
from itertools import permutations
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from linelab import InputError
from linelab.surges import (
    Arrester,
    At,
    Capacitor,
    Crossing,
    CurrentSource,
    Matched,
    Open,
    Overhead,
    Short,
    SparkGap,
    UniformLine,
    VoltageSource,
    progress,
    simulate,
)
from linelab.units import deg, kV, nF, us

LINE = UniformLine.lossless(400, 3e8, 300)
RAMP = VoltageSource(lambda t: 1000 * kV * np.minimum(t / us, 1), 400)


def test_a_capacitor_charges_through_the_surge_impedance():
    waves = simulate(LINE, RAMP, Capacitor(2 * nF), 2 * us)
    t, tau = (waves.time - us).clip(0, us), 400 * 2 * nF
    expected = 1000 * kV / us * (t + tau * np.expm1(-t / tau))
    assert np.abs(waves.voltage(0, 300) - expected).max() < 1e-3 * expected.max()


def test_a_current_source_with_a_resistance_is_nortons_form_of_a_voltage_source():
    norton = CurrentSource(lambda t: RAMP.waveform(t) / 400, 400)
    found, expected = (simulate(LINE, s, Open(), 4 * us, cell_size=3) for s in (norton, RAMP))
    assert np.abs(found.voltage() - expected.voltage()).max() < 1e-9 * 1000 * kV


@pytest.mark.parametrize("backend", ["numba", "numpy"])
def test_a_gap_at_the_end_becomes_a_short_circuit(backend):
    waves = simulate(LINE, RAMP, SparkGap(600 * kV), 4 * us, cell_size=3, backend=backend)
    assert_allclose(waves.voltage(0, 300).max(), 600 * kV, rtol=1e-9)
    assert_allclose(waves.current(0, 150, 3.5 * us), 1000 * kV / 400, rtol=1e-6)


@pytest.mark.parametrize(("gap", "final"), [(501 * kV, 500 * kV), (499 * kV, 0)])
def test_the_lowest_limiter_acts_in_whatever_order_they_are_listed(gap, final):
    for end in permutations([SparkGap(gap), Arrester(500 * kV), Arrester(502 * kV)]):
        voltage = simulate(LINE, VoltageSource(2000 * kV, 400), end, 3 * us).voltage(0, 300)
        assert_allclose(voltage.max(), min(gap, 500 * kV), rtol=1e-9)
        assert_allclose(voltage[-1], final, atol=1e-3)


@pytest.mark.parametrize("limiter", [Arrester(500 * kV), SparkGap(500 * kV)])
def test_a_limiter_is_refused_across_an_ideal_source_but_not_across_a_short(limiter):
    with pytest.raises(InputError, match="must have a resistance"):
        simulate(LINE, VoltageSource(RAMP.waveform), Open(), us, along=At(0, limiter))
    assert not simulate(LINE, RAMP, (Short(), limiter), 3 * us).voltage(0, 300).any()


def test_parallel_wires_run_and_a_negative_angle_is_restated():
    wires = Overhead(8, 0.02), Overhead(13, 0.02)
    parallel, nearly = (
        simulate(Crossing(*wires, 500, 200, angle), [RAMP, Matched()], [Open()] * 2, 3 * us)
        for angle in (0, 0.01 * deg)
    )
    assert parallel.voltage(1, 500).max() > 10 * kV
    assert_allclose(parallel.voltage(1, 500).max(), nearly.voltage(1, 500).max(), rtol=1e-3)
    with pytest.raises(InputError, match="mirror image, 10°"):
        Crossing(*wires, 500, 200, -10 * deg)


@pytest.mark.parametrize("backend", ["numba", "numpy"])
@pytest.mark.filterwarnings("ignore:in 0.1 s a wave")
def test_a_long_run_can_be_interrupted_early(backend, monkeypatch):
    reports = []

    def press_control_c(text):
        reports.append(text)
        signal.raise_signal(signal.SIGINT)

    monkeypatch.setattr(progress, "_QUIET_SECONDS", -1)
    monkeypatch.setattr(sys, "stderr", SimpleNamespace(write=press_control_c))
    handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            simulate(LINE, RAMP, Open(), 0.1, cell_size=3, record=[], backend=backend)
    finally:
        signal.signal(signal.SIGINT, handler)
    assert reports == ["\rSimulating:   0%"]
