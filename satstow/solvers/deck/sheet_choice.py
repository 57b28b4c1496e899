"""Chooses among sheets that differ in cost: a mix for a budget, and the cheapest sheet for a finished load."""

import math
import random
from collections import Counter, defaultdict

from satstow.encodings.deck.packing import AXES, Box, Layout, Packing, boxes
from satstow.solvers.deck.bounds.stock import spare_budget

_BLURS = (0.0, 0.1, 0.3, 1.0)
_DRAWS = 6


def drawn_mix(packing: Packing, chance: random.Random) -> list[int] | None:
    """Sheets within the budget that look as if they could take all pieces: the roomiest of a few random mixes."""
    mixes = filter(None, (_mix(packing, chance) for _ in range(chance.choice((1, _DRAWS)))))
    return max(mixes, key=lambda mix: sum(math.prod(packing.sheets[n].size) for n in mix), default=None)


def _mix(packing: Packing, chance: random.Random) -> list[int] | None:
    """A sheet for each piece that has none yet, then room for each material, then whatever the rest will buy. Each
    time the cheapest for its capacity comes first, with the prices blurred."""
    stock, budget, blur = packing.stock, spare_budget(packing), chance.choice(_BLURS)
    area, weight = sum(p.area for p in packing.pieces), sum(p.weight for p in packing.pieces)
    rooms = [math.prod(sheet.size) for sheet, _ in stock]
    for kind, (sheet, _) in enumerate(stock):
        if weight and sheet.max_weight is not None:
            rooms[kind] = min(rooms[kind], -(-area * sheet.max_weight // weight))
    rates = {k: stock[k][0].cost / room * (1 + blur * chance.random()) for k, room in enumerate(rooms) if room > 0}
    ranked = sorted(rates, key=rates.__getitem__)
    taken = [len(numbers) * (sheet.in_use or not sheet.cost) for sheet, numbers in stock]

    def can_buy(kind: int) -> int:
        sheet, numbers = stock[kind]
        return min(len(numbers) - taken[kind], max(budget, 0) // max(sheet.cost, 1))

    def buy(kind: int, count: int) -> int:
        nonlocal budget
        count = max(min(count, can_buy(kind)), 0)
        taken[kind], budget = taken[kind] + count, budget - count * stock[kind][0].cost
        return count * rooms[kind]

    needs: Counter[tuple[int, ...]] = Counter()
    for piece, copies in Counter(packing.pieces).items():
        needs[tuple(kind for kind in ranked if packing.has_room(piece, stock[kind][1][0]))] += copies * piece.area
    for hosts in sorted(needs, key=len):
        lacking = sum(need for others, need in needs.items() if set(others) <= set(hosts))
        # The choosiest pieces seldom fill their sheets, so how much more room they get is drawn too.
        wish = lacking if len(hosts) == len(ranked) else int(lacking * chance.uniform(1, 1 + blur))
        held = sum(taken[kind] * rooms[kind] for kind in hosts)
        for kind in hosts if len(hosts) < len(ranked) else ():
            held += buy(kind, -(-(wish - held) // rooms[kind]))
        if len(hosts) < len(ranked) and held < lacking:
            return None
    for kind in ranked:
        buy(kind, can_buy(kind) - chance.choice((0, 0, 1, 2, chance.randint(0, can_buy(kind)))))
    for kind in ranked:
        buy(kind, can_buy(kind))
    if budget < 0 or sum(count * room for count, room in zip(taken, rooms)) < area:
        return None
    return sorted(n for count, (_, numbers) in zip(taken, stock) for n in numbers[:count])


def on_cheapest_sheets(packing: Packing, layout: Layout) -> Layout:
    """Each load moves, as it lies, to the cheapest sheet that is free and takes it. Types are used in order."""
    loads: dict[int, list[tuple[int, Box]]] = defaultdict(list)
    for n, number, box in boxes(packing, layout):
        loads[number].append((n, box))
    stock = sorted(packing.stock, key=lambda entry: entry[0].cost)
    kinds = {n: kind for kind, (_, numbers) in enumerate(stock) for n in numbers}
    chosen = {number: kinds[number] for number in sorted(loads)}
    taken = Counter(chosen.values())
    for number in sorted(loads, key=lambda number: -packing.sheets[number].cost):
        for kind, (sheet, numbers) in enumerate(stock):
            if sheet.cost >= packing.sheets[number].cost:
                break
            if taken[kind] < len(numbers) and _takes(packing, numbers[0], number, loads[number]):
                taken.update({chosen[number]: -1, kind: 1})
                chosen[number] = kind
                break
    free = [iter(numbers) for _, numbers in stock]
    moved = {number: next(free[kind]) for number, kind in chosen.items()}
    return [spot and spot._replace(sheet=moved[spot.sheet]) for spot in layout]


def _takes(packing: Packing, number: int, before: int, load: list[tuple[int, Box]]) -> bool:
    new, old = packing.sheets[number], packing.sheets[before]
    clear = new.obstacles == old.obstacles or not (new.obstacles or packing.touching)
    strong = new.max_weight is None or sum(packing.pieces[n].weight for n, _ in load) <= new.max_weight
    alike = (new.windows, new.exit, new.weak) in ((old.windows, old.exit, old.weak), ((None, None), None, ()))
    if old.in_use or not (clear and strong and alike):
        return False
    rooms = ((packing.room(packing.pieces[n], number), box) for n, box in load)
    return all(room.low[a] <= box.low[a] and box.high[a] <= room.high[a] for room, box in rooms for a in AXES)
