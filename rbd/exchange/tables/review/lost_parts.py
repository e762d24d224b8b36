"""Tells a part whose cell "Part of" is empty from a spare tag. The failures of such a part are in no function."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from rbd.codes import tables as codes
from rbd.exchange.tables.formats.grid import Row
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import word_among
from rbd.exchange.tables.headings.vocabulary import KIND, MODEL, PART_OF, SERVICE, TAG, TYPE
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.channels import Channels
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.language.spelling import quoted
from rbd.model.names import fold

_LETTERS_AND_NUMBER = re.compile(r"(?P<area>[\d\W_]*)(?P<letters>[^\W\d_]+)[\W_]*(?P<number>\d*)")


class _Device(NamedTuple):
    """One tag on a sheet of instruments."""

    tag: str
    row: Row
    likeness: frozenset[tuple[str, str]]
    """Its model and the letters of its tag. Two devices that share either are alike."""
    loop: tuple[str, str] | None
    """The numbers before and after the letters of its tag."""


def warn_of_lost_parts(sheet: RegisterSheet, holdings: Holdings, channels: Channels) -> None:
    """Open a finding on each tag that is in no function and is a part of nothing, although it looks like a part.

    A tag looks like a part if it is like another part, or if it is described as a solenoid, a barrier or the like. So
    does a tag that has the loop number of a device in use, but is like no such device. A dash says that it is no part.
    """
    if PART_OF not in sheet.columns or sheet.sibling or not holdings.functions:
        return
    devices = list(_devices_on(sheet))
    part_tags = {part for own in channels.parts.values() for part in own}
    parts, others = ([item for item in devices if (item.tag in part_tags) == is_part] for is_part in (True, False))
    in_use = {item.tag: item for item in others if holdings.functions_with([item.tag])}
    like_parts, like_in_use = ({mark for item in group for mark in item.likeness} for group in (parts, in_use.values()))
    by_loop: dict[tuple[str, str] | None, list[str]] = {}
    for item in in_use.values():
        by_loop.setdefault(item.loop, []).append(item.tag)
    for device in (item for item in others if item.tag not in in_use and _has_no_answer(sheet, item.row)):
        in_loop = by_loop.get(device.loop, []) if device.loop else []
        described = " ".join(sheet.cell(device.row, meaning).text for meaning in (KIND, SERVICE, MODEL, TYPE))
        is_unlike_any = like_in_use.isdisjoint(device.likeness)
        if not like_parts.isdisjoint(device.likeness) or (
            is_unlike_any and (in_loop or word_among(described, vocabulary.PARTS))
        ):
            owners = [*in_loop, *_lacking_such_a_part(device, parts, in_use, channels)]
            _report(sheet, device, [key for tag in owners for key in holdings.components_of(tag)] or None)


def _devices_on(sheet: RegisterSheet) -> Iterator[_Device]:
    for row in sheet.rows:
        model = fold(sheet.cell(row, MODEL).text or sheet.cell(row, TYPE).text)
        for tag in sheet.names_by_row.get(row.number, ()):
            found = _LETTERS_AND_NUMBER.match(tag)
            marks = [(MODEL, model), (TAG, fold(found["letters"]) if found else "")]
            loop = (found["area"], found["number"]) if found and found["number"] else None
            yield _Device(tag, row, frozenset(mark for mark in marks if mark[1]), loop)


def _has_no_answer(sheet: RegisterSheet, row: Row) -> bool:
    """Tell whether a row neither fills its cell "Part of" nor says that its device is a spare."""
    is_spare = any(word_among(cell.text, vocabulary.DOUBTFUL_STATUS) for cell in row.cells)
    return not (sheet.cell(row, PART_OF).text or is_spare)


def _lacking_such_a_part(
    device: _Device, parts: list[_Device], in_use: dict[str, _Device], channels: Channels
) -> list[str]:
    """Return the tags that have no part like a device, although they are like a tag that has such a part."""
    alike = {part.tag for part in parts if part.likeness & device.likeness}
    equipped = {tag for tag in in_use if not alike.isdisjoint(channels.parts.get(tag, ()))}
    marks = {mark for tag in equipped for mark in in_use[tag].likeness}
    return [tag for tag, item in in_use.items() if tag not in equipped and not marks.isdisjoint(item.likeness)]


def _report(sheet: RegisterSheet, device: _Device, names: list[str] | None) -> None:
    title = sheet.column_name(sheet.columns[PART_OF])
    text = f'A tag in {sheet.label} looks like a part, but is in no function, because its cell "{title}" is empty'
    choices = (
        sheet.read_statement(device.row, sheet.columns[TAG], f'{PART_OF} "TAG"'),
        f'read "" in {quoted(title)} as "-"',
    )
    sheet.ledger.leave_open(Message(codes.LOST_PART, text, choices), sheet.table.source, (), names, [device.tag])
