import random
from dataclasses import replace
from decimal import Decimal
from importlib.util import find_spec

import pytest

import satstow
from benchmarks import records
from benchmarks.peers import packingsolver_deck
from benchmarks.records import Record
from benchmarks.report import faults, report
from benchmarks.runner import run_suite
from benchmarks.suites import SUITES, Case
from satstow.model.deck import Deck
from tests.support.data import DATA, needs_data

PEERS = [
    pytest.param("cpsat-1", marks=pytest.mark.skipif(not find_spec("ortools"), reason="no OR-Tools")),
    "packingsolver",
]


def run(contender, case, status, objective=None, bound=None, objective_name="decks", reference=None):
    setting = {"time_limit": 5, "cores": 2, "seconds": 1, "megabytes": 0, "reference": reference}
    return Record(status, objective, bound, case=case, contender=contender, objective_name=objective_name, **setting)


def test_totals_are_compared_on_the_common_cases():
    runs = [
        run("satstow", "a", "optimal", "5", "5", reference="5"),
        run("satstow", "b", "feasible", "8", "6", reference="7"),
        run("satstow", "c", "feasible", "3", "2", reference="4"),
        run("packingsolver", "a", "feasible", "6", reference="5"),
        run("packingsolver", "c", "unknown", reference="4"),
    ]
    whole, sample = report(runs, figures=SUITES["bins"].figures).split("on the 2 cases")
    assert "| satstow | 3 | 16 | 2 of 3 | 1 | 1.000 |" in whole and "packingsolver" not in whole
    assert "| satstow | 2 | 8 | 2 of 2 | 1 |" in sample
    assert "| packingsolver | 2 | 6 (no plan for 1) | 0 of 2 | 0 |" in sample


def test_the_figures_of_orders_and_strips():
    runs = [
        run("satstow", "order", "feasible", "101", "100"),
        run("satstow", "pallet", "feasible", objective_name="fit"),
        run("packingsolver", "order", "feasible", "104", "90"),
        run("packingsolver", "pallet", "infeasible", objective_name="fit"),
    ]
    text = report(runs, figures=SUITES["many-copies"].figures)
    assert "| satstow | 2 | 101 | 1 of 1 | order 1.00% | 1 of 1 |" in text and "| order 4.00% | 0 of 1 |" in text
    assert "pallet: packingsolver: says infeasible, but satstow says feasible" in text
    strips = [run("satstow", length, "feasible", length, None, "length", "100.0") for length in ("101", "104")]
    assert "| satstow | 2 | 2.50% |" in report(strips, figures=SUITES["real-valued"].figures)


def answers(peer, cases, folder):
    if peer == "packingsolver" and (cause := packingsolver_deck.missing()):
        pytest.skip(cause)
    found = list(run_suite(cases, [peer], 5, 1, folder / "suite.jsonl"))
    assert list(faults(found)) == []
    return found


@pytest.mark.parametrize("peer", PEERS)
def test_a_peer_agrees_with_satstow(peer, tmp_path):
    def case(seed):
        rng = random.Random(seed)
        sizes = [{"width": rng.randint(2, 5) / 2, "length": rng.randint(1, 5) / 2} for _ in range(3)]
        items = [size | {"quantity": rng.randint(1, 2), "value": rng.randint(1, 9) / 4} for size in sizes]
        instance = {"deck": {"width": 3, "length": 2.5}, "items": items}
        rules = {"objective": ("value", "decks")[seed % 2], "rotation": seed % 3 > 0}
        best = str(satstow.solve(instance, engine="sat", jobs=1, **rules).objective)
        return Case(str(seed), instance, records.Claim("optimal", best, best), rules)

    assert all(record.has_plan for record in answers(peer, list(map(case, range(6))), tmp_path))


@pytest.mark.parametrize("peer", PEERS)
def test_a_rounded_strip_gives_a_plan_and_no_proof(peer, tmp_path):
    strip = {"deck": {"width": 100}, "items": [{"width": 49.9999999, "length": 60.0000001, "quantity": 2}]}
    [record] = answers(peer, [Case("fine", strip)], tmp_path)
    assert records.words(record) == "feasible 60.0000001"


def test_packingsolver_takes_obstacles_and_costs(tmp_path):
    squares = {"deck": {"width": 2, "length": 2}, "items": [{"width": 1, "length": 1, "quantity": 5}]}
    hatch = squares | {"deck": {"width": 2, "length": 2, "blocked": [{"x": 0, "y": 0, "width": 0.5, "length": 1}]}}
    one, two = Decimal(1), Decimal(2)
    stock = (Deck(one, one, cost=Decimal("1.5"), quantity=None), Deck(two, two, cost=Decimal(4), quantity=2))
    cases = [
        Case("hatch", hatch, rules={"objective": "value"}),
        Case("stock", replace(satstow.read(squares), decks=stock), rules={"objective": "cost"}),
    ]
    assert [record.objective for record in answers("packingsolver", cases, tmp_path)] == ["3", "5.5"]


def test_a_missing_interpreter_is_named(monkeypatch, tmp_path):
    monkeypatch.setenv(packingsolver_deck.VARIABLE, str(tmp_path / "python"))
    assert "set PACKINGSOLVER_PYTHON" in packingsolver_deck.missing()


@needs_data
def test_the_suites_find_their_cases():
    names = ("knapsack", "fine", "bins", "bins-rotation", "many-copies", "real-valued")
    assert [len(list(SUITES[name].cases(DATA))) for name in names] == [48, 90, 200, 200, 5, 12]
