"""The frequency of each hazard while some tags are out of service."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from rbd.analysis.lopa.figures import HazardFigures, prepare_together
from rbd.analysis.outages.tags import states_that_reach, tag_of
from rbd.errors import REFUSALS
from rbd.model.model import Model
from rbd.model.outage import State
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.progress import track

_NOTABLY_FEWER = 0.95
"""The hours of a hazard are worth a warning if they are below this share of the hours of its functions."""


class HazardInOutage(NamedTuple):
    """One hazard that an outage reaches. The frequencies are per year, and are None where ``exact`` refuses."""

    hazard: str
    states: Mapping[str, str]
    """The tags that reach its layers, each with "bypassed", "tripped" or "failed"."""
    frequency: float | None
    """Its frequency for as long as the outage lasts."""
    normal_frequency: float | None
    tolerable: float
    met: bool
    """Whether the frequency in this state is tolerable."""


def hazards_in_outage(figures: HazardFigures, states: Mapping[str, State]) -> Sequence[HazardInOutage]:
    """Return each hazard whose layers some tags reach. Those that are not tolerable in this state come first."""
    reached: dict[str, dict[str, State]] = {}
    for layer, hazards in figures.model.hazards_by_layer.items():
        reaching = states_that_reach(figures.study_of(layer), states)
        for hazard in hazards if reaching else ():
            reached.setdefault(hazard, {}).update(reaching)
    figures.prepare(reached, with_layers=False)
    results = [_assessed(figures, hazard, reached[hazard]) for hazard in track(list(reached), "Evaluating hazards")]
    return sorted(results, key=lambda result: result.met)


class HazardHours(NamedTuple):
    """A hazard whose margin an outage uses up sooner than that of its functions, with its own hours a year."""

    hazard: str
    hours: float


def hazards_with_fewer_hours(
    model: Model, hazards: Iterable[HazardInOutage], hours_of: Mapping[str, float]
) -> list[HazardHours]:
    """Return each hazard whose margin is used up before the hours of its functions are. The fewest hours come first.

        hours of a hazard = 8760 · (tolerable − normal frequency) / (frequency in this state − normal frequency)

    The hours of a function come from the product of the layers, so they miss a tag that several layers share. A hazard
    whose frequency is not known has no hours.
    """
    found, of_functions = [], _hours_of_guards(model, hours_of)
    for item in (item for item in hazards if not item.met):
        hours = 0.0
        if item.frequency is not None and item.normal_frequency is not None and item.normal_frequency < item.tolerable:
            hours = HOURS_PER_YEAR * (item.tolerable - item.normal_frequency) / (item.frequency - item.normal_frequency)
        if hours < _NOTABLY_FEWER * of_functions.get(item.hazard, 0.0):
            found.append(HazardHours(item.hazard, hours))
    return sorted(found, key=lambda item: item.hours)


def fewer_hours_by_bypass(
    figures: HazardFigures, hours_by_tag: Mapping[str, Mapping[str, float]]
) -> dict[str, list[HazardHours]]:
    """Make the same check for the bypass of each tag, by its key. ``hours_by_tag`` has the hours of its functions."""
    model = figures.model
    cases = {
        tag: [hazard for hazard, hours in _hours_of_guards(model, hours_of).items() if hours]
        for tag, hours_of in hours_by_tag.items()
    }
    figures.prepare({hazard: None for hazards in cases.values() for hazard in hazards}, with_layers=False)
    prepare_together(
        (figures, remainder)
        for tag, hazards in cases.items()
        for hazard in hazards
        for remainder in figures.remainders(hazard, states={tag: State.BYPASSED})
    )
    return {
        tag: hazards_with_fewer_hours(
            model, (_assessed(figures, hazard, {tag: State.BYPASSED}) for hazard in hazards), hours_by_tag[tag]
        )
        for tag, hazards in cases.items()
    }


def _hours_of_guards(model: Model, hours_of: Mapping[str, float]) -> dict[str, float]:
    """Return for each hazard the least hours among some functions that guard it."""
    least: dict[str, float] = {}
    for function, hours in hours_of.items():
        least.update((hazard, min(hours, least.get(hazard, hours))) for hazard in model.hazards_guarded_by(function))
    return least


def _assessed(figures: HazardFigures, hazard: str, states: Mapping[str, State]) -> HazardInOutage:
    normal = during = None
    try:
        normal = figures.frequency(hazard)
        during = figures.frequency(hazard, states)
    except REFUSALS:
        pass  # A frequency that is not known is shown so, and is not tolerable.
    else:
        if State.TRIPPED not in states.values():  # A device that cannot act never earns credit.
            during = max(during, normal)
    names = {tag_of(key): state.value for key, state in states.items()}
    return HazardInOutage(hazard, names, during, normal, figures.tolerable(hazard), figures.tolerates(hazard, during))
