"""Branch and bound in which every node's bound is checked in whole numbers.

HiGHS solves each node's linear program and so suggests multipliers, and the variable to branch on. The node's bound is
what `Program.implied` makes of those multipliers. The open nodes always cover every whole solution that is still
wanted, so the least of their bounds is proved. A bad suggestion can only make it weaker.

The variable is chosen by reliability branching (Achterberg, Koch and Martin, "Branching rules revisited", 2005).
"""

import heapq
import math
from collections.abc import Callable, Sequence
from itertools import count
from typing import NamedTuple

from satstow.solvers.backends.highs import LinearRelaxation
from satstow.solvers.backends.program import Program

_FRACTIONAL = 1e-6
_RELIABLE, _MOST_PROBES, _PROBE_ITERATIONS = 1, 4, 30
_LEAST_GAIN = 1e-3
_STEP_ITERATIONS = 4_000


class _Branch(NamedTuple):
    """How a node came from its parent, whose linear program had this cost."""

    variable: int
    up: bool
    distance: float
    cost: float


class _Node(NamedTuple):
    """Lowest bound first, and of those the newest, whose linear program is nearest to the last one solved."""

    bound: int
    age: int
    least: list[int]
    most: list[int]
    branch: _Branch | None


class BranchAndBound:
    def __init__(self, program: Program, found: Callable[[Sequence[float]], None], probing: bool = True) -> None:
        """`found` hears of what look like whole solutions. `probing` pays where there is much to branch on."""
        self._program, self._found, self._linear = program, found, LinearRelaxation(program)
        self._probes = _MOST_PROBES if probing else 0
        self._integers = [variable for variable, whole in enumerate(program.whole) if whole]
        self._ages = count(0, -1)
        self._gains = [[[0.0, 0], [0.0, 0]] for _ in program.costs]  # Down and up: their sum, and their number.
        least = program.offset + sum(min(c * a, c * b) for c, a, b in zip(program.costs, program.least, program.most))
        self._open = [_Node(least, next(self._ages), list(program.least), list(program.most), None)]
        self._ceiling = math.inf  # The least bound of all that has been given up.
        self._unfinished: _Node | None = None

    @property
    def bound(self) -> float:
        """No solution costs less."""
        return min([self._ceiling, *(node.bound for node in (*self._open[:1], self._unfinished) if node)])

    @property
    def finished(self) -> bool:
        return self.bound >= self._ceiling

    def advance(self, target: float, seconds: float) -> float:
        """Raise the bound towards the target, which it will then never pass. Returns the nominal seconds spent."""
        self._ceiling, started = min(self._ceiling, target), self._linear.seconds
        while not self.finished and self._linear.seconds - started <= seconds:
            self._expand(self._unfinished or heapq.heappop(self._open))
        return self._linear.seconds - started

    def _expand(self, node: _Node) -> None:
        self._unfinished = None
        cost, values, multipliers = self._linear.suggest(node.least, node.most, _STEP_ITERATIONS)
        if node.branch and not self._linear.broken_off:
            self._learn(node.branch, cost)
        implied, remaining = self._program.implied(multipliers, node.least, node.most)
        if not multipliers.costs and implied > 0:
            return
        bound = max(node.bound, -(-implied // multipliers.costs)) if multipliers.costs else node.bound
        if bound >= self._ceiling:
            return
        if self._linear.broken_off:  # It stays first in line, so that its basis is not lost.
            self._unfinished = node._replace(bound=bound)
            return
        if multipliers.costs and self._ceiling < math.inf:
            self._narrow(node, remaining, (int(self._ceiling) - 1) * multipliers.costs - implied)
        fractional = [
            variable
            for variable in (self._integers if values else ())
            if _FRACTIONAL < values[variable] % 1 < 1 - _FRACTIONAL
            and node.least[variable] < values[variable] < node.most[variable]
        ]
        if not fractional:
            self._ceiling = bound
            if values:
                self._found(values)
            return
        variable = self._choose(node, fractional, values, cost)
        for up in sorted((False, True), key=lambda up: up == (values[variable] % 1 > 0.5)):
            branch = _branch(variable, up, values[variable], cost)
            heapq.heappush(self._open, _Node(bound, next(self._ages), *_part(node, variable, up, values), branch))

    def _narrow(self, node: _Node, remaining: list[int], room: int) -> None:
        """Reduced-cost fixing: each step away from a variable's cheaper end uses up its remaining cost of the room."""
        for variable in self._integers:
            if (cost := remaining[variable]) > 0:
                node.most[variable] = min(node.most[variable], node.least[variable] + room // cost)
            elif cost:
                node.least[variable] = max(node.least[variable], node.most[variable] - room // -cost)

    def _choose(self, node: _Node, fractional: list[int], values: list[float], cost: float) -> int:
        def score(variable: int) -> float:
            (down, downs), (up, ups) = self._gains[variable]
            part = values[variable] % 1
            return max(part * down / max(downs, 1), _LEAST_GAIN) * max((1 - part) * up / max(ups, 1), _LEAST_GAIN)

        untried = [v for v in reversed(fractional) if min(number for _, number in self._gains[v]) < _RELIABLE]
        for variable in untried[: self._probes]:
            for up in (False, True):
                probed = self._linear.solve(*_part(node, variable, up, values), _PROBE_ITERATIONS)
                self._learn(_branch(variable, up, values[variable], cost), probed)
        return max(fractional, key=score)

    def _learn(self, branch: _Branch, cost: float) -> None:
        gains = self._gains[branch.variable][branch.up]
        most = self._ceiling if self._ceiling < math.inf else branch.cost + 1
        gains[0] += max(0.0, (most if cost == math.inf else min(cost, self._ceiling)) - branch.cost) / branch.distance
        gains[1] += 1


def _branch(variable: int, up: bool, value: float, cost: float) -> _Branch:
    return _Branch(variable, up, max(1 - value % 1 if up else value % 1, 0.1), cost)


def _part(node: _Node, variable: int, up: bool, values: list[float]) -> tuple[list[int], list[int]]:
    least, most = list(node.least), list(node.most)
    if up:
        least[variable] = math.floor(values[variable]) + 1
    else:
        most[variable] = math.floor(values[variable])
    return least, most
