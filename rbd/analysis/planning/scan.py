"""Finds where a target stops being met, along a parameter on which the result need not be monotone.

An interval that is a simple fraction of another keeps their tests aligned, which is worse than the
drift on either side of it. So such values are tried one by one before any bisection.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from rbd.model.parameters import HOURS_PER_MONTH, HOURS_PER_YEAR
from rbd.progress import track

LONGEST_INTERVAL = 100 * HOURS_PER_YEAR
INTERVAL_STEPS = (
    *(24.0, 73.0, 146.0, 365.0),
    *(
        float(months * HOURS_PER_MONTH)
        for months in (1, 2, 3, 4, 6, 9, 12, 18, 24, 36, 48, 72, 96, 144, 240, 360, 600, 1200)
    ),
)
_RATIOS = sorted({p / q for p in range(1, 61) for q in range(1, 61) if p * q <= 60})
_LOOK_BACK = 4
"""Alignment at most doubles a component's share, so a peak that matters lies within this factor."""
_MOST_OTHERS = 6
_PRECISION = 1e-7

Meets = Callable[[float], bool]


class Crossing(NamedTuple):
    """The last value that meets the target. If it is not ``bounded``, the scan ended without a failure."""

    value: float
    bounded: bool


def first_crossing(meets: Meets, steps: Sequence[float], others: Collection[float] = ()) -> Crossing:
    """Scan ``steps``, of which the first meets the target. ``others`` are intervals to align with."""
    failing = next((index for index in track(range(1, len(steps)), "Scanning") if not meets(steps[index])), None)
    if failing is None:
        return Crossing(steps[-1], bounded=False)
    good, bad = steps[failing - 1], steps[failing]
    if others:
        aligned = {other * ratio for other in sorted(others)[-_MOST_OTHERS:] for ratio in _RATIOS}
        tried = sorted(value for value in {*aligned, *steps} if max(steps[0], bad / _LOOK_BACK) < value < bad)
        bad = next((value for value in track(tried, "Scanning") if not meets(value)), bad)
        good = max(value for value in (*steps, *tried) if value < bad)
    return Crossing(bisect(meets, good, bad), bounded=True)


def bisect(meets: Meets, good: float, bad: float) -> float:
    for _ in track(range(200), "Refining"):
        if math.isclose(good, bad, rel_tol=_PRECISION):
            break
        middle = (good + bad) / 2
        good, bad = (middle, bad) if meets(middle) else (good, middle)
    return good


def whole_months(meets: Meets, limit: float, at_most: bool = True) -> int | None:
    """The whole number of months, nearest to a limit and on its safe side, that meets the target when evaluated."""
    nearest = int(limit * (1 + 2 * _PRECISION) / HOURS_PER_MONTH)
    tried = range(nearest, 0, -1) if at_most else range(nearest + 1, nearest + 13)
    return next((months for months in tried if meets(float(months * HOURS_PER_MONTH))), None)
