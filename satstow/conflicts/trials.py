"""Variations on a problem, and the solving of each within a share of the time."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from satstow.model.errors import SolverError
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome, Plan, Problem, Progress, Verdict
from satstow.solvers import run_search
from satstow.verifier import check


class Case(NamedTuple):
    problem: Problem
    rules: Rules

    def changed(self, **fields: Any) -> "Case":
        return Case(replace(self.problem, **fields), self.rules)

    def under(self, **rules: Any) -> "Case":
        return Case(self.problem, replace(self.rules, **rules))


@dataclass(frozen=True, eq=False)
class Demand:
    """That an item goes, or that a rule holds. `lift` takes a rule away, and `remedy` is how a user would.

    Lifting must never lose a plan. Where a user cannot go that far, `apply_remedy` does what the user can.
    """

    words: str
    item: str | None = None
    lift: Callable[[Case], Case] | None = None
    remedy: str | None = None
    subject: Any = None
    apply_remedy: Callable[[Case], Case] | None = None


def lifted(case: Case, demands: Iterable[Demand], kept: Iterable[Demand]) -> Case:
    holding = set(kept)
    for demand in demands:
        if demand.lift and demand not in holding:
            case = demand.lift(case)
    return case


def verified(case: Case, plan: Plan) -> Verdict:
    verdict = check(case.problem, plan, case.rules)
    if not verdict.valid:
        raise SolverError(f"the verifier refused a plan: {verdict.violations[0].message}")
    return verdict


class _Enough(Exception):
    pass


@dataclass
class Trials:
    tuning: Tuning
    search: Search
    interrupted: bool = False

    def may_go_on(self, deadline: float) -> bool:
        return not self.interrupted and time.monotonic() < deadline

    def share(self, deadline: float, parts: float) -> float:
        """The deadline for one of so many parts of the time left."""
        return time.monotonic() + (deadline - time.monotonic()) / parts

    def first_plan(self, case: Case, deadline: float) -> Outcome:
        """Only the status, which is `feasible` as soon as there is any plan."""

        def stop_at_a_plan(progress: Progress) -> None:
            if progress.has_plan:
                raise _Enough

        try:
            outcome = self._search(case, deadline, stop_at_a_plan)
        except _Enough:
            return Outcome("feasible")
        return Outcome("feasible") if outcome.plan else outcome

    def some_plan(self, case: Case, deadline: float) -> Outcome:
        """With the first plan found, verified. The search is ended as Ctrl-C ends it, which keeps its plan."""
        stopped = False

        def stop_at_a_plan(progress: Progress) -> None:
            nonlocal stopped
            if stopped := progress.has_plan:
                raise KeyboardInterrupt

        outcome = self._search(case, deadline, stop_at_a_plan)
        self.interrupted &= not stopped
        if outcome.plan:
            verified(case, outcome.plan)
        return outcome

    def has_plan(self, case: Case, deadline: float) -> bool:
        return self.first_plan(case, deadline).status == "feasible"

    def best(self, case: Case, deadline: float) -> tuple[Outcome, Verdict]:
        outcome = self._search(case, deadline, None)
        return outcome, verified(case, outcome.plan) if outcome.plan else Verdict(())

    def _search(self, case: Case, deadline: float, progress: Callable[[Progress], None] | None) -> Outcome:
        if not self.may_go_on(deadline):
            return Outcome("unknown")
        try:
            search = replace(self.search, time_limit=deadline - time.monotonic(), centring=False)
            outcome = run_search(*case, self.tuning, search, progress)
        except KeyboardInterrupt:
            outcome = Outcome("unknown", interrupted=True)
        self.interrupted = outcome.interrupted
        return outcome
