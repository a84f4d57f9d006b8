"""Run inside a notebook's kernel after its last cell: works every lab through its widgets."""

import re
from itertools import product

from linelab.teaching import Choice, TimeSlider
from linelab.teaching.page.projection import screen


def extremes(control):
    last = len(control.values) - 1
    return range(last + 1) if isinstance(control, Choice) else (0, last)


def corners(lab):
    return list(product(*map(extremes, lab.controls.values())))


def look(lab, setting):
    """What the reader sees at a setting. An exception in the lab's function comes through."""
    for widget, index in zip(lab.inputs.values(), setting, strict=True):
        widget.unobserve(lab.update, "index")
        widget.index = index
        widget.observe(lab.update, "index")
    lab.update()
    bad = re.search(r"\b(nan|inf)\b|\d{9}|np\.|array\(", lab.readouts.value + lab.reason.value)
    assert not bad, f"{lab.title} shows {bad[0]} at {setting}"
    return lab.reason.value or bytes(lab.picture.value)


def check_positions(lab):
    sliders = [control for control in lab.controls.values() if not isinstance(control, Choice)]
    for slider in sliders:
        fine = slider is sliders[0] or re.search("length|cos φ|crossing", slider.label.lower())
        least = 40 if isinstance(slider, TimeSlider) else 11 if fine else 3
        assert len(slider.in_book) >= least, f"{lab.title}: {slider.label} needs {least} positions"


def audit(expected_labs):
    assert len(screen.labs) == expected_labs
    for lab in screen.labs:
        check_positions(lab)
        first = bytes(lab.picture.value)
        default = [control.start for control in lab.controls.values()]
        assert look(lab, default) == first, f"{lab.title} changed when later cells ran"
        for k, control in enumerate(lab.controls.values()):
            for index in set(extremes(control)) - {control.start}:
                moved = look(lab, [*default[:k], index, *default[k + 1 :]])
                assert moved != first, f"{lab.title}: {control.label} does not change the picture"
        for corner in corners(lab):
            look(lab, corner)
        assert look(lab, default) == first, f"{lab.title} leaves something behind"
