"""Released addresses of modules that now live elsewhere. Programs and pickles still use them."""

import sys
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

_MOVED = {
    "cli": "course.cli",
    "lines.feeder": "distribution",
    "lines.feeder_checks": "distribution.assessment",
    "lines.feeder_sections": "distribution.sections",
    "lines.load_curve": "distribution.load_curve",
    "surges.crossing": "surges.models.crossing",
    "surges.earth": "surges.models.wires",
    "surges.fitting": "surges.fdtd.fitting",
    "surges.grid": "surges.fdtd.grid",
    "surges.history": "surges.fdtd.history",
    "surges.ladder": "surges.fdtd.ladder",
    "surges.lanes": "surges.fdtd.lanes",
    "surges.limiters": "surges.fdtd.limiters",
    "surges.lines": "surges.models",
    "surges.numba_kernel": "surges.fdtd.numba_kernel",
    "surges.numpy_kernel": "surges.fdtd.numpy_kernel",
    "surges.scheme": "surges.fdtd.scheme",
    "surges.waves": "surges.fdtd.waves",
    "symbolic.derivation": "symbolic.engine.derivation",
    "symbolic.typeset": "symbolic.engine.typeset",
    "teaching.answers": "teaching.problems.answers",
    "teaching.controls": "teaching.labs.controls",
    "teaching.drawing": "teaching.drawings.diagrams",
    "teaching.fields": "teaching.drawings.fields",
    "teaching.frames": "teaching.labs.frames",
    "teaching.lab": "teaching.labs.lab",
    "teaching.live": "teaching.labs.live",
    "teaching.projection": "teaching.page.projection",
    "teaching.scene": "teaching.labs.scene",
    "teaching.towers": "teaching.drawings.towers",
}
NEW_ADDRESS = {f"linelab.{old}": f"linelab.{new}" for old, new in _MOVED.items()}


class Forwarder(MetaPathFinder, Loader):
    """Makes an old address import the very module that is at the new one."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in NEW_ADDRESS else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(NEW_ADDRESS[module.__name__])
