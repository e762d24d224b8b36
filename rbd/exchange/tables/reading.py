"""The cells of CSV, TSV and XLSX files, however they were saved."""

from __future__ import annotations

import bisect
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import redirect_stdout
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from rbd.errors import LimitError, Location, ModelError, RbdError, Source, UsageError, printable
from rbd.files import TABLE_ENDINGS, check_size, decode, digest, format_of, read_bytes
from rbd.notices import Notice

_SEPARATORS = (",", ";", "\t", "|")
_MOST_CELLS = 20_000_000
_OLD_OR_ENCRYPTED = b"\xd0\xcf\x11\xe0"


class Cell(NamedTuple):
    """``stored`` marks a number that a workbook holds as one. ``fault`` says why a cell cannot be read."""

    text: str
    stored: bool = False
    fault: str = ""
    struck: bool = False


EMPTY = Cell("")


class Row(NamedTuple):
    number: int
    cells: list[Cell]


class Table(NamedTuple):
    """The rows that are not empty. A workbook's sheet has no ``separator``.

    ``merged`` has each range's first row, first column, last row and last column, counted from 1.
    Its text stands in its first column, in every row of it that has other text.
    """

    source: Source
    rows: list[Row]
    separator: str = ""
    merged: tuple[tuple[int, int, int, int], ...] = ()


def read_tables(path: Path, score: Callable[[Sequence[Row]], int]) -> tuple[list[Table], list[Notice]]:
    """Each sheet of a file. For text, the separator is the one whose first rows ``score`` highest."""
    format_of(path, TABLE_ENDINGS)
    if path.exists() and not path.is_file():
        raise UsageError(printable(f"{path} is not a file."))
    data = read_bytes(path)
    if data.startswith(_OLD_OR_ENCRYPTED):
        raise UsageError(printable(f"{path} is an old .xls or an encrypted workbook. Save it as plain .xlsx."))
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, str(path)), []
    source, notices = decode(data, str(path))
    text, source = source.text, Source(source.name, sha256=source.sha256, sheet="")
    stated = re.match(r'"?sep=(.)"?\s*\n', text, re.IGNORECASE)
    head = text[:100_000]
    separator = stated[1] if stated else max(_SEPARATORS, key=lambda mark: score(_lenient_rows(head, mark)))
    if not score(_lenient_rows(head, separator)):
        return [Table(source, [], separator)], notices
    return [Table(source, _text_rows(text, separator, source), separator)], notices


def _split(text: str, separator: str, strict: bool) -> Iterator[Row]:
    lines = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=strict)
    for number, fields in enumerate(lines, start=1):
        yield Row(number, [Cell(field.strip()) for field in fields])


def _lenient_rows(text: str, separator: str) -> list[Row]:
    try:
        return list(_split(text, separator, strict=False))
    except (csv.Error, ValueError):
        return []


def _text_rows(text: str, separator: str, source: Source) -> list[Row]:
    """Strictly, because an unclosed quote would silently swallow the rows after it."""
    rows: list[Row] = []
    try:
        rows.extend(_split(re.sub(f'" +(?=[{re.escape(separator)}\n]|$)', '"', text), separator, strict=True))
    except csv.Error:
        message = "A quote in this row is not closed where its cell ends, or the cell is too long."
        raise ModelError.at(Location(source, len(rows) + 1), message) from None
    return [row for row in rows if any(cell.text for cell in row.cells)]


def _workbook(data: bytes, name: str) -> list[Table]:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(), redirect_stdout(io.StringIO()):
            warnings.simplefilter("ignore")  # openpyxl warns, and even prints, about styles and extensions
            check_size(sum(member.file_size for member in archive.infolist()), f"{name}, unpacked,")
            return _sheets(data, archive, name)
    except (RbdError, MemoryError):
        raise
    except Exception:  # openpyxl has no error of its own: a damaged file raises nearly anything
        raise UsageError(printable(f"{name} is not a readable XLSX workbook. Save it again as .xlsx.")) from None


def _sheets(data: bytes, archive: zipfile.ZipFile, name: str) -> list[Table]:
    from openpyxl import load_workbook

    def load(data_only: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)

    values, formulae = load(data_only=True), None
    tables, checksum = [], digest(data)
    stale = re.search(rb'fullCalcOnLoad="(1|true)"', archive.read("xl/workbook.xml"))
    for sheet in values.worksheets:
        markup = archive.read(sheet._worksheet_path)  # the streaming reader tells of no merged cells
        cells = {
            place: _cell(cell)._replace(struck=bool(cell.font and cell.font.strike))
            for place, cell in _filled(sheet, name)
        }
        if re.search(rb"<(?:\w+:)?f[ />]", markup):
            formulae = formulae or load(data_only=False)
            fault = "holds a formula with no stored value. Open the workbook, let it calculate, and save it"
            for place, cell in _filled(formulae[sheet.title], name):
                if cell.data_type == "f":
                    cells.setdefault(place, Cell("=", fault=fault))
                    if stale and cells[place].stored and cells[place].text.strip("0.%") == "":
                        cells[place] = cells[place]._replace(
                            fault=fault.replace("with no stored value", "that was never calculated")
                        )
        merged = _spread_merged(cells, markup)
        rows: dict[int, list[Cell]] = {}
        for (row, column), cell in sorted(cells.items()):
            if cell.text:
                line = rows.setdefault(row, [])
                line += [EMPTY] * (column - 1 - len(line)) + [cell]
        tables.append(
            Table(Source(name, sha256=checksum, sheet=sheet.title), [Row(*row) for row in rows.items()], "", merged)
        )
    for workbook in filter(None, (values, formulae)):
        workbook.close()
    return tables


def _filled(sheet: Any, name: str) -> Iterator[tuple[tuple[int, int], Any]]:
    sheet.reset_dimensions()  # some writers state them wrongly, which would cut rows off
    count = 0
    for row in sheet.iter_rows():
        count += len(row) + 1
        if count > _MOST_CELLS:
            raise LimitError(printable(f"{name} spans more than the limit of {_MOST_CELLS:,} cells."))
        # An empty text that a formula has stored is a value too, and has the type "str".
        yield from (
            ((cell.row, cell.column), cell) for cell in row if cell.value is not None or cell.data_type == "str"
        )


def _cell(cell: Any) -> Cell:
    value, form = cell.value, re.sub(r'"[^"]*"|\\.', "", cell.number_format or "")
    if value is None or (isinstance(value, str) and cell.data_type != "e"):
        return Cell((value or "").strip())
    if isinstance(value, bool) or not isinstance(value, int | float):
        kind = "an error" if cell.data_type == "e" else "a truth value" if isinstance(value, bool) else "a date or time"
        return Cell(str(value), fault=f"holds {kind}. Type the value, and format the cell as a number or text")
    whole = abs(value) < 1e15 and value == int(value)
    digits = str(int(value)).zfill(len(form) if set(form) == {"0"} else 0) if whole else repr(value)
    if "%" in form:
        return Cell(f"{Decimal(repr(value)) * 100:f}%", stored=True)
    # A format such as 0 "years" or "XV-"000 shows a unit or a prefix that the value lacks.
    shown = re.fullmatch(r'((?:"[^"]*"|\\.)*)[^"\\]*((?:"[^"]*"|\\.| )*)', (cell.number_format or "").split(";")[0])
    before, after = (re.sub(r'["\\]', "", text) for text in shown.groups()) if shown else ("", "")
    return Cell(f"{before}{digits} {after.strip()}".strip(), stored=True)


def _spread_merged(cells: dict[tuple[int, int], Cell], markup: bytes) -> tuple[tuple[int, int, int, int], ...]:
    """A cell merged down several rows holds for each of them."""
    from openpyxl.utils import range_boundaries

    rows = sorted({row for row, _ in cells})
    merged = []
    for span in re.findall(rb'<(?:\w+:)?mergeCell [^>]*?ref="([A-Z0-9:]+)"', markup):
        column, top, last, bottom = range_boundaries(span.decode())
        merged.append((top, column, bottom, last))
        if (top, column) in cells:
            below = rows[bisect.bisect_right(rows, top) : bisect.bisect_right(rows, bottom)]
            cells.update(((row, column), cells[top, column]) for row in below)
    return tuple(merged)
