"""Goes through every cell of a table that has been read, and enters it in the ledger.

The readers have claimed the cells that they used. This step claims the remarks and what the map ignores, and turns
every cell that is left over into an open point.
"""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence

from rbd.codes import tables as codes
from rbd.errors import column_letters
from rbd.exchange.tables import release_1
from rbd.exchange.tables.cells.measures import is_blank, is_figure, says_none
from rbd.exchange.tables.formats.caveats import CaveatKind, caveats_of
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import heads_remarks, mentions
from rbd.exchange.tables.headings.heading import DOCUMENTS, Certainty, Heading, SheetKind
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.statements import spelt_meaning
from rbd.exchange.tables.headings.titles import names_and_units
from rbd.exchange.tables.headings.vocabulary import FUNCTION, IGNORE, PART_OF, REMARK, STATED, TAG, TAGS, UNIT
from rbd.exchange.tables.headings.wording import is_known_word, words_of
from rbd.exchange.tables.layouts.other_columns import says_target
from rbd.exchange.tables.ledger import CellState, Message, Position
from rbd.exchange.tables.mapping import read_statement
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.review.notes import review_notes
from rbd.exchange.tables.review.remarks import review_modes, review_name, review_remark
from rbd.exchange.tables.review.unread import unread_column
from rbd.exchange.tables.sheets.defaults import DefaultReader
from rbd.exchange.tables.sheets.sheet import SKIPPED_ROW, STRUCK_CELL, STRUCK_ROW_USED, TOTAL_ROW, RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.declarations import ColumnAccount
from rbd.notices import Notice

_REMARKS = {
    *(REMARK, vocabulary.STATUS, vocabulary.SERVICE, vocabulary.MAKER, vocabulary.SOURCE, vocabulary.DESCRIPTION),
    *(vocabulary.MODEL_NAME, STATED["sil"]),
}
"""The meanings of the columns that bear on no figure."""
_REMARKS_IF_UNUSED = {vocabulary.MODEL, vocabulary.TYPE, vocabulary.KIND, vocabulary.SAFETY_TIME, FUNCTION}
"""The meanings whose cells only describe a row, where the reader has had no use for them."""
_WORDS_OF_GROUPS = "identification, general, information, details, inputs, input data, reliability, requirements, misc"
_HIDDEN = (CaveatKind.HIDDEN_SHEET, CaveatKind.HIDDEN_ROW, CaveatKind.HIDDEN_COLUMN)


class TableAccountant:
    """Accounts for one table. A table that gives both instruments and functions is given by either of its readings.

    ``withheld`` says why some columns with known titles were left unread.
    """

    def __init__(
        self, sheet: RegisterSheet, holdings: Holdings, defaults: DefaultReader, withheld: Mapping[int, str]
    ) -> None:
        self._sheet, self._holdings, self._defaults, self._withheld = sheet, holdings, defaults, withheld
        self._both = (sheet, sheet.sibling) if sheet.sibling else (sheet,)
        self._cells, self._headings = sheet.cells, sheet.layout.all_headings
        rows_read = sheet.rows_read
        self._rows = [row for row in sheet.rows if row.number in rows_read]
        self._open_columns: set[int] = set()

    def account(self) -> None:
        self._claim_what_was_read()
        for sheet in self._both:
            self._report_findings(sheet)
            self._review_headings(sheet)
        for column in range(self._sheet.layout.width):
            self._account_for_column(column)
        self._review_groups()
        self._review_merged_cells()
        review_notes(self._sheet, self._defaults, self._holdings)
        self._review_caveats()
        self._describe()

    def _leave_open(
        self, message: Message, cells: Iterable[Position], rows: Iterable[int], names: Iterable[str] = ()
    ) -> None:
        """Record an open point that bears on what some rows declare, and on some further names."""
        sheet, reached = self._sheet, self._holdings.reached_by(self._sheet, rows)
        positions = (sheet.position(*cell) for cell in cells)
        sheet.ledger.leave_open(message, sheet.table.source, positions, None if reached is None else [*reached, *names])

    def _filled_rows(self, column: int) -> list[int]:
        return [row.number for row in self._rows if cell_at(row, column).text]

    def _title_cells(self, column: int) -> list[Position]:
        """Return the cells of the title of a column. A title may fill the row above the heading row too."""
        sheet, title = self._sheet, self._sheet.layout.titles.get(column)
        rows = sheet.table.rows[max(sheet.layout.heading_index - 1, 0) : sheet.layout.heading_index + 1]
        return [
            (row.number, column)
            for row in rows
            if title and title.own and on_one_line(cell_at(row, column).text)[:100] == title.own[:100]
        ]

    # What the readers have recorded

    def _claim_what_was_read(self) -> None:
        states, origins = self._cells.states, self._sheet.layout.origins
        for sheet in self._both:
            for number, columns in sheet.columns_read.items():
                if number in sheet.names_by_row:
                    for column in columns:
                        states.setdefault(origins.get((number, column)) or (number, column), CellState.USED)
        for number, state in self._cells.rows_left_out.items():
            self._cells.claim_row(number, state)

    def _report_findings(self, sheet: RegisterSheet) -> None:
        """Report the findings that the reader of the sheet has recorded, and the rows that it has left out."""
        rows_read = sheet.rows_read
        struck_rows = {number for number, _ in sheet.findings.get(STRUCK_ROW_USED, ())} | self._cells.skipped_rows
        for message, places in sheet.findings.items():
            # A struck-through row is reported once, and not again for its cells.
            cells = [
                (number, column or 0)
                for number, column in places
                if number in rows_read and not (message == STRUCK_CELL and number in struck_rows)
            ]
            if cells:
                self._leave_open(message, cells, (number for number, _ in cells))
        for message, subjects in sheet.left_out.items():
            is_note = message in (TOTAL_ROW, SKIPPED_ROW)
            sheet.declared.notices.append(
                Notice(f"{message.text} ({sheet.label})", subjects, is_note, code=message.code)
            )

    # Headings

    def _review_headings(self, sheet: RegisterSheet) -> None:
        """Leave a column open if some words of its title are not understood, or if it may be a result and no target."""
        for column, heading in sheet.headings.items():
            name, meaning = sheet.column_name(column), spelt_meaning(heading)
            if heading.certainty == Certainty.STATED or heading.meaning in _REMARKS:
                continue
            if heading.certainty == Certainty.LOOSE or _has_unknown_brackets(sheet, column):
                text = f'The heading "{name}" in {sheet.label} is read as {meaning}, but has unknown words'
                message = Message(
                    codes.LOOSE_HEADING,
                    text,
                    (sheet.column_statement(column, meaning), sheet.column_statement(column, IGNORE)),
                )
            elif _may_be_a_result(sheet, column):
                text = f'The column "{name}" in {sheet.label} is read as a target, but it may be a result'
                choices = (
                    sheet.column_statement(column, meaning),
                    sheet.column_statement(column, STATED[heading.meaning]),
                )
                message = Message(codes.TARGET_OR_RESULT, text, choices)
            else:
                continue
            if rows := self._filled_rows(column):
                self._open_columns.add(column)
                self._leave_open(message, self._title_cells(column), rows, self._tags_named_in(column))

    def _review_groups(self) -> None:
        """Account for the row above the headings. A group with unknown words may change what its columns mean."""
        sheet, layout = self._sheet, self._sheet.layout
        if layout.heading_index < 1:
            return
        groups: dict[str, list[int]] = {}
        for column, title in layout.titles.items():
            groups.setdefault(title.group, []).append(column)
        above = sheet.table.rows[layout.heading_index - 1]
        for start, cell in enumerate(above.cells if len(groups) > 1 or "" not in groups else ()):
            text = on_one_line(cell.text)
            columns = [column for column in groups.get(text, ()) if text and layout.titles[column].is_surely_in_group]
            read = [
                column
                for column in columns
                if (heading := self._headings.get(column))
                and heading.meaning not in (*_REMARKS, IGNORE)
                and heading.certainty != Certainty.STATED
            ]
            is_merged = any(
                top == above.number and left == start + 1 and right > left for top, left, _, right in sheet.table.merged
            )
            if columns and (sheet.kind in DOCUMENTS or _is_known_group(text)):  # A document reads its own groups.
                self._cells.claim((above.number, start), CellState.USED if read else CellState.REMARK)
            elif read and (is_merged or not above.cells[0].text):  # Otherwise the row may be a part of the title.
                message = Message(
                    codes.LOOSE_HEADING,
                    f'The heading "{text}" above other headings in {sheet.label} is not understood',
                    (read_statement(text, REMARK), read_statement(text, '"HEADING"')),
                )
                rows = [number for column in read for number in self._filled_rows(column)]
                self._leave_open(
                    message,
                    [(above.number, start)],
                    rows,
                    (tag for column in read for tag in self._tags_named_in(column)),
                )

    # Columns

    def _account_for_column(self, column: int) -> None:
        sheet, states, origins = self._sheet, self._cells.states, self._sheet.layout.origins
        heading = self._headings.get(column)
        meaning = heading.meaning if heading else ""
        is_remark = meaning in _REMARKS or meaning in _REMARKS_IF_UNUSED or (meaning == UNIT and not sheet.parameters)
        left_over = []
        for row in self._rows:
            text = row.cells[column].text if column < len(row.cells) else ""
            if not text:
                continue
            position = origins.get((row.number, column)) or (row.number, column)
            if meaning in (TAG, TAGS, FUNCTION) and " " in text:
                review_name(sheet, row, column, self._holdings)
            if heading and is_remark and meaning not in (vocabulary.MODEL, vocabulary.TYPE, FUNCTION):
                review_modes(sheet, row, column, heading, self._holdings)
            if position in states:
                continue
            if meaning == IGNORE:
                states[position] = CellState.IGNORED
            elif is_blank(text):
                states[position] = CellState.USED if heading and not is_remark else CellState.REMARK
            elif heading and is_remark:
                states[position] = CellState.REMARK
                review_remark(sheet, row, column, heading, self._holdings)
            elif (heading and meaning == UNIT and self._serves_a_value(column)) or self._repeats_own_tag(row, text):
                states[position] = CellState.USED if heading else CellState.REMARK
            else:
                left_over.append(row)
        if left_over:
            self._leave_column_open(column, left_over)
        if meaning == IGNORE:
            self._cells.ignored[f"the column {quoted(sheet.column_name(column))}"] = None
        for position in self._title_cells(column):
            self._cells.claim(position, self._state_of_column(column))

    def _serves_a_value(self, column: int) -> bool:
        return self._sheet.kind == SheetKind.DEFAULTS or any(column - 1 in sheet.parameters for sheet in self._both)

    def _repeats_own_tag(self, row: Row, text: str) -> bool:
        return self._sheet.kind != SheetKind.DEFAULTS and any(
            text in sheet.names_by_row.get(row.number, ()) for sheet in self._both
        )

    def _tags_named_in(self, column: int) -> list[str]:
        """Return the tags in a column of instruments. It may name what each row is a part of, and so bear on those."""
        if all(sheet.kind != SheetKind.INSTRUMENTS for sheet in self._both):
            return []
        names = (name for row in self._rows for name in self._holdings.names_in(cell_at(row, column).text))
        return [key for name in dict.fromkeys(names) for key in self._holdings.components_of(name)]

    def _leave_column_open(self, column: int, rows: Sequence[Row]) -> None:
        self._open_columns.add(column)
        reason = self._withheld.get(column, "")
        message = unread_column(self._sheet, column, rows, self._holdings, reason)
        cells = [*self._title_cells(column), *((row.number, column) for row in rows)]
        self._leave_open(message, cells, (row.number for row in rows), self._tags_named_in(column))

    def _state_of_column(self, column: int) -> CellState:
        heading = self._headings.get(column)
        if column in self._open_columns:
            return CellState.OPEN
        if heading is None or heading.meaning in _REMARKS:
            return CellState.REMARK
        return CellState.IGNORED if heading.meaning == IGNORE else CellState.USED

    # What a person cannot see or trust

    def _review_merged_cells(self) -> None:
        """Open a finding on each row in which a cell that is merged sideways covers a column that is used."""
        numbers = [row.number for row in self._rows]
        used = [
            column
            for column, heading in self._headings.items()
            if heading.meaning not in (*_REMARKS, IGNORE, TAG, FUNCTION, vocabulary.KIND, vocabulary.GROUP)
        ]
        for top, left, bottom, right in self._sheet.table.merged:
            covered = [column for column in used if left <= column < right]
            for row in self._rows[bisect_left(numbers, top) : bisect_right(numbers, bottom)] if covered else ():
                text = cell_at(row, left - 1).text
                for column in () if is_blank(text) or says_none(text) else covered:
                    name = self._sheet.column_name(column)
                    message = Message(
                        codes.MERGED_CELL, f'A merged cell counts only in its first column, so "{name}" is empty'
                    )
                    is_lost_part = self._headings[column].meaning == PART_OF  # Such a part may belong to any tag.
                    others = [component.tag for component in self._sheet.declared.components] if is_lost_part else []
                    self._leave_open(message, [(row.number, left - 1)], [row.number], others)

    def _review_caveats(self) -> None:
        """Leave open what is hidden, raised or not calculated, unless it is a remark or is ignored."""
        sheet, states = self._sheet, self._cells.states
        rows_read = sheet.rows_read
        found: dict[CaveatKind, list[Position]] = {}
        for kind, number, column, _ in caveats_of(sheet.table):
            if number is None or column is None:
                self._leave_open(Message(codes.HIDDEN_ROWS, kind.value), (), rows_read)
                continue
            if kind is CaveatKind.UNDER_MERGED_CELL:
                state = self._state_of_column(column) if number in rows_read else CellState.REMARK
            else:
                state = states.get(sheet.position(number, column), CellState.REMARK)
            if state in (CellState.USED, CellState.OPEN):
                found.setdefault(kind, []).append((number, column))
        for kind, cells in found.items():
            numbers = {number for number, _ in cells}
            message = Message(codes.HIDDEN_ROWS if kind in _HIDDEN else codes.UNTRUSTED_CELL, kind.value)
            self._leave_open(message, cells, numbers if numbers <= rows_read else rows_read)

    def _describe(self) -> None:
        """Record for the report what kind of sheet this is, and what each column gives."""
        sheet, cells = self._sheet, self._cells
        if cells.kind:
            return  # The first table of a sheet describes it.
        functions = next((own for own in self._both if own.kind == SheetKind.FUNCTIONS), sheet)
        cells.kind = (
            "chains"
            if functions.layout.is_chain
            else "channels"
            if sheet.sibling
            else sheet.layout.stated_as or sheet.kind.lower()
        )
        cells.heading_row = sheet.heading_row.number
        for column in range(max(len(row.cells) for row in cells.table.rows)):
            heading = self._headings.get(column)
            if heading or column in sheet.layout.titles or column in self._open_columns:
                meaning = spelt_meaning(heading) if heading else ""
                unit = heading.unit if heading and any(column in own.parameters for own in self._both) else ""
                state = self._state_of_column(column).value
                cells.columns.append(
                    ColumnAccount(column_letters(column + 1), sheet.column_name(column), state, meaning, unit)
                )


def _has_unknown_brackets(sheet: RegisterSheet, column: int) -> bool:
    """Tell whether a title has words in brackets that are no unit. A title without a unit would pass them over."""
    old = release_1.heading_of(sheet.layout.title(column).own)
    if old is None or (column in sheet.parameters and sheet.parameters[column].is_number):
        return False
    words = [word for word in words_of(old.unit) if len(word) > 2 and not word.isdigit()]
    return not all(map(is_known_word, words)) or mentions(old.unit, f"{vocabulary.RESULTS}, {vocabulary.QUALIFIERS}")


def _may_be_a_result(sheet: RegisterSheet, column: int) -> bool:
    """Tell whether a plain "PFD" stands beside a named target, or a plain "RRF" beside results too."""
    heading: Heading = sheet.headings[column]
    if (
        sheet.kind != SheetKind.FUNCTIONS
        or heading.meaning not in ("pfd", "pfh", "rrf")
        or says_target(sheet.layout.title(column))
    ):
        return False
    has_named_target = any(
        item.meaning in STATED and says_target(sheet.layout.title(other)) for other, item in sheet.headings.items()
    )
    has_results = not sheet.layout.meanings.isdisjoint(STATED.values())
    if heading.meaning == "rrf":
        return has_named_target and has_results and STATED["rrf"] not in sheet.layout.meanings
    return has_named_target and STATED[heading.meaning] not in sheet.layout.meanings


def _is_known_group(text: str) -> bool:
    name, _ = min(names_and_units(text), key=lambda split: len(split[0]))
    words = [word for word in words_of(re.sub(r"\b\d\b", " ", name)) if not is_known_word(word)]
    is_prose = is_figure(text) or len(text.split()) > 8
    return not is_prose and all(
        heads_remarks(word) or mentions(word, _WORDS_OF_GROUPS) or word in ("lopa", "s") for word in words
    )
