"""The bound of a program holds whatever HiGHS suggests."""

import math
from itertools import product
from random import Random

import pytest

from satstow.solvers.backends.branch_and_bound import BranchAndBound
from satstow.solvers.backends.highs import LinearRelaxation, Suggestion
from satstow.solvers.backends.program import Multipliers, Program


def random_program(random, size):
    """Each row's limit is within one of what some point gives."""
    program = Program()
    for _ in range(5):
        program.variable(random.randint(1, 3), random.randint(-9, 9), random.randint(-1, 0))
    points = list(product(*(range(low, high + 1) for low, high in zip(program.least, program.most))))
    for _ in range(4):
        terms = [(random.randint(-size, size), variable) for variable in random.sample(range(5), 3)]
        point = random.choice(points)
        limit = sum(value * point[variable] for value, variable in terms) + random.randint(-1, 1)
        program.require(terms, *random.choice([(limit, None), (None, limit), (limit - size, limit)]))
        row = program.rows[-1]
        low, high = -math.inf if row.least is None else row.least, math.inf if row.most is None else row.most
        points = [p for p in points if low <= sum(value * p[variable] for value, variable in terms) <= high]
        if not points:
            break
    return program, min((sum(map(math.prod, zip(program.costs, point))) for point in points), default=math.inf)


def bound_of(program, target=math.inf):
    tree = BranchAndBound(program, lambda solution: None)
    tree.advance(target, math.inf)
    return tree.bound


@pytest.mark.parametrize("size", [5, 30_000])
def test_the_bound_is_the_least_cost(size):
    for seed in range(150):
        program, least = random_program(Random(seed), size)
        assert bound_of(program) == bound_of(program, least + 1) == least


@pytest.mark.parametrize("size", [2**31, 2**53, 10**21])
def test_beyond_floating_point_it_is_still_a_bound(size):
    for seed in range(100):
        program, least = random_program(Random(seed), size)
        assert bound_of(program, least + 1) <= least


def test_false_suggestions_prove_nothing_false(monkeypatch):
    random, honest = Random(0), LinearRelaxation.suggest

    def lying(self, *ranges):
        cost, values, (rows, costs) = honest(self, *ranges)
        rows = {row: value * random.choice([1, 1, -1, 0, 3]) for row, value in rows.items()}
        return Suggestion(random.choice([cost, math.inf]), values, Multipliers(rows, random.choice([costs, costs, 0])))

    monkeypatch.setattr(LinearRelaxation, "suggest", lying)
    for _ in range(300):
        program, least = random_program(random, 30_000)
        assert bound_of(program, least + 1) <= least
