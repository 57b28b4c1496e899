"""Z3 keeps a sum's coefficients in 32 bits. Sums on either side of that must mean what they say."""

from itertools import product
from random import Random

import pytest

from satstow.solvers.backends.smt import Z3Formula


def trial(seed, general):
    random, formula = Random(seed), Z3Formula(seed, general=general)
    count = random.randint(5, 9)
    variables, points = [formula.variable() for _ in range(count)], list(product((0, 1), repeat=count))
    while points:
        total = random.choice([2**16, 2**24, 2**30, 2**31, 2**31, 2**32, 2**63]) + random.randint(-2, 1)
        places = random.sample(range(count), random.randint(3, count))
        cuts = [0, *sorted(random.sample(range(1, min(total, 2**62)), len(places) - 1)), total]
        terms = [(high - low, place, random.choice([0, 1])) for low, high, place in zip(cuts, cuts[1:], places)]
        sums = {point: sum(weight for weight, place, value in terms if point[place] == value) for point in points}
        limit = random.choice(sorted(sums.values())[len(sums) // 2 :]) - random.choice([0, 1, 1])
        formula.at_most([(weight, variables[place] * (2 * value - 1)) for weight, place, value in terms], limit)
        points = [point for point in points if sums[point] <= limit]
        assert formula.solve(600) == bool(points), seed
        if points:
            assert tuple(map(formula.assignment(), variables)) in points, seed


@pytest.mark.parametrize("general", [False, True])
def test_large_sums_agree_with_brute_force(general):
    for seed in range(25):
        trial(seed, general)
