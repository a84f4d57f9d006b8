"""What lessons are made of: labs, stepped derivations, tasks, answer boxes and drawings."""

from linelab.teaching.drawings.diagrams import arrow, circuit, contour_lines, ladder
from linelab.teaching.labs.controls import Choice, PowerFactorSlider, Slider, Steps, TimeSlider
from linelab.teaching.labs.lab import Lab
from linelab.teaching.page.projection import projector
from linelab.teaching.problems.answers import check_answer, predict
from linelab.teaching.problems.progress import show_progress
from linelab.teaching.showing import show
from linelab.teaching.style import BLUE, GREEN, GREY, INK, ORANGE, PINK, RED, SKY, use_style
from linelab.teaching.tasks import Task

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
    "Task",
    "TimeSlider",
    "arrow",
    "check_answer",
    "circuit",
    "contour_lines",
    "ladder",
    "predict",
    "projector",
    "show",
    "show_progress",
    "use_style",
]
