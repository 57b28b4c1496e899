"""Why there is no plan, and what would mend that."""

from typing import Any, Protocol

from satstow.model.bay import Bay as Bay
from satstow.model.bay import BayPlan as BayPlan
from satstow.model.deck import DeckPlan as DeckPlan
from satstow.model.deck import DeckProblem as DeckProblem
from satstow.model.errors import InputError as InputError
from satstow.model.explanation import Explanation
from satstow.model.kinds import Table
from satstow.model.options import Reading as Reading
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome as Outcome
from satstow.model.outcome import Plan as Plan
from satstow.model.outcome import Problem
from satstow.model.outcome import Progress as Progress
from satstow.model.outcome import Verdict as Verdict


class Kind(Protocol):
    def explain(self, problem: Any, rules: Rules, tuning: Tuning, search: Search, /) -> Explanation:
        """The whole answer of `explain`. `minimal_conflict` gives it from a kind's demands and fixes."""


KINDS = Table[Kind](
    deck="satstow.conflicts.deck",
    bay="satstow.conflicts.bay",
    voyage="satstow.conflicts.voyage",
)


def explain(problem: Problem, rules: Rules, tuning: Tuning, search: Search) -> Explanation:
    return KINDS.of(problem).explain(problem, rules, tuning, search)
