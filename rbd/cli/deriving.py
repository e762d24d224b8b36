"""The command that gives a formula."""

from collections.abc import Sequence

import click

from rbd.cli import console
from rbd.cli.options import model_command, read_model
from rbd.progress import track


@model_command(
    "formula",
    "rbd formula models/burner_train.rbd --method groot",
    'rbd formula "2oo3(A,B,C)" --method t6a --identical',
    "rbd formula models/hipps.rbd --method t6a --order 1 --format latex",
)
@click.option("--method", metavar="M", default="t6a", help="groot, groot-full, t6a (the default) or iec.")
@click.option("--identical", is_flag=True, help="One symbol for equal or missing values.")
@click.option("--order", type=int, metavar="N", help="Keep the terms of up to N failures at once.")
@click.option("--expand", is_flag=True, help="Give a single polynomial.")
@click.option("--format", "form", type=click.Choice(["text", "latex", "python", "json"], False), default="text")
def formula(
    model: str,
    method: str,
    identical: bool,
    order: int | None,
    expand: bool,
    form: str,
    block: str | None,
    settings: Sequence[str],
    json: bool,
) -> None:
    """The symbolic derivation, step by step. It needs no numbers."""
    from rbd.analysis import derivation
    from rbd.views import derivation as view
    from rbd.views.latex import as_latex

    read = read_model(model, settings)
    found = [
        derivation.formula(read, method, block=key, identical=identical, order=order, expand=expand)
        for key in track(read.select(block), "Deriving")
    ]
    if json or form in ("text", "json"):
        console.show(found, view.as_text, view.as_entry, json or form == "json")
    else:
        console.write(as_latex(found) if form == "latex" else view.as_python(found))
        console.warn(notice for item in found for notice in item.warnings)
