"""What a load flow is given: buses, generators and branches."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import inf, pi
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from linelab.checks import (
    finite,
    non_negative,
    numbers,
    one_of,
    positive,
    require,
    single,
    store,
    whole,
)
from linelab.doubts import Doubt, doubt, quietly
from linelab.errors import InputError
from linelab.lines import Line
from linelab.tables import Table, Tabulated, quantity
from linelab.units import MVA

_IN_VOLTS = "is it in V, kV or per cent? Divide it by the base voltage."


def _store(item: object, **checked: ArrayLike) -> None:
    """Keep each checked value on a frozen dataclass, as one plain number."""
    for field, value in checked.items():
        if np.ndim(value):
            name = field.replace("_", " ")
            raise InputError(f"{name} has {np.size(value)} values; it must be one number.")
        store(item, **{field: np.asarray(value).item()})


def _store_ends(branch: "Branch | LineBranch") -> None:
    _store(branch, start=whole("start", branch.start, 0), end=whole("end", branch.end, 0))
    require("the end bus", branch.end, branch.end != branch.start, "other than the start bus")
    one_of("in_service", branch.in_service, (True, False))


@dataclass(frozen=True)
class Bus:
    """A node of the network. Its `number` is a label: gaps and any order are allowed.

    `kind` is "slack" (voltage and angle held), "pv" (voltage held), "pq" (power given) or
    "isolated" (left out, with all that is joined to it). A slack or PV bus with no generator
    in service is solved as PQ.

    `load` is a constant power P + jQ in VA. `shunt` is the power that a constant admittance
    draws at 1 per unit, so a 5 Mvar capacitor is `-5j * Mvar`. `base_voltage` is in V, line to
    line; 0 means unknown. `voltage` is the complex per-unit value from which the iteration
    starts; at a slack bus its angle is the reference.
    """

    number: int
    kind: str = "pq"
    load: complex = 0
    shunt: complex = 0
    base_voltage: float = 0
    voltage: complex = 1
    name: str = ""

    def __post_init__(self) -> None:
        _store(self, number=whole("a bus number", self.number, 0))
        bus = f"bus {self.number}"
        one_of(f"the kind of {bus}", self.kind, ("pq", "pv", "slack", "isolated"))
        _store(
            self,
            load=finite(f"the load at {bus}", self.load, "VA", complex),
            shunt=finite(f"the shunt at {bus}", self.shunt, "VA", complex),
            base_voltage=non_negative(f"the base voltage of {bus}", self.base_voltage, "V"),
            voltage=finite(f"the starting voltage of {bus}", self.voltage, "pu", complex),
        )
        doubt(("A bus's starting voltage", self.voltage, "pu", 0, 5, _IN_VOLTS))


@dataclass(frozen=True)
class Generator:
    """A source at the bus numbered `bus`. Its powers (W, var) are positive when it supplies them.

    At a slack or PV bus it holds `voltage` (per unit), with a reactive output from `q_min` to
    `q_max`; at a PQ bus it supplies `reactive_power`. Where several share a bus, the last one
    in service sets the voltage, as in MATPOWER.
    """

    bus: int
    power: float = 0
    voltage: float = 1
    q_min: float = -inf
    q_max: float = inf
    reactive_power: float = 0
    in_service: bool = True
    name: str = ""

    def __post_init__(self) -> None:
        _store(self, bus=whole("a generator's bus", self.bus, 0))
        one_of("in_service", self.in_service, (True, False))
        of = f"of the generator at bus {self.bus}"
        _store(
            self,
            power=finite(f"the power {of}", self.power, "W"),
            voltage=non_negative(f"the voltage {of}", self.voltage, "pu"),
            q_min=numbers(f"q_min {of}", self.q_min),
            q_max=numbers(f"q_max {of}", self.q_max),
            reactive_power=finite(f"the reactive power {of}", self.reactive_power, "var"),
        )
        require(f"q_max {of}", self.q_max, self.q_max > -inf, "a number or infinity", "var")
        ordered = self.q_min < inf and (self.q_min <= self.q_max or not self.in_service)
        require(f"q_min {of}", self.q_min, ordered, "at most its q_max", "var")
        doubt(("A generator's voltage", self.voltage, "pu", 0, 2, _IN_VOLTS))


@dataclass(frozen=True)
class Branch:
    """A line or transformer in per unit, from the bus numbered `start` to `end`.

    An ideal transformer of ratio tap·exp(j shift) : 1 stands at the start, followed by a π of
    series `impedance` and whole shunt `admittance` (jb for a line's charging). A tap above 1
    lowers the end's voltage, and a positive `shift` (radians) makes it lag.
    """

    start: int
    end: int
    impedance: complex
    admittance: complex = 0
    tap: float = 1
    shift: float = 0
    in_service: bool = True
    name: str = ""

    def __post_init__(self) -> None:
        _store_ends(self)
        of = f"of branch {self.start}–{self.end}"
        _store(
            self,
            impedance=finite(f"the impedance {of}", self.impedance, "pu", complex),
            admittance=finite(f"the admittance {of}", self.admittance, "pu", complex),
            tap=positive(f"the tap {of}", self.tap),
            shift=finite(f"the shift {of}", self.shift, "rad"),
        )
        usable = self.impedance != 0 or not self.in_service
        require(f"the impedance {of}", 0, usable, "other than 0 (merge the two buses)", "pu")
        # A round number above 1 is degrees; in radians, a vector group's 150° is not round.
        most_shift = 1 if self.shift % 0.5 == 0 else 2 * pi
        doubt(
            (
                "A branch's tap",
                self.tap,
                "",
                0.3,
                3,
                "is it in per cent, or a ratio of kV, not pu?",
            ),
            ("A branch's shift", self.shift, "rad", 0, most_shift, "is it in degrees?"),
        )


@dataclass(frozen=True)
class LineBranch:
    """A `Line` between two buses of the same base voltage, by any `model` of `Line.two_port`."""

    start: int
    end: int
    line: Line
    model: str = "exact"
    in_service: bool = True
    name: str = ""

    def __post_init__(self) -> None:
        _store_ends(self)
        if not isinstance(self.line, Line) or self.line.two_port(self.model).matrix.ndim != 2:
            raise InputError(f"line is {self.line!r:.60}; it must be one Line, with no arrays.")

    @quietly()
    def per_unit(self, base_voltage: float, base_power: float) -> Branch:
        """The π with the same two-port, on the base impedance U² / S: Z = B, Y = 2C / (1 + A)."""
        base = single("base voltage", base_voltage, "V") ** 2 / single("base power", base_power)
        port = self.line.two_port(self.model)
        series, shunt = complex(port.b / base), complex(2 * port.c / (1 + port.a) * base)
        return Branch(
            self.start, self.end, series, shunt, in_service=self.in_service, name=self.name
        )


@dataclass(frozen=True, repr=False)
class Network(Tabulated):
    """Buses, generators and branches, with the `base_power` (VA) of the per-unit values.

    Results keep the order of these three. A `LineBranch` is stored as its per-unit `Branch`.
    """

    buses: Sequence[Bus]
    generators: Sequence[Generator]
    branches: Sequence[Any]
    base_power: float = 100 * MVA

    def __post_init__(self) -> None:
        _store(self, base_power=positive("base power", self.base_power, "VA"))
        kinds = {"buses": (Bus,), "generators": (Generator,), "branches": (Branch, LineBranch)}
        for field, allowed in kinds.items():
            given = getattr(self, field)
            items = tuple(given) if np.iterable(given) else (given,)
            for item in items:
                if not isinstance(item, allowed):
                    names = " or ".join(kind.__name__ for kind in allowed)
                    raise InputError(f"{field} holds {item!r:.60}; each must be a {names}.")
            store(self, **{field: items})
        bases: dict[int, float] = {}
        for bus in self.buses:
            require("a bus number", bus.number, bus.number not in bases, "used only once")
            bases[bus.number] = bus.base_voltage
        used = [("a generator", generator.bus) for generator in self.generators]
        used += [("a branch", end) for b in self.branches for end in (b.start, b.end)]
        for what, number in used:
            if number not in bases:
                raise InputError(f"{what} is joined to bus {number}; it must be a listed bus.")
        # A Line has been judged already, so only a low base voltage can make it absurd here.
        lines = [b for b in self.branches if isinstance(b, LineBranch) and bases[b.start] > 1500]
        store(self, branches=tuple(self._per_unit(b, bases) for b in self.branches))
        doubt(*self._doubts([end for line in lines for end in (line.start, line.end)]))

    def _doubts(self, judged: list[int]) -> tuple[Doubt, ...]:
        """Each load times the least impedance that feeds it, which is about its drop in voltage."""
        least = dict.fromkeys([*judged, *(generator.bus for generator in self.generators)], 0.0)
        for branch in self.branches:
            for end in (branch.start, branch.end):
                least[end] = min(least.get(end, inf), abs(branch.impedance))
        drops = (abs(bus.load) * least.get(bus.number, 0) for bus in self.buses)
        drop = max(drops, default=0) / self.base_power
        load = max((abs(bus.load) for bus in self.buses), default=0)
        power = max((abs(each.power) for each in self.generators), default=0)
        limit = max((each.q_max for each in self.generators if each.q_max < inf), default=0)
        large = "is a base voltage in kV, the base power in MVA, or an impedance in Ω or per cent?"
        return (
            ("The drop that a load would cause", drop, "pu", 0, 5, large),
            ("The largest load", load, "VA", 5e3 * (drop < 1e-5), inf, "is it in MW, kW or pu?"),
            ("The largest output", power, "W", min(load / 1e4, 5e3), inf, "is it in MW?"),
            ("The largest q_max", limit, "var", min(load / 1e4, 5e3), inf, "is it in Mvar?"),
        )

    def _per_unit(self, branch: Branch | LineBranch, bases: dict[int, float]) -> Branch:
        if isinstance(branch, Branch):
            return branch
        first, second = bases[branch.start], bases[branch.end]
        if first != second or first == 0:
            raise InputError(
                f"the base voltages of buses {branch.start} and {branch.end} are "
                f"{quantity(first, 'V')} and {quantity(second, 'V')}; to be joined by a Line "
                "they must be equal and above 0."
            )
        return branch.per_unit(first, self.base_power)

    def with_branch(self, index: int, **changes: Any) -> "Network":
        """A copy with one branch, counted from 0, changed: `with_branch(2, in_service=False)`."""
        index, last = whole("the branch's index", index, 0), len(self.branches) - 1
        require("the branch's index", index, index <= last, f"at most {last}")
        branches = list(self.branches)
        branches[index] = replace(branches[index], **changes)
        with quietly():
            return replace(self, branches=branches)

    def with_bus(self, number: int, **changes: Any) -> "Network":
        """A copy with the bus of this number changed: `with_bus(4, shunt=-20j * Mvar)`."""
        listed = any(bus.number == number for bus in self.buses)
        require("the bus number", numbers("the bus number", number), listed, "a listed bus")
        buses = [replace(bus, **changes) if bus.number == number else bus for bus in self.buses]
        with quietly():
            return replace(self, buses=buses)

    @quietly()
    def with_load_scaled(self, factor: float) -> "Network":
        """A copy with every load multiplied by `factor`; the slack bus supplies the change."""
        scale = single("the load's factor", factor, check=non_negative)
        return replace(self, buses=[replace(bus, load=bus.load * scale) for bus in self.buses])

    def table(self) -> Table:
        load = sum(bus.load for bus in self.buses if bus.kind != "isolated")
        return Table(
            {
                "Buses": len(self.buses),
                "Generators in service": sum(bool(g.in_service) for g in self.generators),
                "Branches in service": sum(bool(b.in_service) for b in self.branches),
                "Load": f"{quantity(load.real, 'W')}, {quantity(load.imag, 'var')}",
                "Base power": quantity(self.base_power, "VA"),
            }
        )
