"""Finds the headings of a LOPA worksheet, and which columns belong to each layer of protection."""

from __future__ import annotations

from typing import NamedTuple

from rbd.exchange.tables.cells.measures import is_blank, is_figure, says_none
from rbd.exchange.tables.formats.grid import Table
from rbd.exchange.tables.headings.descriptions import heads_remarks
from rbd.exchange.tables.headings.documents import (
    CREDITS,
    FIGURES_OF_SCENARIOS,
    HAZARD,
    LAYER,
    SCENARIO,
    UNCLEAR_CREDIT,
    UNKNOWN,
    ideas_in,
    meaning_in_worksheet,
    words_that_name_a_layer,
)
from rbd.exchange.tables.headings.heading import Certainty, Heading, SheetKind
from rbd.exchange.tables.headings.statements import ColumnStatements
from rbd.exchange.tables.headings.titles import Title, titles_of, unit_of
from rbd.exchange.tables.headings.vocabulary import DESCRIPTION, FUNCTION, REMARK
from rbd.exchange.tables.layouts.layout import Layout
from rbd.model.scenarios import FREQUENCY

MOST_TITLE_ROWS = 40


class LayerColumns(NamedTuple):
    """The column that names a layer, and the column of its credit. A layer may lack either column."""

    name: int | None
    credit: int | None


def worksheet_layout(table: Table, statements: ColumnStatements) -> Layout | None:
    """Return the layout with the most known titles, or None if no row has a title for the initiating frequency."""
    lettered = {column: Title(column) for column in statements.lettered_columns()}
    layouts: list[Layout] = []
    for index, row in enumerate(table.rows[:MOST_TITLE_ROWS]):
        if layouts and any(is_figure(cell.text) for cell in row.cells):
            break
        titles = dict(sorted((lettered | titles_of(table, index)).items()))
        headings = {
            column: heading
            for column, title in titles.items()
            if (heading := statements.heading(title.names, SheetKind.SCENARIOS) or _read_title(title))
        }
        if any(heading.meaning == FREQUENCY.name for heading in headings.values()):
            layouts.append(Layout(table, SheetKind.SCENARIOS, index, titles, headings))
    best = max(reversed(layouts), key=lambda layout: len(layout.headings), default=None)
    if best:
        _check_against_cells(best)
        _keep_one_name(best, HAZARD)
        _keep_one_name(best, SCENARIO)
        _doubt_credits_without_layer(best)
    return best


def _ideas_without_unit(text: str) -> frozenset[str]:
    unit = unit_of(text)
    return ideas_in(" ".join(text.rsplit(unit, 1)) if unit else text)


def _read_title(title: Title) -> Heading | None:
    """Read a title together with its group. Under a group of layers or modifiers, any words may name one of them."""
    group = title.group if title.is_surely_in_group else ""
    own, of_group = _ideas_without_unit(title.own), _ideas_without_unit(group)
    if own <= {UNKNOWN} and heads_remarks(title.own):
        return None
    if own & {"pfd", "rrf", "orders"}:
        of_group -= {"pfd", "rrf", "orders"}
    meaning = meaning_in_worksheet(own | of_group)
    unknown = of_group if of_group & {"layer", "modifier"} else own | of_group
    is_loose = UNKNOWN in unknown
    if not meaning or (is_loose and meaning == REMARK):
        return None
    unit = (unit_of(title.own) or unit_of(group)) if meaning in FIGURES_OF_SCENARIOS else ""
    return Heading(meaning, unit, Certainty.LOOSE if is_loose else Certainty.USUAL)


def _check_against_cells(layout: Layout) -> None:
    """Take figures under a title such as "BPCS" as credits, and words under "Enabling condition" as a description."""
    for column, heading in layout.headings.items():
        title = layout.title(column).own
        texts = [text for text in layout.texts(column) if not (is_blank(text) or says_none(text) or text == title)]
        if heading.certainty == Certainty.STATED or not texts:
            continue
        if heading.meaning == LAYER and any(map(is_figure, texts)):
            layout.headings[column] = heading._replace(meaning=UNCLEAR_CREDIT)
        elif heading.meaning == "modifier" and not any(char.isdigit() for text in texts for char in text):
            layout.headings[column] = Heading(DESCRIPTION)


def _keep_one_name(layout: Layout, meaning: str) -> None:
    """Among several columns that name the hazard or the scenario, prefer an ID. The others describe the row."""

    def rank(column: int) -> tuple[int, bool, bool]:
        ideas = ideas_in(layout.title(column).own)
        return layout.headings[column].certainty, "id" in ideas, "text" not in ideas

    columns = [column for column, heading in layout.headings.items() if heading.meaning == meaning]
    for column in sorted(columns, key=rank, reverse=True)[1:]:
        layout.headings[column] = layout.headings[column]._replace(meaning=DESCRIPTION)


def _doubt_credits_without_layer(layout: Layout) -> None:
    """Leave a lone title such as "PFD" open. It may be the product of the other credits, and would then count twice."""
    for name, credit in layer_columns(layout):
        if name is None and credit is not None and layout.headings[credit].certainty == Certainty.USUAL:
            title = _full_title(layout, credit)
            has_names = not layout.meanings.isdisjoint({LAYER, *CREDITS} - {layout.headings[credit].meaning})
            is_named = words_that_name_a_layer(title) or ("layer" in ideas_in(title) and not has_names)
            if not is_named:
                layout.headings[credit] = layout.headings[credit]._replace(certainty=Certainty.LOOSE)


def _full_title(layout: Layout, column: int) -> str:
    title = layout.title(column)
    return title.names[0 if title.is_surely_in_group else -1]


def layer_columns(layout: Layout) -> list[LayerColumns]:
    """Return the columns of each layer, from left to right.

    A credit belongs to the column of names whose title names the same layer, or else to the column of names just
    before it. A credit that belongs to a function is never counted beside that function.
    """
    meanings = {column: heading.meaning for column, heading in sorted(layout.headings.items())}
    names = [column for column, meaning in meanings.items() if meaning in (LAYER, FUNCTION)]
    credits = [column for column, meaning in meanings.items() if meaning in (*CREDITS, UNCLEAR_CREDIT)]
    words = {column: words_that_name_a_layer(_full_title(layout, column)) for column in (*names, *credits)}
    is_one_pair = len(credits) == list(meanings.values()).count(LAYER) == 1
    credit_of: dict[int, int] = {}
    for credit in (
        credit
        for credit in credits
        if words[credit] or (is_one_pair and "layer" in ideas_in(_full_title(layout, credit)))
    ):
        alike = [name for name in names if words[name] == words[credit] and name not in credit_of]
        if alike:
            credit_of[min(alike, key=lambda name: abs(name - credit))] = credit
    for credit in (credit for credit in credits if credit not in credit_of.values()):
        before = max((column for column in words if column < credit), default=-1)
        is_other_layer = meanings.get(before) == FUNCTION and "kind" in ideas_in(_full_title(layout, credit))
        if before in names and before not in credit_of and not is_other_layer:
            credit_of[before] = credit
    alone = (LayerColumns(None, credit) for credit in credits if credit not in credit_of.values())
    layers = [*(LayerColumns(name, credit_of.get(name)) for name in names), *alone]
    return sorted(layers, key=lambda layer: min(column for column in layer if column is not None))
