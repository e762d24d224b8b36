"""The figure that a requirement with a ``confidence`` goes by. SciPy is loaded only if there is one."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from rbd.analysis.study import Study, once
from rbd.model.scope import Scope

if TYPE_CHECKING:
    from rbd.analysis.uncertainty.sampling import Samples

SAMPLES = 4096
SEED = 0


@once
def samples_of(study: Study, scope: Scope, count: int, seed: int) -> Samples:
    """``scope`` is the study's own, or a variant of it. In high demand the figure is the PFH, if there is one."""
    from rbd.analysis.uncertainty.sampling import sample

    return sample(scope, count, seed, by_rate=study.high_demand and study.outcome(scope).pfh is not None)


def assured(study: Study, point: float | None, confidence: float | None, variant: Scope | None = None) -> float | None:
    """The higher of a point value and that percentile of the figure by ``exact``."""
    scope = variant or study.scope
    if point is None or confidence is None or not scope.is_uncertain:
        return point
    return max(point, float(np.quantile(samples_of(study, scope, SAMPLES, SEED).figures, confidence)))
