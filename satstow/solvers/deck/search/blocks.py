"""Methods for pieces that are all alike, which are packed as blocks and bounded by colouring."""

from dataclasses import dataclass

from satstow.encodings.deck.packing import Packing, Shape, Spot, X, Y
from satstow.solvers.deck.bounds.counting import sheets_allowed
from satstow.solvers.deck.questions import Found, Refuted, Steps
from satstow.solvers.deck.search.blocks_pallet import copies_bound, most_copies
from satstow.solvers.deck.search.loading_order import repair_contacts

_SECONDS_PER_PIECE = 1e-6


@dataclass(frozen=True)
class _Load:
    """What the fullest sheet must hold. Sizes have grown by the distance that the pieces keep from each other."""

    size: Shape
    shapes: tuple[Shape, ...]
    copies: int
    ranked: list[int]  # The pieces, those first that are missed most.


def applies(packing: Packing) -> bool:
    """Whether the pieces have one size and one group."""
    kinds = {(frozenset(piece.shapes), piece.group) for piece in packing.pieces}
    return len(kinds) == 1 and all(shapes <= {min(shapes), min(shapes)[::-1]} for shapes, _ in kinds)


def by_colouring(packing: Packing) -> Steps:
    """Other rules only take room away, so this holds with all of them."""
    load = _load(packing)
    yield _SECONDS_PER_PIECE * len(packing.pieces)
    if load and load.copies > (most := copies_bound(load.size, load.shapes)):
        return Refuted("Barnes's bound", f"a deck has room for no more than {most} of these items")
    return None


def by_blocks(packing: Packing) -> Steps:
    """One pattern, repeated on each sheet. It stands aside for obstacles, zones, materials, unlike sheets and
    the rules of carriage."""
    if refuted := (yield from by_colouring(packing)):
        return refuted
    load, pieces, sheet = _load(packing), packing.pieces, packing.sheets[0]
    if not load or not load.copies or packing.mixed or set(packing.sheets) != {sheet} or sheet.obstacles:
        return None
    if packing.carried or any(piece.zone or piece.only_sheet is not None for piece in pieces):
        return None
    heaviest = max(piece.weight for piece in pieces)
    most = len(pieces)
    if sheet.max_weight is not None and sum(piece.weight for piece in pieces) > sheet.max_weight:
        most = sheet.max_weight // max(heaviest, 1)
    if most < load.copies:
        return None
    pattern = (yield from most_copies(load.size, load.shapes, wanted=load.copies))[:most]
    if len(pattern) < load.copies:
        return None
    layout: list[Spot | None] = [None] * len(pieces)
    for place, n in enumerate(load.ranked[: len(pattern) * sheets_allowed(packing)]):
        spot = pattern[place % len(pattern)]
        shape = pieces[n].shapes.index(pieces[0].shapes[spot.shape])
        layout[n] = spot._replace(sheet=place // len(pattern), shape=shape)
    leaning = repair_contacts(packing, layout) if packing.touching else layout
    return None if leaning is None else Found("blocks", leaning)


def _load(packing: Packing) -> _Load | None:
    if not applies(packing) or not sheets_allowed(packing):
        return None
    pieces = packing.pieces
    ranked = sorted(range(len(pieces)), key=lambda n: (not pieces[n].required, -pieces[n].value))
    needed, lost = len(pieces), 0
    while needed and not (last := pieces[ranked[needed - 1]]).required:
        lost += last.value
        if packing.max_cost is not None and lost > packing.max_cost:
            break
        needed -= 1
    gap = packing.gaps[pieces[0].group][pieces[0].group]
    shapes = tuple((width + gap, length + gap) for width, length in pieces[0].shapes)
    size = packing.extent[X] + gap, packing.extent[Y] + gap
    return _Load(size, shapes, -(-needed // sheets_allowed(packing)), ranked)
