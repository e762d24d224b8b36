"""The verification workbook, in which an assessor changes an input and sees the results move."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rbd.analysis.study import Study
from rbd.analysis.targets import targets_text
from rbd.analysis.verification.verdict import Verdict, verdict_of
from rbd.errors import LimitError, NotApplicableError
from rbd.exchange.tables.marking import marked
from rbd.memory import without_collecting
from rbd.model.model import Model
from rbd.notices import grouped
from rbd.progress import track
from rbd.version import VERSION
from rbd.views.verdicts import status_text, tally
from rbd.views.workbook.cells import Book, Cell, Sheet
from rbd.views.workbook.function import HOLDS, RESULT, STATUS, WIDTHS, Derivation, Working, is_void, working_of
from rbd.views.workbook.inputs import InputSheet

__all__ = ["verification_workbook"]

_FIRST_ROW = 7
_HOW_TO_USE = (
    "Change a yellow cell on the sheet Inputs, and the live figures follow. Grey cells are NOT LIVE: they are what rbd "
    "found for the inputs of the model, and the verdicts are among them."
)
_WHAT_IS_FIXED = (
    "The logic stays fixed, and so does each input that is zero, or a proof test coverage of 100%.",
    "So does the choice of the child that sets a common cause, such as the lowest. Each sheet checks its choices, and "
    "strikes its figure out if one no longer holds.",
    "So do the test factors, such as 4/3, which depend on how the intervals fit each other. After a change of "
    "interval, the terms of several failures are approximate.",
    "Terms under 1% are live too. A very large block has more than can be listed; its sheet gives their sum as not "
    "live, and strikes its figure out when they could matter.",
)


@without_collecting()
def verification_workbook(studies: Sequence[Study], method: str, route: str | None) -> bytes:
    """An XLSX file. ``method`` and ``route`` give the verdicts. The same input gives the same bytes."""
    workings = [working_of(study, method) for study in track(studies, "Deriving")]
    verdicts = [verdict_of(study, method, route) for study in studies]
    model, book = studies[0].model, Book()
    summary = book.sheet("Summary", (16, 34, 22, 11, 11, 12, 13, 52, 12, 24))
    inputs = InputSheet(book, studies, (atom for item in workings if isinstance(item, Working) for atom in item.inputs))
    for row, (study, working, verdict) in enumerate(zip(studies, workings, verdicts, strict=True), _FIRST_ROW):
        sheet = book.sheet(study.block, WIDTHS)
        description = model.descriptions.get(study.block, "")
        summary.raw.write_url(row - 1, 0, f"internal:{sheet.reference('A1')}")
        summary.put(
            row, Cell(study.block, "link"), description, *_function(sheet, study, working, verdict, inputs, row)
        )
        sheet.paragraph(2, description)
    _frame(summary, model, verdicts)
    return marked(book.close())


def _function(
    sheet: Sheet, study: Study, working: Working | str, verdict: Verdict, inputs: InputSheet, row: int
) -> list[Cell | str | None]:
    """Write a function's sheet, and return its cells in this row of the summary."""
    of_rate = study.high_demand if isinstance(working, str) else working.brief.of_rate
    quantity = "PFH (1/h)" if of_rate else "PFDavg"
    required = targets_text(verdict.targets) or "none"
    exact, status = _exact(study, of_rate), status_text(verdict)
    sheet.put(1, Cell(study.block, "title"))
    sheet.put(6, Cell(f"{quantity} by exact, NOT LIVE", "fixed text"), exact)
    sheet.put(7, Cell(f"Verdict by {verdict.result.method}, NOT LIVE", "fixed text"), Cell(status, "fixed line"))
    sheet.put(8, "Required", Cell(required, "line"))
    fixed = [exact, Cell(status, "fixed text")]
    if isinstance(working, str):
        sheet.paragraph(4, f"There are no live formulae. {working}")
        return [required, Cell(quantity, "number"), None, None, None, "no formulae: see its sheet", *fixed]
    value = Derivation(sheet, working, inputs).value
    limits = [target.limit for target in verdict.targets if (target.quantity == "PFH") == of_rate]
    margin = None
    if any(target.confidence for target in verdict.targets):
        margin = Cell("not live", "fixed")  # the target is on a percentile, and the live figure is a point value
    elif limits:
        limit = min(limits)
        formula = f'IF(OR({is_void(f"H{row}")},ISERROR(F{row})),"-",IF(F{row}=0,"-",{limit:.15G}/F{row}))'
        margin = Cell(limit / value if value else "-", "factor", formula)
    live = Cell(value, "total", sheet.reference(RESULT))
    return [
        required,
        *(Cell(text, "number") for text in (quantity, working.brief.method)),
        live,
        margin,
        Cell(HOLDS, "text", sheet.reference(STATUS)),
        *fixed,
    ]


def _exact(study: Study, of_rate: bool) -> Cell:
    try:
        result = study.result("exact")
    except (NotApplicableError, LimitError):
        return Cell("none", "fixed")
    number = result.pfh if of_rate else result.pfd_avg
    return Cell("none" if number is None else number, "fixed")


def _frame(summary: Sheet, model: Model, verdicts: Sequence[Verdict]) -> None:
    """All of the summary but the functions' rows."""
    last = _FIRST_ROW + len(verdicts) - 1
    files = ", ".join(dict.fromkeys(Path(source.name).name for source in model.declarations.sources))
    settings = "".join(f" --set {setting.text}" for setting in model.settings)
    summary.put(1, Cell(model.declarations.title or "Verification workbook", "title"))
    summary.paragraph(2, f"Written by rbd {VERSION} from {files}{settings}. {tally(verdicts)}")
    summary.paragraph(4, _HOW_TO_USE)
    summary.headings(
        _FIRST_ROW - 1,
        *("Function", "Description", "Required", "Figure", "Derived by", "Live figure", "Live margin"),
        *("Does the derivation hold?", "exact, NOT LIVE", "Verdict, NOT LIVE"),
    )
    summary.raw.freeze_panes(_FIRST_ROW - 1, 1)
    status = f"$H{_FIRST_ROW}"
    summary.highlight(f"F{_FIRST_ROW}:F{last}", is_void(status), summary.book.void)
    summary.highlight(f"G{_FIRST_ROW}:G{last}", f"AND(ISNUMBER(G{_FIRST_ROW}),G{_FIRST_ROW}<1)", summary.book.alarm)
    summary.highlight(f"H{_FIRST_ROW}:H{last}", f'{status}<>"{HOLDS}"', summary.book.alarm)
    warnings = grouped([*model.warnings, *(notice for verdict in verdicts for notice in verdict.warnings)])
    notes = [*model.general_notes, *warnings]
    row = last + 2
    for heading, texts in (("What stays fixed", _WHAT_IS_FIXED), ("Notes and warnings", notes)):
        if texts:
            summary.put(row, Cell(heading, "title"))
            for line, text in enumerate(texts, row + 1):
                summary.paragraph(line, str(text))
            row += len(texts) + 2
