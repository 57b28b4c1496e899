"""Which methods plan a ship, and on which core."""

import time
from collections.abc import Iterator
from functools import partial
from itertools import takewhile

from satstow.encodings.ship.encoder import count_puts
from satstow.encodings.ship.stowage import ShipStowage
from satstow.model.errors import InputError
from satstow.model.options import Search, Tuning
from satstow.solvers.race.incumbent import Incumbent
from satstow.solvers.race.lanes import Lane
from satstow.solvers.race.turns import Paced, Strategy
from satstow.solvers.ship.bounds.master_bound import Guide, bound_by_master_plan
from satstow.solvers.ship.exact.resolving import resolve_sections
from satstow.solvers.ship.exact.whole_ship import solve_exactly
from satstow.solvers.ship.search.annealing import Annealing

# In variables that put a kind of container in a slot: where Z3 may prove the optimum, and where it runs out of memory.
_TRACTABLE, _ENCODABLE = 1_500, 600_000
_MOST_LANES, _BOUND_SHARE = 16, 0.8


def lanes(stowage: ShipStowage, tuning: Tuning, search: Search, deadline: float) -> list[Lane]:
    """Every core anneals. The second first works out the master plan, which then guides it."""
    exactly, puts = partial(solve_exactly, stowage, tuning, search.seed), count_puts(stowage)
    if search.engine == "sat":
        raise InputError("sat is for decks; a ship takes auto or z3", "--engine")
    if search.engine == "z3":
        if puts > _ENCODABLE:
            raise InputError("this load is too large for the encoding alone; use auto", "--engine")
        return [[exactly]]
    guide = Guide()
    bounding = partial(bound_by_master_plan, stowage, guide)
    first, *others = (
        Annealing(stowage, tuning, search.seed + 1009 * n, deadline, guide)
        for n in range(min(search.cores, _MOST_LANES))
    )
    helping: list[Strategy] = [exactly] if puts <= _TRACTABLE else []
    if tuning.uses("resolving") and not helping:
        helping.append(Paced(partial(resolve_sections, stowage, tuning, search.seed), share=0.03, delay=2))
    if not others:
        return [[first, Paced(bounding, delay=0 if puts <= _TRACTABLE else 2), *helping]]
    if puts <= _TRACTABLE:
        return [[first, bounding], helping, *([each] for each in others[1:])]
    return [[first], [partial(_bound_then_anneal, bounding, others[0]), *helping], *([each] for each in others[1:])]


def _bound_then_anneal(bounding: Strategy, annealing: Annealing, incumbent: Incumbent) -> Iterator[float]:
    """The last of the time goes to the plan, however far the bound has got."""
    until = time.monotonic() + _BOUND_SHARE * (annealing.deadline - time.monotonic())
    yield from takewhile(lambda _: time.monotonic() < until, bounding(incumbent))
    yield from annealing(incumbent)
