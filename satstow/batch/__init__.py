"""Many instances at once: each result is saved as it ends, so that a run can be resumed."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from satstow.batch.journal import Journal, run_key
from satstow.batch.tasks import Report, Task
from satstow.model.errors import InputError
from satstow.model.options import Search, take

# What satstow writes, and what commonly lies beside instances.
_NOT_INSTANCES = {".jsonl", ".svg", ".html", ".png", ".pdf", ".md", ".drat", ".cnf", ".wcnf", ".opb", ".smt2", ".lp"}
_COMPRESSED = {".gz", ".bz2", ".xz"}
_NOTES = {"readme", "licence", "license"}


def instances_in(paths: Sequence[str]) -> list[str]:
    """The files themselves, and those directly inside each folder."""
    files = [file for path in paths for file in (_instances_of(path) if Path(path).is_dir() else [path])]
    return list(dict.fromkeys(files))


def _instances_of(folder: str) -> list[str]:
    files = [str(file) for file in sorted(Path(folder).iterdir()) if _wanted(file)]
    if not files:
        raise InputError("the folder holds no instances", source=folder)
    return files


def _wanted(file: Path) -> bool:
    hidden = file.name.startswith((".", "~$"))  # The second is the lock of a workbook that Excel has open.
    kind = Path(file.stem if file.suffix in _COMPRESSED else file.name).suffix.lower()
    return file.is_file() and not hidden and kind not in _NOT_INSTANCES and file.stem.lower() not in _NOTES


def run_batch(
    instances: Sequence[str],
    options: Mapping[str, Any],
    journal: Journal,
    cluster: str | None = None,
    again: bool = False,
) -> Iterator[Report]:
    """A report for each instance: first those that the journal has already, then the others as they end."""
    cores, tasks = take(Search, dict(options)).cores, []
    for source in instances:
        key = run_key(source, options)
        if not again and (line := journal.find(key)):
            yield Report(source, line, resumed=True)
        else:
            tasks.append(Task(source, source, dict(options), key))
    tasks.sort(key=lambda task: -_size(task.source))  # A long one that starts last would leave the other cores idle.
    if cluster is None:
        from satstow.batch.local import run_locally

        reports = run_locally(tasks, cores)
    else:
        from satstow.batch.cluster import run_on_cluster

        reports = run_on_cluster(tasks, cluster)
    for report in reports:
        if report.line:
            journal.append(report.line)
        yield report


def _size(source: str) -> int:
    return Path(source).stat().st_size if os.access(source, os.R_OK) else 0
