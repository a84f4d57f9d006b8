"""What a page gains in the browser: formulas that break or scroll, and a lesson's slides."""

import re

from docutils.nodes import document
from sphinx.application import Sphinx

from linelab.teaching.page.output import assets

_ASSET = re.compile(r"<style>.*?</style>|<script>if \(!\(window\.linelab.*?</script>", re.DOTALL)


def _once_each(body: str) -> str:
    """Every output brings its own assets. A script's first copy runs, and a style's last wins."""
    kept: dict[str, int] = {}
    for found in _ASSET.finditer(body):
        if found[0].startswith("<style>") or found[0] not in kept:
            kept[found[0]] = found.start()
    return _ASSET.sub(lambda found: found[0] * (kept[found[0]] == found.start()), body)


def dress_page(
    app: Sphinx, name: str, template: str, context: dict[str, object], tree: document | None
) -> None:
    if tree is not None:
        context["body"] = _once_each(f"{assets('wide.css', 'wide.js')}{context['body']}")
    if re.search(r"(^|/)\d+_\d+_\w+$", name):
        app.add_css_file("slides.css")
        app.add_js_file("pagination.js", loading_method="defer")
        app.add_js_file("slides.js", loading_method="defer")
