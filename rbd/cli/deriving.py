"""The command that gives a formula."""

from enum import StrEnum
from typing import Annotated

from typer import Option, Typer

from rbd.cli import console
from rbd.cli.options import Block, Json, ModelArgument, Settings, examples, read_model

app = Typer()


class Format(StrEnum):
    TEXT = "text"
    LATEX = "latex"
    PYTHON = "python"
    JSON = "json"


@app.command(
    epilog=examples(
        "rbd formula models/burner_train.rbd --method groot",
        'rbd formula "2oo3(A,B,C)" --method t6a --identical',
        "rbd formula models/hipps.rbd --method t6a --order 1 --format latex",
    )
)
def formula(
    model: ModelArgument,
    method: Annotated[str, Option("--method", metavar="M", help="groot, groot-full, t6a or iec.")] = "t6a",
    identical: Annotated[bool, Option("--identical", help="One symbol for equal or missing values.")] = False,
    order: Annotated[int | None, Option("--order", metavar="N", help="Keep terms of up to N failures.")] = None,
    expand: Annotated[bool, Option("--expand", help="Give a single polynomial.")] = False,
    form: Annotated[Format, Option("--format", case_sensitive=False, help="How to write it.")] = Format.TEXT,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """The symbolic derivation, step by step. The model needs no numbers."""
    from rbd.analysis import derivation
    from rbd.progress import track
    from rbd.views import derivation as view
    from rbd.views.latex import as_latex

    read = read_model(model, settings)
    found = [
        derivation.formula(read, method, block=key, identical=identical, order=order, expand=expand)
        for key in track(read.select(block), "Deriving")
    ]
    notices = [notice for item in found for notice in item.warnings]
    json = json or form is Format.JSON
    if json or form is Format.TEXT:
        console.report(
            json,
            lambda: "\n\n".join(map(view.as_text, found)),
            lambda: list(map(view.as_entry, found)),
            notices,
        )
    else:
        console.write(as_latex(found) if form is Format.LATEX else view.as_python(found))
        console.warn(notices)
