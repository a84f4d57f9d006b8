"""What lessons are made of: labs, stepped derivations, answer checks, drawings and their style."""

from linelab.teaching.drawings.diagrams import arrow, circuit, contour_lines, ladder
from linelab.teaching.labs.controls import Choice, PowerFactorSlider, Slider, Steps, TimeSlider
from linelab.teaching.labs.lab import Lab
from linelab.teaching.page.projection import projector
from linelab.teaching.problems.answers import check_answer
from linelab.teaching.showing import show
from linelab.teaching.style import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY, use_style

__all__ = [
    "BLUE",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "PINK",
    "RED",
    "SKY",
    "Choice",
    "Lab",
    "PowerFactorSlider",
    "Slider",
    "Steps",
    "TimeSlider",
    "arrow",
    "check_answer",
    "circuit",
    "contour_lines",
    "ladder",
    "projector",
    "show",
    "use_style",
]
