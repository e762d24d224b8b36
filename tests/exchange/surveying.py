"""Reads a small register from memory, and writes down each of its errors and findings on one line.

A sheet is a text. Its rows are parted by "//", and its cells by "|". A cell may start with these signs:

- "<" merges the cell with the cell before it, and "^" with the cell above it. Any further text lies under them.
- "~" strikes the cell through.
- "[hidden row]", "[hidden column]" or "[hidden sheet]" hides the row, the column or the sheet of the cell.
"""

import re
from functools import cache
from unittest import mock

import rbd
from rbd.errors import column_letters
from rbd.exchange.tables.formats.display import DATE, number_cell
from rbd.exchange.tables.formats.grid import Budget, FaultKind, TableBuilder, not_a_value
from rbd.exchange.tables.formats.texts import Font, rich_text, typed_cell
from rbd.exchange.tables.ledger import cell_name
from rbd.loading import survey_register

DEVICES = "Model|Description|λDU (FIT)//P|Transmitter|100//V|Ball valve|1000//S|Solenoid|200//L|PLC|10"
TAGS = "Tag|Model|TI (y)//PT-1|P|1//PT-2|P|1//XV-1|V|1//XV-2|V|1//PLC-1|L|1"
SIFS = "SIF|Sensors|Logic solver|Final elements|SIL//F1|PT-1|PLC-1|XV-1|1//F2|PT-2|PLC-1|XV-2|1"
SOUND = {"Devices": DEVICES, "Tags": TAGS, "SIFs": SIFS}

_SPECIAL_CELLS = {
    "[date]": number_cell(45000.0, DATE, False),
    "[duration]": number_cell(1.5, "[h]:mm", False),
    "[true]": not_a_value("True", FaultKind.TRUTH_VALUE, False),
    "[12 was 6]": rich_text([("6", Font(struck=True)), (" 12", Font())]),
    "[new was old]": rich_text([("old", Font(struck=True)), (" new", Font())]),
}


def with_column(sheet, *cells):
    """Add a column to a sheet. The first cell is its heading, and the last rows may go without a cell."""
    rows = sheet.split("//")
    return "//".join(f"{row}|{cell}" for row, cell in zip(rows, [*cells, *[""] * len(rows)], strict=False))


def on_tags(*cells):
    """Column D, with cells for PT-1, PT-2, XV-1, XV-2 and PLC-1."""
    return {"Tags": with_column(TAGS, *cells)}


def on_functions(*cells):
    """Column F, with cells for F1 and F2."""
    return {"SIFs": with_column(SIFS, *cells)}


def on_devices(*cells):
    """Column D, with cells for P, V, S and L."""
    return {"Devices": with_column(DEVICES, *cells)}


def _cell(text):
    struck, text = text.startswith("~"), text.removeprefix("~")
    if re.fullmatch(r"\d+(\.\d+)?(e-\d+)?", text):
        return number_cell(float(text), "", struck)
    return _SPECIAL_CELLS.get(text) or typed_cell(text, Font(struck=struck))


@cache
def table(text, name="Sheet", file="plant.xlsx"):
    sheet, ranges = TableBuilder(name, Budget(file), "[hidden sheet]" in text), {}
    for number, row in enumerate(text.split("//"), start=1):
        cells = {}
        for column, cell in enumerate(row.split("|"), start=1):
            if "[hidden column]" in cell:
                sheet.hidden_columns.append(range(column - 1, column))
            if cell.startswith(("<", "^")):
                before = (number, column - 1) if cell[0] == "<" else (number - 1, column)
                ranges[next((start for start, end in ranges.items() if end == before), before)] = (number, column)
            if content := re.sub(r"^[<^]|\[hidden \w+\]", "", cell):
                cells[column] = _cell(content)
        sheet.add(number, cells, "[hidden row]" in row)
    sheet.merged = [(*start, *end) for start, end in ranges.items()]
    return sheet.table("")


def in_place_of_the_file(sheets):
    """Let the reader find these sheets in any file. A sheet that is None is left out."""
    tables = [table(text, name) for name, text in sheets.items() if text is not None]
    return mock.patch("rbd.exchange.tables.register.read_tables", return_value=(tables, []))


def survey(sheets, statements="", start=SOUND, keyword="workbook"):
    with in_place_of_the_file(start | sheets):
        return survey_register(f'{keyword} "plant.xlsx"\n{statements}')


def load(sheets, statements="", start=SOUND, keyword="workbook", sheet=""):
    with in_place_of_the_file(start | sheets):
        return rbd.parse(f'{keyword} "plant.xlsx" {sheet}\n{statements}')


def errors_of(problems):
    """Write each error as "code Sheet:B2", or as "code line 2" if it stands in the text of the model."""

    def place(location):
        if location is None or location.source.sheet is None:
            return f"line {location.line}" if location else "nowhere"
        return f"{location.source.sheet}:{column_letters(location.column)}{location.line}"

    return [f"{problem.code} {place(problem.location)}" for problem in problems]


def outcome(found):
    """Write down the errors, or else each finding as "code Sheet:B2,B3 F1 F2" with the functions that it reaches.

    The cells that are open, the warnings and the findings of the model must all agree with these lines.
    """
    if found.errors:
        return errors_of(found.errors)
    points, model = found.open_points, found.model
    assert {(point.sheet, cell) for point in points for cell in point.cells} == {
        (sheet.name, place) for sheet in found.sheets for place, cell in sheet.cells.items() if cell.state == "open"
    }
    assert {point.code for point in points} <= {warning.code for warning in found.warnings}
    assert {(point.code, function) for point in points for function in point.functions} == {
        (doubt.code, function)
        for doubt in model.declarations.doubts
        for function in (item.name for item in found.functions)
        if doubt.code in {point.code for point in points} and not {*doubt.names}.isdisjoint(model.scope(function).order)
    }

    def line(point):
        place = ":".join(filter(None, [point.sheet, ",".join(map(cell_name, sorted(point.cells)))]))
        return " ".join(filter(None, [point.code, place, *sorted(point.functions)]))

    return sorted(map(line, points))


def expected(lines):
    """The lines of an outcome, from a text that parts them by semicolons."""
    return sorted(filter(None, lines.split("; ")))


def states(found, name):
    """The first letter of the state of each cell of a sheet, with a word for each row. An empty cell is a dot."""
    (cells,) = [sheet.cells for sheet in found.sheets if sheet.name == name]
    width = 1 + max(column for _, column in cells)
    return " ".join(
        "".join(cells[row, column].state[0] if (row, column) in cells else "." for column in range(width)).rstrip(".")
        for row in sorted({row for row, _ in cells})
    )
