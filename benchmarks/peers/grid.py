"""Decks in whole steps of its common unit, as the peers need it."""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from decimal import Decimal
from typing import NamedTuple

from benchmarks.task import Task, Unsupported
from satstow.model.deck import DeckPlacement, DeckProblem, Item
from satstow.model.numbers import EXACT, common_unit, steps

Size = tuple[int, int]

# On a finer grid, sums of areas overflow the peers' 64 bits.
_MOST_STEPS = 10**6


class Spot(NamedTuple):
    x: int
    y: int
    size: Size


@dataclass(frozen=True, eq=False)
class Piece:
    """`sizes` lists the ways in which the item may stand, its own first."""

    item: Item
    sizes: tuple[Size, ...]

    @property
    def area(self) -> int:
        return self.sizes[0][0] * self.sizes[0][1]


class Grid:
    """`width` and `length` are the first deck's. `length` is None where the least length is sought.

    A very fine strip is `rounded`: its pieces grow to a coarser grid. Plans on that grid hold, and proofs do not.
    """

    def __init__(self, task: Task, carried: bool = False) -> None:
        self.problem = problem = _plain_deck(task, carried)
        deck = problem.decks[0]
        sizes = [size for item in problem.items for size in (item.width, item.length)]
        sizes += [size for each in problem.decks for a in each.blocked for size in (a.x, a.y, a.width, a.length)]
        self.unit = common_unit([*sizes, *(rule.distance for rule in problem.separation)])
        plain_strip = task.rules.objective == "length" and not (deck.blocked or problem.separation)
        self.rounded = plain_strip and deck.width > _MOST_STEPS * self.unit
        if self.rounded:
            self.unit = Decimal(1).scaleb((deck.width / _MOST_STEPS).adjusted())
        self.width = steps(deck.width, self.unit)
        self.length = steps(deck.length, self.unit) if task.rules.objective != "length" and deck.length else None
        self.pieces = [self._piece(item, task.rules.rotation) for item in problem.items]
        self._distances = {frozenset(rule.classes): steps(rule.distance, self.unit) for rule in problem.separation}

    @classmethod
    def bare(cls, task: Task, objectives: tuple[str, ...], carried: bool = False) -> "Grid":
        """With `carried`, it may have an exit and a window."""
        grid = cls(task, carried)
        first, *others = grid.problem.decks
        stock = others or first.quantity != 1 or first.counted
        if stock or first.blocked or first.max_weight is not None or task.rules.objective not in objectives:
            raise Unsupported(f"only one bare deck, under {' or '.join(objectives)}")
        return grid

    @property
    def separated(self) -> bool:
        return any(self._distances.values())

    def alike(self, also: Callable[[Item], Hashable] = lambda _: None) -> list[list[Piece]]:
        """Groups of pieces that may change places."""
        groups = defaultdict(list)
        for piece in self.pieces:
            groups[piece.sizes, piece.item.cargo_class, piece.item.required, also(piece.item)].append(piece)
        return list(groups.values())

    def distance(self, first: Piece, second: Piece) -> int:
        return self._distances.get(frozenset((first.item.cargo_class or "", second.item.cargo_class or "")), 0)

    def upright(self, piece: Piece) -> list[Size]:
        """The ways in which the piece fits on the deck at all."""
        return [(w, h) for w, h in piece.sizes if w <= self.width and (self.length is None or h <= self.length)]

    def least_length(self) -> int:
        tallest = max(min(h for _, h in self.upright(piece)) for piece in self.pieces)
        return max(tallest, -(-sum(piece.area for piece in self.pieces) // self.width))

    def shelf_length(self) -> int:
        """The length of a plan in rows, tallest first, with the largest distance between any two pieces."""
        gap = max(self._distances.values(), default=0)
        length, x = -gap, self.width
        for h, w in sorted((min((h, w) for w, h in self.upright(piece)) for piece in self.pieces), reverse=True):
            if x + w > self.width:
                length, x = length + gap + h, 0
            x += w + gap
        return length

    def shelves(self) -> dict[Piece, Spot]:
        """First fit, tallest first, without separation. Further decks lie end to end along y."""
        lying = {piece: min(self.upright(piece), key=lambda size: size[1]) for piece in self.pieces}
        spots: dict[Piece, Spot] = {}
        filled: dict[int, int] = {}
        tops = [0]
        for piece, (w, h) in sorted(lying.items(), key=lambda entry: entry[1][::-1], reverse=True):
            y = next((y for y, x in filled.items() if x + w <= self.width), None)
            if y is None:
                deck = next((n for n, top in enumerate(tops) if not self.length or top + h <= self.length), len(tops))
                tops += [0] * (deck == len(tops))
                y = deck * (self.length or 0) + tops[deck]
                tops[deck] += h
            spots[piece] = Spot(filled.get(y, 0), y, (w, h))
            filled[y] = spots[piece].x + w
        return spots

    def real(self, count: int) -> Decimal:
        return EXACT.multiply(self.unit, count)

    def placement(self, piece: Piece, x: int, y: int, size: Size) -> DeckPlacement:
        item, turned = piece.item, size != piece.sizes[0]
        width, length = (item.length, item.width) if turned else (item.width, item.length)
        return DeckPlacement(item.id, self.real(x), self.real(y), width, length, rotated=turned)

    def _piece(self, item: Item, rotation: bool) -> Piece:
        w, h = -steps(-item.width, self.unit), -steps(-item.length, self.unit)
        return Piece(item, ((w, h), (h, w)) if rotation and item.rotate and w != h else ((w, h),))


def _plain_deck(task: Task, carried: bool) -> DeckProblem:
    problem = task.problem
    if not isinstance(problem, DeckProblem):
        raise Unsupported("only decks")
    bound = any(item.fixed or item.zone or item.material for item in problem.items)
    if bound or problem.gap or problem.margin or task.rules.loading_order:
        raise Unsupported("no fixed items, zones, materials, gap, margin or loading order")
    if problem.weak_zones or any(d.max_load for d in problem.decks) or any(r.across for r in problem.separation):
        raise Unsupported("no limits on load, and no distances that differ by axis")
    if not carried and any(deck.exit or deck.balance for deck in problem.decks):
        raise Unsupported("no stops and no balance")
    return problem
