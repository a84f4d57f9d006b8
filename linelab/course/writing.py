"""Writing files whole or not at all, and keeping what they replace."""

import csv
import os
import re
import shutil
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from glob import escape
from io import StringIO
from itertools import count
from pathlib import Path

from linelab.errors import InputError


def write_whole(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with (part := path.with_name(f".{path.name}.{os.getpid()}.part")).open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(part, path)
    finally:
        for left in path.parent.glob(f".{escape(path.name)}.*.part"):  # by a killed run, too
            left.unlink(missing_ok=True)


def numbered(path: Path) -> Iterator[Path]:
    """a.csv, a-2.csv, a-3.csv and so on."""
    yield path
    yield from (path.with_stem(f"{path.stem}-{k}") for k in count(2))


def keep(content: bytes, path: Path) -> Path:
    """Store `content` once, at `path` or under the next free number."""
    for place in numbered(path):
        if not os.path.lexists(place):
            write_whole(place, content)
        if place.is_file() and place.read_bytes() == content:
            break
    return place


@contextmanager
def new_folder(path: Path) -> Iterator[Path]:
    """A hidden folder to fill, which takes the name `path` only once it is complete."""
    if os.path.lexists(path):
        raise InputError(f"the folder is {path}, which exists; it must be a new one.")
    try:
        (draft := path.with_name(f".{path.name}.{os.getpid()}.part")).mkdir(parents=True)
        yield draft
        draft.rename(path)
    finally:
        for left in path.parent.glob(f".{escape(path.name)}.*.part"):
            shutil.rmtree(left, ignore_errors=True)


def spreadsheet(rows: Iterable[Sequence[object]]) -> bytes:
    """CSV that Excel reads as UTF-8, in which no text starts a formula, even if split at a `;`."""
    formula, text = re.compile(r"(^|[;\t\r\n])(?=[\s\"]*[-+=@])"), StringIO()
    csv.writer(text).writerows(
        [formula.sub(r"\1'", cell) if isinstance(cell, str) else cell for cell in row]
        for row in rows
    )
    return text.getvalue().encode("utf-8-sig", "replace")
