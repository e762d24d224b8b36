"""Reads the hazards and the scenarios of a LOPA worksheet, which has a row for each scenario."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial

from rbd.codes import tables as codes
from rbd.errors import Location, Problem, printable
from rbd.exchange.tables.cells.measures import is_blank, says_none
from rbd.exchange.tables.cells.spelling import split_words
from rbd.exchange.tables.documents.amended_layers import check_amended_layers
from rbd.exchange.tables.documents.layers import LayerReader, RowFacts
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings.documents import CAUSE, HAZARD, SCENARIO
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.vocabulary import DESCRIPTION, IGNORE, REMARK, STATUS
from rbd.exchange.tables.layouts.closing_rows import is_row_of_totals
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.sheet import STRUCK_ROW, TOTAL_ROW, RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.declarations import Declarations, Hazard, Reference, Scenario
from rbd.model.names import fold
from rbd.model.parameters import HOURS_PER_YEAR, Parameter, Value
from rbd.model.scenarios import FREQUENCY, MODIFIER, TOLERABLE
from rbd.notices import Notice

_LONGEST_NAME = 100


@dataclass
class _HazardRows:
    """What all the rows of one hazard say together."""

    name: str
    location: Location | None
    tolerable: list[Value] = field(default_factory=list)
    scenarios: set[str] = field(default_factory=set)
    """The folded names of its scenarios."""
    rows: list[tuple[RegisterSheet, Row]] = field(default_factory=list)
    functions: set[str] = field(default_factory=set)


class ScenarioReader:
    """Reads all the worksheets of a register. The rows that name one hazard are its scenarios, on whichever sheet."""

    def __init__(self, declared: Declarations, holdings: Holdings) -> None:
        self._declared, self._holdings = declared, holdings
        self._hazards: dict[tuple[str, ...], _HazardRows] = {}
        self._facts: dict[tuple[str, str], RowFacts] = {}
        for name, tolerable, location in declared.hazards:
            scenarios = {fold(item.name) for item in declared.scenarios if item.hazard.name == name}
            self._hazards[_key(name)] = _HazardRows(name, location, [tolerable], scenarios)

    def read(self, sheets: Sequence[RegisterSheet]) -> None:
        """Declare a scenario for each row, and then each hazard with the lowest tolerable frequency of its rows."""
        for sheet in sheets:
            self._read_sheet(sheet)
        read = [hazard for hazard in self._hazards.values() if hazard.rows]
        names = {hazard.name for hazard in read}
        self._declared.hazards[:] = [hazard for hazard in self._declared.hazards if hazard.name not in names]
        for hazard in read:
            self._declare(hazard)
        self._warn_of_hazards_that_may_be_one()
        self._declared.checks_of_amendments.append(partial(check_amended_layers, self._facts, self._holdings))

    def _read_sheet(self, sheet: RegisterSheet) -> None:
        _refuse_rival_frequencies(sheet)
        layers = LayerReader(sheet, self._holdings)
        name_column = sheet.columns.get(HAZARD, sheet.columns.get(SCENARIO))
        row_of_hazard = None
        for row in sheet.aligned_rows():
            filled = _filled_columns(sheet, row)
            if is_row_of_totals(row) and filled.isdisjoint(
                [*_columns_of(sheet, FREQUENCY), *_columns_of(sheet, TOLERABLE)]
            ):
                sheet.leave_out(TOTAL_ROW, row)
                continue
            of_hazard = {name_column, *_columns_of(sheet, TOLERABLE)}
            if name_column in filled:
                row_of_hazard = row
            if filled and all(cell_at(row, column).struck for column in filled - of_hazard or filled):
                sheet.leave_out(STRUCK_ROW, row)
            elif filled <= of_hazard:
                if len(filled) > 1:
                    self._join_hazard(sheet, row, row_of_hazard, name_column)
            elif len(filled) > 1 or min(filled) > min(sheet.headings):
                hazard = self._join_hazard(sheet, row, row_of_hazard, name_column)
                self._read_scenario(sheet, row, hazard, layers)

    def _join_hazard(
        self, sheet: RegisterSheet, row: Row, row_of_hazard: Row | None, column: int | None
    ) -> _HazardRows:
        """Add a row to its hazard. A row that names no hazard continues the hazard above it."""
        text = on_one_line(sheet.read_text(row_of_hazard, column)) if row_of_hazard else ""
        if not text and column is not None:
            message = "This scenario names no hazard, and no row above it does. Fill in its hazard."
            sheet.refuse(row, column, message, code="scenario_without_hazard")
        text = text or f"{sheet.label}, row {row.number}"
        if _key(text) not in self._hazards:
            name = text[:_LONGEST_NAME].strip()
            name = self._declared.names.unique(f"Hazard {name}" if fold(name) in self._holdings.defined else name)
            self._hazards[_key(text)] = _HazardRows(name, sheet.place(row, column or 0))
        hazard = self._hazards[_key(text)]
        hazard.tolerable += _values(sheet, row, TOLERABLE, hazard.name)
        hazard.rows.append((sheet, row))
        for member in filter(None, (row, row_of_hazard)):
            sheet.names_by_row[member.number].append(hazard.name)
        return hazard

    def _read_scenario(self, sheet: RegisterSheet, row: Row, hazard: _HazardRows, reader: LayerReader) -> None:
        cause = sheet.read_name(row, CAUSE)
        wish = (sheet.read_name(row, SCENARIO) or cause or hazard.name)[:_LONGEST_NAME].strip()
        name = self._declared.names.first(wish)
        if fold(name) in hazard.scenarios or fold(name) in self._holdings.defined:
            name = self._declared.names.unique(wish)
        hazard.scenarios.add(fold(name))
        layers, failed = reader.read(row, name)
        self._facts[hazard.name, name] = reader.facts
        functions = [layer.name for layer in layers if layer.name in self._holdings.functions]
        hazard.functions.update(functions)
        sheet.names_by_row[row.number] += functions
        modifiers = tuple(_values(sheet, row, MODIFIER, name))
        frequency = next(_values(sheet, row, FREQUENCY, name), None)
        if frequency is None:
            message = "This scenario has no frequency. Give how often its initiating event happens, such as 0.1/y."
            sheet.refuse(
                row, sheet.columns[FREQUENCY.name], message, code="scenario_without_frequency", subjects=[name]
            )
            return
        place = sheet.place(row, sheet.columns.get(SCENARIO, min(sheet.headings)))
        scenario = Scenario(name, Reference(hazard.name, place), frequency, layers, modifiers, failed, place)
        self._declared.scenarios.append(scenario)
        if cause and cause != wish and name != hazard.name:
            self._declared.notes.append((Reference(name, place), printable(cause)))

    def _declare(self, hazard: _HazardRows) -> None:
        if not hazard.tolerable:
            message = (
                f"{hazard.name} has no tolerable frequency. Fill it in, explain its column as in "
                f'column "HEADING" = tolerable in /y, or write: hazard {quoted(hazard.name)}(tolerable = 1e-5/y)'
            )
            problem = Problem(message, hazard.location, code="hazard_without_tolerable", subjects=[hazard.name])
            self._declared.problems.append(problem)
            self._declared.scenarios[:] = [item for item in self._declared.scenarios if item.hazard.name != hazard.name]
            return
        lowest = min(hazard.tolerable, key=lambda value: value.number)
        self._declared.hazards.append(Hazard(hazard.name, lowest, hazard.location))
        if any(value.number != lowest.number for value in hazard.tolerable) and lowest.known:
            text = "A hazard has several tolerable frequencies, and takes the lowest"
            subject = f"{hazard.name} ({lowest.number * HOURS_PER_YEAR:.3g}/y)"
            self._declared.notices.append(Notice(text, [subject], code=codes.ROWS_DISAGREE))

    def _warn_of_hazards_that_may_be_one(self) -> None:
        """Open a finding where scenarios are not added up, although they may lead to the same hazard."""
        guarded: dict[str, list[_HazardRows]] = {}
        for key, hazard in self._hazards.items():
            for function in hazard.functions:
                guarded.setdefault(function, []).append(hazard)
            shorter = (self._hazards.get(key[:length]) for length in range(1, min(len(key), 20)))
            for other in (other for other in shorter if other and other.functions & hazard.functions):
                sheet, row = hazard.rows[0]
                column = sheet.columns.get(HAZARD, sheet.columns.get(SCENARIO, 0))
                text = (
                    f"The hazards {other.name} and {hazard.name} are treated separately, but they may be the same "
                    "hazard"
                )
                choice = sheet.read_statement(row, column, quoted(other.name))
                sheet.leave_open(Message(codes.SPLIT_HAZARD, text, (choice,)), row, column)
        for hazards in (hazards for hazards in guarded.values() if len(hazards) > 1):
            for sheet, row in (entry for hazard in hazards for entry in hazard.rows if HAZARD not in entry[0].columns):
                text = f"No column of {sheet.label} names the hazard, so the scenarios of a function are not added up"
                choice = sheet.statements.statement("HEADING", HAZARD)
                sheet.leave_open(Message(codes.SPLIT_HAZARD, text, (choice,)), row, sheet.columns[FREQUENCY.name])


def _key(name: str) -> tuple[str, ...]:
    """Return the words of a hazard's name, so that letter case and punctuation do not split a hazard."""
    return tuple(split_words(name)) or (name,)


def _filled_columns(sheet: RegisterSheet, row: Row) -> set[int]:
    """Return the columns in which a row says something about a scenario."""
    return {
        column
        for column, heading in sheet.headings.items()
        if heading.meaning not in (REMARK, IGNORE, STATUS, DESCRIPTION) and not is_blank(cell_at(row, column).text)
    }


def _columns_of(sheet: RegisterSheet, parameter: Parameter) -> list[int]:
    return [column for column, own in sheet.parameters.items() if own is parameter]


def _values(sheet: RegisterSheet, row: Row, parameter: Parameter, owner: str) -> Iterator[Value]:
    for column in _columns_of(sheet, parameter):
        if says_none(cell_at(row, column).text):
            sheet.read_text(row, column)
        elif value := sheet.read_value(row, column, parameter, owner):
            yield value


def _refuse_rival_frequencies(sheet: RegisterSheet) -> None:
    first, *others = _columns_of(sheet, FREQUENCY)
    for column in others:
        message = f'This column and "{sheet.column_name(first)}" both give the frequency of the initiating event.'
        choices = [sheet.column_statement(either, REMARK) for either in (column, first)]
        if choices[0] == choices[1]:  # A statement cannot tell two columns with the same heading apart.
            message, choices = f"{message} Remove one column, or give it another heading.", []
        sheet.refuse(sheet.heading_row, column, message, code="rival_columns", subjects=["frequency"], choices=choices)
