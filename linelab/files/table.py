"""The one table reader: it finds the header, and gathers the columns that it is asked for."""

from collections.abc import Iterator
from itertools import islice

from linelab.checks import one_of
from linelab.errors import InputError
from linelab.files.columns import Column, Columns
from linelab.files.headers import Field, Recogniser, factor
from linelab.files.rows import Header, filled, gather
from linelab.files.sheets import Sheet, sheets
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
    header = _find_header(path, required, optional, sheet)
    found = _choose_columns(header)
    numbers = gather(header, found)
    place, separator = header.sheet.place, header.sheet.separator
    return Columns(place, header.row, found, numbers, separator, decimal, header.cells)


def _candidates(sheet: Sheet, recognise: Recogniser) -> Iterator[Header]:
    above = None
    try:
        for number, cells in islice(filled(sheet), HEADER_ROWS):
            columns = []
            for position, cell in enumerate(cells[:HEADER_COLUMNS]):
                if isinstance(cell, str) and (match := recognise(cell)):
                    field, unit, own_name = match
                    columns.append((Column(field, position, cell, unit, []), own_name))
            yield Header(sheet, number, cells, columns, above)
            above = number, cells
    except InputError:
        # Text split at the wrong separator may fail; a true fault returns when the rows are read.
        if not sheet.separator or above is None:
            raise


def _find_header(
    path: FilePath, required: tuple[Field, ...], optional: tuple[Field, ...], name: str | None
) -> Header:
    """The row that names the most fields, over every sheet or separator."""
    needed, recognise = {field.name for field in required}, Recogniser(required + optional)

    def merit(header: Header) -> tuple[int, int, int]:
        with_units = {column.field.name for column, _ in header.columns if column.unit}
        return len(header.names() & needed), len(with_units), len(header.names())

    choices = sheets(path)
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
    complete = [h.sheet.name for h in headers if h.sheet.name and needed <= h.names()]
    if len(complete) > 1:
        raise InputError(
            f"{path}: the sheets {', '.join(map(quoted, complete))} each hold such a table; "
            f"choose one, as in sheet={quoted(complete[0])}."
        )
    best = max(headers, key=merit)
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
    return best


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
