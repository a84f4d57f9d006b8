"""Programs written against a release keep working. The package may add, but not take or reorder."""

import json
from importlib import import_module
from pathlib import Path

import pytest

from tests.released.surface import described

RELEASED = json.loads(Path(__file__).with_name("surface-1a42278.json").read_text("utf-8"))
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD", "VAR_POSITIONAL")


def broken_calls(old, new):
    """How a call that fitted the parameters `old` could fail, or mean something else, on `new`."""
    now = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if name not in now:
            yield f"{name} is gone"
            continue
        new_place, new_kind, new_default = now.pop(name)
        if new_kind != kind or (kind in BY_POSITION and new_place != place):
            yield f"{name} has moved"
        if default not in (None, new_default):
            yield f"{name} has another default"
    for name, (_, kind, default) in now.items():
        if default is None and not kind.startswith("VAR"):
            yield f"{name} is new and required"


@pytest.mark.parametrize("address", RELEASED["names"])
def test_a_released_name_keeps_its_place_members_and_parameters(address):
    module, name = address.split(":")
    assert name in import_module(module).__all__
    value = getattr(import_module(module), name)
    old, new = RELEASED["names"][address], described(value)
    if "value" in old:
        kept = isinstance(old["value"], dict) and old["value"].items() <= new["value"].items()
        assert kept or new == old
        return
    assert getattr(import_module(old["home"]), name) is value, "pickles look for it there"
    assert not list(broken_calls(old["parameters"], new["parameters"]))
    assert set(old.get("bases", ())) <= set(new.get("bases", ()))
    for member, listed in old.get("members", {}).items():
        assert (listed is None) == (new["members"][member] is None), member
        assert not list(broken_calls(listed or [], new["members"][member] or [])), member


def test_every_import_of_the_released_notebooks_and_pages_works():
    assert len(RELEASED["imports"]) > 150
    for statement in RELEASED["imports"]:
        exec(statement, {})


@pytest.mark.parametrize(
    ("new", "fault"),
    [
        ("a", "b is gone"),
        ("b=1 a=2", "a has moved"),
        ("a b=2", "b has another default"),
        ("a b", "b has another default"),
        ("a b=1 c", "c is new and required"),
        ("a=0 b=1 c=2", None),
    ],
)
def test_the_comparison_notices_each_kind_of_break(new, fault):
    def listed(text):
        pairs = (word.partition("=") for word in text.split())
        return [[name, "POSITIONAL_OR_KEYWORD", default or None] for name, _, default in pairs]

    assert next(broken_calls(listed("a b=1"), listed(new)), None) == fault
