"""Balance, unloading, deck strength and distances by axis, each at its limit and a hair beyond."""

from dataclasses import replace
from decimal import Decimal as D

import pytest

from satstow.model.deck import NEVER, Area, Balance, Deck, DeckPlacement, DeckPlan, DeckProblem, Item, Separation
from satstow.model.options import Rules
from satstow.verifier import check, fixed_item_violations

HAIR, SLACK = D("1e-9"), D("0.01")
DECK = Deck(D(20), D(30))
# With no tolerance and with one: how far beyond a limit a plan may go.
tolerances = pytest.mark.parametrize(("tolerance", "slack"), [(None, 0), (SLACK, SLACK)])


def cargo(name, x, y, width=2, length=2, deck=None, fixed=False, weight=0, **fields):
    spot = DeckPlacement(name, D(x), D(y), D(width), D(length), deck=deck)
    return Item(name, spot.width, spot.length, weight=D(weight), fixed=spot if fixed else None, **fields), spot


def verdict(decks, *load, tolerance=None, objective="fit", ashore=(), **fields):
    problem = DeckProblem(tuple(decks), (*(item for item, _ in load), *ashore), **fields)
    plan = DeckPlan(tuple(spot for _, spot in load), tuple(item.id for item in ashore))
    return check(problem, plan, Rules(objective), tolerance)


def broken(*arguments, **keywords):
    return [(each.rule, *each.items) for each in verdict(*arguments, **keywords).violations]


def message(*arguments, **keywords):
    (violation,) = verdict(*arguments, **keywords).violations
    return violation.message


def balanced(**spans):
    return replace(DECK, balance=Balance(**{axis: tuple(map(D, span)) for axis, span in spans.items()}))


@tolerances
@pytest.mark.parametrize(("axis", "at"), [("x", 4), ("y", 7)])
@pytest.mark.parametrize("fixed", [False, True])
def test_the_window_is_closed(axis, at, fixed, tolerance, slack):
    load = cargo("a", 0, 0, 2, 4, weight=30, fixed=fixed), cargo("b", 12, 21, weight=10), cargo("c", 9, 9)
    for beyond, found in ((slack, []), (slack + HAIR, [("balance",)])):
        for span in ((at + beyond, 19), (0, at - beyond)):
            assert broken([balanced(**{axis: span})], *load, tolerance=tolerance) == found


def test_a_centre_that_no_decimal_holds_is_judged_exactly():
    load = cargo("a", 0, 0, weight=2), cargo("b", 1, 5, weight=1)
    assert not broken([balanced(x=("1.333333333", "1.333333334"))], *load)
    assert "at x = 1.3333333333, outside 0 to 1.333333333" in message([balanced(x=(0, "1.333333333"))], *load)
    assert verdict([DECK], *load).centre_of_gravity == ({"deck": 1, "x": D("1.3333"), "y": D("2.6667"), "weight": 3},)


def test_only_weight_on_board_counts():
    deck, heavy = balanced(x=(9, 11), y=(14, 16)), Item("heavy", D(1), D(1), weight=D(99))
    assert not broken([deck], cargo("a", 0, 0))
    assert not broken([deck], cargo("a", 9, 14, weight=1), ashore=(heavy,), objective="value")
    assert broken([deck], cargo("a", 0, 0, weight=1)) == [("balance",)] * 2


def test_each_deck_and_each_copy_is_balanced_by_itself():
    decks = [replace(balanced(x=(10, 10)), quantity=3), DECK]
    port, starboard = cargo("a", 0, 0, weight=1, deck=1), cargo("b", 18, 0, weight=1, deck=1)
    assert not broken(decks, port, starboard, cargo("c", 0, 0, weight=5, deck=4))
    assert broken(decks, port, cargo("b", 18, 0, weight=1, deck=2)) == [("balance",)] * 2


def test_fixed_items_out_of_balance_may_yet_be_balanced_by_others():
    fixed, free = cargo("a", 0, 0, weight=1, fixed=True)[0], cargo("b", 0, 0, weight=1)[0]
    problem = DeckProblem((balanced(x=(9, 11)),), (fixed, free))
    assert not fixed_item_violations(problem, Rules("fit"))
    assert fixed_item_violations(replace(problem, items=(fixed,)), Rules("fit"))


def in_the_way(side, ahead, aside, **fields):
    """So far from an item at (9, 9) towards that side, and so far to the side of it."""
    x, y = {"south": (aside, -ahead), "north": (aside, ahead), "west": (-ahead, aside), "east": (ahead, aside)}[side]
    return cargo("b", 9 + x, 9 + y, **fields)


@tolerances
@pytest.mark.parametrize("side", ["south", "north", "west", "east"])
@pytest.mark.parametrize("fixed", [False, True])
def test_a_later_stop_may_touch_the_lane_but_not_enter_it(side, fixed, tolerance, slack):
    def found(ahead, aside):
        load = cargo("a", 9, 9, stop=1), in_the_way(side, ahead, aside, stop=2, fixed=fixed)
        return broken([replace(DECK, exit=side)], *load, tolerance=tolerance)

    for ahead in (2, 9):
        for sign in (1, -1):
            assert found(ahead, sign * (2 - slack)) == []
            assert found(ahead, sign * (2 - slack - HAIR)) == [("unloading", "a", "b")]
    assert found(-2, 0) == []


@pytest.mark.parametrize(
    ("behind", "ahead", "blocks"),
    [(1, 1, False), (2, 1, False), (1, 2, True), (0, 1, True), (1, None, True), (None, 1, False), (None, None, False)],
)
def test_only_a_later_stop_blocks(behind, ahead, blocks):
    load = cargo("a", 9, 9, stop=behind, fixed=True), cargo("b", 9, 0, stop=ahead)
    assert bool(broken([replace(DECK, exit="south")], *load)) == blocks
    assert not broken([DECK], *load)


def test_each_deck_has_its_own_exit():
    decks = [replace(DECK, exit="south"), replace(DECK, exit="north")]
    for first, second, blocks in ((1, 1, True), (1, 2, False), (2, 2, False)):
        assert (
            bool(broken(decks, cargo("a", 0, 5, stop=1, deck=first), cargo("b", 0, 0, stop=2, deck=second))) == blocks
        )


def test_a_strip_is_unloaded_at_the_length_found_and_the_gap_does_not_widen_a_lane():
    strip, first = [Deck(D(20), None, exit="north")], cargo("a", 0, 0, stop=1)
    assert broken(strip, first, cargo("b", 1, 99), objective="length") == [("unloading", "a", "b")]
    assert not broken(strip, first, cargo("b", 2, 99), objective="length", gap=D(1))


@pytest.mark.parametrize("tolerance", [None, SLACK])
@pytest.mark.parametrize("fixed", [False, True])
def test_a_deck_bears_its_limit_and_no_tolerance_adds_to_it(fixed, tolerance):
    deck, most = [replace(DECK, max_load=D("2.5"))], D("2.5") * D("2.438") * D("6.058")
    for weight, found in ((most, []), (most + HAIR, [("deck-load", "a")])):
        load = cargo("a", 0, 0, "2.438", "6.058", weight=weight, fixed=fixed)
        assert broken(deck, load, tolerance=tolerance) == found
    assert "weighs 2.5000000001 for each unit of its area, and the deck bears 2.5" in message(deck, load)


@tolerances
def test_a_heavy_item_may_touch_a_weak_zone_but_not_overlap_it(tolerance, slack):
    zones = (Area(D(9), D(9), D(2), D(2), max_load=D(1)),)

    def found(side, ahead, weight):
        return broken([DECK], in_the_way(side, ahead, 0, weight=weight), weak_zones=zones, tolerance=tolerance)

    for side in ("south", "north", "west", "east"):
        assert found(side, 2 - slack, 99) == found(side, 0, 4) == []
        assert found(side, 2 - slack - HAIR, 4 + HAIR) == [("deck-load", "b")]


def test_a_weak_zone_lies_on_its_own_deck_or_on_all():
    for on, deck, breaks in ((None, 1, True), (None, 2, True), (2, 1, False), (2, 2, True)):
        zones = (Area(D(0), D(0), D(5), D(5), "hatch", on, D(0)),)
        assert bool(broken([DECK, DECK], cargo("a", 0, 0, weight=HAIR, deck=deck), weak_zones=zones)) == breaks


@tolerances
@pytest.mark.parametrize("other", ["A", "B"])
def test_either_axis_is_far_enough_at_its_own_distance(other, tolerance, slack):
    def found(across, along, needs=D(3)):
        load = cargo("a", 0, 0, cargo_class="A"), cargo("b", 2 + across, 2 + along, cargo_class=other)
        return broken([DECK], *load, separation=(Separation((other, "A"), D(6), needs),), tolerance=tolerance)

    assert found(3 - slack, -2) == found(-2, 6 - slack) == found(-2, 6 - slack, NEVER) == []
    assert len(found(3 - slack - HAIR, 6 - slack - HAIR)) == len(found(16, 6 - slack - HAIR, NEVER)) == 1
    assert found(-slack, -2, D(0)) == [] and len(found(-slack - HAIR, 5, D(0))) == 1


def test_no_distance_along_still_keeps_items_from_standing_abreast():
    rule, first = (Separation(("A", "B"), D(0), NEVER),), cargo("a", 0, 0, cargo_class="A")
    assert not broken([DECK], first, cargo("b", 18, 2, cargo_class="B"), separation=rule)
    assert broken([DECK], first, cargo("b", 18, 2 - HAIR, cargo_class="B"), separation=rule)
    assert not broken([DECK, DECK], first, cargo("b", 0, 0, cargo_class="B", deck=2), separation=rule)
