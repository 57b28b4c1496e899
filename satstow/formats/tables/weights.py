"""A list's quantity and weight columns. A row's weight may be given for each piece, for all of them, or both."""

from decimal import Decimal

from satstow.formats.tables.columns import Entry, Table
from satstow.formats.tables.headers import NUMBER, WEIGHT, Column
from satstow.model.errors import InputError, quoted
from satstow.model.numbers import EXACT, non_negative, show, tidy, whole

COLUMNS = {
    "quantity": Column(
        NUMBER,
        "quantity qty count pcs pieces units copies demand amount noof noofunits noofpieces noofitems anzahl antall",
        hints="qty quantity pcs pieces",
    ),
    "weight": Column(
        WEIGHT,
        "unitweight weightunit weighteach weightperunit weightperitem weightperpiece unitwt > "
        "weight mass wt grossweight weightgross grosswt gross vgm gewicht vekt poids",
        hints="weight wt wgt mass",
    ),
    "total_weight": Column(WEIGHT, "totalweight weighttotal totalwt totweight totalmass totalgrossweight lineweight"),
}
_ROUNDING = Decimal("0.02")  # The share by which a total may differ because the weights were rounded.


def share_totals(table: Table, entries: list[Entry]) -> None:
    """Give each row the weight of one piece."""
    if "total_weight" in table.headings and "weight" not in table.headings:
        table.notes.append(f"{quoted(table.headings['total_weight'].text)} is shared among each row's quantity")
    for entry in entries:
        _share_total(entry)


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
