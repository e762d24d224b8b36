"""Reads components from sheets of instruments, which have a row for each tag and a column for each parameter."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Container, Sequence
from itertools import product
from typing import NamedTuple

from rbd import limits
from rbd.codes import tables as codes
from rbd.errors import ModelError
from rbd.exchange.tables.cells.logic import is_expression
from rbd.exchange.tables.cells.measures import is_blank, says_none
from rbd.exchange.tables.cells.phrases import is_odd_name
from rbd.exchange.tables.cells.tag_logic import read_logic, tags_named_in
from rbd.exchange.tables.cells.tags import listed_tags, looks_like_tag
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings.heading import Certainty
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.vocabulary import KIND, MODEL, NEEDS, PART, PART_OF, REMARK, SERVICE, TAG, TYPE
from rbd.exchange.tables.layouts.forms import section_title
from rbd.exchange.tables.layouts.references import types_in
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.sheets.channels import Channels
from rbd.exchange.tables.sheets.device_data import DeviceData, Offer, can_be_ranked, named_parts
from rbd.exchange.tables.sheets.sheet import STRUCK_ROW, STRUCK_ROW_USED, RegisterSheet
from rbd.exchange.tables.sheets.usage import UsedNames
from rbd.model.building.structure import check_components
from rbd.model.declarations import ComponentDeclaration, Declarations, Reference, Values
from rbd.model.names import fold, suggestion
from rbd.model.parameters import DATA_KIND_OF, FORMS, Value

_FAILURE_DATA = {*FORMS, *(name for name, kind in DATA_KIND_OF.items() if kind != "rates")}
"""The parameters of which any one gives a component its dangerous failures."""
_MOST_HINTS = 20
_MOST_PARTS = 20
_SURELY_ONE_TAG = re.compile(r"(?=.*\d)(?=.*[a-z])[\w.-]{1,100}", re.ASCII | re.IGNORECASE)
"""A cell that cannot be a list of tags, a total, a heading or a number."""
_UNLISTED_MODEL = Message(
    codes.UNLISTED_MODEL, "A model is on no sheet of devices, so its row gets no data from that model"
)
_PART_OF_NO_TAG = Message(codes.PART_OF_NO_TAG, "A column names no tags, so it makes no parts")


def check_size_of_lists(sheets: Sequence[RegisterSheet]) -> None:
    """Count the tags before their values are read, so that a list beyond the limit is refused quickly."""
    if sum(len(sheet.rows) for sheet in sheets) <= limits.COMPONENTS:
        return
    tags: set[str] = set()
    for cell in (sheet.cell(row, TAG) for sheet in sheets for row in sheet.rows):
        if not (cell.struck or cell.fault) and _SURELY_ONE_TAG.fullmatch(cell.text):
            tags.add(fold(cell.text))
            check_components(len(tags))


class _Entry(NamedTuple):
    """What one row says of one tag."""

    sheet: RegisterSheet
    row: Row
    component: ComponentDeclaration
    device: str
    """The type, model or service that tells this row from another row with the same tag."""
    kind: Values
    """The parameter ``kind``, if the row describes its device."""


class InstrumentReader:
    """Gathers the rows of each tag from all the sheets of instruments, and then declares the components.

    Several rows may have the same tag. They are one component if they agree, and parts of the tag if each names a
    different device. Otherwise the tag is declared twice, which the model refuses.
    """

    def __init__(self, declared: Declarations, used: UsedNames, channels: Channels, devices: DeviceData) -> None:
        self._declared, self._used, self._channels, self._devices = declared, used, channels, devices
        self._in_model_text = set(channels.defined)
        self._tags_by_row: dict[tuple[RegisterSheet, int], list[str]] = {}
        self._uses: list[tuple[Reference, Offer]] = []
        """What the rows of functions say of the tags that are declared elsewhere."""
        self._types = {fold(declaration.name): declaration for declaration in declared.types}
        self._entries: dict[str, list[_Entry]] = defaultdict(list)

    def read(self, sheets: Sequence[RegisterSheet]) -> None:
        """Declare the components on these sheets, and tell the channels which components are parts of other tags."""
        rows = [(sheet, row, self._read_tags(sheet, row)) for sheet in sheets for row in sheet.aligned_rows()]
        not_struck = {fold(tag) for sheet, row, tags in rows if not sheet.cell(row, TAG).struck for tag in tags}
        for sheet, row, tags in rows:
            if tags and sheet.cell(row, TAG).struck:
                self._read_struck_row(sheet, row, tags, not_struck)
            elif self._is_component(sheet, row, tags):
                self._read_row(sheet, row, tags)
                check_components(len(self._entries))  # With ranges, a few rows can list a million tags.
        for tag, entries in self._entries.items():
            if entries := self._without_mere_uses(tag, entries):
                self._declare(tag, _told_apart(entries) if len(entries) > 1 else entries)
        for sheet in sheets:
            if PART_OF in sheet.columns:
                self._read_parts(sheet)
            for column, heading in sheet.headings.items():
                if heading.meaning in (PART, NEEDS):
                    self._read_column_of_parts(sheet, column)
        for (tag, place), offer in self._uses:
            self._devices.offer([Reference(self._channels.channel_of(tag), place)], offer)

    def _read_tags(self, sheet: RegisterSheet, row: Row) -> list[str]:
        """Return the tags of a row. Prose with commas, such as the title of a section, is no list of tags."""
        if sheet.sibling and sheet.sibling.layout.is_chain:
            logic = sheet.sibling.chain_rows.get(row.number)
            return list(dict.fromkeys(logic.tags)) if logic else []
        text = sheet.read_text(row, sheet.columns[TAG])
        tags = listed_tags(text, self._used.single_names)
        if sheet.sibling and any(map(is_odd_name, tags)) and not section_title(row):
            tags = _tags_in_logic(text, self._used.single_names) or tags
        if len(tags) > 1:
            is_prose = not any(looks_like_tag(tag) or fold(tag) in self._used.tags for tag in tags)
            stays_whole = sheet.rules.keeps_tag_lists_whole and any(fold(tag) in self._used.tag_cells for tag in tags)
            if is_prose or stays_whole:
                return [" ".join(text.split())]
        return tags

    def _read_struck_row(self, sheet: RegisterSheet, row: Row, tags: list[str], not_struck: set[str]) -> None:
        """Leave a struck-through row out, except for the tags that the model uses and that have no other row."""
        needed = [tag for tag in tags if fold(tag) in self._used.tags and fold(tag) not in not_struck]
        if needed:
            sheet.leave_open(STRUCK_ROW_USED, row, sheet.columns[TAG])
            self._read_row(sheet, row, needed)
        for tag in tags:
            if tag not in needed:
                sheet.leave_out(STRUCK_ROW, row, tag)

    def _is_component(self, sheet: RegisterSheet, row: Row, tags: list[str]) -> bool:
        """Tell the row of a component from the title of a section, a total or a footnote."""
        if any(fold(tag) in self._used.tags for tag in tags):
            return True
        devices = [text for meaning in (TYPE, MODEL, PART_OF) if not is_blank(text := sheet.cell(row, meaning).text)]
        has_one_cell = sum(bool(cell.text) for cell in row.cells) == 1
        has_device = any(fold(text) in self._types for text in devices) or (bool(devices) and not has_one_cell)
        if not (has_device or sheet.has_figures(row)):
            return any(map(looks_like_tag, tags))
        if sheet.leave_out_if_total(row, " ".join(tags)):
            return False
        if not tags:
            _report_missing_tag(sheet, row)
        return bool(tags)

    def _read_row(self, sheet: RegisterSheet, row: Row, tags: list[str]) -> None:
        tags = [self._declared.names.first(tag) for tag in tags]
        values = sheet.read_values(row, tags[0])
        types = self._read_types(sheet, row, values, tags)
        if "pst" in values and values["pst"].word and self._has_no_rates(values, types[0]):
            del values["pst"]  # A component without rates takes no stroke test in any case.
        labels = sheet.read_remarks(row, [MODEL, SERVICE] if values.keys() & _FAILURE_DATA else [MODEL])
        kind, place = sheet.read_kind(row, tags[0]), sheet.place(row, sheet.columns[TAG])
        self._tags_by_row[sheet, row.number] = tags
        for tag, own_type in zip(tags, types, strict=True):
            device = own_type.name if own_type else labels.get(MODEL) or labels.get(SERVICE, "")
            self._entries[tag].append(
                _Entry(sheet, row, ComponentDeclaration(tag, values, own_type, place), device, kind)
            )

    def _read_types(self, sheet: RegisterSheet, row: Row, values: Values, tags: list[str]) -> list[Reference | None]:
        """Return the type of each tag of a row. Its cell may list several types, as in "SOV + Valve".

        They go to the tags in their order, and to each line of tags that "+" joins. If the tags are not joined by
        "+", each tag is made of all those types.
        """
        column = sheet.columns.get(MODEL, sheet.columns.get(TYPE))
        may_list = column is not None and not (sheet.rules.prefers_type_to_model or values.keys() & _FAILURE_DATA)
        text = cell_at(row, column).text if may_list and column is not None else ""
        names = types_in(text, self._types) if fold(text) not in self._types else []
        if len(names) > 1:
            assert column is not None
            listed = [Reference(self._declared.type_names.first(name), sheet.place(row, column)) for name in names]
            legs, is_series = re.split(r"[,;\n]", sheet.cell(row, TAG).text), text.count("+") == len(names) - 1
            sheet.read_text(row, column)
            if is_series and not any("+" in leg for leg in legs):
                for tag, (name, part_type) in product(tags, named_parts("", listed[1:])):
                    self._devices.add_part(tag, name, part_type)
                return [listed[0]] * len(tags)
            if (
                is_series
                and len(tags) == len(legs) * len(names)
                and {leg.count("+") for leg in legs} == {len(names) - 1}
            ):
                return [*listed] * len(legs)
            if len(names) == len(tags):
                return [*listed]
        own_type = self._read_type(sheet, row, values)
        general_name = self._declared.general_names.get(tags[0], "")
        if own_type is None and fold(general_name) in self._types and not values.keys() & _FAILURE_DATA:
            own_type = Reference(self._declared.type_names.first(general_name), sheet.place(row, sheet.columns[TAG]))
        return [own_type] * len(tags)

    def _without_mere_uses(self, tag: str, entries: list[_Entry]) -> list[_Entry]:
        """Return the rows that declare a tag. A row of a function only uses a tag whose device is given elsewhere."""
        uses = [
            entry
            for entry in entries
            if entry.sheet.sibling and not (entry.component.type or entry.component.values.keys() & _FAILURE_DATA)
        ]
        is_declared_elsewhere = fold(tag) in self._in_model_text or any(not entry.sheet.sibling for entry in entries)
        if not (uses and is_declared_elsewhere) or _repeats_within_a_function(uses):
            return entries
        for sheet, row, component, *_ in uses:
            sheet.names_by_row[row.number].append(tag)
            self._uses.append((Reference(tag, component.location), Offer(list(component.values.values()))))
        identities = set(map(id, uses))
        return [entry for entry in entries if id(entry) not in identities]

    def _has_no_rates(self, values: Values, own_type: Reference | None) -> bool:
        """Tell whether the failure data of a row, or else those of its type, are a PFD or a probability."""
        declaration = self._types.get(fold(own_type.name)) if own_type else None
        deciding = values if values.keys() & _FAILURE_DATA or declaration is None else declaration.values
        return "pfd" in deciding or "probability" in deciding

    def _read_type(self, sheet: RegisterSheet, row: Row, values: Values) -> Reference | None:
        """Return the type that a row names under Model or under Type."""
        prefers_type = sheet.rules.prefers_type_to_model
        order = (TYPE, MODEL) if prefers_type else (MODEL, TYPE)
        names = {meaning: name for meaning in order if (name := sheet.read_name(row, meaning))}
        meaning = next((meaning for meaning, name in names.items() if fold(name) in self._types), None)
        if len({fold(name) for name in names.values() if fold(name) in self._types}) > 1 and not prefers_type:
            text = f"The model and the type of a row in {sheet.label} name different devices. The model is used"
            choices = tuple(sheet.column_statement(sheet.columns[other], REMARK) for other in (TYPE, MODEL))
            sheet.leave_open(Message(codes.TWO_READINGS, text, choices), row, sheet.columns[TYPE])
        if prefers_type and TYPE in names:
            meaning = TYPE
        elif meaning is None and names:
            meaning = self._undeclared_type(sheet, row, values, next(iter(names)))
        if meaning is None:
            return None
        return Reference(self._declared.type_names.first(names[meaning]), sheet.place(row, sheet.columns[meaning]))

    def _undeclared_type(self, sheet: RegisterSheet, row: Row, values: Values, meaning: str) -> str | None:
        """Decide whether a model or type that is not declared is an error, or only a label.

        Return ``meaning`` if the row needs the type for its failure data, so that the model reports it as unknown.
        """
        has_data = bool(values.keys() & _FAILURE_DATA)
        relies_on_defaults = not self._types and bool(self._declared.defaults.keys() & _FAILURE_DATA)
        if not (sheet.rules.prefers_type_to_model or has_data or relies_on_defaults):
            return meaning if self._types or meaning == MODEL else None
        if self._used.has_device_sheet and meaning == MODEL:
            sheet.leave_open(_UNLISTED_MODEL, row, sheet.columns[MODEL])
        return None

    def _declare(self, tag: str, entries: list[_Entry]) -> None:
        """Declare the component of a tag, or one part named TAG/DEVICE for each device that its rows name."""
        groups = _group_by_component(entries) if len(entries) > 1 else [entries]
        devices = [fold(group[0].device) for group in groups]
        are_parts = len(groups) > 1 and all(devices) and len(set(devices)) == len(devices)
        names = [self._declared.names.first(f"{tag}/{group[0].device}") if are_parts else tag for group in groups]
        if are_parts:
            self._channels.devices[tag] = names
        for name, group in zip(names, groups, strict=True):
            component = self._joined(name, group)
            self._declared.components.append(component)
            for key in (name, tag):
                self._channels.places.setdefault(key, component.location)
                self._channels.defined.add(fold(key))
            for sheet, row, *_ in group:
                sheet.names_by_row[row.number].append(name)
                remarks = sheet.read_details(row) | ({} if component.type else sheet.read_remarks(row, [MODEL]))
                if remarks:
                    self._declared.tag_details[name] = remarks | self._declared.tag_details.get(name, {})

    def _joined(self, name: str, entries: Sequence[_Entry]) -> ComponentDeclaration:
        """Join the rows of one component. On a sheet of functions, a stroke test needs a device that can take it."""
        first = entries[0]
        if len(entries) == 1 and not (first.kind or first.sheet.sibling) and name == first.component.tag:
            return first.component
        stated: dict[str, list[Value]] = defaultdict(list)
        for entry in entries:
            for parameter, value in entry.component.values.items():
                if parameter == "pst" and entry.sheet.sibling:
                    self._devices.offer([Reference(name, value.location)], Offer([value]))
                else:
                    stated[parameter].append(value)
        values = {parameter: self._devices.less_favourable(name, of_rows) for parameter, of_rows in stated.items()}
        kind = next((entry.kind for entry in entries if entry.kind), {})
        own_type = next((entry.component.type for entry in entries if entry.component.type), None)
        return ComponentDeclaration(name, {**values, **kind}, own_type, first.component.location)

    def _read_column_of_parts(self, sheet: RegisterSheet, column: int) -> None:
        """Read a column such as "Solenoid". Each cell names the type of a part, or the tag of a part."""
        heading = sheet.headings[column]
        for row in sheet.rows:
            text = sheet.read_text(row, column) if row.number in sheet.names_by_row else ""
            if not text or says_none(text):
                continue
            type_names, parts = types_in(text, self._types), self._channels.tags_in(text)
            if type_names and heading.meaning == PART:
                types = [
                    Reference(self._declared.type_names.first(name), sheet.place(row, column)) for name in type_names
                ]
                for owner, (name, part_type) in product(
                    sheet.names_by_row[row.number], named_parts(sheet.layout.title(column).own, types)
                ):
                    self._devices.add_part(owner, name, part_type)
            elif all(map(self._channels.is_declared, parts)):
                self._add_tags_as_parts(
                    self._tags_by_row[sheet, row.number], parts, are_supplies=heading.meaning == NEEDS
                )
            elif heading.certainty == Certainty.STATED:
                wanted = "tag" if heading.meaning == NEEDS else "type and no tag"
                message = f"There is no {wanted} named {on_one_line(text)[:60]}. Give it a row of its own."
                sheet.refuse(row, column, message, code="unknown_part", subjects=[text[:60]])
            else:
                sheet.leave_words_open(row, column, "TYPE")

    def _add_tags_as_parts(self, tags: list[str], parts: list[str], are_supplies: bool) -> None:
        """Put parts in series with the tags of a row. If there is one part for each tag, each tag gets its own."""
        channels = self._channels
        parts = [self._declared.names.first(part) for part in parts]
        is_one_each = len(parts) == len(tags) and not are_supplies
        for tag, part in zip(tags, parts, strict=True) if is_one_each else product(tags, parts):
            if part != tag and part not in channels.parts[tag]:
                channels.parts[tag].append(part)
        channels.supplies.update(parts if are_supplies else ())

    def _read_parts(self, sheet: RegisterSheet) -> None:
        """Read the column that says which tags each row is a part of."""
        channels, column = self._channels, sheet.columns[PART_OF]
        rows = [row for row in sheet.rows if row.number in sheet.names_by_row]
        holders = [(row, holder) for row in rows for holder in channels.tags_in(sheet.read_text(row, column))]
        if holders and not any(self._is_known(holder) or looks_like_tag(holder) for _, holder in holders):
            if not sheet.rules.forgives_new_headings:
                finding = _PART_OF_NO_TAG._replace(choices=(sheet.column_statement(column, REMARK),))
                cells = (sheet.position(row.number, column) for row, _ in holders)
                sheet.ledger.leave_open(finding, sheet.table.source, cells, None)
            return
        for row, holder in holders:
            if self._is_known(holder):
                tag = self._declared.names.first(holder)
                own = {tag, *channels.devices.get(tag, ())}
                if parts := [name for name in sheet.names_by_row[row.number] if name not in own]:
                    channels.parts[tag] += parts
            else:
                hint = suggestion(holder, channels.places) if len(self._declared.problems) < _MOST_HINTS else ""
                message = f"This row is part of {holder}, but there is no such tag.{hint}"
                sheet.refuse(row, column, message, code="part_of_unknown_tag", subjects=[holder])

    def _is_known(self, tag: str) -> bool:
        return self._channels.is_declared(tag) or fold(tag) in self._used.tags


def _report_missing_tag(sheet: RegisterSheet, row: Row) -> None:
    """Refuse a row that has data and no tag, unless it is struck through or its tag has been refused already."""
    has_only_a_label = not sheet.has_figures(row) and is_blank(sheet.cell(row, TYPE).text)
    is_in_chain = sheet.sibling and sheet.sibling.layout.is_chain
    is_refused = sheet.cell(row, TAG).fault or (is_in_chain and not is_blank(sheet.cell(row, TAG).text))
    if is_refused or (sheet.rules.prefers_type_to_model and has_only_a_label):
        return
    if any(cell.struck for cell in row.cells):
        sheet.leave_out(STRUCK_ROW, row)
    else:
        sheet.refuse(row, sheet.columns[TAG], "This row has data but no tag.", code="row_without_tag")


def _tags_in_logic(text: str, single_names: Container[str]) -> list[str]:
    """Return the tags of a cell that also holds their logic or their vote, or nothing if the cell is one name."""
    if is_expression(text):
        return tags_named_in(text, single_names)
    try:
        logic = read_logic(text, single_names)
    except ModelError:  # The reader of the function reports this.
        return []
    return [] if logic.names or (len(logic.tags) == 1 and logic.unread) else list(dict.fromkeys(logic.tags))


def _repeats_within_a_function(entries: Sequence[_Entry]) -> bool:
    places = [(entry.sheet, entry.sheet.function_of(entry.row)) for entry in entries]
    return len(set(places)) < len(places)


def _told_apart(entries: list[_Entry]) -> list[_Entry]:
    """Where one function or one list repeats a tag, let the kind of device tell the rows apart if the model cannot."""
    if not any(entry.kind for entry in entries) or not _repeats_within_a_function(entries):
        return entries
    devices = [(entry.sheet, entry.sheet.function_of(entry.row), fold(entry.device)) for entry in entries]
    is_chain = any(entry.sheet.sibling and entry.sheet.sibling.layout.is_chain for entry in entries)
    prefers_kind = is_chain or len(set(devices)) < len(devices)
    return [
        entry._replace(device=entry.kind[KIND].word) if entry.kind and (prefers_kind or not entry.device) else entry
        for entry in entries
    ]


def _group_by_component(entries: Sequence[_Entry]) -> list[list[_Entry]]:
    """Group the rows of one tag, so that the rows of each group are about the same component."""
    groups: list[list[_Entry]] = []
    for entry in entries:
        for group in groups[:_MOST_PARTS]:
            # A logic solver may be repeated for a thousand functions, so only the first and latest rows are compared.
            if all(_is_same_component(entry, other) for other in (*group[:10], *group[10:][-10:])):
                group.append(entry)
                break
        else:
            groups.append([entry])
    return groups


def _is_same_component(one: _Entry, other: _Entry) -> bool:
    """Tell whether two rows agree, and stand on different sheets or under different functions."""
    if one.sheet.rules.keeps_repeated_rows_apart or other.sheet.rules.keeps_repeated_rows_apart:
        return False
    if one.sheet is other.sheet and one.sheet.function_of(one.row) == other.sheet.function_of(other.row):
        return False
    if one.device and other.device and fold(one.device) != fold(other.device):
        return False
    ours, theirs = one.component.values, other.component.values
    may_disagree = bool(one.sheet.sibling or other.sheet.sibling)  # The tag then takes the less favourable value.
    return all(
        (ours[key].number, ours[key].word) == (theirs[key].number, theirs[key].word)
        or (may_disagree and can_be_ranked(key) and (key not in _FAILURE_DATA or one.device == other.device))
        for key in ours.keys() & theirs.keys()
    )
