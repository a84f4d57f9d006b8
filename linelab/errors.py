"""The errors and the warning that the package raises."""

import sys
import warnings
from types import FrameType

__all__ = ["InputError", "InputWarning", "VoltageCollapseError"]


class InputError(ValueError):
    """Bad input. The message names the quantity, its value and what is allowed."""


class VoltageCollapseError(InputError):
    """The load is more than the line can carry at any voltage."""


class InputWarning(UserWarning):
    """Doubtful input. A result comes back, and the message says why it may not be the one meant."""


def warn(message: str, category: type[Warning] = InputWarning) -> None:
    """Warn at the user's own line, however deep in the package the doubt arose."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").startswith(("linelab.", "dataclasses")):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)
