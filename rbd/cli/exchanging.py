"""The commands that convert models: logic, import and export."""

from collections.abc import Iterable
from typing import Annotated

from typer import Argument, Option, Typer

from rbd.cli import console
from rbd.cli.options import Block, Force, Json, Methods, ModelArgument, Settings, examples, read_model
from rbd.files import refuse_overwrite, write_whole
from rbd.notices import Notice

app = Typer()

ModelOutput = Annotated[
    str | None,
    Option("--output", "-o", metavar="MODEL.rbd", help="The file to write. Default: standard output."),
]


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
        console.write(text.rstrip("\n"))
        console.warn(notices)


@app.command(epilog=examples("rbd logic models/burner_pipes.rbd"))
def logic(
    model: ModelArgument,
    output: ModelOutput = None,
    force: Force = False,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Print the model with its piping turned into votes."""
    from rbd.language.writer import write

    read = read_model(model, settings)
    entries = [{"block": key, "text": write(read, block=key)} for key in read.select(block) if json]
    _deliver(write(read, block=block), entries, read.warnings, output, force, json)


@app.command(
    "import",
    epilog=examples("rbd import tree.xml -o tree.rbd", "rbd import pid.xml --from T4750 --to P4712 -o starter.rbd"),
)
def import_file(
    file: Annotated[str, Argument(metavar="FILE", help="Open-PSA MEF, or a DEXPI P&ID in Proteus XML.")],
    output: ModelOutput = None,
    sources: Annotated[
        list[str] | None, Option("--from", metavar="TAG", help="P&ID: isolate this equipment...")
    ] = None,
    sinks: Annotated[list[str] | None, Option("--to", metavar="TAG", help="...from this.")] = None,
    credit: Annotated[
        list[str] | None, Option("--credit", metavar="TAG", help="P&ID: this valve closes too, or all.")
    ] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """Turn a fault tree or a P&ID into a model."""
    from rbd import importing

    made = importing.import_file(file, sources=sources or (), sinks=sinks or (), credit=credit or ())
    _deliver(made.text, [{"text": made.text}], made.warnings, output, force, json)


@app.command(epilog=examples("rbd export models/hipps.rbd -o hipps.xml", "rbd export models/plant.rbd -o results.xlsx"))
def export(
    model: ModelArgument,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help=".xml for Open-PSA; .csv or .xlsx for results.")
    ],
    method: Methods = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Write the fault tree, or a table of results."""
    from rbd.views.export import export as save

    read = read_model(model, settings, require_data=block is None)
    console.written([output], save(read, output, block=block, methods=method or ()), json)
