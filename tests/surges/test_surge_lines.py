from math import cos, inf, pi, sin

import numpy as np
import pytest
from scipy.integrate import quad

from linelab import InputError
from linelab.surges import (
    Arrester,
    Buried,
    Cascade,
    Crossing,
    Matched,
    Overhead,
    Resistor,
    Soil,
    UniformLine,
    VoltageSource,
    WireOverEarth,
    frequency_response,
    simulate,
)
from linelab.units import EPSILON_0, LIGHT_SPEED, MU_0, deg, us

LOW, HIGH, CABLE = Overhead(8, 0.02), Overhead(13, 0.02), Buried(1, 0.02, 0.005)


@pytest.mark.parametrize("z", [0, 170, 200, 460])
def test_mutual_inductance_is_the_integral_over_wire_and_image(z):
    angle = 40 * deg
    x, y = (z - 200) * cos(angle), (z - 200) * sin(angle)

    def kernel(along):
        return sum(sign / np.sqrt((along - x) ** 2 + y**2 + h**2) for sign, h in [(1, 5), (-1, 21)])

    expected = 1e-7 * cos(angle) * quad(kernel, -200, 300, points=[x])[0]
    found = Crossing(LOW, HIGH, 500, 200, angle).inductance_limit(z)[0, 1]
    assert found / expected == pytest.approx(1, rel=1e-7)


def test_long_parallel_wires_have_the_textbook_values():
    line = Crossing(LOW, HIGH, 1e5, 5e4, 0)
    logs = np.log([[16 / 0.02, 21 / 5], [21 / 5, 26 / 0.02]])
    np.testing.assert_allclose(line.inductance_limit(5e4), MU_0 / (2 * pi) * logs, rtol=1e-6)
    capacitance = line.admittance(5e4, 50).imag / (2 * pi * 50)
    np.testing.assert_allclose(capacitance, 2 * pi * EPSILON_0 * np.linalg.inv(logs), rtol=1e-6)
    np.testing.assert_allclose(line.speeds(5e4), LIGHT_SPEED, rtol=1e-9)


def test_one_wire_is_the_limit_of_a_long_one_and_has_carsons_resistance():
    soil, frequency = Soil(0.01), np.array([1, 1e3, 1e6])
    alone = WireOverEarth(LOW, 1, soil).impedance(0, frequency)[:, 0, 0]
    paired = Crossing(LOW, HIGH, 1e8, 1, 0, soil).impedance(5e7, frequency)[:, 0, 0]
    np.testing.assert_allclose(alone, paired, rtol=1e-6)
    assert alone[0].real == pytest.approx(2 * pi * MU_0 / 8, rel=0.005)


def test_wire_to_cable_impedance_is_near_pollaczeks_at_power_frequency():
    m2 = 2j * pi * 50 * MU_0 * 0.01

    def kernel(u):
        root = np.sqrt(u**2 + m2)
        return 2 * np.exp(-8 * u - root) / (u + root)

    integral = quad(kernel, 0, 5, complex_func=True, points=[1e-3, 1e-2, 0.1])[0]
    found = Crossing(LOW, CABLE, 1e7, 5e6, 0, Soil(0.01)).impedance(5e6, 50)[0, 1]
    assert found / (50j * MU_0 * integral) == pytest.approx(1, abs=0.003)


def test_the_order_of_the_wires_does_not_matter():
    soil, source = Soil(0.01), VoltageSource(lambda t: np.sin(t / us) ** 2, 100)
    ends = [Resistor(50), Resistor(50)]
    one = simulate(Crossing(LOW, CABLE, 99, 0, 1, soil), [source, ends[0]], ends, 3 * us)
    other = simulate(Crossing(CABLE, LOW, 99, 0, 1, soil), [ends[0], source], ends, 3 * us)
    difference = one.voltage(1, 99) - other.voltage(0, 99)
    assert np.abs(difference).max() < 1e-6 * np.abs(one.voltage(1, 99)).max()


def test_axes_are_frequency_then_position_then_wires():
    line = Crossing(LOW, CABLE, 300, 150, 1, Soil(0.01))
    assert line.admittance(np.arange(5), [1, 2, 3]).shape == (3, 5, 2, 2)
    joined = Cascade(UniformLine.lossless(400, 3e8, 10), UniformLine.lossless(40, 1e8, 5))
    assert joined.surge_impedance([9, 11])[:, 0, 0] == pytest.approx([400, 40])
    assert "15.00 m" in repr(joined)


@pytest.mark.filterwarnings("ignore:resistance is 2")
def test_phasors_follow_the_exponential_law_on_a_very_lossy_line():
    line, frequency = UniformLine(2.0, 2e-6, 1e-5, 1e-11, 2500), np.array([1, 1e4, 1e7])
    phasors = frequency_response(line, VoltageSource(3), Matched(), frequency)
    gamma = (2.0 + 2j * pi * frequency * 2e-6) / np.sqrt(2e5)  # distortionless: Z/Y is constant
    for z in (0, 1234.5, 2500):
        np.testing.assert_allclose(phasors.voltage(0, z), 3 * np.exp(-gamma * z), rtol=1e-8)
        np.testing.assert_allclose(phasors.current(0, z) * 2e5**0.5, phasors.voltage(0, z), 1e-8)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Crossing(LOW, HIGH, 500, 200, 120 * deg), "Restate it as 60°"),
        (lambda: Crossing(LOW, HIGH, 500, 200, 30), "radians"),
        (lambda: Crossing(LOW, HIGH, 500, 600, 1), "position is 600"),
        (lambda: Crossing(LOW, Overhead(8.03, 0.02), 500, 200, 1), "touch"),
        (lambda: Crossing(CABLE, Buried(2, 0.02), 500, 200, 1, Soil(1)), "both wires"),
        (lambda: Crossing(LOW, CABLE, 500, 200, 1, Soil(inf)), "finite"),
        (lambda: Overhead(0.01, 0.02), "more than the radius"),
        (lambda: Overhead([8, 9], 0.02), "one number"),
        (lambda: Buried(0.02, 0.02, 0.005), "outer radius"),
        (lambda: Soil(0), "conductivity is 0"),
        (lambda: Soil(1, 0.5), "relative permittivity"),
        (lambda: UniformLine(-1, 1e-6, 0, 1e-11, 1), "resistance is -1"),
        (lambda: UniformLine(0, 0, 0, 1e-11, 1), "inductance is 0"),
        (lambda: UniformLine(0, [[1, 2], [2, 1]], 0, 1, 1), "eigenvalue"),
        (lambda: UniformLine(0, [[1, 0], [0.5, 1]], 0, 1, 1), "symmetric"),
        (lambda: Cascade(), "one or more"),
        (lambda: Resistor(-1), "resistance is -1"),
        (lambda: VoltageSource("step"), "waveform"),
        (lambda: frequency_response(WireOverEarth(LOW, 9), Matched(), Arrester(1), 50), "linear"),
    ],
)
def test_impossible_lines_and_devices_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
