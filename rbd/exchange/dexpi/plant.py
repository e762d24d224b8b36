"""The piping of a DEXPI P&ID in Proteus XML, as pipes between junctions with the valves along them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import count, pairwise
from typing import NamedTuple

from rbd.errors import printable
from rbd.exchange.markup import Element
from rbd.model.names import Spellings

_CONNECTORS = ("PipeOffPageConnector", "PipeConnectorSymbol")
_IN_LINE = (
    "PipingComponent",
    "Equipment",
    "ProcessInstrument",
    "InstrumentComponent",
    "PropertyBreak",
    *_CONNECTORS,
)
FAIL_CLOSED = "fail closed"
_FAIL_ACTIONS = {"failclose": FAIL_CLOSED, "failclosed": FAIL_CLOSED, "failopen": "fail open"}


class Valve(NamedTuple):
    """``action`` is its fail action, or that it has no actuator."""

    tag: str
    kind: str
    action: str
    in_line: bool
    """False where it has more than two connections, so that no single pipe can hold it."""

    def __str__(self) -> str:
        return f"{self.tag}: {self.kind}, {self.action}" + ("" if self.in_line else ", more than two connections")


class Line(NamedTuple):
    start: str
    end: str
    valves: tuple[Valve, ...]
    number: str


def _attribute(element: Element, name: str) -> str:
    """DEXPI versions differ in the suffix of an attribute's name."""
    holders = (attribute for holder in element.all("GenericAttributes") for attribute in holder.children)
    values = (item.get("Value") for item in holders if item.get("Name") in (name, f"{name}AssignmentClass"))
    return _clean(next(filter(None, values), ""))


def _clean(text: str) -> str:
    return " ".join(printable(text).split())


def _tag(element: Element) -> str:
    parts = (_attribute(element, f"TagName{part}") for part in ("Prefix", "SequenceNumber", "Suffix"))
    composed = "".join(parts) if _attribute(element, "TagNameSequenceNumber") else ""
    return _clean(element.get("TagName")) or _attribute(element, "TagName") or composed


def _associated(element: Element, relation: str) -> list[str]:
    return [link.get("ItemID") for link in element.all("Association") if link.get("Type") == relation]


class Plant:
    """``equipment`` maps each tag to its junctions: one, or one for each side of an exchanger."""

    def __init__(self, root: Element) -> None:
        elements = list(root.walk(skipping="ShapeCatalogue"))
        self._by_id = {element.get("ID"): element for element in elements if element.get("ID")}
        self._junction_names = Spellings()
        self._junctions: dict[Element, str] = {}
        self._line_of: dict[Element, str] = {}
        self._links: dict[Element | str, list[tuple[Element | str, int, str]]] = defaultdict(list)
        self._link_numbers = count()
        self.equipment: dict[str, list[str]] = {}
        self.unconnected: list[str] = []
        self.off_page: list[str] = []
        parts = {child for element in elements if element.tag == "Equipment" for child in element.children}
        for element in elements:
            if element.tag == "Equipment" and element not in parts:
                self._add_equipment(element)
        systems = {child: element for element in elements for child in element.all("PipingNetworkSegment")}
        for segment, system in systems.items():
            self._add_segment(segment, _attribute(system, "LineNumber") or _tag(system) or "unnumbered")
        self.valves = self._find_valves(elements)
        self.lines = list(self._trace())

    def _add_equipment(self, equipment: Element) -> None:
        """Sides are apart only if every nozzle has a chamber. Joining them can add a route but hide none."""
        parts = list(equipment.walk())
        tag = _tag(equipment)
        name = (
            self._junction_names.first(tag)
            if tag
            else self._new_junction(equipment.get("ComponentClass") or "equipment")
        )
        chambers = {part.get("ID"): part for part in parts if "Chamber" in part.get("ComponentClass")}
        holding = {item: key for key, part in chambers.items() for item in _associated(part, "is the location of")}
        sides = {
            part: next(
                (key for key in _associated(part, "is located in") if key in chambers),
                holding.get(part.get("ID")),
            )
            for part in parts
            if part.tag == "Nozzle"
        }
        self._junctions.update(dict.fromkeys(parts, name))
        names = [name]
        if None not in sides.values() and len(set(sides.values())) > 1:
            side_names = {
                key: self._new_junction(f"{name}.side{n}") for n, key in enumerate(dict.fromkeys(sides.values()), 1)
            }
            self._junctions.update((nozzle, side_names[key]) for nozzle, key in sides.items())
            names = list(side_names.values())
        self.equipment.setdefault(name, []).extend(names)

    def _new_junction(self, wish: str) -> str:
        return self._junction_names.unique(_clean(wish))

    def _add_segment(self, segment: Element, line: str) -> None:
        items = segment.all(*_IN_LINE)
        connections = segment.all("Connection")
        start, end = (self._by_id.get(connections[0].get(side)) if connections else None for side in ("FromID", "ToID"))
        if len(items) > 1 and (start is items[-1] or end is items[0]):
            items.reverse()
        chain: list[Element | str] = []
        missing = []
        for side, element, nearest in (("start", start, items[:1]), ("end", end, items[-1:])):
            if element is None and not (nearest and nearest[0].tag in _CONNECTORS):
                missing.append(side)
            stop: list[Element | str] = (
                [self._new_junction(f"{line}.loose")] if side in missing else [element] if element else []
            )
            chain += [*stop, *items] if side == "start" else stop
        if missing or len(connections) > 1:
            fault = f"no {' or '.join(missing)}" if missing else "several connections, of which the first is read"
            self.unconnected.append(
                f"{_clean(segment.get('ID'))} of line {line} (file line {segment.location.line}): {fault}"
            )
        for item in (*items, start, end):
            if item is not None:
                self._line_of[item] = line if item in items else self._line_of.get(item, line)
        nodes = [self._junctions.get(item, item) if isinstance(item, Element) else item for item in chain]
        for one, other in pairwise(nodes):
            if one != other:
                number = next(self._link_numbers)
                self._links[one].append((other, number, line))
                self._links[other].append((one, number, line))

    def _find_valves(self, elements: list[Element]) -> dict[Element, Valve]:
        actuators = {}
        for system in (element for element in elements if element.tag == "ActuatingSystem"):
            parts = list(system.walk())
            stated = next(filter(None, (_attribute(part, "FailActionSpecialization") for part in parts)), "")
            action = _FAIL_ACTIONS.get(stated.lower()) or re.sub("(?<=[a-z])(?=[A-Z])", " ", stated).lower()
            for target in (item for part in parts for item in _associated(part, "refers to")):
                actuators[target] = (
                    _attribute(system, "ActuatingSystemNumber"),
                    action or "fail action not stated",
                )
        tags, valves = Spellings(), {}
        for element in self._links:
            if isinstance(element, Element) and (
                "Valve" in element.get("ComponentClass") or element.get("ID") in actuators
            ):
                kind = _clean(element.get("ComponentClass")) or "valve"
                number, action = actuators.get(element.get("ID"), ("", "not actuated"))
                local = f"{self._line_of[element]}-{_attribute(element, 'PipingComponentNumber') or kind}"
                tag = _tag(element) or number or _attribute(element, "PositionNumber") or local
                valves[element] = Valve(tags.unique(tag), kind, action, len(self._links[element]) <= 2)
        return valves

    def _name(self, node: Element | str) -> str:
        if isinstance(node, str):
            return node
        if node not in self._junctions:
            line = self._line_of[node]
            if node.tag in _CONNECTORS:
                self._junctions[node] = self._new_junction(f"{line}.offpage")
                self.off_page.append(self._junctions[node])
            else:
                kind = "end" if len(self._links[node]) == 1 else "tee"
                self._junctions[node] = self._new_junction(f"{line}.{kind}")
        return self._junctions[node]

    def _passes(self, node: Element | str) -> bool:
        return isinstance(node, Element) and len(self._links[node]) == 2 and node.tag not in _CONNECTORS

    def _trace(self) -> Iterator[Line]:
        """Follow each link to the next junction, through whatever has just two connections."""
        walked: set[int] = set()
        for start in sorted(self._links, key=self._passes):  # a closed ring starts anywhere
            for node, link, line in self._links[start]:
                if link in walked:
                    continue
                passed = [start]
                walked.add(link)
                while self._passes(node) and node is not start:
                    passed.append(node)
                    node, link = next((other, number) for other, number, _ in self._links[node] if number != link)
                    walked.add(link)
                valves = (self.valves.get(item) for item in dict.fromkeys([*passed, node]) if isinstance(item, Element))
                yield Line(self._name(start), self._name(node), tuple(v for v in valves if v and v.in_line), line)
