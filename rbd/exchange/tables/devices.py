"""Types from a sheet of devices: a row for each model."""

from __future__ import annotations

from collections.abc import Container, Sequence

from rbd.exchange.tables.sheet import STRUCK, STRUCK_BUT_USED, Sheet
from rbd.exchange.tables.vocabulary import MODEL
from rbd.model.declarations import Declarations, TypeDeclaration
from rbd.model.forms import form_of
from rbd.model.names import fold
from rbd.notices import Notice


def read_devices(sheet: Sheet, used: Container[str]) -> None:
    """``used`` holds the folded names of the types that components have."""
    declared, column = sheet.declared, sheet.columns[MODEL]
    current = {fold(sheet.name(row, MODEL)) for row in sheet.rows if not sheet.cell(row, MODEL).struck}
    for row in sheet.entries():
        name = sheet.name(row, MODEL)
        is_used = fold(name) in used
        if sheet.cell(row, MODEL).struck and name:
            if not is_used or fold(name) in current:
                sheet.left_out[STRUCK].append(f"{name} in row {row.number}")
                continue
            sheet.doubted[STRUCK_BUT_USED].append(row.number)
        if not is_used and (not sheet.has_figures(row) or sheet.is_total(row, name)):
            continue
        if not name:
            sheet.fault(row, column, "This row has data but no model.")
            continue
        name = declared.type_names.first(name)
        declared.types.append(TypeDeclaration(name, sheet.values(row, name), sheet.place(row, column)))
        sheet.bearing[row.number].append(name)
        if details := sheet.details(row):
            declared.type_details[name] = details


def warn_of_missing_coverage(declared: Declarations, sheets: Sequence[Sheet]) -> None:
    """An empty cell means a perfect proof test. Where the other devices state less, it is more likely an omission."""
    if "proof_coverage" in declared.defaults or not any("proof_coverage" in sheet.columns for sheet in sheets):
        return
    types = {kind.name: kind.values for kind in declared.types if form_of(kind.values) and "pfd" not in kind.values}
    stated = [values["proof_coverage"].number for values in types.values() if "proof_coverage" in values]
    if 2 * sum(coverage < 1 for coverage in stated) <= len(types):
        return
    relying = (item.type.name for item in declared.components if item.type and "proof_coverage" not in item.values)
    if missing := [name for name in dict.fromkeys(relying) if name in types and "proof_coverage" not in types[name]]:
        text = "Most devices state a proof test coverage, but these do not, so theirs is taken as 100%"
        declared.notices.append(Notice(text, missing))
