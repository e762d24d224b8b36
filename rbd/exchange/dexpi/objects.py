"""A drawing in DEXPI 2.0, where everything is an object with data, components and references."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from rbd.exchange.dexpi.sheet import (
    SIDE_PORT,
    Attributes,
    Connector,
    End,
    Equipment,
    Part,
    Segment,
    Sheet,
    clean,
    fail_action,
    tag_of,
)
from rbd.exchange.markup import Element

_SIDES = {"Source": "start", "Target": "end"}
_PIPES = ("Pipe", "DirectPipingConnection", "PipingConnection")


def _kind(element: Element) -> str:
    return clean(element.get("type").replace("/", ".").rpartition(".")[2])


def _components(element: Element, name: str = "") -> list[Element]:
    holders = (holder for holder in element.all("Components") if name in ("", holder.get("property")))
    return [item for holder in holders for item in holder.all("Object")]


def _references(element: Element, name: str) -> list[str]:
    holders = (holder for holder in element.all("References") if holder.get("property") == name)
    return [target.removeprefix("#") for holder in holders for target in holder.get("objects").split()]


def _named(element: Element, side: str) -> list[str]:
    return [*_references(element, f"{side}Item"), *_references(element, f"{side}Node")]


def _attributes(*elements: Element) -> Attributes:
    """A value is a text, or a reference to one of an enumeration."""
    values = {
        data.get("property").replace("/", ".").rpartition(".")[2]: value.text or value.get("data").rpartition(".")[2]
        for element in elements
        for data in element.all("Data")
        for value in data.children[:1]
    }
    return lambda name: clean(values.get(name, ""))


def _within(element: Element) -> Iterator[tuple[Element, Element]]:
    """Each object with its holder, in the order of the file."""
    pending = [(item, element) for item in reversed(element.all("Object"))]
    while pending:
        item, holder = pending.pop()
        yield item, holder
        pending += ((inner, item) for inner in reversed(_components(item)) if _kind(inner) != "ShapeCatalogue")


def read_objects(root: Element, sheet: Sheet) -> None:
    _Reader(root, sheet).read()


class _Reader:
    def __init__(self, root: Element, sheet: Sheet) -> None:
        self.sheet = sheet
        self.holders = dict(_within(root))
        self.ends: dict[Element, End] = {}
        self.by_id: dict[str, list[Element]] = defaultdict(list)
        self.segments: dict[Element, Segment] = {}
        self._lines: dict[Element, str] = {}

    def read(self) -> None:
        for element, holder in self.holders.items():
            self.by_id[element.get("id")].append(element)
            self._add(element, holder)
        for element, holder in self.holders.items():
            if _kind(element) == "ActuatingSystem":
                self._actuate(element)
            elif element in self.segments:
                self._add_segment(element, self.segments[element])
            elif _kind(element) in _PIPES and holder not in self.segments:
                self._add_pipe(element, self.sheet.segment(element, element.get("id"), ""), [])

    def _add(self, element: Element, holder: Element) -> None:
        kind, around = _kind(element), self.ends.get(holder)
        if kind == "PipingNetworkSegment":
            if holder not in self._lines:
                self._lines[holder] = _attributes(holder)("LineNumber")
            self.segments[element] = self.sheet.segment(element, element.get("id"), self._lines[holder])
        elif kind.endswith("MetaData"):
            self.sheet.names.add(_attributes(element)("DrawingNumber"))
        elif element in self.ends or kind in _PIPES:
            return
        elif around and around.part.equipment and kind.endswith("Nozzle"):
            chambers = _references(element, "Chamber")
            around.part.equipment.chambers.append(chamber := chambers[0] if len(chambers) == 1 else "")
            self.ends[element] = End(Part(kind, equipment=around.part.equipment, chamber=chamber))
        elif around:
            self.ends[element] = End(around.part, SIDE_PORT)
        elif "Equipment." in element.get("type") or _components(element, "Nozzles"):
            self.sheet.equipment.append(Equipment(tag_of(_attributes(element)), kind, "Exchanger" in kind))
            self.ends[element] = End(Part(kind, equipment=self.sheet.equipment[-1]))
        elif holder in self.segments or _components(element, "Nodes"):
            self._add_component(element, self.segments.get(holder))

    def _add_component(self, element: Element, segment: Segment | None) -> None:
        part = Part.described(_kind(element), _attributes(element))
        part.segment = segment
        self.sheet.parts.append(part)
        self.ends[element] = End(part)
        self.ends.update((node, End(part, str(n))) for n, node in enumerate(_components(element, "Nodes"), 1))
        if "PipeOffPageConnector" in part.kind:
            holders = [element, *_components(element)]
            attribute = _attributes(*holders)
            partners = tuple(name for holder in holders for name in _references(holder, "ReferencedConnector"))
            wanted = attribute("ReferencedDrawingNumber"), attribute("ReferencedConnectorNumber")
            number = attribute("PipeConnectorNumber")
            self.sheet.connectors.append(Connector(part, element.get("id"), number, partners, *wanted))

    def _actuate(self, system: Element) -> None:
        within = _components(system)
        stated = {_attributes(item)("FailAction") for item in within} - {""}
        actions = {fail_action(action) for action in stated or [""]}
        number = _attributes(system)("ActuatingSystemNumber")
        for name in {name for item in within for name in _references(item, "Valve")}:
            targets = self.by_id.get(name, [])
            if len(targets) == 1 and targets[0] in self.ends and not self.ends[targets[0]].port:
                self.ends[targets[0]].part.actuate(number, actions)

    def _add_segment(self, element: Element, segment: Segment) -> None:
        """Its pipes say what is joined. Its items and its own ends are checked against them."""
        pipes = [item for item in _components(element) if _kind(item) in _PIPES]
        parts = [self.ends[item].part for item in _components(element) if item in self.ends]
        if not pipes:
            self._add_pipe(element, segment, parts)
            return
        first = len(self.sheet.links)
        for pipe in pipes:
            self._add_pipe(pipe, segment, [])
        links = self.sheet.links[first:]
        reached = {end.part for link in links for end in (link.start, link.end)}
        stated = [end.part for side in _SIDES for end in self._ends(element, side, segment)]
        if left_out := [part for part in dict.fromkeys([*parts, *stated]) if part not in reached]:
            self.sheet.doubt(segment, "its pipes do not reach all of its items and ends, which are joined", parts)
            for part in left_out:
                self.sheet.link(links[0].start, End(part, SIDE_PORT), segment)
        piped = {name for pipe in pipes for side in _SIDES for name in _named(pipe, side)}
        for side, word in _SIDES.items():
            if unknown := [
                name for name in _named(element, side) if name not in piped and not self._end(name, segment)
            ]:
                self.sheet.leave_loose(links[0].start, segment)
                self.sheet.report_missing(segment, [word], unknown)

    def _add_pipe(self, element: Element, segment: Segment, parts: list[Part]) -> None:
        """A pipe, or a segment that has no pipes and so runs through its ``parts`` in their order."""
        ends = {side: self._ends(element, side, segment) for side in _SIDES}
        named = {side: [end.part for end in found] for side, found in ends.items()}
        is_own = {"Source": named["Source"] == parts[:1], "Target": named["Target"] == parts[-1:]}
        points = {side: Part(segment=segment) for side in _SIDES if not (parts and is_own[side])}
        head, tail = ([points[side]] if side in points else [] for side in _SIDES)
        self.sheet.chain([*head, *parts, *tail], segment)
        missing, unknown = [], []
        for side, point in points.items():
            for end in ends[side]:
                self.sheet.link(End(point), end, segment)
            if not set(parts).isdisjoint(named[side]):
                self.sheet.doubt(segment, f"its {_SIDES[side]} is an item in its own midst", parts)
            absent = [name for name in _named(element, side) if not self._end(name, segment)]
            if absent or not ends[side]:
                self.sheet.leave_loose(End(point), segment)
                missing.append(_SIDES[side])
                unknown += absent
        self.sheet.report_missing(segment, missing, unknown)

    def _ends(self, element: Element, side: str, segment: Segment) -> list[End]:
        """An item and its node are one end. Should they disagree, both are kept."""
        found = filter(None, (self._end(name, segment) for name in _named(element, side)))
        ends = list(dict.fromkeys(found))
        with_port = {end.part for end in ends if end.port}
        return [end for end in ends if end.port or end.part not in with_port]

    def _end(self, name: str, segment: Segment) -> End | None:
        targets = self.by_id.get(name, []) if name else []
        if len(targets) < 2:
            return self.ends.get(targets[0]) if targets else None
        ends = (End(self.ends[target].part, SIDE_PORT) for target in targets if target in self.ends)
        return self.sheet.hub(name, ends, segment)
