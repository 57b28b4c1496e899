"""A seeded tiny ship: each bound alone, and with real cargo the encoding alone, against brute force."""

import math
import random
import time
from dataclasses import astuple, replace
from itertools import islice

from satstow.encodings.ship.encoder import ShipEncoding, is_exact
from satstow.encodings.ship.stowage import ShipStowage
from satstow.model.options import Tuning
from satstow.solvers.backends.smt import Z3Formula
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.ship.bounds.first_bound import first_bound
from satstow.solvers.ship.bounds.master_bound import Guide, bound_by_master_plan
from satstow.solvers.ship.exact.whole_ship import solve_exactly
from satstow.solvers.ship.search.annealing import Annealing
from satstow.verifier.ship.inspection import inspect
from tests.support.real_ships import real_ship
from tests.support.ships import best_cost, random_ship, stowages


def master_bound(stowage):
    incumbent = Incumbent(bound=-math.inf)
    list(bound_by_master_plan(stowage, Guide(), incumbent))
    return incumbent


def annealed(stowage, steps, seed=0):
    incumbent = Incumbent(bound=-math.inf)
    list(islice(Annealing(stowage, Tuning(), seed, time.monotonic() + 600, Guide())(incumbent), steps))
    return incumbent


def solved(ship, rules, without=()):
    incumbent = Incumbent(bound=-math.inf)
    list(solve_exactly(ShipStowage(ship, rules), Tuning(without), 0, incumbent))
    return incumbent


def check_bounds(ship, rules):
    stowage, best = ShipStowage(ship, rules), best_cost(ship, rules)
    least = math.inf if best is None else best
    assert first_bound(stowage) <= least, (ship, rules)
    assert master_bound(stowage).bound <= least, (ship, rules)


def check_encoding(ship, rules, without=()):
    best, found = best_cost(ship, rules), solved(ship, rules, without)
    assert found.cost == (math.inf if best is None else best), (ship, rules)
    assert found.bound == found.cost if is_exact(ship, rules) else found.bound <= found.cost, (ship, rules)


def check_models(ship, rules, most=40):
    """A plan is a model if the verifier accepts it, and only then, however dear it is."""
    rules, formula = replace(rules, ballast=False), Z3Formula(0)
    kinds = ShipEncoding(formula, ShipStowage(ship, rules), Tuning(("kinds",))).legend()["kinds"]
    puts = {(*kind["ids"], *place): literal for kind in kinds for literal, *place in kind["puts"]}
    plans, new = list(stowages(ship, singles=True)), {c.id for c in ship.lifts if not c.on_board}
    for plan in random.Random(0).sample(plans, min(most, len(plans))):
        placed = {astuple(at) for at in plan.placements if at.id in new}
        values = [literal if put in placed else -literal for put, literal in puts.items()]
        is_model = placed <= puts.keys() and formula.solve(10, values)
        assert is_model == (not inspect(ship, plan, rules).violations), (plan, ship, rules)


def trial(seed):
    check_bounds(*random_ship(seed))
    check_bounds(*real_ship(seed))
    check_encoding(*real_ship(seed))
    check_models(*real_ship(seed))
