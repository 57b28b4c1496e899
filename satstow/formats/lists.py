"""Puts a problem together from a list in a spreadsheet and what else is given: a deck, a location, distances."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from satstow.formats import bay_json, deck_json, json_text, slot_text
from satstow.formats.fields import Fields
from satstow.formats.files import decode_text, read_bytes
from satstow.formats.tables import cargo, containers, distances, layouts
from satstow.formats.tables.classes import Spellings
from satstow.formats.tables.columns import Table
from satstow.formats.tables.grids import Grid, is_workbook, readings
from satstow.formats.units import Units
from satstow.model.bay import Bay
from satstow.model.deck import DeckProblem
from satstow.model.errors import InputError, located, quoted, suggestion
from satstow.model.options import Reading
from satstow.model.outcome import Problem


def read_list(data: bytes, reading: Reading) -> Problem | None:
    """None if the file is no list."""
    grids = readings(data)
    layout = layouts.find(grids) if is_workbook(data) else None
    candidates = _chosen([grid for grid in grids if not layout or grid is not layout.grid], reading.sheet)
    boxes = containers.find_containers(candidates)
    if reading.location is not None or (boxes and not cargo.has_sizes(candidates)):
        return _bay(
            _only(containers.find_containers, candidates, "a list of containers, with their discharge ports"), reading
        )
    if cargo.find(candidates) is None:
        return None
    if reading.ports:
        raise InputError("is for a list of containers, and this is a cargo list for a deck", "--ports")
    table = _only(cargo.find, candidates, "a cargo list")
    others = [grid for grid in grids if grid.name and grid is not table.grid and not (layout and grid is layout.grid)]
    return _deck(table, layout, others, reading)


def _chosen(grids: list[Grid], sheet: str | None) -> list[Grid]:
    chosen = [grid for grid in grids if sheet is None or grid.name.casefold() == sheet.casefold()]
    if sheet is not None and not chosen:
        names = [grid.name for grid in grids if grid.name]
        raise InputError(
            f"there is no sheet {quoted(sheet)}; {suggestion(sheet, names) if names else 'this is no workbook'}",
            "--sheet",
        )
    return chosen


def _only(find: Callable[[Sequence[Grid]], Table | None], grids: list[Grid], what: str) -> Table:
    best = find(grids)
    if best is None:
        raise InputError(f"no header is found for {what}")
    tables = [table for grid in grids if grid.name and (table := find([grid]))]
    rivals = [table.grid.name for table in tables if _is_whole(table)]
    if len(rivals) > 1:
        raise InputError(f"the sheets {', '.join(map(quoted, rivals[:5]))} each hold {what}; choose one with --sheet")
    return best


def _is_whole(table: Table) -> bool:
    keys = table.matches.keys()
    return keys >= {"width", "length"} or "dimensions" in keys or "discharge_port" in keys


def _deck(table: Table, layout: Table | None, others: list[Grid], reading: Reading) -> DeckProblem:
    notes: list[str] = []
    if layout and reading.deck is not None:
        raise InputError(f"is for a bare cargo list, and sheet {layout.grid.name!r} gives the deck", "--deck")
    document = layouts.read(layout, Units()) if layout else deck_document(reading.deck, notes)
    units = deck_json.units_of(document)
    items = cargo.items(table, units)
    spellings = Spellings(entry.fields["class"] for entry in items)
    document["items"] = [*document.get("items", ()), *items]
    document["separation"] = [*(document.get("separation") or ()), *_sheet_distances(others, units, spellings, notes)]
    problem = deck_json.read(document)
    if (unit := (table.headings.get("width") or table.headings["dimensions"]).unit) not in (None, units.length):
        notes.append(f"sizes are converted from {unit} to {units.length}, which the deck and the plan are in")
    return replace(problem, notes=(*table.notes, *(layout.notes if layout else ()), *notes, *problem.notes))


def _sheet_distances(sheets: list[Grid], units: Units, spellings: Spellings, notes: list[str]) -> Iterator[Fields]:
    for sheet in sheets:
        if (found := distances.read([sheet], units, spellings, notes)) is not None:
            yield from found
        elif any(word in sheet.name.casefold() for word in ("separat", "segregat", "distance")):
            cause = "is hidden; show it, or delete it" if sheet.hidden else f"is no separation table; {distances.FORMS}"
            raise InputError(cause, f"sheet {sheet.name!r}")
        elif sheet.rows or sheet.hidden:
            notes.append(f"ignored {'hidden ' * sheet.hidden}sheet: {quoted(sheet.name)}")


def deck_document(deck: str | None, notes: list[str]) -> dict[str, Any]:
    """The fields of deck JSON that --deck gives: a size, or a file with a layout."""
    if deck is None:
        return {}
    if not names_a_file(deck):
        size = deck_json.parse_deck(deck)
        return {"deck": {"width": size.width, "length": size.length}}
    with located(source=deck):
        data = read_bytes(deck)
        if (document := _json(data)) is None:
            if (layout := layouts.find(readings(data))) is None:
                raise InputError("is no deck layout: expected deck JSON, or a table with a row of the type 'deck'")
            document = layouts.read(layout, Units())
            notes += layout.notes
        deck_json.read({"items": []} | document)  # So that its faults are laid at its own door.
        return document


def _bay(table: Table, reading: Reading) -> Bay:
    if reading.deck is not None:
        raise InputError("is for a cargo list with widths, and this is a list of containers for a bay", "--deck")
    if reading.location is None:
        raise InputError("this is a list of containers; give the bay to stow them in with --location FILE")
    with located(source=reading.location):
        data = read_bytes(reading.location)
        if (document := _json(data)) is not None:
            bay, units = bay_json.read({"containers": []} | document), bay_json.units_of(document)
        elif not is_workbook(data) and slot_text.recognises(text := decode_text(data)):
            bay, units = slot_text.read(text), Units("m", "kg")
        else:
            raise InputError("is no location: expected bay JSON or slot text")
    if reading.ports and (
        bay.ports or any(not 1 <= c.discharge_port <= len(reading.ports) for c in bay.containers if c.on_board)
    ):
        raise InputError("cannot be used: the location file has its own ports", "--ports")
    ports, aboard = bay.ports or reading.ports, [c for c in bay.containers if c.on_board]
    top = Fields({"containers": containers.containers(table, units, ports), "ports": list(ports)})
    listed = bay_json.read_containers(top, bay.stacks, aboard)
    dropped = len(bay.containers) - len(aboard)
    notes = [
        *table.notes,
        *[f"the list takes the place of the location file's {dropped} containers to load"] * bool(dropped),
    ]
    return replace(bay, containers=listed, ports=tuple(ports), plan=None, notes=tuple(notes))


def names_a_file(text: str) -> bool:
    """Rather than being a size or a distance. A missing file is still known by its extension."""
    try:
        return Path(text).is_file() or Path(text).suffix.lower() in (".json", ".csv", ".tsv", ".txt", ".xlsx")
    except (OSError, ValueError):
        return False


def _json(data: bytes) -> dict[str, Any] | None:
    if is_workbook(data) or not (text := decode_text(data)).lstrip().startswith("{"):
        return None
    document: Mapping[str, Any] = json_text.loads(text)
    return dict(document)
