"""The ledger, which accounts for every filled cell of a register.

A cell is *open* until some code claims it as used, as a remark or as ignored. What stays open becomes an *open
point*: a warning that offers statements for the map, and a finding on the functions that it may bear on.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property
from pathlib import PurePath
from typing import NamedTuple

from rbd.codes.code import Code
from rbd.errors import Location, Problem, Source, column_letters, printable
from rbd.exchange.tables.formats.grid import Row, Table
from rbd.model.declarations import ColumnAccount, Declarations, Doubt, SheetAccount
from rbd.notices import Notice, listing

Position = tuple[int, int]
"""The number of a row as a spreadsheet shows it, and a column counted from 0."""
NO_FUNCTION = ""
"""What a row bears on if it bears on no function. An empty list of names would mean all of them."""
_LONGEST_QUOTE = 100
_MOST_OPEN_CELLS = 20


class CellState(StrEnum):
    """What became of a filled cell."""

    USED = "used"
    """All of it went into the model."""
    REMARK = "remark"
    """It is known to bear on no figure."""
    IGNORED = "ignored"
    """The map says so, or its row is struck through."""
    OPEN = "open"


class Message(NamedTuple):
    """What is said about some cells. The ``text`` names no row, so that one cause is one finding."""

    code: Code
    text: str
    choices: tuple[str, ...] = ()
    """Statements for the map, any one of which settles the matter. Capitals stand for what only the author knows."""
    is_sure: bool = False
    """Whether the evidence for the first choice is so clear that ``rbd import`` writes that statement."""
    quote: str = ""
    """The text of the cell. Messages that differ only in this and in their choices make one finding together."""


def sheet_name(source: Source) -> str:
    """Return the name by which a map calls a sheet. A CSV file goes by the name of the file."""
    return source.sheet or PurePath(source.name).name


def sheet_label(source: Source) -> str:
    """Return the name by which a message calls a sheet."""
    return f"sheet {source.sheet}" if source.sheet else PurePath(source.name).name


def cell_name(position: Position) -> str:
    """Name a cell as a spreadsheet does.

    >>> cell_name((7, 1))
    'B7'
    """
    return f"{column_letters(position[1] + 1)}{position[0]}"


class SheetLedger:
    """The state of each cell of one sheet. ``table`` holds the cells as the file has them, whatever the map says."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.kind = ""
        """What the rows are, in the word of a ``sheet`` statement. It is empty if the sheet is not read."""
        self.heading_row = 0
        self.columns: list[ColumnAccount] = []
        self.ignored: dict[str, None] = {}
        """What is ignored on this sheet, in words."""
        self.skipped_rows: set[int] = set()
        self.rows_left_out: dict[int, CellState] = {}
        """The state of the cells in each row that a reader has left out for a known reason."""
        self.confirmed: dict[Position, str] = {}
        """The cells whose reading the map confirms, each with its word, such as "channels"."""
        self.states: dict[Position, CellState] = {}
        self.upright: Table | None = None
        """The table as the file has it, while ``table`` is turned on its side for the reader of a matrix."""

    @cached_property
    def rows(self) -> dict[int, Row]:
        """The rows by their numbers."""
        return {row.number: row for row in self.table.rows}

    def claim(self, position: Position, state: CellState) -> None:
        """Give a cell its state, unless the cell has been claimed already or has been found to be open."""
        self.states.setdefault(position, state)

    def claim_row(self, number: int, state: CellState) -> None:
        for column, cell in enumerate(self.rows[number].cells):
            if cell.text:
                self.states.setdefault((number, column), state)

    def state(self, position: Position) -> CellState:
        return self.states.get(position, CellState.OPEN)

    def account(self) -> SheetAccount:
        """Sum the sheet up for the report."""
        states, source = self.states, self.table.source
        filled = [
            (number, column) for number, cells in self.table.rows for column, cell in enumerate(cells) if cell.text
        ]
        counts = Counter([states.get(position, CellState.OPEN) for position in filled])
        still_open = (
            [cell_name(item) for item in filled if self.state(item) is CellState.OPEN] if counts[CellState.OPEN] else []
        )
        cells = {state.value: counts[state] for state in CellState}
        file = PurePath(source.name).name
        return SheetAccount(
            file,
            source.sheet or "",
            self.kind,
            cells,
            tuple(self.columns),
            tuple(self.ignored),
            tuple(still_open[:_MOST_OPEN_CELLS]),
        )


@dataclass
class Entry:
    """One open point while the register is read: its cells, and the components and blocks that it may bear on."""

    message: Message
    source: Source | None
    cells: dict[Position, None] = field(default_factory=dict)
    names: dict[str, None] = field(default_factory=dict)
    bears_on_all: bool = False
    subjects: dict[str, None] = field(default_factory=dict)
    """What the warning lists, if that says more than the names of the cells."""


class Advice(NamedTuple):
    """The statements for the map that would correct an error."""

    problem: Problem
    choices: tuple[str, ...]
    is_sure: bool = False
    is_root_cause: bool = False
    """Whether a whole sheet is misread for this reason, so that the other errors only follow from it."""


def offer(choices: Iterable[str]) -> str:
    """Return the sentence that offers some statements.

    >>> offer(["A", "B"])
    'Write either A or B'
    """
    *others, last = choices
    return f"Write either {' or '.join(others)} or {last}" if others else f"Write: {last}"


class Ledger:
    """The ledgers of all the sheets of a model, with the open points and the advice on errors."""

    def __init__(self) -> None:
        self.sheets: dict[Source, SheetLedger] = {}
        self.advice: list[Advice] = []
        self._entries: dict[tuple[Message, Source | None], Entry] = {}

    @property
    def entries(self) -> list[Entry]:
        return list(self._entries.values())

    def add_sheet(self, table: Table) -> SheetLedger:
        if table.source not in self.sheets:
            self.sheets[table.source] = SheetLedger(table)
        return self.sheets[table.source]

    def leave_open(
        self,
        message: Message,
        source: Source | None,
        cells: Iterable[Position],
        names: Iterable[str] | None,
        subjects: Iterable[str] = (),
    ) -> None:
        """Record an open point. It bears on the functions that hold the ``names``, or on all if these are None."""
        entry = self._entries.setdefault((message, source), Entry(message, source))
        for position in cells:
            assert source is not None
            entry.cells[position] = None
            self.sheets[source].states[position] = CellState.OPEN
        entry.names.update(dict.fromkeys(name for name in names or () if name != NO_FUNCTION))
        entry.subjects.update(dict.fromkeys(subjects))
        entry.bears_on_all = entry.bears_on_all or names is None

    def _turn_upright(self, sheet: SheetLedger, declared: Declarations) -> None:
        """Give the cells, the open points and the errors of a sheet that was read on its side their true places."""
        if sheet.upright is None:
            return
        source = sheet.table.source

        def placed(problem: Problem) -> Problem:
            place = problem.location
            is_here = place is not None and place.source is source
            return (
                problem._replace(location=Location(source, place.column, place.line)) if place and is_here else problem
            )

        sheet.table, sheet.upright, sheet.heading_row, sheet.columns = sheet.upright, None, 0, []
        vars(sheet).pop("rows", None)
        sheet.states = {(column + 1, number - 1): state for (number, column), state in sheet.states.items()}
        for top, left, bottom, _ in sheet.table.merged:
            numbers = (number for number in sheet.rows if top < number <= bottom)
            sheet.states |= {(number, left - 1): sheet.state((top, left - 1)) for number in numbers}
        for entry in (entry for entry in self._entries.values() if entry.source is source):
            entry.cells = dict.fromkeys((column + 1, number - 1) for number, column in entry.cells)
        declared.problems[:] = map(placed, declared.problems)
        self.advice = [advice._replace(problem=placed(advice.problem)) for advice in self.advice]

    def close(self, declared: Declarations, nodes_of: Callable[[str], Iterable[str]], hint: str) -> None:
        """Give the model a warning and a finding for each open point, and the account of each sheet.

        ``nodes_of`` returns the components that stand for a name. ``hint`` follows the statements that are offered.
        """
        for sheet in self.sheets.values():
            self._turn_upright(sheet, declared)
        blocks = [*(block.key for block in declared.blocks if block.named), *(item.name for item in declared.hazards)]
        everything = tuple(dict.fromkeys([*(requirement.block for requirement in declared.requirements), *blocks]))
        causes: dict[tuple[Code, str, Source | None], list[Entry]] = {}
        for entry in self._entries.values():
            names = everything if entry.bears_on_all else (key for name in entry.names for key in nodes_of(name))
            entry.names = dict.fromkeys(names)
            causes.setdefault((entry.message.code, entry.message.text, entry.source), []).append(entry)
        for (code, text, source), entries in causes.items():
            declared.notices.append(_warning(entries, hint))
            reached = tuple(dict.fromkeys(name for entry in entries for name in entry.names))
            types, on_all = _types_concerned(declared, source, entries), any(entry.bears_on_all for entry in entries)
            if reached or types or on_all:
                declared.doubts.append(Doubt(printable(text), reached, code.name, types, on_all))
        declared.accounts += [sheet.account() for sheet in self.sheets.values() if sheet.table.rows]


def _types_concerned(declared: Declarations, source: Source | None, entries: list[Entry]) -> tuple[str, ...]:
    """Return the types of one sheet that some open points name, or in whose rows those points have a cell."""
    rows = {row for entry in entries for row, _ in entry.cells}
    subjects = {subject for entry in entries for subject in entry.subjects}
    return tuple(
        item.name
        for item in declared.types
        if item.location and item.location.source is source and (item.location.line in rows or item.name in subjects)
    )


def _warning(entries: list[Entry], hint: str) -> Notice:
    """Say what is open, where it is, and which statements would settle it."""
    first = entries[0]
    code, text, choices, _, quote = first.message
    subjects = [subject for entry in entries for subject in entry.subjects]
    places = [sheet_label(first.source)] if first.source and sheet_label(first.source) not in text else []
    if not subjects and (cells := sorted({position for entry in entries for position in entry.cells})):
        places.append(listing([cell_name(position) for position in cells], 3))
    text += f" ({', '.join(places)})" if places else ""
    if not choices:
        return Notice(text, subjects, code=code)
    if quote:
        text += f" ({listing(subjects, 3)})" if subjects else ""
        text += f': "{quote[:_LONGEST_QUOTE]}"' + (f" and {len(entries) - 1:,} more" if len(entries) > 1 else "")
    elif subjects:
        text += f": {listing(subjects)}"
    return Notice(f"{text}. {offer(choices)}{hint}", code=code)
