"""Intervals as exact fractions of an hour, so that their common period can be found."""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache


@lru_cache(maxsize=4096)
def exact_hours(hours: float) -> Fraction:
    return Fraction(hours).limit_denominator(10**7)


def common_period(periods: Sequence[Fraction]) -> Fraction:
    """The least common multiple.

    >>> common_period([Fraction(730), Fraction(365, 2), Fraction(1095)])
    Fraction(2190, 1)
    """
    return Fraction(
        math.lcm(*(period.numerator for period in periods)),
        math.gcd(*(period.denominator for period in periods)),
    )


def divides(part: float, whole: float) -> bool:
    return abs(whole / part - round(whole / part)) < 1e-9
