"""satstow verify"""

from typing import Any

import click

from satstow import api
from satstow.cli.console import Exit
from satstow.cli.flags import deck_flag, flags_of, json_flag
from satstow.cli.outputs import check_outputs
from satstow.formats.files import write_text
from satstow.formats.json_text import dumps
from satstow.model.options import Rules
from satstow.report import draw, terminal
from satstow.result import verdict_fields


@click.command()
@click.argument("instance")
@click.argument("plan", required=False)
@json_flag
@click.option("--plot", metavar="FILE", help="Draw the plan as SVG, with its violations marked.")
@deck_flag
@click.option("--tolerance", metavar="DISTANCE", help="Decks: forgive errors up to this size (default: none).")
@flags_of(Rules)
def verify(instance: str, plan: str | None, as_json: bool, plot: str | None, **options: Any) -> Exit:
    """Check a plan against every rule, without a solver.

    PLAN is a result of solve, or any JSON object with placements. Without it, the plan inside INSTANCE is checked.
    """
    check_outputs([instance, plan] if plan else [instance], plot=plot)
    seen = api.inspect_plan(instance, plan, **options)
    if plot:
        headline = terminal.verdict_headline(seen.verdict, seen.rules)
        write_text(plot, draw(seen.problem, seen.plan, seen.rules, seen.verdict, headline))
    if as_json:
        click.echo(dumps(verdict_fields(seen.verdict)))
    else:
        click.echo(terminal.verdict_page(plan or instance, seen.verdict, seen.rules))
    return Exit.YES if seen.verdict.valid else Exit.NO
