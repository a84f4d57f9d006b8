import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from packaging.version import Version

from tests.course.test_cli import ROOT, files

pytestmark = pytest.mark.slow


def run(*command, cwd, **environment):
    outside = {key: value for key, value in os.environ.items() if not key.startswith("GIT_")}
    return subprocess.check_output(command, cwd=cwd, env=outside | environment, text=True).strip()


def test_the_wheel_carries_the_course(tmp_path):
    run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    wheel = next(tmp_path.glob("*.whl"))
    zipfile.ZipFile(wheel).extractall(site := tmp_path / "site")
    assert files(site / "linelab") >= files(ROOT / "linelab")
    code = "import linelab.cli as c; print(c.__file__); c.main(['start', 'copy', '--copy-only'])"
    assert run(sys.executable, "-c", code, cwd=site).startswith(str(site))
    assert files(site / "copy") == files(ROOT / "notebooks")
    said = run(sys.executable, "-m", "linelab", "--version", cwd=site)
    assert said == f"linelab {wheel.name.split('-')[1]}"


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_every_commit_has_its_own_version_however_it_is_fetched(tmp_path):
    def git(*words, date="2027-01-01T10:00:00Z"):
        who = ("-c", "user.name=Test", "-c", "user.email=", "-c", "commit.gpgsign=false")
        run("git", *who, *words, cwd=source, GIT_COMMITTER_DATE=date)

    def version(folder):
        return Version(run(sys.executable, "-m", "hatchling", "version", cwd=folder))

    (source := tmp_path / "source" / "linelab").mkdir(parents=True)
    source = source.parent
    for name in ("pyproject.toml", "README.md", ".gitattributes", Path("linelab", "version.py")):
        shutil.copy(ROOT / name, source / name)
    bare = version(source)
    git("init")
    git("add", ".")
    git("commit", "-m", "First")
    first = version(source)
    git("commit", "--allow-empty", "-m", "In the same second")
    assert version(source) != first
    git("commit", "--allow-empty", "-m", "Later", date="2027-01-01T10:00:01Z")
    last = version(source)
    assert Version("0.1.0") < bare < first < last
    git("clone", "--depth=1", source.as_uri(), tmp_path / "shallow")
    git("worktree", "add", "--detach", tmp_path / "worktree")
    git("archive", "-o", tmp_path / "download.zip", "HEAD")
    zipfile.ZipFile(tmp_path / "download.zip").extractall(tmp_path / "download")
    assert {version(tmp_path / name) for name in ("shallow", "worktree", "download")} == {last}
