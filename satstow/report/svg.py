"""A thin layer over ElementTree, which does the escaping. Units are pixels, and y runs down."""

from collections.abc import Iterable
from typing import NamedTuple
from xml.etree import ElementTree

from satstow.report.palette import INK, MUTED, PAPER
from satstow.report.words import printable

Style = str | float

# SVG cannot measure text, so room is reckoned from the mean width of a wide sans-serif's letters.
_LETTER_WIDTH = 0.62
HATCHED = "url(#hatched)"
FAINTLY_HATCHED = "url(#faintly-hatched)"


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.x + self.width

    @property
    def bottom(self) -> float:
        return self.y + self.height

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2

    def inset(self, by: float) -> "Box":
        by = min(by, self.width / 3, self.height / 3)
        return Box(self.x + by, self.y + by, self.width - 2 * by, self.height - 2 * by)


def text_width(text: str, size: float) -> float:
    return len(text) * size * _LETTER_WIDTH


def shortened(text: str, size: float, room: float) -> str:
    """The text with its middle cut out until it fits. Ids differ mostly at their ends."""
    letters = int(room / (size * _LETTER_WIDTH) + 1e-6)
    if len(text) <= letters:
        return text
    return "" if letters < 3 else text[: (letters - 1) // 2] + "…" + text[-(letters // 2) :]


class Group:
    """Draws into one element. Styles are SVG attributes, with underscores for hyphens."""

    def __init__(self, element: ElementTree.Element) -> None:
        self.element = element

    def add(self, tag: str, **attributes: Style) -> ElementTree.Element:
        written = {name.rstrip("_").replace("_", "-"): _written(value) for name, value in attributes.items()}
        return ElementTree.SubElement(self.element, tag, written)

    def group(self, kind: str, details: Iterable[str] = (), **style: Style) -> "Group":
        """A group of a class. A browser shows the details when the pointer rests on it."""
        group = Group(self.add("g", class_=kind, **style))
        if title := "\n".join(printable(line) for line in details if line):
            group.add("title").text = title
        return group

    def rect(self, box: Box, fill: str = "none", **style: Style) -> None:
        self.add("rect", x=box.x, y=box.y, width=box.width, height=box.height, fill=fill, **style)

    def line(self, x1: float, y1: float, x2: float, y2: float, stroke: str = MUTED, **style: Style) -> None:
        self.add("line", x1=x1, y1=y1, x2=x2, y2=y2, stroke=stroke, **style)

    def polygon(self, corners: Iterable[tuple[float, float]], fill: str, **style: Style) -> None:
        self.add("polygon", points=" ".join(f"{_written(x)},{_written(y)}" for x, y in corners), fill=fill, **style)

    def text(self, x: float, y: float, text: str, size: float = 12, anchor: str = "middle", **style: Style) -> None:
        """`y` is the middle of the line."""
        if text:
            self.add("text", x=x, y=y + 0.35 * size, font_size=size, text_anchor=anchor, **style).text = printable(text)


class Canvas(Group):
    def __init__(self, title: str) -> None:
        attributes = {"xmlns": "http://www.w3.org/2000/svg", "font-family": "Helvetica, Arial, sans-serif"}
        super().__init__(ElementTree.Element("svg", attributes, fill=INK, role="img"))
        self.add("title").text = printable(title)
        self._definitions = Group(self.add("defs"))
        for name, opacity in (("hatched", 0.6), ("faintly-hatched", 0.18)):
            tile = {"patternUnits": "userSpaceOnUse", "patternTransform": "rotate(45)"}
            pattern = Group(self._definitions.add("pattern", id=name, width=6, height=6, **tile))
            pattern.rect(Box(0, 0, 1.5, 6), INK, opacity=opacity)
        self.add("rect", width="100%", height="100%", fill=PAPER)

    def document(self, width: float, height: float) -> str:
        across, down = str(round(width)), str(round(height))
        self.element.attrib.update(width=across, height=down, viewBox=f"0 0 {across} {down}")
        ElementTree.indent(self.element, "")
        return ElementTree.tostring(self.element, encoding="unicode") + "\n"


def _written(value: Style) -> str:
    return value if isinstance(value, str) else f"{value:.2f}".rstrip("0").rstrip(".")
