"""A Message as a BAPLIE: the envelope, the header, and a group for each cell."""

from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache

from satstow.formats.edi import header
from satstow.formats.edi.composition import DIALECTS, Dialect
from satstow.formats.edi.groups import BLOCKED_CELL
from satstow.formats.edi.syntax import built, character_set, part, spelt
from satstow.formats.edi.translation import segments_of
from satstow.model.collector import collector_paused
from satstow.model.errors import InputError, quoted
from satstow.model.exchange import BAPLIE, BlockedCell, Equipment, Message, Position, Segment

_UNKNOWN = "UNKNOWN"


@collector_paused()
def write(message: Message, version: str) -> bytes:
    if version not in DIALECTS:
        raise InputError(f"BAPLIE {quoted(version)} cannot be written; expected {' or '.join(DIALECTS)}")
    target, now = DIALECTS[version], datetime.now(UTC)
    reference = f"{now:%y%m%d%H%M%S}"
    segments = [built("UNH", "1", target.identifier), *_header(message, target, now, reference)]
    segments += _cells_of_3(message, target) if target.is_3 else _cells_of_2(message, target)
    segments += [built("UNT", str(len(segments) + 1), "1"), built("UNZ", "1", reference)]
    body = "'\n".join(map(cache(spelt), segments)) + "'\n"
    partners = (message.sender or "SATSTOW", message.recipient or _UNKNOWN)
    level, codec = character_set(body + spelt(built("UNB", *partners)))
    # UTF-8 came with version 4 of the syntax, which has centuries, and gives the asterisk a meaning.
    is_4 = codec == "utf-8"
    written = (f"{now:%Y%m%d}" if is_4 else f"{now:%y%m%d}", f"{now:%H%M}")
    text = spelt(built("UNB", (level, "4" if is_4 else "2"), *partners, written, reference)) + "'\n" + body
    return ("UNA:+.?*'\n" + text.replace("*", "?*") if is_4 else text).encode(codec, "replace")


def _header(message: Message, target: Dialect, now: datetime, reference: str) -> Iterator[Segment]:
    date = (f"{now:%Y%m%d%H%M}", "203") if target.is_3 else (f"{now:%y%m%d%H%M}", "201")
    if target.is_3:
        yield built("BGM", header.PART_OF_SHIP if message.partial else "658", reference, "9")
    else:
        yield built("BGM", "", reference, header.ADDITION if message.partial else "9")
    yield built("DTM", ("137", *date))
    carrier = (message.carrier, *target.line_codes) if message.carrier else ""
    yield built("TDT", "20", message.voyage, "1" if target.is_3 else "", "", carrier, "", "", _ship(message, target))
    references = [each for each in _still_true(message, "RFF") if part(each, 1) != "VM"]
    if message.imo_number and message.call_sign:
        references.append(built("RFF", ("VM", message.call_sign)))
    yield from references if target.is_3 else ()
    for qualifier, port in (("5", message.port), ("61", message.next_port)):
        if port:
            yield built("LOC", qualifier, port if target.is_3 else (port, "139", "6"))
    yield from (each for each in _still_true(message, "DTM") if part(each, 1) != "137" and part(each, 1, 2))
    yield from [built("UNS", "D")] if target.is_3 else references


def _still_true(message: Message, tag: str) -> list[Segment]:
    """The dates and references of a BAPLIE hold only while it tells of the same leg."""
    leg = (header.port_of(message.header, "5"), header.port_of(message.header, "61"))
    is_same = message.kind == BAPLIE and leg == (message.port, message.next_port)
    return [segment for segment in message.header if is_same and segment.tag == tag]


def _ship(message: Message, target: Dialect) -> tuple[str, ...]:
    if message.imo_number:
        return (message.imo_number, "IMO" if target.is_3 else "146", "11", message.ship)
    if message.call_sign:
        return (message.call_sign, *(("CALLSIGN", "296") if target.is_3 else ("103", "ZZZ")), message.ship)
    return ("", "", "", message.ship)


def _cell(position: Position | None, target: Dialect) -> Segment:
    return Segment("LOC", (("147",), (str(position) if position else "", *target.cell_codes)))


def _cells_of_2(message: Message, target: Dialect) -> Iterator[Segment]:
    for unit in message.equipment:
        yield _cell(unit.position, target)
        yield from segments_of(unit, target)
    for cell in message.blocked:
        yield _cell(cell.position, target)
        yield built("FTX", "ZZZ", "", "", (BLOCKED_CELL, cell.reason, cell.by))
        yield built("MEA", "WT", "", ("KGM", "0"))
        yield built("RFF", ("BM", "1"))


def _cells_of_3(message: Message, target: Dialect) -> Iterator[Segment]:
    """Units that share a cell are in one group. Each unit with no position has its own."""
    cells: dict[Position | int, list[Equipment]] = {}
    for index, unit in enumerate(message.equipment):
        cells.setdefault(unit.position or index, []).append(unit)
    for units in cells.values():
        yield _cell(units[0].position, target)
        for unit in units:
            yield from segments_of(unit, target)
        yield Segment("CNT", (("8", str(len(units))),))
    for cell in message.blocked:
        yield from _blocked(cell, target)


def _blocked(cell: BlockedCell, target: Dialect) -> Iterator[Segment]:
    yield _cell(cell.position, target)
    yield built("FTX", "AGW", "", (cell.reason, "BLOCKING", "306"))
    if cell.by:
        yield built("RFF", ("EQ", cell.by))
    yield built("CNT", ("8", "0"))
