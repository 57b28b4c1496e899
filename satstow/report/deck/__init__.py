"""A deck for people."""

from collections.abc import Mapping
from typing import Any

from satstow.model.bay import Bay, BayPlan
from satstow.model.deck import DeckPlan, DeckProblem
from satstow.model.errors import InputError
from satstow.model.kinds import Table
from satstow.model.options import Reading, Rules, Search, Tuning
from satstow.model.outcome import Outcome, Plan, Problem, Progress, Verdict
from satstow.report.deck.picture import draw_deck as draw
from satstow.report.deck.text import deck_lines
from satstow.report.page import page
from satstow.verifier.loaded_bay import LoadedBay

__all__ = [
    "LEFT_OUT",
    "Bay",
    "BayPlan",
    "InputError",
    "LoadedBay",
    "Outcome",
    "Plan",
    "Problem",
    "Progress",
    "Reading",
    "Search",
    "Table",
    "Tuning",
    "Verdict",
    "draw",
    "page",
    "plan_lines",
]

LEFT_OUT = "not placed"


def plan_lines(problem: DeckProblem, plan: DeckPlan, rules: Rules, terms: Mapping[str, Any]) -> list[str]:
    return list(deck_lines(problem, plan))
