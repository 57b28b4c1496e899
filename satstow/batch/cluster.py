"""A batch on Dask distributed. Instances are read here and sent along, so the workers need no shared disk."""

import atexit
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import fields

from satstow import api
from satstow.batch.tasks import ATTEMPTS, Report, Task, lost, received, serve
from satstow.model.errors import InputError, SolverError, quoted
from satstow.model.options import Reading
from satstow.solvers.race.processes import Child

_CONNECT_SECONDS = 10
_thread = threading.local()


def run_on_cluster(tasks: Sequence[Task], address: str) -> Iterator[Report]:
    try:
        import distributed
    except ImportError:
        raise InputError("needs Dask distributed: install satstow with its extra 'cluster'", "--cluster") from None
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError):
        raise InputError(f"no Dask scheduler answers at {quoted(address)}", "--cluster") from None
    with client:
        sources = {}
        for task in tasks:
            try:
                sources[client.submit(solve_on_worker, _with_problem(task), pure=False)] = task.source
            except InputError as error:
                yield Report(task.source, error=error)
        for future in distributed.as_completed(list(sources), loop=client.loop):
            try:
                report = future.result()
            except Exception as error:  # Dask has many ways to lose a task, and the others go on.
                report = Report(
                    sources[future], error=SolverError(f"the cluster failed: {type(error).__name__}: {error}")
                )
            yield report


def _with_problem(task: Task) -> Task:
    options = dict(task.options)
    reading = {entry.name: options.pop(entry.name, None) for entry in fields(Reading)}
    return task._replace(
        instance=api.read(task.source, **reading), options=options | {"jobs": options.get("jobs") or 1}
    )


def solve_on_worker(task: Task) -> Report:
    """A search forks, which is unsafe among a Dask worker's threads. So each thread has a fresh process to do it."""
    for _ in range(ATTEMPTS):
        if getattr(_thread, "worker", None) is None:
            _thread.worker = Child(serve, fresh=True)
            atexit.register(_thread.worker.stop)
        with suppress(OSError):
            _thread.worker.pipe.send(task)
        if report := received(_thread.worker.pipe, task):
            return report
        _thread.worker.stop()
        _thread.worker = None
    return lost(task)
