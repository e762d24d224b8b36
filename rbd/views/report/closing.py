"""What the report says once, after the functions: assumptions, notes, warnings and the record."""

from __future__ import annotations

from collections.abc import Sequence

from rbd.analysis.dossier import Dossier
from rbd.analysis.verification.verdict import Verdict
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.notices import Notice, grouped, listing
from rbd.version import VERSION
from rbd.views.report import findings, statements
from rbd.views.report.document import Block, Bullets, Cell, Column, Paragraph, Section, Table

WARNINGS = "warnings"
_ASSUMPTIONS = (
    "Failures are random hardware failures at constant rates. "
    "Systematic failures are not in the figures, but for a stated p_tif.",
    "Components fail independently, but for the common causes that are listed below.",
    "Tests take place on time, and reveal the stated share of failures. "
    "A component stays in service during a test, unless it has a test_duration or a pst_duration. "
    "Tests with the same interval fall together unless an offset, staggering or sequential testing is stated.",
    "A component is unavailable while it is under repair. "
    "Means are those of the long run, or of the plant's life where a note says so.",
)


def conditions(verdicts: Sequence[Verdict]) -> list[Section]:
    """For a report that has no pages for the functions, since "met if" must not stand unexplained."""
    blocks = [Section(verdict.block, part.blocks) for verdict in verdicts for part in findings.conditions(verdict)]
    return [Section("Conditions on the verdicts", blocks, "conditions")] if blocks else []


def assumptions(dossiers: Sequence[Dossier]) -> Section:
    of_tags: list[Notice] = []
    functions: dict[str, dict[str, None]] = {}
    for dossier in dossiers:
        for assumption in statements.assumptions(dossier.study.scope):
            if assumption.subjects:
                of_tags.append(assumption)
            else:
                functions.setdefault(assumption, {})[dossier.study.block] = None
    blocks: list[Block] = [Bullets([*_ASSUMPTIONS, *map(statements.sentence, grouped(of_tags))])]
    rows: list[list[Cell]] = [
        [str(text), "all" if len(names) == len(dossiers) > 1 else listing([*names], None)]
        for text, names in functions.items()
    ]
    if rows:
        columns = [Column("Common causes and test calendars"), Column("Functions", width=0.25)]
        blocks.append(Table(columns, rows, dense=True))
    else:
        blocks.append(Paragraph("There is no common cause."))
    return Section("Assumptions", blocks, "assumptions")


def notes(model: Model, functions: Sequence[str]) -> list[Section]:
    """Those on types, tags and blocks, but for the descriptions that the pages of these ``functions`` open with."""
    shown = set(map(fold, functions))
    lines = [
        f"{subject.name}: {text}"
        for subject, text in model.declarations.notes
        if subject and fold(subject.name) not in shown
    ]
    return [Section("The author's notes", [Bullets(lines)], "notes")] if lines else []


def warnings(notices: Sequence[Notice]) -> Section:
    doubts = [notice.in_full() for notice in notices if not notice.note]
    remarks = [notice.in_full() for notice in notices if notice.note]
    blocks: list[Block] = [Bullets(doubts, "warnings") if doubts else Paragraph("There are no warnings.")]
    if remarks:
        blocks.append(Section("Notes on the results", [Bullets(remarks)]))
    return Section("Warnings", blocks, WARNINGS)


def record(model: Model) -> Section:
    blocks: list[Block] = [
        Paragraph(
            f"Calculated with rbd {VERSION}, which is not a certified tool. "
            "The assessor answers for the model, its data and the use of these results."
        )
    ]
    if model.settings:
        blocks.append(Paragraph(f"Settings applied over the files: {'; '.join(item.text for item in model.settings)}"))
    files = dict.fromkeys((statements.file_name(source.name), source.sha256) for source in model.declarations.sources)
    blocks.append(Table([Column("Input file"), Column("SHA-256", "code")], list(files), dense=True))
    return Section("Record", blocks, "record")
