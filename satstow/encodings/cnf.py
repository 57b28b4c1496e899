"""Weighted sums as clauses.

A sum becomes a decision diagram where that is small, since unit propagation then finds all that the limit implies
(Abío et al., "A New Look at BDDs for Pseudo-Boolean Constraints", 2012). On equal weights the diagram is the
sequential counter. Any other sum becomes binary adders, which propagate less but grow only with the weights' digits.
"""

import math
from bisect import bisect_right
from collections import defaultdict, deque
from collections.abc import Sequence
from itertools import accumulate, combinations, product

from satstow.encodings.formula import FALSE, TRUE, Clause, Formula, Term

MOST_PAIRWISE = 6
DIAGRAM_NODES, DIAGRAM_NODES_PER_TERM = 5_000, 100

_HOLDS, _FAILS = -1, -2
Node = tuple[int, int, int]  # (literal, the node if it holds, the node if not): a list position, _HOLDS or _FAILS
Span = tuple[float, float, int]  # (least room, most room, the node that stands for all of them)


class CnfFormula(Formula):
    """A formula for a consumer that takes clauses only."""

    def _at_most(self, terms: list[Term], limit: int) -> None:
        unit = math.gcd(*(weight for weight, _ in terms))
        terms = sorted(((weight // unit, literal) for weight, literal in terms), key=lambda term: -term[0])
        limit //= unit
        if sum(weight for weight, _ in terms[-2:]) > limit:
            _at_most_one(self, [literal for _, literal in terms])
        elif (nodes := _diagram(terms, limit, DIAGRAM_NODES + DIAGRAM_NODES_PER_TERM * len(terms))) is not None:
            _follow_diagram(self, nodes)
        else:
            _limit_binary(self, _binary_sum(self, terms), limit)


class ClauseList(CnfFormula):
    """Keeps its clauses in `stored`."""

    def __init__(self) -> None:
        self.stored: list[Clause] = []
        super().__init__()

    def _clauses(self, batch: Sequence[Clause]) -> None:
        self.stored.extend(batch)


def _at_most_one(formula: Formula, literals: list[int]) -> None:
    """Pairwise within small groups, each of which passes on one literal that stands for it."""
    waiting = deque(literals)
    while len(waiting) > MOST_PAIRWISE:
        group = [waiting.popleft() for _ in range(3)]
        any_of_group = formula.variable()
        formula.clauses([[-a, -b] for a, b in combinations([*group, -any_of_group], 2)])
        waiting.append(any_of_group)
    formula.clauses([[-a, -b] for a, b in combinations(waiting, 2)])


def _diagram(terms: list[Term], limit: int, most_nodes: int) -> list[Node] | None:
    """The reduced diagram, children before parents and the root last; None if it is too large.

    A node says "the terms from here on fit in this room". All rooms that admit the same subsets share one node.
    """
    rests = list(accumulate((weight for weight, _ in reversed(terms)), initial=0))[::-1]
    spans: list[list[Span]] = [[(-math.inf, -1, _FAILS), (rest, math.inf, _HOLDS)] for rest in rests]

    def known(level: int, room: int) -> Span | None:
        span = spans[level][bisect_right(spans[level], (room, math.inf, math.inf)) - 1]
        return span if room <= span[1] else None

    nodes: list[Node] = []
    pending = [(0, limit)]
    while pending:
        level, room = pending[-1]
        weight, literal = terms[level]
        if (taken := known(level + 1, room - weight)) is None:
            pending.append((level + 1, room - weight))
        elif (skipped := known(level + 1, room)) is None:
            pending.append((level + 1, room))
        elif (most_nodes := most_nodes - 1) < 0:
            return None
        else:
            node = skipped[2]
            if taken[2] != node:
                node = len(nodes)
                nodes.append((literal, taken[2], skipped[2]))
            span = (max(taken[0] + weight, skipped[0]), min(taken[1] + weight, skipped[1]), node)
            spans[level].insert(bisect_right(spans[level], span), span)
            pending.pop()
    return nodes


def _follow_diagram(formula: Formula, nodes: list[Node]) -> None:
    """Two clauses a node are enough, since what fits with a term also fits without it."""
    if not nodes:
        return
    first = formula.block(len(nodes))
    batch = [[first + len(nodes) - 1]]
    for fits, (literal, taken, skipped) in enumerate(nodes, first):
        batch.append([-fits, -literal] if taken == _FAILS else [-fits, -literal, first + taken])
        if skipped != _HOLDS:
            batch.append([-fits, first + skipped])
    formula.clauses(batch)


def _binary_sum(formula: Formula, terms: list[Term]) -> list[int]:
    """The sum's binary digits, lowest first."""
    columns: defaultdict[int, deque[int]] = defaultdict(deque)
    for weight, literal in terms:
        for place in range(weight.bit_length()):
            if weight >> place & 1:
                columns[place].append(literal)
    digits: list[int] = []
    while columns:
        column = columns.pop(len(digits), deque())
        while len(column) > 1:
            digit, carry = _adder(formula, [column.popleft() for _ in range(min(3, len(column)))])
            column.append(digit)
            columns[len(digits) + 1].append(carry)
        digits.append(column[0] if column else FALSE)
    return digits


def _adder(formula: Formula, inputs: list[int]) -> tuple[int, int]:
    """The digit and the carry of two or three bits."""
    digit = formula.block(2)
    carry = digit + 1
    batch = [
        [*(-sign * bit for sign, bit in zip(signs, inputs)), digit if signs.count(1) % 2 else -digit]
        for signs in product((1, -1), repeat=len(inputs))
    ]
    batch += [[-a, -b, carry] for a, b in combinations(inputs, 2)]
    batch += [[*others, -carry] for others in combinations(inputs, len(inputs) - 1)]
    formula.clauses(batch)
    return digit, carry


def _limit_binary(formula: Formula, digits: list[int], limit: int) -> None:
    """A number is too large if it has a 1 where the limit has a 0, and every 1 that the limit has above that."""
    ones_above = [TRUE]
    for place in reversed(range(max(len(digits), limit.bit_length()))):
        digit = digits[place] if place < len(digits) else FALSE
        if limit >> place & 1:
            ones_above.append(digit)
        else:
            formula.implies(ones_above, -digit)
