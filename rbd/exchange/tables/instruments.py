"""Components from instrument lists: a row for each tag, and a column for each parameter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rbd.exchange.tables.channels import Channels
from rbd.exchange.tables.measures import is_blank
from rbd.exchange.tables.reading import Row
from rbd.exchange.tables.sheet import STRUCK, STRUCK_BUT_USED, Sheet
from rbd.exchange.tables.tags import listed_tags, looks_like_tag
from rbd.exchange.tables.usage import Usage
from rbd.exchange.tables.vocabulary import MODEL, PART_OF, SERVICE, TAG, TYPE
from rbd.model.declarations import ComponentDeclaration, Declarations, Reference, Values
from rbd.model.names import fold, suggestion
from rbd.model.parameters import FORMS

_OWN_DATA = {*FORMS, "pfd", "probability"}
_MOST_HINTS = 20
_MOST_PARTS = 20


class _Entry(NamedTuple):
    """One tag of one row. ``device`` is what tells it from another row with the same tag."""

    sheet: Sheet
    row: Row
    component: ComponentDeclaration
    device: str


class Instruments:
    def __init__(self, declared: Declarations, usage: Usage, channels: Channels) -> None:
        self._declared, self._usage, self._channels = declared, usage, channels
        self._types = {fold(kind.name): kind for kind in declared.types}
        self._entries: dict[str, list[_Entry]] = defaultdict(list)

    def read(self, sheets: Sequence[Sheet]) -> None:
        rows = [(sheet, row, self._tags(sheet, row)) for sheet in sheets for row in sheet.entries()]
        current = {fold(tag) for sheet, row, tags in rows if not sheet.cell(row, TAG).struck for tag in tags}
        for sheet, row, tags in rows:
            if tags and sheet.cell(row, TAG).struck:
                self._read_struck(sheet, row, tags, current)
            elif self._is_component(sheet, row, tags):
                self._read_row(sheet, row, tags)
        for tag, entries in self._entries.items():
            self._declare(tag, entries)
        for sheet in sheets:
            if PART_OF in sheet.columns:
                self._read_parts(sheet)

    def _tags(self, sheet: Sheet, row: Row) -> list[str]:
        text = sheet.text(row, sheet.columns[TAG])
        tags = listed_tags(text, self._usage.whole)
        if len(tags) > 1:
            is_prose = not any(map(looks_like_tag, tags)) and not any(fold(tag) in self._usage.tags for tag in tags)
            has_own_rows = not sheet.whole and any(fold(tag) in self._usage.rows for tag in tags)
            return [" ".join(text.split())] if is_prose or has_own_rows else tags
        return tags

    def _read_struck(self, sheet: Sheet, row: Row, tags: list[str], current: set[str]) -> None:
        needed = [tag for tag in tags if fold(tag) in self._usage.tags and fold(tag) not in current]
        if needed:
            sheet.doubted[STRUCK_BUT_USED].append(row.number)
            self._read_row(sheet, row, needed)
        if len(needed) < len(tags):
            sheet.left_out[STRUCK] += [f"{tag} in row {row.number}" for tag in tags if tag not in needed]

    def _is_component(self, sheet: Sheet, row: Row, tags: list[str]) -> bool:
        """Section rows, totals and footnotes are none."""
        if any(fold(tag) in self._usage.tags for tag in tags):
            return True
        devices = [text for meaning in (TYPE, MODEL, PART_OF) if not is_blank(text := sheet.cell(row, meaning).text)]
        is_alone = sum(bool(cell.text) for cell in row.cells) == 1
        has_device = any(fold(text) in self._types for text in devices) or (bool(devices) and not is_alone)
        if not (has_device or sheet.has_figures(row)):
            return any(map(looks_like_tag, tags))
        if sheet.is_total(row, " ".join(tags)):
            return False
        is_read = sheet.whole or sheet.has_figures(row) or not is_blank(sheet.cell(row, TYPE).text)
        if not tags and is_read and not sheet.cell(row, TAG).fault:
            if any(cell.struck for cell in row.cells):
                sheet.left_out[STRUCK].append(f"row {row.number}")
            else:
                sheet.fault(row, sheet.columns[TAG], "This row has data but no tag.")
        return bool(tags)

    def _read_row(self, sheet: Sheet, row: Row, tags: list[str]) -> None:
        tags = [self._declared.names.first(tag) for tag in tags]
        values = sheet.values(row, tags[0])
        kind = self._type(sheet, row, values)
        if "pst" in values and values["pst"].word and self._has_no_rates(values, kind):
            del values["pst"]  # such a component takes no stroke test in any case
        model = sheet.details(row, [MODEL]).get(MODEL, "")
        service = sheet.details(row, [SERVICE]).get(SERVICE, "") if values.keys() & _OWN_DATA else ""
        device = kind.name if kind else model or service
        place = sheet.place(row, sheet.columns[TAG])
        for tag in tags:
            self._entries[tag].append(_Entry(sheet, row, ComponentDeclaration(tag, values, kind, place), device))

    def _has_no_rates(self, values: Values, kind: Reference | None) -> bool:
        of_type = self._types[fold(kind.name)].values if kind and fold(kind.name) in self._types else {}
        deciding = values if values.keys() & _OWN_DATA else of_type
        return "pfd" in deciding or "probability" in deciding

    def _type(self, sheet: Sheet, row: Row, values: Values) -> Reference | None:
        """A model that names no type is only a label, where the row has failure data of its own."""
        order = (MODEL, TYPE) if sheet.whole else (TYPE, MODEL)
        names = {meaning: name for meaning in order if (name := sheet.name(row, meaning))}
        meaning = next((meaning for meaning, name in names.items() if fold(name) in self._types), None)
        if not sheet.whole and TYPE in names:
            meaning = TYPE
        elif meaning is None and names:
            first, has_data = next(iter(names)), bool(values.keys() & _OWN_DATA)
            if sheet.whole and not has_data and (self._types or not self._declared.defaults.keys() & _OWN_DATA):
                meaning = first if self._types or first == MODEL else None
            elif self._usage.has_devices and first == MODEL:
                sheet.doubted["A model is on no sheet of devices, so it gives its row nothing"].append(row.number)
        if meaning is None:
            return None
        return Reference(self._declared.type_names.first(names[meaning]), sheet.place(row, sheet.columns[meaning]))

    def _declare(self, tag: str, entries: list[_Entry]) -> None:
        groups = _by_component(entries) if len(entries) > 1 else [entries]
        devices = [fold(group[0].device) for group in groups]
        are_parts = len(groups) > 1 and all(devices) and len(set(devices)) == len(devices)
        names = [self._declared.names.first(f"{tag}/{group[0].device}") if are_parts else tag for group in groups]
        if are_parts:
            self._channels.devices[tag] = names
        for name, group in zip(names, groups, strict=True):
            component = group[0].component
            if len(group) > 1 or are_parts:
                values = {key: value for entry in reversed(group) for key, value in entry.component.values.items()}
                kind = next((entry.component.type for entry in group if entry.component.type), None)
                component = ComponentDeclaration(name, values, kind, component.location)
            self._declared.components.append(component)
            for key in (name, tag):
                self._channels.places.setdefault(key, component.location)
                self._channels.defined.add(fold(key))
            for sheet, row, *_ in group:
                sheet.bearing[row.number].append(name)
                if details := sheet.details(row) | ({} if component.type else sheet.details(row, [MODEL])):
                    self._declared.tag_details[name] = details | self._declared.tag_details.get(name, {})

    def _read_parts(self, sheet: Sheet) -> None:
        channels, column = self._channels, sheet.columns[PART_OF]
        rows = [row for row in sheet.rows if row.number in sheet.bearing]
        heads = [(row, head) for row in rows for head in channels.listed(sheet.text(row, column))]
        known = [(row, head) for row, head in heads if channels.is_declared(head) or fold(head) in self._usage.tags]
        if heads and not known and not any(looks_like_tag(head) for _, head in heads):
            if sheet.whole:
                sheet.left_out["A column names no tags, so it makes no parts"].append(sheet.column_name(column))
            return
        for row, head in heads:
            if channels.is_declared(head) or fold(head) in self._usage.tags:
                tag = self._declared.names.first(head)
                own = {tag, *channels.devices.get(tag, ())}
                if parts := [name for name in sheet.bearing[row.number] if name not in own]:
                    channels.parts[tag] += parts
            else:
                hint = suggestion(head, channels.places) if len(self._declared.problems) < _MOST_HINTS else ""
                sheet.fault(row, column, f"This row is part of {head}, but there is no such tag.{hint}")


def _by_component(entries: Sequence[_Entry]) -> list[list[_Entry]]:
    """Rows are about one component if they agree, and stand on different sheets or under different functions."""
    groups: list[list[_Entry]] = []
    for entry in entries:
        group = next(
            (group for group in groups[:_MOST_PARTS] if all(_is_same(entry, other) for other in _ends(group))), None
        )
        if group is None:
            groups.append([entry])
        else:
            group.append(entry)
    return groups


def _ends(group: list[_Entry]) -> Iterator[_Entry]:
    """A logic solver may be repeated for a thousand functions, so only the first and latest rows are compared."""
    yield from group[:10]
    yield from group[10:][-10:]


def _is_same(one: _Entry, other: _Entry) -> bool:
    if not (one.sheet.whole and other.sheet.whole):
        return False
    if one.sheet is other.sheet and one.sheet.function_of(one.row) == other.sheet.function_of(other.row):
        return False
    if one.device and other.device and fold(one.device) != fold(other.device):
        return False
    ours, theirs = one.component.values, other.component.values
    return all(
        (ours[key].number, ours[key].word) == (theirs[key].number, theirs[key].word)
        for key in ours.keys() & theirs.keys()
    )
