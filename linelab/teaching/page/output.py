"""Puts HTML on the page with the styles and scripts that it needs, in JupyterLab or the book."""

from functools import cache
from importlib.resources import files
from typing import Any

from IPython.display import display

FULL_SCREEN_BUTTON = '<button type="button" class="linelab-expand">Full screen</button>'


@cache
def assets(*names: str) -> str:
    """Files of the web folder as inline tags, so that an output needs nothing outside itself."""
    tags = []
    for name in names:
        text = (files("linelab.teaching.page") / "web" / name).read_text(encoding="utf-8")
        if name.endswith(".css"):
            tags.append(f"<style>{text}</style>")
        else:
            # Each script listens on the whole document, so only its first copy may run.
            ran = f"(window.linelabScripts ??= {{}})['{name}']"
            tags.append(f"<script>if (!{ran}) {{ {ran} = true;\n{text}}}</script>")
    return "".join(tags)


def publish(html: str, plain: str, **metadata: Any) -> None:
    """Display `html`, with `plain` for a terminal."""
    display({"text/html": html, "text/plain": plain}, raw=True, metadata=metadata)
