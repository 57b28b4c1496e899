"""The port of this call, the calling order from there, and the head of the message that the ship leaves with."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from satstow.formats.edi import default_version
from satstow.formats.fields import Fields, label
from satstow.model.errors import InputError, located, quoted
from satstow.model.exchange import BAPLIE, COPRAR, BlockedCell, Message

_PORTS_NAMED = 40


class Sent(NamedTuple):
    """A message and its file. One that is `to_load` has nothing on board, whatever positions it gives."""

    message: Message
    source: str
    to_load: bool


def sent(message: Message, source: str, *, as_load: bool) -> Sent:
    if message.discharge_order:
        cause = "is an order to discharge, not to load; the cargo on board for this port is discharged without one"
        raise InputError(cause, source=source)
    unplaced = bool(message.equipment) and not any(each.position for each in message.equipment)
    return Sent(message, source, as_load or unplaced or message.kind == COPRAR)


def this_port(given: str | None, messages: Sequence[Sent]) -> str | None:
    if given is not None:
        with located(place="--port"):
            return label(given)
    orders = [(m.port, source, "loads at {} (LOC+9)") for m, source, _ in messages if m.kind == COPRAR]
    arrivals = [(m.next_port, source, "arrives at {} (LOC+61)") for m, source, to_load in messages if not to_load]
    claims = [claim for claim in (*orders, *arrivals) if claim[0]]
    if len({port.casefold() for port, _, _ in claims}) > 1:
        said = ", but ".join(f"{source or 'the instance'} {words.format(port)}" for port, source, words in claims)
        raise InputError(f"{said}; name the port of this call with --port")
    # A load list in the form of a BAPLIE is a part of the departure from this port.
    return claims[0][0] if claims else next((m.port for m, _, to_load in messages if to_load and m.port), None)


def from_here(order: tuple[str, ...], here: str | None) -> tuple[str, ...]:
    """An order that has this port in the middle is a loop."""
    if not order or here is None:
        return order
    start = _index(order, here)
    return (here, *order) if start is None else (here, *order[start + 1 :], *order[:start])


def after_leaving(order: tuple[str, ...], left: str | None, found: Sequence[str]) -> tuple[str, ...]:
    """The order for a ship that has left a port. Cargo for that port goes round the loop, unless it heads the order."""
    if not order:
        return (left, *found) if left and _index(found, left) is None else tuple(found)
    loop = from_here(order, left)
    returns = left and _index(order, left) != 0 and _index(found, left) is not None
    return (*loop[1:], loop[0]) if returns else loop


def ports_in(entries: Iterable[Fields]) -> list[str]:
    """The discharge ports that have names, as first seen."""
    values = (entry.values.get("discharge_port") for entry in entries)
    return list(dict.fromkeys(value.strip() for value in values if isinstance(value, str) and value.strip()))


def check_order(order: tuple[str, ...], found: Sequence[str], here: str | None) -> None:
    """A port that is a number may stand for its place in the order."""
    known = {port.casefold() for port in order}
    missing = [port for port in found if port.casefold() not in known and not port.isdecimal()]
    if missing and not order:
        start = f", from {here} on" if here else ", this port first"
        raise InputError(f"the cargo is for {_listed(found)}; give the calling order with --ports{start}")
    if missing:
        cause = f"the calling order lacks {_listed(missing)}; the cargo is for {_listed(found)}"
        raise InputError(f"{cause}, and the order is {_listed(order)}")


def other_ship(messages: Sequence[Sent]) -> list[str]:
    """A warning if two messages name different ships, by the surest name that both have."""
    for (first, _, _), (second, source, _) in pairwise(messages):
        names = ((getattr(first, key), getattr(second, key)) for key in ("imo_number", "call_sign", "ship"))
        ours, theirs = next(filter(all, names), ("", ""))
        if ours.casefold().split() != theirs.casefold().split():
            return [f"{source} is for the ship {quoted(theirs)}, and the instance for {quoted(ours)}"]
    return []


def departure_head(messages: Sequence[Message], blocked: tuple[BlockedCell, ...]) -> Message | None:
    """The plan answers the messages, so sender and recipient change places. The order knows the outward voyage."""
    if not messages:
        return None

    def said(key: str, sources: Iterable[Message] = messages) -> str:
        return next((str(getattr(message, key)) for message in sources if getattr(message, key)), "")

    return Message(
        (),
        BAPLIE,
        default_version(*messages),
        blocked,
        ship=said("ship"),
        call_sign=said("call_sign"),
        imo_number=said("imo_number"),
        voyage=said("voyage", reversed(messages)),
        carrier=said("carrier"),
        sender=said("recipient"),
        recipient=said("sender"),
    )


def _index(ports: Sequence[str], port: str) -> int | None:
    return next((index for index, name in enumerate(ports) if name.casefold() == port.casefold()), None)


def _listed(ports: Sequence[str]) -> str:
    more = len(ports) - _PORTS_NAMED
    names = (port if port.isprintable() and len(port) <= 40 else quoted(port) for port in ports[:_PORTS_NAMED])
    return ", ".join(names) + f" and {more:,} more" * (more > 0)
