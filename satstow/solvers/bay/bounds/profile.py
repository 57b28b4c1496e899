"""One stack of the relaxation. Its profile, the cells in use and which of them hold 40', limits what it can take.

Every plan gives each stack one of its profiles, so no plan is lost.
"""

from collections.abc import Callable
from itertools import pairwise

from satstow.encodings.bay.room import cells_for, height_left, slots_for
from satstow.encodings.bay.stowage import EMPTY, Box, Column, Stowage, boxes_in
from satstow.solvers.backends.program import Program, Sum
from satstow.solvers.bay.search.solution import tally


class StackProfile:
    """`used` and `forty` go with the column's free levels. `counts` has, for each kind, an example and its number."""

    def __init__(self, program: Program, stowage: Stowage, column: Column) -> None:
        self.program, self.stowage, self.column = program, stowage, column
        self._overstow, self._port, self._stack, self._plug = (p // stowage.prices.step for p in stowage.prices[:4])
        self.counts = [
            (kind[0], program.variable(most))
            for kind in stowage.kinds
            if (most := min(len(kind), slots_for(column, kind[:1]) // kind[0].size))
        ]
        self._boxes = [box for example, _ in self.counts for box in stowage.kinds[example.kind]]
        self.used: list[int] = []
        self.forty: list[int] = []
        self.ports: dict[int, int] = {}
        self._shape()
        self._fill_cells()
        self._keep_to_open_slots()
        self._limit_height()
        self._count_ports()
        self.overstowing = program.variable(len(column.plugs), self._overstow)
        self.overstowing_on_board = tally(column, column.on_board, True).overstow
        self._count_overstowage_of_those_on_board()

    def _slots(self, wanted: Callable[[Box], object]) -> Sum:
        return [(box.size, count) for box, count in self.counts if wanted(box)]

    def _most_slots(self, wanted: Callable[[Box], object]) -> int:
        boxes = [box for box in self._boxes if wanted(box)]
        return min(sum(box.size for box in boxes), slots_for(self.column, boxes))

    def _shape(self) -> None:
        column, program = self.column, self.program
        fixed = [(level, box) for level, load in enumerate(column.on_board) for box in boxes_in(load)]
        reach = cells_for(column, min((box.height for box in self._boxes), default=0))
        for place, level in enumerate(column.free):
            above, below = [box for at, box in fixed if at > level], [box for at, box in fixed if at < level]
            price = self._plug * column.plugs[level] + (self._stack if level == 0 and not fixed else 0)
            used, forty = program.variable(cost=price), program.variable(all(box.size == 2 for box in above))
            program.require([(1, used)], bool(above), place < reach and not any(box.on_top for box in below))
            program.require([(1, used), (-1, forty)], 0, not any(box.size == 2 for box in below))
            self.used.append(used)
            self.forty.append(forty)
        for (used, forty), (next_used, next_forty) in pairwise(zip(self.used, self.forty)):
            program.require([(1, used), (-1, next_used)], 0)
            program.require([(1, used), (-1, forty), (-1, next_used), (1, next_forty)], 0)
        program.offset += self._stack * bool(fixed)
        program.offset += self._plug * sum(plugs for plugs, load in zip(column.plugs, column.on_board) if load != EMPTY)

    def _cells(self, size: int, per_cell: list[int]) -> Sum:
        """Less what the free cells offer to containers of the size, given what each would offer if it held such."""
        if size == 2:
            return [(-offer, forty) for offer, forty in zip(per_cell, self.forty)]
        return [
            t for offer, used, forty in zip(per_cell, self.used, self.forty) for t in ((-offer, used), (offer, forty))
        ]

    def _fill_cells(self) -> None:
        two_each, halves = [2] * len(self.used), len(self.column.halves)
        self.program.require(self._slots(lambda box: box.size == 2) + self._cells(2, two_each), 0, 0)
        twenties = self._slots(lambda box: box.size == 1) + self._cells(1, two_each)
        if self.stowage.rules.singles:
            lone = self.program.variable()
            twenties.append((1, lone))
            for forty in self.forty:
                self.program.require([(1, lone), (1, forty)], most=1)
        self.program.require(twenties, halves, halves)

    def _keep_to_open_slots(self) -> None:
        """The kinds that are confined to a set of slots, reefers above all, cannot outnumber its slots in use."""
        column = self.column
        needs = dict.fromkeys((box.size, column.open_to[box.kind], box.plugged) for box, _ in self.counts)
        for size, mask, plugged in needs:
            offers = [(mask >> 2 * level & 3).bit_count() for level in range(len(column.plugs))]
            if plugged and size == 1:
                offers = [min(offer, plugs) for offer, plugs in zip(offers, column.plugs)]
            confined: Sum = [
                (size, count)
                for box, count in self.counts
                if box.size == size and not column.open_to[box.kind] & ~mask and box.plugged >= plugged
            ]
            cells = self._cells(size, [offers[level] for level in column.free])
            self.program.require(confined + cells, most=sum(offers[level] for level in column.halves))
        if on_top := self._slots(lambda box: box.on_top):
            self.program.require(on_top, most=2)

    def _limit_height(self) -> None:
        """The more cells are in use, the fewer can be high. A half-full cell is let off."""
        left, halves = height_left(self.column), len(self.column.halves)
        heights = sorted({box.height for box, _ in self.counts})
        if left is None or len(heights) < 2:
            return
        for height in heights[1:]:
            spare = (left - cells * heights[0] for cells in range(1, len(self.used) + 1))
            high = [0, *(max(0, min(cells, room // (height - heights[0]))) for cells, room in enumerate(spare, 1))]
            allowed = [(-2 * (after - before), used) for (before, after), used in zip(pairwise(high), self.used)]
            tall = [(box.size, count) for box, count in self.counts if box.height >= height]
            self.program.require(tall + allowed, most=halves)
        if len(heights) > 2:
            total = [(box.size * box.height, count) for box, count in self.counts]
            self.program.require(total, most=2 * left + halves * heights[-1])

    def _count_ports(self) -> None:
        aboard = {box.port for box in self.column.fixed}
        for port in sorted(aboard | {box.port for box, _ in self.counts}):
            self.ports[port] = there = self.program.variable(cost=self._port, least=port in aboard)
            if port not in aboard:
                self._only_if(there, [box for box, _ in self.counts if box.port == port])
        if self.used and not aboard:
            self.program.require([*((1, there) for there in self.ports.values()), (-1, self.used[0])], 0)

    def _only_if(self, switch: int, examples: list[Box]) -> None:
        """These kinds are in the stack only if the switch is on. Said of each kind and each height, to be tight."""
        groups = [{box.kind} for box in examples]
        groups += [{box.kind for box in examples if box.height >= height} for height in {b.height for b in examples}]
        for kinds in dict.fromkeys(map(frozenset, groups)):
            most = min(
                sum(len(self.stowage.kinds[kind]) * self.stowage.kinds[kind][0].size for kind in kinds),
                slots_for(self.column, [box for box in examples if box.kind in kinds]),
            )
            held = [(box.size, count) for box, count in self.counts if box.kind in kinds]
            self.program.require([*held, (-most, switch)], most=0)

    def _count_overstowage_of_those_on_board(self) -> None:
        """Above a container on board, every container for a later port overstows."""
        column = self.column
        self.program.offset += self._overstow * self.overstowing_on_board
        seen: set[int] = set()
        for level, load in enumerate(column.on_board):
            for port in sorted({box.port for box in boxes_in(load)} - seen):
                seen.add(port)
                exempt = 2 * sum(free < level for free in column.free) + len(column.halves)
                if later := [(box.size, count) for box, count in self.counts if box.port > port]:
                    self.program.require([*later, (-2, self.overstowing)], most=exempt)

    def count_overstowage_among_new(self) -> None:
        for port in list(self.ports)[:-1] if self._overstow else ():
            self._count_forties_on_twenties(port)
            self._count_those_above_reefers(port)

    def _count_forties_on_twenties(self, port: int) -> None:
        """40' stand above all 20', so a 20' for this port or an earlier one makes every later 40' overstow."""
        early = [box for box, _ in self.counts if box.size == 1 and box.port <= port]
        self._overstow_if(early, lambda box: box.size == 2 and box.port > port, 0)

    def _count_those_above_reefers(self, port: int) -> None:
        """Early reefers, and the later containers that do not overstow them, all stand at or below the top plug."""
        column = self.column
        early = [box for box, _ in self.counts if box.plugged and box.port <= port]
        top = max((level for level, plugs in enumerate(column.plugs) if plugs), default=0)
        exempt = 2 * sum(free <= top for free in column.free) + len(column.halves)
        self._overstow_if(early, lambda box: box.port > port or box.plugged, exempt)

    def _overstow_if(self, early: list[Box], late: Callable[[Box], object], exempt: int) -> None:
        most = self._most_slots(late) - exempt
        if early and most > 0:
            switch = self.program.variable()
            self._only_if(switch, early)
            self.program.require([*self._slots(late), (-2, self.overstowing), (most, switch)], most=exempt + most)
