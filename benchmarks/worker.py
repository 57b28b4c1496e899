"""A contender in a warm process of its own: libraries cannot clash there, and a run that overstays can be ended."""

import multiprocessing
import os
import signal
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass, replace
from importlib import import_module
from pathlib import Path
from typing import Any

from benchmarks.contenders import Contender
from benchmarks.task import Answer, Task, Unsupported
from satstow.solvers.race.processes import die_with_parent

GRACE_SECONDS = 5.0
WARM_UP_SECONDS, LONGEST_START = 1.0, 300.0
_SAMPLE_SECONDS = 0.1


@dataclass(frozen=True)
class Run:
    """Without an answer, `failure` says what went wrong; with neither, the contender cannot take the problem."""

    answer: Answer | None
    seconds: float
    failure: str | None = None
    megabytes: int = 0


class Worker:
    def __init__(self, contender: Contender) -> None:
        self._contender = contender
        self._process: Any = None
        self._pipe: Any = None

    def run(self, task: Task) -> Run:
        if self._process is None:
            self._start()
            warm_up = self._ask(replace(task, time_limit=min(task.time_limit, WARM_UP_SECONDS)), LONGEST_START)
            if self._process is None:
                return warm_up
        return self._ask(task, 1.1 * task.time_limit + GRACE_SECONDS)

    def stop(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.join()
            self._pipe.close()
            self._process = None

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, far_end = context.Pipe()
        self._process = context.Process(target=_serve, args=(os.getpid(), far_end, self._contender))
        self._process.start()
        far_end.close()

    def _ask(self, task: Task, patience: float) -> Run:
        started, peak = time.monotonic(), 0
        try:
            self._pipe.send(task)
            while not self._pipe.poll(_SAMPLE_SECONDS):
                peak = max(peak, _kilobytes(self._process.pid))
                if time.monotonic() - started > patience:
                    self.stop()
                    return Run(Answer("unknown", settled_by="ended for overstaying"), patience, None, peak // 1024)
            run: Run = self._pipe.recv()
        except (EOFError, OSError):
            self.stop()
            return Run(None, time.monotonic() - started, "its process died", peak // 1024)
        return replace(run, megabytes=max(peak, _kilobytes(self._process.pid)) // 1024)


def _serve(parent: int, pipe: Any, contender: Contender) -> None:
    os.setpgrp()  # Ctrl-C is for the harness alone: a contender would take it for the end of its search.
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)
    die_with_parent(parent)
    module = import_module(contender.module)
    task = pipe.recv()
    if hasattr(module, "prepare"):
        module.prepare(task)
    while True:
        started, answer, failure = time.monotonic(), None, None
        try:
            answer = module.solve(task, **contender.settings)
        except Unsupported:
            pass
        except Exception:
            failure = traceback.format_exc().strip()
        pipe.send(Run(answer, time.monotonic() - started, failure))
        task = pipe.recv()


def _kilobytes(pid: int) -> int:
    """The memory of a process and all its descendants, shared pages counted once. Only Linux tells."""
    total = 0
    with suppress(OSError):
        folder = Path("/proc", str(pid))
        lines = (folder / "smaps_rollup").read_text().splitlines()
        total += sum(int(line.split()[1]) for line in lines if line.startswith("Pss:"))
        for children in folder.glob("task/*/children"):
            total += sum(_kilobytes(int(child)) for child in children.read_text().split())
    return total
