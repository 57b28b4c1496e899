"""Quick refutations by counting: weight, area, dual feasible functions and cliques.

Each sets what the pieces need in any layout against the most that the sheets have, in exact arithmetic.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, pairwise, product
from operator import mul

from satstow.encodings.deck.packing import AXES, Packing, Piece, Shape, Sheet, X, Y
from satstow.encodings.deck.variables import trimmed
from satstow.encodings.deck.waste import free_length
from satstow.solvers.deck.bounds.lifting import reduced
from satstow.solvers.deck.bounds.stock import may_hold, most_sheets
from satstow.solvers.deck.questions import Refuted, Steps
from satstow.solvers.race.turns import Advance

Scaling = Callable[[int], int]

_MOST_PRODUCTS = 150_000
_MOST_SHARES, _BITS = 20_000, 32
_MOST_CLIQUE_PIECES = 40
_MANY_PIECES = 500  # From here on, merely listing them takes time that the skyline needs.
_MOST_GROUPS, _MOST_HALOS = 6, 3


def by_totals(packing: Packing) -> Steps:
    yield 5e-6 * len(packing.pieces)
    if any(piece.required and not packing.fitting_shapes(piece) for piece in set(packing.pieces)):
        return Refuted("size", "an item is too large for the deck")
    if sheets_allowed(packing) < sum(sheet.in_use for sheet in packing.sheets):
        return Refuted("fixed items")
    weight = packing.least_placed(lambda piece: piece.weight)
    if not _holds(packing, lambda sheet: weight if sheet.max_weight is None else max(sheet.max_weight, 0), weight):
        return Refuted("weight bound", "the items weigh more than the deck may carry")
    areas = {sheet: free_area(replace(packing, sheets=(sheet,))) for sheet in set(packing.sheets)}
    if not _holds(packing, areas.__getitem__, packing.least_placed(lambda piece: piece.area)):
        return Refuted("area bound", "the items need more area than the deck has")
    return None


def by_scalings(packing: Packing) -> Steps:
    """A dual feasible function rescales sizes so that whatever fits in a row still does (Fekete and Schepers, 2004).
    Rescaled on both axes, the pieces must still pass the test of area."""
    if len(packing.pieces) > _MANY_PIECES:
        yield Advance(5e-5 * len(packing.pieces))
    if packing.objective == "cost" and packing.max_cost is not None and _least_cost(packing) > packing.max_cost:
        return Refuted("dual feasible functions", "the items cannot help wasting more space than the cost allows")
    for relaxed in relaxations(packing):
        if not all(map(relaxed.fitting_shapes, set(relaxed.pieces))):
            return Refuted("size lifting", "the items that span the deck leave no room for another")
        relaxed = trimmed(relaxed)[0]
        kinds = Counter(piece.shapes for piece in relaxed.pieces)
        most = max(3, int((_MOST_PRODUCTS / (2 * len(kinds))) ** 0.5))
        across, along = (_rescaled(kinds, axis, relaxed.extent[axis], most) for axis in AXES)
        for width, first_widths, last_widths in across:
            for length, first_lengths, last_lengths in along:
                areas = map(min, map(mul, first_widths, first_lengths), map(mul, last_widths, last_lengths))
                if sum(map(mul, areas, kinds.values())) > width * length * sheets_allowed(packing):
                    return Refuted("dual feasible functions", "the items cannot help wasting more space than there is")
        yield 2e-7 * len(across) * len(along) * len(kinds) + 1e-3
    return None


def by_cliques(packing: Packing) -> Steps:
    """Pieces of which no two can stand side by side must stand in a row."""
    pieces = [piece for piece in trimmed(packing)[0].pieces if piece.required]
    for axis in AXES if sheets_allowed(packing) == 1 else ():
        largest = sorted(pieces, key=lambda p: -p.least(axis) - max(packing.gaps[p.group]))[:_MOST_CLIQUE_PIECES]
        conflicts = [
            (m, n)
            for (m, a), (n, b) in combinations(enumerate(largest), 2)
            if a.least(axis) + packing.gaps[a.group][b.group] + b.least(axis) > packing.extent[axis]
        ]
        if conflicts:
            import networkx

            graph = networkx.Graph(conflicts)
            networkx.set_node_attributes(graph, {n: largest[n].least(1 - axis) for n in graph}, "size")
            if networkx.max_weight_clique(graph, "size")[1] > packing.extent[1 - axis]:
                return Refuted("clique bound", "items that cannot stand side by side are too long in a row")
        yield 1e-5 * len(conflicts) + 1e-3
    return None


def sheets_allowed(packing: Packing) -> int:
    if packing.objective == "cost":
        return most_sheets(packing)
    limited = packing.objective == "decks" and packing.max_cost is not None
    return min(packing.max_cost or 0, len(packing.sheets)) if limited else len(packing.sheets)


def relaxations(packing: Packing) -> Iterator[Packing]:
    """Plain packings of required pieces that have a layout if this one has."""
    pieces = [piece for piece in trimmed(packing)[0].pieces if piece.required]
    for growth in _growths(packing.gaps):
        members = [(piece.shapes, growth[piece.group]) for piece in pieces if piece.group in growth]
        grown = tuple(Piece(tuple((w + more, h + more) for w, h in shapes)) for shapes, more in members)
        sheet = Sheet((packing.extent[X] + max(growth.values()), packing.extent[Y] + max(growth.values())))
        if grown:
            yield reduced(Packing(grown, (sheet,) * min(len(packing.sheets), 2))).packing


def _growths(gaps: Sequence[Sequence[int]]) -> Iterator[dict[int, int]]:
    """Ways to give some groups a halo, half of it on each side, such that no two of their pieces come to overlap."""
    everyone = range(len(gaps))
    yield dict.fromkeys(everyone, 0)
    aloof = [group for group in everyone if gaps[group][group]][:_MOST_GROUPS]
    for groups in (groups for size in (1, 2, 3) for groups in combinations(aloof, size)):
        widest = min(gaps[a][b] for a in groups for b in groups)
        room = {other: min(widest, *(2 * gaps[other][a] for a in groups)) for other in everyone}
        for halo in sorted(set(room.values()) - {0})[-_MOST_HALOS:]:
            yield {other: 0 for other in everyone if room[other] >= halo} | dict.fromkeys(groups, halo)


def _holds(packing: Packing, capacity: Callable[[Sheet], int], need: int) -> bool:
    if packing.objective == "cost":
        return may_hold(packing, capacity, need)
    return sum(sorted(map(capacity, packing.sheets), reverse=True)[: sheets_allowed(packing)]) >= need


def _least_cost(packing: Packing) -> int:
    stock = packing.stock
    kinds = Counter(piece for piece in packing.pieces if piece.required)
    if len(kinds) * len(stock) ** 2 > _MOST_SHARES:
        return 0
    hosts = ([n for n, (_, numbers) in enumerate(stock) if packing.has_room(piece, numbers[0])] for piece in kinds)
    offers = tuple((sheet.size, sheet.cost, len(numbers)) for sheet, numbers in stock)
    return _least_shares(tuple((p.shapes, kinds[p], tuple(own)) for p, own in zip(kinds, hosts)), offers)


@lru_cache(maxsize=8)
def _least_shares(
    kinds: tuple[tuple[tuple[Shape, ...], int, tuple[int, ...]], ...], offers: tuple[tuple[Shape, int, int], ...]
) -> int:
    """Rescaled, the pieces on a sheet take shares of it that add up to 1 at most. So each costs at least its share of
    the sheet on which that is cheapest. A few cheap sheets would spoil this, so those are also tried at the dearer
    ones' rate for their area, with the surcharge on all their copies taken off again."""
    scalings = [[dual_feasible_functions(extent, (), 5) for extent in size] for size, _, _ in offers]
    areas, best = [size[X] * size[Y] for size, _, _ in offers], 0
    rates = {(cost, area) for (_, cost, _), area in zip(offers, areas) if area}
    tariffs = {
        tuple(max(o[1] << _BITS, (a * cost << _BITS) // area) for o, a in zip(offers, areas)) for cost, area in rates
    }

    def share(shapes: tuple[Shape, ...], host: int, pair: tuple[int, ...]) -> tuple[int, int, int]:
        (width, length), (across, along) = offers[host][0], (scalings[host][a][pair[a]] for a in AXES)
        own = min(across(w) * along(h) for w, h in shapes if w <= width and h <= length)
        return host, own, max(across(width) * along(length), 1)

    for pair in product(range(5), repeat=2):
        shares = [(n, [share(shapes, host, pair) for host in hosts if areas[host]]) for shapes, n, hosts in kinds]
        for prices in tariffs:
            owed = sum(n * min((prices[h] * own // whole for h, own, whole in each), default=0) for n, each in shares)
            surcharge = sum((price - (cost << _BITS)) * count for price, (_, cost, count) in zip(prices, offers))
            best = max(best, owed - surcharge)
    return -(-best >> _BITS)


def free_area(packing: Packing) -> int:
    sheet = packing.sheets[0]
    edges = {0, sheet.size[X], *(edge[X] for box in sheet.obstacles for edge in (box.low, box.high))}
    strips = pairwise(sorted(edge for edge in edges if 0 <= edge <= sheet.size[X]))
    return sum((high - low) * free_length(packing, X, low) for low, high in strips)


def _rescaled(
    kinds: Counter[tuple[tuple[int, int], ...]], axis: int, extent: int, most: int
) -> list[tuple[int, list[int], list[int]]]:
    """Under each function: the extent, and the sizes of each kind's first and last shape."""
    sizes = [shape[axis] for shapes in kinds for shape in shapes]
    return [
        (scale(extent), [scale(s[0][axis]) for s in kinds], [scale(s[-1][axis]) for s in kinds])
        for scale in dual_feasible_functions(extent, sizes, most)
    ]


def dual_feasible_functions(extent: int, sizes: Iterable[int], most: int) -> list[Scaling]:
    """The identity, Fekete and Schepers' roundings and thresholds, and Carlier, Clautiaux and Moukrim's counts."""

    def rounding(k: int) -> Scaling:
        return lambda size: size * k if size * (k + 1) % extent == 0 else size * (k + 1) // extent * extent

    def threshold(small: int) -> Scaling:
        return lambda size: extent if size > extent - small else size if size >= small else 0

    def counting(step: int) -> Scaling:
        def scale(size: int) -> int:
            if 2 * size > extent:
                return 2 * (extent // step - (extent - size) // step)
            return extent // step if 2 * size == extent else 2 * (size // step)

        return scale

    steps = sorted({step for size in sizes for step in (size, extent - size + 1) if 0 < 2 * step <= extent})
    steps = steps[:: max(1, 2 * len(steps) // most)]
    roundings = map(rounding, range(1, min(most, 5)))
    return [threshold(0), *roundings, *map(threshold, steps), *map(counting, steps)]
