"""Scales: one for all the decks, and a larger one for the sections of a deck whose items are too small to label."""

import math
from collections.abc import Collection, Sequence

from satstow.report.deck.cargo import Cargo
from satstow.report.deck.labels import Wording, least_scale
from satstow.report.deck.patterns import Pattern
from satstow.report.deck.view import Extent, View

# With its frame, the widest view fills a sheet, and a section fills a page of A4.
WIDEST, _TALLEST, _TALLEST_SECTION = 994, 500, 660
_SMALL_PANEL, _FEW_DECKS = 246, 6
_SHARED = 56  # Neighbouring sections overlap by more than a label, so an item that is cut has room in one of them.
_ITEMS_A_SECTION, _MOST_ENLARGED = 20, 16


def common_scale(cargo: Cargo, shown: Sequence[Pattern], extents: Sequence[Extent], turned: bool) -> float:
    """Pixels a unit. Several decks lie three or two abreast if their items can be told apart at that size."""
    frames = [View(extent, 1, turned).frame for extent in extents]
    width, height = max(frame.width for frame in frames), max(frame.height for frame in frames)
    widths = [_SMALL_PANEL] * (len(shown) > 2) + [WIDEST / 2 - 60] * (len(shown) > 1)
    share = 1 if len(shown) <= _FEW_DECKS else 0.5
    needed = max(max([_for_ids(each, share), *_needs(cargo, each)]) for each in shown) if widths else 0
    scales = (min(room / width, room / height) for room in widths)
    return next((scale for scale in scales if scale >= needed), min(WIDEST / width, _TALLEST / height))


def is_crowded(cargo: Cargo, pattern: Pattern, scale: float) -> bool:
    """Whether too few labels fit for the whole deck to serve as more than a key to its sections."""
    needs = _needs(cargo, pattern)
    return _for_ids(pattern) > 1.4 * scale or sum(need > scale for need in needs) > len(needs) / 4


def sections(cargo: Cargo, pattern: Pattern, overview: View, legible: Collection[str]) -> list[View]:
    """The parts of the deck that hold items with no label so far."""
    placed, needs = pattern.load.placed, _needs(cargo, pattern)
    lost = [n for n, p in enumerate(placed) if p.id not in legible]
    wanted, targets = _for_ids(pattern), [Extent.of(placed[n]) for n in lost]
    within_reach = (need for need in (wanted, *(needs[n] for n in lost)) if need <= _MOST_ENLARGED * overview.scale)
    scale = max(within_reach, default=0)
    # An item with room for its label has lost it to another that overlaps it, which no scale mends.
    scale = max(scale, 1.5 * overview.scale) if lost and scale > overview.scale else 0
    while scale > 1.2 * overview.scale:
        views = [view for view in _tiles(overview, scale) if any(map(view.extent.meets, targets))]
        if len(views) <= 3 + len(placed) // _ITEMS_A_SECTION:
            return [_cropped(view, targets) for view in views]
        scale *= 0.9
    return []


def _cropped(view: View, targets: Sequence[Extent]) -> View:
    """To the items that it is drawn for, and enough around them to tell where they are."""
    shown, reach = view.extent, 2 * _SHARED / view.scale
    near = [each.grown(reach, reach) for each in targets if shown.meets(each)]
    x, y = (max(shown[n], min(each[n] for each in near)) for n in (0, 1))
    right, top = (min(shown[n] + shown[n + 2], max(each[n] + each[n + 2] for each in near)) for n in (0, 1))
    return View(Extent(x, y, right - x, top - y), view.scale, view.turned)


def _needs(cargo: Cargo, pattern: Pattern) -> list[float]:
    return [
        least_scale(cargo.least(p, pattern.label(p.id)), float(p.width), float(p.length)) for p in pattern.load.placed
    ]


def _for_ids(pattern: Pattern, share: float = 0.5) -> float:
    """The scale at which this share of the items hold their ids, or as much of a long id as is usual."""
    placed = pattern.load.placed
    needs = sorted(least_scale(Wording(pattern.label(p.id)[:10]), float(p.width), float(p.length)) for p in placed)
    return needs[int((len(needs) - 1) * share)] if needs else 0


def _tiles(overview: View, scale: float) -> list[View]:
    """As few as reach this scale, and then as large as their number allows."""
    whole = overview.extent
    rooms = (_TALLEST_SECTION, WIDEST) if overview.turned else (WIDEST, _TALLEST_SECTION)
    sizes = (whole.width, whole.length)
    counts = [max(1, math.ceil((size * scale - _SHARED) / (room - _SHARED))) for size, room in zip(sizes, rooms)]
    scale = min((count * (room - _SHARED) + _SHARED) / size for count, room, size in zip(counts, rooms, sizes))
    shared = _SHARED / scale
    across, along = ((size - shared) / count for size, count in zip(sizes, counts))
    return [
        View(Extent(whole.x + i * across, whole.y + j * along, across + shared, along + shared), scale, overview.turned)
        for j in range(counts[1])
        for i in range(counts[0])
    ]
