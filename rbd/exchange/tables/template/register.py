"""A workbook to fill in, with units in its headings, drop-down lists and instructions."""

from __future__ import annotations

import io
import textwrap
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from rbd.exchange.tables.template import heater

_LAST_ROW = 20_000
_LINE_HEIGHT = 15
_BLUE = "1F3864"


class _Column(NamedTuple):
    """``choices`` is a formula for the drop-down list, which refuses other values unless it is ``open``."""

    heading: str
    width: int = 13
    is_text: bool = False
    choices: str = ""
    open: bool = False


def _text(heading: str, width: int, choices: str = "", open: bool = False) -> _Column:
    """Formatted as text, so that a spreadsheet makes no date of a tag such as 10-1."""
    return _Column(heading, width, True, choices, open)


_VOTES = '"1oo1,1oo2,2oo2,1oo3,2oo3,3oo3,2oo4"'
_LEVELS = '"1,2,3,4"'
_COLUMNS = {
    "Devices": (
        _text("Model", 14),
        _text("Description", 26),
        _text("Type", 8, '"A,B"'),
        _Column("λDU (FIT)"),
        _Column("λDD (FIT)"),
        _Column("λS (FIT)"),
        _Column("Proof test coverage (%)", 15),
        _Column("PST coverage (%)", 15),
        _Column("SC", 7, choices=_LEVELS),
        _Column("HFT", 7, choices='"0,1,2"'),
        _text("Data source", 28),
        _Column("Error factor", 9),
    ),
    "Instruments": (
        _text("Tag", 14),
        _text("Service", 30),
        _text("Model", 14, f"Devices!$A$2:$A${_LAST_ROW}"),
        _text("Part of", 40),
        _Column("Proof test interval (months)", 19),
        _Column("PST interval (months)", 15),
        _Column("Test cost", 9),
        _text("Test group", 14),
        _Column("Longest test interval (months)", 19),
    ),
    "Functions": (
        _text("SIF ID", 11),
        _text("Description", 29),
        _text("Sensor tags", 16),
        _text("Sensor voting", 10, _VOTES, open=True),
        _Column("Sensor beta (%)", 10),
        _text("Logic solver", 16),
        _text("Final element tags", 32),
        _text("Final element voting", 15, _VOTES, open=True),
        _Column("Final element beta (%)", 15),
        _Column("Required SIL", 11, choices=_LEVELS),
        _Column("Required RRF", 11),
        _Column("Confidence (%)", 13),
    ),
    "Pipes": (_text("From", 16), _text("To", 16), _text("Valves", 32)),
    "Defaults": (_text("Parameter", 24, '"MTTR,Mission time"', open=True), _text("Value", 16)),
}
_ROWS = (heater.DEVICES, heater.INSTRUMENTS, heater.FUNCTIONS, heater.PIPES, heater.DEFAULTS)

_INSTRUCTIONS = (
    "How to fill in this workbook",
    "Replace the example with your plant, save the workbook, and run: rbd verify FILE.xlsx",
    "The example is a heater and a separator. Its failure data are illustrative. Do not use them for a real plant.",
    "Devices has a row for each model, with the figures of its safety manual. One FIT is one failure in 10⁹ hours. "
    "SC is the systematic capability, and HFT the fault tolerance inside the device.",
    "Instruments has a row for each tag. For an isolator, a card or a solenoid, write under “Part of” the tags that "
    "fail with it. Such a tag then stands for its whole channel on the other sheets. "
    "Leave the PST interval empty where there is no partial stroke test.",
    "Functions has a row for each safety function. List tags as PT-101A/B/C or as XV-110, XV-111. "
    "Voting 2oo3 means that two of the three must work. Beta is the share of failures with a common cause.",
    "Pipes is optional. It has a row for each line, with the valves in it. "
    "A function can then name isolate(fuel, firebox) as its final elements, with no voting.",
    "Defaults holds the values that apply wherever the other sheets give none. Write each with its unit.",
    "The last columns may stay empty. Error factor is the 95th percentile of a model's failure data over their "
    "median, and Confidence is how surely a function must then meet its target. Test cost, Test group (devices that "
    "are tested together) and Longest test interval serve: rbd plan FILE.xlsx",
    "A number has the unit in its heading. For another unit, change the heading or write it in the cell, as in 2 y.",
    "A row that is struck through is left out. Hidden rows are read. "
    "To see how each column is understood, run: rbd import FILE.xlsx",
)


def register() -> bytes:
    workbook = Workbook()
    _instruct(workbook.active)
    for (name, columns), rows in zip(_COLUMNS.items(), _ROWS, strict=True):
        _fill(workbook.create_sheet(name), columns, rows)
    for sheet in workbook:
        sheet.page_setup.orientation, sheet.page_setup.fitToHeight = "landscape", 0
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()


def _height(text: str, width: int) -> int:
    return _LINE_HEIGHT * len(textwrap.wrap(text, width))


def _instruct(sheet: Worksheet) -> None:
    sheet.title, sheet.sheet_view.showGridLines = "Instructions", False
    sheet.column_dimensions["A"].width = width = 90
    for number, text in enumerate(_INSTRUCTIONS, start=1):
        sheet.cell(number, 1, text).alignment = Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[number].height = _height(text, width) + 8
    sheet["A1"].font = Font(name="Calibri", bold=True, size=14, color=_BLUE)


def _fill(sheet: Worksheet, columns: tuple[_Column, ...], rows: list[heater.Line]) -> None:
    sheet.append([column.heading for column in columns])
    for number, row in enumerate(rows, start=2):
        sheet.append(row)
        height = max(_height(str(value), column.width) for value, column in zip(row, columns, strict=False))
        if height > _LINE_HEIGHT:
            sheet.row_dimensions[number].height = height
    sheet.freeze_panes, sheet.print_title_rows, sheet.row_dimensions[1].height = "B2", "1:1", 34
    for column, (heading, *cells) in zip(columns, sheet.iter_cols(), strict=True):
        letter = heading.column_letter
        sheet.column_dimensions[letter].width = column.width
        alignment = Alignment(horizontal="left" if column.is_text else "center", vertical="center", wrap_text=True)
        for styled in (sheet.column_dimensions[letter], heading, *cells):
            styled.alignment, styled.number_format = alignment, "@" if column.is_text else "General"
        heading.font, heading.fill = (
            Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
            PatternFill("solid", _BLUE),
        )
        if column.choices:
            choices = DataValidation(
                type="list", formula1=column.choices, allow_blank=True, showErrorMessage=not column.open
            )
            choices.add(f"{letter}2:{letter}{_LAST_ROW}")
            sheet.add_data_validation(choices)
