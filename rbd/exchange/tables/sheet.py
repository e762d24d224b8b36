"""The rows of a sheet whose layout is known: their names and values, each with its place."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from pathlib import Path

from rbd.errors import CONTROL, Location, Problem
from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.columns import SAFETY_TIME
from rbd.exchange.tables.headings import FUNCTIONS, parameter_of
from rbd.exchange.tables.layout import Layout
from rbd.exchange.tables.measures import is_blank, is_brief, is_figure, says_none, unit_in
from rbd.exchange.tables.quantities import STRUCK_CELL, Quantities
from rbd.exchange.tables.reading import EMPTY, Cell, Row, cell_at
from rbd.exchange.tables.titles import Title
from rbd.model.declarations import Declarations
from rbd.model.names import fold
from rbd.model.parameters import Parameter, Value

_TOTAL = re.compile(
    r"(?:grand |sub-? ?|sous-|zwischen)?(?:totals?|totaal|totaux|sum|summe|somme|som|gesamt|gesamtsumme|insgesamt|σ|∑)"
    r"(?:[ :(].*)?",
    re.IGNORECASE,
)
TOTALS = "Rows of totals are not read"
STRUCK = "Struck-through rows are left out"
STRUCK_BUT_USED = "A struck-through row is read, because the model uses it"
_SAFETY_TIME = (
    "A PST in seconds or minutes is a process safety time, not the interval of a partial stroke test. "
    "It is not read, and the stroke coverage earns nothing without such an interval"
)


class Sheet:
    """Readers tell it in ``bearing`` which names each row stands for, so that doubts about a row can reach them."""

    def __init__(self, layout: Layout, declared: Declarations, whole: bool) -> None:
        self.layout, self.declared, self.whole = layout, declared, whole
        self.table, self.kind, self.headings = layout.table, layout.kind, layout.headings
        source = self.table.source
        self.label = f"sheet {source.sheet}" if source.sheet else Path(source.name).name
        self.header = self.table.rows[layout.index] if layout.index >= 0 else Row(0, [])
        self.columns = {heading.meaning: column for column, heading in sorted(self.headings.items(), reverse=True)}
        self.parameters = {
            column: parameter
            for column, heading in sorted(self.headings.items())
            if (parameter := parameter_of(heading.meaning, self.kind))
            and (parameter.holder != "vote" or self.kind == FUNCTIONS)
        }
        self.bearing: dict[int, list[str]] = defaultdict(list)
        self.doubted: dict[str, list[int]] = defaultdict(list)
        """The numbers of the rows that each doubt holds for."""
        self.left_out: dict[str, list[str]] = defaultdict(list)
        self.without_unit: dict[str, Parameter] = {}
        """The columns that need a unit, by their names."""
        self.rows = self._body()
        self.quantities = Quantities(self)

    def _body(self) -> list[Row]:
        """The rows beneath the headings, without those that repeat them on each page."""
        repeats = [self.header.cells]
        if any(title.group for title in self.layout.titles.values()):
            repeats.append(self.table.rows[self.layout.index - 1].cells)
        return [row for row in self.layout.rows if row.cells not in repeats]

    def place(self, row: Row, column: int) -> Location:
        return Location(self.table.source, row.number, column + 1)

    def fault(self, row: Row, column: int, message: str) -> None:
        self.declared.problems.append(Problem(message, self.place(row, column)))

    def column_name(self, column: int) -> str:
        """The shortest name that a ``column`` statement can use for this column alone."""
        titles = self.layout.titles
        if column not in titles:
            return Title(column).names[0]
        is_repeated = sum(title.own == titles[column].own for title in titles.values()) > 1
        return titles[column].names[0 if is_repeated else -1]

    def entries(self) -> Iterator[Row]:
        """The rows, but for any whose cells have slipped."""
        for row in self.rows:
            if self.table.separator and self.header.cells and self._is_shifted(row):
                message = "This row has more cells than the heading row. Put a value with a separator in quotes."
                self.fault(row, len(self.header.cells), message)
            else:
                yield row

    def _is_shifted(self, row: Row) -> bool:
        """A bare decimal comma splits a number into two cells, and pushes the rest of the row along."""
        extra = row.cells[max(len(self.header.cells), max(self.layout.titles) + 1) :]
        if not extra or any(cell.text for cell in extra):
            return bool(extra)
        uneven = len(row.cells) > min(len(self.rows[0].cells), len(self.rows[-1].cells))
        return uneven and bool(re.search(r"(^|,)\d+,\d", self.table.separator.join(cell.text for cell in row.cells)))

    def cell(self, row: Row, meaning: str) -> Cell:
        return cell_at(row, self.columns[meaning]) if meaning in self.columns else EMPTY

    def text(self, row: Row, column: int | None) -> str:
        """A cell of names, with its line breaks."""
        cell = EMPTY if column is None else cell_at(row, column)
        if column is None or not (cell.text or cell.fault):
            return ""
        name = " ".join(cell.text.split())
        if cell.fault or CONTROL.search(name):
            self.fault(row, column, f"This cell {cell.fault or 'holds a control character'}.")
            return ""
        if cell.struck:
            self.doubted[STRUCK_CELL].append(row.number)
        if name[-1] == "0" and re.fullmatch(r"\d+[.,]0+", name) and fold(name) not in self.declared.names:
            return re.split("[.,]", name)[0]  # a numeric tag that passed through a spreadsheet
        return "" if is_blank(name) and fold(name) not in self.declared.names else cell.text

    def name(self, row: Row, meaning: str) -> str:
        return " ".join(self.text(row, self.columns.get(meaning)).split())

    def details(self, row: Row, meanings: Iterable[str] = (v.SERVICE, v.MAKER, v.SOURCE)) -> dict[str, str]:
        """Texts for the report, in which nothing is a fault."""
        texts = ((meaning, " ".join(self.cell(row, meaning).text.split())) for meaning in meanings)
        return {meaning: CONTROL.sub("?", text) for meaning, text in texts if not is_blank(text)}

    def function_of(self, row: Row) -> str:
        """The function that a row stands under: its own, or the last that is named above it."""
        return self._functions[row.number]

    @cached_property
    def _functions(self) -> dict[int, str]:
        texts = [self.cell(row, v.FUNCTION).text for row in self.rows]
        names: Iterator[str] = accumulate(texts, lambda above, own: own or above)
        return {row.number: name for row, name in zip(self.rows, names, strict=True)}

    def has_figures(self, row: Row) -> bool:
        cells = (cell_at(row, column) for column in self.parameters)
        return any(cell.stored or cell.fault or is_figure(cell.text) for cell in cells)

    def is_total(self, row: Row, name: str) -> bool:
        """Whether a row with this name, or with none, sums others. It is then noted as left out."""
        if not any(_TOTAL.fullmatch(text) for text in ([name] if name else [cell.text for cell in row.cells])):
            return False
        self.left_out[TOTALS].append(f"row {row.number}")
        return True

    def values(self, row: Row, owner: str) -> dict[str, Value]:
        """The parameters of a component or type."""
        values, no_strokes = {}, None
        for column, parameter in self.parameters.items():
            text = cell_at(row, column).text
            if parameter.name in ("pst", "pst_coverage") and says_none(text):
                no_strokes = column
            elif parameter.name == "pst" and is_brief(unit_in(text) or self.headings[column].unit):
                no_strokes = column
                self.doubted[_SAFETY_TIME].append(row.number)
            elif text and (value := self.quantities.value(row, column, parameter, owner)):
                values[parameter.name] = value
        if not is_blank(self.cell(row, SAFETY_TIME).text):
            self.doubted[_SAFETY_TIME].append(row.number)
            no_strokes = no_strokes if "pst" in values else self.columns[SAFETY_TIME]
        if no_strokes is not None:
            values["pst"] = Value("pst", 0, "none", owner, self.place(row, no_strokes))
        return values
