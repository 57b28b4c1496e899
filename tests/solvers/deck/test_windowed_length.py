"""The least length under a window along the deck."""

from decimal import Decimal as D
from fractions import Fraction

import pytest

import satstow

CRATE = {"id": "crate", "width": 4, "length": 2, "weight": 3, "rotate": False}
WINCH = {**CRATE, "id": "winch", "weight": 1, "fixed": {"x": 0, "y": 0}}


def strip(window, *items):
    return {"deck": {"width": 4, "balance": {"y": window}}, "items": list(items)}


def solved(instance):
    return satstow.solve(instance, jobs=1, engine="z3", centring=False)


@pytest.mark.parametrize(
    ("window", "items", "length"),
    [
        ([0, 9], [CRATE], "2"),
        ([5.3, 6], [CRATE], "6.3"),
        ([4, 5], [CRATE, {**WINCH, "weight": 30}], "35"),
    ],
)
def test_the_window_may_set_the_length(window, items, length):
    result = solved(strip(window, *items))
    assert (result.status, result.objective, result.bound) == ("optimal", D(length), D(length))
    assert satstow.verify(strip(window, *items), result).objective == D(length)


def test_a_length_with_no_finite_decimals_is_only_enclosed():
    result = solved(strip([5, 6], CRATE, WINCH))
    assert result.status == "feasible"
    assert result.bound < Fraction(22, 3) < result.objective <= result.bound + D("0.0001")


def test_a_window_that_no_length_reaches():
    assert solved(strip([0, 0.9], CRATE)).status == "infeasible"
    held = {**CRATE, "zone": {"x": 0, "y": 0, "width": 4, "length": 5}}
    assert solved(strip([4.1, 9], held)).status == "infeasible"


def test_an_export_is_refused_and_the_open_formula_proves_nothing(tmp_path):
    with pytest.raises(satstow.InputError, match="no single formula"):
        satstow.encode(strip([5, 6], CRATE, WINCH), tmp_path / "strip.cnf")
    result = satstow.formula(strip([5, 6], CRATE, WINCH)).solve(jobs=1)
    assert (result.status, result.objective, result.bound) == ("feasible", 8, None)
