"""From the near and the far copy of a layout to one between them that is in its windows, in few decimals.

Both copies keep the same bounds on starts and on differences of starts, all of them whole. Those bounds then hold for
the lesser of each piece's two starts, for the greater, for any weighted mean of these, and for that mean rounded.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from operator import mul
from typing import cast

from satstow.encodings.deck.packing import AXES, Layout, Packing, Spot

NO_DECIMALS = (
    "the centre of gravity can be put in its window, but the positions found for it are no finite decimals, "
    "as a third is none; give the window some width"
)
_MOST_PLACES = 70  # A number in a plan has at most 100 characters.


def between(packing: Packing, near: Layout, far: Layout) -> Layout:
    """Spots off the grid hold fractions. Those are exact even where no decimals were found: see `in_decimals`."""
    starts = [[spot.x, spot.y] if spot else [] for spot in near]
    loads: dict[int, list[tuple[int, Spot, Spot]]] = defaultdict(list)
    for n, (first, second) in enumerate(zip(near, far)):
        if first and second:
            loads[first.sheet].append((n, first, second))
    for sheet, load in loads.items():
        weights = [packing.pieces[n].weight for n, _, _ in load]
        for axis in AXES:
            if window := packing.sheets[sheet].windows[axis]:
                sizes = [packing.pieces[n].shapes[spot.shape][axis] for n, spot, _ in load]
                rest, total = window.moment + Fraction(_moment(weights, sizes), 2), window.weight + sum(weights)
                ends = [sorted((spot.x, spot.y)[axis] for spot in copies) for _, *copies in load]
                span = total * window.low - rest, total * window.high - rest
                for (n, _, _), start in zip(load, _starts(weights, ends, span, packing.unit)):
                    starts[n][axis] = int(start) if start.denominator == 1 else cast(int, start)
    return [spot and spot._replace(x=at[0], y=at[1]) for spot, at in zip(near, starts)]


def in_decimals(packing: Packing, layout: Layout) -> bool:
    """Whether a plan can state the layout."""
    finest = packing.unit * 10**_MOST_PLACES
    off_grid = (at for spot in layout if spot for at in (spot.x, spot.y) if at.denominator > 1)
    return not packing.balanced or all((at * finest).denominator == 1 for at in off_grid)


def _moment(weights: Sequence[int], arms: Sequence[int]) -> int:
    return sum(map(mul, weights, arms))


def _starts(
    weights: list[int], ends: list[list[int]], span: tuple[Fraction, Fraction], unit: Fraction
) -> list[Fraction]:
    """Starts between their ends, whose moment is in the span and near its middle."""
    least, most = (_moment(weights, arms) for arms in zip(*ends))
    aim = min(max((span[0] + span[1]) / 2, Fraction(least)), Fraction(most))
    share = (aim - least) / (most - least) if most > least else Fraction(0)
    exact = [low + share * (high - low) for low, high in ends]
    free = sorted((n for n, (low, high) in enumerate(ends) if low < high), key=exact.__getitem__)
    for parts in _subdivisions(unit):
        down, up = ([rounding(start * parts) for start in exact] for rounding in (math.floor, math.ceil))
        rounded = sorted((down, up), key=lambda starts: abs(_moment(weights, starts) - aim * parts))
        for starts in (*rounded, _corrected(weights, down, free, aim * parts)):
            inside = all(low * parts <= start <= high * parts for start, (low, high) in zip(starts, ends))
            if inside and span[0] * parts <= _moment(weights, starts) <= span[1] * parts:
                return [Fraction(start, parts) for start in starts]
    return exact


def _subdivisions(unit: Fraction) -> Iterator[int]:
    """Into how many parts to cut a step of the grid: none, then ever more decimal places."""
    yield 1
    for places in range(_MOST_PLACES + 1):
        if (parts := unit * 10**places).denominator == 1 and parts > 1:
            yield int(parts)


def _corrected(weights: list[int], starts: list[int], free: list[int], aim: Fraction) -> list[int]:
    """The moment brought as near to the aim as whole steps can. The free pieces, which are in order, all shift alike,
    and those from some piece on shift further. So none comes nearer to another."""
    tails = [0]
    for n in reversed(free):
        tails.append(tails[-1] + weights[n])
    tails = tails[:0:-1]
    if not any(tails):
        return starts
    divisors = [tails[0]]
    for tail in tails[1:]:
        divisors.append(math.gcd(divisors[-1], tail))
    lacking = round((aim - _moment(weights, starts)) / divisors[-1]) * divisors[-1]
    shifts = [0] * len(free)
    for k in range(len(free) - 1, 0, -1):  # What is left lacking is a multiple of each earlier divisor in turn.
        modulus = divisors[k - 1] // divisors[k]
        shifts[k] = lacking // divisors[k] * pow(tails[k] // divisors[k], -1, modulus) % modulus
        lacking -= shifts[k] * tails[k]
    shifts[0] = lacking // tails[0]
    corrected, shift = list(starts), 0
    for n, further in zip(free, shifts):
        shift += further
        corrected[n] += shift
    return corrected
