"""The conditions of a hazard that come from the hardware of its functions.

A low PFDavg alone earns no credit. The architecture and the systematic capability of a function must allow the SIL in
whose band that PFDavg lies. So each hazard is tried again, with each function no better than its hardware supports.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rbd.analysis.lopa.figures import HazardFigures
from rbd.analysis.lopa.functions import HIGHEST_LOW_DEMAND_RATE
from rbd.analysis.study import Study, once
from rbd.analysis.verification.conditions import (
    Condition,
    capability_condition,
    internal_hft_condition,
    remedies_for_capability,
)
from rbd.analysis.verification.criteria import ARCHITECTURE, CAPABILITY, capabilities, elements_in
from rbd.analysis.verification.hardware import elements_of
from rbd.analysis.verification.verdict import needs_of
from rbd.bands import band_name, figure
from rbd.model.justifications import reasons_for
from rbd.model.scenarios import unprotected_frequency


class _Support(NamedTuple):
    """The highest SIL that one function is shown to support, unless the ``condition`` is settled."""

    function: str
    condition: str
    sil: int
    reason: str
    justification: str = ""

    @property
    def lowest_pfd(self) -> float:
        """The lower edge of the band. Without a SIL, a function earns no more than a risk reduction of 10."""
        return math.pow(10, -1 - self.sil)


@once
def _supports_of(study: Study, high_demand: bool) -> list[_Support]:
    """Return what limits the SIL of a function, apart from its figure."""
    function, scope, elements = study.block, study.scope, elements_in(study)
    needs = needs_of(study, None)._replace(high_demand=high_demand)
    of_elements = [element.highest_sil(needs.route, high_demand) for element in elements]
    if_unknown = 0 if needs.sil else 4  # As for a function, the data are needed only where a SIL is required.
    allowed = {
        ARCHITECTURE: min(if_unknown if sil is None else sil for sil in of_elements),
        CAPABILITY: min(filter(None, capabilities(scope, elements).values()), default=4),
    }
    supports = [
        _Support(function, "rrf_band", sil, f"The {criterion} of {function} allows {band_name(sil)}")
        for criterion, sil in allowed.items()
    ]
    if reason := capability_condition(study, needs):
        supports.append(_Support(function, "capability", 0, f"In {function}: {reason}"))
    if allowed[ARCHITECTURE] >= (needs.sil or 0) and (reason := internal_hft_condition(study, needs)):
        without = elements_of(scope, {component.key for component in scope.components})
        sil = min(element.highest_sil(needs.route, high_demand) or 0 for element in without)
        supports.append(_Support(function, "internal_hft", sil, f"In {function}: {reason}"))
    return [item._replace(justification=" ".join(reasons_for(study.model, scope, item.condition))) for item in supports]


def conditions_of_hardware(figures: HazardFigures, hazard: str, demand_rates: Mapping[str, float]) -> list[Condition]:
    """Return the conditions under which a hazard that is met may take the credit of its functions.

    A justification for a function holds for the hazard too. The author can also give one for the hazard.
    """
    supports = list(_supports_below_credit(figures, hazard, demand_rates))
    still_open = [item for item in supports if not item.justification]
    frequency = _frequency_within(figures, hazard, still_open) if still_open else 0.0
    if figures.tolerates(hazard, frequency):
        frequency = _frequency_within(figures, hazard, supports) if len(still_open) < len(supports) else 0.0
        supports = [item for item in supports if item.justification and not figures.tolerates(hazard, frequency)]
    conditions = []
    for name in dict.fromkeys(item.condition for item in supports):
        own = [item for item in supports if item.condition == name]
        unanswered = [item for item in own if not item.justification]
        reasons = " ".join(f"{item.reason}." for item in unanswered or own)
        outcome = f"With only the credit that the hardware is shown to support, the frequency is {figure(frequency)}/y."
        justification = "" if unanswered else " ".join(dict.fromkeys(item.justification for item in own))
        conditions.append(Condition(name, f"{reasons} {outcome}", justification))
    return conditions


def remedies_of_capability(figures: HazardFigures, hazard: str) -> list[str]:
    """Return the lines that would state the missing systematic capabilities in the functions of a hazard."""
    studies = map(figures.study_of, figures.required_within(hazard))
    lines = (line for study in studies if needs_of(study, None).sil for line in remedies_for_capability(study))
    return list(dict.fromkeys(lines))


def _supports_below_credit(
    figures: HazardFigures, hazard: str, demand_rates: Mapping[str, float]
) -> Iterator[_Support]:
    """Yield each limit of the hardware that the PFDavg of its function goes beyond."""
    stated = figures.model.justifications
    for function in figures.required_within(hazard):
        study = figures.study_of(function)
        high_demand = study.high_demand or demand_rates.get(function, 0.0) > HIGHEST_LOW_DEMAND_RATE
        for support in _supports_of(study, high_demand):
            if 0 < figures.pfd_of(function) < support.lowest_pfd:
                for_hazard = " ".join(stated.get((support.condition, hazard), ()))
                yield support._replace(justification=support.justification or for_hazard)


def _frequency_within(figures: HazardFigures, hazard: str, supports: Sequence[_Support]) -> float:
    """Return the frequency of a hazard if its functions were no better than some limits allow.

    Each scenario grows by the same factors as its functions. That is on the safe side where layers share tags.
    """
    factors: dict[str, float] = {}
    for item in supports:
        factors[item.function] = max(factors.get(item.function, 1.0), item.lowest_pfd / figures.pfd_of(item.function))
    total, layers_around = 0.0, figures.model.layers_around
    for scenario in figures.model.scenarios[hazard]:
        layers = set(scenario.layer_names)
        own = (
            factor for name, factor in factors.items() if not layers.isdisjoint([name, *layers_around.get(name, ())])
        )
        total += min(figures.frequency_of(scenario) * math.prod(own), unprotected_frequency(scenario))
    return total
