"""Types from a sheet of devices: a row for each model."""

from __future__ import annotations

from collections.abc import Container

from rbd.exchange.tables.sheet import STRUCK, STRUCK_BUT_USED, Sheet
from rbd.exchange.tables.vocabulary import MODEL
from rbd.model.declarations import TypeDeclaration
from rbd.model.names import fold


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
