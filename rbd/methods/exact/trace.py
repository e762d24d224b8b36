"""A function's PFD(t) at the points that gave its mean."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rbd.bands import EDGES, sil_band
from rbd.logic.arrays import Floats
from rbd.methods.exact.grid import NODES, Panels, Rule

_FINE_POINTS = np.linspace(0, 1, 129)
_INTERPOLATION = np.linalg.solve(np.vander(NODES).T, np.vander(_FINE_POINTS, len(NODES)).T)


class Trace(NamedTuple):
    """``values`` has a row for each node of the rule, and a column for each panel."""

    panels: Panels
    rule: Rule
    values: Floats

    @property
    def weights(self) -> Floats:
        """The share of the time that each value stands for."""
        return np.outer(self.rule.weights[0], self.panels.width / self.panels.width.sum())

    def time_in_band(self) -> tuple[float, ...]:
        """The share of time in each band, from no SIL to SIL 4."""
        lowest, highest = sil_band(float(self.values.max())), sil_band(float(self.values.min()))
        below = [1.0]
        for band, edge in enumerate(EDGES):
            below.append(1.0 if band < lowest else 0.0 if band >= highest else self._time_below(edge))
        return tuple(max(0.0, share - better) for share, better in zip(below, [*below[1:], 0.0], strict=True))

    def _time_below(self, edge: float) -> float:
        """PFD(t) only rises within a panel, so it crosses an edge there at most once."""
        shares = (self.values[-1] < edge).astype(float)
        crossing = (self.values[0] < edge) & (shares == 0)
        fine = self.values[:, crossing].T @ _INTERPOLATION
        rows = np.arange(len(fine))
        last = np.clip((fine < edge).sum(axis=1) - 1, 0, len(_FINE_POINTS) - 2)
        before, after = fine[rows, last], fine[rows, last + 1]
        within_step = np.clip((edge - before) / np.maximum(after - before, 1e-300), 0, 1)
        shares[crossing] = (last + within_step) * _FINE_POINTS[1]
        return min(1.0, float(shares @ self.panels.width / self.panels.width.sum()))
