"""Components from an instrument list: a row for each tag, and a column for each parameter."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction
from pathlib import Path

from rbd.errors import CONTROL, Location, ModelError, Problem, RbdError, column_letters
from rbd.exchange.tables.decimals import Decimals
from rbd.exchange.tables.headings import TAG, TYPE, Heading, could_be_tag, heading_scale, read_heading
from rbd.exchange.tables.reading import EMPTY, Cell, Row, Table, read_tables
from rbd.language.quantities import read_value, stand_in
from rbd.language.typography import plain
from rbd.model.declarations import ComponentDeclaration, Declarations, Doubt, Reference
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS, Value
from rbd.notices import Notice, listing

_TITLE_ROWS = 100
_FIGURE = re.compile(r"[-+]?[\d.,]*\d(e[-+]?\d+)?\s*[a-z%/]{0,8}", re.IGNORECASE)
_BLANK = {"", "-", "--", "n/a", "n.a.", "na"}


def read_instrument_lists(declared: Declarations, folder: Path) -> None:
    """Add the components of every ``components`` statement."""
    for (name, at), sheet in declared.tables:
        try:
            _read_list(declared, folder / name.replace("\\", "/"), sheet, at)
        except ModelError as error:
            raise ModelError([*declared.problems, *error.problems]) from None
        except RbdError as error:
            raise ModelError([*declared.problems, Problem(str(error), at)]) from None


def read_given_rows(declared: Declarations, table: Table) -> None:
    """Add the components of a table whose first row is known to hold the headings."""
    declared.sources.append(table.source)
    if len(table.rows) < 2:
        declared.notices.append(Notice("components has no rows"))
        return
    _, headings = _find_header(table.rows[:1])
    if not headings:
        message = (
            "components needs a heading called Tag, and one for a type or a parameter, such as Lambda DU (FIT). "
            f"Its headings are: {listing(table.source.headings, 12)}."
        )
        raise ModelError([*declared.problems, Problem(message)])
    _List(declared, table, 0, headings).read()


def _read_list(declared: Declarations, path: Path, sheet: str | None, at: Location | None) -> None:
    tables, notices = read_tables(path, lambda rows: len(_find_header(rows)[1]))
    if sheet is not None:
        tables = [table for table in tables if fold(table.source.sheet or "") == fold(sheet)]
        if not tables:
            raise ModelError.at(at, f"{path} has no sheet named {sheet}.")
    headers = [_find_header(table.rows) for table in tables]
    if not any(headings for _, headings in headers):
        raise ModelError.at(
            at,
            f"{path} has no heading row. It needs a column called Tag, and one for a type or a parameter, "
            "such as Lambda DU (FIT), parted by commas, semicolons or tabs.",
        )
    declared.sources.append(tables[0].source)
    declared.notices += notices
    for table, (index, headings) in zip(tables, headers, strict=True):
        if headings:
            _List(declared, table, index, headings).read()
        elif table.rows:
            declared.notices.append(
                Notice(
                    "Sheets are ignored that lack a Tag column, or a known column beside it", [table.source.sheet or ""]
                )
            )


def _find_header(rows: Sequence[Row]) -> tuple[int, dict[int, Heading]]:
    """The first row with a tag column and another that is known, and those columns' meanings."""
    for index, row in enumerate(rows[:_TITLE_ROWS]):
        headings = {column: found for column, cell in enumerate(row.cells) if (found := read_heading(cell.text))}
        if all(heading.meaning != TAG for heading in headings.values()):
            spare = [column for column, cell in enumerate(row.cells) if could_be_tag(cell.text)]
            if len(spare) != 1:
                continue
            headings[spare[0]] = Heading(TAG)
        if len(headings) > 1:
            return index, headings
    return 0, {}


def _at(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else EMPTY


class _List:
    def __init__(self, declared: Declarations, table: Table, index: int, headings: dict[int, Heading]) -> None:
        self.declared = declared
        self.table = table
        self.header = table.rows[index]
        self.rows = [row for row in table.rows[index + 1 :] if row.cells != self.header.cells]
        self.columns: dict[str, int] = {}
        self.scales: dict[str, Fraction | None] = {}
        self._read_header(headings)
        texts = (_at(row, self.columns[name]) for row in self.rows for name in self.scales)
        self.decimals = Decimals((plain(cell.text) for cell in texts if not cell.stored), table.separator)

    def _place(self, row: Row, column: int) -> Location:
        return Location(self.table.source, row.number, column + 1)

    def _fault(self, row: Row, column: int, message: str) -> None:
        self.declared.problems.append(Problem(message, self._place(row, column)))

    def _read_header(self, headings: dict[int, Heading]) -> None:
        units = self._unit_row(headings)
        of_votes = []
        for column, (meaning, unit) in headings.items():
            parameter = PARAMETERS.get(meaning)
            below = units.get(column, "")
            if parameter and unit and below and heading_scale(parameter, unit) != heading_scale(parameter, below):
                self._fault(self.header, column, f"The heading says {unit}, but the row beneath it says {below}.")
            unit = unit or below
            if parameter and parameter.holder == "vote":
                of_votes.append(self.header.cells[column].text)
            elif meaning in self.columns:
                earlier, given = self.columns[meaning], self.table.source.headings
                first = f'"{given[earlier]}"' if given else column_letters(earlier + 1)
                self._fault(self.header, column, f"This column and column {first} both give {meaning}. Keep one.")
            else:
                self.columns[meaning] = column
                if parameter:
                    self.scales[meaning] = heading_scale(parameter, unit) if unit and not parameter.choices else None
                    if unit and not parameter.choices and self.scales[meaning] is None:
                        self._fault(self.header, column, f"'{unit}' is not a unit of {meaning} that is known.")
        filled = {column for row in self.rows for column, cell in enumerate(row.cells) if cell.text}
        filled |= {column for column, cell in enumerate(self.header.cells) if cell.text}
        ignored = [
            _at(self.header, column).text or f"column {column_letters(column + 1)}"
            for column in sorted(filled - headings.keys())
        ]
        name = Path(self.table.source.name).name
        findings = {
            f"Columns of {name} that are ignored": ignored,
            f"Columns of {name} that are ignored, because a vote states this and not a component": of_votes,
        }
        self.declared.notices += [Notice(text, names) for text, names in findings.items() if names]
        self.unread = sorted(filled - headings.keys())

    def _unit_row(self, headings: dict[int, Heading]) -> dict[int, str]:
        """Take out a row of units beneath the headings, if there is one."""
        cells = {column: _at(self.rows[0], column).text.strip("()[] ") for column in headings} if self.rows else {}
        units = {column: text for column, text in cells.items() if text not in _BLANK}
        meanings = [(PARAMETERS.get(headings[column].meaning), unit) for column, unit in units.items()]
        if not units or not all(parameter and heading_scale(parameter, unit) for parameter, unit in meanings):
            return {}
        del self.rows[0]
        return units

    def read(self) -> None:
        in_doubt = []
        for row in self.rows:
            if self.table.separator and self._is_shifted(row):
                message = "This row has more cells than the heading row. Put a value with a separator in quotes."
                self._fault(row, len(self.header.cells), message)
                continue
            tag = self._name(row, TAG)
            values = {name: value for name in self.scales if (value := self._value(row, name, tag))}
            kind = self._name(row, TYPE) if TYPE in self.columns else ""
            if not tag:
                if values or kind:
                    self._fault(row, self.columns[TAG], "This row has data but no tag.")
                continue
            reference = (
                Reference(self.declared.type_names.first(kind), self._place(row, self.columns[TYPE])) if kind else None
            )
            place = self._place(row, self.columns[TAG])
            if any(_FIGURE.fullmatch(_at(row, column).text) for column in self.unread):
                in_doubt.append(self.declared.names.first(tag))
            self.declared.components.append(
                ComponentDeclaration(self.declared.names.first(tag), values, reference, place)
            )
        if in_doubt:
            name = Path(self.table.source.name).name
            self.declared.doubts.append(Doubt(f"A column of figures in {name} is not read", tuple(in_doubt)))

    def _is_shifted(self, row: Row) -> bool:
        """A bare decimal comma splits a number into two cells, and pushes the rest of the row along."""
        extra = row.cells[len(self.header.cells) :]
        if not extra or any(cell.text for cell in extra):
            return bool(extra)
        uneven = len(row.cells) > min(len(self.rows[0].cells), len(self.rows[-1].cells))
        return uneven and bool(re.search(r"(^|,)\d+,\d", self.table.separator.join(cell.text for cell in row.cells)))

    def _name(self, row: Row, meaning: str) -> str:
        cell = _at(row, self.columns[meaning])
        name = " ".join(cell.text.split())
        if cell.fault or CONTROL.search(name):
            self._fault(row, self.columns[meaning], f"This cell {cell.fault or 'holds a control character'}.")
            return ""
        if re.fullmatch(r"\d+[.,]0+", name) and fold(name) not in self.declared.names:
            return re.split("[.,]", name)[0]  # a numeric tag that passed through a spreadsheet
        return "" if plain(name).lower() in _BLANK and fold(name) not in self.declared.names else name

    def _value(self, row: Row, name: str, tag: str) -> Value | None:
        column, parameter = self.columns[name], PARAMETERS[name]
        cell = _at(row, column)
        text = plain(cell.text).strip()
        if text.lower() in _BLANK:
            return None
        try:
            if cell.fault:
                raise ValueError(f"This cell {cell.fault}.")
            text = text if cell.stored else self.decimals.plain(text)
            return read_value(parameter, text, tag, self._place(row, column), self.scales[name])
        except ValueError as error:
            self._fault(row, column, str(error))
        except ModelError as error:
            self.declared.problems += error.problems
        return stand_in(parameter)
