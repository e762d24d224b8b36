"""The commands that explain a result: cutsets and importance."""

from typing import Annotated

from typer import Option, Typer

from rbd.cli import console
from rbd.cli.options import Block, Json, ModelArgument, Settings, examples, read_model
from rbd.progress import track

app = Typer()


@app.command(
    epilog=examples("rbd cutsets models/hipps.rbd", "rbd cutsets models/burner_train.rbd --order 2 --limit 50")
)
def cutsets(
    model: ModelArgument,
    limit: Annotated[int, Option("--limit", metavar="N", min=0, help="List the N largest.")] = 20,
    order: Annotated[int | None, Option("--order", metavar="N", min=1, help="Only sets of up to N events.")] = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """The minimal cut sets, largest first."""
    from rbd.analysis.cut_sets import cutsets as find
    from rbd.views import drivers as view

    read = read_model(model, settings, require_data=block is None)
    found = [find(read, block=key, limit=limit, order=order) for key in track(read.select(block), "Ranking")]
    console.show(found, view.cut_sets_text, view.cut_sets_entry, json)


@app.command(epilog=examples("rbd importance models/hipps.rbd"))
def importance(
    model: ModelArgument,
    limit: Annotated[int, Option("--limit", metavar="N", min=0, help="List the first N. JSON has all.")] = 40,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """Importance measures of every component and cause."""
    from rbd.analysis.importance import importance as find
    from rbd.views import drivers as view

    read = read_model(model, settings, require_data=block is None)
    found = [find(read, block=key) for key in track(read.select(block), "Measuring")]
    console.show(found, lambda item: view.importance_text(item, limit), view.importance_entry, json)
