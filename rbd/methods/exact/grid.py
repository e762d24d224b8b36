"""The points in time at which a function is evaluated, and the quadrature over them."""

from __future__ import annotations

import math
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rbd.logic.diagram import Floats
from rbd.methods.exact.calendar import Calendar, check_events, exposure, timelines
from rbd.methods.periods import common_period, exact_hours

TOLERANCE = 2e-7
"""On the estimated error, which leaves a margin to the promised 1e-6."""

_EVENTS_IN_PERIOD = 60_000
_EVENTS_IN_HORIZON = 10_000
_CACHED_VALUES = 2_000_000
_PIECES = 4

# The four-point Gauss-Lobatto rule and its seven-point Kronrod extension (Gander and Gautschi, 2000).
# Both include the ends of a panel, where the peak and the rises of PFD(t) are read.
NODES = (1 + np.array([-1, -math.sqrt(2 / 3), -math.sqrt(0.2), 0, math.sqrt(0.2), math.sqrt(2 / 3), 1])) / 2
_FINE = np.array([77, 432, 625, 672, 625, 432, 77]) / 2940
_COARSE = np.array([1, 0, 5, 0, 5, 0, 1]) / 12


class Moments:
    """Points in time. Each has a probe, a nearby time that says on which side of a test it lies."""

    def __init__(self, times: Floats, probes: Floats) -> None:
        self.times = times
        self.probes = probes
        self._exposures: dict[tuple[Calendar, int], Floats] = {}

    def __len__(self) -> int:
        return len(self.times)

    def exposure(self, calendar: Calendar, kind: int) -> Floats:
        found = self._exposures.get((calendar, kind))
        if found is None:
            found = exposure(calendar, kind, self.times, self.probes)
            if len(self._exposures) * len(self) > _CACHED_VALUES:
                self._exposures.clear()
            self._exposures[calendar, kind] = found
        return found


class Grid:
    """Panels of time within which no test falls. Values on it are flat arrays, panel after panel."""

    def __init__(self, edges: Floats, constant: bool = False) -> None:
        self.edges = edges
        self.widths = np.diff(edges)
        self.constant = constant
        self.nodes = NODES[:1] if constant else NODES
        self.weights: Floats = np.outer(self.widths, [1.0] if constant else _FINE).ravel()
        """The hours that each point stands for."""

    @cached_property
    def moments(self) -> Moments:
        starts = self.edges[:-1]
        times = starts[:, None] + self.widths[:, None] * self.nodes
        return Moments(times.ravel(), np.repeat(starts + self.widths / 2, len(self.nodes)))

    def panels(self, values: Floats) -> Floats:
        return values.reshape(len(self.widths), -1)

    def chunks(self, points: int) -> list[Grid]:
        """The grid in pieces of about so many points."""
        size = max(1, points // len(self.nodes))
        if size >= len(self.widths):
            return [self]
        return [Grid(self.edges[start : start + size + 1]) for start in range(0, len(self.widths), size)]

    def rough_panels(self, values: Floats, integral: float) -> NDArray[np.bool_] | None:
        """The panels to refine, or None if the integral of the values is good enough."""
        if self.constant:
            return None
        errors = np.abs(self.panels(values) @ (_FINE - _COARSE)) * self.widths
        allowed = TOLERANCE * integral + 1e-300
        return errors > allowed / len(errors) if errors.sum() > allowed else None

    def refined(self, rough: NDArray[np.bool_]) -> Grid:
        cuts = self.edges[:-1][rough, None] + self.widths[rough, None] * np.arange(1, _PIECES) / _PIECES
        return Grid(np.unique(np.concatenate([self.edges, cuts.ravel()])))


class Span(NamedTuple):
    """The time to average over. It is a horizon if the calendars have no reasonable common period."""

    grid: Grid
    is_horizon: bool


@lru_cache(maxsize=16)
def span_of(calendars: frozenset[Calendar]) -> Span:
    if not calendars:
        return Span(Grid(np.array([0.0, 1.0]), constant=True), False)
    breaks: dict[float, Floats] = {}
    for cycle in {calendar.cycle for calendar in calendars}:
        ready = [timelines(calendar)[0].ready for calendar in calendars if calendar.cycle == cycle]
        breaks[cycle] = np.unique(np.concatenate(ready))
    per_hour = sum(len(times) / cycle for cycle, times in breaks.items())
    longest = max(breaks)
    check_events(per_hour * longest)
    period = common_period([exact_hours(cycle) for cycle in breaks])
    is_horizon = period > max(_EVENTS_IN_PERIOD / per_hour, longest * 1.5)
    end = longest * max(1, int(_EVENTS_IN_HORIZON / per_hour / longest)) if is_horizon else float(period)
    return Span(Grid(break_points(calendars, end)), is_horizon)


def break_points(calendars: frozenset[Calendar], end: float) -> Floats:
    """Both ends of a time from 0, and the moments between them at which a test or renewal takes effect."""
    check_events(max((end / c.cycle * len(timelines(c)[0].ready) for c in calendars), default=0))
    parts = [np.zeros(1)]
    for calendar in calendars:
        starts = calendar.cycle * np.arange(math.ceil(end / calendar.cycle))
        parts.append(np.add.outer(starts, timelines(calendar)[0].ready).ravel())
    times = np.unique(np.concatenate(parts))
    apart = 1e-12 * end
    times = times[np.append(True, np.diff(times) > apart) & (times < end - apart)]
    return np.append(times, end)
