"""What the report says of one function. Each part is made by itself, so that a layout can pick among them."""

from __future__ import annotations

from rbd.analysis.comparison import Comparison
from rbd.analysis.dossier import Dossier
from rbd.analysis.drivers.cut_sets import CutSets
from rbd.analysis.planning.curve import Curve
from rbd.analysis.study import Study
from rbd.bands import figure
from rbd.views import drivers, evaluation
from rbd.views.diagram import drawing_of
from rbd.views.plots import plot_curve
from rbd.views.report import equations, findings, statements
from rbd.views.report.document import Bar, Block, Bullets, Cell, Column, Figure, Paragraph, Section, Span, Table

_COMPONENTS_DRAWN = 60
"""Beyond this a diagram would be too small to read on a page, and named blocks are drawn apart."""
_MOST_DRAWINGS = 40


def in_full(dossier: Dossier, anchor: str) -> list[Block]:
    """``anchor`` keeps this function's drawings apart from the others'."""
    study, verdict = dossier.study, dossier.verdict
    return [
        findings.criteria(verdict),
        *findings.conditions(verdict),
        *findings.warnings("Warnings and notes", dossier.warnings),
        architecture(study, verdict.result.method, anchor),
        methods(dossier.comparison),
        contributions(dossier),
        *parts(dossier),
        pfd_in_time(dossier.curve),
        cut_sets(dossier.cut_sets),
        equations.derivation(dossier.formula),
        findings.components(verdict),
        inputs(study),
        Section("Assumptions", [Bullets(statements.assumptions(study.scope) or ["There is no common cause."])]),
    ]


def architecture(study: Study, method: str, anchor: str) -> Section:
    scope = study.scope
    named = [vote.key for vote in scope.votes[:-1] if vote.named and not vote.type]
    boxes = len(scope.components) - sum(len(vote.children) - 1 for vote in scope.votes if vote.type)
    drawings = [drawing_of(study, "piping", method)] if study.model.networks(scope.root) else []
    if boxes > _COMPONENTS_DRAWN and 0 < len(named) < _MOST_DRAWINGS:
        studies = [study, *(Study(study.model, key) for key in named)]
        drawings += [drawing_of(item, "rbd", method, depth=1) for item in studies]
    else:
        drawings.append(drawing_of(study, "rbd", method))
    pictures = [drawing.render("svg", f"{anchor}d{number}") for number, drawing in enumerate(drawings)]
    return Section("Architecture", [Figure(picture.decode()) for picture in pictures])


def methods(comparison: Comparison) -> Section:
    columns = [Column("Method"), *(Column(name, "numbers") for name in ("PFDavg", "RRF", "Band", "Against exact"))]
    skipped = [f"{name} does not apply: {reason}" for name, reason in comparison.skipped.items()]
    remarks = Bullets([*evaluation.details(comparison), *skipped], "aside")
    return Section("The methods side by side", [Table(columns, evaluation.method_rows(comparison)), remarks])


def contributions(dossier: Dossier) -> Section:
    columns = [
        Column("Subsystem"),
        Column("PFDavg", "numbers"),
        Column("Share of their sum", "numbers"),
        Column("", width=0.35),
    ]
    total = sum(pfd for _, pfd in dossier.contributions)
    rows: list[list[Cell]] = []
    for name, pfd in dossier.contributions:
        share = pfd / total if total else 0.0
        rows.append([name, figure(pfd), f"{share:.1%}", Bar(share)])
    return Section("Contribution by subsystem", [Table(columns, rows)])


def parts(dossier: Dossier) -> list[Section]:
    """The diagram shows a tag of parts as one block, so their figures stand here."""
    columns = [Column("Tag or part"), Column("Type"), Column("PFDavg", "numbers")]
    rows: list[list[Cell]] = [[key, kind, figure(pfd)] for key, kind, pfd in dossier.parts]
    return [Section("Tags made of parts", [Table(columns, rows)])] if rows else []


def pfd_in_time(curve: Curve | str) -> Section:
    if isinstance(curve, str):
        return Section("PFD in time", [Paragraph(curve)])
    plot = Figure(plot_curve(curve, "svg").decode(), f"PFD of {curve.block} over its test calendar")
    return Section("PFD in time", [plot])


def cut_sets(found: CutSets | str) -> Section:
    title = "The largest minimal cut sets"
    if isinstance(found, str):
        return Section(title, [Paragraph(found)])
    columns = [*(Column(name, "numbers") for name in ("Mean", "Share", "Order")), Column("Events", width=0.7)]
    alone = f"Single points of failure: {', '.join(found.single_points) or 'none'}."
    if found.single_causes:
        alone += f" Causes that fail it alone: {', '.join(found.single_causes)}."
    table = Table(columns, drivers.cut_set_rows(found.cut_sets, found.pfd_avg))
    return Section(f"{title}, of {drivers.count_of(found.count)}", [table, Paragraph(alone)])


def inputs(study: Study) -> Section:
    rows: list[list[Cell]] = []
    above = None
    for holders, values, source in statements.inputs(study.model, study.scope):
        rows.append(["" if holders == above else holders, _unbroken(values), source])
        above = holders
    blocks: list[Block] = [
        Table([Column("Applies to", width=0.3), Column("Values"), Column("Source", width=0.28)], rows)
    ]
    if notes := statements.notes(study.model, study.scope):
        blocks += [Paragraph("The author's notes:", "lead"), Bullets(notes)]
    return Section("Inputs", blocks)


def _unbroken(values: list[str]) -> Cell:
    """A list that breaks only after its commas."""
    *others, last = values
    return (*(part for value in others for part in (Span(f"{value},", "unbroken"), " ")), Span(last, "unbroken"))
