"""A table's columns once they are read, and the errors that point at one of their cells."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite, nan
from typing import NamedTuple
from unicodedata import normalize

import numpy as np
from numpy.typing import NDArray

from linelab.errors import InputError, warn
from linelab.files import numerals
from linelab.files.headers import Field, case_is_doubtful, factor
from linelab.files.sheets import Cell
from linelab.files.text import quoted

_A_NUMBER = "a finite number and nothing else"


class Column(NamedTuple):
    field: Field
    position: int  # from 0
    header: str
    unit: str
    cells: list[Cell]

    def __str__(self) -> str:
        return f"column {self.position + 1} {quoted(self.header)}"


@dataclass(frozen=True)
class Columns:
    """The columns that were found, by their fields' names, with the file's number of each row."""

    place: str
    header_row: int
    found: dict[str, Column]
    rows: Sequence[int]
    separator: str
    decimal: str | None
    header: Sequence[Cell] = ()  # with the columns that were not asked for

    def __contains__(self, name: str) -> bool:
        return name in self.found

    def __getitem__(self, name: str) -> Column:
        return self.found[name]

    def error(self, name: str, index: int | None, problem: str) -> InputError:
        """An error in one cell of a column, or in its header if `index` is None."""
        row = self.header_row if index is None else self.rows[index]
        return InputError(f"{self.place}, row {row}, {self[name]}: {problem}.")

    def doubt(self, name: str, index: int | None, problem: str) -> None:
        """A warning, placed as an error is."""
        warn(str(self.error(name, index, problem)))

    def refuse(self, name: str, index: int, allowed: str) -> InputError:
        """The error for a cell that does not hold what is `allowed`."""
        cell = self[name].cells[index]
        if cell == "":
            return self.error(name, index, f"the cell is empty; it must hold {allowed}")
        if str(cell).startswith("="):
            fix = "open the file in a spreadsheet, recalculate it and save it"
            return self.error(name, index, f"the formula {quoted(cell)} has no saved value; {fix}")
        return self.error(name, index, f"the cell holds {quoted(cell)}; it must hold {allowed}")

    def require(self, name: str, ok: NDArray[np.bool_], allowed: str) -> None:
        """Refuse the first cell of a column at which `ok` is false."""
        if not ok.all():
            raise self.refuse(name, int(np.argmin(ok)), allowed)

    def texts(self, name: str) -> list[str]:
        """A column of names; all empty if the table lacks it."""
        if name not in self:
            return [""] * len(self.rows)
        texts = [f"{cell:.12g}" if isinstance(cell, float) else cell for cell in self[name].cells]
        for index, text in enumerate(texts):
            if text.startswith("=") or (text.startswith("#") and text.endswith(("!", "?", "N/A"))):
                raise self.refuse(name, index, "a name")
        return [normalize("NFC", " ".join(text.split())) for text in texts]

    def unit(self, name: str) -> float:
        """The multiplier into SI of the unit in a column's header."""
        field, _, header, unit, _ = self[name]
        size, known = factor(unit, field.units), ", ".join(field.units)
        if not unit:
            problem = f"the header has no unit; add one of {known} in brackets"
        elif size is None:
            problem = f"the unit is {quoted(unit)}; it must be one of {known}"
        elif case_is_doubtful(header, unit):
            problem = f"the unit {quoted(unit)} may mean milli or mega; use one of {known}"
        else:
            return size
        raise self.error(name, None, problem)

    def numbers(
        self, name: str, *, optional: bool = False, allowed: str = _A_NUMBER
    ) -> NDArray[np.float64]:
        """A column in SI. If it is `optional`, an empty cell or a missing column gives NaN."""
        if optional and (name not in self or all(cell == "" for cell in self[name].cells)):
            return np.full(len(self.rows), nan)
        return self.scaled(name, self.unit(name), optional=optional, allowed=allowed)

    def scaled(
        self, name: str, size: float, *, optional: bool = False, allowed: str = _A_NUMBER
    ) -> NDArray[np.float64]:
        """A column's numbers, multiplied by `size`."""
        mark = self._decimal_mark(name)
        values = np.full(len(self.rows), nan)
        for index, cell in enumerate(self[name].cells):
            value = numerals.number(cell, mark)
            if value is not None and isfinite(value * size):
                values[index] = value * size
            elif value is None and numerals.is_number(cell):
                word = "point" if mark == "." else "comma"
                reason = (
                    f"as decimal={mark!r} asks" if self.decimal else "like others in its column"
                )
                raise self.refuse(name, index, f"a number with a decimal {word}, {reason}")
            elif not (optional and cell == ""):
                raise self.refuse(name, index, allowed)
        return values

    def _decimal_mark(self, name: str) -> str:
        cells = self[name].cells
        if mark := self.decimal or numerals.mark_shown(cells):
            return mark
        two_way = numerals.two_way_cells(cells)
        if not two_way:
            return "."
        shown = (numerals.mark_shown(c.cells) for c in self.found.values() if c.field.units)
        elsewhere = {mark for mark in shown if mark}
        if mark := numerals.mark_implied(cells, list(two_way.values()), elsewhere, self.separator):
            return mark
        index, text = next(iter(two_way.items()))
        raise self.error(
            name,
            index,
            f"{quoted(text)} is ambiguous, as its mark may set off thousands or decimals; "
            "name the file's decimal mark with decimal='.' or decimal=','",
        )
