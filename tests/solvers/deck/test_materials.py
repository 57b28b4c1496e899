"""Orders of several materials, from the verifier to the page."""

import random
from dataclasses import replace
from decimal import Decimal

import pytest

import satstow
from satstow.encodings.deck.scaling import Scale
from satstow.model.deck import DeckPlacement, DeckPlan
from satstow.model.options import Rules, Tuning
from satstow.proof.writing import clauses_of
from satstow.solvers.deck.search.multi_start import LocalSearch
from satstow.solvers.deck.search.selection import Shortlist
from satstow.solvers.race.incumbent import Incumbent
from satstow.verifier import check
from tests.support.solvers import COMMANDS, outside

SHEET = {"width": 1220, "length": 2440}


def order(materials, *decks, **fields):
    items = [{"id": f"p{n}", "width": 400, "length": 600, "material": m, **fields} for n, m in enumerate(materials)]
    return satstow.read({"decks": [SHEET | {"material": material} for material in decks or [None]], "items": items})


def panels(material, count=14):
    chance = random.Random(material)
    sizes = ((chance.randint(3, 12) * 100, chance.randint(3, 16) * 100) for _ in range(count))
    return [{"width": width, "length": length, "material": material} for width, length in sizes]


@pytest.mark.parametrize(
    ("materials", "deck", "at_fault"),
    [
        (["oak", None, "oak"], None, []),
        (["oak", None, "oak"], "oak", []),
        ([None, None], "ply", []),
        (["oak", None, "ply"], "ply", [("p0",)]),
        (["ply", "oak", "oak"], None, [("p0", "p1")]),
    ],
)
def test_the_verifier_names_the_items_of_the_wrong_material(materials, deck, at_fault):
    problem = order(materials, deck)
    spots = (DeckPlacement(i.id, Decimal(0), Decimal(600 * n), i.width, i.length) for n, i in enumerate(problem.items))
    violations = check(problem, DeckPlan(tuple(spots)), Rules("fit")).violations
    assert [(v.rule, v.items) for v in violations] == [("material", names) for names in at_fault]


def test_one_material_changes_no_clause():
    named, plain = (clauses_of(order([m] * 3, m), Rules("decks"), Tuning(), Decimal(2)) for m in ("oak", None))
    assert named.stored == plain.stored


def test_an_order_needs_what_its_materials_need_alone():
    parts = [panels(material) for material in ("oak", "ply", "mdf", "ash")]
    alone = [satstow.solve({"deck": SHEET, "items": items}, objective="decks", jobs=1) for items in parts]
    whole = satstow.solve({"deck": SHEET, "items": [i for items in parts for i in items]}, objective="decks", jobs=2)
    assert (whole.status, whole.objective) == ("optimal", sum(result.objective for result in alone))


def test_the_bound_adds_up_where_some_items_go_anywhere():
    result = satstow.solve(order([*"abcdefghijklmno" * 3, None, None]), objective="decks", jobs=1)
    assert (result.status, result.objective, result.settled_by) == ("optimal", 15, "skyline + material bound")


@pytest.mark.parametrize("objective", ["fit", "decks"])
def test_there_may_be_too_few_decks_for_the_materials(objective):
    result = satstow.solve(order("abc" * 4, None, None), objective=objective, jobs=1)
    assert (result.status, "one material" in result.reason) == ("infeasible", True)


def test_an_item_with_no_deck_of_its_material_is_named():
    assert "p1 is of ply" in satstow.solve(order(["oak", "ply"], "oak")).reason


def test_a_shortlist_gives_the_deck_to_the_material_that_is_worth_most():
    problem = order(["oak"] * 2 + ["ply"] * 20, value=1)
    problem = replace(problem, items=(replace(problem.items[0], value=Decimal(5)), *problem.items[1:]))
    scale, incumbent = Scale(problem, Rules("value")), Incumbent()
    for _ in zip(range(200), Shortlist(scale.packing, LocalSearch(0))(incumbent)):
        pass
    assert check(problem, scale.plan(incumbent.plan), Rules("value")).objective > 6


def test_an_optimum_that_rests_on_materials_has_a_proof(tmp_path):
    problem, path = order(["oak", "ply", "mdf", None]), tmp_path / "proof.drat"
    assert satstow.solve(problem, objective="decks", proof=path, jobs=1).objective == 3
    assert satstow.verify(problem, proof=path).valid


@pytest.mark.parametrize("objective", ["fit", "length"])
def test_explain_names_the_rule_and_what_to_leave(objective):
    explanation = satstow.explain(order(["oak", "ply", "oak"]), objective=objective, jobs=1)
    assert (len(explanation.items), explanation.rules) == (2, ("each deck takes one material",))
    assert [fix.items for fix in explanation.fixes if fix.kind == "ashore"] == [("p1",)]


def test_the_page_and_the_picture_show_materials_and_descriptions():
    result = satstow.solve(order(["oak", "ply"], description="shelf <left>"), objective="decks", jobs=1)
    for words in ("deck 1: oak,", "deck 2: ply,", "material ply", "shelf &lt;left&gt;"):
        assert words in result.to_svg()
    for words in ("<td>ply</td>", "<td>shelf &lt;left&gt;</td>"):
        assert words in result.to_html()


@pytest.mark.parametrize("solver", COMMANDS)
def test_every_export_keeps_materials_apart(solver):
    problem = order(["oak", "ply", "mdf", "oak", None], "ply", "ply", None, None)
    assert satstow.solve(problem, objective="decks", **outside(solver)).objective == 3
