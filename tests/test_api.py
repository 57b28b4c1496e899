import json
import re
import subprocess
import sys
from decimal import Decimal

import pytest

import satstow
from satstow.formats.plans import read_plan
from satstow.model.options import Rules
from satstow.model.outcome import Outcome, Progress
from tests.support.data import INSTANCES
from tests.support.examples import BAY, CRATES, OVERLAPPING, OVERSTOWED, SIDE_BY_SIDE, TOO_MANY, saved


def plan_of(document):
    return read_plan(document, satstow.read(CRATES)).plan


def search_gives(monkeypatch, outcome):
    monkeypatch.setattr("satstow.solvers.run_search", lambda *_: outcome)


def test_a_path_a_mapping_and_a_problem_are_the_same_instance(tmp_path):
    problem = satstow.read(CRATES)
    assert satstow.read(saved(tmp_path, "d.json", CRATES)) == satstow.read(tmp_path / "d.json") == problem
    assert satstow.read(problem) is problem
    assert satstow.read({"items": CRATES["items"]}, deck="4x3") == problem


def test_a_plan_for_fit_is_feasible_with_no_objective():
    result = satstow.solve(CRATES)
    assert (result.status, result.objective_name, result.objective, result.bound) == ("feasible", "fit", None, None)
    assert sorted(p.x for p in result.placements) == [0, 2]
    assert satstow.verify(CRATES, result).valid
    assert satstow.verify(CRATES, json.loads(result.to_json())).valid


def test_an_infeasible_result_has_no_plan():
    result = satstow.solve(TOO_MANY)
    assert (result.status, result.placements, result.bound, result.claimed) == ("infeasible", (), None, False)
    assert result.seconds_to_best is None and result.seconds_to_proof <= result.seconds
    with pytest.raises(satstow.InputError, match="holds no plan"):
        satstow.verify(TOO_MANY, result)


def test_a_bay_is_solved_with_the_verifiers_terms():
    result = satstow.solve(BAY)
    assert (result.status, result.objective, result.bound) == ("optimal", 1850, 1850)
    assert result.to_dict()["terms"] == {"overstow": 1000, "ports": 600, "stacks": 200, "plugs": 50}
    assert result.headline() == "optimal, penalty 1850"


def test_the_headline_counts_what_is_left_out():
    assert satstow.solve(TOO_MANY, objective="value").headline() == "optimal, value 12, 1 not placed"


def test_the_json_of_a_result(monkeypatch):
    search_gives(monkeypatch, Outcome("feasible", plan_of(SIDE_BY_SIDE), Decimal("2.5"), "sat"))
    fields = json.loads(satstow.solve(CRATES, objective="length").to_json())
    assert fields.pop("seconds") >= 0
    assert fields == {
        "version": 1,
        "source": None,
        "status": "feasible",
        "objective_name": "length",
        "objective": 3,
        "bound": 2.5,
        "settled_by": "sat",
        "reason": None,
        "claimed": False,
        "seconds_to_best": None,
        "seconds_to_proof": None,
        "placements": [{**p, "rotated": False} for p in SIDE_BY_SIDE["placements"]],
        "unplaced": [],
    }


def test_options_and_progress_reach_the_search(monkeypatch):
    def run_search(problem, rules, tuning, search, progress):
        assert (rules.objective, rules.rotation, tuning.without, search.seed) == ("fit", False, ("mirror",), 7)
        assert 0 < search.time_limit <= 5
        progress(Progress(1.0, False, None, None))
        return Outcome("unknown")

    monkeypatch.setattr("satstow.solvers.run_search", run_search)
    seen = []
    satstow.solve(CRATES, rotation=False, without="mirror", seed=7, time_limit=5, progress=seen.append)
    assert seen == [Progress(1.0, False, None, None)]


@pytest.mark.parametrize(
    "outcome, message",
    [
        (Outcome("feasible", plan_of(OVERLAPPING)), "the verifier refused .* overlap: crate#1"),
        (Outcome("optimal", plan_of(SIDE_BY_SIDE), Decimal(2)), "differ: 2 and 3"),
        (Outcome("optimal"), "without a plan"),
    ],
)
def test_a_wrong_answer_never_leaves_solve(monkeypatch, outcome, message):
    search_gives(monkeypatch, outcome)
    with pytest.raises(satstow.SolverError, match=message):
        satstow.solve(CRATES, objective="length")


def test_a_wrong_answer_never_leaves_decode(monkeypatch):
    answer = Rules(objective="fit"), Outcome("feasible", plan_of(OVERLAPPING))
    monkeypatch.setattr("satstow.exports.decode_output", lambda *_: answer)
    monkeypatch.setattr("satstow.exports.made_from", lambda formula, problem, earlier: problem)
    with pytest.raises(satstow.InputError, match=r"out\.txt: the answer is no valid plan: overlap"):
        satstow.decode(CRATES, "f.cnf", "out.txt")


def test_verify_goes_by_a_results_objective_unless_given_one():
    result = {**SIDE_BY_SIDE, "objective_name": "value", "objective": 12, "unplaced": ["crate#3"]}
    assert satstow.verify(TOO_MANY, result).objective == 12
    assert [v.rule for v in satstow.verify(TOO_MANY, result, objective="fit").violations] == ["assignment"]
    assert [v.rule for v in satstow.verify(TOO_MANY, {**result, "objective": 13}).violations] == ["objective"]


def test_a_claim_counts_only_for_its_own_objective():
    result = {**OVERSTOWED, "objective_name": "penalty", "objective": 1850}
    verdict = satstow.verify(BAY, result, objective="ports")
    assert verdict.valid and verdict.objective == 600


def test_verify_takes_the_plan_inside_the_instance():
    assert not satstow.verify({**CRATES, "plan": OVERLAPPING}).valid
    assert satstow.verify({**CRATES, "plan": OVERLAPPING}, tolerance=1).valid


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: satstow.solve(CRATES, objective="lenght"), "--objective: .* did you mean 'length'"),
        (lambda: satstow.solve(BAY, objective="length"), "length is for decks"),
        (lambda: satstow.solve(CRATES, time_limit=0), "--time-limit"),
        (lambda: satstow.verify(CRATES), "holds no plan"),
        (lambda: satstow.verify(BAY, plan_of(SIDE_BY_SIDE)), "another kind of problem"),
        (lambda: satstow.verify(BAY, OVERSTOWED, tolerance=1), "--tolerance: is for decks"),
        (lambda: satstow.verify(BAY, {**OVERSTOWED, "objective_name": "fit"}), "objective_name: fit is for decks"),
        (lambda: satstow.read(satstow.read(CRATES), deck="1x1"), "--deck"),
        (lambda: satstow.read(INSTANCES / "absent.json"), "absent.json: no such file"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(satstow.InputError, match=message):
        call()


def test_an_unknown_keyword_is_a_type_error():
    with pytest.raises(TypeError, match="timelimit"):
        satstow.solve(CRATES, timelimit=3)


def test_importing_the_package_loads_nothing_else():
    code = "import sys, satstow; print([m for m in sys.modules if m.startswith('satstow.')])"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
    assert all(getattr(satstow, name) for name in satstow.__all__)
    assert not hasattr(satstow, "missing")


def test_the_manuals_examples_run(capsys):
    manual = (INSTANCES.parent / "docs" / "api.md").read_text()
    exec("\n".join(re.findall(r"```python\n(.*?)```", manual, re.DOTALL)), {})
    assert "crate#4" in capsys.readouterr().out
