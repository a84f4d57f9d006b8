"""What a version of the package offers to programs.

`python -m tests.released.surface CHECKOUT` prints it as JSON, for a checkout that is also the
first `linelab` on the path. A release's record is never edited afterwards.
"""

import ast
import dataclasses
import inspect
import json
import pkgutil
import re
import sys
from importlib import import_module
from pathlib import Path

OPERATORS = ("__call__", "__getitem__", "__iter__", "__len__", "__matmul__")


def parameters(function):
    """Each parameter's name, kind and default, in order."""
    try:
        listed = inspect.signature(function).parameters.values()
    except ValueError:  # an exception that has Python's own constructor
        return []
    return [
        [p.name, p.kind.name, None if p.default is p.empty else shown(p.default)]
        for p in listed
        if not p.name.startswith("_")
    ]


def shown(value):
    if dataclasses.is_dataclass(value):
        fields = {f.name: shown(getattr(value, f.name)) for f in dataclasses.fields(value)}
        return f"{type(value).__name__}{fields}"
    return value.__name__ if inspect.isroutine(value) else repr(value)


def members(kind):
    """Methods with their parameters; fields and properties with None."""
    owners = [owner for owner in kind.__mro__ if owner.__module__.startswith("linelab")]
    names = {name for o in owners for name in (*vars(o), *vars(o).get("__annotations__", ()))}
    found = {}
    for name in sorted(name for name in names if name[0] != "_" or name in OPERATORS):
        member = getattr(kind, name, None)
        found[name] = (
            parameters(member) if inspect.isfunction(member) or inspect.ismethod(member) else None
        )
    return found


def described(value):
    if not callable(value):
        keyed = hasattr(value, "items")
        return {"value": {k: shown(v) for k, v in value.items()} if keyed else shown(value)}
    entry = {"home": value.__module__, "parameters": parameters(value)}
    if inspect.isclass(value):
        bases = [base.__name__ for base in value.__mro__[1:] if base.__name__[0] != "_"]
        entry |= {"bases": bases, "members": members(value)}
    return entry


def public_names():
    import linelab

    modules = ["linelab", *(m.name for m in pkgutil.walk_packages(linelab.__path__, "linelab."))]
    return {
        f"{module.__name__}:{name}": described(getattr(module, name))
        for module in map(import_module, modules)
        for name in getattr(module, "__all__", ())
    }


def imports(checkout):
    """Every `from linelab... import name` in the notebooks, the book and the README."""
    texts = []
    for path in [*checkout.glob("notebooks/**/*.ipynb"), *checkout.glob("book/**/*.ipynb")]:
        texts += ["".join(cell["source"]) for cell in json.loads(path.read_bytes())["cells"]]
    texts += [
        p.read_text("utf-8") for p in [checkout / "README.md", *checkout.glob("book/**/*.md")]
    ]
    statement = re.compile(r"from linelab[\w.]* import (?:\([^)]*\)|[\w, ]+)")
    nodes = [ast.parse(found).body[0] for text in texts for found in statement.findall(text)]
    return sorted({f"from {node.module} import {a.name}" for node in nodes for a in node.names})


if __name__ == "__main__":
    names = ",\n".join(
        f"{json.dumps(name)}: {json.dumps(entry, ensure_ascii=False)}"
        for name, entry in public_names().items()
    )
    listed = json.dumps(imports(Path(sys.argv[1])), indent=0)
    print(f'{{"version": 1,\n"imports": {listed},\n"names": {{\n{names}\n}}}}')
