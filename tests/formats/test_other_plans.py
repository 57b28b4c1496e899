import pytest

import satstow
from satstow.formats.plans import parse_plan
from tests.support.data import INSTANCES
from tests.support.fuzz import damaged

DECK, BAY = satstow.read(INSTANCES / "vessel-5x5.dzn"), satstow.read(INSTANCES / "bay14-location55.txt")
LISTING = (INSTANCES / "bay14-location55.cplex.txt").read_text()
EDGES = "{'Left': [0, 3, 0], 'Right': [5, 5, 3], 'Bottom': [0, 1, 1], 'Top': [1, 5, 5], 'orientation': [1, 1, 1]}"
LINES = """Solution Found:
Container 0: x = 0, y = 4, width = 5, length = 1, class = 1
Container 1: x = 3, y = 0, width = 2, length = 4, class = 1
Container 2: x = 0, y = 0, width = 3, length = 4, class = 1
Objective value: 0.0
"""
FORMS = {
    "dict": EDGES,
    "dict in prose": f"Expected solution\n\n: {EDGES}",
    "json": EDGES.replace("'", '"'),
    "minizinc": "Left = [9, 9, 9];\n----------\nLeft = array1d(1..3, [0, 3, 0]);\nRight = [5, 5, 3];\n"
    "Bottom = [0, 1, 1];\nTop = [1, 5, 5];\n----------\n",
    "lines": LINES,
    "lines from 1": LINES.replace("Container 0", "Container 3")
    .replace("Container 3", "Container 0", 1)
    .replace("Container 2", "Container 3")
    .replace("Container 1", "Container 2")
    .replace("Container 0", "Container 1"),
    "csv": "id,x,y,width,length\n1,0,4,5,1\n2,3,0,2,4\n3,0,0,3,4\n",
    "csv, turned": "ID;X;Y;Rotated\r\n1;4,0;0;yes\r\n2;0;3;yes\r\n\r\n3;0;0;TRUE\r\n",
    "rectpack by id": '[[0, 0, 4, 5, 1, "1"], [0, 3, 0, 2, 4, "2"], [0, 0, 0, 3, 4, "3"]]',
    "rectpack by position": "[[0, 0, 0, 3, 4, 2], [0, 0, 4, 5, 1, 0], [0, 3, 0, 2, 4, 1]]",
    "rectpack by size": "[[0, 0, 0, 4, 3, null], [0, 4, 0, 1, 5, null], [0, 0, 3, 4, 2, null]]",
}


def verdict(text, tmp_path, problem=DECK, **options):
    (tmp_path / "plan").write_text(text)
    return satstow.verify(problem, tmp_path / "plan", **options)


@pytest.mark.parametrize("form", FORMS)
def test_a_valid_plan_verifies_in_every_form(form, tmp_path):
    assert verdict(FORMS[form], tmp_path).violations == ()


def test_the_reports_listing_verifies_at_2150(tmp_path):
    found = verdict(LISTING, tmp_path, BAY)
    assert (found.objective, found.terms) == (2150, {"overstow": 0, "ports": 1600, "stacks": 500, "plugs": 50})


def test_a_fault_is_found_and_a_claim_is_recomputed(tmp_path):
    assert [
        v.items for v in verdict(EDGES.replace("0, 3, 0", "0, 2, 0").replace("5, 5, 3", "5, 4, 3"), tmp_path).violations
    ] == [("2", "3")]
    (violation,) = verdict(LINES, tmp_path, objective="length").violations
    assert violation.message == "the plan claims an objective of 0, but it comes to 5"


def test_floating_point_output_passes_only_with_a_tolerance(tmp_path):
    noisy = LINES.replace("x = 3,", "x = 2.9999999999996,")
    assert not verdict(noisy, tmp_path).valid
    assert str(verdict(noisy, tmp_path, tolerance="1e-6").tolerance) == "0.000001"
    assert verdict(noisy, tmp_path, tolerance="1e-6").valid


def test_python_values_are_plans_too():
    assert satstow.verify(DECK, [(0, 0, 4, 5, 1, 0), (0, 3, 0, 2, 4, 1), (0, 0, 0, 3, 4, 2)]).valid
    assert satstow.verify(DECK, {"Left": [0, 3, 0], "Right": [5, 5, 3], "Bottom": [0, 1, 1], "Top": [1, 5, 5]}).valid


@pytest.mark.parametrize(
    ("text", "problem", "words"),
    [
        (EDGES.replace("[0, 3, 0]", "[0, 3]"), DECK, "Left: has 2 values, and the instance has 3 items"),
        (LINES + EDGES, DECK, "plans in two forms"),
        (LINES.replace("Container 2", "Container 7"), DECK, "Container 7: the instance has only 3 items"),
        ("C(1,1,1) : 0.5", BAY, "a relaxation, not a plan"),
        (LISTING, DECK, "this is a stowage plan"),
        ("id,x,y\n1,0,north\n", DECK, "line 2"),
        ("three boxes, somewhere", DECK, "not recognised"),
    ],
)
def test_a_bad_plan_gets_a_message(text, problem, words, tmp_path):
    with pytest.raises(satstow.InputError, match=words):
        verdict(text, tmp_path, problem)


@pytest.mark.parametrize("form", [*FORMS, "listing"])
def test_any_bytes_give_a_plan_or_a_message(form):
    problem, outcomes = BAY if form == "listing" else DECK, set()
    for data in damaged(FORMS.get(form, LISTING).encode(), 200):
        try:
            outcomes.add(satstow.verify(problem, parse_plan(data, problem).plan).valid)
        except satstow.InputError as error:
            outcomes.add("\n" not in str(error) and "refused")
    assert "refused" in outcomes
    assert len(outcomes) > 1
