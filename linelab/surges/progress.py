"""A progress line for runs that turn out to be long."""

import os
import sys
from collections.abc import Iterator, Sequence
from math import inf
from time import perf_counter
from typing import TypeVar

_QUIET_SECONDS = 2.0
_Item = TypeVar("_Item")


def explain_wait(reason: str) -> None:
    """Tell someone who is waiting at a notebook or a terminal, but keep it out of the book."""
    watched = "ipykernel" in sys.modules or (sys.stdout and sys.stdout.isatty())
    if watched and not os.environ.get("LINELAB_BOOK"):
        print(reason, flush=True)


def with_progress(items: Sequence[_Item]) -> Iterator[_Item]:
    """The items in turn. Once the loop over them has run a while, its progress goes to stderr."""
    began, shown = inf, ""
    try:
        for done, item in enumerate(items, 1):
            yield item
            began = min(began, perf_counter())  # after the first, so that compiling does not count
            text = f"\rSimulating: {done / len(items):4.0%}"
            if text != shown and perf_counter() - began > _QUIET_SECONDS:
                print(text, end="", file=sys.stderr, flush=True)
                shown = text
    finally:  # the loop may be left early
        if shown:
            print(file=sys.stderr)
