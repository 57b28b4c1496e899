"""How strategies share a core: always the one that has had the least time goes next (stride scheduling).

A portfolio sets each strategy's share and delay with `Paced`. A strategy itself only tells what its steps cost.
"""

import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from satstow.solvers.race.incumbent import Incumbent

# A strategy works in short steps and reads the incumbent between them. After each step it yields what the step cost, in
# nominal seconds reckoned from counts and never from a clock, so that a search on one core repeats exactly.
Strategy = Callable[[Incumbent], Iterator[float]]

# Yielded by a strategy that has nothing to do until the incumbent changes.
IDLE = -1.0
_NAP = 0.02


class Advance(float):
    """Yielded before a long step that cannot be broken off, so that the others get as much time first."""


@dataclass(frozen=True)
class Paced:
    """A strategy that gets `share` times the usual time, once the others have each had `delay` seconds."""

    strategy: Strategy
    share: float = 1.0
    delay: float = 0.0

    def __call__(self, incumbent: Incumbent) -> Iterator[float]:
        return self.strategy(incumbent)


def take_turns(strategies: Sequence[Strategy], incumbent: Incumbent, by_clock: bool = False) -> Iterator[None]:
    """Always step the strategy that has had the least time, until the incumbent is settled or all have finished."""
    paces = {each(incumbent): each if isinstance(each, Paced) else Paced(each) for each in strategies}
    spent = {steps: pace.delay for steps, pace in paces.items()}
    idle: set[Iterator[float]] = set()
    while spent and not incumbent.settled:
        steps = min(spent, key=spent.__getitem__)
        started = time.perf_counter()
        nominal = next(steps, None)
        if nominal is None:
            del spent[steps]
        elif nominal == IDLE:
            idle.add(steps)
            if idle >= spent.keys():
                if not by_clock:
                    return
                time.sleep(_NAP)
            spent[steps] = max(spent.values()) + _NAP
        else:
            idle.clear()
            measured = by_clock and not isinstance(nominal, Advance)
            spent[steps] += (time.perf_counter() - started if measured else nominal) / paces[steps].share
        yield
