import re

from tests.support.data import ROOT


def test_the_example_of_a_new_encoding_and_back_end_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for block in re.findall(r"```python\n(.*?)```", (ROOT / "docs/extending.md").read_text("utf-8"), re.DOTALL):
        exec(block, names)
    assert len(names["layout"]) == 3
    assert names["formula"].constraints_by_family["one place each"] == 3
