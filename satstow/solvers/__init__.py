"""Bounds, heuristics, solver back ends, and the search that joins them."""

import time
from collections.abc import Callable
from typing import Any, Protocol

from satstow.model.kinds import Table
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome, Problem, Progress


class Kind(Protocol):
    def solve(
        self,
        problem: Any,
        rules: Rules,
        tuning: Tuning,
        search: Search,
        deadline: float,
        progress: Callable[[Progress], None] | None,
        /,
    ) -> Outcome:
        """Search until the answer is proved, the deadline passes or Ctrl-C comes."""

    def preload(self) -> None:
        """Load any compiled code, so that the processes of later searches start with it."""


KINDS = Table[Kind](
    deck="satstow.solvers.deck",
    bay="satstow.solvers.bay",
    voyage="satstow.solvers.voyage",
    ship="satstow.solvers.ship",
)


def run_search(
    problem: Problem, rules: Rules, tuning: Tuning, search: Search, progress: Callable[[Progress], None] | None = None
) -> Outcome:
    """Search until the answer is proved, the time limit passes or Ctrl-C comes."""
    deadline = time.monotonic() + search.time_limit
    if search.external is not None:
        from satstow.solvers.backends.external import solve_externally

        return solve_externally(problem, rules, tuning, search, deadline, progress)
    return KINDS.of(problem).solve(problem, rules, tuning, search, deadline, progress)
