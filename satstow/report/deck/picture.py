"""Decks from above, all to one scale, with the origin at the bottom left."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from typing import NamedTuple

from satstow.model.deck import Area, DeckPlacement, DeckPlan, DeckProblem, Item
from satstow.model.numbers import ZERO, show
from satstow.model.options import Rules
from satstow.model.outcome import Verdict
from satstow.report.deck.patterns import Pattern, patterns
from satstow.report.deck.words import DeckLoad, deck_loads, stock_rows
from satstow.report.palette import FLOOR, INK, MUTED, PAPER, PLAIN, RULE, colours, darker
from satstow.report.sheet import MARGIN, Sheet, Symbol, swatch
from satstow.report.svg import FAINTLY_HATCHED, HATCHED, Box, Group, shortened, text_width

_AXIS, _CAPTION, _GUTTER = 48, 24, 20
_ROW_WIDTH = 1400
_SMALLEST_LABEL, _LABELLED = 7, 52


class Window(NamedTuple):
    """The part of the plane that is drawn, in the deck's units."""

    left: float
    bottom: float
    width: float
    length: float


class KeepOut(NamedTuple):
    """No item of class `barred` may come within `distance` of one of class `around`."""

    around: str
    barred: str
    distance: Decimal


@dataclass(frozen=True)
class View:
    """Takes a window to the page, its top left corner to (x, y)."""

    window: Window
    scale: float
    x: float
    y: float

    def point(self, x: float, y: float) -> tuple[float, float]:
        """What lies outside the window is drawn on its edge."""
        across = min(max(x - self.window.left, 0), self.window.width)
        up = min(max(y - self.window.bottom, 0), self.window.length)
        return self.x + across * self.scale, self.y + (self.window.length - up) * self.scale

    def box(self, area: Area | DeckPlacement) -> Box:
        left, bottom = self.point(float(area.x), float(area.y))
        right, top = self.point(float(area.x + area.width), float(area.y + area.length))
        return Box(left, top, max(right - left, 0.5), max(bottom - top, 0.5))


def draw_deck(problem: DeckProblem, plan: DeckPlan, rules: Rules, verdict: Verdict, headline: str) -> str:
    every_load = deck_loads(problem, plan, rules)
    shown = patterns(problem, every_load, {name for violation in verdict.violations for name in violation.items})
    loads = [pattern.load for pattern in shown]
    windows = [_window(load) for load in loads]
    widest, longest = max(w.width for w in windows), max(w.length for w in windows)
    scale = _scale(widest, longest, len(loads), sorted(float(max(i.width, i.length)) for i in problem.items))
    materials = {item.id: item.material for item in problem.items if item.material}
    captions = [_caption(materials, each, numbered=len(every_load) > 1 or each.load.number != 1) for each in shown]
    above = _CAPTION + 16 * (len(shown) < len(every_load))
    panel = _AXIS + max(widest * scale, *(text_width(caption[:70], 10) for caption in captions)) + _GUTTER
    across = max(1, min(len(loads), int(_ROW_WIDTH / panel)))
    sheet = Sheet(problem.source, headline, verdict, across * panel)
    painter = _Painter(sheet, problem)
    for first in range(0, len(loads), across):
        row = range(first, min(first + across, len(loads)))
        for index in row:
            view = View(windows[index], scale, MARGIN + (index - first) * panel + _AXIS, sheet.top + above)
            sheet.text(view.x, sheet.top + 6, shortened(captions[index], 10, panel - _AXIS), 12, "start", fill=MUTED)
            if shown[index].repeated:
                numbers = sheet.group("numbers", [shown[index].decks()], fill=MUTED)
                numbers.text(view.x, sheet.top + 22, shortened(shown[index].decks(), 10, panel - _AXIS), 12, "start")
            painter.paint(shown[index], view)
        sheet.top += above + max(windows[index].length for index in row) * scale + 38
    sheet.legend(painter.class_legend())
    sheet.legend(painter.area_legend())
    for stock in stock_rows(problem, every_load, rules):
        kind = ", ".join(filter(None, (stock["type"], stock["material"], stock["size"])))
        sheet.note(
            f"{kind}: {stock['used']} used" + f" at {stock['cost each']}, cost {stock['cost']}" * bool(stock["cost"])
        )
    return sheet.finish("Not placed", plan.unplaced)


def _caption(materials: Mapping[str, str], pattern: Pattern, numbered: bool) -> str:
    """The material comes early, since a long caption loses its end."""
    carried = (materials[p.id] for p in pattern.load.placed if p.id in materials)
    material = pattern.load.deck.material or " and ".join(dict.fromkeys(carried))
    caption = pattern.caption(numbered)
    return caption.replace(": ", f": {material}, ", 1) if material else caption


def _window(load: DeckLoad) -> Window:
    """The deck and what sticks out of it, though not so far that a stray item shrinks the deck to a dot."""
    width = float(load.deck.width)
    length = max(float(load.length), 0) or width / 10
    left, right = _span(width, [float(x) for p in load.placed for x in (p.x, p.x + p.width)])
    bottom, top = _span(length, [float(y) for p in load.placed for y in (p.y, p.y + p.length)])
    return Window(left, bottom, right - left, top - bottom)


def _span(size: float, edges: Sequence[float]) -> tuple[float, float]:
    return max(min([0, *edges]), -size / 2), min(max([size, *edges]), size * 1.5)


def _scale(width: float, length: float, decks: int, sizes: Sequence[float]) -> float:
    """Pixels a unit. A long thin deck gets a long page, and one with small items a large one, so that labels fit."""
    side = 720 if decks == 1 else 540 if decks <= 3 else 360
    fitting = min(side * 1.2 / width, side / length)
    if sizes and decks == 1:
        fitting = min(max(fitting, _LABELLED / sizes[len(sizes) // 10]), 1.7 * fitting)
    return min(max(fitting, side / 3 / min(width, length)), 3200 / max(width, length))


def _keep_outs(problem: DeckProblem) -> Iterator[KeepOut]:
    """A distance holds both ways, so it is drawn around the class with fewer items only."""
    members = Counter(item.cargo_class for item in problem.items)
    for rule in problem.separation:
        fewer, more = sorted(rule.classes, key=members.__getitem__)
        if rule.distance and members[fewer] > (fewer == more):
            yield KeepOut(fewer, more, rule.distance)


class _Painter:
    def __init__(self, sheet: Sheet, problem: DeckProblem) -> None:
        self.sheet, self.problem = sheet, problem
        self.items: Mapping[str, Item] = {item.id: item for item in problem.items}
        self.fills = colours(sorted({item.cargo_class for item in problem.items if item.cargo_class is not None}))
        self.keep_outs = list(_keep_outs(problem))
        self.zones = list(dict.fromkeys(item.zone for item in problem.items if item.zone))

    def paint(self, pattern: Pattern, view: View) -> None:
        load, deck, margin = pattern.load, self.sheet.group("deck"), self.problem.margin
        floor = view.box(Area(ZERO, ZERO, load.deck.width, max(load.length, ZERO)))
        deck.rect(floor, FLOOR)
        _axes(deck, view, load, floor)
        if margin:
            _margin(deck, view.box(Area(margin, margin, load.deck.width - 2 * margin, load.length - 2 * margin)))
        keep_outs = {rule: self._keep_out_boxes(rule, view, load) for rule in self.keep_outs}
        for rule, boxes in keep_outs.items():
            _tint(self.fills[rule.barred], deck.group("separation", [_keep_out_words(rule)]), boxes)
        for area in load.deck.blocked:
            blocked = deck.group("blocked", [area.name or "blocked area", _extent(area)])
            swatch(RULE, HATCHED)(blocked, view.box(area))
            _label(blocked, view.box(area), area.name, plate=True)
        for p in load.placed:
            self._item(deck, view.box(p), p, pattern.label(p.id))
        for barred in dict.fromkeys(rule.barred for rule in keep_outs):  # Over the items, which hide the tint.
            boxes = [box for rule in keep_outs if rule.barred == barred for box in keep_outs[rule]]
            _border(self.fills[barred], self.sheet.outside(boxes, deck), boxes, thickness=3)
        for zone in self.zones:
            if zone.deck in (None, load.number):
                _zone(deck.group("zone", [f"zone {zone.name}", _extent(zone)]), view.box(zone), zone.name)
        deck.rect(floor, stroke=INK, stroke_width=1.5)
        for p in load.placed:
            self.sheet.mark_if_at_fault(p.id, view.box(p))

    def _keep_out_boxes(self, rule: KeepOut, view: View, load: DeckLoad) -> list[Box]:
        around = (p for p in load.placed if p.id in self.items and self.items[p.id].cargo_class == rule.around)
        return [view.box(_surroundings(p, rule.distance, load)) for p in around]

    def _item(self, deck: Group, box: Box, p: DeckPlacement, name: str) -> None:
        item = self.items.get(p.id)
        cargo_class = item.cargo_class if item else None
        group = deck.group("item", [name, *_details(p, item), *self.sheet.faults_of(p.id)])
        fill = PLAIN if cargo_class is None else self.fills[cargo_class]
        # Translucent where it is at fault, so that an item hidden under it shows.
        opacity = 0.7 if self.sheet.faults_of(p.id) else 1
        group.rect(box, fill, fill_opacity=opacity, stroke=INK, stroke_width=min(0.8, box.width / 8, box.height / 8))
        if item and item.fixed:
            group.rect(box, FAINTLY_HATCHED)
        size = f"{show(p.width)} x {show(p.length)}" + ", turned" * p.rotated
        order = "" if p.order is None else f"loaded no. {p.order}"
        _label(group, box, name, [order, "" if cargo_class is None else _class_words(cargo_class), size])

    def class_legend(self) -> list[tuple[Symbol, str]]:
        entries = [(swatch(fill), _class_words(name)) for name, fill in self.fills.items()]
        if entries and any(item.cargo_class is None for item in self.problem.items):
            entries.append((swatch(PLAIN), "no class"))
        return entries

    def area_legend(self) -> list[tuple[Symbol, str]]:
        problem = self.problem
        entries: list[tuple[object, Symbol, str]] = [
            *((True, partial(_keep_out, self.fills[rule.barred]), _keep_out_words(rule)) for rule in self.keep_outs),
            (any(deck.blocked for deck in problem.decks), swatch(RULE, HATCHED), "blocked"),
            (any(item.fixed for item in problem.items), swatch(PLAIN, FAINTLY_HATCHED), "fixed"),
            (self.zones, _zone, "zone"),
            (problem.margin, _margin, f"margin {show(problem.margin)}"),
        ]
        return [(symbol, words) for present, symbol, words in entries if present]


def _surroundings(p: DeckPlacement, distance: Decimal, load: DeckLoad) -> Area:
    """A rectangle with square corners, because a distance along x or along y is enough."""
    x, y = max(p.x - distance, ZERO), max(p.y - distance, ZERO)
    right, top = min(p.x + p.width + distance, load.deck.width), min(p.y + p.length + distance, load.length)
    return Area(x, y, right - x, top - y)


def _tint(colour: str, group: Group, boxes: Sequence[Box]) -> None:
    tint = group.group("tint", opacity=0.16)
    for box in boxes:
        tint.rect(box, colour)


def _border(colour: str, group: Group, boxes: Sequence[Box], thickness: float = 1.5) -> None:
    for box in boxes:
        group.rect(box, stroke=darker(colour), stroke_width=thickness, stroke_dasharray="6 4")


def _keep_out(colour: str, group: Group, box: Box) -> None:
    _tint(colour, group, [box])
    _border(colour, group, [box])


def _keep_out_words(rule: KeepOut) -> str:
    other = "other " * (rule.around == rule.barred)
    return f"no {other}{_class_words(rule.barred)} within {show(rule.distance)} of {_class_words(rule.around)}"


def _class_words(name: str) -> str:
    """A word speaks for itself; a code such as B or 5.1 does not."""
    return name if len(name) > 3 else f"class {name}"


def _zone(group: Group, box: Box, name: str = "") -> None:
    group.rect(box, stroke=INK, stroke_width=1.5, stroke_dasharray="9 3 2 3")
    if name := shortened(name, 9, box.width - 8):  # On the outline, where it hides the least.
        group.rect(Box(box.x + 4, box.bottom - 6, text_width(name, 9), 12), PAPER)
        group.text(box.x + 6, box.bottom, name, 10, "start", font_style="italic")


def _margin(group: Group, box: Box) -> None:
    group.rect(box, stroke=MUTED, stroke_dasharray="2 3")


def _axes(deck: Group, view: View, load: DeckLoad, floor: Box) -> None:
    axes = deck.group("axes", fill=MUTED)
    left, bottom = view.point(-math.inf, -math.inf)
    step = _round_step(max(50, text_width(show(load.deck.width), 10) + 24) / view.scale)
    for tick in _ticks(load.deck.width, step):
        x, _ = view.point(float(tick), 0)
        axes.line(x, floor.y, x, bottom + 4, RULE, stroke_width=0.5)
        axes.text(x, bottom + 13, show(tick), 10)
    for tick in _ticks(load.length, step):
        _, y = view.point(0, float(tick))
        axes.line(left - 4, y, floor.right, y, RULE, stroke_width=0.5)
        axes.text(left - 7, y, show(tick), 10, "end")


def _round_step(least: float) -> Decimal:
    power = Decimal(10) ** math.floor(math.log10(least))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if float(power * factor) >= least)


def _ticks(end: Decimal, step: Decimal) -> list[Decimal]:
    """Round numbers, and the end itself in place of one that would crowd it."""
    return [step * n for n in range(max(round(end / step), 1))] + [end] * (end > 0)


def _label(group: Group, box: Box, name: str, notes: Sequence[str] = (), plate: bool = False) -> None:
    """The name as large as fits, upright in a narrow box, and below it the notes that there is room for."""
    if not name:
        return
    x, y = box.centre
    upright = box.height > box.width and text_width(name, 11) > box.width - 6
    along, across = (box.height - 6, box.width - 2) if upright else (box.width - 6, box.height - 2)
    size = min(13, across, max(along / text_width(name, 1), _SMALLEST_LABEL))
    name = shortened(name, size, along) if size >= _SMALLEST_LABEL else ""
    if not name:
        return
    fitting = [note for note in notes if note and text_width(note, 9) <= along][: int((across - size) / 13)]
    label = group.group("label", transform=f"translate({x:.2f} {y:.2f})" + " rotate(-90)" * upright)
    top = -6.5 * len(fitting)
    if plate:
        label.rect(Box(-text_width(name, size) / 2 - 2, -size * 0.7, text_width(name, size) + 4, size * 1.4), PAPER)
    label.text(0, top, name, size, font_weight="bold")
    for index, note in enumerate(fitting, 1):
        label.text(0, top + 1 + 13 * index, note, 10)


def _details(p: DeckPlacement, item: Item | None) -> list[str]:
    lines = [
        item.description if item else "",
        f"{show(p.width)} x {show(p.length)}" + ", turned" * p.rotated,
        _extent(p),
    ]
    if item:
        facts = {
            "class": item.cargo_class,
            "material": item.material,
            "value": item.value,
            "weight": item.weight or None,
            "loaded no.": p.order,
        }
        lines += (f"{name} {fact}" for name, fact in facts.items() if fact is not None)
        lines += ["fixed" if item.fixed else "", f"zone {item.zone.name}" if item.zone else ""]
    return lines


def _extent(area: Area | DeckPlacement) -> str:
    return f"x {show(area.x)} to {show(area.x + area.width)}, y {show(area.y)} to {show(area.y + area.length)}"
