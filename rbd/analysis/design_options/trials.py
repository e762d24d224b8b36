"""Evaluates a function with some steps taken.

A change of hardware passes through inheritance and the piping, so the model is built once for each set of such changes.
The intervals, which have far more steps, are edits of that function (see ``rbd.model.variants``).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence

from rbd.analysis.batches import outcomes_of
from rbd.analysis.design_options.levers import Steps
from rbd.analysis.design_options.maintenance import keeps_to_proof_tests, strokeable
from rbd.analysis.design_options.plant import Plant
from rbd.analysis.study import Study
from rbd.analysis.uncertainty.confidence import figure_at_confidence
from rbd.analysis.verification.criteria import MET, NOT_MET, hardware_checks
from rbd.analysis.verification.verdict import needs_of
from rbd.errors import ModelError
from rbd.model.assumptions import cautious_variants
from rbd.model.nodes import Component
from rbd.model.parameters import OF_STROKES, Value
from rbd.model.scope import Scope
from rbd.model.values.completeness import problems_of_values
from rbd.model.variants import NewValues, edited
from rbd.progress import pulse

MOST_WORK = 400_000
"""The number of variants that one function's search may evaluate, multiplied by the components of the function."""
MOST_BUILDS = 400
"""How often one function's search may build the model, to change its hardware or to confirm an option."""
_WORK_OF_SAMPLES = 30
"""The percentile of one variant takes about as long as so many point values."""
_AT_ONCE = 200
TASK = "Trying changes"


class TooLargeError(Exception):
    """The search has used up its ``MOST_WORK`` or its ``MOST_BUILDS``."""


class Trials:
    """The figures of one function for each combination of steps. Each is calculated once."""

    def __init__(self, plant: Plant, study: Study) -> None:
        self._plant, self.study = plant, study
        self.needs = needs_of(study, plant.route)
        self._with_hardware: dict[Steps, Study | None] = {(): study}
        self._hardware_passes: dict[Study, bool] = {}
        self._figures: dict[Steps, float] = {}
        self._passes: dict[Steps, bool] = {}
        self._work = self._builds = 0
        self.rests_on: set[str] = set()
        """The unjustified assumptions that kept any combination from passing."""

    def count_build(self) -> None:
        """Count one build of the model against the limit."""
        pulse(TASK)
        self._builds += 1
        if self._builds > MOST_BUILDS:
            raise TooLargeError

    def _count_variants(self, count: int) -> None:
        pulse(TASK)
        self._work += count * len(self.study.scope.components)
        if self._work > MOST_WORK:
            raise TooLargeError

    def _hardware(self, steps: Steps) -> Study | None:
        """Return the function with the hardware among some steps, or None if the model refuses those changes."""
        hardware = tuple(step for step in steps if step.value is None)
        if hardware not in self._with_hardware:
            self.count_build()
            try:
                _, model = self._plant.with_steps(self.study.block, hardware)
                study = Study(model, self.study.block)
            except ModelError:
                self._with_hardware[hardware] = None
            else:
                self._with_hardware[hardware] = study if study.scope.has_data else None
        return self._with_hardware[hardware]

    def hardware_passes(self, steps: Steps) -> bool:
        """Tell whether the architecture and the systematic capability allow the required SIL. No interval matters."""
        study = self._hardware(steps)
        if study is None:
            return False
        if study not in self._hardware_passes:
            architecture, capability = hardware_checks(study, self.needs)
            is_enough = architecture.status == MET and capability.status != NOT_MET
            self._hardware_passes[study] = self.needs.sil is None or is_enough
        return self._hardware_passes[study]

    def _variant(self, steps: Steps) -> Scope | None:
        """Return the function with some steps taken, or None if the model would refuse its values."""
        study = self._hardware(steps)
        if study is None:
            return None
        edits = []
        for component in study.scope.components:
            original = self.original(component.key, steps)
            values = {step.value.parameter: step.value for step in steps if step.value and original in step.changed}
            if "pst" in values and "pst" not in component.values:
                values = _with_new_stroke_test(values, strokeable(study).get(component.key))
            if values:
                edits.append(NewValues(component.key, values))
        variant = edited(study.scope, edits)
        changed = (node for edit in edits if isinstance(node := variant.nodes[edit.key], Component))
        problems = (
            problem for item in changed for problem in problems_of_values("", item.data_kind, item.values, None)
        )
        return None if any(problems) else variant

    def original(self, key: str, steps: Steps) -> str:
        """Return the component of today's model whose intervals a component takes.

        That is the original of a copy. For a part of a new type, it is the first part of the tag today.
        """
        nodes = self._plant.model.nodes
        if key in nodes:
            return key
        for step in steps:
            for new, old in step.lever.copies.items():
                if key == new or key.startswith(f"{new}/"):
                    part = key.removeprefix(new)
                    key = part[1:] if old + part not in nodes and part[1:] in nodes else old + part
        while key not in nodes and "/" in key:
            key = key.rpartition("/")[0]
        while key in nodes and nodes[key].children:
            key = nodes[key].children[0]
        return key

    def originals(self, components: Iterable[Component], steps: Steps) -> list[Component]:
        """Return the ``original`` of each of some components."""
        nodes = (self._plant.model.nodes.get(self.original(component.key, steps)) for component in components)
        return [node for node in nodes if isinstance(node, Component)]

    def is_allowed(self, steps: Steps) -> bool:
        """Tell whether the new missions and stroke tests among some steps fit the proof tests that result."""
        nodes = self._plant.model.nodes
        tested = {
            key: step.value.number
            for step in steps
            if step.value and step.value.parameter == "proof_test"
            for key in step.changed
        }
        return all(
            keeps_to_proof_tests(step.value, tested.get(key, node.proof_interval))
            for step in steps
            for key in step.changed
            if step.value and isinstance(node := nodes[key], Component) and node.is_proof_tested
        )

    def prepare(self, combinations: Iterable[Steps]) -> None:
        """Evaluate, in batches, the combinations whose figure is not known yet."""
        new = [steps for steps in dict.fromkeys(combinations) if steps not in self._figures]
        for start in range(0, len(new), _AT_ONCE):
            variants = {steps: self._variant(steps) for steps in new[start : start + _AT_ONCE]}
            figures = self._evaluate([variant for variant in variants.values() if variant])
            self._figures.update((steps, figures[scope] if scope else math.inf) for steps, scope in variants.items())

    def _evaluate(self, scopes: Sequence[Scope]) -> dict[Scope, float]:
        """Return the PFDavg of each variant, or in high demand its PFH. A figure that is not known is infinite."""
        self._count_variants(len(scopes))
        by_rate = self.needs.high_demand
        figures = dict.fromkeys(scopes, math.inf)
        for scope, outcome in outcomes_of(scopes, task=TASK, with_rate=by_rate, traces=False).items():
            found = outcome.pfh if by_rate else outcome.pfd_avg
            figures[scope] = math.inf if found is None else found
        return figures

    def figure(self, steps: Steps) -> float:
        """Return the function's own figure with some steps. Call :meth:`prepare` first where many are needed."""
        if steps not in self._figures:
            self.prepare([steps])
        return self._figures[steps]

    def passes(self, steps: Steps) -> bool:
        """Tell whether the function meets its requirement with some steps, and rests on no unjustified assumption."""
        if steps not in self._passes:
            is_met = self.hardware_passes(steps) and self.needs.are_met_by(self.figure(steps))
            self._passes[steps] = is_met and self._passes_cautiously(steps)
        return self._passes[steps]

    def _passes_cautiously(self, steps: Steps) -> bool:
        base, scope, needs = self._hardware(steps), self._variant(steps), self.needs
        if base is None or scope is None:
            return False
        study = Study(base.model, variant=scope)
        cautious = cautious_variants(scope, study.context, study.unjustified(), study.assumptions)
        figures = self._evaluate(list(cautious.values())) | {scope: self.figure(steps)}
        if missed := [name for name, variant in cautious.items() if not needs.are_met_by(figures[variant])]:
            self.rests_on.update([name for name in missed if name in study.assumptions] or cautious.keys() - missed)
            return False
        if needs.confidence is None:
            return True
        self._count_variants(_WORK_OF_SAMPLES * len(figures))
        percentiles = (figure_at_confidence(study, point, needs.confidence, item) for item, point in figures.items())
        return all(map(needs.are_met_by, percentiles))


def _with_new_stroke_test(values: dict[str, Value], stroked: Component | None) -> dict[str, Value]:
    """Add the coverage and the duration to a first stroke test. A new type without a coverage takes no such test."""
    if stroked is None:
        return {name: value for name, value in values.items() if name != "pst"}
    return {name: stroked.values[name] for name in OF_STROKES if name in stroked.values} | values
