"""`python -m benchmarks SUITE --data FOLDER` runs a suite; `python -m benchmarks report SUITE` prints its table."""

import os
import sys
from fnmatch import fnmatch
from pathlib import Path

import click

from benchmarks import records
from benchmarks.contenders import CONTENDERS, OURS, PACKINGSOLVER
from benchmarks.peers import packingsolver_deck
from benchmarks.report import faults, report
from benchmarks.runner import run_suite
from benchmarks.suites import SUITES, Case
from satstow.model.errors import InputError, suggestion
from satstow.model.options import Search

_suite = click.argument("suite", type=click.Choice(list(SUITES)), metavar="SUITE")
_results = click.option(
    "--results",
    type=click.Path(file_okay=False, path_type=Path),
    default=Path(__file__).parent / "results",
    help="Folder of the result files (default benchmarks/results).",
)


@click.command(epilog=f"Suites: {', '.join(SUITES)}. For the table alone: python -m benchmarks report SUITE.")
@_suite
@click.option("--data", type=click.Path(exists=True, file_okay=False, path_type=Path), required=True, help="The sets.")
@click.option("--only", default="*", metavar="PATTERN", help="Only cases whose name matches, such as 'E0*'.")
@click.option("--every", type=click.IntRange(1), default=1, metavar="N", help="Only each Nth case, from the first.")
@click.option("--peers-every", type=click.IntRange(1), default=1, metavar="N", help="The same, for the peers alone.")
@click.option("--time-limit", type=click.FloatRange(0, min_open=True), metavar="S", help="Instead of the suite's.")
@click.option("--contenders", metavar="A,B", help="Instead of the suite's.")
@click.option("--cores", type=click.IntRange(1, Search().cores), help="Hold everyone to this many (default: all).")
@click.option("--again", is_flag=True, help="Repeat runs that have a result already.")
@_results
def run(
    suite: str,
    data: Path,
    only: str,
    every: int,
    peers_every: int,
    time_limit: float | None,
    contenders: str | None,
    cores: int | None,
    again: bool,
    results: Path,
) -> None:
    """Run a suite, going on from where it stopped. Exits with 1 if any answer is wrong."""
    names = contenders.split(",") if contenders else SUITES[suite].contenders
    for name in names:
        if name not in CONTENDERS:
            raise click.UsageError(f"no contender is called {name!r}; {suggestion(name, CONTENDERS)}")
    if any(CONTENDERS[name].module == PACKINGSOLVER for name in names) and (cause := packingsolver_deck.missing()):
        raise click.UsageError(f"{cause}, or leave it out with --contenders")
    if cores and hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])
    path, limit = results / f"{suite}.jsonl", time_limit or SUITES[suite].time_limit
    try:
        cases = _cases(suite, data, only)[::every]
        for name in names:
            sample = cases if CONTENDERS[name].module == OURS else cases[::peers_every]
            for record in run_suite(sample, [name], limit, cores or Search().cores, path, again):
                line = f"{record.contender} {record.case}: {records.words(record)}, {record.seconds:.2f} s"
                click.echo("\n".join([line, *record.faults]), err=True)
    except (InputError, OSError) as error:
        raise click.UsageError(str(error)) from None
    _print_report(path, each_case=False)


@click.command()
@_suite
@click.option("--cases", is_flag=True, help="Add a row for each case.")
@_results
def show(suite: str, cases: bool, results: Path) -> None:
    """Print a suite's results as Markdown. Exits with 1 if any answer is wrong."""
    _print_report(results / f"{suite}.jsonl", cases)


def _cases(suite: str, data: Path, only: str) -> list[Case]:
    cases = [case for case in SUITES[suite].cases(data) if fnmatch(case.name, only) or only in case.name]
    if not cases:
        raise click.UsageError(f"no case of {suite} matches {only!r}")
    return cases


def _print_report(path: Path, each_case: bool) -> None:
    found = records.load(path)
    if not found:
        raise click.UsageError(f"{path} holds no results; run the suite first")
    click.echo(report(found, each_case, SUITES[path.stem].figures))
    sys.exit(1 if any(faults(found)) else 0)


if __name__ == "__main__":
    if sys.argv[1:2] == ["report"]:
        show(sys.argv[2:], "python -m benchmarks report")
    else:
        run(prog_name="python -m benchmarks")
