"""The fewest containers ashore, sought apart from the penalty. No rule depends on ports, so far fewer kinds do.

One container ashore costs more than any penalty. So a bound on their number, times that price, bounds the whole cost.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from satstow.encodings.bay.prices import Prices
from satstow.encodings.bay.stowage import Stowage
from satstow.solvers.bay.search.solution import cost_of
from satstow.solvers.race.incumbent import Incumbent


def without_ports(stowage: Stowage, grouped: bool) -> Stowage:
    """The same bay with one port, where a plan costs the number of containers it leaves ashore."""
    containers = tuple(replace(container, discharge_port=1) for container in stowage.bay.containers)
    return Stowage(replace(stowage.bay, containers=containers), stowage.rules, grouped, Prices(0, 0, 0, 0, 1))


def fewest_ashore(
    stowage: Stowage, strategy: Callable[[Incumbent], Iterator[float]], incumbent: Incumbent
) -> Iterator[float]:
    """Run a strategy for the bay without ports, and pass news both ways until that number is settled."""
    price, counts = stowage.prices.ashore, Incumbent()
    steps = strategy(counts)
    while True:
        if incumbent.plan:
            counts.offer(incumbent.plan, len(incumbent.plan.unplaced), incumbent.found_by)
        counts.prove(incumbent.bound // price, incumbent.proved_by)
        spent = None if counts.settled else next(steps, None)
        if spent is None:
            return
        if counts.plan and counts.cost < (incumbent.cost // price if incumbent.plan else incumbent.cost):
            incumbent.offer(counts.plan, cost_of(stowage, counts.plan), counts.found_by)
        incumbent.prove(counts.bound * price, counts.proved_by, counts.reason)
        yield spent
