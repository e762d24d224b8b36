"""Settles which columns of a sheet are read, where their headings leave a choice that the cells decide."""

from __future__ import annotations

from collections.abc import Container

from rbd.errors import Location, Problem, column_letters
from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.headings import DEVICES, FUNCTIONS, Certainty, Heading, is_useful_life, parameter_of
from rbd.exchange.tables.layout import Layout
from rbd.exchange.tables.measures import currency_in, is_blank, is_brief, is_figure, is_unit, spelt, unit_in
from rbd.exchange.tables.wording import key, words_of
from rbd.model.names import fold
from rbd.model.parameters import CRITERIA, PARAMETERS, Parameter

SAFETY_TIME = "process safety time"
_MARKS = {v.FUNCTION: {"id", "no", "tag"}, v.TAG: {"tag"}}
_SINGLE_LABELS = (v.TAG, v.TYPE, v.FROM, v.TO, v.VALVES, v.VALUE, v.PART_OF)


def settle(layout: Layout, types: Container[str], whole: bool) -> list[Problem]:
    """Leave one column for each meaning. ``types`` are the folded names of those that the model declares."""
    for column, heading in list(layout.headings.items()):
        settled = heading if heading.certainty == Certainty.STATED else _by_cells(layout, column, types, whole)
        if settled is None:
            del layout.headings[column]
        else:
            layout.headings[column] = settled
    if layout.kind == DEVICES and v.MODEL not in layout.meanings and (named := layout.column(v.TYPE)) is not None:
        layout.headings[named] = Heading(v.MODEL)
    return _without_rivals(layout, whole) + _mixed_currencies(layout)


def _mixed_currencies(layout: Layout) -> list[Problem]:
    column = layout.column("test_cost")
    currencies = sorted({currency_in(text) for text in layout.texts(column)} - {""})
    if column is None or len(currencies) < 2:
        return []
    message = f"These costs are in {' and '.join(currencies)}. Give them all in one currency."
    return [Problem(message, Location(layout.table.source, layout.table.rows[layout.index].number, column + 1))]


def _by_cells(layout: Layout, column: int, types: Container[str], whole: bool) -> Heading | None:
    heading = layout.headings[column]
    meaning, parameter = heading.meaning, parameter_of(heading.meaning, layout.kind)
    texts = {text for text in layout.texts(column) if not is_blank(text)}
    words = words_of(layout.titles[column].own) if column in layout.titles else ()
    is_kept = heading.certainty == Certainty.FIRST_RELEASE
    if meaning in (v.TYPE, "device_type") and texts:
        are_classes = [_is_choice(PARAMETERS["device_type"], text) and fold(text) not in types for text in texts]
        if meaning == v.TYPE and (all(are_classes) or (layout.kind == DEVICES and any(are_classes))):
            return Heading("device_type")
        if meaning == "device_type" and whole and not any(are_classes) and "device" in words:
            return Heading(v.TYPE)
    if meaning == "beta" and texts and all(_is_choice(PARAMETERS["beta_factor"], text) for text in texts):
        return heading._replace(meaning="beta_factor")
    if meaning == "beta_factor" and any(map(is_figure, texts)):
        return heading._replace(meaning="beta")
    if meaning == "pst" and is_brief(heading.unit):
        return heading._replace(meaning=SAFETY_TIME)
    if meaning == "service_time" and any(map(is_brief, (heading.unit, *map(unit_in, texts)))):
        return None  # the time that a valve takes to operate
    if meaning == "useful_life" and not whole and is_useful_life(layout.titles[column].own):
        is_mission = "mission" not in layout.meanings
        return heading._replace(meaning="mission", certainty=Certainty.FIRST_RELEASE) if is_mission else heading
    if meaning == v.UNIT:
        return heading if any(map(is_unit, texts)) else None
    if parameter and texts and not is_kept and _may_be_prose(parameter, heading, words, whole):
        return heading if any(is_figure(text) or _is_choice(parameter, text) for text in texts) else None
    return heading


def _may_be_prose(parameter: Parameter, heading: Heading, words: Container[str], whole: bool) -> bool:
    """Whether the heading is also an everyday one, as Route and Fail safe are. Others' bad cells are errors."""
    if parameter.dimension == "name":
        return False
    if parameter.choices:
        return not whole or parameter.name == "route" or (parameter.name == "demand" and "demand" not in words)
    is_vague = heading.certainty == Certainty.LOOSE or "safe" in words
    return is_vague and not heading.unit and "interval" not in words and "coverage" not in words


def _is_choice(parameter: Parameter, text: str) -> bool:
    return key(spelt(parameter, text)).removeprefix("type") in map(key, parameter.choices)


def _without_rivals(layout: Layout, whole: bool) -> list[Problem]:
    rivals: dict[str, list[int]] = {}
    for column, (meaning, *_) in sorted(layout.headings.items()):
        may_repeat = layout.kind == FUNCTIONS and meaning not in (v.FUNCTION, v.DESCRIPTION, v.SUBSYSTEM, *CRITERIA)
        if not may_repeat and meaning not in (v.IGNORE, v.UNIT):
            rivals.setdefault(meaning, []).append(column)
    problems = []
    for meaning, columns in rivals.items():
        ranks = {column: _rank(layout, column) for column in columns}
        first, *equals = (column for column in columns if ranks[column] == max(ranks.values()))
        certainty, parameter = layout.headings[first].certainty, parameter_of(meaning, layout.kind)
        is_of_votes = parameter is not None and parameter.holder == "vote"
        is_binding = certainty >= Certainty.FIRST_RELEASE or (whole and certainty == Certainty.USUAL)
        is_clash = bool(equals) and not is_of_votes and (parameter is not None or meaning in _SINGLE_LABELS)
        if is_clash and is_binding:
            problems += [_clash(layout, first, column) for column in equals]
        if meaning == v.FUNCTION and layout.kind == FUNCTIONS and v.DESCRIPTION not in rivals and len(columns) > 1:
            other = next(column for column in columns if column != first)
            layout.headings[other] = Heading(v.DESCRIPTION)
            columns.remove(other)
        for column in columns:
            if column != first or (is_clash and parameter and not is_binding):
                del layout.headings[column]
    return problems


def _rank(layout: Layout, column: int) -> tuple[int, bool]:
    """Among equals, a target that is called one comes first, and so does an ID."""
    heading, title = layout.headings[column], layout.titles.get(column)
    words = words_of(title.names[0]) if title else ()
    is_marked = "target" in words or not _MARKS.get(heading.meaning, set()).isdisjoint(words)
    return heading.certainty, is_marked


def _clash(layout: Layout, first: int, column: int) -> Problem:
    source = layout.table.source
    other = f'"{source.headings[first]}"' if source.headings else column_letters(first + 1)
    message = f"This column and column {other} both give {layout.headings[column].meaning}. Keep one."
    if key(layout.titles[column].names[0]) != key(layout.titles[first].names[0]):
        message = f'{message[:-1]}, or write: column "{layout.titles[column].names[0]}" = ignore'
    return Problem(message, Location(source, layout.table.rows[layout.index].number, column + 1))
