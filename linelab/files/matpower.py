"""A network from a MATPOWER case file."""

from cmath import rect
from collections.abc import Iterator
from dataclasses import replace
from math import isfinite, isnan

from linelab.errors import InputError, warn
from linelab.files import matlab
from linelab.files.text import FilePath, decode, located, quoted, read_bytes
from linelab.networks import Branch, Bus, Generator, Network
from linelab.units import MVA, deg, kV

# The columns that a load flow needs, as MATPOWER's files head them; "-" marks one that it does not.
_COLUMNS = {
    "bus": "bus_i type Pd Qd Gs Bs - Vm Va baseKV",
    "gen": "bus Pg Qg Qmax Qmin Vg - status",
    "branch": "fbus tbus r x b - - - ratio angle status",
    "dcline": "- - status Pf Pt Qf Qt",
}
_KINDS = {1: "pq", 2: "pv", 3: "slack", 4: "isolated"}

_Case = dict[str, matlab.Definition]
_Row = dict[str, float]


def read_matpower(path: FilePath) -> Network:
    """A `Network` from a version 2 MATPOWER case (a .m file), in the order of its tables.

    It reads `baseMVA`, `bus`, `gen`, `branch` and `bus_name`, and passes over other fields. The
    file is never executed, but plain arithmetic that rescales whole columns is followed. A case
    whose other code could alter the tables is refused; so is one with a d.c. line that carries
    power. If no slack bus has a generator in service, the first PV bus that has one takes over.
    """
    data, place = read_bytes(path), str(path)
    if data.startswith((b"MATLAB 5.0 MAT", b"MATLAB 7.3 MAT")):
        raise InputError(f"{place}: this is a binary .mat file; save the case as a .m file.")
    case = matlab.definitions(
        decode(data, path), place, ("version", "baseMVA", "bus_name", *_COLUMNS)
    )
    if "version" in case and (version := case["version"].text.strip(" \t\n\0'\"")) != "2":
        line = case["version"].line
        raise InputError(f"{place}, line {line}: the version is {quoted(version)}; it must be '2'.")
    for name in ("baseMVA", "bus", "gen", "branch"):
        if name not in case:
            raise InputError(f"{place}: there is no mpc.{name}; a MATPOWER case must define it.")
    base = [v for _, row in matlab.matrix(case["baseMVA"], place, "mpc.baseMVA") for v in row]
    if len(base) != 1 or not 0 < base[0] * MVA < float("inf"):
        line = case["baseMVA"].line
        raise InputError(f"{place}, line {line}: mpc.baseMVA must be one finite number above 0.")
    for where, row in _rows(case, place, "dcline"):
        if row["status"] > 0 and any(row[power] for power in ("Pf", "Pt", "Qf", "Qt")):
            raise InputError(
                f"{where}: this d.c. line carries power, and the load flow has no model of one; "
                "set its status to 0, and put a load and a generator in its place."
            )
    buses = _buses(case, place)
    generators, branches = [], []
    for where, row in _rows(case, place, "gen"):
        with located(where):
            generators.append(_generator(row, buses))
    for where, row in _rows(case, place, "branch"):
        with located(where):
            branches.append(_branch(row, buses))
    _ensure_slack(buses, generators, place)
    return Network(list(buses.values()), generators, branches, base_power=base[0] * MVA)


def _rows(case: _Case, place: str, table: str) -> Iterator[tuple[str, _Row]]:
    """Each row's place in the file, and its values by the names of their columns."""
    names = _COLUMNS[table].split()
    for line, values in matlab.matrix(case[table], place, f"mpc.{table}") if table in case else ():
        where = f"{place}, line {line}"
        if len(values) < len(names):
            raise InputError(
                f"{where}: mpc.{table} has {len(values)} columns; it needs at least {len(names)}."
            )
        row = dict(zip(names, values, strict=False))
        for column, name in enumerate(names, 1):
            limit = name in ("Qmax", "Qmin") and not isnan(row[name])
            if name != "-" and not limit and not isfinite(row[name]):
                raise InputError(
                    f"{where}, column {column} of mpc.{table}: {name} is {row[name]}; "
                    "it must be a finite number."
                )
        yield where, row


def _buses(case: _Case, place: str) -> dict[float, Bus]:
    rows = list(_rows(case, place, "bus"))
    if not rows:
        raise InputError(f"{place}, line {case['bus'].line}: mpc.bus is empty; it must list buses.")
    names = matlab.strings(case["bus_name"]) if "bus_name" in case else []
    if len(names) != len(rows):  # names are only labels, but on the wrong buses they would mislead
        names = [""] * len(rows)
    buses: dict[float, Bus] = {}
    for (where, row), name in zip(rows, names, strict=True):
        with located(where):
            if row["bus_i"] in buses:
                raise InputError(f"bus {row['bus_i']:.12g} is repeated; each must appear once.")
            if row["type"] not in _KINDS:
                raise InputError(f"the bus type is {row['type']:g}; it must be 1, 2, 3 or 4.")
            buses[row["bus_i"]] = Bus(
                _label(row["bus_i"]),
                _KINDS[int(row["type"])],
                load=complex(row["Pd"] * MVA, row["Qd"] * MVA),
                shunt=complex(row["Gs"] * MVA, -row["Bs"] * MVA),  # Bs is injected, not drawn
                base_voltage=row["baseKV"] * kV,
                voltage=rect(row["Vm"], row["Va"] * deg),
                name=" ".join(name.split()),
            )
    return buses


def _ensure_slack(buses: dict[float, Bus], generators: list[Generator], place: str) -> None:
    running = {generator.bus for generator in generators if generator.in_service}
    powered = [bus for bus in buses.values() if bus.number in running]
    heir = next((bus for bus in powered if bus.kind == "pv"), None)
    if heir and all(bus.kind != "slack" for bus in powered):
        buses |= {k: replace(bus, kind="pq") for k, bus in buses.items() if bus.kind == "slack"}
        buses[heir.number] = replace(heir, kind="slack")
        warn(
            f"{place}: no slack bus has a generator in service, so the first PV bus, "
            f"{heir.number}, was made the slack bus, as in MATPOWER."
        )


def _label(number: float) -> int:
    if not (number.is_integer() and 0 <= number < 1e15):
        raise InputError(f"the bus number is {number:.12g}; it must be a whole number, 0 or more.")
    return int(number)


def _listed(number: float, buses: dict[float, Bus]) -> int:
    if number not in buses:
        raise InputError(f"the bus is {number:.12g}; it must be one that mpc.bus lists.")
    return buses[number].number


def _generator(row: _Row, buses: dict[float, Bus]) -> Generator:
    return Generator(
        _listed(row["bus"], buses),
        power=row["Pg"] * MVA,
        voltage=row["Vg"],
        q_min=row["Qmin"] * MVA,
        q_max=row["Qmax"] * MVA,
        reactive_power=row["Qg"] * MVA,
        in_service=row["status"] > 0,
    )


def _branch(row: _Row, buses: dict[float, Bus]) -> Branch:
    if row["status"] not in (0, 1):
        raise InputError(f"the branch's status is {row['status']:g}; it must be 0 or 1.")
    return Branch(
        _listed(row["fbus"], buses),
        _listed(row["tbus"], buses),
        impedance=complex(row["r"], row["x"]),
        admittance=complex(0, row["b"]),
        tap=row["ratio"] or 1,  # 0 marks a line
        shift=row["angle"] * deg,
        in_service=row["status"] == 1,
    )
