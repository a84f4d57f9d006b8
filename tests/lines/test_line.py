from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.linalg import expm

from linelab import InputError, VoltageCollapseError
from linelab.lines import Line, TwoPort
from linelab.units import MW, km, kV

MODELS = ("short", "nominal_t", "nominal_pi", "exact")
# The random lines include impossible ones, for which the algebra must hold too.
pytestmark = pytest.mark.filterwarnings("ignore::linelab.InputWarning")

PUBLISHED = Line((0.055 + 0.4082j) / km, 6.908e-6j / km, 150 * km)
REAL = Line((0.0734 + 0.4178j) / km, 2.76e-6j / km, 150 * km)

lines = st.builds(
    lambda r, x, b, length: Line((r + 1j * x) / km, 1e-6j * b / km, length * km),
    st.floats(0, 0.5),
    st.floats(0.1, 0.5),
    st.floats(0, 5),
    st.floats(1, 600),
)
loads = st.tuples(st.floats(0.3, 1), st.booleans())


@pytest.mark.parametrize(
    ("line", "model", "voltage", "expected"),
    [
        (
            Line(1.3593 + 7.5361j, 0, 1),
            "short",
            35,
            "38.011 4.087 300.00 -36.87 14.916 12.947 97.54 8.603 8.603",
        ),
        (
            PUBLISHED,
            "nominal_pi",
            130,
            "150.234 8.975 252.27 -22.55 55.958 34.319 96.57 15.565 19.35",
        ),
        (
            replace(PUBLISHED, length=320 * km),
            "exact",
            220,
            "239.891 12.244 238.55 29.45 94.683 -29.318 96.59 9.042 26.91",
        ),
    ],
)
def test_reference_cases_to_every_digit(line, model, voltage, expected):
    point = line.two_port(model).supply(voltage * kV, np.sqrt(3) * voltage * kV * 300 * 0.8, 0.8)
    found = [
        *(abs(point.sending_voltage) / kV, np.angle(point.sending_voltage, deg=True)),
        *(abs(point.sending_current), np.angle(point.sending_current, deg=True)),
        *(point.sending_power.real / MW, point.sending_power.imag / MW),
        *(100 * point.efficiency, 100 * point.drop, 100 * point.regulation),
    ]
    for value, text in zip(found, expected.split(), strict=True):
        assert f"{value:.{len(text.split('.')[1])}f}" == text


@given(lines)
def test_exact_line_is_the_matrix_exponential(line):
    slope = np.array([[0, line.z], [line.y, 0]])
    assert_allclose(line.two_port("exact").matrix, expm(slope * line.length), rtol=1e-9, atol=1e-20)


@given(lines, st.sampled_from(MODELS))
def test_every_model_is_reciprocal(line, model):
    assert_allclose(line.two_port(model).determinant, 1, rtol=1e-12)


@given(lines)
def test_equivalent_pi_is_exact(line):
    series, shunt = line.equivalent_pi()
    pi = TwoPort.shunt(shunt / 2) @ TwoPort.series(series) @ TwoPort.shunt(shunt / 2)
    assert_allclose(pi.matrix, line.two_port().matrix, rtol=1e-9, atol=1e-20)


@pytest.mark.parametrize("model", ["nominal_pi", "nominal_t"])
def test_sections_converge_at_second_order(model):
    def error(n):
        section = replace(REAL, length=REAL.length / n).two_port(model)
        return abs(np.linalg.matrix_power(section.matrix, n)[0, 1] - REAL.two_port().b)

    assert_allclose(error(8) / error(16), 4, rtol=0.01)


@given(lines, lines)
def test_parallel_lines_add_their_admittance_matrices(one, other):
    def admittances(port):
        return np.array([[port.d, -port.determinant], [-1, port.a]]) / port.b

    first, second = one.two_port(), other.two_port("nominal_t")
    joined = admittances(first.parallel(second))
    assert_allclose(joined, admittances(first) + admittances(second), rtol=1e-9)


@given(lines, loads, st.floats(0, 1))
def test_feed_finds_the_upper_root_up_to_the_limit(line, load, share):
    port = line.two_port()
    limit = port.transfer_limit(230 * kV, *load)
    point = port.feed(230 * kV, share * limit, *load)
    assert_allclose(abs(point.sending_voltage), 230 * kV, rtol=1e-9)
    mean_of_roots = np.sqrt(abs(port.b * point.receiving_power / port.a))
    assert abs(point.receiving_voltage) >= mean_of_roots * (1 - 1e-6)
    with pytest.raises(VoltageCollapseError, match="beyond the line's limit"):
        port.feed(230 * kV, 1.001 * limit, *load)


def test_the_limit_is_the_best_of_all_load_impedances():
    port, load = REAL.two_port(), np.geomspace(10, 1000, 20001) * (0.8 + 0.6j)
    power = (230 * kV) ** 2 * load.real / abs(port.a * load + port.b) ** 2
    assert_allclose(port.transfer_limit(230 * kV, 0.8), power.max(), rtol=1e-7)


def test_losses_and_reactive_balance_are_the_integrals_along_the_line():
    point, x = REAL.two_port().supply(220 * kV, 150 * MW, 0.9), np.linspace(0, REAL.length, 2001)
    voltage, current = REAL.profile(point, x)
    taken = np.trapezoid(3 * REAL.z * abs(current) ** 2 + np.conj(REAL.y) * abs(voltage) ** 2, x)
    assert_allclose([point.loss, point.reactive_balance], [taken.real, taken.imag], rtol=1e-6)


def test_natural_load_gives_a_flat_profile():
    line = replace(REAL, z=1j * REAL.z.imag, length=900 * km)
    point = line.two_port().supply(220 * kV, line.natural_load(220 * kV))
    assert_allclose(abs(line.profile(point, np.linspace(0, 900 * km, 7))[0]), 220 * kV, rtol=1e-12)
    assert_allclose(point.angle, 2 * np.pi * line.length / line.wavelength, rtol=1e-12)


@pytest.mark.parametrize("model", MODELS)
class TestZeros:
    def test_no_shunt_is_the_short_line(self, model):
        line = replace(REAL, y=0)
        assert_allclose(line.two_port(model).matrix, [[1, REAL.z * REAL.length], [0, 1]])
        assert (line.surge_impedance, line.wavelength, line.natural_load(kV)) == (np.inf, np.inf, 0)

    @pytest.mark.parametrize("power", [0, 100 * MW])
    def test_no_resistance_loses_nothing(self, model, power):
        point = replace(REAL, z=1j * REAL.z.imag).two_port(model).supply(220 * kV, power, 0.9)
        assert point.efficiency == 1

    def test_no_length_changes_nothing(self, model):
        port = replace(REAL, length=0).two_port(model)
        point = port.parallel(port).feed(220 * kV, 100 * MW, 0.9)
        assert_allclose(point.receiving_voltage, 220 * kV, rtol=1e-15)
        assert (point.efficiency, point.drop, point.regulation) == (1, 0, 0)

    def test_no_load(self, model):
        port = REAL.two_port(model)
        point = port.feed(220 * kV, 0)
        assert_allclose(point.receiving_voltage, 220 * kV / abs(port.a), rtol=1e-14)
        assert_allclose(1 + point.regulation, 1, rtol=1e-14)
        assert point.efficiency == (1 if model == "short" else 0)
        assert "nan" not in repr(point)


def test_arrays_broadcast():
    port = replace(REAL, length=np.array([[0], [50], [300]]) * km).two_port()
    point = port.supply(220 * kV, 80 * MW, [0.8, 0.9], leading=[False, True])
    alone = replace(REAL, length=300 * km).two_port().supply(220 * kV, 80 * MW, 0.9, leading=True)
    assert port.matrix.shape == (3, 1, 2, 2)
    assert_allclose(point.regulation[2, 1], alone.regulation, rtol=1e-12)
    assert "6 values" in repr(point)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: replace(REAL, length=-1), "length is -1 m; it must be finite and 0 or more"),
        (lambda: replace(REAL, z=np.nan), "z is nan"),
        (lambda: replace(REAL, z=-1e-4 + 4e-4j), "z is -0.0001"),
        (lambda: replace(REAL, y="2"), "y is '2'; it must be a number"),
        (lambda: Line(0.1 + 0.4j, 0.003j, 400 * km).two_port(), "per metre"),
        (lambda: REAL.two_port("pi"), "model is 'pi'; it must be one of 'short'"),
        (lambda: REAL.two_port().supply(0, MW), "voltage is 0 V"),
        (lambda: REAL.two_port().supply(kV, -MW), "power is -1e"),
        (lambda: REAL.two_port().supply(kV, MW, 1.2), "cos φ is 1.2"),
        (lambda: REAL.two_port().supply(kV, MW, 0.9, "yes"), "leading is 'yes'"),
        (lambda: REAL.two_port().supply([kV] * 2, [MW] * 3), "broadcast"),
        (lambda: REAL.profile(REAL.two_port().supply(kV, 0), 151 * km), "distance is 151000 m"),
        (lambda: TwoPort.series(1j).parallel(TwoPort.series(-1j)), "resonance"),
        (lambda: REAL.two_port().parallel(REAL), "other is a Line; it must be a TwoPort"),
        (lambda: TwoPort.series([1, 2]).parallel(TwoPort.series([1, 2, 3])), "broadcast"),
        (lambda: TwoPort.series([1, 2]) @ TwoPort.shunt([1, 2, 3]), "broadcast"),
        (lambda: REAL.profile(REAL.two_port().supply(kV, [0, 1]), [0, 1, 2]), "broadcast"),
        (lambda: Line([1j, 2j], 1j, 1).natural_load([1, 2, 3]), "broadcast"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(InputError, match=message):
        call()
