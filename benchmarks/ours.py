"""satstow, through its public call."""

import pkgutil
from dataclasses import asdict
from importlib import import_module
from typing import Any

import satstow
from benchmarks.task import Answer, Task
from satstow.model.deck import DeckProblem
from satstow.model.options import Rules


def prepare(task: Task) -> None:
    """satstow imports its solvers late, in child processes, which would put the imports inside every timing."""
    kind = "deck" if isinstance(task.problem, DeckProblem) else "bay"
    for name in ("pysat.solvers", "z3", "networkx", "highspy"):
        import_module(name)
    for package in map(import_module, (f"satstow.encodings.{kind}", f"satstow.solvers.{kind}")):
        for module in pkgutil.walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    if kind == "deck":
        _compile_skyline()


def _compile_skyline() -> None:
    """Compiled here, the kernel is inherited by every child process."""
    from satstow.encodings.deck.scaling import Scale
    from satstow.solvers.deck.walk import Walk

    problem = satstow.read({"deck": {"width": 1, "length": 1}, "items": [{"width": 1, "length": 1}]})
    assert isinstance(problem, DeckProblem)
    Walk(Scale(problem, Rules(objective="fit")).packing, False, [0], 0).advance(1, 0, fast=True)


def solve(task: Task, **settings: Any) -> Answer:
    options = asdict(task.rules) | settings
    result = satstow.solve(task.problem, time_limit=task.time_limit, jobs=task.cores, **options)
    return Answer(result.status, result.plan, result.bound, result.settled_by)
