"""The column of costs in a stock list or a layout. Only `--objective cost` needs it, so its faults wait till then."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from satstow.formats.tables import values
from satstow.formats.tables.cells import Cell, text_of
from satstow.formats.tables.columns import Entry
from satstow.formats.tables.headers import Heading
from satstow.formats.tables.headings import TEXT, Column, folded
from satstow.formats.tables.rows import Table, cell_at
from satstow.formats.tables.unread import mentions
from satstow.model.errors import InputError, located, quoted
from satstow.model.numbers import non_negative

_CODES = ("eur", "usd", "gbp", "chf", "nok", "sek", "dkk", "pln", "cad", "aud", "nzd", "brl", "mxn", "inr", "euro")
_WORDS = ("cost", "price", "preis", "kosten", "prix", "cout", "precio", "coste", "costo", "prijs", "prezzo", "preco")
COST = Column(
    TEXT,
    "unitcost unitprice costeach priceeach costpersheet pricepersheet costsheet pricesheet sheetcost sheetprice "
    "costperdeck priceperdeck costperboard priceperboard stuckpreis einzelpreis plattenpreis preisproplatte "
    "prixunitaire preciounitario stukprijs prezzounitario precounitario > custo "
    + " ".join(word + code for word in _WORDS for code in ("", *_CODES)),
)
_HINTS = "price* cost* precio prix preis* prijs* prezzo preco cout kosten custo"
_CURRENCY = re.compile(rf"\b(?:{'|'.join(_CODES)}|kr|zl)\b\.?|(?<=\d)(?:{'|'.join(_CODES)})$|^(?:r|us)(?=\$)")
_RATE = re.compile(r"(?:/|\b(?:per|pro|par|por|je) )\s*(?:sq|square|[cm]?m[23]?\b|qm|lfm|ft|kg|t\b|ton|met)")
_FREE = ("free", "gratis", "gratuit", "kostenlos")


def set_aside(table: Table) -> Table:
    """Without the costs, so that they have no say in how the other columns are read."""
    headings = table.matches.get("cost", ())
    table.choices.use(heading.choice for heading in headings if heading.choice)
    matches = {key: found for key, found in table.matches.items() if key != "cost"}
    return replace(table, matches=matches, dismissed=[*table.dismissed, *(h._replace(choice=None) for h in headings)])


def priced(table: Table, entries: Sequence[Entry]) -> list[Entry]:
    """Each with its `cost`, or else with the `cost_doubt` that keeps it from having one."""
    try:
        costs = _costs(table, entries)
    except InputError as error:
        return [entry.adding(cost_doubt=str(error)) for entry in entries]
    return [entry.adding(cost=cost) for entry, cost in zip(entries, costs)]


def _costs(table: Table, entries: Sequence[Entry]) -> list[Decimal | None]:
    with located(place=table.header_place):
        heading = _heading(table)
    if heading is None:
        return [None] * len(entries)
    column = {table.grid.place(row[0]): cell_at(row, heading.column) for row in table.body}
    amounts, currencies = [], set[str]()
    for entry in entries:
        with located(place=f"{entry.place}, {heading.text}"):
            amount, currency = _parted(column[entry.place])
            amounts.append(amount)
            currencies |= {currency} - {""}
            if len(currencies) > 1:
                raise InputError(f"the costs are in both {' and '.join(sorted(currencies))}; give all in one currency")
    notation, costs = values.notation_of(amounts, table.grid.separator), list[Decimal | None]()
    for entry, amount in zip(entries, amounts):
        with located(place=f"{entry.place}, {heading.text}"):
            if amount == "" and any(other != "" for other in amounts):
                raise InputError("is empty, though other rows have a cost; write 0 for a deck that is free")
            costs.append(None if amount == "" else non_negative(values.number_in(amount, None, notation)))
    return costs


def _heading(table: Table) -> Heading | None:
    found = sorted(table.matches.get("cost", ()), key=lambda heading: heading.rank)
    if len(found) > 1 and found[0].rank == found[1].rank:
        both = f"{quoted(found[0].text)} and {quoted(found[1].text)}"
        raise InputError(f"the columns {both} could both be the cost; give --column '{found[1].text}=ignore'")
    if found and not found[0].choice and _RATE.search(folded(table.titles[found[0].column])):
        raise InputError(f"{quoted(table.titles[found[0].column])} is a rate; give the cost of one whole deck")
    settled = {heading.column for heading in table.dismissed}
    for column, title in enumerate(table.titles if not found else ()):
        if column not in settled and mentions(title, _HINTS):
            advice = f"settle it with --column '{title}=cost' or --column '{title}=ignore'"
            raise InputError(f"the column {quoted(title)} may be the cost of one deck; {advice}")
    return found[0] if found else None


def _parted(cell: Cell) -> tuple[Cell, str]:
    """The amount, and the currency if the cell names one."""
    if isinstance(cell, Decimal):
        return cell, ""
    text = folded(text_of(cell))
    signs = [letter for letter in text if unicodedata.category(letter) == "Sc"]
    currency = "".join([*_CURRENCY.findall(text), *signs])
    amount = re.sub(r"(?<=\d)[.,]-$", "", "".join(c for c in _CURRENCY.sub("", text) if c not in signs).strip())
    return "0" if amount in _FREE else "" if amount in values.NOTHING else amount, currency
