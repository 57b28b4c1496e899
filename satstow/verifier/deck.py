"""The deck rules, one function a rule."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from decimal import Decimal, localcontext
from functools import cached_property
from itertools import islice

from satstow.model.deck import Area, Deck, DeckPlacement, DeckPlan, DeckProblem, Item, Numbering
from satstow.model.numbers import EXACT, EXACT_IN_PLANS, ZERO, show, tidy
from satstow.model.options import Rules
from satstow.model.outcome import Verdict, Violation
from satstow.verifier.assignment import each_once
from satstow.verifier.nearby import Nearby

TAKES_TOLERANCE = True

# Ten thousand items on one spot overlap in fifty million ways.
MOST_VIOLATIONS_OF_A_RULE = 50_000


@dataclass
class LoadedDeck:
    """One deck and what the plan puts on it."""

    problem: DeckProblem
    rules: Rules
    tolerance: Decimal
    items: dict[str, Item]
    number: int
    deck: Deck
    placed: list[DeckPlacement]

    @cached_property
    def nearby(self) -> Nearby:
        return Nearby(self.placed)

    @cached_property
    def length(self) -> Decimal:
        if self.rules.objective == "length" or self.deck.length is None:
            return max(p.y + p.length for p in self.placed) + self.problem.margin
        return self.deck.length

    def same(self, first: Decimal, second: Decimal) -> bool:
        return abs(first - second) <= self.tolerance

    def inside(self, p: DeckPlacement, area: Area, inset: Decimal = ZERO) -> bool:
        west, east = p.x - area.x, area.x + area.width - p.x - p.width
        south, north = p.y - area.y, area.y + area.length - p.y - p.length
        return min(west, east, south, north) >= inset - self.tolerance

    def pairs_closer_than(self, distance: Decimal) -> Iterator[tuple[DeckPlacement, DeckPlacement]]:
        rank = {id(p): n for n, p in enumerate(self.placed)}
        for p in self.placed:
            yield from (
                (p, q) for q in self.nearby.closer_than(distance - self.tolerance, p) if rank[id(p)] < rank[id(q)]
            )


def verdict_on(problem: DeckProblem, plan: DeckPlan, rules: Rules, tolerance: Decimal | None) -> Verdict:
    with localcontext(EXACT_IN_PLANS):
        return replace(check_deck(problem, plan, rules, tolerance or ZERO), tolerance=tolerance)


def agrees(claim: Decimal, objective: Decimal, tolerance: Decimal) -> bool:
    return EXACT.subtract(claim, objective).copy_abs() <= tolerance


def check_deck(problem: DeckProblem, plan: DeckPlan, rules: Rules, tolerance: Decimal) -> Verdict:
    items = {item.id: item for item in problem.items}
    must_go = {item.id: _why_it_must_go(item, rules) for item in problem.items}
    violations = list(each_once(must_go, [p.id for p in plan.placements], plan.unplaced))
    numbering = Numbering(problem.decks, rules.objective)
    by_deck = defaultdict(list)
    for p in plan.placements:
        number = 1 if p.deck is None else p.deck
        if not numbering.has(number):
            violations.append(Violation("bounds", (p.id,), f"{p.id} is on deck {number}, which does not exist"))
        elif p.id in items:
            by_deck[number].append(p)
    decks = [
        LoadedDeck(problem, rules, tolerance, items, number, numbering.deck(number), placed)
        for number, placed in sorted(by_deck.items())
    ]
    warnings = []
    for rule in (size, bounds, overlap, separation, gap, blocked, fixed, zone, weight, material, loading_order):
        found = list(islice((each for deck in decks for each in rule(deck)), MOST_VIOLATIONS_OF_A_RULE))
        violations += found
        if len(found) == MOST_VIOLATIONS_OF_A_RULE:
            warnings.append(f"only the first {len(found):,} violations of {found[0].rule} are listed")
    return Verdict(tuple(violations), None if violations else objective(decks, rules), warnings=tuple(warnings))


def _why_it_must_go(item: Item, rules: Rules) -> str | None:
    if rules.objective != "value":
        return "only --objective value may leave items out"
    return "it must go" if item.required or item.fixed else None


def objective(decks: list[LoadedDeck], rules: Rules) -> Decimal | None:
    if rules.objective == "length":
        return tidy(decks[0].length) if decks else ZERO
    if rules.objective == "value":
        return tidy(sum((deck.items[p.id].worth for deck in decks for p in deck.placed), ZERO))
    if rules.objective == "cost":
        return tidy(sum((deck.deck.price for deck in decks), ZERO))
    return Decimal(len(decks)) if rules.objective == "decks" else None


def size(deck: LoadedDeck) -> Iterator[Violation]:
    """An item has its own size, or is turned 90 degrees where it may turn."""
    for p in deck.placed:
        item = deck.items[p.id]
        if deck.same(p.width, item.width) and deck.same(p.length, item.length):
            continue
        if not (deck.same(p.width, item.length) and deck.same(p.length, item.width)):
            sizes = f"{show(p.width)} x {show(p.length)}, but it measures {show(item.width)} x {show(item.length)}"
            yield Violation("size", (p.id,), f"{p.id} is placed as {sizes}")
        elif not (item.rotate and deck.rules.rotation):
            yield Violation("size", (p.id,), f"{p.id} is turned, but may not turn")


def bounds(deck: LoadedDeck) -> Iterator[Violation]:
    """An item lies on the deck, and keeps the margin from its edge."""
    floor, margin = Area(ZERO, ZERO, deck.deck.width, deck.length), deck.problem.margin
    for p in deck.placed:
        if not deck.inside(p, floor):
            message = f"{p.id} ({_extent(p)}) sticks out of the {show(floor.width)} x {show(floor.length)} deck"
            yield Violation("bounds", (p.id,), message)
        elif not deck.inside(p, floor, margin):
            yield Violation("margin", (p.id,), f"{p.id} ({_extent(p)}) is less than {show(margin)} from the edge")


def overlap(deck: LoadedDeck) -> Iterator[Violation]:
    """No two interiors meet. Touching is fine."""
    for p, q in deck.pairs_closer_than(ZERO):
        yield Violation("overlap", (p.id, q.id), f"{p.id} ({_extent(p)}) overlaps {q.id} ({_extent(q)})")


def separation(deck: LoadedDeck) -> Iterator[Violation]:
    """Items of two classes keep the classes' distance along x or along y."""
    members = defaultdict(list)
    for p in deck.placed:
        members[deck.items[p.id].cargo_class].append(p)
    nearby = {name: Nearby(placed) for name, placed in members.items()} if deck.problem.separation else {}
    for rule in deck.problem.separation:
        first, second = rule.classes
        if rule.distance == 0 or second not in nearby:
            continue
        for p in members[first]:
            for q in nearby[second].closer_than(rule.distance - deck.tolerance, p):
                if first != second or p.id < q.id:
                    need = f"classes {first} and {second} need {show(rule.distance)}"
                    yield Violation("separation", (p.id, q.id), f"{p.id} and {q.id} are {_apart(p, q)} apart; {need}")


def gap(deck: LoadedDeck) -> Iterator[Violation]:
    """Any two items keep the gap along x or along y."""
    if deck.problem.gap:
        for p, q in deck.pairs_closer_than(deck.problem.gap):
            message = f"{p.id} and {q.id} are {_apart(p, q)} apart; all items need {show(deck.problem.gap)}"
            yield Violation("gap", (p.id, q.id), message)


def blocked(deck: LoadedDeck) -> Iterator[Violation]:
    """Nothing stands in a blocked area."""
    for area in deck.deck.blocked:
        for p in deck.nearby.closer_than(-deck.tolerance, area):
            yield Violation("blocked", (p.id,), f"{p.id} stands in {area.name or 'a blocked area'} ({_extent(area)})")


def fixed(deck: LoadedDeck) -> Iterator[Violation]:
    """A fixed item stays as it stands."""
    for p in deck.placed:
        spot = deck.items[p.id].fixed
        if spot is None:
            continue
        unmoved = deck.same(p.x, spot.x) and deck.same(p.y, spot.y) and deck.same(p.width, spot.width)
        if not unmoved or deck.number != (spot.deck or 1):
            where = _extent(spot) + (f" on deck {spot.deck}" if spot.deck else "")
            yield Violation("fixed", (p.id,), f"{p.id} is fixed at {where}, but the plan moves it")


def zone(deck: LoadedDeck) -> Iterator[Violation]:
    """An item with a zone lies wholly inside it."""
    for p in deck.placed:
        area = deck.items[p.id].zone
        if area and not (deck.inside(p, area) and area.deck in (None, deck.number)):
            yield Violation("zone", (p.id,), f"{p.id} is outside its zone {area.name} ({_extent(area)})")


def weight(deck: LoadedDeck) -> Iterator[Violation]:
    """A deck carries no more than its limit."""
    total, limit = sum((deck.items[p.id].weight for p in deck.placed), ZERO), deck.deck.max_weight
    if limit is not None and total > limit:
        message = f"deck {deck.number} carries {show(total)}, over its limit of {show(limit)}"
        yield Violation("weight", tuple(p.id for p in deck.placed), message)


def material(deck: LoadedDeck) -> Iterator[Violation]:
    """An item goes only on a deck of its material. A deck that names none takes any one, and an item that names
    none goes anywhere."""
    named = [item for p in deck.placed if (item := deck.items[p.id]).material]
    if deck.deck.material:
        for item in named:
            if item.material != deck.deck.material:
                message = f"{item.id} is of {item.material}, but deck {deck.number} is of {deck.deck.material}"
                yield Violation("material", (item.id,), message)
    elif named:
        shares = Counter(item.material for item in named)
        usual = max(named, key=lambda item: (bool(item.fixed), shares[item.material]))
        for item in named:
            if item.material != usual.material:
                message = f"{item.id} is of {item.material}, but shares deck {deck.number} with {usual.id}"
                yield Violation("material", (item.id, usual.id), f"{message}, of {usual.material}")


def loading_order(deck: LoadedDeck) -> Iterator[Violation]:
    """Each item touches a wall or an earlier item, both to the north and to the west.

    Fixed items are there from the start, and blocked areas count as walls. With a margin or a gap, an item
    touches what it stands at exactly that distance from.
    """
    if not deck.rules.loading_order:
        return
    arriving = [p for p in deck.placed if not deck.items[p.id].fixed]
    turns = Counter(p.order for p in arriving)
    margin, space = deck.problem.margin, deck.problem.gap
    for p in arriving:
        if p.order is None or turns[p.order] > 1:
            yield Violation("loading-order", (p.id,), f"{p.id} has no turn of its own in the loading order")
            continue
        there: list[tuple[DeckPlacement | Area, Decimal]] = [(area, ZERO) for area in deck.deck.blocked]
        for q in deck.nearby.closer_than(space + deck.tolerance + min(p.width, p.length), p):
            if deck.items[q.id].fixed or (q.order is not None and q.order < p.order):
                there.append((q, space))
        west = deck.same(p.x, margin) or any(
            deck.same(q.x + q.width + d, p.x) and q.y < p.y + p.length + d and p.y < q.y + q.length + d
            for q, d in there
        )
        north = deck.same(p.y + p.length + margin, deck.length) or any(
            deck.same(p.y + p.length + d, q.y) and q.x < p.x + p.width + d and p.x < q.x + q.width + d for q, d in there
        )
        for side, touches in (("north", north), ("west", west)):
            if not touches:
                message = f"{p.id}, loaded as number {p.order}, touches no wall or earlier item to the {side}"
                yield Violation("loading-order", (p.id,), message)


def _extent(p: DeckPlacement | Area) -> str:
    return f"x {show(p.x)} to {show(p.x + p.width)}, y {show(p.y)} to {show(p.y + p.length)}"


def _apart(p: DeckPlacement, q: DeckPlacement) -> str:
    return show(max(q.x - p.x - p.width, p.x - q.x - q.width, q.y - p.y - p.length, p.y - q.y - q.length, ZERO))
