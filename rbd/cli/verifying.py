"""The commands that check requirements: verify and report."""

from typing import Annotated

from typer import Exit, Option, Typer

from rbd.cli import console
from rbd.cli.options import NOT_MET, Block, Json, Method, ModelArgument, Settings, examples, read_model
from rbd.files import format_of
from rbd.notices import Notice

app = Typer()

Route = Annotated[
    str | None,
    Option("--route", metavar="R", help="61511 (the default), 1H or 2H, where a requirement names none."),
]


@app.command(epilog=examples("rbd verify models/plant.rbd", "rbd verify models/hipps.rbd --route 1H"))
def verify(
    model: ModelArgument,
    method: Method = "exact",
    route: Route = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Check each requirement. Exit status 1 if any is not met."""
    from rbd.analysis.verification import verify as check
    from rbd.views import verdicts as view

    found = check(read_model(model, settings, require_data=block is None), method=method, route=route, block=block)
    notices = (notice for verdict in found for notice in verdict.warnings)
    console.report(json, lambda: view.as_text(found), lambda: list(map(view.as_entry, found)), notices)
    if any(verdict.met is False for verdict in found):
        raise Exit(NOT_MET)


@app.command(epilog=examples("rbd report models/plant.rbd -o plant.html"))
def report(
    model: ModelArgument,
    output: Annotated[str, Option("--output", "-o", metavar="FILE.html", help="The file to write.")],
    method: Method = "exact",
    route: Route = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Write the calculation report, as one HTML file."""
    from rbd.views.report import report as compose

    format_of(output, ("html", "htm"))
    made = compose(read_model(model, settings, require_data=block is None), method=method, route=route, block=block)
    made.save(output)
    failing = [verdict.block for verdict in made.verdicts if verdict.met is False]
    console.written(
        [output],
        [*made.warnings, *([Notice("The requirement is not met", failing)] if failing else [])],
        json,
    )
