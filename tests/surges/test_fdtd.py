import os
import subprocess
import sys
import tracemalloc
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from linelab import InputError
from linelab.surges import (
    Arrester,
    At,
    Capacitor,
    CurrentSource,
    Matched,
    Open,
    Overhead,
    Resistor,
    Short,
    Soil,
    SparkGap,
    SurgeLine,
    UniformLine,
    UnstableError,
    VaryingLine,
    VoltageSource,
    WireOverEarth,
    progress,
    simulate,
    simulate_laplace,
)
from linelab.units import us

LINE = UniformLine.lossless(400, 3e8, 300)
THREE_WIRES = UniformLine(
    0.05,
    1e-6 * np.array([[1.5, 0.4, 0.2], [0.4, 1.4, 0.4], [0.2, 0.4, 1.6]]),
    1e-6,
    1e-12 * np.array([[9, -2, -0.5], [-2, 11, -2], [-0.5, -2, 9]]),
    300,
)


def pulse(t):
    return np.exp(-(((t - 0.8 * us) / (0.2 * us)) ** 2))


def assert_close(found, expected, share):
    assert np.abs(found - expected).max() <= share * np.abs(expected).max()


def assert_solvers_agree(*problem, z, share, **options):
    stepped, exact = simulate(*problem, **options), simulate_laplace(*problem, **options)
    for quantity in ("voltage", "current"):
        for wire in range(problem[0].wires):
            found = getattr(stepped, quantity)(wire, z, exact.time)
            assert_close(found, getattr(exact, quantity)(wire, z), share)


@pytest.mark.parametrize(
    ("load", "reflection"),
    [(Open(), 1), (Resistor(inf), 1), (Short(), -1), (Matched(), 0), (Resistor(1200), 0.5)],
)
def test_an_end_reflects_as_dalembert_says(load, reflection):
    waves = simulate(LINE, VoltageSource(pulse, 400), load, 4 * us)
    for z in (0, 100.7, 300):
        out, back = pulse(waves.time - z / 3e8), pulse(waves.time - (600 - z) / 3e8)
        assert waves.voltage(0, z) == pytest.approx((out + reflection * back) / 2, abs=1e-3)
        assert 400 * waves.current(0, z) == pytest.approx((out - reflection * back) / 2, abs=1e-3)


def test_a_step_stays_square_on_a_uniform_line():
    waves = simulate(LINE, VoltageSource(1), Matched(), 2 * us)
    assert waves.voltage().max() == pytest.approx(1, rel=1e-9)
    assert waves.current(0, 0, 1.5 * us) == pytest.approx(1 / 400, rel=1e-9)
    profile = waves.voltage(time=0.5 * us)
    assert profile[waves.z < 145] == pytest.approx(1, rel=1e-9)
    assert not profile[waves.z > 155].any()


def test_a_stroke_part_way_along_splits_in_two():
    waves = simulate(LINE, Matched(), Matched(), 3 * us, along=At(111, CurrentSource(pulse)))
    assert_close(waves.voltage(0, 111), 200 * pulse(waves.time), 2e-3)
    assert_close(waves.current(0, 111), pulse(waves.time) / 2, 2e-3)
    assert_close(waves.current(0, 110.5), -pulse(waves.time - 0.5 / 3e8) / 2, 2e-3)


def test_three_coupled_wires_with_every_linear_device():
    start = [VoltageSource(pulse), Short(), (Resistor(100), Capacitor(1e-9))]
    end = [Matched(), Matched(), CurrentSource(lambda t: pulse(t - us) / 500, resistance=900)]
    along = [At(120, Resistor(700), wire=1)]
    z = [0, 77, 120, 300]
    assert_solvers_agree(THREE_WIRES, start, end, 4 * us, along=along, z=z, share=0.005)


def test_a_front_over_lossy_earth():
    line = WireOverEarth(Overhead(10, 0.01, resistance=1e-3), 1500, Soil(0.001))
    assert_solvers_agree(line, VoltageSource(pulse), Open(), 8 * us, z=[0, 900, 1500], share=0.003)


def test_a_tapered_line_with_resonant_z_and_relaxing_y():
    def series(z, s):
        return 0.1 + s * 1e-6 * (1 + z / 300 + 0.2 / (1 + s / 2e7 + (s / 1e7) ** 2))

    line = VaryingLine(series, lambda z, s: 1e-5 + s * 1e-11 * (1 + 0.5 / (1 + s / 3e6)), 300)
    assert_solvers_agree(line, VoltageSource(pulse), Open(), 4 * us, z=[0, 150, 300], share=0.005)


def test_the_error_falls_with_the_square_of_the_cell():
    line = WireOverEarth(Overhead(10, 0.01), 300, Soil(0.01))
    problem = (line, VoltageSource(pulse, 100), (Resistor(900), Capacitor(2e-10)), 3 * us)
    exact = simulate_laplace(*problem, time_step=0.5e-9)
    errors = []
    for size in (12, 6, 3):
        waves = simulate(*problem, cell_size=size, poles=16)
        expected = np.interp(waves.time[:-1], exact.time, exact.voltage(0, 300))
        errors.append(np.abs(waves.voltage(0, 300)[:-1] - expected).max())
    assert -np.diff(np.log2(errors)) == pytest.approx(2, abs=0.1)


@pytest.mark.parametrize("courant", [1, 0.7])
def test_a_closed_lossless_line_keeps_its_energy(two_wires, courant):
    for line, start, end in [
        (LINE, CurrentSource(pulse), Capacitor(1e-9)),
        (two_wires(90, inf)[0], [CurrentSource(pulse), Short()], [Open(), Open()]),
    ]:
        waves = simulate(line, start, end, 1.8e-3, cell_size=5, courant=courant, record=[])
        assert waves.time[-1] / waves.time_step > 100_000
        energy = waves.energy()[1][1:]
        assert np.ptp(energy) < 1e-9 * energy[0]


def test_the_energy_is_what_the_source_gave():
    waves = simulate(LINE, CurrentSource(pulse), Open(), 1.8 * us)
    assert waves.energy()[1][-1] == pytest.approx(400 * 0.2 * us * np.sqrt(np.pi / 2), rel=1e-3)


@pytest.mark.filterwarnings("ignore:a wave jumps")
def test_the_kernels_agree(two_wires, wire_and_cable):
    limiters = [At(100, Arrester(3e6, 25)), At(100, Arrester(2e5), 1), At(300, SparkGap(2e6))]
    three = (THREE_WIRES, [VoltageSource(pulse), Short(), Open()], [Matched()] * 3)
    for problem, along in [
        (two_wires(60, 1e-4), limiters),
        (wire_and_cable(conductivity=1e-3), ()),
        (three, ()),
    ]:
        compiled, plain = (
            simulate(*problem, 4 * us, along=along, cell_size=4, courant=0.99, backend=backend)
            for backend in ("numba", "numpy")
        )
        for wire in range(problem[0].wires):
            assert_close(compiled.voltage(wire), plain.voltage(wire), 1e-9)
            assert_close(compiled.current(wire), plain.current(wire), 1e-9)


def test_numpy_stands_in_where_numba_is_missing():
    script = """
import sys
sys.modules["numba"] = None
from linelab.surges import *
waves = simulate(UniformLine.lossless(50, 2e8, 10), VoltageSource(2, 50), Matched(), 1e-7)
print(round(waves.voltage(0, 10)[-1], 9))
simulate(UniformLine.lossless(50, 2e8, 10), VoltageSource(2, 50), Open(), 1e-7)
"""
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert printed.stdout.strip() == "1.0", printed.stderr
    assert printed.stderr.count("the compiled kernel could not be loaded") == 1


@pytest.mark.slow
def test_the_kernel_compiles_without_numbas_private_option(tmp_path):
    script = """
from numba.core.cpu import CPUTargetOptions
for owner in CPUTargetOptions.__mro__:
    if "_nrt" in vars(owner):
        del owner._nrt
from linelab.surges import *
waves = simulate(UniformLine.lossless(50, 2e8, 10), VoltageSource(2, 50), Matched(), 1e-7)
print(round(waves.voltage(0, 10)[-1], 9))
"""
    fresh = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    printed = subprocess.run([sys.executable, "-c", script], capture_output=True, env=fresh)
    assert (printed.stdout.strip(), printed.stderr) == (b"1.0", b"")


def test_a_new_kind_of_line_needs_only_its_length_z_and_y():
    class Mine(SurgeLine):
        length = 300

        def series_impedance(self, z, s):
            return (s * 400 / 3e8)[..., None, None]

        def shunt_admittance(self, z, s):
            return (s / 400 / 3e8)[..., None, None]

    for solver in (simulate, simulate_laplace):
        waves = solver(Mine(), VoltageSource(pulse), Matched(), 3 * us)
        assert_close(waves.voltage(0, 300), pulse(waves.time - us), 1e-3)


def test_an_arrester_lets_more_through_the_further_it_stands_from_the_end():
    ramp = VoltageSource(lambda t: 2e12 * np.minimum(t, 2 * us), 400)  # 1000 kV/µs on the line
    peaks = [
        simulate(LINE, ramp, Open(), 3 * us, along=At(300 - d, Arrester(500e3))).voltage(0, 300)
        for d in (0, 15, 30)
    ]
    assert [peak.max() for peak in peaks] == pytest.approx([500e3, 600e3, 700e3], rel=0.005)


@given(st.floats(2, 60), st.floats(-5e6, 5e6).filter(lambda volts: abs(volts) > 1))
def test_an_arrester_settles_on_its_own_curve(exponent, volts):
    arrester = Arrester(500e3, exponent, current=5e3)
    source = VoltageSource(lambda t: volts * np.tanh((t / (0.4 * us)) ** 4), 400)
    waves = simulate(LINE, source, arrester, 3 * us, cell_size=10)
    v = waves.voltage(0, 300)[-1]
    assert v + np.sign(v) * 400 * 5e3 * abs(v / 500e3) ** exponent == pytest.approx(volts, rel=1e-6)


def test_an_arrester_leaves_no_ripple_behind():
    surge = VoltageSource(lambda t: 2e6 * pulse(t), 400)
    waves = simulate(LINE, surge, Open(), 8 * us, along=At(270, Arrester(500e3)))
    assert np.abs(waves.voltage(0, 270)).max() == pytest.approx(500e3, rel=1e-9)
    assert np.abs(waves.voltage(time=8 * us)).max() < 1e-6 * 500e3


def test_a_gap_chops_the_wave_at_its_level():
    ramp = VoltageSource(lambda t: -2e12 * np.minimum(t, us), 400)
    waves = simulate(LINE, ramp, Matched(), 3 * us, along=At(150, SparkGap(600e3)))
    beyond = waves.voltage(0, 300)
    assert beyond.min() == pytest.approx(-600e3, rel=0.005)
    assert waves.time[beyond.argmin()] == pytest.approx(1.6 * us, rel=0.01)
    assert np.abs(beyond[waves.time > 1.65 * us]).max() < 1e-6 * 600e3


def test_a_step_beyond_the_limit_is_refused_unless_asked_for():
    problem = (LINE, VoltageSource(pulse, 400), Open(), 30 * us)
    with pytest.raises(InputError, match="stability limit, 1e-08 s"):
        simulate(*problem, cell_size=3, time_step=1.01e-8)
    for backend in ("numba", "numpy"):
        waves = simulate(*problem, cell_size=3, courant=1.1, allow_unstable=True, backend=backend)
        assert waves.courant == pytest.approx(1.1)
        assert 1e50 < np.abs(waves.voltage()).max() < inf


@pytest.mark.parametrize("duration", [40 * us, 4000 * us])
def test_a_line_that_makes_energy_is_an_error(duration):
    line = VaryingLine(lambda z, s: s * 1e-6 - 0.2, lambda z, s: s * 1e-11, 300)
    with pytest.raises(UnstableError, match="energy grows"):
        simulate(line, VoltageSource(pulse), Open(), duration)


def test_a_resonance_that_a_source_feeds_is_not_an_error():
    waves = simulate(LINE, VoltageSource(lambda t: np.sin(np.pi * t / 2 / us)), Open(), 201 * us)
    assert np.abs(waves.voltage(0, 300)).max() == pytest.approx(200, rel=0.01)


@pytest.mark.filterwarnings("ignore:in 10 s a wave")
def test_memory_is_bounded_and_a_huge_request_takes_none():
    simulate(LINE, VoltageSource(pulse), Matched(), us)
    tracemalloc.start()
    for options in ({"duration": 10}, {"duration": us, "cell_size": 1e-7}):
        with pytest.raises(InputError, match="at most 100,000 cells"):
            simulate(LINE, VoltageSource(pulse), Open(), **options)
    assert tracemalloc.get_traced_memory()[1] < 5e6
    waves = simulate(LINE, VoltageSource(pulse), Matched(), 3e-3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert waves.time[-1] == pytest.approx(3e-3, rel=1e-4)
    assert peak < 80e6


def test_thinning_spares_the_ends_and_what_is_recorded():
    line = UniformLine.lossless(400, 3e8, 6000)
    problem = (line, VoltageSource(pulse), Matched(), 25 * us)
    thinned, recorded = simulate(*problem), simulate(*problem, record=[1234.5])
    assert len(thinned.z) < thinned.cells / 2
    for waves, z, share in [
        (thinned, 6000, 1e-3),
        (thinned, 1234.5, 0.02),
        (recorded, 1234.5, 1e-3),
    ]:
        assert_close(waves.voltage(0, z), pulse(waves.time - z / 3e8), share)
        assert_close(400 * waves.current(0, z), pulse(waves.time - z / 3e8), share)
    with pytest.raises(InputError, match="record"):
        recorded.voltage(0, 1000)


@pytest.mark.parametrize("solver", [simulate, simulate_laplace])
def test_only_a_long_run_reports_progress(solver, monkeypatch, capsys):
    solver(LINE, VoltageSource(pulse), Open(), us)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "_QUIET_SECONDS", -1)
    solver(LINE, VoltageSource(pulse), Open(), us)
    assert "100%" in capsys.readouterr().err


def test_the_progress_line_is_ended_when_a_run_stops_early(monkeypatch, capsys):
    monkeypatch.setattr(progress, "_QUIET_SECONDS", -1)
    for spell in progress.with_progress(range(4)):
        if spell == 1:
            break
    assert capsys.readouterr().err == "\rSimulating:  25%\n"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"duration": 0}, "duration is 0"),
        ({"backend": "cuda"}, "backend"),
        ({"cell_size": -1}, "cell size"),
        ({"end": [Open(), Open()]}, "one for each wire"),
        ({"end": 400}, "Resistor"),
        ({"end": (Short(), VoltageSource(1))}, "two ideal"),
        ({"along": At(301, Short())}, "between 0 and 300"),
        ({"along": At(10, Short(), wire=1)}, "count from 0"),
        ({"start": VoltageSource(lambda t: 1 if t > 0 else 0)}, "array of times"),
        ({"start": VoltageSource(lambda t: t * np.nan)}, "finite"),
        ({"courant": 0.5, "time_step": 1e-9}, "one of them"),
    ],
)
def test_bad_input_is_named(change, message):
    problem = {"start": VoltageSource(pulse), "end": Open(), "duration": us} | change
    with pytest.raises(InputError, match=message):
        simulate(LINE, **problem)


def test_results_display_and_refuse_places_off_the_line(two_wires):
    waves = simulate(*two_wires(), 4 * us)
    assert waves.passive
    assert "poles for Z" in repr(waves)
    assert waves.current(1, [[0, 1, 2]], [0, us]).shape == (2, 1, 3)
    for bad in ({"wire": 2}, {"wire": -1}, {"z": 501}, {"z": np.nan}, {"time": 1}):
        with pytest.raises(InputError):
            waves.current(**bad)
