"""Which row of a sheet holds its headings, what kind of sheet it is, and what each column means."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.errors import column_letters
from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.headings import (
    DEFAULTS,
    DEVICES,
    FUNCTIONS,
    INSTRUMENTS,
    PIPES,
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
from rbd.exchange.tables.measures import is_figure, scale_of
from rbd.exchange.tables.reading import EMPTY, Cell, Row, Table
from rbd.exchange.tables.statements import ColumnStatements
from rbd.exchange.tables.wording import key, words_of
from rbd.model.parameters import CRITERIA, KIND_OF, PARAMETERS

_TITLE_ROWS = 100
_OF_COMPONENTS = {name for name, item in PARAMETERS.items() if item.holder == "component"} - CRITERIA.keys()


def cell_at(row: Row, column: int) -> Cell:
    return row.cells[column] if column < len(row.cells) else EMPTY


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


@dataclass
class Layout:
    """``index`` is that of the heading row among the table's rows."""

    table: Table
    kind: str
    index: int
    titles: dict[int, Title]
    headings: dict[int, Heading]
    spare: int | None = None
    """A column such as Name or ID, which holds the rows' names if no other does."""
    shared: set[int] = field(default_factory=set)
    """The columns that are accounted for where this sheet is read as another kind too."""

    @property
    def meanings(self) -> set[str]:
        return {heading.meaning for heading in self.headings.values()}

    @property
    def rows(self) -> list[Row]:
        return self.table.rows[self.index + 1 :]

    def column(self, meaning: str) -> int | None:
        return next((column for column, heading in self.headings.items() if heading.meaning == meaning), None)

    def texts(self, column: int | None) -> Iterator[str]:
        return (text for row in self.rows if column is not None and (text := cell_at(row, column).text))


def find_layout(table: Table, kinds: Sequence[str], stated: ColumnStatements, rows: int = _TITLE_ROWS) -> Layout | None:
    """The row that fits best, of those above the first row of figures. Of equals, the first."""
    best, best_fit = None, 0
    for index, row in enumerate(table.rows[:rows]):
        figures = {column for column, cell in enumerate(row.cells) if is_figure(cell.text)}
        if best and any(parameter_of(best.headings[at].meaning, best.kind) for at in figures & best.headings.keys()):
            break
        titles = _titles(table, index)
        layouts = {kind: layout for kind in kinds if (layout := _layout(table, index, titles, kind, stated))}
        if layout := _likeliest(layouts):
            fit = 100 * len(layout.headings) - 101 * bool(best and figures) - (layout.spare in layout.headings)
            if fit > best_fit:
                best, best_fit = layout, fit
    return best or (_bare_defaults(table) if DEFAULTS in kinds else None)


def also_as(layout: Layout, kind: str, stated: ColumnStatements) -> Layout | None:
    return _layout(layout.table, layout.index, layout.titles, kind, stated)


def _likeliest(layouts: dict[str, Layout]) -> Layout | None:
    """Tags with their data are instruments, whatever else their rows say."""
    functions = layouts.get(FUNCTIONS)
    if functions and any(item.meaning == v.TAGS and item.subsystem for item in functions.headings.values()):
        return functions
    if INSTRUMENTS in layouts and layouts[INSTRUMENTS].spare not in layouts[INSTRUMENTS].headings:
        is_thin = not layouts[INSTRUMENTS].meanings & {v.MODEL, v.PART_OF, *_OF_COMPONENTS}
        if PIPES not in layouts and not (functions and is_thin):
            return layouts[INSTRUMENTS]
    return layouts.get(PIPES) or max(layouts.values(), key=lambda layout: len(layout.headings), default=None)


def _titles(table: Table, index: int) -> dict[int, Title]:
    row = table.rows[index]
    above = table.rows[index - 1] if index and table.rows[index - 1].number == row.number - 1 else Row(0, [])
    if any(cell.stored for cell in above.cells):
        above = Row(0, [])
    ends = {left - 1: right - 1 for top, left, bottom, right in table.merged if top <= above.number <= bottom}
    is_title = sum(bool(cell.text) for cell in above.cells) == 1 and bool(cell_at(above, 0).text)
    titles, start = {}, -1
    for column in range(max(len(row.cells), len(above.cells))):
        own, over = tidy(cell_at(row, column).text), tidy(cell_at(above, column).text)
        start = column if over else start
        if over and own in ("", over):
            titles[column], start = Title(column, over), -1
        elif (
            own
            and start >= 0
            and column <= ends.get(start, column)
            and not (is_title and not unit_of(above.cells[0].text))
        ):
            spans = start in ends or column == start
            titles[column] = Title(column, own, tidy(above.cells[start].text), spans)
        elif own:
            titles[column] = Title(column, own)
    return titles


def _layout(table: Table, index: int, titles: dict[int, Title], kind: str, stated: ColumnStatements) -> Layout | None:
    repeated = Counter(key(title.own) for title in titles.values())
    headings = {
        column: heading
        for column, title in titles.items()
        if (heading := _heading(title, kind, stated, repeated[key(title.own)] > 1))
    }
    spares = [column for column, title in titles.items() if column not in headings and _is_spare(title, kind)]
    layout = Layout(table, kind, index, titles, headings, spares[0] if len(spares) == 1 else None)
    if kind == INSTRUMENTS:
        return _of_components(layout)
    if kind == FUNCTIONS:
        return _of_functions(layout, spares)
    if kind == PIPES:
        return layout if layout.meanings >= {v.FROM, v.TO, v.VALVES} else None
    return _of_defaults(layout, stated)


def _is_spare(title: Title, kind: str) -> bool:
    words = words_of(title.own)
    return (
        key(title.own) in v.SPARE_NAMES
        or words in (("device",), ("name",), ("id",))
        or (kind == FUNCTIONS and words == ("no",))
    )


def _heading(title: Title, kind: str, stated: ColumnStatements, is_repeated: bool) -> Heading | None:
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


def _of_components(layout: Layout) -> Layout | None:
    meanings = layout.meanings
    has_values = not meanings.isdisjoint(PARAMETERS)
    if v.TAG in meanings:
        return layout if has_values or meanings & {v.TYPE, v.MODEL, v.PART_OF} else None
    if layout.spare is not None and (has_values or v.TYPE in meanings):
        layout.headings[layout.spare] = Heading(v.TAG, certainty=Certainty.FIRST_RELEASE)
        return layout
    layout.kind = DEVICES
    return layout if has_values and meanings & {v.MODEL, v.TYPE} else None


def has_failure_data(layout: Layout) -> bool:
    return not layout.meanings.isdisjoint(KIND_OF)


def _of_functions(layout: Layout, spares: list[int]) -> Layout | None:
    headings = layout.headings
    has_subsystems = any(item.meaning == v.TAGS and item.subsystem for item in headings.values())
    if v.FUNCTION not in layout.meanings and has_subsystems:
        plain_tags = [column for column, item in headings.items() if item.meaning == v.TAGS and not item.subsystem]
        for column in [*plain_tags, *sorted(spares, key=lambda at: key(layout.titles[at].own) != "id")][:1]:
            headings[column] = Heading(v.FUNCTION)
        if not layout.meanings & {v.VOTING, *CRITERIA}:
            return None
        if len({item.subsystem for item in headings.values()} - {""}) < 2:
            return None
    meanings = layout.meanings
    has_logic = has_subsystems or (v.TAGS in meanings and bool(meanings & {v.VOTING, v.SUBSYSTEM, *CRITERIA}))
    return layout if v.FUNCTION in meanings and (has_logic or meanings & {"sil", "rrf", "pfd", "pfh"}) else None


def _of_defaults(layout: Layout, stated: ColumnStatements) -> Layout | None:
    """Cover sheets have such headings too, so a row must name a parameter, unless the headings are all there is."""
    if not layout.meanings >= {v.PARAMETER, v.VALUE}:
        return None
    names = layout.texts(layout.column(v.PARAMETER))
    is_named = any(_names_parameter(name) or stated.heading((name,), INSTRUMENTS) for name in names)
    return layout if is_named or len(layout.table.rows) == 1 else None


def _names_parameter(text: str) -> bool:
    heading = read_heading(text)
    return heading is not None and heading.meaning in PARAMETERS


def _bare_defaults(table: Table) -> Layout | None:
    """Parameters with their values beside them need no headings."""
    pairs = [row for row in table.rows if len(row.cells) > 1 and row.cells[1].text]
    if (
        not pairs
        or len(pairs) > _TITLE_ROWS
        or 2 * sum(_names_parameter(row.cells[0].text) for row in pairs) <= len(pairs)
    ):
        return None
    return Layout(table, DEFAULTS, -1, {}, {0: Heading(v.PARAMETER), 1: Heading(v.VALUE), 2: Heading(v.UNIT)})
