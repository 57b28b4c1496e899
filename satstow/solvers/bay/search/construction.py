"""First plans: one from nothing, and one that realises given counts.

Both are greedy, and may leave a rule broken for the annealing to repair. Only a valid plan is ever offered.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from satstow.encodings.bay.stowage import Box, Column, Load, Stowage, boxes_in
from satstow.solvers.bay.search.solution import Solution, Tally

_STACKS_TRIED, _PARTNERS_TRIED, _PATIENCE = 12, 100, 60
_BALANCING_ROUNDS = 200


def greedy(stowage: Stowage) -> Solution:
    """The hardest to place and the latest to leave go first, each where it costs least and breaks no rule."""
    candidate = Solution(stowage)
    waiting = sorted(stowage.loose, key=lambda box: (box.may_stay, not box.plugged, box.size, -box.port, box.weight))
    candidate.ashore = []
    for index, column in enumerate(stowage.columns):
        candidate.piles[index] = [_complete(column, level, waiting) for level in column.halves]
        candidate.tallies[index] = candidate.tally(index, candidate.piles[index])
    refusals: dict[tuple[int, int, bool], dict[int, int]] = defaultdict(
        lambda: dict.fromkeys(range(len(candidate.piles)), 0)
    )
    while waiting:
        box = waiting.pop(0)
        stacks = refusals[box.size, box.height, box.plugged]
        if not any(_insert(candidate, box, load, waiting, stacks) for load in _loads_with(box, waiting, stowage)):
            candidate.ashore.append(box)
    return candidate


def _loads_with(box: Box, waiting: list[Box], stowage: Stowage) -> Iterator[Load]:
    if box.size == 2:
        yield box, box
        return
    may_pair = stowage.segregation.may_pair
    partners = (other for other in waiting if other.size == 1 and may_pair(box.danger, other.danger))
    twenties = list(islice(partners, _PARTNERS_TRIED))
    if twenties:
        yield box, twenties[0]
        plain = min(twenties, key=lambda other: (other.plugged, bool(other.danger), abs(other.port - box.port)))
        yield from ((box, plain), (plain, box))
    if stowage.rules.singles:
        yield from ((box, None), (None, box))


def _insert(candidate: Solution, box: Box, load: Load, waiting: list[Box], stacks: dict[int, int]) -> bool:
    """`stacks` counts refusals of such containers. In a large bay, a stack that keeps refusing is asked no more."""
    prices = candidate.stowage.prices
    best: tuple[tuple[int, int], int, list[Load], Tally] | None = None
    tried = 0
    for index in filter(candidate.has_room, list(stacks)):
        pile, before, suits = candidate.piles[index], candidate.tallies[index], False
        for place in {len(pile), natural_place(candidate.columns[index], pile, load)}:
            grown = [*pile[:place], load, *pile[place:]]
            after = candidate.tally(index, grown)
            if after.faults <= before.faults and not after.overweight and not candidate.clashes({index: after}):
                suits, worth = True, (after.faults - before.faults, after.cost(prices) - before.cost(prices))
                if best is None or worth < best[0]:
                    best = worth, index, grown, after
        tried += suits
        stacks[index] = 0 if suits else stacks[index] + 1
        if stacks[index] > _PATIENCE and len(stacks) > 2 * _STACKS_TRIED:
            del stacks[index]
        if tried == _STACKS_TRIED:
            break
    if best:
        _, index, candidate.piles[index], candidate.tallies[index] = best
        for partner in boxes_in(load):
            if partner is not box:
                waiting.remove(partner)
    return best is not None


def natural_place(column: Column, pile: Sequence[Load], load: Load) -> int:
    """Where in the pile the load keeps 20' below 40' and later ports below earlier ones."""
    rank = _rank(load)
    return next((place for place in range(len(column.halves), len(pile)) if _rank(pile[place]) > rank), len(pile))


def _rank(load: Load) -> tuple[int, int, bool]:
    first, second = load[0] or load[1], load[1] or load[0]
    assert first and second
    return first.size, -first.port - second.port, not (first.plugged or second.plugged)


def realise(stowage: Stowage, shares: list[list[Box]]) -> Solution:
    """Pile up each stack's share of the containers, then even out the weights."""
    candidate = Solution(stowage, [_pile_up(column, share) for column, share in zip(stowage.columns, shares)])
    balance(candidate)
    return candidate


def _pile_up(column: Column, share: list[Box]) -> list[Load]:
    waiting = sorted(share, key=lambda box: (box.size, box.on_top, -box.port, not box.plugged, -box.height))
    pile = [_complete(column, level, waiting) for level in column.halves]
    for level in column.free:
        if waiting:
            size = waiting[0].size
            fore = _pick(column, level, 0, size, waiting, column.plugs[level]) or waiting.pop(0)
            plugs = column.plugs[level] - fore.plugged
            pile.append((fore, fore if size == 2 else _pick(column, level, 1, 1, waiting, plugs)))
    return pile


def _complete(column: Column, level: int, waiting: list[Box]) -> Load:
    """The cell with a partner for its lone 20'."""
    fore, aft = load = column.on_board[level]
    partner = _pick(column, level, int(aft is None), 1, waiting, column.plugs[level] - boxes_in(load)[0].plugged)
    return fore or partner, aft or partner


def _pick(column: Column, level: int, side: int, size: int, waiting: list[Box], plugs: int) -> Box | None:
    """Take the first container that suits the slot; a plugged one if the plugs further up would not do for all."""
    suited = [
        box
        for box in waiting
        if box.size == size and column.open_to[box.kind] >> (2 * level + side) & 1 and box.plugged <= plugs
    ]
    if not suited:
        return None
    cells = (sum(box.size == size for box in waiting) * size + side + 1) // 2
    later = sum(min(count, 3 - size) for count in column.plugs[level + 1 : level + cells])
    later += size == 1 and side == 0 and plugs == 2
    pressing = sum(box.plugged and box.size == size for box in waiting) > later
    box = next((box for box in suited if box.plugged), suited[0]) if pressing else suited[0]
    waiting.remove(box)
    return box


def balance(candidate: Solution) -> None:
    """Exchange containers of one kind, which changes nothing but weights, until no stack is over its limit.

    Each exchange evens out the spare capacity of two stacks, so weight also passes through stacks that are not over.
    """
    if not any(each.overweight for each in candidate.tallies):
        return
    places: dict[int, list[tuple[int, Box]]] = defaultdict(list)
    quay = len(candidate.piles)
    for index, boxes in enumerate(
        [*([b for load in pile for b in boxes_in(load)] for pile in candidate.piles), candidate.ashore]
    ):
        for box in boxes:
            if box.kind >= 0:
                places[box.kind].append((index, box))
    was = [box for kind in places.values() for _, box in kind]
    plenty = 4 * sum(box.weight for box in was)
    spare = [
        plenty if c.max_weight is None else c.max_weight - candidate.weight(i) for i, c in enumerate(candidate.columns)
    ]
    spare.append(plenty)
    for _ in range(_BALANCING_ROUNDS):
        by_need = sorted(range(quay), key=spare.__getitem__)
        if spare[by_need[0]] >= 0 or not any(_lighten(index, list(places.values()), spare) for index in by_need):
            break
    now: dict[Box | None, Box] = dict(zip(was, (box for kind in places.values() for _, box in kind)))
    candidate.piles = [[(now.get(fore, fore), now.get(aft, aft)) for fore, aft in pile] for pile in candidate.piles]
    candidate.ashore = [now[box] for box in candidate.ashore]
    candidate.tallies = [candidate.tally(index, pile) for index, pile in enumerate(candidate.piles)]


def _lighten(index: int, kinds: list[list[tuple[int, Box]]], spare: list[int]) -> bool:
    """Make the exchange out of this stack that most lowers the sum of the squared spare capacities."""
    best, exchange = 0, None
    for places in kinds:
        for mine, (here, heavy) in enumerate(places):
            if here == index:
                for theirs, (there, light) in enumerate(places):
                    moved = heavy.weight - light.weight
                    if moved > 0 and (gain := moved * (spare[there] - spare[here] - moved)) > best:
                        best, exchange = gain, (places, mine, theirs)
    if exchange:
        places, mine, theirs = exchange
        (here, heavy), (there, light) = places[mine], places[theirs]
        places[mine], places[theirs] = (here, light), (there, heavy)
        spare[here] += heavy.weight - light.weight
        spare[there] -= heavy.weight - light.weight
    return exchange is not None
