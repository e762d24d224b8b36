"""A block compiled once with some of its parameters left open, to be evaluated by ``exact`` at many values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from rbd.analysis.study import Study
from rbd.analysis.variants import variant_of
from rbd.errors import ModelError
from rbd.logic.arrays import Floats
from rbd.methods import naming
from rbd.methods.exact.average import Averages, peaks_of
from rbd.methods.exact.batch import Batch
from rbd.methods.exact.structure import Structure
from rbd.model.declarations import Setting
from rbd.model.parameters import BETAS, DURATIONS, PARAMETERS, RATES
from rbd.model.scope import Scope
from rbd.progress import track

Axis = Callable[[float], Setting]
"""One parameter in one place: it makes the setting for any number."""

_NUMBERS_AT_ONCE = 100_000


class Figures(NamedTuple):
    """A number for each row. Those that were not asked for, or that the block lacks, are None."""

    pfd_avg: Floats | None
    pfd_max: Floats
    pfh: Floats | None


class Variation:
    """``ranges`` holds the lowest and the highest number that each axis will take.

    The block is built at the *tightest* corner of those ranges: the shortest intervals, the lowest proof test coverage
    and the highest of all else. Every cause and calendar that any row has exists there, and a model that is valid
    there is valid throughout. Where it is not, each row is built and checked by itself.
    """

    def __init__(self, study: Study, axes: Sequence[Axis], ranges: Sequence[tuple[float, float]]) -> None:
        self._study = study
        self._axes = axes
        self._corner = [_tightest(axis, *ends) for axis, ends in zip(axes, ranges, strict=True)]
        self._structure: Structure | None = None
        try:
            scope = variant_of(study, self._corner).scope
        except ModelError:
            return
        if not _shapes_the_structure(scope, {item.value.parameter for item in self._corner}):
            with naming(scope, "exact"):
                self._structure = Structure(scope)

    @property
    def is_compiled(self) -> bool:
        return self._structure is not None

    def figures(self, columns: Sequence[Floats], *, with_rate: bool = False, peak_only: bool = False) -> Figures:
        """``columns`` has the numbers of each axis. A row that makes no valid model raises its ``ModelError``."""
        structure, size = self._structure, len(columns[0])
        step = max(1, _NUMBERS_AT_ONCE // len(structure.slots)) if structure else 1
        parts = []
        for start in track(range(0, size, step), "Evaluating"):
            rows = [column[start : start + step] for column in columns]
            parts.append(self._compiled(structure, rows, with_rate, peak_only) if structure else self._alone(rows))
        pfd_avg, pfd_max, pfh = (
            None if any(part is None for part in figure) else np.concatenate(figure)
            for figure in zip(*parts, strict=True)
        )
        assert pfd_max is not None
        return Figures(pfd_avg, pfd_max, pfh)

    def _compiled(self, structure: Structure, rows: Sequence[Floats], with_rate: bool, peak_only: bool) -> Figures:
        batch = Batch.varied(structure, {item.value: row for item, row in zip(self._corner, rows, strict=True)})
        if peak_only and (peaks := peaks_of(structure, batch)) is not None:
            return Figures(None, peaks, None)
        found = Averages(structure, batch, with_rate=with_rate and structure.scope.has_rates)
        return Figures(found.pfd_avg, found.pfd_max, found.pfh)

    def _alone(self, row: Sequence[Floats]) -> Figures:
        settings = [axis(float(number[0])) for axis, number in zip(self._axes, row, strict=True)]
        found = variant_of(self._study, settings).outcome().averages
        return Figures(found.pfd_avg, found.pfd_max, found.pfh)


def _tightest(axis: Axis, lowest: float, highest: float) -> Setting:
    setting = axis(highest)
    parameter = PARAMETERS[setting.value.parameter]
    return axis(lowest) if parameter.is_void_at_zero else setting


def _shapes_the_structure(scope: Scope, varied: set[str]) -> bool:
    """Whether the numbers of some parameters decide more than terms and calendars, so that each row must be built."""
    in_turn = any(vote.sequential for vote in scope.votes) and not varied.isdisjoint(DURATIONS)
    subtracts = not varied.isdisjoint({"lambda_d", "mttf_d"}) and "lambda_dd" in scope.parameters
    in_field = "failures" in scope.parameters and not varied.isdisjoint({*RATES, "dc"})
    return in_turn or subtracts or in_field or (not varied.isdisjoint(BETAS) and _compares_betas(scope))


def _compares_betas(scope: Scope) -> bool:
    """Chains of pair causes, and votes over the same children, get their structure from which beta is the higher."""
    with_cause = [frozenset(vote.children) for vote in scope.votes if vote.cause]
    return len(set(with_cause)) < len(with_cause) or (scope.has_links and any(not cause.vote for cause in scope.causes))
