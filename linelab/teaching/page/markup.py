"""Markdown and TeX as HTML that needs no script: browsers typeset MathML themselves."""

import re
from functools import cache, lru_cache
from html import escape, unescape
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, tostring

if TYPE_CHECKING:
    from markdown_it import MarkdownIt

# TeX that latex2mathml misreads, and what it reads properly in its place.
_REWRITES = {
    r"\\\\\[[\d.]+[a-z]{2}\]": r"\\\\",
    r"\\(begin|end)\{aligned\}": r"\\\1{split}",
    r"\\mathrm\{([A-Za-z]+)\}": r"\\text{\1}",
    r"\\begin\{[bpv]matrix\}": r"{\g<0>",  # or its brackets grow to the tallest in the line
    r"\\end\{[bpv]matrix\}": r"\g<0>}",
    r"\\lim_": r"\\lim\\limits_",
}


@lru_cache(maxsize=8192)
def mathml(tex: str, block: bool = False) -> str:
    """`tex` in the part of MathML that every browser knows; as written, if it cannot be read."""
    from latex2mathml.converter import convert_to_element

    readable = tex
    for pattern, replacement in _REWRITES.items():
        readable = re.sub(pattern, replacement, readable)
    try:
        root = convert_to_element(readable, display="block" if block else "inline")
    except Exception:  # its errors have no base class of their own
        return f"<code>{escape(tex)}</code>"
    for node in list(root.iter()):
        node.text = node.text and unescape(node.text)
        for name in ("xmlns", "href", "style"):
            node.attrib.pop(name, None)
        if node.tag == "menclose":
            node.tag, node.attrib = "mrow", {"class": "linelab-boxed"}
        elif node.tag == "mtable" and node.find("mtr/mtd[@columnalign='right']") is not None:
            node.attrib = {"class": "linelab-aligned", "displaystyle": "true"}
        elif node.tag == "msup" and unescape(node[1].text or "") == "′":
            node.tag = "mrow"  # a prime is raised already
        elif node.tag == "mo" and node.text in ("|", "/", "."):
            node.attrib |= {"lspace": "0", "rspace": "0"}
        elif node.tag in ("mrow", "mtd"):
            _space(node)
    root.set("alttext", tex)
    return tostring(root, encoding="unicode", short_empty_elements=False)


def _space(row: Element) -> None:
    """Space a row as TeX does: a gap round a function's name, and none after a sign."""
    for before, node, after in zip([None, *row], row, [*row[1:], None], strict=False):
        name = node[0] if node.tag in ("msup", "msub") else node
        opening = before is None or (before.tag == "mo" and unescape(before.text or "") in "=≈([,")
        if name.tag in ("mi", "mo") and re.fullmatch("[A-Za-z]{2,}", name.text or ""):
            bracket = after is not None and after.tag == "mo"
            name.tag = "mo"
            name.attrib |= {"lspace": "0" if opening else "0.17em"}
            name.attrib |= {"rspace": "0" if bracket else "0.17em"}
        elif node.tag == "mo" and opening and unescape(node.text or "") in ("−", "+"):
            node.set("form", "prefix")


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
