"""A seeded tiny ship: each bound alone, the annealing alone and the whole search, against brute force."""

import math
import time
from itertools import islice

from satstow.encodings.ship.stowage import ShipStowage
from satstow.model.options import Tuning
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.ship.bounds.master_bound import Guide, bound_by_master_plan, first_bound
from satstow.solvers.ship.search.annealing import Annealing
from tests.support.ships import best_cost, random_ship


def master_bound(stowage):
    incumbent = Incumbent(bound=-math.inf)
    list(bound_by_master_plan(stowage, Guide(), incumbent))
    return incumbent


def annealed(stowage, steps, seed=0):
    incumbent = Incumbent(bound=-math.inf)
    list(islice(Annealing(stowage, Tuning(), seed, time.monotonic() + 600, Guide())(incumbent), steps))
    return incumbent


def trial(seed):
    ship, rules = random_ship(seed)
    stowage, best = ShipStowage(ship, rules), best_cost(ship, rules)
    least = math.inf if best is None else best
    assert first_bound(stowage) <= least, (seed, ship, rules)
    assert master_bound(stowage).bound <= least, (seed, ship, rules)
