"""A plain deck in whole steps of its common unit, as the peers need it."""

from dataclasses import dataclass
from decimal import Decimal

from benchmarks.task import Task, Unsupported
from satstow.model.deck import DeckPlacement, DeckProblem, Item
from satstow.model.numbers import EXACT, common_unit, steps

Size = tuple[int, int]


@dataclass(frozen=True)
class Piece:
    """`sizes` lists the ways in which the item may stand, its own first."""

    item: Item
    sizes: tuple[Size, ...]

    @property
    def area(self) -> int:
        return self.sizes[0][0] * self.sizes[0][1]


class Grid:
    """`length` is None where the least length is sought."""

    def __init__(self, task: Task) -> None:
        problem = _plain_deck(task)
        deck = problem.decks[0]
        sizes = [size for item in problem.items for size in (item.width, item.length)]
        self.unit = common_unit([*sizes, *(rule.distance for rule in problem.separation)])
        self.width = steps(deck.width, self.unit)
        self.length = steps(deck.length, self.unit) if task.rules.objective == "fit" and deck.length else None
        self.pieces = [self._piece(item, task.rules.rotation) for item in problem.items]
        self._distances = {frozenset(rule.classes): steps(rule.distance, self.unit) for rule in problem.separation}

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

    def real(self, count: int) -> Decimal:
        return EXACT.multiply(self.unit, count)

    def placement(self, piece: Piece, x: int, y: int, size: Size) -> DeckPlacement:
        x_, y_, width, length = map(self.real, (x, y, *size))
        return DeckPlacement(piece.item.id, x_, y_, width, length, rotated=size != piece.sizes[0])

    def _piece(self, item: Item, rotation: bool) -> Piece:
        w, h = steps(item.width, self.unit), steps(item.length, self.unit)
        return Piece(item, ((w, h), (h, w)) if rotation and item.rotate and w != h else ((w, h),))


def _plain_deck(task: Task) -> DeckProblem:
    problem = task.problem
    if not isinstance(problem, DeckProblem) or task.rules.objective not in ("fit", "length"):
        raise Unsupported("only decks, under fit or length")
    deck, anchored = problem.decks[0], any(item.fixed or item.zone for item in problem.items)
    extras = (problem.decks[1:], deck.blocked, deck.max_weight, problem.gap, problem.margin, task.rules.loading_order)
    if anchored or any(extras):
        raise Unsupported("only one bare deck, with no rule but separation")
    return problem
