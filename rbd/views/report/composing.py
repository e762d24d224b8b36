"""The report's outline: the verdicts, a section for each function, and the record."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from rbd.analysis.dossier import Dossier
from rbd.analysis.verification.verdict import Verdict
from rbd.model.model import Model
from rbd.progress import track
from rbd.version import VERSION
from rbd.views import verdicts
from rbd.views.report import chapter, findings, statements
from rbd.views.report.document import Block, Bullets, Cell, Column, Document, Link, Paragraph, Section, Table

_VERDICTS, _RECORD = "verdicts", "record"
_ASSUMPTIONS = (
    "Failures are random hardware failures at constant rates. "
    "Systematic failures are not in the figures, but for a stated p_tif.",
    "Components fail independently, but for the common causes that each function lists.",
    "Tests take place on time, and reveal the stated share of failures. "
    "A component stays in service during a test, unless it has a test_duration or a pst_duration. "
    "Tests with the same interval fall together unless an offset, staggering or sequential testing is stated.",
    "A component is unavailable while it is under repair. "
    "Means are those of the long run, or of the plant's life where a note says so.",
)


def compose(model: Model, dossiers: Sequence[Dossier]) -> Document:
    functions, by_anchor = [], {}
    for number, dossier in enumerate(track(dossiers, "Reporting"), start=1):
        anchor, verdict = f"f{number}", dossier.verdict
        by_anchor[anchor] = verdict
        title = (f"{number}. {verdict.block}: ", findings.status(verdict))
        back = Paragraph(Link("Back to the verdicts", _VERDICTS), "navigation")
        functions.append(Section(title, [*chapter.in_full(dossier, anchor), back], anchor, "new-page"))
    sections = [_opening(model, by_anchor), *functions, _record(model)]
    return Document(model.declarations.title or "Safety function calculation", sections)


def _opening(model: Model, by_anchor: Mapping[str, Verdict]) -> Section:
    found = list(by_anchor.values())
    key = (
        f"Achieved is the PFDavg, or in high demand the PFH, by {found[0].result.method}. "
        "Margin is the factor by which it could grow. SIL is the highest that all the assessed criteria allow. "
        "Each function has its own warnings, which bear on its verdict. The ",
        Link("record", _RECORD),
        " at the end identifies the inputs.",
    )
    blocks: list[Block] = [
        Paragraph(verdicts.tally(found), "headline"),
        _index(by_anchor),
        Paragraph(key, "aside"),
        *findings.warnings("Warnings on the model", model.warnings),
    ]
    if notes := [text for subject, text in model.declarations.notes if subject is None]:
        blocks.append(Section("The author's notes", [Bullets(notes)]))
    blocks.append(Section("Assumptions throughout", [Bullets(_ASSUMPTIONS)]))
    return Section("Verdicts", blocks, _VERDICTS)


def _index(by_anchor: Mapping[str, Verdict]) -> Table:
    function, target, *figures, limited_by, status = verdicts.HEADER
    columns = [
        Column(function),
        Column(target, "words"),
        *(Column(name, "numbers") for name in figures),
        Column(limited_by, "words"),
        Column(status, "words"),
    ]
    rows: list[list[Cell]] = []
    for anchor, verdict in by_anchor.items():
        name, *cells, _ = verdicts.row(verdict)
        rows.append([Link(name, anchor), *cells, findings.status(verdict)])
    return Table(columns, rows, index="Index of functions")


def _record(model: Model) -> Section:
    columns = [Column("Role", width=0.2), Column("Name"), Column("Date"), Column("Signature")]
    blocks: list[Block] = [
        Table(columns, [[role, "", "", ""] for role in ("Author", "Assessor")], form=True),
        Paragraph(
            f"Calculated with rbd {VERSION}, which is not a certified tool. "
            "The assessor answers for the model, its data and the use of these results."
        ),
    ]
    if model.settings:
        blocks.append(Paragraph(f"Settings applied over the files: {'; '.join(item.text for item in model.settings)}"))
    files = dict.fromkeys((statements.file_name(source.name), source.sha256) for source in model.declarations.sources)
    blocks.append(Table([Column("Input file"), Column("SHA-256", "code")], list(files)))
    return Section("Record", blocks, _RECORD, "one-page")
