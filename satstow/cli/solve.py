"""satstow solve"""

import os
from typing import Any

import click

from satstow import api
from satstow.cli.console import Exit, ProgressLine, complain, exit_for, tell
from satstow.cli.flags import deck_flag, flags_of, json_flag, output_flag, plot_flag
from satstow.cli.outputs import Outputs, check_outputs
from satstow.model.errors import InputError, SolverError
from satstow.model.options import Rules, Search, Tuning, take


@click.command()
@click.argument("instances", metavar="INSTANCE...", nargs=-1, required=True)
@json_flag
@output_flag
@plot_flag
@click.option("--proof", metavar="FILE", help="Certify an infeasible or optimal answer with a DRAT proof.")
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
@deck_flag
@flags_of(Search, Rules, Tuning)
def solve(
    instances: tuple[str, ...], as_json: bool, output: str | None, plot: str | None, quiet: bool, **options: Any
) -> Exit:
    """Find the best plan for decks or bays, or prove that there is none.

    Ctrl-C ends the search and gives the best plan so far.
    """
    _check_options(dict(options))
    if plot and len(instances) > 1:
        raise InputError(f"draws one instance, and {len(instances)} are given", "--plot")
    if (proof := options["proof"]) is not None:
        if len(instances) > 1:
            raise InputError(f"certifies one instance, and {len(instances)} are given", "--proof")
        check_outputs(instances, proof)
        if any(os.path.realpath(proof) == os.path.realpath(other) for other in (output, plot) if other):
            raise InputError("--proof needs a file of its own", source=proof)
    outputs = Outputs(instances, as_json, output, plot)
    worst = Exit.YES
    for done, instance in enumerate(instances, 1):
        try:
            with ProgressLine(instance) as progress:
                result = api.solve(instance, progress=None if quiet else progress, **options)
        except (InputError, SolverError) as error:
            worst = max(worst, complain(error, instance))
            continue
        outputs.deliver(result)
        worst = max(worst, exit_for(result.status))
        if result.interrupted and done < len(instances):
            tell(f"interrupted, with {len(instances) - done} of {len(instances)} instances not started")
            return max(worst, Exit.UNDECIDED)
    return worst


def _check_options(options: dict[str, Any]) -> None:
    """A bad option gets one message, not one for each instance."""
    take(Search, options)
    take(Rules, options)
    take(Tuning, options)
