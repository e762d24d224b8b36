"""One function in full detail, on as many pages as it takes."""

from __future__ import annotations

from rbd.analysis.comparison import Comparison
from rbd.analysis.dossier import Dossier
from rbd.analysis.drivers.cut_sets import CutSets
from rbd.analysis.study import Study
from rbd.bands import figure
from rbd.views import drivers, evaluation
from rbd.views.diagram import drawing_of
from rbd.views.report import findings, measuring, pages, statements, working
from rbd.views.report.document import Block, Bullets, Cell, Column, Figure, Paragraph, Section, Table

_COMPONENTS_DRAWN = 60
"""Beyond this a diagram would be too small to read on a page, and named blocks are drawn apart."""
_MOST_DRAWINGS = 40


def in_full(dossier: Dossier, description: str, anchor: str) -> list[Block]:
    """``anchor`` keeps this function's drawings apart from the others'."""
    from rbd.views.report import equations  # it loads SymPy

    study, verdict = dossier.study, dossier.verdict
    assumptions = list(map(statements.sentence, statements.assumptions(study.scope)))
    return [
        *pages.described(description),
        findings.criteria(verdict),
        *findings.conditions(verdict),
        *findings.claims(verdict),
        *findings.uncertainty(dossier.uncertainty),
        *findings.warnings("Warnings and notes", dossier.warnings),
        architecture(study, verdict.result.method, anchor),
        methods(dossier.comparison),
        pages.shares(dossier),
        *parts(dossier),
        pages.pfd_in_time(dossier),
        cut_sets(dossier.cut_sets),
        working.derivation(dossier),
        equations.derivation(dossier.formula),
        findings.components(verdict),
        inputs(study),
        Section("Assumptions", [Bullets(assumptions or ["There is no common cause."])]),
    ]


def architecture(study: Study, method: str, anchor: str) -> Section:
    scope, width = study.scope, measuring.WIDTH_MM
    named = [vote.key for vote in scope.votes[:-1] if vote.named and not vote.type]
    boxes = len(scope.components) - sum(len(vote.children) - 1 for vote in scope.votes if vote.type)
    drawings = [drawing_of(study, "piping", method, width_mm=width)] if study.model.networks(scope.root) else []
    if boxes > _COMPONENTS_DRAWN and 0 < len(named) < _MOST_DRAWINGS:
        studies = [study, *(Study(study.model, key) for key in named)]
        drawings += [drawing_of(item, "rbd", method, depth=1, width_mm=width) for item in studies]
    else:
        drawings.append(drawing_of(study, "rbd", method, width_mm=width))
    pictures = [drawing.render("svg", f"{anchor}d{number}") for number, drawing in enumerate(drawings)]
    return Section("Architecture", [Figure(picture.decode()) for picture in pictures])


def methods(comparison: Comparison) -> Section:
    columns = [Column("Method"), *(Column(name, "numbers") for name in ("PFDavg", "RRF", "Band", "Against exact"))]
    skipped = [f"{name} does not apply: {reason}" for name, reason in comparison.skipped.items()]
    remarks = Bullets([*evaluation.details(comparison), *skipped], "aside")
    return Section("The methods side by side", [Table(columns, evaluation.method_rows(comparison)), remarks])


def parts(dossier: Dossier) -> list[Section]:
    """The diagram shows a tag of parts as one block, so their figures stand here."""
    columns = [Column("Tag or part"), Column("Type"), Column("PFDavg", "numbers")]
    rows: list[list[Cell]] = [[key, kind, figure(pfd)] for key, kind, pfd in dossier.parts]
    return [Section("Tags made of parts", [Table(columns, rows)])] if rows else []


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
        rows.append(["" if holders == above else holders, statements.unbroken(values), source])
        above = holders
    blocks: list[Block] = [
        Table([Column("Applies to", width=0.3), Column("Values"), Column("Source", width=0.28)], rows)
    ]
    if notes := statements.notes(study.model, study.scope):
        blocks += [Paragraph("The author's notes:", "lead"), Bullets(notes)]
    return Section("Inputs", blocks)
