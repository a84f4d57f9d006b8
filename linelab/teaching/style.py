"""The course's one plotting style."""

import matplotlib.style
import numpy as np
from cycler import cycler
from matplotlib.colors import to_hex, to_rgb

# Okabe and Ito's palette, which stays distinct under every common colour blindness.
BLUE, RED, GREEN = "#0072B2", "#D55E00", "#009E73"
ORANGE, PINK, SKY = "#E69F00", "#CC79A7", "#56B4E9"
INK, GREY = "#222222", "#6E6E6E"

PIXELS_PER_INCH = 100  # a figure's size on the page, before a narrow screen shrinks it

_LIGHTER_ON_DARK = {BLUE: "#3A9BDC", SKY: "#A5DBFA", RED: "#F0782A", GREEN: "#1FB98C"}


def on_dark(colour: str) -> str:
    """What a colour becomes on a dark page. Greys and tints swap light for dark; hues stay."""
    rgb = np.array(to_rgb(colour))
    white, black = rgb.min(), 1 - rgb.max()
    if np.ptp(rgb) > 0.2 and white < 0.6 and black < 0.5:
        return _LIGHTER_ON_DARK.get(colour.upper(), colour)
    paper = 0.07
    return to_hex(tuple(paper + (1 - paper) * (rgb - white + black).clip(0, 1)))


def use_style() -> None:
    """Give figures the course's look, and print arrays to four figures."""
    np.set_printoptions(precision=4)
    matplotlib.style.use(
        {
            "figure.figsize": (7.2, 3.6),
            "figure.dpi": PIXELS_PER_INCH,
            "figure.facecolor": "white",
            "figure.constrained_layout.use": True,
            "font.size": 10.5,
            "text.color": INK,
            "axes.prop_cycle": cycler(color=[BLUE, RED, GREEN, ORANGE, PINK, SKY, INK]),
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.edgecolor": GREY,
            "axes.labelcolor": INK,
            "axes.titlesize": 11,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.formatter.useoffset": False,
            "grid.color": "#E4E4E4",
            "lines.linewidth": 2,
            "legend.frameon": False,
            "legend.fontsize": 10,
            "image.cmap": "viridis",
        }
    )
