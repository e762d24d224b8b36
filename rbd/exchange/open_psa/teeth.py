"""Hazards as sums of a constant and of sawtooths, which is what plain Open-PSA laws can say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from rbd.methods.algebra import FLOATS
from rbd.methods.exact.calendar import Calendar
from rbd.methods.exact.terms import terms_of
from rbd.model.nodes import Component
from rbd.model.periods import divides

_NOISE = 1e-12


class Tooth(NamedTuple):
    """Tests every ``period`` hours from ``shift`` on. A period of 0 stands for a constant."""

    period: float = 0
    shift: float = 0

    def mean_over(self, hours: float) -> float:
        """The mean time since the latest test, from time 0 on. A constant has 1."""
        if not self.period:
            return 1.0
        start = -self.shift % self.period
        whole, rest = divmod(start + hours, self.period)
        return (whole * self.period**2 + rest**2 - start**2) / 2 / hours


Terms = dict[Tooth, float]
"""A hazard: the rate of each sawtooth, and the constant."""


def classes_of(component: Component, calendar: Calendar | None) -> tuple[Terms, ...]:
    """The undetected, detected and residual hazards, and that of renewal downtime. Each test keeps its interval."""
    terms = terms_of(component, FLOATS)
    undetected: Terms = {Tooth(): terms.constant}
    residual: Terms = {}
    if calendar:
        interval, offset, pst, mission, renewal, mrt, *_ = calendar
        first = offset + mrt + (0 if divides(interval, calendar.cycle) else renewal)
        tested = Counter({Tooth(interval, first % interval): terms.proof})
        if terms.stroke:
            stroke = min(pst, interval)
            tested[Tooth(stroke, first % stroke)] += terms.stroke
        undetected = {**tested, Tooth(): terms.constant + (terms.proof + terms.stroke) * mrt}
        residual = {Tooth(mission, renewal): terms.residual} if mission else {}
    classes = undetected, {Tooth(): terms.detected}, residual, {Tooth(): terms.downtime}
    return tuple({tooth: float(rate) for tooth, rate in part.items() if rate} for part in classes)


def is_periodic(component: Component, calendar: Calendar | None) -> bool:
    """Whether no test or renewal falls between the tests of a shorter interval."""
    if calendar is None or not component.is_proof_tested:
        return True
    interval, offset, pst, mission, renewal, *_ = calendar
    renewals_fit = not mission or (divides(interval, mission) and divides(interval, offset - renewal))
    return renewals_fit and (not pst or divides(pst, interval))


def mean_of(terms: Terms) -> float:
    return sum(rate * (tooth.period / 2 or 1) for tooth, rate in terms.items())


def with_mean(shape: Terms, mean: float, hours: float) -> Terms:
    """A multiple of a hazard that has a given mean over some time."""
    own = sum(rate * tooth.mean_over(hours) for tooth, rate in shape.items())
    return weighted([shape], [mean / own]) if own else {Tooth(): mean}


def weighted(parts: Sequence[Terms], weights: Sequence[float]) -> Terms:
    total: Terms = {}
    for terms, weight in zip(parts, weights, strict=True):
        total.update((tooth, total.get(tooth, 0) + weight * rate) for tooth, rate in terms.items() if weight * rate)
    return total


def less(terms: Terms, part: Terms) -> Terms:
    rest = {tooth: terms.get(tooth, 0) - part.get(tooth, 0) for tooth in terms | part}
    return {tooth: rate for tooth, rate in rest.items() if abs(rate) > _NOISE * terms.get(tooth, 0)}
