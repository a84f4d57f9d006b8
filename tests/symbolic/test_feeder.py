import numpy as np
import pytest
from numpy.testing import assert_allclose

from linelab.distribution import Costs, Feeder, LoadCurve
from linelab.parameters import find_conductor
from linelab.symbolic import feeder as derive
from linelab.units import MW, hour, km, kV, kWh, mm2, uS

YEAR = 8760 * hour


@pytest.fixture
def uniform():
    generator = np.random.default_rng(35)
    return lambda low, high: generator.uniform(low, high, 20)


def test_the_loss_time_estimate_and_its_bounds(uniform):
    derivation = derive.loss_time_estimate()
    least, most, middle = (
        derivation.function(n, "T K alpha") for n in ("tau_min", "tau_max", "tau")
    )
    for _ in range(5):
        curve = LoadCurve(np.cumsum(uniform(1, 9)), uniform(0.1, 3))
        figures = YEAR, curve.load_factor, curve.minimum_ratio
        assert_allclose(middle(*figures), curve.estimated_loss_time, rtol=1e-12)
        assert least(*figures) < curve.loss_time < most(*figures)
    two_levels = LoadCurve([0, 7], [5, 2], end=24)
    assert_allclose(most(YEAR, two_levels.load_factor, 0.4), two_levels.loss_time, rtol=1e-12)


def test_kelvins_law(uniform):
    derivation, section = derive.kelvins_law(), uniform(20, 200) * mm2
    feeder = Feeder(
        uniform(10, 33) * kV,
        uniform(1, 30) * km,
        uniform(0.5, 5) * MW,
        uniform(0.7, 1),
        uniform(1000, 8000) * hour,
        resistivity=uniform(17e-9, 35e-9),
    )
    costs = Costs(uniform(100, 5000) / (mm2 * km), uniform(0.05, 0.2), uniform(0.05, 1) / kWh)
    names = "p k c_e tau rho S U l"
    values = [costs.annual_charge, costs.conductor, costs.energy, feeder.loss_time]
    values += [feeder.resistivity, feeder.equivalent_power(costs), feeder.voltage, feeder.length]
    total = derivation.function("F", f"s {names}")(section, *values)
    assert_allclose(total, feeder.annual_cost(section, costs), rtol=1e-12)
    best, capital, losses = (derivation.function(n, names)(*values) for n in ("s", "F_c", "F_w"))
    assert_allclose(best, feeder.economic_section(costs), rtol=1e-12)
    assert_allclose(capital, feeder.capital_cost(best, costs), rtol=1e-12)
    assert_allclose(losses, feeder.loss_cost(best, costs), rtol=1e-12)


@pytest.mark.parametrize("name", ["35/6", "240/40"])
def test_the_handbook_rules_hold_to_their_four_figures(name, uniform):
    spacing = uniform(0.5, 6)
    line = Feeder(20 * kV, km, MW, 0.9, 3000 * hour, spacing=spacing).line(name)
    decades = np.log10(spacing / (0.95 * find_conductor(name).radius))
    reactance = derive.reactance_rule().function("X_0", "N")(decades)
    susceptance = derive.susceptance_rule().function("B_0", "N")(decades)
    assert_allclose(reactance, line.z.imag * km, rtol=0.00005 / 0.1447)
    assert_allclose(susceptance, line.y.imag * km / uS, rtol=0.0005 / 7.590)
