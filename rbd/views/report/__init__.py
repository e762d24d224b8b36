"""The calculation report: one HTML file that needs nothing else, and is the same for the same input."""

from __future__ import annotations

import base64
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from rbd.analysis.derivation import Formula
from rbd.analysis.dossier import Dossier, dossier
from rbd.analysis.verification import ROUTE_NAMES, Verdict, assess
from rbd.bands import figure
from rbd.files import PathLike, format_of, write_whole
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.progress import track
from rbd.version import VERSION
from rbd.views import derivation, drivers, evaluation, verdicts
from rbd.views.diagram import draw
from rbd.views.plots import plot_curve
from rbd.views.report import statements
from rbd.views.report.typesetting import Html

_MOST_STEPS = 150
_COMPONENTS_DRAWN = 60
"""Beyond this a diagram would be too small to read on a page, and named blocks are drawn apart."""
_MOST_DRAWINGS = 40


@dataclass(frozen=True, eq=False)
class Report:
    html: str = field(repr=False)
    verdicts: tuple[Verdict, ...] = field(repr=False)
    warnings: tuple[Notice, ...]

    def save(self, path: PathLike) -> None:
        format_of(path, ("html", "htm"))
        write_whole(path, self.html)


def report(model: Model, *, method: str = "exact", route: str | None = None, block: str | None = None) -> Report:
    """The report on every function, or on one block. ``method`` and ``route`` are as for :func:`rbd.verify`."""
    found = assess(model, method=method, route=route, block=block)
    dossiers, sections = [], []
    for number, verdict in enumerate(track(found, "Reporting"), start=1):
        dossiers.append(dossier(model, verdict))
        sections.append(_section(model, dossiers[-1], f"f{number}"))
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["figure"] = figure
    declared = model.declarations
    html = environment.get_template("report.html").render(
        title=declared.title or "Safety function calculation",
        tally=verdicts.tally(found),
        method=found[0].result.method,
        header=verdicts.HEADER,
        sections=sections,
        notes=[text for subject, text in declared.notes if subject is None],
        warnings=model.warnings,
        settings=[setting.text for setting in model.settings],
        files=list(dict.fromkeys((statements.file_name(source.name), source.sha256) for source in declared.sources)),
        version=VERSION,
    )
    return Report(
        html + "\n",
        tuple(found),
        grouped([*model.warnings, *(n for item in dossiers for n in item.warnings)]),
    )


def _section(model: Model, item: Dossier, anchor: str) -> dict[str, Any]:
    verdict, cut_sets = item.verdict, item.cut_sets
    total = sum(pfd for _, pfd in item.contributions)
    return {
        "anchor": anchor,
        "dossier": item,
        "verdict": verdict,
        "row": verdicts.row(verdict),
        "route": ROUTE_NAMES[verdict.route],
        "spurious": verdicts.spurious_text(verdict.spurious),
        "drawings": list(_drawings(model, item, anchor)),
        "methods": evaluation.method_rows(item.comparison),
        "details": evaluation.details(item.comparison),
        "contributions": [(name, pfd, pfd / total if total else 0.0) for name, pfd in item.contributions],
        "plot": None if isinstance(item.curve, str) else base64.b64encode(plot_curve(item.curve, "svg")).decode(),
        "cut_sets": None if isinstance(cut_sets, str) else drivers.cut_set_rows(cut_sets.cut_sets, cut_sets.pfd_avg),
        "cut_set_count": None if isinstance(cut_sets, str) else drivers.count_of(cut_sets.count),
        "formula": item.formula if isinstance(item.formula, str) else _derivation(item.formula),
        "inputs": statements.inputs(model, item.scope),
        "notes": statements.notes(model, item.scope),
        "assumptions": statements.assumptions(item.scope),
    }


def _drawings(model: Model, item: Dossier, anchor: str) -> Iterator[Markup]:
    scope = item.scope
    requests: list[dict[str, Any]] = [{"block": scope.root}]
    named = [scope.root, *(vote.key for vote in scope.votes[:-1] if vote.named)]
    if len(scope.components) > _COMPONENTS_DRAWN and 1 < len(named) <= _MOST_DRAWINGS:
        requests = [{"block": key, "depth": 1} for key in named]
    if model.networks(scope.root):
        requests.insert(0, {"block": scope.root, "view": "piping"})
    for number, request in enumerate(requests):
        svg = draw(model, method=item.verdict.result.method, **request).render("svg", f"{anchor}d{number}").decode()
        yield Markup(svg[svg.index("<svg") :])  # Graphviz has escaped the model's text


def _derivation(formula: Formula) -> dict[str, Any] | str:
    steps = formula.steps
    if len(steps) > _MOST_STEPS:
        return f"The derivation has {len(steps):,} steps, too many to print here. The command rbd formula gives them."
    html = Html(formula.ranks)
    return {
        "method": formula.method,
        "steps": [
            (
                Markup(html.symbol(step.name)),
                [Markup(html.joined(terms)) for terms in formula.forms(step, html)],
                derivation.explanation(step),
            )
            for step in steps
        ],
        "remarks": formula.remarks,
        "conditions": [Markup(html.condition(condition)) for condition in formula.conditions],
        "legend": [
            (Markup(html.symbol(quantity.name)), *derivation.legend_row(quantity)) for quantity in formula.legend
        ],
        "outcome": derivation.outcome(formula)[0],
    }
