import numpy as np
import pytest

from linelab.errors import InputError, InputWarning
from linelab.parameters import Weather, ampacity, conductor_temperature
from tests.parameters.linerate_peer import peer, random_weather

AIR = {"air_temperature": 40, "wind_speed": 0.61, "wind_angle": np.pi / 2, "irradiance": 997}
DRAKE = {"diameter": 0.02814, "resistance": 9.39e-5}


def rate(**changes):
    weather = Weather(**{name: changes.pop(name, value) for name, value in AIR.items()})
    return ampacity(**DRAKE | {"temperature": 100, "weather": weather} | changes)


def test_the_standards_example():
    flows = Weather(**AIR).heat_flows(0.02814, 100)
    assert [round(flow, 1) for flow in flows] == [82.1, 39.1, 22.4]
    assert round(rate()) == 1025
    assert "997" in repr(Weather(**AIR))


def test_ratings_and_temperatures_agree_with_linerate():
    rng, count = np.random.default_rng(1), 2000
    air = random_weather(count) | {"altitude": rng.uniform(0, 3000, count)}
    diameter, limit = rng.uniform(0.005, 0.05, count), rng.uniform(90, 220, count)
    wire = {
        "diameter": diameter,
        "resistance": 7e-8 / diameter**2,
        "emissivity": rng.uniform(0.4, 0.95, count),
        "absorptivity": rng.uniform(0.2, 0.9, count),
    }
    theirs = peer(**wire, **air, reference=limit).compute_steady_state_ampacity(
        limit, max_ampacity=20_000, tolerance=1e-4
    )
    weather = Weather(**air)
    # The standard rounds its radiation constants, by 0.2 %, and linerate does not.
    assert ampacity(**wire, temperature=limit, weather=weather) == pytest.approx(theirs, rel=2e-3)
    cold = wire | {"resistance": wire["resistance"] * 248 / (228 + limit), "reference": 20}
    assert conductor_temperature(theirs, **cold, weather=weather) == pytest.approx(limit, rel=2e-3)


def test_an_idle_wire_at_night_is_as_warm_as_the_air():
    idle = conductor_temperature(0, **DRAKE, reference=100, weather=Weather(12, 0))
    assert idle == pytest.approx(12, rel=1e-9)


def test_arrays_broadcast():
    ratings = rate(temperature=[[80], [100]], wind_speed=[0, 0.61, 5])
    assert ratings.shape == (2, 3)
    assert ratings[1, 1] == pytest.approx(rate())


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"temperature": 30}, "temperature is 30 °C"),
        ({"temperature": 45}, "the sun alone"),
        ({"temperature": 700}, "melts"),
        ({"wind_speed": -1}, "wind speed"),
        ({"irradiance": np.nan}, "irradiance"),
        ({"emissivity": 80}, "emissivity"),
        ({"diameter": 0}, "diameter"),
        ({"weather": 40}, "Weather"),
        ({"wind_speed": [1, 2], "temperature": [80, 90, 100]}, "broadcast"),
    ],
)
def test_impossible_input_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        rate(**changes)


def test_a_current_that_would_melt_the_wire_is_refused():
    with pytest.raises(InputError, match="current is 9000 A"):
        conductor_temperature(9000, **DRAKE, reference=100, weather=Weather(**AIR))


@pytest.mark.parametrize(
    "changes",
    [
        {"wind_angle": 90},
        {"resistance": 0.0939},
        {"irradiance": 0.997},
        {"temperature": 373},
        {"diameter": 1.108},
    ],
)
def test_a_wrong_unit_warns(changes):
    with pytest.warns(InputWarning, match=next(iter(changes)).replace("_", " ")):
        rate(**changes)
