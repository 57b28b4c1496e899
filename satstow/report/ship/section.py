"""A bay's cross-section. All shapes of one style are one path, so that the largest ships stay light."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from typing import NamedTuple

from satstow.model.bay import AFT, BOTH
from satstow.report.palette import ALARM, FLOOR, INK, MUTED, PAPER, PLAIN, RULE, darker
from satstow.report.sheet import Symbol, swatch
from satstow.report.ship.departure import Departure
from satstow.report.ship.labels import HIGH_CUBE, bay_label, figure, port_mark, port_words, stack_label, tier_label
from satstow.report.svg import Box, Group, Style
from satstow.report.words import counted
from satstow.verifier.ship.loaded import Stowed

CELL_WIDTH, CELL_HEIGHT = 28, 22
_LEFT, _TOP, _HATCH = 24, 28, 8
_STYLES: dict[str, dict[str, Style]] = {
    "new": {"fill": "none", "stroke": INK, "stroke_width": 1.4},
    "reefer": {"stroke": INK, "stroke_width": 4.5, "stroke_linecap": "round"},
    "high-cube": {"fill": INK},
    "restow": {"fill": darker(ALARM), "stroke": PAPER, "stroke_width": 1.6, "paint_order": "stroke"},
    "violation": {"fill": "none", "stroke": ALARM, "stroke_width": 2.2},
}


class Slot(NamedTuple):
    x: int
    y: int
    width: int
    height: int = CELL_HEIGHT

    def outline(self) -> str:
        return f"M{self.x + 1} {self.y + 1}h{self.width - 2}v{self.height - 2}h{2 - self.width}z"

    def mark(self, name: str) -> str:
        x, y, width, height = self
        if name == "reefer":
            return f"M{x + 4.5} {y + 4.5}h.01"
        if name == "high-cube":
            return f"M{x + width - 1} {y + 1}v6l-6-6z"
        if name == "restow":
            return f"M{x + width // 2} {y + height - 7}l5 6h-10z"
        return self.outline() + f"l{width - 2} {height - 2}" * (name == "violation")


class Grid:
    """Where each stack and tier is drawn. It is the same in all bays, so that they line up."""

    def __init__(self, departure: Departure) -> None:
        self.departure, sections = departure, departure.vessel.sections
        stacks = dict.fromkeys(each.stack for each in sorted(sections, key=lambda each: (each.tcg, each.stack)))
        rows = sorted({(each.on_deck, cell.tier) for each in sections for cell in each.cells}, reverse=True)
        self.x = {stack: _LEFT + CELL_WIDTH * index for index, stack in enumerate(stacks)}
        self.y = {row: _TOP + CELL_HEIGHT * index + _HATCH * (not row[0]) for index, row in enumerate(rows)}
        self.width = max(_LEFT + CELL_WIDTH * len(stacks) + 4, 280)
        self.height = _TOP + CELL_HEIGHT * len(rows) + _HATCH + 20

    def slots(self, bay: int) -> Iterator[tuple[Slot, Stowed]]:
        for section, cells in self.departure.bays[bay]:
            for cell in cells:
                x, y, half = self.x[section.stack], self.y[section.on_deck, cell.tier], CELL_WIDTH // 2
                for each in cell.contents:
                    yield Slot(x + half * (each.at.slot == AFT), y, CELL_WIDTH if each.at.slot == BOTH else half), each


def draw_section(group: Group, grid: Grid, bay: int, at_fault: Collection[str]) -> None:
    departure, slots = grid.departure, list(grid.slots(bay))
    _frame(group, grid, bay)
    fills, marks, labels = defaultdict(list), defaultdict(list), defaultdict(list)
    for slot, (container, _) in slots:
        fills[container.discharge_port].append(slot.outline())
        labels[not container.on_board, slot.y].append((slot.x + slot.width // 2, port_mark(container.discharge_port)))
        holds = {
            "new": not container.on_board,
            "reefer": container.reefer,
            "high-cube": container.height > HIGH_CUBE,
            "restow": container.id in departure.restows,
            "violation": container.id in at_fault,
        }
        for name in filter(holds.get, holds):
            marks[name].append(slot.mark(name))
    for port, shapes in fills.items():
        group.add("path", d="".join(shapes), fill=departure.colours[port], stroke=MUTED, stroke_width=0.3)
    for name, style in _STYLES.items():
        if name in marks:
            group.add("path", class_=name, d="".join(marks[name]), **style)
    for (new, y), row in labels.items():
        across = (x + 5 * index - 2.5 * (len(text) - 1) for x, text in row for index in range(len(text)))
        line = group.add("text", x=" ".join(f"{x:g}" for x in across), y=y + 14.5, font_size=9, text_anchor="middle")
        line.text = "".join(text for _, text in row)
        line.attrib |= {"font-weight": "bold"} if new else {}
    weight = figure(sum(each.container.weight for _, each in slots))
    title = f"Bay {bay_label(departure.vessel, bay)}"
    group.text(_LEFT, 13, title, 15, "start", font_weight="bold", fill=ALARM if "violation" in marks else INK)
    totals = f"{counted(departure.moves[bay], 'move')}, {len(slots):,} on board, {weight} t"
    group.text(grid.width - 4, 14, totals, 11, "end", fill=MUTED)


def _frame(group: Group, grid: Grid, bay: int) -> None:
    """The empty cells, the hatch covers, and the labels of stacks and tiers."""
    vessel, sections = grid.departure.vessel, grid.departure.bays[bay]
    empty, covers = [], defaultdict(list)
    for section, cells in sections:
        x = grid.x[section.stack]
        covers[section.hatch].append(x)
        empty += [Slot(x, grid.y[section.on_deck, c.tier], CELL_WIDTH).outline() for c in cells if not c.full]
    group.add("path", d="".join(empty), fill=FLOOR, stroke=RULE, stroke_width=0.5)
    level = _TOP + CELL_HEIGHT * sum(on_deck for on_deck, _ in grid.y) + 2
    for across in covers.values():
        group.rect(Box(min(across) + 2, level, max(across) - min(across) + CELL_WIDTH - 4, _HATCH - 4), MUTED)
    labels = group.group("labels", fill=MUTED)
    for stack in dict.fromkeys(section.stack for section, _ in sections):
        labels.text(grid.x[stack] + CELL_WIDTH / 2, grid.height - 11, stack_label(vessel, stack), 10)
    for (_, tier), y in grid.y.items():
        labels.text(_LEFT - 4, y + CELL_HEIGHT / 2, tier_label(vessel, tier), 10, "end")


def port_legend(departure: Departure) -> list[tuple[Symbol, str]]:
    def numbered(port: int) -> Symbol:
        def draw(group: Group, box: Box) -> None:
            swatch(departure.colours[port])(group, box)
            group.text(*box.centre, port_mark(port), 9)

        return draw

    return [(numbered(port), port_words(departure.ship, port)) for port in departure.ports]


def mark_legend(with_faults: bool) -> list[tuple[Symbol, str]]:
    def sample(name: str) -> Symbol:
        def draw(group: Group, box: Box) -> None:
            x, y, width = int(box.x) - 1, int(box.y) - 1, 12 if name == "pair" else 24
            slots = [Slot(left, y, width, 17) for left in range(x, x + 24, width)]
            group.add("path", d="".join(map(Slot.outline, slots)), fill=PLAIN, stroke=MUTED, stroke_width=0.3)
            if name in _STYLES:
                group.add("path", d=slots[0].mark(name), **_STYLES[name])

        return draw

    words = {"plain": "on board at arrival", "new": "new", "pair": "two 20', fore on the left", "reefer": "reefer"}
    words |= {"high-cube": "high cube", "restow": "restow"} | ({"violation": "violation"} if with_faults else {})
    return [(sample(name), text) for name, text in words.items()]
