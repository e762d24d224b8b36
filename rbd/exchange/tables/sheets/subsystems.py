"""The subsystems on a sheet of functions: which columns belong to each, and the vote that its cells give."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from lark import Token, Tree

from rbd.errors import Location, Source
from rbd.exchange.tables.cells.logic import Item, call_at, outermost_votes, token_at
from rbd.exchange.tables.formats.grid import Row
from rbd.exchange.tables.headings.vocabulary import KIND, MODEL, PART, TAGS, TYPE, VOTING
from rbd.exchange.tables.ledger import Message
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.language.quantities import write_value
from rbd.language.syntax.trees import head_and_arguments, is_rule
from rbd.model.declarations import NETWORK_WORDS, Reference
from rbd.model.names import fold
from rbd.model.parameters import PARAMETERS, Value


@dataclass
class SubsystemColumns:
    """The columns of one subsystem, such as the tags, the voting and the beta of the sensors."""

    name: str
    """The subsystem that the titles name. It is empty where each row says which subsystem it is."""
    tags: list[int] = field(default_factory=list)
    voting: int | None = None
    parameters: list[int] = field(default_factory=list)
    """The columns of the parameters of its vote."""
    of_devices: list[int] = field(default_factory=list)
    """The columns that say something of its devices, such as their test interval or their type."""

    @property
    def of_values(self) -> list[int]:
        """The columns that say something of its vote or of its devices."""
        return [*self.parameters, *self.of_devices]

    def has_no_room_for(self, meaning: str, name: str) -> bool:
        """Tell whether a further column with this meaning and this subsystem must start the next subsystem."""
        if not self.tags:
            return bool(self.name and name and self.name != name)
        if meaning == TAGS:
            return (self.voting or 0) > self.tags[0] or name != self.name
        return meaning == VOTING and self.voting is not None


def subsystem_columns(sheet: RegisterSheet) -> list[SubsystemColumns]:
    """Group the columns of a sheet of functions by subsystem.

    A column that names no subsystem belongs to the subsystem before it. But a parameter of votes that has only one
    column, such as a single beta, belongs to all the subsystems.
    """
    of_votes = {column: item.name for column, item in sheet.parameters.items() if item.holder == "vote"}
    subsystems: list[SubsystemColumns] = []
    common = []
    for column, (meaning, _, _, name) in sorted(sheet.headings.items()):
        if meaning not in (TAGS, VOTING) and column not in of_votes:
            continue
        if column in of_votes and not name and list(of_votes.values()).count(meaning) == 1:
            common.append(column)
            continue
        latest = next((other for other in reversed(subsystems) if name in ("", other.name) or not other.tags), None)
        if latest is None or latest.has_no_room_for(meaning, name):
            subsystems.append(latest := SubsystemColumns(name))
        latest.name = latest.name or name
        if meaning == TAGS:
            latest.tags.append(column)
        elif meaning == VOTING:
            latest.voting = column
        else:
            latest.parameters.append(column)
    for subsystem in subsystems:
        subsystem.parameters += common
        subsystem.of_devices = [
            column
            for column, heading in sorted(sheet.headings.items())
            if heading.meaning in (MODEL, PART)
            or (column in sheet.parameters and sheet.parameters[column].holder == "component")
            if not (heading.subsystem and subsystem.name) or heading.subsystem == subsystem.name
        ]
    return subsystems


@dataclass
class Subsystem:
    """One subsystem of one function: its channels, their voting, and the values of the vote such as its beta."""

    sheet: RegisterSheet
    row: Row
    """Its first row."""
    columns: SubsystemColumns
    items: list[Item]
    voting: str
    place: Location
    values: dict[str, Value]
    role: str = ""
    label: str = ""
    """The folded text in the column that names the subsystem, if the sheet has such a column."""
    group: str = ""
    """The folded name of its voted group, if the sheet has such a column."""
    channels: dict[str, list[Item]] = field(default_factory=dict)
    """If the rows name their channel, the items that are in series in each channel."""

    @property
    def channel_count(self) -> int:
        """The N of the voting MooN, or 0 if there is no voting."""
        count = self.voting.partition("oo")[2]
        return int(count) if count.isdigit() and len(count) < 7 else 0

    @property
    def lacks_channels(self) -> bool:
        """Whether the voting asks for more channels than the rows have given so far."""
        return len(self.items) < self.channel_count

    @property
    def device(self) -> str:
        """What kind of device its first row is, or else the model of that device. It is folded."""
        instruments = self.sheet.sibling
        texts = instruments.read_remarks(self.row, [KIND, MODEL, TYPE]).values() if instruments else ()
        return fold(next(iter(texts), ""))

    def is_continued_by(self, later: Subsystem) -> bool:
        """Tell whether a later row gives further channels of this vote, or further parts of its channels."""
        if later.voting not in ("", self.voting) or later.label not in ("", self.label):
            return False
        return later.group in ("", self.group) and bool(later.channels if self.channels else self.lacks_channels)

    def take_channels_of(self, later: Subsystem) -> None:
        if not self.channels:
            self.items += later.items
            return
        for letter, items in later.channels.items():
            self.channels.setdefault(letter, []).extend(items)
        self.items = [in_series(items, self.place) for items in self.channels.values()]

    def leave_open(self, message: Message) -> None:
        """Record a finding on the cell of its tags."""
        self.sheet.leave_open(message, self.row, self.columns.tags[0])

    def is_confirmed_as(self, word: str) -> bool:
        """Tell whether a ``read`` statement confirms how the cell of its tags is read."""
        return self.sheet.cells.confirmed.get(self.sheet.position(self.row.number, self.columns.tags[0])) == word

    def statement(self, meaning: str) -> str:
        """Spell a ``read`` statement about the cell of its tags."""
        return self.sheet.read_statement(self.row, self.columns.tags[0], meaning)

    def put_under_vote(self) -> list[Item]:
        """Put the items under their vote, and return them. Items without a vote join the series of the function."""
        only = self.items[0] if len(self.items) == 1 else None
        has_vote_already = isinstance(only, Tree) and str(only.children[0]).lower() == self.voting
        if self.voting not in ("", "1oo1") and not has_vote_already:
            self.items = [call_at(self.voting, self.items, self.place)]
        return self.items


def in_series(items: Sequence[Item], place: Location) -> Item:
    """Return some items as one. A name that several rows repeat counts once."""
    distinct = list({item.value if isinstance(item, Token) else id(item): item for item in items}.values())
    return distinct[0] if len(distinct) == 1 else call_at("series", distinct, place)


def names_under(items: Sequence[Item], source: Source) -> tuple[list[Reference], bool]:
    """Return the tags and blocks that some logic names, and whether that logic holds a network of pipes."""
    names, has_network, pending = [], False, list(reversed(items))
    while pending:
        item = pending.pop()
        if isinstance(item, Token):
            names.append(Reference(item.value, Location(source, item.line or 0, item.column or 1)))
        elif is_rule(item, "call"):
            head, arguments = head_and_arguments(item)
            has_network = has_network or head.lower() in NETWORK_WORDS
            pending += [] if head.lower() in NETWORK_WORDS else reversed(arguments)
    return names, has_network


def give_values_to_votes(subsystems: Sequence[Subsystem]) -> list[tuple[Value, Subsystem]]:
    """Give the values of each subsystem to its outermost votes, and return the values that reach no vote.

    Several subsystems may share one cell, which then needs to reach only one vote.
    """
    reached, offered = set(), []
    for subsystem in subsystems:
        for value in subsystem.values.values():
            assert value.location is not None
            offered.append((value, subsystem))
            for vote in outermost_votes(subsystem.items):
                if _add_parameter(head_and_arguments(vote)[1], value, value.location):
                    reached.add(value.location)
    return [(value, own) for value, own in offered if value.location not in reached and (value.number or value.word)]


def _add_parameter(arguments: list[Item], value: Value, place: Location) -> bool:
    """Add a value to the arguments of a vote, unless the vote states its own. Tell whether the value was added."""
    own = (str(item.children[0]).lower() for item in arguments if isinstance(item, Tree) and is_rule(item, "parameter"))
    if value.parameter in (name.replace("β", "beta") for name in own):
        return False
    text = write_value(PARAMETERS[value.parameter], value.number, value.word)
    arguments.append(Tree("parameter", [token_at(value.parameter, place), token_at(text, place, "VALUE")]))
    return True
