"""What a sheet holds and the model does not take. No figure is passed over without a word."""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from rbd.exchange.tables.headings import (
    DEFAULTS,
    FUNCTIONS,
    INSTRUMENTS,
    PIPES,
    Certainty,
    is_numbering,
    parameter_of,
    read_heading,
    unit_of,
)
from rbd.exchange.tables.measures import is_figure, is_unit, voting_in
from rbd.exchange.tables.reading import Cell, Table, cell_at
from rbd.exchange.tables.sheet import STRUCK_BUT_USED, TOTALS, Sheet
from rbd.exchange.tables.tags import listed_tags
from rbd.language.writer import quoted
from rbd.model.declarations import Doubt
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS
from rbd.notices import Notice

_FEWEST_NUMBERED = 3
_REAL_DATE = re.compile(r"(?:19[5-9]|2\d\d)\d-")
"""A workbook stores a duration as a date soon after 1900."""
_DURATION = re.compile(r"\d+:\d\d(?::\d\d)?")
_MEANING_OF_TAGS = {FUNCTIONS: "tags", INSTRUMENTS: "part_of", PIPES: "valves"}


class Unread(NamedTuple):
    """A column that matters, and the numbers of its rows that do. It ``holds`` figures, tags or votes."""

    column: int
    name: str
    holds: str
    rows: list[int]


class Finding(NamedTuple):
    """A warning, and the doubt that goes with it. That is on some ``rows``, or with None on the whole sheet."""

    notice: Notice
    doubt: str = ""
    rows: Sequence[int] | None = ()


def _holds_figure(cell: Cell) -> bool:
    """Also one that could not be read: a formula, an error, a duration, or a text that is partly struck through."""
    if cell.stored or is_figure(cell.text) or _DURATION.fullmatch(cell.text):
        return True
    if "struck" in cell.fault:
        return bool(re.match(r"\W*\d|SIL", cell.text))
    if "a date or time" in cell.fault:
        return not _REAL_DATE.match(cell.text)
    return "formula" in cell.fault or "an error" in cell.fault


def _count_rows(texts: Sequence[str], is_first: bool) -> bool:
    return (is_first or len(texts) >= _FEWEST_NUMBERED) and all(
        text.rstrip(".") == str(number) for number, text in enumerate(texts, start=1)
    )


def unread_columns(sheet: Sheet, tags: Container[str]) -> list[Unread]:
    """``tags`` are the folded names of the components."""
    taken = {at for at, item in sheet.headings.items() if at in sheet.parameters or item.meaning not in PARAMETERS}
    width = max((len(row.cells) for row in sheet.rows), default=0)
    found = []
    for column in sorted(set(range(width)) - taken - sheet.layout.shared):
        name = sheet.column_name(column)
        cells = {row.number: cell for row in sheet.rows if (cell := cell_at(row, column)).text}
        figures = [number for number, cell in cells.items() if _holds_figure(cell)]
        texts = [cells[number].text for number in figures]
        are_names = is_numbering(name) and all(re.fullmatch(r"\d[\d.]*", text) for text in texts)
        if figures and not are_names and (unit_of(name) or not _count_rows(texts, column == 0)):
            found.append(Unread(column, name, "figures", figures))
        elif named := [number for number, cell in cells.items() if _names_tags(sheet, number, cell.text, tags)]:
            found.append(Unread(column, name, "tags", named))
        elif sheet.kind == FUNCTIONS and (votes := [number for number, cell in cells.items() if voting_in(cell.text)]):
            found.append(Unread(column, name, "votes", votes))
    return found


def _names_tags(sheet: Sheet, row: int, text: str, tags: Container[str]) -> bool:
    """Whether a cell names any tag but those that its row is about."""
    if sheet.kind not in _MEANING_OF_TAGS:
        return False
    named = [fold(tag) for tag in listed_tags(text, tags) if fold(tag) in tags]
    own = [fold(name) for name in sheet.bearing.get(row, ())] if named else []
    return any(not any(name == tag or name.startswith(f"{tag}/") for name in own) for tag in named)


def borne_on_by_tags(sheet: Sheet, unread: Sequence[Unread], tags: Container[str]) -> Iterator[Doubt]:
    """A part that is dropped is in no function, so the doubt falls on the tags that its row names."""
    for item in unread:
        if item.holds == "tags" and sheet.kind == INSTRUMENTS:
            texts = (cell_at(row, item.column).text for row in sheet.rows if row.number in sheet.bearing)
            named = {fold(tag) for text in texts for tag in listed_tags(text, tags)}
            held = (part.tag for part in sheet.declared.components)
            names = [tag for tag in held if fold(tag) in named or fold(tag.rpartition("/")[0]) in named]
            yield Doubt(_not_read(sheet, item), tuple(names))


def _not_read(sheet: Sheet, item: Unread) -> str:
    return f'The column of {item.holds} "{item.name}" in {sheet.label} is not read'


def statement_for(sheet: Sheet, unread: Unread) -> str:
    """The statement that would read a column, with capitals for what only its author knows."""
    usual = read_heading(unread.name, FUNCTIONS if sheet.kind == FUNCTIONS else INSTRUMENTS)
    parameter = parameter_of(usual.meaning, sheet.kind) if usual else None
    meanings = {"tags": _MEANING_OF_TAGS.get(sheet.kind), "votes": "voting"}
    meaning = meanings.get(unread.holds, parameter.name if parameter else "PARAMETER")
    needs_unit = unread.holds == "figures" and not unit_of(unread.name) and (parameter is None or parameter.unit)
    return f"column {quoted(unread.name)} = {meaning}{' in UNIT' if needs_unit else ''}"


def findings(sheet: Sheet, unread: Sequence[Unread], reasons: dict[int, str]) -> Iterator[Finding]:
    """``reasons`` say why a column whose heading is known was left unread."""
    for item in unread:
        doubt = _not_read(sheet, item)
        ignoring = f"column {quoted(item.name)} = ignore"
        if item.column in sheet.headings:
            advice = f", because a vote states this and not a component. State it on the votes, and write: {ignoring}"
        else:
            advice = f". {reasons.get(item.column, '')} ".replace("  ", " ")
            advice += f"Write either {statement_for(sheet, item)} or {ignoring}"
            advice += ", in the model file that rbd import starts" * (sheet.whole and not sheet.declared.columns)
        yield Finding(Notice(doubt + advice), doubt, item.rows)
    reported = {item.column for item in unread}
    for column, reason in reasons.items():
        if column not in reported and reason:
            yield Finding(Notice(f'The column "{sheet.column_name(column)}" in {sheet.label} is not read. {reason}'))
    for text, numbers in sheet.doubted.items():
        said = set() if text == STRUCK_BUT_USED else set(sheet.doubted.get(STRUCK_BUT_USED, ()))
        rows = [number for number in numbers if number in sheet.bearing and not ("struck" in text and number in said)]
        if rows:
            yield Finding(Notice(f"{text} ({sheet.label})", [f"row {number}" for number in rows]), text, rows)
    for text, names in sheet.left_out.items():
        yield Finding(Notice(f"{text} ({sheet.label})", names, note=text == TOTALS))
    loose = [
        f'"{sheet.column_name(column)}" as {heading.meaning}'
        for column, heading in sheet.headings.items()
        if heading.certainty == Certainty.LOOSE and column in sheet.parameters
    ]
    if loose:
        yield Finding(Notice(f"Headings in {sheet.label} are read by some of their words", loose, note=True))
    if stray := list(_stray_values(sheet)):
        doubt = f"A value outside the table in {sheet.label} is not read"
        yield Finding(Notice(f"{doubt}; give it a column, or make it a default", stray), doubt, None)


def _stray_values(sheet: Sheet) -> Iterator[str]:
    """A parameter and its figure among the titles or footnotes, as in "Mission time: 20 y"."""
    others = (row for row in sheet.rows if row.number not in sheet.bearing and not any(c.struck for c in row.cells))
    for row in (*sheet.table.rows[: max(sheet.layout.index, 0)], *(() if sheet.kind == DEFAULTS else others)):
        pieces = [piece.strip() for cell in row.cells for piece in re.split("[:=]", cell.text) if piece.strip()]
        for name, figure in pairwise(pieces):
            heading = read_heading(name) if is_figure(figure) and not is_unit(name) else None
            if heading and heading.meaning in PARAMETERS:
                yield f"{heading.meaning} in row {row.number}"


def holds_figures(table: Table) -> bool:
    """Whether a sheet that is not read has any figure but the numbers of its rows."""
    first = [row.cells[0].text for row in table.rows if row.cells and _holds_figure(row.cells[0])]
    others = (cell for row in table.rows for cell in row.cells[1:])
    return any(map(_holds_figure, others)) or not _count_rows(first, is_first=True)
