"""When a component's failures are revealed, and so how long they have been able to build up."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rbd import limits
from rbd.errors import LimitError
from rbd.logic.diagram import Floats
from rbd.methods.periods import divides
from rbd.model.nodes import Component
from rbd.model.scope import Shift

_SAME_MOMENT = 1e-7


class Calendar(NamedTuple):
    """Hours throughout. ``pst`` and ``mission`` are 0 where there is none."""

    proof_test: float
    test_offset: float
    pst: float
    mission: float
    renewal_offset: float
    mrt: float

    @property
    def cycle(self) -> float:
        """The time after which it repeats."""
        return self.mission or self.proof_test


class Timeline(NamedTuple):
    """For one class of failure over one cycle: from ``ready[i]`` on, exposure counts from ``since[i + 1]``."""

    ready: Floats
    since: Floats


def calendar_of(component: Component, shift: Shift | None) -> Calendar | None:
    """None for a component whose probability of failure is constant."""
    if (Calendar, shift) not in component.memo:
        component.memo[Calendar, shift] = _calendar(component, shift)
    calendar: Calendar | None = component.memo[Calendar, shift]
    return calendar


def _calendar(component: Component, shift: Shift | None) -> Calendar | None:
    if component.kind == "probability":
        return None
    number = component.number
    mission = number("mission")
    if component.kind == "rates" and not number("lambda_du"):
        return Calendar(mission, 0, 0, mission, float(shift[1]) * mission if shift else 0, 0) if mission else None
    interval = component.proof_interval
    tests, renewals = (float(shift[0]), float(shift[1])) if shift else (0.0, 0.0)
    offset = (number("test_offset") + tests * interval) % interval
    return Calendar(interval, offset, number("pst"), mission, renewals * mission, number("mrt"))


@lru_cache(maxsize=1024)
def timelines(calendar: Calendar) -> tuple[Timeline, Timeline, Timeline]:
    """For failures that a partial stroke test reveals, that a proof test reveals, and residual ones."""
    cycle = calendar.cycle
    check_events(cycle / min(calendar.proof_test, calendar.pst or math.inf))
    renewals = np.array([calendar.renewal_offset] if calendar.mission else [])
    # Tests that do not divide the mission start anew after each renewal, wherever staggering puts that.
    origin = 0.0 if divides(calendar.proof_test, cycle) else calendar.renewal_offset
    tests = (origin + _every(calendar.test_offset, calendar.proof_test, cycle)) % cycle
    strokes = np.empty(0)
    if calendar.pst:
        starts = np.sort(np.concatenate([tests, renewals]))
        ends = np.append(starts[1:], starts[0] + cycle)
        runs = zip(starts.tolist(), ends.tolist(), strict=True)
        strokes = np.concatenate([_every(start + calendar.pst, calendar.pst, end) for start, end in runs])
    return (
        _timeline(np.concatenate([tests, strokes]), renewals, calendar),
        _timeline(tests, renewals, calendar),
        _timeline(np.empty(0), renewals, calendar),
    )


def check_events(count: float) -> None:
    if count > limits.CALENDAR_EVENTS:
        raise LimitError(
            f"One cycle of the calendar holds about {count:,.0f} tests; the limit is {limits.CALENDAR_EVENTS:,}. "
            "Count very frequent tests as diagnostics, with lambda_dd."
        )


def _every(start: float, step: float, end: float) -> Floats:
    return start + step * np.arange(max(0, math.ceil((end - start - _SAME_MOMENT) / step)), dtype=float)


def _timeline(tests: Floats, renewals: Floats, calendar: Calendar) -> Timeline:
    """A test counts once its repair is over; a renewal counts at once."""
    moments = np.concatenate([tests, renewals])
    if not len(moments):
        return Timeline(moments, np.zeros(1))
    delays = np.concatenate([np.full(len(tests), calendar.mrt), np.zeros(len(renewals))])
    ready = (moments + delays) % calendar.cycle
    order = np.argsort(ready)
    since = (ready - delays)[order]
    return Timeline(ready[order], np.maximum.accumulate(np.append(since.max() - calendar.cycle, since)))


def exposure(calendar: Calendar, kind: int, times: Floats, probes: Floats) -> Floats:
    """The exposure of one class at each time, on the side of any test there that its probe is on."""
    timeline = timelines(calendar)[kind]
    cycles, within = np.divmod(probes, calendar.cycle)
    since = timeline.since[np.searchsorted(timeline.ready, within, side="right")]
    return np.maximum(times - cycles * calendar.cycle - since, 0.0)
