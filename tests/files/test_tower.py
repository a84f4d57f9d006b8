from itertools import combinations
from math import dist

import numpy as np
import pytest

from linelab import InputError, InputWarning
from linelab.files import read_tower
from linelab.parameters import find_conductor, sequence_values
from linelab.units import km, mile, nF

pytestmark = pytest.mark.filterwarnings("error::linelab.InputWarning")

NAMED = "phase,x (m),y (m),conductor\na,0,10,Drake\n"
FIGURES = "phase,x (m),y (m),radius (mm),gmr (mm),resistance (ohm/km)\n"
BOTH = FIGURES.replace("\n", ",conductor\n")


def test_the_sample_has_the_matrices_that_opendss_gives(samples, reference):
    case, tower = reference("towers")["cases"]["flat_220kV"], read_tower(samples / "tower.csv")
    z = case["z_phase_ohm_per_km"]
    np.testing.assert_allclose(tower.impedance() * km, z["re"] + 1j * np.array(z["im"]), rtol=1e-4)
    np.testing.assert_allclose(tower.capacitance() * km / nF, case["c_phase_nF_per_km"], rtol=1e-4)


def test_feet_and_inches_give_the_published_ieee_601(write, reference):
    path = write(
        "Phase,X [ft],Height [feet],Diameter [in],GMR [ft],R [Ω/mile]\n"
        "1,2.5,28,0.927,0.0313,0.1859\n2,0,28,0.927,0.0313,0.1859\n"
        "3,7,28,0.927,0.0313,0.1859\n0,4,24,0.563,0.00814,0.592\n"
    )
    z = reference("towers")["cases"]["ieee13_601"]["published"]["z_ohm_per_mile"]
    tower = read_tower(path)
    assert tower.wires[0].conductor.radius == pytest.approx(0.0117729, rel=1e-12)
    # The published matrix truncates Carson's series, which accounts for 0.002 Ω/mile.
    assert np.abs(tower.impedance(60) * mile - z["re"] - 1j * np.array(z["im"])).max() < 0.002


@pytest.mark.parametrize(
    "phase",
    [
        "",
        "earth",
        "EARTH.",
        "0",
        "0.0",
        "Câble de garde",
        "GW2",
        "G1",
        "OHSW",
        "sky wire",
        "Erdseil",
    ],
)
def test_earth_wires(write, phase):
    assert read_tower(write(NAMED + f"{phase},0,15,50/8")).wire_phases == ("a", None)


@pytest.mark.parametrize("phase", ["n", "N", "N1", "neutral", "Neutre", "PEN", "G", "E", "T"])
def test_a_wire_that_may_be_earthed_is_not_guessed(write, phase):
    with pytest.raises(InputError, match=r"row 3, column 1 .*earthed wire or a phase.*'earth'"):
        read_tower(write(NAMED + f"{phase},0,15,50/8"))


@pytest.mark.parametrize(
    "phases",
    [
        "R S T",
        "a b c d e f",
        "12 4 8",
        "north middle south",
        "R1 S1 T1",
        "R1 S1 T1 R2 S2 T2",
        "T1 M1 B1",
        "E1 C1 W1",
        "G1 G2 G3",
        "+ -",
    ],
)
def test_other_names_are_phases(write, phases):
    rows = "".join(f"{phase},{x},10,14,11,0.07\n" for x, phase in enumerate(phases.split()))
    assert read_tower(write(FIGURES + rows)).phases == tuple(phases.split())


@pytest.mark.parametrize("unit", ["Ω.km-1", "Ω·km⁻¹"])
def test_a_unit_with_a_negative_power(write, unit):
    tower = read_tower(write(FIGURES.replace("ohm/km", unit) + "a,0,10,14,11,0.07"))
    assert tower.wires[0].conductor.resistance * km == pytest.approx(0.07, rel=1e-12)


def test_names_and_figures_in_one_table(write):
    rows = "a,0,10,,,,drake\na,0.4,10,14.05,11.4,0.073,Drake\n,0,15,5,2,3,steel"
    first, second, third = (wire.conductor for wire in read_tower(write(BOTH + rows)).wires)
    assert first == find_conductor("Drake")
    assert (second.resistance * km, third.radius) == pytest.approx((0.073, 0.005), rel=1e-12)


def test_an_accent_is_the_same_however_it_is_stored(write):
    rows = "é,1,10,Drake\ne\u0301,2,10,Drake\n".encode() + "é,3,10,Drake".encode("cp1252")
    assert read_tower(write(NAMED.encode() + rows)).phases == ("a", "é")


def test_a_whole_number_is_one_phase_however_it_is_saved(write):
    assert read_tower(write(NAMED + "1,5,10,Drake\n1.0,5.4,10,Drake")).phases == ("a", "1")


def test_a_name_stays_text(write):
    tower = read_tower(write(NAMED + "<b>$x$</b>,5,10,Drake"))
    assert tower.phases[1] == "<b>$x$</b>"
    assert "<b>" not in tower._repr_html_()
    assert "$x$" not in tower._repr_html_()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (NAMED + "b,5,10,Drak", "row 3, column 4 .*Did you mean 'Drake'"),
        (NAMED + "b,5,10,", "row 3, column 4 .*empty"),
        (NAMED + "b,5,-10,Drake", "row 3, column 3 .*above 0"),
        (NAMED + "b,0,10,Drake", "row 3, .*overlaps the one in row 2"),
        (NAMED + "A,5,10,Drake", "row 3, column 1 .*one phase or two"),
        (NAMED + ",0.4,10,Drake", "row 3, column 1 .*bundled"),
        (NAMED + "#REF!,5,10,Drake", "row 3, column 1"),
        (NAMED + "b,5,10,Drake\n" * 500, "too large"),
        (FIGURES + "4,0,9,14,11,1\n0,1,9,14,11,1\n8,2,9,14,11,1", "row 3, column 1 .*'12'"),
        (FIGURES + "a,0,10,14,11,", "row 2, column 6 .*empty"),
        (FIGURES + "a,0,10,14,15,0.07", "row 2, column 5 .*at most the radius"),
        (FIGURES + "a,0,10,14,11,-1", "row 2, column 6"),
        (FIGURES + "earth,0,10,14,11,1", "at least one wire must have a phase"),
        (FIGURES.replace("ohm/km", "ohm") + "a,0,10,14,11,1", "row 1, column 6 .*ohm/km"),
        (BOTH + "a,0,10,28.1,11,0.07,Drake", "row 2, column 7 .*another radius"),
        ("phase,x (m),y (m),radius (mm)\na,0,10,14", "no column 'resistance'"),
    ],
)
def test_a_fault_is_named_with_its_place(write, content, message):
    with pytest.raises(InputError, match=rf"data\.csv.*{message}"):
        read_tower(write(content))


def flat(write, header, cells, extra=""):
    """Three phases 11 m apart, with the same `cells` after x."""
    rows = "".join(f"{phase},{x},{cells}\n" for phase, x in zip("abc", (-11, 0, 11), strict=True))
    return write(f"phase,x (m),{header}\n{rows}{extra}")


WIRE = "y (m),radius (mm),gmr (mm),resistance (ohm/km)", "20,15,12,0.06"


def with_columns(write, header, cells):
    return flat(write, f"{WIRE[0]},{header}", f"{WIRE[1]},{cells}")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("conductors per bundle,bundle spacing (m)", "4,0.45"),
        ("Spacing [cm],No. of sub-conductors", "45,4"),
        ("bundle,spacing_mm,notes", "Quad,450,new in 2020"),
        ("faisceau,écartement (cm)", "4,45"),
    ],
)
def test_a_row_may_be_a_bundle(write, header, cells):
    tower = read_tower(with_columns(write, header, cells))
    assert len(tower.wires) == 12
    gmd, gmr = 11 * 2 ** (1 / 3), (0.012 * 0.45**3 * 2**0.5) ** (1 / 4)
    z = sequence_values(tower.impedance())[1] * km
    assert z.real == pytest.approx(0.015, rel=3e-3)
    assert z.imag == pytest.approx(0.02 * np.pi * np.log(gmd / gmr), rel=1e-3)  # 0.267


@pytest.mark.parametrize(("count", "angle"), [(2, 90), (3, 30), (4, 0)])
def test_a_bundle_is_turned_to_its_angle(write, count, angle):
    tower = read_tower(with_columns(write, "NB,Separ (m),Alpha (deg)", f"{count},0.4,{angle}"))
    places = [(wire.x, wire.y) for wire in tower.wires if wire.phase == "b"]
    assert np.degrees(np.arctan2(places[0][1] - 20, places[0][0])) == pytest.approx(angle, abs=1e-8)
    assert min(dist(*pair) for pair in combinations(places, 2)) == pytest.approx(0.4, rel=1e-9)


@pytest.mark.parametrize(
    ("header", "cells"),
    [("sag (m)", "12"), ("Flèche (cm)", "1200"), ("sag (m),height at mid-span (m)", "12,8")],
)
def test_a_sag_lowers_the_wires_to_their_mean_height(write, header, cells):
    with pytest.warns(InputWarning, match=r"'y \(m\)' was taken as the height at the tower"):
        tower = read_tower(with_columns(write, header, cells))
    assert [wire.y for wire in tower.wires] == pytest.approx([12] * 3, rel=1e-12)
    assert sequence_values(tower.capacitance())[0] * km / nF == pytest.approx(6.32, rel=1e-3)


@pytest.mark.parametrize("units_below", [False, True])
def test_atpdraw_s_table(write, units_below):
    names = ["Ph.no.", "Rin", "Rout", "Resis", "Horiz", "Vtower", "Vmid", "Separ", "Alpha", "NB"]
    units = ",[cm],[cm],[ohm/km DC],[m],[m],[m],[cm],[deg],"
    header = ",".join(map(" ".join, zip(names, units.split(","), strict=True)))
    header = f"{','.join(names)}\n{units}" if units_below else header
    rows = "".join(f"{k},0.5,1.5,0.06,{11 * k - 22},24,12,45,0,2\n" for k in (1, 2, 3))
    with pytest.warns(InputWarning, match="d.c. resistance is used as it is"):
        tower = read_tower(write(f"{header}\n{rows}0,0,0.5,3,0,32,24,0,0,1"))
    assert tower.wire_phases == ("1", "1", "2", "2", "3", "3", None)
    assert [wire.y for wire in tower.wires] == pytest.approx([16] * 6 + [80 / 3], rel=1e-12)
    assert [wire.x for wire in tower.wires[2:4]] == pytest.approx([0.225, -0.225], rel=1e-12)
    # Two rings' geometric mean distance is the larger radius.
    rings = np.linspace(0.005, 0.015, 1001)[1::2]
    weights = np.outer(rings, rings)
    gmr = np.exp(np.average(np.log(np.maximum.outer(rings, rings)), weights=weights))
    assert tower.wires[0].conductor.gmr == pytest.approx(gmr, rel=1e-5)


def test_opendss_s_names(write):
    header, row = "cond,wire,x,h,units,Diam,GMRac,Rac", "1,w,-4,28,ft,0.721,0.0244,0.306"
    with pytest.raises(InputError, match=r"no unit.*'Diam \(mm\)', 'Rac \(ohm/km\)', 'GMRac \("):
        read_tower(write(f"{header}\n{row}"))
    in_headers = f"cond,wire,x,h,units,Diam (in),GMRac (ft),Rac (ohm/mile)\n{row}"
    for content in (in_headers, f"{header},radunits,GMRunits,Runits\n{row},in,ft,mi"):
        (wire,) = read_tower(write(content)).wires
        found = wire.x, wire.y, *vars(wire.conductor).values()
        assert found == pytest.approx((-1.2192, 8.5344, 9.1567e-3, 7.43712e-3, 0.306 / mile))


def test_without_a_gmr_the_wire_is_solid(write):
    with pytest.warns(InputWarning, match="solid wire.*0.7788") as caught:
        tower = read_tower(flat(write, "y (m),diameter (mm),resistance (ohm/km)", "15,28,0.07"))
    assert len(caught) == 1
    assert tower.wires[0].conductor.gmr == pytest.approx(0.7788 * 0.014, rel=1e-5)


def test_the_catalogue_supplies_what_a_row_lacks(write):
    tower = read_tower(flat(write, "y (m),conductor,resistance (ohm/km)", "15,Drake,0.086"))
    found = tuple(vars(tower.wires[0].conductor).values())
    assert found == pytest.approx((0.01406, 0.01137, 0.086e-3), rel=1e-12)


@pytest.mark.parametrize("names", ["A B C G1 G2", "1 2 3 E1 E2", "R1 S1 T1 SW1 SW2"])
def test_numbered_earth_wires(write, names):
    rows = "".join(f"{name},{x},10,14,11,0.07\n" for x, name in enumerate(names.split()))
    assert read_tower(write(FIGURES + rows)).wire_phases == (*names.split()[:3], None, None)


def test_s1_beside_whole_circuits_is_a_shield_wire(write):
    with pytest.warns(InputWarning, match="'S1'.*taken as an earth wire"):
        tower = read_tower(flat(write, *WIRE, "S1,0,26,5,2,2.5"))
    assert tower.wire_phases == ("a", "b", "c", None)


@pytest.mark.parametrize(
    ("header", "cells", "message"),
    [
        ("temperature (°C)", "75", "no account of the column 'temperature"),
        ("circuit", "1", "no account of the column 'circuit'"),
        ("Teilleiter", "4", "no account of the column 'Teilleiter'"),
        ("units", "ft", "no account of the column 'units'"),
        ("bundle", "4", "needs a 'spacing.*no account of the column 'bundle'"),
        ("bundle,spacing (m)", "2.5,0.4", "whole number.*no account"),
        ("bundle,spacing (m)", "400,0.4", "too large.*no account"),
        ("spacing (m)", "0.4", "number of wires.*no account"),
        ("sag", "12", "no unit.*no account of the column 'sag'"),
        ("sag (m)", "25", "less than the height.*no account"),
        ("sag (m),Vmid (m)", "5,8", "y less the mid-span height.*no account"),
    ],
)
def test_a_column_that_cannot_be_used_is_named_and_the_file_opens(write, header, cells, message):
    with pytest.warns(InputWarning, match=rf"data\.csv.*{message}") as caught:
        tower = read_tower(with_columns(write, header, cells))
    assert len(caught) == 1
    assert tower == read_tower(flat(write, *WIRE))


def test_a_bundle_listed_wire_by_wire_is_not_doubled(write):
    rows = "a,0,10,Drake,2,0.4\na,0,10.4,Drake,2,0.4"
    with pytest.warns(InputWarning, match="row 2 already gives another wire"):
        tower = read_tower(write(f"phase,x (m),y (m),conductor,bundle,spacing (m)\n{rows}"))
    assert [(wire.x, wire.y) for wire in tower.wires] == [(0, 10), (0, 10.4)]


def test_a_figure_in_the_wrong_unit_warns_once(write):
    with pytest.warns(InputWarning, match=r"data\.csv.*GMR.*feet") as caught:
        read_tower(flat(write, WIRE[0], "20,14.05,0.0375,0.07"))
    assert len(caught) == 1


def three_phases(columns, cells):
    rows = (f"{phase},{x},Drake,{cells}\n" for phase, x in zip("ABC", (-9, 0, 9), strict=True))
    return f"phase,x (m),conductor,{columns}\n{''.join(rows)}"


def test_an_unknown_name_above_a_whole_circuit_is_doubted(write):
    with pytest.warns(InputWarning, match=r"'LWL'.*taken as a phase"):
        read_tower(write(three_phases("y (m)", "20") + "LWL,0,Drake,28"))


def test_a_sag_is_no_mere_label(write):
    with pytest.warns(InputWarning, match="no account of the column 'span sag"):
        read_tower(write(three_phases("y (m),span sag (m)", "20,9")))


def test_a_mean_height_is_not_lowered_again(write):
    tower = read_tower(write(three_phases("mean height (m),sag (m)", "20,9")))
    assert [wire.y for wire in tower.wires] == [20, 20, 20]
