"""The Sphinx extension that turns the notebooks into the book's pages."""

import re
from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from book.hooks.api import api_page
from book.hooks.contents import write_contents_script
from book.hooks.execution import executed, fingerprint, run_missing
from book.hooks.formulas import formula_sheet
from book.hooks.slides import dress_page

# What becomes of a tagged cell's code on the page. An answer check's code holds the answer.
_CODE_ON_PAGE = {
    "lab": "hide-input",
    "derivation": "hide-input",
    "drawing": "hide-input",
    "setup": "hide-input",
    "exercise": "remove-input",
    "check": "remove-input",
    "predict": "remove-input",
    "problem": "remove-input",
    "generated": "remove-input",
}
_FORMULA_SHEET, _API = "book/reference/formulas", "book/reference/api"
_CONTENTS = "linelab-contents.js"


def _notebooks(env: BuildEnvironment) -> dict[str, Path]:
    paths = {name: Path(env.doc2path(name)) for name in sorted(env.found_docs)}
    return {name: path for name, path in paths.items() if path.suffix == ".ipynb"}


def _cache(app: Sphinx) -> Path:
    return Path(app.outdir).parent / "executed"


def _outdated(app: Sphinx, env: Any, added: set[str], changed: set[str], _: set[str]) -> set[str]:
    """Run what needs running. Sphinx sees edits to a page, but not to the package under it."""
    notebooks = _notebooks(app.env)
    run_missing(list(notebooks.values()), _cache(app))
    before = getattr(app.env, "linelab_fingerprints", {})
    now = {name: fingerprint(path) for name, path in notebooks.items()}
    app.env.linelab_fingerprints = now  # type: ignore[attr-defined]
    stale = {name for name in now if now[name] != before.get(name)}
    return stale | {_FORMULA_SHEET, _API} & app.env.found_docs if stale or changed else stale


def _read(app: Sphinx, name: str, source: list[str]) -> None:
    notebooks = _notebooks(app.env)
    if name in notebooks:
        notebook = executed(notebooks[name], _cache(app))
        for cell in notebook.cells:
            tags = cell.metadata.setdefault("tags", [])
            if cell.cell_type == "code":
                tags += [_CODE_ON_PAGE[tag] for tag in tags if tag in _CODE_ON_PAGE][-1:]
        source[0] = nbformat.writes(notebook)
    elif name == _FORMULA_SHEET:
        lessons = {n: executed(p, _cache(app)) for n, p in notebooks.items() if "notebooks/" in n}
        source[0] += formula_sheet(lessons)
    elif name == _API:
        source[0] += api_page()


def _finished(app: Sphinx, error: Exception | None) -> None:
    if not error:
        notebooks = {n: executed(p, _cache(app)) for n, p in _notebooks(app.env).items()}
        write_contents_script(notebooks, Path(app.outdir) / "_static" / _CONTENTS)


def _drop_thebe(app: Sphinx, name: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """Thebe is always loaded, is never used, and throws an error on every page."""
    for kind in ("script_files", "css_files"):
        context[kind][:] = [
            asset
            for asset in context[kind]
            if not re.search("thebe", f"{asset.filename} {asset.attributes}", re.IGNORECASE)
        ]


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("env-get-outdated", _outdated)
    app.connect("source-read", _read)
    app.connect("html-page-context", _drop_thebe, priority=900)
    app.connect("build-finished", _finished)
    app.add_js_file(_CONTENTS)
    app.connect("html-page-context", dress_page)
    return {"parallel_read_safe": True}
