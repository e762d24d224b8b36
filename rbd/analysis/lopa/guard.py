"""Tells whether a change to a plant would turn a hazard from met to not met."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cached_property

from rbd.analysis.lopa.figures import HazardFigures, prepare_together
from rbd.analysis.lopa.verdict import unjustified_assumptions
from rbd.methods.reuse import component_figures_key, vote_figures_key
from rbd.model.model import Model
from rbd.model.nodes import Node, Vote

_AT_ONCE = 500
"""So many trials are evaluated together, which bounds the memory."""


class HazardGuard:
    """The hazards of a model that are met, against which many changes can be tried.

    Only the hazards that a change reaches are evaluated again. For a model without hazards, nothing is calculated.
    A better layer does not always give a lower frequency: a new interval can bring the tests of two layers into step.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.figures = HazardFigures(model)
        self._is_met: dict[str, bool] = {}
        self._needs_no_assumption: dict[str, bool] = {}

    @cached_property
    def _hazards_by_node(self) -> dict[str, dict[str, None]]:
        index: dict[str, dict[str, None]] = {}
        for layer, hazards in self.model.hazards_by_layer.items():
            for key in self.figures.study_of(layer).scope.order:
                index.setdefault(key, {}).update(dict.fromkeys(hazards))
        return index

    def hazards_holding(self, keys: Iterable[str]) -> list[str]:
        """Return the hazards that have any of some components or votes in a layer."""
        return list(dict.fromkeys(hazard for key in keys for hazard in self._hazards_by_node.get(key, ())))

    def met_among(self, hazards: Iterable[str]) -> list[str]:
        """Return those of some hazards that are met before any change."""
        hazards = list(hazards)
        if unknown := [hazard for hazard in hazards if hazard not in self._is_met]:
            self.figures.prepare(unknown, with_layers=False)
            self._is_met.update((hazard, self.figures.is_met(hazard)) for hazard in unknown)
        return [hazard for hazard in hazards if self._is_met[hazard]]

    def frequencies(self, trials: Sequence[tuple[str, Mapping[str, Node]]]) -> list[float]:
        """Return the frequency of each hazard when some nodes, by their keys, take the place of the model's.

        If a hazard is met today without its unjustified assumptions, its frequency is without them too. The frequency
        is infinite if ``exact`` refuses it.
        """
        unknown = [hazard for hazard in dict(trials) if hazard not in self._needs_no_assumption]
        today = _frequencies([(self.figures, item, unjustified_assumptions(self.figures, item)) for item in unknown])
        self._needs_no_assumption.update(zip(unknown, map(self.figures.tolerates, unknown, today), strict=True))
        found = []
        for start in range(0, len(trials), _AT_ONCE):
            variants = [
                (HazardFigures(self.model, changed=nodes), hazard) for hazard, nodes in trials[start : start + _AT_ONCE]
            ]
            found += _frequencies(
                [
                    (*pair, unjustified_assumptions(*pair) if self._needs_no_assumption[pair[1]] else [])
                    for pair in variants
                ]
            )
        return found

    def lost_in(self, changed: Model) -> list[str]:
        """Return the hazards that are no longer met in a changed model, which must have the same scenarios."""
        if not self.model.hazards:
            return []
        differing = (key for key in self._hazards_by_node if _content(self.model, key) != _content(changed, key))
        return _not_met(HazardFigures(changed), self.met_among(self.hazards_holding(differing)))


def _frequencies(cases: Sequence[tuple[HazardFigures, str, Sequence[str]]]) -> list[float]:
    """Return the frequency of each hazard in its own figures, without the assumptions that its case names."""
    prepare_together((figures, item) for figures, hazard, names in cases for item in figures.remainders(hazard, names))
    found = (figures.cautious_frequency(hazard, names) for figures, hazard, names in cases)
    return [math.inf if frequency is None else frequency for frequency in found]


def _not_met(figures: HazardFigures, hazards: list[str]) -> list[str]:
    figures.prepare(hazards, with_layers=False)
    return [hazard for hazard in hazards if not figures.is_met(hazard)]


def _content(model: Model, key: str) -> Hashable:
    """Return all that one node of a model adds to a frequency, or None if the model has no such node."""
    node = model.nodes.get(key)
    if node is None:
        return None
    statements = [(cause.members, cause.shares) for cause in model.causes_by_member.get(key, ())]
    numbers = vote_figures_key(node) if isinstance(node, Vote) else component_figures_key(node)
    return numbers, node.children, *statements
