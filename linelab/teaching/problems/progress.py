"""The panel that saves, loads and clears what the browser remembers."""

from linelab.teaching.page.output import assets, publish
from linelab.teaching.problems.answers import BOX_ASSETS, WAKE


def show_progress() -> None:
    """Show how many answers this browser remembers, with buttons to save, load and clear them."""
    publish(
        f'{assets(*BOX_ASSETS, "progress.js")}<div class="linelab-panel linelab-progress">'
        '<div class="linelab-bar"><span class="linelab-title">Your progress</span>'
        '<button type="button" class="linelab-save">Save to a file</button>'
        '<button type="button" class="linelab-load">Load a file</button>'
        '<button type="button" class="linelab-clear">Clear</button></div>'
        f'<input type="file" accept=".json" hidden><p role="status"></p>{WAKE}</div>',
        "Your progress is kept by the browser.",
    )
