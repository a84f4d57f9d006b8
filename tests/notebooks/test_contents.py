import re

import nbformat
import pytest
import yaml

from tests.notebooks.cells import COURSE, ROOT

PAGES = sorted(COURSE.glob("[1-9]*/*.ipynb"))


def links(path):
    cells = nbformat.read(path, 4).cells
    prose = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    found = re.findall(r"\]\(([\w./-]+\.[a-z]+)(?:#[^)]*)?\)", prose)
    return [(path.parent / link).resolve() for link in found]


def test_the_start_page_and_the_book_list_every_lesson_in_order():
    parts = yaml.safe_load((ROOT / "book/_toc.yml").read_text("utf-8"))["parts"]
    pages = [ROOT / f"{chapter['file']}.ipynb" for part in parts for chapter in part["chapters"]]
    assert [page for page in pages if page.is_relative_to(COURSE)] == PAGES
    assert links(COURSE / "start.ipynb") == PAGES


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.stem)
def test_links_work_in_a_student_s_folder_and_the_last_leads_on(path):
    targets = links(path)
    assert all(target.is_file() and target.is_relative_to(COURSE) for target in targets)
    if path != PAGES[-1]:
        assert targets[-1] == PAGES[PAGES.index(path) + 1]
