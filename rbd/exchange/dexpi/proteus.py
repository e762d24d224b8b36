"""The connections of a drawing in Proteus XML, by section 2.2.1 of the Proteus P&ID profile."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, field

from rbd.exchange.dexpi.proteus_items import CONNECTORS, IN_LINE, Items, attributes, port
from rbd.exchange.dexpi.sheet import SIDE_PORT, End, Part, Segment, Sheet, tag_of
from rbd.exchange.markup import Element

_SIGNALS = ("InformationFlow", "SignalLine")
_SIDES = {"From": "start", "To": "end"}
_OPPOSITE = {"From": "To", "To": "From"}


@dataclass(eq=False)
class _Chain:
    """A segment: its items in the order of flow, and its two ends."""

    segment: Segment
    items: list[Element]
    connection: Element | None
    ends: dict[str, End] = field(default_factory=dict)
    closed: set[str] = field(default_factory=set)
    """The sides at which it ends in an item of its own, or at which another segment joins it."""
    is_tapped: bool = False

    def stated(self, side: str) -> str:
        return self.connection.get(f"{side}ID") if self.connection else ""


def read_proteus(root: Element, sheet: Sheet) -> None:
    _Reader(root, sheet).read()


class _Reader:
    def __init__(self, root: Element, sheet: Sheet) -> None:
        self.sheet = sheet
        self.items = Items(root, sheet)
        self.chains: dict[Element, _Chain] = {}
        self._lines: dict[Element, str] = {}
        self._chain_around: dict[Element, _Chain] = {}
        self._connections = [
            element
            for element in self.items.elements
            if element.tag == "Connection" and self.items.parent[element].tag not in _SIGNALS
        ]
        self._mentions: dict[Element, set[Element]] = defaultdict(set)
        """The connections that name each element."""
        for connection in self._connections:
            for side in _SIDES:
                if target := self._sole(connection.get(f"{side}ID")):
                    self._mentions[target].add(connection)

    def read(self) -> None:
        for element in self.items.elements:
            if element.tag == "PipingNetworkSegment":
                self.chains[element] = self._chain_around[element] = self._lay(element)
            elif around := self._chain_around.get(self.items.parent.get(element, element)):
                self._chain_around[element] = around
        joined = {chain: self._join(chain) for chain in self.chains.values()}
        main = {chain.connection for chain in joined}
        for connection in self._connections:
            if connection not in main:
                self._join_stray(connection)
        for chain, sides in joined.items():
            missing = [side for side in _SIDES if side not in sides and side not in chain.closed]
            for side in missing:
                self.sheet.leave_loose(chain.ends[side], chain.segment)
            unknown = [chain.stated(side) for side in missing if chain.stated(side)]
            self.sheet.report_missing(chain.segment, [_SIDES[side] for side in missing], unknown)

    def _sole(self, name: str) -> Element | None:
        found = self.items.named(name)
        return found[0] if len(found) == 1 else None

    def _line(self, system: Element) -> str:
        if system not in self._lines:
            attribute = attributes(system)
            self._lines[system] = attribute("LineNumber") or tag_of(attribute)
        return self._lines[system]

    def _lay(self, element: Element) -> _Chain:
        """Join a segment's items to each other."""
        segment = self.sheet.segment(element, element.get("ID"), self._line(self.items.parent[element]))
        chain = _Chain(segment, element.all(*IN_LINE), next(iter(element.all("Connection")), None))
        items, parts = chain.items, self.items.parts
        start, end = (self._sole(chain.stated(side)) for side in _SIDES)
        is_named_elsewhere = any(self._mentions[item] - {chain.connection} for item in items)
        if len(items) > 1 and (start is items[-1] or end is items[0]):
            items.reverse()
            if is_named_elsewhere:
                self.sheet.doubt(segment, "its items are listed against its connection", map(parts.__getitem__, items))
        row = [parts[item] for item in items]
        for part in row:
            part.segment = segment
        is_placed = len(items) > 1 or start is not end or is_named_elsewhere
        for side, target, nearest in (("From", start, items[:1]), ("To", end, items[-1:])):
            is_own = bool(nearest) and target is nearest[0] and is_placed
            is_taken = len(items) == 1 and (bool(chain.closed) or (side == "From" and end is items[0]))
            leaves_sheet = bool(nearest) and nearest[0].tag in CONNECTORS and not chain.stated(side) and not is_taken
            if is_own or leaves_sheet:
                chain.closed.add(side)
            else:
                row.insert(0 if side == "From" else len(row), Part(segment=segment))
        chain.ends = {"From": End(row[0], row[0].inlet), "To": End(row[-1], row[-1].outlet)}
        self.sheet.chain(row, segment)
        return chain

    def _join(self, chain: _Chain) -> set[str]:
        """Join a segment to what it names, and give the sides at which that succeeds."""
        joined = set()
        for side, own in chain.ends.items():
            target = self._sole(chain.stated(side))
            if own.part in self._own_parts(chain, side) or chain.connection is None:
                continue
            if target in chain.items:
                parts = (self.items.parts[item] for item in chain.items)
                self.sheet.doubt(chain.segment, f"its {_SIDES[side]} is an item in its own midst", parts)
                self.sheet.leave_loose(own, chain.segment)
                joined.add(side)
            elif other := self._end(chain.connection, side, chain.segment):
                self.sheet.link(own, other, chain.segment)
                joined.add(side)
        return joined

    def _own_parts(self, chain: _Chain, side: str) -> list[Part]:
        return [self.items.parts[item] for item in (chain.items[:1] if side == "From" else chain.items[-1:])]

    def _join_stray(self, connection: Element) -> None:
        """A further connection, or one outside any segment, is a bare pipe. An end that it omits is its holder."""
        holder = self.items.parent[connection]
        around = self._chain_around.get(holder)
        segment = self.sheet.segment(connection, holder.get("ID"), around.segment.line if around else "")
        self.sheet.doubt(segment, "a connection besides those of the segments, read as a pipe with no valve")
        points = [Part(segment=segment), Part(segment=segment)]
        self.sheet.chain(points, segment)
        for side, point in zip(_SIDES, points, strict=True):
            is_stated = connection.get(f"{side}ID")
            other = self._end(connection, side, segment) if is_stated else self._anywhere_on(holder, segment)
            if other:
                self.sheet.link(End(point), other, segment)
            else:
                self.sheet.leave_loose(End(point), segment)

    def _end(self, connection: Element, side: str, segment: Segment) -> End | None:
        name = connection.get(f"{side}ID")
        targets = self.items.named(name)
        if len(targets) != 1:
            ends = (self._anywhere_on(target, segment) for target in targets)
            return self.sheet.hub(name, filter(None, ends), segment) if targets else None
        (target,) = targets
        if target in self.items.parts and not self.items.is_inside(target):
            return End(self.items.parts[target], port(connection.get(f"{side}Node")))
        if target in self.chains and (end := self._facing_end(self.chains[target], connection, side)):
            return end
        return self._anywhere_on(target, segment)

    def _facing_end(self, chain: _Chain, connection: Element, side: str) -> End | None:
        """The end of a segment that names this one in return, or else the end that faces it, if that is free."""
        holder = self.items.parent[connection]
        returning = [other for other in (_OPPOSITE[side], side) if self._sole(chain.stated(other)) is holder]
        if not returning and chain.stated(_OPPOSITE[side]):
            return None
        facing = returning[0] if returning else _OPPOSITE[side]
        chain.closed.add(facing)
        return chain.ends[facing]

    def _anywhere_on(self, target: Element, segment: Segment) -> End | None:
        """An end whose exact place is not known, so that no valve there can be counted on."""
        parts = self.items.parts
        if target in parts and target not in self.chains:
            return End(parts[target], SIDE_PORT)
        if chain := self._chain_around.get(target):
            if not chain.is_tapped and any(parts[item].is_valve for item in chain.items):
                reason = f"{segment.name} joins it, but not at a stated place"
                self.sheet.doubt(chain.segment, reason, (parts[item] for item in chain.items))
            chain.is_tapped = True
            return chain.ends["From"]
        if target.tag in ("PipingNetworkSystem", "PlantModel"):
            return None
        parts[target] = Part(segment=segment)
        if target.tag == "Nozzle":
            self.sheet.doubt(segment, "it ends at a nozzle that belongs to no equipment")
            self.sheet.leave_loose(End(parts[target]), segment)
        return End(parts[target])
