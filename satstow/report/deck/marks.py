"""The symbols that a deck and its legend share."""

from satstow.report.deck.distances import dimension_line
from satstow.report.deck.frame import exit_line
from satstow.report.deck.labels import diamond
from satstow.report.palette import CAUTION, INK, MUTED, PAPER
from satstow.report.svg import Box, Group

BALANCE = "#004488"
REACH = 7


def zone(group: Group, box: Box) -> None:
    group.rect(box, stroke=INK, stroke_width=1.5, stroke_dasharray="9 3 2 3")


def weak_zone(group: Group, box: Box) -> None:
    group.rect(box, stroke=CAUTION, stroke_width=2.2, stroke_dasharray="2 3")


def margin(group: Group, box: Box) -> None:
    group.rect(box, stroke=MUTED, stroke_dasharray="2 3")


def window(group: Group, box: Box, colour: str = BALANCE) -> None:
    group.rect(box, stroke=PAPER, stroke_width=3, stroke_opacity=0.7)
    group.rect(box, stroke=colour, stroke_width=1.4)


def centre_line(group: Group, x1: float, y1: float, x2: float, y2: float) -> None:
    group.line(x1, y1, x2, y2, BALANCE, stroke_width=0.8, stroke_dasharray="14 3 3 3")


def centre_of_gravity(group: Group, box: Box, colour: str = BALANCE) -> None:
    """The draughtsman's quartered circle."""
    (x, y), r = box.centre, REACH
    group.add("circle", cx=x, cy=y, r=r + 1.5, fill=PAPER)
    group.add("circle", cx=x, cy=y, r=r, fill=PAPER, stroke=colour)
    quarters = f"M{x:.2f} {y - r:.2f}v{2 * r}a{r} {r} 0 0 0 {r} -{r}h-{2 * r}a{r} {r} 0 0 1 {r} -{r}z"
    group.add("path", d=quarters, fill=colour)


def centre_line_sample(group: Group, box: Box) -> None:
    centre_line(group, box.x, box.centre[1], box.right, box.centre[1])


def exit_sample(group: Group, box: Box) -> None:
    exit_line(group, box.x, box.centre[1], box.right, box.centre[1])


def distance_sample(group: Group, box: Box) -> None:
    dimension_line(group, (box.x, box.centre[1]), (box.right, box.centre[1]))


def hazard_sample(group: Group, box: Box) -> None:
    diamond(group, *box.centre, box.height / 2)
