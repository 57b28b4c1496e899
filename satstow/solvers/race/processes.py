"""Child processes that start fast, leave Ctrl-C to their parent, and do not outlive it."""

import gc
import multiprocessing
import os
import signal
import sys
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from satstow.model.errors import InputError, SolverError

Value = TypeVar("Value")
Pipe = Any  # One end of a multiprocessing.Pipe; its class differs by platform.

FORKS = sys.platform == "linux"
_PR_SET_PDEATHSIG = 1


class ProcessDied(SolverError):
    """Unlike a solver's own failure, this may be worth another try."""

    def __str__(self) -> str:
        return "a solver process died; it may have run out of memory"


class Child:
    """Runs `work(pipe, *arguments)`. An exception comes back through the pipe as ("failed", traceback)."""

    def __init__(self, work: Callable[..., None], *arguments: Any, fresh: bool = False) -> None:
        context: Any = multiprocessing.get_context("fork" if FORKS and not fresh else "spawn")
        self.pipe, far_end = context.Pipe()
        self._process = context.Process(target=_main, args=(os.getpid(), far_end, work, arguments))
        # A pool's workers are daemons, barred from having children lest those be orphaned. Ours cannot be.
        current = multiprocessing.current_process()
        settings: dict[str, Any] = vars(current)["_config"]
        daemon = settings.pop("daemon", False)
        try:
            self._process.start()
        finally:
            settings["daemon"] = daemon
            far_end.close()

    def kill(self) -> None:
        self._process.kill()

    def stop(self) -> None:
        self.kill()
        self._process.join()
        self.pipe.close()


def within(deadline: float, work: Callable[[], Value]) -> Value | None:
    """What the work gives in a child process, or None if the deadline, a `time.monotonic()`, comes first."""
    child = Child(_answer, work)
    try:
        while not child.pipe.poll(min(max(deadline - time.monotonic(), 0), 60)):
            if time.monotonic() >= deadline:
                return None
        kind, content = child.pipe.recv()
    except (EOFError, OSError):
        raise ProcessDied from None
    finally:
        child.stop()
    if kind == "answer":
        return cast(Value, content)
    raise content if kind == "refused" else SolverError(content)


def _answer(pipe: Pipe, work: Callable[[], Any]) -> None:
    try:
        pipe.send(("answer", work()))
    except InputError as error:
        pipe.send(("refused", error))


def die_with_parent(parent: int) -> None:
    """On Linux the kernel sees to it, even in the middle of a solver's call. Elsewhere a broken pipe does."""
    if sys.platform == "linux":
        import ctypes

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != parent:
            os._exit(1)


def _main(parent: int, pipe: Pipe, work: Callable[..., None], arguments: tuple[Any, ...]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(signal, "pthread_sigmask"):  # PySAT and Z3 install handlers of their own while they solve.
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    die_with_parent(parent)
    # Collecting would touch, and so copy, every page inherited from the parent; and clauses make no cycles.
    gc.freeze()
    gc.set_threshold(200_000)
    try:
        work(pipe, *arguments)
    except Exception:
        with suppress(OSError):
            pipe.send(("failed", traceback.format_exc()))
