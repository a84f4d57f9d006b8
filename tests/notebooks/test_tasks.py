import ast
import re

import pytest

from tests.notebooks.cells import LESSONS, after_setup, read, tagged

every_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


@every_lesson
def test_a_task_s_solution_passes_its_stub_does_not_and_each_slip_is_named(path):
    cells = read(path).cells
    stubs = tagged(read(path), "task")
    assert stubs
    for stub in stubs:
        check, _, solution = cells[cells.index(stub) - 1 : cells.index(stub) + 2]
        assert "check" in check.metadata.tags and "solution" in solution.metadata.tags
        assert "raises-exception" in stub.metadata.tags, "a slip in typing must not stop Run All"
        written, _, call = stub.source.rpartition("\n")
        task_name, name = re.fullmatch(r"(\w+)\.check\((\w+)\)", call).groups()
        variables = after_setup(path, check.source, written)
        task = variables[task_name]
        assert task.judge(variables[name]).state == "unwritten"
        assert len(task.cases) >= 3 and len(task.slips) >= 2
        for message, slip in task.slips.items():
            verdict = task.judge(slip)
            assert verdict.state == "wrong" and verdict.message.endswith(message)
        code = re.search(r"```python\n(.*?)```", solution.source, re.DOTALL)[1]
        assert task.judge(after_setup(path, code)[name]).state == "right"


def bound(source):
    """The names that a cell binds in the notebook's own scope."""
    inner = ast.FunctionDef | ast.Lambda | ast.ListComp | ast.DictComp | ast.GeneratorExp
    pending, names = [ast.parse(source)], set()
    while pending:
        node = pending.pop()
        if isinstance(node, ast.FunctionDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            names.add(node.id)
        if not isinstance(node, inner):
            pending += ast.iter_child_nodes(node)
    return names


@pytest.mark.slow
@every_lesson
def test_no_key_depends_on_a_cell_that_a_student_may_edit(path):
    setup = set(after_setup(path))
    for cell in read(path).cells:
        if cell.cell_type == "code" and "setup" not in cell.metadata.get("tags", []):
            assert not bound(cell.source) & setup, "this rebinds a name on which keys rely"
    for exercise in tagged(read(path), "exercise"):
        assert "sample_" not in exercise.source, "a student may edit the sample files"
        after_setup(path, exercise.source)
