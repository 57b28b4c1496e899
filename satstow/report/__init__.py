"""Plans for people: summaries for the terminal, and pictures."""

from decimal import localcontext

from satstow.model.bay import Bay, BayPlan
from satstow.model.deck import DeckPlan, DeckProblem
from satstow.model.numbers import EXACT
from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Verdict


def draw(problem: Problem, plan: Plan, rules: Rules, verdict: Verdict, headline: str) -> str:
    """The plan as an SVG document, with the verdict's violations marked. The plan need not be valid."""
    from satstow.report.bay_picture import draw_bay
    from satstow.report.deck_picture import draw_deck

    with localcontext(EXACT):
        if isinstance(problem, DeckProblem) and isinstance(plan, DeckPlan):
            return draw_deck(problem, plan, rules, verdict, headline)
        if isinstance(problem, Bay) and isinstance(plan, BayPlan):
            return draw_bay(problem, plan, rules, verdict, headline)
    raise TypeError("the plan is for another kind of problem")
