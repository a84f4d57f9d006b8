"""The rows under a header, gathered into columns with none lost and no cell out of place."""

import re
from array import array
from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from linelab.errors import InputError
from linelab.files.columns import Column, Columns
from linelab.files.headers import factor, plain
from linelab.files.sheets import Cell, Row, Sheet
from linelab.files.text import quoted

_SUMMARY = re.compile(r"(grand |sub-?)?(totals?|totaux|sum|somme|average|mean|moyenne)\b")
_DATUM = re.compile(r"[-+]?\d[\d\s.,:/T+-]*")
_DIGITS, _THOUSANDS = re.compile(r"\d+(\.\d+)?"), re.compile(r"\d{3}(\.\d+)?")


class Header(NamedTuple):
    sheet: Sheet
    row: int
    cells: list[Cell]
    columns: list[tuple[Column, bool]]  # each with whether it has its field's own name
    above: list[Row]
    below: list[Row]  # the first hundred or so

    def names(self) -> set[str]:
        return {column.field.name for column, _ in self.columns}

    def detail(self) -> tuple[int, int]:
        """How many fields it names with a unit, and how many in all."""
        return len({c.field.name for c, _ in self.columns if c.unit}), len(self.names())


def filled(sheet: Sheet) -> Iterator[Row]:
    return (row for row in sheet.rows() if row[1].count("") < len(row[1]))


def _take_units(found: dict[str, Column], cells: list[Cell]) -> bool:
    """If `cells` is a row of units under the header, and agrees with it, adopt those units."""
    under = {n: str(cells[c.position]) for n, c in found.items() if c.position < len(cells)}
    units = {}
    for name, text in under.items():
        stated, known = found[name].unit, found[name].field.units
        size = factor(text, known)
        if _DATUM.fullmatch(text) or (size and stated and size != factor(stated, known)):
            return False
        if size:
            units[name] = stated or text.strip("()[]")
    for name, unit in units.items():
        found[name] = found[name]._replace(unit=unit)
    return bool(units)


def _check_above(header: Header, found: dict[str, Column]) -> None:
    """Titles may stand above the header, but a row of data there would be lost."""
    number, cells = header.above[-1] if header.above else (0, [])
    numeric = [column.position for column in found.values() if column.field.units]
    if all(k < len(cells) and _DATUM.fullmatch(str(cells[k])) for k in numeric):
        raise InputError(
            f"{header.sheet.place}, row {number}: this row of data is above the header; "
            "move it below."
        )


def _aligned(header: Header, rows: Iterator[Row], used: int) -> Iterator[Row]:
    """Rows of text, checked for a stray quote or separator that would move cells unseen."""
    place, separator, width = header.sheet.place, header.sheet.separator, len(header.cells)
    named = max(k for k, cell in enumerate(header.cells) if cell != "") + 1
    shortest, spilt, spilt_length = width + 1, 0, 0
    for number, cells in rows:
        _check_quotes(place, number, cells, separator, used)
        shortest = min(shortest, len(cells))
        if len(cells) > width and any(cells[named:]):
            raise _too_many_cells(place, number, named)
        # An unquoted 1,234 or 12,5 may spill into a spare column: only the row's length shows it.
        if separator == "," and len(cells) > max(used, spilt_length):
            tail = _DIGITS if len(cells) > width else _THOUSANDS
            if tail.fullmatch(str(cells[used])):
                spilt, spilt_length = number, len(cells)
        yield number, cells
    if shortest <= width and shortest < spilt_length:
        raise _too_many_cells(place, spilt, used)


def _before_remarks(rows: Iterator[Row], is_remark: Callable[[Row], bool]) -> Iterator[Row]:
    waiting: deque[Row] = deque()
    for row in rows:
        waiting.append(row)
        if len(waiting) > 100:
            yield waiting.popleft()
    while len(waiting) > 1 and is_remark(waiting[-1]):
        waiting.pop()
    yield from waiting


def gather(
    header: Header,
    found: dict[str, Column],
    decimal: str | None,
    is_remark: Callable[[Row], bool] = lambda row: False,
) -> Columns:
    """Fill the columns' cells from the rows under the header, down to any closing remarks."""
    place, used = header.sheet.place, max(column.position for column in found.values()) + 1
    _check_above(header, found)
    rows: Iterator[Row] = (row for row in filled(header.sheet) if row[0] > header.row)
    rows = _before_remarks(rows, is_remark)
    if header.sheet.separator:
        rows = _aligned(header, rows, used)
    numbers = array("l")
    last: list[Cell] = []
    before: list[Cell] = []
    for count, (number, cells) in enumerate(rows):
        if count == 0 and _take_units(found, cells):
            continue
        cells += [""] * (used - len(cells))
        numbers.append(number)
        for column in found.values():
            column.cells.append(cells[column.position])
        before, last = last, cells
    if not numbers:
        raise InputError(f"{place}: there are no rows of data under the header, row {header.row}.")
    position, label = next((k, cell) for k, cell in enumerate(last) if cell != "")
    if _SUMMARY.match(plain(str(label))) and label not in before:
        raise InputError(
            f"{place}, row {numbers[-1]}, column {position + 1}: {quoted(label)} marks a row of "
            "totals, which is not data; delete the row."
        )
    return Columns(place, header.row, found, numbers, header.sheet.separator, decimal, header.cells)


def _too_many_cells(place: str, number: int, named: int) -> InputError:
    return InputError(
        f"{place}, row {number}, column {named + 1}: the row has too many cells; "
        'name every column, and put quotes round a cell that holds the separator, as in "1,234.5".'
    )


def _check_quotes(place: str, number: int, cells: list[Cell], separator: str, used: int) -> None:
    """A stray quote swallows the rows after it into one cell, where they would be lost."""
    for position, cell in enumerate(cells):
        if isinstance(cell, str) and separator in cell:
            for line in cell.split("\n")[1:]:
                parts = line.split(separator)
                if len(parts) >= used and any(_DATUM.fullmatch(part.strip()) for part in parts):
                    raise InputError(
                        f'{place}, row {number}, column {position + 1}: a quote (") opens here '
                        "and takes in the rows below; close it or delete it."
                    )
