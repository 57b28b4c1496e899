"""From what a caller names to a problem."""

import os
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from satstow.formats import KINDS, amended
from satstow.formats.earlier import rereadings
from satstow.formats.files import refuse_overwrite
from satstow.formats.instances import read_problem
from satstow.model.errors import InputError
from satstow.model.options import Reading, refuse_rest, take
from satstow.model.outcome import Problem

File = str | os.PathLike[str]
Instance = File | Mapping[str, Any] | Problem


def read(instance: Instance, **options: Any) -> Problem:
    """The problem in a file of any known format, or in a mapping shaped like the JSON.

    The options are the fields of Reading, such as `deck="16x40"` for a bare cargo list. All operations take them.
    """
    reading = take(Reading, options)
    refuse_rest(options)
    if not isinstance(instance, Problem):
        return read_problem(instance, reading)
    if reading.deck or reading.location or reading.ports or reading.sheet or reading.column:
        raise InputError("this problem has been read already; give the deck or location to read()", "--deck")
    if reading.vessel or reading.load:
        cause = "this problem has been read already; give the vessel and the load to read()"
        raise InputError(cause, "--vessel" if reading.vessel else "--load")
    return amended(instance, reading)


def earlier_readings(problem: Problem, instance: Instance, options: Mapping[str, Any]) -> Iterator[Problem]:
    """What a file from an earlier release may be about. Nothing is read until the first is asked for."""
    files = [*filter(None, [problem.source]), *take(Reading, dict(options)).files]
    if KINDS.of(problem).HAS_EARLIER_READINGS and not any(
        Path(file).is_fifo() for file in files
    ):  # A pipe can be read only once.
        yield from rereadings(problem, lambda: read(instance, **options))


def keep_inputs(output: File, problem: Problem, options: Mapping[str, Any]) -> None:
    refuse_overwrite(output, [*filter(None, [problem.source]), *take(Reading, dict(options)).files])
