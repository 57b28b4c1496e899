"""What surrounds a deck: its axes, a scale bar, the names of its sides, and its exit."""

import math
from decimal import Decimal

from satstow.model.deck import EAST, NORTH, SOUTH, WEST
from satstow.model.numbers import show
from satstow.report.deck.lettering import Space, around, centred, measure
from satstow.report.deck.view import View, floor_of
from satstow.report.deck.words import ABOARD, DeckLoad
from satstow.report.palette import FLOOR, INK, MUTED, RULE
from satstow.report.svg import Box, Group
from satstow.report.words import with_unit

LEFT, RIGHT, ABOVE, BELOW = 64, 34, 26, 42
EXIT = "#117733"
_TICK, _NAME, _STEM = 10, 11, 24


def draw_frame(group: Group, view: View, load: DeckLoad) -> None:
    frame, space, axes = view.frame, Space(), group.group("axes", fill=MUTED)
    # Clockwise from the left of the page.
    sides = (SOUTH, WEST, NORTH, EAST) if view.turned else (WEST, NORTH, EAST, SOUTH)
    x, y = frame.centre
    places = ((frame.x - LEFT + 8, y), (x, frame.y - 11), (frame.right + 11, y), (x, frame.bottom + 31))
    measures = ("x", "", "", "y") if view.turned else ("y", "", "", "x")
    for index, (side, place, axis) in enumerate(zip(sides, places, measures)):
        there, upright = _reaches(view, load, side), index % 2 == 0
        is_exit = there and side == load.deck.exit
        if there and load.afloat and side == NORTH:
            _stem(axes, view.box(floor_of(load)), view.turned)
        name = ABOARD[side] if load.afloat and there else ""
        axis += f" in {load.units.length}" if axis and load.units.length else ""
        parts = list(filter(None, (name.upper(), "EXIT" * is_exit, axis)))
        room = frame.height + 2 * ABOVE - 4 if upright else frame.width + 2 * RIGHT
        while measure(text := " · ".join(parts), _NAME, bold=True) > room:
            parts.pop()
        size = measure(text, _NAME, bold=True), 14
        if text and (box := space.claim([around(*place, *(size[::-1] if upright else size))])):
            style = {"fill": EXIT, "font_weight": "bold"} if is_exit else {}
            centred(axes, box, upright, "side").text(0, 0, text, _NAME, "middle", **style)
        if is_exit:
            _exit(axes.group("exit"), view.box(floor_of(load)), index)
    _ticks(axes, space, view, load)
    _scale_bar(axes, space, view, load)


def _reaches(view: View, load: DeckLoad, side: str) -> bool:
    shown, floor = view.extent, floor_of(load)
    return {
        SOUTH: shown.y <= 0,
        WEST: shown.x <= 0,
        NORTH: shown.y + shown.length >= floor.length * (1 - 1e-9),
        EAST: shown.x + shown.width >= floor.width * (1 - 1e-9),
    }[side]


def _stem(group: Group, floor: Box, turned: bool) -> None:
    x, y = floor.centre
    if turned:
        corners = [(floor.right, floor.y), (floor.right + _STEM + 6, y), (floor.right, floor.bottom)]
    else:
        corners = [(floor.x, floor.y), (x, floor.y - _STEM), (floor.right, floor.y)]
    group.polygon(corners, FLOOR, stroke=RULE)


def _exit(group: Group, floor: Box, side: int) -> None:
    corners = [(floor.x - 2, floor.bottom + 2), (floor.x - 2, floor.y - 2), (floor.right + 2, floor.y - 2)]
    corners.append((floor.right + 2, floor.bottom + 2))
    exit_line(group, *corners[side], *corners[(side + 1) % 4])


def exit_line(group: Group, x1: float, y1: float, x2: float, y2: float) -> None:
    group.line(x1, y1, x2, y2, EXIT, stroke_width=4, stroke_dasharray="10 4")


def _ticks(axes: Group, space: Space, view: View, load: DeckLoad) -> None:
    frame, floor = view.frame, view.box(floor_of(load))
    for axis, end in enumerate((load.deck.width, load.length)):
        low, high = view.extent[axis], view.extent[axis] + view.extent[axis + 2]
        level = bool(axis) == view.turned
        step = _round_step((max(50, measure(f"{high:.0f}", _TICK) + 24) if level else 36) / view.scale)
        numbers = range(math.ceil(max(low, 0) / float(step)), math.floor(min(high, float(end)) / float(step)) + 1)
        for tick in [end] * (0 < float(end) <= high * (1 + 1e-9)) + [step * n for n in numbers]:
            x, y = view.point(float(tick), float(tick))
            text = show(tick) if len(show(tick)) <= 6 else f"{float(tick):.6g}"
            width = measure(text, _TICK)
            if level and space.claim([around(x, frame.bottom + 15, width + 6, 13)]):
                axes.line(x, floor.y, x, frame.bottom + 7, RULE, stroke_width=0.5)
                axes.text(x, frame.bottom + 15, text, _TICK)
            elif not level and space.claim([Box(frame.x - 8 - width, y - 6.5, width, 13)]):
                axes.line(frame.x - 6, y, floor.right, y, RULE, stroke_width=0.5)
                axes.text(frame.x - 8, y, text, _TICK, "end")


def _scale_bar(axes: Group, space: Space, view: View, load: DeckLoad) -> None:
    step = _round_step(50 / view.scale)
    length, text = float(step) * view.scale, with_unit(step, load.units.length)
    width, frame = length + 6 + measure(text, _TICK), view.frame
    if width < frame.width and (box := space.claim([Box(frame.x, frame.bottom + 24.5, width, 13)])):
        bar = axes.group("scale")
        bar.rect(Box(box.x, box.y + 4, length, 5), stroke=INK, stroke_width=0.7)
        bar.rect(Box(box.x, box.y + 4, length / 2, 5), INK)
        bar.text(box.x + length + 6, box.centre[1], text, _TICK, "start")


def _round_step(least: float) -> Decimal:
    power = Decimal(10) ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if float(power * factor) >= least)
