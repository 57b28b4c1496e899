"""Room for text. A label is written only where it has claimed room, so none overlaps another."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain

from satstow.report.palette import INK, PAPER
from satstow.report.svg import Box, Group
from satstow.report.words import printable

SMALLEST = 9  # In pixels. A sheet that is printed across A4 makes this 6 pt.
LEADING = 1.24
_BOLDER, _CELL = 1.17, 64
# In ems, and no less than in Helvetica, Arial or DejaVu Sans, which is the widest that a browser falls back on.
_EMS = {" .,:;'ijlI|": 0.34, "!frt()[]-/\\": 0.42, "0123456789abcdeghknopqsuvxyz_FJLTZ": 0.64}
_EMS |= {"ABCEKPRSVXY": 0.73, "◆": 0.77, "DGHNOQU": 0.79, "#&+<=>w": 0.84}
_EM_OF = {letter: em for letters, em in _EMS.items() for letter in letters}


@lru_cache(maxsize=4096)
def _ems(text: str) -> float:
    return sum(map(_em, printable(text)))


def _em(letter: str) -> float:
    plain = unicodedata.normalize("NFD", letter)[0]
    return _EM_OF.get(plain, 1.0 if plain.isascii() else 1.1 if plain < "\u0530" else 1.4)


def measure(text: str, size: float, bold: bool = False) -> float:
    return _ems(text) * size * (_BOLDER if bold else 1)


def clipped(text: str, size: float, room: float) -> str:
    if measure(text, size) <= room:
        return text
    text = text[: int(room / size * 3)]
    while text and measure(text + "…", size) > room:
        text = text[:-1]
    return text and text + "…"


def wrapped(parts: Iterable[str], size: float, room: float, joint: str = " ") -> list[str]:
    lines: list[str] = []
    for part in parts:
        if lines and measure(lines[-1] + joint + part, size) <= room:
            lines[-1] += joint + part
        else:
            lines.append(part)
    return lines


def around(x: float, y: float, width: float, height: float) -> Box:
    return Box(x - width / 2, y - height / 2, width, height)


def spots(box: Box, width: float, height: float) -> Iterator[Box]:
    """Places for a label in a box: the middle first, then towards the edges."""
    spare_x, spare_y = (box.width - width) / 2, (box.height - height) / 2
    x, y = box.centre
    if spare_x >= 0 and spare_y >= 0:
        shifts = [(0.0, 0.0), *((s * a, s * b) for s in (0.5, 0.9) for a, b in ((-1, 0), (1, 0), (0, -1), (0, 1)))]
        for right, down in (*shifts, (-1, -1), (1, 1), (-1, 1), (1, -1)):
            yield around(x + right * spare_x, y + down * spare_y, width, height)


class Space:
    """The boxes that are taken."""

    def __init__(self) -> None:
        self._cells: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def is_free(self, box: Box) -> bool:
        return not any(
            box.x < other.right and other.x < box.right and box.y < other.bottom and other.y < box.bottom
            for cell in _cells(box)
            for other in self._cells[cell]
        )

    def take(self, box: Box) -> None:
        for cell in _cells(box):
            self._cells[cell].append(box)

    def claim(self, choices: Iterable[Box]) -> Box | None:
        """Takes the first that is free."""
        if box := next(filter(self.is_free, choices), None):
            self.take(box)
        return box


def _cells(box: Box) -> list[tuple[int, int]]:
    columns = range(int(box.x // _CELL), int(box.right // _CELL) + 1)
    return [(column, row) for column in columns for row in range(int(box.y // _CELL), int(box.bottom // _CELL) + 1)]


def centred(group: Group, box: Box, upright: bool, kind: str = "label") -> Group:
    """A group with its origin in the middle of the box. Upright text reads from the bottom."""
    x, y = box.centre
    return group.group(kind, transform=f"translate({x:.2f} {y:.2f})" + " rotate(-90)" * upright)


def tag_size(text: str, size: float = SMALLEST) -> tuple[float, float]:
    lines = text.split("\n")
    return max(measure(line, size) for line in lines) + 5, len(lines) * size * LEADING + 1


def tag(group: Group, box: Box, text: str, colour: str = INK, size: float = SMALLEST, upright: bool = False) -> None:
    """Text on a plate, in a box of `tag_size`."""
    group.rect(box, PAPER, rx=3, stroke=colour, stroke_width=0.6)
    written, lines = centred(group, box, upright, "tag"), text.split("\n")
    for n, line in enumerate(lines):
        written.text(0, (n - (len(lines) - 1) / 2) * size * LEADING, line, size, fill=colour)


def tag_within(group: Group, space: Space, box: Box, texts: Iterable[str], colour: str = INK) -> None:
    """The first of the texts that finds room in the box or along its edges, on one line or several."""
    whole = [printable(text) for text in texts if text]
    broken = ["\n".join(wrapped(text.split(), SMALLEST, box.width - 5)) for text in whole]
    for text in dict.fromkeys(chain.from_iterable(zip(whole, broken))):
        width, height = tag_size(text)
        for upright in (False, True):
            size = (height, width) if upright else (width, height)
            if found := space.claim([*spots(box, *size), *_along_edges(box, *size)]):
                return tag(group, found, text, colour, upright=upright)
    return None


def _along_edges(box: Box, width: float, height: float) -> Iterator[Box]:
    if width <= box.width and height <= box.height:
        for y in (box.y, box.bottom - height):
            yield from (Box(box.x + step, y, width, height) for step in range(0, int(box.width - width) + 1, 6))
        for x in (box.x, box.right - width):
            yield from (Box(x, box.y + step, width, height) for step in range(0, int(box.height - height) + 1, 6))
