"""What the margin, the gap and the distances between classes demand, and how far each must give."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from decimal import Decimal
from functools import partial

from satstow.conflicts.deck_cases import problem_of
from satstow.conflicts.trials import Case, Demand, Trials
from satstow.model.deck import NEVER, DeckProblem, Separation
from satstow.model.explanation import Fix
from satstow.model.numbers import EXACT, ZERO, common_unit, show, steps, tidy

Setting = Callable[[Decimal, Case], Case]


def demands(problem: DeckProblem) -> Iterator[Demand]:
    if problem.margin:
        yield _single("the margin at the edge", problem.margin, lambda n, case: case.changed(margin=n))
    if problem.gap:
        yield _single("the gap between items", problem.gap, lambda n, case: case.changed(gap=n))
    for rule in problem.separation:
        name = "the distance between classes {} and {}".format(*rule.classes)
        if rule.across is None and rule.distance:
            yield _single(name, rule.distance, partial(_with_rule, rule, ["distance"]))
        elif rule.across is not None and any(rule.by_axis):
            across = "and no distance across will do" if rule.across == NEVER else f"or {show(rule.across)} across"
            lift = partial(_with_rule, rule, ["distance", "across"], ZERO)
            fixes = partial(_less_on_an_axis, name, rule)
            yield Demand(f"{name} is {show(rule.distance)} along, {across}", None, lift, subject=fixes)


def _single(name: str, distance: Decimal, setting: Setting) -> Demand:
    fixes = partial(_less, name, distance, setting)
    return Demand(f"{name} is {show(distance)}", None, partial(setting, ZERO), subject=fixes)


def _less_on_an_axis(name: str, rule: Separation, case: Case, trials: Trials, deadline: float) -> Iterator[Fix]:
    (across, along), midway = rule.by_axis, trials.share(deadline, 2)
    yield from _less(f"{name} along", along, partial(_with_rule, rule, ["distance"]), case, trials, midway)
    yield from _less(f"{name} across", across, partial(_with_rule, rule, ["across"]), case, trials, deadline)


def _less(name: str, given: Decimal, setting: Setting, case: Case, trials: Trials, deadline: float) -> Iterator[Fix]:
    """Bisects in the steps in which the instance's own sizes are given."""
    problem = problem_of(case)
    sizes = [size for item in problem.items for size in (item.width, item.length)]
    sizes += [size for deck in problem.decks for size in (deck.width, deck.length or ZERO)]
    unit = common_unit([*sizes, Decimal(1), given])
    too_far = max(deck.width for deck in problem.decks) if given == NEVER else given
    fits, fails, proved = -1, steps(too_far, unit), True
    while fails - fits > 1 and trials.may_go_on(deadline):
        middle = (fits + fails) // 2 if fits >= 0 else 0
        outcome = trials.some_plan(setting(EXACT.multiply(middle, unit), case), trials.share(deadline, 3))
        fits, fails = (middle, fails) if outcome.plan else (fits, middle)
        proved = proved if outcome.plan else outcome.status == "infeasible"
    if fits >= 0:
        distance = tidy(EXACT.multiply(fits, unit))
        message = f"relax {name} {f'from {show(given)} ' * (given != NEVER)}to {show(distance)}"
        # Under a loading order, items lean on each other at exactly their distance, so less of it can lose a plan.
        smallest = proved and fails - fits == 1 and not case.rules.loading_order
        yield Fix("distance", f"{message}, in steps of {show(unit)}", amount=distance, smallest=smallest)


def _with_rule(rule: Separation, names: list[str], distance: Decimal, case: Case) -> Case:
    new = replace(rule, distance=distance) if "distance" in names else rule
    new = replace(new, across=distance) if "across" in names else new
    return case.changed(separation=tuple(new if each == rule else each for each in problem_of(case).separation))
