"""A container's segments as they go out: brought up to date with its fields, and in the dialect asked for.

What the dialect has no segment for goes into a note, spelt as it came, so the message stays valid and nothing is lost.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import count

from satstow.formats.edi import composition
from satstow.formats.edi import meanings as roles
from satstow.formats.edi.composition import Dialect
from satstow.formats.edi.doubts import Doubts
from satstow.formats.edi.equipment import OF_BUNDLED, OF_HAZARD, OTHER_LEG, interpreted
from satstow.formats.edi.meanings import free_text, meaning
from satstow.formats.edi.syntax import built, element, part, spelt, unspelt, with_element
from satstow.model.errors import InputError
from satstow.model.exchange import COPRAR, Equipment, Segment
from satstow.model.imdg import Hazard

_Played = tuple[Segment, str]

# The fields that each role's segments say.
_FIELDS = {
    roles.IDENTITY: ("kind", "number", "size_type", "full"),
    roles.WEIGHT: ("weight_kg", "verified"),
    roles.LOAD_PORT: ("load_port",),
    roles.DISCHARGE_PORT: ("discharge_port",),
    roles.OPERATOR: ("operator",),
    roles.TEMPERATURE: ("celsius", "running"),
    roles.OVERHANG: ("overhang",),
    roles.HAZARD: ("hazards",),
    roles.HANDLING: ("wishes", "running", "celsius"),
    roles.BUNDLED: ("bundled",),
    roles.DESCRIPTION: ("description",),
}
_NAMED_ONCE = (roles.LOAD_PORT, roles.DISCHARGE_PORT, roles.OPERATOR)
_OF_OTHER_DIALECTS = frozenset(("GID", "ATT", "CTA", "COM", "DTM", "TSR", "TDT", "TMD", "SEL", "PCD", "MOA", "GOR"))
_DUMMY_REFERENCE = built("RFF", ("BM", "1"))  # 2.2 requires a reference, and this is the customary stand-in.
_LINE = 70


def segments_of(unit: Equipment, target: Dialect) -> list[Segment]:
    """All but its LOC+147."""
    old = interpreted(unit.segments, unit.version, count(), Doubts())
    said, played = old.fields, old.roles
    changed = {name for name, value in said.items() if getattr(unit, name) != value}
    stale = [role for role, names in _FIELDS.items() if not changed.isdisjoint(names)] if changed else []
    if roles.IDENTITY not in played and roles.IDENTITY not in stale:
        stale.append(roles.IDENTITY)
    if unit.hazards and roles.HAZARD not in stale and _un_numbers(unit.hazards) != _un_numbers(said["hazards"]):
        stale.append(roles.HAZARD)
    is_native = unit.version[:1] == target.version[0]
    if is_native and not stale and (unit.segments[0].tag == "EQD" or not target.is_3):
        return list(unit.segments)
    pairs = list(zip(unit.segments, played))
    if stale:
        pairs = _without(pairs, stale, unit)
    if not is_native:
        pairs = _translated(pairs, unit, target)
    for role in stale:
        pairs += _composed(role, unit, list(zip(unit.segments, played)), target, is_native)
    if not target.is_3 and not any(segment.tag == "RFF" for segment, _ in pairs):
        pairs.append((_DUMMY_REFERENCE, roles.UNUSED))
    return _ordered(pairs, target)


def _un_numbers(hazards: tuple[Hazard, ...]) -> list[str]:
    return [hazard.un_number for hazard in hazards]


def _without(pairs: list[_Played], stale: list[str], unit: Equipment) -> list[_Played]:
    gone = {*stale, *([OF_HAZARD] if roles.HAZARD in stale else []), *([OF_BUNDLED] if roles.BUNDLED in stale else [])}
    has_no_set_point = roles.TEMPERATURE in stale and not unit.running and unit.celsius is None
    kept = []
    for segment, role in pairs:
        if role not in gone and not (has_no_set_point and segment.tag == "RNG"):
            kept.append((segment, role))
        elif role == roles.HANDLING and (others := meaning(segment).value[1]):
            kept.append((built("FTX", "HAN", "", "", others), roles.UNUSED))
    return kept


def _composed(role: str, unit: Equipment, old: list[_Played], target: Dialect, is_native: bool) -> list[_Played]:
    """The segments of a role whose fields are not what the old segments say."""
    if role == roles.IDENTITY:
        earlier = next((segment for segment, played in old if played == role), None)
        return [(composition.identity(unit, target, earlier), role)]
    if role != roles.HAZARD:
        return [(segment, role) for segment in composition.COMPOSERS[role](unit, target)]
    # A substance that is still there keeps its flashpoint, packing group, name and notes.
    substances: list[list[_Played]] = []
    for segment, played in old:
        if played == role:
            substances.append([])
        if played in (role, OF_HAZARD):
            substances[-1].append((segment, played))
    pairs: list[_Played] = []
    for hazard in unit.hazards:
        for substance in substances:
            if (known := meaning(substance[0][0]).value) == hazard and known.un_number == hazard.un_number:
                substances.remove(substance)
                pairs += substance if is_native else _translated(substance, unit, target)
                break
        else:
            pairs.append((composition.dangerous_goods(hazard), role))
    return pairs


def _translated(pairs: list[_Played], unit: Equipment, target: Dialect) -> list[_Played]:
    translated = []
    is_of_order = unit.version.startswith(COPRAR)
    for segment, role in pairs:
        if role == roles.IDENTITY:
            translated.append((composition.identity(unit, target, segment), role))
        elif role in _NAMED_ONCE and meaning(segment).value != getattr(unit, role):
            translated.append((_note(segment), roles.UNUSED))
        elif segment.tag == "RFF" and role != OTHER_LEG:
            translated.append((segment, role))
        else:
            for new in _in_dialect(segment, role, is_of_order, target):
                translated.append((new, role))
    return translated


@lru_cache(maxsize=2**14)
def _in_dialect(segment: Segment, role: str, is_of_order: bool, target: Dialect) -> tuple[Segment, ...]:
    if role == OTHER_LEG or (role == OF_BUNDLED and not target.is_3):
        return (_note(segment),)
    if role == OF_HAZARD:
        return (_of_hazard(segment, target),)
    if role == roles.WEIGHT:
        qualifiers = target.verified if meaning(segment).rank == roles.VERIFIED else target.gross
        return (built("MEA", *qualifiers, *segment.elements[2:]),)
    if role in (roles.LOAD_PORT, roles.DISCHARGE_PORT):
        return (with_element(segment, 1, "9" if role == roles.LOAD_PORT else "11"),)
    if role == roles.OPERATOR:
        return (built("NAD", target.operator, (part(segment, 2), *target.line_codes), *segment.elements[2:]),)
    if role == roles.OVERHANG and meaning(segment).value[0] == "top":
        return (with_element(segment, 1, target.over_height),)
    if role == roles.HAZARD and (second := roles.second_class(segment)) and second not in element(segment, 10):
        return (with_element(segment, 10, (*filter(None, element(segment, 10)), second)),)
    if role == roles.HANDLING or segment.tag == "HAN":
        return tuple(_handling(segment, target))
    if is_of_order and segment.tag == "LOC" and part(segment, 1) == "7":
        return (with_element(segment, 1, "83"),)
    if segment.tag == "MEA" and not target.is_3:  # A reader of 2.2 takes any MEA for the gross weight.
        return (_note(segment),)
    if segment.tag == "FTX" and part(segment, 1) == "AGW" and not target.is_3:  # Before EQD, it would block the cell.
        return (_note(segment),)
    if segment.tag in _OF_OTHER_DIALECTS:
        return (segment if segment.tag in target.order and not is_of_order else _note(segment),)
    return (_unwrapped(segment, "ZZZ", ("MEA",) if target.is_3 else ("GID",)),)


def _handling(segment: Segment, target: Dialect) -> Iterator[Segment]:
    wishes, others = meaning(segment).value
    yield from (composition.handling(wish, target) for wish in wishes)
    remark = part(segment, 1, 4) if segment.tag == "HAN" and part(segment, 1) else ""
    if others:
        yield segment if segment.tag == "HAN" and target.is_3 else built("FTX", "HAN", "", "", others)
    if remark and not (others and target.is_3):
        yield built("FTX", "CLR", "", "", remark)


def _of_hazard(segment: Segment, target: Dialect) -> Segment:
    if target.is_3:
        if segment.tag == "FTX" and part(segment, 1) == "AAD" and len(segment.elements) == 4 and not part(segment, 3):
            return built("ATT", "26", ("PSN", "DGATT", "306"), ("", "", "", free_text(segment)))
        return _unwrapped(segment, "AAC", ("ATT", "MEA", "CTA", "COM"))
    if segment.tag == "ATT" and part(segment, 2) == "PSN":
        name = part(segment, 3, 4) or part(segment, 3) or part(segment, 2, 4)
        return built("FTX", "AAD", "", "", composition.lines(name))
    return segment if segment.tag == "FTX" else _note(segment, "AAC")


def _note(segment: Segment, subject: str = "ZZZ") -> Segment:
    text = spelt(segment)
    return built("FTX", subject, "", "", tuple(text[start : start + _LINE] for start in range(0, len(text), _LINE)))


def _unwrapped(segment: Segment, subject: str, tags: tuple[str, ...]) -> Segment:
    """The segment in a `_note`, where the dialect has a place for it again."""
    text = "".join(element(segment, 4))
    if segment.tag != "FTX" or part(segment, 1) != subject or text[:3] not in tags or text[3:4] != "+":
        return segment
    try:
        inner = unspelt(text)
        # Free text must never come to say anything about the container.
        return inner if spelt(inner) == text and not meaning(inner).role else segment
    except InputError:
        return segment


def _ordered(pairs: list[_Played], target: Dialect) -> list[Segment]:
    """A segment that has no place of its own stays behind the one before it."""
    ranked: list[tuple[int, int, Segment]] = []
    rank = target.order["EQD"]
    for segment, role in pairs:
        if role == OF_HAZARD:
            rank = target.order["DGS"]
        elif segment.tag != "NAD" or role != OF_BUNDLED:
            rank = target.order.get(segment.tag, rank)
        ranked.append((rank, len(ranked), segment))
    return [segment for _, _, segment in sorted(ranked)]
