"""Formulas written as text in Python's syntax, read into SymPy and written back.

SymPy sorts the terms of whatever it holds, which no textbook does. So a derivation keeps each
formula as text, and one syntax tree gives both the expression that is proved and the TeX shown.
"""

import ast
import operator
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import sympy as sp
from sympy.printing.str import StrPrinter

from linelab.errors import InputError

# A SymPy scalar or matrix. SymPy ships no types, and the two share no useful base class.
Expression: TypeAlias = Any

_CONSTANTS = {"pi": sp.pi, "j": sp.I, "oo": sp.oo}
_FUNCTION_NAMES = (
    "sqrt exp log sin cos tan sinh cosh tanh asin acos atan asinh acosh atanh besselj besseli "
    "besselk Abs conjugate re im det Derivative Integral Sum Product Limit"
)
_FUNCTIONS: dict[str, Callable[..., Expression]] = {
    **{name: getattr(sp, name) for name in _FUNCTION_NAMES.split()},
    "Matrix": sp.ImmutableMatrix,
    "transpose": lambda matrix: matrix.T,
}
_OPERATORS: dict[type, Callable[..., Expression]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def syntax_tree(text: str) -> ast.expr:
    try:
        return ast.parse(text.strip(), mode="eval").body
    except SyntaxError:
        raise InputError(f"the formula is {text!r}; it must be a Python expression.") from None


class Notation:
    """The symbols of one derivation."""

    def __init__(
        self, positive: str, real: str, complex_: str, functions: Mapping[str, str]
    ) -> None:
        self.names: dict[str, Expression] = dict(_CONSTANTS)
        self.names |= {name: sp.Symbol(name, positive=True) for name in positive.split()}
        self.names |= {name: sp.Symbol(name, real=True) for name in real.split()}
        self.names |= {name: sp.Symbol(name) for name in complex_.split()}
        self.functions = dict(_FUNCTIONS)
        for name, arguments in functions.items():
            self.functions[name] = sp.Function(name)
            self.names[name] = self.functions[name](*map(self.read, arguments.split()))

    def read(self, text: str, **extra: Expression) -> Expression:
        return self._value(syntax_tree(text), self.names | extra)

    def write(self, expression: Expression) -> str:
        return _Writer(self.names).doprint(expression)

    def _value(self, node: ast.expr, names: Mapping[str, Expression]) -> Expression:
        def value(child: ast.expr) -> Expression:
            return self._value(child, names)

        match node:
            case ast.Constant(value=int() | float() as number):
                return sp.Rational(str(number))
            case ast.Name(id=name) if name in names:
                return names[name]
            case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
                return _OPERATORS[type(op)](value(left), value(right))
            case ast.UnaryOp(ast.USub(), operand):
                return -value(operand)
            case ast.Call(ast.Name(id=name), arguments, []) if name in self.functions:
                return self.functions[name](*map(value, arguments))
            case ast.List(items) | ast.Tuple(items):
                return [value(item) for item in items]
        raise InputError(
            f"a formula holds {ast.unparse(node)!r}; it may hold numbers, + - * / **, the symbols "
            f"{', '.join(names)} and the functions {', '.join(self.functions)}."
        )


class _Writer(StrPrinter):
    """Writes what SymPy computed in the notation that `Notation.read` reads."""

    def __init__(self, names: Mapping[str, Expression]) -> None:
        super().__init__()
        self.names = names

    def _print_ImaginaryUnit(self, expr: Expression) -> str:
        return "j"

    def _print_Exp1(self, expr: Expression) -> str:
        return "exp(1)"

    def _print_Function(self, expr: Expression) -> str:
        name = expr.func.__name__
        return name if self.names.get(name) == expr else super()._print_Function(expr)

    def _print_Limit(self, expr: Expression) -> str:
        return f"Limit({self.stringify(expr.args[:3], ', ')})"
