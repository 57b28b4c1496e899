"""Knapsack bounds on the value of one sheet: by area, by weight, and by areas under dual feasible functions."""

from collections.abc import Sequence
from typing import Any

from satstow.encodings.deck.packing import AXES, Packing, Piece, X, Y
from satstow.solvers.deck.bounds.counting import dual_feasible_functions, free_area

_MOST_FUNCTIONS = 40  # On each axis.


def knapsacks(
    packing: Packing, kinds: Sequence[Piece], copies: Sequence[int], most: int, full: int, coarse: int
) -> tuple[list[list[int]], Any]:
    """What each kind takes of each measure, whose capacity is `full`; and a table by kind, measure and room.

    The table has the most that the kinds from that one on can be worth in a room of `room << coarse`, or up to the next
    such. All sizes are rounded down, so it errs upwards.
    """
    import numpy

    measures = [(free_area(packing), [kind.area for kind in kinds])]
    if (limit := packing.sheets[0].max_weight) is not None:
        measures.append((limit, [kind.weight for kind in kinds]))
    measures += _rescaled_areas(packing, kinds, copies, most - len(measures))
    takes = [[size * full // max(room, 1) if size <= room else full + 1 for size in sizes] for room, sizes in measures]
    tables = numpy.zeros((len(kinds) + 1, len(takes), (full >> coarse) + 1), numpy.int64)
    for n in reversed(range(len(kinds))):
        tables[n] = tables[n + 1]
        for row, measure in zip(tables[n], takes):
            size = measure[n] >> coarse
            for _ in range(min(copies[n], full // max(measure[n], 1))):
                numpy.maximum(row[size:], row[: len(row) - size] + kinds[n].value, out=row[size:])
    return takes, tables


def _rescaled_areas(
    packing: Packing, kinds: Sequence[Piece], copies: Sequence[int], most: int
) -> list[tuple[int, list[int]]]:
    """Those whose fractional knapsacks are the tightest. Floating point only ranks them."""
    import numpy

    if not kinds or not all(packing.extent):
        return []
    scaled = []
    for axis in AXES:
        sizes = [[kind.shapes[turn][axis] for kind in kinds] for turn in (0, -1)]
        functions = dual_feasible_functions(extent := packing.extent[axis], sizes[0] + sizes[1], _MOST_FUNCTIONS)
        scaled.append([(f(extent), [[f(min(size, extent)) for size in row] for row in sizes]) for f in functions])
    across, along = (numpy.array([numpy.array(rows) / (room or 1) for room, rows in each]) for each in scaled)
    shares = (across[:, None] * along[None]).min(axis=2).reshape(-1, len(kinds)) * copies + 1e-12
    worths = numpy.array([float(kind.value) for kind in kinds]) * copies + 1e-12
    order = numpy.argsort(shares / numpy.where([kind.required for kind in kinds], numpy.inf, worths), kind="stable")
    shares = numpy.take_along_axis(shares, order, 1)
    bounds = (worths[order] * ((1 - shares.cumsum(1) + shares) / shares).clip(0, 1)).sum(1)
    pairs = (divmod(int(n), len(along)) for n in numpy.argsort(bounds, kind="stable")[:most])
    return [
        (width * length, [min(w * h, v * k) for w, v, h, k in zip(*widths, *lengths)])
        for (width, widths), (length, lengths) in ((scaled[X][a], scaled[Y][b]) for a, b in pairs)
    ]
