"""The equipment of a BAPLIE or a COPRAR as the fields of ship JSON. Whatever has to be assumed gets a warning."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache
from typing import Any

from satstow.formats.container_numbers import compact, is_placeholder, is_well_formed, number_in
from satstow.formats.fields import Fields
from satstow.formats.ship.notes import some
from satstow.formats.tables.size_types import HIGH_CUBE, REEFER, STANDARD, SizeType, by_character, is_trade_spelling
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import IN_GAUGE, Equipment, Message
from satstow.model.numbers import EXACT, ZERO, show

NO_PORT, OF_THE_LOAD = "(no port)", "#load"
MAX_GROSS = Decimal("30.48")  # Tonnes, by ISO 668.
_TARES = {10: Decimal("1.3"), 20: Decimal("2.3"), 30: Decimal("3.2"), 40: Decimal("3.9")}
_LONG_TARE = Decimal("4.8")


class Listing:
    """`entries` have no discharge port where the message has none, until `name_ports` gives them one.

    An audit refuses nothing that is missing, since it loads nothing.
    """

    def __init__(self, message: Message, *, to_load: bool, audit: bool) -> None:
        self._to_load, self._audit = to_load, audit
        self._assumed: dict[str, list[str]] = defaultdict(list)
        self.unweighed: list[str] = []
        self._fields = [self._container(each) for each in message.equipment]
        self.entries = [Fields(values, None, values["papers"].place) for values in self._fields]

    @property
    def notes(self) -> list[str]:
        return [f"{words}: {some(list(dict.fromkeys(names)))}" for words, names in self._assumed.items()]

    @property
    def lacks_ports(self) -> bool:
        return any(values["discharge_port"] is None for values in self._fields)

    def name_ports(self, last: str) -> None:
        for values in self._fields:
            if values["discharge_port"] is None:
                values["discharge_port"] = last
                taken = "" if last == NO_PORT else f", and the last one, {last}, is assumed"
                self._assumed[f"no discharge port is given{taken}"].append(values["id"])

    def _container(self, each: Equipment) -> dict[str, Any]:
        each = each if each.place else replace(each, place=f"container {each.id}")
        strict = not self._audit and (self._to_load or not each.position)
        code = SizeType() if each.kind == "BB" else _decoded(each.size_type)
        if strict and not each.discharge_port:
            raise InputError(f"container {each.id} is to be loaded, and has no discharge port", each.place)
        feet = code.feet or self._length(each, strict)
        if code.height is None:
            self._assumed["a high cube is assumed where the type gives no height"].append(_type_of(each))
        if code.pallet_wide:
            self._assumed["pallet-wide containers are taken to fit any slot of their length"].append(each.id)
        return {
            "id": each.id,
            "length": feet,
            "height": code.height or HIGH_CUBE,
            "weight": self._tonnes(each, feet, strict),
            "discharge_port": each.discharge_port or None,
            "reefer": each.running,
            "position": each.position,
            "description": each.description or None,
            "overhang": None if each.overhang == IN_GAUGE else each.overhang._asdict(),
            "wishes": each.wishes or None,
            "hazards": each.hazards or None,
            "papers": each,
        }

    def _length(self, each: Equipment, strict: bool) -> int:
        if strict:
            cause = f"container {each.id} is to be loaded, and its type, {_type_of(each)}, gives no length"
            raise InputError(f"{cause}; expected a size-type code such as 22G1 or 45G1", each.place)
        self._assumed["20' in an odd bay, and else 40', is assumed where the type gives no length"] += [_type_of(each)]
        return 20 if each.position and each.position.bay % 2 else 40

    def _tonnes(self, each: Equipment, feet: int, strict: bool) -> Decimal:
        """A weight of 0 is how some programs write none."""
        if each.weight_kg:
            return EXACT.divide(each.weight_kg, 1000)
        if each.kind == "BB" and not strict:
            self._assumed["break-bulk with no weight is taken to be weighed in another of its cells"].append(each.id)
            return ZERO
        if each.full is False:
            self._assumed["a usual tare is assumed for empties with no weight"].append(each.id)
            return _TARES.get(feet, _LONG_TARE)
        if strict:
            raise InputError(f"container {each.id} is to be loaded, is not marked empty, and has no weight", each.place)
        self._assumed[f"the most that a container may weigh, {show(MAX_GROSS)} t, is assumed for"].append(each.id)
        self.unweighed.append(each.id)
        return MAX_GROSS


def number_key(number: str) -> str:
    """The same for all spellings of a container's number."""
    return compact(number).upper()


def not_yet_on_board(entries: list[Fields], taken: Collection[str]) -> tuple[list[Fields], list[str]]:
    """The entries without those whose number is `taken`, and the ids of those.

    Each file makes up its own keys for boxes with no number, so such a key that is taken is another box's.
    Outside a message an id may be any name, and one of those that is used twice is left to be refused.
    """
    numbers = {number_key(name) for name in taken}
    kept, doubles = [], []
    for entry in entries:
        name, papers = str(entry.values.get("id") or ""), entry.values.get("papers")
        number = number_key(papers.number if papers else number_in(name))
        if not (papers or is_well_formed(number) or is_placeholder(number)):
            kept.append(entry)
        elif number_key(name) == number and number in numbers and not is_placeholder(number):
            doubles.append(name)
        else:
            kept.append(entry.holding({**entry.values, "id": name + OF_THE_LOAD}) if name in taken else entry)
    return kept, doubles


@lru_cache(maxsize=1024)
def _decoded(code: str) -> SizeType:
    """The trade names a high cube, so its 20DC is none. But many mean one by 40RF."""
    said = by_character(code)
    is_standard = said.kind and is_trade_spelling(code) and (said.kind != REEFER or said.feet == 20)
    return said._replace(height=said.height or STANDARD) if is_standard and said.feet in (20, 40) else said


def _type_of(each: Equipment) -> str:
    return "break-bulk" if each.kind == "BB" else quoted(each.size_type) if each.size_type else "blank"
