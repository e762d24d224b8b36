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
from rbd.analysis.study import Study
from rbd.analysis.verification.criteria import ROUTE_NAMES
from rbd.analysis.verification.verdict import Verdict, choices, to_assess, verdict_of
from rbd.bands import figure
from rbd.files import PathLike, format_of, write_whole
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.progress import track
from rbd.version import VERSION
from rbd.views import derivation, drivers, evaluation, verdicts
from rbd.views.diagram import drawing_of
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
    method, route = choices(method, route)
    found, dossiers, sections = [], [], []
    for number, study in enumerate(track(to_assess(model, block), "Reporting"), start=1):
        found.append(verdict_of(study, method, route))
        dossiers.append(dossier(study, found[-1]))
        sections.append(_section(study, dossiers[-1], f"f{number}"))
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


def _section(study: Study, item: Dossier, anchor: str) -> dict[str, Any]:
    model, verdict, cut_sets = study.model, item.verdict, item.cut_sets
    total = sum(pfd for _, pfd in item.contributions)
    return {
        "anchor": anchor,
        "dossier": item,
        "verdict": verdict,
        "row": verdicts.row(verdict),
        "route": ROUTE_NAMES[verdict.route],
        "findings": verdicts.further_findings(verdict),
        "drawings": list(_drawings(study, item, anchor)),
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


def _drawings(study: Study, item: Dossier, anchor: str) -> Iterator[Markup]:
    scope, method = item.scope, item.verdict.result.method
    named = [vote.key for vote in scope.votes[:-1] if vote.named]
    drawings = [drawing_of(study, "piping", method)] if study.model.networks(scope.root) else []
    if len(scope.components) > _COMPONENTS_DRAWN and 0 < len(named) < _MOST_DRAWINGS:
        drawings += [
            drawing_of(part, "rbd", method, depth=1) for part in (study, *(Study(study.model, key) for key in named))
        ]
    else:
        drawings.append(drawing_of(study, "rbd", method))
    for number, drawing in enumerate(drawings):
        svg = drawing.render("svg", f"{anchor}d{number}").decode()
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
