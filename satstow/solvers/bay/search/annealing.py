"""Simulated annealing over solutions. Broken rules have a price, so it both repairs and improves.

A move for the worse is taken with a chance that falls as the run cools (Kirkpatrick, Gelatt and Vecchi, 1983). Only a
solution that breaks no rule is offered as a plan.
"""

import math
from collections.abc import Iterator
from random import Random

from satstow.encodings.bay.prices import Prices
from satstow.encodings.bay.stowage import Box
from satstow.model.options import Weights
from satstow.solvers.bay.search.moves import Move
from satstow.solvers.bay.search.solution import Solution, Tally
from satstow.solvers.race.incumbent import Incumbent

MOVES_A_SECOND = 50_000
_MOVES_A_STEP = 500

# Energies and temperatures are in units of the dearest common penalty: by default, one more port in a stack.
_ASHORE, _LEFT_BEHIND, _FAULT, _OVERWEIGHT = 9, 14, 32, 20
HOT, WARM, _COLD = 1.2, 0.35, 0.12


class Annealer:
    def __init__(self, candidate: Solution, random: Random) -> None:
        self.candidate, self.random = candidate, random
        stowage = candidate.stowage
        self._prices = stowage.prices
        if stowage.rules.objective == "lexicographic":  # Its prices are too far apart for any one temperature.
            self._prices = Prices(*(usual if price else 0 for usual, price in zip(Weights(), stowage.prices)))
        self._unit = max(self._prices.overstow / 5, *self._prices[1:4]) or 1
        self._heavy = max((box.weight for box in stowage.loose), default=1) or 1

    def run(self, incumbent: Incumbent, moves: int, heat: float) -> Iterator[float]:
        candidate, steps = self.candidate, math.ceil(moves / _MOVES_A_STEP) if self.candidate.piles else 0
        energy, lowest = 0.0, math.inf
        for step in range(steps):
            temperature = heat * (_COLD / heat) ** (step / steps)
            for _ in range(_MOVES_A_STEP):
                move = Move(candidate, self.random)
                if move.propose() and (change := self._try(move, temperature)):
                    energy += change
                    if energy < lowest:
                        lowest = energy
                        candidate.offer(incumbent, "local search")
            candidate.offer(incumbent, "local search")
            yield _MOVES_A_STEP / MOVES_A_SECOND

    def _try(self, move: Move, temperature: float) -> float:
        """Make the move or not. Returns the change in energy."""
        candidate = self.candidate
        allowed = -temperature * math.log(1 - self.random.random())
        after = {index: candidate.tally(index, pile) for index, pile in move.piles.items()}
        before = {index: candidate.tallies[index] for index in after}
        change = sum(map(self._energy, after.values())) - sum(map(self._energy, before.values()))
        change += sum(map(_ashore, move.landed)) - sum(map(_ashore, move.loaded))
        change -= _FAULT * candidate.clashes(before)
        if change > allowed or (change := change + _FAULT * candidate.clashes(after)) > allowed:
            return 0
        for index, pile in move.piles.items():
            candidate.piles[index], candidate.tallies[index] = pile, after[index]
        for box in move.loaded:
            candidate.ashore.remove(box)
        candidate.ashore += move.landed
        return change

    def _energy(self, tally: Tally) -> float:
        energy = tally.cost(self._prices) / self._unit + _FAULT * tally.faults
        return energy + _OVERWEIGHT * (1 + tally.overweight / self._heavy) if tally.overweight else energy


def _ashore(box: Box) -> int:
    return _ASHORE if box.may_stay else _LEFT_BEHIND * box.size
