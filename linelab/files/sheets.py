"""Delimited text and .xlsx workbooks, both as numbered rows of cells."""

import csv
import io
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from functools import partial
from typing import TYPE_CHECKING, NamedTuple
from zipfile import ZipFile

from linelab.errors import InputError
from linelab.files.text import MAX_ROWS, FilePath, decode, quoted, read_bytes

if TYPE_CHECKING:
    from openpyxl import Workbook
    from openpyxl.worksheet.worksheet import Worksheet

MAX_UNPACKED_BYTES = 300_000_000
MAX_LINE = 1_000_000

Cell = str | float  # a float only where a workbook holds a true number
Row = tuple[int, list[Cell]]


class Sheet(NamedTuple):
    """One way to see a file as rows: a workbook's sheet, or text split at one separator."""

    place: str
    rows: Callable[[], Iterator[Row]]
    separator: str = ""
    name: str = ""


def sheets(path: FilePath) -> list[Sheet]:
    """Every way to see the file as rows. Its contents decide its kind, not its extension."""
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, str(path))
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(
            f"{path}: this is an old .xls workbook or one with a password; "
            "save it as plain .xlsx or as CSV."
        )
    text = decode(data, path)
    return [Sheet(str(path), partial(_text_rows, text, s, str(path)), s) for s in ",;\t"]


def _lines(text: str) -> Iterator[str]:
    """One line at a time, without a second copy of the text."""
    start = 0
    while start < len(text):
        end = text.find("\n", start) + 1 or len(text)
        if end - start > MAX_LINE:
            raise csv.Error
        yield text[start:end]
        start = end


def _text_rows(text: str, separator: str, place: str) -> Iterator[Row]:
    reader = csv.reader(_lines(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for cells in reader:
            yield number, [cell.strip() for cell in cells]
            number = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f'{place}, row {number}: the row is far too long; look for a quote (") left open.'
        ) from None


@contextmanager
def _unpacking(place: str) -> Iterator[None]:
    """A damaged workbook fails in openpyxl, zipfile or the XML parser, with any exception."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            f"{place}: this is not an .xlsx workbook, or it is damaged; "
            "save it again as .xlsx or as CSV."
        ) from error


def _open(data: bytes, values: bool) -> "Workbook":
    from openpyxl import load_workbook

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which are not read
        book = load_workbook(io.BytesIO(data), read_only=True, data_only=values, keep_links=False)
    for sheet in book.worksheets:
        sheet.reset_dimensions()  # some programs state too small a range, which would lose rows
    return book


def _workbook(data: bytes, path: str) -> list[Sheet]:
    with _unpacking(path), ZipFile(io.BytesIO(data)) as archive:
        size = sum(member.file_size for member in archive.infolist())
        if size > MAX_UNPACKED_BYTES:
            raise InputError(
                f"{path}: the workbook is too large, at {size / 1e6:.1f} MB unpacked; "
                f"the limit is {MAX_UNPACKED_BYTES / 1e6:.0f} MB."
            )
        # Libraries that cannot calculate store 0 for each formula, and ask Excel to recalculate.
        uncalculated = b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")
        found = []
        for sheet in _open(data, values=True).worksheets:
            if sheet.sheet_state == "visible":
                place = f"{path}, sheet {quoted(sheet.title)}"
                rows = partial(_workbook_rows, data, sheet, place, uncalculated)
                found.append(Sheet(place, rows, name=sheet.title))
        return found


def _formulas(data: bytes, title: str) -> Iterator[tuple[int, tuple[object, ...]]]:
    yield from enumerate(_open(data, values=False)[title].iter_rows(values_only=True), 1)


def _workbook_rows(
    data: bytes, sheet: "Worksheet", place: str, uncalculated: bool
) -> Iterator[Row]:
    """The saved values. A formula that has none comes as its text, so it is not taken as empty."""
    from openpyxl.cell.read_only import EMPTY_CELL

    formulas = _formulas(data, sheet.title)  # a second pass, which runs only as far as needed
    unsaved, epoch = (None, 0) if uncalculated else (None,), sheet.parent.epoch
    with _unpacking(place):
        for number, row in enumerate(sheet.iter_rows(), 1):
            if number > MAX_ROWS:
                raise InputError(
                    f"{place}: the sheet is too large; the limit is {MAX_ROWS:,} rows."
                )
            cells = [_cell(cell.value, epoch) for cell in row]
            doubtful = [
                k
                for k, cell in enumerate(row)
                if cell is not EMPTY_CELL and cell.value in unsaved and cell.data_type == "n"
            ]
            if doubtful:
                written = next(values for n, values in formulas if n == number)
                for k in doubtful:
                    if written[k] not in unsaved:
                        cells[k] = str(written[k]) if isinstance(written[k], str) else "="
            yield number, cells


def _cell(value: object, epoch: datetime) -> Cell:
    if value is None:
        return ""
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    if isinstance(value, time):
        value = datetime.combine(epoch, value) - epoch
    elif isinstance(value, datetime) and value.year < 1905:
        from openpyxl.utils.datetime import to_excel

        # A time cell of 24:00 or more comes back as a date at the start of Excel's calendar.
        value = timedelta(days=to_excel(value, epoch))
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    return str(value).strip()
