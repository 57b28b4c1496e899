"""Separations as a surveyor would check them: measured between the items that have the least to spare."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import NamedTuple

from satstow.model.deck import NEVER, DeckPlacement, DeckProblem, Item, Separation
from satstow.model.numbers import ZERO
from satstow.report.deck.lettering import Space, around, tag, tag_size
from satstow.report.deck.patterns import Pattern
from satstow.report.deck.view import Extent, View
from satstow.report.deck.words import class_words, shown
from satstow.report.palette import ALARM, PAPER
from satstow.report.svg import Group

COLOUR = "#5b2a86"
Point = tuple[float, float]


class Distance(NamedTuple):
    """From `p` to `q`, which is of class `other`."""

    p: DeckPlacement
    q: DeckPlacement
    other: str
    rule: Separation

    @property
    def gaps(self) -> tuple[Decimal, Decimal]:
        p, q = self.p, self.q
        return max(q.x - p.x - p.width, p.x - q.x - q.width), max(q.y - p.y - p.length, p.y - q.y - q.length)

    @property
    def axis(self) -> int:
        """Either axis is enough, so the one with more to spare decides."""
        (across, along), needs = self.gaps, self.rule.by_axis
        return int(along - needs[1] >= across - needs[0])

    @property
    def found(self) -> Decimal:
        return max(self.gaps[self.axis], ZERO)

    @property
    def spare(self) -> Decimal:
        return self.gaps[self.axis] - self.rule.by_axis[self.axis]

    def words(self, pattern: Pattern, unit: str | None) -> str:
        across, along = self.rule.by_axis
        needs = shown(along, unit)
        if across != along:
            needs += " along" + f" or {shown(across, unit)} across" * (across != NEVER)
        found = f"{shown(self.found, unit)} {('across', 'along')[self.axis]}"
        return f"{found} from {pattern.label(self.q.id)} ({class_words(self.other)}); needs {needs}"

    def line(self) -> tuple[Point, Point, Point]:
        """Its ends, and the corner of `q` from which a witness line comes if the items do not face each other."""
        p, q, axis, side = Extent.of(self.p), Extent.of(self.q), self.axis, 1 - self.axis
        start, end = (p[axis] + p[axis + 2], q[axis]) if p[axis] < q[axis] else (p[axis], q[axis] + q[axis + 2])
        low, high = max(p[side], q[side]), min(p[side] + p[side + 2], q[side] + q[side + 2])
        if low < high:
            at = corner = (low + high) / 2
        else:
            at, corner = (high - p[side + 2] / 4, low) if p[side] < q[side] else (low + p[side + 2] / 4, high)
        if axis:
            return (at, start), (at, end), (corner, end)
        return (start, at), (end, at), (end, corner)


def nearest(problem: DeckProblem, items: Mapping[str, Item], pattern: Pattern) -> Iterator[Distance]:
    """For each item and each separation that concerns it, the item with the least distance to spare."""
    members = defaultdict(list)
    for p in pattern.load.placed:
        if p.id in items:
            members[items[p.id].cargo_class].append(p)
    for rule in problem.separation:
        if not any(rule.by_axis) or not all(name in members for name in rule.classes):
            continue
        import numpy as np

        needs = np.array(rule.by_axis, float)
        for own, other in dict.fromkeys((rule.classes, rule.classes[::-1])):
            others = np.array([Extent.of(q) for q in members[other]]).T
            for index, p in enumerate(members[own] if own != other or len(members[own]) > 1 else ()):
                at = Extent.of(p)
                gaps = [np.maximum(others[n] - at[n] - at[n + 2], at[n] - others[n] - others[n + 2]) for n in (0, 1)]
                spare = np.maximum(gaps[0] - needs[0], gaps[1] - needs[1])
                if own == other:
                    spare[index] = np.inf
                yield Distance(p, members[other][int(spare.argmin())], other, rule)


def tightest(distances: list[Distance]) -> list[Distance]:
    """One for each separation, the least to spare first."""
    found: dict[Separation, Distance] = {}
    for each in sorted(distances, key=lambda each: each.spare):
        found.setdefault(each.rule, each)
    return list(found.values())


def colour_of(distance: Distance) -> str:
    return ALARM if distance.spare < 0 else COLOUR


def dimension_line(group: Group, start: Point, end: Point, colour: str = COLOUR) -> None:
    """Level or plumb, with an arrowhead at each end."""
    group.line(*start, *end, PAPER, stroke_width=3, stroke_opacity=0.8)
    group.line(*start, *end, colour, stroke_width=1.2)
    if length := abs(end[0] - start[0]) + abs(end[1] - start[1]):
        head = min(6, length / 2) / length
        for (x, y), (to_x, to_y) in ((start, end), (end, start)):
            dx, dy = (to_x - x) * head, (to_y - y) * head
            group.polygon([(x, y), (x + dx - dy / 2, y + dy + dx / 2), (x + dx + dy / 2, y + dy - dx / 2)], colour)


def draw_distance(group: Group, view: View, distance: Distance) -> None:
    start, end, corner = (view.point(*point) for point in distance.line())
    if corner != end:
        group.line(*end, *corner, colour_of(distance), stroke_dasharray="2 2")
    dimension_line(group, start, end, colour_of(distance))


def tag_distance(group: Group, space: Space, view: View, distance: Distance, letter: str) -> None:
    """As near the middle of the line as there is room: with the figures, or else only the letter of its note."""
    (x1, y1), (x2, y2), _ = (view.point(*point) for point in distance.line())
    plumb, length = abs(y2 - y1) > abs(x2 - x1), abs(y2 - y1) + abs(x2 - x1)
    x, y, frame = (x1 + x2) / 2, (y1 + y2) / 2, view.frame
    needs = shown(distance.rule.by_axis[distance.axis])
    for text in (f"{letter}: {shown(distance.found)} {'<' if distance.spare < 0 else '≥'} {needs}", letter):
        width, height = tag_size(text)
        reach, upright = int(max(length - width, 0) / 2) + 9 * (text == letter), plumb and text != letter
        steps = [(n, aside) for aside in (0, -8, 8) for n in sorted(range(-reach, reach + 1, 3), key=abs)]
        size = (height, width) if upright else (width, height)
        boxes = (around(x + aside, y + n, *size) if plumb else around(x + n, y + aside, *size) for n, aside in steps)
        inside = (
            b for b in boxes if frame.x <= b.x <= frame.right - b.width and frame.y <= b.y <= frame.bottom - b.height
        )
        if (text == letter or width < length) and (box := space.claim(inside)):
            return tag(group, box, text, colour_of(distance), upright=upright)
    return None
