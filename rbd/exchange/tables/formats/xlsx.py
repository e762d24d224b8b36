"""Reads the sheets of an XLSX, XLSM or Strict XLSX workbook."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, ParseError

from rbd.errors import UsageError, printable
from rbd.exchange.tables.formats.archive import Archive, attributes, local
from rbd.exchange.tables.formats.display import BUILT_IN, number_in_font, text_cell
from rbd.exchange.tables.formats.grid import (
    EMPTY,
    STALE_ZERO,
    UNCALCULATED,
    Cell,
    FaultKind,
    Range,
    TableBuilder,
    no_workbook,
    not_a_value,
)
from rbd.exchange.tables.formats.texts import Font, rich_text

_TRUE = ("1", "true", "on")
_FALSE = ("0", "false", "off")
_COMMENT_PARTS = ("comments", "threadedComment")
_CHARACTERS_AN_ENTRY = 100
_DIGITS = "0123456789"
_ESCAPE = re.compile("_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")
"""Any character may be written by its code. Half of a surrogate pair is no character, and stays as it is."""


class _Style(NamedTuple):
    """The number format and the font of a cell."""

    form: str = ""
    font: Font = Font()


def read_sheets(archive: Archive) -> list[TableBuilder]:
    """Read each worksheet. Charts and macro sheets hold no cells."""
    main = next((part for kind, part in _links(archive, "").values() if kind == "officeDocument"), "xl/workbook.xml")
    if main.endswith(".bin"):
        raise UsageError(
            printable(f"{archive.budget.name} is a binary workbook (.xlsb). Save it as .xlsx."), code="binary_workbook"
        )
    if main not in archive or local((root := archive.tree(main)).tag) != "workbook":
        raise no_workbook(archive.budget.name)
    links = _links(archive, main)
    book = _Book(archive, root, dict(links.values()))
    sheets = []
    for entry in map(attributes, root.iterfind("{*}sheets/{*}sheet")):
        kind, part = links[entry["id"]] if entry.get("id") else ("module", "")
        if kind == "worksheet":
            sheets.append(TableBuilder(entry["name"], archive.budget, entry.get("state", "visible") != "visible"))
            book.fill(sheets[-1], part)
            _read_comments(archive, sheets[-1], part)
    return sheets


def _read_comments(archive: Archive, sheet: TableBuilder, part: str) -> None:
    """Read the notes and the threads of comments of a sheet. Excel repeats each thread in a note, among other words."""
    try:
        trees = {kind: archive.tree(name) for kind, name in _links(archive, part).values() if kind in _COMMENT_PARTS}
        threads = list(trees.get("threadedComment", Element("")).iterfind("{*}threadedComment"))
        for entry in threads:
            sheet.add_comment(*_range(entry.attrib["ref"])[:2], entry.findtext("{*}text", ""))
        in_threads = {entry.attrib["ref"] for entry in threads}
        for note in trees.get("comments", Element("")).iterfind("{*}commentList/{*}comment"):
            if note.attrib["ref"] not in in_threads:
                runs = (run for text in note.iterfind("{*}text") for run, _ in _runs(text))
                sheet.add_comment(*_range(note.attrib["ref"])[:2], "".join(runs))
    except (ParseError, LookupError, ValueError):
        sheet.has_damaged_comments = True  # The cells can still be read.


def _links(archive: Archive, part: str) -> dict[str, tuple[str, str]]:
    """Return the kind and the name of each part that this part refers to, by the ID of the link."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    links = {}
    for link in archive.tree(listing) if listing in archive else ():
        target = posixpath.normpath(posixpath.join(folder, unquote(link.attrib["Target"]).replace("\\", "/")))
        links[link.attrib["Id"]] = posixpath.basename(link.attrib["Type"]), target.lstrip("/")
    return links


def _font(properties: Element) -> Font:
    """Read the font of a cell, or of one run of its text."""
    return Font(
        struck=any(strike.get("val", "1") in _TRUE for strike in properties.iterfind("{*}strike")),
        raised=any(position.get("val") == "superscript" for position in properties.iterfind("{*}vertAlign")),
    )


def _is_marked_as_not_calculated(settings: Element) -> bool:
    """Tell from the ``calcPr`` element (ECMA-376, 18.2.2) whether the stored values of formulae may be outdated."""
    is_saved_as_it_stands = settings.get("calcMode") == "manual" and settings.get("calcOnSave") in _FALSE
    return is_saved_as_it_stands or settings.get("calcCompleted") in _FALSE or settings.get("fullCalcOnLoad") in _TRUE


def _is_hidden(line: Element, size: str) -> bool:
    """Tell whether a row or a column is hidden, or has a height or a width of nothing."""
    return line.get("hidden") in _TRUE or not line.get(size, "1").strip("0.")


def _styles(root: Element) -> dict[str, _Style]:
    """Return the style of each index that a cell can name."""
    own = {int(form.attrib["numFmtId"]): form.attrib["formatCode"] for form in root.iterfind("{*}numFmts/{*}numFmt")}
    forms = BUILT_IN | own
    fonts = dict(enumerate(_font(font) for group in root.iterfind("{*}fonts") for font in group))
    return {
        str(index): _Style(forms.get(int(style.get("numFmtId", 0)), ""), fonts.get(int(style.get("fontId", 0)), Font()))
        for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf"))
    }


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda found: chr(int(found[1], 16)), text) if "_x" in text else text


def _runs(text: Element) -> list[tuple[str, Font | None]]:
    """Return each run of a text, and its font. None means that the run has the font of its cell."""
    runs: list[tuple[str, Font | None]] = []
    for child in text:
        if local(child.tag) == "t":
            runs.append((_unescaped(child.text or ""), None))
        elif local(child.tag) == "r":
            font = child.find("{*}rPr")
            runs.append((_unescaped(child.findtext("{*}t", "")), None if font is None else _font(font)))
    return runs


def _text(runs: list[tuple[str, Font | None]], style: _Style) -> Cell:
    return text_cell(rich_text((part, style.font if own is None else own) for part, own in runs), style.form)


@lru_cache(maxsize=1024)
def _column(letters: str) -> int:
    """Return the number of a column, counted from 1, from its letters."""
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError("These are not the letters of a column.")
    return sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))


def _place(name: str) -> tuple[int, int]:
    """Return the row and the column of a cell such as B7."""
    letters = name.rstrip(_DIGITS)
    return int(name[len(letters) :]), _column(letters)


def _range(name: str) -> Range:
    corners = name.replace("$", "").split(":")
    return *_place(corners[0]), *_place(corners[-1])


class _Book:
    """What the sheets of one workbook share: its styles, its texts and its settings."""

    def __init__(self, archive: Archive, root: Element, parts: dict[str, str]) -> None:
        self._archive = archive
        self._stale = any(entry.get("fullCalcOnLoad") in _TRUE for entry in root.iterfind("{*}calcPr"))
        self._not_calculated = any(map(_is_marked_as_not_calculated, root.iterfind("{*}calcPr")))
        self._from_1904 = any(entry.get("date1904") in _TRUE for entry in root.iterfind("{*}workbookPr"))
        styles, strings = parts.get("styles", "xl/styles.xml"), parts.get("sharedStrings", "xl/sharedStrings.xml")
        self._styles = {"0": _Style()} | (_styles(archive.tree(styles)) if styles in archive else {})
        self._strings = dict(enumerate(self._shared(strings))) if strings in archive else {}
        self._known: dict[tuple[str, str, _Style], Cell] = {}
        self._array_ends: dict[int, int] = {}
        """The last row of the latest array formula in each column. Only its first cell holds the formula."""
        self._formulae: list[tuple[int, int]] = []
        """The row and the column of each formula on the sheet that is being read."""

    def _shared(self, part: str) -> Iterator[list[tuple[str, Font | None]]]:
        for element in self._archive.elements(part):
            if local(element.tag) == "si":
                yield _runs(element)
                element.clear()

    def fill(self, sheet: TableBuilder, part: str) -> None:
        """Read the rows, the hidden columns and the merged ranges of one part into a sheet."""
        self._array_ends.clear()
        self._formulae.clear()
        number, not_calculated = 0, self._not_calculated
        for element in self._archive.elements(part):
            tag = local(element.tag)
            if tag == "row":
                number = int(float(element.get("r", number + 1)))
                sheet.add(number, self._cells(element, number), _is_hidden(element, "ht"))
                element.clear()
            elif tag == "mergeCell":
                sheet.merged.append(_range(element.attrib["ref"]))
            elif tag == "col" and _is_hidden(element, "width"):
                sheet.hidden_columns.append(range(int(element.attrib["min"]) - 1, int(element.attrib["max"])))
            elif tag == "sheetCalcPr":
                not_calculated = not_calculated or _is_marked_as_not_calculated(element)
        if not_calculated:
            sheet.mark_as_not_calculated(self._formulae)

    def _cells(self, row: Element, number: int) -> dict[int, Cell]:
        unstyled = self._styles["0"]
        if "s" in row.attrib and self._styles.get(row.attrib["s"], unstyled).font.struck:
            unstyled = unstyled._replace(font=Font(struck=True))
        cells, column = {}, 0
        for element in row:
            name, style = element.get("r"), element.get("s")
            column = _column(name.rstrip(_DIGITS)) if name else column + 1
            if len(element) and local(element.tag) == "c":
                cell = self._cell(element, self._styles[style] if style else unstyled, number, column)
                if cell.text:
                    cells[column] = cell
        return cells

    def _cell(self, element: Element, style: _Style, row: int, column: int) -> Cell:
        """Read one cell. A formula gives its stored value, unless that value is missing or stale."""
        kind, value, is_formula = element.get("t", "n"), None, False
        for child in element:
            tag = local(child.tag)
            if tag == "v":
                value = child.text or ""
            elif tag == "is":
                return _text(_runs(child), style)
            elif tag == "f":
                is_formula = True
                self._note_array(child)
        is_formula = is_formula or row <= self._array_ends.get(column, 0)
        if is_formula:
            self._formulae.append((row, column))
        if not value:  # an empty text that a formula has stored is a value too
            is_missing = is_formula and (kind != "str" or value is None)
            return UNCALCULATED._replace(struck=style.font.struck) if is_missing else EMPTY
        if is_formula and self._stale and kind in ("n", "str") and not value.strip("0."):
            return STALE_ZERO._replace(struck=style.font.struck)
        key = kind, value, style
        if key not in self._known:
            self._known[key] = self._value(*key)
        return self._known[key]

    def _note_array(self, formula: Element) -> None:
        """Remember which cells an array formula covers."""
        if formula.get("t") == "array":
            _, first, bottom, last = _range(formula.attrib["ref"])
            self._archive.budget.entries(abs(last - first))
            self._array_ends.update(dict.fromkeys(range(first, last + 1), bottom))

    def _value(self, kind: str, value: str, style: _Style) -> Cell:
        """Make a cell from a stored value and the letter for its type."""
        if kind == "n":
            return number_in_font(float(value), style.form, style.font, self._from_1904)
        if kind == "s":
            runs = self._strings[int(value)]
            # A shared text is joined anew for each style that it stands in.
            self._archive.budget.entries(len(runs[1:]) + sum(len(part) for part, _ in runs) // _CHARACTERS_AN_ENTRY)
            return _text(runs, style)
        if kind == "b":
            return not_a_value(str(value in _TRUE), FaultKind.TRUTH_VALUE, style.font.struck)
        if kind in ("d", "e"):
            return not_a_value(value, FaultKind.ERROR if kind == "e" else FaultKind.DATE, style.font.struck)
        return _text([(_unescaped(value), None)], style)
