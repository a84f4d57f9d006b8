"""The one table reader: it finds the header, and gathers the columns that it is asked for."""

from collections.abc import Callable, Iterator
from itertools import islice

from linelab.checks import one_of
from linelab.errors import InputError
from linelab.files.columns import Column, Columns
from linelab.files.headers import Field, Recogniser, factor
from linelab.files.rows import Header, filled, gather
from linelab.files.sheets import Row, Sheet, sheets
from linelab.files.text import FilePath, quoted

HEADER_ROWS, HEADER_COLUMNS = 100, 500  # how far down and across the header is sought


def read_table(
    path: FilePath,
    required: tuple[Field, ...],
    optional: tuple[Field, ...] = (),
    *,
    sheet: str | None = None,
    decimal: str | None = None,
) -> Columns:
    """The columns of a CSV, TSV or .xlsx file that hold the given fields."""
    one_of("decimal", decimal, (None, ".", ","))
    needed = {field.name for field in required}

    def merit(header: Header) -> tuple[int, ...]:
        return needed <= header.names(), len(header.names() & needed), *header.detail()

    header = find_header(path, required + optional, merit, sheet)
    _require_columns(path, header, required)
    return gather(header, _choose_columns(header), decimal)


def _candidates(sheet: Sheet, recognise: Recogniser) -> Iterator[Header]:
    rows: list[Row] = []
    try:
        rows.extend(islice(filled(sheet), 2 * HEADER_ROWS))
    except InputError:
        # Text split at the wrong separator may fail; a true fault returns when the rows are read.
        if not sheet.separator or not rows:
            raise
    for k, (number, cells) in enumerate(rows[:HEADER_ROWS]):
        columns = []
        for position, cell in enumerate(cells[:HEADER_COLUMNS]):
            if isinstance(cell, str) and (match := recognise(cell)):
                field, unit, own_name = match
                columns.append((Column(field, position, cell, unit, []), own_name))
        yield Header(sheet, number, cells, columns, rows[:k], rows[k + 1 :])


def find_header(
    path: FilePath,
    fields: tuple[Field, ...],
    merit: Callable[[Header], tuple[int, ...]],
    name: str | None,
) -> Header:
    """The row of most merit, over every sheet or separator.

    The first figure of merit is 0 for a row that will not do, and no two sheets may tie on another.
    """
    choices, recognise = sheets(path), Recogniser(fields)
    if name is not None:
        names = [sheet.name for sheet in choices if sheet.name]
        if name not in names:
            has = f"it has {', '.join(map(quoted, names))}" if names else "it is not a workbook"
            raise InputError(f"{path}: there is no sheet {quoted(name)}; {has}.")
        choices = [sheet for sheet in choices if sheet.name == name]
    each = (max(_candidates(sheet, recognise), key=merit, default=None) for sheet in choices)
    headers = [header for header in each if header]
    if not headers:
        raise InputError(f"{path}: the file is empty.")
    best = max(headers, key=merit)
    complete = [h.sheet.name for h in headers if h.sheet.name and merit(h)[0] == merit(best)[0] > 0]
    if len(complete) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(map(quoted, complete))} each hold such a table; "
            f"choose one, as in sheet={quoted(complete[0])}."
        )
    return best


def _require_columns(path: FilePath, best: Header, required: tuple[Field, ...]) -> None:
    missing = [quoted(field.name) for field in required if field.name not in best.names()]
    if not best.columns:
        raise InputError(
            f"{path}: no header was found in the first {HEADER_ROWS} rows; one row must name the "
            f"columns {', '.join(missing)}, with commas, semicolons or tabs between them."
        )
    if missing:
        has = ", ".join(quoted(cell) for cell in best.cells[:12] if cell != "")
        raise InputError(
            f"{best.sheet.place}, row {best.row}: there is no column {' or '.join(missing)}; "
            f"the header has {has}."
        )


def _choose_columns(header: Header) -> dict[str, Column]:
    """One column for each field. A unit that fits wins, then the field's own name; ties fail."""

    def merit(entry: tuple[Column, bool]) -> tuple[bool, bool]:
        column, own_name = entry
        fits = not column.unit or factor(column.unit, column.field.units) is not None
        return fits, own_name

    found = {}
    for name in sorted(header.names()):
        rivals = [entry for entry in header.columns if entry[0].field.name == name]
        first, *rest = sorted(rivals, key=merit, reverse=True)
        if rest and merit(rest[0]) == merit(first):
            raise InputError(
                f"{header.sheet.place}, row {header.row}: {first[0]} and {rest[0][0]} "
                f"both give the {name}; rename or delete one."
            )
        found[name] = first[0]
    return found
