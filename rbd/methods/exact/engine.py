"""PFD(t) of a whole function at any points in time."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from rbd.logic.diagram import Floats
from rbd.logic.gates import Key, Layer, gates_of
from rbd.logic.units import Unit, split
from rbd.methods.exact.calendar import calendar_of
from rbd.methods.exact.grid import Moments
from rbd.methods.exact.hazards import (
    Hazard,
    SeriesSum,
    component_hazard,
    hazard_of,
    layers_of,
    probability_of,
    vote_probability,
)
from rbd.model.nodes import Cause, Component
from rbd.model.scope import Scope

if TYPE_CHECKING:
    from rbd.logic.circuit import Circuit

_VALUES_AT_ONCE = 8_000_000


class Engine:
    """``also`` names components, and blocks that share items with the outside, to report too."""

    def __init__(self, scope: Scope, also: Sequence[str] = ()) -> None:
        self.scope = scope
        self.units = split(scope)
        self._also = dict.fromkeys(also)
        shifts = scope.shifts
        self._calendars = {item.key: calendar_of(item, shifts.get(item.key)) for item in scope.components}
        self.calendars = frozenset(calendar for calendar in self._calendars.values() if calendar)
        self._uses = Counter(key for unit in self.units for key in unit.needs)
        self._series_above = {
            key: unit for unit in self.units if _is_series(unit) for key in unit.inputs if self._uses[key] == 1
        }
        self._circuits: dict[tuple[Key, ...], Circuit] = {}
        self._latest: tuple[object, Hazard] | None = None
        self.points_at_once = max(1, _VALUES_AT_ONCE // self._most_held())

    def _most_held(self) -> int:
        """About the most curves that are in memory at one time."""
        held, most = 0, 1
        for unit in self.units:
            blocks = sum(key not in self._calendars and key not in self._series_above for key in unit.needs)
            most = max(most, held + (1 if _is_series(unit) else 2 * len(unit.needs)))
            held = max(0, held - blocks) + (unit.vote.key not in self._series_above)
        return most

    def component(self, component: Component, moments: Moments) -> Hazard:
        """Like components mostly come one after another, and then share one curve."""
        calendar = self._calendars[component.key]
        identity = (id(component.values), calendar, moments)
        if self._latest is None or self._latest[0] != identity:
            self._latest = identity, component_hazard(component, calendar, moments)
        return self._latest[1]

    def hazards(self, moments: Moments) -> Iterator[tuple[str, Hazard]]:
        """Each block that is evaluated, the function last."""
        nodes = self.scope.nodes
        held: dict[str, Hazard] = {}
        uses = self._uses.copy()
        sums: dict[str, SeriesSum] = {}

        def take(key: str) -> Hazard:
            node = nodes[key]
            if isinstance(node, Component):
                return self.component(node, moments)
            uses[key] -= 1
            return held[key] if uses[key] else held.pop(key)

        def sum_of(unit: Unit) -> SeriesSum:
            if unit.vote.key not in sums:
                sums[unit.vote.key] = SeriesSum(unit.causes[0] if unit.causes else None, unit.vote.series)
            return sums[unit.vote.key]

        yield from ((key, take(key)) for key in {**self._also, self.scope.root: None} if key in self._calendars)
        for unit in self.units:
            key = unit.vote.key
            if _is_series(unit):
                total = sum_of(unit)
                for child in unit.inputs:
                    if child in self._calendars or child not in self._series_above:
                        total.add(take(child))
                hazard = sums.pop(key).hazard()
            elif unit.simple:
                cause = unit.causes[0] if unit.causes else None
                hazard = Hazard(hazard_of(vote_probability([take(c) for c in unit.inputs], unit.vote.k, cause)))
            else:
                *inner, (_, hazard) = self._shared(unit, {child: take(child) for child in unit.needs})
                yield from inner
            if key in self._series_above:
                sum_of(self._series_above[key]).add(hazard)
            else:
                held[key] = hazard
            yield key, hazard

    def probability(self, moments: Moments) -> Floats:
        """The function's own PFD(t)."""
        parts = []
        for start in range(0, len(moments), self.points_at_once):
            span = slice(start, start + self.points_at_once)
            hazards = self.hazards(Moments(moments.times[span], moments.probes[span]))
            parts += [probability_of(hazard.whole) for key, hazard in hazards if key == self.scope.root]
        return np.concatenate(parts)

    def _shared(self, unit: Unit, needed: Mapping[str, Hazard]) -> list[tuple[str, Hazard]]:
        from rbd.logic.circuit import Circuit

        events, layers = event_probabilities(unit.inputs, unit.causes, needed.__getitem__)
        inner = [v.key for v in unit.votes[:-1] if v.key in self._also and v.key not in self._uses]
        identity = (unit.vote.key, *layers)
        if identity not in self._circuits:
            self._circuits[identity] = Circuit(gates_of(unit.votes, layers), unit.vote.key, inner)
        values = self._circuits[identity].probabilities(events)
        total = SeriesSum(None, unit.vote.key in self.scope.channels)
        for key in unit.inputs if unit.vote.series else ():
            total.add(needed[key])
        own = total.reduced_to(hazard_of(values[unit.vote.key]))
        return [*((key, Hazard(hazard_of(values[key]))) for key in inner), (unit.vote.key, own)]


def _is_series(unit: Unit) -> bool:
    return unit.vote.k == 1 and unit.simple


def event_probabilities(
    items: Sequence[str], causes: Iterable[Cause], hazard: Callable[[str], Hazard]
) -> tuple[dict[Key, Floats], list[Layer]]:
    """The independent events of some items and their causes, and which of those events are layers.

    What an item has in the layers is taken out of its own hazard. A member that is not among the items
    is a block that is spelt out further down, and keeps its whole hazard.
    """
    own = {key: hazard(key).whole for key in items}
    layers: dict[Layer, Floats] = {}
    for cause in causes:
        found, given = layers_of(cause, [hazard(member) for member in cause.members])
        layers.update(found)
        for member, part in zip(cause.members, given, strict=True):
            if member in own:
                own[member] = np.maximum(own[member] - part, 0)
    events: dict[Key, Floats] = {key: probability_of(own.pop(key)) for key in items}
    events.update((layer, probability_of(value)) for layer, value in layers.items())
    return events, list(layers)
