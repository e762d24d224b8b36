"""Hazards in time, and their sums. PFD(t) is 1 − exp(−H(t)).

The first axis of every array here holds the hazard and, where a PFH is wanted, its rate of growth dH/dε.
Sums, shares and minima apply to the two separately. That is the rule for causes: two members fail together at
the lesser of their open rates, whichever has the lower hazard. The last axis runs over the panels of time.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from rbd.logic.arrays import Floats
from rbd.methods.exact.terms import NEARLY_CERTAIN

Betas = tuple[Floats | float, Floats | float, Floats | float]
"""A cause's shares of undetected, detected and residual failures: one number each, or one for each panel."""

_FEWEST_DIGITS = 1e-7
"""Below this chance of working, too few digits are left to divide by it."""


class Hazard(NamedTuple):
    """``classes`` stacks the undetected, detected and residual parts, where a cause treats them differently.

    They leave out downtime that is open to no cause. Without them, all of the hazard is open to ``beta``.
    """

    whole: Floats
    classes: Floats | None = None
    link: Hazard | None = None
    """Its weakest link, where that is not the block itself."""

    @property
    def weakest(self) -> Hazard:
        """The least total hazard of a set of channels that alone keeps the block working."""
        return self.link or self

    def by_class(self) -> Floats:
        if self.classes is not None:
            return self.classes
        return np.array([self.whole, np.zeros_like(self.whole), np.zeros_like(self.whole)])

    def share(self, betas: Betas) -> Floats:
        if self.classes is None:
            return betas[0] * self.whole
        undetected, detected, residual = self.classes
        return np.asarray(betas[0] * undetected + betas[1] * detected + betas[2] * residual)

    def open_to(self, betas: Betas, linked: bool) -> Floats:
        """G, the part that a cause can take. It never fails a block more often than the block fails."""
        if linked and self.link:
            return np.minimum(self.link.share(betas), self.whole)
        return self.share(betas)

    def plus(self, other: Hazard) -> Hazard:
        if self.classes is None and other.classes is None:
            return Hazard(self.whole + other.whole)
        return Hazard(self.whole + other.whole, self.by_class() + other.by_class())

    def reduced_to(self, whole: Floats) -> Hazard:
        """Causes or shared items within a channel make it less than its sum. Its classes shrink alike."""
        if self.classes is None:
            return Hazard(whole)
        return Hazard(whole, self.classes * np.divide(whole, self.whole, out=np.ones_like(whole), where=self.whole > 0))


def total(hazards: Iterable[Hazard]) -> Hazard:
    first, *others = hazards
    found = Hazard(first.whole, first.classes)
    for other in others:
        found = found.plus(other)
    return found


def probability_of(hazard: Floats) -> Floats:
    probability = np.negative(hazard)
    np.expm1(probability, out=probability)
    return np.negative(probability, out=probability)


def chance_of(hazard: Floats) -> Floats:
    """From a hazard and its growth to the probability of failure and its growth."""
    if len(hazard) == 1:
        return probability_of(hazard)
    return np.array([probability_of(hazard[0]), np.exp(-hazard[0]) * hazard[1]])


def hazard_of(chance: Floats, parts: Iterable[Hazard]) -> Floats:
    """The reverse. A block that is all but certain to be failed gets its ``parts``' summed rates, an upper bound."""
    hazard = np.empty_like(chance)
    np.minimum(chance[0], NEARLY_CERTAIN, out=hazard[0])
    np.negative(hazard[0], out=hazard[0])
    if len(chance) > 1:
        working = 1 + hazard[0]
        np.divide(chance[1], working, out=hazard[1])
        if working.min() < _FEWEST_DIGITS:
            hazard[1] = np.where(working < _FEWEST_DIGITS, sum(part.whole[1] for part in parts), hazard[1])
    np.log1p(hazard[0], out=hazard[0])
    np.negative(hazard[0], out=hazard[0])
    return hazard


class RunningSum:
    """An NooN, which takes in one child at a time. Its cause counts once, with the most that any child has open."""

    def __init__(self, betas: Betas | None, is_channel: bool, relays: bool) -> None:
        self._betas = betas
        self._is_channel = is_channel
        self._relays = relays
        self._sum: Hazard | None = None
        self._link: Hazard | None = None
        self._opened: Floats | float = 0.0
        self._common: Floats | float = 0.0

    def add(self, child: Hazard) -> None:
        if self._relays:
            self._link = self._link.plus(child.weakest) if self._link else child.weakest
        if self._betas:
            opened = child.share(self._betas)
            self._opened, self._common = self._opened + opened, np.maximum(self._common, opened)
        own = Hazard(child.whole, child.classes if self._is_channel else None)
        self._sum = self._sum.plus(own) if self._sum else own

    def hazard(self) -> Hazard:
        found = self._sum
        assert found is not None
        if self._betas:
            found = found.reduced_to(np.maximum(found.whole - self._opened, 0) + self._common)
        return Hazard(found.whole, found.classes, self._link)
