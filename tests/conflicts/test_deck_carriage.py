"""Explaining conflicts with balance, unloading, deck strength and distances by axis."""

import random
import time
from dataclasses import asdict, replace
from decimal import Decimal as D
from fractions import Fraction
from itertools import combinations, product

import pytest

import satstow
from satstow.conflicts import deck_balance
from satstow.conflicts.trials import Case, Trials
from satstow.model.deck import NEVER, SIDES, Area, Balance, Deck, DeckPlacement, DeckPlan, DeckProblem, Item, Separation
from satstow.model.options import Rules, Search, Tuning
from satstow.model.outcome import Outcome
from satstow.verifier import check


def item(name, width, length, weight=0, at=None, **fields):
    spot = at and DeckPlacement(name, *map(D, (*at, width, length)))
    return Item(name, D(width), D(length), weight=D(weight), fixed=spot, **fields)


def deck(width, length, x=None, y=None, **fields):
    window = Balance(*(span and tuple(map(D, span)) for span in (x, y))) if x or y else None
    return Deck(D(width), length and D(length), balance=window, **fields)


def explained(floor, *items, rules=None, **fields):
    explanation = satstow.explain(DeckProblem((floor,), items, **fields), jobs=1, **(rules or {}))
    assert (explanation.status, explanation.minimal) == ("infeasible", True)
    return explanation


def fixes(explanation, kind):
    return [fix for fix in explanation.fixes if fix.kind == kind]


def small_case(seed):
    """Each window is a unit wide, so that whole positions reach it if any do."""
    chance = random.Random(seed)
    gap, margin = (int(chance.random() < 0.2) for _ in "gm")
    width, length = (chance.randint(3, 4) + gap + 2 * margin for _ in "xy")
    lows = [D(chance.choice([-30, 0, 5, 100 * size - 110, 100 * size - 85])) / 100 for size in (width, length)]
    axes = chance.choice(["x", "y", "xy"])
    spans = [(low, low + 1) if axis in axes else None for axis, low in zip("xy", lows)]
    items = [
        item(f"i{n}", chance.randint(1, 2), chance.randint(1, 2), chance.randint(1, 9), stop=chance.randint(1, 2))
        for n in range(3)
    ]
    if chance.random() < 0.3:
        items[0] = item("i0", 1, 1, 2, at=(margin + 1, margin + 1))
    weak = (Area(D(chance.randint(0, 2)), D(chance.randint(0, 2)), D(1), D(2), max_load=D(2)),) * (seed % 3 == 0)
    floor = deck(width, length, *spans, exit=chance.choice([None, *SIDES]))
    problem = DeckProblem((floor,), tuple(items), gap=D(gap), margin=D(margin), weak_zones=weak)
    return problem, Rules("fit", rotation=False, loading_order=seed % 7 == 6 and not gap)


def least_miss(problem, rules):
    """Of all plans in whole numbers. None if there is none even without the window."""
    floor, total = problem.decks[0], sum(each.weight for each in problem.items)

    def spots(each):
        ends = (int(side - size) + 1 for side, size in ((floor.width, each.width), (floor.length, each.length)))
        free = (DeckPlacement(each.id, D(x), D(y), each.width, each.length) for x, y in product(*map(range, ends)))
        alone = replace(problem, decks=(replace(floor, balance=None),), items=(each,))
        return [p for p in free if check(alone, DeckPlan((p,)), Rules("fit")).valid]

    def miss(placed):
        x = sum(each.weight * (p.x + p.width / 2) for each, p in zip(problem.items, placed))
        y = sum(each.weight * (p.y + p.length / 2) for each, p in zip(problem.items, placed))
        spans = zip((floor.balance.x, floor.balance.y), (x, y))
        return max(max(span[0] * total - at, at - span[1] * total, 0) for span, at in spans if span)

    free = replace(problem, decks=(replace(floor, balance=None),))
    orders = [(1, 2, 3), (1, 3, 2), (2, 1, 3), (2, 3, 1), (3, 1, 2), (3, 2, 1)][: 6 if rules.loading_order else 1]
    for placed in sorted(product(*map(spots, problem.items)), key=miss):
        plans = (DeckPlan(tuple(replace(p, order=turn) for p, turn in zip(placed, order))) for order in orders)
        if any(check(free, plan, rules).valid for plan in plans):
            return Fraction(miss(placed)) / Fraction(total)
    return None


@pytest.mark.parametrize("seed", range(14))
def test_the_nearest_centre_is_that_of_brute_force(seed):
    problem, rules = small_case(seed)
    least = least_miss(problem, rules)
    explanation = satstow.explain(problem, jobs=1, **asdict(rules))
    assert (explanation.status == "feasible") == (least == 0)
    found, others = fixes(explanation, "balance"), [i for i in problem.items if i.id not in explanation.items]
    assert len(found) == bool(least)
    for left_out in (each for count in (1, 2) for each in combinations(others, count) if least):
        if not (rules.loading_order and any(each.fixed for each in left_out)):
            assert least_miss(replace(problem, items=tuple(i for i in problem.items if i not in left_out)), rules) != 0
    for fix in found:
        assert fix.smallest and 0 <= Fraction(fix.amount) - least < Fraction(1, 10**9)
        spans = [(getattr(problem.decks[0].balance, axis), at) for axis, at in fix.centre_of_gravity.items()]
        assert abs(max(max(s[0] - at, at - s[1]) for s, at in spans if s) - fix.amount) < D("0.0001")


def test_a_window_out_of_reach_gives_the_nearest_centre():
    load = item("winch", "2.438", "6.058", 30, at=(0, 0)), item("basket", "1.85", "2.99", 10)
    explanation = explained(deck(16, 40, x=("7.5", "8.5"), y=(5, 25)), *load)
    assert explanation.items == ("winch",)
    assert explanation.rules == ("balance: the centre of gravity of the deck lies at x = 7.5 to 8.5", "winch is fixed")
    fix = explanation.to_dict()["fixes"][0]
    assert (fix["kind"], fix["amount"], fix["smallest"]) == ("balance", D("2.817"), True)
    assert fix["centre_of_gravity"]["x"] == D("4.683") and 5 <= fix["centre_of_gravity"]["y"] <= 25
    assert "for x by 2.817 each way: the nearest centre of gravity that can be reached is x = 4.683" in fix["message"]
    assert "centre_of_gravity" not in explanation.to_dict()["fixes"][1]


def test_without_a_refutation_the_centre_is_not_called_the_nearest():
    class NeverProving(Trials):
        def some_plan(self, case, deadline):
            outcome = super().some_plan(case, deadline)
            return outcome if outcome.plan else Outcome("unknown")

    case = Case(DeckProblem((deck(9, 2, x=(0, 1)),), (item("a", 2, 2, 2), item("b", 2, 2, 1))), Rules("fit"))
    (fix,) = deck_balance.nearest_centre(case, NeverProving(Tuning(), Search(jobs=1)), time.monotonic() + 60)
    assert (fix.amount, fix.smallest) == (D("0.666666667"), False)
    assert "by just under 0.6667" in fix.message and "not proved" in fix.message


@pytest.mark.parametrize("objective", ["fit", "length", "value"])
def test_an_item_that_another_balances_is_not_blamed(objective):
    """Alone, either of the pair would tip the deck."""
    port, starboard = (Area(D(x), D(0), D(2), D(2)) for x in (0, 8))
    pair = item("port", 2, 2, 5, zone=port, required=True), item("starboard", 2, 2, 5, zone=starboard, required=True)
    load = *pair, item("lump", 3, 3, 50, at=(0, 3))
    explanation = explained(deck(10, 6, x=(4, 6)), *load, rules={"objective": objective})
    assert explanation.items == ("lump",)
    assert [(fix.amount, fix.smallest) for fix in fixes(explanation, "balance")] == [(D("1.916666667"), True)]


def test_with_any_number_of_decks_an_item_may_still_need_a_counterweight():
    corner = Area(D(0), D(0), D(2), D(2))
    load = item("port", 2, 2, 5, zone=corner), item("spare", 2, 2, 5), item("lump", 2, 2, 90, zone=corner)
    explanation = explained(deck(10, 2, x=(4, 6)), *load, rules={"objective": "decks"})
    assert [(fix.items, fix.smallest) for fix in fixes(explanation, "ashore")] == [(("lump",), True)]
    assert [set(fix.centre_of_gravity) for fix in fixes(explanation, "balance")] == [{"deck", "x", "y"}]


def test_a_blocked_exit_is_named_with_the_sides_that_would_do():
    load = item("ramp", 3, 1, at=(0, 0), stop=2), item("van", 3, 2, stop=1), item("box", 1, 1, stop=1)
    explanation = explained(deck(3, 5, exit="south"), *load)
    assert "unloading: cargo leaves the deck to the south, stop by stop" in explanation.rules
    assert "item ramp (3 x 1, stop 2)" in explanation.descriptions
    offered = {fix.message for fix in fixes(explanation, "rule")}
    assert {f"unload the deck to the {side}" for side in ("north", "west", "east")} < offered


def test_the_deck_and_each_weak_zone_are_named_with_the_strength_needed():
    load = item("reel", 3, 3, 40), item("anvil", 1, 1, 9)
    explanation = explained(deck(9, 9, max_load=D(4)), *load)
    assert explanation.rules == ("deck-load: the deck bears at most 4 for each unit of area",)
    assert [(fix.amount, fix.smallest) for fix in fixes(explanation, "deck-load")] == [(9, True)]
    zones = Area(D(0), D(0), D(4), D(3), "hatch", max_load=D(4)), Area(D(6), D(0), D(1), D(1), max_load=D(1))
    explanation = explained(deck(7, 3), *load, weak_zones=zones)
    assert [rule.split(" bears")[0] for rule in explanation.rules] == [
        "deck-load: the zone hatch",
        "deck-load: the zone at (6, 0)",
    ]
    assert [fix.amount for fix in fixes(explanation, "deck-load")] == [D("4.444444445")]


@pytest.mark.parametrize(("across", "words"), [(D(3), "or 3 across"), (NEVER, "and no distance across will do")])
def test_each_axis_of_a_distance_is_relaxed_by_itself(across, words):
    load = item("a", 2, 2, cargo_class="3"), item("b", 2, 2, cargo_class="5.1")
    explanation = explained(deck(6, 8), *load, separation=(Separation(("3", "5.1"), D(6), across),))
    assert explanation.rules == (f"the distance between classes 3 and 5.1 is 6 along, {words}",)
    assert [(fix.amount, fix.smallest) for fix in fixes(explanation, "distance")] == [(4, True), (2, True)]


def test_the_nearest_centre_does_not_stray_on_the_other_axis():
    cargo = item("a", 6, 4, 9, rotate=False), item("b", 2, 2, 1)
    case = Case(DeckProblem((deck(10, 20, (0, 1), (18, 20)),), cargo), Rules("fit"))
    plan = DeckPlan((DeckPlacement("a", D(0), D(14), D(6), D(4)), DeckPlacement("b", D(0), D(18), D(2), D(2))))
    trials = Trials(Tuning(), Search(jobs=1, engine="z3"))
    best = deck_balance._nearer_on_the_other_axis(case, deck_balance._reach(case, plan), trials, time.monotonic() + 60)
    assert best.centre == (Fraction("2.8"), Fraction("17.7"))


def test_a_longer_deck_may_reach_a_window_along_it():
    (fix,) = fixes(explained(deck(10, 20, y=(17, 20)), item("a", 10, 8, 9, rotate=False)), "length")
    assert (fix.amount, fix.smallest) == (1, True)
