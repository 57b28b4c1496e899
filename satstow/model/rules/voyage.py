"""The options that suit a voyage."""

from dataclasses import replace

from satstow.model.bay import Bay, BayPlan
from satstow.model.errors import InputError
from satstow.model.options import Rules
from satstow.model.rules import bay

PLAN = BayPlan


def completed(problem: Bay, rules: Rules) -> Rules:
    objective = bay.completed(problem, replace(rules, model=None)).objective
    if rules.model or objective != "penalty":
        cause = "a voyage is planned by the default rules, for the least penalty; --weights sets its priorities"
        raise InputError(cause, "--model" if rules.model else "--objective")
    return replace(rules, objective=objective)
