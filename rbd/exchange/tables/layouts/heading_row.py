"""Finds the heading row of one table, by reading each of its first rows as the headings of each kind of sheet."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from rbd.exchange.tables import release_1
from rbd.exchange.tables.cells.measures import is_figure
from rbd.exchange.tables.cells.spelling import spelling_key
from rbd.exchange.tables.formats.grid import Table, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import subsystem_named, without_subsystem
from rbd.exchange.tables.headings.heading import Heading, SheetKind, parameter_of
from rbd.exchange.tables.headings.meanings import read_heading, read_result, read_title
from rbd.exchange.tables.headings.statements import ColumnStatements
from rbd.exchange.tables.headings.titles import Title, titles_of
from rbd.exchange.tables.headings.vocabulary import (
    FROM,
    FUNCTION,
    MODEL,
    PARAMETER,
    PART_OF,
    SUBSYSTEM,
    TAG,
    TAGS,
    TO,
    TYPE,
    UNIT,
    VALUE,
    VALVES,
    VOTING,
)
from rbd.exchange.tables.headings.wording import words_of
from rbd.exchange.tables.layouts.layout import Layout
from rbd.model.parameters import CRITERIA, OF_COMPONENTS, PARAMETERS, TARGETS

_MOST_TITLE_ROWS = 100
_SCORE_OF_A_HEADING = 100
_VALUES = PARAMETERS.keys() - {vocabulary.KIND, vocabulary.ROLE}
"""The parameters that make a sheet one of data. Any list may have a column "Kind" or "Role"."""
_ONLY_OF_COMPONENTS = (_VALUES & set(OF_COMPONENTS)) - CRITERIA.keys()


def find_layout(
    table: Table, kinds: Sequence[SheetKind], statements: ColumnStatements, at_top: bool = False, is_sure: bool = False
) -> Layout | None:
    """Return the layout with the best heading row above the first row of figures. Of equal rows, the first wins.

    With ``at_top``, only the first row is tried. If the kind ``is_sure``, a column that names the rows is enough.
    """
    lettered = {column: Title(column) for column in statements.lettered_columns()}
    best, best_score = None, 0
    for index, row in enumerate(table.rows[: 1 if at_top else _MOST_TITLE_ROWS]):
        figures = {column for column, cell in enumerate(row.cells) if is_figure(cell.text)}
        if best and _has_parameter_in(best, figures):
            break
        titles = dict(sorted((lettered | titles_of(table, index)).items()))
        layouts = {
            kind: layout for kind in kinds if (layout := layout_as(kind, table, index, titles, statements, is_sure))
        }
        if layout := _likeliest(layouts):
            score = _score(layout, may_be_data=bool(best and figures))
            if score > best_score:
                best, best_score = layout, score
    if best is None and SheetKind.DEFAULTS in kinds:
        return _defaults_without_headings(table, is_sure)
    return best


def _has_parameter_in(layout: Layout, columns: set[int]) -> bool:
    return any(
        parameter_of(layout.headings[column].meaning, layout.kind) for column in columns & layout.headings.keys()
    )


def _score(layout: Layout, may_be_data: bool) -> int:
    """Score a heading row by the number of its titles that are understood.

    A row that looks like data loses more than one heading gains. A row that needs a general name column loses a tie.
    """
    score = _SCORE_OF_A_HEADING * len(layout.headings)
    if may_be_data:
        score -= _SCORE_OF_A_HEADING + 1
    if layout.uses_name_column:
        score -= 1
    return score


def _likeliest(layouts: dict[SheetKind, Layout]) -> Layout | None:
    """Choose among the kinds that one heading row allows. Tags with their data are instruments, as a rule."""
    functions, instruments = layouts.get(SheetKind.FUNCTIONS), layouts.get(SheetKind.INSTRUMENTS)
    if functions and functions.has_subsystems:
        return functions
    if SheetKind.PIPES in layouts:
        return layouts[SheetKind.PIPES]
    if instruments and not instruments.uses_name_column:
        has_component_data = bool(instruments.meanings & {MODEL, PART_OF, *_ONLY_OF_COMPONENTS})
        if has_component_data or not functions:
            return instruments
    return max(layouts.values(), key=lambda layout: len(layout.headings), default=None)


def layout_as(
    kind: SheetKind,
    table: Table,
    index: int,
    titles: dict[int, Title],
    statements: ColumnStatements,
    is_sure: bool = False,
) -> Layout | None:
    """Read one row as the headings of one kind of sheet. Return None if it lacks a column that this kind needs."""
    counts = Counter(spelling_key(title.own) for title in titles.values())
    headings = {}
    for column, title in titles.items():
        is_repeated = counts[spelling_key(title.own)] > 1
        if (heading := read_title(title, kind, statements.heading(title.names, kind), is_repeated)) or (
            kind == SheetKind.FUNCTIONS and (heading := read_result(title))
        ):
            headings[column] = heading
        elif kind == SheetKind.DEFAULTS and (subsystem := subsystem_named(title.own)):
            headings[column] = Heading(VALUE, subsystem=subsystem)
    general = [column for column, title in titles.items() if column not in headings and _is_general_name(title, kind)]
    layout = Layout(table, kind, index, titles, headings, general[0] if len(general) == 1 else None)
    if kind == SheetKind.INSTRUMENTS:
        return _as_instruments_or_devices(layout, general, is_sure)
    if kind == SheetKind.FUNCTIONS:
        return _as_functions(layout, general, is_sure)
    if kind == SheetKind.PIPES:
        return layout if layout.meanings >= {FROM, TO, VALVES} else None
    return _as_defaults(layout, statements, is_sure)


def _is_general_name(title: Title, kind: SheetKind) -> bool:
    words = words_of(title.own)
    return (
        spelling_key(title.own) in vocabulary.GENERAL_NAMES
        or words in (("device",), ("name",), ("id",))
        or (kind == SheetKind.FUNCTIONS and words == ("no",))
    )


def _as_instruments_or_devices(layout: Layout, general_columns: list[int], is_sure: bool) -> Layout | None:
    """Take rows with tags as instruments, and rows with only a model or a reference and its data as devices."""
    meanings = layout.meanings
    has_values = not meanings.isdisjoint(_VALUES)
    if TAG in meanings:
        return layout if is_sure or has_values or meanings & {TYPE, MODEL, PART_OF} else None
    if layout.name_column is not None and (is_sure or has_values or TYPE in meanings):
        layout.headings[layout.name_column] = release_1.NAME_AS_TAG
        return layout
    layout.kind = SheetKind.DEVICES
    references = [column for column in general_columns if words_of(layout.titles[column].own) == ("id",)]
    if references and has_values and not meanings & {MODEL, TYPE}:
        layout.headings[references[0]] = Heading(MODEL)
    return layout if (is_sure or has_values) and layout.meanings & {MODEL, TYPE} else None


def _as_functions(layout: Layout, general_columns: list[int], is_sure: bool) -> Layout | None:
    """Accept a sheet that names functions, and gives their logic, their targets or the author's results."""
    if is_sure:
        if FUNCTION not in layout.meanings:
            _guess_function_column(layout, general_columns)
        return layout if FUNCTION in layout.meanings else None
    has_subsystems = layout.has_subsystems
    if FUNCTION not in layout.meanings and has_subsystems:
        _guess_function_column(layout, general_columns)
        subsystems = {heading.subsystem for heading in layout.headings.values()} - {""}
        if not layout.meanings & {VOTING, *CRITERIA} or len(subsystems) < 2:
            return None
    meanings = layout.meanings
    has_logic = has_subsystems or (TAGS in meanings and bool(meanings & {VOTING, SUBSYSTEM, *CRITERIA}))
    return (
        layout if FUNCTION in meanings and (has_logic or meanings & {*TARGETS, *vocabulary.STATED.values()}) else None
    )


def _guess_function_column(layout: Layout, general_columns: list[int]) -> None:
    """Take the names of the functions from a column of tags that has no subsystem, or else from an ID or a name."""
    of_tags = [column for column, item in layout.headings.items() if item.meaning == TAGS and not item.subsystem]
    ids_first = sorted(general_columns, key=lambda column: spelling_key(layout.titles[column].own) != "id")
    if candidates := [*of_tags, *ids_first]:
        layout.headings[candidates[0]] = Heading(FUNCTION)


def _as_defaults(layout: Layout, statements: ColumnStatements, is_sure: bool) -> Layout | None:
    """Accept a sheet of names and values. A cover sheet has them too, so any rows must include a parameter."""
    if not layout.meanings >= {PARAMETER, VALUE}:
        return None
    names = list(layout.texts(layout.column(PARAMETER)))
    has_parameter = any(_names_parameter(name) or statements.heading((name,), SheetKind.INSTRUMENTS) for name in names)
    has_mode = any(map(_names_mode, names))
    return layout if is_sure or has_parameter or has_mode or len(layout.table.rows) == 1 else None


def _names_parameter(text: str) -> bool:
    """Tell whether a text names a parameter, perhaps for one subsystem."""
    heading = read_heading(text) or read_heading(without_subsystem(text))
    return heading is not None and heading.meaning in _VALUES


def _names_mode(text: str) -> bool:
    """Tell whether a text names the demand mode or the trip principle, which a default gives to every requirement."""
    heading = read_heading(text, SheetKind.FUNCTIONS)
    return heading is not None and heading.meaning in vocabulary.CAUTIOUS_MODES


def _defaults_without_headings(table: Table, is_sure: bool) -> Layout | None:
    """Accept a short table in which most rows are a parameter with its value beside it."""
    filled = ([column for column, cell in enumerate(row.cells) if cell.text] for row in table.rows)
    start = min((columns[0] for columns in filled if len(columns) > 1), default=0) if is_sure else 0
    pairs = [row for row in table.rows if cell_at(row, start + 1).text]
    is_short = len(pairs) <= _MOST_TITLE_ROWS
    if not (is_sure or (is_short and 2 * sum(_names_parameter(row.cells[0].text) for row in pairs) > len(pairs))):
        return None
    headings = {start + offset: Heading(meaning) for offset, meaning in enumerate((PARAMETER, VALUE, UNIT))}
    return Layout(table, SheetKind.DEFAULTS, -1, {}, headings)
