"""A list's quantity and weight columns. A row's weight may be given for each piece, for all of them, or both."""

from decimal import Decimal

from satstow.formats.tables.columns import Entry, Table
from satstow.formats.tables.headers import NUMBER, WEIGHT, Column
from satstow.model.errors import InputError, quoted
from satstow.model.numbers import EXACT, non_negative, show, tidy, whole

COLUMNS = {
    "quantity": Column(
        NUMBER,
        "quantity qty count pcs pieces units copies demand amount anzahl antall "
        "noof nooff noofunits noofpieces noofitems",
        hints="qty quantity pcs pieces",
    ),
    "weight": Column(
        WEIGHT,
        "unitweight weightunit weighteach weightperunit weightperitem weightperpiece unitwt > "
        "weight mass wt grossweight weightgross grosswt gross vgm gewicht vekt poids",
        hints="weight wt wgt mass kg kgs tonnes tons",
    ),
    "total_weight": Column(WEIGHT, "totalweight weighttotal totalwt totweight totalmass totalgrossweight lineweight"),
}
_ROUNDING = Decimal("0.02")  # The share by which a total may differ because the weights were rounded.


def share_totals(table: Table, entries: list[Entry]) -> None:
    """Give each row the weight of one piece."""
    if "total_weight" in table.headings and "weight" not in table.headings:
        table.notes.append(f"{quoted(table.headings['total_weight'].text)} is shared among each row's quantity")
    if _adds_up_by_row(table, entries):
        doubt = (
            "is read for one piece, but its total counts each row once; if it is for the row, head it 'total weight'"
        )
        table.notes.append(f"{quoted(table.headings['weight'].text)} {doubt}")
    for entry in entries:
        _share_total(entry)


def _adds_up_by_row(table: Table, entries: list[Entry]) -> bool:
    weighed = [(entry.fields["weight"], entry.get("quantity", whole, 1)) for entry in entries if "weight" in entry]
    by_row, by_piece = sum(weight for weight, _ in weighed), sum(weight * count for weight, count in weighed)
    return "total_weight" not in table.headings and by_row != by_piece and by_row in table.total_weights


def _share_total(entry: Entry) -> None:
    quantity = entry.get("quantity", whole, 1)
    if "total_weight" not in entry or not quantity:
        return
    total = entry.need("total_weight", non_negative)
    if "weight" not in entry:
        entry.fields["weight"] = tidy(EXACT.quantize(EXACT.divide(total, quantity), Decimal("1e-6")))
    elif abs(entry.fields["weight"] * quantity - total) > total * _ROUNDING:
        product = f"{quantity} x {show(entry.fields['weight'])}"
        raise InputError(f"is {show(total)}, but the quantity and weight make {product}", entry.at("total_weight"))
