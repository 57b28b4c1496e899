"""From a deck's coordinates to the page's."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from satstow.model.deck import Area, DeckPlacement
from satstow.report.deck.words import DeckLoad
from satstow.report.svg import Box


class Extent(NamedTuple):
    """A rectangle in the deck's units."""

    x: float
    y: float
    width: float
    length: float

    @classmethod
    def of(cls, area: Area | DeckPlacement) -> "Extent":
        return cls(float(area.x), float(area.y), float(area.width), float(area.length))

    def grown(self, across: float, along: float) -> "Extent":
        return Extent(self.x - across, self.y - along, self.width + 2 * across, self.length + 2 * along)

    def meets(self, other: "Extent") -> bool:
        across = self.x < other.x + other.width and other.x < self.x + self.width
        return across and self.y < other.y + other.length and other.y < self.y + self.length


@dataclass(frozen=True)
class View:
    """Shows an extent with its top left corner at (left, top).

    Upright, x runs right and y up. `turned` is that picture a quarter turn clockwise: y runs right and x down.
    """

    extent: Extent
    scale: float
    turned: bool
    left: float = 0
    top: float = 0

    @property
    def frame(self) -> Box:
        across, along = self.extent.width * self.scale, self.extent.length * self.scale
        return Box(self.left, self.top, *((along, across) if self.turned else (across, along)))

    def shows(self, x: float, y: float) -> bool:
        return 0 <= x - self.extent.x <= self.extent.width and 0 <= y - self.extent.y <= self.extent.length

    def point(self, x: float, y: float) -> tuple[float, float]:
        """What lies outside the extent is drawn on its edge."""
        across = min(max(x - self.extent.x, 0), self.extent.width) * self.scale
        along = min(max(y - self.extent.y, 0), self.extent.length) * self.scale
        if self.turned:
            return self.left + along, self.top + across
        return self.left + across, self.top + self.extent.length * self.scale - along

    def box(self, area: Extent) -> Box:
        (x1, y1), (x2, y2) = self.point(area.x, area.y), self.point(area.x + area.width, area.y + area.length)
        return Box(min(x1, x2), min(y1, y2), max(abs(x2 - x1), 0.5), max(abs(y2 - y1), 0.5))


def floor_of(load: DeckLoad) -> Extent:
    return Extent(0, 0, float(load.deck.width), max(float(load.length), 0))


def whole(load: DeckLoad) -> Extent:
    """The deck and what sticks out of it, though not so far that a stray item shrinks the deck to a dot."""
    _, _, width, length = floor_of(load)
    left, right = _span(width, [float(x) for p in load.placed for x in (p.x, p.x + p.width)])
    bottom, top = _span(length or width / 10, [float(y) for p in load.placed for y in (p.y, p.y + p.length)])
    return Extent(left, bottom, right - left, top - bottom)


def _span(size: float, edges: Sequence[float]) -> tuple[float, float]:
    return max(min([0, *edges]), -size / 2), min(max([size, *edges]), size * 1.5)
