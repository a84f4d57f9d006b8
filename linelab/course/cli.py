"""The `linelab` command: its arguments, and what it prints."""

import argparse
import os
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from linelab import version
from linelab.course.folder import (
    BACKUPS,
    DEFAULT_FOLDER,
    CourseFolder,
    enclosing_course,
    usual_folder,
)
from linelab.errors import InputError

_START_PAGE = "start.ipynb"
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


def _path(text: str) -> Path:
    return Path(os.path.expanduser(text))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="linelab", description="A course on power lines.")
    parser.add_argument("--version", action="version", version=f"linelab {version.current()}")
    commands = parser.add_subparsers(dest="command", title="commands", metavar="COMMAND")
    start = commands.add_parser(
        "start",
        allow_abbrev=False,
        help="copy the course to a folder and open it in JupyterLab",
        description="Copy the course to FOLDER and open it in JupyterLab. Files that are already "
        "there are never changed. Other flags, such as --no-browser or --port, go to JupyterLab.",
    )
    start.set_defaults(run=_start, failure="cannot copy the course")
    start.add_argument("--copy-only", action="store_true", help="stop after the copy")
    update = commands.add_parser(
        "update",
        help="bring your copy up to date, keeping your edits",
        description="Replace the files that you have not edited by the installed linelab's, and "
        f"keep the old ones in {BACKUPS}/. A file that you have edited stays, and the new one "
        "goes beside it. Close the lessons in JupyterLab first.",
    )
    update.set_defaults(run=_update, failure="cannot update the course")
    for command in (start, update):
        command.add_argument(
            "folder",
            metavar="FOLDER",
            nargs="?",
            type=_path,
            help=f"your copy (default: the one that you are in, or else {DEFAULT_FOLDER})",
        )
    return parser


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


def _start(options: argparse.Namespace) -> int:
    course = CourseFolder(options.folder or usual_folder())
    added, folder = course.add_missing(), course.path.resolve()
    print(f"The course is in {folder} (files added: {len(added)}).")
    advice = f'linelab update "{folder}"'
    if damaged := course.damaged():
        print(f"Damaged: {', '.join(damaged)}. To repair, run: {advice}")
    if newer := set(course.outdated()) - set(damaged):
        print(f"There are newer lessons (files: {len(newer)}). To get them, run: {advice}")
    if options.copy_only:
        return 0
    command = [
        sys.executable,
        *("-m", "jupyterlab"),
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{_START_PAGE}",
        *options.for_jupyter,
    ]
    sys.stdout.flush()
    if os.name == "posix":
        os.execv(sys.executable, command)  # so that Ctrl-C reaches JupyterLab alone
    return subprocess.call(command)


def _update(options: argparse.Namespace) -> int:
    named = options.folder or usual_folder()
    if not (folder := named.is_dir() and enclosing_course(named)):
        raise InputError(f"there is none in {named}. Name your folder, or run linelab start.")
    for done in CourseFolder(folder).update():
        print(done)
    print(f"The course in {folder} is up to date with linelab {version.current()}.")
    if (folder / BACKUPS).is_dir():
        print(f"Whatever was replaced is kept in {folder / BACKUPS}.")
    return 0


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    parser = _parser()
    if words[:1] == ["start"]:
        options, for_jupyter = parser.parse_known_args(_values_attached(words))
        options.for_jupyter = for_jupyter
    else:
        options = parser.parse_args(words)
    if not options.command:
        parser.print_help()
        return 0
    try:
        return options.run(options)
    except (OSError, InputError) as error:
        print(f"linelab: {options.failure}: {error}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("\nlinelab: interrupted. Nothing is lost: run it again to finish.", file=sys.stderr)
        return 130
