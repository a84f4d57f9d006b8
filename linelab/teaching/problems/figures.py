"""Numbers as TeX, for the lines of a worked solution."""

import cmath
import math
import re

from linelab.tables import quantity

_PLAIN = str.maketrans("−⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "--0123456789")


def tex(value: complex, unit: str = "", digits: int = 4) -> str:
    """A real or complex number to `digits` figures, as TeX. The value is already in `unit`.

    An exact value loses its trailing zeros, so `tex(20, "kV")` reads 20 kV and not 20.00 kV.
    """
    text = quantity(value, digits=digits)
    parts = complex(value).real, complex(value).imag
    if all(math.isclose(part, float(f"{part:.{digits}g}"), rel_tol=1e-12) for part in parts):
        text = re.sub(r"(\.\d*[1-9])0+\b|\.0+\b", lambda zeros: zeros[1] or "", text)
    text = re.sub(r"× 10([⁻⁰¹²³⁴-⁹]+)", r"\\times 10^{\1}", text).translate(_PLAIN)
    if unit == "°":
        return rf"{text}^\circ"
    return rf"{text}\ \text{{{unit}}}".replace(r"\text{%}", r"\%") if unit else text


def polar(value: complex, unit: str = "", digits: int = 4) -> str:
    """A phasor's magnitude and its angle in degrees, as TeX."""
    degrees = math.degrees(cmath.phase(value))
    return rf"{tex(abs(value), unit, digits)}\,\angle\,{{{degrees:z.2f}}}^\circ"
