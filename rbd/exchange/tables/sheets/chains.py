"""Reads a function as a *chain*: a row for each device in the order of the signal, with the vote repeated on each.

Neighbouring rows with the same vote, role and beta are one subsystem, and each row is a part of every channel:

    PT-1A, B   Transmitter  1oo2
    Barrier    Barrier      1oo2     ->  1oo2(series(PT-1A, Barrier A), series(PT-1B, Barrier B))

A row with N tags gives one tag to each channel. A row with a general name stands for N like parts, which belong to
this function alone.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import replace
from itertools import groupby, takewhile

from lark import Token

from rbd.codes import tables as codes
from rbd.exchange.tables.cells.logic import Item, call_at, split_off_voting
from rbd.exchange.tables.cells.measures import is_blank
from rbd.exchange.tables.cells.tag_logic import CellLogic
from rbd.exchange.tables.cells.votes import Voting
from rbd.exchange.tables.formats.grid import Row, cell_at
from rbd.exchange.tables.headings import vocabulary
from rbd.exchange.tables.headings.descriptions import word_among
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.exchange.tables.headings.vocabulary import FUNCTION, KIND, TAGS, VOTING
from rbd.exchange.tables.layouts.closing_rows import is_row_of_totals
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.mapping import CHAINS, CHANNELS, SHARED
from rbd.exchange.tables.sheets.device_data import letters_of_channels
from rbd.exchange.tables.sheets.logic_cells import RefusedCellError, read_logic_cell, read_voting_cell
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.exchange.tables.sheets.subsystems import Subsystem, in_series
from rbd.model.building.structure import check_components
from rbd.model.declarations import Declarations
from rbd.model.names import fold
from rbd.model.parameters import ROLES, Value

_TAG_NUMBER = re.compile(r"[^\W\d_][-_. ]?\d{2}|[^\W\d_][-_.]?\d|^[\d\W]+$")
"""What shows that a cell holds a tag number, and not only a general name such as "3-way solenoid"."""
_MULTIPLE = re.compile(r"\b\d+ ?(?:x|×|off|nos?|pcs)(?!\w)|(?<!\w)[x×] ?\d|\(\d+\)|^\d+ [^\W\d]{4}", re.IGNORECASE)
_LIST = re.compile(r"[&+]|\b(?:and|or|both|all|two|three|four)\b|\b\w[,/] ?\w\b", re.IGNORECASE)
"""These two show that a general name may stand for more devices than its vote has channels."""
_SHARED_ITEM = "A single tag among rows of several tags is read as one item that all the channels share"
_UNKNOWN_ROLE = "The role of a device in a chain is not known, so its vote takes the highest beta"
_SENSOR, _LOGIC_SOLVER, _FINAL_ELEMENT = ROLES


def chains_or_channels(sheet: RegisterSheet) -> Message:
    """Return the finding on a sheet whose rows repeat a vote for different kinds of device."""
    is_chain = sheet.layout.is_chain
    taken_as = "parts of every channel" if is_chain else "its channels, or as votes of their own"
    text = f"Rows that repeat a vote in {sheet.label} are different kinds of device, and are read as {taken_as}"
    choices = tuple(map(sheet.sheet_statement, (CHAINS, CHANNELS) if is_chain else (CHANNELS, CHAINS)))
    return Message(codes.CHAINS_OR_CHANNELS, text, choices, is_sure=is_chain and _has_rows_of_several_tags(sheet))


def _has_rows_of_several_tags(sheet: RegisterSheet) -> bool:
    """Tell whether some rows list the tags of all their channels, which rules out that each row is one channel."""
    return any(
        len(logic.tags) > 1 and logic.tags[0] not in sheet.declared.general_names for logic in sheet.chain_rows.values()
    )


def name_the_devices(sheet: RegisterSheet, declared_names: Container[str]) -> None:
    """Read the tags and the voting of each row of a sheet of chains, and make tags for each general name."""
    tag_column, voting_column = sheet.columns[TAGS], sheet.columns.get(VOTING)
    for row in sheet.rows:
        if not _is_row_of_a_device(sheet, row) or _leave_out_if_total(sheet, row):
            continue
        try:
            text, voting = sheet.read_text(row, tag_column), read_voting_cell(sheet, row, voting_column)
            name, own_vote = split_off_voting(on_one_line(text) or _kind_in(sheet, row))
            if not text or (fold(name) not in declared_names and not _TAG_NUMBER.search(name)):
                logic = _like_parts(sheet, row, name.strip(" ,"), voting or Voting(own_vote or "1oo1"))
            else:
                logic = read_logic_cell(sheet, row, tag_column, text, declared_names, voting, voting_column)
        except RefusedCellError:
            continue
        sheet.chain_rows[row.number] = logic
    if not sheet.layout.stated_as:
        message = chains_or_channels(sheet)
        for row in sheet.rows:
            if row.number in sheet.chain_rows and sheet.chain_rows[row.number].voting not in ("", "1oo1"):
                sheet.leave_open(message, row, voting_column)


def _is_row_of_a_device(sheet: RegisterSheet, row: Row) -> bool:
    """Tell the row of a device from the title of a section and from a note, which may have a number before it."""
    if is_row_of_totals(sheet.cells.rows[row.number]):
        return False
    tag = sheet.cell(row, TAGS).text
    others = (column for column, heading in sheet.layout.all_headings.items() if heading.meaning != FUNCTION)
    has_more = sum(bool(cell_at(row, column).text) for column in others) > 1
    if is_blank(tag):  # A device without a tag goes by its kind.
        return bool(
            sheet.sibling and _kind_in(sheet, row) and (sheet.sibling.has_figures(row) or sheet.cell(row, VOTING).text)
        )
    return has_more or bool(" " not in tag and _TAG_NUMBER.search(tag))


def _leave_out_if_total(sheet: RegisterSheet, row: Row) -> bool:
    """Leave a row of totals out. A "Total flow meter" is a device if its row also gives a vote, or a kind of device."""
    tag = sheet.cell(row, TAGS).text
    is_device = sheet.cell(row, VOTING).text or (tag and _kind_in(sheet, row))
    return not is_device and sheet.leave_out_if_total(row, tag)


def _kind_in(sheet: RegisterSheet, row: Row) -> str:
    return sheet.sibling.read_remarks(row, [KIND]).get(KIND, "") if sheet.sibling else ""


def _like_parts(sheet: RegisterSheet, row: Row, name: str, voting: Voting) -> CellLogic:
    """Make a tag for each channel from a general name. The tags start with the name of their function."""
    count = int(re.findall(r"\d{1,6}", voting.vote)[1])
    if voting.groups != 1:
        message = "A general name cannot stand for groups. List the tags, or give each group a row."
        sheet.refuse(row, sheet.columns[TAGS], message, code="bad_groups", subjects=[name])
        raise RefusedCellError
    check_components(len(sheet.declared.general_names) + count)
    device = _kind_in(sheet, row) or name
    if _MULTIPLE.search(name) or (count == 1 and _LIST.search(name) and sheet.cell(row, TAGS).text):
        sheet.leave_words_open(row, sheet.columns[TAGS], "TAGS")
    stem = f"{on_one_line(sheet.function_of(row))} {device}".strip()
    wishes = [f"{stem} {letter}" for letter in letters_of_channels(count)] if count > 1 else [stem]
    tags = tuple(sheet.declared.names.unique(wish, " ") for wish in wishes)
    sheet.declared.general_names.update(dict.fromkeys(tags, name))
    return CellLogic(tags, voting.vote, tags)


def infer_roles(rows: Sequence[Subsystem]) -> None:
    """Give a role to the rows that state none, from their place before or after the logic solver.

    Without a logic solver, the rows up to the last sensing device are sensors, and those from the first valve or
    contactor on are final elements. The rows in between get no role.
    """
    texts = [f"{row.sheet.cell(row.row, TAGS).text} {row.device}" for row in rows]

    def indices(role: str, words: str) -> list[int]:
        named = (
            row.role == role or (not row.role and word_among(text, words))
            for row, text in zip(rows, texts, strict=True)
        )
        return [index for index, is_named in enumerate(named) if is_named]

    solvers = indices(_LOGIC_SOLVER, vocabulary.LOGIC_SOLVERS)
    sensing, acting = indices(_SENSOR, vocabulary.SENSING_DEVICES), indices(_FINAL_ELEMENT, vocabulary.ACTING_DEVICES)
    solvers = [index for index in solvers if index not in sensing and index not in acting]
    last_sensor = solvers[0] - 1 if solvers else max(sensing, default=-1)
    first_final = solvers[-1] + 1 if solvers else min(acting, default=len(rows))
    if (
        max(sensing, default=-1) > last_sensor
        or min(acting, default=len(rows)) < first_final
        or last_sensor >= first_final
    ):
        return  # The rows are not in the order of the signal.
    for index, row in enumerate(rows):
        between = _LOGIC_SOLVER if solvers else ""
        row.role = row.role or (
            _SENSOR if index <= last_sensor else _FINAL_ELEMENT if index >= first_final else between
        )


def join_chain(rows: Sequence[Subsystem], declared: Declarations) -> Iterator[tuple[Subsystem, list[Subsystem]]]:
    """Yield each subsystem of a chain, with its rows of one tag that must still be made into like channels."""
    runs: list[list[Subsystem]] = []
    vote: list[Subsystem] = []  # the last run that has several channels
    for row in rows:
        between = _runs_after(vote, runs) if vote and row.channel_count > 1 else []
        if (
            vote
            and _continues(vote, row)
            and all(row.role and run[0].role == row.role == vote[0].role for run in between)
        ):
            vote.append(row)
            for run in between:  # The channels pass these rows, which is more cautious than two votes in series.
                _warn_of_shared_item(run[0], (SHARED,))
            runs.append(runs.pop(-len(between) - 1))
        else:
            runs.append([row])
            vote = runs[-1] if row.channel_count > 1 else vote
    for run in runs:
        if run[0].channel_count < 2:
            yield run[0], []
        else:
            yield from _subsystems_of(_with_rows_of_channels_joined(run), _values_of(run, declared), declared)


def _runs_after(run: list[Subsystem], runs: list[list[Subsystem]]) -> list[list[Subsystem]]:
    return list(takewhile(lambda other: other is not run, reversed(runs)))


def _warn_of_shared_item(row: Subsystem, confirmations: Sequence[str]) -> None:
    if not row.is_confirmed_as(SHARED):
        choices = tuple(map(row.statement, confirmations))
        row.leave_open(
            Message(codes.SHARED_ITEM, _SHARED_ITEM, choices, quote=on_one_line(row.sheet.cell(row.row, TAGS).text))
        )


def _beta(row: Subsystem) -> float | None:
    return row.values["beta"].number if "beta" in row.values else None


def _continues(run: Sequence[Subsystem], row: Subsystem) -> bool:
    first = run[0]
    if row.channel_count < 2 or row.voting != first.voting or row.group not in ("", first.group):
        return False
    known = [other for other in run if other.role] if row.role else []
    has_other_beta = _beta(row) is not None and any(_beta(other) not in (None, _beta(row)) for other in known)
    return not has_other_beta and all(other.role == row.role for other in known)


def _with_rows_of_channels_joined(run: Sequence[Subsystem]) -> list[Subsystem]:
    """Join N neighbouring rows, each with one tag of the same kind of device, into one row of N tags."""
    joined: list[Subsystem] = []
    for (count, _), group in groupby(run, key=lambda row: (len(row.items), row.device)):
        rows = list(group)
        items = [item for row in rows for item in row.items]
        are_channels = count == 1 and len(set(map(str, items))) == len(rows) == run[0].channel_count
        joined += [replace(rows[0], items=items)] if are_channels else rows
    return joined


def _values_of(run: Sequence[Subsystem], declared: Declarations) -> dict[str, Value]:
    """Return the values of a vote. If the role of a row is not known, the beta is the highest that it could have."""
    values: dict[str, Value] = {}
    for value in (value for row in run for value in row.values.values()):
        if value.parameter not in values or value.number > values[value.parameter].number:
            values[value.parameter] = value
    unknown = [row for row in run if not row.role]
    of_roles = [own["beta"] for role in ROLES if "beta" in (own := declared.defaults_for.get(role, {}))]
    if unknown and of_roles and any(_beta(row) is None for row in unknown):
        candidates = filter(None, [*of_roles, values.get("beta"), declared.defaults.get("beta")])
        values["beta"] = replace(max(candidates, key=lambda value: value.number), location=run[0].place)
    for row in unknown if of_roles or len(run) > 1 else ():
        choices = tuple(row.statement(f'subsystem "{role}"') for role in ("sensor", "logic solver", "final element"))
        row.leave_open(
            Message(codes.UNKNOWN_ROLE, _UNKNOWN_ROLE, choices, quote=on_one_line(row.sheet.cell(row.row, TAGS).text))
        )
    return values


def _subsystems_of(
    run: Sequence[Subsystem], values: dict[str, Value], declared: Declarations
) -> Iterator[tuple[Subsystem, list[Subsystem]]]:
    count = run[0].channel_count
    for row in run:
        is_one_name = len(row.items) == 1 and isinstance(row.items[0], Token)
        if not is_one_name and len(row.items) != count:  # Its vote refuses such a row, so the others do not matter.
            yield replace(row, items=[call_at("series", [item], row.place) for item in row.items]), []
            return
    full = [row for row in run if len(row.items) == count]
    has_tags_for_channels = any(str(row.items[0]) not in declared.general_names for row in full)
    to_copy = []
    for row in (row for row in run if len(row.items) == 1):
        if row.is_confirmed_as(CHANNELS) or not (has_tags_for_channels or row.is_confirmed_as(SHARED)):
            to_copy.append(row)
            continue
        _warn_of_shared_item(row, (SHARED, CHANNELS))
        yield replace(row, voting="", values={}), []
    if full or to_copy:
        parts: list[list[Item]] = [[row.items[index] for row in full] for index in range(count)]
        channels = {str(index): items for index, items in enumerate(parts)}
        items = [in_series(own, run[0].place) for own in parts] if full else []
        yield replace(run[0], items=items, values=values, channels=channels), to_copy
