"""A stock list: a row for each size of deck or sheet, with how many there are and what each costs."""

from collections.abc import Sequence
from typing import Any

from satstow.formats.tables import cargo, carriage, prices, vocabulary
from satstow.formats.tables.choices import Choices
from satstow.formats.tables.columns import Entry
from satstow.formats.tables.grids import Grid
from satstow.formats.tables.headings import SUPPLY, TEXT, WEIGHT, Column, words_of
from satstow.formats.tables.rows import Table, find_table
from satstow.formats.tables.unread import Doubts
from satstow.model.errors import InputError, located
from satstow.model.numbers import check_count, whole

MAX_WEIGHT = Column(
    WEIGHT,
    "maxweight maximumweight weightlimit maxload capacity > payload maxpayload pesomaximo cargamaxima poidsmax "
    "chargeutile maxgewicht nutzlast laadvermogen pesomassimo portata",
    hints="weight peso poids gewicht*",
)
STOCK = {
    "name": Column(TEXT, "name > label > id > sheet > deck > stock > description", last_resort=vocabulary.MARKS),
    **vocabulary.SIZE_COLUMNS,
    "quantity": vocabulary.QUANTITY._replace(
        kind=SUPPLY, names=vocabulary.QUANTITY.names + " > available instock onhand"
    ),
    "cost": prices.COST,
    "max_weight": MAX_WEIGHT,
    **carriage.DECK_COLUMNS,
    **vocabulary.MATERIAL_COLUMNS,
    **vocabulary.SWITCHES,
}
_SHEET_NAMES = {
    "stock",
    "stocks",
    "sheets",
    "decks",
    "tableros",
    "lager",
    "platten",
    "voorraad",
    "magazzino",
    "estoque",
}


def is_named_so(grid: Grid) -> bool:
    return bool(_SHEET_NAMES & set(words_of(grid.name)))


def find(grids: Sequence[Grid], choices: Choices) -> Table | None:
    return find_table(grids, STOCK, lambda keys: {"width", "length"} <= set(keys) or "dimensions" in keys, choices)


def read(table: Table) -> tuple[dict[str, Any], list[str]]:
    """The decks of deck JSON, and notes."""
    carriage.refuse_lost_windows(table)
    table, on_loads = carriage.with_loads(table, stock=True)
    columns, decks = cargo.with_sizes(prices.set_aside(table), Doubts({})), list[Entry]()
    for place, entry in enumerate(prices.priced(table, columns.entries), 1):
        quantity, supply = copies(entry)
        with located(place=entry.place):
            check_count(len(decks) + quantity, "decks")
        entry.need("length", lambda length: length)
        decks += [carriage.balanced(entry).adding(material=cargo.board(entry), quantity=supply, entry=place)] * quantity
    if not decks:
        raise InputError("the stock list has no deck", table.header_place)
    alone = len(decks) == 1 and "quantity" not in decks[0]
    notes = ["the stock is one deck, which --objective decks may use any number of times"] * alone
    return {"decks": decks}, [*columns.notes, *on_loads, *notes]


def copies(entry: Entry, least: int = 0, most: int = 10**12) -> tuple[int, str | None]:
    """How many decks a row stands for, and the quantity of each. A row with no limit stays one."""
    if entry.values.get("quantity") == "any":
        return 1, "any"
    return entry.get("quantity", lambda quantity: whole(quantity, least, most), 1), None
