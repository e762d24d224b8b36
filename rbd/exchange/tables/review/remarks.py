"""Searches the remarks of a row for what does bear on a figure: a missing tag, a status, a value or a mode."""

from __future__ import annotations

import re
from collections.abc import Iterable

from rbd.codes import tables as codes
from rbd.exchange.tables.cells.measures import is_figure, is_unit, unit_in
from rbd.exchange.tables.cells.tags import listed_tags
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import is_titled, mentions, word_among
from rbd.exchange.tables.headings.heading import Certainty, Heading, SheetKind
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.sentences import modes_in
from rbd.exchange.tables.headings.vocabulary import FUNCTION, NEEDS, REMARK, STATUS
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.nodes import Requirement

_WORDS_OF_NEED = "needs, requires, powered by, supplied by, fed by, fed from, via, through, depends on"
_MEANINGS_OF_MODES = {name: f"{name} {quoted(word)}" for name, word in vocabulary.CAUTIOUS_MODES.items()}
_NUMBER = r"(?<![\w.,-])(\d+(?:[.,]\d+)?(?:e-?\d+)?)"
_INTERVAL_OR_RATE = re.compile(
    rf"{_NUMBER}\s?(?:months?|years?|yrs?|y|monate?n?|jahre?n?|mois|ans?|maand(?:en)?|jaar|(?-i:FIT))"
    r"\b(?! (?:ago|old))",
    re.IGNORECASE,
)
_TARGET = re.compile(rf"\b(?:SIL|RRF|PFD|PFDavg|PFH)[\s=:<>≤≥]+(?:of )?{_NUMBER}", re.IGNORECASE)


def _leave_open(sheet: RegisterSheet, row: Row, column: int, message: Message, names: list[str] | None) -> None:
    quoting = message._replace(quote=on_one_line(cell_at(row, column).text))
    sheet.ledger.leave_open(quoting, sheet.table.source, [sheet.position(row.number, column)], names)


def review_name(sheet: RegisterSheet, row: Row, column: int, holdings: Holdings) -> None:
    """Leave the name of a tag or a function open if it holds a status, as "XV-2 (future)" does."""
    text = on_one_line(cell_at(row, column).text)
    if word_among(text, vocabulary.DOUBTFUL_STATUS) and not cell_at(row, column).struck:
        choices = (_skip(sheet, column, text), sheet.read_statement(row, column, '"NAME"'))
        message = Message(codes.DOUBTFUL_STATUS, _says_status(sheet, column), choices)
        _leave_open(sheet, row, column, message, holdings.reached_by(sheet, [row.number]))


def review_modes(sheet: RegisterSheet, row: Row, column: int, heading: Heading, holdings: Holdings) -> None:
    """Leave a remark open if it speaks of high demand or of energising to trip, and a function is not read so."""
    cell = cell_at(row, column)
    if not modes_in(cell.text) or cell.struck or (heading.meaning == REMARK and heading.certainty == Certainty.STATED):
        return
    if functions := functions_in_another_mode(cell.text, sheet, holdings.reached_by(sheet, [row.number]), holdings):
        text = (
            f'A cell under "{sheet.column_name(column)}" in {sheet.label} speaks of high demand or of energising to '
            "trip, but its function is not read so"
        )
        choices = [sheet.read_statement(row, column, REMARK)]
        if sheet.kind == SheetKind.FUNCTIONS or sheet.sibling:
            choices[:0] = (sheet.read_statement(row, column, _MEANINGS_OF_MODES[name]) for name in modes_in(cell.text))
        _leave_open(sheet, row, column, Message(codes.REMARK_STATES_MODE, text, tuple(choices)), functions)


def functions_in_another_mode(
    text: str, sheet: RegisterSheet, names: Iterable[str] | None, holdings: Holdings
) -> list[str]:
    """Return the functions over some names, or among all, whose requirements lack a mode that a text speaks of.

    A data sheet says for which demand modes a device is fit, which says nothing about a function.
    """
    modes = set(modes_in(text)) - ({"demand"} if sheet.kind == SheetKind.DEVICES else set())
    functions = holdings.functions if names is None else holdings.functions_with(names)
    requirements = (holdings.requirements[name] for name in functions if name in holdings.requirements)
    return [item.block for item in requirements if not modes <= _cautious_modes_of(item)]


def _cautious_modes_of(requirement: Requirement) -> set[str]:
    trip = requirement.values.get("trip")
    states = {"demand": requirement.high_demand, "trip": trip is not None and trip.word == "energise"}
    return {criterion for criterion, is_stated in states.items() if is_stated}


def review_remark(sheet: RegisterSheet, row: Row, column: int, heading: Heading, holdings: Holdings) -> None:
    """Leave a remark open if it may bear on a figure after all. What the map calls a remark is not searched."""
    cell, title = cell_at(row, column), sheet.layout.title(column).own
    if cell.struck or (heading.meaning == REMARK and heading.certainty == Certainty.STATED):
        return
    is_free_text = heading.meaning == STATUS or mentions(title, vocabulary.COMMENTS)
    status = word_among(cell.text, vocabulary.DOUBTFUL_STATUS)
    if status and (is_free_text or len(status) == len(cell.text)):
        _report_status(sheet, row, column, heading, holdings)
    elif is_free_text and _states_another_value(sheet, row, column):
        text = f'A cell under "{sheet.column_name(column)}" in {sheet.label} states a value that its row does not have'
        message = Message(codes.STRAY_VALUE, text, (sheet.read_statement(row, column, REMARK),))
        _leave_open(sheet, row, column, message, holdings.reached_by(sheet, [row.number]))
    elif names := holdings.names_in(cell.text):
        if is_free_text or len(listed_tags(cell.text)) == len(names):
            _review_names(sheet, row, column, heading, names, holdings)
    elif heading.meaning == REMARK and _is_unexpected_quantity(title, cell.text):
        text = f'A figure under "{sheet.column_name(column)}" in {sheet.label} is not read'
        choices = (sheet.column_statement(column, "PARAMETER"), sheet.column_statement(column, REMARK))
        message = Message(codes.UNREAD_COLUMN, text, choices)
        _leave_open(sheet, row, column, message, holdings.reached_by(sheet, [row.number]))


def _states_another_value(sheet: RegisterSheet, row: Row, column: int) -> bool:
    """Tell whether a sentence gives an interval, a rate or a function's target that no other cell of its row has.

    An example is "Test interval extended to 48 months". The SIL in a remark on a device is no target.
    """
    text = cell_at(row, column).text
    if sheet.kind == SheetKind.DEFAULTS or is_figure(text):
        return False  # The reader of defaults judges its own remarks, and a lone figure is an unread column.
    return states_value_beyond(text, sheet, (cell.text for index, cell in enumerate(row.cells) if index != column))


def states_value_beyond(text: str, sheet: RegisterSheet, others: Iterable[str]) -> bool:
    """Tell whether a text gives an interval, a rate or a function's target whose number is in none of some cells."""
    stated = _INTERVAL_OR_RATE.findall(text) + (_TARGET.findall(text) if sheet.kind == SheetKind.FUNCTIONS else [])
    return bool(stated) and not {number for other in others for number in re.findall(_NUMBER, other)}.issuperset(stated)


def _is_unexpected_quantity(title: str, text: str) -> bool:
    """Tell whether a remark is only a time or a rate, under a title that promises no figure."""
    if not (is_figure(text) and len(unit_in(text)) > 1 and is_unit(unit_in(text))):
        return False
    return not (mentions(title, vocabulary.REMARKS_WITH_FIGURES) or is_titled(title, "pst, pvst"))


def _skip(sheet: RegisterSheet, column: int, text: str) -> str:
    return f"skip {quoted(sheet.column_name(column))} = {quoted(text)}"


def _says_status(sheet: RegisterSheet, column: int) -> str:
    return f'A row is read although "{sheet.column_name(column)}" in {sheet.label} suggests that the row may not apply'


def _report_status(sheet: RegisterSheet, row: Row, column: int, heading: Heading, holdings: Holdings) -> None:
    text = on_one_line(cell_at(row, column).text)
    choices = (_skip(sheet, column, text), sheet.read_statement(row, column, REMARK))
    is_deleted = heading.meaning == STATUS and word_among(text, vocabulary.DELETED) == text
    is_on_hold = word_among(text, vocabulary.DOUBTFUL_STATUS).lower() == "hold"
    message = Message(
        codes.DOUBTFUL_STATUS, _says_status(sheet, column), choices[::-1] if is_on_hold else choices, is_sure=is_deleted
    )
    _leave_open(sheet, row, column, message, holdings.reached_by(sheet, [row.number]))


def functions_lacking(
    sheet: RegisterSheet, row: Row, names: list[str], holdings: Holdings, *, lists_functions: bool = False
) -> list[str]:
    """Return the functions that hold the subject of a row but not a tag in its remark, or the other way round."""
    own = holdings.reached_by(sheet, [row.number])
    tags = [name for name in names if holdings.is_tag(name)]
    if own is None:
        lacking = list(holdings.functions) if tags else []
    else:
        of_row = [name for name in own if name in holdings.functions] or holdings.functions_with(own)
        lacking = [function for function in of_row if not all(holdings.holds(function, tag) for tag in tags)]
        if not of_row and sheet.kind == SheetKind.INSTRUMENTS:  # The row may be a part that no function has got.
            lacking = holdings.functions_with(names)
        if lists_functions:
            lacking += [name for name in names if name in holdings.functions and name not in of_row]
    return lacking


def _review_names(
    sheet: RegisterSheet, row: Row, column: int, heading: Heading, names: list[str], holdings: Holdings
) -> None:
    lacking = functions_lacking(sheet, row, names, holdings, lists_functions=heading.meaning == FUNCTION)
    if not lacking:
        return
    tags = [name for name in names if holdings.is_tag(name)]
    choices = [sheet.read_statement(row, column, REMARK)]
    if tags and (sheet.sibling or sheet.kind == SheetKind.INSTRUMENTS):
        needs = sheet.read_statement(row, column, f"{NEEDS} {quoted(', '.join(tags))}")
        choices.insert(0 if word_among(cell_at(row, column).text, _WORDS_OF_NEED) else 1, needs)
    text = (
        f'A cell under "{sheet.column_name(column)}" in {sheet.label} links a function to a tag that is not in the '
        "function"
    )
    _leave_open(sheet, row, column, Message(codes.REMARK_NAMES_TAG, text, tuple(choices)), lacking)
