"""A deck for people."""

from collections.abc import Mapping
from typing import Any

from satstow.model.deck import DeckPlan, DeckProblem
from satstow.model.options import Rules
from satstow.report.deck.picture import draw_deck as draw
from satstow.report.deck.text import deck_lines
from satstow.report.page import page

__all__ = ["LEFT_OUT", "draw", "page", "plan_lines"]

LEFT_OUT = "not placed"


def plan_lines(problem: DeckProblem, plan: DeckPlan, rules: Rules, terms: Mapping[str, Any]) -> list[str]:
    return list(deck_lines(problem, plan, rules))
