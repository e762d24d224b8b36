"""Joining sheets at their off-page connectors."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise

from rbd.exchange.dexpi.sheet import Connector, End, Link, Part, Segment, Sheet
from rbd.model.names import fold

_Key = tuple[object, ...]
_NOWHERE = Segment("a connector", "unnumbered", "in no segment")


class Crossings:
    """A pair is certain if each connector fits the other alone, or one does and the other says nothing.

    A doubtful match is joined, since it may be a leak path, and also left open, since the partner may be elsewhere.
    """

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.links: list[Link] = []
        self.open: dict[Part, str] = {}
        """Each open end, with what the connector says of its partner."""
        self.doubtful: list[str] = []
        self._known: dict[_Key, list[Connector]] = defaultdict(list)
        self._joined: set[_Key] = set()
        placed = [(sheet, connector) for sheet in sheets for connector in sheet.connectors]
        for sheet, connector in placed:
            for key in dict.fromkeys(_known_by(sheet, connector)):
                self._known[key].append(connector)
        wanted = {connector: self._wanted(sheet, connector) for sheet, connector in placed}
        fits = {connector: self._join(connector, key) for connector, key in wanted.items()}
        suitors: dict[Connector, list[Connector]] = defaultdict(list)
        for connector, others in fits.items():
            for other in others:
                suitors[other].append(connector)
        for _, connector in placed:
            partners = {*fits[connector], *suitors[connector]}
            if len(partners) == 1:
                (other,) = partners
                is_sole = {*fits[other], *suitors[other][:2]} == {connector}
                agree = all(fits[one] or _is_silent(one) for one in (connector, other))
                if is_sole and agree and not _same_direction(connector, other):
                    continue
            if not partners and _is_silent(connector) and connector.number:
                partners.update(self._join(connector, ("number", "", fold(connector.number))))
            self._leave_open(connector, bool(partners))

    def _wanted(self, sheet: Sheet, connector: Connector) -> _Key:
        """The most exact of its references that fits another connector."""
        keys: list[_Key] = [("persistent", name) for name in connector.to_persistent]
        keys += [("id", within, name) for name in connector.to_identifiers for within in (sheet, None)]
        if connector.to_number:
            keys.append(("number", fold(connector.to_drawing), fold(connector.to_number)))
        elif connector.to_drawing:
            keys += [("towards", fold(connector.to_drawing), fold(name)) for name in sorted(sheet.names)]
        return next((key for key in keys if self._others(connector, key)), ())

    def _others(self, connector: Connector, key: _Key) -> list[Connector]:
        """At most two, which is enough to tell that there are several."""
        return list(islice((other for other in self._known.get(key, ()) if other is not connector), 2))

    def _join(self, connector: Connector, key: _Key) -> list[Connector]:
        others = self._others(connector, key)
        pairs = [(connector, other) for other in others[:1]]
        if len(others) > 1 and key not in self._joined:
            self._joined.add(key)
            pairs += pairwise(self._known[key])
        self.links += (Link(End(a.part), End(b.part), a.part.segment or _NOWHERE) for a, b in pairs)
        return others

    def _leave_open(self, connector: Connector, is_joined: bool) -> None:
        segment = connector.part.segment or _NOWHERE
        end = Part(segment=segment, open_end="offpage")
        self.links.append(Link(End(connector.part), End(end), segment))
        said = (("connector", connector.to_number or connector.number), ("drawing", connector.to_drawing))
        self.open[end] = ", ".join([*(f"{word} {value}" for word, value in said if value), segment.place])
        if is_joined:
            self.doubtful.append(f"{segment}: its connector has no sure partner, and is joined to each that fits")


def _known_by(sheet: Sheet, connector: Connector) -> Iterator[_Key]:
    yield from (("persistent", name) for name in connector.persistent)
    if connector.identifier:
        yield from (("id", within, connector.identifier) for within in (sheet, None))
    for drawing in {"", *map(fold, sheet.names)}:
        if connector.number:
            yield "number", drawing, fold(connector.number)
        if drawing and connector.to_drawing and not connector.to_number:
            yield "towards", drawing, fold(connector.to_drawing)


def _is_silent(connector: Connector) -> bool:
    return not (connector.to_identifiers or connector.to_persistent or connector.to_drawing or connector.to_number)


def _same_direction(one: Connector, other: Connector) -> bool:
    return any(way in one.part.kind and way in other.part.kind for way in ("FlowIn", "FlowOut"))
