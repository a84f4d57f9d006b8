import pytest

from linelab import InputError
from linelab.teaching.problems.answers import answer_html

REPLIES = {
    "1250": "Right",
    " 1 250,0 ": "Right",
    "1,250": "Right",
    "1.250,0": "Right",
    "1.25e3": "Right",
    "1,25×10^3 kV": "Right",
    "1259": "Right",
    "1270": "Close",
    "−1250": "sign",
    "2165": "√3 times too large",
    "721,7": "√3 times too small",
    "3750": "is 3 times too large",
    "1.25": "1000 times too small",
    "1250000": "wanted in kV",
    "21.8": "degrees and radians",
    "625": "<b>Half</b>",
    "0": "Nothing",
    "999": "Go through your steps",
    "": "Type a number in kV",
    "1,2,3": "Type a number",
    "<img src=x>": "Type a number",
}


def test_each_slip_is_named(page):
    page.set_content(answer_html("U", 1250, "kV", 0.01, {"<b>Half</b>": 625, "Nothing": 0}))
    for typed, reply in REPLIES.items():
        page.get_by_label("U").fill(typed)
        page.get_by_role("button", name="Check").click()
        assert reply in page.get_by_role("status").inner_text(), typed


def test_a_slip_that_would_pass_as_right_is_refused():
    with pytest.raises(InputError, match='the slip "Near" is 100'):
        answer_html("U", 100, "kV", 0.01, {"Near": 100.5})
