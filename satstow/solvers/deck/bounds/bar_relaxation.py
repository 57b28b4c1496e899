"""The bar relaxation (Scheithauer, 1999): slice the pieces into bars one unit thick, and pack the bars into rows.

Its linear program is solved by column generation, in floating point, but only to suggest a price for each bar. The
refutation is exact: with whole-number prices, the pieces cost more than all rows could hold if each were the dearest.
"""

from collections import Counter
from typing import Any

from satstow.encodings.deck.packing import AXES, Packing, Shape
from satstow.solvers.backends.highs import CoveringProgram
from satstow.solvers.deck.bounds.counting import relaxations, sheets_allowed
from satstow.solvers.deck.questions import Refuted, Steps

_MOST_KINDS, _MOST_PIECES, _MOST_CELLS, _MOST_ROUNDS = 120, 400, 2000, 600
# A row of the most pieces, each at the highest price, must stay within the knapsack's 64 bits.
_PRICE_SCALE, _HIGHEST_PRICE = 2**40, 1e3
_LARGEST_SHARE = 1e6  # HiGHS refuses a column with a huge entry. A lesser share only changes what it suggests.

Kinds = list[tuple[list[Shape], int]]  # A kind's (cells of a row, rows) for each shape, and its copies.


def by_bars(packing: Packing) -> Steps:
    for relaxed in relaxations(packing):
        copies = Counter(tuple(sorted(piece.shapes)) for piece in relaxed.pieces)
        if len(copies) > _MOST_KINDS or len(relaxed.pieces) > _MOST_PIECES or not all(relaxed.extent):
            continue
        for axis in AXES:
            cell = -(-relaxed.extent[axis] // _MOST_CELLS)  # Rounding down keeps every real row possible.
            kinds = [([(s[axis] // cell, s[1 - axis]) for s in shapes], n) for shapes, n in copies.items()]
            rows = relaxed.extent[1 - axis] * sheets_allowed(packing)
            if answer := (yield from _too_few_rows(kinds, relaxed.extent[axis] // cell, rows)):
                return answer
    return None


def _too_few_rows(kinds: Kinds, width: int, rows: int) -> Steps:
    master = CoveringProgram([copies for _, copies in kinds])
    longest = max(length for shapes, _ in kinds for _, length in shapes)
    for n, (shapes, _) in enumerate(kinds):
        master.add_column({n: min(longest / max(length for _, length in shapes), _LARGEST_SHARE)})
    for _ in range(_MOST_ROUNDS):
        if (least := master.solve()) is None or least * longest <= rows:
            return None
        duals = [min(dual, 1.0) if dual > 0 else 0.0 for dual in master.duals()]
        prices = [
            [int(d * min(longest / length, _HIGHEST_PRICE) * _PRICE_SCALE) for _, length in k[0]]
            for d, k in zip(duals, kinds)
        ]
        dearest, row = _dearest_row(kinds, prices, width)
        owed = sum(n * min(p * length for p, (_, length) in zip(ps, shapes)) for ps, (shapes, n) in zip(prices, kinds))
        if owed > dearest * rows:
            return Refuted("bar relaxation", "the items would not fit even if they were cut into strips")
        if dearest <= _PRICE_SCALE * (1 + 1e-7):
            return None
        shares: dict[int, float] = {}
        for kind, shape in row:
            shares[kind] = shares.get(kind, 0) + min(longest / kinds[kind][0][shape][1], _LARGEST_SHARE)
        if not master.add_column(shares):
            return None
        yield 5e-4 + 2e-5 * sum(copies for _, copies in kinds)
    return None


def _dearest_row(kinds: Kinds, prices: list[list[int]], width: int) -> tuple[int, list[tuple[int, int]]]:
    """A knapsack in which each copy may be taken once, in one shape. Gives the price and the (kind, shape) pairs."""
    import numpy

    best: Any = numpy.zeros(width + 1, dtype=numpy.int64)
    stages = []
    for kind, (shapes, copies) in enumerate(kinds):
        for _ in range(copies if any(prices[kind]) else 0):
            before, best = best, best.copy()
            for (cells, _), price in zip(shapes, prices[kind]):
                if cells <= width:
                    numpy.maximum(best[cells:], before[: width + 1 - cells] + price, out=best[cells:])
            stages.append((kind, before))
    row, room, left = [], width, int(best[width])
    for kind, before in reversed(stages):
        for shape, ((cells, _), price) in enumerate(zip(kinds[kind][0], prices[kind])):
            if before[room] != left and cells <= room and before[room - cells] + price == left:
                row.append((kind, shape))
                room, left = room - cells, left - price
                break
    return int(best[width]), row
