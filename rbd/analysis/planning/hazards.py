"""Keeps the limit that ``solve`` finds for a function from turning a hazard from met to not met."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

from rbd.analysis.lopa.guard import HazardGuard
from rbd.analysis.planning.scan import Scan, VariedFunction, aligned_below
from rbd.analysis.study import Study
from rbd.analysis.targets import Target
from rbd.analysis.variants import variant_of
from rbd.errors import ModelError
from rbd.language.settings import Address
from rbd.model.nodes import Node
from rbd.model.parameters import INTERVALS


class ScanWithHazards(Scan):
    """A scan in which a value meets the target only if the hazards of the function that are met today stay met.

    The parameter changes every layer that it reaches, because a type or a default can serve several layers.
    ``is_reached`` tells whether it reaches a layer.
    """

    def __init__(
        self,
        function: VariedFunction,
        target: Target,
        address: Address,
        guard: HazardGuard,
        is_reached: Callable[[Study], bool],
    ) -> None:
        super().__init__(function, target)
        model, self._guard, self._address = guard.model, guard, address
        hazards = model.hazards_guarded_by(function.study.block)
        complete = (name for name in hazards if all(layer.scope.has_data for layer in self._layers_of(name)))
        self.hazards = guard.met_among(complete)
        self._layers = list(dict.fromkeys(layer for hazard in self.hazards for layer in self._layers_of(hazard)))
        self._varied = list(filter(is_reached, self._layers))
        self._shares: dict[float, list[float]] = {}

    def _layers_of(self, hazard: str) -> list[Study]:
        scenarios = self._guard.model.scenarios[hazard]
        return [self._guard.figures.study_of(layer) for scenario in scenarios for layer in scenario.layer_names]

    def achieved(self, values: Sequence[float]) -> list[float]:
        """Return the figure of the function at each value, or more if a hazard is nearer to its own limit."""
        if not self.hazards:
            return super().achieved(values)
        self._evaluate([value for value in dict.fromkeys(values) if value not in self._shares])
        own = super().achieved(values)
        return [
            max(figure, self._target.limit * max(self._shares[value]))
            for value, figure in zip(values, own, strict=True)
        ]

    def _evaluate(self, values: Sequence[float]) -> None:
        """Find the frequency of each hazard at some values, as a share of its tolerable frequency."""
        trials = {}
        for value in values:
            try:
                trials[value] = self._nodes_at(value)
            except ModelError:
                self._shares[value] = [math.inf] * len(self.hazards)
        found = iter(self._guard.frequencies([(name, nodes) for nodes in trials.values() for name in self.hazards]))
        for value in trials:
            self._shares[value] = [next(found) / self._guard.figures.tolerable(name) for name in self.hazards]

    def _nodes_at(self, value: float) -> dict[str, Node]:
        scopes = (variant_of(layer, [self._address.set_to(value)]).scope for layer in self._varied)
        return {key: scope.nodes[key] for scope in scopes for key in scope.order}

    def tightened(self, end: float, inward: Sequence[float], as_interval: bool) -> tuple[float | None, str | None]:
        """Move one end of the values that meet the target inward, until the hazards are met too.

        Args:
            end: The last value that meets the target of the function alone.
            inward: Further such values, with the nearest to that end first.
            as_interval: Whether the end is a longest interval. A shorter interval can then be worse for a hazard,
                because it brings the tests of two layers into step.

        Returns:
            The new end, which is None if no value will do, and the hazard that has moved the end, if any has.
        """
        if not self.hazards:
            return end, None
        components = (item for layer in self._layers for item in layer.scope.components)
        intervals = {item.number(name) for item in components for name in INTERVALS} - {0} if as_interval else set()
        tried = [*(value for value in aligned_below(end, intervals) if value > min(inward, default=end)), end]
        first_missing = self.first(tried, meets=False, at_once=len(tried))
        if first_missing is None:
            return end, None
        bad = tried[first_missing]
        _, hazard = max(zip(self._shares[bad], self.hazards, strict=True))
        safer = [value for value in inward if abs(value - end) > abs(bad - end)]
        good = self.first(safer, meets=True, at_once=1)
        return None if good is None else self.first_crossing([safer[good], bad], intervals).value, hazard
