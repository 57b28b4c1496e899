"""satstow solve, for a folder or a cluster."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import click

from satstow.batch import instances_in, run_batch
from satstow.batch.journal import Journal
from satstow.batch.tasks import Report
from satstow.cli.console import Exit, ProgressBar, complain, exit_for, tell
from satstow.cli.outputs import check_outputs, check_result_name, companions, holds_one_plan
from satstow.model.errors import InputError
from satstow.report.terminal import batch_table
from satstow.report.words import counted


def solve_batch(
    paths: Sequence[str],
    options: dict[str, Any],
    output: str | None,
    as_json: bool,
    quiet: bool,
    cluster: str | None,
    again: bool,
) -> Exit:
    output = output or f"{Path(paths[0]).resolve().stem}-results.jsonl"
    if holds_one_plan(output):
        raise InputError(
            "a batch is saved as JSON lines; a DXF, a table or a BAPLIE holds the plan of one instance", "-o", output
        )
    apart = {Path(name).resolve() for name in (output, *companions(options))}
    instances = [name for name in instances_in(paths) if name in paths or Path(name).resolve() not in apart]
    check_result_name(output)
    check_outputs([*instances, *companions(options)], output)
    tally = _Tally()
    with ProgressBar(len(instances), quiet) as bar:
        try:
            for report in run_batch(instances, options, Journal(Path(output)), cluster, again):
                bar.clear()
                tally.add(report)
                if as_json and report.line:
                    click.echo(report.line)
                bar.show(len(tally.rows))
        except KeyboardInterrupt:
            bar.clear()
            left = counted(len(instances) - len(tally.rows), "instance")
            tell(f"interrupted, with {left} to go; the same command{', without --again,' if again else ''} resumes")
            tally.worst = max(tally.worst, Exit.UNDECIDED)
    if tally.rows and not as_json:
        click.echo(batch_table({name: tally.rows[name] for name in instances if name in tally.rows}))
        already = f", which had {tally.resumed} of them already (--again redoes them)" if tally.resumed else ""
        click.echo(f"Saved in {output}{already}")
    return tally.worst


@dataclass
class _Tally:
    """What the closing table and the exit status need. The plans stay on disk."""

    rows: dict[str, dict[str, Any]] = field(default_factory=dict)
    worst: Exit = Exit.YES
    resumed: int = 0

    def add(self, report: Report) -> None:
        row: dict[str, Any]
        if report.error:
            row, status = {"status": "error"}, complain(report.error, report.source)
        else:
            row = json.loads(report.line or "", parse_float=str) | {"placements": None}
            status = exit_for(row["status"])
        self.rows[report.source] = row
        self.worst = max(self.worst, status)
        self.resumed += report.resumed
