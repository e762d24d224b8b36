"""Hazards in time, of components, causes and plain votes. PFD(t) is 1 − exp(−H(t))."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rbd import limits
from rbd.errors import LimitError
from rbd.logic.diagram import Floats
from rbd.logic.gates import Layer
from rbd.methods.channel import rates_of
from rbd.methods.exact.calendar import Calendar
from rbd.methods.exact.grid import Moments
from rbd.model.nodes import Cause, Component
from rbd.notices import listing

_NEARLY_CERTAIN = 1 - 2**-53
_SAME_HAZARD = 1e-12

Part = Floats | float


class Hazard(NamedTuple):
    """The whole hazard, and for a channel its undetected, detected and residual classes.

    The classes leave out renewal downtime, which is open to no cause.
    """

    whole: Floats
    classes: tuple[Part, Part, Part] | None = None

    def open_to(self, cause: Cause) -> Floats:
        beta, beta_d, beta_r = cause.shares
        if self.classes is None:
            return beta * self.whole
        undetected, detected, residual = self.classes
        return np.asarray(beta * undetected + (beta_d * detected + beta_r * residual))


def probability_of(hazard: Floats) -> Floats:
    return -np.expm1(-hazard)


def hazard_of(probability: Floats) -> Floats:
    return -np.log1p(-np.minimum(probability, _NEARLY_CERTAIN))


def constant_hazard(probability: float) -> float:
    return -math.log1p(-min(probability, _NEARLY_CERTAIN))


@lru_cache(maxsize=4096)
def hazard_per_interval(pfd: float) -> float:
    """The x = λT at which the mean of 1 − exp(−λt) over a test interval is ``pfd``.

    >>> round(hazard_per_interval(0.05767), 4)
    0.12
    """
    target = min(pfd, 1 - 1e-9)
    x = 2 * target
    for _ in range(100):  # Newton's method, from below on a concave function
        if x < 0.01:
            mean = x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6 * (1 - x / 7)))))
            slope = 0.5 - x / 3
        else:
            mean = 1 + math.expm1(-x) / x
            slope = (1 - mean - math.exp(-x)) / x
        x += (target - mean) / slope
        if abs(target - mean) <= 4e-16 * target:
            break
    return x


def component_hazard(component: Component, calendar: Calendar | None, moments: Moments) -> Hazard:
    if component.kind == "probability":
        whole = np.full(len(moments), constant_hazard(component.number("probability")))
        return Hazard(whole, (whole, 0.0, 0.0))
    if component.kind == "pfd" and calendar:
        whole = hazard_per_interval(component.number("pfd")) / calendar.proof_test * moments.exposure(calendar, 1)
        return Hazard(whole, (whole, 0.0, 0.0))
    rates = rates_of(component)
    detected = rates.detected * component.number("mttr")
    if calendar is None:
        return Hazard(np.full(len(moments), float(detected)), (np.zeros(len(moments)), detected, 0.0))
    undetected = rates.proof * moments.exposure(calendar, 1)
    if rates.stroke:
        undetected += rates.stroke * moments.exposure(calendar, 0)
    residual = rates.residual * moments.exposure(calendar, 2) if rates.residual else 0.0
    downtime = constant_hazard(component.number("renewal_time") / calendar.cycle)
    rest = residual + (detected + downtime)
    return Hazard(undetected + rest if rates.residual or rest else undetected, (undetected, detected, residual))


class SeriesSum:
    """An NooN, taking in one child at a time so that a long series needs little memory."""

    def __init__(self, cause: Cause | None, channel: bool) -> None:
        self._cause = cause
        self._classes: tuple[Part, Part, Part] | None = (0.0, 0.0, 0.0) if channel else None
        self._sum: Part = 0.0
        self._opened: Part = 0.0
        self._common: Part = 0.0

    def add(self, child: Hazard) -> None:
        self._sum = self._sum + child.whole
        if self._cause:
            opened = child.open_to(self._cause)
            self._opened = self._opened + opened
            self._common = np.maximum(self._common, opened)
        if self._classes and child.classes:
            mine, its = self._classes, child.classes
            self._classes = (mine[0] + its[0], mine[1] + its[1], mine[2] + its[2])
        else:
            self._classes = None

    def hazard(self) -> Hazard:
        if self._cause:
            return self.reduced_to(np.asarray(np.maximum(self._sum - self._opened, 0) + self._common))
        return Hazard(np.asarray(self._sum), self._classes)

    def reduced_to(self, whole: Floats) -> Hazard:
        """Causes or shared items within a channel make it less than its sum. Its classes shrink alike."""
        if self._classes is None:
            return Hazard(whole)
        share = np.divide(whole, self._sum, out=np.ones_like(whole), where=np.asarray(self._sum) > 0)
        return Hazard(whole, (self._classes[0] * share, self._classes[1] * share, self._classes[2] * share))


def vote_probability(children: Sequence[Hazard], k: int, cause: Cause | None) -> Floats:
    """PFD(t) of a vote over independent children, with at most one cause over them all.

    Rank the children by the hazard G that they have open to the cause. The lowest layer that fires fails
    its child and all above it, and the vote then fails if enough of those below have failed by themselves.
    """
    count = len(children)
    own = np.array([child.whole for child in children])
    at_least = np.zeros((k + 1, own.shape[1]))
    at_least[0] = 1
    result = np.zeros(own.shape[1])
    if cause:
        opened = np.array([child.open_to(cause) for child in children])
        own = np.maximum(own - opened, 0)
        if (opened[1:] < opened[:-1]).any():
            order = np.argsort(opened, axis=0)
            opened, own = np.take_along_axis(opened, order, 0), np.take_along_axis(own, order, 0)
        quiet = np.exp(-opened)
        first_to_fire = probability_of(opened)
        first_to_fire[1:] = quiet[:-1] * probability_of(opened[1:] - opened[:-1])
    failed = probability_of(own)
    for rank in range(count):
        if cause:
            result += first_to_fire[rank] * at_least[max(0, k - count + rank)]
        low, high = max(1, k - count + rank + 1), min(k, rank + 1) + 1  # only these counts can still matter
        at_least[low:high] += failed[rank] * (at_least[low - 1 : high - 1] - at_least[low:high])
    return np.asarray(result + quiet[-1] * at_least[k] if cause else at_least[k])


def layers_of(cause: Cause, members: Sequence[Hazard]) -> tuple[dict[Layer, Floats], Floats]:
    """A cause as independent events with their hazards, and the hazard that each member has in them.

    Any two or more members fail together with the least of the hazards that they have open.
    Which members a layer fails can change in time; each such set is an event, with no hazard at other times.
    """
    opened = np.array([member.open_to(cause) for member in members])
    order = np.argsort(opened, axis=0, kind="stable")
    ranked = np.take_along_axis(opened, order, 0)
    layers = {Layer(cause, cause.members): ranked[0]}
    for rank in range(1, len(members) - 1):
        thickness = ranked[rank] - ranked[rank - 1]
        times = np.flatnonzero(thickness > _SAME_HAZARD * ranked[rank])
        if not len(times):
            continue
        sets, which = np.unique(np.sort(order[rank:, times], axis=0), axis=1, return_inverse=True)
        for index, indices in enumerate(sets.T.tolist()):
            hazard = np.zeros(opened.shape[1])
            during = times[which.ravel() == index]
            hazard[during] = thickness[during]
            layers[Layer(cause, tuple(cause.members[member] for member in indices))] = hazard
        if len(layers) > len(members) + limits.CAUSE_LAYERS:
            raise LimitError(
                f"The members of the cause over {listing(cause.members)} change places so often that it passes "
                f"the limit of {limits.CAUSE_LAYERS:,} further events. Test them together."
            )
    return layers, np.minimum(opened, ranked[-2])
