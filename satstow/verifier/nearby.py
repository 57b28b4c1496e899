"""Finds the rectangles near a given one without looking at every pair."""

from collections.abc import Iterator, Sequence
from decimal import Decimal

from satstow.model.deck import Area, DeckPlacement

_LEAF_SIZE = 8


class Nearby:
    """A tree of bounding boxes: each node halves its rectangles along the axis on which they spread most."""

    def __init__(self, placed: Sequence[DeckPlacement]) -> None:
        self.left = min((p.x for p in placed), default=0)
        self.bottom = min((p.y for p in placed), default=0)
        self.right = max((p.x + p.width for p in placed), default=0)
        self.top = max((p.y + p.length for p in placed), default=0)
        self.placed, self.halves = placed, []
        if len(placed) > _LEAF_SIZE:
            by_x = max(p.x for p in placed) - self.left > max(p.y for p in placed) - self.bottom
            ordered = sorted(placed, key=lambda p: p.x if by_x else p.y)
            middle = len(ordered) // 2
            self.placed, self.halves = (), [Nearby(ordered[:middle]), Nearby(ordered[middle:])]

    def closer_than(
        self, distance: Decimal, to: DeckPlacement | Area, across: Decimal | None = None
    ) -> Iterator[DeckPlacement]:
        """The rectangles whose gap to this one is below the distance along x and along y alike.

        `across` is another distance for x.
        """
        across = distance if across is None else across
        left, right = to.x - across, to.x + to.width + across
        bottom, top = to.y - distance, to.y + to.length + distance
        nodes = [self]
        while nodes:
            node = nodes.pop()
            if node.left < right and left < node.right and node.bottom < top and bottom < node.top:
                nodes += node.halves
                for p in node.placed:
                    if p.x < right and left < p.x + p.width and p.y < top and bottom < p.y + p.length:
                        yield p
