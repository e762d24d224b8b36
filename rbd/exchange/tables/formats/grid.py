"""The cells, rows and tables that every format is read into, and the limits that hold while a file is read."""

from __future__ import annotations

import bisect
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from rbd import limits
from rbd.errors import LimitError, Source, UsageError, printable
from rbd.files import check_size

Range = tuple[int, int, int, int]
"""First row, first column, last row and last column, counted from 1."""


class FaultKind(Enum):
    """Why a cell cannot be read. The value of each kind is the code of the error about such a cell."""

    UNCALCULATED = "uncalculated_formula"
    STALE_ZERO = "stale_formula"
    ERROR = "error_in_cell"
    DATE = "date_in_cell"
    TRUTH_VALUE = "truth_value_in_cell"
    PARTLY_STRUCK = "partly_struck_cell"
    SCALED = "scaled_number_format"
    OTHER_OBJECT = "object_in_cell"
    """A program has given something that is neither a number nor a text."""


class Fault(NamedTuple):
    """Why a cell cannot be read. Code asks for the ``kind``. The ``explanation`` follows "This cell" in a message."""

    kind: FaultKind
    explanation: str


class CaveatKind(Enum):
    """Why a person cannot see or trust something that can be read. The value is the text of the finding about it."""

    HIDDEN_SHEET = "A hidden sheet is read like any other. Show the sheet, or delete it"
    HIDDEN_ROW = "A hidden row is read like any other. Show the row, or delete it"
    HIDDEN_COLUMN = "A hidden column is read like any other. Show the column, or delete it"
    HIDDEN_BY_FORMAT = "A number is read, although its format hides it. Format the cell as a plain number"
    UNDER_MERGED_CELL = (
        "A value lies under a merged cell, which shows something else. Unmerge the cell, and keep one value"
    )
    NOT_CALCULATED = (
        "The stored value of a formula is used, but the file is marked as not calculated. Open the workbook, "
        "recalculate it, and save it"
    )
    FOOTNOTE = "A superscript mark is taken as a footnote, and the footnote is not read"
    POWER_OR_FOOTNOTE = "A superscript number is read as a power, but it may be a footnote. Write the number like 1e3"
    WHOLLY_RAISED = "All the text of a cell is superscript, so it may be the mark of a footnote and not a value"


class Caveat(NamedTuple):
    """A reason not to trust a cell, with the text that it concerns, such as the mark of a footnote."""

    kind: CaveatKind
    text: str


class CoveredValue(NamedTuple):
    """A value that a merged cell hides, with the number of its row and its column counted from 0."""

    row: int
    column: int
    text: str


class Comment(NamedTuple):
    """A comment or note that is attached to a cell, with the number of its row and its column counted from 0."""

    row: int
    column: int
    text: str


class Cell(NamedTuple):
    """One cell, as the reader of the sheet sees it."""

    text: str
    stored: bool = False
    """True if the workbook holds a number, and not a text that someone typed. Its decimal mark is then a point."""
    fault: Fault | None = None
    struck: bool = False
    """True if the whole text is struck through."""
    caveats: tuple[Caveat, ...] = ()

    def with_caveat(self, kind: CaveatKind) -> Cell:
        """Return this cell with a further caveat, which concerns its whole text."""
        return self._replace(caveats=(*self.caveats, Caveat(kind, self.text)))


class Row(NamedTuple):
    """The cells of one row, with the number that a spreadsheet shows for the row."""

    number: int
    cells: list[Cell]


class Table(NamedTuple):
    """The rows of one sheet or CSV file that are not empty. Only a CSV file has a ``separator``.

    The text of a ``merged`` range stands in its first column, in each of its rows that is not empty.
    """

    source: Source
    rows: list[Row]
    separator: str = ""
    merged: tuple[Range, ...] = ()
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    """The numbers of the hidden rows."""
    hidden_columns: frozenset[int] = frozenset()
    """The hidden columns, counted from 0."""
    covered: tuple[CoveredValue, ...] = ()
    comments: tuple[Comment, ...] = ()
    has_damaged_comments: bool = False


_ROW_ENTRIES = 3  # a repeated row takes about as much memory as three cells
EMPTY = Cell("")
UNCALCULATED = Cell(
    "=",
    fault=Fault(
        FaultKind.UNCALCULATED, "holds a formula with no stored value. Open the workbook, let it calculate, and save it"
    ),
)
STALE_ZERO = Cell(
    "0",
    stored=True,
    fault=Fault(
        FaultKind.STALE_ZERO,
        "holds a formula that stores 0, in a file that asks to be recalculated. "
        "Open the workbook, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save it",
    ),
)
_CONTENTS = {FaultKind.ERROR: "an error", FaultKind.DATE: "a date or time", FaultKind.TRUTH_VALUE: "a truth value"}


def cell_at(row: Row, column: int) -> Cell:
    """Return the cell in a column, counted from 0. A cell beyond the end of the row is empty."""
    return row.cells[column] if column < len(row.cells) else EMPTY


def not_a_value(text: str, kind: FaultKind, struck: bool) -> Cell:
    """Make a cell that holds an error, a date or a truth value."""
    explanation = f"holds {_CONTENTS[kind]}. Type the value, and format the cell as a number or text"
    return Cell(text, False, Fault(kind, explanation), struck)


class Budget:
    """Counts how much of the limits one file has used. A small file can repeat a cell, a text or a sheet without
    end.
    """

    def __init__(self, name: str) -> None:
        self.name = name
        self._span = self._entries = self._characters = 0

    def span(self, cells: int) -> None:
        """Count the cells that a row spans, including its empty cells."""
        self._span += cells
        if self._span > limits.CELLS:
            raise LimitError(
                printable(f"{self.name} spans more than the limit of {limits.CELLS:,} cells."),
                code="too_many_cells_in_file",
            )

    def entries(self, count: int) -> None:
        """Count rows, cells and other entries of the file."""
        self._entries += count
        if self._entries > limits.WORKBOOK_ENTRIES:
            limit = f"{limits.WORKBOOK_ENTRIES:,} rows, cells and other entries"
            raise LimitError(printable(f"{self.name} holds more than the limit of {limit}."), code="too_many_entries")

    def characters(self, count: int) -> None:
        """Count the characters of the texts in the cells."""
        self._characters += count
        check_size(self._characters, f"{self.name}, unpacked,")


class TableBuilder:
    """Collects the rows of one sheet while the reader of a format finds them."""

    def __init__(self, name: str, budget: Budget, hidden: bool = False) -> None:
        self.name = name
        self.hidden = hidden
        self.hidden_rows: set[int] = set()
        self.hidden_columns: list[range] = []
        """The runs of hidden columns, counted from 0."""
        self.merged: list[Range] = []
        self.has_damaged_comments = False
        self._comments: list[Comment] = []
        self._budget = budget
        self._rows: dict[int, list[Cell]] = {}

    def add(self, number: int, cells: dict[int, Cell], hidden: bool = False, times: int = 1) -> None:
        """Add a row, given as its filled cells by column. The row is repeated so that it stands ``times`` times."""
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

    def add_comment(self, number: int, column: int, text: str) -> None:
        """Add the comment of the cell in a row and a column, which are both counted from 1."""
        self._budget.entries(1)
        self._budget.characters(len(text))
        if text.strip():
            self._comments.append(Comment(number, column - 1, text.strip()))

    def mark_as_not_calculated(self, formulae: Iterable[tuple[int, int]]) -> None:
        """Add a caveat to the cells in these rows and columns, whose formulae may store an outdated value."""
        for number, column in formulae:
            for cell in self._rows.get(number, [])[column - 1 : column]:
                if cell.text and not cell.fault:
                    self._rows[number][column - 1] = cell.with_caveat(CaveatKind.NOT_CALCULATED)

    def _line(self, number: int, width: int) -> list[Cell]:
        line = self._rows.setdefault(number, [])
        line += [EMPTY] * (width - len(line))
        return line

    def table(self, checksum: str) -> Table:
        """Return the finished table. ``checksum`` is that of the file."""
        numbers = sorted(self._rows)
        covered = tuple(sorted(set(self._covered_values(numbers))))
        self._spread_merged(numbers)
        return Table(
            Source(self._budget.name, sha256=checksum, sheet=self.name),
            [Row(number, self._rows[number]) for number in numbers],
            merged=tuple(sorted(self.merged)),
            hidden=self.hidden,
            hidden_rows=frozenset(self.hidden_rows),
            hidden_columns=self._hidden_columns_in_use(),
            covered=covered,
            comments=tuple(sorted(self._comments)),
            has_damaged_comments=self.has_damaged_comments,
        )

    def _hidden_columns_in_use(self) -> frozenset[int]:
        """Return the hidden columns as far as the rows reach. Many sheets hide all the thousands beyond that."""
        width = max(map(len, self._rows.values()), default=0)
        runs = [range(max(run.start, 0), min(run.stop, width)) for run in self.hidden_columns]
        self._budget.entries(sum(map(len, runs)))
        return frozenset(column for run in runs for column in run)

    def _covered_values(self, numbers: list[int]) -> Iterator[CoveredValue]:
        """Yield each value that lies under a merged cell, unless the merged cell shows the same value."""
        for top, left, bottom, right in self.merged:
            shown = cell_at(Row(top, self._rows.get(top, [])), left - 1).text
            for number in numbers[bisect.bisect_left(numbers, top) : bisect.bisect_right(numbers, bottom)]:
                cells = self._rows[number][left - 1 : right]
                self._budget.entries(1 + len(cells))
                for column, cell in enumerate(cells, start=left - 1):
                    if cell.text not in ("", shown):
                        yield CoveredValue(number, column, cell.text)

    def _spread_merged(self, numbers: list[int]) -> None:
        """Copy a cell that is merged down over several rows into each of these rows."""
        for top, column, bottom, _ in self.merged:
            for cell in self._rows.get(top, [])[column - 1 : column]:
                below = numbers[bisect.bisect_right(numbers, top) : bisect.bisect_right(numbers, bottom)]
                self._budget.entries(len(below))
                for number in below if cell.text else ():
                    self.add(number, {column: cell})


def locked(name: str) -> UsageError:
    """Make the error for a workbook that needs a password."""
    return UsageError(
        printable(f"{name} is encrypted with a password. Save a copy without the password."),
        code="encrypted_workbook",
        subjects=[name],
    )


def no_workbook(name: str) -> UsageError:
    """Make the error for an archive that holds no workbook."""
    return UsageError(
        printable(f"{name} is not a workbook, but another kind of document or archive."),
        code="not_a_workbook",
        subjects=[name],
    )
