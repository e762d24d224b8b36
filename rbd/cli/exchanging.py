"""The commands that convert models: logic, import and export."""

from collections.abc import Iterable, Sequence

import click

from rbd.cli import console
from rbd.cli.options import (
    examples,
    force_flag,
    force_workbook,
    json_flag,
    model_command,
    output_option,
    read_model,
    some_methods,
)
from rbd.errors import Source
from rbd.files import refuse_input, refuse_overwrite, write_whole
from rbd.notices import Notice

_model_output = output_option("The model file to write. Default: standard output.")


def _deliver(
    text: str,
    entries: list[dict[str, str]],
    notices: Iterable[Notice],
    output: str | None,
    force: bool,
    json: bool,
) -> None:
    """A model's text, to a file that is never replaced unasked, or to standard output."""
    if output:
        if not force:
            refuse_overwrite(output)
        write_whole(output, text)
        console.written([output], notices, json)
    elif json:
        console.report(json, str, lambda: entries, notices)
    else:
        console.write_model(text)
        console.warn(notices)


@model_command("logic", "rbd logic models/burner_pipes.rbd")
@_model_output
@force_flag
def logic(model: str, output: str | None, force: bool, block: str | None, settings: Sequence[str], json: bool) -> None:
    """Print the model with its piping turned into votes."""
    from rbd.language.writer import write

    read = read_model(model, settings, rewrite=force)
    entries = [{"block": key, "text": write(read, block=key)} for key in read.select(block) if json]
    _deliver(write(read, block=block), entries, read.warnings, output, force, json)


@click.command(
    "import",
    epilog=examples(
        "rbd import register.xlsx -o plant.rbd",
        "rbd import tree.xml -o tree.rbd",
        "rbd import pid.xml --from T4750 --to P4712 -o starter.rbd",
    ),
)
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@_model_output
@click.option("--from", "sources", metavar="TAG", multiple=True, help="P&ID: the equipment to isolate.")
@click.option("--to", "sinks", metavar="TAG", multiple=True, help="P&ID: what to isolate it from.")
@click.option("--credit", metavar="TAG", multiple=True, help="P&ID: a further valve that closes on demand, or all.")
@click.option("--mission-time", metavar="TIME", help="Fault trees: the mission time, with its unit.")
@force_flag
@json_flag
def import_file(
    files: Sequence[str],
    output: str | None,
    sources: Sequence[str],
    sinks: Sequence[str],
    credit: Sequence[str],
    mission_time: str | None,
    force: bool,
    json: bool,
) -> None:
    """Turn a workbook, Open-PSA or DEXPI XML into a model."""
    from rbd import importing
    from rbd.language.settings import read_time

    hours = None if mission_time is None else read_time(mission_time, "--mission-time")
    made = importing.import_file(files, sources=sources, sinks=sinks, credit=credit, mission_time=hours)
    if output and made.account:
        refuse_input(output, [Source(file) for file in files])
    if output and made.account and not json:
        console.write(f"{made.account}\n")
    text = made.text_at(output) if output else made.text
    _deliver(text, [{"text": text}], made.warnings, output, force, json)


@model_command("export", "rbd export models/hipps.rbd -o hipps.xml", "rbd export models/plant.rbd -o results.xlsx")
@output_option(".xml for Open-PSA; .csv or .xlsx for results.", required=True)
@some_methods
@force_workbook
def export(
    model: str, output: str, methods: Sequence[str], force: bool, block: str | None, settings: Sequence[str], json: bool
) -> None:
    """Write the fault tree, or a table of results."""
    from rbd.views.export import export as save

    read = read_model(model, settings, require_data=block is None)
    console.written([output], save(read, output, block=block, methods=methods, force=force), json)
