"""Minimising a whole formula's cost with Z3: each plan found tightens the limit, until there is none left.

This is the linear SAT-UNSAT search of MaxSAT solvers. The last refutation proves the last plan optimal.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any

from satstow.encodings.formula import Assignment, Formula
from satstow.solvers.backends.smt import Z3Formula
from satstow.solvers.race.incumbent import Incumbent

_EFFORT = 1.0


def descend(
    encode: Callable[[Formula], Any],
    judge: Callable[[Any, Assignment], tuple[Any, int]],
    seed: int,
    incumbent: Incumbent,
) -> Iterator[float]:
    """`encode` gives a legend, and `judge` reads a plan and its true cost, which is at most the assignment's."""
    formula = Z3Formula(seed, general=True)
    legend, limit = encode(formula), math.inf
    while not incumbent.settled:
        if incumbent.cost < limit:
            limit = incumbent.cost
            formula.limit_cost(int(limit) - 1)
        answer = formula.solve(_EFFORT)
        if answer:
            incumbent.offer(*judge(legend, formula.assignment()), "z3")
        elif answer is False:
            incumbent.prove(limit, "z3", "no arrangement keeps all the rules")
        yield formula.spent
