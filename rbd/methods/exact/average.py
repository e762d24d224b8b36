"""Means over the calendar, refined until they are good to 1e-6."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from rbd.bands import EDGES, sil_band
from rbd.errors import LimitError
from rbd.logic.diagram import Floats
from rbd.methods.exact.engine import Engine
from rbd.methods.exact.grid import NODES, Grid, span_of
from rbd.methods.exact.hazards import probability_of
from rbd.progress import track

_MOST_PASSES = 40
_MOST_PANELS = 3_000_000
_FINE_POINTS = np.linspace(0, 1, 129)
_INTERPOLATION = np.linalg.solve(np.vander(NODES).T, np.vander(_FINE_POINTS, len(NODES)).T)


class Average(NamedTuple):
    """The means of some blocks, and the function's PFD(t) on the grid that gave them."""

    means: dict[str, float]
    grid: Grid
    curve: Floats
    is_horizon: bool

    @property
    def period(self) -> float:
        return float(self.grid.edges[-1])

    @property
    def frequency(self) -> float:
        """The sum of the curve's rises, per hour."""
        panels = self.grid.panels(self.curve)
        return max(0.0, float((panels[:, -1] - panels[:, 0]).sum()) / self.period)

    def time_in_band(self) -> tuple[float, ...]:
        lowest, highest = sil_band(float(self.curve.max())), sil_band(float(self.curve.min()))
        below = [1.0]
        for band, edge in enumerate(EDGES):
            below.append(1.0 if band < lowest else 0.0 if band >= highest else self._time_below(edge))
        return tuple(max(0.0, share - better) for share, better in zip(below, [*below[1:], 0.0], strict=True))

    def _time_below(self, edge: float) -> float:
        """PFD(t) only rises within a panel, so it crosses an edge there at most once."""
        panels = self.grid.panels(self.curve)
        shares = (panels[:, -1] < edge).astype(float)
        crossing = (panels[:, 0] < edge) & (shares == 0)
        fine = panels[crossing] @ _INTERPOLATION
        rows = np.arange(len(fine))
        last = np.clip((fine < edge).sum(axis=1) - 1, 0, len(_FINE_POINTS) - 2)
        before, after = fine[rows, last], fine[rows, last + 1]
        shares[crossing] = (last + np.clip((edge - before) / np.maximum(after - before, 1e-300), 0, 1)) * _FINE_POINTS[
            1
        ]
        return min(1.0, float(shares @ self.grid.widths) / self.period)


def average(engine: Engine, wanted: Collection[str]) -> Average:
    """Average the function, and those of the ``wanted`` blocks that the engine evaluates."""
    root = engine.scope.root
    grid, is_horizon = span_of(engine.calendars)
    for _ in range(_MOST_PASSES):
        integrals: dict[str, float] = {}
        curves, marks = [], []
        for chunk in track(grid.chunks(engine.points_at_once), "Integrating"):
            marks.append(np.zeros(len(chunk.widths), dtype=bool))
            latest = None
            for key, hazard in engine.hazards(chunk.moments):
                if key != root and key not in wanted:
                    continue
                if hazard is not latest:
                    latest, values = hazard, probability_of(hazard.whole)
                    integral = float(values @ chunk.weights)
                    if (rough := chunk.rough_panels(values, integral)) is not None:
                        marks[-1] |= rough
                integrals[key] = integrals.get(key, 0.0) + integral
            curves.append(values)
        rough = np.concatenate(marks)
        if not rough.any():
            means = {key: min(1.0, integral / float(grid.edges[-1])) for key, integral in integrals.items()}
            return Average(means, grid, np.concatenate(curves), is_horizon)
        grid = grid.refined(rough)
        if len(grid.widths) > _MOST_PANELS:
            break
    raise LimitError(f"The mean of {engine.scope.label} does not settle within {_MOST_PANELS:,} steps of time.")
