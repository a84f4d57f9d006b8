from dataclasses import replace
from datetime import datetime, timedelta, timezone

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from linelab import InputError, InputWarning
from linelab.distribution import Feeder, LoadCurve
from linelab.units import hour

pytestmark = pytest.mark.filterwarnings("error::linelab.InputWarning")

HOURS = np.arange(24) * hour
POWER = np.arange(1.0, 25)
DATES = [datetime(2024, 1, 15, 6) + timedelta(hours=k) for k in range(24)]


@pytest.mark.parametrize("times", [DATES, np.array(DATES, "datetime64[ns]")])
def test_dates_count_from_the_first_midnight(times):
    curve = LoadCurve(times, POWER, end=datetime(2024, 1, 16, 8))
    assert curve.time.tolist() == (HOURS + 6 * hour).tolist()
    assert curve.end == 32 * hour


def test_timedeltas_and_offsets_give_elapsed_time():
    curve = LoadCurve([timedelta(0), timedelta(hours=6)], [1, 2], end=timedelta(days=1))
    assert curve.energy == 42 * hour
    twice = [datetime(2024, 4, 6, 23, tzinfo=timezone(timedelta(hours=h))) for h in (-3, -4)]
    assert LoadCurve(twice, [1, 2]).durations.tolist() == [hour, hour]


@pytest.mark.parametrize(("day", "hours"), [("2024-03-31", 23), ("2024-10-27", 25)])
def test_pandas_objects_across_a_change_of_the_clocks(day, hours):
    pandas = pytest.importorskip("pandas")
    index = pandas.date_range(day, periods=4 * hours, freq="15min", tz="Europe/Paris")
    series = pandas.Series(np.arange(1.0, index.size + 1), index)
    frame = series.reset_index()
    for given_as in [
        (series,),
        (series.tz_localize(None),),
        (series.to_frame(),),
        (frame["index"], frame[0].astype("Float64")),
    ]:
        curve = LoadCurve(*given_as)
        assert curve.durations.tolist() == [900] * 4 * hours
        assert curve.power.tolist() == series.tolist()
    with pytest.raises(InputError, match="indexed by dates"):
        LoadCurve(frame[0])


def test_a_gap_is_left_out_unless_it_is_held():
    time = HOURS + 100 * hour * (POWER > 10)
    with pytest.warns(InputWarning, match="100 h from t = 10 h"):
        curve = LoadCurve(time, POWER)
    whole = LoadCurve(HOURS, POWER)
    assert (curve.energy, curve.loss_time) == (whole.energy, whole.loss_time)
    assert "Gaps left out" in repr(curve)
    assert replace(curve, power=2 * POWER).energy == 2 * whole.energy
    assert replace(curve, hold=True).energy == whole.energy + 10 * 100 * hour
    with pytest.raises(InputError, match="gaps=None"):
        replace(curve, time=2 * time, end=None)


def test_a_missing_reading_is_a_gap():
    power = np.where(np.isin(POWER, (3, 24)), np.nan, POWER)
    with pytest.warns(InputWarning, match="2 gaps .* 2024-01-15 08:00; 1 h from 2024-01-16 05:00"):
        assert LoadCurve(DATES, power).energy == (300 - 27) * hour
    assert LoadCurve(DATES, power, hold=True).energy == (300 - 2) * hour


def test_a_change_of_step_is_no_gap():
    time = np.r_[HOURS, 24 * hour + 600 * np.arange(144)]
    assert LoadCurve(time, np.ones(time.size)).energy == 48 * hour


@given(st.lists(st.integers(-900, 900), min_size=2, max_size=24).filter(any))
def test_losses_do_not_depend_on_the_direction_of_flow(powers):
    power = 1e3 * np.array(powers)
    curve, mirror = (LoadCurve(HOURS[: power.size], p) for p in (power, np.abs(power)))
    assert curve.peak**2 * curve.loss_time == pytest.approx(8760 * hour * np.mean(power**2))
    assert curve.estimated_loss_time == mirror.estimated_loss_time
    assert curve.energy == pytest.approx(power.sum() * hour)
    feeder = Feeder(20e3, 9e3, curve.peak, 1, curve.loss_time)
    assert feeder.peak_current == pytest.approx(np.abs(power).max() / (3**0.5 * 0.95 * 20e3))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([0, 1], [1, np.inf]), "power is inf"),
        (([0, 1], [1, np.nan]), "2 readings"),
        (([[0, 1], [2]], [1, 2]), "time is"),
        (([0, 1],), "power is missing"),
        ((["08:00", "09:00"], [1, 2]), "time is"),
        ((np.array(["2024-01-01", "NaT"], "datetime64[s]"), [1, 2]), "time is nan"),
        (([DATES[0], DATES[1].astimezone()], [1, 2]), "time zone"),
        ((DATES[:2][::-1], [1, 2]), "later than"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        LoadCurve(*arguments)
