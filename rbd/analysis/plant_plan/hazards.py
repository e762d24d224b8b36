"""Keeps a plan from turning a hazard from met to not met, or to met only with an unjustified assumption."""

from __future__ import annotations

import math
from collections.abc import Generator, Iterable, Mapping, Sequence
from dataclasses import replace

from rbd.analysis.lopa.guard import HazardGuard
from rbd.analysis.plant_plan.deferral import Deferral
from rbd.analysis.plant_plan.figures import Intervals
from rbd.analysis.plant_plan.groups import Group
from rbd.model.model import Model
from rbd.model.nodes import Node
from rbd.model.parameters import HOURS_PER_MONTH, Value
from rbd.progress import pulse

_MONTHS_IN_STEP = 6
"""A delayed test can fall into step with the tests of another layer where its interval is a multiple of this."""
_Trial = tuple[str, tuple[tuple[Group, float], ...]]
"""A hazard, and an interval for each of its groups."""


class HazardLimits:
    """The limits that the hazards of a model set on the intervals of a plan.

    A hazard multiplies the figures of its layers, so the integer programme cannot hold it. Each answer of the programme
    is therefore checked, and a group that breaks a hazard gets a ``longest`` interval for the next answer. Where no
    shorter interval helps, the groups of the hazard are ``kept`` at today's intervals.
    """

    def __init__(self, model: Model, groups: Sequence[Group]) -> None:
        self._guard = HazardGuard(model)
        self._nodes: dict[tuple[Group, float], dict[str, Node]] = {}
        self._values: dict[float, Value] = {}
        self._groups_of: dict[str, list[Group]] = {}
        reached = {group: self._guard.hazards_holding(item.key for item in group.components) for group in groups}
        met = set(self._guard.met_among({hazard: None for hazards in reached.values() for hazard in hazards}))
        for group, hazards in reached.items():
            for hazard in filter(met.__contains__, hazards):
                self._groups_of.setdefault(hazard, []).append(group)
        self._frequencies: dict[_Trial, float] = {}
        self.longest: dict[Group, float] = {}
        self.kept: set[Group] = set()

    def _trial(self, hazard: str, intervals: Intervals, changed: Intervals | None = None) -> _Trial:
        """Return a hazard with the intervals of its own groups under a plan, of which some may be ``changed``."""
        own = {group: intervals[group] for group in self._groups_of[hazard] if group in intervals}
        return hazard, tuple({**own, **(changed or {})}.items())

    def _evaluate(self, trials: Iterable[_Trial]) -> None:
        """Find the frequencies of some trials in batches. No trial is evaluated twice."""
        pulse("Checking hazards")
        new = [trial for trial in dict.fromkeys(trials) if trial not in self._frequencies]
        found = self._guard.frequencies([(hazard, self._nodes_with(intervals)) for hazard, intervals in new])
        self._frequencies.update(zip(new, found, strict=True))

    def _nodes_with(self, intervals: Iterable[tuple[Group, float]]) -> dict[str, Node]:
        changed: dict[str, Node] = {}
        for group, hours in intervals:
            if (group, hours) not in self._nodes:
                value = self._values.setdefault(hours, Value("proof_test", hours))
                self._nodes[group, hours] = {
                    item.key: replace(item, values={**item.values, "proof_test": value}) for item in group.components
                }
            changed |= self._nodes[group, hours]
        return changed

    def _frequency(self, trial: _Trial) -> float:
        if trial not in self._frequencies:
            self._evaluate([trial])
        return self._frequencies[trial]

    def _is_met(self, trial: _Trial) -> bool:
        return self._guard.figures.tolerates(trial[0], self._frequency(trial))

    def accept(self, intervals: Intervals) -> bool:
        """Tell whether every hazard that is met today is still met. If not, tighten the limits for the next answer."""
        self._evaluate(self._trial(hazard, intervals) for hazard in self._groups_of)
        lost = [hazard for hazard in self._groups_of if not self._is_met(self._trial(hazard, intervals))]
        shortened = dict(intervals)
        for hazard in lost:
            while not self._is_met(self._trial(hazard, shortened)):
                if not self._shorten_one(hazard, shortened):
                    self.kept.update(group for group in self._groups_of[hazard] if group in intervals)
                    break
        return not lost

    def _shorten_one(self, hazard: str, intervals: dict[Group, float]) -> bool:
        """Shorten the interval that lowers the frequency most for its cost. Return False if no interval lowers it."""
        present = self._frequency(self._trial(hazard, intervals))
        benefits: dict[tuple[Group, float], float] = {}
        for group in (group for group in self._groups_of[hazard] if group in intervals):
            for hours in (hours for hours in reversed(group.options) if hours < intervals[group]):
                frequency = self._frequency(self._trial(hazard, intervals, {group: hours}))
                if frequency < present:
                    added_cost = group.yearly_cost(hours) - group.yearly_cost(intervals[group])
                    benefits[group, hours] = (present - frequency) / added_cost if added_cost else math.inf
                    break
        if benefits:
            group, hours = max(benefits, key=benefits.__getitem__)
            intervals[group] = self.longest[group] = hours
        return bool(benefits)

    def deferrals(self, allowed: Mapping[Group, Deferral], intervals: Intervals) -> dict[Group, Deferral]:
        """Shorten each deferral that would break a hazard. That hazard is then what binds the group."""
        searches = {
            (hazard, group): _safe_delay(
                round(intervals[group] / HOURS_PER_MONTH), round(allowed[group].hours / HOURS_PER_MONTH)
            )
            for hazard, groups in self._groups_of.items()
            for group in groups
            if group in allowed and group in intervals
        }
        found = dict(allowed)
        # All the searches advance together, so that each round is one batch.
        answers: dict[tuple[str, Group], bool | None] = dict.fromkeys(searches)
        while answers:
            trials = {}
            for (hazard, group), holds in answers.items():
                try:
                    months = searches[hazard, group].send(holds)
                except StopIteration as end:
                    if end.value < round(found[group].hours / HOURS_PER_MONTH):
                        found[group] = Deferral(float(end.value * HOURS_PER_MONTH), hazard)
                else:
                    delayed = {group: intervals[group] + months * HOURS_PER_MONTH}
                    trials[hazard, group] = self._trial(hazard, intervals, delayed)
            self._evaluate(trials.values())
            answers = {key: self._is_met(trial) for key, trial in trials.items()}
        return found


def _safe_delay(planned: int, most: int) -> Generator[int, bool | None, int]:
    """Find by how many months, up to ``most``, an interval of ``planned`` months can grow while a hazard stays met.

    The search yields each delay that it wants to try, and is sent whether the hazard is met with that delay.
    """
    safe = 0
    for months in range(1, most + 1):
        if months == most or (planned + months) % _MONTHS_IN_STEP == 0:
            if not (yield months):
                while safe + 1 < months and (yield safe + 1):
                    safe += 1
                return safe
            safe = months
    return safe
