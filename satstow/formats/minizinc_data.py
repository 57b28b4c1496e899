"""Vessel loading data in MiniZinc's .dzn form."""

import re
from collections.abc import Iterator

from satstow.formats.lines import line_at
from satstow.formats.vessel_data import NAMES, Parameters, Syntax, vessel_problem, without_comments
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError, quoted

_COMMENT = re.compile(r"%[^\n]*|/\*.*?(?:\*/|\Z)", re.DOTALL)
_ASSIGNMENT = re.compile(rf"\b(?:{'|'.join(NAMES)})\s*=", re.IGNORECASE)
_ARRAY = re.compile(r"\[([^\[\]]*)\]|array[12]d\s*\([^\[\]]*\[([^\[\]]*)\]\s*\)")


def recognises(text: str) -> bool:
    return bool(_ASSIGNMENT.search(text))


def read(text: str) -> DeckProblem:
    return vessel_problem(Parameters(_statements(without_comments(text, _COMMENT))), Syntax(_values, _distances))


def _statements(text: str) -> Iterator[tuple[str, str, str]]:
    for statement in re.finditer(r"[^;\s][^;]*", text):
        line = line_at(text, statement.start())
        name, equals, value = statement[0].partition("=")
        if not equals:
            raise InputError(f"expected NAME = VALUE;, got {quoted(name.strip())}", line)
        if "=" in value:
            raise InputError(f"a semicolon is missing after the value of {quoted(name.strip())}", line)
        yield line, name.strip(), value


def _inside_brackets(text: str) -> str:
    array = _ARRAY.fullmatch(text)
    if not array:
        raise InputError(f"expected an array in square brackets, got {quoted(text)}")
    return (array[1] or array[2] or "").strip()


def _split(text: str) -> list[str]:
    return text.strip().removesuffix(",").split(",") if text.strip() else []


def _values(text: str) -> list[str]:
    return _split(_inside_brackets(text))


def _distances(text: str, classes: int) -> Iterator[tuple[str, str, str]]:
    inside = _inside_brackets(text)
    if "|" in inside:
        rows = [_split(row) for row in inside.strip("|").split("|")]
    else:
        flat = _split(inside)
        rows = [flat[start : start + classes] for start in range(0, len(flat), classes)]
    if len(rows) != classes or any(len(row) != classes for row in rows):
        raise InputError(f"n_classes is {classes}, so the matrix needs {classes} rows of {classes} values")
    for first, row in enumerate(rows, 1):
        for second, distance in enumerate(row, 1):
            yield str(first), str(second), distance
