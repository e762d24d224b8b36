"""A plant's own failures and service time as a Gamma distribution of λDU."""

from __future__ import annotations

from functools import lru_cache

CONFIDENCE = 0.7
"""The point value is this quantile, as IEC 61511 asks of failure data."""
_REFUTING = 0.05


@lru_cache(maxsize=256)
def expected_failures(shape: float, probability: float = CONFIDENCE) -> float:
    """A quantile of Gamma(shape, 1), which is half that of χ²(2·shape). Over the time in service it is a rate.

    One failure in 4.89 years has an upper 95% bound of 0.97 a year (NUREG/CR-6823, Table 6.4):

    >>> round(expected_failures(2, 0.95) / 4.89, 2)
    0.97
    """
    from scipy.special import gammaincinv

    return float(gammaincinv(shape, probability))


def is_refuted(stated: float, failures: float, service_time: float) -> bool:
    """Whether a stated rate lies below the field's own lower 5% bound."""
    return failures > 0 and stated < expected_failures(failures, _REFUTING) / service_time
