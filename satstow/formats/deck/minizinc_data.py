"""MiniZinc's .dzn files: vessel loading data, or the sizes of a course's pieces."""

import re

from satstow.formats.deck import course_data
from satstow.formats.deck.minizinc_syntax import COMMENT, distances, statements, values
from satstow.formats.deck.vessel_data import Parameters, Syntax, vessel_problem, without_comments
from satstow.formats.lines import has_header
from satstow.model.deck import DeckProblem

_START = re.compile(r"\s*+\w++\s*=")
_SYNTAX = re.compile(r"=|array[12]d")
_ONLY_A_VESSEL_HAS = {"n_containers", "n_classes", "class", "separation"}


def recognises(text: str) -> bool:
    text = without_comments(text, COMMENT)
    return bool(_START.match(text)) and not has_header(text, _SYNTAX)


def read(text: str) -> DeckProblem:
    given = list(statements(without_comments(text, COMMENT)))
    if _ONLY_A_VESSEL_HAS.isdisjoint(name.lower() for _, name, _ in given):
        return course_data.read(given)
    return vessel_problem(Parameters(given), Syntax(values, distances))
