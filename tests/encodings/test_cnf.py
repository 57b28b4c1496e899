import random
from itertools import product

import pytest
from pysat.solvers import Solver

from satstow.encodings import cnf
from satstow.encodings.cnf import ClauseList


def check_every_assignment(weights, signs, limit):
    formula = ClauseList()
    variables = [formula.variable() for _ in weights]
    formula.at_most([(weight, sign * v) for weight, sign, v in zip(weights, signs, variables)], limit)
    with Solver(name="minisat22", bootstrap_with=formula.stored) as solver:
        for values in product((1, -1), repeat=len(weights)):
            total = sum(weight for weight, sign, value in zip(weights, signs, values) if sign == value)
            assert solver.solve([value * v for value, v in zip(values, variables)]) == (total <= limit)


@pytest.mark.parametrize("adders", [False, True])
@pytest.mark.parametrize("largest", [1, 4, 30, 10**20])
def test_clauses_admit_exactly_the_sums_within_the_limit(monkeypatch, adders, largest):
    if adders:
        monkeypatch.setattr(cnf, "_diagram", lambda *_: None)
    rng = random.Random(largest)
    for _ in range(80):
        weights = [rng.randint(-largest // 3, largest) for _ in range(rng.randint(1, 8))]
        limit = sum(weight for weight in weights if rng.random() < 0.5) - rng.randint(0, 1)
        check_every_assignment(weights, [rng.choice((1, -1)) for _ in weights], limit)


@pytest.mark.parametrize("count", range(2, 12))
def test_at_most_one(count):
    check_every_assignment([1] * count, [1] * count, 1)


def test_a_diagram_propagates_all_that_the_limit_implies():
    formula = ClauseList()
    a, b, c, d, e = (formula.variable() for _ in range(5))
    formula.at_most([(7, a), (5, b), (4, c), (3, d), (1, e)], 11)
    with Solver(name="minisat22", bootstrap_with=formula.stored) as solver:
        _, implied = solver.propagate([b, d])
    assert {-a, -c} <= set(implied) and -e not in implied


@pytest.mark.parametrize(("count", "largest", "most_clauses"), [(3000, 1, 50_000), (200, 10**9, 50_000)])
def test_long_sums_stay_small(count, largest, most_clauses):
    rng = random.Random(0)
    formula = ClauseList()
    formula.at_most([(rng.randint(1, largest), formula.variable()) for _ in range(count)], count * largest // 4)
    assert len(formula.stored) < most_clauses
