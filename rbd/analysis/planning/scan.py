"""Finds the value of a parameter at which a function stops meeting a target.

The figure need not rise steadily with the parameter. An interval that is a simple fraction of another interval keeps
their tests aligned, which is worse than the drift on either side of that value. So such values are tried below each
crossing that is found.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from rbd.analysis.planning.compiled import Axis, CompiledVariants
from rbd.analysis.study import Study
from rbd.analysis.targets import NEEDED_FOR_PFH, Target
from rbd.analysis.uncertainty.confidence import figure_at_confidence
from rbd.analysis.variants import variant_of
from rbd.errors import ModelError, NotApplicableError, UsageError
from rbd.model.parameters import HOURS_PER_MONTH, HOURS_PER_YEAR, INTERVALS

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

Full alignment at most doubles a component's share, and two sawtooth curves in that ratio correlate by 1/(p·q).
"""
_MOST_OTHER_INTERVALS = 6
_AT_ONCE = 4
_PRECISION = 1e-7
_ZOOMS, _POINTS_IN_ZOOM = 3, 9


class VariedFunction:
    """A function whose figures depend on one number. Each figure is calculated once, and kept.

    Each of the ``axes`` is a parameter with a factor, and is set to that factor times the number. The number stays
    within the two ``ends``.
    """

    def __init__(
        self, study: Study, axes: Sequence[tuple[Axis, float]], method: str, ends: tuple[float, float]
    ) -> None:
        self.study = study
        self._axes = axes
        self._method = method
        self._variants: dict[float, Study] = {}
        self._found: dict[tuple[str, float], float] = {}
        ranges = [(ends[0] * factor, ends[1] * factor) for _, factor in axes]
        self._compiled = CompiledVariants(study, [axis for axis, _ in axes], ranges) if method == "exact" else None

    def variant(self, value: float) -> Study:
        """Return the study of the function at one value."""
        if value not in self._variants:
            self._variants[value] = variant_of(self.study, [axis(value * factor) for axis, factor in self._axes])
        return self._variants[value]

    def achieved(self, target: Target, values: Sequence[float]) -> list[float]:
        """Return the figure that a target is on, at each value.

        The figure is infinite at a value that the model or the method refuses.
        """
        quantity = target.quantity
        new = [value for value in dict.fromkeys(values) if (quantity, value) not in self._found]
        if new:
            batched = self._compiled is not None and self._compiled.is_compiled and not target.confidence
            figures = self._together(target, new) if batched else [self._alone(target, value) for value in new]
            self._found.update(zip(((quantity, value) for value in new), figures, strict=True))
        return [self._found[quantity, value] for value in values]

    def _together(self, target: Target, values: list[float]) -> list[float]:
        """Evaluate some values as one batch."""
        assert self._compiled is not None
        columns = [np.array(values) * factor for _, factor in self._axes]
        quantity = target.quantity
        found = self._compiled.figures(columns, with_rate=quantity == "PFH", peak_only=quantity == "peak")
        figures = {"PFH": found.pfh, "peak": found.pfd_max, "PFDavg": found.pfd_avg}[quantity]
        if figures is None or np.isnan(figures).all():
            return [self._alone(target, value) for value in values]
        return [math.inf if math.isnan(number) else number for number in figures.tolist()]

    def _alone(self, target: Target, value: float) -> float:
        """Evaluate one value by building its variant, which works for any method and for a required confidence."""
        try:
            variant = self.variant(value)
            achieved = figure_at_confidence(variant, target.achieved(variant.result(self._method)), target.confidence)
        except (ModelError, NotApplicableError):
            return math.inf
        adds_a_bypass = variant.scope.has_bypass and not self.study.scope.has_bypass  # A bypass can remove the PFH.
        if achieved is None and not adds_a_bypass:
            raise self._no_such_figure(target)
        return math.inf if achieved is None else achieved

    def _no_such_figure(self, target: Target) -> UsageError:
        need = "exact" if target.quantity == "peak" else NEEDED_FOR_PFH
        return UsageError(
            f"There is no {target.quantity} of {self.study.block} by {self._method}. That needs {need}.",
            code="figure_not_given",
            subjects=[self.study.block, self._method],
        )

    def other_intervals(self, value: float) -> set[float]:
        """Return the intervals that stay as they are while the number changes."""
        variant = self.variant(value)
        varied = {setting.value for setting in variant.model.settings[len(self.study.model.settings) :]}
        components = variant.scope.components
        stated = (component.values.get(name) for component in components for name in INTERVALS)
        yearly = (
            item.proof_interval for item in components if item.data_kind == "pfd" and "proof_test" not in item.values
        )
        return {item.number for item in stated if item and item not in varied} | set(yearly)


class Crossing(NamedTuple):
    """The last value that meets the target. If it is not ``bounded``, the scan ended without missing the target."""

    value: float
    bounded: bool


class Scan:
    """The searches along a varied function against one target.

    Several values are evaluated at a time, because a batch costs little more than a single value.
    """

    def __init__(self, function: VariedFunction, target: Target) -> None:
        self._function = function
        self._target = target

    def achieved(self, values: Sequence[float]) -> list[float]:
        """Return the figure that the target is on, at each value."""
        return self._function.achieved(self._target, values)

    def first(self, values: Sequence[float], *, meets: bool, at_once: int = _AT_ONCE) -> int | None:
        """Return the index of the first value that meets the target, or with ``meets=False`` that misses the target."""
        for start in range(0, len(values), at_once):
            for place, achieved in enumerate(self.achieved(values[start : start + at_once]), start):
                if self._target.is_met(achieved) == meets:
                    return place
        return None

    def first_crossing(self, steps: Sequence[float], other_intervals: Collection[float] = ()) -> Crossing:
        """Find the last value before the target is first missed. The first of the ``steps`` must meet the target.

        Values that align with the ``other_intervals`` are tried too, because they can miss the target between two
        steps.
        """
        failing = self.first(steps[1:], meets=False)
        if failing is None:
            return Crossing(steps[-1], bounded=False)
        good = list(steps[: failing + 1])
        limit = self.edge(good[-1], steps[failing + 1])
        while aligned := [value for value in aligned_below(limit, other_intervals) if value > steps[0]]:
            failing = self.first(aligned, meets=False, at_once=len(aligned))
            if failing is None:
                break
            good += aligned[:failing]
            limit = self.edge(max(value for value in good if value < aligned[failing]), aligned[failing])
        return Crossing(limit, bounded=True)

    def edge(self, good: float, bad: float) -> float:
        """Return the last value that meets the target, between a ``good`` value that does and a ``bad`` value that does
        not.

        Each round tries both sides of the point where a straight line crosses the target. If a round does not halve the
        gap, the next round also tries the middle.
        """
        first_gap, slow = abs(bad - good), False
        for _ in range(200):
            if math.isclose(good, bad, rel_tol=_PRECISION):
                break
            at_good, at_bad = self.achieved([good, bad])
            gap = bad - good
            guess = (self._target.limit - at_good) / (at_bad - at_good) if at_good < at_bad < math.inf else 0.5
            spread = max(0.02 * abs(gap) / first_gap, 0.4 * _PRECISION * max(good, bad) / abs(gap))
            candidates = [guess - spread, guess + spread]
            if slow:
                candidates.append(0.5)
            shares = sorted(share for share in candidates if 0 < share < 1)
            tried = [good, *(good + gap * share for share in shares or [0.5]), bad]
            place = self.first(tried, meets=False, at_once=len(tried)) or 1
            good, bad = tried[place - 1], tried[place]
            slow = abs(bad - good) > abs(gap) / 2
        return good

    def around_lowest(self, steps: Sequence[float]) -> list[float]:
        """Return the steps, with more steps near the lowest figure. A narrow window there may meet the target."""
        tried = list(steps)
        for _ in range(_ZOOMS):
            place = int(np.argmin(self.achieved(tried)))
            if not 0 < place < len(tried) - 1:
                break
            closer = np.linspace(tried[place - 1], tried[place + 1], _POINTS_IN_ZOOM + 2)[1:-1].tolist()
            tried = sorted({*tried, *closer}, reverse=steps[0] > steps[-1])
        return tried

    def lowest(self, values: Sequence[float]) -> float:
        """Return the value that gives the lowest figure."""
        return values[int(np.argmin(self.achieved(values)))]

    def whole_months(self, limit: float, at_most: bool = True) -> int | None:
        """Return the whole months nearest to a limit, on its safe side, that are checked to meet the target."""
        nearest = int(limit * (1 + 2 * _PRECISION) / HOURS_PER_MONTH)
        tried = range(nearest, 0, -1) if at_most else range(nearest + 1, nearest + 13)
        place = self.first([float(months * HOURS_PER_MONTH) for months in tried], meets=True, at_once=1)
        return None if place is None else tried[place]


def aligned_below(limit: float, other_intervals: Collection[float]) -> list[float]:
    """Return the simple fractions of other intervals that lie close enough below a limit to miss the target."""
    longest = sorted(other_intervals)[-_MOST_OTHER_INTERVALS:]
    aligned = (
        other * ratio for other in longest for ratio, reach in _LOOK_BACK.items() if limit / reach < other * ratio
    )
    return sorted({round(value, 9) for value in aligned if value < limit - 1e-9})
