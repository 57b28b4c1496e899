"""The counting bound, and plans built to its counts.

HiGHS's own search finds the relaxation's solutions, and guesses its least cost. Only the exact branch and bound proves.
"""

import math
from collections.abc import Iterator, Sequence
from random import Random

from satstow.encodings.bay.stowage import Stowage
from satstow.model.options import Tuning
from satstow.solvers.backends.branch_and_bound import BranchAndBound
from satstow.solvers.backends.highs import Guess, guess
from satstow.solvers.bay.bounds.relaxation import Detail, Relaxation
from satstow.solvers.bay.bounds.shortage import no_plan
from satstow.solvers.bay.bounds.weighing import ROUGH, WHOLE, heavy_cargo
from satstow.solvers.bay.search.annealing import WARM, Annealer
from satstow.solvers.bay.search.construction import realise
from satstow.solvers.bay.search.solution import Solution
from satstow.solvers.race.incumbent import Incumbent

_FIRST_NODES, _MOST_NODES = 200, 2**30
_STEP_SECONDS = 0.02
_REPAIR_MOVES = 15  # For each container.
_MOST_PORTS_BY_TIER = 8
# With many kinds or stacks the solver's first step is long, so the local search has about as long before it.
FEW_KINDS, _COUNTS_A_SECOND = 12, 800
_FEW_STACKS, _STACKS_A_SECOND = 20, 20
_NO_SHARES = "no sharing of the containers among the stacks keeps within their cells, plugs, heights and weights"


def first_step_seconds(stowage: Stowage) -> float:
    kinds, stacks = len(stowage.kinds), len(stowage.columns)
    return max(0, (kinds - FEW_KINDS) * stacks / _COUNTS_A_SECOND, (stacks - _FEW_STACKS) / _STACKS_A_SECOND)


def count_and_build(stowage: Stowage, tuning: Tuning, seed: int, incumbent: Incumbent) -> Iterator[float]:
    """Solve the relaxation, and bring in more of a rule only when that rule keeps plans from meeting the bound."""
    random, fullest = Random(seed), _fullest(stowage)
    detail, nodes = Detail(weights=ROUGH if heavy_cargo(stowage) else 0), _FIRST_NODES
    while True:
        attempt = _Attempt(Relaxation(stowage, tuning, detail), incumbent)
        yield from attempt.prove(0)
        guessed = attempt.guess(nodes, seed)
        yield guessed.seconds
        if attempt.candidate and not attempt.settles(guessed.bound):
            yield from Annealer(attempt.candidate, random).run(incumbent, _REPAIR_MOVES * len(stowage.loose), WARM)
        last = guessed.finished and detail[:2] == fullest[:2]
        if last or attempt.settles(guessed.bound):
            yield from attempt.prove(math.inf)
        overstowage = min(detail.overstowage + attempt.overstowed, fullest.overstowage)
        weights = min(detail.weights + attempt.overweight, fullest.weights)
        if (overstowage, weights) != detail[:2]:
            detail, nodes = Detail(overstowage, weights, detail.by_ports), max(nodes, 10 * _FIRST_NODES)
        elif not last:
            yield from attempt.prove(guessed.seconds)
            detail = fullest if guessed.finished else detail._replace(by_ports=not detail.by_ports)
            nodes = nodes if guessed.finished else min(5 * nodes, _MOST_NODES)
        else:
            return


def _fullest(stowage: Stowage) -> Detail:
    ports = len({box.port for box in stowage.fixed + stowage.loose})
    overstowage = 0 if ports == 1 or not stowage.prices.overstow else 1 + (ports <= _MOST_PORTS_BY_TIER)
    return Detail(overstowage, WHOLE * any(column.max_weight is not None for column in stowage.columns))


class _Attempt:
    """One relaxation. Each solution is built at once; the last one shows which rule the relaxation misses."""

    def __init__(self, relaxation: Relaxation, incumbent: Incumbent) -> None:
        self._relaxation, self._stowage, self._incumbent = relaxation, relaxation.stowage, incumbent
        self.candidate: Solution | None = None
        self.overstowed = self.overweight = False
        self._tree = BranchAndBound(relaxation.program, self._build)

    def guess(self, nodes: int, seed: int) -> Guess:
        return guess(self._relaxation.program, self._below, nodes, seed, self._build, self._enough)

    def prove(self, seconds: float) -> Iterator[float]:
        """Branch for so many nominal seconds, and for one node at least."""
        while not self._tree.finished and seconds >= 0:
            spent = self._tree.advance(self._below, min(seconds, _STEP_SECONDS))
            reason = no_plan(self._stowage, _NO_SHARES) if self._tree.bound == math.inf else None
            self._incumbent.prove(self._tree.bound * self._stowage.prices.step, "counting", reason)
            seconds -= spent
            yield spent

    def settles(self, bound: float) -> bool:
        return bound >= self._below

    @property
    def _below(self) -> float:
        """What a solution must cost less than to be of use."""
        return math.inf if self._incumbent.plan is None else self._incumbent.cost // self._stowage.prices.step

    def _build(self, solution: Sequence[float]) -> None:
        self.candidate = candidate = realise(self._stowage, self._relaxation.shares(solution))
        candidate.offer(self._incumbent, "construction")
        self.overweight = any(each.overweight for each in candidate.tallies)
        unforeseen = sum(each.overstow for each in candidate.tallies) - self._relaxation.overstowage(solution)
        self.overstowed = self._stowage.prices.overstow * unforeseen > 0

    def _enough(self, bound: float) -> bool:
        detail = self._relaxation.detail
        # A rule that matters and is left out altogether makes the rest of this run a waste.
        ignored = (self.overstowed and not detail.overstowage) or (self.overweight and not detail.weights)
        return self._incumbent.settled or self.settles(bound) or ignored
