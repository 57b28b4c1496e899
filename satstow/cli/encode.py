"""satstow encode"""

from typing import Any

import click

from satstow import api
from satstow.cli.console import Exit
from satstow.cli.flags import deck_flag, flags_of
from satstow.cli.outputs import check_outputs
from satstow.model.options import Rules, Tuning


class _FormatFlag(click.Option):
    """Looks the formats up only for this command's help, since that loads the encoders."""

    def make_metavar(self, ctx: click.Context | None = None) -> str:
        from satstow.exports import FORMATS

        return "|".join(FORMATS)


@click.command()
@click.argument("instance")
@click.option("--format", cls=_FormatFlag, default="dimacs", help="The formula's format (default dimacs).")
@click.option("-o", "--output", metavar="FORMULA", required=True, help="The file to write.")
@click.option("--bound", metavar="NUMBER", help="Admit only plans whose objective is at least this good.")
@click.option(
    "--max-clauses",
    metavar="N",
    default=str(api.MAX_CLAUSES),
    help=f"Refuse a formula estimated to be larger (default {api.MAX_CLAUSES:,}).",
)
@deck_flag
@flags_of(Rules, Tuning)
def encode(instance: str, output: str, **options: Any) -> Exit:
    """Write an instance as a formula for an outside solver."""
    check_outputs([instance], output)
    size = api.encode(instance, output, **options)
    # On standard error, because the formula itself may be going to standard output.
    click.echo(f"{output}: {size.variables:,} variables, {size.constraints:,} constraints", err=True)
    return Exit.YES
