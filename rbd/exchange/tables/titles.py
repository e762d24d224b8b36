"""A column's title, which may take two rows, and what it means."""

from __future__ import annotations

from typing import NamedTuple

from rbd.errors import column_letters
from rbd.exchange.tables.headings import (
    FUNCTIONS,
    Certainty,
    Heading,
    is_of_whole_function,
    is_result,
    parameter_of,
    read_heading,
    subsystem_of,
    tidy,
    unit_of,
)
from rbd.exchange.tables.measures import scale_of
from rbd.exchange.tables.reading import Row, Table, cell_at
from rbd.exchange.tables.statements import ColumnStatements
from rbd.exchange.tables.wording import words_of


class Title(NamedTuple):
    """A column's own heading, and that of the ``group`` above it. ``spans`` if the group surely reaches it."""

    column: int
    own: str = ""
    group: str = ""
    spans: bool = False

    @property
    def names(self) -> tuple[str, ...]:
        """What a ``column`` statement may call it, the fullest first."""
        both = (f"{self.group} {self.own}",) if self.group else ()
        return (*both, self.own) if self.own else (f"column {column_letters(self.column + 1)}",)


def titles_of(table: Table, index: int) -> dict[int, Title]:
    row = table.rows[index]
    above = table.rows[index - 1] if index and table.rows[index - 1].number == row.number - 1 else Row(0, [])
    if any(cell.stored for cell in above.cells):
        above = Row(0, [])
    ends = {left - 1: right - 1 for top, left, bottom, right in table.merged if top <= above.number <= bottom}
    is_title = sum(bool(cell.text) for cell in above.cells) == 1 and bool(cell_at(above, 0).text)
    has_groups = not is_title or bool(unit_of(above.cells[0].text))
    titles, start = {}, -1
    for column in range(max(len(row.cells), len(above.cells))):
        own, over = tidy(cell_at(row, column).text), tidy(cell_at(above, column).text)
        start = column if over else start
        if over and own in ("", over):
            titles[column], start = Title(column, over), -1
        elif own and has_groups and start >= 0 and column <= ends.get(start, column):
            spans = start in ends or column == start
            titles[column] = Title(column, own, tidy(above.cells[start].text), spans)
        elif own:
            titles[column] = Title(column, own)
    return titles


def heading_of(title: Title, kind: str, stated: ColumnStatements, is_repeated: bool) -> Heading | None:
    heading = stated.heading(title.names, kind) or _understood(title, kind, is_repeated)
    if heading is None or not title.group:
        return heading
    parameter, unit = parameter_of(heading.meaning, kind), unit_of(title.group)
    if parameter and title.spans and unit and not heading.unit and scale_of(parameter, unit):
        heading = heading._replace(unit=unit)
    if kind != FUNCTIONS or heading.subsystem or not (subsystem := subsystem_of(title.group)):
        return heading
    if not is_of_whole_function(heading.meaning):
        return heading._replace(subsystem=subsystem)
    is_meant = heading.certainty == Certainty.STATED or "target" in words_of(title.own)
    return heading if is_meant or not (title.spans or is_repeated) else None


def _understood(title: Title, kind: str, is_repeated: bool) -> Heading | None:
    """Where a group's reach is not known, it lends its meaning and unit only to a heading that it fits."""
    alone = read_heading(title.own, kind)
    if not title.group:
        return alone
    if alone and parameter_of(alone.meaning, kind) and is_result(title.group) and "target" not in words_of(title.own):
        return alone if alone.certainty == Certainty.FIRST_RELEASE and not (title.spans or is_repeated) else None
    unit = unit_of(title.group)
    group = title.group.replace(unit, " ") if len(unit) > 1 else title.group
    both = read_heading(f"{group} {title.own}", kind) if words_of(group) else None
    if both is None or both.certainty == Certainty.LOOSE:
        return alone
    if unit and not both.unit and (parameter := parameter_of(both.meaning, kind)) and scale_of(parameter, unit):
        both = both._replace(unit=unit)
    if alone is None:
        return both
    if alone.meaning == both.meaning:
        return alone._replace(unit=alone.unit or both.unit)
    return both if parameter_of(both.meaning, kind) and (title.spans or is_repeated) else alone
