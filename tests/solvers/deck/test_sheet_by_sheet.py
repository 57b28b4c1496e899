import pytest

import satstow
from satstow.encodings.deck.scaling import Scale
from satstow.model.options import Rules
from satstow.solvers.deck.search import sheet_by_sheet
from satstow.solvers.race.incumbent import Incumbent

BARGE = {"width": 6, "length": 8, "quantity": "any", "cost": 5, "exit": "east", "balance": {"x": [2, 4], "y": [3, 5]}}
PUNT = {"width": 4, "length": 4, "quantity": 2, "cost": 1, "max_load": 1, "max_weight": 9}
ITEMS = [
    {"width": 2, "length": 3, "weight": 9, "stop": 1, "quantity": 50, "material": "wet"},
    {"width": 2, "length": 2, "weight": 4, "stop": 2, "quantity": 31, "material": "dry"},
    {"width": 3, "length": 3, "weight": 2, "quantity": 20},
]


@pytest.mark.parametrize("objective", ["fit", "cost"])
def test_repeated_loads_keep_every_rule(objective):
    problem = satstow.read({"decks": [BARGE, PUNT], "items": ITEMS})
    scale, incumbent = Scale(problem, Rules(objective=objective)), Incumbent()
    assert sheet_by_sheet.applies(scale.packing)
    for _, _ in zip(range(5000), sheet_by_sheet.SheetBySheet(scale.packing, 0)(incumbent)):
        if incumbent.plan:
            break
    plan = scale.plan(incumbent.plan)
    assert len(plan.placements) == 101
    assert satstow.verify(problem, plan, objective=objective).valid


def test_it_stands_aside_for_fixed_items():
    fixed = {"width": 1, "length": 1, "fixed": {"x": 0, "y": 0, "deck": 1}}
    problem = satstow.read({"decks": [BARGE], "items": [*ITEMS, fixed]})
    assert not sheet_by_sheet.applies(Scale(problem, Rules(objective="cost")).packing)


def test_a_deck_that_is_all_margin_is_passed_over():
    problem = satstow.read({"decks": [BARGE, {"width": 1, "length": 9}], "items": ITEMS, "margin": 0.5})
    incumbent = Incumbent()
    steps = sheet_by_sheet.SheetBySheet(Scale(problem, Rules(objective="cost")).packing, 0)(incumbent)
    assert next(steps) > 0
