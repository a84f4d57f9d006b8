import os
import subprocess
import sys
from pathlib import Path

import pytest

import linelab
from linelab.course.cli import main
from tests.released.course import unpack

ROOT = Path(__file__).parents[2]


def files(folder):
    found = (path.relative_to(folder) for path in folder.rglob("*") if path.is_file())
    return {path for path in found if not any(part[0] in "._" for part in path.parts)}


def test_a_second_start_adds_what_is_missing_and_touches_nothing(tmp_path):
    assert main(["start", str(tmp_path), "--copy-only"]) == 0
    assert files(tmp_path) == files(ROOT / "notebooks")
    edited, deleted, linked = sorted(tmp_path.rglob("*.ipynb"))[:3]
    edited.write_text("my work")
    deleted.unlink()
    linked.unlink()
    linked.symlink_to(tmp_path / "elsewhere")
    assert main(["start", "--copy-only", str(tmp_path)]) == 0
    assert edited.read_text() == "my work"
    assert deleted.read_bytes() == (ROOT / "notebooks" / deleted.relative_to(tmp_path)).read_bytes()
    assert not (tmp_path / "elsewhere").exists()


def test_a_folder_that_cannot_be_used_gets_a_message(tmp_path, capsys):
    (tmp_path / "file").write_text("mine")
    assert main(["start", str(tmp_path / "file"), "--copy-only"]) == 1
    assert main(["start", str(ROOT / "notebooks" / "copy"), "--copy-only"]) == 1
    assert capsys.readouterr().err.count("cannot copy the course") == 2


@pytest.mark.parametrize(
    ("arguments", "folder", "passed"),
    [
        ("", "linelab-course", []),
        ("--port 8890", "linelab-course", ["--port=8890"]),
        ("--no-browser mine --port=8890", "mine", ["--no-browser", "--port=8890"]),
        ("--ServerApp.port 8890 mine", "mine", ["--ServerApp.port=8890"]),
    ],
)
def test_other_flags_go_to_jupyterlab(arguments, folder, passed, tmp_path, monkeypatch):
    commands = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "execv", lambda _, command: commands.append(command))
    monkeypatch.setattr(subprocess, "call", commands.append)
    monkeypatch.setattr(os, "environ", os.environ.copy())
    main(["start", *arguments.split()])
    root, start = f"--ServerApp.root_dir={tmp_path / folder}", "/lab/tree/start.ipynb"
    assert commands[0][1:5] == ["-m", "jupyterlab", root, f"--LabApp.default_url={start}"]
    assert commands[0][6:] == passed


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("inside", [".", "3_line_models"])
def test_inside_a_course_the_commands_mean_that_course(released, inside, tmp_path, monkeypatch):
    unpack(tmp_path) if released else main(["start", str(tmp_path), "--copy-only"])
    monkeypatch.chdir(tmp_path / inside)
    assert main(["start", "--copy-only"]) == main(["update"]) == 0
    assert main(["start", "second", "--copy-only"]) == 1
    assert [
        path.parent for path in tmp_path.rglob("start.ipynb") if "backups" not in path.parts
    ] == [tmp_path]


def test_update_wants_a_course_folder(tmp_path, capsys):
    assert main(["update", str(tmp_path)]) == main(["update", str(tmp_path / "typo")]) == 1
    assert capsys.readouterr().err.count("run linelab start") == 2
    assert not list(tmp_path.iterdir())


def test_no_arguments_print_the_help(capsys):
    assert main([]) == 0
    assert {"start", "update", "--version"} <= set(capsys.readouterr().out.split())


def test_the_module_runs_and_says_its_version():
    printed = subprocess.check_output([sys.executable, "-m", "linelab", "--version"], text=True)
    assert printed == f"linelab {linelab.__version__}\n"
