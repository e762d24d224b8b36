"""Which row of a sheet holds its headings, what kind of sheet it is, and what each column means."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.headings import (
    DEFAULTS,
    DEVICES,
    FUNCTIONS,
    INSTRUMENTS,
    PIPES,
    Certainty,
    Heading,
    parameter_of,
    read_heading,
)
from rbd.exchange.tables.measures import is_figure
from rbd.exchange.tables.reading import Row, Table, cell_at
from rbd.exchange.tables.statements import ColumnStatements
from rbd.exchange.tables.titles import Title, heading_of, titles_of
from rbd.exchange.tables.wording import key, words_of
from rbd.model.parameters import CRITERIA, KIND_OF, PARAMETERS

_TITLE_ROWS = 100
_FIT_OF_A_HEADING = 100
_OF_COMPONENTS = {name for name, item in PARAMETERS.items() if item.holder == "component"} - CRITERIA.keys()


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


def find_layout(table: Table, kinds: Sequence[str], stated: ColumnStatements, at_top: bool = False) -> Layout | None:
    """The row that fits best, of those above the first row of figures. Of equals, the first.

    With ``at_top``, only the first row is tried.
    """
    best, best_fit = None, 0
    for index, row in enumerate(table.rows[: 1 if at_top else _TITLE_ROWS]):
        figures = {column for column, cell in enumerate(row.cells) if is_figure(cell.text)}
        if best and any(parameter_of(best.headings[at].meaning, best.kind) for at in figures & best.headings.keys()):
            break
        titles = titles_of(table, index)
        layouts = {kind: layout for kind in kinds if (layout := _layout(table, index, titles, kind, stated))}
        if layout := _likeliest(layouts):
            fit = _fit(layout, may_be_data=bool(best and figures))
            if fit > best_fit:
                best, best_fit = layout, fit
    return best or (_bare_defaults(table) if DEFAULTS in kinds else None)


def _fit(layout: Layout, may_be_data: bool) -> int:
    """Each heading that is understood counts. Looking like data costs more than a heading; a spare name breaks ties."""
    fit = _FIT_OF_A_HEADING * len(layout.headings)
    if may_be_data:
        fit -= _FIT_OF_A_HEADING + 1
    if layout.spare in layout.headings:
        fit -= 1
    return fit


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


def _layout(table: Table, index: int, titles: dict[int, Title], kind: str, stated: ColumnStatements) -> Layout | None:
    repeated = Counter(key(title.own) for title in titles.values())
    headings = {
        column: heading
        for column, title in titles.items()
        if (heading := heading_of(title, kind, stated, repeated[key(title.own)] > 1))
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
