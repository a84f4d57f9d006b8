"""Putting equals for equals, and proving that two expressions are the same."""

from collections.abc import Iterator, Sequence

import sympy as sp
from sympy.core.function import AppliedUndef

from linelab.symbolic.engine.notation import Expression

Rule = tuple[Expression, Expression]


def entries(left: Expression, right: Expression) -> list[Rule]:
    """An equation between matrices as one equation for each entry."""
    if isinstance(left, sp.MatrixBase) and left.shape == getattr(right, "shape", None):
        return list(zip(left, right, strict=True))
    return [(left, right)]


def substituted(expression: Expression, rules: Sequence[Rule]) -> Expression:
    """`expression` with each rule's left side replaced by its right, in the order given."""
    for left, right in rules:
        if isinstance(left, AppliedUndef) and all(x.is_Symbol for x in left.args):
            expression = expression.replace(left.func, sp.Lambda(left.args, right))
        elif not left.is_number:
            expression = expression.subs(left, right)
    return expression


def equal(left: Expression, right: Expression, rules: Sequence[Rule] = ()) -> bool:
    """Whether SymPy proves the two sides equal, given the rules. Numbers are never sampled."""
    for one, other in entries(left, right):
        if isinstance(one, sp.MatrixBase) or isinstance(other, sp.MatrixBase):
            return False
        if one != other and not _vanishes(one - other, rules):
            return False
    return True


def _vanishes(difference: Expression, rules: Sequence[Rule]) -> bool:
    # A rule's result can hold another rule's left side, so go round until nothing changes.
    for _ in range(len(rules) + 1):
        before, difference = difference, substituted(difference, rules).doit()
        if difference == 0 or difference == before:
            break
    return any(form == 0 for form in _forms(difference))


def _forms(expression: Expression) -> Iterator[Expression]:
    """Ever dearer rewritings of one expression."""
    yield expression
    yield (expanded := sp.expand(expression))
    yield sp.expand(sp.numer(sp.together(expanded)))
    logs = expression.replace(sp.log, lambda x: sp.expand_log(sp.log(sp.factor(x)), factor=True))
    yield sp.expand(sp.numer(sp.together(sp.expand(logs))))
    yield sp.expand(sp.numer(sp.together(sp.expand(expression.rewrite(sp.exp)))))
    yield sp.simplify(expression)
