"""What a contender is given, and what it answers."""

from dataclasses import dataclass
from decimal import Decimal

from satstow.model.options import Rules
from satstow.model.outcome import Plan, Problem, Status


@dataclass(frozen=True)
class Task:
    problem: Problem
    rules: Rules
    time_limit: float
    cores: int


@dataclass(frozen=True)
class Answer:
    """`placed` is how far a heuristic got that could not place everything."""

    status: Status
    plan: Plan | None = None
    bound: Decimal | None = None
    settled_by: str | None = None
    placed: int | None = None
    seconds_to_best: float | None = None
    seconds_to_first: float | None = None


class Unsupported(Exception):
    """The contender has no way to express a rule of this problem."""
