"""The command that gives a formula."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

import click

from rbd.cli import console
from rbd.cli.options import model_command, read_model
from rbd.progress import track

if TYPE_CHECKING:
    from rbd.model.model import Model


@model_command(
    "formula",
    "rbd formula models/heater.rbd --block SIF-201 --brief",
    "rbd formula models/burner_train.rbd --method groot",
    'rbd formula "2oo3(A,B,C)" --method t6a --identical',
    "rbd formula models/hipps.rbd --method t6a --order 1 --format latex",
)
@click.option("--method", metavar="M", default="t6a", help="groot, groot-full, t6a (the default) or iec.")
@click.option("--brief", is_flag=True, help="The terms that matter, each with its value.")
@click.option("--identical", is_flag=True, help="One symbol for equal or missing values.")
@click.option("--order", type=int, metavar="N", help="Keep the terms of up to N failures at once.")
@click.option("--expand", is_flag=True, help="Give a single polynomial.")
@click.option("--format", "form", type=click.Choice(["text", "latex", "python", "json"], False), default="text")
def formula(
    model: str,
    method: str,
    brief: bool,
    identical: bool,
    order: int | None,
    expand: bool,
    form: str,
    block: str | None,
    settings: Sequence[str],
    json: bool,
) -> None:
    """The symbolic derivation, step by step. It needs no numbers."""
    if brief and form == "text" and not json:
        _in_brief(read_model(model, settings, require_data=block is None), block, method, identical, order, expand)
        return
    from rbd.analysis import derivation
    from rbd.views import derivation as view
    from rbd.views.latex import as_latex

    read = read_model(model, settings)
    found = [
        derivation.formula(read, method, block=key, identical=identical, order=order, expand=expand, brief=brief)
        for key in track(read.select(block), "Deriving")
    ]
    if json or form in ("text", "json"):
        console.show(found, view.as_text, view.as_entry, json or form == "json")
    else:
        console.write(as_latex(found) if form == "latex" else view.as_python(found))
        console.warn(notice for item in found for notice in item.warnings)


def _in_brief(model: Model, block: str | None, method: str, identical: bool, order: int | None, expand: bool) -> None:
    """As text it needs no SymPy."""
    from rbd.analysis.brief import brief_of, check_brief
    from rbd.analysis.comparison import comparison_of
    from rbd.analysis.study import studies_of
    from rbd.methods import method_named
    from rbd.views.brief import as_text
    from rbd.views.layout import sections

    check_brief(order, expand)
    method, studies = method_named(method), studies_of(model, model.select(block))
    texts = [as_text(brief_of(study, method, identical), study.high_demand) for study in track(studies, "Deriving")]
    notices = [notice for study in studies for notice in comparison_of(study, (method,)).warnings]
    console.report(False, lambda: sections(*texts), list, notices)
