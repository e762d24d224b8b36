"""Cells, rows and tables, and how a workbook's reader fills them within the limits."""

from __future__ import annotations

import bisect
from collections.abc import Iterable
from typing import NamedTuple

from rbd import limits
from rbd.errors import LimitError, Source, UsageError, printable
from rbd.files import check_size

Range = tuple[int, int, int, int]
"""First row, first column, last row and last column, counted from 1."""


class Cell(NamedTuple):
    """``stored`` marks a number that a workbook holds as one. ``fault`` says why a cell cannot be read."""

    text: str
    stored: bool = False
    fault: str = ""
    struck: bool = False


class Row(NamedTuple):
    number: int
    cells: list[Cell]


class Table(NamedTuple):
    """The rows that are not empty. A workbook's sheet has no ``separator``.

    The text of a ``merged`` range stands in its first column, in each of its rows that is not empty.
    """

    source: Source
    rows: list[Row]
    separator: str = ""
    merged: tuple[Range, ...] = ()


_ROW_ENTRIES = 3  # a repeated row takes about as much memory as three cells
EMPTY = Cell("")
UNCALCULATED = Cell("=", fault="holds a formula with no stored value. Open the workbook, let it calculate, and save it")
STALE_ZERO = Cell(
    "0",
    stored=True,
    fault="holds a formula that stores 0, in a file that asks to be recalculated. "
    "Open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save it",
)


def not_a_value(text: str, kind: str, struck: bool) -> Cell:
    return Cell(text, False, f"holds {kind}. Type the value, and format the cell as a number or text", struck)


def rich_text(runs: Iterable[tuple[str, bool]]) -> Cell:
    """A text from its runs, each struck through or not. A struck 6 beside a 12 must not be read as 612."""
    runs = list(runs)
    text = "".join(part for part, _ in runs).strip()
    states = {struck for part, struck in runs if part.strip()}
    if len(states) > 1:
        return Cell(text, fault="is partly struck through. Delete the text that no longer holds")
    return Cell(text, struck=True in states)


class Budget:
    """What one file has taken of the limits. A small file can repeat a cell, a text or a sheet without end."""

    def __init__(self, name: str) -> None:
        self.name = name
        self._span = self._entries = self._characters = 0

    def span(self, cells: int) -> None:
        self._span += cells
        if self._span > limits.CELLS:
            raise LimitError(printable(f"{self.name} spans more than the limit of {limits.CELLS:,} cells."))

    def entries(self, count: int) -> None:
        self._entries += count
        if self._entries > limits.WORKBOOK_ENTRIES:
            limit = f"{limits.WORKBOOK_ENTRIES:,} rows, cells and other entries"
            raise LimitError(printable(f"{self.name} holds more than the limit of {limit}."))

    def characters(self, count: int) -> None:
        self._characters += count
        check_size(self._characters, f"{self.name}, unpacked,")


class Sheet:
    """One sheet while it is read."""

    def __init__(self, name: str, budget: Budget, hidden: bool = False) -> None:
        self.name = name
        self.hidden = hidden
        self.hidden_rows: set[int] = set()
        self.merged: list[Range] = []
        self._budget = budget
        self._rows: dict[int, list[Cell]] = {}

    def add(self, number: int, cells: dict[int, Cell], hidden: bool = False, times: int = 1) -> None:
        """Add a row from its filled cells by column, and repeat it to stand ``times`` times."""
        if not cells:
            return
        if number < 1 or min(cells) < 1:
            raise ValueError("A cell lies outside the sheet.")
        width = max(cells)
        self._budget.span(width * times)
        self._budget.entries((len(cells) + _ROW_ENTRIES) * (times - 1))
        self._budget.characters(sum([len(cell.text) for cell in cells.values()]) * times)
        for row in range(number, number + times):
            line = self._line(row, width)
            for column, cell in cells.items():
                line[column - 1] = cell
            if hidden:
                self.hidden_rows.add(row)

    def _line(self, number: int, width: int) -> list[Cell]:
        line = self._rows.setdefault(number, [])
        line += [EMPTY] * (width - len(line))
        return line

    def table(self, checksum: str) -> Table:
        numbers = sorted(self._rows)
        self._spread_merged(numbers)
        source = Source(self._budget.name, sha256=checksum, sheet=self.name)
        return Table(source, [Row(number, self._rows[number]) for number in numbers], "", tuple(sorted(self.merged)))

    def _spread_merged(self, numbers: list[int]) -> None:
        """A cell merged down several rows holds for each of them."""
        for top, column, bottom, _ in self.merged:
            for cell in self._rows.get(top, [])[column - 1 : column]:
                below = numbers[bisect.bisect_right(numbers, top) : bisect.bisect_right(numbers, bottom)]
                self._budget.entries(len(below))
                for number in below if cell.text else ():
                    self.add(number, {column: cell})


def locked(name: str) -> UsageError:
    return UsageError(printable(f"{name} is encrypted with a password. Save a copy without the password."))


def no_workbook(name: str) -> UsageError:
    return UsageError(printable(f"{name} is not a workbook, but another kind of document or archive."))
