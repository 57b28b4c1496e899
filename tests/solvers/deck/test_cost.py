"""The objective `cost`, and decks that come in quantities, from the file to the proof."""

import json
import random
from decimal import Decimal
from itertools import product

import pytest

import satstow
from satstow.encodings.deck.packing import Packing, Sheet
from satstow.encodings.deck.scaling import Scale
from satstow.model.deck import Deck, Numbering
from satstow.model.errors import InputError
from satstow.model.options import Rules
from satstow.solvers.deck.bounds.hosts import too_few_hosts
from satstow.solvers.deck.bounds.stock import may_hold
from satstow.solvers.deck.questions import Costs
from satstow.solvers.race.incumbent import Incumbent

SHEETS = {
    "decks": [
        {"name": "large", "width": 1500, "length": 3000, "cost": 95, "quantity": 2},
        {"name": "standard", "width": 1220, "length": 2440, "cost": 52, "quantity": "any"},
        {"width": 700, "length": 1300, "cost": 12},
    ],
    "items": [
        {"id": "worktop", "width": 1300, "length": 2000},
        {"id": "side", "width": 600, "length": 1200, "quantity": 4},
        {"id": "lid", "width": 900, "length": 1400},
    ],
}
BARS = {
    "decks": [{"width": 90, "length": 5400, "cost": 54}] * 3 + [{"width": 90, "length": 2100, "cost": 19}] * 4,
    "items": [
        {"id": "beam", "width": 90, "length": 5200, "rotate": False},
        {"id": "post", "width": 90, "length": 2000, "quantity": 3, "rotate": False},
    ],
    "gap": 3,
}
SQUARES = {"items": [{"width": 2, "length": 2, "quantity": 3}]}


def solved(instance, objective="cost", **options):
    return satstow.solve(instance, objective=objective, jobs=1, **options)


@pytest.mark.parametrize("engine", ["auto", "sat", "z3"])
@pytest.mark.parametrize(("instance", "cost"), [(SHEETS, 147), (BARS, 111)], ids=["sheets", "bars"])
def test_the_cheapest_mix_is_found_and_proved(instance, cost, engine):
    result = solved(instance, engine=engine)
    assert (result.status, result.objective, result.unplaced) == ("optimal", cost, ())


def test_the_result_names_each_decks_type_and_lists_what_to_buy(tmp_path):
    result = solved(SHEETS)
    fields = json.loads(result.to_json())
    assert {(p["deck"], p["deck_type"]) for p in fields["placements"]} == {(1, "large"), (3, "standard")}
    assert [(d["deck_type"], d["count"], d["total_cost"]) for d in fields["decks_used"]] == [
        ("large", 1, 95),
        ("standard", 1, 52),
    ]
    assert [line.split(" ")[0] for line in result.summary().splitlines()].count("large") == 1
    for name in ("plan.json", "plan.csv", "plan.xlsx"):
        result.save(tmp_path / name)
        assert satstow.verify(SHEETS, tmp_path / name).objective == 147


def test_further_copies_are_numbered_after_the_listed_decks_in_turn():
    numbering = Numbering([Deck(Decimal(1), Decimal(1), quantity=quantity) for quantity in (None, 2, None)])
    assert [numbering.index(number) for number in range(1, 9)] == [0, 1, 1, 2, 0, 2, 0, 2]
    assert [numbering.numbers(index, 3) for index in range(3)] == [[1, 5, 7], [2, 3], [4, 6, 8]]


@pytest.mark.parametrize(
    ("objective", "quantity", "status", "best"),
    [
        ("decks", None, "optimal", 3),
        ("decks", "1", "infeasible", None),
        ("cost", None, "infeasible", None),
        ("cost", "any", "optimal", 27),
        ("cost", "1000000000", "optimal", 27),
        ("value", "2", "optimal", 8),
        ("fit", "3", "feasible", None),
    ],
)
def test_a_lone_deck_has_the_quantity_that_is_stated(objective, quantity, status, best):
    result = solved(SQUARES, objective, deck="3x3", deck_quantity=quantity)
    assert (result.status, result.objective) == (status, best)


def test_a_deck_with_a_fixed_item_is_paid_for_and_an_offcut_may_be_free():
    decks = [{"width": 2, "length": 2, "cost": 0}, {"width": 2, "length": 2, "cost": 1.25, "quantity": "any"}]
    items = [{"id": "a", "width": 2, "length": 2}, {"width": 1, "length": 1, "fixed": {"x": 0, "y": 0, "deck": 7}}]
    result = solved({"decks": decks, "items": items})
    assert (result.objective, [p.deck for p in result.placements]) == (Decimal("1.25"), [1, 7])


def test_a_plan_cannot_use_more_decks_than_there_are():
    plan = {"placements": [{"id": f"1#{n}", "x": 0, "y": 0, "deck": n} for n in (1, 2, 3)]}
    options = {"deck": "3x3", "deck_cost": "2.5", "objective": "cost"}
    assert satstow.verify(SQUARES, plan, deck_quantity="3", **options).objective == Decimal("7.5")
    assert not satstow.verify(SQUARES, plan, deck_quantity="2", **options).valid


def test_a_proof_certifies_the_cost(tmp_path):
    assert solved(SHEETS, proof=tmp_path / "p.drat").proof
    verdict = satstow.verify(SHEETS, proof=tmp_path / "p.drat")
    assert verdict.valid and "a cost of 146 or less" in verdict.proves


def test_the_open_formula_minimises_the_cost():
    formula = satstow.formula(SQUARES, objective="cost", deck="4x3", deck_quantity="any", deck_cost="5")
    assert formula.solve().objective == 10

    for name in ("1#1", "1#2", "1#3"):
        formula.require(formula.x_at_most(name, 0))
    assert formula.solve().objective == 15


def test_explain_blames_the_quantity():
    explanation = satstow.explain(SQUARES, objective="cost", deck="3x3", deck_quantity="2", jobs=1)
    assert "the quantity of the deck is 2" in str(explanation.to_dict())


def stock(tmp_path, heading, first, second, quantity="any"):
    path = tmp_path / "stock.csv"
    rows = f"big;4;4;1;{first}\nsmall;2;2;{quantity};{second}\n"
    path.write_text(f"name;width;length;qty;{heading}\n{rows}", encoding="utf-8")
    return path


@pytest.mark.parametrize(
    ("heading", "first", "second", "quantity", "cost"),
    [
        ("price", "10", "3", "any", "9"),
        ("Preis (€)", "1.200,50", "400,25", "∞", "1200.5"),
        ("Unit cost", "$10.00", "$3.10", "Unlimited", "9.3"),
        ("Cost EUR", "10 EUR", "free", "2", "10"),
    ],
)
def test_a_stock_list_gives_costs_as_people_write_them(tmp_path, heading, first, second, quantity, cost):
    assert solved(SQUARES, deck=stock(tmp_path, heading, first, second, quantity)).objective == Decimal(cost)


@pytest.mark.parametrize(
    ("heading", "first", "second", "cause"),
    [
        ("price", "ask", "3", "price: expected a number"),
        ("price", "10", "", "is empty"),
        ("price", "-1", "3", "must not be negative"),
        ("price", "$10", "€3", "one currency"),
        ("Price (€/m2)", "10", "3", "is a rate"),
        ("Total price", "10", "3", "may be the cost"),
    ],
)
def test_a_doubtful_cost_is_refused_only_where_it_counts(tmp_path, heading, first, second, cause):
    path = stock(tmp_path, heading, first, second)
    assert solved(SQUARES, "decks", deck=path).objective == 1
    with pytest.raises(InputError, match=f"stock.csv: .*{cause}"):
        solved(SQUARES, deck=path)


def test_a_proof_made_without_the_costs_still_holds_under_another_objective(tmp_path):
    many = {"items": [{"width": 2, "length": 2, "quantity": 5}]}
    solved(many, "decks", deck=stock(tmp_path, "note", "a", "b", "2"), proof=tmp_path / "p.drat")
    assert satstow.verify(many, proof=tmp_path / "p.drat", deck=stock(tmp_path, "price", "10", "3", "2")).valid


@pytest.mark.parametrize(
    ("fields", "objective", "cause"),
    [
        ({"quantity": "lots"}, "cost", "deck.quantity: expected a whole number or 'any'"),
        ({"quantity": 0}, "cost", "every quantity is 0"),
        ({"cost": -1}, "cost", "deck.cost: must not be negative"),
        ({"quantity": 2}, "length", "length needs one deck"),
    ],
)
def test_bad_costs_and_quantities_are_refused(fields, objective, cause):
    with pytest.raises(InputError, match=cause):
        solved(SQUARES | {"deck": {"width": 3, "length": 3, **fields}}, objective)


def test_what_a_budget_buys_agrees_with_trying_every_mix():
    chance = random.Random(0)
    for _ in range(200):
        scale = chance.choice((1, 10**19))
        types = [Sheet((chance.randint(0, 9) * scale + n, 1), cost=chance.randint(0, 9) * scale) for n in range(3)]
        counts = [chance.randint(1, 4) for _ in types]
        packing = Packing((), tuple(s for s, n in zip(types, counts) for _ in range(n)), objective="cost")
        mixes = [list(zip(types, mix)) for mix in product(*(range(n + 1) for n in counts))]
        bills = [(sum(s.cost * n for s, n in mix), sum(s.size[0] * n for s, n in mix)) for mix in mixes]
        budget = max(chance.choice(bills)[0] - chance.randint(0, 1), 0)
        most, question = max(room for cost, room in bills if cost <= budget), packing.within(budget)
        assert [may_hold(question, lambda sheet: sheet.size[0], most + more) for more in (0, 1)] == [True, False]
        assert Costs(packing).at_most(budget) == max(cost for cost, _ in bills if cost <= budget)
        assert budget < Costs(packing).above(budget) <= min((c for c, _ in bills if c > budget), default=float("inf"))


@pytest.mark.parametrize(("bound", "possible"), [("147", True), ("146.99", False)])
def test_an_exported_formula_admits_exactly_the_plans_within_its_bound(tmp_path, bound, possible):
    from pysat.formula import CNF
    from pysat.solvers import Cadical195

    satstow.encode(SHEETS, tmp_path / "f.cnf", objective="cost", bound=bound)
    with Cadical195(bootstrap_with=CNF(from_file=str(tmp_path / "f.cnf")).clauses) as solver:
        assert solver.solve() == possible
        if possible:
            (tmp_path / "f.out").write_text(f"s SATISFIABLE\nv {' '.join(map(str, solver.get_model()))} 0\n")
            assert satstow.decode(SHEETS, tmp_path / "f.cnf", tmp_path / "f.out").objective == 147


@pytest.mark.parametrize("objective", ["fit", "decks", "cost"])
@pytest.mark.parametrize(
    "odd, possible",
    [
        ({"width": 14, "length": 16, "quantity": 2}, True),
        ({"width": 14, "length": 16, "quantity": 3}, False),
        ({"width": 1, "length": 1, "weight": 6, "quantity": 2}, True),
        ({"width": 1, "length": 1, "weight": 6, "quantity": 4}, False),
        ({"width": 1, "length": 1, "weight": 11}, False),
    ],
)
def test_plenty_of_one_deck_does_not_hide_the_lack_of_another(objective, odd, possible):
    decks = [
        {"width": 15, "length": 30, "quantity": 2, "max_weight": 10},
        {"width": 12, "length": 24, "quantity": "any", "max_weight": 5},
    ]
    problem = satstow.read({"decks": decks, "items": [{"width": 6, "length": 11, "quantity": 40}, odd]})
    incumbent = Incumbent()
    list(too_few_hosts(Scale(problem, Rules(objective=objective)).packing, incumbent))
    assert incumbent.settled != possible


@pytest.mark.parametrize("weight, status", [(10, "feasible"), (10.001, "infeasible")])
def test_an_item_too_heavy_for_every_deck_is_named(weight, status):
    decks = [{"width": 5, "length": 5, "max_weight": 10}, {"width": 9, "length": 9, "max_weight": 5}]
    result = satstow.solve({"decks": decks, "items": [{"id": "winch", "width": 1, "length": 1, "weight": weight}]})
    assert result.status == status
    assert result.plan or result.reason == "item winch weighs more than any deck may carry"
