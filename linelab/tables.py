"""Numbers with units, and the small tables as which results display."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from math import floor, isfinite, log10

import numpy as np
from numpy.typing import ArrayLike

__all__ = ["Table", "phasor", "quantity"]

_PREFIXES = {-4: "p", -3: "n", -2: "µ", -1: "m", 0: "", 1: "k", 2: "M", 3: "G"}
_TAKE_PREFIX = {"V", "A", "W", "var", "VA", "Ω", "S", "H", "F", "Hz", "s", "m", "J", "T", "Wh"}
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def _exponent(size: float, digits: int) -> int:
    """The power of ten of `size` once it is rounded."""
    return floor(log10(float(f"{size:.{digits}g}"))) if size and isfinite(size) else 0


def _digits(value: float, digits: int, size: float) -> str:
    """`value`, to the decimal place that shows `digits` figures of `size`."""
    if not isfinite(value):
        return str(value).replace("inf", "∞").replace("-", "−")
    exponent = _exponent(size, digits)
    if not -5 < exponent < 9:
        mantissa = _digits(value / 10.0**exponent, digits, size / 10.0**exponent)
        power = f" × 10{str(exponent).translate(_SUPERSCRIPTS)}"
        return mantissa if mantissa == "0" else mantissa + power
    text = f"{value:.{max(digits - 1 - exponent, 0)}f}"
    return "0" if float(text) == 0 else text.replace("-", "−")


def quantity(value: ArrayLike, unit: str = "", digits: int = 4) -> str:
    """A number to `digits` figures with its unit: `quantity(150234, "V")` is "150.2 kV".

    A plain SI unit gains a prefix. Any other ("kV", "Ω/km", "%") is printed as it stands, after
    a value that is already in that unit. An array is summarised by its range.
    """
    array = np.asarray(value)
    if array.size != 1:
        if array.size == 0:
            return "none"
        sizes = np.abs(array) if np.iscomplexobj(array) else array
        low, high = (quantity(end, unit, digits) for end in (sizes.min(), sizes.max()))
        return f"{low} to {high} ({array.size} values)"
    number = complex(array.item())
    if unit in _TAKE_PREFIX:
        step = max(-4, min(_exponent(abs(number), digits) // 3, 1 if unit in ("m", "V") else 3))
        step = min(step, 0) if unit == "s" else step
        number = complex(number.real / 1000.0**step, number.imag / 1000.0**step)
        unit = _PREFIXES[step] + unit
    text = _digits(number.real, digits, abs(number))
    imaginary = _digits(abs(number.imag), digits, abs(number))
    if imaginary != "0":
        sign = "−" if number.imag < 0 else "+"
        alone = f"{sign.strip('+')}j{imaginary}"
        text = alone if text == "0" else f"{text} {sign} j{imaginary}"
    return text + unit if unit in ("", "°") else f"{text} {unit}"


def phasor(value: ArrayLike, unit: str = "", digits: int = 4) -> str:
    """A complex number as magnitude and angle: "150.2 kV ∠8.98°"."""
    magnitude = quantity(np.abs(value), unit, digits)
    if np.size(value) != 1 or not np.any(value):
        return magnitude
    degrees = round(float(np.angle(np.asarray(value).item(), deg=True)), 2) + 0.0
    return f"{magnitude} ∠{degrees:.2f}°".replace("-", "−")


def _cell(value: ArrayLike) -> str:
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    return str(value) if isinstance(value, str | int | np.integer) else quantity(value)


class Table:
    """Rows that display as a table, in a notebook or a terminal. Text is never read as HTML.

    `rows` is a mapping of labels to values, or a sequence of rows under a `header`.
    Bare numbers are shown to four figures; `quantity` and `phasor` add units.
    """

    def __init__(
        self,
        rows: Mapping[str, ArrayLike] | Iterable[Sequence[ArrayLike]],
        header: Sequence[str] = (),
        title: str = "",
    ) -> None:
        listed = rows.items() if isinstance(rows, Mapping) else rows
        self.rows = [[_cell(value) for value in row] for row in listed]
        self.header, self.title = list(header), title

    def __repr__(self) -> str:
        rows = [self.header, *self.rows] if self.header else self.rows
        widths = [max(map(len, column)) for column in zip(*rows, strict=False)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([self.title, *lines] if self.title else lines)

    def _repr_html_(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            aligned = (
                f'<{tag} style="text-align:{"right" if k else "left"}">{_text(cell)}</{tag}>'
                for k, cell in enumerate(cells)
            )
            return f"<tr>{''.join(aligned)}</tr>"

        caption = f"<caption>{_text(self.title)}</caption>" if self.title else ""
        head = f"<thead>{row(self.header, 'th')}</thead>" if self.header else ""
        body = "".join(row(cells, "td") for cells in self.rows)
        return (
            '<div class="linelab-table tex2jax_ignore mathjax_ignore" style="overflow-x:auto">'
            f'<table style="caption-side:top">{caption}{head}<tbody>{body}</tbody></table></div>'
        )


def _text(text: str) -> str:
    # MathJax pairs delimiters only within one element, so a span round each keeps it literal.
    return escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


class Tabulated:
    """Makes a result display as its `table()`. Use with `@dataclass(frozen=True, repr=False)`."""

    def table(self) -> Table:
        """The result as a small table with units."""
        raise NotImplementedError

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
