"""The commands that check requirements: verify and report."""

from collections.abc import Sequence

import click

from rbd.cli import console
from rbd.cli.options import DONE, NOT_MET, model_command, one_method, output_option, read_model
from rbd.files import format_of
from rbd.notices import Notice

_route = click.option("--route", metavar="R", help="61511 (the default), 1H or 2H, where a requirement names none.")


@model_command("verify", "rbd verify models/plant.rbd", "rbd verify models/hipps.rbd --route 2H")
@one_method
@_route
@click.option("--strict", is_flag=True, help="Exit with status 1 on an open condition too.")
def verify(
    model: str, method: str, route: str | None, strict: bool, block: str | None, settings: Sequence[str], json: bool
) -> int:
    """Check each requirement. Exit status 1 if any is not met."""
    from rbd.analysis.verification.verdict import MET_IF
    from rbd.analysis.verification.verdict import verify as check
    from rbd.views import verdicts as view

    found = check(read_model(model, settings, require_data=block is None), method=method, route=route, block=block)
    notices = [notice for verdict in found for notice in verdict.warnings]
    notices = notices if json else [notice for notice in notices if not notice.startswith(MET_IF)]  # the text has them
    console.report(json, lambda: view.as_text(found), lambda: list(map(view.as_entry, found)), notices)
    return NOT_MET if any(verdict.met is False or (strict and verdict.conditions) for verdict in found) else DONE


@model_command("report", "rbd report models/plant.rbd -o plant.html")
@output_option("The .html file to write.", required=True)
@one_method
@_route
def report(
    model: str, output: str, method: str, route: str | None, block: str | None, settings: Sequence[str], json: bool
) -> None:
    """Write the calculation report, as one HTML file."""
    from rbd.views.report import report as compose

    format_of(output, ("html", "htm"))
    made = compose(read_model(model, settings, require_data=block is None), method=method, route=route, block=block)
    made.save(output)
    failing = [verdict.block for verdict in made.verdicts if verdict.met is False]
    console.written(
        [output], [*made.warnings, *([Notice("The requirement is not met", failing)] if failing else [])], json
    )
