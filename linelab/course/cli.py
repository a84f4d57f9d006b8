"""`linelab start`: copy the course to a working folder, and open it in JupyterLab."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from linelab.errors import InputError

_START_PAGE = "start.ipynb"
_DEFAULT_FOLDER = "linelab-course"
# JupyterLab's short options that are followed by a value. Its long ones all hold a dot.
_TAKE_A_VALUE = (
    "app-dir",
    "browser",
    "certfile",
    "client-ca",
    "config",
    "ip",
    "keyfile",
    "log-level",
    "port",
    "port-retries",
    "preferred-dir",
    "sock",
    "sock-mode",
    "transport",
)


def _course() -> Path:
    """The notebooks: inside the package once it is installed, beside it in a checkout."""
    package = Path(__file__).resolve().parents[1]
    return (
        package / "notebooks" if (package / "notebooks").is_dir() else package.parent / "notebooks"
    )


def _copy_missing(source: Path, folder: Path) -> int:
    """Copy the files that `folder` lacks, and count them."""
    if folder.resolve().is_relative_to(source) and folder.resolve() != source:
        raise InputError(f"the folder is {folder}; it must lie outside the course's own, {source}.")
    added = 0
    for original in sorted(path for path in source.rglob("*") if path.is_file()):
        relative = original.relative_to(source)
        if any(part.startswith((".", "__")) for part in relative.parts):
            continue
        copy = folder / relative
        if not os.path.lexists(copy):
            copy.parent.mkdir(parents=True, exist_ok=True)
            with copy.open("xb") as file:
                file.write(original.read_bytes())
            added += 1
    return added


def _parse(arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    parser = argparse.ArgumentParser(prog="linelab", description="A course on power lines.")
    start = parser.add_subparsers(required=True, dest="command").add_parser(
        "start",
        allow_abbrev=False,
        help="copy the course to a folder and open it in JupyterLab",
        description="Copy the course to FOLDER and open it in JupyterLab. Files that are already "
        "there are never changed. Other flags, such as --no-browser or --port, go to JupyterLab.",
    )
    start.add_argument(
        "folder",
        metavar="FOLDER",
        nargs="?",
        type=Path,
        default=_DEFAULT_FOLDER,
        help="where to keep your copy (default: %(default)s)",
    )
    start.add_argument("--copy-only", action="store_true", help="stop after the copy")
    return parser.parse_known_args(_values_attached(arguments))


def _values_attached(arguments: Sequence[str]) -> list[str]:
    """Write `--port 8890` as `--port=8890`, so that the value is not taken for the folder."""
    joined: list[str] = []
    for argument in arguments:
        last = joined[-1] if joined else ""
        waiting = last.startswith("--") and "=" not in last
        if waiting and (last[2:] in _TAKE_A_VALUE or "." in last):
            joined[-1] = f"{last}={argument}"
        else:
            joined.append(argument)
    return joined


def main(arguments: Sequence[str] | None = None) -> int:
    options, for_jupyter = _parse(sys.argv[1:] if arguments is None else arguments)
    folder = options.folder.expanduser()
    try:
        added = _copy_missing(_course(), folder)
    except (OSError, InputError) as error:
        print(f"linelab: cannot copy the course to {folder}: {error}", file=sys.stderr)
        return 1
    print(f"The course is in {folder.resolve()} (files added: {added}).", flush=True)
    if options.copy_only:
        return 0
    command = [
        sys.executable,
        *("-m", "jupyterlab"),
        f"--ServerApp.root_dir={folder.resolve()}",
        f"--LabApp.default_url=/lab/tree/{_START_PAGE}",
        *for_jupyter,
    ]
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that Ctrl-C reaches JupyterLab alone
    return subprocess.call(command)
