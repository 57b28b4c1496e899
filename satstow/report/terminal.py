"""Plain-text summaries: a deck as a table, a bay as a grid, violations in words."""

import re
import shutil
import textwrap
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from decimal import localcontext
from typing import Any

from satstow.model.bay import AFT, Bay, BayPlan, Container
from satstow.model.deck import DeckPlacement, DeckPlan, DeckProblem, Item
from satstow.model.numbers import EXACT, show
from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Verdict
from satstow.report.words import (
    counted,
    deck_loads,
    departures,
    marks,
    printable,
    term_rows,
    tiers_with_cells,
    with_unit,
)
from satstow.verifier.loaded_bay import LoadedBay

_GAP = "  "
_TEXTS = ("item", "description", "material", "class")
_LONGEST_DESCRIPTION = 40
_BAY_KEY = (
    "id>port, a pair of 20' as fore|aft; R reefer, H high cube, D2 IMO group 2, * on board already, "
    "! overstows, . empty cell"
)


def page(lines: Iterable[str], warnings: Iterable[str]) -> str:
    return "\n".join(printable(line) for line in (*lines, *(f"warning: {warning}" for warning in warnings)))


def verdict_headline(verdict: Verdict, rules: Rules) -> str:
    if not verdict.valid:
        return f"invalid, {counted(len(verdict.violations), 'violation')}"
    if verdict.proves:
        return f"valid, and proves that {verdict.proves}"
    within = f" within {show(verdict.tolerance)}" if verdict.tolerance else ""
    return f"valid{within}" + ("" if verdict.objective is None else f", {rules.objective} {show(verdict.objective)}")


def verdict_page(source: str, verdict: Verdict, rules: Rules) -> str:
    lines = [f"{source}: {verdict_headline(verdict, rules)}"]
    lines += (_GAP + line for line in _table([(v.rule, v.message) for v in verdict.violations], text_columns=2))
    lines += (_GAP + line for line in _term_lines(verdict.terms, rules))
    return page([*lines, *restow_lines(verdict.restows)], verdict.warnings)


def plan_lines(problem: Problem, plan: Plan, rules: Rules, terms: Mapping[str, int]) -> list[str]:
    """A valid plan, line by line."""
    with localcontext(EXACT):
        if isinstance(problem, DeckProblem) and isinstance(plan, DeckPlan):
            return [*_deck_lines(problem, plan), *_left_out("not placed", plan.unplaced)]
        if isinstance(problem, Bay) and isinstance(plan, BayPlan):
            grids = [line for title, loaded in departures(problem, plan, rules) for line in _bay_lines(title, loaded)]
            return [
                *grids,
                *textwrap.wrap(_BAY_KEY, _screen_width()),
                "",
                *_description_lines(problem),
                *_term_lines(terms, rules),
                *_left_out("left ashore", plan.unplaced),
            ]
    raise TypeError("the plan is for another kind of problem")


def batch_table(results: Mapping[str, Mapping[str, Any]]) -> str:
    """A row for each instance, from the fields of its JSON, and the number with each status."""
    columns = ("status", "objective", "bound", "seconds")
    rows = [
        [printable(name), *("" if fields.get(key) is None else str(fields[key]) for key in columns)]
        for name, fields in results.items()
    ]
    statuses = Counter(fields["status"] for fields in results.values())
    total = f"{counted(len(results), 'instance')}: " + ", ".join(
        f"{n} {status}" for status, n in statuses.most_common()
    )
    return page([*_table([["instance", *columns], *rows], text_columns=2), "", total], ())


def family_table(variables: Mapping[str, int], constraints: Mapping[str, int]) -> str:
    rows = [(name, variables.get(name, 0), constraints.get(name, 0)) for name in {**variables, **constraints}]
    rows.append(("total", sum(variables.values()), sum(constraints.values())))
    return "\n".join(_table([("family", "variables", "constraints"), *((n, f"{v:,}", f"{c:,}") for n, v, c in rows)]))


def restow_lines(restows: Mapping[str, Sequence[str]]) -> list[str]:
    rows = [(port, str(len(names)), ", ".join(names)) for port, names in restows.items()]
    return ["", *_table([("port", "restows", ""), *rows], text_columns=3)] if rows else []


def _deck_lines(problem: DeckProblem, plan: DeckPlan) -> Iterator[str]:
    items = {item.id: item for item in problem.items}
    loads = deck_loads(problem, plan)
    for index, load in enumerate(loads):
        if index:
            yield ""
        yield load.caption(numbered=len(loads) > 1)
        rows = [_deck_row(items[p.id], p) for p in sorted(load.placed, key=lambda p: p.order or 0)]
        columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
        yield from _table([columns, *([row[name] for name in columns] for row in rows)], len({*_TEXTS} & {*columns}))


def _deck_row(item: Item, p: DeckPlacement) -> dict[str, str]:
    return {
        "item": p.id,
        "description": _description(item),
        "material": item.material or "",
        "class": item.cargo_class or "",
        "x": show(p.x),
        "y": show(p.y),
        "width": show(p.width),
        "length": show(p.length),
        "turned": "yes" * p.rotated,
        "fixed": "yes" if item.fixed else "",
        "order": str(p.order or ""),
    }


def _description(cargo: Item | Container) -> str:
    """Cut short for a table, and left out where the id says it all."""
    text = "" if re.fullmatch(rf"{re.escape(cargo.description)}( \(\d+\))?(#\d+)?", cargo.id) else cargo.description
    return text if len(text) <= _LONGEST_DESCRIPTION else text[: _LONGEST_DESCRIPTION - 3] + "..."


def _description_lines(bay: Bay) -> list[str]:
    rows = [(container.id, text) for container in bay.containers if (text := _description(container))]
    return [*_table([("container", "description"), *rows], text_columns=2), ""] if rows else []


def _bay_lines(title: str, loaded: LoadedBay) -> Iterator[str]:
    """The top tier comes first. Stacks that the terminal has no room for go on in a further grid."""
    yield from [title] if title else ()
    existing = tiers_with_cells(loaded.bay)
    tiers = range(max(existing, default=0), min(existing, default=1) - 1, -1)
    overstowing = set(loaded.overstowing_cells())
    weight, height = with_unit("weight", loaded.bay.units.weight), with_unit("height", loaded.bay.units.length)
    heads = ["stack", *(f"tier {tier}" for tier in tiers), weight, " limit", height, " limit"]
    columns = []
    for number, stack in enumerate(loaded.bay.stacks, 1):
        cells = [_cell_text(loaded, number, tier) + "!" * ((number, tier) in overstowing) for tier in tiers]
        figures = (loaded.weight(number), stack.max_weight, loaded.height(number), stack.max_height)
        columns.append([str(number), *cells, *("-" if figure is None else show(figure) for figure in figures)])
    for block in _side_by_side(columns, _screen_width() - max(map(len, heads))):
        yield from _table(list(zip(heads, *block)), text_columns=len(block) + 1)
        yield ""


def _cell_text(loaded: LoadedBay, stack: int, tier: int) -> str:
    contents = loaded.cells.get((stack, tier))
    if not contents:
        return "." if loaded.cell(stack, tier).exists else ""
    sides = ["."] * (2 if contents[0].container.length == 20 else 1)
    for container, at in contents:
        name = f"{container.id}{'*' if container.on_board else ''}>{loaded.bay.port_name(container.discharge_port)}"
        sides[-1 if at.slot == AFT else 0] = printable(f"{name} {marks(container)}".rstrip())
    return "|".join(sides)


def _side_by_side(columns: Sequence[list[str]], room: int) -> Iterator[list[list[str]]]:
    block: list[list[str]] = []
    used = 0
    for column in columns:
        width = max(map(len, column)) + len(_GAP)
        if block and used + width > room:
            yield block
            block, used = [], 0
        block.append(column)
        used += width
    if block:
        yield block


def _term_lines(terms: Mapping[str, int], rules: Rules) -> list[str]:
    total = [("penalty", "", str(sum(terms.values())))] if len(terms) > 1 else []
    return _table(term_rows(terms, rules) + total)


def _left_out(what: str, names: Sequence[str] | None) -> list[str]:
    if not names:
        return []
    text = f"{what} ({len(names):,}): {', '.join(names)}"
    return ["", *textwrap.wrap(text, _screen_width(), subsequent_indent=_GAP, break_on_hyphens=False)]


def _table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> list[str]:
    """The first columns hold text, set to the left; the others hold numbers, set to the right."""
    widths = [max(map(len, column)) for column in zip(*rows)]
    sides = "<" * text_columns + ">" * len(widths)
    return [_GAP.join(f"{cell:{s}{w}}" for cell, s, w in zip(row, sides, widths)).rstrip() for row in rows if row]


def _screen_width() -> int:
    return max(shutil.get_terminal_size((120, 24)).columns, 40)
