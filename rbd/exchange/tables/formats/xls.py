"""Reads the sheets of an Excel 97-2003 workbook (XLS)."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from typing import Any

from rbd.exchange.tables.formats.display import BUILT_IN, number_in_font, text_cell
from rbd.exchange.tables.formats.grid import (
    STALE_ZERO,
    UNCALCULATED,
    Budget,
    Cell,
    FaultKind,
    TableBuilder,
    locked,
    no_workbook,
    not_a_value,
)
from rbd.exchange.tables.formats.texts import Font, rich_text
from rbd.files import check_size

# The records of [MS-XLS] that xlrd does not report.
_FORMULA, _END, _PASSWORD, _UNCALCULATED, _SHEET, _CALCULATED_BY, _BEGIN = 0x6, 0xA, 0x2F, 0x5E, 0x85, 0x1C1, 0x809
_CALCULATION_MODE, _CALCULATES_ON_SAVING = 0xD, 0x5F
_OFF = bytes(2)
_SUPERSCRIPT = 1
_EMPTY_TEXT = b"\x03\0\0\0\0\0\xff\xff"
_ZERO = bytes(8)
_WORKSHEET = 0


def read_sheets(data: bytes, budget: Budget) -> list[TableBuilder]:
    """Read each worksheet with xlrd, and mark the formulae that were never calculated."""
    import xlrd

    stream = _stream(data, budget.name)
    records = list(_records(stream, 0, budget))
    if any(kind == _PASSWORD for kind, _ in records):
        raise locked(budget.name)
    calculated = any(kind == _CALCULATED_BY for kind, _ in records)
    starts = [struct.unpack_from("<I", body)[0] for kind, body in records if kind == _SHEET and body[5] == _WORKSHEET]
    book = xlrd.open_workbook(
        file_contents=stream, formatting_info=True, on_demand=True, ragged_rows=True, logfile=io.StringIO()
    )
    sheets = []
    for index, start in enumerate(starts):
        records = list(_records(stream, start, budget))
        sheets.append(_sheet(book.sheet_by_index(index), _uncalculated(records, calculated), budget))
        if _is_marked_as_not_calculated(records):
            sheets[-1].mark_as_not_calculated((row + 1, column + 1) for row, column, _ in _formulae(records))
        book.unload_sheet(index)
    return sheets


def _stream(data: bytes, name: str) -> bytes:
    """Take the workbook out of its container with olefile. In a damaged container, xlrd can loop without end."""
    import olefile

    with olefile.OleFileIO(io.BytesIO(data)) as container:
        if container.exists("EncryptedPackage"):
            raise locked(name)
        for part in filter(container.exists, ("Workbook", "Book")):
            check_size(max(container.get_size(part), container.root.size), f"{name}, unpacked,")
            return bytes(container.openstream(part).read())
    raise no_workbook(name)


def _records(stream: bytes, position: int, budget: Budget) -> Iterator[tuple[int, bytes]]:
    """Yield the kind and the body of each record of the part that starts here, including the charts inside it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, position)
        budget.entries(1 + size // 6)  # one record can hold a whole row, at six bytes a cell
        position += 4 + size
        yield kind, stream[position - size : position]
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return


def _uncalculated(records: list[tuple[int, bytes]], calculated: bool) -> dict[tuple[int, int], Cell]:
    """Return a faulty cell for each formula that was not calculated, by its row and column.

    A program that cannot calculate stores 0 or an empty text, and does not sign the file as calculated.
    """
    if calculated and all(kind != _UNCALCULATED for kind, _ in records):
        return {}
    faults = {_ZERO: STALE_ZERO, _EMPTY_TEXT: UNCALCULATED}
    return {(row, column): faults[value] for row, column, value in _formulae(records) if value in faults}


def _formulae(records: list[tuple[int, bytes]]) -> Iterator[tuple[int, int, bytes]]:
    """Yield the row, the column and the stored value of each formula. Rows and columns count from 0."""
    return (struct.unpack_from("<HH2x8s", body) for kind, body in records if kind == _FORMULA)


def _is_marked_as_not_calculated(records: list[tuple[int, bytes]]) -> bool:
    """Tell whether a sheet waits to be calculated, or is calculated neither automatically nor when it is saved."""
    is_saved_as_it_stands = (_CALCULATION_MODE, _OFF) in records and (_CALCULATES_ON_SAVING, _OFF) in records
    return is_saved_as_it_stands or any(kind == _UNCALCULATED for kind, _ in records)


def _font(book: Any, index: int) -> Font:
    font = book.font_list[index]
    return Font(struck=bool(font.struck_out), raised=font.escapement == _SUPERSCRIPT)


def _sheet(given: Any, faults: dict[tuple[int, int], Cell], budget: Budget) -> TableBuilder:
    sheet = TableBuilder(given.name, budget, hidden=bool(given.visibility))
    sheet.merged = [(top + 1, left + 1, bottom, right) for top, bottom, left, right in given.merged_cells]
    columns = given.colinfo_map.items()
    sheet.hidden_columns = [range(column, column + 1) for column, look in columns if look.hidden or not look.width]
    budget.entries(given.nrows + sum(map(given.row_len, range(given.nrows))))
    for row in range(given.nrows):
        filled = (
            column for column, value in enumerate(given.row_values(row)) if value != "" or (row, column) in faults
        )
        cells = {column + 1: _cell(given, row, column, faults.get((row, column))) for column in filled}
        hidden = row in given.rowinfo_map and given.rowinfo_map[row].hidden
        sheet.add(row + 1, {column: cell for column, cell in cells.items() if cell.text}, hidden)
    for (row, column), note in given.cell_note_map.items():
        sheet.add_comment(row + 1, column + 1, note.text)
    return sheet


def _cell(sheet: Any, row: int, column: int, fault: Cell | None) -> Cell:
    import xlrd

    book, kind, value = sheet.book, sheet.cell_type(row, column), sheet.cell_value(row, column)
    style = book.xf_list[sheet.cell_xf_index(row, column)]
    font = _font(book, style.font_index)
    struck = font.struck
    form = book.format_map[style.format_key].format_str or BUILT_IN.get(style.format_key, "")
    if fault:
        return fault._replace(struck=struck)
    if kind == xlrd.XL_CELL_TEXT:
        fonts = [(0, style.font_index), *sheet.rich_text_runlist_map.get((row, column), ())]
        ends = [*(start for start, _ in fonts[1:]), len(value)]
        runs = zip(fonts, ends, strict=True)
        text = rich_text((value[start:end], _font(book, index)) for (start, index), end in runs)
        return text_cell(text, form)
    if kind == xlrd.XL_CELL_BOOLEAN:
        return not_a_value(str(bool(value)), FaultKind.TRUTH_VALUE, struck)
    if kind == xlrd.XL_CELL_ERROR:
        return not_a_value(xlrd.error_text_from_code.get(value, "#N/A"), FaultKind.ERROR, struck)
    return number_in_font(float(value), form, font, bool(book.datemode))
