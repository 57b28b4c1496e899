"""Ways in which version 0.1 read a list, which its plans, formulas and proofs depend on."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple


class Habits(NamedTuple):
    numbers_rows: bool = False  # It knew fewer headings for an id.
    rounds_to_nearest: bool = False


_TODAY = Habits()
_IN_FORCE = ContextVar("habits", default=_TODAY)


def habits() -> Habits:
    return _IN_FORCE.get()


@contextmanager
def reading_with(wanted: Habits) -> Iterator[None]:
    token = _IN_FORCE.set(wanted)
    try:
        yield
    finally:
        _IN_FORCE.reset(token)
