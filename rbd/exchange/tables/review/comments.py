"""Reviews the comments that are attached to cells. They are remarks, unless they may bear on a figure."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rbd.codes import tables as codes
from rbd.exchange.tables.cells.measures import is_figure
from rbd.exchange.tables.formats.grid import Comment, Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import word_among
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.sentences import holds_quantity, may_change_a_figure, votes_in
from rbd.exchange.tables.headings.vocabulary import IGNORE, REMARK
from rbd.exchange.tables.ledger import CellState, Ledger, Message, SheetLedger, cell_name, sheet_label
from rbd.exchange.tables.mapping import RegisterMap, read_statement
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.review.remarks import functions_in_another_mode, functions_lacking, states_value_beyond
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.model.declarations import Declarations
from rbd.notices import Notice

_REFERENCE = re.compile(
    r"\b(?:rev(?:ision)?|page|p|table|section|clause|no|note|item|sheet|issue)\.? ?\d[\d.]*|\b(?:IEC|ISO|EN) ?[\d:-]+"
    r"|\b\d{1,4}[./-]\d{1,2}[./-]\d{1,4}\b|\b(?:19|20)\d\d\b"
    r"|\b(?:(?:raised|lowered|increased|reduced|changed|revised|updated) from|was) \d[\d.,]*",
    re.IGNORECASE,
)
"""A number that only points to a document or to a date, or that the cell held in an earlier revision."""
_NUMBER = re.compile(r"(?<![\w.,/-])\d+(?:[.,]\d+)?(?:e[+-]?\d+)?(?![\d-])", re.IGNORECASE)


def review_comments(
    cells: SheetLedger,
    tables: Sequence[RegisterSheet],
    register_map: RegisterMap,
    ledger: Ledger,
    holdings: Holdings,
    declared: Declarations,
) -> None:
    """Open a finding for each comment of one sheet that may bear on a figure, and name the others in a note."""
    stored = cells.upright or cells.table
    source, label = stored.source, sheet_label(stored.source)
    if not (stored.comments or stored.has_damaged_comments) or register_map.meaning_of_sheet(source) in (
        IGNORE,
        REMARK,
    ):
        return
    if stored.has_damaged_comments:
        message = Message(codes.UNREAD_COMMENT, f"The comments of {label} are damaged. Save the workbook again")
        ledger.leave_open(message, source, (), None)
    table_of_row = {} if cells.upright else {number: table for table in tables for number in table.rows_read}
    remarks = []
    for comment in stored.comments:
        position = (comment.row, comment.column)
        is_ignored = not cells.upright and cells.states.get(position) is CellState.IGNORED
        if register_map.settles_comment(source, comment.text) or is_ignored:
            continue
        table = table_of_row.get(comment.row)
        names = _reach_in_row(comment, table, cells.rows[comment.row], holdings) if table else _reach(comment, holdings)
        if names == []:
            remarks.append(cell_name(position))
        else:
            text = f"The comment of a cell in {label} may bear on a figure, and is not read"
            choices = (read_statement(comment.text, REMARK),)
            message = Message(codes.UNREAD_COMMENT, text, choices, quote=on_one_line(comment.text))
            ledger.leave_open(message, source, (), names, [cell_name(position)])
    if remarks:
        text = f"The comments of these cells in {label} are taken as remarks"
        declared.notices.append(Notice(text, remarks, note=True, code=codes.CELL_COMMENTS))


def _reach(comment: Comment, holdings: Holdings) -> list[str] | None:
    """Return what a comment outside the rows of data bears on, such as that of a heading. None means everything."""
    text = on_one_line(comment.text)
    names_tag = any(map(holdings.is_tag, holdings.names_in(text)))
    return None if names_tag or may_change_a_figure(text) or word_among(text, vocabulary.DOUBTFUL_STATUS) else []


def _reach_in_row(comment: Comment, table: RegisterSheet, row: Row, holdings: Holdings) -> list[str] | None:
    """Return what the comment of a cell in a row of data bears on. None means everything."""
    text, own = on_one_line(comment.text), holdings.reached_by(table, [row.number])
    others = functions_in_another_mode(text, table, own, holdings)
    others += functions_lacking(table, row, names, holdings) if (names := holdings.names_in(text)) else []
    if word_among(text, vocabulary.DOUBTFUL_STATUS) or _differs_from_row(text, table, row, comment.column):
        return None if own is None else [*own, *others]
    return others


def _differs_from_row(text: str, table: RegisterSheet, row: Row, column: int) -> bool:
    """Tell whether a comment gives a value or a vote that its row lacks, or another number than its own cell has."""
    texts, cell = [cell.text for cell in row.cells], cell_at(row, column)
    if states_value_beyond(text, table, texts) or not set(votes_in(" ".join(texts))).issuperset(votes_in(text)):
        return True
    numbers = set(_NUMBER.findall(_REFERENCE.sub(" ", text)))
    if is_figure(cell.text) and not numbers.issubset(_NUMBER.findall(cell.text)):
        return True
    return holds_quantity(text) and not (numbers and numbers.issubset(_NUMBER.findall(" ".join(texts))))
