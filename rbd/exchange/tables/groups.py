"""The channels of one subsystem of a function, under their vote and with its beta."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from lark import Tree

from rbd.errors import Location
from rbd.exchange.tables.logic import Item, call, outermost_votes, token
from rbd.language.quantities import write_value
from rbd.language.words import head_and_arguments, is_rule
from rbd.model.parameters import PARAMETERS, Value


@dataclass
class Group:
    """The items that one voting holds for. ``role`` tells its subsystem from the others."""

    role: tuple[int, str]
    items: list[Item]
    voting: str
    at: Location
    values: dict[str, Value]

    @property
    def is_short(self) -> bool:
        channels = self.voting.partition("oo")[2]
        return channels.isdigit() and len(self.items) < int(channels)

    def voted(self) -> list[Item]:
        """Put the items under their vote. With none, they join the function's own series."""
        first = self.items[0] if len(self.items) == 1 else None
        is_restated = isinstance(first, Tree) and str(first.children[0]).lower() == self.voting
        if self.voting not in ("", "1oo1") and not is_restated:
            self.items = [call(self.voting, self.items, self.at)]
        return self.items


def unreached_values(groups: Sequence[Group]) -> list[tuple[Value, Location]]:
    """Give each group's values to its votes, and return those that reach none. Subsystems may share a cell."""
    reached, offered = set(), {}
    for group in groups:
        for value in group.values.values():
            assert value.location is not None
            offered[value.location] = value
            for vote in outermost_votes(group.items):
                if _give(head_and_arguments(vote)[1], value, value.location):
                    reached.add(value.location)
    return [(value, at) for at, value in offered.items() if at not in reached and (value.number or value.word)]


def _give(arguments: list[Item], value: Value, at: Location) -> bool:
    """Add a parameter to a vote, unless that states its own."""
    own = (str(item.children[0]).lower() for item in arguments if isinstance(item, Tree) and is_rule(item, "parameter"))
    if value.parameter in (name.replace("β", "beta") for name in own):
        return False
    text = write_value(PARAMETERS[value.parameter], value.number, value.word)
    arguments.append(Tree("parameter", [token(value.parameter, at), token(text, at, "VALUE")]))
    return True
