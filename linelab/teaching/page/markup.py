"""Markdown and TeX as HTML that needs no script: browsers typeset MathML themselves."""

from functools import cache, lru_cache
from html import unescape
from typing import TYPE_CHECKING
from xml.etree.ElementTree import tostring

if TYPE_CHECKING:
    from markdown_it import MarkdownIt


@lru_cache(maxsize=8192)
def mathml(tex: str, block: bool = False) -> str:
    from latex2mathml.converter import convert_to_element

    # Its own `convert` would let the content of \text{} through as HTML.
    root = convert_to_element(tex, display="block" if block else "inline")
    del root.attrib["xmlns"]
    for element in root.iter():
        element.text = element.text and unescape(element.text)
    return tostring(root, encoding="unicode", method="html")


@cache
def _reader() -> "MarkdownIt":
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    reader = MarkdownIt("commonmark", {"html": False}).enable("table")
    dollarmath_plugin(reader, double_inline=True, allow_labels=False)
    for rule in ("math_inline", "math_inline_double", "math_block"):
        block = rule != "math_inline"
        reader.add_render_rule(
            rule, lambda _, tokens, k, *__, block=block: mathml(tokens[k].content.strip(), block)
        )
    return reader


def rich(markdown: str, *, inline: bool = False) -> str:
    """Markdown with `$...$` and `$$...$$` maths. Any HTML in it stays text."""
    return _reader().renderInline(markdown) if inline else _reader().render(markdown).strip()
