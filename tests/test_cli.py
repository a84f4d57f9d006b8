import os
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from linelab.course.cli import main

ROOT = Path(__file__).parents[1]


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
    main(["start", *arguments.split()])
    root, start = f"--ServerApp.root_dir={tmp_path / folder}", "/lab/tree/start.ipynb"
    assert commands[0][1:] == ["-m", "jupyterlab", root, f"--LabApp.default_url={start}", *passed]


@pytest.mark.slow
def test_the_wheel_carries_the_course(tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    assert files(site / "linelab") >= files(ROOT / "linelab")
    code = "import linelab.cli as c; print(c.__file__); c.main(['start', 'copy', '--copy-only'])"
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=site, text=True)
    assert printed.startswith(str(site))
    assert files(site / "copy") == files(ROOT / "notebooks")
