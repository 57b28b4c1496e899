"""What one segment says of a container. No qualifier means two things in two dialects, so all are read alike."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple

from satstow.formats.container_numbers import compact
from satstow.formats.edi.syntax import element, part
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import KEEP_COOL, ON_DECK, ON_TOP, UNDER_DECK, Position, Segment
from satstow.model.imdg import hazard
from satstow.model.numbers import ZERO

# A segment's role. Most are named for the field of Equipment that they fill.
IDENTITY, WEIGHT, LOAD_PORT, DISCHARGE_PORT, OPERATOR = "number", "weight_kg", "load_port", "discharge_port", "operator"
TEMPERATURE, OVERHANG, HAZARD, HANDLING = "celsius", "overhang", "hazards", "wishes"
BUNDLED, DESCRIPTION, UNUSED = "bundled", "description", ""

NOT_RUNNING = "NOR"
# The codes of BAPLIE 2.2, and of 3.1.
HANDLING_CODES = {
    ON_DECK: ("OD", "OND"),
    UNDER_DECK: ("UD", "UND"),
    ON_TOP: ("TS", "TOP"),
    KEEP_COOL: ("KC", "KCO"),
    NOT_RUNNING: ("NOR", "NOR"),
}
# For each DIM qualifier: the side, and which of length, width and height holds its figure.
SIDES = {
    "5": ("fore", 0),
    "6": ("aft", 0),
    "7": ("starboard", 1),
    "8": ("port", 1),
    "9": ("top", 2),
    "13": ("top", 2),
}
VERIFIED, GROSS = 0, 1

_HANDLING = {code: wish for wish, codes in HANDLING_CODES.items() for code in codes} | {
    "ON DECK": ON_DECK,
    "UNDER DECK": UNDER_DECK,
    "TOP STOW": ON_TOP,
    "KEEP COOL": KEEP_COOL,
}
_POUND, _ONE = Decimal("0.45359237"), Decimal(1)
_KILOGRAMS = {"KGM": _ONE, "KG": _ONE, "KGS": _ONE, "LBR": _POUND, "LB": _POUND, "LBS": _POUND, "TNE": Decimal(1000)}
_METRES = {
    unit: Decimal(metres)
    for unit, metres in {"CMT": ".01", "CM": ".01", "INH": ".0254", "MMT": ".001", "MTR": "1", "FOT": ".3048"}.items()
}
_PORTS = {"9": (LOAD_PORT, 0), "11": (DISCHARGE_PORT, 0), "6": (LOAD_PORT, 1), "12": (DISCHARGE_PORT, 1)}
FULL = {"4": False, "5": True, "7": True, "8": True}
_OTHER_TAGS = {"RFF", "RNG", "GID", "GDS", "ATT", "CTA", "COM", "DTM", "TSR", "TDT", "TMD", "SEL", "PCD", "MOA", "GOR"}
_WHOLE_SIZES = ("1", "10")
_NOT_CARGO_UNITS = ("CH", "RG")  # A chassis, and a reefer's generator.
_NUMBER = re.compile(r"[+-]?(?:[0-9]{1,18}(?:[.,][0-9]{0,9})?|[.,][0-9]{1,9})")
_THOUSANDS = re.compile(r"[0-9]+,[0-9]{3}")
_CLASS = re.compile(r"[1-9](\.[1-6])?")
_LABEL_MODEL = re.compile(r"7[A-E]|9A")
_BETWEEN_LABELS = re.compile(r"[/;()+&]|, |(?<!1\.[1-6]) ")


class Meaning(NamedTuple):
    """Of the segments with one role, the lowest `rank` counts. A `doubt` is a warning's text and its example."""

    role: str = UNUSED
    value: Any = None
    rank: int = 0
    doubt: tuple[str, str] | None = None


_NOTHING = Meaning()


def meaning(segment: Segment) -> Meaning:
    reader = _READERS.get(segment.tag)
    if reader:
        return reader(segment)
    if segment.tag in _OTHER_TAGS:
        return _NOTHING
    return Meaning(doubt=("the segment {} is not known, and is passed on unread", segment.tag))


def position(segment: Segment) -> Position | None:
    """Of a LOC+147. None for a container that is still to be placed."""
    text = part(segment, 2)
    digits = compact(text)
    if not digits.strip("0"):
        return None
    is_number = digits.isascii() and digits.isdecimal()
    if (is_number and len(digits) == 9) or part(segment, 2, 3) == "87":
        raise InputError(f"{quoted(text)} is a ro-ro position (DDBBBRRTT); only cells, as BBBRRTT, are read")
    digits = digits.zfill(7) if len(digits) == 6 else digits
    if not is_number or len(digits) not in (7, 8) or digits.startswith("000"):
        raise InputError(f"{quoted(text)} is no position; expected bay, row and tier as BBBRRTT, such as 0020182")
    return Position(int(digits[:3]), int(digits[3:5]), int(digits[5:]))


def free_text(segment: Segment) -> str:
    """Of an FTX."""
    return " ".join(filter(None, map(str.strip, element(segment, 4))))


def _number(text: str) -> Decimal | None:
    return Decimal(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def _amount(text: str, what: str) -> Decimal:
    number = _number(text)
    if number is None or not 0 <= number < 10**9:
        raise InputError(f"{quoted(text)} is no {what}; expected a number from 0 to 10^9")
    return number


def _plain(number: Decimal, places: int) -> Decimal:
    return Decimal(int(number)) if number == int(number) else round(number, places).normalize()


def _equipment(segment: Segment) -> Meaning:
    kind = part(segment, 1).upper() or "CN"
    return Meaning(IDENTITY, (kind, part(segment, 2), part(segment, 3), FULL.get(part(segment, 6))))


def _weight(segment: Segment) -> Meaning:
    purpose, measured = part(segment, 1).upper(), part(segment, 2).upper()
    if "VGM" in (purpose, measured):
        rank = VERIFIED
    elif purpose in ("WT", "AAE") and measured in ("", "G", "AET", "WT"):
        rank = GROSS
    elif purpose in ("WT", "AAE", "VOL"):
        return _NOTHING
    else:
        return Meaning(doubt=("MEA {} is not read as a gross weight", quoted(purpose)))
    unit, text = part(segment, 3).upper(), part(segment, 3, 2)
    if unit and unit not in _KILOGRAMS:
        raise InputError(f"{quoted(unit)} is no unit of weight; expected KGM or LBR, as in KGM:24000")
    if not text:
        return Meaning(WEIGHT, None, rank)
    if _THOUSANDS.fullmatch(text):
        raise InputError(f"the weight {quoted(text)} is unclear, as the comma is not this file's decimal mark")
    if unit == "KGM" and len(text) < 9 and text.isascii() and text.isdecimal():  # Nearly all are this plain.
        return Meaning(WEIGHT, Decimal(text), rank)
    kilograms = _plain(_amount(text, "weight") * _KILOGRAMS[unit or "KGM"], 3)
    return Meaning(WEIGHT, kilograms, rank, None if unit else ("the weight {} has no unit, and is read as kg", text))


def _port(segment: Segment) -> Meaning:
    role, rank = _PORTS.get(part(segment, 1), (UNUSED, 0))
    return Meaning(role, part(segment, 2) or part(segment, 2, 4), rank)


def _party(segment: Segment) -> Meaning:
    function = part(segment, 1)
    return Meaning(OPERATOR, part(segment, 2), function == "CA") if function in ("CF", "CA") else _NOTHING


def _temperature(segment: Segment) -> Meaning:
    text, unit = part(segment, 2), part(segment, 2, 2).upper()
    degrees = _number(text)
    if degrees is None or abs(degrees) > 10**4 or unit not in ("CEL", "C", "FAH", "F", ""):
        doubt = ("the temperature {} is not understood; the container gets a plug", quoted(f"{text} {unit}".strip()))
        return Meaning(TEMPERATURE, doubt=doubt if text else None)
    return Meaning(TEMPERATURE, _plain((degrees - 32) * 5 / 9, 1) if unit.startswith("F") else _plain(degrees, 9))


def _overhang(segment: Segment) -> Meaning:
    qualifier, unit = part(segment, 1), part(segment, 2).upper() or "CMT"
    if qualifier in _WHOLE_SIZES:
        return _NOTHING
    if qualifier not in SIDES:
        return Meaning(doubt=("DIM {} is not read as an overhang", quoted(qualifier)))
    if unit not in _METRES:
        raise InputError(f"{quoted(unit)} is no unit of length; expected CMT or INH, as in CMT:::40")
    side, slot = SIDES[qualifier]
    figures = [_amount(text, "overhang") if (text := part(segment, 2, at)) else ZERO for at in (2, 3, 4)]
    # Senders put a lone figure in any of the three places.
    if not figures[slot] and sum(map(bool, figures)) > 1:
        raise InputError(f"DIM+{qualifier} has two figures, and neither is in the place for this overhang")
    return Meaning(OVERHANG, (side, _plain((figures[slot] or max(figures)) * _METRES[unit], 6)))


def _labels(text: str) -> list[str]:
    labels = [label.strip() for label in _BETWEEN_LABELS.split(text.upper())]
    return [label[0] if _LABEL_MODEL.fullmatch(label) else label for label in labels if label.strip("-0")]


def second_class(segment: Segment) -> str:
    """The subsidiary hazard beside a DGS's class. Older messages have a page of the Code there."""
    return text if _CLASS.fullmatch(text := part(segment, 2, 2)) else ""


def _hazard(segment: Segment) -> Meaning:
    if not (classes := _labels(part(segment, 2))):
        raise InputError("DGS gives no IMDG class; expected one such as 3, 6.1 or 1.4G")
    labels = [
        *classes[1:],
        *(label for text in (second_class(segment), *element(segment, 10)) for label in _labels(text)),
    ]
    marks = [label for label in labels if label.isalpha()]  # Such as MP, a marine pollutant.
    found = hazard(classes[0], [label for label in labels if label not in marks], part(segment, 3))
    return Meaning(HAZARD, found, doubt=("the label {} is no IMDG class", quoted(marks[0])) if marks else None)


def _handling(texts: tuple[str, ...]) -> Meaning:
    """The value is the wishes, and what else the texts say."""
    wishes, others = [], []
    for text in filter(None, (text.strip().upper() for text in texts)):
        codes = [text] if text in _HANDLING else re.split(r"[\s,;/]+", text)
        # In prose, such as NOT ON TOP, a word that looks like a code is none.
        if all(code in _HANDLING or len(code) == 2 for code in codes) and not {"NO", "ON"} & set(codes):
            wishes += [_HANDLING[code] for code in codes if code in _HANDLING]
            others += [code for code in codes if code not in _HANDLING]
        else:
            others.append(text)
    doubt = ("the handling instruction {} is passed on, but not planned for", quoted(others[0])) if others else None
    return Meaning(HANDLING if wishes else UNUSED, (tuple(wishes), tuple(others)), doubt=doubt)


def _text(segment: Segment) -> Meaning:
    subject = part(segment, 1)
    if subject == "HAN":
        return _handling((part(segment, 3), *element(segment, 4)))
    return Meaning(DESCRIPTION, free_text(segment)) if subject == "AAA" else _NOTHING


def _attached(segment: Segment) -> Meaning:
    return _NOTHING if part(segment, 1) in _NOT_CARGO_UNITS else Meaning(BUNDLED, compact(part(segment, 2)))


def _remembered(reader: Callable[[Segment], Meaning]) -> Callable[[Segment], Meaning]:
    return lru_cache(maxsize=2**14)(reader)


_READERS: dict[str, Callable[[Segment], Meaning]] = {
    "EQD": _equipment,
    "EQA": _attached,
    "MEA": _remembered(_weight),
    "LOC": _remembered(_port),
    "NAD": _remembered(_party),
    "TMP": _remembered(_temperature),
    "DIM": _remembered(_overhang),
    "DGS": _remembered(_hazard),
    "FTX": _remembered(_text),
    "HAN": _remembered(lambda segment: _handling((part(segment, 1) or part(segment, 1, 4),))),
}
