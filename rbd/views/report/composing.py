"""The report's outline: front matter and summary, a section for each function, then the inputs and the record."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from rbd.analysis.dossier import Dossier
from rbd.analysis.verification.verdict import Verdict
from rbd.model.model import Model
from rbd.notices import Notice
from rbd.progress import track
from rbd.views import verdicts
from rbd.views.report import chapter, closing, findings, inventory, pages
from rbd.views.report.document import (
    Block,
    Bullets,
    Cell,
    Column,
    Contents,
    Document,
    Link,
    Paragraph,
    Section,
    Span,
    Table,
    plain,
)

_SUMMARY = "summary"
_IDENTITY = {"number": "Document number", "revision": "Revision", "date": "Date"}
_ROLES = ("prepared", "checked", "approved")


def compose(model: Model, dossiers: Sequence[Dossier], detail: str, warnings: Sequence[Notice]) -> Document:
    described = model.descriptions
    found = [dossier.verdict for dossier in dossiers]
    functions, annex = ([], []) if detail == "summary" else _functions(dossiers, described, detail)
    anchors = {verdict.block: str(section.anchor) for verdict, section in zip(found, functions, strict=False)}
    first, *others = inventory.sections(model, dossiers)
    end = [
        Section(first.title, first.blocks, first.anchor, "new-page"),
        *others,
        *closing.conditions(found if detail == "summary" else []),
        closing.assumptions(dossiers),
        *closing.notes(model, [verdict.block for verdict in found] if detail != "summary" else []),
        closing.warnings(warnings),
        *([Section("Annex", annex, "annex", "new-page")] if annex else []),
        closing.record(model),
    ]
    entries = [
        Link("Summary", _SUMMARY),
        *(
            Link(_shortened(f"{block}: {described[block]}" if block in described else block), anchor)
            for block, anchor in anchors.items()
        ),
        *(Link(plain(section.title), str(section.anchor)) for section in end),
    ]
    stated = model.declarations.document
    front = [*_title_block(stated), Paragraph("Contents", "caption"), Contents(entries)]
    title = model.declarations.title or "Safety function calculation"
    revision = f"revision {stated['revision']}" if stated.get("revision") else ""
    reference = _shortened(", ".join(filter(None, [stated.get("number") or title, revision])), 70)
    return Document(title, [_summary(model, found, described, anchors, warnings), *functions, *end], front, reference)


def _shortened(text: str, most: int = 120) -> str:
    """For where a text only points to the place that has it whole."""
    return text if len(text) <= most else f"{text[: most - 1]}…"


def _functions(
    dossiers: Sequence[Dossier], described: Mapping[str, str], detail: str
) -> tuple[list[Section], list[Section]]:
    """Their own sections, and those of the annex."""
    functions, annex = [], []
    for number, dossier in enumerate(track(dossiers, "Reporting"), start=1):
        anchor, block = f"f{number}", dossier.study.block
        title = (f"{block}: ", findings.status(dossier.verdict))
        description = described.get(block, "")
        if detail == "full":
            blocks = chapter.in_full(dossier, description, anchor)
        else:
            blocks, moved = pages.fitted(title, pages.parts_of(dossier, description, anchor), f"{anchor}annex")
            annex += [Section(f"{block}, continued", moved, f"{anchor}annex")] if moved else []
        back = Paragraph(Link("Back to the summary", _SUMMARY), "navigation")
        functions.append(Section(title, [*blocks, back], anchor, "new-page", _shortened(block, 40)))
    return functions, annex


def _title_block(stated: Mapping[str, str]) -> list[Block]:
    """What the model does not state is left blank, to be written in."""
    identity = [
        Column(heading, width=width) for heading, width in zip(_IDENTITY.values(), (0.6, 0.2, 0.2), strict=True)
    ]
    signatures = [Column("Role", width=0.2), Column("Name", width=0.4), Column("Date", width=0.2)]
    return [
        Paragraph("Verification of safety functions", "description"),
        Table(identity, [[Span(stated.get(name, ""), "strong") for name in _IDENTITY]], form=True),
        Table(
            [*signatures, Column("Signature", width=0.2)],
            [[role.capitalize(), stated.get(role, ""), "", ""] for role in _ROLES],
            form=True,
        ),
    ]


def _summary(
    model: Model,
    found: Sequence[Verdict],
    described: Mapping[str, str],
    anchors: Mapping[str, str],
    warnings: Sequence[Notice],
) -> Section:
    key = (
        f"Achieved is the PFDavg, or in high demand the PFH, by {found[0].result.method}. "
        "Margin is the factor by which it could grow. HFT is the hardware fault tolerance. "
        "SIL is the highest that all the assessed criteria allow."
    )
    if any(target.confidence for verdict in found for target in verdict.targets):
        key += " Where a target has a confidence, Achieved is that percentile, or the point value if that is higher."
    blocks: list[Block] = [
        Paragraph(verdicts.tally(found), "headline"),
        _index(found, described, anchors),
        Paragraph(key, "aside"),
    ]
    if count := sum(not notice.note for notice in warnings):
        lead = "There is 1 warning." if count == 1 else f"There are {count:,} warnings."
        words = (
            Span(lead, "strong"),
            " Read these verdicts with the section ",
            Link("Warnings", closing.WARNINGS),
            ".",
        )
        blocks.append(Paragraph(words))
    if notes := model.general_notes:
        blocks.append(Section("The author's notes on the model", [Bullets(notes)]))
    return Section("Summary", blocks, _SUMMARY)


def _index(found: Sequence[Verdict], described: Mapping[str, str], anchors: Mapping[str, str]) -> Table:
    function, target, *figures, limited_by, status = verdicts.HEADER
    has_descriptions = any(verdict.block in described for verdict in found)
    columns = [
        Column(function, "words"),
        *([Column("Description")] if has_descriptions else []),
        Column(target, "words"),
        *(Column(name, "numbers") for name in figures),
        Column(limited_by, "words"),
        Column(status, "words"),
    ]
    rows: list[list[Cell]] = []
    for verdict in found:
        name, *cells, _ = verdicts.row(verdict)
        description = [_shortened(described.get(name, ""))] if has_descriptions else []
        rows.append([Link(name, anchors[name]) if anchors else name, *description, *cells, findings.status(verdict)])
    return Table(columns, rows, index="Index of functions", dense=True)
