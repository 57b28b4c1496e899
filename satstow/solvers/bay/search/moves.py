"""Small random changes to a solution."""

from random import Random

from satstow.encodings.bay.stowage import EMPTY, Box, Load, boxes_in
from satstow.solvers.bay.search.construction import natural_place
from satstow.solvers.bay.search.solution import Solution


class Move:
    """The piles that would change, and the containers that would go to and come from the quay."""

    def __init__(self, candidate: Solution, random: Random) -> None:
        self.candidate, self.random = candidate, random
        self.piles: dict[int, list[Load]] = {}
        self.landed: list[Box] = []
        self.loaded: list[Box] = []

    def propose(self) -> bool:
        """False if the change that was drawn cannot be made."""
        draw = self.random.random()
        if self.candidate.ashore and self.random.random() < 0.35:
            return self._load() if draw < 0.65 else self._replace_twenty()
        if draw < 0.35:
            return self._exchange_cells()
        if draw < 0.6:
            return self._shift_cell()
        if draw < 0.9:
            return self._exchange_twenties() if draw < 0.85 else self._exchange_tops()
        return self._land() if draw < 0.93 else self._exchange_tops()

    def _stack(self) -> int:
        index = int(self.random.random() * len(self.candidate.piles))
        if index not in self.piles:
            self.piles[index] = self.candidate.piles[index].copy()
        return index

    def _place(self, index: int, beyond: int = 0) -> int | None:
        """A free cell in use, or one of `beyond` further places."""
        first, end = len(self.candidate.columns[index].halves), len(self.piles[index]) + beyond
        return first + int(self.random.random() * (end - first)) if end > first else None

    def _take(self, index: int) -> Load | None:
        place = self._place(index)
        return None if place is None else self.piles[index].pop(place)

    def _put(self, index: int, load: Load) -> bool:
        column, pile = self.candidate.columns[index], self.piles[index]
        place = natural_place(column, pile, load) if self.random.random() < 0.75 else self._place(index, 1)
        pile.insert(place or 0, load)
        return self._fits(index)

    def _fits(self, index: int) -> bool:
        column = self.candidate.columns[index]
        return len(self.piles[index]) <= len(column.halves) + len(column.free)

    def _shift_cell(self) -> bool:
        load = self._take(self._stack())
        return load is not None and self._put(self._stack(), load)

    def _exchange_cells(self) -> bool:
        first, second = self._stack(), self._stack()
        here, there = self._place(first), self._place(second)
        if here is None or there is None:
            return False
        one, other = self.piles[first], self.piles[second]
        if first == second or self.random.random() < 0.4:
            one[here], other[there] = other[there], one[here]
            return True
        mine, theirs = one.pop(here), other.pop(there)
        return self._put(first, theirs) and self._put(second, mine)

    def _exchange_tops(self) -> bool:
        """A port leaves a stack only when all its containers do, which single moves seldom bring about."""
        first, second = self._stack(), self._stack()
        here, there = self._place(first, 1), self._place(second, 1)
        one, other = self.piles[first], self.piles[second]
        if first == second:
            return False
        one[here:], other[there:] = other[there:], one[here:]
        return self._fits(first) and self._fits(second)

    def _slot(self) -> tuple[int, int, int] | None:
        """A 20' slot that is not taken by a container on board; with singles, perhaps in a new cell on top."""
        index = self._stack()
        pile = self.piles[index]
        if self.candidate.stowage.rules.singles and self.random.random() < 0.15:
            pile.append(EMPTY)
            return (index, len(pile) - 1, self.random.getrandbits(1)) if self._fits(index) else None
        if not pile:
            return None
        place, side = divmod(int(self.random.random() * 2 * len(pile)), 2)
        box = pile[place][side]
        return None if box and (box.size == 2 or box.kind < 0) else (index, place, side)

    def _swap_in(self, slot: tuple[int, int, int], box: Box | None) -> Box | None:
        index, place, side = slot
        load = self.piles[index][place]
        self.piles[index][place] = (load[0], box) if side else (box, load[1])
        return load[side]

    def _close_gaps(self) -> bool:
        self.piles = {index: [load for load in pile if load != EMPTY] for index, pile in self.piles.items()}
        return True

    def _exchange_twenties(self) -> bool:
        if not (first := self._slot()) or not (second := self._slot()) or first == second:
            return False
        self._swap_in(first, self._swap_in(second, self._swap_in(first, None)))
        return self._close_gaps()

    def _replace_twenty(self) -> bool:
        box = self.random.choice(self.candidate.ashore)
        if box.size == 2 or not (slot := self._slot()):
            return False
        self.loaded, self.landed = [box], boxes_in((self._swap_in(slot, box), None))
        return True

    def _land(self) -> bool:
        load = self._take(self._stack())
        self.landed = boxes_in(load or EMPTY)
        return load is not None

    def _load(self) -> bool:
        """A cell's worth comes from the quay, mostly in exchange for another."""
        fore = aft = self.random.choice(self.candidate.ashore)
        if fore.size == 1:
            aft = self.random.choice(self.candidate.ashore)
            if aft is fore or aft.size == 2:
                return False
        index = self._stack()
        if not self.candidate.has_room(index) or self.random.random() < 0.6:
            self.landed = boxes_in(self._take(index) or EMPTY)
        self.loaded = boxes_in((fore, aft))
        return self._put(index, (fore, aft))
