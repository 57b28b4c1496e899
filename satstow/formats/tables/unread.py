"""The columns that are not read. One that may change the answer, by its heading or its values, is refused."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from satstow.formats.tables import values, vocabulary
from satstow.formats.tables.cells import Row, Unreadable, text_of
from satstow.formats.tables.headers import Heading
from satstow.formats.tables.headings import folded, heading_words, unit_in, words_of
from satstow.formats.tables.rows import Table, cell_at
from satstow.formats.units import LENGTHS, WEIGHTS, split_unit
from satstow.model.errors import InputError, quoted

_WEIGHTS = ("weight", "unit_weight", "total_weight", "net_weight")
_CANCELLED = {"cancelled", "canceled", "deleted", "cancelado", "annule", "storniert", "geannuleerd", "annullato"}
_INITIALS = ({"f"}, {"s"}, {"o"}, {"t"})  # Alone, these stand for much else than false, si, oui and true.
_STAND_INS = {
    "hazard_class": ("imo_group",),
    "weight": _WEIGHTS[1:3],
    "length": ("dimensions",),
    "width": ("dimensions",),
    "rotate": ("locked",),
}
# The thicknesses that boards are sold in, in millimetres and in inches. The first are seldom anything else.
_TELLING_GAUGES = {"12", "15", "16", "18", "19", "22", "0.75", "3/4"}
_GAUGES = _TELLING_GAUGES | {str(mm) for mm in (3, 4, 5, 6, 6.5, 8, 9, 10, 20, 21, 24, 25, 28, 30, 32, 36, 38, 40)}
_GAUGES |= {"1/8", "1/4", "3/8", "1/2", "5/8", "0.125", "0.25", "0.375", "0.5", "0.625"}
_RANGE = re.compile(r"([0-9]{1,5})(?: ?[-~\u2013] ?([0-9]{1,5}))?")
_MOST_GAUGES = 5
_COUNT = re.compile(r"(0|[1-9][0-9]{0,3})(?:[.,]0+)? ?(?:x|pcs?)?")
_NUMBER = re.compile(r"(?!0\d)\d{1,6}|\d{1,6}(?:[., ']\d+)+")


class Doubts(NamedTuple):
    """What to look for in a kind of list.

    `signs` has, for each meaning, a test of one value. `limited` is whether weights can change the answer.
    """

    signs: Mapping[str, Callable[[str], object]]
    limited: bool = False
    harmless: Sequence[str] = ()  # Headings, as one word.
    boards: bool = False  # Whether its rows may have a thickness.


NO_DOUBTS = Doubts({})


def review(table: Table, headings: Mapping[str, Heading], rows: Sequence[Row], doubts: Doubts) -> list[str]:
    """A note of the columns that are not read, unless --column has dismissed them."""
    settled = {heading.column for heading in (*headings.values(), *table.dismissed)}
    known = {heading.column for rivals in table.matches.values() for heading in rivals}
    names = []
    for column, title in enumerate(table.titles):
        if doubts.boards and _numbers_more_packages(table, headings, rows, column):
            advice = f"add a column headed 'packages' in place of any quantity, or give --column '{title}=ignore'"
            raise InputError(f"the column {quoted(title)} numbers several packages in a row; {advice}")
        if column in settled:
            continue
        cells = (cell_at(row, column) for row in rows)
        texts = (folded(text_of(cell)) for cell in cells if not isinstance(cell, Unreadable))
        held = [text for text in texts if text not in values.NOTHING]
        doubtful = held and column not in known and heading_words(title)[0] not in doubts.harmless
        meaning = _by_heading(table, headings, title) if doubtful else None
        # Values beyond the header are a stray separator's, which is a fault of their row.
        stray = table.grid.separator and column >= max(map(len, table.header))
        if doubtful and not meaning and not stray and doubts is not NO_DOUBTS:
            meaning = _by_values(headings, title, held, doubts)
        if held and _counts_packages(table, headings, column):
            meaning = "quantity"
        if meaning:
            _refuse(title or f"#{column + 1}", meaning)
        if held or title:
            names.append(quoted(title) if title else f"number {column + 1}")
    where = f" of sheet {table.grid.name!r}" if table.grid.name else ""
    return [f"ignored column{'s' * (len(names) > 1)}{where}: {', '.join(names[:30])}"] if names else []


def without_namesakes(table: Table, key: str, names: str, suits: Callable[[str], object]) -> Table:
    """A column with one of these everyday `names` is about something else if none of its values `suits` the key."""

    def is_namesake(heading: Heading) -> bool:
        if heading.choice or heading_words(heading.text)[0] not in names.split():
            return False
        texts = (str(cell_at(row, heading.column)) for row in table.body)
        held = [text for text in texts if folded(text) not in values.NOTHING]
        return bool(held) and not any(map(suits, held))

    matches = {**table.matches, key: [heading for heading in table.matches.get(key, ()) if not is_namesake(heading)]}
    return replace(table, matches={key: headings for key, headings in matches.items() if headings})


def _counts_packages(table: Table, headings: Mapping[str, Heading], column: int) -> bool:
    """A packing list counts both the packages and what is in them, and only the packages take room."""
    rivals = [heading for heading in table.matches.get("quantity", ()) if heading.column == column]
    return bool(rivals) and not headings["quantity"].choice and mentions(rivals[0].text, vocabulary.PACKAGES)


def _numbers_more_packages(table: Table, headings: Mapping[str, Heading], rows: Sequence[Row], column: int) -> bool:
    """As `1-10` and then `11-15` do, under `Carton no.`, unless the quantity counts just those."""
    chosen = any(heading.column == column and heading.choice for heading in (*headings.values(), *table.dismissed))
    if chosen or not mentions(table.titles[column], "carton* ctn* case* box* pallet* crate* package* pkg* colis"):
        return False
    found = [_RANGE.fullmatch(str(cell_at(row, column))) for row in rows]
    spans = [range(int(span[1]), int(span[2] or span[1]) + 1) for span in found if span]
    if not all(found) or not any(len(span) > 1 for span in spans) or any(a.stop != b.start for a, b in pairwise(spans)):
        return False
    counts = [text_of(cell_at(row, headings["quantity"].column)) for row in rows if "quantity" in headings]
    return counts != [str(len(span)) for span in spans]


def _refuse(title: str, meaning: str) -> None:
    name = meaning.replace("_", " ")
    what, choice = ("a rule", "MEANING") if meaning == "rule" else (f"the {name}", name)
    advice = f"settle it with --column '{title}={choice}' or --column '{title}=ignore'"
    raise InputError(f"the column {quoted(title)} may be {what}; {advice}")


def mentions(title: str, hints: str) -> bool:
    words = words_of(title)
    return any(hint[:-1] in word if hint[-1] == "*" else hint == word for hint in hints.split() for word in words)


def _by_heading(table: Table, headings: Mapping[str, Heading], title: str) -> str | None:
    if mentions(title, vocabulary.ABOUT_SOMETHING_ELSE):
        return None
    for key, column in table.schema.items():
        rivals = [headings[k] for k in (key, *_STAND_INS.get(key, ())) if k in headings]
        if mentions(title, column.hints) and all(rival.last_resort for rival in rivals):
            return key
    return None


def _by_values(headings: Mapping[str, Heading], title: str, held: Sequence[str], doubts: Doubts) -> str | None:
    if mentions(title, vocabulary.ABOUT_SOMETHING_ELSE):
        return None
    numbers, units = zip(*map(split_unit, held))
    unit = unit_in(title) if unit_in(title) in (*LENGTHS, *WEIGHTS) else units[0]
    numeric, weighed = all(map(_NUMBER.fullmatch, numbers)), any(key in headings for key in _WEIGHTS[:3])
    if title == "T" and "thickness" not in headings and "width" in headings:
        return "thickness"
    if numeric and unit in WEIGHTS and not weighed:
        return "weight"
    if _CANCELLED & set(held) and "enabled" not in headings:
        return "rule"
    if _is_harmless(title):
        return None
    for meaning, sign in doubts.signs.items():
        if meaning not in headings and all(map(sign, held)):
            return meaning
    counts = [int(count[1]) for text in held if (count := _COUNT.fullmatch(text))]
    if len(counts) == len(held) and _is_serial(counts, title):
        return None
    multiplies = mentions(title, "sets kits multiplier") and set(counts) != {1}
    if len(counts) == len(held) and not unit and (multiplies or "quantity" not in headings):
        return "quantity"
    if doubts.boards and "thickness" not in headings and unit in (None, "mm", "in") and _are_gauges(numbers):
        return "thickness"
    if set(held) <= values.YES | values.NO and set(held) not in _INITIALS:
        return "rule"
    return "weight" if numeric and not unit and doubts.limited and not weighed else None


def _are_gauges(numbers: Sequence[str]) -> bool:
    """One thickness alone parts no items, so it changes no answer."""
    kinds = {re.sub(r"\.0+$|(?<=\.\d)0+$", "", number.strip().replace(",", ".")) for number in numbers}
    return 1 < len(kinds) <= _MOST_GAUGES and kinds <= _GAUGES and bool(kinds & _TELLING_GAUGES)


def _is_harmless(title: str) -> bool:
    """`Drawing no.` numbers something, but `No. of panels` and `Parts per order` count."""
    words = words_of(title)
    numbering = len(words) > 1 and words[-1] in ("no", "nr", "number", "nummer")
    return not {"of", "per"} & set(words) and (numbering or mentions(title, vocabulary.HARMLESS))


def _is_serial(counts: Sequence[int], title: str) -> bool:
    """Rows numbered in order. Under a heading, a few such numbers may as well be quantities."""
    in_order = counts[0] in (0, 1) and all(b == a + 1 for a, b in pairwise(counts))
    return in_order and (len(counts) > 3 or not title)
