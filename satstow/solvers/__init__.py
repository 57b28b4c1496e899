"""Bounds, heuristics, solver back ends, and the search that joins them."""

import time
from collections.abc import Callable

from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome, Problem, Progress
from satstow.model.voyage import is_voyage


def run_search(
    problem: Problem, rules: Rules, tuning: Tuning, search: Search, progress: Callable[[Progress], None] | None = None
) -> Outcome:
    """Search until the answer is proved, the time limit passes or Ctrl-C comes."""
    deadline = time.monotonic() + search.time_limit
    if search.external is not None:
        from satstow.solvers.backends.external import solve_externally

        return solve_externally(problem, rules, tuning, search, deadline, progress)
    if isinstance(problem, DeckProblem):
        from satstow.solvers.deck import solve_deck

        return solve_deck(problem, rules, tuning, search, deadline, progress)
    if search.engine == "sat":
        raise InputError("sat is for decks; a bay takes auto or z3", "--engine")
    if rules.model:
        from satstow.solvers.bay.exact.formulations import solve_formulation

        return solve_formulation(problem, rules, tuning, search, deadline, progress)
    if is_voyage(problem):
        from satstow.solvers.voyage import solve_voyage

        return solve_voyage(problem, rules, tuning, search, deadline, progress)
    from satstow.solvers.bay import solve_bay
    from satstow.solvers.bay.locations import independent_locations, solve_locations

    if len(parts := independent_locations(problem, rules)) > 1:
        return solve_locations(parts, rules, tuning, search, deadline, progress)
    return solve_bay(problem, rules, tuning, search, deadline, progress)
