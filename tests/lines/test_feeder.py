from dataclasses import replace
from math import inf

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.optimize import minimize_scalar

from linelab import InputError
from linelab.distribution import Costs, Feeder, LoadCurve, work_back
from linelab.lines import Line
from linelab.networks import Bus, Generator, LineBranch, Network, load_flow
from linelab.units import MVA, MW, hour, km, kV, kW, kWh, mm, mm2, uS

# The case of Digă and Ivanov, with prices in lei.
FEEDER = Feeder(
    20 * kV,
    0.56 * km,
    1 * MW,
    0.92,
    3340 * hour,
    growth=0.07,
    years=5,
    reserve=0.2,
    spacing=935 * mm,
)
COSTS = Costs(4816.94 / (mm2 * km), 0.14, 0.35 / kWh, "root_sum_square")


def test_the_published_design_powers_section_and_costs():
    assert (abs(FEEDER.loads) / MVA).round(3).tolist() == [1.304, 1.396, 1.493, 1.598, 1.710]
    assert round(FEEDER.equivalent_power(COSTS) / MVA, 3) == 3.370
    assert round(FEEDER.economic_section(COSTS) / mm2, 1) == 38.4
    per_km = FEEDER.annual_cost(np.array([35, 50]) * mm2, COSTS) / 0.56
    assert_allclose(per_km, [52_049, 53_631], rtol=1e-4)
    assert "51.9" in repr(FEEDER)


def test_the_three_ways_to_count_the_years():
    def power(method, rate=0.1):
        return FEEDER.equivalent_power(replace(COSTS, method=method, discount_rate=rate))

    assert_allclose(power("rms") * np.sqrt(5), power("root_sum_square"))
    assert_allclose(power("discounted", 0), power("rms"))
    # At this rate the discount just cancels the growth of the losses.
    annuity = (1 - 1.07**-10) / (1 - 1.07**-2)
    assert_allclose(power("discounted", 1.07**2 - 1), 1.2 * MW / 0.92 * np.sqrt(5 / annuity))


@given(st.floats(-0.1, 0.2), st.floats(0.05, 2), st.floats(0.5, 1))
def test_the_economic_section_is_the_cheapest(growth, price, power_factor):
    feeder = replace(FEEDER, growth=growth, power_factor=power_factor)
    costs = replace(COSTS, energy=price / kWh)
    found = minimize_scalar(lambda s: feeder.annual_cost(s * mm2, costs), bounds=(1, 500))
    assert_allclose(feeder.economic_section(costs) / mm2, found.x, rtol=1e-5)


def test_feeders_and_costs_broadcast():
    sections = replace(FEEDER, growth=[[0], [0.07]]).economic_section(
        replace(COSTS, energy=np.array([1, 4, 9]) * COSTS.energy)
    )
    assert_allclose(sections[1], np.array([1, 2, 3]) * FEEDER.economic_section(COSTS))


@pytest.mark.parametrize(
    ("name", "constants", "results"),
    [
        ("35/6", (0.874, 0.36, 3.177), (33.7, 1.68, 20.0337, 1.98)),
        ("50/8", (0.612, 0.35, 3.279), (24.7, 4.47, 20.0247, 1.39)),
    ],
)
def test_the_published_conductors(name, constants, results):
    (r, x, b), line = constants, FEEDER.line(name, nominal=True)
    assert (round(line.z.real * km, 3), round(line.z.imag * km, 2)) == (r, x)
    # The published constant 7.58 is a rounding of 7.590.
    assert_allclose(line.y.imag * km / uS, b * 7.590 / 7.58, rtol=3e-4)
    published = Line((r + 1j * x) / km, 1j * b * uS / km, FEEDER.length)
    state = work_back(published, (1.2 + 0.426j) * MVA, 20 * kV)
    found = (
        state.longitudinal_drop,
        state.transverse_drop,
        state.sending_voltage / kV,
        state.loss / kW,
    )
    assert tuple(round(v[0], n) for v, n in zip(found, (1, 2, 4, 2), strict=True)) == results
    assert f"{results[2]} kV" in repr(state)


def test_sections_in_a_row_agree_with_the_load_flow():
    lines = [FEEDER.line(name) for name in ("95/15", "50/8", "35/6")]
    lines = [replace(line, length=8 * km) for line in lines]
    loads = np.array([1 + 0.5j, 0.3 - 0.2j, 2 + 1j]) * MVA
    state = work_back(lines, loads, 19 * kV)
    buses = [Bus(k + 1, load=load, base_voltage=kV) for k, load in enumerate(loads)]
    buses = [replace(bus, voltage=20) for bus in [Bus(0, "slack", base_voltage=kV), *buses]]
    branches = [LineBranch(k, k + 1, line, "nominal_pi") for k, line in enumerate(lines)]
    flow = load_flow(
        Network(buses, [Generator(0, voltage=state.sending_voltage[0] / kV)], branches)
    )
    assert_allclose(state.receiving_voltage, abs(flow.voltage[1:]) * kV)
    assert_allclose(state.sending_power, flow.start_power)
    assert_allclose(state.loss, flow.branch_loss.real, rtol=1e-6)


def test_current_density_decides_the_choice():
    choice = FEEDER.choose(COSTS, nominal=True)
    small, chosen = choice.assessments[:2]
    assert choice.best is chosen
    assert (chosen.name, small.failures) == ("50/8", ("current density",))
    assert round(chosen.current_density * mm2, 3) == 1.039
    assert small.annual_cost < chosen.annual_cost
    assert round(1 - chosen.loss / small.loss, 2) == 0.30
    assert FEEDER.choose(COSTS).best.name == "70/12"
    assert replace(FEEDER, most_current_density=inf).choose(COSTS).best.name == "35/6"
    assert "Best choice: 50/8" in repr(choice)


def test_the_other_checks():
    free = replace(FEEDER, most_current_density=inf)
    assert replace(free, length=30 * km).assess("35/6", COSTS).failures == ("voltage drop",)
    assert replace(free, power=4 * MW).assess("35/6", COSTS).failures == ("ampacity",)
    assert "unknown" in repr(FEEDER.assess("Aster 228", COSTS))
    hopeless = replace(FEEDER, power=40 * MW).choose(COSTS)
    assert "No conductor" in repr(hopeless)
    with pytest.raises(InputError, match="even 490/65 fails"):
        _ = hopeless.best


def test_payback_is_the_price_over_the_yearly_saving():
    steady = replace(FEEDER, growth=0)
    current = 1.2 * MW / 0.92 / (np.sqrt(3) * 20 * kV)
    saved = 3 * current**2 * 30 * 0.56 * (1 / 35 - 1 / 50) / kW * 3340 * 0.35
    assert_allclose(steady.payback(35 * mm2, 50 * mm2, COSTS, 10_000), 10_000 / saved)
    assert steady.payback(50 * mm2, 35 * mm2, COSTS, 10_000) == inf


def test_a_load_curve_weights_uneven_steps():
    curve = LoadCurve(np.array([0, 18]) * hour, [1 * MW, 2 * MW], end=24 * hour)
    assert_allclose([curve.load_factor, curve.minimum_ratio], [0.625, 0.5])
    assert_allclose(curve.energy, 30 * MW * hour)
    assert_allclose(curve.loss_time / hour, 8760 * (0.75 / 4 + 0.25))
    assert_allclose(curve.estimated_loss_time / hour, 4380 * (0.625**2 + 0.3125 + 0.125))
    assert "24.00 h" in repr(LoadCurve(np.arange(24) * hour, np.ones(24)))


@given(st.lists(st.floats(0.01, 1), min_size=2, max_size=30))
def test_the_loss_time_formula_is_midway_between_the_bounds(powers):
    curve = LoadCurve(np.arange(len(powers)) ** 2, powers)
    least = 8760 * hour * curve.load_factor**2
    assert least - 1e-6 <= curve.loss_time <= 2 * curve.estimated_loss_time - least + 1e-6


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LoadCurve([0, 1, 1], [1, 2, 3]), "later than"),
        (lambda: LoadCurve([0, 1], [1, 2, 3]), "same length"),
        (lambda: LoadCurve([0, 1], [0, 0]), "peak power"),
        (lambda: replace(FEEDER, growth=7), "0.07 for 7 %"),
        (lambda: replace(FEEDER, loss_time=9000 * hour), "8760"),
        (lambda: replace(FEEDER, power_factor=1.1), "cos φ"),
        (lambda: replace(COSTS, method="mean"), "method"),
        (lambda: FEEDER.annual_cost(0, COSTS), "section"),
        (lambda: replace(FEEDER, length=[1, 2]).choose(COSTS), "number of feeders"),
        (lambda: work_back([FEEDER.line("35/6")], [1, 2], 20 * kV), "one load for each"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
