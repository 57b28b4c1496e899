"""The least length under a window along the deck."""

from dataclasses import replace
from decimal import Decimal as D
from fractions import Fraction
from itertools import count, islice
from random import Random

import pytest

import satstow
from satstow.model.options import Search, Tuning
from satstow.solvers import run_search
from satstow.verifier import check
from tests.support.deck_carriage import with_carriage
from tests.support.deck_oracle import least_length
from tests.support.deck_trials import draw_carriage

CRATE = {"id": "crate", "width": 4, "length": 2, "weight": 3, "rotate": False}
WINCH = {**CRATE, "id": "winch", "weight": 1, "fixed": {"x": 0, "y": 0}}


def strip(window, *items):
    return {"deck": {"width": 4, "balance": {"y": window}}, "items": list(items)}


def solved(instance):
    return satstow.solve(instance, jobs=1, engine="z3", centring=False)


@pytest.mark.parametrize(
    ("window", "items", "length"),
    [
        ([0, 9], [CRATE], "2"),
        ([5.3, 6], [CRATE], "6.3"),
        ([4, 5], [CRATE, {**WINCH, "weight": 30}], "35"),
    ],
)
def test_the_window_may_set_the_length(window, items, length):
    result = solved(strip(window, *items))
    assert (result.status, result.objective, result.bound) == ("optimal", D(length), D(length))
    assert satstow.verify(strip(window, *items), result).objective == D(length)


def test_a_length_with_no_finite_decimals_is_only_enclosed():
    result = solved(strip([5, 6], CRATE, WINCH))
    assert result.status == "feasible"
    assert result.bound < Fraction(22, 3) < result.objective <= result.bound + D("0.0001")


def test_a_window_that_no_length_reaches():
    assert solved(strip([0, 0.9], CRATE)).status == "infeasible"
    held = {**CRATE, "zone": {"x": 0, "y": 0, "width": 4, "length": 5}}
    assert solved(strip([4.1, 9], held)).status == "infeasible"


def test_an_export_is_refused_and_the_open_formula_proves_nothing(tmp_path):
    with pytest.raises(satstow.InputError, match="no single formula"):
        satstow.encode(strip([5, 6], CRATE, WINCH), tmp_path / "strip.cnf")
    result = satstow.formula(strip([5, 6], CRATE, WINCH)).solve(jobs=1)
    assert (result.status, result.objective, result.bound) == ("feasible", 8, None)


def windowed_strips():
    """Seeded decks with windows that their own items just meet or miss, whose length is then taken away."""
    for seed in count():
        problem, rules = draw_carriage(seed)
        if rules.objective == "fit" and not rules.loading_order and [deck.quantity for deck in problem.decks] == [1]:
            problem = with_carriage(problem, rules, Random(seed), ["balance"])
            if problem.decks[0].balance.y:
                yield (
                    replace(problem, decks=(replace(problem.decks[0], length=None),)),
                    replace(rules, objective="length"),
                )


def agrees_with_brute_force(problem, rules):
    least = least_length(problem, rules)
    outcome = run_search(problem, rules, Tuning(), Search(jobs=1, centring=False))
    if least is None:
        assert outcome.status == "infeasible", problem
    elif outcome.plan:
        verdict = check(problem, outcome.plan, rules)
        assert verdict.valid and outcome.bound <= least <= verdict.objective, problem
        assert (outcome.status == "optimal") == (outcome.bound == verdict.objective), problem
    else:
        assert outcome.status == "unknown" and outcome.reason and outcome.bound <= least, problem
    return outcome.status


def test_seeded_strips_agree_with_brute_force():
    assert "optimal" in [agrees_with_brute_force(*case) for case in islice(windowed_strips(), 10)]
