"""Reads the rows of a cause and effect matrix: which sensors trip which effects, and under which vote."""

from __future__ import annotations

from collections.abc import Container, Iterator
from dataclasses import dataclass, field

from rbd.codes import tables as codes
from rbd.exchange.tables.cells.logic import Gate
from rbd.exchange.tables.cells.measures import is_blank, says_none
from rbd.exchange.tables.cells.phrases import Sign, is_only_an_action, pieces_of
from rbd.exchange.tables.cells.tag_logic import tags_named_in
from rbd.exchange.tables.documents.marks import NO_TRIP, TRIP, Legend, says_trip
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings.documents import CAUSE, EFFECT
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.vocabulary import FUNCTION, VOTING
from rbd.exchange.tables.ledger import NO_FUNCTION, CellState, Message, sheet_name
from rbd.exchange.tables.mapping import read_statement
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.logic_cells import RefusedCellError, read_logic_cell, read_voting_cell
from rbd.exchange.tables.sheets.sheet import STRUCK_ROW, RegisterSheet
from rbd.language.spelling import quoted


@dataclass
class Cause:
    """One row of a matrix. ``marks`` says for each marked column whether it trips, or None if that is not known."""

    matrix: Matrix
    row: Row
    tags: list[str]
    functions: list[str]
    """The functions of the model that the row names."""
    marks: dict[int, bool | None]
    votes: dict[str, tuple[str, list[str]]] = field(default_factory=dict)
    """For each tag whose vote is stated, that vote and the tags of the row that stand under that vote."""


class Matrix:
    """One sheet of a matrix. Only the tags of the model are of interest, so no tag and no function is declared."""

    def __init__(self, sheet: RegisterSheet, holdings: Holdings) -> None:
        self.sheet, self._holdings = sheet, holdings
        self.effect_columns = [column for column, item in sorted(sheet.headings.items()) if item.meaning == EFFECT]
        self.columns_of: dict[str, list[int]] = {}
        """The columns of each tag of the model that is an effect."""
        self.causes: list[Cause] = []
        rows = list(self._rows_of_causes())
        numbers = {row.number for row in rows}
        self._legend = Legend(row for row in sheet.table.rows if row.number not in numbers)
        self._read_effects()
        for row in rows:
            if sheet.cell(row, CAUSE).struck:
                sheet.leave_out(STRUCK_ROW, row)
            else:
                self._read_cause(row)
        self._claim_headings(min(numbers, default=0))

    def _rows_of_causes(self) -> Iterator[Row]:
        """Yield the rows that name a tag or have a mark. A legend, or a further row of titles, is no such row."""
        sheet, has_begun = self.sheet, False
        for row in sheet.aligned_rows():
            text = sheet.cell(row, CAUSE).text
            is_alone = sum(bool(cell.text) for cell in row.cells) == 1
            names_tag = bool(self._holdings.names_in(text) or tags_named_in(text[:200])) and not is_alone
            has_begun = has_begun or names_tag
            has_mark = any(cell_at(row, column).text for column in self.effect_columns)
            is_legend = not names_tag and self._is_legend(row)
            if names_tag or (has_begun and has_mark and not is_legend):
                yield row

    @staticmethod
    def _is_legend(row: Row) -> bool:
        legend = Legend([row])
        return any(legend.trips(mark) is not None for mark in legend.cells)

    def _read_effects(self) -> None:
        sheet, row = self.sheet, self.sheet.layout.row_of_effects
        for column in self.effect_columns:
            cell = cell_at(row, column)
            tags = [] if cell.struck else self._holdings.names_in(cell.text)
            for tag in tags:
                self.columns_of.setdefault(tag, []).append(column)
            words = [word for word in cell.text.split() if len(word) > 1 and not any(map(str.isdigit, word))]
            others = " ".join(word for word in words if word.lower() not in ("and", "to"))
            if tags and others and not (is_only_an_action(others) or says_trip(others)):
                choice = read_statement(cell.text, quoted(", ".join(tags)))
                text = f"Some words beside an effect of the matrix in {sheet.label} are not understood"
                message = Message(codes.UNREAD_WORDS, text, (choice,), quote=on_one_line(cell.text))
                sheet.ledger.leave_open(
                    message, sheet.table.source, [(row.number, column)], self._holdings.functions_with(tags)
                )
            sheet.cells.claim((row.number, column), CellState.USED)

    def _claim_headings(self, first_cause: int) -> None:
        """Claim what describes each effect, such as its action. The titles of the sheet are left to the review."""
        sheet = self.sheet
        start = min(sheet.layout.row_of_effects.number, sheet.heading_row.number) - 1
        for row in (row for row in sheet.table.rows if start <= row.number < first_cause):
            for column in (column for column in self.effect_columns if cell_at(row, column).text):
                sheet.cells.claim((row.number, column), CellState.REMARK)

    def _read_cause(self, row: Row) -> None:
        sheet, holdings = self.sheet, self._holdings
        text = sheet.read_text(row, sheet.columns[CAUSE])
        named = holdings.names_in(sheet.read_text(row, sheet.columns.get(FUNCTION)))
        functions = [name for name in named if name in holdings.functions]
        tags = [name for name in holdings.names_in(text) if holdings.is_tag(name)]
        reached = [*functions, *([] if functions else holdings.functions_with(tags))]
        sheet.names_by_row[row.number] = reached or [NO_FUNCTION]
        cause = Cause(self, row, tags, functions, self._read_marks(row, reached))
        self.causes.append(cause)
        if not tags:
            sheet.read_text(row, sheet.columns.get(VOTING))
            return
        try:
            voting_column = sheet.columns.get(VOTING)
            voting = read_voting_cell(sheet, row, voting_column)
            logic = read_logic_cell(sheet, row, sheet.columns[CAUSE], text, holdings.defined, voting, voting_column)
        except RefusedCellError:
            return
        stated = logic.voting or (voting.vote if voting else "")
        if stated in ("", "1oo1") and _joins_by_and(text, holdings.defined):
            stated = "series"
        for vote, members in _votes_in(Gate(stated, logic.items)):
            spelt = [holdings.spelling_of(member) for member in members]
            cause.votes.update(dict.fromkeys(spelt, (vote, spelt)))

    def _read_marks(self, row: Row, functions: list[str]) -> dict[int, bool | None]:
        sheet, marks = self.sheet, dict[int, bool | None]()
        for column in self.effect_columns:
            cell = cell_at(row, column)
            if cell.struck:
                sheet.cells.claim((row.number, column), CellState.IGNORED)
            elif (mark := sheet.read_text(row, column)) and not (is_blank(mark) or says_none(mark)):
                marks[column] = self._legend.trips(mark)
                for position in self._legend.cells_that_explain(mark):
                    sheet.cells.claim(position, CellState.USED)
                if marks[column] is None:
                    self._leave_mark_open(row, column, functions)
        return marks

    def _leave_mark_open(self, row: Row, column: int, functions: list[str]) -> None:
        """Leave a mark without a meaning open. It bears on the functions of its row that count its effect."""
        sheet = self.sheet
        mark = on_one_line(cell_at(sheet.cells.rows[row.number], column).text)
        start = f"read {quoted(mark)} on {quoted(sheet_name(sheet.table.source))} as"
        text = f"No legend says whether a mark of the matrix in {sheet.label} trips its effect"
        choices = tuple(f"{start} {quoted(meaning)}" for meaning in (TRIP, NO_TRIP))
        counting = self._holdings.functions_with(self._holdings.names_in(sheet.layout.title(column).own))
        sheet.ledger.leave_open(
            Message(codes.MATRIX_MARK, text, choices, quote=mark),
            sheet.table.source,
            [(row.number, column)],
            [function for function in functions if function in counting],
        )


def _joins_by_and(text: str, declared: Container[str]) -> bool:
    """Tell whether a cell says that its tags must all act. A list such as "A, B and C" says nothing about a vote."""
    signs = {piece.sign for piece in pieces_of(text, declared)}
    return Sign.PLUS in signs or (Sign.AND in signs and Sign.COMMA not in signs)


def _votes_in(logic: Gate) -> Iterator[tuple[str, list[str]]]:
    """Yield each vote of a cell with the tags right under it. Tags in series must all act."""
    pending = [logic]
    while pending:
        head, children = pending.pop()
        tags = [child for child in children if isinstance(child, str)]
        pending += [child for child in children if isinstance(child, Gate)]
        if head and tags:
            yield (f"{len(children)}oo{len(children)}" if head == "series" else head), tags
