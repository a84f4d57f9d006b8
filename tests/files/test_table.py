"""The three tables as people save them: the same result, or a message with the cause."""

import csv
import re
from dataclasses import astuple

import numpy as np
import pytest

from linelab import InputError
from linelab.files import read_load_curve, read_readings, read_tower, text

READERS = {
    "tower.csv": read_tower,
    "load_curve.csv": read_load_curve,
    "bench_readings.csv": read_readings,
}
FRENCH = {
    "time": "Heure",
    "power": "Puissance",
    "y ": "Hauteur ",
    "radius": "Rayon",
    "gmr": "RMG",
    "resistance": "Résistance",
    "load": "Charge",
    "sending voltage": "Tension d’entrée",
    "sending current": "Courant d’entrée",
    "receiving voltage": "Tension de sortie",
    "receiving current": "Intensité de sortie",
}


def french(table):
    for english, word in FRENCH.items():
        table = table.replace(english, word)
    return table.replace(",", ";").replace(".", ",")


def each_line(change):
    return lambda table: "".join(change(line) + "\n" for line in table.splitlines())


def header(change):
    return lambda table: change(table[: table.index("\n")]) + table[table.index("\n") :]


def units_below(table):
    names, rest = table.split("\n", 1)
    split = [name.rstrip(")").partition(" (") for name in names.split(",")]
    return "\n".join([",".join(s[0] for s in split), ",".join(s[2] for s in split), rest])


VARIANTS = {
    "byte-order mark": lambda t: t.encode("utf-8-sig"),
    "UTF-16": lambda t: t.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": lambda t: t.encode("utf-16-be"),
    "UTF-32": lambda t: t.encode("utf-32"),
    "French Excel": lambda t: french(t).replace("\n", "\r\n").encode("cp1252"),
    "French in UTF-8": french,
    "old Mac line ends": lambda t: t.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons and points": lambda t: t.replace(",", ";"),
    "quoted decimal commas": each_line(
        lambda line: ",".join(f'"{cell.replace(".", ",")}"' for cell in line.split(","))
    ),
    "capitals": header(str.upper),
    "small letters": header(str.lower),
    "spaces": each_line(lambda line: " " + line.replace(",", " ,  ") + "\u00a0"),
    "column order": each_line(lambda line: ",".join(line.split(",")[::-1])),
    "title": lambda t: "Time; power, and phase\nExported,2024-01-31\n\n" + t,
    "separator line": lambda t: "sep=;\n" + t.replace(",", ";"),
    "empty rows": lambda t: t.replace("\n", "\n\n , \n"),
    "extra columns": each_line(lambda line: f'note,{line},"one, two\nthree",'),
    "square brackets": header(lambda h: h.replace("(", "[").replace(")", "]")),
    "no brackets": header(lambda h: h.replace(" (", "_").replace(")", "")),
    "omega": lambda t: t.replace("ohm", "Ω"),
    "ohm sign": lambda t: t.replace("ohm", "\u2126"),
    "minus sign": lambda t: t.replace("-", "−"),
    "row of units": units_below,
}


def contents(result):
    return getattr(result, "wires", None) or [np.asarray(v).tolist() for v in astuple(result)]


@pytest.mark.parametrize("variant", VARIANTS)
@pytest.mark.parametrize("sample", READERS)
def test_a_variant_gives_the_clean_result(samples, write, sample, variant):
    read, clean = READERS[sample], samples / sample
    changed = write(VARIANTS[variant](clean.read_text(encoding="utf-8")))
    assert contents(read(changed)) == contents(read(clean))


@pytest.mark.parametrize("typed", [True, False])
@pytest.mark.parametrize("sample", READERS)
def test_a_workbook_gives_the_clean_result(samples, workbook, sample, typed):
    rows = [
        [None, *(float(c) if typed and re.fullmatch(r"[-\d.]+", c) else c for c in row)]
        for row in csv.reader((samples / sample).read_text(encoding="utf-8").splitlines())
    ]
    path = workbook(Notes=[["Read me"]], Data=[["Title"], [], *rows])
    assert contents(READERS[sample](path)) == contents(READERS[sample](samples / sample))


def curve(separator, *powers):
    rows = [f'{k}{separator}"{power}"' for k, power in enumerate(powers)]
    return "\n".join([f"time{separator}power (W)", *rows])


@pytest.mark.parametrize(
    ("separator", "cells", "values"),
    [
        (",", ["1.234", "2.345"], [1.234, 2.345]),
        (";", ["1,234", "2,345"], [1.234, 2.345]),
        (",", ["1,234", "2,345.5"], [1234, 2345.5]),
        (",", ["1,234", "0,5"], [1.234, 0.5]),
        (";", ["1.234", "2.345,5"], [1234, 2345.5]),
        (";", ["1.234", "0.950"], [1.234, 0.95]),
        ("\t", ["1,234", "1,234,567"], [1234, 1234567]),
        (",", ["950", "1,234"], [950, 1234]),
        ("\t", ["950", "1.250"], [950, 1250]),
        (";", ["1 234,5", "1\u00a0234", "1\u202f234"], [1234.5, 1234, 1234]),
        (";", ["1'234.5", "+.5", "1.2E+3", "１２"], [1234.5, 0.5, 1200, 12]),
    ],
)
def test_the_file_shows_its_decimal_mark(write, separator, cells, values):
    assert read_load_curve(write(curve(separator, *cells))).power.tolist() == values


@pytest.mark.parametrize(
    ("separator", "mark", "other"),
    [("\t", ".", "2"), ("\t", ",", "950"), (";", ".", "2"), (",", ",", "2"), (";", ",", "950")],
)
def test_a_mark_in_doubt_is_refused_until_it_is_named(write, separator, mark, other):
    path = write(curve(separator, other, f"1{mark}234"))
    with pytest.raises(InputError, match=r"row 3, column 2 .* is ambiguous.*decimal="):
        read_load_curve(path)
    assert read_load_curve(path, decimal=mark).power[1] == 1.234
    assert read_load_curve(path, decimal=".,".replace(mark, "")).power[1] == 1234


def test_another_column_shows_the_decimal_mark(write):
    path = write("time\tpower (W)\n0,5\t1,234\n1\t2,345")
    assert read_load_curve(path).power.tolist() == [1.234, 2.345]


@pytest.mark.parametrize(
    ("name", "watts"),
    [("power (MW)", 1e6), ("power (mw)", 1e6), ("P/kW", 1e3), ("Puissance en kW", 1e3)],
)
def test_units_are_converted(write, name, watts):
    assert read_load_curve(write(f"time,{name}\n0,1\n1,2")).power.tolist() == [watts, 2 * watts]


def test_a_column_of_another_kind_is_no_rival(write):
    path = write("time,power (kvar),load (%),power (kW)\n0,9,50,1\n1,9,100,2")
    assert read_load_curve(path).power.tolist() == [1000, 2000]


HEAD = "time,power (kW)\n0,1\n"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("time,power\n0,1\n1,2", "row 1, column 2 'power': the header has no unit"),
        ("time,power (kVA)\n0,1\n1,2", "row 1, column 2 .*'kVA'; it must be one of W, kW"),
        ("time,power (mW)\n0,1\n1,2", "row 1, column 2 .*milli or mega"),
        ("time,power (kW)\n,MW\n0,1\n1,2", "row 2, column 1"),
        ("time,power (kW),power (MW)\n0,1,2", "more than one column.*column='power"),
        ("time,note\n0,one\n1,2\n2,three", "row 1: no column holds a load.*'note'"),
        ("0,1\n1,2", "no header"),
        ("1,2\n" + HEAD + "2,3", "row 1: .*above the header"),
        ("time,power (kW)\n", "no rows of data"),
        (HEAD + "\n1,about 2", "row 4, column 2 .*'about 2'"),
        (HEAD + "1,NaN", "column 2 .*2 or more readings"),
        (HEAD + "1,1e308", "row 3, column 2 .*finite"),
        (HEAD + "1,2e304", "row 3, column 2 .*below"),
        (HEAD + "1,10²", "row 3, column 2"),
        (HEAD + "1,1_000", "row 3, column 2"),
        (HEAD + "1,12 34", "row 3, column 2"),
        (HEAD + ",2", "row 3, column 1 .*empty"),
        (HEAD + '1,2.5\n2,"2,5"', "row 4, column 2 .*decimal point"),
        (HEAD + "1,1,234", "row 3, column 3: .*too many cells"),
        ("time,power (kW),note\n0,1,\n1,12,5,", "row 3, column 3: .*too many cells"),
        ("time,power (kW),note\n0,1\n1,1,234", "row 3, column 3: .*too many cells"),
        ('time,power (kW),note\n0,1,"\n1,2,\n2,3,"\n3,4,', "row 2, column 3: a quote"),
        ("no.,time,power (kW)\n1,1,1\n2,2,2\nSum,3,3", "row 4, column 1: .*totals"),
        (" \n", "empty"),
        (HEAD.encode("utf-16")[:-1], "damaged"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + b"x" * 50, "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "old .xls"),
        (b"PK\x03\x04 and no more", "damaged"),
    ],
)
def test_a_fault_is_named_with_its_place(write, content, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read_load_curve(write(content))


def test_a_bad_path_or_option_is_named(tmp_path, write):
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="no such file"):
            read_tower(path)
    with pytest.raises(InputError, match="path is None"):
        read_tower(None)
    with pytest.raises(InputError, match="decimal is ';'"):
        read_tower(write(HEAD), decimal=";")


def test_a_file_past_the_limits_is_refused(write):
    path = write(HEAD + "\n" * text.MAX_ROWS)
    with pytest.raises(InputError, match=r"too large.*2,000,000 rows"):
        read_load_curve(path)
    with path.open("wb") as file:
        file.truncate(text.MAX_BYTES + 1)
    with pytest.raises(InputError, match=r"too large.*100 MB"):
        read_load_curve(path)
    with pytest.raises(InputError, match="row 3: the row is far too long"):
        read_load_curve(write(HEAD + "," * 1_000_001))
