"""What a model's partial stroke tests are worth."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from rbd.analysis.planning.scan import INTERVAL_STEPS, first_crossing, whole_months
from rbd.analysis.planning.solve import Trial
from rbd.analysis.study import Study
from rbd.analysis.targets import Target
from rbd.analysis.variants import on_node, stroked, without_strokes
from rbd.errors import UsageError
from rbd.methods.result import Result
from rbd.model.model import Model
from rbd.notices import Notice
from rbd.progress import track


class Extension(NamedTuple):
    """A longer proof test interval in hours, as a multiple of the present one, and in checked whole months.

    It is not ``bounded`` if no interval up to a hundred years uses up the gain.
    """

    proof_test: float
    factor: float
    months: int | None
    bounded: bool


@dataclass(frozen=True)
class StrokeBenefit:
    """``proof_test`` is the shortest interval of the stroked ``components``, which are all stretched alike."""

    block: str
    components: tuple[str, ...]
    with_pst: Result
    without_pst: Result
    proof_test: float
    same_mean: Extension
    same_peak: Extension
    warnings: tuple[Notice, ...]

    @property
    def gain(self) -> float:
        """Börcsök's B: by how much the peak is lower."""
        return (self.without_pst.pfd_max or 0.0) - (self.with_pst.pfd_max or 0.0)

    @property
    def relative_gain(self) -> float:
        return self.gain / self.without_pst.pfd_max if self.without_pst.pfd_max else 0.0


def pst(model: Model, *, block: str | None = None) -> list[StrokeBenefit]:
    """Compare each function that has partial stroke tests with itself without them, by ``exact``."""
    keys = model.select(block)
    plain = [key for key in keys if not stroked(model.scope(key))]
    if len(plain) == len(keys):
        raise UsageError(
            "No component has a partial stroke test. Give one with rates a pst and a pst_coverage, "
            "as in --set pst=3months --set pst_coverage=60%."
        )
    common = [Notice("Left out, because it has no partial stroke tests", plain, note=True)] if plain else []
    return [_benefit(model, key, common) for key in track([key for key in keys if key not in plain], "Comparing")]


def _benefit(model: Model, key: str, common: list[Notice]) -> StrokeBenefit:
    study = Study(model, key)
    components = stroked(study.scope)
    shortest = min(component.proof_interval for component in components)
    with_pst, without = study.result("exact"), without_strokes(study).result("exact")
    trial = Trial(
        model,
        key,
        lambda hours: [on_node(item.key, "proof_test", item.proof_interval / shortest * hours) for item in components],
        "exact",
    )

    def extension(target: Target) -> Extension:
        meets = trial.meets(target)
        steps = [shortest, *(step for step in INTERVAL_STEPS if step > shortest)]
        hours, bounded = first_crossing(meets, steps, trial.other_intervals(shortest))
        return Extension(hours, hours / shortest, whole_months(meets, hours), bounded)

    return StrokeBenefit(
        block=key,
        components=tuple(component.key for component in components),
        with_pst=with_pst,
        without_pst=without,
        proof_test=shortest,
        same_mean=extension(Target("pfd", without.pfd_avg)),
        same_peak=extension(Target("peak", without.pfd_max or 0.0)),
        warnings=(*with_pst.warnings, *common),
    )
