"""Reads the tables that a MATLAB case file defines, as text. Nothing in it is ever run."""

import re
from collections.abc import Collection, Iterator
from math import sqrt
from typing import NamedTuple

import numpy as np

from linelab.errors import InputError
from linelab.files.arithmetic import Workspace
from linelab.files.text import quoted
from linelab.quantities import RealArray

# A quote straight after a name or a closing bracket is a transpose, not the start of a string.
_STRING = r"""(?<![\w.)\]}'])'(?:[^'\n]|'')*+'|"(?:[^"\n]|"")*+\""""
_TOKEN = re.compile(rf"{_STRING}|[%#].*|\.\.\..*|[(\[{{}}\]);,]")
_FUNCTION = re.compile(r"function\s*(?:\[([^\]]*)\]|(\w+))\s*=.*", re.DOTALL)
_TARGET = re.compile(r"(\w++)\s*+(?:\.\s*+(\w++)\s*+)?+([({.*/+-].*)?", re.DOTALL)
_OPERATOR = re.compile(rf"{_STRING}|[=~!<>]?=|[(\[{{}}\])]")
_HARMLESS = re.compile(r"clc|clear( all)?")
_COLUMN_NAMES = re.compile(r"define_constants|\[([\w\s,~]*)\]\s*=\s*(idx_\w+)")
_EMPTY = ("struct", "struct()", "[]")
_KEYWORDS = {"if", "for", "parfor", "while", "switch", "try"}
_REAL = r"(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"
_NUMBER = re.compile(rf"[+-]?(?:{_REAL}|[Ii]nf|NaN|nan)", re.ASCII)
_QUOTIENT = re.compile(rf"([+-]?{_REAL})/(?:({_REAL})|sqrt\(({_REAL})\))", re.ASCII)

_CONTINUED = "\0"  # stands for a line end that `...` cancels, so that lines can still be counted


class Definition(NamedTuple):
    """The text to the right of `mpc.name =`, and the line on which it starts."""

    line: int
    text: str
    values: RealArray | None = None  # once arithmetic has used the table, and perhaps changed it


def _code_lines(text: str) -> Iterator[str]:
    """The lines, with those of %{ ... %} block comments left blank."""
    depth = 0
    for line in text.split("\n"):
        depth += line.strip() in ("%{", "#{")
        yield "" if depth else line
        depth -= depth > 0 and line.strip() in ("%}", "#}")


def _statements(text: str, place: str) -> Iterator[tuple[int, str]]:
    """Each statement without its comments, and the line on which it starts."""
    parts: list[str] = []
    depth, first = 0, 1
    for number, line in enumerate(_code_lines(text), 1):
        start, end, ending = 0, len(line), "\n"
        for token in _TOKEN.finditer(line):
            mark = token[0][0]
            if mark in "%#.":
                end, ending = token.start(), _CONTINUED if mark == "." else "\n"
            depth += (mark in "([{") - (mark in ")]}")
            if depth < 0:
                raise InputError(f"{place}, line {number}: {mark!r} closes no bracket.")
            if mark in ";," and depth == 0:
                yield first, "".join([*parts, line[start : token.start()]])
                parts, first, start = [], number, token.end()
        parts += line[start:end], ending
        if depth == 0 and ending == "\n":
            yield first, "".join(parts)
            parts, first = [], number + 1
    if depth:
        raise InputError(
            f"{place}, line {first}: a bracket opens here and never closes; is the file cut short?"
        )
    yield first, "".join(parts)


def _assignment(code: str) -> tuple[str, str, str, str] | None:
    """`name.field(index) = value` in its four parts, or None for any other statement."""
    depth = 0
    for token in _OPERATOR.finditer(code):
        depth += (token[0] in "([{") - (token[0] in ")]}")
        if token[0] == "=" and depth == 0:
            target = _TARGET.fullmatch(code[: token.start()])
            if target and target[1] not in _KEYWORDS:
                return target[1], target[2] or "", target[3] or "", code[token.end() :].strip()
            break
    return None


def definitions(text: str, place: str, wanted: Collection[str]) -> dict[str, Definition]:
    """The `wanted` fields of the case's struct.

    Plain arithmetic on whole columns is followed. Other code that could change a field is refused.
    """
    struct, started = "mpc", False
    found: dict[str, Definition] = {}
    unknown = None

    def table(field: str) -> RealArray:
        if (values := found[field].values) is None:
            rows = matrix(found[field], place, f"{struct}.{field}")
            values = np.array([row for _, row in rows], ndmin=2)
            found[field] = found[field]._replace(values=values)
        return values

    workspace = Workspace(table)
    for line, raw in _statements(text, place):
        code = raw.replace(_CONTINUED, " ").strip()
        if not code or _HARMLESS.fullmatch(code):
            continue
        if names := _COLUMN_NAMES.fullmatch(code):
            workspace.name_columns(names[2] or "", names[1] or "")
            continue
        function, assignment = _FUNCTION.fullmatch(code), _assignment(code)
        if (code == "return" and not unknown) or (function and started):
            break
        if code in ("end", "endfunction"):
            continue
        if function:
            struct = (function[1] or function[2] or "").strip()
            if not struct.isidentifier():
                raise InputError(
                    f"{place}, line {line}: this is a version 1 case, which returns separate "
                    "tables; convert it to version 2 with MATPOWER's loadcase and savecase."
                )
        elif not assignment:
            unknown = unknown or (line, code)
        elif assignment[0] != struct:
            name, field, index, value = assignment
            workspace.assign(name, "" if field or index else value, struct)
        else:
            _, field, index, value = assignment
            if field in wanted and field not in found and not index:
                found[field] = Definition(line, raw.partition("=")[2])
            elif field in wanted or (not field and (found or value not in _EMPTY)):
                try:
                    workspace.rescale(field, index, value, struct)
                except InputError:
                    raise
                except (ValueError, LookupError):
                    what = f"{struct}.{field}" if field else "the case"
                    reason = f"alters {what} by more than plain arithmetic on whole columns"
                    raise _needs_matlab(place, line, code, reason) from None
        started = True
    if unknown:
        raise _needs_matlab(place, *unknown, "is code that could alter the tables")
    return found


def _needs_matlab(place: str, line: int, code: str, reason: str) -> InputError:
    return InputError(
        f"{place}, line {line}: the statement {quoted(' '.join(code.split()))} {reason}, and a "
        "case file is never executed. Write the final values into the tables; in MATPOWER, "
        "savecase('plain.m', loadcase('yours.m')) does that."
    )


def _number(text: str) -> float | None:
    if _NUMBER.fullmatch(text):
        return float(text)
    # Distributed cases write some bases as 50/3 or 135/sqrt(3).
    if quotient := _QUOTIENT.fullmatch(text):
        divisor = float(quotient[2]) if quotient[2] else sqrt(float(quotient[3]))
        return float(quotient[1]) / divisor if divisor else None
    return None


def matrix(definition: Definition, place: str, name: str) -> list[tuple[int, list[float]]]:
    """The rows of a matrix of plain numbers, each with the line on which it starts."""
    line, text, worked = definition
    bare = text.replace(_CONTINUED, " ").strip()
    if bare.startswith("[") and bare.endswith("]"):
        text = text.replace("[", " ", 1)[: text.rindex("]")]
    elif _number(bare) is None:
        raise _needs_matlab(place, line, f"{name} = {bare}", "computes its value")
    rows: list[tuple[int, list[float]]] = []
    for text_line in text.split("\n"):
        for row in text_line.split(";"):
            spaced = row.replace(_CONTINUED, " ")
            start = line + row[: len(spaced) - len(spaced.lstrip())].count(_CONTINUED)
            line += row.count(_CONTINUED)
            values = []
            for column, entry in enumerate(spaced.replace(",", " ").split(), 1):
                if (value := _number(entry)) is None:
                    raise InputError(
                        f"{place}, line {start}, column {column} of {name}: {quoted(entry)} must "
                        "be a plain number; a case file is never executed."
                    )
                values.append(value)
            if values and rows and len(values) != len(rows[0][1]):
                raise InputError(
                    f"{place}, line {start}: this row of {name} has {len(values)} columns, and "
                    f"the one on line {rows[0][0]} has {len(rows[0][1])}; they must be equal."
                )
            if values:
                rows.append((start, values if worked is None else worked[len(rows)].tolist()))
        line += 1
    return rows


def strings(definition: Definition) -> list[str]:
    """The quoted texts of a cell array, in order."""
    found = re.findall(_STRING, definition.text)
    return [text[1:-1].replace(text[0] * 2, text[0]) for text in found]
