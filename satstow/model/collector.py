"""Python's search for cycles, which costs much and finds nothing among millions of small lists and tuples."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            if not gc.get_freeze_count():
                # This moves all to the oldest generation at once, where they would come only after two searches.
                gc.freeze()
                gc.unfreeze()
            gc.enable()
