"""A lab's controls. Each is a list of values with their labels, and a default."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from linelab.checks import finite, one_of, positive, require, whole
from linelab.errors import InputError

_FEWEST = 5


class Control:
    """JupyterLab offers every value. The book offers `positions` of them, spread evenly, and
    never fewer than five of a longer list.
    """

    def __init__(
        self, label: str, values: Sequence[object], texts: Sequence[str], start: int, positions: int
    ) -> None:
        if len(values) < 2 or len(set(texts)) < len(texts):
            raise InputError(f"{label} has the values {texts}; it needs two or more, all distinct.")
        self.label, self.values, self.texts, self.start = label, list(values), list(texts), start
        count = min(max(whole("positions", positions, least=2), _FEWEST), len(values))
        chosen = np.linspace(0, len(values) - 1, count).round().astype(int).tolist()
        nearest = min(chosen, key=lambda index: abs(index - start))
        if 0 < nearest < len(values) - 1:
            chosen.remove(nearest)
        self.in_book: list[int] = sorted({*chosen, start})

    @property
    def default(self) -> object:
        return self.values[self.start]


def _text(value: float, unit: str) -> str:
    number = np.format_float_positional(value, precision=6, fractional=False, trim="-")
    number = number.replace("-", "−").replace("inf", "∞")
    return number + unit if unit in ("", "°") else f"{number} {unit}"


def _index(label: str, values: Sequence[float], default: float) -> int:
    matches = np.flatnonzero(np.isclose(values, default, rtol=1e-9, atol=0))
    allowed = f"one of the slider's values, {values[0]:g} to {values[-1]:g}"
    require(f"the default of {label}", default, matches.size > 0, allowed)
    return int(matches[0])


def _range(label: str, low: float, high: float, step: float) -> list[float]:
    steps = (finite(label, high) - finite(label, low)) / positive(f"the step of {label}", step)
    ok = 1 <= round(float(steps)) <= 2000 and np.isclose(steps, np.round(steps))
    require(f"the step of {label}", step, ok, f"such that 1 to 2000 go from {low:g} to {high:g}")
    # Rounding makes 0.1 + 0.2 read 0.3, and a zero in mid-range exactly zero.
    decimals = 9 - int(np.log10(step))
    return [round(low + k * step, decimals) + 0 for k in range(round(float(steps)) + 1)]


class Steps(Control):
    """A slider over listed values: `Steps("Soil", [0.001, 0.01, 0.1], default=0.01, unit="S/m")`.

    A mapping gives each value its own text: `{"0.01 S/m": 0.01, "perfect": math.inf}`.
    The lab's function receives the number as it is shown, not converted to SI.
    """

    def __init__(
        self,
        label: str,
        values: Sequence[float] | Mapping[str, float],
        *,
        default: float,
        unit: str = "",
        positions: int = 11,
    ) -> None:
        if isinstance(values, Mapping):
            texts, numbers = list(values), list(values.values())
        else:
            texts, numbers = [_text(value, unit) for value in values], list(values)
        super().__init__(label, numbers, texts, _index(label, numbers, default), positions)


class Slider(Steps):
    """Even steps from `low` to `high`. The function receives the number as it is shown."""

    def __init__(
        self,
        label: str,
        low: float,
        high: float,
        *,
        step: float,
        default: float,
        unit: str = "",
        positions: int = 11,
    ) -> None:
        values = _range(label, low, high, step)
        super().__init__(label, values, default=default, unit=unit, positions=positions)


class TimeSlider(Slider):
    """A slider with a play button. With `loop`, `high` is the same instant of a cycle as `low`,
    and play goes round until it is paused. One pass takes about `seconds`.
    """

    def __init__(
        self,
        label: str,
        low: float,
        high: float,
        *,
        step: float,
        default: float,
        unit: str = "",
        positions: int = 61,
        loop: bool = False,
        seconds: float = 4,
    ) -> None:
        super().__init__(
            label, low, high, step=step, default=default, unit=unit, positions=positions
        )
        self.loop, self.seconds = loop, float(positive("seconds", seconds))


class PowerFactor(NamedTuple):
    value: float
    leading: bool


class PowerFactorSlider(Control):
    """cos φ from `lowest` lagging, through unity, to `lowest` leading. `default` is lagging.

    The function receives the pair (value, leading): `port.supply(voltage, power, *cos_phi)`.
    """

    def __init__(self, *, default: float = 0.9, lowest: float = 0.75, positions: int = 11) -> None:
        require("the lowest cos φ", lowest, 0 < lowest < 1, "above 0 and below 1")
        lagging = _range("cos φ", lowest, 1, 0.01)
        values = [PowerFactor(value, False) for value in lagging]
        values += [PowerFactor(value, True) for value in lagging[-2::-1]]
        texts = [
            "1 (unity)" if value == 1 else f"{value:.2f} {'leading' if leading else 'lagging'}"
            for value, leading in values
        ]
        super().__init__("Load cos φ", values, texts, _index("cos φ", lagging, default), positions)


class Choice(Control):
    """A drop-down list of texts, or of a mapping's keys, whose values the function receives."""

    def __init__(
        self,
        label: str,
        options: Sequence[str] | Mapping[str, object],
        *,
        default: str | None = None,
    ) -> None:
        texts = list(options)
        values: Sequence[object] = list(options.values()) if isinstance(options, Mapping) else texts
        if default is not None:
            one_of(f"the default of {label}", default, texts)
        start = 0 if default is None else texts.index(default)
        super().__init__(label, values, texts, start, len(texts))
