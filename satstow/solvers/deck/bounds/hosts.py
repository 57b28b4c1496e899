"""Hall's condition: the pieces that only some types of sheet can take must fit on those, however many others there are.

A piece's *hosts* are the types that are large and strong enough for it, and that its zone and material allow.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from satstow.encodings.deck.packing import Packing, Piece
from satstow.solvers.deck.bounds.counting import by_scalings, by_totals
from satstow.solvers.deck.questions import Refuted, Steps, first_answer
from satstow.solvers.race.incumbent import Incumbent

NAME = "stock bound"
_MOST_SETS, _MOST_PAIRS = 20, 200_000  # Sets of hosts to try; and kinds times types.


def too_few_hosts(packing: Packing, incumbent: Incumbent) -> Iterator[float]:
    """A strategy. It takes no heed of costs, so it is tried once."""
    if isinstance(answer := (yield from by_hosts(packing)), Refuted):
        incumbent.prove(math.inf, answer.by, answer.reason)


def by_hosts(packing: Packing) -> Steps:
    stock, kinds = packing.stock, {piece for piece in packing.pieces if piece.required}
    guests: dict[frozenset[int], set[Piece]] = defaultdict(set)
    for kind in kinds if len(kinds) * len(stock) <= _MOST_PAIRS else ():
        roomy = [(n, sheet) for n, (sheet, numbers) in enumerate(stock) if packing.has_room(kind, numbers[0])]
        guests[frozenset(n for n, s in roomy if s.max_weight is None or kind.weight <= s.max_weight)].add(kind)
    yield 3e-6 * min(len(kinds) * len(stock), _MOST_PAIRS)
    if frozenset() in guests:
        return Refuted(NAME, "no deck is both large and strong enough for one of the items")
    supplies = {hosts: sorted(number for n in hosts for number in stock[n][1]) for hosts in guests}
    for hosts in sorted(guests, key=lambda hosts: (len(supplies[hosts]), sorted(hosts)))[:_MOST_SETS]:
        tied = {kind for others, each in guests.items() if others <= hosts for kind in each}
        pieces = tuple(filter(tied.__contains__, packing.pieces))
        if len(hosts) < len(stock) and len(pieces) > len(supplies[hosts]):
            part = replace(packing, pieces=pieces, objective="fit", max_cost=None).on_sheets(supplies[hosts])
            if (yield from first_answer([by_totals, by_scalings], part)):
                return Refuted(NAME, "some items can go only on some types of deck, and there are too few of those")
    return None
