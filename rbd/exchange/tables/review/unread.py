"""Says what a column or a sheet that is not read may be, and offers the statements that would read it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rbd.codes import tables as codes
from rbd.exchange.tables.cells.measures import is_figure, voting_in
from rbd.exchange.tables.formats.grid import EMPTY, Cell, FaultKind, Row, Table, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import (
    heads_remarks,
    mentions,
    role_named,
    trip_named,
    without_subsystem,
    word_among,
)
from rbd.exchange.tables.headings.documents import CREDITS
from rbd.exchange.tables.headings.heading import Certainty, SheetKind, parameter_of
from rbd.exchange.tables.headings.meanings import heads_numbering, read_heading, subsystem_in
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.sentences import holds_quantity, may_change_a_figure, modes_in, sentences_of, votes_in
from rbd.exchange.tables.headings.statements import ColumnStatements
from rbd.exchange.tables.headings.titles import unit_of
from rbd.exchange.tables.headings.vocabulary import IGNORE, MODEL, NEEDS, PART, PART_OF, REMARK, VALVES, VOTING
from rbd.exchange.tables.layouts.closing_rows import is_real_date
from rbd.exchange.tables.layouts.other_columns import are_row_numbers
from rbd.exchange.tables.ledger import CellState, Ledger, Message, SheetLedger, sheet_label, sheet_name
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS

_DURATION = re.compile(r"\d+:\d\d(?::\d\d)?")
_NUMBER_OF_DOCUMENT = re.compile(r"[A-Z]{0,2}\d{0,6}(?:\.\d)?")
"""The number of a revision, a page or a document, such as 0, B, C1 or 1.1."""
_MEANINGS_OF_TAGS = {
    SheetKind.FUNCTIONS: tuple(vocabulary.NAME_OF_SUBSYSTEM.values()),
    SheetKind.INSTRUMENTS: (PART_OF, PART, NEEDS),
    SheetKind.PIPES: (VALVES,),
}
"""What an unread column of tags may mean on each kind of sheet."""
_OWN_INSTRUCTIONS = "How to fill in this workbook"
"""The title of the instructions in the workbook that ``rbd example register`` writes."""
_MOST_HEADINGS = 30
_FEWEST_DEFAULTS = 2


def _holds_figure(cell: Cell) -> bool:
    """Tell whether a cell holds a figure, or may hold a figure that could not be read."""
    if cell.stored or is_figure(cell.text) or _DURATION.fullmatch(cell.text):
        return True
    if cell.fault is None:
        return False
    if cell.fault.kind is FaultKind.PARTLY_STRUCK:
        return bool(re.match(r"\W*\d|SIL", cell.text))
    if cell.fault.kind is FaultKind.DATE:
        return not is_real_date(Row(0, [cell]), 0)
    return cell.fault.kind not in (FaultKind.TRUTH_VALUE, FaultKind.OTHER_OBJECT)


def holds_figures(table: Table) -> bool:
    """Tell whether a sheet has a figure that neither numbers a row nor belongs to a label such as "Revision"."""
    if _is_glossary(table):
        table = table._replace(rows=[row for row in table.rows if not _only_explains_a_term(row)])
    rows = [row for row in _without_numbers_of_documents(table) if not _is_labelled_remark(row)]
    first_column = [row.cells[0].text for row in rows if row.cells and _holds_figure(row.cells[0])]
    if any(_holds_figure(cell) for row in rows for cell in row.cells[1:]) or not are_row_numbers(first_column, True):
        return True
    texts = {cell.text for row in table.rows for cell in row.cells if " " in cell.text}
    if any(may_change_a_figure(sentence) for text in texts for sentence in sentences_of(text)):
        return True
    labels_with_values = (pairwise(cell.text.rstrip(":= ") for cell in row.cells if cell.text) for row in table.rows)
    return any(modes_in(f"{label}: {value}") for pairs in labels_with_values for label, value in pairs)


def _is_glossary(table: Table) -> bool:
    """Tell whether the name of a sheet, or its first row, says that it explains terms."""
    titles = [table.source.sheet or "", *(cell.text for row in table.rows[:1] for cell in row.cells)]
    return any(word_among(title, vocabulary.GLOSSARIES) for title in titles)


def _only_explains_a_term(row: Row) -> bool:
    """Tell whether a row is an abbreviation or a vote with its meaning. That meaning may name a vote or a mode."""
    texts = [cell.text for cell in row.cells if cell.text]
    term, *meaning = re.split(r" ?[=:] ?| [-–] ", texts[0], maxsplit=1) if len(texts) == 1 else texts or [""]
    is_abbreviation = bool(votes_in(term)) or sum(map(str.isupper, term)) > 1
    if not (meaning and is_abbreviation) or " " in term or any(map(is_figure, meaning)):
        return False
    return not holds_quantity(f"{term} = {' '.join(meaning)}")


def _without_numbers_of_documents(table: Table) -> Iterator[Row]:
    """Yield the rows without the numbers under a title such as "Rev" or "Page". An empty row ends such a column."""
    columns: set[int] = set()
    last_number = 0
    for number, cells in table.rows:
        if number > last_number + 1:
            columns = set()
        columns = {
            column
            for column, cell in enumerate(cells)
            if (column in columns and _NUMBER_OF_DOCUMENT.fullmatch(cell.text))
            or (cell.text and heads_numbering(cell.text) and heads_remarks(cell.text))
        }
        numbers = {column for column in columns if _holds_figure(cells[column])}
        yield Row(number, [EMPTY if column in numbers else cell for column, cell in enumerate(cells)])
        last_number = number


def _is_labelled_remark(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell.text]
    if len(filled) != 2 or mentions(filled[0].text, vocabulary.COMMENTS):
        return False
    return heads_remarks(filled[0].text) and not may_change_a_figure(filled[1].text)


def unread_column(sheet: RegisterSheet, column: int, rows: Sequence[Row], holdings: Holdings, reason: str) -> Message:
    """Return the finding on a column that is not read. ``reason`` says why it was withheld, if it was."""
    cells = [cell_at(row, column) for row in rows]
    content, meanings = _likely_meanings(sheet, column, cells, holdings)
    text = f'The column of {content} "{sheet.column_name(column)}" in {sheet.label} is not read'
    heading, statement = sheet.layout.all_headings.get(column), sheet.statements.find(sheet.layout.title(column).names)
    if heading and heading.meaning in PARAMETERS and PARAMETERS[heading.meaning].holder == "vote":
        text, meanings = f"{text}, because a vote states this and not a component", []
    meanings = [meaning for meaning in meanings if not (statement and meaning.startswith(statement.meaning))]
    meanings += [IGNORE] if content != "text" else [REMARK, IGNORE]
    choices = tuple(sheet.column_statement(column, meaning) for meaning in meanings)
    if statement and statement.sheet:  # A second statement for this sheet would be an error.
        text, choices = f"{text}. Change the statement about it, for example to = {meanings[0]}", ()
    return Message(codes.WITHHELD_COLUMN if reason else codes.UNREAD_COLUMN, f"{text}. {reason}".rstrip(". "), choices)


def _likely_meanings(
    sheet: RegisterSheet, column: int, cells: Sequence[Cell], holdings: Holdings
) -> tuple[str, list[str]]:
    """Say what a column holds, and which meanings would fit that. Capitals stand for what only its author knows."""
    name, texts = sheet.column_name(column), {cell.text for cell in cells}
    kind = SheetKind.FUNCTIONS if sheet.sibling else sheet.kind
    if any(fold(text) in sheet.declared.type_names for text in texts) and sheet.kind != SheetKind.DEVICES:
        return "types", [PART] if MODEL in sheet.columns else [MODEL, PART]
    if kind == SheetKind.SCENARIOS and any(map(_holds_figure, cells)):
        return "figures", [*CREDITS, "modifier", REMARK]
    if any(map(_holds_figure, cells)):
        if kind == SheetKind.FUNCTIONS and mentions(name, vocabulary.OTHER_LAYERS):
            return "figures", []
        subsystem = subsystem_in(name) if kind == SheetKind.FUNCTIONS else ""
        usual = read_heading(
            without_subsystem(name) if subsystem else name,
            kind if not subsystem and kind == SheetKind.FUNCTIONS else SheetKind.INSTRUMENTS,
        )
        parameter = parameter_of(usual.meaning, kind, subsystem) if usual else None
        needs_unit = not unit_of(name) and (parameter is None or parameter.unit)
        of_subsystem = f" of {vocabulary.NAME_OF_SUBSYSTEM[subsystem]}" if subsystem else ""
        return "figures", [
            f"{parameter.name if parameter else 'PARAMETER'}{of_subsystem}{' in UNIT' if needs_unit else ''}"
        ]
    if sheet.kind in _MEANINGS_OF_TAGS and any(
        holdings.is_tag(tag) for text in texts for tag in holdings.names_in(text)
    ):
        return "tags", list(_MEANINGS_OF_TAGS[sheet.kind])
    if kind == SheetKind.FUNCTIONS:
        if any(map(voting_in, texts)):
            return "votes", [VOTING]
        if all(map(trip_named, texts)):
            return "text", ["trip"]
        if all(map(role_named, texts)):
            return "text", [vocabulary.SUBSYSTEM]
        if any(re.match(r"(?i)(low|high)( demand)?$|continuous", text) for text in texts):
            return "text", ["demand"]
    return "text", []


def review_unread_sheet(
    ledger: Ledger, sheet: SheetLedger, table: Table, holdings: Holdings, reason: str, is_of_list: bool
) -> None:
    """Account for a sheet with unknown headings. It is a remark, unless it holds figures or known names."""
    source = table.source
    texts = {cell.text for row in table.rows for cell in row.cells if cell.text}
    is_own_text = cell_at(table.rows[0], 0).text == _OWN_INSTRUCTIONS
    names = (
        []
        if is_own_text
        else [key for text in texts for name in holdings.names_in(text) for key in holdings.components_of(name)]
    )
    has_figures = not is_own_text and holds_figures(table)
    if not (names or has_figures or reason):
        for row in table.rows:
            sheet.claim_row(row.number, CellState.REMARK)
        return
    content = "holds figures" if has_figures else "names tags or functions of the model"
    why = "it lacks a Tag column, or a known column beside it" if is_of_list else "its headings are not known"
    text = f"The {sheet_label(source)} is not read" + (
        f". {reason.rstrip('.')}" if reason else f", because {why}, although it {content}"
    )
    holds_defaults = not is_of_list and _count_defaults(table) >= _FEWEST_DEFAULTS
    kinds = (IGNORE,) if is_of_list else ("defaults", IGNORE) if holds_defaults else (IGNORE, "KIND")
    choices = tuple(f"sheet {quoted(sheet_name(source))} = {kind}" for kind in kinds)
    cells = [(row.number, column) for row in table.rows for column, cell in enumerate(row.cells) if cell.text]
    message = Message(codes.WITHHELD_SHEET if reason else codes.UNREAD_SHEET, text, choices, is_sure=holds_defaults)
    ledger.leave_open(message, source, cells, sorted(names) if holdings.functions_with(names) else None)


def _count_defaults(table: Table) -> int:
    """Count the rows that hold just the name of a parameter and a figure. Return 0 if the sheet also has a table."""
    rows = [[cell.text for cell in row.cells if cell.text] for row in table.rows]
    if any(len(texts) > 3 for texts in rows):
        return 0
    headings = (read_heading(texts[0]) for texts in rows if len(texts) > 1 and is_figure(texts[1]))
    return sum(bool(item and item.meaning in PARAMETERS and item.certainty > Certainty.LOOSE) for item in headings)


def statements_for_headings(table: Table, statements: ColumnStatements) -> Iterator[str]:
    """Offer a statement for each text that is not understood in the row above the first figures of an unread table."""
    for above, row in zip(table.rows, table.rows[1:], strict=False):
        texts = [on_one_line(cell.text) for cell in above.cells if cell.text]
        if any(is_figure(cell.text) for cell in row.cells) and len(texts) > 1:
            for text in texts[:_MOST_HEADINGS]:
                heading = read_heading(text) or read_heading(text, SheetKind.FUNCTIONS)
                if not (
                    is_figure(text) or (heading and heading.certainty > Certainty.LOOSE) or statements.find((text,))
                ):
                    yield statements.statement(text, "MEANING")
            return
