"""The options that suit a bay."""

from dataclasses import replace

from satstow.model.bay import Bay, BayPlan
from satstow.model.errors import InputError
from satstow.model.options import BAY_OBJECTIVES, Rules, Weights

PLAN = BayPlan


def completed(bay: Bay, rules: Rules) -> Rules:
    objective = rules.objective or "penalty"
    if objective not in BAY_OBJECTIVES:
        raise InputError(f"{objective} is for decks; a bay takes {', '.join(BAY_OBJECTIVES)}", "--objective")
    if rules.model is None:
        return replace(rules, objective=objective)
    early = rules.model in ("1", "2")
    lacking = {
        "--roll": rules.roll,
        "--plug-side": rules.plug_side,
        "--singles": rules.singles and not early,
        "choice of objective": early and (objective != "penalty" or rules.weights != Weights()),
        "IMO groups; add --no-segregation": rules.segregation and sum(c.imo_group > 1 for c in bay.containers) > 1,
    }
    for what, wanted in lacking.items():
        if wanted:
            raise InputError(f"model {rules.model} has no {what}", "--model")
    return replace(rules, objective=objective, singles=early)
