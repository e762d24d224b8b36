"""What the searches for the design options of all the functions of a plant share."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection
from functools import cached_property

from rbd.analysis.design_options.excerpt import excerpt_of
from rbd.analysis.design_options.levers import Steps, statements_of
from rbd.analysis.lopa.guard import HazardGuard
from rbd.analysis.plant_plan.groups import INTERVALS, Group, costs_of_tests, groups_of
from rbd.analysis.plant_plan.tags import Tags, with_settings_stated
from rbd.analysis.study import Study, share_hazards
from rbd.analysis.verification.verdict import Verdict, verdict_of
from rbd.loading import with_statements
from rbd.model.model import DEFAULT_CREDIT, Model
from rbd.model.nodes import Component
from rbd.model.parameters import HOURS_PER_YEAR

LARGE_PLANT = 50
"""In a plant with more functions than this, a change is tried on an excerpt of the model."""


class Plant:
    """A model as it stands today. Each fact is worked out when a search first needs it."""

    def __init__(self, loaded: Model, route: str | None = None) -> None:
        self._loaded = loaded
        self.route = route
        self._excerpts: dict[frozenset[str], Plant] = {}

    @cached_property
    def model(self) -> Model:
        """The model that the options are added to. Its overrides have become ``set`` statements, as in a saved option.

        An override would otherwise win over the statements of an option, and a copy of a tag would escape it.
        """
        return with_settings_stated(self._loaded)

    @cached_property
    def tags(self) -> Tags:
        """The tags of the model, with their parts."""
        return Tags(self.model)

    @cached_property
    def groups(self) -> list[Group]:
        """The groups of ``plan``. A group that no interval suits is left out."""
        scopes = (self.study(block).scope for block in self.model.requirements)
        return groups_of(self.model, scopes, self.tags, INTERVALS, refusing=False)[0]

    @cached_property
    def test_cost(self) -> float:
        """The cost a year of all the proof tests."""
        return math.fsum(yearly_test_costs(self.model).values())

    @cached_property
    def costs_as_loaded(self) -> dict[str, float]:
        """The cost a year of the proof tests of each component, in the model as it was loaded."""
        return yearly_test_costs(self._loaded)

    def study(self, block: str) -> Study:
        """Return the study of a function as it stands today."""
        return self._studies[block]

    @cached_property
    def _studies(self) -> dict[str, Study]:
        studies = [Study(self.model, block) for block in self.model.assessed]
        share_hazards(studies)
        return {study.block: study for study in studies}

    @cached_property
    def hazards(self) -> HazardGuard:
        """The hazards that are met today."""
        return HazardGuard(self.model)

    def verdict(self, study: Study) -> Verdict:
        """Return the verdict on a function, in this model or in a model with an option."""
        return verdict_of(study, "exact", self.route)

    @cached_property
    def _functions_by_component(self) -> dict[str, list[str]]:
        functions = defaultdict(list)
        for block in self.model.assessed:
            for component in self.study(block).scope.components:
                functions[component.key].append(block)
        return functions

    def functions_with(self, components: Collection[str]) -> list[str]:
        """Return the functions that hold any of some components, or that guard a hazard together with any of them."""
        holders = {block for key in components for block in self._functions_by_component.get(key, ())}
        holders.update(*map(self.hazards.figures.functions_of, self.hazards.hazards_holding(components)))
        return sorted(holders, key=self._places.__getitem__)

    @cached_property
    def _places(self) -> dict[str, int]:
        return {block: index for index, block in enumerate(self.model.assessed)}

    def with_steps(self, block: str, steps: Steps) -> tuple[Plant, Model]:
        """Return as much of the plant as some steps of one function can reach, and its model with those steps."""
        reached = self._around(block, steps)
        model = with_statements(reached.model, statements_of(steps))
        if reached is not self and model.facts != self.model.facts:  # These facts bear on every function.
            return self, with_statements(self.model, statements_of(steps))
        return reached, model

    def _around(self, block: str, steps: Steps) -> Plant:
        """Return an excerpt that can stand in for the plant while some steps are tried, or else the whole plant."""
        if len(self._places) <= LARGE_PLANT:
            return self
        components = {key for step in steps for key in step.lever.components}
        blocks = [block, *self.functions_with(components)]
        guarded = (hazard for name in blocks for hazard in self.model.hazards_guarded_by(name))
        hazards = dict.fromkeys([*guarded, *self.hazards.hazards_holding(components)])
        key = frozenset([*blocks, *hazards])
        if key not in self._excerpts:
            excerpt = excerpt_of(self.model, [*blocks, *self._holders_of_facts], hazards)
            self._excerpts[key] = Plant(excerpt, self.route) if excerpt else self
        return self._excerpts[key]

    @cached_property
    def _holders_of_facts(self) -> list[str]:
        """Some functions that hold the components from which the plant-wide facts come."""
        facts = self.model.facts
        tests: list[Callable[[Component], bool]] = [
            lambda item: item.number("proof_coverage", math.inf) == facts.lowest_coverage,
            lambda item: item.number("mission", math.inf) == facts.longest_mission,
            lambda item: any(name in item.values and item.values[name].is_plain_default for name in DEFAULT_CREDIT),
        ]
        used = [item for item in self.model.components if item.key in self._functions_by_component]
        holders = (next(filter(test, used), None) for test in tests)
        return [self._functions_by_component[item.key][0] for item in holders if item]


def yearly_test_costs(model: Model) -> dict[str, float]:
    """Return the cost a year of the proof tests of each component that has such tests."""
    return {
        key: cost * HOURS_PER_YEAR / node.proof_interval
        for key, cost in costs_of_tests(model).items()
        if isinstance(node := model.nodes[key], Component)
    }
