"""A deck as a table."""

from collections.abc import Iterator

from satstow.model.deck import DeckPlacement, DeckPlan, DeckProblem, Item
from satstow.model.numbers import show
from satstow.report.deck.words import deck_loads
from satstow.report.terminal import short_description, table

_TEXTS = ("item", "description", "material", "class")


def deck_lines(problem: DeckProblem, plan: DeckPlan) -> Iterator[str]:
    items = {item.id: item for item in problem.items}
    loads = deck_loads(problem, plan)
    for index, load in enumerate(loads):
        if index:
            yield ""
        yield load.caption(numbered=len(loads) > 1)
        rows = [_deck_row(items[p.id], p) for p in sorted(load.placed, key=lambda p: p.order or 0)]
        columns = [name for name in (rows[0] if rows else ()) if any(row[name] for row in rows)]
        yield from table([columns, *([row[name] for name in columns] for row in rows)], len({*_TEXTS} & {*columns}))


def _deck_row(item: Item, p: DeckPlacement) -> dict[str, str]:
    return {
        "item": p.id,
        "description": short_description(item),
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
