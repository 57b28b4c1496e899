"""Bays with a weight one kilogram from a limit, where a floating-point solver cuts off valid plans."""

from pathlib import Path

import pytest

import satstow


@pytest.mark.parametrize("jobs", [1, 2, 4])
@pytest.mark.parametrize(
    ("name", "roll", "ashore", "penalty"),
    [
        ("counting-rules-out-plan", True, 2, 600),
        ("optimal-leaves-one-ashore", True, 0, 900),
        ("optimal-penalty-too-high", True, 0, 800),
        ("infeasible-but-has-plan", False, 0, 900),
        ("optimal-too-high-default-rules", False, 0, 600),
    ],
)
def test_the_optimum_is_found_and_proved(name, roll, ashore, penalty, jobs):
    result = satstow.solve(Path(__file__).parent / "near_limits" / f"{name}.json", roll=roll, jobs=jobs)
    assert (result.status, len(result.unplaced), result.objective) == ("optimal", ashore, penalty)
