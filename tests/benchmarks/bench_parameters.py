"""The phase impedance matrix of the 400 kV twin-bundle tower (eight wires, 300 Ω·m) at 200
frequencies from 1 Hz to 10 MHz. Each program is given the tower beforehand and timed on the whole
sweep; the median is divided by 200. linelab takes the frequencies in one call, and the peers one
by one: the `carsons` package with all its series terms, and OpenDSS with its full Carson model.
Only linelab's time includes merging the bundles. The peers cut Carson's series short, so the
results are compared at 50 Hz, where all three hold.

Then Drake's rating for each of a year's 8760 hours, in one call, beside `linerate`, which searches
to its default of 1 A. Both are given the sunshine, and both times include taking in the weather.
"""

from types import SimpleNamespace

import numpy as np
import opendssdirect as dss
from carsons.carsons import CarsonsEquations, perform_kron_reduction

from linelab.parameters import Weather, ampacity, example_tower, merge_bundles
from tests.benchmarks.timing import Row, seconds
from tests.parameters.linerate_peer import peer, random_weather

TOWER = example_tower("twin_400kV")
LIVE = [phase for phase in TOWER.wire_phases if phase is not None]
FREQUENCIES = np.geomspace(1, 1e7, 200)
RESISTIVITY = 300
METRES = 4  # OpenDSS's code for the unit


class AllTerms(CarsonsEquations):
    ρ = RESISTIVITY

    def compute_P(self, i, j):
        return sum(self.compute_P_terms(i, j))

    def compute_Q(self, i, j):
        return sum(self.compute_Q_terms(i, j))

    @property
    def conductors(self):
        return self.phases


def carsons_solver():
    model = SimpleNamespace(
        phases=range(len(TOWER.wires)),
        wire_positions=[(wire.x, wire.y) for wire in TOWER.wires],
        geometric_mean_radius=[wire.conductor.gmr for wire in TOWER.wires],
        resistance=[wire.conductor.resistance for wire in TOWER.wires],
    )

    def solve(frequency):
        model.frequency = frequency
        return perform_kron_reduction(AllTerms(model).build_z_primitive(), len(LIVE))

    return solve


def opendss_solver():
    dss.Command("clear")
    dss.Command("new circuit.bench")
    dss.Command("set earthmodel=FullCarson")
    places = []
    for k, wire in enumerate(TOWER.wires, start=1):
        conductor = wire.conductor
        dss.Command(
            f"new wiredata.w{k} radius={conductor.radius} gmrac={conductor.gmr} "
            f"rac={conductor.resistance} radunits=m gmrunits=m runits=m"
        )
        places.append(f"cond={k} wire=w{k} x={wire.x} h={wire.y} units=m")
    dss.Command(
        f"new linegeometry.tower nconds={len(places)} nphases={len(LIVE)} "
        f"{' '.join(places)} reduce=yes"
    )
    # A geometry uses the earth model of the last line that was built from it.
    dss.Command(f"new line.span bus1=sourcebus bus2=far geometry=tower rho={RESISTIVITY}")
    dss.Command("solve")
    dss.LineGeometries.Name("tower")
    dss.LineGeometries.RhoEarth(RESISTIVITY)

    def solve(frequency):
        flat = np.asarray(dss.LineGeometries.Zmatrix(frequency, 1, METRES))
        return flat.view(complex).reshape(len(LIVE), len(LIVE))

    return solve


def rating_rows():
    hours, drake = random_weather(8760), {"diameter": 0.02814, "resistance": 9.39e-5}

    def rate():
        return ampacity(**drake, temperature=100, weather=Weather(**hours))

    def rate_by_peer():
        return peer(**drake, reference=100, **hours).compute_steady_state_ampacity(100)

    ours, theirs = seconds(rate), seconds(rate_by_peer, repeats=5)
    yield Row(
        "A year of hourly ratings",
        f"{ours * 1e3:.1f} ms; `linerate` takes {theirs / ours:.0f} × as long",
        "at least 1 ×",
        theirs >= ours,
    )
    gap = np.abs(rate() / rate_by_peer() - 1).max()
    yield Row("Largest difference from `linerate`", f"{gap:.1e}", "below 5e-3", gap < 5e-3)


def rows():
    ours = seconds(lambda: TOWER.impedance(FREQUENCIES, RESISTIVITY)) / len(FREQUENCIES)
    yield Row("linelab, per frequency", f"{ours * 1e6:.0f} µs")
    for name, solve, least in (
        ("`carsons`", carsons_solver(), 5),
        ("OpenDSS", opendss_solver(), 0),
    ):
        sweep = seconds(lambda solve=solve: [solve(f) for f in FREQUENCIES], repeats=5)
        theirs = sweep / len(FREQUENCIES)
        yield Row(
            f"{name}, per frequency",
            f"{theirs * 1e6:.0f} µs, {theirs / ours:.1f} × linelab's time",
            f"at least {least} ×" if least else "",
            theirs / ours >= least,
        )
        gap = np.abs(merge_bundles(solve(50), LIVE) / TOWER.impedance(50, RESISTIVITY) - 1).max()
        yield Row(
            f"Largest difference from {name} at 50 Hz", f"{gap:.1e}", "below 1e-3", gap < 1e-3
        )
    yield from rating_rows()
