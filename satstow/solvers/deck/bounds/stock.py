"""What a budget can buy, where sheets differ in cost. All of it is exact."""

from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from satstow.encodings.deck.packing import Packing, Sheet

_MOST_NODES, _MOST_TYPES = 2000, 200


class _Offer(NamedTuple):
    cost: int
    capacity: int
    copies: int


def spare_budget(packing: Packing) -> int:
    """What is left once the sheets with fixed items are paid for."""
    budget = sum(sheet.cost for sheet in packing.sheets) if packing.max_cost is None else packing.max_cost
    return budget - sum(sheet.cost for sheet, _ in packing.stock if sheet.in_use)


def affordable(packing: Packing) -> list[int]:
    """The sheets that some layout within the budget may need: of each type, as many as the budget pays for."""
    budget, kept = max(spare_budget(packing), 0), []
    for sheet, numbers in packing.stock:
        kept += numbers if sheet.in_use or not sheet.cost else numbers[: budget // sheet.cost]
    return sorted(kept)


def most_sheets(packing: Packing) -> int:
    budget, count = spare_budget(packing), 0
    if budget < 0:
        return 0
    for sheet, numbers in sorted(packing.stock, key=lambda entry: entry[0].cost):
        cost = 0 if sheet.in_use else sheet.cost
        copies = min(len(numbers), budget // cost) if cost else len(numbers)
        budget, count = budget - copies * cost, count + copies
    return count


def may_hold(packing: Packing, capacity: Callable[[Sheet], int], need: int) -> bool:
    """False if no mix of sheets within the budget has the capacity. This is a bounded knapsack, searched depth first
    under Dantzig's bound. A search that grows long is given up, which refutes nothing."""
    copies: Counter[tuple[int, int]] = Counter()
    for sheet, numbers in packing.stock:
        copies[0 if sheet.in_use else sheet.cost, max(capacity(sheet), 0)] += len(numbers)
    need -= sum(room * count for (cost, room), count in copies.items() if not cost)
    offers = [_Offer(cost, room, count) for (cost, room), count in copies.items() if cost and room]
    offers.sort(key=lambda offer: Fraction(offer.cost, offer.capacity))
    nodes = _MOST_NODES if len(offers) <= _MOST_TYPES else 0

    def promising(first: int, budget: int, need: int) -> bool:
        for cost, room, count in offers[first:]:
            if cost * count > budget:
                return room * budget >= need * cost
            budget, need = budget - cost * count, need - room * count
        return need <= 0

    def search(first: int, budget: int, need: int) -> bool:
        nonlocal nodes
        nodes -= 1
        if need <= 0 or nodes < 0:
            return True
        cost, room, count = offers[first]
        for taken in range(min(count, budget // cost), -1, -1):
            rest = first + 1, budget - taken * cost, need - taken * room
            if not promising(*rest):  # With fewer of the best that is left, the bound only falls.
                return False
            if search(*rest):
                return True
        return False

    budget = spare_budget(packing)
    return budget >= 0 and promising(0, budget, need) and search(0, budget, need)
