"""Says what limits a function that no option can bring to its requirement."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from rbd.analysis.design_options.levers import Lever, Steps
from rbd.analysis.design_options.plant import Plant
from rbd.analysis.design_options.search import MOST_CHANGES
from rbd.analysis.design_options.trials import TooLargeError, Trials
from rbd.analysis.design_options.wording import and_list
from rbd.analysis.planning.obstacles import obstacles
from rbd.analysis.study import Study
from rbd.analysis.targets import strictest_target
from rbd.analysis.verification.criteria import ARCHITECTURE, CAPABILITY, NOT_ASSESSED, NOT_MET
from rbd.bands import figure
from rbd.errors import REFUSALS, ModelError
from rbd.model.subsystems import outer_children

_MOST_OBJECTIONS = 3
_MOST_OBSTACLES = 2
_ADVICE = {
    ARCHITECTURE: (
        "A change of the tests cannot correct that. The function needs more fault tolerance, or devices with "
        "better diagnostics."
    ),
    CAPABILITY: (
        "Tests and redundancy cannot correct that. The function needs a device type of the same kind with a higher sc."
    ),
}


def limits_of(plant: Plant, trials: Trials, levers: Sequence[Lever], objections: Iterable[str]) -> list[str]:
    """Return sentences on the failing criteria, on what remains of the figure, and on the changes that were refused."""
    figure_check, *hardware_checks = plant.verdict(trials.study).checks
    sentences = []
    for check in hardware_checks if trials.needs.sil else ():
        if check.status == NOT_MET:
            sentences.append(f"Its {check.criterion} is not met: {check.achieved}. {_ADVICE[check.criterion]}")
        elif (check.criterion, check.status) == (ARCHITECTURE, NOT_ASSESSED):
            sentences.append(f"Its architecture is not assessed, because there is {check.achieved}.")
    if figure_check.status == NOT_ASSESSED:
        sentences.append(f"Its {figure_check.criterion} is not assessed, because it {figure_check.achieved}.")
    elif figure_check.status == NOT_MET:
        with suppress(TooLargeError, ModelError, *REFUSALS):
            sentences += _what_remains(plant, trials, _strongest_steps(trials, levers))
    if trials.rests_on:
        names = and_list(sorted(trials.rests_on))
        sentences.append(
            f"Some changes would be enough, but they rest on an assumption that is not justified: {names}."
        )
    sentences += [f"Some changes would be enough, but {objection}." for objection in objections][:_MOST_OBJECTIONS]
    return sentences or [f"No combination of up to {MOST_CHANGES} changes meets all the criteria of the function."]


def _strongest_steps(trials: Trials, levers: Sequence[Lever]) -> Steps:
    """Take the step that lowers the figure most, up to three times."""
    chosen: Steps = ()
    for _ in range(MOST_CHANGES):
        places = {step.lever.place for step in chosen}
        further = (step for lever in levers if lever.place not in places for step in lever.steps[-3:])
        longer = (tuple(sorted([*chosen, step], key=lambda item: levers.index(item.lever))) for step in further)
        candidates = [chosen, *filter(trials.is_allowed, longer)]
        trials.prepare(candidates)
        chosen = min(candidates, key=trials.figure)
    return chosen


def _what_remains(plant: Plant, trials: Trials, steps: Steps) -> Iterator[str]:
    """Yield the figure with the strongest steps, and the subsystem and the obstacles that make up most of it."""
    _, model = plant.with_steps(trials.study.block, steps)
    study = Study(model, trials.study.block)
    target, achieved = strictest_target(study.model, study.block), plant.verdict(study).achieved
    if achieved is None or target.is_met(achieved):
        return
    reached = f"{figure(achieved)}{target.unit}, where {figure(target.limit)}{target.unit} is needed"
    if steps:
        yield f"The changes that help most give {reached}: {'; '.join(step.change.text for step in steps)}."
    else:
        yield f"No change lowers the {target.quantity} of {reached}."
    children = outer_children(study.scope)
    if len(children) > 1:
        parts = {key: target.achieved(Study(study.model, key).result("exact")) or 0.0 for key in children}
        worst = max(parts, key=parts.__getitem__)
        tags = and_list(plant.tags.owners(trials.originals(study.scope.components_under(worst), steps)))
        yield f"{parts[worst] / sum(parts.values()):.0%} of that figure comes from {tags}."
    for obstacle in obstacles(study, target, "proof_test")[:_MOST_OBSTACLES]:
        yield f"{obstacle.share:.0%} is due to {obstacle.what}."
