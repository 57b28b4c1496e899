"""Finds a grid's header, which may run over several rows, and what each of its columns holds."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from satstow.formats.tables.cells import Cell, starts_as_number
from satstow.formats.tables.choices import IGNORE, Choice, Choices
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headings import (
    MEASURES,
    NOT_MEASURES,
    Meaning,
    Schema,
    heading_words,
    lone_unit,
    meanings,
    unit_in,
)

MOST_TITLE_ROWS = 50

_MOST_HEADER_ROWS = 3


class Heading(NamedTuple):
    column: int
    text: str
    unit: str | None
    rank: int
    last_resort: bool
    cells: int  # How many of the header's cells say something about it.
    choice: Choice | None = None


Matches = Mapping[str, Sequence[Heading]]


class Header(NamedTuple):
    """A column that --column gives no meaning in this kind of table is among the matches for IGNORE."""

    rows: range  # Positions among the grid's rows.
    matches: Matches

    @property
    def fit(self) -> tuple[int, int, int]:
        """A row above or below belongs to the header only if it adds something."""
        found = [heading for headings in self.matches.values() for heading in headings]
        return len(found), sum(heading.cells for heading in found), -len(self.rows)


def find_header(
    grid: Grid, schema: Schema, suffices: Callable[[Collection[str]], bool], choices: Choices
) -> Header | None:
    """The first row that completes enough known headings, with the rows around it that add to them."""
    known = meanings(schema)
    found: list[Header] = []
    for rows in _spans(grid):
        if found and rows.start >= found[0].rows.stop:
            continue
        columns = _columns([grid.rows[position][1] for position in rows], known, choices)
        if suffices({key for key, _ in columns.values()} - {IGNORE}):
            for choice in choices.all:
                if (n := choice.column) is not None and n < max(len(cells) for _, cells in grid.rows):
                    columns[n] = _chosen(n, [choice.heading], choice, known)
            found.append(Header(rows, _by_key(columns)))
    return max(found, key=lambda header: header.fit, default=None)


def _spans(grid: Grid) -> Iterator[range]:
    """The runs of rows that could be a header, by their last row. A row with a number carries none on."""
    for last in range(min(len(grid.rows), MOST_TITLE_ROWS)):
        for first in range(last, max(last - _MOST_HEADER_ROWS, -1), -1):
            yield range(first, last + 1)
            if any(map(starts_as_number, grid.rows[first][1])):
                break


def _columns(
    rows: Sequence[Sequence[Cell]], known: Mapping[str, Meaning], choices: Choices
) -> dict[int, tuple[str, Heading]]:
    columns, group, beside = {}, "", [cell for row in rows for cell in row]
    for column in range(max(map(len, rows))):
        top, *below = (cell if isinstance(cell := _at(row, column), str) else "" for row in rows)
        group = top or group  # A heading over several columns stands in the first of them.
        own = [text for text in (top, *below) if text]
        if choice := choices.of(own, beside):
            columns[column] = _chosen(column, own, choice, known)
        elif match := _match(column, own, "" if top else group, known):
            columns[column] = match
    return columns


def _by_key(columns: Mapping[int, tuple[str, Heading]]) -> Matches:
    matches: dict[str, list[Heading]] = {}
    for key, heading in columns.values():
        matches.setdefault(key, []).append(heading)
    return matches


def _at(row: Sequence[Cell], column: int) -> Cell:
    return row[column] if column < len(row) else ""


def _chosen(column: int, own: list[str], choice: Choice, known: Mapping[str, Meaning]) -> tuple[str, Heading]:
    meaning = known.get(choice.meaning)
    given = [unit_in(text) if n else heading_words(text)[1] for n, text in enumerate(own)]
    units = [unit for unit in given if meaning and unit in MEASURES.get(meaning.kind, ())]
    heading = Heading(column, " ".join(own), choice.unit or next(iter(units), None), -1, False, 1 + len(units), choice)
    return meaning.key if meaning else IGNORE, heading


def _match(column: int, own: list[str], group: str, known: Mapping[str, Meaning]) -> tuple[str, Heading] | None:
    """The cells above each other are read as one heading, or failing that, the lower ones are."""
    # Alone, a word such as "ft" or "pcs" is a heading; with others it is their unit.
    worded = [text for text in own if not lone_unit(text)] or own[:1]
    stack = [group, *worded] if group and not lone_unit(group) else worded
    names = ("".join(heading_words(text)[0] for text in stack[start:]) for start in range(len(stack)))
    start, meaning = next(((n, known[name]) for n, name in enumerate(names) if name in known), (0, None))
    if meaning is None or not worded:
        return None
    # A unit over a group is for those of its columns that it can measure.
    inherited = [unit for text in (group, *stack[:start]) if (unit := unit_in(text)) in MEASURES.get(meaning.kind, ())]
    texts = [text for text in own if text not in stack[:start]]
    given = [heading_words(text)[1] if text in worded else lone_unit(text) for text in texts]
    units = [unit for unit in (*given, *inherited) if unit and unit not in NOT_MEASURES]
    cells = len(stack) - start + len(units) * (meaning.kind in MEASURES)
    text, unit = " ".join(dict.fromkeys([*stack[start:], *texts])), " and ".join(dict.fromkeys(units)) or None
    return meaning.key, Heading(column, text, unit, meaning.rank, meaning.last_resort, cells)
