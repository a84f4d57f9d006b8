"""The load flow returns the solution that is reached from no load, or says why it cannot."""

from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from linelab import InputError
from linelab.lines import Line, TwoPort
from linelab.networks import Branch, Bus, Generator, LineBranch, Network, NoSolutionError, load_flow
from linelab.parameters import example_tower
from linelab.power import complex_power
from linelab.units import MVA, MW, Mvar, deg, km, kV

U = 400 * kV


def per_km(r, x, b, length):
    return Line((r + 1j * x) / km, 1e-6j * b / km, length * km)


overhead = st.builds(
    per_km, st.floats(0.01, 0.1), st.floats(0.25, 0.42), st.floats(2.7, 4.5), st.floats(10, 2400)
)
cables = st.builds(
    per_km, st.floats(0.01, 0.06), st.floats(0.1, 0.22), st.floats(40, 90), st.floats(2, 600)
)
lines = overhead | cables
starts = st.just(1) | st.complex_numbers(min_magnitude=0.01, max_magnitude=3)
loads = st.tuples(st.floats(0.7, 1), st.booleans())


def radial(line, load=0, start=1, sections=1, tap=1, shift=0):
    """A transformer of 16 Ω, then the line in equal sections, then the load."""
    buses = [Bus(k, base_voltage=U, voltage=start) for k in range(1, sections + 2)]
    part = replace(line, length=line.length / sections)
    branches = [LineBranch(k, k + 1, part) for k in range(1, sections + 1)]
    branches.append(Branch(0, 1, 0.01j, tap=tap, shift=shift))
    network = Network([Bus(0, "slack"), *buses], [Generator(0)], branches)
    return network.with_bus(sections + 1, load=load)


def pair(branch, load=0, generator=None):
    buses = [Bus(1, "slack", base_voltage=U), Bus(2, "pv", load, base_voltage=U)]
    return Network(buses, [Generator(1), *([generator] if generator else [])], [branch])


@pytest.mark.parametrize(("power", "right"), [(0, 2.079), (100 * MW, 2.043)])
def test_a_line_of_1000_km_runs_at_its_upper_root(power, right):
    line = example_tower("twin_400kV").line(1000 * km)
    assert_allclose(abs(load_flow(pair(LineBranch(1, 2, line), power)).voltage[1]), right, 3e-4)


@given(
    lines,
    st.floats(0, 0.999),
    loads,
    starts,
    st.integers(1, 4),
    st.floats(0.45, 1.2),
    st.sampled_from([0, 8, -30, 150]),
)
def test_any_line_from_any_start_agrees_with_its_two_port(
    line, share, cos_phi, start, sections, tap, shift
):
    port = TwoPort.series(16j) @ line.two_port()
    power = share * min(port.transfer_limit(U / tap, *cos_phi), 1e4 * MW)
    point = port.feed(U / tap, power, *cos_phi)
    network = radial(line, complex_power(power, *cos_phi), start, sections, tap, shift * deg)
    expected = point.receiving_voltage / U * np.exp(-1j * (point.angle + shift * deg))
    assert_allclose(load_flow(network).voltage[-1], expected, rtol=1e-7)


@given(lines, st.floats(1.001, 20), loads, starts)
def test_beyond_the_two_port_s_limit_is_collapse_and_the_limit_is_told(line, over, cos_phi, start):
    limit = (TwoPort.series(16j) @ line.two_port()).transfer_limit(U, *cos_phi)
    assume(limit < 1e4 * MW)
    with pytest.raises(NoSolutionError, match="voltage collapse") as caught:
        load_flow(radial(line, complex_power(over * limit, *cos_phi), start))
    told = float(str(caught.value).partition(" %")[0].split()[-1])
    assert_allclose(told, 100 / over, rtol=0.01)


@pytest.mark.parametrize("angle", [89, 89.9, 90.1, 91, 135])
def test_a_lossless_line_on_either_side_of_resonance(angle):
    line = per_km(0, 0.3, 3.7, angle * deg / np.sqrt(0.3 * 3.7e-6))
    right = line.two_port().feed(U, 200 * MW).receiving_voltage / U
    assert_allclose(abs(load_flow(pair(LineBranch(1, 2, line), 200 * MW)).voltage[1]), abs(right))


def test_exact_resonance_is_not_called_collapse():
    with pytest.raises(NoSolutionError, match="resonance"):
        load_flow(pair(Branch(1, 2, 0.5j, 4j)))


@pytest.mark.parametrize("lengths", [(1000, 1100), (1000, 2000)])
def test_two_low_roots_do_not_hide_each_other(lengths):
    both = [per_km(0.03, 0.3, 3.7, length) for length in lengths]
    buses = [Bus(k, "pq" if k else "slack", 100 * MW, base_voltage=U) for k in range(3)]
    branches = [LineBranch(0, k, line) for k, line in enumerate(both, 1)]
    right = [abs(line.two_port().feed(U, 100 * MW).receiving_voltage) / U for line in both]
    assert_allclose(abs(load_flow(Network(buses, [Generator(0)], branches)).voltage[1:]), right)


def test_a_generator_started_past_90_degrees_comes_back():
    network = pair(Branch(1, 2, 0.5j), generator=Generator(2, 100 * MW))
    flow = load_flow(network.with_bus(2, voltage=np.exp(150j * deg)))
    assert_allclose(np.angle(flow.voltage[1]), 30 * deg)


def test_a_start_that_winds_round_a_ring_drives_no_power_round_it():
    turns = np.exp(2j * np.pi * np.arange(12) / 12)
    buses = [Bus(k, "pv" if k else "slack", voltage=turn) for k, turn in enumerate(turns)]
    ring = [Branch(k, (k + 1) % 12, 0.1j) for k in range(12)]
    assert_allclose(load_flow(Network(buses, map(Generator, range(12)), ring)).voltage, 1)


def test_too_few_iterations_are_not_called_collapse():
    with pytest.raises(NoSolutionError, match="max_iterations is 1") as caught:
        load_flow(pair(Branch(1, 2, 0.1j), 200 * MW), max_iterations=1)
    assert "collapse" not in str(caught.value)


def test_a_generator_that_cannot_absorb_a_long_line_s_charge_lets_it_rise():
    line = per_km(0.03, 0.3, 3.7, 1100)
    network = pair(LineBranch(1, 2, line), 100 * MW, Generator(2, q_min=-75 * Mvar))
    right = line.two_port().feed(U, 100 * MW, 0.8).receiving_voltage / U
    assert_allclose(abs(load_flow(network, reactive_limits=True).voltage[1]), abs(right))


def test_a_setting_too_low_to_carry_the_load_is_saved_by_the_limit():
    network = pair(Branch(1, 2, 0.1j), 450 * MW, Generator(2, voltage=0.4, q_min=0))
    with pytest.raises(NoSolutionError):
        load_flow(network)
    right = TwoPort.series(0.1j).feed(1, 4.5).receiving_voltage
    assert_allclose(abs(load_flow(network, reactive_limits=True).voltage[1]), abs(right))


def test_a_limit_met_below_the_nose_is_not_passed_off_as_a_higher_voltage():
    # At 70° the generator needs 65.8 Mvar, and less of it would be met only by a higher voltage.
    generator = Generator(2, np.sin(70 * deg) * 100 * MW, q_max=65 * Mvar)
    with pytest.raises(NoSolutionError, match="reactive limits"):
        load_flow(pair(Branch(1, 2, 1j), generator=generator), reactive_limits=True)


@pytest.mark.parametrize("q_max", [10, inf])
def test_the_slack_bus_keeps_to_its_limits_only_when_asked(q_max):
    generators = [Generator(1, voltage=1.05, q_max=q_max * Mvar), Generator(2)]
    network = replace(pair(Branch(1, 2, 0.1j), (80 + 30j) * MVA), generators=generators)
    assert_allclose(load_flow(network, reactive_limits=True).voltage[0], 1.05)
    flow = load_flow(network, reactive_limits=True, slack_limits=True)
    # Seen from bus 2, the slack bus is then a load of −P − jQ: a quadratic in |V|².
    held = np.sqrt(np.roots([1, -1 - 2 * 0.1 * 0.1, 0.1**2 * (0.8**2 + 0.1**2)]).max())
    assert_allclose(flow.voltage[0], 1.05 if q_max == inf else held)
    assert flow.limited.tolist() == [q_max < inf, False]
    assert_allclose(flow.generation[0].real, 80 * MW)


def test_a_lone_slack_bus_short_of_reactive_power_has_no_solution():
    network = pair(Branch(1, 2, 0.1j), (80 + 30j) * MVA)
    network = replace(network, generators=[Generator(1, q_max=10 * Mvar)])
    with pytest.raises(NoSolutionError, match="reactive limits"):
        load_flow(network, reactive_limits=True, slack_limits=True)
    with pytest.raises(InputError, match="reactive_limits=True"):
        load_flow(network, slack_limits=True)
