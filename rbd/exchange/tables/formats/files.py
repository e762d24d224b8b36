"""Opens a CSV file or a workbook as tables of cells. The content of the file tells its format, and not its name."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from rbd.errors import Location, ModelError, RbdError, Source, UsageError, printable
from rbd.exchange.tables.cells.ranges import count_tags_in_ranges
from rbd.exchange.tables.formats.grid import Budget, Row, Table, TableBuilder
from rbd.exchange.tables.formats.texts import typed_cell
from rbd.files import TABLE_ENDINGS, admitted, decode, digest, format_of, read_bytes
from rbd.notices import Notice

Score = Callable[[Sequence[Row]], int]
"""Counts the headings that are understood in some rows. Zero means that the rows are not a table to read."""

_SEPARATORS = (",", ";", "\t", "|")
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"\s*(<\?xml|<!doctype|<html|<table|<meta|<head|<style|mime-version:)", re.IGNORECASE)


def read_tables(path: Path, score: Score) -> tuple[list[Table], list[Notice]]:
    """Return a table for each sheet of a file, and the warnings about the file.

    In a text file, the separator is the sign with which the first rows get the highest ``score``.
    """
    tables, notices = _open(path, score)
    texts = [cell.text for table in tables for row in table.rows for cell in row.cells if not cell.stored]
    Budget(str(path)).entries(count_tags_in_ranges(texts))  # A few characters can stand for a thousand tags.
    return tables, notices


def _open(path: Path, score: Score) -> tuple[list[Table], list[Notice]]:
    format_of(path, TABLE_ENDINGS)
    if (real := admitted(path)).exists() and not real.is_file():
        raise UsageError(printable(f"{path} is not a file."), code="not_a_file", subjects=[str(path)])
    data = read_bytes(path)
    if data.startswith((_ZIP, _COMPOUND_FILE)):
        return _workbook(data, str(path)), []
    if data.startswith(b"%PDF"):
        raise UsageError(
            printable(f"{path} is a PDF file. Use the workbook that it was printed from."),
            code="pdf_as_table",
            subjects=[str(path)],
        )
    source, notices = decode(data, str(path))
    _refuse_markup(source)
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
        yield Row(number, [typed_cell(field) for field in fields])


def _lenient_rows(text: str, separator: str) -> list[Row]:
    """Split the start of a text with a separator that may be the wrong one. Bad quotes are no error here."""
    try:
        return list(_split(text, separator, strict=False))
    except (csv.Error, ValueError):
        return []


def _text_rows(text: str, separator: str, source: Source) -> list[Row]:
    """Split a whole text strictly, because an unclosed quote would silently swallow the rows after it."""
    rows: list[Row] = []
    try:
        rows.extend(_split(re.sub(f'" +(?=[{re.escape(separator)}\n]|$)', '"', text), separator, strict=True))
    except csv.Error:
        message = "A quote in this row is not closed where its cell ends, or the cell is too long."
        raise ModelError.at(Location(source, len(rows) + 1), message, code="unclosed_quote") from None
    return [row for row in rows if any(cell.text for cell in row.cells)]


def _refuse_markup(source: Source) -> None:
    """Refuse HTML and XML. Databases often export a web page under the name of a workbook."""
    if _MARKUP.match(source.text):
        message = f"{source.name} holds HTML or XML, whatever its name says. Open it and save it as .xlsx."
        raise UsageError(printable(message), code="markup_as_table", subjects=[source.name])


def _workbook(data: bytes, name: str) -> list[Table]:
    """Return a table for each sheet of a workbook, including the hidden sheets."""
    checksum = digest(data)
    try:
        tables = [sheet.table(checksum) for sheet in _sheets(data, Budget(name))]
    except (RbdError, MemoryError):
        raise
    except Exception:  # a damaged file makes the libraries raise nearly anything
        message = f"{name} is not a readable workbook: it is damaged or cut short. Save it again as .xlsx."
        raise UsageError(printable(message), code="damaged_workbook", subjects=[name]) from None
    if not tables:
        raise UsageError(printable(f"{name} has no sheet of cells."), code="no_sheets", subjects=[name])
    return tables


def _sheets(data: bytes, budget: Budget) -> list[TableBuilder]:
    """Choose the reader for the format of a workbook."""
    from rbd.exchange.tables.formats import archive, ods, xls, xlsx

    if data.startswith(_COMPOUND_FILE):
        return xls.read_sheets(data, budget)
    parts = archive.Archive(data, budget)
    return ods.read_sheets(parts) if "mimetype" in parts or "content.xml" in parts else xlsx.read_sheets(parts)
