import pytest

from linelab import InputError
from linelab.files import read_load_curve
from linelab.units import hour, kW


def table(times, name="time"):
    rows = (f"{time};{k}" for k, time in enumerate(times.split("|"), 1))
    return "\n".join([f"{name};power (W)", *rows])


def test_the_sample_has_the_feeder_cases_peak_and_loss_time(samples):
    curve = read_load_curve(samples / "load_curve.csv")
    assert curve.durations.tolist() == [hour] * 24
    assert curve.peak == 1000 * kW
    assert curve.estimated_loss_time == pytest.approx(3340 * hour, rel=1e-3)


@pytest.mark.parametrize(
    ("times", "hours"),
    [
        ("0|0,3|1|7", [0, 0.3, 1, 7]),
        ("0|0.25|0.5|0.75", [0, 0.25, 0.5, 0.75]),
        ("0:00|08:30|08:30:36|24:00", [0, 8.5, 8.51, 24]),
        ("0h|8h30|9 H 15", [0, 8.5, 9.25]),
        ("12:00 AM|1:30 am|12:00 PM|11 p.m.", [0, 1.5, 12, 23]),
        ("22:00|23:00|00:00|01:00", [22, 23, 24, 25]),
        ("23:00|24:00|01:00", [23, 24, 25]),
        ("22|23|0|1", [22, 23, 24, 25]),
        ("20:00|02:00", [20, 26]),
        ("2024-11-03T01:00-04:00|2024-11-03T01:00-05:00|2024-11-03T04:00-05:00", [1, 2, 5]),
        ("2024-02-28T23:00|2024-03-01 00:00:00", [23, 48]),
        ("2024-01-31 23:00|2024-01-31 24:00|2024-02-01 01:00", [23, 24, 25]),
        ("2024-10-27T02:00+02:00|2024-10-27T02:00+01:00|2024-10-27T02:00Z", [2, 3, 4]),
        ("2024/01/31|2024/02/01", [0, 24]),
        ("31/01/2024 12:00|01/02/2024 12:00", [12, 36]),
        ("1/31/24 12:00 PM|2/1/24 12:00 PM", [12, 36]),
        ("01.02.2024 12:00|02.02.2024 12:00", [12, 36]),
        ("01/02/2024 06:00|01/02/2024 07:00", [6, 7]),
        ("01/02/2024 23:00|02/02/2024 00:00", [23, 24]),
        ("02/01/2024 23:00|02/02/2024 00:00", [23, 24]),
        ("31 Jan 2024 12:00|1 févr. 2024 12:00|Feb 2, 2024 12:00|03-Feb-24", [12, 36, 60, 72]),
    ],
)
def test_times_in_every_form(write, times, hours):
    curve = read_load_curve(write(table(times)))
    assert curve.time / hour == pytest.approx(hours, rel=1e-12)
    assert curve.power.tolist() == list(range(1, len(hours) + 1))


@pytest.mark.parametrize(
    ("times", "powers"),
    [
        ("12:00|00:00|18:00|06:00", [2, 4, 1, 3]),
        ("12|0|6", [2, 3, 1]),
        ("02:00|01:00|00:00", [3, 2, 1]),
        ("01:00|00:00|23:00|22:00", [4, 3, 2, 1]),
        ("2024-01-02 00:00|2024-01-01 06:00", [2, 1]),
    ],
)
def test_rows_are_put_in_time_order(write, times, powers):
    assert read_load_curve(write(table(times))).power.tolist() == powers


@pytest.mark.parametrize(
    ("times", "hours"), [("0|12|24", 24), ("0|6|22", 24), ("0|1|2", 3), ("0|24|48", 72)]
)
def test_the_last_power_starts_no_further_day(write, times, hours):
    assert read_load_curve(write(table(times))).durations.sum() == hours * hour


def test_a_unit_of_time_and_a_date_column(write):
    assert read_load_curve(write(table("0|15", "time (min)"))).time.tolist() == [0, 900]
    assert read_load_curve(write(table("0:00|0:15", "time (hh:mm)"))).time.tolist() == [0, 900]
    dated = table("14/01/2024;08:00|13/01/2024;08:00", "Date;Heure")
    assert read_load_curve(write(dated)).time.tolist() == [8 * hour, 32 * hour]


def test_day_or_month_first_is_asked_when_in_doubt(write):
    path = write(table("01/01/2024|01/02/2024"))
    with pytest.raises(InputError, match=r"row 3, column 1 .*ambiguous.*day_first"):
        read_load_curve(path)
    assert read_load_curve(path, day_first=True).time[1] == 31 * 24 * hour
    assert read_load_curve(path, day_first=False).time[1] == 24 * hour


@pytest.mark.parametrize(
    ("times", "message"),
    [
        ("0|1|1", "row 4, .*repeated from row 3"),
        ("00:00|12:00|00:00", "row 4, .*repeated from row 2.*24:00"),
        ("2024-01-31 24:00|2024-02-01 00:00", "row 3, .*repeated"),
        ("08:00|08:60", "row 3, .*'08:60'"),
        ("08:00|9", "row 3, .*like the first"),
        ("1:00 pm|13:00 pm", "row 3"),
        ("0-6|6", "row 3, .*a range"),
        ("2024-01-15 02:00|2024-01-15 02:00", "row 3, .*repeated"),
        ("2024-01-02 - 2024-01-01|2024-01-03 - 2024-01-04", "row 2, .*later than its start"),
        ("noon|13:00", "row 2, .*'noon'"),
        ("2023-02-28|2023-02-29", "row 3, .*real date"),
        ("2024-01-01 01:00|2024-01-01 25:00", "row 3, .*24:00"),
        ("13/01/2024|01/14/2024", "row 3, .*day first"),
        ("24-01-31|24-02-01", "row 2"),
        ("2024-01-01 00:00Z|2024-01-01 01:00", "row 3, .*offset"),
        ("45292,5|45293", "serial dates"),
        ("|".join(f"{k / 24:.6f}" for k in range(24)), "fractions of a day"),
        ("0000|1200|2330", "without a colon"),
        ("8.00|8.30|9.00|9.30", "with a point"),
        ("0", "2 or more"),
    ],
)
def test_a_wrong_or_doubtful_time_is_refused(write, times, message):
    with pytest.raises(InputError, match=message):
        read_load_curve(write(table(times)))
