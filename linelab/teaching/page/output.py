"""Puts HTML on the page with the styles and scripts that it needs, in JupyterLab or the book."""

import gzip
import os
import re
from base64 import b64encode
from functools import cache
from importlib.resources import files

from IPython.display import display

BOOK_VARIABLE = "LINELAB_BOOK"
FULL_SCREEN_BUTTON = '<button type="button" class="linelab-expand">Full screen</button>'
_UNTRUSTED = (
    "This copy was saved elsewhere, so Jupyter does not trust it and has switched its buttons off. "
    "To bring them back, choose Run ▸ Run All Cells."
)
_NEEDS_SCRIPT = re.compile(
    r"<(style|script|button|select|template)\b.*?</\1>|<span [^>]*aria-live.*?</span>", re.S
)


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


def gzipped(text: str) -> str:
    """Gzip in base64, for a page's script to unpack. The same text always gives the same result."""
    return b64encode(gzip.compress(text.encode(), compresslevel=6, mtime=0)).decode()


def if_untrusted(html: str) -> str:
    """Seen only where Jupyter has cleaned the output: it drops this tag, but not its content."""
    return f"<template>{html}</template>"


def publish(html: str, plain: str, **metadata: object) -> None:
    """Display `html`, with `plain` for a terminal."""
    display(bundle(html, plain), raw=True, metadata=metadata)


def bundle(html: str, plain: str) -> dict[str, str]:
    """An output's data.

    A notebook saved elsewhere loses its scripts, style sheets and MathML. So whatever has buttons
    carries a second face for that case, which says why and reads as ordinary text.
    """
    if "<button" in html and not os.environ.get(BOOK_VARIABLE):
        # Jupyter's cleaning refuses the second value, and so leaves the first.
        trusted = f'<div style="display:none;display:var(--linelab-none,contents)">{html}</div>'
        html = trusted + if_untrusted(f"<p><i>{_UNTRUSTED}</i></p>{_as_text(html)}")
    return {"text/html": html, "text/plain": plain}


def _as_text(html: str) -> str:
    """Without classes, since the style sheets of a trusted output reach the whole page."""
    html = re.sub(r'<input type="text"[^>]*>', " ______ ", _NEEDS_SCRIPT.sub("", html))
    html = re.sub(r"<input [^>]*>", "<br>", html)  # one choice to a line
    html = re.sub(r'(?s)<math [^>]*?alttext="([^"]*)".*?</math>', _as_tex, html)
    html = re.sub(
        r"<\w[^>]*>", lambda tag: re.sub(r' (class|id|data-[\w-]+)="[^"]*"', "", tag[0]), html
    )
    return html.replace("<small", " <small")


def _as_tex(math: re.Match[str]) -> str:
    return rf"\[{math[1]}\]" if 'display="block"' in math[0] else rf"\({math[1]}\)"
