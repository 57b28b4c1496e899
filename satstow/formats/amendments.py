"""What flags add to a deck problem of any format: distances, blocked areas and a weight limit."""

import re
from collections.abc import Iterator
from dataclasses import replace

from satstow.formats import deck_json, json_text
from satstow.formats.fields import Fields, label
from satstow.formats.files import decode_text, read_bytes
from satstow.formats.lists import names_a_file
from satstow.formats.separation import separation_table
from satstow.formats.tables import distances
from satstow.formats.tables.classes import Spellings
from satstow.formats.tables.grids import is_workbook, readings
from satstow.formats.units import LENGTHS, WEIGHTS, Units, measure
from satstow.model.deck import Area, DeckProblem, Separation
from satstow.model.errors import InputError, located, quoted
from satstow.model.numbers import non_negative, positive
from satstow.model.options import Reading, flag
from satstow.model.outcome import Problem

_AMENDMENTS = ("separation", "blocked", "gap", "margin", "max_weight")
_PAIR = re.compile(r"([^:=,]+)[:,]([^:=,]+)[=:,]([^:=,]+)")
_AREA = re.compile(r"(?:([^=]*)=)?([^,]+),([^,]+),([^,xX]+)[xX,]([^,]+)")


def amended(problem: Problem, reading: Reading) -> Problem:
    """Lengths with a unit become metres, and weights tonnes."""
    given = [name for name in _AMENDMENTS if getattr(reading, name) not in (None, ())]
    if not given:
        return problem
    if not isinstance(problem, DeckProblem):
        raise InputError("is for decks, and this is a bay", flag(given[0]))
    for name in given:
        with located(place=flag(name)):
            if name in ("blocked", "max_weight") and len(problem.decks) > 1:
                raise InputError("is for one deck; with several, give it in their file")
            problem = _with(problem, name, reading)
    return problem


def _with(problem: DeckProblem, name: str, reading: Reading) -> DeckProblem:
    deck = problem.decks[0]
    if name == "separation":
        return _with_distances(problem, reading.separation)
    if name == "blocked":
        return replace(problem, decks=(replace(deck, blocked=(*deck.blocked, *map(_area, reading.blocked))),))
    if name == "max_weight":
        return replace(
            problem, decks=(replace(deck, max_weight=non_negative(measure(reading.max_weight, "t", WEIGHTS))),)
        )
    distance = non_negative(measure(getattr(reading, name), "m", LENGTHS))
    return replace(problem, gap=distance) if name == "gap" else replace(problem, margin=distance)


def _with_distances(problem: DeckProblem, sources: tuple[str, ...]) -> DeckProblem:
    """A pair given later takes the place of the same pair given earlier, or in the instance."""
    table, notes = {frozenset(rule.classes): rule for rule in problem.separation}, list(problem.notes)
    for source in sources:
        with located(source=source if names_a_file(source) else ""):
            entries = list(_distances(source, Spellings(item.cargo_class for item in problem.items), notes))
            rules, remarks = separation_table(entries, problem.items)
        table = {pair: rule for pair, rule in table.items() if pair not in {frozenset(e.classes) for _, e in entries}}
        table |= {frozenset(rule.classes): rule for rule in rules}
        notes += remarks
    return replace(problem, separation=tuple(table.values()), notes=tuple(dict.fromkeys(notes)))


def _distances(source: str, spellings: Spellings, notes: list[str]) -> Iterator[tuple[str, Separation]]:
    if not names_a_file(source):
        if not (pair := _PAIR.fullmatch(source)):
            raise InputError(f"expected a file, or CLASS:CLASS=DISTANCE such as 3:5.1=6, got {quoted(source)}")
        classes = spellings.of(label(pair[1])), spellings.of(label(pair[2]))
        yield "", Separation(classes, non_negative(measure(pair[3], "m", LENGTHS)))
        return
    data = read_bytes(source)
    if not is_workbook(data) and (text := decode_text(data)).lstrip().startswith(("[", "{")):
        document = json_text.loads(text)
        yield from deck_json.distances(
            Fields({"separation": document} if isinstance(document, list) else document, deck_json.KEYS)
        )
    elif (entries := distances.read(readings(data), Units(), spellings, notes)) is not None:
        yield from deck_json.distances(Fields({"separation": entries}))
    else:
        raise InputError(f"is no separation table; {distances.FORMS}")


def _area(text: str) -> Area:
    if not (area := _AREA.fullmatch(text)):
        raise InputError(f"expected [NAME=]X,Y,WIDTHxLENGTH, such as crane=0,12,3x3, got {quoted(text)}")
    x, y, width, length = (measure(part, "m", LENGTHS) for part in area.groups()[1:])
    return Area(non_negative(x), non_negative(y), positive(width), positive(length), label(area[1]) if area[1] else "")
