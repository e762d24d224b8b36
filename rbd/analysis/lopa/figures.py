"""The figures of the hazards of one model. Every frequency here is per year.

    product   = Σ over the scenarios of  frequency · modifiers · Π PFDavg(layer)
    frequency = Σ over the scenarios of  frequency · modifiers · mean over time of P(every layer has failed)

The product is the worksheet's view, which takes the layers to be independent and ignores the failed tags.
"""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import takewhile
from types import MappingProxyType
from typing import Any, cast

from rbd.analysis.batches import outcomes_of
from rbd.analysis.channels import channel_pfd
from rbd.analysis.study import Study, evaluate_together
from rbd.bands import rounded
from rbd.errors import REFUSALS
from rbd.methods import exact, naming_refusals
from rbd.model.assumptions import assumptions_made, with_alternatives
from rbd.model.assumptions.assumption import Context
from rbd.model.assumptions.layers import OF_LAYERS
from rbd.model.declarations import Scenario
from rbd.model.model import Model
from rbd.model.nodes import Node
from rbd.model.outage import Certain, State, in_outage, nodes_in_state
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.model.scenarios import layers_in_parallel, unprotected_frequency
from rbd.model.scope import Scope
from rbd.model.variants import edited

_IN_SERVICE: Mapping[str, State] = MappingProxyType({})


class Protection:
    """The layers of a scenario in parallel, with the tags that have failed when the scenario starts.

    The scenarios of a hazard that differ only in their frequencies and modifiers share one such object.
    """

    def __init__(self, scope: Scope, failed: Mapping[str, State], context: Context) -> None:
        self.scope = scope
        self.failed = failed
        self._context = context
        self._variants: dict[frozenset[str], Scope | Certain] = {}

    @cached_property
    def assumptions(self) -> dict[str, Sequence[str]]:
        """The name of each assumption that the layers make, with the keys of the components or votes concerned."""
        return assumptions_made(self.scope, self._context, OF_LAYERS) if self.scope.has_data else {}

    def remainder(self, without: Collection[str] = ()) -> Scope | Certain:
        """Return what the failed tags leave of the layers, with the cautious alternatives of some assumptions.

        The alternatives come first. A beta that they add then also lets the twins of a failed tag fail with that tag.
        """
        made = frozenset(without).intersection(self.assumptions) if without else frozenset()
        names = frozenset(without) if made and len(without) > 1 else made
        if names not in self._variants:
            scope = self._with_alternatives(names)
            self._variants[names] = in_outage(scope, self.failed) if self.failed else scope
        return self._variants[names]

    def cautious_remainders(self, without: Collection[str]) -> Iterator[Scope | Certain]:
        """Yield the remainder with all the assumptions, without some together, and without each of these alone."""
        alone = ([name] for name in self.assumptions if name in without) if without else ()
        return map(self.remainder, [(), without, *alone])

    def _with_alternatives(self, names: frozenset[str]) -> Scope:
        if len(names) != 1:
            return with_alternatives(self.scope, self._context, names, OF_LAYERS) if names else self.scope
        (name,) = names
        return edited(self.scope, OF_LAYERS[name].alternative(self.scope, self._context, self.assumptions[name]))


class HazardFigures:
    """The figures of the hazards of a model, each of which is calculated once, when it is first asked for.

    Args:
        model: The model.
        studies: Studies of its functions that exist already, so that their figures are not calculated again.
        changed: Components and votes that take the place of the model's own, by their keys.

    A figure raises one of ``REFUSALS`` if ``exact`` cannot give it, and a ``ModelError`` if failure data are missing.
    """

    def __init__(self, model: Model, studies: Iterable[Study] = (), changed: Mapping[str, Node] | None = None) -> None:
        self.model = model
        self._nodes: Mapping[str, Node] = (
            ChainMap(dict(changed), cast("dict[str, Node]", model.nodes)) if changed else model.nodes
        )
        self._studies = {study.block: study for study in studies}
        self._protections: dict[tuple[object, ...], Protection] = {}
        self._chances: dict[Scope, float] = {}
        self._in_outages: dict[tuple[object, ...], Scope | Certain] = {}
        self._pfds: dict[str, float] = {}
        self.verdicts: dict[str, Any] = {}
        """The verdict on each hazard that has been judged. ``rbd.analysis.lopa.verdict`` fills this in."""

    def prepare(self, hazards: Iterable[str], *, with_assumptions: bool = False, with_layers: bool = True) -> None:
        """Evaluate some hazards in batches, which is much faster than asking for their figures one by one."""
        scenarios = [scenario for hazard in hazards for scenario in self.model.scenarios[hazard] if scenario.layers]
        if with_layers:
            layers = dict.fromkeys(layer for scenario in scenarios for layer in scenario.layer_names)
            evaluate_together(list(map(self.study_of, layers)), with_assumptions=False)
        remainders: list[Scope | Certain] = []
        for protection in dict.fromkeys(map(self.protection_of, scenarios)):
            if protection.scope.has_data:
                remainders.append(protection.remainder())
                if with_assumptions and protection.assumptions:
                    remainders += [protection.remainder([name]) for name in protection.assumptions]
                    remainders.append(protection.remainder(OF_LAYERS))
        prepare_together((self, remainder) for remainder in remainders)

    def remainders(
        self, hazard: str, without: Collection[str] = (), states: Mapping[str, State] = _IN_SERVICE
    ) -> Iterator[Scope | Certain]:
        """Yield what must be evaluated for the frequency of a hazard in an outage, or without some assumptions."""
        for scenario in self.model.scenarios[hazard]:
            if scenario.layers and (protection := self.protection_of(scenario)).scope.has_data:
                yield from [self._in_outage(protection, states)] if states else protection.cautious_remainders(without)

    # The worksheet's view

    def study_of(self, layer: str) -> Study:
        """Return the study of one layer by itself."""
        if layer not in self._studies:
            is_changed = self._nodes is not self.model.nodes
            variant = Scope(self._nodes, layer, self.model.causes_by_member) if is_changed else None
            self._studies[layer] = Study(self.model, layer, variant=variant)
        return self._studies[layer]

    def pfd_of(self, layer: str) -> float:
        """Return the PFDavg of one layer by itself."""
        if layer not in self._pfds:
            self._pfds[layer] = self.study_of(layer).outcome().pfd_avg
        return self._pfds[layer]

    def tolerable(self, hazard: str) -> float:
        """Return the tolerable frequency of a hazard."""
        return rounded(self.model.hazards[hazard].tolerable.number * HOURS_PER_YEAR)

    def tolerates(self, hazard: str, frequency: float | None) -> bool:
        """Tell whether a frequency meets a hazard's tolerable frequency. A frequency that is not known does not."""
        return frequency is not None and rounded(frequency) <= self.tolerable(hazard)

    def product_of(self, scenario: Scenario, pfd_of: Callable[[str], float] | None = None) -> float:
        """Return the product of one scenario. ``pfd_of`` gives the layers other figures than their own."""
        return unprotected_frequency(scenario) * math.prod(map(pfd_of or self.pfd_of, scenario.layer_names))

    def product(self, hazard: str, pfd_of: Callable[[str], float] | None = None) -> float:
        """Return the product of a hazard, which is the sum of those of its scenarios."""
        return sum(self.product_of(scenario, pfd_of) for scenario in self.model.scenarios[hazard])

    def functions_of(self, hazard: str) -> list[str]:
        """Return the layers of a hazard that are functions, or other blocks with a requirement."""
        layers = (layer for scenario in self.model.scenarios[hazard] for layer in scenario.layer_names)
        return [layer for layer in dict.fromkeys(layers) if self.model.is_assessed(layer)]

    def required_within(self, hazard: str) -> list[str]:
        """Return the blocks with a requirement that are layers of a hazard, or that stand inside its layers."""
        layers = dict.fromkeys(layer for scenario in self.model.scenarios[hazard] for layer in scenario.layer_names)
        keys = (key for layer in layers for key in self.study_of(layer).scope.order)
        return list(dict.fromkeys(key for key in keys if key in self.model.requirements))

    def need(self, hazard: str, function: str) -> float:
        """Return the highest PFDavg of a function with which the product of a hazard is tolerable.

            need = (tolerable − product of the other scenarios) / product of its own scenarios if it always failed

        It is 0 if the other scenarios use up the tolerable frequency. At 1 or more, the hazard needs nothing of it.
        """

        def if_always_failed(layer: str) -> float:
            return 1.0 if layer == function else self.pfd_of(layer)

        own = others = 0.0
        for scenario in self.model.scenarios[hazard]:
            if function in scenario.layer_names:
                own += self.product_of(scenario, if_always_failed)
            else:
                others += self.product_of(scenario)
        tolerable = self.tolerable(hazard)
        if rounded(others) >= tolerable:
            return 0.0
        return rounded((tolerable - others) / own) if own else 1.0

    def strictest_need(self, function: str) -> tuple[float, str] | None:
        """Return the lowest PFDavg that any hazard needs of a function, and that hazard. It is None with no hazard."""
        hazards = self.model.hazards_by_layer.get(function, ())
        return min(((self.need(hazard, function), hazard) for hazard in hazards), default=None)

    def demand_rate(self, function: str) -> float:
        """Return how often a year the scenarios call on a function, after the layers that are listed before it."""
        rate = 0.0
        own = {function, *self.model.layers_around.get(function, ())}
        for hazard in self.model.hazards_guarded_by(function):
            for scenario in self.model.scenarios[hazard]:
                if not own.isdisjoint(layers := scenario.layer_names):
                    earlier = math.prod(map(self.pfd_of, takewhile(lambda layer: layer not in own, layers)))
                    rate += scenario.frequency.number * HOURS_PER_YEAR * earlier
        return rounded(rate)

    # The layers together

    def protection_of(self, scenario: Scenario) -> Protection:
        """Return the layers of a scenario in parallel. The scenario must have a layer."""
        failed = [tag.name for tag in scenario.failed]
        key = (scenario.hazard.name, scenario.layer_names, *failed)
        if key not in self._protections:
            scope = layers_in_parallel(self.model, scenario, self._nodes)
            states = nodes_in_state(self._nodes, dict.fromkeys(failed, State.FAILED))
            self._protections[key] = Protection(scope, states, Context(self.model.facts, False, False, channel_pfd))
        return self._protections[key]

    def frequency_of(self, scenario: Scenario, states: Mapping[str, State] = _IN_SERVICE) -> float:
        """Return how often one scenario leads to its hazard, while the tags in ``states`` are out of service."""
        if not scenario.layers:
            return unprotected_frequency(scenario)
        protection = self.protection_of(scenario)
        protection.scope.require_data()
        remainder = self._in_outage(protection, states) if states else protection.remainder()
        return unprotected_frequency(scenario) * self._chance_of_failure(remainder)

    def _in_outage(self, protection: Protection, states: Mapping[str, State]) -> Scope | Certain:
        """Return what an outage leaves of some layers. A tag whose failure starts the scenario counts as failed."""
        key = (protection, *states.items())
        if key not in self._in_outages:
            all_states = {**nodes_in_state(self._nodes, states), **protection.failed}
            self._in_outages[key] = in_outage(protection.scope, all_states)
        return self._in_outages[key]

    def frequency(self, hazard: str, states: Mapping[str, State] = _IN_SERVICE) -> float:
        """Return the frequency of a hazard by ``exact``, while the tags in ``states`` are out of service."""
        return sum(self.frequency_of(scenario, states) for scenario in self.model.scenarios[hazard])

    def is_met(self, hazard: str) -> bool:
        """Tell whether the frequency of a hazard is tolerable. A hazard that ``exact`` refuses is not met."""
        try:
            return self.tolerates(hazard, self.frequency(hazard))
        except REFUSALS:
            return False

    def cautious_frequency(self, hazard: str, without: Collection[str]) -> float | None:
        """Return the frequency without some assumptions, or None if ``exact`` refuses their alternatives.

        No scenario is taken to be rarer than it is with all its assumptions, or without only one of them.
        """
        total = 0.0
        for scenario in self.model.scenarios[hazard]:
            chance = 1.0
            if scenario.layers:
                try:
                    chance = max(
                        map(self._chance_of_failure, self.protection_of(scenario).cautious_remainders(without))
                    )
                except REFUSALS:
                    return None
            total += unprotected_frequency(scenario) * chance
        return total

    def _chance_of_failure(self, remainder: Scope | Certain) -> float:
        """Return the mean over time of the probability that every layer has failed."""
        if isinstance(remainder, Certain):
            return float(remainder is Certain.DEFEATED)
        if remainder not in self._chances:
            with naming_refusals(remainder, "exact"):
                (outcome,) = exact.Alike([remainder], []).evaluate(with_rate=False, traces=False)
            self._chances[remainder] = outcome.pfd_avg
        return self._chances[remainder]


def prepare_together(wanted: Iterable[tuple[HazardFigures, Scope | Certain]]) -> None:
    """Evaluate the remainders of some figures in batches. The figures may be those of many variants of one plant."""
    owners = {item: figures for figures, item in wanted if isinstance(item, Scope) and item not in figures._chances}
    for scope, outcome in outcomes_of(owners, task="Evaluating hazards", with_rate=False, traces=False).items():
        owners[scope]._chances[scope] = outcome.pfd_avg
