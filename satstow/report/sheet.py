"""What surrounds a drawing: the heading above it, and the legend, notes and violations below."""

import textwrap
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from xml.etree import ElementTree

from satstow.model.outcome import Verdict
from satstow.report.palette import ALARM, CAUTION, INK, MUTED, PAPER
from satstow.report.svg import Box, Canvas, Group, shortened, text_width
from satstow.report.words import by_reason, shortlist, titled

MARGIN = 24
_LEAST_WIDTH, _LINE = 560, 18
_MOST_LISTED, _MOST_LINES_OF_A_NOTE = 30, 6

Symbol = Callable[[Group, Box], None]
Claim = Callable[[Iterable[Box]], Box | None]


def swatch(*fills: str) -> Symbol:
    def draw(group: Group, box: Box) -> None:
        for fill in fills:
            group.rect(box, fill, stroke=MUTED, stroke_width=0.7)

    return draw


class Sheet(Canvas):
    """Filled from the top down: `top` is where the next part goes."""

    def __init__(self, source: str, headline: str, verdict: Verdict, drawing_width: float) -> None:
        heading = titled(source, headline)
        super().__init__(heading)
        self.room = max(drawing_width, _LEAST_WIDTH)
        self.top: float = MARGIN + 32
        self._verdict = verdict
        self._cuts: list[tuple[int, float]] = [(0, 0)]
        self._faults: dict[str, list[int]] = defaultdict(list)
        for number, violation in enumerate(verdict.violations, 1):
            for name in violation.items:
                self._faults[name].append(number)
        colour = INK if verdict.valid else ALARM
        self.text(MARGIN, MARGIN + 6, shortened(heading, 14, self.room), 16, "start", font_weight="bold", fill=colour)
        if verdict.not_checked:
            self.top -= 10
            for rules, reason in by_reason(verdict.not_checked):
                self.note(f"not checked: {rules}: {reason}", CAUTION, None)
            self.top += 20

    def faults_of(self, name: str) -> list[str]:
        numbers = self._faults.get(name, [])[:_MOST_LISTED]
        return [self._violation_text(number) for number in numbers]

    def mark_if_at_fault(self, name: str, box: Box, claim: Claim | None = None, parent: Group | None = None) -> None:
        self.mark(self._faults.get(name, ()), box, claim, parent)

    def mark(self, numbers: Sequence[int], box: Box, claim: Claim | None = None, parent: Group | None = None) -> None:
        """An outline, tagged with the numbers under which its violations are listed. `claim` finds the tag room."""
        if not numbers:
            return
        mark = (parent or self).group("violation", pointer_events="none")
        mark.rect(box.inset(1), stroke=PAPER, stroke_width=5)
        mark.rect(box.inset(1), stroke=ALARM, stroke_width=2.5)
        label = ",".join(map(str, numbers[:2])) + "+" * (len(numbers) > 2)
        width = text_width(label, 10) + 7
        corners = [Box(x, y, width, 13) for y in (box.y - 5, box.bottom - 8) for x in (box.x - 2, box.right - width)]
        if tag := claim(corners) if claim else corners[0]:
            mark.rect(tag, ALARM, rx=3)
            mark.text(*tag.centre, label, 10, fill=PAPER, font_weight="bold")

    def legend(self, entries: Sequence[tuple[Symbol, str]], parent: Group | None = None) -> None:
        group, x = (parent or self).group("legend"), 0.0
        for symbol, words in entries:
            label = shortened(words, 12, self.room - 28)
            width = 28 + text_width(label, 11)
            if x and x + width > self.room:
                x, self.top = 0, self.top + _LINE + 4
            symbol(group, Box(MARGIN + x, self.top, 22, 15))
            group.text(MARGIN + x + 28, self.top + 7.5, label, 12, "start")
            x += width + 14
        self.top += (_LINE + 8) * bool(entries)

    def note(self, text: str, colour: str = INK, most_lines: int | None = _MOST_LINES_OF_A_NOTE) -> None:
        letters = int(self.room / text_width("n", 11))
        for line in textwrap.wrap(text, letters, max_lines=most_lines, placeholder=" …"):
            self.text(MARGIN, self.top + _LINE / 2, line, 12, "start", fill=colour)
            self.top += _LINE

    def finish(self, left_out: str, unplaced: Iterable[str] | None) -> str:
        self.note_left_out(left_out, unplaced)
        self._list_violations()
        return self.document(self.room + 2 * MARGIN, self.top + MARGIN - 6)

    def cut(self) -> None:
        """A page may end here."""
        self._cuts.append((len(self.element), self.top))

    def parts(self) -> Iterator[str]:
        """The sheet from cut to cut, as drawings for one HTML page. They share the first one's patterns and style."""
        width = round(self.room + 2 * MARGIN)
        for (first, top), (last, bottom) in pairwise([*self._cuts, (len(self.element), self.top)]):
            if first < last:
                size = {"width": str(width), "height": f"{bottom - top:.0f}"}
                part = ElementTree.Element("svg", self.element.attrib | size)
                part.set("viewBox", f"0 {top:.0f} {width} {size['height']}")
                part.extend(self.element[first:last])
                yield ElementTree.tostring(part, encoding="unicode")

    def note_left_out(self, left_out: str, unplaced: Iterable[str] | None) -> None:
        if names := list(unplaced or ()):
            self.note(f"{left_out} ({len(names):,}): {', '.join(names)}")

    def _list_violations(self) -> None:
        count = len(self._verdict.violations)
        numbers = [number for number, _, _ in shortlist(self._verdict.violations, _MOST_LISTED) if number]
        for number in numbers:
            self.note(self._violation_text(number), ALARM)
        if count > len(numbers):
            self.note(f"and {count - len(numbers):,} more violations", ALARM)

    def _violation_text(self, number: int) -> str:
        violation = self._verdict.violations[number - 1]
        return f"{number}. {violation.rule}: {violation.message}"
