"""Reads the sheets of an OpenDocument spreadsheet (ODS)."""

from __future__ import annotations

import bisect
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from rbd.exchange.tables.formats.archive import Archive, attributes, local
from rbd.exchange.tables.formats.display import DATE, number_in_font, text_cell
from rbd.exchange.tables.formats.grid import (
    UNCALCULATED,
    Budget,
    CaveatKind,
    Cell,
    FaultKind,
    TableBuilder,
    locked,
    no_workbook,
    not_a_value,
)
from rbd.exchange.tables.formats.texts import Font, Run, rich_text, typed_cell

_OFFICE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text")
)
_GROUPS = re.compile("table-(header-)?(rows|columns)|table-(row|column)-group")
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_ERROR_OF_FORMULA = re.compile(r"#[^\W\d]\D*|[^\W\d]+ ?: ?[57]\d\d")
"""What a formula shows in place of its number if it has failed, in whatever language."""
_RAISED_POSITION = re.compile(r"super|\+?0*[1-9]")
"""The start of a ``text-position`` above the line: the word, or a percentage above zero."""
_LINKED_SHEET = re.compile("'.*'#")
_BLANKS = {"s": " ", "tab": "\t", "line-break": "\n"}
_DEEPEST_STYLE = 50
_MOST_DIGITS = 30


def read_sheets(archive: Archive) -> list[TableBuilder]:
    """Read each sheet, except the copies of sheets that are linked from other files."""
    manifest = "META-INF/manifest.xml"
    if manifest in archive and b"encryption-data" in archive.read(manifest):
        raise locked(archive.budget.name)
    content = archive.tree("content.xml") if "content.xml" in archive else Element("")
    body = content.find("{*}body/{*}spreadsheet")
    if body is None:
        raise no_workbook(archive.budget.name)
    styles = _Styles([archive.tree("styles.xml"), content] if "styles.xml" in archive else [content])
    tables = body.iterfind(f"{_TABLE}table")
    own = (table for table in tables if not _LINKED_SHEET.match(table.get(f"{_TABLE}name", "")))
    calculated = _calculates_automatically(archive)
    return [_SheetReader(table, styles, archive.budget, calculated).sheet for table in own]


def _calculates_automatically(archive: Archive) -> bool:
    """Tell whether the stored values of formulae are up to date. The format has no mark for that but this setting."""
    settings = archive.tree("settings.xml").iterfind(".//{*}config-item") if "settings.xml" in archive else ()
    return not any(item.text == "false" and attributes(item).get("name") == "AutoCalculate" for item in settings)


class _Styles:
    """The styles of a document, which give the number format and the font of a cell."""

    def __init__(self, roots: list[Element]) -> None:
        self._styles: dict[str, dict[str, str]] = {}
        self._numbers: dict[str, Element] = {}
        self._known: dict[str, str] = {}
        self._fonts: dict[tuple[str, Font], Font] = {}
        groups = (group for root in roots for group in root if local(group.tag) in ("styles", "automatic-styles"))
        for style in (style for group in groups for style in group):
            stated = attributes(style)
            if local(style.tag) == "style":
                for properties in style:
                    stated |= attributes(properties)
                # LibreOffice states the kind of line alone for a part of a text.
                if lines := {stated.get(f"text-line-through-{key}") for key in ("style", "type")} - {None}:
                    stated["struck"] = "no" if "none" in lines else "yes"
                self._styles[stated["name"]] = stated
            elif "name" in stated:
                self._numbers[stated["name"]] = style

    def stated(self, name: str, key: str) -> str | None:
        """Return a property of a style, or of the nearest style that it inherits from."""
        for _ in range(_DEEPEST_STYLE):
            style = self._styles.get(name)
            if style is None or key in style:
                return style[key] if style else None
            name = style.get("parent-style-name", "")
        return None

    def number_format(self, name: str) -> str:
        """Return the number format of a style as Excel would write it."""
        if name not in self._known:
            self._known[name] = self._format(self.stated(name, "data-style-name"))
        return self._known[name]

    def font(self, name: str, around: Font) -> Font:
        """Return the font of a style. What the style does not state comes from the text ``around`` it."""
        if (name, around) not in self._fonts:
            struck, position = self.stated(name, "struck"), self.stated(name, "text-position")
            self._fonts[name, around] = Font(
                struck=struck == "yes" if struck else around.struck,
                raised=bool(_RAISED_POSITION.match(position)) if position else around.raised,
            )
        return self._fonts[name, around]

    def _format(self, name: str | None) -> str:
        if name not in self._numbers:
            return ""
        sections = []
        for case in map(attributes, self._numbers[name].iterfind("{*}map")):
            condition = case["condition"].replace("value()", "").replace("!=", "<>").replace(" ", "")
            sections.append(f"[{condition}]{_section(self._numbers[case['apply-style-name']])}")
        return ";".join([*sections, _section(self._numbers[name])])


def _section(style: Element) -> str:
    """Write one number style as a section of an Excel format."""
    if local(style.tag) in ("date-style", "time-style"):
        return DATE
    codes = []
    for part in style:
        tag = local(part.tag)
        if tag in ("text", "currency-symbol"):
            code = _quoted(part.text)
            codes.append(code.replace("%", '"%"') if local(style.tag) == "percentage-style" else code)
        elif tag == "number":
            codes.append(_places(part))
        else:
            codes.append({"scientific-number": "#", "fraction": "#", "text-content": "@"}.get(tag, ""))
    return "".join(codes)


def _quoted(text: str | None) -> str:
    return '"' + (text or "").replace('"', "") + '"'


def _places(number: Element) -> str:
    """Write the places for the digits of a number style as Excel does."""
    stated = attributes(number)
    is_whole = stated.get("decimal-places", "0") == "0" and stated.get("grouping") != "true"
    places = ["0"] * min(int(stated.get("min-integer-digits", 0)), _MOST_DIGITS) if is_whole else []
    for text in number.iterfind("{*}embedded-text"):
        if 0 < (position := int(attributes(text)["position"])) < len(places):
            places[-position] = _quoted(text.text) + "0"
    return ("".join(places) or "#") + ("," if float(stated.get("display-factor", 1)) != 1 else "")


def _ungrouped(table: Element) -> Iterator[Element]:
    """Yield the rows and columns of a table, including those inside groups."""
    for child in table:
        if _GROUPS.fullmatch(local(child.tag)):
            yield from _ungrouped(child)
        else:
            yield child


def _count(element: Element, name: str) -> int:
    """Return how many rows or columns an element repeats or spans."""
    count = int(element.get(f"{_TABLE}number-{name}", 1))
    if count < 1:
        raise ValueError("A count starts at 1.")
    return count


def _is_hidden(line: Element) -> bool:
    """Tell whether a row or a column is hidden, by hand or by a filter."""
    return line.get(f"{_TABLE}visibility", "visible") != "visible"


class _SheetReader:
    """Reads the rows of one table element into ``sheet``."""

    def __init__(self, table: Element, styles: _Styles, budget: Budget, calculated: bool) -> None:
        self._calculated = calculated
        hidden = styles.stated(table.get(f"{_TABLE}style-name", ""), "display") == "false"
        self.sheet = TableBuilder(table.get(f"{_TABLE}name", "Sheet"), budget, hidden)
        self._styles = styles
        self._budget = budget
        self._column_starts = [1]
        self._column_styles: list[str] = []
        number = 1
        for element in _ungrouped(table):
            if local(element.tag) == "table-column":
                self._column_starts.append(self._column_starts[-1] + _count(element, "columns-repeated"))
                self._column_styles.append(element.get(f"{_TABLE}default-cell-style-name", ""))
                if _is_hidden(element):
                    self.sheet.hidden_columns.append(range(self._column_starts[-2] - 1, self._column_starts[-1] - 1))
            elif local(element.tag) == "table-row":
                times = _count(element, "rows-repeated")
                self.sheet.add(number, self._cells(element, number), _is_hidden(element), times)
                number += times

    def _column_style(self, column: int) -> str:
        index = bisect.bisect_right(self._column_starts, column) - 1
        return self._column_styles[index] if index < len(self._column_styles) else ""

    def _cells(self, row: Element, number: int) -> dict[int, Cell]:
        """Return the filled cells of a row by their columns, and record its merged ranges."""
        cells: dict[int, Cell] = {}
        start = 1
        row_style = row.get(f"{_TABLE}default-cell-style-name")
        for element in row:
            times = _count(element, "columns-repeated")
            down, across = _count(element, "rows-spanned"), _count(element, "columns-spanned")
            if down > 1 or across > 1:
                self.sheet.merged.append((number, start, number + down - 1, start + across - 1))
            style = element.get(f"{_TABLE}style-name", row_style)
            for note in element.iterfind(f"{_OFFICE}annotation") if len(element) else ():
                lines = ("".join(text for text, _ in self._runs(line, Font())) for line in note.iter(f"{_TEXT}p"))
                self.sheet.add_comment(number, start, "\n".join(lines))
            if len(element) or f"{_OFFICE}value-type" in element.attrib or f"{_TABLE}formula" in element.attrib:
                self._budget.entries((times - 1) * sum(1 for _ in element.iter()))
                cells |= self._repeated(element, style, range(start, start + times))
            start += times
        return cells

    def _repeated(self, element: Element, style: str | None, columns: range) -> dict[int, Cell]:
        """Read a cell that is repeated. If it has no style of its own, it takes the style of each column."""
        styles = [style or self._column_style(column) for column in columns]
        cells = {name: self._cell(element, name) for name in set(styles)}
        return {column: cells[name] for column, name in zip(columns, styles, strict=True) if cells[name].text}

    def _cell(self, element: Element, style: str) -> Cell:
        cell = self._content(element, style)
        may_be_outdated = not self._calculated and f"{_TABLE}formula" in element.attrib and not cell.fault
        return cell.with_caveat(CaveatKind.NOT_CALCULATED) if may_be_outdated else cell

    def _content(self, element: Element, style: str) -> Cell:
        form, font = self._styles.number_format(style), self._styles.font(style, Font())
        kind, struck = element.get(f"{_OFFICE}value-type"), font.struck
        is_formula = f"{_TABLE}formula" in element.attrib
        paragraphs = element.findall(f"{_TEXT}p")
        shown = rich_text(run for paragraph in paragraphs for run in (*self._runs(paragraph, font), ("\n", Font())))
        if shown.fault and shown.fault.kind is FaultKind.ERROR:
            return shown
        has_failed = is_formula and kind != "string" and _ERROR_OF_FORMULA.fullmatch(shown.text)
        if has_failed or element.get(_LIBREOFFICE_TYPE) == "error":
            return not_a_value(shown.text or "#N/A", FaultKind.ERROR, struck)
        if kind in ("float", "percentage", "currency") and (value := element.get(f"{_OFFICE}value")):
            if shown.text in ("TRUE", "FALSE"):
                return not_a_value(shown.text.title(), FaultKind.TRUTH_VALUE, struck)
            if is_formula and not paragraphs and float(value) == 0:  # the stand-in of a writer that cannot calculate
                return UNCALCULATED._replace(struck=struck)
            return number_in_font(float(value), "0%" if kind == "percentage" and "%" not in form else form, font)
        if kind in ("date", "time"):
            return not_a_value(element.get(f"{_OFFICE}{kind}-value") or shown.text, FaultKind.DATE, struck)
        if kind == "boolean":
            return not_a_value(str(element.get(f"{_OFFICE}boolean-value") == "true"), FaultKind.TRUTH_VALUE, struck)
        if paragraphs:
            return shown  # with what its format adds
        text = element.get(f"{_OFFICE}string-value")
        if is_formula and text is None:
            return UNCALCULATED._replace(struck=struck)
        return text_cell(typed_cell(text or "", font), form)

    def _runs(self, element: Element, around: Font) -> Iterator[Run]:
        """Yield each run of a text with its font."""
        font = self._styles.font(element.get(f"{_TEXT}style-name", ""), around)
        yield _BLANKS.get(local(element.tag), element.text or ""), font
        for child in element:
            if child.tag.startswith(_TEXT):
                yield from self._runs(child, font)
            yield child.tail or "", font
