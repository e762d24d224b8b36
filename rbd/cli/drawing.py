"""The command that draws diagrams."""

from enum import StrEnum
from typing import Annotated

from typer import Option, Typer

from rbd.cli import console
from rbd.cli.options import Block, Json, Method, ModelArgument, Settings, examples, one_file_each, read_model
from rbd.errors import UsageError
from rbd.files import format_of
from rbd.notices import Notice
from rbd.progress import track

app = Typer()


class View(StrEnum):
    RBD = "rbd"
    TREE = "tree"
    PIPING = "piping"


@app.command(
    epilog=examples(
        "rbd draw models/burner_train.rbd -o burner.svg",
        "rbd draw models/hipps.rbd --heat -o hipps.png",
        "rbd draw models/burner_pipes.rbd --view piping -o pipes.pdf",
    )
)
def draw(
    model: ModelArgument,
    output: Annotated[
        str, Option("--output", "-o", metavar="FILE", help=".svg, .png, .pdf or .dot; one for each function.")
    ],
    view: Annotated[
        View, Option("--view", case_sensitive=False, help="Block diagram, vote tree or piping.")
    ] = View.RBD,
    method: Method = "exact",
    heat: Annotated[bool, Option("--heat", help="Shade by share of the result.")] = False,
    depth: Annotated[int | None, Option("--depth", metavar="N", help="Open N levels of named blocks.")] = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Draw the architecture. The model needs no numbers."""
    from rbd.views import diagram

    format_of(output, diagram.FORMATS)
    read = read_model(model, settings)
    keys = read.select(block) if block or read.functions else ("",)
    paths = one_file_each(output, keys)
    notices = []
    for key, path in track(list(zip(keys, paths, strict=True)), "Drawing"):
        if view is View.PIPING and len(keys) > 1 and not read.networks(key):
            paths.remove(path)
            notices.append(Notice("Not drawn, because it has no piping", [key], note=True))
            continue
        drawing = diagram.draw(read, block=key or None, view=view, method=method, heat=heat, depth=depth)
        drawing.save(path)
        notices += drawing.warnings
    if not paths:
        raise UsageError("No function has an isolate(...) or connect(...), so there is no piping to draw.")
    console.written(paths, notices, json)
