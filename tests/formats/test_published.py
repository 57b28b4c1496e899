"""Lists as people publish them, through the command line."""

import json
from pathlib import Path

import pytest

from satstow.cli import run

FOLDER = Path(__file__).parent / "published"
CASES = [json.loads(line) for line in (FOLDER / "cases.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_the_answer_is_to_the_question_that_the_file_asks(case, capsys, monkeypatch):
    monkeypatch.chdir(FOLDER)
    status = run(["solve", *case["args"], "--json", "--jobs", "1"])
    out, err = capsys.readouterr()
    if status == 2:
        assert "or_refusal_naming" in case, err
        assert case["or_refusal_naming"] in err
        return
    result, expected = json.loads(out), case["expect"]
    assert result["status"] in expected["status"]
    assert (result["objective"], len(result["placements"])) == (expected.get("objective"), expected["placed"])
