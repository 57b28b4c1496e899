import csv

import openpyxl
import pytest

import satstow
from tests.support.data import INSTANCES

LABELS = ["=1+1", "'=quoted", "@home", "-5", "007", "total", "<b>&"]
DECK = {
    "deck": {"width": "1234567.123456789", "length": 2},
    "items": [{"id": name, "width": "200000.000000001", "length": 2, "class": "+A"} for name in LABELS],
}


@pytest.mark.parametrize("name", ["plan.csv", "plan.xlsx"])
@pytest.mark.parametrize(
    ("instance", "rules"),
    [
        (DECK, {"objective": "value"}),
        (DECK, {"objective": "decks", "loading_order": True}),
        (INSTANCES / "bay.json", {}),
        (INSTANCES / "voyage.json", {}),
    ],
)
def test_verify_reads_a_saved_table_back(instance, rules, name, tmp_path):
    result = satstow.solve(instance, **rules)
    result.save(tmp_path / name)
    verdict = satstow.verify(instance, tmp_path / name, loading_order=rules.get("loading_order"))
    assert (verdict.violations, verdict.objective) == ((), result.objective)


def test_a_label_is_never_a_formula(tmp_path):
    result = satstow.solve(DECK, objective="decks")
    result.save(tmp_path / "plan.csv")
    result.save(tmp_path / "plan.xlsx")
    with (tmp_path / "plan.csv").open(encoding="utf-8-sig") as file:
        assert not [cell for row in csv.reader(file) for cell in row if cell.startswith(("=", "+", "-", "@"))]
    cells = [cell for row in openpyxl.load_workbook(tmp_path / "plan.xlsx").active for cell in row]
    assert {cell.data_type for cell in cells if cell.value in LABELS} == {"s"}
    assert {cell.value for cell in cells} >= set(LABELS)


def test_a_table_never_replaces_its_instance(tmp_path):
    (tmp_path / "cargo.csv").write_text("width,length\n1,2\n")
    with pytest.raises(satstow.InputError, match="overwrite"):
        satstow.solve(tmp_path / "cargo.csv", deck="4x4").save(tmp_path / "cargo.csv")


def test_yesterdays_plan_is_a_list_to_add_to(tmp_path):
    yesterday = satstow.solve(INSTANCES / "cargo.csv", deck="10x14")
    yesterday.save(tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open("a") as table:
        table.write("late,,,1,2\n")
    today = satstow.solve(tmp_path / "plan.csv", deck="10x14")
    places = [[(p.id, p.x, p.y, p.width) for p in result.placements] for result in (yesterday, today)]
    assert any(p.rotated for p in yesterday.placements)
    assert (places[1][:-1], places[1][-1][0]) == (places[0], "late")
