"""A student's copy of the course: making it, and bringing it up to date with nothing lost."""

import json
import os
from collections.abc import Iterator
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from linelab.course.writing import keep, numbered, write_whole
from linelab.errors import InputError
from linelab.files.samples import COURSE

DEFAULT_FOLDER = Path("linelab-course")
BACKUPS = "backups"
_RECORD = ".linelab.json"
# The record that a folder would hold, had the first release written one.
_FIRST_RELEASE = Path(__file__).with_name("first_release.json")


def fingerprint(name: str, content: bytes) -> str | None:
    """Changes when a file is edited, but not when a notebook is run, saved, folded or trusted.

    None for a notebook that cannot be opened.
    """
    if name.endswith(".ipynb"):
        try:
            cells = [
                (cell["cell_type"], source, sorted(cell["metadata"].get("tags", [])))
                for cell in json.loads(content)["cells"]
                # Shift+Enter in the last cell adds an empty one.
                if (source := "".join(cell["source"]).strip())
            ]
        except (ValueError, LookupError, TypeError, AttributeError):
            return None
        content = json.dumps(cells).encode()
    return sha256(content.replace(b"\r\n", b"\n")).hexdigest()[:16]


def _read_record(path: Path) -> dict[str, list[str]]:
    """For each file, the fingerprints of the versions that the folder was given, oldest first."""
    with suppress(FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        record = json.loads(path.read_bytes())
        if record["version"] == 1:
            return {name: list(given) for name, given in record["files"].items()}
    return {}  # which is safe: a file of unknown origin counts as edited


def enclosing_course(path: Path) -> Path | None:
    """The course folder that `path` is, or lies in."""
    signs = [_RECORD, *(name for name in _read_record(_FIRST_RELEASE) if name[0].isdigit())]
    folders = (path.resolve(), *path.resolve().parents)
    return next((f for f in folders if any(os.path.exists(f / sign) for sign in signs)), None)


def usual_folder() -> Path:
    """The folder meant when none is named: the course that we are in, or else the default."""
    return enclosing_course(DEFAULT_FOLDER) or DEFAULT_FOLDER


class CourseFolder:
    """A folder, beside the installed course and the record of what the folder was given."""

    def __init__(self, path: Path) -> None:
        self.path = path
        around = enclosing_course(path)
        if around and around != path.resolve():
            raise InputError(f"the folder is {path}; it must lie outside the course in {around}.")
        names = sorted(file.relative_to(COURSE) for file in COURSE.rglob("*") if file.is_file())
        self._latest = {
            name.as_posix(): (COURSE / name).read_bytes()
            for name in names
            if not any(part.startswith((".", "__")) for part in name.parts)
        }
        self._recorded = _read_record(path / _RECORD)
        self._given = _read_record(_FIRST_RELEASE) | self._recorded

    def add_missing(self) -> list[str]:
        missing = [name for name in self._latest if not os.path.lexists(self.path / name)]
        for name in missing:
            write_whole(self.path / name, self._latest[name])
        self._record([name for name in self._latest if self._is_latest(name, self.path / name)])
        return missing

    def damaged(self) -> list[str]:
        return [name for name in self._latest if self._is_damaged(name)]

    def outdated(self) -> list[str]:
        """The files of which there is a version that this folder has not been given."""
        return [
            name
            for name, content in self._latest.items()
            if not self._is_latest(name, self.path / name)
            and (
                self._is_unedited(name, self.path / name)
                or self._given.get(name, [])[-1:] != [fingerprint(name, content)]
            )
        ]

    def update(self) -> Iterator[str]:
        """Bring each file up to date, and say what was done to it."""
        yield from (f"added     {name}" for name in self.add_missing())
        damaged = self.damaged()
        for name in sorted({*damaged, *self.outdated()}):
            path = self.path / name
            if name in damaged:
                done = f"repaired  {name}: what was left of it is {self._renew(name, path)}"
            elif self._is_unedited(name, path):
                self._renew(name, path)
                done = f"updated   {name}"
            else:
                done = f"kept      {name}, which you edited: the new one is {self._offer(name)}"
            self._record([name])
            yield done

    def _found(self, name: str, path: Path) -> str | None:
        return fingerprint(name, path.read_bytes()) if path.is_file() else None

    def _is_latest(self, name: str, path: Path) -> bool:
        return self._found(name, path) == fingerprint(name, self._latest[name])

    def _is_unedited(self, name: str, path: Path) -> bool:
        return not path.is_symlink() and self._found(name, path) in self._given.get(name, [])

    def _is_damaged(self, name: str) -> bool:
        path, whole = self.path / name, self._latest[name]
        if path.is_symlink() or not path.is_file():
            return False
        content = path.read_bytes()
        # Deleting a table's last rows, or its last digit, is editing. Stopping in mid-row is not.
        rest = whole[len(content) - 1 :].splitlines() if whole.startswith(content) else []
        cut_short = len(rest) > 1 and len(rest[0]) > 1
        return not content or cut_short or fingerprint(name, content) is None

    def _renew(self, name: str, path: Path) -> str:
        backup = keep(path.read_bytes(), self.path / BACKUPS / path.relative_to(self.path))
        write_whole(path, self._latest[name])
        return backup.relative_to(self.path).as_posix()

    def _offer(self, name: str) -> str:
        """Put the latest version beside an edited file, over an earlier offer if it is unedited."""
        path = self.path / name
        for place in numbered(path.with_stem(f"{path.stem}.new")):
            if not os.path.lexists(place):
                write_whole(place, self._latest[name])
            elif self._is_unedited(name, place) and not self._is_latest(name, place):
                self._renew(name, place)
            if self._is_latest(name, place):
                break
        return place.name

    def _record(self, names: list[str]) -> None:
        """Note that the folder now has the latest version of these files."""
        for name in names:
            if latest := fingerprint(name, self._latest[name]):
                earlier = [given for given in self._given.get(name, []) if given != latest]
                self._given[name] = [*earlier, latest]
        if self._given != self._recorded and self.path.resolve() != COURSE:
            record = {"version": 1, "files": self._given}
            write_whole(self.path / _RECORD, json.dumps(record, indent=1).encode())
            self._recorded = dict(self._given)
