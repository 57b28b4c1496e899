"""The open formula against brute force through the verifier."""

import re
from dataclasses import replace
from decimal import Decimal as D
from itertools import product
from random import Random

import pytest

import satstow
from satstow.exports import FORMATS
from satstow.model.deck import DeckPlacement, DeckPlan
from satstow.model.options import Rules
from satstow.verifier import check
from tests.support import bays, decks
from tests.support.data import ROOT
from tests.support.examples import BAY, CRATES
from tests.support.voyage_trials import random_voyage

LONGEST = 7


def true(sentence, plan):
    verb, id, *more = sentence
    where = {p.id: p for p in plan.placements}
    a, b = where.get(id), where.get(more[0]) if more else None
    if a is None:
        return verb == "ashore"
    return {
        "placed": lambda: True,
        "ashore": lambda: False,
        "rotated": lambda: a.rotated,
        "left_of": lambda: b is not None and a.x + a.width <= b.x,
        "below": lambda: b is not None and a.y + a.length <= b.y,
        "x_at_most": lambda: a.x <= more[0],
        "y_at_most": lambda: a.y <= more[0],
        "at": lambda: more[0] in (None, a.stack) and more[1] in (None, a.tier),
    }[verb]()


def deck_plans(problem, rules):
    copies = rules.objective == "decks" and len(problem.decks) == 1
    named = max([1, *((i.fixed or i.zone).deck or 1 for i in problem.items if i.fixed or i.zone)])
    floors = problem.decks * (named + sum(not i.fixed for i in problem.items) if copies else 1)

    def spots(item):
        found = (
            [replace(item.fixed, deck=item.fixed.deck or 1)]
            if item.fixed
            else [
                DeckPlacement(item.id, D(x), D(y), width, length, width != item.width, number)
                for number, deck in enumerate(floors, 1)
                for width, length in {(item.width, item.length), (item.length, item.width)}
                for x in range(int(deck.width - width) + 1)
                for y in range(LONGEST + 1 if rules.objective == "length" else int(deck.length - length) + 1)
            ]
        )
        alone, plain = replace(problem, items=(item,)), replace(rules, loading_order=False)
        return [s for s in found if check(alone, DeckPlan((s,)), plain).valid] + [None] * (rules.objective == "value")

    for choice in product(*map(spots, problem.items)):
        placed, out = [s for s in choice if s], tuple(i.id for i, s in zip(problem.items, choice) if not s)
        orders = (placed, placed[::-1])[: 1 + rules.loading_order]
        for plan in (DeckPlan(tuple(replace(s, order=n) for n, s in enumerate(o, 1)), out) for o in orders):
            if (verdict := check(problem, plan, rules)).valid:
                yield plan, ((verdict.objective or 0) * (-1 if rules.objective == "value" else 1),)
                break


def key(plan):
    return frozenset(
        (p.id, p.x, p.y, p.width, p.deck or 1) if hasattr(p, "x") else (p.id, p.stack, p.tier, p.slot)
        for p in plan.placements
    )


def agrees(f, ranked, draw, chance):
    """Adds random constraints, and compares all plans and the best with those of the list."""

    def some(count):
        return [(chance.choice([1, -1]), draw()) for _ in range(count)]

    def literals(signed):
        return [sign * getattr(f, sentence[0])(*sentence[1:]) for sign, sentence in signed]

    def weight(signed, weights, plan):
        return sum(w for w, (sign, sentence) in zip(weights, signed) if true(sentence, plan) == (sign > 0))

    clause, counted, wished = some(chance.randint(1, 3)), some(3), some(4)
    weights, k = [chance.randint(1, 3) for _ in range(4)], chance.randint(3, 6)
    f.require(*literals(clause))
    f.at_most(literals(counted), k, weights[:3])
    for literal, w in zip(literals(wished), weights):
        f.prefer(literal, w)
    ranks = {
        key(plan): (*rank, -weight(wished, weights, plan))
        for plan, rank in ranked
        if weight(clause, weights, plan) and weight(counted, weights, plan) <= k
    }
    found = [key(result.plan) for result in f.plans()]
    assert len(found) == len(set(found)) and set(found) == set(ranks)
    result = f.solve(jobs=chance.randint(1, 2))
    if ranks:
        assert ranks[key(result.plan)] == min(ranks.values())
        assert result.status == ("feasible" if result.objective_name == "fit" else "optimal")
    else:
        assert result.status == "infeasible"
    assert "under your constraints" in result.reason


@pytest.mark.parametrize("seed", range(40))
def test_decks_agree_with_brute_force(seed):
    chance = Random(seed)
    features = chance.sample(decks.FEATURES[:-1], chance.randint(0, 3)) + ["loading_order"] * (seed % 3 == 0)
    problem, rules = decks.random_deck(seed, decks.OBJECTIVES[seed % 4], tuple(features))
    problem = replace(problem, items=problem.items[: 3 if seed % 4 == 0 and not rules.loading_order else 2])
    f, ids = satstow.formula(problem, **vars(rules)), [item.id for item in problem.items]
    if rules.objective == "length":
        for id in ids:
            f.require(f.y_at_most(id, LONGEST))

    def draw():
        verb = chance.choice(["left_of", "below", "rotated", "placed", "x_at_most", "y_at_most"])
        if verb in ("left_of", "below"):
            return verb, *(chance.sample(ids, 2) if chance.random() < 0.9 else ids[:1] * 2)
        return verb, chance.choice(ids), *[D(chance.randint(-1, 8)) / 2] * verb.endswith("most")

    agrees(f, deck_plans(problem, rules), draw, chance)


@pytest.mark.parametrize("seed", range(50))
def test_bays_agree_with_brute_force(seed):
    chance, (bay, rules) = Random(seed), bays.random_bay(seed, most=4)

    def draw():
        id, tiers = chance.choice(bay.containers).id, max(len(stack.cells) for stack in bay.stacks)
        place = [chance.choice([None, chance.randint(1, most)]) for most in (len(bay.stacks), tiers)]
        return ("ashore", id) if chance.random() < 0.25 else ("at", id, *place)

    ranked = [(plan, bays.rank(bay, plan, rules)) for plan in bays.valid_plans(bay, rules)]
    agrees(satstow.formula(bay, **vars(rules)), ranked, draw, chance)


def one_item(deck, size):
    return satstow.formula({"deck": deck, "items": [{"id": "a", "width": size, "length": size}]})


def test_the_grid_is_the_last_decimal_place():
    assert sorted(r.placements[0].x for r in one_item({"width": 1, "length": 0.5}, 0.5).plans()) == [
        D(n) / 10 for n in range(6)
    ]
    assert len(list(one_item({"width": 30, "length": 10}, 10).plans())) == 21


def test_an_open_ended_deck_has_no_end():
    f = one_item({"width": 2}, 2)
    assert len({r.placements[0].y for r in f.plans(25)}) == 25
    f.require(-f.y_at_most("a", 100.5))
    result = f.solve()
    assert (result.status, result.objective) == ("optimal", 103)


@pytest.mark.parametrize(
    ("misuse", "words"),
    [
        (lambda f: f.placed("crate"), "did you mean 'crate#"),
        (lambda f: f.ashore("crate#1"), "not for a deck"),
        (lambda f: f.require(0), "no literal"),
        (lambda f: f.prefer(-(10**6)), "no literal"),
        (lambda f: f.require(True), "must be an integer"),
        (lambda f: f.at_most([1], 1, [1, 2]), "2 weights"),
        (lambda f: f.decode(None), "expected a list"),
        (lambda f: f.decode([]), "breaks the formula"),
        (lambda f: satstow.formula(BAY).at("fish", 3), "no stack 3"),
        (lambda f: satstow.formula(random_voyage(0)[0]), "voyage has no open formula"),
    ],
)
def test_misuse_is_refused(misuse, words):
    with pytest.raises(satstow.InputError, match=words):
        misuse(satstow.formula(CRATES))


def test_a_model_is_held_against_the_users_constraints(tmp_path):
    from pysat.solvers import Solver

    f = satstow.formula(CRATES)
    first = f.left_of("crate#1", "crate#2")
    with Solver(bootstrap_with=f.to_pysat()) as solver:
        assert solver.solve([first])
        model = solver.get_model()
    f.save(tmp_path / "f.cnf")
    (tmp_path / "out").write_text(f"s SATISFIABLE\nv {' '.join(map(str, model))} 0\n")
    assert f.decode(model).plan == f.decode(tmp_path / "out").plan
    f.require(-first)
    with pytest.raises(satstow.InputError, match="your constraints"):
        f.decode(model)


@pytest.mark.parametrize("format", FORMATS)
def test_a_saved_formula_is_not_taken_for_the_instances(format, tmp_path):
    f = satstow.formula(BAY, **vars(Rules()))
    f.prefer(f.at("toys", 1))
    assert f.save(tmp_path / "f", format).constraints
    (tmp_path / "out").write_text("s UNSATISFIABLE\n")
    with pytest.raises(satstow.InputError, match="constraints of its own"):
        satstow.decode(BAY, tmp_path / "f", tmp_path / "out")


def test_the_tutorial_runs():
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/researcher.md").read_text("utf-8"), re.DOTALL)
    assert len(blocks[0].splitlines()) <= 10
    exec("\n".join(blocks), {})


def test_a_bound_leaves_only_the_plans_that_reach_it():
    f = satstow.formula({"deck": {"width": 5}, "items": [{"id": "a", "width": 2, "length": 1}]}, bound=2)
    assert len(list(f.plans())) == 4 * 2 + 5
