"""Why there is no plan, and what would mend that."""

from typing import Any, Protocol

from satstow.model.explanation import Explanation
from satstow.model.kinds import Table
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Problem


class Kind(Protocol):
    def explain(self, problem: Any, rules: Rules, tuning: Tuning, search: Search, /) -> Explanation:
        """The whole answer of `explain`. `minimal_conflict` gives it from a kind's demands and fixes."""


KINDS = Table[Kind](
    deck="satstow.conflicts.deck",
    bay="satstow.conflicts.bay",
    voyage="satstow.conflicts.voyage",
    ship="satstow.conflicts.ship",
)


def explain(problem: Problem, rules: Rules, tuning: Tuning, search: Search) -> Explanation:
    return KINDS.of(problem).explain(problem, rules, tuning, search)
