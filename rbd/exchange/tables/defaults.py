"""Defaults from a sheet that has a row for each parameter."""

from __future__ import annotations

from rbd.exchange.tables.headings import INSTRUMENTS, Certainty, read_heading, tidy
from rbd.exchange.tables.measures import is_blank, is_brief, is_figure, says_none, unit_in
from rbd.exchange.tables.reading import Row, cell_at
from rbd.exchange.tables.sheet import STRUCK, Sheet
from rbd.exchange.tables.statements import ColumnStatements
from rbd.exchange.tables.vocabulary import IGNORE, PARAMETER, UNIT, VALUE
from rbd.exchange.tables.wording import key
from rbd.language.writer import quoted
from rbd.model.parameters import PARAMETERS, Parameter, Value


def read_defaults(sheet: Sheet, stated: ColumnStatements) -> None:
    """A row's name is read as a heading is, so a ``column`` statement can explain it."""
    for row in sheet.entries():
        name, cell = tidy(sheet.cell(row, PARAMETER).text), sheet.cell(row, VALUE)
        heading = stated.heading((name,), INSTRUMENTS) or read_heading(name)
        stated.account((name,), heading, INSTRUMENTS)
        if not cell.text or (heading and heading.meaning == IGNORE):
            continue
        if sheet.cell(row, PARAMETER).struck:
            sheet.left_out[STRUCK].append(f"{name} in row {row.number}")
            continue
        sheet.bearing[row.number].append(name)
        is_known = heading and heading.meaning in PARAMETERS and heading.certainty > Certainty.LOOSE
        if heading and is_known:
            unit = sheet.cell(row, UNIT).text.strip("()[] ")
            _read_default(sheet, row, _parameter(heading.meaning, cell.text), heading.unit if is_blank(unit) else unit)
        elif cell.stored or is_figure(cell.text):
            statement = f"column {quoted(name)} ="
            doubt = f'The default "{name}" is not read. Write either {statement} PARAMETER or {statement} ignore'
            sheet.doubted[doubt].append(row.number)


def _parameter(meaning: str, text: str) -> Parameter:
    """People write "beta factor" for the beta."""
    if meaning in ("beta", "beta_factor"):
        meaning = "beta_factor" if key(text) in PARAMETERS["beta_factor"].choices else "beta"
    return PARAMETERS[meaning]


def _read_default(sheet: Sheet, row: Row, parameter: Parameter, unit: str) -> None:
    column = sheet.columns[VALUE]
    text = cell_at(row, column).text
    if parameter.name == "pst" and is_brief(unit_in(text) or unit):
        sheet.doubted["A PST in seconds or minutes is a process safety time, and is not read"].append(row.number)
        return
    if parameter.name == "pst" and says_none(text):
        value: Value | None = Value("pst", 0, "none", "", sheet.place(row, column))
    else:
        value = sheet.quantities.value(row, column, parameter, "", unit or sheet.headings[column].unit)
    if value and (first := sheet.declared.defaults.setdefault(parameter.name, value)) is not value and first.known:
        sheet.fault(row, column, f"The default {parameter.name} is defined twice; the first is at {first.location}.")
