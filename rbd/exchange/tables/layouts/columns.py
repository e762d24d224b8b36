"""Chooses the columns of a sheet that are read, where a title has two readings or two columns have one meaning."""

from __future__ import annotations

from collections.abc import Container

from rbd.errors import Problem, column_letters
from rbd.exchange.tables import release_1
from rbd.exchange.tables.cells.measures import (
    currency_in,
    in_model_words,
    is_blank,
    is_figure,
    is_seconds_or_minutes,
    is_unit,
    scale_of,
    unit_in,
)
from rbd.exchange.tables.cells.remarks import split_value
from rbd.exchange.tables.cells.spelling import spelling_key
from rbd.exchange.tables.cells.tags import looks_like_tag
from rbd.exchange.tables.formats.grid import cell_at
from rbd.exchange.tables.headings.descriptions import mentions, role_named, trip_named
from rbd.exchange.tables.headings.heading import DOCUMENTS, Certainty, Heading, SheetKind, parameter_of
from rbd.exchange.tables.headings.statements import ColumnStatements
from rbd.exchange.tables.headings.vocabulary import (
    DESCRIPTION,
    FROM,
    FUNCTION,
    IGNORE,
    KIND,
    MAKER,
    MODEL,
    NEEDS,
    OTHER_LAYERS,
    PART,
    PART_OF,
    REMARK,
    ROLE,
    SAFETY_TIME,
    SERVICE,
    SOURCE,
    STATED,
    STATUS,
    SUBSYSTEM,
    TAG,
    TO,
    TYPE,
    UNIT,
    VALUE,
    VALVES,
)
from rbd.exchange.tables.headings.wording import words_of
from rbd.exchange.tables.layouts.layout import Layout
from rbd.exchange.tables.release_1 import Rules
from rbd.language.spelling import quoted
from rbd.model.names import fold
from rbd.model.parameters import CRITERIA, PARAMETERS, TARGETS, Parameter

_WORDS_OF_AN_ID = {FUNCTION: {"id", "no", "tag"}, TAG: {"tag"}}
_LABELS_OF_ONE_COLUMN = (TAG, TYPE, FROM, TO, VALVES, VALUE, PART_OF)


def choose_columns(layout: Layout, type_names: Container[str], rules: Rules) -> list[Problem]:
    """Leave one column for each meaning in a layout, and return the conflicts that only the author can resolve.

    ``type_names`` are the folded names of the types that the model declares.
    """
    if layout.kind in DOCUMENTS:
        return []  # A document may have any number of layers or effects.
    for column, heading in list(layout.headings.items()):
        if heading.certainty == Certainty.STATED:
            continue
        if checked := _check_against_cells(layout, column, type_names, rules):
            layout.headings[column] = checked
        else:
            del layout.headings[column]
    type_column = layout.column(TYPE)
    if layout.kind == SheetKind.DEVICES and MODEL not in layout.meanings and type_column is not None:
        layout.headings[type_column] = Heading(MODEL)
    return _drop_rival_columns(layout, rules) + _mixed_currencies(layout)


def record_columns(layout: Layout, statements: ColumnStatements) -> None:
    """Tell the statements which columns a sheet has, and which of these have taken their meaning from a statement."""
    for column in range(layout.width):
        if column in layout.headings or column not in layout.all_headings:
            statements.record_column(layout.title(column).names, layout.headings.get(column), layout.kind)


def _mixed_currencies(layout: Layout) -> list[Problem]:
    column = layout.column("test_cost")
    currencies = sorted({currency_in(text) for text in layout.texts(column)} - {""})
    if column is None or len(currencies) < 2:
        return []
    message = f"These costs are in {' and '.join(currencies)}. Give them all in one currency."
    return [Problem(message, layout.heading_place(column), code="mixed_currencies", subjects=currencies)]


def _check_against_cells(layout: Layout, column: int, type_names: Container[str], rules: Rules) -> Heading | None:
    """Return the heading that the cells of a column confirm, or None if the cells show that the title misleads."""
    heading = layout.headings[column]
    texts = {text for text in layout.texts(column) if not is_blank(text)}
    words = words_of(layout.titles[column].own) if column in layout.titles else ()
    if other := _type_or_device_type(layout, heading, texts, words, type_names, rules) or _beta_or_factor(
        heading, texts
    ):
        return other
    if not _is_confirmed(layout, column, texts):
        return None
    if heading.meaning == "pst" and is_seconds_or_minutes(heading.unit):
        return heading._replace(meaning=SAFETY_TIME)
    if heading.meaning == "service_time" and any(map(is_seconds_or_minutes, (heading.unit, *map(unit_in, texts)))):
        return None  # This "operating time" is the time that a valve takes to close.
    if rules.reads_useful_life_as_mission and (old := release_1.useful_life_heading(layout, column)):
        return old
    if heading.meaning == UNIT:
        return heading if any(map(is_unit, texts)) or layout.kind == SheetKind.DEFAULTS else None
    parameter = parameter_of(heading.meaning, layout.kind)
    if parameter and texts and _may_head_prose(parameter, heading, words, rules):
        return (
            heading
            if any(is_figure(split_value(parameter, text).value) or _is_choice(parameter, text) for text in texts)
            else None
        )
    return heading


def _is_confirmed(layout: Layout, column: int, texts: set[str]) -> bool:
    """Tell whether the cells bear out a title that is an everyday word, such as "Trip", "Role" or "Cycles".

    The PFD of another layer of protection is no target.
    """
    heading = layout.headings[column]
    if heading.meaning == "trip":
        return any(trip_named(text) or trip_named(text.split()[0]) for text in texts)
    if heading.meaning == ROLE:
        return all(map(role_named, texts))
    if heading.meaning == "cycles":
        return all(scale_of(PARAMETERS["cycles"], unit_in(text) or heading.unit or "?") for text in texts)
    if heading.meaning == KIND:
        return heading.certainty > Certainty.LOOSE
    if layout.kind == SheetKind.FUNCTIONS and heading.meaning in TARGETS:
        title = layout.title(column)
        return not mentions(title.names[0 if title.is_surely_in_group else -1], OTHER_LAYERS)
    return True


def _type_or_device_type(
    layout: Layout, heading: Heading, texts: set[str], words: Container[str], type_names: Container[str], rules: Rules
) -> Heading | None:
    """Return the other heading if a "Type" holds the A and B of IEC 61508-2, or a "Device type" names types."""
    if heading.meaning not in (TYPE, "device_type") or not texts:
        return None
    are_a_or_b = [_is_choice(PARAMETERS["device_type"], text) and fold(text) not in type_names for text in texts]
    if heading.meaning == TYPE:
        is_device_type = all(are_a_or_b) or (layout.kind == SheetKind.DEVICES and any(are_a_or_b))
        return Heading("device_type") if is_device_type else None
    names_types = not any(are_a_or_b) and "device" in words
    return Heading(TYPE) if names_types and not rules.device_type_is_a_or_b else None


def _beta_or_factor(heading: Heading, texts: set[str]) -> Heading | None:
    """Return the other heading if the cells ask for it. People write "beta factor" for the beta itself."""
    if heading.meaning == "beta" and texts and all(_is_choice(PARAMETERS["beta_factor"], text) for text in texts):
        return heading._replace(meaning="beta_factor")
    if heading.meaning == "beta_factor" and any(map(is_figure, texts)):
        return heading._replace(meaning="beta")
    return None


def _may_head_prose(parameter: Parameter, heading: Heading, words: Container[str], rules: Rules) -> bool:
    """Tell whether a title also has an everyday meaning, as "Route" and "Fail safe" have.

    Such a column is not read if it holds no value. Under any other title, a cell without a value is an error.
    """
    if (
        heading.certainty == Certainty.FIRST_RELEASE
        or parameter.dimension == "name"
        or parameter.name in (ROLE, "trip")
    ):
        return False
    if parameter.choices:
        is_everyday = parameter.name == "route" or (parameter.name == "demand" and "demand" not in words)
        return is_everyday or rules.forgives_new_headings
    is_vague = heading.certainty == Certainty.LOOSE or "safe" in words
    return is_vague and not heading.unit and "interval" not in words and "coverage" not in words


def _is_choice(parameter: Parameter, text: str) -> bool:
    text = split_value(parameter, text).value
    return spelling_key(in_model_words(parameter, text)).removeprefix("type") in map(spelling_key, parameter.choices)


def _drop_rival_columns(layout: Layout, rules: Rules) -> list[Problem]:
    """Keep the best of the columns that have the same meaning. Two equally good columns of data are an error.

    If the two columns of a parameter are both uncertain, neither is read, and the review reports both.
    """
    _tell_loops_from_functions(layout)
    columns_by_meaning = _columns_by_meaning(layout)
    surely_meant = Certainty.FIRST_RELEASE if rules.forgives_new_headings else Certainty.USUAL
    problems = []
    for meaning, columns in columns_by_meaning.items():
        ranks = {column: _rank(layout, column) for column in columns}
        best, *equals = (column for column in columns if ranks[column] == max(ranks.values()))
        parameter = parameter_of(meaning, layout.kind)
        is_input = parameter and parameter.holder != "vote" and meaning not in (KIND, *STATED.values())
        needs_one_column = is_input if parameter else meaning in _LABELS_OF_ONE_COLUMN
        dropped = [column for column in columns if column != best]
        if equals and needs_one_column:
            if layout.headings[best].certainty >= surely_meant:
                problems += [_rival_problem(layout, best, column) for column in equals]
            elif parameter:
                dropped.append(best)
        lacks_description = layout.kind == SheetKind.FUNCTIONS and DESCRIPTION not in columns_by_meaning
        if meaning == FUNCTION and lacks_description and dropped:
            layout.headings[dropped.pop(0)] = Heading(DESCRIPTION)
        for column in dropped:
            if meaning in (DESCRIPTION, SERVICE, MAKER, SOURCE, KIND) or (
                meaning == FUNCTION and _is_prose(layout, column)
            ):
                layout.headings[column] = Heading(REMARK)
            else:
                del layout.headings[column]
    return problems


def _tell_loops_from_functions(layout: Layout) -> None:
    """Where a column "Loop No." stands beside a column "SIF", make one of the two a remark.

    If the two are only different names for the same rows, the column of the higher rank names the functions, as it
    does for any two rivals. Otherwise the SIF does. But a SIF with several loops may be several functions if each
    row holds a whole function, so there the reader chooses neither as a remark.
    """
    rivals = [column for column, heading in layout.headings.items() if heading.meaning == FUNCTION]
    loops = [column for column in rivals if "loop" in layout.title(column).own.lower()]
    sifs = [column for column in rivals if column not in loops and "sif" in words_of(layout.title(column).own)]
    if not (len(rivals) == 2 and loops and sifs) or layout.headings[loops[0]].certainty == Certainty.STATED:
        return
    (loop,), (sif,) = loops, sifs
    texts = ((cell_at(row, sif).text, cell_at(row, loop).text) for _, row in layout.numbered_rows())
    pairs = {pair for pair in texts if all(pair)}
    names, numbers = ({pair[side] for pair in pairs} for side in (0, 1))
    only_describes_tags = layout.kind != SheetKind.FUNCTIONS and not layout.sibling
    has_a_row_for_each_function = not (layout.sibling or SUBSYSTEM in layout.meanings)
    if only_describes_tags or _rank(layout, sif) > _rank(layout, loop):
        remark = loop
    elif len(names) == len(numbers) == len(pairs):
        remark = max(rivals) if _rank(layout, sif) == _rank(layout, loop) else sif
    elif all(map(looks_like_tag, names)) and not (has_a_row_for_each_function and len(names) < len(pairs)):
        remark = loop
    else:
        return
    lacks_description = layout.kind == SheetKind.FUNCTIONS and DESCRIPTION not in layout.meanings
    layout.headings[remark] = Heading(DESCRIPTION if lacks_description else REMARK)


def _is_prose(layout: Layout, column: int) -> bool:
    return all(" " in text for text in layout.texts(column))


def _columns_by_meaning(layout: Layout) -> dict[str, list[int]]:
    """Group the columns whose meaning a sheet needs only once. Each subsystem may repeat its tags and its values."""
    of_whole_function = (FUNCTION, DESCRIPTION, SUBSYSTEM, *CRITERIA, *STATED.values())
    columns: dict[str, list[int]] = {}
    for column, (meaning, _, _, subsystem) in sorted(layout.headings.items()):
        is_of_subsystem = subsystem or (layout.kind == SheetKind.FUNCTIONS and meaning not in of_whole_function)
        if not is_of_subsystem and meaning not in (IGNORE, UNIT, REMARK, STATUS, PART, NEEDS):
            columns.setdefault(meaning, []).append(column)
    return columns


def _rank(layout: Layout, column: int) -> tuple[int, bool]:
    """Rank a column by its certainty. Among equal columns, a title that says "target" or "ID" comes first."""
    heading, title = layout.headings[column], layout.titles.get(column)
    words = words_of(title.names[0]) if title else ()
    return heading.certainty, "target" in words or not _WORDS_OF_AN_ID.get(heading.meaning, set()).isdisjoint(words)


def _rival_problem(layout: Layout, first: int, column: int) -> Problem:
    source, meaning, name = layout.table.source, layout.headings[column].meaning, layout.titles[column].names[0]
    other = f'"{source.headings[first]}"' if source.headings else column_letters(first + 1)
    can_be_named = spelling_key(name) != spelling_key(layout.titles[first].names[0])
    if layout.headings[column].certainty == Certainty.STATED and can_be_named:
        advice = f'Change the statement about "{name}", so that it ends in = ignore'
    else:
        advice = f"Keep one, or write: column {quoted(name)} = ignore" if can_be_named else "Keep one."
    message = f"This column and column {other} both give {meaning}. {advice}"
    return Problem(message, layout.heading_place(column), code="rival_columns", subjects=[meaning])
