"""Sheets that are written as text and stay in memory, and a short way to write what their columns mean."""

from pathlib import Path

from rbd.errors import Source
from rbd.exchange.tables.formats.grid import Budget, Cell, FaultKind, TableBuilder, not_a_value
from rbd.exchange.tables.headings.heading import Certainty
from rbd.exchange.tables.headings.statements import AllColumnStatements
from rbd.exchange.tables.register import Register
from rbd.exchange.tables.release_1 import LIST_RULES, WORKBOOK_RULES, NewColumns
from rbd.loading import read_declarations
from tests.exchange.registers import rows_of

FILE = Path("plant.xlsx")


def table_of(text, name="S"):
    """Bars part the cells. "<" merges a cell with the one before it, "^" with the one above, and "@" marks a date."""
    builder, ranges = TableBuilder(name, Budget(str(FILE))), {}
    for row, texts in enumerate(rows_of(text), start=1):
        cells = {}
        for column, cell in enumerate(texts, start=1):
            if cell in ("<", "^"):
                before = (row, column - 1) if cell == "<" else (row - 1, column)
                ranges[next((start for start, end in ranges.items() if end == before), before)] = (row, column)
            elif cell.startswith("@"):
                cells[column] = not_a_value(cell[1:], FaultKind.DATE, False)
            elif cell:
                cells[column] = Cell(cell, stored=cell.replace(".", "", 1).isdigit())
        builder.add(row, cells)
    builder.merged = [(*start, *end) for start, end in ranges.items()]
    return builder.table("")


def declarations_of(text):
    return read_declarations(Source("plant.rbd", text), folder=Path())


def statements_of(text=""):
    """The ``column`` statements that hold on the sheet S."""
    return AllColumnStatements(declarations_of(text)).on(Source(str(FILE), sheet="S"))


def register_of(sheets, text="", statement="workbook"):
    """Read some sheets, which are named S, T, U and so on, under the map in ``text``."""
    tables = [table_of(sheet, name) for name, sheet in zip("STUVW", sheets, strict=False)]
    opened = {(FILE, rules): (tables, []) for rules in (LIST_RULES, WORKBOOK_RULES)}
    register = Register(declarations_of(f'{statement} "{FILE}"\n{text}'), NewColumns(), opened, True)
    register.read(Path())
    return register


def spelt(heading):
    """Write a heading as in "beta of final in %". A loose reading ends in "~", and no reading is a dash."""
    if heading is None:
        return "-"
    subsystem, unit = heading.subsystem and f" of {heading.subsystem}", heading.unit and f" in {heading.unit}"
    return f"{heading.meaning}{subsystem}{unit}{'~' * (heading.certainty == Certainty.LOOSE)}"


def described(layout):
    """Write the kind of a table, its heading row unless that is row 1, and the meaning of each column."""
    if layout is None:
        return None
    number = layout.table.rows[layout.heading_index].number if layout.heading_index >= 0 else 0
    columns = "|".join(spelt(layout.headings.get(column)) for column in range(layout.width))
    return f"{'Chains' if layout.is_chain else layout.kind}{f' at {number}' * (number != 1)}: {columns}"
