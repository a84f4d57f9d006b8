"""A question bank in Moodle XML: a category for each problem, and a question for each version."""

from collections.abc import Mapping, Sequence
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Comment, Element, SubElement, indent, tostring

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from linelab.course.pages import lettered
from linelab.teaching.problems.parts import Number, Options, Part, Version

# Moodle typesets TeX itself, and its editor can then still change a formula.
_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
dollarmath_plugin(_MARKDOWN, double_inline=True, allow_labels=False)
for _rule in ("math_inline", "math_inline_double", "math_block"):
    _form = r"\({}\)" if _rule == "math_inline" else r"\[{}\]"
    _MARKDOWN.add_render_rule(
        _rule, lambda _, tokens, k, *__, form=_form: form.format(escape(tokens[k].content.strip()))
    )


class _Box(NamedTuple):
    """One thing to fill in. The texts are HTML, and the right answer is the first."""

    label: str
    answers: list[tuple[str, str, str]]  # each with its absolute tolerance and its feedback
    unit: str | None = None  # None for a choice


def _number_box(part: Number, name: str, turn: complex) -> _Box:
    """The box for the real part of the answer times `turn`."""
    answers: list[tuple[str, str, str]] = []
    for message, value in [("", part.answer), *part.slips.items()]:
        # A slip in the other box alone must not be blamed on this one.
        differs = abs(((value - part.answer) * turn).real) > part.tolerance * abs(part.answer)
        if not answers or (differs and (part.is_complex or not value.imag)):
            margin = part.tolerance * abs(value)
            answers.append((f"{(value * turn).real:z.8g}", f"{margin:.6g}", escape(message)))
    return _Box(escape(part.label) + name, answers, escape(part.unit))


def _boxes(part: Part) -> list[_Box]:
    if isinstance(part, Options):
        options = {part.right: "", **part.wrong}.items()
        answers = [(_MARKDOWN.renderInline(text), "", escape(why)) for text, why in options]
        return [_Box(_MARKDOWN.renderInline(part.label), answers)]
    turns = {", real part": 1, ", imaginary part": -1j} if part.is_complex else {"": 1}
    return [_number_box(part, name, turn) for name, turn in turns.items()]


def _protected(html: str) -> str:
    """Inside a gap, Moodle splits at ~, # and }, and then decodes entities once."""
    html = html.replace("~", "&#126;").replace("&", "&amp;")
    return html.replace("#", r"\#").replace("}", r"\}") + " " * html.endswith("\\")


def _gap(box: _Box) -> str:
    answers = "~%0%".join(
        _protected(text) + (margin and f":{margin}") + (why and f"#{_protected(why)}")
        for text, margin, why in box.answers
    )
    if box.unit is None:  # shuffled buttons, since a drop-down list cannot show maths
        return f"{{1:MULTICHOICE_VS:={answers}}}"
    return f"{{1:NUMERICAL:={answers}}} {box.unit}"


def _add(parent: Element, tag: str, text: str, **attributes: str) -> Element:
    element = SubElement(parent, tag, attributes)
    SubElement(element, "text").text = "".join(c for c in text if c >= " " or c == "\n")
    return element


def _question(quiz: Element, name: str, version: Version) -> None:
    boxes = [(letter, box) for letter, part in lettered(version).items() for box in _boxes(part)]
    only = boxes[0][1]
    if len(boxes) > 1:
        kind = "cloze"
        asked = "".join(f"<p>({letter}) {box.label} {_gap(box)}</p>" for letter, box in boxes)
    elif only.unit is None:
        kind, asked = "multichoice", f"<p>{only.label}</p>"
    else:
        kind, asked = "numerical", f"<p>{only.label}{only.unit and f', in {only.unit}'}:</p>"
    if digits := [part.digits for part in version.parts if isinstance(part, Number)]:
        asked += f"<p>Type numbers with no unit, to {max(digits)} figures or more.</p>"
    question = SubElement(quiz, "question", type=kind)
    _add(question, "name", name)
    _add(question, "questiontext", _MARKDOWN.render(version.statement) + asked, format="html")
    _add(question, "generalfeedback", _MARKDOWN.render(version.solution), format="html")
    if kind == "multichoice":
        SubElement(question, "single").text = SubElement(question, "shuffleanswers").text = "true"
    for k, (text, margin, why) in enumerate([] if kind == "cloze" else only.answers):
        answer = _add(question, "answer", text, fraction="0" if k else "100", format="html")
        _add(answer, "feedback", why, format="html")
        if margin:
            SubElement(answer, "tolerance").text = margin
    _add(question, "hint", _MARKDOWN.render(version.hint), format="html")


def question_bank(title: str, problems: Mapping[str, Sequence[Version]]) -> bytes:
    quiz = Element("quiz")
    quiz.append(Comment(" linelab question bank, version 1 "))
    for name, versions in problems.items():
        path = "/".join(f" {step.replace('/', '//')} " for step in ("linelab", title, name))
        _add(SubElement(quiz, "question", type="category"), "category", path)
        for number, version in enumerate(versions, 1):
            _question(quiz, f"{name}, version {number}", version)
    indent(quiz)
    return bytes(tostring(quiz, encoding="UTF-8", xml_declaration=True))
