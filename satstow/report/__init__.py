"""Plans for people: summaries for the terminal, and pictures."""

from collections.abc import Mapping
from decimal import localcontext
from typing import Any, Protocol, runtime_checkable

from satstow.model.errors import InputError, quoted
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


@runtime_checkable
class Drafted(Protocol):
    """What more a kind may offer. Its `draw` and `page` then take one of its colourings as a last argument."""

    def colourings(self, problem: Any, /) -> list[str]:
        """What this problem's cargo can be coloured by."""

    def check_dxf(self) -> None:
        """Refuses if the library that writes DXF is missing."""

    def dxf(self, problem: Any, plan: Any, rules: Rules, /) -> bytes:
        """A drawing for CAD programs."""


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


def draw(problem: Problem, plan: Plan, rules: Rules, verdict: Verdict, headline: str, colour: str | None = None) -> str:
    """The plan as an SVG document, with the verdict's violations marked. The plan need not be valid."""
    with localcontext(EXACT):
        return _kind(problem, plan).draw(problem, plan, rules, verdict, headline, *_chosen(problem, colour))


def html_page(
    problem: Problem, plan: Plan, rules: Rules, verdict: Verdict, headline: str, colour: str | None = None
) -> str:
    with localcontext(EXACT):
        return _kind(problem, plan).page(problem, plan, rules, verdict, headline, *_chosen(problem, colour))


def dxf(problem: Problem, plan: Plan, rules: Rules) -> bytes:
    return _drafted(problem, "DXF").dxf(problem, plan, rules)


def check_dxf(problem: Problem) -> None:
    _drafted(problem, "DXF").check_dxf()


def check_colour(problem: Problem, colour: str) -> None:
    if colour not in ("class", "stop"):
        raise InputError(f"{quoted(colour)} is not known; expected class or stop", "--colour")
    if colour not in _drafted(problem, "--colour").colourings(problem):
        raise InputError(f"no item has a {colour}", "--colour", problem.source)


def _chosen(problem: Problem, colour: str | None) -> list[str]:
    if colour is None:
        return []
    check_colour(problem, colour)
    return [colour]


def _drafted(problem: Problem, wanted: str) -> Drafted:
    if not isinstance(kind := KINDS.of(problem), Drafted):
        raise InputError(f"{wanted} is for decks, and this is a {problem.kind}", source=problem.source)
    return kind


def _kind(problem: Problem, plan: Plan) -> Kind:
    if not suits(plan, problem):
        raise TypeError("the plan is for another kind of problem")
    return KINDS.of(problem)
