"""Turns a formula into TeX, with its terms in the order in which they were written."""

import ast
import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace

from linelab.symbolic.engine.notation import syntax_tree

_GREEK_NAMES = (
    "alpha beta gamma delta zeta eta theta kappa mu nu xi pi rho sigma tau chi psi omega phi "
    "varphi varepsilon Gamma Delta Theta Lambda Sigma Phi Psi Omega"
)
_LETTERS = {name: "\\" + name for name in _GREEK_NAMES.split()} | {
    "lamda": r"\lambda",
    "epsilon": r"\varepsilon",
    "oo": r"\infty",
}
_OPERATOR_NAMES = {name: "\\" + name for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")} | {
    "log": r"\ln",
    "det": r"\det",
    "asin": r"\arcsin",
    "acos": r"\arccos",
    "atan": r"\arctan",
    "re": r"\operatorname{Re}",
    "im": r"\operatorname{Im}",
    **{name: rf"\operatorname{{{name}}}" for name in ("asinh", "acosh", "atanh")},
}
_BESSEL = {"besselj": "J", "besseli": "I", "besselk": "K"}
_BIG = {"Sum": r"\sum", "Product": r"\prod"}


def _parentheses(tex: str) -> str:
    tall = re.search(r"\\(frac|sqrt|int|sum|prod|begin|left)|\^", tex)
    return rf"\left({tex}\right)" if tall else f"({tex})"


def _bracket(tex: str) -> str:
    return rf"\left[{tex}\right]" if "(" in tex and r"\left[" not in tex else _parentheses(tex)


def _is_sum(node: ast.expr) -> bool:
    return isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)


def _called(node: ast.expr) -> str:
    return node.func.id if isinstance(node, ast.Call) and isinstance(node.func, ast.Name) else ""


@dataclass(frozen=True)
class Typesetter:
    """`symbols` overrides the TeX of names; derivatives of the `partial` functions print as ∂."""

    symbols: Mapping[str, str]
    partial: Collection[str] = ()
    in_exponent: bool = False

    def __call__(self, text: str) -> str:
        return self._tex(syntax_tree(text))

    def _name(self, name: str) -> str:
        if name in self.symbols:
            return self.symbols[name]
        base, _, index = name.partition("_")
        if base == "Delta" and index:
            return rf"\Delta {self._name(index)}"
        letter = _LETTERS.get(base, base if len(base) == 1 else rf"\mathrm{{{base}}}")
        parts = [
            _LETTERS.get(part, rf"\mathrm{{{part}}}" if re.fullmatch("[a-z]{3,}", part) else part)
            for part in index.split("_")
        ]
        return f"{letter}_{{{','.join(parts)}}}" if index else letter

    def _tex(self, node: ast.expr) -> str:
        match node:
            case ast.Name(id=name):
                return self._name(name)
            case ast.UnaryOp(operand=operand):
                return "-" + self._factor(operand)
            case ast.BinOp(left, ast.Add(), right):
                term = self._tex(right)
                term = _bracket(term) if _is_sum(right) or term.startswith("-") else term
                return f"{self._tex(left)} + {term}"
            case ast.BinOp(left, ast.Sub(), right):
                return f"{self._tex(left)} - {self._factor(right)}"
            case ast.BinOp(left, ast.Mult(), right):
                return self._product(left, right)
            case ast.BinOp(left, ast.Div(), right):
                return self._fraction(left, right)
            case ast.BinOp(left, ast.Pow(), right):
                return self._power(left, right)
            case ast.Call(args=arguments):
                return self._call(_called(node), arguments)
        return ast.unparse(node)

    def _factor(self, node: ast.expr) -> str:
        tex = self._tex(node)
        return _bracket(tex) if _is_sum(node) or tex.startswith("-") else tex

    def _product(self, left: ast.expr, right: ast.expr) -> str:
        last = left
        while isinstance(last, ast.BinOp) and isinstance(last.op, ast.Mult):
            last = last.right
        first = _bracket(self._tex(left)) if _is_sum(left) else self._tex(left)
        second = self._factor(right)
        # Side by side, 2·3 would read as 23, and (sin φ)·x as sin(φx).
        last = last.left if isinstance(last, ast.BinOp) and isinstance(last.op, ast.Pow) else last
        open_ended = _called(last) in (*_OPERATOR_NAMES, *_BIG, "Limit")
        runs_on = open_ended and not first.endswith((")", "]")) and not _called(right)
        if runs_on or re.match(r"\d", second) or (first[-1].isdigit() and second[:5] == r"\frac"):
            return rf"{first} \cdot {second}"
        return rf"{first}\,{second}" if _called(right) or _called(last) else f"{first} {second}"

    def _fraction(self, top: ast.expr, bottom: ast.expr) -> str:
        if self.in_exponent:
            under = self._tex(bottom)
            simple = not isinstance(bottom, ast.BinOp) or isinstance(bottom.op, ast.Pow)
            over = _bracket(self._tex(top)) if _is_sum(top) else self._tex(top)
            return f"{over}/{under if simple else _bracket(under)}"
        over = self._tex(top)
        sign = "-" if over.startswith("-") and not _is_sum(top) else ""
        return rf"{sign}\frac{{{over.removeprefix(sign)}}}{{{self._tex(bottom)}}}"

    def _exponent(self, node: ast.expr) -> str:
        return "^{" + replace(self, in_exponent=True)._tex(node) + "}"

    def _power(self, base: ast.expr, exponent: ast.expr) -> str:
        raised, name = self._exponent(exponent), _called(base)
        if isinstance(base, ast.Call) and name in _OPERATOR_NAMES and raised in ("^{2}", "^{3}"):
            return self._operator(_OPERATOR_NAMES[name] + raised, base.args[0])
        return self._base(base) + raised

    def _base(self, node: ast.expr) -> str:
        tex = self._tex(node)
        if isinstance(node, ast.Name) and re.search(r"[\^']", tex):
            return f"{{{tex}}}"
        plain = isinstance(node, ast.Name | ast.Constant) or _called(node) in ("Abs", "Matrix")
        return tex if plain else _bracket(tex)

    def _operator(self, operator: str, argument: ast.expr) -> str:
        tex = self._tex(argument)
        fraction = isinstance(argument, ast.BinOp) and isinstance(argument.op, ast.Div)
        fraction = fraction and not self.in_exponent  # there, ln r/q would read as (ln r)/q
        bare = isinstance(argument, ast.Name | ast.Constant) or (fraction and tex[0] != "-")
        return f"{operator} {tex}" if bare else operator + _parentheses(tex)

    def _call(self, name: str, arguments: list[ast.expr]) -> str:
        first, *rest = arguments
        if name in _OPERATOR_NAMES:
            return self._operator(_OPERATOR_NAMES[name], first)
        if name in _BESSEL:
            return f"{_BESSEL[name]}_{{{self._tex(first)}}}{_parentheses(self._tex(rest[0]))}"
        match name, first:
            case "sqrt", _:
                return rf"\sqrt{{{self._tex(first)}}}"
            case "exp", _:
                return "e" + self._exponent(first)
            case "Abs", _:
                return rf"\left|{self._tex(first)}\right|"
            case "conjugate", _:
                return self._base(first) + "^{*}"
            case "transpose", _:
                return self._base(first) + r"^{\mathsf T}"
            case "Matrix", ast.List(rows):
                lines = [" & ".join(self._items(row)) for row in rows]
                tall = any(r"\frac" in line for line in lines)
                body = (r" \\[10pt] " if tall else r" \\ ").join(lines).replace(r"\frac", r"\dfrac")
                return rf"\begin{{bmatrix}} {body} \end{{bmatrix}}"
            case "Derivative", _:
                return self._derivative(first, rest)
            case "Integral", _:
                tex = self._factor(first)
                for variable, *bounds in map(self._items, rest):
                    limits = "_{{{}}}^{{{}}}".format(*bounds) if bounds else ""
                    tex = rf"\int{limits} {tex}\,\mathrm{{d}}{variable}"
                return tex
            case "Sum" | "Product", _:
                index, low, high = self._items(rest[0])
                return f"{_BIG[name]}_{{{index}={low}}}^{{{high}}} {self._factor(first)}"
            case "Limit", _:
                variable, goal = map(self._tex, rest)
                return rf"\lim_{{{variable} \to {goal}}} {self._factor(first)}"
        return self._name(name) + _parentheses(", ".join(map(self._tex, arguments)))

    def _items(self, node: ast.expr) -> list[str]:
        items = node.elts if isinstance(node, ast.List | ast.Tuple) else [node]
        return [self._tex(item) for item in items]

    def _derivative(self, function: ast.expr, variables: list[ast.expr]) -> str:
        names = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
        d = r"\partial " if names.intersection(self.partial) else r"\mathrm{d}"
        orders: dict[str, int] = {}
        for variable, *count in map(self._items, variables):
            orders[variable] = orders.get(variable, 0) + (int(count[0]) if count else 1)

        def raised(order: int) -> str:
            return f"^{{{order}}}" if order > 1 else ""

        top = d + raised(sum(orders.values()))
        bottom = r"\,".join(d + variable + raised(order) for variable, order in orders.items())
        if isinstance(function, ast.Name):
            return rf"\frac{{{top}{self._tex(function)}}}{{{bottom}}}"
        return rf"\frac{{{top}}}{{{bottom}}}{_bracket(self._tex(function))}"
