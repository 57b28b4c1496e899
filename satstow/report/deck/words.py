"""Figures that a deck's summary and its picture share."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from satstow.model.deck import Deck, DeckPlacement, DeckPlan, DeckProblem
from satstow.model.numbers import ZERO, show
from satstow.model.units import Units
from satstow.report.words import against, counted, with_unit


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
