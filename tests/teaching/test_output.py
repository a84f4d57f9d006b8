import re

import pytest

from linelab.teaching.page import output
from linelab.teaching.page.markup import rich

CARD = f'<div class="linelab-panel">{rich("Is $a<b$? &lt;button&gt;")}<button>Check</button></div>'


@pytest.fixture
def published(monkeypatch):
    def html(source, book=""):
        shown = []
        monkeypatch.setenv(output.BOOK_VARIABLE, book)
        monkeypatch.setattr(output, "display", lambda data, **_: shown.append(data["text/html"]))
        output.publish(source, "")
        return shown[0]

    return html


def test_an_output_with_buttons_has_a_plain_face_for_an_untrusted_notebook(published):
    html = published(output.assets("panel.css", "panel.js") + CARD)
    [face] = re.findall("<template>(.*)</template>", html, re.S)
    assert CARD in html and "does not trust" in face
    assert face.endswith(r"<div><p>Is \(a&lt;b\)? &lt;button&gt;</p></div>")
    assert not re.search("<(style|script|button)", face)


def test_the_book_and_outputs_without_buttons_are_left_alone(published):
    assert published(CARD, book="1") == CARD
    assert published("<p>Text</p>") == "<p>Text</p>"
