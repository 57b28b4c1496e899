"""What a container's segments say together: the fields of its Equipment, and the role that each segment plays."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from satstow.formats.edi import meanings as roles
from satstow.formats.edi.doubts import Doubts
from satstow.formats.edi.meanings import Meaning, meaning
from satstow.formats.edi.syntax import part, place
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import COPRAR, IN_GAUGE, WISHES, Overhang, Segment

# Roles that a segment has by where it stands: under a DGS, under an EQA, or in a COPRAR's other leg of the journey.
OF_HAZARD, OF_BUNDLED, OTHER_LEG = "of hazard", "of bundled", "other leg"

_SINGLE = frozenset((roles.IDENTITY, roles.LOAD_PORT, roles.DISCHARGE_PORT, roles.OPERATOR, roles.TEMPERATURE))
_LEG_TAGS = ("TDT", "LOC", "DTM", "RFF")
_HAZARD_TAGS = ("ATT", "CTA", "COM")
_NOTHING = Meaning(value="")
_BREAK_BULK = Meaning(value=("BB", "", "", None))


class Interpreted(tuple[Segment, ...]):
    """Segments that remember what they say, so that writing need not read them again to see what has changed."""

    dialect: str
    fields: dict[str, Any]
    roles: list[str]


def interpreted(given: Iterable[Segment], dialect: str, indices: Iterable[int], doubts: Doubts) -> Interpreted:
    """`indices` are the segments' places in their file."""
    if isinstance(given, Interpreted) and given.dialect == dialect:
        return given
    segments = Interpreted(given)
    best: dict[str, Meaning] = {}
    listed: dict[str, list[Any]] = {}
    weights: list[Meaning] = []
    played: list[str] = []
    role, has_legs = "", dialect.startswith(COPRAR)
    for segment, index in zip(segments, indices):
        if has_legs and (segment.tag == "TDT" or (role == OTHER_LEG and segment.tag in _LEG_TAGS)):
            played.append(role := OTHER_LEG)
            continue
        try:
            said = meaning(segment)
        except InputError as error:
            raise InputError(error.cause, place(index)) from None
        if roles.HAZARD in listed and _is_of_hazard(segment, said, any(weight.value for weight in weights)):
            role = OF_HAZARD
        elif role == roles.BUNDLED and segment.tag == "NAD" and dialect.startswith("3") and roles.OPERATOR in best:
            role = OF_BUNDLED
        else:
            role = said.role
            if said.doubt:
                doubts.add(index, *said.doubt)
            if role in _SINGLE:
                held = best.setdefault(role, said)
                if held is not said and said.value not in ("", None):
                    _choose(best, said, segment.tag, index, doubts)
            elif role == roles.WEIGHT:
                _add_weight(weights, said, roles.HAZARD in listed, index, doubts)
            elif role:
                listed.setdefault(role, []).append(said.value)
        played.append(role)
    segments.dialect, segments.fields, segments.roles = dialect, _fields(best, listed, weights), played
    return segments


def _is_of_hazard(segment: Segment, said: Meaning, weighed: bool) -> bool:
    if segment.tag == "MEA":
        is_plain_gross = said.rank == roles.GROSS and part(segment, 2) != "AET"
        return said.role != roles.WEIGHT or (weighed and is_plain_gross)
    return segment.tag in _HAZARD_TAGS or (segment.tag == "FTX" and part(segment, 1) in ("AAC", "AAD"))


def _choose(best: dict[str, Meaning], said: Meaning, tag: str, index: int, doubts: Doubts) -> None:
    held = best[said.role]
    if said.rank < held.rank or held.value in ("", None):
        best[said.role] = said
    elif said.rank == held.rank and said.value != held.value:
        doubts.add(index, f"a container's second {tag} says {{}}, against its first, which counts", quoted(said.value))


def _add_weight(weights: list[Meaning], said: Meaning, after_hazard: bool, index: int, doubts: Doubts) -> None:
    if said.value is None:
        return
    if any(other.rank == said.rank and other.value != said.value for other in weights):
        doubts.add(index, "a container has two gross weights; the greater counts")
    if after_hazard and not weights and said.rank == roles.GROSS:
        doubts.add(index, "the only gross weight stands after DGS, and is read as the container's")
    weights.append(said)


def _fields(best: dict[str, Meaning], listed: dict[str, list[Any]], weights: list[Meaning]) -> dict[str, Any]:
    kind, number, size_type, full = best.get(roles.IDENTITY, _BREAK_BULK).value
    if len(weights) > 1:  # A zero stands for a weight that is not known yet.
        weights.sort(key=lambda said: (not said.value, said.rank, -said.value))
    temperature = best.get(roles.TEMPERATURE)
    handling = {wish for wishes, _ in listed[roles.HANDLING] for wish in wishes} if roles.HANDLING in listed else ()
    return {
        "kind": kind,
        "number": number,
        "size_type": size_type,
        "full": full,
        "weight_kg": weights[0].value if weights else None,
        "verified": bool(weights) and weights[0].rank == roles.VERIFIED,
        "load_port": best.get(roles.LOAD_PORT, _NOTHING).value,
        "discharge_port": best.get(roles.DISCHARGE_PORT, _NOTHING).value,
        "operator": best.get(roles.OPERATOR, _NOTHING).value,
        "running": temperature is not None and roles.NOT_RUNNING not in handling,
        "celsius": temperature.value if temperature else None,
        "overhang": _overhang(listed[roles.OVERHANG]) if roles.OVERHANG in listed else IN_GAUGE,
        "hazards": tuple(listed.get(roles.HAZARD, ())),
        "wishes": tuple(wish for wish in WISHES if wish in handling) if handling else (),
        "bundled": tuple(listed.get(roles.BUNDLED, ())),
        "description": " ".join(filter(None, listed.get(roles.DESCRIPTION, ()))),
    }


def _overhang(sides: list[tuple[str, Decimal]]) -> Overhang:
    """Of two figures for one side, the greater counts."""
    return Overhang(**dict(sorted(sides)))
