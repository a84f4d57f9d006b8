import pytest

from linelab import InputError
from linelab.files import read_tower, sample_file


def test_a_sample_is_the_student_s_own_copy_or_else_the_package_s(tmp_path, monkeypatch):
    (tmp_path / "chapter").mkdir()
    monkeypatch.chdir(tmp_path / "chapter")
    assert read_tower(sample_file("tower.csv")).wires
    (tmp_path / "data").mkdir()
    (tmp_path / "data" / "tower.csv").write_text("mine")
    assert sample_file("tower.csv").read_text() == "mine"


def test_an_unknown_sample_is_refused_with_the_list():
    with pytest.raises(InputError, match=r"'towers\.csv'.*five_bus\.m"):
        sample_file("towers.csv")
