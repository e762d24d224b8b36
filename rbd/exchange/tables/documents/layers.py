"""Reads the layers of protection in one row of a LOPA worksheet, and checks them against the row's cause."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from typing import NamedTuple

from rbd.codes import tables as codes
from rbd.errors import printable
from rbd.exchange.tables.cells.measures import is_blank, is_figure, says_none
from rbd.exchange.tables.cells.tag_logic import tags_named_in
from rbd.exchange.tables.cells.tags import listed_tags
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import documents
from rbd.exchange.tables.headings.documents import CAUSE, CREDIT_PFD, CREDITS, FAILED, REQUIRED, SCENARIO
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.vocabulary import DESCRIPTION, FUNCTION, REMARK
from rbd.exchange.tables.layouts.worksheet import LayerColumns, layer_columns
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.declarations import ComponentDeclaration, Reference, Values
from rbd.model.names import fold, suggestion
from rbd.model.parameters import Value
from rbd.notices import listing

_LONGEST_NAME = 60
_LONGEST_SEARCHED = 2000
_ROUNDING = 1e-9


class Layer(NamedTuple):
    """A function or a tag of the model, or else a fixed ``credit`` whose words may name some ``tags``."""

    name: str
    column: int
    credit: float | None = None
    tags: tuple[str, ...] = ()


@dataclass
class RowFacts:
    """What one row says beside its scenario. An amendment of the functions is checked against these facts too."""

    tags_of_cause: list[str] = field(default_factory=list)
    """The tags that the initiating event names, unless the map has explained that event."""
    tags_of_credits: list[str] = field(default_factory=list)
    asked: list[tuple[Sequence[str], float]] = field(default_factory=list)
    """Some functions, with the PFD that the row relies on them for."""


def pfd_of(meaning: str, number: float) -> float:
    """Return the PFD that a figure stands for in a column of credits or of required risk reductions.

    >>> pfd_of("credit_rrf", 100), pfd_of("credit_orders", 2), pfd_of("required_sil", 2), pfd_of("credit_pfd", 0.01)
    (0.01, 0.01, 0.01, 0.01)
    """
    if meaning.endswith("_pfd"):
        return number
    if meaning.endswith("_rrf"):
        return 1 / number if number else math.inf
    return math.pow(10, -number)


class LayerReader:
    """Reads the layers of the rows of one worksheet."""

    def __init__(self, sheet: RegisterSheet, holdings: Holdings) -> None:
        self._sheet, self._holdings, self._declared = sheet, holdings, sheet.declared
        self._columns = layer_columns(sheet.layout)
        self._requirements = {item.block: item.values for item in self._declared.requirements}
        self._prefixes_of_functions = {_letters_before_number(name) for name in holdings.functions} - {""}
        self.facts = RowFacts()
        """The facts of the row that was read last."""

    def read(self, row: Row, scenario: str) -> tuple[tuple[Reference, ...], tuple[Reference, ...]]:
        """Return the layers of a row, and the tags whose failure starts its scenario."""
        self.facts = RowFacts()
        layers = [layer for columns in self._columns for layer in self._read_layer(row, columns)]
        self.facts.tags_of_credits += (tag for layer in layers for tag in layer.tags)
        failed = self._read_failed_tags(row, layers)
        self._check_cause(row, layers, failed)
        self._check_independence(row, layers)
        self._check_required_risk_reduction(row, layers)
        standing = [layer for layer in layers if not any(tag in failed for tag in layer.tags)]
        references = (
            Reference(self._key_of(row, layer, scenario), self._sheet.place(row, layer.column)) for layer in standing
        )
        of_model = [tag for tag in failed if fold(tag) in self._holdings.defined]
        keys = (key for tag in of_model for key in self._holdings.components_of(tag))
        return tuple(references), tuple(
            Reference(key, self._sheet.place(row, self._sheet.columns[FAILED])) for key in keys
        )

    def _key_of(self, row: Row, layer: Layer, scenario: str) -> str:
        """Return the name of a layer in the model. A fixed credit becomes a component of this scenario alone."""
        if layer.credit is None:
            return layer.name
        key = self._declared.names.unique(f"{scenario[:_LONGEST_NAME]}/{layer.name[:_LONGEST_NAME].strip()}")
        place = self._sheet.place(row, layer.column)
        values = {"probability": Value("probability", layer.credit, "", key, place)}
        self._declared.components.append(ComponentDeclaration(key, values, None, place))
        return key

    # One layer

    def _read_layer(self, row: Row, columns: LayerColumns) -> Iterator[Layer]:
        sheet, (name_column, credit_column) = self._sheet, columns
        if name_column is None:
            assert credit_column is not None
            if self._holdings.names_in(text := cell_at(row, credit_column).text) and not is_figure(text):
                name_column, credit_column = credit_column, None
        text = "" if says_none(text := sheet.read_text(row, name_column)) else text
        credit = None if credit_column is None else self._read_credit(row, credit_column)
        if name_column is not None and text:
            yield from self._named_layers(row, LayerColumns(name_column, credit_column), text, credit)
        elif credit_column is not None and credit is not None and credit < 1:
            if (
                name_column is not None
                and cell_at(sheet.cells.rows[row.number], name_column).text == cell_at(row, name_column).text
            ):
                words = f'A credit under "{sheet.column_name(credit_column)}" in {sheet.label} names no layer'
                sheet.leave_open(Message(codes.CREDIT_WITHOUT_LAYER, words), row, credit_column)
            title = sheet.column_name(credit_column)
            yield Layer(title, credit_column, credit, self._tags_in(title) if name_column is None else ())

    def _named_layers(self, row: Row, columns: LayerColumns, text: str, credit: float | None) -> Iterator[Layer]:
        """Yield the functions or the tags that a cell names, or else its fixed credit."""
        sheet, holdings, (column, credit_column) = self._sheet, self._holdings, columns
        assert column is not None
        names = holdings.names_in(text)
        blocks = [name for name in names if not holdings.is_tag(name)]
        is_just_names = len(listed_tags(text, holdings.defined)) == len(names) and all(
            fold(name) in holdings.defined for name in listed_tags(text, holdings.defined)
        )
        has_dash = credit_column is not None and credit is None and bool(cell_at(row, credit_column).text)
        if credit == 1 or (has_dash and not blocks):
            return
        if blocks:
            if not is_just_names or blocks != names:
                sheet.leave_words_open(row, column, ", ".join(blocks))
            if credit is not None and credit_column is not None:
                self._compare_with_targets(row, credit_column, blocks, credit)
            yield from (Layer(name, column) for name in blocks)
        elif credit is None and is_just_names and len(names) == 1:
            yield Layer(names[0], column)
        elif credit is None or sheet.headings[column].meaning == FUNCTION or self._looks_like_function(text):
            self._refuse_layer(row, column, on_one_line(text))
        else:
            if is_just_names:
                words = (
                    f"A layer in {sheet.label} is calculated with its fixed credit, and not with the data of its tag"
                )
                choices = (sheet.read_statement(row, column, REMARK),)
                sheet.leave_open(
                    Message(codes.CREDIT_REPLACES_DATA, words, choices, quote=on_one_line(text)), row, column
                )
            yield Layer(printable(on_one_line(text)), column, credit, self._tags_in(text))

    def _looks_like_function(self, text: str) -> bool:
        """Tell whether a text has a name such as SIF-99. A function that the model lacks must earn no credit."""
        unknown = (tag for tag in self._tags_in(text) if fold(tag) not in self._holdings.defined)
        return any(_letters_before_number(tag) in self._prefixes_of_functions for tag in unknown)

    def _refuse_layer(self, row: Row, column: int, text: str) -> None:
        hint = suggestion(text, self._holdings.functions) or " Name a function or one tag, or give the layer a credit."
        self._sheet.refuse(
            row,
            column,
            f"There is no function or component named {text[:_LONGEST_NAME]}.{hint}",
            code="unknown_layer",
            subjects=[text],
            choices=[self._sheet.read_statement(row, column, meaning) for meaning in ('"NAME"', '"none"')],
        )

    def _read_credit(self, row: Row, column: int) -> float | None:
        """Return the PFD of a credit, or None if the cell gives no credit. A cell that is refused gives 1."""
        sheet, cell, meaning = self._sheet, cell_at(row, column), self._sheet.headings[column].meaning
        if not cell.fault and (is_blank(cell.text) or says_none(cell.text)):
            sheet.read_text(row, column)
            return None
        if meaning not in CREDITS:
            sheet.columns_read[row.number].add(column)
            message = "The heading must say whether a credit is a PFD, a risk reduction factor or orders of magnitude."
            choices = [sheet.column_statement(column, form) for form in CREDITS]
            name = sheet.column_name(column)
            sheet.refuse(
                sheet.heading_row, column, message, code="unknown_credit_form", subjects=[name], choices=choices
            )
            return 1.0
        value = sheet.read_value(row, column, sheet.parameters[column], "")
        if value is None or not value.known:
            return 1.0
        pfd = pfd_of(meaning, value.number)
        if not 0 < pfd <= 1:
            rule = "A PFD lies above 0" if meaning == CREDIT_PFD or not pfd else "A risk reduction factor is at least 1"
            message = f"'{cell.text[:40]}' cannot be a credit. {rule}. Write a dash if the layer earns no credit."
            sheet.refuse(row, column, message, code="impossible_credit", subjects=[cell.text])
            return 1.0
        return pfd

    # Tags that stand in several places of a row

    def _tags_in(self, text: str) -> tuple[str, ...]:
        """Return the tags that some words name, whether or not the model has them."""
        named = (*self._holdings.names_in(text), *tags_named_in(text[:_LONGEST_SEARCHED]))
        return tuple(dict.fromkeys(self._holdings.spelling_of(tag) for tag in named))

    def _holds(self, layer: Layer, tag: str) -> bool:
        if layer.credit is not None:
            return fold(tag) in map(fold, layer.tags)
        return self._holdings.holds(layer.name, tag) or tag in self._declared.whole_channels.get(layer.name, ())

    def _read_failed_tags(self, row: Row, layers: Sequence[Layer]) -> list[str]:
        sheet = self._sheet
        text = sheet.read_text(row, sheet.columns.get(FAILED))
        of_credits = {fold(tag): tag for layer in layers for tag in layer.tags}
        failed = []
        for tag in () if says_none(text) else listed_tags(text, self._holdings.defined):
            if fold(tag) not in self._holdings.defined and fold(tag) not in of_credits:
                message = (
                    f"No sheet and no layer of this row has a tag named {tag[:_LONGEST_NAME]}. Correct the tag, or "
                    "remove it if no layer uses it."
                )
                sheet.refuse(row, sheet.columns[FAILED], message, code="unknown_failed_tag", subjects=[tag])
            failed.append(of_credits.get(fold(tag)) or self._holdings.spelling_of(tag))
        return failed

    def _check_cause(self, row: Row, layers: Sequence[Layer], failed: Sequence[str]) -> None:
        """Open a finding if the cause names a tag that a layer holds, unless the map has explained that cause."""
        sheet = self._sheet
        meanings = (CAUSE,) if CAUSE in sheet.columns else (SCENARIO, DESCRIPTION)
        explained = sheet.position(row.number, sheet.columns[FAILED]) if FAILED in sheet.columns else None
        for column in (column for column, heading in sheet.headings.items() if heading.meaning in meanings):
            text = cell_at(row, column).text
            self.facts.tags_of_cause += () if (row.number, column) == explained else self._tags_in(text)
            held = [tag for tag in self._tags_in(text) if any(self._holds(layer, tag) for layer in layers)]
            if (row.number, column) != explained and not set(failed).issuperset(held):
                tags = ", ".join(held)
                choices = (sheet.read_statement(row, column, f"{FAILED} {quoted(own)}") for own in (tags, "none"))
                words = (
                    f"An initiating event in {sheet.label} names {listing(held)}, which a layer needs and which may "
                    "have failed"
                )
                sheet.leave_open(
                    Message(codes.CAUSE_IN_LAYER, words, tuple(choices), quote=on_one_line(text)), row, column
                )

    def _check_independence(self, row: Row, layers: Sequence[Layer]) -> None:
        """Open a finding if a fixed credit names a tag of another layer. A fixed figure cannot show what they share."""
        sheet = self._sheet
        for pair in combinations(layers, 2):
            for layer, other in (pair, pair[::-1]):
                if shared := [tag for tag in layer.tags if self._holds(other, tag)]:
                    words = f"A fixed credit in {sheet.label} names {listing(shared)}, which another layer needs too"
                    is_named = sheet.headings[layer.column].meaning not in CREDITS
                    choices = (sheet.read_statement(row, layer.column, REMARK),) if is_named else ()
                    sheet.leave_open(
                        Message(codes.CREDIT_SHARES_TAG, words, choices, quote=layer.name), row, layer.column
                    )

    # What the worksheet asks of the functions

    def _check_required_risk_reduction(self, row: Row, layers: Sequence[Layer]) -> None:
        sheet = self._sheet
        functions = [layer for layer in layers if layer.credit is None and not self._holdings.is_tag(layer.name)]
        in_own_column = [layer for layer in functions if sheet.headings[layer.column].meaning == FUNCTION]
        for column in (column for column, heading in sheet.headings.items() if heading.meaning in REQUIRED):
            pfd = self._read_required_pfd(row, column)
            if pfd is not None and functions:
                self._compare_with_targets(row, column, [layer.name for layer in in_own_column or functions], pfd)

    def _read_required_pfd(self, row: Row, column: int) -> float | None:
        """Return the PFD that a cell asks for. A cell that is not understood is not read, and so stays open."""
        sheet, text, meaning = self._sheet, cell_at(row, column).text, self._sheet.headings[column].meaning
        level = (
            re.fullmatch(r"(?i)(?:no sil|(?:sil)?[ -]?([0-4a]))", text) if meaning == documents.REQUIRED_SIL else None
        )
        if level or says_none(text):
            sheet.read_text(row, column)
            return pfd_of(meaning, int(level[1])) if level and level[1] and level[1].isdigit() else None
        if column not in sheet.parameters or not is_figure(text) or text.startswith("-"):
            return None
        value = sheet.read_value(row, column, sheet.parameters[column], "")
        return pfd_of(meaning, value.number) if value and value.known else None

    def _compare_with_targets(self, row: Row, column: int, functions: Sequence[str], pfd: float) -> None:
        """Open a finding if the worksheet counts on a lower PFD than the requirements of some functions allow."""
        self.facts.asked.append((functions, pfd))
        if words := shortfall_of_targets(functions, (self._requirements.get(name, {}) for name in functions), pfd):
            self._sheet.leave_open(Message(codes.LOPA_ASKS_MORE, words), row, column)


def shortfall_of_targets(functions: Sequence[str], requirements: Iterable[Values], pfd: float) -> str:
    """Say that the requirements of some functions allow a higher PFD than is asked for, or return an empty text."""
    limit = 1.0
    for values in requirements:
        targets = [pfd_of(f"_{name}", values[name].number) for name in ("sil", "pfd", "rrf") if name in values]
        limit *= min(targets, default=1.0)
    if pfd >= limit * (1 - _ROUNDING):
        return ""
    target = f"the target is {1 / limit:,.6g}" if limit < 1 else "there is no such target"
    asked = f"{1 / pfd:,.6g}" if pfd else "infinity"
    return f"The LOPA relies on a risk reduction of {asked} from {listing(functions)}, but {target}"


def _letters_before_number(name: str) -> str:
    """Return the letters of a name up to the number after them: "sif" for both SIF-101 and 10-SIF-2."""
    found = re.search(r"([^\W\d_]+)[\W_]*\d", name)
    return fold(found[1]) if found else ""
