"""Weight limits in the relaxation: each stack with a limit says which weights it takes of each kind.

No plan is cut off by these rows, so the relaxation stays a bound.
"""

import math
from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction

from satstow.encodings.bay.stowage import Box, Stowage
from satstow.solvers.backends.program import Program, Sum
from satstow.solvers.bay.bounds.profile import StackProfile

ROUGH, DIVISIBLE, WHOLE = 1, 2, 3
_ROUGH_MARKS, _CANDIDATE_MARKS = 4, 32
_SHARES = 1024  # A stock of blends is rounded up to so many parts of a container, which only admits more.


class Weighing:
    def __init__(self, program: Program, stowage: Stowage, stacks: list[StackProfile], detail: int) -> None:
        self._program, self._stowage, self._detail = program, stowage, detail
        self._stock = [_rough(kind) if detail == ROUGH else _exact(kind) for kind in stowage.kinds]
        self._parts: dict[tuple[int, int], list[tuple[int, int]]] = defaultdict(list)
        for index, stack in enumerate(stacks if detail else ()):
            self._limit(index, stack)
        for (kind, weight), parts in self._parts.items():
            stock = self._stock[kind][weight]
            program.require([(stock.denominator, part) for _, part in parts], most=stock.numerator)

    def chosen(self, solution: Sequence[float]) -> Iterator[tuple[int, list[Box], int]]:
        """A stack's index, containers of one kind and weight, and how many of them the stack takes whole."""
        for (kind, weight), parts in self._parts.items() if self._detail > ROUGH else ():
            boxes = [box for box in self._stowage.kinds[kind] if box.weight == weight]
            for index, part in parts:
                yield index, boxes, int(solution[part] + 0.01)

    def _limit(self, index: int, stack: StackProfile) -> None:
        limit, program = stack.column.max_weight, self._program
        if limit is None:
            return
        load: Sum = []
        for box, count in stack.counts:
            parts: Sum = [(-1, count)]
            for weight, stock in self._stock[box.kind].items():
                part = program.variable(math.ceil(stock), whole=self._detail == WHOLE)
                self._parts[box.kind, weight].append((index, part))
                parts.append((1, part))
                load.append((weight, part))
            program.require(parts, 0, 0)
        left = limit - sum(box.weight for box in stack.column.fixed)
        if stack.used and not stack.column.fixed:  # Tighter: a stack that is half in use gets half its limit.
            program.require([*load, (-left, stack.used[0])], most=0)
        else:
            program.require(load, most=left)


def _exact(kind: list[Box]) -> dict[int, Fraction]:
    return {weight: Fraction(count) for weight, count in Counter(box.weight for box in kind).items()}


def _rough(kind: list[Box]) -> dict[int, Fraction]:
    """A few weights in place of many. Each container is a blend of the two nearest, so every plan is still there."""
    marks = _marks([box.weight for box in kind])
    stock = dict.fromkeys(marks, Fraction(0))
    for box in kind:
        above = bisect_left(marks, box.weight)
        lighter, heavier = marks[max(above - 1, 0)], marks[above]
        share = Fraction(box.weight - lighter, heavier - lighter) if above else 1
        stock[heavier] += share
        stock[lighter] += 1 - share
    return {mark: Fraction(math.ceil(share * _SHARES), _SHARES) for mark, share in stock.items()}


def _marks(weights: list[int]) -> list[int]:
    """The lightest and the heaviest, then each time the weight at which the blends stray most from the truth."""
    marks = sorted({weights[0], weights[-1]})

    def straying(mark: int) -> float:
        above = bisect_left(marks, mark)
        low, high = marks[above - 1], marks[above]
        between = (weight for weight in weights if low < weight < high)
        return sum((min(weight, mark) - low) * (high - max(weight, mark)) for weight in between) / (high - low)

    candidates = weights[:: 1 + len(weights) // _CANDIDATE_MARKS]
    while len(marks) < _ROUGH_MARKS and (candidates := [weight for weight in candidates if weight not in marks]):
        insort(marks, max(candidates, key=straying))
    return marks


def heavy_cargo(stowage: Stowage) -> bool:
    """Whether most stacks would be too heavy if they were filled with average containers."""
    weight, slots = sum(box.weight for box in stowage.loose), sum(box.size for box in stowage.loose)
    tight = sum(
        column.max_weight is not None and 2 * len(column.plugs) * weight > column.max_weight * slots
        for column in stowage.columns
    )
    return 2 * tight > len(stowage.columns)
