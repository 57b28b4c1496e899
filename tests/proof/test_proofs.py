import csv
import shutil
from dataclasses import asdict

import dratify
import pytest

import satstow
from tests.support.data import DATA, INSTANCES, needs_data
from tests.support.decks import brute_force, cases
from tests.support.fuzz import damaged

CONFLICT = INSTANCES / "conflict.json"


@pytest.fixture
def proof(tmp_path):
    path = tmp_path / "conflict.drat"
    assert satstow.solve(CONFLICT, proof=path).proof == str(path)
    return path


def fault(instance, proof, **rules):
    (violation,) = satstow.verify(instance, proof=proof, **rules).violations
    return violation.message


def test_an_infeasible_deck_is_certified(proof):
    assert satstow.verify(CONFLICT, proof=proof).proves == "no plan exists"


def test_the_proof_goes_with_the_exported_formula(tmp_path):
    instance, formula, proof = INSTANCES / "reported/shortest-run.json", tmp_path / "f.cnf", tmp_path / "p.drat"
    satstow.solve(instance, objective="length", proof=proof)
    assert (
        satstow.verify(instance, proof=proof).proves == "no plan has a length of 669 or less, with --objective length"
    )
    for bound, refuted in ((669, True), (670, False)):
        satstow.encode(instance, formula, objective="length", bound=bound)
        assert dratify.check_proof(dratify.parse_dimacs(formula.read_text()), proof.read_text()).ok == refuted


def test_every_optimum_and_refutation_of_small_decks_is_certified(tmp_path):
    certified = 0
    for problem, rules in list(cases(4)):
        result = satstow.solve(problem, proof=tmp_path / "p.gz", jobs=1, **asdict(rules))
        assert (result.status != "infeasible", result.objective) == brute_force(problem, rules)
        if result.proof:
            certified += 1
            assert satstow.verify(problem, proof=result.proof).valid
        else:
            assert "nothing to" in result.warnings[-1]
    assert certified > 30


def test_a_cut_off_proof_is_rejected(proof):
    whole = proof.read_bytes()
    for cut in (2, 5, 400):
        proof.write_bytes(whole[:-cut])
        assert "cut off" in fault(CONFLICT, proof)


def test_a_proof_with_its_steps_missing_is_rejected(proof):
    proof.write_text("".join(line for line in proof.read_text().splitlines(True) if line[0] == "c") + "0\n")
    assert "does not follow" in fault(CONFLICT, proof)


def test_a_proof_for_another_instance_or_other_rules_is_rejected(proof):
    assert fault(INSTANCES / "deck.json", proof) == "the proof is for another instance"
    assert "other rules" in fault(CONFLICT, proof, rotation=False)


def test_a_plan_needs_no_proof(tmp_path):
    result = satstow.solve(INSTANCES / "deck.json", proof=tmp_path / "p")
    assert (result.proof, list(tmp_path.iterdir())) == (None, [])
    assert result.warnings[-1].startswith("no proof is written")


def test_a_proof_never_replaces_its_instance(tmp_path):
    (tmp_path / "deck").write_bytes(CONFLICT.read_bytes())
    with pytest.raises(satstow.InputError, match="overwrite"):
        satstow.solve(tmp_path / "deck", proof=tmp_path / "deck")


def test_any_bytes_give_a_verdict_or_a_message(tmp_path):
    deck = {"deck": {"width": 5, "length": 5}, "items": [{"width": 3, "length": 2, "quantity": 4, "rotate": False}]}
    path, outcomes = tmp_path / "p", set()
    satstow.solve(deck, proof=path)
    for data in damaged(path.read_bytes(), 150):
        path.write_bytes(data)
        try:
            outcomes.add(satstow.verify(deck, proof=path).valid)
        except satstow.InputError:
            outcomes.add("refused")
    assert outcomes >= {False, "refused"}


@needs_data
def test_infeasible_clautiaux_cases_have_checked_proofs(tmp_path):
    with (DATA / "deck/clautiaux.csv").open() as table:
        names = [row["file"] for row in csv.DictReader(table) if row["fits_without_rotation"] == "no"]
    for path in (DATA / "deck/clautiaux" / name for name in names[::4]):
        satstow.solve(path, rotation=False, proof=tmp_path / "p")
        assert satstow.verify(path, proof=tmp_path / "p").proves == "no plan exists, with --no-rotation"


def test_other_rules_are_named_by_their_flag(proof):
    assert fault(CONFLICT, proof, rotation=False).endswith("it was made without --no-rotation")


@pytest.mark.skipif(not shutil.which("cadical"), reason="needs cadical")
def test_a_proof_turns_an_outside_solvers_claim_into_a_fact(tmp_path):
    deck = {"deck": {"width": 4}, "items": [{"width": 3, "length": 3, "quantity": 2}]}
    claim = satstow.solve(deck, external="cadical")
    assert (claim.status, claim.claimed, claim.bound) == ("optimal", True, None) and "not checked" in claim.reason
    fact = satstow.solve(deck, external="cadical", proof=tmp_path / "deck.drat")
    assert (fact.status, fact.claimed, fact.bound, fact.reason) == ("optimal", False, 6, None)
