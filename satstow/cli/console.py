"""Exit statuses, and what goes to standard error: messages and progress."""

import sys
from enum import IntEnum

import click

from satstow.model.errors import InputError, SolverError
from satstow.model.numbers import show
from satstow.model.outcome import Progress, Status


class Exit(IntEnum):
    YES = 0
    NO = 1
    BAD_INPUT = 2
    UNDECIDED = 3
    SOLVER_FAILED = 4
    INTERRUPTED = 130
    BROKEN_PIPE = 141


def exit_for(status: Status) -> Exit:
    return {"infeasible": Exit.NO, "unknown": Exit.UNDECIDED}.get(status, Exit.YES)


def tell(message: str) -> None:
    click.echo(f"satstow: {message}", err=True)


def complain(error: InputError | SolverError, source: str = "") -> Exit:
    if isinstance(error, InputError):
        tell(str(error))
        return Exit.BAD_INPUT
    tell(f"{source}: {error}" if source else str(error))
    return Exit.SOLVER_FAILED


class ProgressLine:
    """On a terminal, one line that is redrawn. In a log, a line for each change, at most one a second."""

    def __init__(self, source: str) -> None:
        self._source, self._on_terminal = source, sys.stderr.isatty()
        self._shown, self._shown_at = "", 0.0

    def __call__(self, progress: Progress) -> None:
        state = "no plan yet"
        if progress.has_plan:
            state = "a plan" if progress.objective is None else f"best {show(progress.objective)}"
        if progress.bound is not None:
            state += f", bound {show(progress.bound)}"
        waited = progress.seconds - self._shown_at
        if self._on_terminal and waited >= 0.2:
            click.echo(f"\r{progress.seconds:6.1f} s  {state}\x1b[K", err=True, nl=False)
        elif waited >= 1 and state != self._shown:
            click.echo(f"{self._source}: {progress.seconds:.1f} s, {state}", err=True)
        else:
            return
        self._shown, self._shown_at = state, progress.seconds

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *_: object) -> None:
        if self._on_terminal and self._shown:
            click.echo("\r\x1b[K", err=True, nl=False)
