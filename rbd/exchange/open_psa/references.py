"""The definitions of some Open-PSA files, and how references find them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from rbd.errors import Problem
from rbd.exchange.markup import Element

REMARKS = ("label", "attributes")
_CONTAINERS = ("define-fault-tree", "define-component", "model-data")
_DEFINITIONS = (
    "define-gate",
    "define-basic-event",
    "define-house-event",
    "define-parameter",
    "define-CCF-group",
)
_OF_EXPRESSIONS = ("define-extern-library", "define-extern-function")
"""These act only through an expression, which is refused where it is used."""

CAUSES_AS_EVENTS = {"name": "common-causes", "value": "basic-events"}
"""The attribute of an exported gate whose common causes the tree holds already."""


class RefusalError(Exception):
    """The element, and why it cannot be imported."""


@dataclass(eq=False)
class Definition:
    """``kind`` is gate, basic-event, house-event, parameter or CCF-group. ``path`` names its containers."""

    kind: str
    name: str
    element: Element
    path: str

    @property
    def body(self) -> list[Element]:
        return content(self.element)

    @property
    def has_causes_as_events(self) -> bool:
        listed = (item for holder in self.element.all("attributes") for item in holder.children)
        return any(item.attributes == CAUSES_AS_EVENTS for item in listed)

    @property
    def label(self) -> str:
        return " ".join(word for label in self.element.all("label") for word in label.text.split())


def content(element: Element) -> list[Element]:
    return [child for child in element.children if child.tag not in REMARKS]


class Directory:
    """A reference finds a name in its own container first, then a public one, then a full path."""

    def __init__(self, roots: Sequence[Element], problems: list[Problem]) -> None:
        self.definitions: list[Definition] = []
        self.members: dict[Definition, list[Definition]] = {}
        """The basic events that each common-cause group defines."""
        self._problems = problems
        self._found: dict[tuple[bool, str], Definition] = {}
        self._rivals: dict[Definition, Definition] = {}
        """The second definition of each name that has two. That matters only once the name is used."""
        pending = [(child, "", False) for root in reversed(roots) for child in reversed(content(root))]
        while pending:
            element, path, private = pending.pop()
            private = element.get("role") == "private" or (private and not element.get("role"))
            if element.tag in _CONTAINERS:
                inner = f"{path}{element.get('name')}." if element.get("name") else path
                pending += [(child, inner, private) for child in reversed(content(element))]
            elif element.tag in _DEFINITIONS:
                group = self._define(element.tag.removeprefix("define-"), element, path, private)
                if group.kind == "CCF-group":
                    listed = (member for members in element.all("members") for member in members.children)
                    self.members[group] = [self._define("basic-event", member, path, private) for member in listed]
            elif element.tag not in _OF_EXPRESSIONS:
                self.refuse(element, f"<{element.tag}> {element.get('name')}".strip())

    def refuse(self, element: Element, what: str, why: str = "has no counterpart in a model of votes") -> None:
        self._problems.append(Problem(f"Cannot import {what}: it {why}.", element.location))

    def _define(self, kind: str, element: Element, path: str, private: bool) -> Definition:
        definition = Definition(kind, element.get("name"), element, path)
        self.definitions.append(definition)
        if kind == "gate" and not definition.name:
            self.refuse(element, f"<{element.tag}>", "has no name")
        names = {path + definition.name, *(() if private else [definition.name])} if kind != "CCF-group" else ()
        firsts = {self._found.setdefault((kind == "parameter", name), definition) for name in names} - {definition}
        for first in firsts:
            self._rivals.setdefault(first, definition)
            self._rivals.setdefault(definition, first)
            if "gate" in (kind, first.kind):
                self._refuse_rival(first)
        return definition

    def _refuse_rival(self, definition: Definition) -> None:
        rival = self._rivals.pop(definition)
        self._rivals.pop(rival, None)
        self.refuse(rival.element, rival.name, f"is defined twice; the other is at {definition.element.location}")

    def find(self, reference: Element, path: str) -> Definition | None:
        name, is_parameter = reference.get("name"), reference.tag == "parameter"
        if not name:
            self.refuse(reference, f"<{reference.tag}>", "has no name")
            return None
        found = self._found.get((is_parameter, path + name)) or self._found.get((is_parameter, name))
        kind = (reference.get("type") or None) if reference.tag == "event" else reference.tag
        if found is None or kind not in (None, found.kind):
            self.refuse(reference, f"the {kind or 'event'} {name}", "is not defined. Give the file that defines it too")
            return None
        if found in self._rivals:
            self._refuse_rival(found)
        return found
