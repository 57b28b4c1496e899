"""Wording and figures that the summaries and the pictures share."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from satstow.model.bay import Bay, BayPlan, Container
from satstow.model.deck import Deck, DeckPlacement, DeckPlan, DeckProblem
from satstow.model.numbers import ZERO, show
from satstow.model.options import Rules
from satstow.model.units import Units
from satstow.model.voyage import calls, is_voyage, leg
from satstow.verifier.loaded_bay import LoadedBay

# A standard box is 8'6" (2.59 m) high and a high cube 9'6" (2.90 m).
_HIGH_CUBE_METRES, _HIGH_CUBE_FEET = Decimal("2.75"), Decimal(9)

_TERMS = {
    "overstow": "overstowing cells",
    "ports": "ports in stacks",
    "stacks": "stacks in use",
    "plugs": "unused plugs",
}


def printable(text: str) -> str:
    """A user's words with control characters spelt out, so that they can upset neither a terminal nor XML."""
    return text if text.isprintable() else "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def with_unit(figure: Decimal | str, unit: str | None) -> str:
    text = figure if isinstance(figure, str) else show(figure)
    return f"{text} {unit}" if unit else text


def against(figure: Decimal, limit: Decimal | None) -> str:
    return show(figure) if limit is None else f"{show(figure)} / {show(limit)}"


def is_high_cube(container: Container) -> bool:
    """An instance need not name its unit, but a box's height tells feet and inches from metric units."""
    if 7 <= container.height <= 11:
        return container.height > _HIGH_CUBE_FEET
    if 84 <= container.height <= 132:
        return container.height > 12 * _HIGH_CUBE_FEET
    return _HIGH_CUBE_METRES < container.height.scaleb(-container.height.adjusted()) < 4


def marks(container: Container) -> str:
    """R for a container that needs a plug, H for a high cube, D and the IMO group for dangerous goods."""
    imo = f"D{container.imo_group}" if container.imo_group else ""
    return "R" * container.plugged + "H" * is_high_cube(container) + imo


def tiers_with_cells(bay: Bay) -> list[int]:
    return [tier for stack in bay.stacks for tier, cell in enumerate(stack.cells, 1) if cell.exists]


def departures(bay: Bay, plan: BayPlan, rules: Rules) -> list[tuple[str, LoadedBay]]:
    """The bay as it leaves each port, under a title. One that is on no voyage leaves once, and needs none."""
    if not is_voyage(bay):
        return [("", LoadedBay(bay, plan.placements, rules))]
    return [
        (f"Leaving {port_words(bay, port)}", LoadedBay(bay, leg(bay, plan, port).placements, rules))
        for port in calls(bay)
    ]


def port_words(bay: Bay, port: int) -> str:
    return bay.port_name(port) if bay.ports else f"port {port}"


def term_rows(terms: Mapping[str, int], rules: Rules) -> list[tuple[str, str, str]]:
    """Each penalty term: what it counts, count times weight, and what it comes to."""
    weights = {} if rules.model in ("1", "2") else rules.weights._asdict() | {"restows": rules.weights.overstow}
    return [
        (_TERMS.get(term, term), f"{cost // weights[term]} x {weights[term]}" if weights.get(term) else "", str(cost))
        for term, cost in terms.items()
    ]


class DeckLoad(NamedTuple):
    """One deck as a plan loads it. A deck with no length is as long as its cargo."""

    number: int
    deck: Deck
    length: Decimal
    placed: Sequence[DeckPlacement]
    weight: Decimal
    units: Units

    def caption(self, numbered: bool) -> str:
        name = " ".join(filter(None, ("deck", str(self.number) if numbered else "", self.deck.name)))
        name = self.deck.name if not numbered and "deck" in self.deck.name.lower() else name
        size = f"{show(self.deck.width)} x {with_unit(self.length, self.units.length)}"
        words = [f"{name}: {size}", counted(len(self.placed), "item")]
        if self.length > 0:
            covered = sum((p.width * p.length for p in self.placed), ZERO) / (self.deck.width * self.length)
            words.append(f"{covered:.1%} covered")
        if self.weight or self.deck.max_weight is not None:
            words.append(f"weight {with_unit(against(self.weight, self.deck.max_weight), self.units.weight)}")
        return ", ".join(words)


def deck_loads(problem: DeckProblem, plan: DeckPlan) -> list[DeckLoad]:
    """The instance's decks, and any further ones that the plan uses, taken as copies of the last."""
    weights = {item.id: item.weight for item in problem.items}
    by_deck: dict[int, list[DeckPlacement]] = defaultdict(list, {n + 1: [] for n in range(len(problem.decks))})
    for p in plan.placements:
        by_deck[1 if p.deck is None else p.deck].append(p)
    loads = []
    for number, placed in sorted(by_deck.items()):
        deck = problem.decks[number - 1 if 1 <= number <= len(problem.decks) else -1]
        length = deck.length or max((p.y + p.length + problem.margin for p in placed), default=ZERO)
        weight = sum((weights.get(p.id, ZERO) for p in placed), ZERO)
        loads.append(DeckLoad(number, deck, length, placed, weight, problem.units))
    return loads
