import json
import os
import shutil
from itertools import count

import nbformat
import pytest

from linelab.course import folder as folders
from linelab.course.cli import main
from tests.released.course import FILES, LESSONS, unpack

RUN, EDITED, CUT = LESSONS[:3]
TABLE = "data/tower.csv"


def contents(folder):
    found = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in found}


def edit(path, text="my own work"):
    notebook = nbformat.read(path, 4)
    notebook.cells.append(nbformat.v4.new_markdown_cell(text))
    nbformat.write(notebook, path)


def run_and_save(path):
    notebook = nbformat.read(path, 4)
    for cell in notebook.cells:
        cell.metadata |= {"trusted": True, "jupyter": {"source_hidden": False}}
        if cell.cell_type == "code":
            cell.execution_count, cell.outputs = 1, [nbformat.v4.new_output("stream", text="42")]
    notebook.cells.append(nbformat.v4.new_code_cell(""))
    notebook.metadata.language_info.version = "3.13.1"
    path.write_text(json.dumps(notebook, indent=2), newline="\r\n")


@pytest.fixture
def correct(tmp_path, monkeypatch):
    """Installs a small course of released files. Each call corrects every one of them."""
    installed = tmp_path / "installed"
    for name in (RUN, EDITED, CUT, TABLE):
        (installed / name).parent.mkdir(parents=True, exist_ok=True)
        (installed / name).write_bytes(FILES[name])
    monkeypatch.setattr(folders, "COURSE", installed)

    def correct():
        for path in installed.rglob("*.ipynb"):
            edit(path, "a correction")
        (installed / TABLE).write_bytes((installed / TABLE).read_bytes() + b"# corrected\n")
        return contents(installed)

    return correct


@pytest.fixture(params=["released", "recorded"])
def mine(request, tmp_path, correct):
    """A folder that has been worked in."""
    folder = tmp_path / "mine"
    unpack(folder) if request.param == "released" else main(["start", str(folder), "--copy-only"])
    run_and_save(folder / RUN)
    edit(folder / EDITED)
    (folder / CUT).write_bytes(FILES[CUT][:8192])
    (folder / TABLE).write_bytes(FILES[TABLE].replace(b"21", b"23"))
    (folder / "notes.txt").write_text("mine")
    return folder


def update(folder):
    assert main(["update", str(folder)]) == 0
    return contents(folder)


def beside(name, suffix=".new"):
    return "{0}{2}.{1}".format(*name.rsplit(".", 1), suffix)


def test_the_shipped_fingerprints_are_those_of_the_release():
    shipped = json.loads(folders._FIRST_RELEASE.read_bytes())["files"]
    assert shipped == {name: [folders.fingerprint(name, FILES[name])] for name in FILES}


def test_a_released_folder_comes_up_to_today_s_course_with_its_edits(tmp_path):
    run_and_save(unpack(tmp_path) / RUN)
    edit(tmp_path / EDITED)
    before, after = contents(tmp_path), update(tmp_path)
    assert after[EDITED] == before[EDITED]
    assert set(before.values()) <= set(after.values())
    for name in set(LESSONS) - {EDITED}:
        assert after[name] == (folders.COURSE / name).read_bytes()


def test_update_replaces_what_is_unedited_and_keeps_the_rest(mine, correct):
    before, latest, after = contents(mine), correct(), update(mine)
    for name in (RUN, CUT):
        assert (after[name], after[f"backups/{name}"]) == (latest[name], before[name])
    for name in (EDITED, TABLE):
        assert (after[name], after[beside(name)]) == (before[name], latest[name])
    assert update(mine) == after


def test_with_no_correction_only_damage_is_repaired(mine):
    before, after = contents(mine), update(mine)
    changed = {name for name in after if after[name] != before.get(name)}
    assert changed - {".linelab.json"} == {CUT, f"backups/{CUT}"}


def test_start_changes_nothing_but_says_what_update_would_do(mine, correct, capsys):
    def start():
        capsys.readouterr()
        main(["start", str(mine), "--copy-only"])
        return capsys.readouterr().out

    assert "newer" not in start()
    before = contents(mine)
    correct()
    said = start()
    assert "newer lessons (files: 3)" in said and f"Damaged: {CUT}" in said
    assert contents(mine) == before
    update(mine)
    assert "linelab update" not in start()


def test_later_updates_refresh_an_offer_unless_it_was_edited(mine, correct):
    correct()
    update(mine)
    edit(mine / beside(EDITED), "more of my work")
    worked = contents(mine)
    assert update(mine) == worked
    for _ in range(2):
        latest, after = correct(), update(mine)
        assert after[beside(EDITED)] == worked[beside(EDITED)]
        assert after[beside(EDITED, ".new-2")] == latest[EDITED]
        assert after[beside(TABLE)] == latest[TABLE]
        assert sum(".new" in name for name in after if "backups" not in name) == 3


def test_an_offer_may_be_deleted_or_taken(mine, correct):
    correct()
    update(mine)
    (mine / beside(TABLE)).unlink()
    (mine / beside(EDITED)).replace(mine / EDITED)
    assert not any(".new" in name for name in update(mine))
    assert correct()[EDITED] == update(mine)[EDITED]


@pytest.mark.parametrize(
    ("length", "repaired"),
    [(0, True), (30, True), (FILES[TABLE].index(b"\n") + 1, False), (-2, False)],
)
def test_a_table_cut_in_mid_row_is_damaged_but_a_shortened_one_is_edited(
    length, repaired, tmp_path, correct
):
    (unpack(tmp_path / "mine") / TABLE).write_bytes(FILES[TABLE][:length])
    assert update(tmp_path / "mine")[TABLE] == FILES[TABLE][: None if repaired else length]


def test_a_linked_lesson_and_a_damaged_record_lose_nothing(mine, correct, tmp_path):
    (mine / RUN).rename(tmp_path / "linked")
    (mine / RUN).symlink_to(tmp_path / "linked")
    (mine / ".linelab.json").write_text("{")
    before, latest, after = contents(mine), correct(), update(mine)
    assert (after[RUN], after[beside(RUN)]) == (before[RUN], latest[RUN])


def interruptions(command, folder, monkeypatch):
    """Copies of a folder as they stand half way through each write, as if the power had failed."""
    for stop in count():
        trial = shutil.copytree(folder, folder.with_name(f"trial{stop}"))
        frozen, writes = folder.with_name(f"frozen{stop}"), count()

        def fail(descriptor, stop=stop, writes=writes, trial=trial, frozen=frozen):
            if next(writes) == stop:
                os.ftruncate(descriptor, os.fstat(descriptor).st_size // 2)
                shutil.copytree(trial, frozen)
                raise KeyboardInterrupt

        with monkeypatch.context() as patch:
            patch.setattr(os, "fsync", fail)
            if main([*command, str(trial)]) == 0:
                assert stop > 4
                return
        assert not list(trial.rglob("*.part"))
        yield frozen


def test_a_copy_interrupted_at_any_file_is_finished_by_the_next(correct, tmp_path, monkeypatch):
    latest = correct()
    (tmp_path / "empty").mkdir()
    for folder in interruptions(["start", "--copy-only"], tmp_path / "empty", monkeypatch):
        assert all(latest[name] == got for name, got in contents(folder).items() if name in latest)
        main(["start", "--copy-only", str(folder)])
        assert contents(folder).items() > latest.items()
        assert set(contents(folder)) - set(latest) == {".linelab.json"}


def test_an_update_interrupted_at_any_file_loses_nothing(mine, correct, monkeypatch):
    correct()
    work = {content for name, content in contents(mine).items() if name != ".linelab.json"}
    finished = update(shutil.copytree(mine, mine.with_name("undisturbed")))
    for folder in interruptions(["update"], mine, monkeypatch):
        assert work <= set(contents(folder).values())
        assert update(folder) == finished
