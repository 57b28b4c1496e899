"""Lays out in the kernel's record what slots refuse, and what over-wide and dangerous goods ask of their neighbours."""

from collections import defaultdict
from dataclasses import replace
from functools import cache
from itertools import pairwise

from satstow.encodings.ship.stowage import ENDS, Box, Column, ShipStowage
from satstow.model.bay import BOTH, SLOTS
from satstow.model.exchange import KEEP_COOL, ON_DECK, ON_TOP, UNDER_DECK
from satstow.model.imdg import DIVISIONS, divisions, term
from satstow.model.ship import ShipContainer
from satstow.model.vessel import NO_HAZARDS, NO_KEEP_COOL, ShipCell, Vessel
from satstow.solvers.backends.records import Record, fill
from satstow.solvers.ship.search.records import DANGEROUS, NO_END, NONE, WIDE, micrometres

# A trait's bit. Those below are for lengths in feet.
_SHORT_REEFER, _REEFER, _HAZARD, _OVER_HEIGHT, *_WISH_BITS = (1 << bit for bit in range(55, 62))
_WISHES = dict(zip((ON_DECK, UNDER_DECK, KEEP_COOL), _WISH_BITS))
_LENGTHS = _SHORT_REEFER - 1


def lay_out_traits(ship: Record, boxes: list[Box], columns: list[Column], vessel: Vessel) -> None:
    """The slot of a box on board cannot be blamed on the plan; but a cell with a new box must have its plugs right."""
    records = ship["boxes"][: len(boxes)]
    lids = [bool(box.over_height or ON_TOP in box.container.wishes) for box in boxes]
    records["traits"] = [_traits(box.container) & (-1 if box.new else _SHORT_REEFER) for box in boxes]
    records["lid"] = [lid * (1 + box.new) for lid, box in zip(lids, boxes)]
    records["rank"] = [4 if lid else box.size for lid, box in zip(lids, boxes)]
    ship["boxes"]["rank"][[len(boxes), NONE]] = 3  # A half-empty cell. The interpreter's blank box follows the others.
    low_holds = vessel.assumes("height") and not vessel.assumes("capacity")
    for record, column in zip(ship["sections"], columns):
        section = column.section
        refuses = [_refuses(cell, end, section.on_deck) for cell in section.cells for end in ENDS]
        record["refuses"][: len(refuses)] = refuses
        if low_holds and not section.on_deck:
            record["refuses"][len(refuses) - 2 : len(refuses)] |= _OVER_HEIGHT


def _traits(container: ShipContainer) -> int:
    traits = 1 << container.length | sum(bit for wish, bit in _WISHES.items() if wish in container.wishes)
    traits |= container.reefer * (_REEFER if container.long else _SHORT_REEFER)
    return traits | _HAZARD * bool(container.hazards) | _OVER_HEIGHT * bool(container.overhang.top)


def _refuses(cell: ShipCell, end: str, on_deck: bool) -> int:
    return _refused_anywhere(replace(cell, tier=0), end) | _WISHES[UNDER_DECK if on_deck else ON_DECK]


@cache
def _refused_anywhere(cell: ShipCell, end: str) -> int:
    taken = {1 << feet for slot, feet in cell.takes if slot in (end, BOTH) and end not in cell.blocked and feet < 55}
    refused = _LENGTHS - sum(taken) | NO_END * (end not in cell.ends)
    refused |= _REEFER * (not cell.plugs) | _SHORT_REEFER * (not cell.plugs or cell.plug_side not in (None, end))
    return refused | _HAZARD * (NO_HAZARDS in cell.bans) | _WISHES[KEEP_COOL] * (NO_KEEP_COOL in cell.bans)


def lay_out_outlines(ship: Record, boxes: list[Box], columns: list[Column], stowage: ShipStowage) -> None:
    vessel, dangerous = stowage.vessel, []
    for number, box in enumerate(boxes):
        container, overhang = box.container, box.container.overhang
        if container.hazards or overhang.port or overhang.starboard:
            sides, own = [micrometres(overhang.port), micrometres(overhang.starboard)], divisions(container.hazards)
            needs = {f"term_{n}": _mask({d for d in DIVISIONS if term(own, frozenset({d})) >= n}) for n in (2, 3, 4)}
            outline = ship["outlines"][number]
            fill(outline, half_length=micrometres(container.metres / 2), to_port=sides[0], to_starboard=sides[1])
            fill(outline, divisions=_mask(own), **needs)
            segregated = bool(needs["term_2"] and stowage.rules.segregation)
            ship["boxes"]["asks"][number] = WIDE * any(sides) | DANGEROUS * segregated
            ship["reach"] = max(ship["reach"], *sides)
            dangerous += [number] * segregated
    bulkheads = [micrometres(lcg) for lcg in vessel.bulkheads][: len(ship["bulkheads"])]
    ship["dangerous"][: len(dangerous)], ship["bulkheads"][: len(bulkheads)] = dangerous, bulkheads
    fill(ship, dangerous_count=len(dangerous), bulkhead_count=len(bulkheads), walled=not vessel.assumes("capacity"))
    if dangerous or ship["reach"]:
        _lay_out_places(ship["places"], columns, vessel)


def _mask(names: set[str] | frozenset[str]) -> int:
    return sum(1 << DIVISIONS.index(name) for name in names)


def _lay_out_places(places: Record, columns: list[Column], vessel: Vessel) -> None:
    abreast = defaultdict(list)
    for number, column in enumerate(columns):
        section, place = column.section, places[number]
        place["tiers"][: len(section.cells)] = [cell.tier for cell in section.cells]
        place["along"] = [micrometres(vessel.lcg_of(section, slot)) for slot in SLOTS]
        fill(place, across=micrometres(section.tcg), to_port=NONE, to_starboard=NONE)
        abreast[section.bay, section.on_deck].append(number)
    for numbers in abreast.values():
        for port, starboard in pairwise(sorted(numbers, key=lambda number: columns[number].section.tcg)):
            places[port]["to_starboard"], places[starboard]["to_port"] = starboard, port
