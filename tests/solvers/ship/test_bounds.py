"""The master plan alone, where no good plan can hide a false bound."""

import math
from dataclasses import replace
from decimal import Decimal

import pytest

from satstow.encodings.ship.stowage import ShipStowage
from satstow.model.options import Rules, rules_for
from satstow.model.ship import Ship
from satstow.solvers.ship.bounds import room
from tests.support.ship_trials import master_bound, trial
from tests.support.ships import best_cost, container, section, vessel


def stowed(ship, **rules):
    return ShipStowage(ship, rules_for(ship, Rules(**rules)))


@pytest.mark.parametrize("first", range(0, 400, 50))
def test_no_bound_passes_the_optimum(first):
    for seed in range(first, first + 50):
        trial(seed)


def test_nor_does_it_with_coarse_weight_classes(monkeypatch):
    monkeypatch.setattr(room, "_MOST_PAIRINGS", 0)
    for seed in range(400, 500):
        trial(seed)


@pytest.mark.parametrize(
    "containers",
    [
        [container("odd", 20)],
        [container("light", weight=5, at=(0, 0, 10, "both")), container("heavy", weight="10.001")],
        [container("reefer", reefer=True)],
        [container("early", at=(0, 0, 10, "both")), container("late", port=3)],
    ],
)
def test_it_sees_what_the_arrival_condition_forces(containers):
    stowage = stowed(Ship(vessel([section()]), tuple(containers)))
    assert 0 <= best_cost(stowage.ship, stowage.rules) - master_bound(stowage).bound < 1


def test_it_names_the_limit_that_no_loading_keeps():
    ship = Ship(vessel([section()]), (container("a"),))
    found = master_bound(stowed(ship, min_gm=Decimal(500)))
    assert (found.bound, found.reason) == (math.inf, "no loading keeps within the limits of gm")
    crowded = replace(ship, containers=tuple(container(name, required=True) for name in "abc"))
    assert "required containers cannot all be stowed" in master_bound(stowed(crowded)).reason
