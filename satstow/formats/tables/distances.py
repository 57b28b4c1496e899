"""A separation table, as rows of two classes and a distance, or as a matrix."""

from collections.abc import Iterator, Sequence

from satstow.formats.fields import Fields, label
from satstow.formats.tables import values
from satstow.formats.tables.cells import Row, Unreadable, starts_as_number, text_of
from satstow.formats.tables.classes import Spellings, class_key
from satstow.formats.tables.columns import TOTAL, find_table
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headers import LENGTH, MOST_TITLE_ROWS, TEXT, Column, unit_in
from satstow.formats.units import LENGTHS, Units
from satstow.model.errors import InputError, located

PAIRS = {
    "first": Column(TEXT, "classa class1 firstclass first from fromclass a class"),
    "second": Column(TEXT, "classb class2 secondclass second to toclass b otherclass"),
    "distance": Column(LENGTH, "distance separation mindistance minimumdistance dist"),
}
FORMS = "expected the columns class A, class B and distance, or the same classes along the top and the side"


def read(grids: Sequence[Grid], units: Units, spellings: Spellings, notes: list[str]) -> list[Fields] | None:
    """The separation table of deck JSON, from every sheet that has one. None if there is none."""
    found = [entries for grid in grids if (entries := _table(grid, units, spellings, notes)) is not None]
    return [entry for entries in found for entry in entries] if found else None


def _table(grid: Grid, units: Units, spellings: Spellings, notes: list[str]) -> list[Fields] | None:
    table = find_table([grid], PAIRS, lambda keys: len(keys) == len(PAIRS))
    if table is None:
        return list(_matrix(grid, units, spellings, notes)) or None
    entries = table.entries(units, ("distance",))
    if not entries:
        notes.append(f"the separation table at {table.header_place} has no rows")
    for entry in entries:
        entry.fields["classes"] = [spellings.of(entry.need(key, label)) for key in ("first", "second")]
    notes += table.notes
    return [*entries]


def _matrix(grid: Grid, units: Units, spellings: Spellings, notes: list[str]) -> Iterator[Fields]:
    if (found := _find_matrix(grid)) is None:
        return
    top, corner, rows = found
    across = {n: spellings.of(text_of(cell)) for n, cell in enumerate(top[1]) if n > corner and cell != ""}
    read = {number for number, _ in (top, *rows)}
    remarks = [row for row in grid.rows if row[0] not in read]
    notes += [f"{grid.place(n)} is passed over as a remark" for n, _ in remarks if n > top[0]]
    unit = _matrix_unit(text_of(top[1][corner]), remarks)
    notation = values.notation_of((cell for _, cells in rows for cell in cells[corner + 1 :]), grid.separator)
    for number, cells in rows:
        if any(starts_as_number(cell) for n, cell in enumerate(cells) if n > corner and n not in across):
            raise InputError("has a distance under no class; is there a stray separator?", grid.place(number))
        for n, other in across.items():
            cell = grid.merged.get((number, n), cells[n] if n < len(cells) else "")
            with located(place=(place := f"{grid.place(number)}, {other}")):
                if text_of(cell) not in ("", "-", "\u2013", "\u2014"):
                    distance = values.number_in(cell, LENGTH, unit, notation, units)
                    classes = [spellings.of(text_of(cells[corner])), other]
                    yield Fields({"classes": classes, "distance": distance}, None, place)


def _find_matrix(grid: Grid) -> tuple[Row, int, list[Row]] | None:
    """The top row, the corner's column, and the rows that have the top row's classes down the side."""
    for position, top in enumerate(grid.rows[:MOST_TITLE_ROWS]):
        below = grid.rows[position + 1 :]
        corner = next((n for _, cells in below[:1] for n, cell in enumerate(cells) if cell != ""), 0)
        across = {class_key(str(cell)) for cell in top[1][corner + 1 :] if cell != ""}
        if not across or starts_as_number(top[1][corner]):
            continue
        rows = [row for row in below if _is_matrix_row(row, corner, across)]
        if {class_key(str(cells[corner])) for _, cells in rows} == across:
            return top, corner, rows
    return None


def _is_matrix_row(row: Row, corner: int, across: set[str]) -> bool:
    side, *rest = row[1][corner:] or [""]
    filled = any(starts_as_number(cell) or isinstance(cell, Unreadable) for cell in rest)
    return class_key(str(side)) in across or (filled and not TOTAL.fullmatch(str(side)))


def _matrix_unit(corner: str, remarks: list[Row]) -> str | None:
    """From the corner, or else from a title or a remark."""
    texts = [cell for _, cells in remarks for cell in cells if isinstance(cell, str)]
    titled = next((unit for text in texts if (unit := unit_in(text)) in LENGTHS), None)
    return unit_in(corner) or values.mentioned_unit(texts, LENGTH) or titled
