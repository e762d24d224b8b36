"""What the panels show, as HTML. It is the report's own sections, set by its writer, which escapes every text."""

from __future__ import annotations

import re
from collections.abc import Callable, Hashable, Iterable, Sequence

from rbd.analysis.dossier import Dossier
from rbd.analysis.plant_plan.result import Plan
from rbd.analysis.uncertainty.spread import Uncertainty
from rbd.analysis.verification.verdict import MET_IF
from rbd.app.assessment import METHOD, Assessment, Standing
from rbd.app.fingerprint import piping_of
from rbd.app.whatif import Answer
from rbd.model.model import Model
from rbd.notices import grouped
from rbd.views import changes
from rbd.views import plant_plan as plans
from rbd.views import uncertainty as spreads
from rbd.views.diagram import draw, drawing_of
from rbd.views.report import chapter, findings, html_writer, pages, working
from rbd.views.report.document import Block, Cell, Column, Figure, Paragraph, Section, Span, Status, Table

_WIDTH_MM = 250
_MOST_DRAWN = 400
_MOST_ROWS = 1_000
_LONGEST_HTML = 3_000_000
_SHAPE = re.compile(r'<g class="(?!caption)\w+"(?= data-key=)')
"""A shape that the keyboard can reach. A valve's captions would make three stops of it."""


def as_html(blocks: Iterable[Block]) -> str:
    html = "\n".join(html_writer.block_html(block, 2) for block in blocks)
    if len(html) > _LONGEST_HTML:
        return as_html([Paragraph("This is too large to show here. The commands give it whole.")])
    return _SHAPE.sub(r'\g<0> tabindex="0" role="button"', html)


def _drawing(dossier: Dossier, view: str) -> list[Block]:
    study = dossier.study
    depth = 1 if view == "rbd" and len(study.scope.components) > _MOST_DRAWN else None
    scrolls = bool(depth) or view == "piping"  # rather than shrink until it cannot be read
    drawing = drawing_of(study, view, METHOD, depth=depth, width_mm=None if scrolls else _WIDTH_MM, compact=True)
    hint = (
        "Named blocks are closed, as the function is large. " * bool(depth) + "Click a block or a valve for its values."
    )
    return [Figure(drawing.render("svg", "scrolling" if scrolls else "fitted").decode()), Paragraph(hint, "aside")]


def _conditions(dossier: Dossier) -> list[Block]:
    verdict = dossier.verdict
    none = [Paragraph("The verdict rests on no condition.", "aside")] * bool(verdict.met)
    return [
        findings.criteria(verdict),
        *(findings.conditions(verdict) or none),
        *findings.claims(verdict),
        *findings.warnings("Warnings and notes", (item for item in dossier.warnings if not item.startswith(MET_IF))),
    ]


VIEWS: dict[str, Callable[[Dossier], Sequence[Block]]] = {
    "Diagram": lambda dossier: _drawing(dossier, "rbd"),
    "Piping": lambda dossier: _drawing(dossier, "piping"),
    "Shares": lambda dossier: [pages.shares(dossier, 50)],
    "PFD(t)": lambda dossier: [pages.pfd_in_time(dossier)],
    "Cut sets": lambda dossier: [chapter.cut_sets(dossier.cut_sets)],
    "Conditions": _conditions,
    "Formula": lambda dossier: [working.derivation(dossier)],
}


def view_of(assessment: Assessment, block: str, view: str) -> str:
    if view not in ("Diagram", "Piping") and (refusal := assessment.standings[block].refusal):
        return as_html([Paragraph(refusal)])
    return as_html(VIEWS[view](assessment.dossier(block)))


def of_pipes(model: Model, remark: str) -> str:
    """A model that has pipes and no function."""
    return as_html(
        [Paragraph(remark, "description"), Figure(draw(model, view="piping").render("svg", "scrolling").decode())]
    )


def view_key(assessment: Assessment, block: str, view: str) -> Hashable:
    """While this stays the same, so does the view."""
    piping = piping_of(assessment.model, block) if view == "Piping" else None
    return (
        block,
        view,
        assessment.fingerprints[block],
        piping,
        tuple(notice.text for notice in assessment.model.warnings),
    )


def headline(standing: Standing, description: str) -> str:
    figures = [Paragraph((name, Span(standing.cell(name), "strong"))) for name in ("Target", "Achieved", "Margin")]
    title = Paragraph((Span(standing.cell("Function"), "strong"), description), "headline")
    return as_html([title, *figures, Paragraph(standing.status)])


def _table(header: Sequence[str], alignment: str, rows: Sequence[Sequence[Cell]]) -> list[Block]:
    columns = [
        Column(name, "numbers" if side == ">" else "words") for name, side in zip(header, alignment, strict=True)
    ]
    rest = [Paragraph(f"These are the first {_MOST_ROWS:,} of {len(rows):,} rows.", "aside")] * (len(rows) > _MOST_ROWS)
    return [Table(columns, rows[:_MOST_ROWS]), *rest]


def of_answer(found: Answer) -> str:
    """The functions whose verdict turns come first."""
    pairs = [(found.before.standings[key], found.after.standings[key]) for key in found.moved]
    pairs.sort(key=lambda pair: pair[0].status == pair[1].status)
    rows: list[list[Cell]] = [
        [
            *(now.cell("Function"), now.cell("Target"), was.cell("Achieved"), Span(now.cell("Achieved"), "strong")),
            changes.movement(was.achieved, now.achieved),
            now.status if was.status == now.status else (was.status, " → ", now.status),
        ]
        for was, now in pairs
    ]
    lost = sum(bool(was.met and not now.met) for was, now in pairs)
    count = f"Functions that move: {len(rows):,} of {len(found.after.standings):,}. "
    turned = Status(f"No longer met: {lost:,}.", "bad") if lost else "Each requirement that was met still is."
    return as_html(
        [
            Paragraph((count, turned), "headline"),
            *([Paragraph(found.advice, "description")] if found.advice else []),
            *(_table(["Function", "Target", "Before", "After", "Moved", "Verdict"], "<<>>><", rows) if rows else []),
            *findings.warnings("Warnings that it brings", found.warnings),
        ]
    )


def of_plan(plan: Plan) -> str:
    functions: list[list[Cell]] = [
        [
            *plans.function_row(item)[:-1],
            Status(plans.met_text(item), "caution" if item.conditions else "good")
            if item.met
            else (Status("NO", "bad"), f" {item.reason}"),
        ]
        for item in sorted(plan.functions, key=lambda item: item.met)
    ]
    claims = Paragraph(plans.ON_CLAIMS, "aside")
    slip = Paragraph(plans.ON_SLIPS, "aside")
    return as_html(
        [
            Paragraph(plans.headline(plan), "headline"),
            *findings.warnings("Warnings and notes", plan.warnings),
            Section("Functions", [*_table(plans.FUNCTION_HEADER, "<<>><", functions), claims]),
            Section("Groups", [*_table(plans.GROUP_HEADER, "<>>><>", list(map(plans.group_row, plan.groups))), slip]),
        ]
    )


def of_spreads(found: Sequence[Uncertainty], chosen: str | None) -> str:
    """The chosen function's spread is plotted too."""
    from rbd.views.plots import plot_spread

    plotted = next((item for item in found if item.block == chosen), found[0])
    drivers = [[item.block, spreads.drivers_text(item)] for item in found]
    return as_html(
        [
            *_table(spreads.HEADER, "<>>>>>><>", list(map(spreads.row, found))),
            Paragraph(spreads.sampling_text(found), "aside"),
            Figure(plot_spread(plotted, "svg").decode(), f"The spread of {plotted.block}"),
            Section("What carries the spread", _table(["Function", "Inputs, with their share"], "<<", drivers)),
            *findings.warnings("Warnings and notes", grouped(notice for item in found for notice in item.warnings)),
        ]
    )
