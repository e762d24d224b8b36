"""A component's hazard in one form for every kind of failure data: constants, and rates times exposures."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from rbd.methods.algebra import Algebra, Number
from rbd.methods.channel import rates_of
from rbd.model.nodes import Component
from rbd.model.parameters import HOURS_PER_YEAR

NEARLY_CERTAIN = 1 - 2**-53
"""The highest probability whose hazard is finite."""
CERTAIN = 40.0
"""A hazard whose probability rounds to 1."""


class Terms(NamedTuple):
    """Floats, or arrays with a number for each row of a batch. The first three are rates, by what reveals them."""

    stroke: Number = 0.0
    proof: Number = 0.0
    residual: Number = 0.0
    constant: Number = 0.0
    """A hazard that no test changes, and that is open to ``beta``."""
    detected: Number = 0.0
    """The hazard of being under repair after a detected failure."""
    downtime: Number = 0.0
    """A hazard that is open to no cause."""
    undetected_rate: Number = 0.0
    """With ``detected_rate`` and ``residual``, what the PFH counts."""
    detected_rate: Number = 0.0


def terms_of(component: Component, algebra: Algebra) -> Terms:
    values, number = component.values, algebra.value
    untested = constant_hazard(number(values["p_tif"])) if "p_tif" in values else 0.0
    if component.kind == "probability":
        return Terms(constant=constant_hazard(number(values["probability"])) + untested)
    if component.kind == "pfd":
        interval = number(values.get("proof_test"), HOURS_PER_YEAR)
        rate = hazard_per_interval(number(values["pfd"])) / interval
        return Terms(proof=rate, constant=untested, undetected_rate=number(values.get("pfh")))
    rates = rates_of(component, algebra)
    downtime = 0.0
    if "renewal_time" in values and "mission" in values:
        downtime = constant_hazard(number(values["renewal_time"]) / number(values["mission"]))
    detected = rates.detected * number(values.get("mttr"))
    return Terms(rates.stroke, rates.proof, rates.residual, untested, detected, downtime, rates.tested, rates.detected)


def constant_hazard(probability: Number) -> Number:
    return -np.log1p(-np.minimum(probability, NEARLY_CERTAIN))


def hazard_per_interval(pfd: Number) -> Number:
    """The x = λT at which the mean of 1 − exp(−λt) over a test interval is ``pfd``.

    >>> round(hazard_per_interval(0.05767), 4)
    0.12
    """
    return _by_newton(pfd) if isinstance(pfd, np.ndarray) else _of_one(pfd)


@lru_cache(maxsize=4096)
def _of_one(pfd: float) -> float:
    return float(_by_newton(pfd))


def _by_newton(pfd: Number) -> Number:
    """From below on a concave function, so that it never overshoots."""
    target = np.minimum(pfd, 1 - 1e-9)
    x = 2 * target
    for _ in range(100):
        is_small, large = x < 0.01, np.maximum(x, 0.01)
        series = x / 2 * (1 - x / 3 * (1 - x / 4 * (1 - x / 5 * (1 - x / 6 * (1 - x / 7)))))
        mean = np.where(is_small, series, 1 + np.expm1(-large) / large)
        slope = np.where(is_small, 0.5 - x / 3, (1 - mean - np.exp(-large)) / large)
        x = x + (target - mean) / slope
        if np.all(np.abs(target - mean) <= 1e-13 * target):
            break
    return x
