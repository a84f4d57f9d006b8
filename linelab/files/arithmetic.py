"""The plain arithmetic with which a MATPOWER case rescales its columns, worked without MATLAB."""

import ast
import re
from collections.abc import Callable

import numpy as np

from linelab.quantities import RealArray

# What MATPOWER's idx_ functions return, in order. A name without a number follows the one before.
_INDICES = {
    "idx_bus": "PQ PV REF NONE BUS_I=1 BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN",
    "idx_gen": "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN",
    "idx_brch": "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS "
    "PF=14 QF PT QT MU_SF MU_ST ANGMIN=12 ANGMAX",
}
_FUNCTIONS = {"sqrt": np.sqrt, "abs": np.abs, "sin": np.sin, "cos": np.cos, "tan": np.tan}
_FUNCTIONS |= {"asin": np.arcsin, "acos": np.arccos, "atan": np.arctan}
# Python's @ and // stand in for .* and ./, since they bind as tightly.
_SPELLINGS = {".*": "@", "./": "//", ".^": "**", "^": "**"}
_OPERATIONS = {ast.Add: np.add, ast.Sub: np.subtract, ast.Mult: np.multiply, ast.Div: np.divide}
_OPERATIONS |= {ast.MatMult: np.multiply, ast.FloorDiv: np.divide, ast.Pow: np.power}
_PLAIN = re.compile(r"(?!.*//)[\w .+*/^()-]{1,300}", re.ASCII)
_PART = r"\(\s*(:|\w+)\s*,([\w\s:]+|\s*\[[\w\s,:]+\]\s*)\)"


class Workspace:
    """A case's variables. What is not plain arithmetic raises `ValueError` or `LookupError`."""

    def __init__(self, table: Callable[[str], RealArray]) -> None:
        self._table = table
        self._variables = {"pi": np.array([[np.pi]])}
        self.name_columns()

    def name_columns(self, function: str = "", names: str = "") -> None:
        """Follow `[names] = function`, or with no arguments `define_constants`."""
        given = re.findall(r"\w+|~", names)
        self._variables = {k: v for k, v in self._variables.items() if k not in given}
        for entries in [_INDICES.get(function, "")] if function else _INDICES.values():
            number = 0
            for k, entry in enumerate(entries.split()[: len(given) or None]):
                name, _, stated = entry.partition("=")
                number = int(stated or number + 1)
                self._variables[given[k] if given else name] = np.array([[float(number)]])

    def assign(self, name: str, code: str, struct: str) -> None:
        """Follow `name = code`. A variable that cannot be worked out matters only if it is used."""
        try:
            self._variables[name] = self._evaluate(code, struct)
        except (ValueError, LookupError):
            self._variables[name] = np.empty((0, 0))

    def rescale(self, field: str, index: str, code: str, struct: str) -> None:
        """Follow `struct.field(:, columns) = code`."""
        part = re.fullmatch(_PART, index.strip())
        if not part or part[1] != ":":
            raise ValueError(index)
        table = self._table(field)
        columns, value = self._places(part[2], table.shape[1]), self._evaluate(code, struct)
        if value.shape not in ((1, 1), (len(table), len(columns))):
            raise ValueError(code)
        table[:, columns] = value

    def _places(self, index: str, size: int) -> list[int]:
        """The rows or columns, from 0, that `:`, `PD`, `[PD, QD]` or `3:4` picks."""
        if index.strip() == ":":
            return list(range(size))
        places: list[int] = []
        for item in re.findall(r"[\w:]+", ":".join(map(str.strip, index.split(":")))):
            ends = [float(e) if e.isdigit() else self._variables[e].item() for e in item.split(":")]
            if len(ends) > 2 or not all(1 <= end <= size and end.is_integer() for end in ends):
                raise ValueError(index)
            places += range(int(ends[0]) - 1, int(ends[-1]))
        return places

    def _evaluate(self, code: str, struct: str) -> RealArray:
        values = dict(self._variables)

        def look_up(part: re.Match[str]) -> str:
            table, name = self._table(part[1]), f"_{len(values)}"
            rows, columns = map(self._places, (part[2] or ":", part[3] or ":"), table.shape)
            values[name] = table[np.ix_(rows, columns)]
            return name

        code = re.sub(rf"\b{struct}\.(\w+)(?:\s*{_PART})?", look_up, " ".join(code.split()))
        if not _PLAIN.fullmatch(code):
            raise ValueError(code)
        code = re.sub(r"\.[*/^]|\^", lambda sign: _SPELLINGS[sign[0]], code)
        try:
            with np.errstate(all="ignore"):  # the reader refuses what is not finite, by its line
                return _value(ast.parse(code, mode="eval").body, values)
        except SyntaxError:
            raise ValueError(code) from None


def _value(node: ast.expr, values: dict[str, RealArray]) -> RealArray:
    match node:
        case ast.Constant(int() | float() as number):
            return np.array([[float(number)]])
        case ast.Name(name) if values[name].size:
            return values[name]
        case ast.UnaryOp(ast.UAdd() | ast.USub() as sign, operand):
            return _value(operand, values) * (-1 if isinstance(sign, ast.USub) else 1)
        case ast.Call(ast.Name(name), [argument], []) if name not in values:
            return _FUNCTIONS[name](_value(argument, values))
        # MATLAB works a^b^c from the left, and Python from the right.
        case ast.BinOp(left, sign, right) if not (
            isinstance(sign, ast.Pow) and "Pow()" in ast.dump(right)
        ):
            a, b = _value(left, values), _value(right, values)
            # Between two tables, * and / are matrix algebra.
            if b.size == 1 or not isinstance(sign, ast.Div | ast.Mult if a.size > 1 else ast.Div):
                return _OPERATIONS[type(sign)](a, b)
    raise ValueError(ast.dump(node))
