"""Sizing a three-phase distribution feeder: load growth, annual cost and choice of conductor."""

from collections.abc import Iterable
from dataclasses import dataclass
from math import inf

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import (
    finite,
    non_negative,
    numbers,
    one_of,
    positive,
    require,
    same_shape,
    store,
    whole,
)
from linelab.distribution.assessment import Assessment, Shortlist
from linelab.distribution.load_curve import YEAR
from linelab.distribution.sections import work_back
from linelab.doubts import PER_CENT, doubt, load_doubts, quietly, typical
from linelab.lines.line import Line
from linelab.parameters import (
    StandardConductor,
    capacitance,
    conductor_catalogue,
    find_conductor,
    inductance,
)
from linelab.power import complex_power, load_angle
from linelab.quantities import (
    Amperes,
    ComplexArray,
    Flag,
    Hertz,
    Metres,
    Money,
    OhmMetres,
    Ratio,
    Real,
    Seconds,
    SquareMetres,
    VoltAmperes,
    Volts,
    Watts,
)
from linelab.tables import Table, Tabulated, quantity
from linelab.units import hour, mm2

_STRANDING = 1.02
_SOLID = 0.95  # the radius of the equivalent solid wire, over the outer radius
_LOW_VOLTAGE = 0.95  # of the rated voltage, at which a constant power draws the most current


@dataclass(frozen=True)
class Costs:
    """Prices in any one currency, and the way in which the years' losses are counted.

    `conductor` is the price of the three-phase line per m² of section and per metre, such as
    `4817 / (mm2 * km)`, and `annual_charge` the fraction of it paid each year for interest,
    depreciation and upkeep. `energy` is the price per joule, such as `0.35 / kWh`.

    `method` turns the years' peaks S_i into one: "rms" is √(mean of S_i²); "discounted" weights
    that mean by (1 + `discount_rate`)^−i; "root_sum_square" is √(Σ S_i²), a published rule that
    sets every year's losses against one year's charge and so gives a larger section.
    """

    conductor: Money
    annual_charge: Ratio
    energy: Money
    method: str = "rms"
    discount_rate: Ratio = 0.1

    def __post_init__(self) -> None:
        one_of("method", self.method, ("rms", "discounted", "root_sum_square"))
        checked = {
            "conductor": positive("the conductor's price", self.conductor),
            "annual_charge": positive("annual charge", self.annual_charge),
            "energy": non_negative("the energy's price", self.energy),
            "discount_rate": non_negative("discount rate", self.discount_rate),
        }
        same_shape(**checked)
        store(self, **checked)
        doubt(
            ("The conductor's price", self.conductor, "", 1e4, inf, "is it per mm² and km?"),
            ("The energy's price", self.energy, "a joule", 0, 0.01, "is it per kWh or MWh?"),
            ("The annual charge", self.annual_charge, "", 0, 1, PER_CENT),
            ("The discount rate", self.discount_rate, "", 0, 1, PER_CENT),
        )


@dataclass(frozen=True, repr=False)
class Feeder(Tabulated):
    """A line of rated `voltage` (V) and `length` (m) with one load at its end.

    The load's peak is `power` (W) in the first of `years` years and rises by the fraction `growth`
    in each. The `reserve` is a fraction added to both P and Q. `loss_time` is in seconds a year:
    see `LoadCurve`. `spacing` is the geometric mean distance between the phases, in m.

    A conductor may carry `most_current_density` (A/m²; `math.inf` for no limit), and the voltage
    may differ between the ends by the fraction `most_drop`.
    """

    voltage: Volts
    length: Metres
    power: Watts
    power_factor: Ratio
    loss_time: Seconds
    growth: Ratio = 0
    years: int = 1
    reserve: Ratio = 0
    leading: Flag = False
    resistivity: OhmMetres = 30e-9
    spacing: Metres = 1.0
    frequency: Hertz = 50
    most_current_density: Real = 1.05 / mm2
    most_drop: Ratio = 0.06

    def __post_init__(self) -> None:
        units = {"voltage": "V", "length": "m", "power": "W", "loss_time": "s", "most_drop": ""}
        units |= {"resistivity": "Ω·m", "spacing": "m", "frequency": "Hz"}
        checked = {
            field: positive(field.replace("_", " "), getattr(self, field), unit)
            for field, unit in units.items()
        }
        tau, growth = checked["loss_time"], finite("growth", self.growth)
        require("loss time", tau / hour, tau <= YEAR, "at most a year of 8760 h", "h")
        require("growth", growth, abs(growth) < 1, "a fraction between −1 and 1: 0.07 for 7 %")
        density = numbers("most current density", self.most_current_density)
        require("most current density", density, density > 0, "above 0", "A/m²")
        checked |= {"growth": growth, "most_current_density": density}
        checked["reserve"] = non_negative("reserve", self.reserve)
        same_shape(**checked, power_factor=load_angle(self.power_factor, self.leading))
        store(self, **checked, years=whole("years", self.years))
        doubt(
            *load_doubts(self.voltage, self.power, 3e-4 * typical(self.length)),
            ("The length", self.length, "m", typical(self.voltage) / 400, inf, "is it in km?"),
            ("The loss time", self.loss_time, "s", 8761, inf, "is it in hours?"),
            ("The resistivity", self.resistivity, "Ω·m", 0, 1e-6, "is it in Ω·mm²/m, or Ω·cm?"),
            ("The spacing", self.spacing, "m", 0, 30, "is it in cm or mm?"),
            ("The most current density", density, "A/m²", 1e3, inf, "is it in A/mm²?"),
            ("The reserve", self.reserve, "", 0, 3, PER_CENT),
            ("The most drop", self.most_drop, "", 0, 1, PER_CENT),
        )

    @property
    def loads(self) -> ComplexArray:
        """Each year's peak P + jQ with its reserve, in VA. The years are the last axis."""
        first = complex_power(self.power * (1 + self.reserve), self.power_factor, self.leading)
        return np.expand_dims(first, -1) * np.power.outer(1 + self.growth, np.arange(self.years))

    @property
    def peak_current(self) -> Amperes:
        """I = S / (√3 · 0.95 U) in the heaviest year, in A."""
        return np.abs(self.loads).max(axis=-1) / (np.sqrt(3) * _LOW_VOLTAGE * self.voltage)

    def equivalent_power(self, costs: Costs) -> VoltAmperes:
        """The one peak S (VA) on which losses are priced, by the `method` of the costs."""
        squares = np.abs(self.loads) ** 2
        if costs.method == "root_sum_square":
            return np.sqrt(squares.sum(axis=-1))
        rate = costs.discount_rate if costs.method == "discounted" else 0.0
        weights = np.power.outer(1 + rate, -np.arange(self.years))
        return np.sqrt((weights * squares).sum(axis=-1) / weights.sum(axis=-1))

    def capital_cost(self, section: ArrayLike, costs: Costs) -> Money:
        """The yearly charge p k s l on a line of this `section` (m²)."""
        return costs.annual_charge * costs.conductor * _area(section) * self.length

    def loss_cost(self, section: ArrayLike, costs: Costs) -> Money:
        """The yearly cost of the losses, c τ (S/U)² ρ l / s."""
        resistance = self.resistivity * self.length / _area(section)
        loss = (self.equivalent_power(costs) / self.voltage) ** 2 * resistance
        return costs.energy * self.loss_time * loss

    def annual_cost(self, section: ArrayLike, costs: Costs) -> Money:
        """The capital charge plus the cost of the losses, for the whole length."""
        capital = self.capital_cost(section, costs)
        with quietly():
            return capital + self.loss_cost(section, costs)

    @quietly()
    def economic_section(self, costs: Costs) -> SquareMetres:
        """Kelvin's law: s = (S/U) √(c τ ρ / (p k)), in m², at which the two costs are equal."""
        return np.sqrt(self.loss_cost(1, costs) / self.capital_cost(1, costs))

    @quietly()
    def line(self, conductor: str | StandardConductor, nominal: bool = False) -> Line:
        """The feeder strung with a conductor of the catalogue, by the rules of distribution.

        R = 1.02 ρ/s, and L and C are those of a solid wire of 0.95 times the outer radius.
        s is the true area of aluminium, or with `nominal` the one in a name such as "50/8".
        """
        wire = _standard(conductor)
        omega, radius = 2 * np.pi * self.frequency, _SOLID * wire.radius
        r = _STRANDING * self.resistivity / _section(wire, nominal)
        z = r + 1j * omega * inductance(self.spacing, radius * np.exp(-1 / 4))
        return Line(z, 1j * omega * capacitance(self.spacing, radius), self.length)

    @quietly()
    def assess(
        self, conductor: str | StandardConductor, costs: Costs, nominal: bool = False
    ) -> Assessment:
        """Check one conductor in the heaviest year, with the rated voltage at the load."""
        wire, line = _standard(conductor), self.line(conductor, nominal)
        section = _section(wire, nominal)
        cost = np.asarray(self.annual_cost(section, costs))
        cases = np.broadcast(cost, line.z, self.most_drop, self.most_current_density).size
        require("the number of feeders and costs", cases, cases == 1, "1 to assess a conductor")
        state = work_back(line, max(self.loads.ravel(), key=abs), self.voltage)
        current = np.asarray(self.peak_current).item()
        drop = (state.sending_voltage / self.voltage - 1).item()
        checks = {
            "current density": bool(current / section <= self.most_current_density),
            "ampacity": None if wire.ampacity is None else current <= wire.ampacity,
            "voltage drop": bool(abs(drop) <= self.most_drop),
        }
        loss = state.loss.item()
        return Assessment(wire.name, section, current / section, drop, loss, cost.item(), checks)

    def choose(
        self,
        costs: Costs,
        conductors: Iterable[str | StandardConductor] | None = None,
        nominal: bool = False,
    ) -> Shortlist:
        """Assess these conductors, by default the catalogue's metric sizes from 35/6 upwards."""
        if conductors is None:
            conductors = [wire for wire in conductor_catalogue() if "/" in wire.name]
        listed = [conductors] if isinstance(conductors, str) else list(conductors)
        require("the number of conductors", len(listed), len(listed) > 0, "1 or more")
        assessments = (self.assess(conductor, costs, nominal) for conductor in listed)
        return Shortlist(tuple(sorted(assessments, key=lambda each: each.section)))

    def payback(self, old: ArrayLike, new: ArrayLike, costs: Costs, price: ArrayLike) -> Real:
        """The years in which the losses saved repay the `price` of going to a `new` section.

        Sections are in m². The saving is the mean over the feeder's years, with no discounting
        whatever the costs' method. If nothing is saved the answer is infinite.
        """
        _area(old)
        with quietly():
            plain = Costs(costs.conductor, costs.annual_charge, costs.energy)
            saving = self.loss_cost(old, plain) - self.loss_cost(new, plain)
        years = non_negative("price", price) / np.where(saving > 0, saving, 1)
        return np.where(saving > 0, years, inf)[()]

    def table(self) -> Table:
        return Table(
            {
                "Voltage": quantity(self.voltage, "V"),
                "Length": quantity(self.length, "m"),
                "Design power, first year": quantity(np.abs(self.loads[..., 0]), "VA"),
                "Design power, last year": quantity(np.abs(self.loads[..., -1]), "VA"),
                "Peak current": quantity(self.peak_current, "A"),
                "Loss time": quantity(self.loss_time / hour, "h a year"),
            }
        )


def _area(section: ArrayLike) -> SquareMetres:
    area = positive("section", section, "m²")
    doubt(("The section", area, "m²", 0, 0.1, "is it in mm²?"))
    return area


def _standard(conductor: str | StandardConductor) -> StandardConductor:
    return conductor if isinstance(conductor, StandardConductor) else find_conductor(conductor)


def _section(wire: StandardConductor, nominal: bool) -> float:
    size, slash, _ = wire.name.partition("/")
    return float(size) * mm2 if nominal and slash and size.isdigit() else wire.aluminium_area
