"""Puts a list of containers and the bay of a location file together, in the bay's units."""

from dataclasses import replace
from fractions import Fraction

from satstow.formats.bay import bay_json, slot_text
from satstow.formats.deck import bare_numbers
from satstow.formats.deck.files import json_in
from satstow.formats.deck.loads import UNKNOWN_LIMITS
from satstow.formats.fields import Fields
from satstow.formats.files import decode_text, is_workbook, read_bytes
from satstow.formats.rescaling import caveats, measures_in, rescaled, resolved
from satstow.formats.tables import containers
from satstow.formats.tables.rows import Table
from satstow.formats.units import LENGTHS, METRE, TONNE, WEIGHTS, Measure, named_units
from satstow.model.bay import Bay
from satstow.model.errors import InputError, located
from satstow.model.options import Reading
from satstow.model.units import Units

# What a container may measure, in metres and in tonnes.
HEIGHT_SPAN, WEIGHT_SPAN = (Fraction(1, 5), Fraction(5)), (Fraction(1, 2), Fraction(100))


def stowed(table: Table, reading: Reading) -> Bay:
    bay = _location(reading)
    ports = bay.ports or reading.ports
    entries, notes = containers.read(table, ports, bay.units.length)
    heights, weights = measures_in(entries, LENGTHS), measures_in(entries, WEIGHTS)
    if named_units(weights) and not bay.units.weight and any(stack.max_weight is not None for stack in bay.stacks):
        raise InputError(UNKNOWN_LIMITS.format(named_units(weights)[0]))
    own = Units(
        bay.units.length or (_unit_of_limits(bay, named_units(heights), notes) if named_units(heights) else None),
        bay.units.weight or (TONNE if named_units(weights) else None),
    )
    bare = Units(
        own.length and bare_unit("a height", heights, [own.length, METRE, "cm", "mm", "ft", "in"], HEIGHT_SPAN, notes),
        own.weight and bare_unit("a weight", weights, [own.weight, TONNE, "kg"], WEIGHT_SPAN, notes),
    )
    bay = rescaled(bay, reading.units, own)
    aboard = [container for container in bay.containers if container.on_board]
    top = Fields({"containers": resolved(entries, bay.units, bare), "ports": list(ports)})
    notes += caveats(entries, bay.units)
    if dropped := len(bay.containers) - len(aboard):
        notes.append(f"the list takes the place of the location file's {dropped} containers to load")
    listed = bay_json.read_containers(top, bay.stacks, aboard)
    return replace(bay, containers=listed, ports=tuple(ports), plan=None, notes=tuple(notes))


def _location(reading: Reading) -> Bay:
    if reading.deck is not None:
        raise InputError("is for a cargo list with widths, and this is a list of containers for a bay", "--deck")
    if reading.location is None:
        advice = "give the bay to stow them in with --location FILE, or the ship with --vessel FILE"
        raise InputError(f"this is a list of containers; {advice}")
    with located(source=reading.location):
        data = read_bytes(reading.location)
        if (document := json_in(data, reading.encoding)) is not None:
            bay = bay_json.read({"containers": []} | document)
        elif not is_workbook(data) and slot_text.recognises(text := decode_text(data, reading.encoding)):
            bay = slot_text.read(text)
        else:
            raise InputError("is no location: expected bay JSON or slot text")
    if reading.ports and (
        bay.ports or any(not 1 <= c.discharge_port <= len(reading.ports) for c in bay.containers if c.on_board)
    ):
        raise InputError("cannot be used: the location file has its own ports", "--ports")
    return bay


def _unit_of_limits(bay: Bay, named: list[str], notes: list[str]) -> str:
    """A stack's height limit is about as much as its tiers need."""
    limits = [Measure(Fraction(s.max_height) / len(s.cells)) for s in bay.stacks if s.max_height and s.cells]
    return bare_unit("the location's height limit", limits, [METRE, *named, "cm", "mm", "ft"], HEIGHT_SPAN, notes)


def bare_unit(
    what: str, measures: list[Measure], units: list[str], span: tuple[Fraction, Fraction], notes: list[str]
) -> str:
    """Containers differ so little that the unit shows in the numbers, whichever units stand beside them."""
    bare = [each for each in measures if each.number and not each.unit]
    if not bare:
        return units[0]

    def judge(unit: str) -> bare_numbers.Credibility:
        return bare_numbers.within([each.base(unit) for each in bare], *span)

    named = [units[0], *named_units(measures)]
    unit, remarks = bare_numbers.likeliest(what, named if any(map(judge, named)) else units, judge)
    notes += remarks
    return unit
