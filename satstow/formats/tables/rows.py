"""A grid as a header and the rows under it, with totals and remarks set apart."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from satstow.formats.tables.cells import Cell, Row, Unreadable, starts_as_number
from satstow.formats.tables.choices import IGNORE, NO_CHOICES, Choices
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headers import Heading, Matches, find_header
from satstow.formats.tables.headings import SWITCH, TEXT, Schema
from satstow.model.errors import InputError, quoted

_TOTALS = "totals?|sum|totale[sn]?|totaal|totaux|summe|gesamt(?:summe)?|suma|somme|soma"
TOTAL = re.compile(rf"((sub|grand)[ -]?)?({_TOTALS}) ?:?", re.IGNORECASE)
_REMARK = re.compile(rf"[#*]|((sub[ -]?|grand )?({_TOTALS})|not[ea]s?|nb|remarks?|comments?|end of)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Table:
    """`top` holds the header's positions among the grid's rows."""

    grid: Grid
    schema: Schema
    top: range
    matches: Matches
    dismissed: Sequence[Heading]  # By --column.
    choices: Choices

    @property
    def header_place(self) -> str:
        return self.grid.place(self.grid.rows[self.top[-1]][0])

    @property
    def header(self) -> list[list[Cell]]:
        return [self.grid.rows[position][1] for position in self.top]

    @property
    def body(self) -> list[Row]:
        header = self.header
        return [row for row in self.grid.rows[self.top.stop :] if row[1] not in header and not _is_rule(row)]

    @property
    def titles(self) -> list[str]:
        """The whole heading of each column."""
        header, width = self.header, max(len(cells) for _, cells in self.grid.rows[self.top.start :])
        return [" ".join(str(c[n]) for c in header if n < len(c) and c[n] != "") for n in range(width)]

    def require(self, *keys: str) -> None:
        for key in keys:
            if key not in self.matches:
                names = ", ".join(self.schema[key].names.replace(">", " ").split()[:4])
                advice = f"it may be headed {names}, or named with --column 'HEADING={key.replace('_', ' ')}'"
                raise InputError(f"there is no {key} column; {advice}", self.header_place)


class Parted(NamedTuple):
    rows: list[Row]
    remarks: list[Row]
    notes: list[str]


def find_table(
    grids: Sequence[Grid], schema: Schema, suffices: Callable[[Collection[str]], bool], choices: Choices = NO_CHOICES
) -> Table | None:
    """Of the grids with a header, the one with the most known headings."""
    tables = [
        Table(grid, schema, header.rows, matches, header.matches.get(IGNORE, ()), choices)
        for grid in grids
        if (header := find_header(grid, schema, suffices, choices))
        for matches in [{key: headings for key, headings in header.matches.items() if key != IGNORE}]
    ]
    return max(tables, key=lambda table: len(table.matches), default=None)


def cell_at(row: Row, column: int) -> Cell:
    return row[1][column] if column < len(row[1]) else ""


def parted(table: Table, headings: Mapping[str, Heading], essential: Collection[str]) -> Parted:
    """Where some fields are essential, a total, or a remark with none of them, is passed over and noted."""
    body, place = table.body, table.grid.place
    if not essential:
        return Parted(body, [], [])
    numeric = [h.column for key, h in headings.items() if table.schema[key].kind not in (TEXT, SWITCH)]
    end = max((row[0] for row in body if any(starts_as_number(cell_at(row, n)) for n in numeric)), default=0)
    rows, remarks, notes = parts = Parted([], [], [])
    for row in body:
        first = str(next(cell for cell in row[1] if cell != ""))
        cells = [cell_at(row, headings[key].column) for key in essential if key in headings]
        lacking = not any(map(_stands_for_a_number, cells))
        # Free text counts as a remark only below the list and apart from it: within, it may be an item.
        apart = bool(rows) and row[0] > max(end, rows[-1][0] + 1)
        passed = TOTAL.fullmatch(first) or (lacking and (apart or _REMARK.match(first)))
        if lacking and not passed and sum(cell != "" for cell in row[1]) == 1:
            cause = f"{quoted(first)} has no {' or '.join(essential)}; if it is a remark, start it with #"
            raise InputError(cause, place(row[0]))
        if passed:
            notes.append(f"{place(row[0])} is passed over as a total or a remark")
        elif TOTAL.fullmatch(first.split(" ")[0]):
            notes.append(f"{place(row[0])}, {quoted(first)}, is read as cargo; is it a total?")
        (remarks if passed else rows).append(row)
    return parts


def _is_rule(row: Row) -> bool:
    """Nothing but dashes, as under a header."""
    return not any(str(cell).strip("-=\u2013\u2014") for cell in row[1])


def _stands_for_a_number(cell: Cell) -> bool:
    return starts_as_number(cell) or isinstance(cell, Unreadable) or str(cell).casefold() in ("?", "tba", "tbc", "tbd")
