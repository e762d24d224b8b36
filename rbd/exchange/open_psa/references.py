"""The definitions of an Open-PSA file, and how references find them."""

from __future__ import annotations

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
    def label(self) -> str:
        return " ".join(word for label in self.element.all("label") for word in label.text.split())


def content(element: Element) -> list[Element]:
    return [child for child in element.children if child.tag not in REMARKS]


class Directory:
    """A reference finds a name in its own container first, then a public one, then a full path."""

    def __init__(self, root: Element, problems: list[Problem]) -> None:
        self.definitions: list[Definition] = []
        self.members: dict[Definition, list[Definition]] = {}
        """The basic events that each common-cause group defines."""
        self._problems = problems
        self._found: dict[tuple[bool, str], Definition] = {}
        pending = [(child, "", False) for child in reversed(content(root))]
        while pending:
            element, path, private = pending.pop()
            private = element.get("role") == "private" or (private and not element.get("role"))
            if element.tag in _CONTAINERS:
                inner = f"{path}{element.get('name')}." if element.get("name") else path
                pending += [(child, inner, private) for child in reversed(content(element))]
            elif element.tag in _DEFINITIONS:
                group = self._define(element.tag.removeprefix("define-"), element, path, private)
                listed = (member for members in element.all("members") for member in members.children)
                self.members[group] = [self._define("basic-event", member, path, private) for member in listed]
            else:
                self.refuse(element, f"<{element.tag}> {element.get('name')}".strip())

    def refuse(self, element: Element, what: str, why: str = "has no counterpart in a model of votes") -> None:
        self._problems.append(Problem(f"Cannot import {what}: it {why}.", element.location))

    def _define(self, kind: str, element: Element, path: str, private: bool) -> Definition:
        definition = Definition(kind, element.get("name"), element, path)
        self.definitions.append(definition)
        if not definition.name:
            self.refuse(element, f"<{element.tag}>", "has no name")
        names = {path + definition.name, *(() if private else [definition.name])} if kind != "CCF-group" else ()
        firsts = {self._found.setdefault((kind == "parameter", name), definition) for name in names} - {definition}
        if firsts:
            line = min(first.element.location.line for first in firsts)
            self.refuse(element, definition.name, f"is defined twice; the first is on line {line}")
        return definition

    def find(self, reference: Element, path: str) -> Definition | None:
        name, is_parameter = reference.get("name"), reference.tag == "parameter"
        found = self._found.get((is_parameter, path + name)) or self._found.get((is_parameter, name))
        kind = (reference.get("type") or None) if reference.tag == "event" else reference.tag
        if found is None or kind not in (None, found.kind):
            self.refuse(reference, f"the {kind or 'event'} {name}", "is not defined in this file")
            return None
        return found
