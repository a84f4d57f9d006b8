"""A course on electric power lines. Each chapter has its own module; this one loads none."""

import sys

from linelab.errors import InputError, InputWarning, VoltageCollapseError
from linelab.moved import Forwarder

__all__ = ["InputError", "InputWarning", "VoltageCollapseError"]

sys.meta_path.insert(0, Forwarder())


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module 'linelab' has no attribute {name!r}")
    from linelab.version import current  # only on demand, since it may have to ask git

    return current()
