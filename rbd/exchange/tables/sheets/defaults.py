"""Reads the defaults of a model from a sheet that has a row for each parameter, and from the notes of any sheet.

A default may hold only for a role or a kind of device: "Beta factor, sensors", or "Ball valves only" beside it.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from rbd.codes import tables as codes
from rbd.errors import Location, ModelError
from rbd.exchange.tables.cells.measures import (
    in_model_words,
    is_blank,
    is_seconds_or_minutes,
    is_unit,
    says_none,
    scale_of,
    unit_in,
)
from rbd.exchange.tables.cells.remarks import split_brackets
from rbd.exchange.tables.cells.spelling import spelling_key
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import heads_remarks, mentions, names_only_some_devices, role_named
from rbd.exchange.tables.headings.heading import Certainty, Heading, SheetKind
from rbd.exchange.tables.headings.meanings import read_heading
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.sentences import may_change_a_figure, sentences_of, values_stated_in
from rbd.exchange.tables.headings.statements import read_meaning, split_meaning
from rbd.exchange.tables.headings.titles import tidy, unit_of
from rbd.exchange.tables.headings.vocabulary import (
    APPLIES_TO,
    CAUTIOUS_MODES,
    IGNORE,
    PARAMETER,
    REMARK,
    ROLE_OF_SUBSYSTEM,
    UNIT,
    VALUE,
)
from rbd.exchange.tables.ledger import CellState, Message, Position
from rbd.exchange.tables.release_1 import NEW_SINCE_RELEASE_2
from rbd.exchange.tables.sheets.sheet import STRUCK_CELL, STRUCK_ROW, RegisterSheet
from rbd.language.quantities import read_value
from rbd.language.spelling import quoted
from rbd.model.declarations import Declarations, Values
from rbd.model.parameters import CRITERIA, PARAMETERS, ROLES, Parameter, Value
from rbd.model.values.credible_rates import is_of_kind
from rbd.notices import Notice

_PST_AS_SAFETY_TIME = Message(
    codes.PST_AS_SAFETY_TIME, "A PST in seconds or minutes is a process safety time, and is not read"
)
_TWO_UNITS = Message(
    codes.UNREAD_WORDS, "A default has two units that differ. The unit in its row is used before that of a heading"
)
_TWO_LIMITS = Message(
    codes.UNREAD_WORDS, "A default is read for the whole subsystem of its column, although its words limit it otherwise"
)
_DEFAULTS = {**{name: CRITERIA[name] for name in CAUTIOUS_MODES}, **PARAMETERS}
"""What a default can state. The demand mode and the trip principle go to every requirement."""
_LONGEST_VALUE = 40
_LIMITING_WORD = re.compile(
    r"\b(?:only|except|excl|excluding|unless|but|not for|other than|"
    r"nur|außer|seulement|uniquement|sauf|alleen|behalve)\b",
    re.IGNORECASE,
)
_WORDS_AROUND_A_SCOPE = re.compile(
    r"\b(?:only|for|of|on|all|the|applies to|nur|für|seulement|pour|alleen|voor)\b|\.$", re.IGNORECASE
)
_HALF_OF_BETA = re.compile(r"(?:(?:half|50 ?%|0[.,]5) ?(?:of|[x×*])? ?(?:β|beta)|(?:β|beta) ?/ ?2)", re.IGNORECASE)


class _Name(NamedTuple):
    """What the name of a default says."""

    heading: Heading
    scopes: tuple[str, ...] = ()
    """The roles and the kinds that it holds for. It holds for every device if there are none."""
    unread: str = ""
    """The words of the name that are not understood."""


class Note(NamedTuple):
    """One sentence outside the table of a sheet. A label and its value make one sentence of two cells."""

    sentence: str
    cells: tuple[Position, ...]


class DefaultReader:
    """Declares the defaults of a register. ``kinds`` are the descriptions of its devices, which a default may name."""

    def __init__(self, declared: Declarations, kinds: Collection[str]) -> None:
        self._declared, self._kinds = declared, kinds
        self.criteria: dict[str, Value] = {}
        """What every requirement takes, unless it states its own."""
        self.limited_to_kinds: list[tuple[RegisterSheet, Row, str]] = []
        """The rows whose words limit a default to some kinds of device, each with the parameter of that default."""
        self._beta_d_is_half_of_beta: Location | None = None

    # The names of defaults

    def _scopes_in(self, text: str) -> tuple[str, ...]:
        """Return the roles and the kinds that a text lists, or nothing if the text also lists anything else."""
        pieces = (
            " ".join(piece.split()) for piece in re.split(r"[,;&/]|\band\b", _WORDS_AROUND_A_SCOPE.sub(" ", text))
        )
        scopes = []
        for piece in filter(None, pieces):
            is_role = not (names_only_some_devices(piece) or any(map(str.isdigit, piece)))
            kinds = (
                kind
                for kind in (piece.lower().removesuffix("s"), piece.lower())
                if any(is_of_kind(own, kind) for own in self._kinds)
            )
            scopes.append((is_role and role_named(piece)) or next(kinds, ""))
        return tuple(dict.fromkeys(scopes)) if all(scopes) else ()

    def _read_name(self, text: str) -> _Name | None:
        """Read a name such as "MTTR (h)", "Beta factor, sensors" or "Proof test interval (transmitters only)"."""
        whole = _heading_of_default(text)
        if whole and (not whole.unit or is_unit(whole.unit) or scale_of(_DEFAULTS[whole.meaning], whole.unit)):
            return _Name(whole)
        unit = unit_of(text)
        rest = re.sub(rf"[(\[]\s*{re.escape(unit)}\s*[)\]]", " ", text) if unit else text
        outside, in_brackets = split_brackets(rest)
        words = outside.split()[:20]
        cuts = [(" ".join(words[:cut]), " ".join(words[cut:])) for cut in range(1, len(words))]
        splits = [(outside, in_brackets)] if in_brackets else [*cuts[::-1], *((name, scope) for scope, name in cuts)]
        for name, scope in splits:
            if (heading := _heading_of_default(name.strip(" ,:-"))) and (
                scopes := self._scopes_in(scope.strip(" ,:-"))
            ):
                return (
                    _Name(heading._replace(unit=heading.unit or unit), scopes)
                    if heading.meaning in PARAMETERS
                    else None
                )
        return _Name(whole._replace(unit=unit), unread=whole.unit) if whole else None

    def _stated_name(self, sheet: RegisterSheet, text: str) -> _Name | None:
        """Read the ``column`` statement that explains the name of a default, if there is one."""
        statement = sheet.statements.find((text,))
        if statement is None:
            return None
        word, scope, _ = split_meaning(statement.meaning)
        heading = read_meaning(word, SheetKind.INSTRUMENTS) or read_meaning(word, SheetKind.FUNCTIONS)
        if heading is None or heading.meaning not in (*_DEFAULTS, IGNORE, REMARK):
            return None
        heading = heading._replace(unit=statement.unit or unit_of(text))
        sheet.statements.record_column((text,), heading, SheetKind.INSTRUMENTS)
        return _Name(heading, tuple(re.findall(r'"([^"]+)"', scope) or filter(None, [role_named(scope)])))

    # Sheets of defaults

    def read(self, sheet: RegisterSheet) -> None:
        """Declare a default for each row. Its name is read as a heading, so a ``column`` statement can explain it."""
        value_columns = [column for column, heading in sorted(sheet.headings.items()) if heading.meaning == VALUE]
        for row in sheet.aligned_rows():
            text = tidy(sheet.cell(row, PARAMETER).text)
            sheet.statements.record_column((text,), None, SheetKind.INSTRUMENTS)
            name = self._stated_name(sheet, text) or self._read_name(text)
            columns = [column for column in value_columns if cell_at(row, column).text]
            if not columns:
                continue
            if sheet.cell(row, PARAMETER).struck:
                sheet.leave_out(STRUCK_ROW, row, text)
            elif name and name.heading.meaning in (IGNORE, REMARK):
                sheet.cells.rows_left_out[row.number] = (
                    CellState.REMARK if name.heading.meaning == REMARK else CellState.IGNORED
                )
                if name.heading.meaning == IGNORE:
                    sheet.cells.ignored[f"the default {quoted(text)}"] = None
            elif name:
                self._read_row(sheet, row, name, columns)
            else:
                _leave_unread(sheet, row, text, columns)

    def _read_row(self, sheet: RegisterSheet, row: Row, name: _Name, columns: list[int]) -> None:
        text = tidy(sheet.cell(row, PARAMETER).text)
        sheet.names_by_row[row.number].append(text)
        sheet.columns_read[row.number].add(sheet.columns[PARAMETER])
        if name.unread:
            meaning = name.heading.meaning
            choices = (
                sheet.statements.statement(text, meaning),
                sheet.statements.statement(text, f'{meaning} of "KIND"'),
            )
            message = f'The default "{text}" is read for every device, because some of its words are not understood'
            sheet.leave_open(Message(codes.UNREAD_DEFAULT, message, choices), row, sheet.columns[PARAMETER])
        scopes = self._scopes_beside(sheet, row, name)
        for column in columns:
            of_column = (ROLE_OF_SUBSYSTEM[own],) if (own := sheet.headings[column].subsystem) else ()
            value = self._read_cell(sheet, row, column, name.heading, is_for_all=not (of_column or scopes))
            if not value:
                continue
            if of_column and scopes not in ((), of_column):
                sheet.leave_open(_TWO_LIMITS, row, column)
            for scope in of_column or scopes or ("",):
                first = self._declare(value, scope)
                if first and first.known:
                    message = f"The default {value.parameter} is defined twice. The first is at {first.location}."
                    sheet.refuse(row, column, message, code="default_row_twice", subjects=[value.parameter])
        kinds = [scope for scope in scopes if scope not in ROLES]
        if kinds and not any(sheet.headings[column].subsystem for column in columns):
            self.limited_to_kinds += (
                [] if name.heading.certainty == Certainty.STATED else [(sheet, row, name.heading.meaning)]
            )
            notice = f'The default "{text}" holds only for these kinds of device'
            self._declared.notices.append(Notice(notice, kinds, note=True, code=codes.LIMITED_DEFAULT))

    def _scopes_beside(self, sheet: RegisterSheet, row: Row, name: _Name) -> tuple[str, ...]:
        """Return the roles and kinds that a default holds for. An unclear remark that may limit it stays open."""
        scopes = name.scopes
        for column, heading in sheet.headings.items():
            text = on_one_line(cell_at(row, column).text)
            is_remark = heading.meaning == REMARK and heading.certainty != Certainty.STATED
            if is_blank(text) or not (is_remark or heading.meaning == APPLIES_TO):
                continue
            named = self._scopes_in(text) if name.heading.meaning in PARAMETERS else ()
            is_limit = bool(_LIMITING_WORD.search(text)) or heading.meaning == APPLIES_TO
            if spelling_key(text) in ("all", "alldevices") or (named and set(named) == set(scopes)):
                sheet.columns_read[row.number].add(column)
            elif named and is_limit and not scopes:
                sheet.columns_read[row.number].add(column)
                scopes = named
            elif (
                named
                or is_limit
                or (mentions(sheet.layout.title(column).own, vocabulary.COMMENTS) and may_change_a_figure(text))
            ):
                choices = (sheet.read_statement(row, column, REMARK), sheet.read_statement(row, column, '"KIND only"'))
                message = f"A remark in {sheet.label} may limit its default, and is not understood"
                sheet.leave_open(Message(codes.UNREAD_WORDS, message, choices, quote=text), row, column)
        return scopes

    def _read_cell(
        self, sheet: RegisterSheet, row: Row, column: int, heading: Heading, is_for_all: bool
    ) -> Value | None:
        text, unit = cell_at(row, column).text, sheet.cell(row, UNIT).text.strip("()[] ")
        parameter = _parameter(heading.meaning, text)
        units = [own for own in (unit, heading.unit, sheet.headings[column].unit) if not is_blank(own)]
        unit = units[0] if units else ""
        if len({scale_of(parameter, own) for own in units} - {None}) > 1:
            sheet.leave_open(_TWO_UNITS, row, column)
        sheet.columns_read[row.number].add(column)
        if UNIT in sheet.columns and parameter.is_number:
            sheet.columns_read[row.number].add(sheet.columns[UNIT])
        if parameter.name == "beta_d" and is_for_all and _HALF_OF_BETA.fullmatch(on_one_line(text)):
            self._beta_d_is_half_of_beta = sheet.place(row, column)
            if cell_at(row, column).struck:
                sheet.leave_open(STRUCK_CELL, row, column)
            return None
        if parameter.name == "pst" and is_seconds_or_minutes(unit_in(text) or unit):
            sheet.leave_open(_PST_AS_SAFETY_TIME, row, column)
            return None
        if parameter.name == "pst" and says_none(text):
            return Value("pst", 0, "none", "", sheet.place(row, column))
        problems = len(self._declared.problems)
        value = sheet.read_value(row, column, parameter, "", unit)
        # Release 2 did not read such a row, and loaded.
        is_new = parameter.holder == "requirement" or parameter.name in NEW_SINCE_RELEASE_2 or not is_for_all
        if value and not value.known and is_new and heading.certainty < Certainty.STATED:
            del self._declared.problems[problems:]
            sheet.leave_words_open(row, column, "VALUE")
            return None
        return value

    def _declare(self, value: Value, scope: str) -> Value | None:
        """Declare a default for a role, for a kind or for all. Return the earlier value if there is one already."""
        if value.parameter not in PARAMETERS:  # Low demand and de-energising hold in any case.
            if value.word in CAUTIOUS_MODES.values():  # What holds for one subsystem holds for its function.
                self.criteria[value.parameter] = value
            return None
        if scope:
            return self._declared.add_default_for(scope, value)
        first = self._declared.defaults.setdefault(value.parameter, value)
        return None if first is value else first

    def halve_betas(self) -> None:
        """Give a ``beta_d`` of half its size to each ``beta`` that has none, if a default says so."""
        declared, place = self._declared, self._beta_d_is_half_of_beta

        def with_beta_d(values: Values) -> dict[str, Value]:
            if "beta" not in values or "beta_d" in values:
                return dict(values)
            return {
                **values,
                "beta_d": replace(values["beta"], parameter="beta_d", number=values["beta"].number / 2, location=place),
            }

        if place:
            declared.blocks = [block._replace(values=with_beta_d(block.values)) for block in declared.blocks]
            declared.defaults = with_beta_d(declared.defaults)
            declared.defaults_for = {target: with_beta_d(values) for target, values in declared.defaults_for.items()}

    # Notes

    def notes_of(self, sheet: RegisterSheet) -> Iterator[Note]:
        """Yield each sentence in the cells of a table that belong to no row of data and to no heading."""
        taken = sheet.rows_read | sheet.cells.rows_left_out.keys() | {sheet.heading_row.number}
        elsewhere = set(sheet.layout.origins.values())
        for number, cells in (row for row in sheet.table.rows if row.number not in taken):
            filled = [
                ((number, column), cell)
                for column, cell in enumerate(cells[: len(sheet.cells.rows[number].cells)])
                if cell.text and (number, column) not in sheet.cells.states and (number, column) not in elsewhere
            ]
            while filled:
                position, cell = filled.pop(0)
                label = on_one_line(cell.text).rstrip(":= ")
                has_value = filled and not filled[0][1].struck and len(filled[0][1].text) < _LONGEST_VALUE
                if cell.struck:
                    sheet.cells.claim(position, CellState.IGNORED)
                elif has_value and (cell.text.endswith(":") or self._read_name(label)):
                    next_position, value = filled.pop(0)
                    yield Note(f"{label}: {on_one_line(value.text)}", (position, next_position))
                else:
                    yield from (Note(sentence, (position,)) for sentence in sentences_of(cell.text) or [""])

    def defaults_in(self, sheet: RegisterSheet, note: Note) -> list[tuple[Value, str]]:
        """Return each value that a sentence states with its role or kind, or nothing unless all of it is understood."""
        place, defaults = Location(sheet.table.source, note.cells[-1][0], note.cells[-1][1] + 1), []
        for written, text, scope in values_stated_in(note.sentence):
            name = self._read_name(written)
            scopes = self._scopes_in(scope)
            if (
                name is None
                or name.unread
                or (scope and (name.scopes or not scopes))
                or re.search(r"\d[.,]\d{3}\b", text)
            ):
                return []
            parameter = _parameter(name.heading.meaning, text)
            scale = scale_of(parameter, name.heading.unit) if name.heading.unit else None
            try:
                value = read_value(parameter, in_model_words(parameter, text), "", place, scale)
            except ModelError:
                return []
            is_safety_time = parameter.name == "pst" and is_seconds_or_minutes(unit_in(text) or name.heading.unit)
            if (
                is_safety_time
                or (not parameter.is_number and not parameter.choices)
                or (scopes and parameter.name not in PARAMETERS)
            ):
                return []
            defaults += [(value, own) for own in name.scopes or scopes or ("",)]
        return defaults

    def names_a_parameter(self, note: Note) -> bool:
        """Tell whether a sentence gives something to a parameter, whether or not its value is understood."""
        return any(
            self._read_name(stated.name)
            for stated in values_stated_in(note.sentence)
            if re.search("[:=]", note.sentence)
        )

    def read_notes(self, sheet: RegisterSheet) -> None:
        """Declare the defaults that the notes of a sheet state. Several sheets may repeat the same note."""
        for note in self.notes_of(sheet):
            for value, scope in self.defaults_in(sheet, note):
                sheet.understood_notes.add(note.sentence)
                first = self._declare(value, scope)
                if first and first.known and (first.number, first.word) != (value.number, value.word):
                    message = f"The default {value.parameter} is defined twice. The first is at {first.location}."
                    number, column = note.cells[-1]
                    sheet.refuse(
                        sheet.cells.rows[number], column, message, code="default_row_twice", subjects=[value.parameter]
                    )


def _heading_of_default(text: str) -> Heading | None:
    headings = (read_heading(text, kind) for kind in (SheetKind.INSTRUMENTS, SheetKind.FUNCTIONS))
    usable = (item for item in headings if item and item.meaning in _DEFAULTS and not item.subsystem)
    return next(
        (item for item in usable if item.certainty > Certainty.LOOSE and item.meaning not in ("kind", "role")), None
    )


def _leave_unread(sheet: RegisterSheet, row: Row, name: str, columns: list[int]) -> None:
    """Leave a row with an unknown name open, unless it only says who wrote the register or the like."""
    texts = [cell_at(row, column).text for column in columns]
    if all(map(is_blank, texts)) or (heads_remarks(name) and not any(map(may_change_a_figure, texts))):
        sheet.cells.rows_left_out[row.number] = CellState.REMARK
        return
    sheet.names_by_row[row.number].append(name)
    choices = [sheet.statements.statement(name, meaning) for meaning in ("PARAMETER", IGNORE)]
    choices = choices if name else [sheet.read_statement(row, columns[0], REMARK)]
    message = Message(codes.UNREAD_DEFAULT, f'The default "{name}" is not read', tuple(choices))
    for column, cell in enumerate(row.cells):
        if cell.text:
            sheet.leave_open(message, row, column)


def _parameter(meaning: str, text: str) -> Parameter:
    """Return the parameter that a row gives. People write "beta factor" for the beta, so there the value decides."""
    if meaning in ("beta", "beta_factor"):
        meaning = "beta_factor" if spelling_key(text) in PARAMETERS["beta_factor"].choices else "beta"
    return _DEFAULTS[meaning]
