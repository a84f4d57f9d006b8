"""The bank is read back by the rules of Moodle's importer, as its source gives them."""

import re
from html import unescape
from xml.etree import ElementTree

import pytest


@pytest.fixture
def bank(set_homework):
    categories = {}
    for question in ElementTree.parse(set_homework(1, "--title=1/2 <b>") / "moodle.xml").getroot():
        if question.get("type") == "category":
            steps = re.split(r"(?<!/)/(?!/)", question.findtext("category/text"))
            path = [step.replace("//", "/").strip() for step in steps]
            assert path[:-1] == ["linelab", "1/2 <b>"]
        else:
            assert question.findtext("name/text") and question.findtext("hint/text")
            assert "SOLVED" in question.findtext("generalfeedback/text")
            categories.setdefault(path[-1], []).append(question)
    return categories


def gaps(text):
    """Each gap's kind, and its (fraction, answer, feedback) as Moodle would store them."""

    def stored(piece):
        return unescape(piece).replace(r"\}", "}").replace(r"\#", "#")

    for kind, inside in re.findall(r"\{1:([A-Z_]+):(.*?)(?<!\\)\}", text):
        pieces = re.split(r"(?<!\\)~", inside)
        found = [re.fullmatch(r"(=|%0%)(.+?)(?:(?<!\\)#(.*))?", one).groups("") for one in pieces]
        yield kind, [(mark, stored(answer), stored(why)) for mark, answer, why in found]


def test_one_number_is_a_numerical_question_with_an_absolute_tolerance(bank):
    assert len(bank["9.1 Ohm's law"]) >= 20
    for question in bank["9.1 Ohm's law"]:
        R = int(re.search(r"across (\d+)", question.findtext("questiontext/text"))[1])
        right, slip = question.findall("answer")
        assert question.get("type") == "numerical"
        assert (right.get("fraction"), slip.get("fraction")) == ("100", "0")
        assert float(right.findtext("text")) == pytest.approx(1e6 / R)
        assert float(right.findtext("tolerance")) == pytest.approx(1e4 / R, rel=1e-5)
        assert slip.findtext("feedback/text") == "SLIP: you &lt;multiplied&gt;."


def test_one_choice_is_a_multichoice_question(bank):
    [question] = bank["9.2 A choice"]
    answers = [(a.get("fraction"), a.findtext("text")) for a in question.findall("answer")]
    assert (question.get("type"), answers) == ("multichoice", [("100", "rises"), ("0", "falls")])


def test_several_parts_are_a_cloze_question_whose_texts_survive(bank):
    question = bank["9.1 V/I & more"][0]
    text = question.findtext("questiontext/text")
    assert question.get("type") == "cloze" and r"\(a &lt; b\)" in text
    (first, [real]), (second, [imaginary, slip]), (third, options) = gaps(text)
    assert (first, second, third) == ("NUMERICAL", "NUMERICAL", "MULTICHOICE_VS")
    Z = complex(-300, -int(re.search(r"j(\d+)", text)[1])) / 7
    for box, value in ((real, Z.real), (imaginary, Z.imag), (slip, -Z.imag)):
        assert list(map(float, box[1].split(":"))) == pytest.approx([value, abs(Z) / 100], 1e-5)
    assert "<b>" not in slip[2] and unescape(slip[2]).strip() == "SLIP ~ #1 {j} <b> \\"
    assert [(mark, unescape(option), why) for mark, option, why in options] == [
        ("=", r"\(\frac{a}{b}\)", ""),
        ("%0%", r"=\(a~b\) #2", "SLIP two"),
        ("%0%", "%50% <i>", "SLIP three"),
    ]
