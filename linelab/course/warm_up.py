"""Run by each kernel under `linelab start`, as its PYTHONSTARTUP file.

Half of a lesson's first run goes on imports. They are done here instead, while the student reads.
"""


def _warm_up() -> None:
    import gc
    import os
    import sys
    from contextlib import suppress
    from importlib import import_module
    from pathlib import Path

    slow = {  # what a notebook mentions, and what it will then need
        "linelab.teaching": ["linelab.teaching", "matplotlib_inline.backend_inline"],
        "linelab.symbolic": ["linelab.symbolic", "sympy.tensor.tensor", "latex2mathml.converter"],
        "linelab.parameters": ["linelab.parameters"],
        "linelab.surges": ["linelab.surges", "linelab.surges.fdtd.numba_kernel"],
        "linelab.fem": ["linelab.fem"],
        "scipy.optimize": ["scipy.optimize"],
        "ladder(": ["schemdraw"],
        "circuit(": ["schemdraw"],
    }
    search_path = sys.path[:]
    # Merely opening a notebook must not run a module that lies beside it.
    sys.path[:] = [folder for folder in search_path if Path(folder).resolve() != Path.cwd()]
    gc.disable()  # imports make no rubbish, and looking for it takes a fifth of their time
    with suppress(Exception):  # the lesson will meet the same fault, and can show it
        notebook = Path(os.environ["JPY_SESSION_NAME"]).read_text("utf-8")
        for name in [name for sign in slow if sign in notebook for name in slow[sign]]:
            import_module(name)
    gc.freeze()
    gc.enable()
    sys.path[:] = search_path


_warm_up()
del _warm_up
