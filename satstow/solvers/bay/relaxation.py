"""A relaxation of stowage: how many containers of each kind a stack takes, but not in which cells.

Every plan gives a solution that costs no more, so the least cost of a solution is a bound on all plans.
"""

from collections import defaultdict
from collections.abc import Sequence
from enum import IntEnum
from itertools import groupby, pairwise

from satstow.encodings.bay.redundant import equal_stacks
from satstow.encodings.bay.room import fewest_stacks_by_port
from satstow.encodings.bay.stowage import Box, Stowage
from satstow.model.options import Tuning
from satstow.solvers.bay.profile import StackProfile
from satstow.solvers.bay.program import Program, Sum

_SLACK = 1e-6  # Scaled sums are not exact, and must err towards admitting more.


class Detail(IntEnum):
    """Each level has the constraints of those before it."""

    COUNTS = 0
    ORDER_AND_MEAN_WEIGHTS = 1
    WEIGHTS = 2


class Relaxation:
    """Costs are in units of `prices.step`."""

    def __init__(self, stowage: Stowage, tuning: Tuning, detail: Detail) -> None:
        self.stowage, self.program = stowage, Program()
        self.stacks = [StackProfile(self.program, stowage, column) for column in stowage.columns]
        self._chosen: list[tuple[int, list[Box], int]] = []
        self._share_out()
        self._keep_dangers_apart()
        if tuning.uses("counts"):
            for port, fewest in fewest_stacks_by_port(stowage.columns, stowage.loose).items():
                self.program.require([(1, stack.ports[port]) for stack in self.stacks if port in stack.ports], fewest)
        if tuning.uses("identical"):
            self._order_equal_stacks()
        if detail >= Detail.ORDER_AND_MEAN_WEIGHTS:
            for stack in self.stacks:
                stack.count_overstowage_among_new()
            self._weigh(whole=detail == Detail.WEIGHTS)
        self.size = self.program.size

    def shares(self, solution: Sequence[float]) -> list[list[Box]]:
        """The containers of each stack in a solution."""
        shares: list[list[Box]] = [[] for _ in self.stacks]
        taken: set[Box] = set()

        def give(index: int, boxes: list[Box], count: int) -> None:
            given = [box for box in boxes if box not in taken][: max(count, 0)]
            shares[index] += given
            taken.update(given)

        for index, boxes, variable in self._chosen:
            give(index, boxes, int(solution[variable] + 0.01))
        for index, stack in enumerate(self.stacks):
            for example, variable in stack.counts:
                has = sum(box.kind == example.kind for box in shares[index])
                give(index, self.stowage.kinds[example.kind], round(solution[variable]) - has)
        return shares

    def _share_out(self) -> None:
        prices, program = self.stowage.prices, self.program
        shares: list[Sum] = [[] for _ in self.stowage.kinds]
        for stack in self.stacks:
            for box, count in stack.counts:
                shares[box.kind].append((1, count))
        for kind, terms in zip(self.stowage.kinds, shares):
            if kind[0].may_stay:
                price = prices.ashore + prices.plugs * kind[0].plugged
                terms.append((1, program.variable(len(kind), price // prices.step)))
            program.require(terms, len(kind), len(kind))
        plugged = sum(box.plugged for box in self.stowage.fixed + self.stowage.loose)
        program.offset -= plugged * prices.plugs // prices.step

    def _keep_dangers_apart(self) -> None:
        """A block of d stacks by d tiers holds at most one of the containers that must all be d apart."""
        groups = sorted({box.danger for box in self.stowage.loose if box.danger})
        for place, lowest in enumerate(groups):
            distance = min(self.stowage.distance(group, group) for group in groups[place:])
            for first in range(len(self.stacks) if distance else 0):
                window = self.stacks[first : first + distance]
                tiers = {s.column.floor + level for s in window for level in s.column.free + s.column.halves}
                blocks = {(tier - min(tiers)) // distance for tier in tiers}
                held = [(1, count) for stack in window for box, count in stack.counts if box.danger >= lowest]
                self.program.require(held, most=len(blocks))

    def _order_equal_stacks(self) -> None:
        for indices in equal_stacks(self.stowage):
            for first, second in pairwise(indices):
                for higher, lower in zip(self.stacks[first].used, self.stacks[second].used):
                    self.program.require([(1, higher), (-1, lower)], 0)

    def _weigh(self, whole: bool) -> None:
        """Stacks with a limit say which weights they take: in fractions, or in whole containers."""
        classes = [[list(boxes) for _, boxes in groupby(kind, lambda box: box.weight)] for kind in self.stowage.kinds]
        takers: dict[Box, Sum] = defaultdict(list)
        for index, stack in enumerate(self.stacks):
            if (limit := stack.column.max_weight) is None:
                continue
            load, scale = [], max(limit, 1)
            for box, count in stack.counts:
                parts: Sum = [(-1, count)]
                for boxes in classes[box.kind]:
                    part = self.program.variable(len(boxes) if boxes[0].weight <= limit else 0, whole=whole)
                    parts.append((1, part))
                    takers[boxes[0]].append((1, part))
                    load.append((min(boxes[0].weight, scale) / scale, part))
                    self._chosen.append((index, boxes, part))
                self.program.require(parts, 0, 0)
            self.program.require(load, most=(limit - sum(box.weight for box in stack.column.fixed)) / scale + _SLACK)
        for boxes in (boxes for kind in classes for boxes in kind if boxes[0] in takers):
            self.program.require(takers[boxes[0]], most=len(boxes))
