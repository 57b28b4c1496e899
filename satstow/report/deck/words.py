"""Figures that a deck's summary and its picture share."""

from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from satstow.model.deck import Deck, DeckPlacement, DeckPlan, DeckProblem, Numbering
from satstow.model.numbers import EXACT, ZERO, show
from satstow.model.options import Rules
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

    @property
    def size(self) -> str:
        return f"{show(self.deck.width)} x {with_unit(self.length, self.units.length)}"

    @property
    def covered(self) -> Decimal:
        return sum((p.width * p.length for p in self.placed), ZERO) / (self.deck.width * self.length)

    def caption(self, numbered: bool) -> str:
        name = " ".join(filter(None, ("deck", str(self.number) if numbered else "", self.deck.name)))
        name = self.deck.name if not numbered and "deck" in self.deck.name.lower() else name
        words = [f"{name}: {self.size}", counted(len(self.placed), "item")]
        if self.length > 0:
            words.append(f"{self.covered:.1%} covered")
        if self.weight or self.deck.max_weight is not None:
            words.append(f"weight {with_unit(against(self.weight, self.deck.max_weight), self.units.weight)}")
        return ", ".join(words)


def deck_loads(problem: DeckProblem, plan: DeckPlan, rules: Rules) -> list[DeckLoad]:
    """The decks that the plan uses, and the empty ones unless they are only stock to choose from.

    A deck that does not exist is taken as a copy of the last.
    """
    weights = {item.id: item.weight for item in problem.items}
    numbering = Numbering(problem.decks, rules.objective)
    by_deck: dict[int, list[DeckPlacement]] = defaultdict(list)
    if not from_stock(problem, rules):
        by_deck.update({n + 1: [] for n in range(numbering.listed)})
    elif not plan.placements:
        by_deck[1] = []
    for p in plan.placements:
        by_deck[1 if p.deck is None else p.deck].append(p)
    loads = []
    for number, placed in sorted(by_deck.items()):
        deck = numbering.deck(number) if numbering.has(number) else problem.decks[-1]
        length = deck.length or max((p.y + p.length + problem.margin for p in placed), default=ZERO)
        weight = sum((weights.get(p.id, ZERO) for p in placed), ZERO)
        loads.append(DeckLoad(number, deck, length, placed, weight, problem.units))
    return loads


def from_stock(problem: DeckProblem, rules: Rules) -> bool:
    return rules.objective == "cost" or any(deck.quantity != 1 for deck in problem.decks)


def stock_rows(problem: DeckProblem, loads: Sequence[DeckLoad], rules: Rules) -> list[dict[str, str]]:
    """For each type of deck in use: how many, and what they cost. An area stands for a cost only under `cost`."""
    if not from_stock(problem, rules):
        return []
    used = defaultdict(list)
    for load in loads:
        if load.placed:
            used[load.deck].append(load)
    rows = []
    for deck, alike in used.items():
        priced = rules.objective == "cost" or deck.cost is not None
        rows.append(
            {
                "type": deck.name,
                "material": deck.material or "",
                "size": alike[0].size,
                "used": f"{len(alike):,}",
                "cost each": show(deck.price) * priced,
                "cost": show(EXACT.multiply(deck.price, len(alike))) * priced,
            }
        )
    return rows
