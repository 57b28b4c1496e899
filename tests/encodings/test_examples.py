"""The examples beside the pages in encodings/. Running these tests with SATSTOW_REGENERATE=1 rewrites them."""

import os

import pytest

import satstow
from tests.support.data import ROOT

PAGES = ROOT / "encodings"
EXAMPLES = [
    ("deck-example.json", "deck-example.cnf", {}),
    ("deck-example.json", "deck-quantities-example.lp", {"format": "lp"}),
    ("stowage-example.json", "stowage-example.cnf", {}),
    ("stowage-example.json", "formulations-example.lp", {"model": "3", "format": "lp"}),
    ("voyage-example.json", "voyage-example.cnf", {}),
    ("ship-example.json", "ship-example.opb", {"format": "opb"}),
]


@pytest.mark.parametrize(("instance", "formula", "options"), EXAMPLES)
def test_an_example_is_what_the_encoder_writes(instance, formula, options, tmp_path):
    target = (PAGES if os.environ.get("SATSTOW_REGENERATE") else tmp_path) / formula
    satstow.encode(PAGES / instance, target, **options)
    assert target.read_bytes() == (PAGES / formula).read_bytes()


def test_the_folder_is_no_python_package():
    assert not list(PAGES.rglob("*.py"))
