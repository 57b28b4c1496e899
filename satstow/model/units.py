"""The units that a problem's numbers are in."""

from typing import NamedTuple


class Units(NamedTuple):
    """None where no file or flag names the unit."""

    length: str | None = None
    weight: str | None = None


UNSTATED = Units()
