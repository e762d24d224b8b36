"""A sheet's cells as values: the unit that each has, wherever that is stated, and its decimal mark."""

from __future__ import annotations

from fractions import Fraction
from typing import Protocol

from rbd.errors import Location, ModelError, Problem
from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.decimals import Decimals
from rbd.exchange.tables.headings import DEFAULTS, Certainty, Heading
from rbd.exchange.tables.measures import is_blank, is_unit, scale_of, spelt
from rbd.exchange.tables.reading import Row, Table, cell_at
from rbd.language.quantities import read_value, stand_in
from rbd.language.typography import plain
from rbd.model.declarations import Declarations
from rbd.model.parameters import Parameter, Value

_NAMES = (v.TAG, v.TYPE, v.MODEL, v.FUNCTION, v.TAGS, v.FROM, v.TO, v.PARAMETER)
STRUCK_CELL = "A struck-through cell is read, as its row is not struck through"
_BORROWED_MARK = (
    'A number under "{}" may be a thousand times larger: its mark is read as a decimal one, as in other columns. '
    "Write it with no mark, or with four decimals"
)


class _Sheet(Protocol):
    """What is needed of a ``sheet.Sheet``, which holds its quantities and so cannot be imported here."""

    table: Table
    kind: str
    whole: bool
    declared: Declarations
    header: Row
    rows: list[Row]
    headings: dict[int, Heading]
    columns: dict[str, int]
    parameters: dict[int, Parameter]
    doubted: dict[str, list[int]]
    without_unit: dict[str, Parameter]

    def place(self, row: Row, column: int) -> Location: ...

    def fault(self, row: Row, column: int, message: str) -> None: ...

    def column_name(self, column: int) -> str: ...


class Quantities:
    def __init__(self, sheet: _Sheet) -> None:
        self._sheet = sheet
        self._scales = self._read_units()
        self._unit_columns = {column: self._unit_column(column) for column in sheet.parameters}
        self._decimals = Decimals(self._typed_figures(), sheet.table.separator)

    def _typed_figures(self) -> dict[int, set[str]]:
        """The texts in each column of figures."""
        columns = [at for at, parameter in self._sheet.parameters.items() if parameter.dimension != "name"]
        return {
            column: {plain(cell.text) for row in self._sheet.rows if not (cell := cell_at(row, column)).stored}
            for column in ([self._sheet.columns[v.VALUE]] if self._sheet.kind == DEFAULTS else columns)
        }

    def _read_units(self) -> dict[int, Fraction | None]:
        beneath, scales = self._unit_row(), {}
        for column, parameter in self._sheet.parameters.items():
            heading, below = self._sheet.headings[column], beneath.get(column, "")
            if heading.unit and below and scale_of(parameter, heading.unit) != scale_of(parameter, below):
                self._sheet.fault(
                    self._sheet.header, column, f"The heading says {heading.unit}, but the row beneath it says {below}."
                )
            unit = (heading.unit or below) if parameter.is_number else ""
            self._sheet.headings[column] = heading._replace(unit=unit)
            scales[column] = scale_of(parameter, unit) if unit else None
            if unit and scales[column] is None:
                self._sheet.without_unit[self._sheet.column_name(column)] = parameter
                if heading.certainty != Certainty.STATED or is_unit(unit):
                    self._sheet.fault(
                        self._sheet.header, column, f"'{unit}' is not a unit of {parameter.name} that is known."
                    )
        return scales

    def _unit_row(self) -> dict[int, str]:
        """Take out a row of units beneath the headings, if there is one."""
        cells = (
            {column: cell_at(self._sheet.rows[0], column) for column in self._sheet.headings}
            if self._sheet.rows
            else {}
        )
        texts = {at: cell.text.strip("()[] ") for at, cell in cells.items() if cell != cell_at(self._sheet.header, at)}
        units = {column: text for column, text in texts.items() if not is_blank(text)}
        if not units or not all(
            at in self._sheet.parameters or self._sheet.headings[at].meaning not in _NAMES for at in units
        ):
            return {}
        if not all(map(is_unit, units.values())):
            return {}
        del self._sheet.rows[0]
        return units

    def _unit_column(self, column: int) -> int | None:
        """A column of units serves the parameters of one dimension that stand just before it."""
        after = column + 1
        while (
            after in self._sheet.parameters
            and self._sheet.parameters[after].unit == self._sheet.parameters[column].unit
        ):
            after += 1
        return after if after in self._sheet.headings and self._sheet.headings[after].meaning == v.UNIT else None

    def value(self, row: Row, column: int, parameter: Parameter, owner: str, unit: str = "") -> Value | None:
        """``unit`` is one that the row states for the cell."""
        cell = cell_at(row, column)
        if is_blank(cell.text) and not cell.fault:
            return None
        if cell.struck:
            self._sheet.doubted[STRUCK_CELL].append(row.number)
        try:
            if cell.fault:
                raise ValueError(f"This cell {cell.fault}.")
            if parameter.dimension == "name":
                return read_value(parameter, " ".join(cell.text.split()), owner, self._sheet.place(row, column))
            text = spelt(parameter, cell.text)
            text = text if cell.stored else self._with_point(text, row, column, parameter)
            return read_value(
                parameter, text, owner, self._sheet.place(row, column), self._scale(row, column, parameter, unit)
            )
        except ValueError as error:
            self._sheet.fault(row, column, str(error))
        except ModelError as error:
            self._report(error.problems[0], column, parameter)
        return stand_in(parameter)

    def _with_point(self, text: str, row: Row, column: int, parameter: Parameter) -> str:
        """No share is in the thousands, and each default stands alone. A list of release 1 must still load."""
        number = self._decimals.plain(text)
        ambiguity = self._decimals.ambiguity(text, -1 if self._sheet.kind == DEFAULTS else column)
        if ambiguity and parameter.dimension not in ("share", "probability"):
            if self._sheet.whole:
                raise ValueError(ambiguity)
            self._sheet.doubted[_BORROWED_MARK.format(self._sheet.column_name(column))].append(row.number)
        return number

    def _scale(self, row: Row, column: int, parameter: Parameter, unit: str) -> Fraction | None:
        beside, scale = self._unit_columns.get(column), self._scales.get(column)
        unit = unit if beside is None else cell_at(row, beside).text
        if is_blank(unit) or parameter.choices:
            return scale
        own = scale_of(parameter, unit)
        if own is None and (beside is None or parameter.unit):
            raise ValueError(f"'{unit}' is not a unit of {parameter.name} that is known.")
        if own and scale and own != scale:
            raise ValueError(f"The heading says {self._sheet.headings[column].unit}, but this row says {unit}.")
        return own or scale

    def _report(self, problem: Problem, column: int, parameter: Parameter) -> None:
        """A unit that a whole column lacks has its mend in the heading."""
        lacks_unit = "the unit is missing" in problem.message or problem.message.endswith("%?")
        if lacks_unit and column in self._sheet.parameters:
            if self._sheet.headings[column].unit and self._scales[column] is None:
                return  # the heading's unit has been reported
            name = self._sheet.column_name(column)
            self._sheet.without_unit[name] = parameter
            mend = f'State it in the heading, or write: column "{name}" = {parameter.name} in '
            problem = problem._replace(message=f"{problem.message} {mend}{'UNIT' if parameter.unit else '%'}")
        self._sheet.declared.problems.append(problem)
