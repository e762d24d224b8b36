"""Rows as CSV or XLSX, in which users' text stays text."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Sequence

from rbd.errors import printable

Rows = Sequence[Sequence[str | float | None]]
_FORMULA_STARTS = ("=", "+", "-", "@")
_LONGEST_CELL = 32_000


def _plain(cell: str | float | None) -> str | float | None:
    if isinstance(cell, str):
        return printable(cell[:_LONGEST_CELL])
    return "infinite" if cell is not None and math.isinf(cell) else cell


def as_csv(rows: Rows) -> bytes:
    """A text that a spreadsheet would run gets an apostrophe in front. The mark lets Excel see UTF-8."""
    cells = [[_plain(cell) for cell in row] for row in rows]
    cells = [[f"'{c}" if isinstance(c, str) and c.startswith(_FORMULA_STARTS) else c for c in row] for row in cells]
    text = io.StringIO()
    for row in cells:
        # Where the list separator is a semicolon, one inside an unquoted text would start a new cell.
        risky = any(isinstance(cell, str) and ";" in cell for cell in row)
        csv.writer(text, quoting=csv.QUOTE_NONNUMERIC if risky else csv.QUOTE_MINIMAL).writerow(row)
    plain = text.getvalue()
    return plain.encode("ascii" if plain.isascii() else "utf-8-sig")


def as_xlsx(rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    workbook = Workbook()
    sheet = workbook.active
    sheet.title, sheet.freeze_panes = "Results", "B2"
    for number, row in enumerate(rows, start=1):
        for column, value in enumerate(map(_plain, row), start=1):
            cell = sheet.cell(number, column, value)
            if isinstance(value, str):
                cell.data_type = "s"
                cell.quotePrefix = value.startswith(_FORMULA_STARTS)
            elif isinstance(value, float):
                cell.number_format = "0.000E+00" if value < 1 else "#,##0.0"
            if number == 1:
                cell.font = Font(bold=True)
                sheet.column_dimensions[cell.column_letter].width = max(14, len(str(value)) + 3)
    data = io.BytesIO()
    workbook.save(data)
    return data.getvalue()
