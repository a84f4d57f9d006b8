"""The script that marks, in the book's contents, how much of each page the reader has done."""

import json
from collections.abc import Mapping
from pathlib import Path

from nbformat import NotebookNode

from linelab.teaching.page.output import assets


def write_contents_script(notebooks: Mapping[str, NotebookNode], path: Path) -> None:
    """From executed notebooks, keyed by their document names."""
    counted = {
        f"{document}.html": [
            name
            for cell in notebook.cells
            for output in cell.get("outputs", [])
            for name in output.get("metadata", {}).get("counted", [])
        ]
        for document, notebook in notebooks.items()
    }
    memory = assets("memory.js").removeprefix("<script>").removesuffix("</script>")
    marks = Path(__file__).with_name("contents.js").read_text("utf-8")
    path.write_text(f"{memory}\n{{\nconst COUNTED = {json.dumps(counted)};\n{marks}}}\n", "utf-8")
