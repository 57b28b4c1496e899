"""Rules that meet in awkward ways, and decks too large for anything but the skyline."""

import random
from decimal import Decimal

import pytest

import satstow
from satstow.encodings.deck.packing import Packing, Piece, Sheet
from satstow.encodings.deck.scaling import Scale
from satstow.model.options import Rules
from satstow.solvers.deck.exact.perfect_packing import Tiling
from satstow.solvers.deck.questions import Found
from satstow.solvers.deck.search.multi_start import LocalSearch
from satstow.solvers.deck.search.selection import Shortlist
from satstow.solvers.race.incumbent import Incumbent
from satstow.verifier import check
from tests.support.decks import answer


def cargo(count):
    chance = random.Random(0)
    return [
        {
            "width": Decimal(chance.randint(10, 60)) / 10,
            "length": Decimal(chance.randint(10, 60)) / 10,
            "class": chance.choice("ABCDEF"),
            "value": chance.randint(1, 100),
            "weight": 1,
        }
        for _ in range(count)
    ]


def skyline_verdict(deck, rules, cost, most_steps):
    problem = satstow.read(deck)
    scale = Scale(problem, rules)
    found = answer(LocalSearch(0)(scale.packing.within(cost)), most_steps)
    assert isinstance(found, Found)
    return check(problem, scale.plan(found.layout), rules)


@pytest.mark.parametrize("engine", ["auto", "sat", "z3"])
@pytest.mark.parametrize(("lengths", "count", "status"), [((5, 2), 1, "feasible"), ((2, 5), 2, "infeasible")])
def test_a_zone_on_every_deck_keeps_its_place_under_a_loading_order(engine, lengths, count, status):
    """Only on the short deck does the zone reach the north wall."""
    item = {"width": 2, "length": 2, "quantity": count, "zone": {"x": 0, "y": 0, "width": 2, "length": 2}}
    deck = {"decks": [{"width": 2, "length": length} for length in lengths], "items": [item]}
    assert satstow.solve(deck, loading_order=True, engine=engine, jobs=1).status == status


def test_the_skyline_keeps_a_loading_order_and_a_separation_together():
    rule = {"classes": ["A", "B"], "distance": 3}
    deck = {"deck": {"width": 62, "length": 62}, "items": cargo(200), "separation": [rule]}
    assert skyline_verdict(deck, Rules("fit", loading_order=True), 0, 60).valid


def test_the_skyline_passes_over_a_weak_deck_and_takes_the_only_one_long_enough():
    decks = [{"width": 35, "length": 35, "max_weight": 2}, {"width": 30, "length": 30}, {"width": 3, "length": 80}]
    deck = {"decks": decks, "items": [*cargo(50), {"width": 2, "length": 70}]}
    verdict = skyline_verdict(deck, Rules("decks"), 2, 60)
    assert (verdict.valid, verdict.objective) == (True, 2)


def test_shortlists_come_close_to_the_most_value_that_the_area_allows():
    problem, rules = satstow.read({"deck": {"width": 28, "length": 28}, "items": cargo(100)}), Rules("value")
    scale, incumbent = Scale(problem, rules), Incumbent()
    answer(Shortlist(scale.packing, LocalSearch(0))(incumbent), 60)
    room, most = 28 * 28, 0
    for item in sorted(problem.items, key=lambda item: -item.worth / (item.width * item.length)):
        taken = min(room, item.width * item.length)
        room, most = room - taken, most + item.worth * taken / (item.width * item.length)
    verdict = check(problem, scale.plan(incumbent.plan), rules)
    assert verdict.valid
    assert verdict.objective > Decimal("0.96") * most


def test_the_tiling_search_does_not_count_the_area_of_a_shape_that_lifting_grew():
    pieces = (Piece(((2, 3), (1, 7))), Piece(((2, 1),)), Piece(((2, 2),)))
    for seed in range(10):
        assert isinstance(answer(Tiling(seed)(Packing(pieces, (Sheet((4, 3)),)))), Found)
