"""A derivation: steps that SymPy has computed or proved, each with its reason in words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from linelab.errors import InputError
from linelab.quantities import Complex
from linelab.symbolic.engine.notation import Expression, Notation
from linelab.symbolic.engine.proof import Rule, entries, equal, substituted
from linelab.symbolic.engine.typeset import Typesetter


class FalseStepError(Exception):
    """SymPy could not prove a step of a derivation."""


@dataclass(frozen=True)
class Step:
    """One or more equations. In a reason, `f"{step}"` gives the step's number, as "(3)"."""

    number: int
    reason: str
    sides: tuple[tuple[str, ...], ...]
    equations: tuple[Rule, ...]
    latex: str
    given: bool
    approximate: bool
    result: str = ""

    def __str__(self) -> str:
        return f"({self.number})"


def _rules(steps: Sequence[Step]) -> list[Rule]:
    return [rule for step in steps for pair in step.equations for rule in entries(*pair)]


class Derivation:
    """A sequence of steps. Only `given` takes an equation on trust; a false step raises.

    Formulas are text in Python's syntax, with `j`, `pi`, `oo`, `log` for ln, and SymPy's
    `Integral`, `Derivative`, `Sum`, `Limit` and `Matrix`. They are typeset as written. A step may
    chain sides ("a = b = c"), hold several equations ("a = b; c = d"), or start with "=" to keep
    the left side of the step it works on. Where SymPy computes a step, `shown` may offer a tidier
    form of the result, which is then proved equal to it. A reason may hold `$...$` maths.

    Symbols are declared as space-separated names. `functions={"V": "x"}` makes V stand for V(x),
    and `tex={"Z_e": "Z'"}` overrides how a name prints.
    """

    def __init__(
        self,
        title: str,
        *,
        positive: str = "",
        real: str = "",
        complex: str = "",
        functions: Mapping[str, str] | None = None,
        tex: Mapping[str, str] | None = None,
    ) -> None:
        functions = functions or {}
        self.title = title
        self.steps: list[Step] = []
        self._notation = Notation(positive, real, complex, functions)
        partial = [name for name, arguments in functions.items() if len(arguments.split()) > 1]
        self._typeset = Typesetter(tex or {}, partial)

    def __repr__(self) -> str:
        return f"Derivation({self.title!r}, {len(self.steps)} steps)"

    def expression(self, formula: str) -> Expression:
        """A formula as a SymPy expression in this derivation's symbols."""
        return self._notation.read(formula)

    def given(self, reason: str, equations: str, *, approximate: bool = False) -> Step:
        """State a law, a definition or an assumption. In a chain, only the first "=" is free."""
        sides = self._split(equations)
        for _, first, *others in sides:
            self._prove(self.expression(first), others, reason)
        return self._add(reason, sides, approximate, given=True)

    def deduce(self, reason: str, equations: str, *using: Step) -> Step:
        """State what follows from the steps `using` (by default the last one), and prove it.

        The proof replaces their left sides by their right sides, in the order given.
        """
        used = using or self.steps[-1:]
        sides = self._split(equations, self.steps[-1] if self.steps else None)
        for first, *others in sides:
            self._prove(self.expression(first), others, reason, _rules(used))
        return self._add(reason, sides, any(step.approximate for step in used))

    def substitute(
        self, reason: str, *using: Step, into: Step | None = None, shown: str = ""
    ) -> Step:
        """Put the steps `using` into the right side of `into` (by default the last step)."""
        source = into or self.steps[-1]
        results = [(left, substituted(right, _rules(using))) for left, right in source.equations]
        return self._computed(reason, results, shown, source, *using)

    def evaluate(
        self,
        reason: str,
        operation: Callable[[Expression], Expression] | None = None,
        *,
        shown: str = "",
    ) -> Step:
        """Do the last step's integrals, sums and limits, then rewrite it by `operation`."""
        source, results = self.steps[-1], []
        for left, right in source.equations:
            done = right.doit()
            results.append((left, operation(done) if operation else done))
            self._require(equal(done, results[-1][1]), reason, results[-1][1], done)
        return self._computed(reason, results, shown, source)

    def apply(
        self,
        reason: str,
        operation: str | Callable[[Expression], Expression],
        *,
        to: Step | None = None,
        shown: str = "",
    ) -> Step:
        """Do one thing to both sides. In a formula, `_` stands for the side: "Derivative(_, x)"."""

        def changed(side: Expression) -> Expression:
            if isinstance(operation, str):
                return self._notation.read(operation, _=side).doit()
            return operation(side)

        source = to or self.steps[-1]
        results = [(changed(left), changed(right)) for left, right in source.equations]
        return self._computed(reason, results, shown, source)

    def solve(self, reason: str, unknowns: str, *steps: Step, shown: str = "") -> Step:
        """Solve `steps` (by default the last) for `unknowns`. `shown` picks among several roots."""
        used = steps or self.steps[-1:]
        wanted = [self.expression(name) for name in unknowns.split()]
        system = [(left - right).doit() for left, right in _rules(used)]
        solutions = [
            [(unknown, solution[unknown]) for unknown in wanted]
            for solution in sp.solve(system, wanted, dict=True, simplify=False)
            if all(unknown in solution for unknown in wanted)
        ]
        if shown and len(solutions) > 1:
            offered = [self.expression(sides[-1]) for sides in self._split(shown)]
            solutions = [s for s in solutions if all(map(equal, offered, (x for _, x in s)))][:1]
        if len(solutions) != 1:
            raise FalseStepError(f"{self._place(reason)}: {len(solutions)} solutions fit, not 1.")
        return self._computed(reason, solutions[0], shown, *used)

    def series(
        self, reason: str, small: str, order: int, *, of: Step | None = None, shown: str = ""
    ) -> Step:
        """Keep the right side's powers of `small` up to `order`; what follows prints with ≈."""
        source, variable = of or self.steps[-1], self.expression(small)
        results = [
            (left, sp.series(right.doit(), variable, 0, order + 1).removeO().doit())
            for left, right in source.equations
        ]
        return self._computed(reason, results, shown, replace(source, approximate=True))

    def keep(self, name: str) -> Step:
        """Mark the last step as a result: it is boxed, and goes on the formula sheet as `name`."""
        self.steps[-1] = replace(self.steps[-1], result=name)
        return self.steps[-1]

    def function(self, quantity: str, arguments: str) -> Callable[..., Complex]:
        """The last formula for `quantity` as a NumPy function: `function("A", "Z Y")`."""
        wanted = self.expression(quantity)
        pairs = [pair for step in self.steps for pair in step.equations] + _rules(self.steps)
        found = [right for left, right in pairs if left == wanted]
        if not found:
            raise InputError(f"quantity is {quantity!r}; it must be the left side of a step.")
        formula = found[-1].doit()
        symbols = [self.expression(name) for name in arguments.split()]
        if missing := sorted(map(str, formula.free_symbols - set(symbols))):
            raise InputError(f"arguments is {arguments!r}; it must also name {' '.join(missing)}.")
        return sp.lambdify(symbols, formula, ["scipy", "numpy"])

    def _split(self, equations: str, source: Step | None = None) -> list[list[str]]:
        sides = [[side.strip() for side in part.split("=")] for part in equations.split(";")]
        for equation, earlier in zip(sides, source.sides if source else (), strict=False):
            equation[0] = equation[0] or earlier[0]
        if not all(len(equation) > 1 and all(equation) for equation in sides):
            raise InputError(f"the equation is {equations!r}; it must read 'left = right'.")
        return sides

    def _computed(self, reason: str, results: list[Rule], shown: str, *used: Step) -> Step:
        if shown:
            sides = self._split(shown, used[0])
            self._require(len(sides) == len(results), reason, shown, results)
            for (left, right), (first, *others) in zip(results, sides, strict=True):
                self._prove(left, [first], reason)
                self._prove(right, others, reason)
        else:
            write = self._notation.write
            written = {self.expression(equation[0]): equation[0] for equation in used[0].sides}
            sides = [[written.get(left) or write(left), write(right)] for left, right in results]
        return self._add(reason, sides, any(step.approximate for step in used))

    def _prove(
        self, known: Expression, claims: Sequence[str], reason: str, rules: Sequence[Rule] = ()
    ) -> None:
        for claim in claims:
            self._require(equal(known, self.expression(claim), rules), reason, claim, known)

    def _require(self, holds: bool, reason: str, claim: object, known: object) -> None:
        if not holds:
            raise FalseStepError(f"{self._place(reason)}: cannot prove that {claim} is {known}.")

    def _place(self, reason: str) -> str:
        return f'Step {len(self.steps) + 1} of "{self.title}" ({reason})'

    def _add(
        self, reason: str, sides: list[list[str]], approximate: bool, given: bool = False
    ) -> Step:
        relation = r"\approx" if approximate else "="
        aligned = "&" if len(sides) > 1 else ""
        lines = [
            f"{self._typeset(first)} {aligned}{relation} {' = '.join(map(self._typeset, others))}"
            for first, *others in sides
        ]
        latex = r" \\[4pt] ".join(lines)
        step = Step(
            number=len(self.steps) + 1,
            reason=reason,
            sides=tuple(map(tuple, sides)),
            equations=tuple((self.expression(s[0]), self.expression(s[-1])) for s in sides),
            latex=rf"\begin{{aligned}} {latex} \end{{aligned}}" if aligned else latex,
            given=given,
            approximate=approximate,
        )
        self.steps.append(step)
        return step
