"""Sheets on which users' text stays text, and each formula comes with its value."""

from __future__ import annotations

import datetime
import io
import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from xlsxwriter import Workbook

from rbd.errors import printable
from rbd.model.names import Spellings

_LONGEST_NAME = 31
_LONGEST_TEXT = 2000
_LINE_HEIGHT = 15
_BLUE = "#1F3864"
_CENTRED: dict[str, object] = {"align": "center"}
_FIGURE = _CENTRED | {"num_format": "0.00E+00"}
_FIXED: dict[str, object] = {"bg_color": "#EDEDED", "italic": True}
_HEADING: dict[str, object] = {"bold": True, "font_color": "#FFFFFF", "bg_color": _BLUE, "text_wrap": True}
_WIDEST_FIGURES = 13
_MOST_LINES = 26
_LOOKS: dict[str, dict[str, object]] = {
    "text": {"text_wrap": True},
    "line": {},
    "term": {"text_wrap": True, "align": "left", "indent": 1},
    "bold": {"text_wrap": True, "bold": True},
    "title": {"bold": True, "font_size": 14, "font_color": _BLUE},
    "heading": _HEADING,
    "heading of figures": _HEADING | _CENTRED,
    "link": {"font_color": "#0563C1", "underline": 1, "text_wrap": True},
    "figure": _FIGURE,
    "total": _FIGURE | {"bold": True},
    "share": _CENTRED | {"num_format": "0.0%"},
    "factor": _CENTRED | {"num_format": "0.00"},
    "number": _CENTRED,
    "input": _CENTRED | {"bg_color": "#FFF9DB", "font_color": "#0000FF", "border": 1, "border_color": "#D9D9D9"},
    "fixed": _FIGURE | _FIXED,
    "fixed number": _FIXED | _CENTRED,
    "fixed line": _FIXED,
    "fixed text": _FIXED | {"text_wrap": True},
}


class Cell(NamedTuple):
    """With a ``formula``, ``value`` is what that comes to."""

    value: str | float | None
    look: str = "text"
    formula: str = ""


class Book:
    def __init__(self) -> None:
        self._data = io.BytesIO()
        self._book = Workbook(self._data, {"in_memory": True})
        self._book.set_properties({"title": "Verification workbook", "created": datetime.datetime(2000, 1, 1)})
        self.looks = {name: self._book.add_format({"valign": "top"} | look) for name, look in _LOOKS.items()}
        self.alarm = self._book.add_format({"font_color": "#9C0006", "bg_color": "#FFC7CE"})
        self.void = self._book.add_format({"font_color": "#9C0006", "font_strikeout": True})
        self._names = Spellings()
        self._names.unique("History")  # Excel keeps this name for itself

    def sheet(self, wish: str, widths: Sequence[int]) -> Sheet:
        """Its name is as near to the wish as Excel allows. Excel counts a rare letter as two."""
        plain = re.sub(r"[^\w .()+-]|[^\0-\uffff]", "_", wish).strip() or "_"
        name = self._names.unique(plain if len(plain) <= _LONGEST_NAME - 5 else plain[: _LONGEST_NAME - 5].strip())
        return Sheet(self, self._book.add_worksheet(name), widths)

    def close(self) -> bytes:
        self._book.close()
        return self._data.getvalue()


class Sheet:
    """Rows are counted from 1, as in a formula."""

    def __init__(self, book: Book, sheet: Any, widths: Sequence[int]) -> None:
        self.book = book
        self.raw = sheet
        self.name: str = sheet.name
        self._widths = widths
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")

    def reference(self, cell: str) -> str:
        return f"'{self.name}'!{cell}"

    def put(self, row: int, *cells: Cell | str | None) -> None:
        """The row is made high enough for its text, which not every program does by itself."""
        lines = 1
        for column, item in enumerate(cells):
            value, look, formula = item if isinstance(item, Cell) else Cell(item)
            place, style = (row - 1, column), self.book.looks[look]
            if formula:
                self.raw.write_formula(*place, formula, style, value)
            elif isinstance(value, str):
                self.raw.write_string(*place, _plain(value), style)
                if "text_wrap" in _LOOKS[look]:
                    lines = max(lines, _lines(value, self._widths[column]))
            elif value is not None:
                self.raw.write_number(*place, value, style)
        if lines > 1:
            self.raw.set_row(row - 1, _LINE_HEIGHT * lines)

    def headings(self, row: int, *texts: str) -> None:
        looks = ("heading" if width > _WIDEST_FIGURES else "heading of figures" for width in self._widths)
        self.put(row, *map(Cell, texts, looks))

    def paragraph(self, row: int, text: str) -> None:
        """A text across all the columns. A merged row does not find its own height."""
        self.raw.merge_range(row - 1, 0, row - 1, len(self._widths) - 1, "", self.book.looks["text"])
        self.put(row, text)
        self.raw.set_row(row - 1, _LINE_HEIGHT * _lines(text, sum(self._widths)) + 2)

    def highlight(self, cells: str, condition: str, look: object) -> None:
        self.raw.conditional_format(cells, {"type": "formula", "criteria": f"={condition}", "format": look})


def _lines(text: str, width: int) -> int:
    return 1 if len(text) <= width else min(_MOST_LINES, math.ceil(len(text) / (0.9 * width)))


def _plain(text: str) -> str:
    """XlsxWriter takes a text between <r> and </r> for its own markup."""
    text = printable(text if len(text) <= _LONGEST_TEXT else text[:_LONGEST_TEXT] + " ...")
    return text + " " if text.endswith("</r>") else text
