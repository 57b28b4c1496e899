"""Rectangles on a deck. x runs along the width, y along the length, from the bottom left."""

from dataclasses import dataclass, field
from decimal import Decimal

from satstow.model.numbers import EXACT, ZERO
from satstow.model.units import UNSTATED, Units


@dataclass(frozen=True)
class Area:
    """A blocked area or a zone. A zone with no deck number lies on every deck."""

    x: Decimal
    y: Decimal
    width: Decimal
    length: Decimal
    name: str = ""
    deck: int | None = None


@dataclass(frozen=True)
class DeckPlacement:
    """Where an item stands. `width` and `length` are as placed; `deck` and `order` count from 1."""

    id: str
    x: Decimal
    y: Decimal
    width: Decimal
    length: Decimal
    rotated: bool = False
    deck: int | None = None
    order: int | None = None


@dataclass(frozen=True)
class Item:
    id: str
    width: Decimal
    length: Decimal
    cargo_class: str | None = None
    rotate: bool = True
    value: Decimal | None = None
    weight: Decimal = ZERO
    required: bool = False
    zone: Area | None = None
    fixed: DeckPlacement | None = None
    material: str | None = None
    description: str = field(default="", compare=False)

    @property
    def worth(self) -> Decimal:
        return EXACT.multiply(self.width, self.length) if self.value is None else self.value


@dataclass(frozen=True)
class Deck:
    width: Decimal
    length: Decimal | None
    blocked: tuple[Area, ...] = ()
    max_weight: Decimal | None = None
    name: str = ""
    material: str | None = None


@dataclass(frozen=True)
class Separation:
    classes: tuple[str, str]
    distance: Decimal


@dataclass(frozen=True)
class DeckProblem:
    decks: tuple[Deck, ...]
    items: tuple[Item, ...]
    separation: tuple[Separation, ...] = ()
    gap: Decimal = ZERO
    margin: Decimal = ZERO
    plan: "DeckPlan | None" = field(default=None, compare=False)
    source: str = field(default="", compare=False)
    notes: tuple[str, ...] = field(default=(), compare=False)
    units: Units = field(default=UNSTATED, compare=False)
    default_objective: str = field(default="fit", compare=False)

    @property
    def kind(self) -> str:
        """The name under which each layer's table lists this problem."""
        return "deck"

    @property
    def cargo(self) -> tuple[Item, ...]:
        return self.items


@dataclass(frozen=True)
class DeckPlan:
    """`unplaced` is None where the plan's format has no way to list such items."""

    placements: tuple[DeckPlacement, ...]
    unplaced: tuple[str, ...] | None = ()
