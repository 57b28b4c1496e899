"""An item's label: as much as fits inside it, in type no smaller than the floor."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from satstow.report.deck.lettering import LEADING, SMALLEST, measure, wrapped
from satstow.report.palette import ALARM, PAPER
from satstow.report.svg import Box, Group

PADDING = 1
_JOINT = ", "


class Wording(NamedTuple):
    """`hazards` are drawn as diamonds. A wording that is not `whole` leaves something to the key."""

    name: str
    facts: tuple[str, ...] = ()
    hazards: tuple[str, ...] = ()
    is_number: bool = False
    whole: bool = True


class Label(NamedTuple):
    """The first `names` lines are the name. With `beside`, the diamonds follow the text instead of lying under it."""

    wording: Wording
    lines: Sequence[str]
    names: int
    size: float
    upright: bool = False
    beside: bool = False

    @property
    def bold(self) -> bool:
        return self.size > SMALLEST and not self.wording.is_number

    @property
    def text_size(self) -> tuple[float, float]:
        widths = (measure(line, self.size, self.bold and n < self.names) for n, line in enumerate(self.lines))
        return max(widths), len(self.lines) * self.size * LEADING

    @property
    def own_size(self) -> tuple[float, float]:
        (width, height), diamonds = self.text_size, [_diagonal(each) for each in self.wording.hazards]
        if self.beside:
            return width + 3 + sum(diamonds), max([height, *diamonds])
        return max(width, sum(diamonds)), height + max(diamonds, default=0)

    @property
    def page_size(self) -> tuple[float, float]:
        width, height = self.own_size
        return (height, width) if self.upright else (width, height)

    def write(self, group: Group) -> None:
        """Around the group's origin."""
        (width, height), (text_width, text_height) = self.own_size, self.text_size
        x, top = ((text_width - width) / 2, -text_height / 2) if self.beside else (0, -height / 2)
        for n, line in enumerate(self.lines):
            style = {"font_weight": "bold"} if self.bold and n < self.names else {}
            style |= {"font_style": "italic"} if self.wording.is_number and n == 0 else {}
            group.text(x, top + (n + 0.5) * self.size * LEADING, line, self.size, "middle", **style)
        row = sum(map(_diagonal, self.wording.hazards))
        left, y = (width / 2 - row, 0.0) if self.beside else (-row / 2, text_height / 2)
        for hazard in self.wording.hazards:
            diamond(group, left + _diagonal(hazard) / 2, y, _diagonal(hazard) / 2 - 0.5)
            group.text(left + _diagonal(hazard) / 2, y, hazard, SMALLEST)
            left += _diagonal(hazard)


def diamond(group: Group, x: float, y: float, reach: float) -> None:
    group.polygon([(x - reach, y), (x, y - reach), (x + reach, y), (x, y + reach)], PAPER, stroke=ALARM)


def _diagonal(hazard: str) -> float:
    return max(measure(hazard, SMALLEST) + 9, 18)


def fitting(wordings: Sequence[Wording], box: Box) -> Iterator[Label]:
    """The labels that fit in the box, best first: more said, then level before upright, then larger."""
    width, height = box.width - 2 * PADDING, box.height - 2 * PADDING
    if min(width, height) < measure("1", SMALLEST) or max(width, height) < SMALLEST * LEADING:
        return
    for wording in wordings:
        if measure(wording.name + "".join(wording.facts), SMALLEST) * SMALLEST > width * height:
            continue
        for upright, room in ((False, (width, height)), (True, (height, width))):
            # Most wordings do not fit at all, which the smallest type tells.
            if smallest := list(_within(wording, SMALLEST, upright, *room)):
                for size in (12, 10):
                    yield from _within(wording, size, upright, *room)
                yield from smallest


def _within(wording: Wording, size: float, upright: bool, along: float, across: float) -> Iterator[Label]:
    for label in _settings(wording, size, along, upright):
        if len(label.lines) * size * LEADING <= across and (needs := label.own_size)[0] <= along and needs[1] <= across:
            yield label


def _settings(wording: Wording, size: float, along: float, upright: bool) -> Iterator[Label]:
    name, facts = wording.name, wording.facts
    yield Label(wording, [name, *facts], 1, size, upright)
    if len(facts) > 1:
        yield Label(wording, [name, *wrapped(facts, size, along, _JOINT)], 1, size, upright)
    if wording.hazards:
        yield Label(wording, [name, *wrapped(facts, size, along, _JOINT)], 1, size, upright, beside=True)
    if size == SMALLEST:
        if facts:
            yield Label(wording, wrapped([name, *facts], size, along, _JOINT), 0, size, upright, bool(wording.hazards))
        base, mark, copy = name.rpartition("#")
        if base:
            yield Label(wording, [base, mark + copy, *wrapped(facts, size, along, _JOINT)], 2, size, upright)
        if " " in name:
            words = wrapped(name.split(), size, along)
            yield Label(wording, [*words, *wrapped(facts, size, along, _JOINT)], len(words), size, upright)


def least_scale(wording: Wording, width: float, length: float) -> float:
    """Pixels a unit at which an item of this size holds the wording."""
    sizes = [label.own_size for room in (0, 1e9) for label in _settings(wording, SMALLEST, room, False)]
    short, long = sorted((max(width, 1e-30), max(length, 1e-30)))
    spare = 2 * PADDING + 0.1
    # A lone digit fits a thinner item if it lies across it, but then a 6 reads as a 9.
    return min(max((max(min(size), SMALLEST * LEADING) + spare) / short, (max(size) + spare) / long) for size in sizes)
