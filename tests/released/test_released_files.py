"""Files written by version 0.1 must open in every later one. Add to them, but never rewrite one."""

import json
from decimal import Decimal
from pathlib import Path

import pytest

import satstow

FOLDER = Path(__file__).parent / "0.1"
RECORD = json.loads((FOLDER / "expected.json").read_text(), parse_float=Decimal)


@pytest.mark.parametrize(("instance", "plan", "objective"), RECORD["plans"])
def test_a_plan_verifies(instance, plan, objective):
    verdict = satstow.verify(FOLDER / instance, FOLDER / plan)
    assert (verdict.violations, verdict.objective) == ((), objective)


@pytest.mark.parametrize(("instance", "formula", "output", "objective"), RECORD["formulas"])
def test_a_formula_decodes(instance, formula, output, objective):
    assert satstow.decode(FOLDER / instance, FOLDER / formula, FOLDER / output).objective == objective


@pytest.mark.parametrize(("instance", "proof", "statement"), RECORD["proofs"])
def test_a_proof_checks(instance, proof, statement):
    assert satstow.verify(FOLDER / instance, proof=FOLDER / proof).proves == statement
