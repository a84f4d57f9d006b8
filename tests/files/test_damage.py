"""However a file is damaged, a reader gives a result or an InputError that names the file."""

from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from linelab import InputError
from linelab.files import read_load_curve, read_matpower, read_readings, read_tower

pytestmark = pytest.mark.filterwarnings("ignore::linelab.InputWarning")

DATA = Path(__file__).parents[2] / "notebooks" / "data"
FILES = {
    "tower": (read_tower, (DATA / "tower.csv").read_bytes()),
    "named tower": (read_tower, b"phase;x (m);y (m);conductor\na;0;9,5;Drake\n;1;12;50/8\n"),
    "day": (read_load_curve, (DATA / "load_curve.csv").read_bytes()),
    "hours": (read_load_curve, b"time,power (kW)\n0,1\n1.5,2\n7,3\n"),
    "stamps": (read_load_curve, b"time,P (W)\n31/01/2024 23:00+01,1\n01/02/2024 00:00+01,2\n"),
    "dates": (read_load_curve, b"date\ttime\tP (W)\n2024-01-31\t8h\t1\n1 Feb 2024\t9:00\t2\n"),
    "ranges": (read_load_curve, b"when,kWh\n0-6,1\n6-10,?\n10-24,-3\nThe end"),
    "parts": (read_load_curve, b"year,month,day,hour,MW\n2024,10,27,1,5\n2024,10,27,1,6\n"),
    "wide": (read_load_curve, b"In kW\nday,0:00,6:00,12:00,18:00\n2024-01-31,1,2,,4\n"),
    "readings": (read_readings, (DATA / "bench_readings.csv").read_bytes()),
    "case": (read_matpower, (DATA / "five_bus.m").read_bytes()),
}
PIECES = [*",;\t\n\r\"'.:/-=%()[]{} 0159eΩ²٣\0", "", "...", "e308", "e-320", "nan", "Inf", "9" * 30]
insertions = st.sampled_from([piece.encode() for piece in PIECES]) | st.binary(max_size=3)
edits = st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 6), insertions), max_size=4)
scratch_file = [HealthCheck.function_scoped_fixture]


def check(read, data, changes, write):
    for start, length, piece in changes:
        start %= len(data) + 1
        data = data[:start] + piece + data[start + length :]
    path = write(data)
    try:
        result = read(path)
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert result.table().rows


@pytest.mark.parametrize("name", FILES)
@settings(max_examples=120, suppress_health_check=scratch_file)
@given(changes=edits)
def test_damaged_text(write, name, changes):
    check(*FILES[name], changes, write)


@settings(suppress_health_check=scratch_file)
@given(changes=edits)
def test_a_damaged_workbook(write, workbook, changes):
    data = workbook(Day=[["time", "power (W)"], [0, 1], [1, 2]]).read_bytes()
    check(read_load_curve, data, changes, write)
