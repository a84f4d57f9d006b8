from math import inf, sqrt

import numpy as np
import pytest

from linelab import InputError, InputWarning
from linelab.files import read_matpower
from linelab.networks import load_flow
from linelab.units import deg

CASE = """function mpc = three
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
    30 3 0 0 0 0 1 1 0 220 1 1.1 0.9;
    7 2 0 0 0 0 1 1 0 220 1 1.1 0.9;
    101 1 90 30 2 19 1 0.98 -5 220 1 1.1 0.9;
];
mpc.gen = [
    30 0 0 Inf -Inf 1.02 100 1 250 0;
    7 20 0 40 -40 1.01 100 1 250 0;
    7 30 0 40 -40 1.01 100 1 250 0;
    7 99 0 40 -40 1.05 100 0 250 0;
];
mpc.branch = [
    30 7 0.01 0.1 0.02 0 0 0 0 0 1 -360 360;
    7 101 0 0.2 0 0 0 0 0.95 3 1 -360 360;
    30 101 0.01 0.1 0 0 0 0 0 0 0 -360 360;
];
"""


@pytest.mark.parametrize("limits", [True, False])
def test_the_sample_solves_as_in_pandapower(samples, reference, limits):
    solved = reference("five_bus")["with_q_limits" if limits else "without_q_limits"]
    voltage = load_flow(read_matpower(samples / "five_bus.m"), reactive_limits=limits).voltage
    expected = solved["vm_pu"] * np.exp(1j * deg * np.array(solved["va_deg"]))
    np.testing.assert_allclose(voltage, expected, rtol=1e-8)


def test_every_column_keeps_its_meaning(write):
    network = read_matpower(write(CASE))
    buses, generators, branches = network.buses, network.generators, network.branches
    assert [(bus.number, bus.kind) for bus in buses] == [(30, "slack"), (7, "pv"), (101, "pq")]
    assert (buses[2].load, buses[2].base_voltage) == (90e6 + 30e6j, 220e3)
    assert buses[2].shunt == 2e6 - 19e6j  # a positive Bs is a capacitor
    assert buses[2].voltage == pytest.approx(0.98 * np.exp(-5j * deg), rel=1e-12)
    assert (generators[0].q_min, generators[0].q_max) == (-inf, inf)
    assert [g.power for g in generators if g.in_service] == [0, 20e6, 30e6]
    assert [(b.tap, b.in_service) for b in branches] == [(1, True), (0.95, True), (1, False)]
    assert (branches[0].impedance, branches[0].admittance) == (0.01 + 0.1j, 0.02j)
    assert branches[1].shift == 3 * deg


@pytest.mark.parametrize(
    "content",
    [
        CASE.replace(" 0 ", ",\t0, "),
        CASE.replace(";\n", "\r\n"),
        CASE.replace(";\n", "; ").replace("[\n", "["),
        CASE.replace(";\n", "; % it's ]; mpc.bus = [1]\n"),
        CASE.replace(" 220 ", " ... kV follows\n 2.2e+2 "),
        CASE.replace("mpc.gen = [", "%{\nmpc.gen = [1];\n%}\nmpc.gen = ...\n["),
        CASE.replace("mpc", "grid"),
        CASE.replace("function mpc = three", "function [mpc] = three()\nmpc = struct();") + "end",
        CASE.replace("function mpc = three\n", ""),
        CASE.replace("'2'", '"2"').replace("1.1 0.9", "NaN 0.9"),
        CASE + "mpc.gencost = [2 0 0 3 0.1 20 0]';\nmpc.gencost(:, 5) = 0;\nmpc.if.map = [1 2];",
        CASE + "mpc.gentype = {'50% ]'; 'it''s; ...'};\nVbase = mpc.bus(1, 10) * 1e3;",
        CASE + "mpc.dcline = [30 7 1 0 0 0 0 1 1 -Inf Inf; 30 7 0 10 9 0 0 1 1 0 0];",
        CASE + "return\nmpc.baseMVA = 10;",
        ("% Réseau\n" + CASE).encode("cp1252"),
        CASE.encode("utf-16"),
    ],
    ids=range(16),
)
def test_layouts_give_the_same_network(write, content):
    assert read_matpower(write(content, "other.m")) == read_matpower(write(CASE))


def test_quotients_are_read(write):
    network = read_matpower(write(CASE.replace("= 100", "= 50/3").replace("220", "135/sqrt(3)")))
    assert network.base_power == pytest.approx(50e6 / 3, rel=1e-12)
    assert network.buses[0].base_voltage == pytest.approx(135e3 / sqrt(3), rel=1e-12)


def test_bus_names_are_kept_as_text(write):
    names = "mpc.bus_name = {\n'<b>A</b>  ';  % 'not a name'\n'l''Île $5$';\n'100% ]';\n};"
    network = read_matpower(write(CASE + names))
    assert [bus.name for bus in network.buses] == ["<b>A</b>", "l'Île $5$", "100% ]"]
    assert "<b>" not in load_flow(network)._repr_html_()


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("mpc.bus(:, PD) = mpc.bus(:, PD) / scale;", "alters mpc.bus"),
        ("k = 2; k = rand(1); mpc.bus(:, PD) = mpc.bus(:, PD) / k;", "alters mpc.bus"),
        ("k = 2; k += 1; mpc.bus(:, PD) = mpc.bus(:, PD) / k;", "alters mpc.bus"),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) / mpc.bus(:, VM);", "alters mpc.bus"),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) * 2^3^2;", "alters mpc.bus"),
        ("mpc.bus(:, [PD QD]) = mpc.bus(:, PD);", "alters mpc.bus"),
        ("mpc.bus(:, 0) = 1;", "alters mpc.bus"),
        ("mpc.bus(:, 14) = [];", "alters mpc.bus"),
        ("if false, mpc.bus(:, PD) = 0; end", "could alter"),
        ("mpc.bus(mpc.bus(:, 2) == 1, 3) = 0;", "alters mpc.bus"),
        ("mpc.branch(3, :) = [];", "alters mpc.branch"),
        ("mpc.baseMVA = 10;", "alters mpc.baseMVA"),
        ("mpc.baseMVA *= 2;", "alters mpc.baseMVA"),
        ("for k = 1:2, mpc.gen(k, 2) = 0; end", "alters mpc.gen"),
        ("if false, return, end, mpc.gen(1, 2) = 0;", "alters mpc.gen"),
        ("x = y'; mpc.gen(1, 2) = 0; z = y';", "alters mpc.gen"),
        ("mpc = scale_load(2, mpc);", "alters the case"),
        ("mpc.('bus')(1, 3) = 5;", "alters the case"),
        ("eval('mpc.baseMVA = 10');", "could alter"),
        ("eval mpc.baseMVA=10", "could alter"),
        ("convert_units", "could alter"),
    ],
)
def test_code_that_alters_the_tables_is_refused(write, statement, message):
    with pytest.raises(InputError, match=rf"case\.m, line 20: .*{message}.*never executed"):
        read_matpower(write(CASE + statement, "case.m"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("'2'", "'1'", "line 2: the version is '1'"),
        ("mpc = three", "[baseMVA, bus, gen, branch] = three", "line 1: .*version 1"),
        ("= 100", "= 0", "line 3: mpc.baseMVA"),
        ("= 100", "= 10 * 10", "line 3: .*computes"),
        ("0.9;\n];", "0.9;\n]';", "line 4: .*computes"),
        ("0.9;\n];", "0.9;\n] / 1e3;", "line 4: .*computes"),
        ("90 30", "90 - 30", "line 7, column 4 of mpc.bus: '-'"),
        ("90 30", "NaN 30", "line 7, column 3 of mpc.bus: Pd"),
        ("90 30", "90,5 30", "line 7: .*14 columns"),
        ("101 1 90", "7 1 90", "line 7: bus 7 is repeated"),
        ("101 1 90", "1.5 1 90", "line 7: .*whole number"),
        ("101 1 90", "101 5 90", "line 7: the bus type is 5"),
        ("7 20 0", "8 20 0", "line 11: the bus is 8"),
        ("7 101 0 0.2", "7 101 0 0", "line 17: the impedance"),
        ("mpc.gen =", "mpc.gens =", "no mpc.gen;"),
        ("mpc.gen =", "mpc.gen = [30 0 0]; mpc.other =", "line 9: .*needs at least 8"),
        ("360;\n];", "360;", "line 15: .*never closes"),
        ("mpc.gen =", "mpc.dcline = [30 7 1 10 9 0 0]; mpc.gen =", "line 9: this d.c. line"),
    ],
)
def test_a_fault_is_named_with_its_line(write, old, new, message):
    with pytest.raises(InputError, match=message):
        read_matpower(write(CASE.replace(old, new)))


def small_case(base, buses, generators, branches):
    tables = {"bus": buses, "gen": generators, "branch": branches}
    return f"mpc.baseMVA = {base};\n" + "".join(f"mpc.{k} = [{v}];\n" for k, v in tables.items())


def test_a_feeder_in_ohms_and_kilowatts_solves_as_in_pypower(write):
    case = small_case(
        10,
        "1 3 0 0 0 0 1 1 0 20; 2 1 800 300 0 0 1 1 0 20; 3 1 500 200 0 0 1 1 0 20",
        "1 0 0 300 -300 1 100 1",
        "1 2 1.2 1.6 0 0 0 0 0 0 1; 2 3 2.0 1.4 0 0 0 0 0 0 1",
    )
    code = """define_constants;
        volts = 1000 * mpc.bus(1, BASE_KV);
        ohms = volts^2 / (1e6 * mpc.baseMVA);
        mpc.branch(:, [BR_R BR_X]) = mpc.branch(:, [BR_R BR_X]) / ohms;
        mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1000;"""
    voltage = load_flow(read_matpower(write(case + code))).voltage
    np.testing.assert_allclose(abs(voltage), [1, 0.99405, 0.99082], rtol=5e-6)


@pytest.mark.parametrize(
    ("code", "load"),
    [
        ("mpc.bus(:, 3:4) = 1e-1 .* mpc.bus(:, PD : QD);", 9 + 3j),
        ("[~, ~, ~, ~, I, T, P] = idx_bus; mpc.bus(:, P) = ...\n mpc.bus(:, P) ./ 2;", 45 + 30j),
        ("pf = 0.8; mpc.bus(:, QD) = mpc.bus(:, PD) * sin(acos(pf));", 90 + 54j),
        ("p = mpc.bus(:, PD); mpc.bus(:, PD) = 0; mpc.bus(:, QD) = p;", 90j),
        ("mpc.bus(:, PD) = -2^2 + 12 / 2 * 3 - 2^-1;", 13.5 + 30j),
        ("mpc.bus(:, PD) = mpc.bus(:, PD) .* mpc.bus(:, GS).^2;", 360 + 30j),
        ("PD = 4; mpc.bus(:, PD) = 1;", 90 + 1j),
    ],
)
def test_arithmetic_on_columns_is_followed(write, code, load):
    assert read_matpower(write(CASE + code)).buses[2].load == pytest.approx(load * 1e6, rel=1e-12)


def test_arithmetic_that_leaves_no_number_is_named(write):
    with pytest.raises(InputError, match=r"line 5, column 3 of mpc\.bus: Pd is nan"):
        read_matpower(write(CASE + "mpc.bus(:, PD) = mpc.bus(:, PD) / 0;"))


def test_the_first_pv_bus_takes_over_from_a_slack_whose_unit_is_off(write):
    case = small_case(
        100,
        "1 3 0 0 0 0 1 1 0 220; 2 2 0 0 0 0 1 1 0 220; 3 1 60 20 0 0 1 1 0 220",
        "1 0 0 300 -300 1 100 0; 2 40 0 300 -300 1 100 1",
        "1 3 0.01 0.1 0 0 0 0 0 0 1; 2 3 0.01 0.1 0 0 0 0 0 0 1",
    )
    with pytest.warns(InputWarning, match="first PV bus, 2, was made the slack"):
        network = read_matpower(write(case))
    np.testing.assert_allclose(abs(load_flow(network).voltage), [0.97145, 1, 0.97145], rtol=5e-6)
