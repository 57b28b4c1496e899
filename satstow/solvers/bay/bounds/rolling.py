"""The fewest containers ashore, sought apart from the penalty. No rule depends on ports, so far fewer kinds do."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from satstow.encodings.bay.prices import Prices
from satstow.encodings.bay.stowage import Stowage
from satstow.solvers.bay.search.solution import cost_of
from satstow.solvers.race.incumbent import Board


def without_ports(stowage: Stowage, grouped: bool) -> Stowage:
    """The same bay with one port, where a plan costs the number of containers it leaves ashore."""
    containers = tuple(replace(container, discharge_port=1) for container in stowage.bay.containers)
    return Stowage(replace(stowage.bay, containers=containers), stowage.rules, grouped, Prices(0, 0, 0, 0, 1))


def fewest_ashore(stowage: Stowage, strategy: Callable[[Board], Iterator[float]], board: Board) -> Iterator[float]:
    """Run a strategy for the bay without ports, and pass news both ways until that number is settled."""
    price, counts = stowage.prices.ashore, Board()
    steps = strategy(counts)
    while True:
        if board.plan:
            counts.offer(board.plan, len(board.plan.unplaced), board.found_by)
        counts.prove(board.bound // price, board.proved_by)
        spent = None if counts.settled else next(steps, None)
        if spent is None:
            return
        if counts.plan and counts.cost < (board.cost // price if board.plan else board.cost):
            board.offer(counts.plan, cost_of(stowage, counts.plan), counts.found_by)
        board.prove(counts.bound * price, counts.proved_by, counts.reason)
        yield spent
