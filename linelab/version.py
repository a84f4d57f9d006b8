"""The version, which is the last commit's time and hash: pip upgrades only when it changes.

The build runs this file by itself, so it imports nothing from the package.
"""

import subprocess
from contextlib import suppress
from datetime import UTC, datetime
from importlib import metadata
from pathlib import Path

_SERIES = "0.2"
_ROOT = Path(__file__).resolve().parents[1]
# Git fills this in when it makes an archive, such as a ZIP download: see .gitattributes.
_ARCHIVED = "$Format:%ct %H$"


def of_source() -> str:
    """The version of a checkout or an archive. A bare copy of the files has only the series."""
    commit = _ARCHIVED
    if (_ROOT / ".git").exists():
        with suppress(OSError):
            log = ["git", "log", "-1", "--no-show-signature", "--format=%ct %H"]
            commit = subprocess.run(log, cwd=_ROOT, capture_output=True, text=True).stdout
    seconds, _, name = commit.partition(" ")
    if not seconds.isdigit():
        return f"{_SERIES}.0"
    return f"{_SERIES}.{datetime.fromtimestamp(int(seconds), UTC):%Y%m%d%H%M%S}+g{name[:7]}"


def current() -> str:
    if (_ROOT / "linelab" / "notebooks").is_dir():  # only a built package has them inside
        with suppress(metadata.PackageNotFoundError):
            return metadata.version("linelab")
    return of_source()
