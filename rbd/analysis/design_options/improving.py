"""The design options of the functions that do not meet their requirements."""

from __future__ import annotations

from dataclasses import replace

from rbd.analysis.defaults import DESIGN_OPTIONS
from rbd.analysis.design_options.confirming import Confirmation, standing_of
from rbd.analysis.design_options.hardware import HardwareLevers
from rbd.analysis.design_options.limiting import limits_of
from rbd.analysis.design_options.maintenance import maintenance_levers
from rbd.analysis.design_options.plant import Plant
from rbd.analysis.design_options.result import Improvement
from rbd.analysis.design_options.search import Search
from rbd.analysis.design_options.trials import Trials
from rbd.analysis.design_options.wording import and_list
from rbd.analysis.study import Study, once
from rbd.analysis.targets import targets_text
from rbd.analysis.verification.verdict import choices, to_assess
from rbd.arguments import checked
from rbd.errors import UsageError
from rbd.memory import without_collecting
from rbd.model.model import Model
from rbd.progress import track
from rbd.records import Results


@checked
@without_collecting()
def improve(
    model: Model, *, block: str | None = None, route: str | None = None, most: int | None = DESIGN_OPTIONS
) -> Results[Improvement]:
    """Find the smallest changes with which each function that is not met would meet its requirement.

    Args:
        model: From :func:`rbd.load` or :func:`rbd.parse`. It needs at least one requirement.
        block: Take this block alone. It is in the result even if it is met.
        route: ``"61511"`` (the default), ``"1H"`` or ``"2H"``, for the requirements that name none.
        most: How many options to list for each function. None lists them all, however little a change gains.

    Example:
        >>> import rbd
        >>> model = rbd.parse("XV-1: (lambda_du = 3000 FIT, proof_test = 1 y)\\nTrip = XV-1\\nrequire Trip(sil = 2)")
        >>> for option in rbd.improve(model)[0].options:
        ...     print(option.text)
        Proof test XV-1 every 6 months, instead of every year.
        Add a second valve in line with XV-1 (1oo2, β = 10%).
    """
    if most is not None and most < 1:
        raise UsageError("Ask for at least one option.", code="bad_number_of_options")
    plant = Plant(model, choices("exact", route)[1])
    studies = [study for study in to_assess(model, block) if study.block in model.requirements]
    if not studies:
        example = model.select(block)[0]
        raise UsageError(
            f"There is no requirement to meet. Add one, as in: require {example}(sil = 2)",
            code="no_requirement",
            subjects=[example],
        )
    wanted = [study for study in track(studies, "Verifying") if block is not None or not plant.verdict(study).met]
    return Results(_improvement(plant, study, most) for study in track(wanted, "Finding options"))


@once
def improvement_of(study: Study, route: str | None = None, most: int | None = DESIGN_OPTIONS) -> Improvement:
    """Return the design options of a study's function. The study must be of a whole model, and not of a variant."""
    assert study.scope.nodes is study.model.nodes, "An option is added to a model, so it would undo a variant's edits."
    return _improvement(Plant(study.model, route), study, most)


def _improvement(plant: Plant, study: Study, most: int | None) -> Improvement:
    verdict = plant.verdict(study)
    today = standing_of(study, verdict, plant.costs_as_loaded)
    found = Improvement(
        study.block, targets_text(verdict.targets), verdict.met, study.high_demand, today, warnings=study.model.warnings
    )
    if verdict.met is not False:
        return found
    trials = Trials(plant, plant.study(study.block))
    hardware, confirmation = HardwareLevers(plant, trials.study), Confirmation(plant, trials)
    search = Search(trials, [*maintenance_levers(plant, trials.study), *hardware.levers], confirmation.option_of, most)
    if hardware.unnamed:
        search.left_out.append(f"No statement can add a copy of {and_list(hardware.unnamed)}, so that was not tried.")
    return replace(
        found,
        options=tuple(search.options),
        shortfalls=tuple(check.criterion for check in verdict.checks if check.status == verdict.status),
        limits=() if search.options else tuple(limits_of(plant, trials, search.levers, confirmation.objections)),
        left_out=tuple(search.left_out),
        can_search_further=most is not None and bool(search.left_out),
    )
