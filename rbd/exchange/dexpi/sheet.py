"""What one drawing says about its piping, whichever version of DEXPI it is written in."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from rbd.errors import printable
from rbd.exchange.markup import Element

Attributes = Callable[[str], str]
"""Gives an object's attribute by its name in the DEXPI specification, or an empty text."""

FAIL_CLOSED = "fail closed"
SIDE_PORT = "side"
"""A port that is neither the inlet nor the outlet."""


def clean(text: str) -> str:
    return " ".join(printable(text).split())


def tag_of(attribute: Attributes) -> str:
    parts = (attribute(f"TagName{part}") for part in ("Prefix", "SequenceNumber", "Suffix"))
    composed = "".join(parts) if attribute("TagNameSequenceNumber") else ""
    return attribute("TagName") or attribute("ItemTag") or composed


def fail_action(stated: str) -> str:
    """An action in words.

    >>> fail_action("FailRetainPosition")
    'fail retain position'
    """
    words = re.sub("(?<=[a-z])(?=[A-Z])", " ", stated).lower()
    known = {"failclose": FAIL_CLOSED, "failclosed": FAIL_CLOSED, "failopen": "fail open"}
    return known.get(words.replace(" ", ""), words) or "fail action not stated"


class Segment(NamedTuple):
    name: str
    line: str
    place: str

    def __str__(self) -> str:
        return f"{self.name} of line {self.line} ({self.place})"


@dataclass(eq=False)
class Equipment:
    tag: str
    kind: str
    is_exchanger: bool
    chambers: list[str] = field(default_factory=list)
    """That of each nozzle; empty for a nozzle that names none."""


@dataclass(eq=False)
class Part:
    """Whatever a pipe can end at. With no ``kind`` it is only a point on a pipe."""

    kind: str = ""
    segment: Segment | None = None
    tag: str = ""
    position: str = ""
    number: str = ""
    inlet: str = "1"
    outlet: str = "2"
    equipment: Equipment | None = None
    chamber: str = ""
    actuator: str = ""
    actions: set[str] = field(default_factory=set)
    in_doubt: bool = False
    """The file leaves open on which side of it some pipe lies."""
    open_end: str = ""
    """``loose`` or ``offpage``, where the piping goes on to somewhere unknown."""

    @classmethod
    def described(cls, kind: str, attribute: Attributes) -> Part:
        return cls(kind, None, tag_of(attribute), attribute("PositionNumber"), attribute("PipingComponentNumber"))

    @property
    def is_valve(self) -> bool:
        return not self.equipment and ("Valve" in self.kind or bool(self.actions))

    def actuate(self, actuator: str, actions: Iterable[str]) -> None:
        self.actuator = self.actuator or actuator
        self.actions.update(actions)


class End(NamedTuple):
    """``port`` is empty where the file does not say."""

    part: Part
    port: str = ""


class Link(NamedTuple):
    start: End
    end: End
    segment: Segment


class Connector(NamedTuple):
    """An off-page connector: what it is known by, and what it says of its partner."""

    part: Part
    identifier: str
    number: str
    to_identifiers: tuple[str, ...]
    to_drawing: str
    to_number: str
    persistent: tuple[str, ...] = ()
    to_persistent: tuple[str, ...] = ()


class Sheet:
    def __init__(self, root: Element, one_of_several: bool) -> None:
        path = Path(root.location.source.name)
        self.file = clean(path.name) if one_of_several else "file"
        self.names = {clean(path.name), clean(path.stem)}
        """What a connector may call this drawing."""
        self.equipment: list[Equipment] = []
        self.parts: list[Part] = []
        self.links: list[Link] = []
        self.connectors: list[Connector] = []
        self.unconnected: list[str] = []
        self.not_understood: list[str] = []
        self._hubs: dict[str, End] = {}

    def segment(self, element: Element, name: str, line: str) -> Segment:
        place = f"{self.file} line {element.location.line}"
        return Segment(clean(name) or clean(element.tag), line or "unnumbered", place)

    def link(self, start: End, end: End, segment: Segment) -> None:
        self.links.append(Link(start, end, segment))

    def chain(self, parts: Sequence[Part], segment: Segment) -> None:
        """Join each part's outlet to the inlet of the next."""
        for one, other in pairwise(parts):
            self.link(End(one, one.outlet), End(other, other.inlet), segment)

    def hub(self, name: str, ends: Iterable[End], segment: Segment) -> End:
        """Any of the items that share a name may be meant, so all are joined. ``ends`` is read once for a name."""
        self.doubt(segment, f"several items are called {clean(name)}, and it is joined to all")
        if name not in self._hubs:
            self._hubs[name] = End(Part(segment=segment))
            for end in ends:
                self.link(self._hubs[name], end, segment)
        return self._hubs[name]

    def leave_loose(self, end: End, segment: Segment) -> None:
        self.link(end, End(Part(segment=segment, open_end="loose")), segment)

    def report_missing(self, segment: Segment, sides: Sequence[str], unknown: Sequence[str]) -> None:
        if sides:
            reason = f", as no item is called {' or '.join(map(clean, unknown))}" if unknown else ""
            self.unconnected.append(f"{segment}: no {' or '.join(sides)}{reason}")

    def doubt(self, segment: Segment, reason: str, parts: Iterable[Part] = ()) -> None:
        self.not_understood.append(f"{segment}: {reason}")
        for part in parts:
            part.in_doubt = True
