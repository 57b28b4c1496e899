"""Plans for people: summaries for the terminal, and pictures."""

from collections.abc import Mapping
from decimal import localcontext
from typing import Any, Protocol

from satstow.model.kinds import Table
from satstow.model.numbers import EXACT
from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Verdict
from satstow.model.rules import suits
from satstow.report.terminal import left_out_lines


class Kind(Protocol):
    LEFT_OUT: str  # What is said of cargo that has no place. A kind may also set MOST_NAMED, to cut that list short.

    def plan_lines(self, problem: Any, plan: Any, rules: Rules, terms: Mapping[str, Any], /) -> list[str]:
        """A valid plan, for the terminal."""

    def draw(self, problem: Any, plan: Any, rules: Rules, verdict: Verdict, headline: str, /) -> str:
        """An SVG document."""

    def page(self, problem: Any, plan: Any, rules: Rules, verdict: Verdict, headline: str, /) -> str:
        """A whole HTML page."""


KINDS = Table[Kind](
    deck="satstow.report.deck",
    bay="satstow.report.bay",
    voyage="satstow.report.voyage",
    ship="satstow.report.ship",
)


def plan_lines(problem: Problem, plan: Plan, rules: Rules, terms: Mapping[str, Any]) -> list[str]:
    """A valid plan, line by line."""
    kind = _kind(problem, plan)
    with localcontext(EXACT):
        lines = kind.plan_lines(problem, plan, rules, terms)
    return [*lines, *left_out_lines(kind.LEFT_OUT, plan.unplaced, getattr(kind, "MOST_NAMED", None))]


def draw(problem: Problem, plan: Plan, rules: Rules, verdict: Verdict, headline: str) -> str:
    """The plan as an SVG document, with the verdict's violations marked. The plan need not be valid."""
    with localcontext(EXACT):
        return _kind(problem, plan).draw(problem, plan, rules, verdict, headline)


def html_page(problem: Problem, plan: Plan, rules: Rules, verdict: Verdict, headline: str) -> str:
    return _kind(problem, plan).page(problem, plan, rules, verdict, headline)


def _kind(problem: Problem, plan: Plan) -> Kind:
    if not suits(plan, problem):
        raise TypeError("the plan is for another kind of problem")
    return KINDS.of(problem)
