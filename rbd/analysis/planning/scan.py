"""Finds where a target stops being met, along a parameter on which the result need not be monotone.

An interval that is a simple fraction of another keeps their tests aligned, which is worse than the
drift on either side of it. So such values are tried below each crossing that is found.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from rbd.analysis.planning.trial import Trial
from rbd.analysis.targets import Target
from rbd.model.parameters import HOURS_PER_MONTH, HOURS_PER_YEAR

LONGEST_INTERVAL = 100 * HOURS_PER_YEAR
INTERVAL_STEPS = (
    *(24.0, 73.0, 146.0, 365.0),
    *(
        float(months * HOURS_PER_MONTH)
        for months in (1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 72, 96, 144, 240, 360, 600, 1200)
    ),
)
_LOOK_BACK = {p / q: 1 + 3 / (p * q) for p in range(1, 61) for q in range(1, 61) if p * q <= 60 and math.gcd(p, q) == 1}
"""For each simple ratio p/q, the factor below a crossing within which it could miss the target.

Full alignment at most doubles a component's share, and two sawtooths in that ratio correlate by 1/(p·q).
"""
_MOST_OTHERS = 6
_AT_ONCE = 4
_PRECISION = 1e-7
_ZOOMS, _POINTS_IN_ZOOM = 3, 9


class Crossing(NamedTuple):
    """The last value that meets the target. If it is not ``bounded``, the scan ended without a failure."""

    value: float
    bounded: bool


class Scan:
    """A trial against one target. Values are put to it several at a time, since a batch costs little more than one."""

    def __init__(self, trial: Trial, target: Target) -> None:
        self._trial = trial
        self._target = target

    def achieved(self, values: Sequence[float]) -> list[float]:
        return self._trial.achieved(self._target, values)

    def first(self, values: Sequence[float], *, meets: bool, at_once: int = _AT_ONCE) -> int | None:
        """The place of the first value that meets the target, or that misses it."""
        for start in range(0, len(values), at_once):
            for place, achieved in enumerate(self.achieved(values[start : start + at_once]), start):
                if self._target.is_met(achieved) == meets:
                    return place
        return None

    def first_crossing(self, steps: Sequence[float], others: Collection[float] = ()) -> Crossing:
        """Scan ``steps``, of which the first meets the target. ``others`` are intervals to align with."""
        failing = self.first(steps[1:], meets=False)
        if failing is None:
            return Crossing(steps[-1], bounded=False)
        good = list(steps[: failing + 1])
        limit = self.edge(good[-1], steps[failing + 1])
        while aligned := [value for value in _aligned_below(limit, others) if value > steps[0]]:
            failing = self.first(aligned, meets=False, at_once=len(aligned))
            if failing is None:
                break
            good += aligned[:failing]
            limit = self.edge(max(value for value in good if value < aligned[failing]), aligned[failing])
        return Crossing(limit, bounded=True)

    def edge(self, good: float, bad: float) -> float:
        """The last value to meet the target between two, by trying either side of where a straight line crosses it."""
        first_gap, slow = abs(bad - good), False
        for _ in range(200):
            if math.isclose(good, bad, rel_tol=_PRECISION):
                break
            at_good, at_bad = self.achieved([good, bad])
            gap = bad - good
            guess = (self._target.limit - at_good) / (at_bad - at_good) if at_good < at_bad < math.inf else 0.5
            spread = max(0.02 * abs(gap) / first_gap, 0.4 * _PRECISION * max(good, bad) / abs(gap))
            shares = sorted(share for share in (guess - spread, guess + spread, *[0.5] * slow) if 0 < share < 1)
            tried = [good, *(good + gap * share for share in shares or [0.5]), bad]
            place = self.first(tried, meets=False, at_once=len(tried)) or 1
            good, bad = tried[place - 1], tried[place]
            slow = abs(bad - good) > abs(gap) / 2
        return good

    def around_lowest(self, steps: Sequence[float]) -> list[float]:
        """The steps, with more near the lowest figure if that lies between two. A narrow window may be there."""
        tried = list(steps)
        for _ in range(_ZOOMS):
            place = int(np.argmin(self.achieved(tried)))
            if not 0 < place < len(tried) - 1:
                break
            closer = np.linspace(tried[place - 1], tried[place + 1], _POINTS_IN_ZOOM + 2)[1:-1].tolist()
            tried = sorted({*tried, *closer}, reverse=steps[0] > steps[-1])
        return tried

    def lowest(self, values: Sequence[float]) -> float:
        return values[int(np.argmin(self.achieved(values)))]

    def whole_months(self, limit: float, at_most: bool = True) -> int | None:
        """The whole number of months, nearest to a limit and on its safe side, that meets the target when evaluated."""
        nearest = int(limit * (1 + 2 * _PRECISION) / HOURS_PER_MONTH)
        tried = range(nearest, 0, -1) if at_most else range(nearest + 1, nearest + 13)
        place = self.first([float(months * HOURS_PER_MONTH) for months in tried], meets=True, at_once=1)
        return None if place is None else tried[place]


def _aligned_below(limit: float, others: Collection[float]) -> list[float]:
    longest = sorted(others)[-_MOST_OTHERS:]
    aligned = (
        other * ratio for other in longest for ratio, reach in _LOOK_BACK.items() if limit / reach < other * ratio
    )
    return sorted({round(value, 9) for value in aligned if value < limit - 1e-9})
