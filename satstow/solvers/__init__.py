"""Bounds, heuristics, solver back ends, and the search that joins them."""

import time
from collections.abc import Callable

from satstow.model.deck import DeckProblem
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome, Problem, Progress


def run_search(
    problem: Problem, rules: Rules, tuning: Tuning, search: Search, progress: Callable[[Progress], None] | None = None
) -> Outcome:
    """Search until the answer is proved, the time limit passes or Ctrl-C comes."""
    deadline = time.monotonic() + search.time_limit
    if isinstance(problem, DeckProblem):
        from satstow.solvers.deck import solve_deck

        return solve_deck(problem, rules, tuning, search, deadline, progress)
    from satstow.solvers.bay import solve_bay

    return solve_bay(problem, rules, tuning, search, deadline, progress)
