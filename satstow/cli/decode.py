"""satstow decode"""

import click

from satstow import api
from satstow.cli.console import Exit, exit_for
from satstow.cli.flags import deck_flag, json_flag, output_flag, plot_flag
from satstow.cli.outputs import Outputs


@click.command()
@click.argument("instance")
@click.argument("formula")
@click.argument("solver_output")
@json_flag
@output_flag
@plot_flag
@deck_flag
def decode(
    instance: str,
    formula: str,
    solver_output: str,
    as_json: bool,
    output: str | None,
    plot: str | None,
    deck: str | None,
) -> Exit:
    """Turn an outside solver's answer into a verified plan.

    FORMULA is the file that encode wrote. It carries the rules, so they are not given again.
    """
    outputs = Outputs([instance, formula, solver_output], as_json, output, plot)
    result = api.decode(instance, formula, solver_output, deck=deck)
    outputs.deliver(result)
    return exit_for(result.status)
