"""Which sheets of a file are read, and as what."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import replace

from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.headings import (
    DEVICES,
    FUNCTIONS,
    INSTRUMENTS,
    SHEET_KINDS,
    Certainty,
    Heading,
)
from rbd.exchange.tables.layout import Layout, also_as, find_layout, has_failure_data
from rbd.exchange.tables.reading import Table
from rbd.exchange.tables.statements import ColumnStatements
from rbd.exchange.tables.wording import key
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS


def layout_of(table: Table, whole: bool, stated: ColumnStatements) -> Layout | None:
    """Rows that a program gives have their headings first."""
    layout = find_layout(table, SHEET_KINDS if whole else [INSTRUMENTS], stated, at_top=bool(table.source.headings))
    return layout if layout and (whole or layout.kind == INSTRUMENTS) else None


def survey(tables: Sequence[Table], whole: bool, stated: ColumnStatements, names: Container[str]) -> list[Layout]:
    """``names`` are the folded ones that the model's own statements have."""
    layouts = [layout for table in tables if (layout := layout_of(table, whole, stated))]
    for layout in () if whole else layouts:
        _keep_spare_tags(layout, names)
    return layouts


def relate(files: Sequence[list[Layout]], stated: ColumnStatements) -> None:
    """Settle what only the other sheets of the workbooks can tell about each."""
    layouts = [layout for file in files for layout in file]
    for layout in layouts:
        if layout.kind == INSTRUMENTS and layout.spare in layout.headings:
            _tell_devices(layout, layouts)
    if not any(layout.kind == FUNCTIONS and v.TAGS in layout.meanings for layout in layouts):
        for file in files:
            file += filter(None, [_functions_within(layout, stated) for layout in file if layout.kind == INSTRUMENTS])


def _keep_spare_tags(layout: Layout, names: Container[str]) -> None:
    """Release 1 took the tags from a column such as Name, where it did not know the heading of another."""
    column = layout.column(v.TAG)
    if column is None or layout.spare is None or layout.headings[column].certainty != Certainty.USUAL:
        return
    if any(fold(text) in names for text in layout.texts(layout.spare)):
        del layout.headings[column]
        layout.headings[layout.spare] = Heading(v.TAG, certainty=Certainty.FIRST_RELEASE)


def _tell_devices(layout: Layout, layouts: Sequence[Layout]) -> None:
    """Rows with no tag column are devices if other sheets name them as their models."""
    assert layout.spare is not None
    others = [other for other in layouts if other is not layout and other.kind == INSTRUMENTS]
    models = {fold(text) for other in others for at in (v.MODEL, v.TYPE) for text in other.texts(other.column(at))}
    if not models.isdisjoint(map(fold, layout.texts(layout.spare))):
        layout.headings = {at: item for at, item in layout.headings.items() if item.meaning != v.MODEL}
        layout.kind, layout.headings[layout.spare] = DEVICES, Heading(v.MODEL)
    elif has_failure_data(layout) and layout.meanings & {v.MODEL, v.TYPE}:
        is_numbered = key(layout.titles[layout.spare].own) == "item" and v.MODEL in layout.meanings
        if is_numbered or any(other.spare not in other.headings for other in others):
            layout.kind = DEVICES
            del layout.headings[layout.spare]


def _functions_within(instruments: Layout, stated: ColumnStatements) -> Layout | None:
    """A list whose rows give their function and voting too."""
    functions = also_as(instruments, FUNCTIONS, stated)
    if functions is None or not functions.meanings >= {v.TAGS, v.VOTING}:
        return None
    own = {at for at, item in instruments.headings.items() if item.meaning in (v.MODEL, v.TYPE, v.SERVICE, *PARAMETERS)}
    of_votes = {
        at for at in own if (item := PARAMETERS.get(instruments.headings[at].meaning)) and item.holder == "vote"
    }
    tags = instruments.column(v.TAG)
    functions.headings = {
        at: item
        for at, item in functions.headings.items()
        if at not in own - of_votes and (item.meaning != v.TAGS or at == tags)
    }
    instruments.shared = set(functions.headings)
    return replace(functions, shared=set(range(max(len(row.cells) for row in functions.table.rows))))
