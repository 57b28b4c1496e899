"""A relaxation of stowage: how many containers of each kind a stack takes, but not in which cells.

Every plan gives a solution that costs no more, so the least cost of a solution is a bound on all plans.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import pairwise
from typing import NamedTuple

from satstow.encodings.bay.redundant import equal_stacks
from satstow.encodings.bay.room import fewest_stacks_by_port
from satstow.encodings.bay.segregation import Zone
from satstow.encodings.bay.stowage import Box, Stowage
from satstow.model.options import Tuning
from satstow.solvers.backends.program import Program, Sum
from satstow.solvers.bay.bounds.profile import StackProfile
from satstow.solvers.bay.bounds.tiers import count_overstowage_by_tier
from satstow.solvers.bay.bounds.weighing import Weighing

_MOST_PORTS_ORDERED = 6


class Detail(NamedTuple):
    """How much of two rules is kept, from 0 up, and whether equal stacks are ordered by ports or by height.

    Overstowage: of containers on board only; also by counts among the others; cell by cell.
    Weights: none; a few for each kind; all, with containers divisible among stacks; in full.
    """

    overstowage: int = 0
    weights: int = 0
    by_ports: bool = True


class Relaxation:
    """Costs are in units of `prices.step`."""

    def __init__(self, stowage: Stowage, tuning: Tuning, detail: Detail) -> None:
        self.stowage, self.detail, self.program = stowage, detail, Program()
        self.stacks = [StackProfile(self.program, stowage, column) for column in stowage.columns]
        self._share_out()
        self._keep_groups_apart()
        self._keep_classes_apart()
        if tuning.uses("counts"):
            for port, fewest in fewest_stacks_by_port(stowage.columns, stowage.loose).items():
                self.program.require([(1, stack.ports[port]) for stack in self.stacks if port in stack.ports], fewest)
        if tuning.uses("identical"):
            self._order_equal_stacks(detail.by_ports)
        for stack in self.stacks:
            if detail.overstowage >= 1:
                stack.count_overstowage_among_new()
            if detail.overstowage >= 2:
                count_overstowage_by_tier(stack)
        self._weighing = Weighing(self.program, stowage, self.stacks, detail.weights)
        self._add_up()

    def shares(self, solution: Sequence[float]) -> list[list[Box]]:
        """The containers of each stack in a solution."""
        shares: list[list[Box]] = [[] for _ in self.stacks]
        taken: set[Box] = set()

        def give(index: int, boxes: list[Box], count: int) -> None:
            given = [box for box in boxes if box not in taken][: max(count, 0)]
            shares[index] += given
            taken.update(given)

        for index, boxes, count in self._weighing.chosen(solution):
            give(index, boxes, count)
        for index, stack in enumerate(self.stacks):
            for example, variable in stack.counts:
                has = sum(box.kind == example.kind for box in shares[index])
                give(index, self.stowage.kinds[example.kind], round(solution[variable]) - has)
        return shares

    def overstowage(self, solution: Sequence[float]) -> int:
        """The overstowing cells that a solution allows for."""
        return sum(round(solution[stack.overstowing]) + stack.overstowing_on_board for stack in self.stacks)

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

    def _add_up(self) -> None:
        """The penalty's counts over all stacks. To rule one out stack by stack takes a far larger tree."""
        for port in sorted({port for stack in self.stacks for port in stack.ports}):
            self.program.total([stack.ports[port] for stack in self.stacks if port in stack.ports])
        self.program.total([there for stack in self.stacks for there in stack.ports.values()])
        self.program.total([stack.used[0] for stack in self.stacks if stack.used])
        self.program.total([stack.overstowing for stack in self.stacks])

    def _keep_groups_apart(self) -> None:
        """A block of d stacks by d tiers holds at most one of the containers that must all be d apart."""
        group_of = self.stowage.segregation.groups
        groups = sorted({group_of[box.danger] for box in self.stowage.loose} - {0})
        for place, lowest in enumerate(groups):
            distance = min(self.stowage.segregation.distance(group, group) for group in groups[place:])
            for first in range(len(self.stacks) if distance else 0):
                window = self.stacks[first : first + distance]
                tiers = {s.column.floor + level for s in window for level in s.column.free + s.column.halves}
                blocks = {(tier - min(tiers)) // distance for tier in tiers}
                held = [(1, count) for stack in window for box, count in stack.counts if group_of[box.danger] >= lowest]
                self.program.require(held, most=len(blocks))

    def _keep_classes_apart(self) -> None:
        """A zone takes one of two dangers that clash, and one container of a danger that clashes with itself."""
        stock = Counter(box.danger for box in self.stowage.loose)

        def held(danger: int, zone: Zone) -> Sum:
            return [(1, count) for index in zone for box, count in self.stacks[index].counts if box.danger == danger]

        @cache
        def holds(danger: int, zone: Zone) -> int:
            there = self.program.variable(1)
            self.program.require([*held(danger, zone), (-stock[danger], there)], most=0)
            return there

        for first, second, zone in self.stowage.segregation.exclusions(set(stock)):
            if first == second:
                self.program.require(held(first, zone), most=1)
            elif held(first, zone) and held(second, zone):
                self.program.require([(1, holds(first, zone)), (1, holds(second, zone))], most=1)

    def _order_equal_stacks(self, by_ports: bool) -> None:
        """Either order loses no plan. The one that pays is that of whichever the search must branch on."""
        for indices in equal_stacks(self.stowage):
            for first, second in pairwise(self.stacks[index] for index in indices):
                if by_ports and 1 < len(first.ports) <= _MOST_PORTS_ORDERED:
                    pairs = enumerate(zip(first.ports.values(), second.ports.values()))
                    self.program.require([t for n, (a, b) in pairs for t in ((2**n, a), (-(2**n), b))], 0)
                else:
                    for higher, lower in zip(first.used, second.used):
                        self.program.require([(1, higher), (-1, lower)], 0)
