"""A function's verdict, and the warnings that bear on it, as parts of a document."""

from __future__ import annotations

import math
from collections.abc import Iterable

from rbd.analysis.claims import figure_without
from rbd.analysis.uncertainty.spread import Uncertainty
from rbd.analysis.verification.criteria import MET, NO_REQUIREMENT, NOT_ASSESSED, NOT_MET, ROUTE_NAMES
from rbd.analysis.verification.hardware import Element
from rbd.analysis.verification.verdict import Verdict
from rbd.notices import Notice, listing
from rbd.views import uncertainty as spread
from rbd.views import verdicts
from rbd.views.report.document import Bullets, Cell, Column, Paragraph, Section, Span, Status, Table, Tone
from rbd.views.report.statements import unbroken

_TONES: dict[str, Tone] = {MET: "good", NOT_MET: "bad", NOT_ASSESSED: "bad", NO_REQUIREMENT: "neutral"}
_CLAIMS = {
    "betas": "The common causes of separate votes are independent, so their betas multiply. A beta lowers an NooN.",
    "calendar": "The plant keeps its tests apart in time.",
    "all": "Both of these.",
}
_NOT_STATED = "not stated"


def status(verdict: Verdict) -> Status:
    return Status(verdicts.status_text(verdict), "caution" if verdict.conditions else _TONES[verdict.status])


def criteria(verdict: Verdict) -> Table:
    rows: list[list[Cell]] = [
        [
            check.criterion,
            unbroken((check.required or "-").split(", ")),
            check.achieved,
            Status(check.status, _TONES[check.status]),
        ]
        for check in verdict.checks
    ]
    if verdict.margin is not None:
        rows.append(["margin", "", verdicts.row(verdict)[verdicts.HEADER.index("Margin")], ""])
    rows += [[name, "", text, ""] for name, text in verdicts.further_findings(verdict)[len(verdict.notable_claims) :]]
    return Table(
        [Column("Criterion", "words"), Column("Required", "words"), Column("Achieved"), Column("Status", "words")], rows
    )


def conditions(verdict: Verdict) -> list[Section]:
    columns = [Column("Condition", "words"), Column("What must be true"), Column("Justification")]
    rows: list[list[Cell]] = [
        [name, reason, justification or Status("open", "caution")] for name, reason, justification in verdict.provisos
    ]
    return [Section("Conditions on the verdict", [Table(columns, rows)])] if rows else []


def claims(verdict: Verdict) -> list[Section]:
    """What the figure takes credit for, and what it would be without."""
    rows: list[list[Cell]] = []
    for name, claim in verdict.claims.items():
        without = figure_without(claim, verdict.high_demand)
        rows.append([name, _CLAIMS[name], Span(without, "strong") if name in verdict.notable_claims else without])
    columns = [Column("Claim", "words"), Column("The figure rests on this"), Column("Without it", "numbers")]
    return [Section("Claims", [Table(columns, rows)])] if rows else []


def uncertainty(found: Uncertainty | str | None) -> list[Section]:
    if found is None:
        return []
    if isinstance(found, str):
        return [Section("Uncertainty", [Paragraph(found)])]
    headings, cells = [*spread.HEADER[1:-2], spread.HEADER[-1]], spread.row(found)
    table = Table([Column(heading, "numbers") for heading in headings], [[*cells[1:-2], cells[-1]]], dense=True)
    drivers = f"Most of the spread comes from {spread.drivers_text(found)}. " if found.drivers else ""
    drivers += f"Taken as known exactly, for want of an error factor: {listing(found.certain)}. " * bool(found.certain)
    remark = Paragraph(drivers + spread.sampling_text([found]), "aside")
    return [Section(f"Uncertainty of the {found.quantity}", [table, remark], paging="one-page")]


def warnings(title: str, notices: Iterable[Notice]) -> list[Section]:
    lines = [notice.in_full() for notice in notices]
    return [Section(title, [Bullets(lines, "warnings")])] if lines else []


def components(verdict: Verdict) -> Section:
    """The route, the SFF and the coverage are those that an element's highest SIL rests on."""
    headings = ("HFT", "Route", "SFF", "DC", "Device type", "Highest SIL", "SC")
    rows = []
    for element in verdict.elements:
        highest = element.highest_sil(verdict.route, verdict.high_demand)
        rows.append(
            [
                element.tag + ("" if element.parts in ((), (element.tag,)) else f" (assembly of {_parts(element)})"),
                str(element.hft),
                " and ".join(element.routes_under(verdict.route)),
                _NOT_STATED if element.sff is None else _rounded_down(element.sff),
                _NOT_STATED if element.dc is None else _rounded_down(element.dc),
                element.device_type or _NOT_STATED,
                NOT_ASSESSED if highest is None else str(highest or "none"),
                str(element.sc or _NOT_STATED),
            ]
        )
    columns = [Column("Tag"), *(Column(heading, "numbers") for heading in headings)]
    routes = dict.fromkeys(route for element in verdict.elements for route in element.routes_under(verdict.route))
    names = " and ".join(ROUTE_NAMES[route] for route in routes or [verdict.route])
    key = Paragraph("DC is the diagnostic coverage, and SC the systematic capability.", "aside")
    return Section(f"Components, by {names}", [Table(columns, rows, dense=True), key])


def _parts(element: Element) -> str:
    return ", ".join(part.removeprefix(f"{element.tag}/") for part in element.parts)


def _rounded_down(share: float) -> str:
    """So that a share just under a threshold never reads as meeting it."""
    return f"{math.floor(1000 * share + 1e-6) / 10:.1f}%"
