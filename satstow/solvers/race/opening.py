"""Before any process is started, strategies that are safe to interrupt may take turns in the caller's: the *opening*.

A solver is not safe there: it takes Ctrl-C for itself, and may overrun its budget or crash.
"""

from contextvars import ContextVar

is_open = ContextVar("is_open", default=False)


def end_opening() -> None:
    """For a strategy whose next step needs a process of its own. It must yield before that step."""
    is_open.set(False)
