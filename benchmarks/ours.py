"""satstow, through its public call."""

import pkgutil
from dataclasses import asdict
from importlib import import_module
from typing import Any

import satstow
from benchmarks.task import Answer, Task
from satstow.model.deck import DeckProblem
from satstow.solvers.deck.portfolio import KERNELS


def prepare(task: Task) -> None:
    """satstow imports its solvers late, in child processes, which would put the imports inside every timing."""
    kind = "deck" if isinstance(task.problem, DeckProblem) else "bay"
    for name in ("pysat.solvers", "z3", "networkx", "highspy"):
        import_module(name)
    for package in map(import_module, (f"satstow.encodings.{kind}", f"satstow.solvers.{kind}")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    if kind == "deck":
        for kernel in KERNELS:
            kernel.compile_now()


def solve(task: Task, **settings: Any) -> Answer:
    options = asdict(task.rules) | settings
    result = satstow.solve(task.problem, time_limit=task.time_limit, jobs=task.cores, **options)
    return Answer(result.status, result.plan, result.bound, result.settled_by, None, result.seconds_to_best)
