"""No unknown heading, and no word that is added to a used cell, makes a function better without an open condition."""

import os
import random
import re
from functools import cache
from pathlib import Path

import pytest

import rbd
from rbd.exchange.tables.formats.grid import Cell, Row
from rbd.exchange.tables.ledger import CellState
from rbd.loading import survey_register

PLANTS = Path(__file__).parent


def map_without_documents(name):
    """A LOPA worksheet and a matrix give a function no logic and no value. Their checks would only add findings."""
    text = (PLANTS / f"{name}_map.rbd").read_text(encoding="utf-8")
    return re.sub(r"= (scenarios|matrix)\b", "= ignore", text)


MAPS = {
    "heater": 'workbook "heater.xlsx"',
    **{name: map_without_documents(name) for name in ("station", "loops", "tank_farm")},
}
WORDS = [
    " xyzzy",
    " (transmitters only)",
    " (see note 3)",
    ", to be confirmed",
    " or better",
    "\nexcept 2",
    " x 2",
    " / B",
]
CELLS_FOR_EACH_COLUMN = int(os.environ.get("RBD_CELLS_FOR_EACH_COLUMN", "1"))
"""The test draws this many cells from each column. Raise it for a longer search."""


@cache
def original(name):
    """Return the survey of a plant, and its tables as they were read from the file."""
    opened = {}
    return survey_register(MAPS[name], PLANTS, opened=opened), opened


def with_text(name, sheet, position, text):
    """Survey a plant in which one cell holds another text. The file is not written and read again, to save time."""
    ((key, (tables, notices)),) = original(name)[1].items()

    def changed(row):
        cells = [Cell(text) if (row.number, column) == position else cell for column, cell in enumerate(row.cells)]
        return Row(row.number, cells)

    tables = [
        table._replace(rows=list(map(changed, table.rows))) if table.source.sheet == sheet else table
        for table in tables
    ]
    return survey_register(MAPS[name], PLANTS, opened={key: (tables, notices)})


def content(model, function):
    """Return all that decides the verdict of a function, so that an unchanged function need not be evaluated."""
    nodes = [model.nodes[key] for key in model.scope(function).order]
    values = [*(node.values for node in nodes), model.requirements[function].values]
    stated = [{name: (value.number, value.word) for name, value in own.items() if name != "kind"} for own in values]
    return [(node.key, getattr(node, "m", 0), node.children) for node in nodes], stated


def new_findings(model, before, function):
    keys = set(model.scope(function).order)
    old = {finding.text for finding in before.findings}
    return [finding for finding in model.findings if finding.text not in old and not keys.isdisjoint(finding.tags)]


def is_better(new, old, function):
    (ours,), (theirs,) = (rbd.verify(model, block=function) for model in (new, old))
    if set(ours.conditions) - set(theirs.conditions):
        return False
    has_lost_a_criterion = old.requirements[function].values.keys() - new.requirements[function].values.keys()
    has_lost_a_condition = set(theirs.conditions) - set(ours.conditions) and ours.met
    is_lower = ours.result.pfd_avg < theirs.result.pfd_avg * (1 - 1e-6)
    return bool(is_lower or (ours.met and not theirs.met) or has_lost_a_criterion or has_lost_a_condition)


def silently_better(name, sheet, position, text):
    """Return the functions that a changed cell makes better without a new finding. A refused register has none."""
    before, after = original(name)[0].model, with_text(name, sheet, position, text).model
    return [
        function
        for function in (after.requirements.keys() & before.requirements.keys() if after else ())
        if not new_findings(after, before, function)
        and content(after, function) != content(before, function)
        and is_better(after, before, function)
    ]


def sheets_read(name):
    return [sheet for sheet in original(name)[0].sheets if sheet.account.kind]


@pytest.mark.parametrize("name", MAPS)
def test_an_unknown_heading_makes_no_function_silently_better(name):
    headings = [
        (sheet.name, position)
        for sheet in sheets_read(name)
        for position in sheet.cells
        if sheet.heading_row - 1 <= position[0] <= sheet.heading_row
    ]
    assert len(headings) > 10
    assert {heading: better for heading in headings if (better := silently_better(name, *heading, "Xyzzy"))} == {}


@pytest.mark.parametrize("name", MAPS)
def test_words_in_a_used_cell_make_no_function_silently_better(name):
    draw, changes = random.Random(61511), []
    for sheet in sheets_read(name):
        columns = {}
        for position, cell in sheet.cells.items():
            if cell.state == CellState.USED:
                columns.setdefault(position[1] if sheet.account.kind != "defaults" else position, []).append(
                    (position, cell.text)
                )
        for cells in columns.values():
            for position, text in draw.choices(cells, k=CELLS_FOR_EACH_COLUMN):
                changes.append((sheet.name, position, text + draw.choice(WORDS)))
    assert len(changes) > 10
    assert {change: better for change in changes if (better := silently_better(name, *change))} == {}


def test_the_search_notices_a_function_that_gets_better():
    assert silently_better("heater", "Instruments", (68, 6), "6") == ["SIF-204"]
