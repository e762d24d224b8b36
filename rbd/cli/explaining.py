"""The commands that explain a result: cutsets and importance."""

from collections.abc import Sequence

import click

from rbd.cli import console
from rbd.cli.options import model_command, read_model
from rbd.progress import track


@model_command("cutsets", "rbd cutsets models/hipps.rbd", "rbd cutsets models/burner_train.rbd --order 2 --limit 50")
@click.option("--limit", type=click.IntRange(0), metavar="N", default=20, help="List the N largest. Default: 20.")
@click.option("--order", type=click.IntRange(1), metavar="N", help="Only sets of up to N events.")
def cutsets(model: str, limit: int, order: int | None, block: str | None, settings: Sequence[str], json: bool) -> None:
    """The minimal cut sets, largest first."""
    from rbd.analysis.drivers.cut_sets import cutsets as find
    from rbd.views import drivers as view

    read = read_model(model, settings, require_data=block is None)
    found = [find(read, block=key, limit=limit, order=order) for key in track(read.select(block), "Ranking")]
    console.show(found, view.cut_sets_text, view.cut_sets_entry, json)


@model_command("importance", "rbd importance models/hipps.rbd")
@click.option("--limit", type=click.IntRange(0), metavar="N", default=40, help="List the first N. JSON has all.")
def importance(model: str, limit: int, block: str | None, settings: Sequence[str], json: bool) -> None:
    """Importance measures of every component and cause."""
    from rbd.analysis.drivers.importance import importance as find
    from rbd.views import drivers as view

    read = read_model(model, settings, require_data=block is None)
    found = [find(read, block=key) for key in track(read.select(block), "Measuring")]
    console.show(found, lambda item: view.importance_text(item, limit), view.importance_entry, json)
