"""Functions and their requirements, from sheets with a row for each function, subsystem or channel."""

from __future__ import annotations

from collections.abc import Container, Sequence
from dataclasses import dataclass, field

from lark import Token

from rbd.errors import ModelError, Problem
from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.channels import Channels
from rbd.exchange.tables.groups import Group, unreached_values
from rbd.exchange.tables.logic import (
    Item,
    Subsystem,
    call,
    expression_items,
    is_expression,
    subsystems_of,
    token,
    without_vote,
)
from rbd.exchange.tables.measures import is_blank, says_none, spelt, voting_in
from rbd.exchange.tables.reading import Row, cell_at
from rbd.exchange.tables.sheet import STRUCK, STRUCK_BUT_USED, Sheet
from rbd.exchange.tables.tags import looks_like_tag
from rbd.language.expressions import Expressions
from rbd.language.statements import requirement_fault
from rbd.language.words import Words
from rbd.model.declarations import Declarations, Doubt, Reference
from rbd.model.names import fold
from rbd.model.nodes import Requirement
from rbd.model.parameters import Value
from rbd.notices import Notice

_UNREACHED = "This reaches no vote or network in its cell, so it is not used"
_LACKING = "A function has no sensors or no final elements, which is optimistic"
_ONLY_A_PART = "A function has a part without the tag that it is part of, which is optimistic"
_UNNAMED_ROW = "A row with its own logic, description and target names no function, so it is joined to the one above"


@dataclass
class _Function:
    name: Reference
    groups: list[Group] = field(default_factory=list)
    needs: dict[str, Value] = field(default_factory=dict)
    description: str = ""
    sheet: Sheet | None = None
    """The one that gives its logic."""
    lacking: set[str] = field(default_factory=set)
    """The subsystems that its sheet has columns for, and its rows leave empty."""


class Functions:
    def __init__(self, declared: Declarations, channels: Channels, used: Container[str]) -> None:
        self._declared, self._channels, self._used = declared, channels, used
        self._functions: dict[str, _Function] = {}

    def read(self, sheets: Sequence[Sheet]) -> None:
        names = (sheet.cell(row, v.FUNCTION).text for sheet in sheets for row in sheet.rows)
        self._channels.defined.update(fold(name) for name in names if name)
        for sheet in sheets:
            self._read_sheet(sheet)
        for function in self._functions.values():
            self._declare(function)

    def _read_sheet(self, sheet: Sheet) -> None:
        subsystems = subsystems_of(sheet)
        for orphan in (subsystem for subsystem in subsystems if not subsystem.tags):
            column = orphan.parameters[0] if orphan.voting is None else orphan.voting
            sheet.fault(
                sheet.header, column, 'No column of tags goes with this one. Name it, as in: column "Inputs" = sensors'
            )
        subsystems = [subsystem for subsystem in subsystems if subsystem.tags]
        current = {fold(cell.text) for row in sheet.rows if not (cell := sheet.cell(row, v.FUNCTION)).struck}
        above, is_left_out, named = "", False, list[str]()
        for row in sheet.entries():
            name = sheet.name(row, v.FUNCTION)
            if not self._has_content(sheet, row, subsystems, name):
                is_struck = sheet.cell(row, v.FUNCTION).struck
                above, is_left_out = (name, is_struck) if name else (above, is_left_out)
                named += [name] * (looks_like_tag(name) and not is_struck)
                continue
            if name:
                is_struck = sheet.cell(row, v.FUNCTION).struck
                is_left_out = is_struck and (fold(name) not in self._used or fold(name) in current)
                sheet.doubted[STRUCK_BUT_USED] += [row.number] * (is_struck and not is_left_out)
            above = name or above
            if is_left_out or (not name and all(cell.struck for cell in row.cells if cell.text)):
                sheet.left_out[STRUCK].append(f"{above} in row {row.number}")
            elif not above:
                sheet.fault(row, sheet.columns[v.FUNCTION], "This row has data but names no function.")
            else:
                self._read_row(sheet, row, above, subsystems)
        if empty := [
            name for name in named if subsystems and self._declared.names.get(fold(name)) not in self._functions
        ]:
            sheet.left_out["Functions with no tags and no target are left out"] += empty

    def _has_content(self, sheet: Sheet, row: Row, subsystems: Sequence[Subsystem], name: str) -> bool:
        """Section rows, totals and footnotes have none."""
        texts = [text for part in subsystems for at in part.tags if not is_blank(text := cell_at(row, at).text)]
        if any(
            is_expression(text) or any(map(self._channels.is_declared, self._channels.listed(text))) for text in texts
        ):
            return True
        has_figures = sheet.has_figures(row)
        if (texts or has_figures) and sheet.is_total(row, name):
            return False
        return (
            has_figures
            or bool(texts and name and not name.rstrip(".)").isdigit())
            or any(" " not in text for text in texts)
        )

    def _read_row(self, sheet: Sheet, row: Row, name: str, subsystems: Sequence[Subsystem]) -> None:
        name, at = self._declared.names.first(name), sheet.place(row, sheet.columns[v.FUNCTION])
        function = self._functions.setdefault(name, _Function(Reference(name, at)))
        sheet.bearing[row.number].append(name)
        description = sheet.details(row, [v.DESCRIPTION]).get(v.DESCRIPTION, "")
        function.description = function.description or description
        self._read_needs(sheet, row, function)
        groups = [self._group(sheet, row, subsystem, index) for index, subsystem in enumerate(subsystems)]
        if not any(groups):
            return
        has_all, has_name = len(subsystems) > 1 and all(groups), bool(sheet.cell(row, v.FUNCTION).text)
        if has_all and not has_name and description not in ("", function.description) and _has_target(sheet, row):
            sheet.doubted[_UNNAMED_ROW].append(row.number)
        goes_on = sheet.bearing.get(row.number - 1) == [name] and description in ("", function.description)
        if function.sheet is not None and (function.sheet is not sheet or (has_all and has_name and not goes_on)):
            message = f"{name} is defined twice; the first is at {function.name.location}. Rename or remove one."
            self._declared.problems.append(Problem(message, at))
            return
        if function.sheet is None:
            function.sheet, function.name = sheet, Reference(name, at)
            function.lacking = {subsystem.name for subsystem in subsystems}
        for group in filter(None, groups):
            self._add(function, group)
        function.lacking -= {subsystem.name for subsystem, group in zip(subsystems, groups, strict=True) if group}

    def _read_needs(self, sheet: Sheet, row: Row, function: _Function) -> None:
        for column, parameter in sheet.parameters.items():
            text = cell_at(row, column).text
            if parameter.holder != "requirement" or says_none(text):
                continue
            if (
                parameter.name == "sil"
                and spelt(parameter, text).lower() in ("0", "a")
                and not cell_at(row, column).fault
            ):
                continue  # what risk graphs give where no SIL is needed
            if value := sheet.quantities.value(row, column, parameter, function.name.name):
                self._keep(function.needs, value)

    def _keep(self, values: dict[str, Value], value: Value) -> None:
        first = values.setdefault(value.parameter, value)
        if (first.number, first.word) != (value.number, value.word) and first.known and value.known:
            message = f"This {value.parameter} differs from the one at {first.location}. Keep one."
            self._declared.problems.append(Problem(message, value.location))

    def _group(self, sheet: Sheet, row: Row, subsystem: Subsystem, index: int) -> Group | None:
        items: list[Item] = []
        voting, at = "", sheet.place(row, subsystem.tags[0])
        for column in subsystem.tags:
            text, within = without_vote(sheet.text(row, column))
            voting = voting or within
            items += self._items(sheet, row, column, text)
        if subsystem.voting is not None and (text := sheet.text(row, subsystem.voting)):
            stated, at = voting_in(text), sheet.place(row, subsystem.voting)
            if stated is None or voting not in ("", stated):
                fault = f"The tags' cell says {voting}." if stated else "Write it like 2oo3."
                sheet.fault(row, subsystem.voting, f"'{text[:40]}' cannot be the voting here. {fault}")
                return Group((index, ""), items, "", at, {})
            voting = stated
        if not items:
            if voting not in ("", "1oo1") and not any(cell_at(row, column).text for column in subsystem.tags):
                sheet.fault(row, subsystem.tags[0], f"This subsystem votes {voting}, but has no tags.")
            return None
        values = (sheet.quantities.value(row, column, sheet.parameters[column], "") for column in subsystem.parameters)
        role = (index, fold(sheet.cell(row, v.SUBSYSTEM).text))
        return Group(role, items, voting, at, {value.parameter: value for value in values if value and value.known})

    def _items(self, sheet: Sheet, row: Row, column: int, text: str) -> list[Item]:
        channels, at = self._channels, sheet.place(row, column)

        def names(written: str, is_quoted: bool = False) -> list[str]:
            return [channels.whole(tag) for tag in ([written] if is_quoted else channels.listed(written))]

        if says_none(text) and not channels.is_declared(text):
            return []
        if channels.is_declared(text) or not is_expression(text):
            return [token(name, at) for name in names(text)]
        try:
            return expression_items(text, at, names)
        except ModelError as error:
            self._declared.problems += error.problems
            return []

    def _add(self, function: _Function, group: Group) -> None:
        """The channels of one vote may each have a row."""
        last = next((other for other in reversed(function.groups[-10:]) if other.role[0] == group.role[0]), None)
        if last and last.is_short and group.voting in ("", last.voting) and group.role[1] in ("", last.role[1]):
            last.items += group.items
            for value in group.values.values():
                self._keep(last.values, value)
        else:
            function.groups.append(group)

    def _declare(self, function: _Function) -> None:
        name, at = function.name
        assert at is not None
        if function.groups:
            self._doubt_gaps(function)
            items = [item for group in function.groups for item in group.voted()]
            for value, place in unreached_values(function.groups):
                self._declared.notices.append(Notice(_UNREACHED, [f"{value.parameter} of {name} in row {place.line}"]))
            once = {item.value if isinstance(item, Token) else id(item): item for item in items}
            body = call("series", list(once.values()), at)
            if once:
                Expressions(Words(at.source, self._declared)).declare(function.name, body)
        if function.description:
            self._declared.notes.append((function.name, function.description))
        needs = function.needs
        if needs.keys() & {"sil", "pfd", "rrf", "pfh"} and all(value.known for value in needs.values()):
            if fault := requirement_fault(needs):
                self._declared.problems.append(Problem(fault, at))
            self._declared.requirements.append(Requirement(name, needs, at))

    def _doubt_gaps(self, function: _Function) -> None:
        name = function.name.name
        items = [item for group in function.groups for item in group.items]
        tags = [item.value for item in items if isinstance(item, Token)]
        strays = self._channels.without_their_tags(tags) if len(tags) == len(items) else []
        gaps = {
            _LACKING: [name] if function.needs and function.lacking & {v.SENSORS, v.FINAL} else [],
            _ONLY_A_PART: [f"{part} in {name}" for part in strays],
        }
        for text, subjects in gaps.items():
            if subjects:
                self._declared.notices.append(Notice(text, subjects))
                self._declared.doubts.append(Doubt(text, (name,)))


def _has_target(sheet: Sheet, row: Row) -> bool:
    return any(cell_at(row, at).text for at, parameter in sheet.parameters.items() if parameter.holder == "requirement")
