"""Reads functions and their requirements from sheets with a row for each function, subsystem, channel or device."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, field, replace

from lark import Token

from rbd.codes import tables as codes
from rbd.errors import ModelError, Problem, printable
from rbd.exchange.tables.cells.logic import (
    Item,
    call_at,
    expression_items,
    is_expression,
    outermost_votes,
    split_off_voting,
    syntax_of,
    token_at,
)
from rbd.exchange.tables.cells.measures import in_model_words, is_blank, says_none
from rbd.exchange.tables.cells.tag_logic import tags_named_in
from rbd.exchange.tables.cells.tags import looks_like_tag
from rbd.exchange.tables.cells.votes import Voting
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import mentions, role_named, trip_named
from rbd.exchange.tables.headings.heading import Certainty
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.vocabulary import (
    CAUTIOUS_MODES,
    CHANNEL,
    DESCRIPTION,
    FUNCTION,
    GROUP,
    MODEL,
    PART,
    ROLE_OF_SUBSYSTEM,
    SERVICE,
    STATED,
    SUBSYSTEM,
    TAGS,
)
from rbd.exchange.tables.layouts.other_columns import family_of
from rbd.exchange.tables.layouts.references import types_in
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.mapping import CHANNELS
from rbd.exchange.tables.sheets.chains import chains_or_channels, infer_roles, join_chain
from rbd.exchange.tables.sheets.channels import Channels
from rbd.exchange.tables.sheets.device_data import DeviceData, Offer, gives_failure_data, named_parts
from rbd.exchange.tables.sheets.logic_cells import RefusedCellError, read_logic_cell, read_voting_cell
from rbd.exchange.tables.sheets.sheet import STRUCK_ROW, STRUCK_ROW_USED, RegisterSheet
from rbd.exchange.tables.sheets.subsystems import (
    Subsystem,
    SubsystemColumns,
    give_values_to_votes,
    in_series,
    names_under,
    subsystem_columns,
)
from rbd.language.expressions import ExpressionReader
from rbd.language.reading import Reading
from rbd.language.spelling import quoted
from rbd.language.statements.requirements import requirement_problem
from rbd.model.declarations import Declarations, Reference, StatedResult
from rbd.model.names import fold
from rbd.model.nodes import Requirement
from rbd.model.parameters import ROLES, TARGETS, Value
from rbd.notices import Notice

_UNUSED_VALUE = "This value applies to no vote or network in its cell, so it is not used"
_VALUE_WITHOUT_TAGS = (
    "This value is not used, because its row has no tags for it. Move the value to the row of its tags"
)
_MISSING_SUBSYSTEM = Message(
    codes.MISSING_SUBSYSTEM, "A function has no sensors or no final elements, which is optimistic"
)
_MISSING_LOGIC_SOLVER = Message(
    codes.MISSING_SUBSYSTEM, "A function has no logic solver although most have one, which is optimistic"
)
_PART_WITHOUT_TAG = Message(
    codes.PART_WITHOUT_TAG, "A function has a part but not the tag that the part belongs to, which is optimistic"
)
_UNNAMED_ROW = Message(
    codes.UNNAMED_FUNCTION,
    "A row has its own logic, description and target, but names no function. It is joined to the function above it",
)
_NAME_WITH_WORDS = Message(
    codes.UNREAD_WORDS,
    "The name of a function is the name of another function with more words. It is read as a function of its own",
)
_LIKE_CHANNELS = "One name under a vote is read as that many identical channels"
NO_COLUMN_OF_FUNCTIONS = 'No column names the function of these rows. Explain one, as in: column "HEADING" = function'
_EMPTY_FUNCTION = Message(codes.EMPTY_FUNCTION, "Functions with no tags and no target are left out")
_UNREAD_RESULT = "These results of the author cannot be compared with ours"
_NO_SIL_NEEDED = ("0", "a")
"""What a risk graph gives where no SIL is needed."""
_SENSOR, _LOGIC_SOLVER, _FINAL_ELEMENT = ROLES


@dataclass
class _Function:
    """What the rows have said of one function so far."""

    reference: Reference
    subsystems: list[Subsystem] = field(default_factory=list)
    criteria: dict[str, Value] = field(default_factory=dict)
    results: dict[str, Value] = field(default_factory=dict)
    """What its author has worked out."""
    description: str = ""
    rows: list[tuple[RegisterSheet, Row]] = field(default_factory=list)
    sheet_of_logic: RegisterSheet | None = None
    is_refused: bool = False
    """Whether a cell of its logic has an error."""
    rows_without_tags: list[tuple[RegisterSheet, Row, SubsystemColumns]] = field(default_factory=list)
    """Each row that has no tags in the columns of some subsystem, with those columns."""
    texts_beside_tags: set[tuple[RegisterSheet, int, str]] = field(default_factory=set)
    """The sheet, the column and the text of each value that stands in a row with the tags of its subsystem."""


class FunctionReader:
    """Gathers the rows of each function from all the sheets of functions, and then declares the functions.

    One sheet gives the logic of a function. Other sheets may add its targets, its results and its description.
    """

    def __init__(
        self, declared: Declarations, channels: Channels, devices: DeviceData, used_names: Container[str]
    ) -> None:
        self._declared, self._channels, self._devices, self._used_names = declared, channels, devices, used_names
        self._functions: dict[str, _Function] = {}
        self._types = {fold(declaration.name) for declaration in declared.types}
        self._blocks_of_text = {block.key for block in declared.blocks if not block.key.endswith("/all")}
        self._with_logic_left_out: set[str] = set()
        self._columns: dict[RegisterSheet, list[SubsystemColumns]] = {}

    def read(self, sheets: Sequence[RegisterSheet]) -> None:
        """Read the rows of these sheets."""
        names = {fold(name) for sheet in sheets for row in sheet.rows if (name := sheet.cell(row, FUNCTION).text)}
        self._channels.functions.update(names - self._channels.defined)
        self._channels.defined.update(names)
        for sheet in sheets:
            self._read_sheet(sheet)

    def declare(self, default_criteria: Mapping[str, Value]) -> None:
        """Declare the logic, the remarks and the requirement of every function, once the defaults are known."""
        for function in self._functions.values():
            if function.subsystems and function.subsystems[0].sheet.layout.is_chain:
                infer_roles(function.subsystems)
        with_logic = [function for function in self._functions.values() if function.subsystems]
        counts = Counter(role for function in with_logic for role in {own.role for own in function.subsystems})
        usual_roles = {role for role, count in counts.items() if 2 * count > len(with_logic)}
        for function in self._functions.values():
            if function.subsystems or function.is_refused:
                self._warn_of_gaps(function, usual_roles)
                self._declare_logic(function)
            self._warn_of_values_without_tags(function)
            self._declare_remarks(function)
            self._declare_requirement(function, default_criteria)

    # Rows

    def _read_sheet(self, sheet: RegisterSheet) -> None:
        """Read each row into the function that it names, or else into the last function that is named above it."""
        columns = self._columns[sheet] = _columns_with_tags(sheet)
        not_struck = {fold(cell.text) for row in sheet.rows if not (cell := sheet.cell(row, FUNCTION)).struck}
        current, is_left_out, rows_without_content = "", False, []
        for row in sheet.aligned_rows():
            name, is_struck = sheet.read_name(row, FUNCTION), sheet.cell(row, FUNCTION).struck
            if name:
                current, is_left_out = name, is_struck
            if not self._has_content(sheet, row, columns, name):
                if looks_like_tag(name) and not is_struck:
                    rows_without_content.append((row, name))
                elif name and is_struck:
                    sheet.leave_out(STRUCK_ROW, row, name)
                continue
            if name and is_struck and fold(name) in self._used_names and fold(name) not in not_struck:
                is_left_out = False
                sheet.leave_open(STRUCK_ROW_USED, row, sheet.columns[FUNCTION])
            if is_left_out or (not name and all(cell.struck for cell in row.cells if cell.text)):
                sheet.leave_out(STRUCK_ROW, row, current)
                self._with_logic_left_out.update([fold(current)] if columns else [])
            elif FUNCTION not in sheet.columns:
                sheet.refuse(row, 0, NO_COLUMN_OF_FUNCTIONS, code="rows_without_function")
            elif not current:
                message = "This row has data but names no function."
                sheet.refuse(row, sheet.columns[FUNCTION], message, code="row_without_function")
            else:
                self._read_row(sheet, row, current, columns)
        for row, name in rows_without_content:
            if function := self._functions.get(self._declared.names.get(fold(name), "")):
                self._read_description(sheet, row, function)
            elif columns:
                sheet.left_out[_EMPTY_FUNCTION].append(name)

    def _has_content(self, sheet: RegisterSheet, row: Row, columns: Sequence[SubsystemColumns], name: str) -> bool:
        """Tell a row with tags or figures from the title of a section, a total or a footnote."""
        if sheet.layout.is_chain:
            if row.number in sheet.chain_rows:
                return True
            has_only_targets = bool(name) and sheet.has_figures(row) and not sheet.cell(row, TAGS).text
            return has_only_targets and not sheet.leave_out_if_total(row, name)
        cells = (cell_at(row, column) for subsystem in columns for column in subsystem.tags)
        texts = [cell.text for cell in cells if not is_blank(cell.text)]
        channels = self._channels
        if any(is_expression(text) or any(map(channels.is_declared, channels.tags_in(text))) for text in texts):
            return True
        has_figures = sheet.has_figures(row)
        if (texts or has_figures) and sheet.leave_out_if_total(row, name):
            return False
        has_name = bool(name) and not name.rstrip(".)").isdigit()  # A footnote may start with "1)".
        if has_figures or (texts and has_name) or any(" " not in text for text in texts):
            return True
        is_more_than_a_note = sum(bool(cell.text) for cell in row.cells) > 1 + bool(name)
        return is_more_than_a_note and any(tags_named_in(text, channels.defined) for text in texts)

    def _read_description(self, sheet: RegisterSheet, row: Row, function: _Function) -> str:
        sheet.names_by_row[row.number].append(function.reference.name)
        function.rows.append((sheet, row))
        description = sheet.read_remarks(row, [DESCRIPTION]).get(DESCRIPTION, "")
        function.description = function.description or description
        return description

    def _read_row(self, sheet: RegisterSheet, row: Row, name: str, columns: Sequence[SubsystemColumns]) -> None:
        name, place = self._declared.names.first(name), sheet.place(row, sheet.columns[FUNCTION])
        function = self._functions.setdefault(name, _Function(Reference(name, place)))
        description = self._read_description(sheet, row, function)
        self._read_criteria(sheet, row, function)
        subsystems = [self._read_subsystem(sheet, row, own, function) for own in columns]
        if not any(subsystems):
            return
        is_complete, has_name = len(columns) > 1 and all(subsystems), bool(sheet.cell(row, FUNCTION).text)
        has_other_description = description not in ("", function.description)
        if is_complete and not has_name and has_other_description and _has_criteria(sheet, row):
            sheet.leave_open(_UNNAMED_ROW, row, columns[0].tags[0])
        continues_row_above = sheet.names_by_row.get(row.number - 1) == [name] and not has_other_description
        if function.sheet_of_logic is None:
            function.sheet_of_logic, function.reference = sheet, Reference(name, place)
        elif function.sheet_of_logic.cells is not sheet.cells or (is_complete and has_name and not continues_row_above):
            message = f"{name} is defined twice. The first is at {function.reference.location}. Rename or remove one."
            self._declared.problems.append(Problem(message, place, code="defined_twice", subjects=[name]))
            return
        for subsystem in filter(None, subsystems):
            self._add_subsystem(function, subsystem)

    def _read_criteria(self, sheet: RegisterSheet, row: Row, function: _Function) -> None:
        """Read what a row requires of its function, such as a SIL or an RRF, and what its author has worked out."""
        for column, parameter in sheet.parameters.items():
            cell = cell_at(row, column)
            if parameter.holder != "requirement" or not cell.text:
                continue
            if sheet.headings[column].meaning in STATED.values():
                self._read_result(sheet, row, column, function)
                continue
            text = sheet.value_text(row, column, parameter)
            needs_no_sil = parameter.name == "sil" and in_model_words(parameter, text).lower() in _NO_SIL_NEEDED
            if says_none(text) or (needs_no_sil and not cell.fault):
                continue
            if parameter.name == "trip" and not (trip_named(text) or is_blank(text)):
                sheet.leave_words_open(row, column, "energise")
            elif value := sheet.read_value(row, column, parameter, function.reference.name):
                if parameter.name != "trip" or (function.criteria.get("trip") or value).word == value.word:
                    self._add_value(function.criteria, value)
                elif value.word == "energise":  # One device that needs power is enough.
                    function.criteria["trip"] = value

    def _read_result(self, sheet: RegisterSheet, row: Row, column: int, function: _Function) -> None:
        """Read the author's own result. It is no input, so a cell that cannot be read gets only a note."""
        problems, findings = (
            len(self._declared.problems),
            {message: len(cells) for message, cells in sheet.findings.items()},
        )
        value = sheet.read_value(row, column, sheet.parameters[column], function.reference.name)
        del self._declared.problems[problems:]
        for message, cells in sheet.findings.items():
            del cells[findings.get(message, 0) :]
        if value and value.known and function.results.setdefault(value.parameter, value).number == value.number:
            return
        if value:
            subject = f"{function.reference.name} in row {row.number} of {sheet.label}"
            self._declared.notices.append(Notice(_UNREAD_RESULT, [subject], code=codes.UNREAD_RESULT))

    def _add_value(self, values: dict[str, Value], value: Value) -> None:
        """Add a value that several rows may repeat. Rows that disagree are an error."""
        first = values.setdefault(value.parameter, value)
        if (first.number, first.word) != (value.number, value.word) and first.known and value.known:
            message = f"This {value.parameter} differs from the one at {first.location}. Keep one."
            problem = Problem(message, value.location, code="conflicting_values", subjects=[value.parameter])
            self._declared.problems.append(problem)

    # Subsystems

    def _read_subsystem(
        self, sheet: RegisterSheet, row: Row, columns: SubsystemColumns, function: _Function
    ) -> Subsystem | None:
        """Read the tags, the voting and the values of one subsystem in one row. Return None if it has no tags."""
        label, group, letter = (fold(sheet.read_name(row, meaning)) for meaning in (SUBSYSTEM, GROUP, CHANNEL))
        role = ROLE_OF_SUBSYSTEM.get(columns.name) or (role_named(label) if label else "")
        offer = self._read_offer(sheet, row, columns, role, function.reference.name)
        try:
            items, voting = self._read_logic(sheet, row, columns, offer)
        except RefusedCellError:
            function.is_refused = True
            return None
        if not items:
            sheet.columns_read[row.number].update(columns.parameters)
            function.rows_without_tags.append((sheet, row, columns))
            if voting not in ("", "1oo1") and not any(cell_at(row, column).text for column in columns.tags):
                message = f"This subsystem votes {voting}, but has no tags."
                sheet.refuse(row, columns.tags[0], message, code="vote_without_tags", subjects=[voting])
            return None
        function.texts_beside_tags.update((sheet, column, cell_at(row, column).text) for column in columns.of_values)
        values = (sheet.read_value(row, column, sheet.parameters[column], "") for column in columns.parameters)
        known = {value.parameter: value for value in values if value and value.known}
        has_voting_cell = columns.voting is not None and bool(cell_at(row, columns.voting).text)
        place = sheet.place(row, columns.voting if has_voting_cell and columns.voting is not None else columns.tags[0])
        subsystem = Subsystem(sheet, row, columns, items, voting, place, known, role, label, group)
        if any(offer):
            self._give_offer(subsystem, offer, function.reference.name)
        if letter and not sheet.layout.is_chain:
            subsystem.channels, subsystem.items = {letter: items}, [in_series(items, place)]
        return subsystem

    def _read_offer(self, sheet: RegisterSheet, row: Row, columns: SubsystemColumns, role: str, owner: str) -> Offer:
        """Read what a row says of the devices of one subsystem. Only a final element can be stroked."""
        values, own_type, parts = list[Value](), None, list[tuple[str, Reference]]()
        for column in columns.of_devices:
            meaning, _, certainty, subsystem = sheet.headings[column]
            is_stroke_test = meaning in ("pst", "pst_coverage")
            roles = (
                (ROLE_OF_SUBSYSTEM[subsystem],) if subsystem else (_FINAL_ELEMENT, "") if is_stroke_test else (role,)
            )
            if role not in roles or not cell_at(row, column).text:
                continue
            if meaning in (MODEL, PART):
                types = self._read_types(sheet, row, column, is_stated=certainty == Certainty.STATED)
                own_type = types.pop(0) if meaning == MODEL and types else own_type
                parts += named_parts(sheet.layout.title(column).own if meaning == PART else "", types)
            elif is_stroke_test and says_none(sheet.value_text(row, column, sheet.parameters[column])):
                values.append(Value("pst", 0, "none", owner, sheet.place(row, column)))
            elif value := sheet.read_value(row, column, sheet.parameters[column], owner):
                values.append(value)
        return Offer(values, own_type, parts)

    def _read_types(self, sheet: RegisterSheet, row: Row, column: int, is_stated: bool) -> list[Reference]:
        """Read a type, or types that "+" puts in series. If the map names the column, each must exist."""
        text = on_one_line(sheet.read_text(row, column))
        if not text or says_none(text):
            return []
        names = types_in(text, self._types)
        if len(names) != text.count("+") + 1 and fold(text) not in self._types:
            names = [text] if is_stated else []
        if not names:
            sheet.leave_words_open(row, column, "TYPE")
        return [Reference(self._declared.type_names.first(name), sheet.place(row, column)) for name in names]

    def _give_offer(self, subsystem: Subsystem, offer: Offer, function: str) -> None:
        names, has_network = names_under(subsystem.items, subsystem.place.source)
        self._devices.offer(names, offer)
        if has_network:
            self._devices.warn_of_network(function)

    def _read_logic(
        self, sheet: RegisterSheet, row: Row, columns: SubsystemColumns, offer: Offer
    ) -> tuple[list[Item], str]:
        """Return the items of a subsystem, and the vote that is still to be put over them."""
        channels = self._channels
        if sheet.layout.is_chain:
            logic = sheet.chain_rows.get(row.number)
            place = sheet.place(row, columns.tags[0])
            return (syntax_of(logic.items, place, channels.channel_of), logic.voting) if logic else ([], "")
        texts = {column: sheet.read_text(row, column) for column in columns.tags}
        texts = {
            column: text
            for column, text in texts.items()
            if text and (not says_none(text) or channels.is_declared(text))
        }
        voting = read_voting_cell(sheet, row, columns.voting)
        if voting and voting.groups != 1 and texts:
            texts = {min(texts): "\n".join(texts.values())}
        items: list[Item] = []
        vote = voting.vote if voting else ""
        for column, text in texts.items():
            place = sheet.place(row, column)
            if is_expression(text) and not channels.is_declared(text):
                own_items, own_vote = self._read_expression(sheet, row, column, text, voting)
            else:
                of_cell = voting if len(texts) == 1 else None
                logic = read_logic_cell(sheet, row, column, text, channels.defined, of_cell, columns.voting)
                self._refuse_undeclared_names(
                    sheet, row, column, logic.names, len(logic.tags) == 1 and logic.voting not in ("", "1oo1"), offer
                )
                own_items, own_vote = syntax_of(logic.items, place, channels.channel_of), logic.voting
                vote = own_vote if of_cell else vote
            if own_vote and vote not in ("", own_vote):
                message = f"The tags' cell says {own_vote}, but the voting of its row differs. Keep one."
                sheet.refuse(
                    row, columns.voting or column, message, code="conflicting_votes", subjects=[own_vote, vote]
                )
                raise RefusedCellError
            items, vote = items + own_items, vote or own_vote
        return items, vote

    def _refuse_undeclared_names(
        self, sheet: RegisterSheet, row: Row, column: int, names: Sequence[str], stands_for_channels: bool, offer: Offer
    ) -> None:
        """Refuse a name with spaces or brackets, which may stand for several devices, unless its row gives its data."""
        if names and not (stands_for_channels or offer.type or gives_failure_data(offer.values)):
            message = (
                f"{quoted(names[0][:60])} is not a known tag. If it is one device, give it a row on a sheet of "
                f"instruments, or declare it: {quoted(names[0][:60])}: (). Otherwise name its tags in the map."
            )
            choices = [sheet.read_statement(row, column, '"TAGS"')]
            sheet.refuse(row, column, message, code="undeclared_name", subjects=[names[0]], choices=choices)
            raise RefusedCellError

    def _read_expression(
        self, sheet: RegisterSheet, row: Row, column: int, text: str, voting: Voting | None
    ) -> tuple[list[Item], str]:
        """Read a cell that is written in the model language, such as ``1oo2(A, B)``."""
        channels = self._channels

        def names_of(written: str, is_quoted: bool) -> list[str]:
            return [channels.channel_of(tag) for tag in ([written] if is_quoted else channels.tags_in(written))]

        if voting and voting.groups != 1:
            message = "Groups need a plain list of tags. Write each group in the expression, and remove the voting."
            sheet.refuse(row, column, message, code="bad_groups", subjects=[voting.vote])
            raise RefusedCellError
        expression, vote = split_off_voting(text)
        try:
            return expression_items(expression, sheet.place(row, column), names_of), vote
        except ModelError as error:
            self._declared.problems += error.problems
            raise RefusedCellError from None

    def _add_subsystem(self, function: _Function, subsystem: Subsystem) -> None:
        """Add a subsystem to a function. The channels of one vote may each have a row, and are then joined."""
        sheet, recent = subsystem.sheet, reversed(function.subsystems[-10:])
        last = next((other for other in recent if other.columns is subsystem.columns), None)
        if last and not subsystem.label and not subsystem.columns.name:
            subsystem.role = last.role
        is_continued = bool(last and not sheet.layout.is_chain and last.is_continued_by(subsystem))
        if (
            last
            and not (sheet.layout.is_chain or sheet.layout.stated_as)
            and _may_be_a_chain(last, subsystem, is_continued)
        ):
            sheet.leave_open(chains_or_channels(sheet), subsystem.row, subsystem.columns.tags[0])
        if last and is_continued:
            last.take_channels_of(subsystem)
            for value in subsystem.values.values():
                self._add_value(last.values, value)
        else:
            function.subsystems.append(subsystem)

    # Declaring

    def _declare_logic(self, function: _Function) -> None:
        """Declare a function as the series of its subsystems. A tag that several rows repeat counts once."""
        name, place = function.reference
        assert place is not None
        for subsystem in function.subsystems:
            if subsystem.role:
                names, has_network = names_under(subsystem.items, place.source)
                self._devices.give_role(names, subsystem.role)
                self._devices.valves_are_final_elements |= has_network and subsystem.role == _FINAL_ELEMENT
        subsystems = self._with_all_channels(function)
        items = [item for subsystem in subsystems for item in subsystem.put_under_vote()]
        for value, subsystem in give_values_to_votes(subsystems):
            self._warn_of_unused_value(name, value, subsystem)
        distinct = {item.value if isinstance(item, Token) else id(item): item for item in items}
        series = call_at("series", list(distinct.values()) or [token_at(f"{name}?", place)], place)
        if distinct or function.is_refused:  # A refused function keeps its name, so that its target is no second error.
            ExpressionReader(Reading(place.source, self._declared)).declare(function.reference, series)

    def _with_all_channels(self, function: _Function) -> list[Subsystem]:
        """Return the subsystems of a function, with a chain joined, and with like channels for a single name."""
        subsystems = function.subsystems
        if subsystems and subsystems[0].sheet.layout.is_chain:
            return [self._with_like_channels(*joined) for joined in join_chain(subsystems, self._declared)]
        for index, subsystem in enumerate(subsystems):
            if not subsystem.lacks_channels:
                continue
            if function.is_refused:
                subsystem.voting = ""
            elif len(subsystem.items) == 1 and isinstance(subsystem.items[0], Token) and not subsystem.channels:
                subsystems[index] = self._one_name_under_vote(function, subsystem)
        return subsystems

    def _one_name_under_vote(self, function: _Function, subsystem: Subsystem) -> Subsystem:
        """Take one name as like channels. If it is known to be one device, a channel is more likely missing."""
        name = str(subsystem.items[0])
        if name in self._blocks_of_text or fold(name) in self._channels.functions:
            return subsystem
        listed_at = self._channels.places.get(name.removesuffix("/all"))
        is_listed_apart = bool(listed_at and not subsystem.sheet.sibling) and any(map(str.isdigit, name))
        has_lost_rows = fold(function.reference.name) in self._with_logic_left_out
        if (is_listed_apart or has_lost_rows) and not subsystem.is_confirmed_as(CHANNELS):
            message = (
                f"{subsystem.voting} needs {subsystem.channel_count} children but has 1. "
                "Correct the list or the vote, or say that this name stands for identical channels."
            )
            column, choices = subsystem.place.column - 1, [subsystem.statement(CHANNELS)]
            subsystem.sheet.refuse(
                subsystem.row, column, message, code="too_few_channels", subjects=[name], choices=choices
            )
            return replace(subsystem, voting="", values={})
        return self._with_like_channels(replace(subsystem, items=[]), [subsystem])

    def _with_like_channels(self, subsystem: Subsystem, rows: Sequence[Subsystem]) -> Subsystem:
        """Give each channel of a subsystem a like copy of the single name in each of these rows."""
        if not rows:
            return subsystem
        count = subsystem.channel_count
        channels = list(subsystem.channels.values()) or [[] for _ in range(count)]
        for row in rows:
            name = str(row.items[0])
            for items, members in zip(channels, self._devices.like_channels(name, count), strict=True):
                items += [token_at(member, row.place) for member in members]
            if not row.is_confirmed_as(CHANNELS):
                choices = (row.statement(CHANNELS), row.statement('"TAGS"'))
                row.leave_open(Message(codes.LIKE_CHANNELS, _LIKE_CHANNELS, choices, quote=name.removesuffix("/all")))
        return replace(subsystem, items=[in_series(items, subsystem.place) for items in channels])

    def _warn_of_unused_value(self, function: str, value: Value, subsystem: Subsystem) -> None:
        """Warn of a beta that reaches no vote. Beside a vote or a block that is a finding."""
        assert value.location is not None
        subject = f"{value.parameter} of {function} in row {value.location.line}"
        names, _ = names_under(subsystem.items, value.location.source)
        has_block = any(name in self._blocks_of_text or fold(name) in self._channels.functions for name, _ in names)
        if has_block or any(outermost_votes(subsystem.items)):
            cell = (value.location.line, value.location.column - 1)
            message = Message(codes.UNUSED_VOTE_VALUE, _UNUSED_VALUE)
            subsystem.sheet.ledger.leave_open(message, value.location.source, [cell], [function], [subject])
        else:
            self._declared.notices.append(Notice(_UNUSED_VALUE, [subject], code=codes.VALUE_WITHOUT_VOTE))

    def _warn_of_values_without_tags(self, function: _Function) -> None:
        """Open a finding on a value whose row has no tags, although the function has such a subsystem elsewhere.

        A value may be repeated down the rows of a function, so a text that also stands beside the tags is no finding.
        """
        subsystems = {subsystem.columns.name for subsystem in function.subsystems}
        has_logic_in_text = function.reference.name in self._blocks_of_text
        for sheet, row, columns in function.rows_without_tags:
            for column in columns.of_values if has_logic_in_text or columns.name in subsystems else ():
                text = cell_at(row, column).text
                if not (is_blank(text) or (sheet, column, text) in function.texts_beside_tags):
                    code = codes.UNUSED_VOTE_VALUE if column in columns.parameters else codes.UNUSED_DEVICE_VALUE
                    sheet.leave_open(Message(code, _VALUE_WITHOUT_TAGS), row, column)

    def _declare_remarks(self, function: _Function) -> None:
        """Keep the description and the remarks. A column that differs between its rows describes its devices."""
        texts: dict[str, dict[str, None]] = {}
        services = set()
        for sheet, row in function.rows:
            for column, heading in sheet.remark_columns.items():
                number, stored_column = sheet.position(row.number, column)
                text = on_one_line(cell_at(sheet.cells.rows[number], stored_column).text)
                if not is_blank(text) and text != function.description:
                    texts.setdefault(sheet.column_name(column), {})[printable(text)] = None
                    services.update([sheet.column_name(column)] if heading.meaning == SERVICE else [])
        is_of_function = (
            title for title, own in texts.items() if len(own) == 1 or mentions(title, vocabulary.COMMENTS)
        )
        details = {title: "; ".join(texts[title]) for title in is_of_function}
        description = function.description or next(
            (details.pop(title) for title in list(details) if title in services), ""
        )
        if description:
            self._declared.notes.append((function.reference, description))
        if details:
            self._declared.function_details[function.reference.name] = details

    def _declare_requirement(self, function: _Function, default_criteria: Mapping[str, Value]) -> None:
        (name, place), criteria = function.reference, {**default_criteria, **function.criteria}
        if fold(name) in self._with_logic_left_out and not (function.subsystems or name in self._blocks_of_text):
            text = "These functions are left out, although another sheet still gives them a target or a result"
            self._declared.notices.append(Notice(text, [name], code=codes.STRUCK_ROW))
            return
        has_target = not criteria.keys().isdisjoint(TARGETS)
        if has_target and all(value.known for value in criteria.values()):
            if problem := requirement_problem(name, criteria, place):
                self._declared.problems.append(problem)
            self._declared.requirements.append(Requirement(name, criteria, place))
        elif not has_target:
            add_to_stated_requirements(self._declared, function.criteria, name)
        if function.subsystems or name in self._blocks_of_text:
            self._declared.stated_results += [
                StatedResult(function.reference, value) for value in function.results.values()
            ]
        elif function.results:
            self._declared.notices.append(Notice(_UNREAD_RESULT, [name], code=codes.UNREAD_RESULT))

    def _warn_of_gaps(self, function: _Function, usual_roles: Container[str]) -> None:
        """Open a finding on a function that lacks a subsystem, or the tag of one of its parts."""
        name, sheet = function.reference.name, function.sheet_of_logic
        if sheet is None or function.is_refused:
            return
        ledger, roles = sheet.ledger, {subsystem.role for subsystem in function.subsystems}
        columns = {ROLE_OF_SUBSYSTEM.get(own.name, ""): own for own in self._columns[sheet]}
        expected = {role for role in ROLES if role in usual_roles and (role in columns or "" in columns)}
        if "" in roles and not sheet.layout.is_chain:
            expected &= columns.keys()  # A subsystem whose role is not known may be the one that seems to be missing.
        missing = (expected | (columns.keys() - {"", _LOGIC_SOLVER})) - roles
        if missing - {_LOGIC_SOLVER} and not ("" in roles and sheet.layout.is_chain):
            ledger.leave_open(_MISSING_SUBSYSTEM, None, (), [name], [name])
        if _LOGIC_SOLVER in missing:
            self._warn_of_missing_logic_solver(function, columns.get(_LOGIC_SOLVER))
        first_word, *other_words = name.split()
        if other_words and (other := self._declared.names.get(fold(first_word))) in self._functions:
            ledger.leave_open(_NAME_WITH_WORDS, None, (), [name, other], [name])
        items = [item for subsystem in function.subsystems for item in subsystem.items]
        references, has_network = names_under(items, sheet.table.source)
        names = [reference.name for reference in references]
        sees_every_tag = not has_network and self._blocks_of_text.isdisjoint(names)
        if sees_every_tag and (parts := self._channels.parts_without_their_tags(names)):
            ledger.leave_open(_PART_WITHOUT_TAG, None, (), [name], [f"{part} in {name}" for part in parts])

    def _warn_of_missing_logic_solver(self, function: _Function, columns: SubsystemColumns | None) -> None:
        """The word "none" says that a function has no logic solver. An empty cell or a dash may be an omission."""
        name, first = function.reference.name, function.subsystems[0]
        message = _MISSING_LOGIC_SOLVER
        if columns:
            if says_none(cell_at(first.row, columns.tags[0]).text):
                return
            message = message._replace(choices=(first.sheet.read_statement(first.row, columns.tags[0], '"none"'),))
        first.sheet.ledger.leave_open(message, None, (), [name], [name])


def add_to_stated_requirements(declared: Declarations, criteria: Mapping[str, Value], block: str | None = None) -> None:
    """Give the demand mode and the trip principle of a register to the requirements in the text of the model."""
    unfavourable = {name: value for name, value in criteria.items() if value.word in CAUTIOUS_MODES.values()}
    for index, requirement in enumerate(declared.requirements if unfavourable else ()):
        if block in (None, requirement.block):
            values = {**unfavourable, **requirement.values}
            declared.requirements[index] = requirement._replace(values=values)
            declared.problems += filter(None, [requirement_problem(requirement.block, values, requirement.location)])


def _may_be_a_chain(above: Subsystem, row: Subsystem, is_next_channel: bool) -> bool:
    """Tell whether two rows with one vote are different kinds of device, and so may be parts of its channels."""
    if row.channels or above.channel_count < 2 or row.voting != above.voting or row.label not in ("", above.label):
        return False
    if row.group not in ("", above.group):
        return False
    first, second = (str(own.items[0]) for own in (above, row))
    have_same_letters = family_of(first) == family_of(second)
    if is_next_channel and have_same_letters and first != second:
        return False
    return above.device != row.device if above.device and row.device else not have_same_letters


def _columns_with_tags(sheet: RegisterSheet) -> list[SubsystemColumns]:
    """Return the columns of each subsystem. Refuse a voting or a beta that has no column of tags beside it."""
    subsystems = subsystem_columns(sheet)
    for columns in subsystems:
        if not columns.tags:
            column = columns.parameters[0] if columns.voting is None else columns.voting
            message = (
                'No column of tags goes with this column. Name the column of tags, as in: column "Inputs" = sensors'
            )
            sheet.refuse(sheet.heading_row, column, message, code="missing_tag_column")
    return [columns for columns in subsystems if columns.tags]


def _has_criteria(sheet: RegisterSheet, row: Row) -> bool:
    return any(cell_at(row, column).text for column, item in sheet.parameters.items() if item.holder == "requirement")
