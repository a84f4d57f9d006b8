"""Writing files whole or not at all, and keeping what they replace."""

import os
from collections.abc import Iterator
from glob import escape
from itertools import count
from pathlib import Path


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
