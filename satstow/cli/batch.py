"""satstow solve, for a folder or a cluster."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from satstow.batch import instances_in, run_batch
from satstow.batch.journal import Journal
from satstow.cli.console import Exit, ProgressBar, complain, exit_for, tell
from satstow.cli.outputs import check_outputs, companions
from satstow.model.errors import InputError
from satstow.report.terminal import batch_table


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
    if Path(output).suffix.lower() in (".csv", ".xlsx"):
        raise InputError("a batch is saved as JSON lines; a table holds the plan of one instance", "-o", output)
    apart = {Path(name).resolve() for name in (output, *companions(options))}
    instances = [name for name in instances_in(paths) if name in paths or Path(name).resolve() not in apart]
    check_outputs([*instances, *companions(options)], output)
    worst, resumed = Exit.YES, 0
    results: dict[str, dict[str, Any]] = {}
    with ProgressBar(len(instances), quiet) as bar:
        try:
            for report in run_batch(instances, options, Journal(Path(output)), cluster, again):
                bar.clear()
                if report.error:
                    worst, results[report.source] = (
                        max(worst, complain(report.error, report.source)),
                        {"status": "error"},
                    )
                else:
                    results[report.source] = json.loads(report.line or "", parse_float=str) | {"placements": None}
                    worst, resumed = max(worst, exit_for(results[report.source]["status"])), resumed + report.resumed
                    if as_json:
                        click.echo(report.line)
                bar.show(len(results))
        except KeyboardInterrupt:
            bar.clear()
            tell(f"interrupted, with {len(instances) - len(results)} instances to go; the same command resumes")
            worst = max(worst, Exit.UNDECIDED)
    if not as_json:
        click.echo(batch_table({name: results[name] for name in instances if name in results}))
        click.echo(
            f"Saved in {output}" + f", which had {resumed} of them already (--again redoes them)" * bool(resumed)
        )
    return worst
