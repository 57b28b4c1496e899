import math
from dataclasses import replace
from decimal import Decimal

import pytest

from satstow import conflicts
from satstow.conflicts.ship.ashore import causes
from satstow.conflicts.ship.shortages import shortages
from satstow.model.options import Rules, Search, Tuning, rules_for
from satstow.model.ship import Ship, ShipPlan
from satstow.verifier.ship.inspection import inspect
from tests.support.ships import STABILITY, container, random_ship, section, stowages, tank, vessel

STAGES = {"plugs": {"plug"}, "weight": {"weight", "weight-order"}, "height": {"height"}, "stability": STABILITY}
ORDER = ["cells", *STAGES, "cost", "search"]


def by_brute_force(name, plan, inspected):
    """The furthest that any plan gets which is this one and one more cell, with the container in it."""
    reached = ["cells"]
    for other, found in inspected.items():
        added = set(other.placements) - set(plan.placements)
        one_cell = len({(at.bay, at.stack, at.tier) for at in added}) == 1
        if one_cell and name in {at.id for at in added} and set(plan.placements) < set(other.placements):
            broken = {violation.rule for violation in found.violations}
            stops = [stage for stage, rules in STAGES.items() if rules & broken]
            stops.append("search" if found.objective < inspected[plan].objective else "cost")
            reached.append("cells" if "twenty-on-forty" in broken else stops[0])
    return max(reached, key=ORDER.index)


def test_causes_and_counts_agree_with_brute_force():
    seen = set()
    for seed in range(120):
        ship, rules = random_ship(seed)
        inspected = {plan: inspect(ship, plan, rules) for plan in stowages(ship)}
        valid = [plan for plan, found in inspected.items() if not found.violations]
        for shortage in shortages(ship):
            assert all(len(plan.unplaced) >= shortage.at_least for plan in valid), seed
        for plan in valid[:: 1 + len(valid) // 6]:
            found = {name: group.cause for group in causes(ship, plan, rules, math.inf) for name in group.items}
            assert found == {name: by_brute_force(name, plan, inspected) for name in plan.unplaced}, seed
            seen |= set(found.values())
    assert seen == set(ORDER)


def test_nothing_is_claimed_after_the_deadline():
    ship = Ship(vessel([section()]), (container("a"),))
    assert [each.cause for each in causes(ship, ShipPlan((), ("a",)), rules_for(ship, Rules()), 0)] == ["unjudged"]


def explained(hull, *cargo, **rules):
    ship = Ship(hull, cargo)
    return conflicts.explain(ship, rules_for(ship, Rules(**rules)), Tuning(), Search(time_limit=30, jobs=1))


def test_a_reefer_with_no_plug():
    found = explained(vessel([section()]), container("a"), container("cold", reefer=True))
    assert [(each["cause"], each["items"]) for each in found.to_dict()["ashore"]] == [("plugs", ["cold"])]
    assert "at least 1 must stay" in found.summary()


def test_a_ship_that_takes_all():
    assert "nothing to explain" in explained(vessel([section()]), container("a")).summary()


LISTING = replace(vessel([section(tcg=1)], tanks=[tank(tcg=-10)]), max_tcg=Decimal("0.001"))


@pytest.mark.parametrize(
    ("hull", "cargo", "rules", "words"),
    [
        (LISTING, container("a", at=(0, 0, 10, "both")), {"ballast": False}, "allow ballast"),
        (vessel([section()]), container("a"), {"min_gm": Decimal(20)}, "--min-gm 14."),
        (vessel([section()]), container("a", reefer=True, required=True), {}, "stay ashore: a"),
    ],
)
def test_fixes_for_a_ship_with_no_plan(hull, cargo, rules, words):
    found = explained(hull, cargo, **rules)
    assert found.status == "infeasible"
    assert len(found.fixes) == 1
    assert words in found.summary()
