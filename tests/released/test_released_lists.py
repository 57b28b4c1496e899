"""What version 0.1 wrote for lists that are now read with other ids, more columns or another rounding."""

import json
from pathlib import Path

import pytest

import satstow

FOLDER = Path(__file__).parent / "0.1-lists"
RECORD = json.loads((FOLDER / "expected.json").read_text())


@pytest.mark.parametrize(("name", "roomy", "tight", "statement"), RECORD)
def test_a_plan_a_formula_and_a_proof_open(name, roomy, tight, statement):
    cargo = FOLDER / f"{name}.csv"
    assert satstow.verify(cargo, FOLDER / f"{name}-plan.json", **roomy).valid
    assert satstow.decode(cargo, FOLDER / f"{name}.cnf.gz", FOLDER / f"{name}.out.gz", **roomy).status == "feasible"
    assert satstow.verify(cargo, proof=FOLDER / f"{name}.drat.gz", **tight).proves == statement
    assert not satstow.verify(cargo, FOLDER / f"{name}-plan.json", **tight).valid
    assert not satstow.verify(cargo, proof=FOLDER / f"{name}.drat.gz", **roomy).valid


def test_a_proof_that_rests_on_rounding_up_is_refused():
    verdict = satstow.verify(FOLDER / "shares.csv", proof=FOLDER / "rounded-up.drat.gz", deck="4x4", max_weight="2")
    assert "rounded up" in verdict.violations[0].message


def test_a_proof_that_dropped_a_grain_lock_is_refused():
    assert not satstow.verify(FOLDER / "grain.csv", proof=FOLDER / "grain.drat.gz", deck="3x3").valid
