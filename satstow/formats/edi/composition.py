"""The two dialects that are written, and new segments in them from a container's fields."""

import textwrap
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass

from satstow.formats import container_numbers
from satstow.formats.edi import meanings as roles
from satstow.formats.edi.syntax import built, element, part
from satstow.model.exchange import Equipment, Segment
from satstow.model.imdg import Hazard
from satstow.model.numbers import show

_LINE, _LINES = 70, 5


@dataclass(frozen=True, eq=False)
class Dialect:
    """`order` ranks the tags of a container's segments. The fields named `codes` say whose list a code is from."""

    version: str
    identifier: tuple[str, ...]
    order: Mapping[str, int]
    gross: tuple[str, str]
    verified: tuple[str, str]
    operator: str
    over_height: str
    cell_codes: tuple[str, str]
    container_codes: tuple[str, ...]
    line_codes: tuple[str, str]
    is_3: bool


def _ranks(tags: str) -> dict[str, int]:
    return {tag: rank for rank, group in enumerate(tags.split()) for tag in group.split("/")}


DIALECTS = {
    "2.2": Dialect(
        version="2.2",
        identifier=("BAPLIE", "D", "95B", "UN", "SMDG22"),
        order=_ranks("GID GDS FTX MEA DIM TMP RNG LOC RFF EQD EQA NAD DGS"),
        gross=("WT", ""),
        verified=("VGM", ""),
        operator="CA",
        over_height="9",
        cell_codes=("", "5"),
        container_codes=(),
        line_codes=("172", "20"),
        is_3=False,
    ),
    "3.1": Dialect(
        version="3.1",
        identifier=("BAPLIE", "D", "13B", "UN", "SMDG31"),
        order=_ranks("EQD NAD MEA HAN DIM RFF GDS FTX LOC/TSR/TDT TMP RNG EQA DGS"),
        gross=("AAE", "AET"),
        verified=("AAE", "VGM"),
        operator="CF",
        over_height="13",
        cell_codes=("9711", "5"),
        container_codes=("6346", "5"),
        line_codes=("LINES", "306"),
        is_3=True,
    ),
}


def identity(unit: Equipment, target: Dialect, earlier: Segment | None) -> Segment:
    """The EQD. From an `earlier` one it keeps the supplier, the status and whatever else has no field."""
    number = unit.number if unit.number or earlier else container_numbers.number_in(unit.id)
    earlier = earlier or Segment("EQD", ())
    status = part(earlier, 6)
    codes = target.container_codes if unit.kind == "CN" else ()
    return built(
        "EQD",
        unit.kind,
        (number, *codes) if number else "",
        (unit.size_type, *codes) if unit.size_type else "",
        element(earlier, 4),
        element(earlier, 5),
        status if roles.FULL.get(status) == unit.full else {True: "5", False: "4", None: ""}[unit.full],
        *earlier.elements[6:],
    )


def dangerous_goods(hazard: Hazard) -> Segment:
    return built("DGS", "IMD", hazard.label, hazard.un_number, *[""] * 6, hazard.subsidiary)


def handling(wish: str, target: Dialect) -> Segment:
    older, newer = roles.HANDLING_CODES[wish]
    return built("HAN", (newer, "HANDLING", "306")) if target.is_3 else built("FTX", "HAN", "", "", older)


def lines(text: str) -> tuple[str, ...]:
    if len(text) <= _LINE:
        return (text,)
    return tuple(textwrap.wrap(text, _LINE, break_long_words=False, break_on_hyphens=False))


def _weight(unit: Equipment, target: Dialect) -> Iterator[Segment]:
    if unit.weight_kg is not None:
        yield built("MEA", *(target.verified if unit.verified else target.gross), ("KGM", show(unit.weight_kg)))


def _temperature(unit: Equipment, target: Dialect) -> Iterator[Segment]:
    if unit.celsius is not None:
        yield built("TMP", "2", (show(unit.celsius), "CEL"))
    elif unit.running:
        yield built("TMP", "2")


def _overhang(unit: Equipment, target: Dialect) -> Iterator[Segment]:
    for qualifier in ("5", "6", "7", "8", target.over_height):
        side, slot = roles.SIDES[qualifier]
        if metres := getattr(unit.overhang, side):
            yield built("DIM", qualifier, ("CMT", *[""] * slot, show(metres * 100)))


def _wishes(unit: Equipment, target: Dialect) -> Iterator[Segment]:
    yield from (handling(wish, target) for wish in unit.wishes)
    if unit.celsius is not None and not unit.running:
        yield handling(roles.NOT_RUNNING, target)


def _description(unit: Equipment, target: Dialect) -> Iterator[Segment]:
    text = lines(unit.description) if unit.description else ()
    for start in range(0, len(text), _LINES):
        yield built("FTX", "AAA", "", "", text[start : start + _LINES])


def _port(qualifier: str, name: str) -> list[Segment]:
    return [built("LOC", qualifier, name)] if name else []


def _operator(unit: Equipment, target: Dialect) -> list[Segment]:
    return [built("NAD", target.operator, (unit.operator, *target.line_codes))] if unit.operator else []


COMPOSERS: dict[str, Callable[[Equipment, Dialect], Iterable[Segment]]] = {
    roles.WEIGHT: _weight,
    roles.LOAD_PORT: lambda unit, _: _port("9", unit.load_port),
    roles.DISCHARGE_PORT: lambda unit, _: _port("11", unit.discharge_port),
    roles.OPERATOR: _operator,
    roles.TEMPERATURE: _temperature,
    roles.OVERHANG: _overhang,
    roles.HANDLING: _wishes,
    roles.BUNDLED: lambda unit, _: [built("EQA", "CN", number) for number in unit.bundled],
    roles.DESCRIPTION: _description,
}
