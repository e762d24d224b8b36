"""PFD(t), in the long run: time 0 is the start of the repeating calendar, not of a new plant."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from rbd.analysis.study import Study
from rbd.analysis.variants import stroked, without_strokes
from rbd.arguments import checked
from rbd.errors import UsageError
from rbd.logic.arrays import Floats
from rbd.methods.exact.batch import Batch
from rbd.methods.exact.engine import Engine
from rbd.methods.exact.windows import break_points
from rbd.model.model import Model
from rbd.model.parameters import HOURS_PER_YEAR, PARAMETERS
from rbd.notices import Notice
from rbd.records import Rows, Tabular

_INSTANT = 1e-6
_EVEN_STEPS = 12
_PLOT_POINTS = 1500
_CYCLES_SHOWN = 10


class Point(NamedTuple):
    """The PFD on either side of a moment, in hours. The two differ where a test takes effect."""

    t: float
    before: float
    after: float


@dataclass(frozen=True)
class Curve(Tabular):
    block: str
    points: tuple[Point, ...]
    pfd_avg: float
    pfd_max: float
    without_pst: Curve | None
    warnings: tuple[Notice, ...]
    trace: Callable[[], tuple[Floats, Floats]] = field(repr=False)
    """Times and values dense enough to plot."""
    high_demand: bool = False

    def _rows(self) -> Rows:
        for index, point in enumerate(self.points):
            row = {"block": self.block, **point._asdict()}
            if self.without_pst:
                other = self.without_pst.points[index]
                row |= {"before_without_pst": other.before, "after_without_pst": other.after}
            yield row


@checked
def curve(
    model: Model,
    *,
    block: str | None = None,
    at: Sequence[float] = (),
    until: float | None = None,
    without_pst: bool = False,
) -> Curve:
    """PFD(t) by ``exact``, just before and just after each moment.

    Args:
        model: The model.
        block: The block. It may be left out if the model has one function.
        at: The moments, in hours. By default they are every test, and even steps up to ``until``.
        until: The last hour. By default it is one period of the calendar, but at most ten of its longest cycles.
        without_pst: Add the curve without partial stroke tests.

    Example:
        >>> import rbd
        >>> model = rbd.parse("Trip = series(A)", settings=["lambda_du=100FIT", "proof_test=1y"])
        >>> f"{rbd.curve(model, at=[1000]).points[0].before:.1e}"
        '1.0e-04'
    """
    longest = PARAMETERS["mission"].range[1]
    if not all(0 <= t <= longest for t in at) or not (until is None or 0 < until <= longest):
        raise UsageError(f"Times must lie between 0 and {longest:g} hours.")
    return curve_of(Study(model, block), at, until, without_pst)


def curve_of(study: Study, at: Sequence[float] = (), until: float | None = None, without_pst: bool = False) -> Curve:
    result, structure = study.result("exact"), study.outcome().own_structure()
    batch = Batch.single(structure)
    engine, calendars = Engine(structure, batch), batch.calendars(0)
    if until is None:
        cycle = max((calendar.cycle for calendar in calendars), default=HOURS_PER_YEAR)
        until = min(result.period or cycle, _CYCLES_SHOWN * cycle)
    edges = break_points(calendars, until)
    steps = np.linspace(0, until, _EVEN_STEPS + 1)
    times = np.array(at, dtype=float) if len(at) else np.unique(np.round(np.concatenate([edges, steps]), 7))
    before, after = (engine.probability(times, times + side).tolist() for side in (-_INSTANT, _INSTANT))
    other, notices = None, list(result.warnings)
    if without_pst and stroked(study.scope):
        other = curve_of(without_strokes(study), times.tolist(), until)
    elif without_pst:
        notices.append(Notice("There are no partial stroke tests to leave out", [result.block]))
    points = tuple(map(Point, times.tolist(), before, after))
    return Curve(
        result.block,
        points,
        result.pfd_avg,
        result.pfd_max or 0.0,
        other,
        tuple(notices),
        lambda: _trace(engine, edges),
        study.high_demand,
    )


def _trace(engine: Engine, edges: Floats) -> tuple[Floats, Floats]:
    widths = np.diff(edges)
    within = np.linspace(0, 1, max(3, _PLOT_POINTS // len(widths))) ** 2  # denser where a log scale bends
    times = (edges[:-1, None] + widths[:, None] * within).ravel()
    return times, engine.probability(times, np.repeat(edges[:-1] + widths / 2, len(within)))
