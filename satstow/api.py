"""The operations of satstow. Solvers and encoders are imported by the operations that need them."""

import os
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

from satstow.formats.amendments import amended
from satstow.formats.files import refuse_overwrite
from satstow.formats.instances import read_problem
from satstow.formats.plans import read_plan
from satstow.model.bay import Bay, BayPlan
from satstow.model.deck import DeckPlan
from satstow.model.errors import InputError, SolverError, located
from satstow.model.explanation import Explanation
from satstow.model.numbers import any_decimal, non_negative, show, whole
from satstow.model.options import Reading, Rules, Search, Tuning, refuse_rest, rules_for, take
from satstow.model.outcome import Outcome, Plan, Problem, Progress, Verdict
from satstow.result import Result
from satstow.verifier import check, check_claim

if TYPE_CHECKING:
    from satstow.exports import Statistics

File = str | os.PathLike[str]
Instance = File | Mapping[str, Any] | Problem
Answer = File | Mapping[str, Any] | list[Any] | Result | Plan

MAX_CLAUSES = 50_000_000
_VIOLATIONS_QUOTED = 3


def read(instance: Instance, **options: Any) -> Problem:
    """The problem in a file of any known format, or in a mapping shaped like the JSON.

    The options are the fields of Reading, such as `deck="16x40"` for a bare cargo list. All operations take them.
    """
    reading = take(Reading, options)
    refuse_rest(options)
    if not isinstance(instance, Problem):
        return read_problem(instance, reading)
    if reading.deck or reading.location or reading.ports or reading.sheet:
        raise InputError("this problem has been read already; give the deck or location to read()", "--deck")
    return amended(instance, reading)


def _keep_inputs(output: File, problem: Problem, options: Mapping[str, Any]) -> None:
    refuse_overwrite(output, [*filter(None, [problem.source]), *take(Reading, dict(options)).files])


def solve(
    instance: Instance,
    *,
    progress: Callable[[Progress], None] | None = None,
    proof: File | None = None,
    **options: Any,
) -> Result:
    """The best plan found within the time limit, or the proof that there is none.

    The options are the fields of Rules, Tuning and Search. Ctrl-C ends the search early, and sets `interrupted`.
    With `proof`, an infeasible or optimal answer is certified in that file, within the same time limit.
    """
    started = time.monotonic()
    rules, tuning, search = take(Rules, options), take(Tuning, options), take(Search, options)
    problem = read(instance, **options)
    if proof is not None:
        _keep_inputs(proof, problem, options)
    with located(source=problem.source):
        rules = rules_for(problem, rules)
        from satstow.solvers import run_search

        preparing = time.monotonic() - started
        # A sliver of time is always left, so that what needs no search is still settled.
        left = max(search.time_limit - preparing, min(search.time_limit, 0.05))
        outcome = run_search(problem, rules, tuning, replace(search, time_limit=left), progress)
    searched = time.monotonic() - started
    verdict = _verdict_on(outcome, problem, rules)
    if not verdict.valid:
        raise SolverError(f"the verifier refused the plan of {outcome.settled_by or 'the search'}: {_faults(verdict)}")
    result = _result(problem, rules, outcome, verdict, time.monotonic() - started)
    if result.status == "optimal" and outcome.bound not in (None, result.objective):
        figures = " and ".join(show(n) for n in (outcome.bound, result.objective) if n is not None)
        raise SolverError(f"the proved optimum and the verified objective differ: {figures}")
    result = replace(
        result,
        seconds_to_best=None if outcome.seconds_to_best is None else preparing + outcome.seconds_to_best,
        seconds_to_proof=searched if result.status in ("optimal", "infeasible") else None,
    )
    return result if proof is None else _certified(result, tuning, Path(proof), started, search.time_limit)


def _certified(result: Result, tuning: Tuning, path: Path, started: float, time_limit: float) -> Result:
    from satstow.proof import write_proof

    failure: str | None = f"there is nothing to certify while the status is {result.status}"
    if result.status in ("optimal", "infeasible"):
        try:
            failure = write_proof(result.problem, result.rules, tuning, result.objective, path, started + time_limit)
        except KeyboardInterrupt:
            failure, result = "it was interrupted", replace(result, interrupted=True)
    if failure:
        result = replace(result, warnings=(*result.warnings, f"no proof is written: {failure}"))
    return replace(result, proof=None if failure else str(path), seconds=time.monotonic() - started)


def explain(instance: Instance, **options: Any) -> Explanation:
    """Why there is no plan: a minimal set of items and rules in conflict, and the smallest fixes found.

    The options are those of `solve`.
    """
    from satstow import conflicts

    rules, tuning, search = take(Rules, options), take(Tuning, options), take(Search, options)
    problem = read(instance, **options)
    with located(source=problem.source):
        if rules.model or search.external:
            raise InputError("cannot be used with explain", "--model" if rules.model else "--external")
        return conflicts.explain(problem, rules_for(problem, rules), tuning, search)


@dataclass(frozen=True)
class Inspection:
    """A verdict, with the problem, the plan and the rules that it is about."""

    problem: Problem
    plan: Plan
    rules: Rules
    verdict: Verdict


def verify(
    instance: Instance,
    plan: Answer | None = None,
    *,
    tolerance: Decimal | float | str | None = None,
    proof: File | None = None,
    **options: Any,
) -> Verdict:
    """Every rule that a plan breaks, or else its objective. With no plan, the one that the instance holds.

    The options are the fields of Rules. Where they name no objective, a result's own is used.
    With `proof`, that file is checked instead of a plan.
    """
    if proof is not None:
        from satstow.proof import check_proof

        if plan is not None or tolerance is not None:
            raise InputError("checks a proof alone, with no plan and no tolerance", "--proof")
        given = [entry.name for entry in fields(Rules) if options.get(entry.name) is not None]
        rules = take(Rules, options)
        return check_proof(read(instance, **options), Path(proof), {name: getattr(rules, name) for name in given})
    return inspect_plan(instance, plan, tolerance=tolerance, **options).verdict


def inspect_plan(
    instance: Instance,
    answer: Answer | None = None,
    *,
    tolerance: Decimal | float | str | None = None,
    **options: Any,
) -> Inspection:
    """`verify`, keeping what a report of the verdict needs."""
    rules = take(Rules, options)
    problem = read(instance, **options)
    with located(place="--tolerance"):
        slack = None if tolerance is None else non_negative(tolerance)
        if slack and isinstance(problem, Bay):
            raise InputError("is for decks; a bay's cells need none")
    plan, claim, claimed_for = _plan_and_claim(problem, answer)
    if isinstance(plan, BayPlan) != isinstance(problem, Bay):
        raise InputError("the plan is for another kind of problem", source=problem.source)
    with located(source=problem.source):
        rules = rules_for(problem, rules if rules.objective else _with_objective(problem, rules, claimed_for, answer))
    verdict = check(problem, plan, rules, slack)
    if claimed_for in (None, rules.objective):  # A figure for another objective says nothing about this one.
        verdict = check_claim(verdict, claim)
    return Inspection(problem, plan, rules, replace(verdict, warnings=problem.notes + verdict.warnings))


def encode(
    instance: Instance,
    path: File,
    *,
    format: str = "dimacs",
    bound: Decimal | float | str | None = None,
    max_clauses: int | str = MAX_CLAUSES,
    **options: Any,
) -> "Statistics":
    """Write the problem as a formula for an outside solver. The options are the fields of Rules and Tuning.

    With `bound`, the formula admits only plans whose objective is at least that good.
    """
    from satstow.exports import export

    rules, tuning = take(Rules, options), take(Tuning, options)
    with located(place="--bound"):
        at_least_as_good = None if bound is None else any_decimal(bound)
    with located(place="--max-clauses"):
        most = whole(max_clauses, 1)
    problem = read(instance, **options)
    _keep_inputs(path, problem, options)
    with located(source=problem.source):
        return export(problem, rules_for(problem, rules), tuning, path, format, most, at_least_as_good)


def decode(instance: Instance, formula: File, solver_output: File, **options: Any) -> Result:
    """The verified plan in an outside solver's answer to a formula from `encode`, which carries its own rules."""
    from satstow.exports import decode_output

    started = time.monotonic()
    problem = read(instance, **options)
    rules, outcome = decode_output(problem, formula, solver_output)
    verdict = _verdict_on(outcome, problem, rules)
    if not verdict.valid:
        raise InputError(f"the answer is no valid plan: {_faults(verdict)}", source=os.fspath(solver_output))
    return _result(problem, rules, outcome, verdict, time.monotonic() - started)


def _plan_and_claim(problem: Problem, answer: Answer | None) -> tuple[Plan, Decimal | None, str | None]:
    """The plan, the objective that its author claims, and that objective's name."""
    if answer is None:
        if problem.plan is None:
            raise InputError("holds no plan; give one after the instance", source=problem.source or "the instance")
        return problem.plan, None, None
    if isinstance(answer, DeckPlan | BayPlan):
        return answer, None, None
    if isinstance(answer, Result):
        if answer.plan is None:
            raise InputError(f"the result holds no plan: its status is {answer.status}")
        return answer.plan, answer.objective, answer.objective_name
    found = read_plan(answer, problem)
    return found.plan, found.objective, found.objective_name


def _with_objective(problem: Problem, rules: Rules, name: str | None, answer: Answer | None) -> Rules:
    """The rules under the objective that a result names. A name that does not suit is the result's fault."""
    try:
        named = take(Rules, {"objective": name})
        rules_for(problem, named)
    except InputError as error:
        source = os.fspath(answer) if isinstance(answer, str | os.PathLike) else ""
        raise InputError(error.cause, "objective_name", source) from None
    return replace(rules, objective=named.objective)


def _verdict_on(outcome: Outcome, problem: Problem, rules: Rules) -> Verdict:
    if (outcome.plan is not None) != (outcome.status in ("optimal", "feasible")):
        raise SolverError(f"the status {outcome.status} came with{'' if outcome.plan else 'out'} a plan")
    return Verdict(()) if outcome.plan is None else check(problem, outcome.plan, rules)


def _faults(verdict: Verdict) -> str:
    faults = [f"{v.rule}: {v.message}" for v in verdict.violations[:_VIOLATIONS_QUOTED]]
    more = len(verdict.violations) - len(faults)
    return "; ".join(faults) + (f"; and {more:,} more" if more else "")


def _result(problem: Problem, rules: Rules, outcome: Outcome, verdict: Verdict, seconds: float) -> Result:
    fit = rules.objective == "fit"
    status = "feasible" if fit and outcome.plan else outcome.status
    bound = verdict.objective if status == "optimal" and not outcome.claimed else outcome.bound
    return Result(
        problem,
        rules,
        status,
        seconds,
        outcome.plan,
        verdict.objective,
        None if fit or status == "infeasible" else bound,
        verdict.terms,
        problem.notes + verdict.warnings,
        outcome.settled_by,
        outcome.reason,
        outcome.method,
        claimed=outcome.claimed and status != "feasible",
        interrupted=outcome.interrupted,
        restows=verdict.restows,
    )
