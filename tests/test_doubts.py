"""An absurd value gets one warning that names the likely unit, and an unusual one gets none."""

import warnings
from dataclasses import replace

import numpy as np
import pytest

from linelab import InputWarning, VoltageCollapseError
from linelab import compensation as comp
from linelab.distribution import Costs, Feeder, work_back
from linelab.fem import CrossSection, eddy_currents, inductance_matrix
from linelab.lines import Line, TwoPort
from linelab.lines.bench import model_line, rlc_load
from linelab.networks import Branch, Bus, Generator, LineBranch, Network, load_flow
from linelab.parameters import example_tower
from linelab.units import MVA, MW, Mvar, deg, hour, km, kV, kW, kWh, mH, mm, mm2, uF

Z, Y, U = (0.0734 + 0.4178j) / km, 2.76e-6j / km, 220 * kV
LINE = Line(Z, Y, 150 * km)
PORT = LINE.two_port()
FEEDER = Feeder(20 * kV, 12 * km, 1 * MW, 0.92, 3340 * hour)
COSTS = Costs(400 / (mm2 * km), 0.1, 0.12 / kWh)


def solve(branch, load=100 * MW, voltage=1, base_voltage=U, base_power=100 * MVA):
    """Build a network, change it, and solve it with little enough load."""
    buses = [Bus(1, "slack", base_voltage=base_voltage), Bus(2, "pq", load, 0, base_voltage)]
    network = Network(buses, [Generator(1, voltage=voltage)], [branch], base_power)
    load_flow(network.with_bus(2, name="B").with_load_scaled(1e-9))


def work(line):
    line.profile(line.two_port().supply(U, 0), [0, line.length])
    comp.CompensatedLine(line, U, 0.3).two_port()


def study(feeder=FEEDER, costs=COSTS):
    feeder.choose(costs, ["35/6", "95/15"])
    feeder.economic_section(costs)
    feeder.payback(35 * mm2, 95 * mm2, costs, 1000)


MISTAKES = [
    (lambda: work(Line(Z * km, Y * km, 150 * km)), "per km"),
    (lambda: work(Line(Z * km, Y, 150 * km)), "per km"),
    (lambda: work(Line(Z, Y * km, 150 * km)), "per km"),
    (lambda: work(Line(Z * km, 0, 150)), "per km"),
    (lambda: Line(0.33j, 3.47e-6j, 500 * km), "per km"),
    (lambda: Line(0.03 + 0.11j, 6e-5j, 20 * km), "per km"),
    (lambda: Line(Z * 150 * km, Y * 150 * km, 150 * km), "per metre"),
    (lambda: Line(Z, 2.76j / km, 150 * km), "µS"),
    (lambda: Line(Z, 8.8e-12j, 150 * km), "2πf"),
    (lambda: Line(Z / km, Y / km, 150 * km), "outrun light"),
    (lambda: Line(Z / km, 0, 150 * km), "twice"),
    (lambda: Line(Z, Y, 150 * km * km), "twice"),
    (lambda: PORT.supply(220, 100 * MW), "in kV"),
    (lambda: PORT.feed(U, np.linspace(0, 100, 5)), "in MW"),
    (lambda: model_line(10, 9), "mH"),
    (lambda: rlc_load(50, capacitance=4.7), "µF"),
    (lambda: solve(Branch(1, 2, 0.1j), voltage=U), "base voltage"),
    (lambda: Generator(1, voltage=103), "per cent"),
    (lambda: Network([Bus(1, load=90 * MW)], [Generator(1, 150)], []), "in MW"),
    (lambda: Network([Bus(1, load=90 * MW)], [Generator(1, q_max=50)], []), "in Mvar"),
    (lambda: Bus(1, voltage=220), "kV"),
    (lambda: solve(Branch(1, 2, 0.1j, shift=30)), "degrees"),
    (lambda: solve(Branch(1, 2, 0.1j, shift=-4)), "degrees"),
    (lambda: solve(Branch(1, 2, 0.1j, tap=97.5)), "per cent"),
    (lambda: solve(Branch(1, 2, 5 + 33j)), "in Ω"),
    (lambda: solve(Branch(1, 2, 0.1j), load=160 + 60j), "in MW"),
    (lambda: solve(Branch(1, 2, 0.1j), base_power=100), "in MVA"),
    (lambda: solve(LineBranch(1, 2, LINE), base_voltage=220), "in kV"),
    (lambda: solve(LineBranch(1, 2, Line(Z * km, 0, 150 * km))), "per km"),
    (lambda: study(replace(FEEDER, voltage=20)), "in kV"),
    (lambda: study(replace(FEEDER, power=1.5)), "in MW"),
    (lambda: study(replace(FEEDER, length=12)), "in km"),
    (lambda: study(replace(FEEDER, loss_time=3340)), "hours"),
    (lambda: study(replace(FEEDER, resistivity=0.03)), "Ω·mm²/m"),
    (lambda: study(replace(FEEDER, spacing=1200)), "mm"),
    (lambda: study(replace(FEEDER, most_current_density=1.05)), "A/mm²"),
    (lambda: study(replace(FEEDER, most_drop=6)), "per cent"),
    (lambda: study(replace(FEEDER, reserve=20)), "per cent"),
    (lambda: study(costs=replace(COSTS, conductor=400)), "per mm²"),
    (lambda: study(costs=replace(COSTS, energy=0.12)), "kWh"),
    (lambda: study(costs=replace(COSTS, annual_charge=14)), "per cent"),
    (lambda: FEEDER.annual_cost(95, COSTS), "mm²"),
    (lambda: FEEDER.payback(35, 95, COSTS, 1000), "mm²"),
    (lambda: work_back([LINE, LINE], [MW, MW], 220), "in kV"),
    (lambda: comp.shunt_device(50 * Mvar, 220), "in kV"),
    (lambda: comp.CompensatedLine(LINE, U, receiving_shunt=50).two_port(), "Mvar"),
    (lambda: comp.StaticVarCompensator(U, 150).feed(PORT, U, 100 * MW), "Mvar"),
    (lambda: comp.shunt_for_voltage(PORT, U, 220), "in kV"),
    (lambda: comp.bank_capacitance(3 * Mvar, 11), "in kV"),
    (lambda: comp.resonant_order(250, 5 * Mvar), "MVA"),
    (lambda: comp.harmonic_impedance(7, 20, 250 * MVA, 5 * Mvar), "in kV"),
    (lambda: comp.SynchronousMachine(11, 2).excite(5 * MW, 1e6), "in kV"),
    (lambda: comp.BankCircuit(20 * kV, 0.3, 5 * mH, 40 * uF).close(90), "degrees"),
    (lambda: inductance_matrix([(0, 0)], 5, 50, density=8), "in mm"),
    (lambda: eddy_currents(CrossSection([(0, 0)], mm, 5 * mm), 1, 50, 5.8e7), "conductivity"),
]
UNUSUAL = [
    lambda: work(Line(1.3593 + 7.5361j, 0, length=1)),
    lambda: work(Line((0.055 + 0.4082j) / km, 6.908e-6j / km, 320 * km)),
    lambda: Line((0.009 + 0.08j) / km, 3e-4j / km, 60 * km),
    lambda: Line((12.1 + 0.11j) / km, 3e-5j / km, 30).two_port().feed(400, 3 * kW),
    lambda: Line((0.1 + 25 * 0.11j) / km, 25 * 1e-4j / km, 5 * km),
    lambda: Line(Z.real + 50j * Z.imag, 50 * Y, 150 * km),
    lambda: Line(Z.real + 1j * Z.imag / 3, Y / 3, 150 * km),
    lambda: Line(0.02 + 8j, 5.5e-5j, 30 * km),
    lambda: example_tower("twin_400kV").line(50 * km, frequency=1e5),
    lambda: TwoPort.series(0.1j).feed(1, 2),
    lambda: PORT.feed(220, 100),
    lambda: PORT.feed(U, np.linspace(0, 100 * MW, 1000)),
    lambda: model_line(10, 9 * mH, 1 * uF),
    lambda: rlc_load(50, 0.664),
    lambda: solve(Branch(1, 2, 0.1j, tap=0.55, shift=330 * deg), voltage=0.5),
    lambda: solve(Branch(1, 2, 1000), load=1 * kW, base_voltage=415),
    lambda: study(Feeder(400, 80, 30 * kW, 0.9, 1500 * hour, spacing=0.3)),
    lambda: comp.bank_capacitance(2 * Mvar, 400),
    lambda: CrossSection([(0, 0)], 1, 10),
]


def caught(call):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        call()
    return found


@pytest.mark.parametrize(("call", "unit"), MISTAKES)
def test_one_mistake_warns_once_at_the_user_s_line(call, unit):
    (warning,) = caught(call)
    assert (warning.category, warning.filename) == (InputWarning, __file__)
    assert unit in str(warning.message)


@pytest.mark.parametrize("call", UNUSUAL)
def test_what_is_only_unusual_does_not_warn(call):
    assert [str(warning.message) for warning in caught(call)] == []


def test_a_collapse_from_kv_given_as_v_comes_with_the_reason():
    with pytest.warns(InputWarning, match="in kV"), pytest.raises(VoltageCollapseError):
        PORT.feed(220, 100 * MW)
