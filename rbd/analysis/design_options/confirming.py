"""Verifies an option with its statements added to the model, and checks what it does to the rest of the plant."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import asdict
from functools import partial

from rbd.analysis.design_options.levers import Steps, statements_of
from rbd.analysis.design_options.plant import Plant, yearly_test_costs
from rbd.analysis.design_options.result import DesignOption, Move, Standing
from rbd.analysis.design_options.trials import Trials
from rbd.analysis.study import Study, studies_of
from rbd.analysis.verification.verdict import Verdict
from rbd.codes.tables import MATRIX_NEEDS_CHANGE
from rbd.errors import REFUSALS, ModelError
from rbd.loading import with_statements
from rbd.model.assumptions import ASSUMPTIONS
from rbd.model.model import Model

_SAME_FIGURE = 1e-9


def standing_of(study: Study, verdict: Verdict, costs: Mapping[str, float]) -> Standing:
    """Collect the figures of a function. ``costs`` has the cost a year of each component's proof tests."""
    return Standing(
        pfd_avg=verdict.result.pfd_avg,
        pfh=verdict.result.pfh,
        achieved=verdict.achieved,
        margin=verdict.margin,
        hft=verdict.hft,
        spurious_trip_rate=verdict.spurious.rate,
        partial_trip_rate=verdict.spurious.partial_rate,
        test_cost=math.fsum(costs.get(component.key, 0.0) for component in study.scope.components),
    )


class _NoOptionError(Exception):
    """Some steps are no option. The message completes the sentence "Some changes would do, but ..."."""


class Confirmation:
    """Confirms the options of one function. ``objections`` says why any steps that passed the search were refused."""

    def __init__(self, plant: Plant, trials: Trials) -> None:
        self._plant, self._trials = plant, trials
        self._block = trials.study.block
        self.objections: dict[str, None] = {}

    def option_of(self, steps: Steps) -> DesignOption | None:
        """Return the option that some steps make, or None if ``verify`` or the rest of the plant speaks against it."""
        self._trials.count_build()
        try:
            return self._option_of(steps)
        except _NoOptionError as objection:
            self.objections[str(objection)] = None
        except (ModelError, *REFUSALS):
            self.objections["the model could not be evaluated with them"] = None
        return None

    def _option_of(self, steps: Steps) -> DesignOption:
        plant = self._plant
        reached, model = plant.with_steps(self._block, steps)
        study = Study(model, self._block)
        verdict = plant.verdict(study)
        self._check_own_verdict(verdict, steps)
        if lost := reached.hazards.lost_in(model):
            raise _NoOptionError(f"the hazard {lost[0]} would stop being met")
        moved = self._moves(model, steps)
        costs = yearly_test_costs(model)
        return DesignOption(
            **asdict(standing_of(study, verdict, costs)),
            block=self._block,
            changes=tuple(step.change for step in steps),
            added_test_cost=math.fsum(costs.values()) - reached.test_cost,
            conditions=verdict.conditions,
            moved=tuple(moved),
            added=tuple(tag for step in steps for tag in step.lever.copies),
            _build=(lambda: model) if reached is plant else partial(with_statements, plant.model, statements_of(steps)),
            matrix_changes=tuple(item for item in _matrix_changes(model) if item not in _matrix_changes(plant.model)),
        )

    def _check_own_verdict(self, verdict: Verdict, steps: Steps) -> None:
        """Refuse a verdict that is not met, or that is met only because the model has become less sure."""
        today = self._plant.verdict(self._trials.study)
        if not verdict.met:
            raise _NoOptionError("verify did not confirm them")
        if assumptions := [name for name in verdict.conditions if name in ASSUMPTIONS]:
            raise _NoOptionError(f"they rest on the assumption {assumptions[0]}, which is not justified")
        if new_findings := sorted(_open_findings(verdict) - _open_findings(today)):
            raise _NoOptionError(f"they bring the new finding {new_findings[0]}")
        if self._without_capability(verdict, steps) - self._without_capability(today, ()):
            raise _NoOptionError("they use a type that states no systematic capability")

    def _without_capability(self, verdict: Verdict, steps: Steps) -> set[str]:
        """Return the devices that state no ``sc`` although a SIL is required. A copy counts as its original."""
        unstated = (part for element in verdict.elements if element.sc is None for part in element.parts)
        return {self._trials.original(part, steps) for part in unstated} if self._trials.needs.sil else set()

    def _moves(self, model: Model, steps: Steps) -> list[Move]:
        """Verify the other functions that some steps can reach, and refuse the steps if any function is worse off."""
        plant = self._plant
        reached: Sequence[str] = plant.functions_with({key for step in steps for key in step.lever.components})
        if model.facts != plant.model.facts:  # The cautious alternatives of every function depend on these facts.
            reached = plant.model.assessed
        others = [block for block in reached if block != self._block and plant.study(block).scope.has_data]
        moves = []
        for study in studies_of(model, others):
            try:
                before = plant.verdict(plant.study(study.block))
            except REFUSALS:
                raise _NoOptionError(f"they reach {study.block}, which exact cannot evaluate") from None
            after = plant.verdict(study)
            if before.met and not after.met:
                raise _NoOptionError(f"{study.block} would stop meeting its requirement")
            if before.met and (new := [name for name in after.conditions if name not in before.conditions]):
                raise _NoOptionError(f"{study.block} would get the condition {new[0]}")
            if before.met != after.met or not _is_same(before.achieved, after.achieved):
                moves.append(Move(study.block, before.achieved, after.achieved, before.met, after.met))
        return moves


def _matrix_changes(model: Model) -> list[str]:
    return [change for notice in model.warnings if notice.is_a(MATRIX_NEEDS_CHANGE) for change in notice.subjects]


def _open_findings(verdict: Verdict) -> set[str]:
    return {finding.code for finding in verdict.findings if not finding.justified}


def _is_same(before: float | None, after: float | None) -> bool:
    if before is None or after is None:
        return before is after
    return math.isclose(before, after, rel_tol=_SAME_FIGURE)
