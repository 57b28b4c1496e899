"""A batch on this machine's cores."""

from collections import Counter, deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from multiprocessing.connection import wait
from typing import Any

from satstow.batch.tasks import ATTEMPTS, Report, Task, lost, received, serve
from satstow.solvers.race.processes import Child


def run_locally(tasks: Sequence[Task], cores: int) -> Iterator[Report]:
    """Each instance gets one core, or more if there are fewer instances than cores."""
    jobs = max(1, cores // max(len(tasks), 1))
    waiting, deaths = deque(task._replace(options=task.options | {"jobs": jobs}) for task in tasks), Counter[str]()
    busy: dict[Any, tuple[Child, Task]] = {}
    idle: list[Child] = []
    try:
        while waiting or busy:
            while waiting and len(busy) < cores:
                worker, task = idle.pop() if idle else Child(serve), waiting.popleft()
                busy[worker.pipe] = worker, task
                with suppress(OSError):  # If it has died, reading from it will tell.
                    worker.pipe.send(task)
            for pipe in wait(busy):
                worker, task = busy.pop(pipe)
                if report := received(pipe, task):
                    idle.append(worker)
                    yield report
                    continue
                worker.stop()
                deaths[task.source] += 1
                if deaths[task.source] < ATTEMPTS:
                    waiting.appendleft(task)
                else:
                    yield lost(task)
    finally:
        for worker in (*idle, *(worker for worker, _ in busy.values())):
            worker.stop()
