"""The commands that give a model's figures: eval and example."""

from typing import Annotated

from typer import Argument, Option, Typer

from rbd.cli import console
from rbd.cli.options import Block, Force, Json, Methods, ModelArgument, Settings, examples, read_model
from rbd.errors import UsageError

app = Typer()


@app.command(
    "eval",
    epilog=examples(
        "rbd eval models/burner_train.rbd",
        'rbd eval "2oo3(A,B,C)" --set pfd=5.7e-3 --set beta=5%',
        "rbd eval models/hipps.rbd --method exact --set Valve.proof_test=2y --json",
    ),
)
def evaluate(
    model: ModelArgument,
    method: Methods = None,
    block: Block = None,
    settings: Settings = None,
    json: Json = False,
) -> None:
    """PFDavg, RRF and SIL band, by several methods side by side."""
    from rbd.analysis.comparison import compare
    from rbd.views import evaluation as view

    found = compare(read_model(model, settings, require_data=block is None), method or (), block=block)
    notices = (notice for comparison in found for notice in comparison.warnings)
    console.report(
        json,
        lambda: view.as_text(found),
        lambda: view.as_entries(found),
        notices,
        skipped=view.skipped_entries(found),
    )


@app.command(
    epilog=examples("rbd example", "rbd example hipps -o my_hipps.rbd", "rbd example burner_train | rbd eval -")
)
def example(
    name: Annotated[str | None, Argument(metavar="[NAME]", help="Print this model. Default: list them.")] = None,
    output: Annotated[
        str | None,
        Option("--output", "-o", metavar="FILE", help="Save it, with its instrument list if it has one."),
    ] = None,
    force: Force = False,
    json: Json = False,
) -> None:
    """List or print the bundled models."""
    from rbd import bundle
    from rbd.views.layout import table

    if name and output:
        console.written(bundle.save_example(name, output, force=force), (), json)
        return
    if output:
        raise UsageError("Name the example to save, as in: rbd example hipps -o my_hipps.rbd")
    found = [bundle.example_named(name)] if name else list(bundle.examples().values())
    entries = [{"name": item.name, "summary": item.summary} | ({"text": item.text} if name else {}) for item in found]
    listing = table([], [[item.name, item.summary] for item in found], "<<", indent=0)
    console.report(json, lambda: found[0].text.rstrip() if name else listing, lambda: entries, ())
