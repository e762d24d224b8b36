"""The piping of one or more sheets, as pipes between junctions with the valves along them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rbd.exchange.dexpi.connectors import Crossings
from rbd.exchange.dexpi.sheet import End, Equipment, Link, Part, Segment, Sheet
from rbd.exchange.dexpi.valves import Valve, find_valves
from rbd.model.names import Spellings, fold

_Point = str | Part | End
"""A junction of equipment, a fitting, or one side of a valve."""


class Line(NamedTuple):
    start: str
    end: str
    valves: tuple[Valve, ...]
    segments: tuple[Segment, ...]


class _Stretch(NamedTuple):
    """What lies between two neighbouring points."""

    segments: list[Segment]
    valve: Valve | None = None


class Plant:
    """``equipment`` maps each tag to its junctions: one, or one for each side of an exchanger."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        crossings = Crossings(sheets)
        links = [*(link for sheet in sheets for link in sheet.links), *crossings.links]
        self.valves = find_valves([part for sheet in sheets for part in sheet.parts], links)
        self.equipment: dict[str, list[str]] = {}
        self.sides_joined: list[str] = []
        self._spellings = Spellings()
        self._junctions: dict[tuple[Equipment, str], str] = {}
        self._names: dict[_Point, str] = {}
        self._stretches: list[_Stretch] = []
        self._neighbours: dict[_Point, list[tuple[_Point, int]]] = defaultdict(list)
        self._add_equipment([item for sheet in sheets for item in sheet.equipment], links)
        self._add_links(links)
        self.lines = list(self._trace())
        self.unconnected = [text for sheet in sheets for text in sheet.unconnected]
        self.not_understood = [*(text for sheet in sheets for text in sheet.not_understood), *crossings.doubtful]
        self.off_page = [f"{self._names[end]} ({said})" for end, said in crossings.open.items()]

    def _add_equipment(self, drawn: Sequence[Equipment], links: Sequence[Link]) -> None:
        """Only an exchanger's two sides are apart, if it is drawn once and each pipe names its side.

        Joining them can add a route but hide none.
        """
        times = Counter(fold(item.tag) for item in drawn)
        sideless = {end.part.equipment for link in links for end in (link.start, link.end) if not end.part.chamber}
        tagged = {item: self._spellings.first(item.tag) for item in drawn if item.tag}
        for item in drawn:
            name = tagged.get(item) or self._spellings.unique(item.kind or "equipment")
            chambers = list(dict.fromkeys(item.chambers))
            is_clear = len(chambers) == 2 and all(chambers) and item not in sideless
            if item.is_exchanger and is_clear and (not item.tag or times[fold(item.tag)] == 1):
                sides = {key: self._spellings.unique(f"{name}.side{n}") for n, key in enumerate(chambers, 1)}
            else:
                sides = dict.fromkeys(["", *chambers], name)
                if item.is_exchanger:
                    self.sides_joined.append(name)
            self._junctions.update(((item, key), side) for key, side in sides.items())
            self.equipment[name] = list(dict.fromkeys(sides.values()))

    def _add_links(self, links: Sequence[Link]) -> None:
        """Two segments that name each other state one link twice."""
        in_line = {part: valve for part, valve in self.valves.items() if not valve.obstacle}
        stated = {end for link in links for end in (link.start, link.end)}
        free = {part: [port for port in (part.inlet, part.outlet) if End(part, port) not in stated] for part in in_line}

        def point(end: End) -> _Point:
            if end.part.equipment:
                return self._junctions[end.part.equipment, end.part.chamber]
            return End(end.part, end.port or free[end.part].pop()) if end.part in in_line else end.part

        laid: dict[frozenset[_Point], _Stretch] = {}
        for link in links:
            one, other = point(link.start), point(link.end)
            pair = frozenset([one, other])
            if pair not in laid:
                laid[pair] = self._lay(one, other, _Stretch([]))
            laid[pair].segments.append(link.segment)
        for part, valve in in_line.items():
            own = [part.segment] if part.segment else []
            self._lay(End(part, part.inlet), End(part, part.outlet), _Stretch(own, valve))

    def _lay(self, one: _Point, other: _Point, stretch: _Stretch) -> _Stretch:
        self._neighbours[one].append((other, len(self._stretches)))
        self._neighbours[other].append((one, len(self._stretches)))
        self._stretches.append(stretch)
        return stretch

    def _name(self, point: _Point, segment: Segment) -> str:
        if isinstance(point, str):
            return point
        if point not in self._names:
            part = point if isinstance(point, Part) else point.part
            kind = part.open_end or ("end" if len(self._neighbours[point]) == 1 else "tee")
            self._names[point] = self._spellings.unique(f"{(part.segment or segment).line}.{kind}")
        return self._names[point]

    def _passes(self, point: _Point) -> bool:
        return not isinstance(point, str) and len(self._neighbours[point]) == 2

    def _trace(self) -> Iterator[Line]:
        """Follow each link to the next junction, through whatever has just two connections."""
        walked: set[int] = set()
        for start in sorted(self._neighbours, key=self._passes):  # a closed ring starts anywhere
            for point, number in self._neighbours[start]:
                if number in walked:
                    continue
                route = [number]
                while self._passes(point) and point != start:
                    point, number = next(step for step in self._neighbours[point] if step[1] != route[-1])
                    route.append(number)
                walked.update(route)
                stretches = [self._stretches[number] for number in route]
                valves = tuple(stretch.valve for stretch in stretches if stretch.valve)
                passed = (segment for stretch in stretches for segment in stretch.segments)
                segments = tuple(dict.fromkeys(passed)) or (Segment("a valve", "unnumbered", "in no segment"),)
                yield Line(self._name(start, segments[0]), self._name(point, segments[-1]), valves, segments)
