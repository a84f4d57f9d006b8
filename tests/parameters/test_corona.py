import numpy as np
import pytest
from numpy.testing import assert_allclose

from linelab import InputError
from linelab.parameters import air_density, peek_corona
from linelab.units import km, kV, kW, mm

CASE = {"voltage": 220 * kV, "radius": 10 * mm, "gmd": 5}


def test_peeks_worked_case():
    corona = peek_corona(**CASE, frequency=50, surface_factor=0.85, air_density=1)
    assert_allclose(corona.onset_voltage / np.sqrt(3), 111.5 * kV, rtol=5e-4)
    assert_allclose(corona.loss / 3, 1.96 * kW / km, rtol=2.5e-3)
    assert_allclose(corona.conductance * (220 * kV / np.sqrt(3)) ** 2, corona.loss / 3)
    assert corona.margin < 0
    assert "111.5 kV" in repr(corona)


def test_corona_starts_above_the_disruptive_gradient():
    fair, wet = (peek_corona(**CASE, surface_factor=m) for m in (0.85, 0.68))
    assert_allclose(fair.inception_gradient, 23.33e5, rtol=5e-4)
    assert fair.onset_gradient < fair.gradient < fair.inception_gradient
    assert "not valid below inception" in repr(fair) and "not valid" not in repr(wet)
    assert "onset" not in repr(fair).lower()


def test_at_inception_the_air_is_overstressed_through_peeks_layer():
    radius, density = np.array([0.5, 1.4, 2.5]), 0.78  # cm
    corona = peek_corona(220 * kV, 10 * radius * mm, 9, air_density=density)
    edge = radius + 0.301 * np.sqrt(radius / density)
    assert_allclose(corona.inception_gradient * radius / edge, corona.onset_gradient)


def test_loss_follows_peeks_law_in_thin_air_at_60_hz():
    onset = 21.1 * 0.9 * 0.8 * 1.0 * np.log(500)
    expected = 241e-5 * 85 / 0.8 * np.sqrt(1 / 500) * (220 / np.sqrt(3) - onset) ** 2
    corona = peek_corona(**CASE, frequency=60, surface_factor=0.9, air_density=0.8)
    assert_allclose(corona.loss / 3, expected * kW / km)


@pytest.mark.parametrize("count", [1, 2, 4])
def test_loss_starts_at_the_disruptive_voltage(count):
    onset = peek_corona(**CASE, count=count).onset_voltage
    corona = peek_corona(onset * np.array([0, 0.999, 1.001]), 10 * mm, 5, count=count)
    assert list(corona.loss > 0) == list(corona.conductance > 0) == [False, False, True]
    assert_allclose(corona.margin, [1, 0.001, -0.001])


def test_air_density_follows_the_textbook_form():
    assert air_density() == 1
    assert_allclose(air_density(40, 70 / 76 * 101_325), 3.92 * 70 / (273 + 40), rtol=1e-3)
    with pytest.raises(InputError, match="absolute zero"):
        air_density(-300)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"voltage": -1}, "voltage"),
        ({"gmd": 0.015}, "touch"),
        ({"gmd": 0.3, "count": 2}, "touch"),
        ({"count": 3, "bundle_spacing": 0.01}, "bundle spacing"),
        ({"count": 0}, "bundle count"),
        ({"surface_factor": 1.2}, "surface factor"),
        ({"air_density": 0}, "air density"),
    ],
)
def test_bad_input_is_refused(change, message):
    with pytest.raises(InputError, match=message):
        peek_corona(**CASE | change)
