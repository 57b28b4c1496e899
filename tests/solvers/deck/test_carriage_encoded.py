"""Balance, unloading, deck strength and distances by axis, in the encodings and in all that is built on them."""

import random
from dataclasses import asdict, replace
from decimal import Decimal as D

import pytest

import satstow
from satstow.encodings.deck.interpolation import NO_DECIMALS
from satstow.model.deck import Area, Balance, Deck, DeckPlacement, DeckProblem, Item, Separation
from satstow.model.options import Rules
from tests.support.deck_oracle import best_objective
from tests.support.deck_trials import carriage_trial, draw_small_carriage, trial
from tests.support.solvers import COMMANDS, outside

ENGINES = ("auto", "sat", "z3")


def row(width, window, *items, **deck):
    """A deck one deep, with a window across it. An item is (width, weight), and its x if it is fixed."""
    cargo = []
    for n, (size, weight, *x) in enumerate(items, 1):
        fixed = DeckPlacement(str(n), D(*x), D(0), D(size), D(1)) if x else None
        cargo.append(Item(str(n), D(size), D(1), rotate=False, weight=D(weight), fixed=fixed))
    return DeckProblem((Deck(D(width), D(1), balance=Balance(tuple(map(D, window))), **deck),), tuple(cargo))


def test_every_prover_agrees_with_brute_force_within_a_unit_of_each_limit():
    for seed in range(9):
        carriage_trial(seed)


def test_the_pattern_bound_takes_a_deck_on_which_nothing_has_a_price():
    trial(2224, draw_small_carriage, carried=True)


def test_starts_may_be_summed_by_their_digits(monkeypatch):
    monkeypatch.setattr("satstow.encodings.deck.coordinates._MOST_RUNGS_TO_SUM", 0)
    for high, status in (("2.75", "feasible"), ("2.749", "infeasible")):
        problem = row(23, (0, high), (2, 3), (4, 1), (5, 0), (1, 0), blocked=(Area(D(0), D(0), D(1), D(1)),))
        assert satstow.solve(problem, engine="sat", jobs=1).status == status


@pytest.mark.parametrize("engine", ENGINES)
def test_a_window_is_met_off_the_grid(engine):
    (placed,) = satstow.solve(row(10, (5, 5), (3, 1)), engine=engine, jobs=1).plan.placements
    assert placed.x == D("3.5")


@pytest.mark.parametrize("engine", ENGINES)
def test_real_weights_meet_a_point_in_decimals(engine):
    problem = row(20, ("9.37", "9.37"), ("2.438", "11.317"), ("6.058", "23.9"), (3, "7.003"), (1, "4.1", 0))
    assert satstow.solve(problem, engine=engine, jobs=1).status == "feasible"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_third_is_unknown_and_not_infeasible(engine):
    result = satstow.solve(row(10, (5, 5), (1, 1, 1), (1, 3)), engine=engine, jobs=1)
    assert (result.status, result.reason, result.plan) == ("unknown", NO_DECIMALS, None)


def test_a_third_is_unknown_from_an_outside_solver_too():
    result = satstow.solve(row(10, (5, 5), (1, 1, 1), (1, 3)), **outside("rc2"))
    assert (result.status, result.reason) == ("unknown", NO_DECIMALS)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_nearest_centre_is_sharp(engine):
    """The blocked area keeps the plain bound out of it: the centre comes no nearer than (3 * 2 + 5) / 4."""
    for high, status in (("2.75", "feasible"), ("2.749999999", "infeasible")):
        problem = row(10, (0, high), (2, 3), (4, 1), blocked=(Area(D(0), D(0), D(1), D(1)),))
        assert satstow.solve(problem, engine=engine, jobs=1).status == status


@pytest.mark.parametrize("engine", ENGINES)
def test_neither_a_gap_nor_a_distance_widens_a_lane(engine):
    """The early item cannot pass the fixed one, but its lane just misses it."""
    late = Item("late", D(2), D(2), "A", fixed=DeckPlacement("late", D(0), D(0), D(2), D(2)))
    for width, status in (("4", "feasible"), ("3.999", "infeasible")):
        items, apart = (late, Item("early", D(2), D(2), "A", stop=1)), (Separation(("A", "A"), D(2), D(3)),)
        problem = DeckProblem((Deck(D(width), D(6), exit="south"),), items, apart, gap=D(1))
        assert satstow.solve(problem, engine=engine, jobs=1).status == status


def test_what_is_plain_is_refuted_with_a_reason():
    crowd = [(1, 1 + n % 7) for n in range(200)]
    for problem, reason in [
        (row(220, (0, 60), *crowd), "no placing of the items brings the centre of gravity to x = 0 to 60"),
        (row(9, (4, 5), (1, 9, 0), (1, 1)), "no placing of the items brings the centre of gravity to x = 4 to 5"),
        (row(9, (0, 9), (2, 5), max_load=D(2)), "item 1 weighs more for each unit of its area than the deck bears"),
    ]:
        result = satstow.solve(problem)
        assert (result.status, result.settled_by, result.reason) == ("infeasible", "inspection", reason)


@pytest.mark.parametrize("engine", ENGINES)
def test_a_deck_of_fixed_items_keeps_its_window(engine):
    problem = row(10, (5, 6), (2, 1, 0), (2, 1))
    problem = replace(problem, decks=(*problem.decks, Deck(D(10), D(1))))
    assert [at.deck for at in satstow.solve(problem, engine=engine, jobs=1).plan.placements] == [1, 1]


def outcome_of(problem, rules):
    exists, best = best_objective(problem, rules)
    return "infeasible" if not exists else "feasible" if best is None else "optimal", best


@pytest.mark.parametrize("solver", COMMANDS)
def test_exports_decode_to_the_optimum(solver, seeds=1):
    first = random.Random(solver).randrange(1000)
    for problem, rules in map(draw_small_carriage, range(first, first + seeds)):
        result = satstow.solve(problem, **asdict(rules), **outside(solver))
        assert (result.status, result.objective) == outcome_of(problem, rules) or result.reason == NO_DECIMALS


def test_answers_are_certified(tmp_path, seeds=4):
    certified = 0
    for problem, rules in map(draw_small_carriage, range(seeds)):
        result = satstow.solve(problem, proof=tmp_path / "proof", jobs=1, **asdict(rules))
        assert (result.status, result.objective) == outcome_of(problem, rules) or result.reason == NO_DECIMALS
        if result.proof:
            certified += 1
            assert satstow.verify(problem, proof=result.proof).valid
    assert certified


def test_the_open_formula_claims_only_what_holds_over_the_reals(seeds=4):
    for problem, rules in map(draw_small_carriage, range(seeds)):
        result = satstow.formula(problem, **asdict(rules)).solve(jobs=1)
        status, best = outcome_of(problem, rules)
        if "no width" not in (result.reason or ""):
            assert (result.status.replace("optimal", status), result.objective) == (status, best), (problem, rules)


def test_the_open_formula_says_when_its_grid_may_miss_a_window():
    formula = satstow.formula(row(10, (5, 5), (3, 1)), **asdict(Rules("fit")))
    assert [result.plan.placements[0].x for result in formula.plans()] == [D("3.5")]
    result = satstow.formula(row(10, (5, 5), (1, 1, 1), (1, 3))).solve(jobs=1)
    assert result.status == "unknown" and "steps of 0.1" in result.reason
