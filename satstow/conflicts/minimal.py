"""A minimal set of items and rules in conflict, and the smallest fixes found.

Every trial is a whole problem, solved afresh. So the reductions and symmetry breaks of one never leak into the next.
"""

import time
from collections.abc import Callable, Iterator, Sequence

from satstow.conflicts.trials import Case, Demand, Trials
from satstow.model.explanation import Explanation, Fix
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Problem

_SHARE_FOR_THE_SET = 0.6

Demands = Callable[[Case], tuple[list[Demand], Callable[[Sequence[Demand]], Case]]]
Fixes = Callable[[Case, Sequence[Demand], Trials, float], Iterator[Fix]]


def minimal_conflict(
    demands_of: Demands, fixes_for: Fixes, problem: Problem, rules: Rules, tuning: Tuning, search: Search
) -> Explanation:
    started, case = time.monotonic(), Case(problem, rules)
    trials, deadline = Trials(tuning, search), started + search.time_limit
    outcome = trials.first_plan(case, deadline)
    if outcome.status != "infeasible":
        return Explanation(outcome.status, problem.source, seconds=time.monotonic() - started)
    demands, keeping = demands_of(case)
    midway = time.monotonic() + _SHARE_FOR_THE_SET * (deadline - time.monotonic())
    needed, minimal = _shrunk(demands, keeping, trials, midway)
    fixes = [*fixes_for(case, needed, trials, deadline)]
    for demand in needed:
        remedied = demand.apply_remedy or demand.lift
        if demand.remedy and remedied and trials.has_plan(remedied(case), trials.share(deadline, 4)):
            fixes.append(Fix("rule", demand.remedy))
    words = {demand.item: demand.words for demand in needed}
    names = [each.id for each in problem.cargo]
    return Explanation(
        "infeasible",
        problem.source,
        tuple(name for name in names if name in words),
        tuple(words[name] for name in names if name in words),
        tuple(demand.words for demand in needed if not demand.item),
        minimal,
        tuple(fixes),
        outcome.reason,
        time.monotonic() - started,
    )


def _shrunk(
    demands: Sequence[Demand], keeping: Callable[[Sequence[Demand]], Case], trials: Trials, deadline: float
) -> tuple[list[Demand], bool]:
    """Drop runs of demands for as long as the rest is proved infeasible. A demand without which there is a plan is
    needed in every smaller set too, since dropping a demand never loses a plan."""
    kept, waiting, doubtful = list(demands), list(demands), list[Demand]()
    run, share = max(1, len(waiting) // 4), 10
    while waiting and trials.may_go_on(deadline):
        dropped = {id(demand) for demand in waiting[:run]}
        rest = [demand for demand in kept if id(demand) not in dropped]
        status = trials.first_plan(keeping(rest), trials.share(deadline, share)).status
        if status == "infeasible":
            kept, waiting, run = rest, waiting[run:], 2 * run
        elif len(dropped) > 1:
            run = len(dropped) // 2
        else:
            doubtful += waiting[:1] * (status == "unknown")
            waiting, run = waiting[1:], 1
        if not waiting and share > 1:
            waiting, doubtful, share = doubtful, [], max(1, min(len(doubtful), share // 2))
    return kept, not waiting and not doubtful
