"""Where the tests find instances: the project's own, and the public benchmark sets if they lie beside it."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
INSTANCES = ROOT / "instances"
DATA = ROOT.parent / "shared" / "data"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="the public benchmark sets are not beside the checkout")
