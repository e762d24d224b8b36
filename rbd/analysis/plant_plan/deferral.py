"""How much longer one group's interval could be while all the others keep to the plan, and what stops it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rbd.analysis.plant_plan.demands import Demand
from rbd.analysis.plant_plan.figures import Block, Figures, Intervals
from rbd.analysis.plant_plan.groups import Group
from rbd.model.parameters import HOURS_PER_MONTH

Slip = tuple[Group, int]
"""A group, and the months that are added to its interval."""


class Deferral(NamedTuple):
    """``hours`` are whole months, and at most the interval again. ``binding`` is the function that fails next."""

    hours: float
    binding: str | None


def deferrals(demands: Sequence[Demand], intervals: Intervals, figures: Figures) -> dict[Group, Deferral]:
    """By bisection on the months, with all the groups in step so that each round is one batch.

    A shorter slip can be the worse one, where it puts a test out of step with others. There each month is tried.
    """
    trials = _Trials(demands, intervals, figures)
    good = dict.fromkeys(intervals, 0)
    bad = {
        group: int(min(hours, group.longest - hours) / HOURS_PER_MONTH + 1e-9) + 1 for group, hours in intervals.items()
    }
    binding: dict[Group, str] = {}
    while tried := {group: (good[group] + bad[group]) // 2 for group in intervals if bad[group] - good[group] > 1}:
        for (group, months), failing in trials.failing(list(tried.items())).items():
            if failing is None:
                good[group] = months
            else:
                bad[group], binding[group] = months, failing
    doubtful = trials.doubtful({group: months for group, months in good.items() if months > 1})
    shorter = [(group, months) for group in doubtful for months in range(1, good[group])]
    for (group, months), failing in trials.failing(shorter).items():
        if failing is not None and months <= good[group]:
            good[group], binding[group] = months - 1, failing
    return {group: Deferral(float(good[group] * HOURS_PER_MONTH), binding.get(group)) for group in intervals}


class _Trials:
    """What a longer interval adds to a function's subsystems is added to its figure, which is on the safe side."""

    def __init__(self, demands: Sequence[Demand], intervals: Intervals, figures: Figures) -> None:
        self._intervals, self._figures = intervals, figures
        self._planned = {demand: demand.achieved(figures, intervals) for demand in demands}
        self._holders: dict[Group, list[Demand]] = {group: [] for group in intervals}
        for demand in demands:
            for group in demand.whole.groups:
                self._holders[group].append(demand)

    def failing(self, slips: Sequence[Slip], in_step: bool = False) -> dict[Slip, str | None]:
        """For each slip, the function that misses its target by the most, if any does.

        ``in_step`` raises all the groups of a subsystem to its longest interval, which no shorter slip can exceed.
        """
        choices = {slip: {part: self._choice(part, slip, in_step) for part in self._parts(slip[0])} for slip in slips}
        self._figures.prepare(pair for changed in choices.values() for pair in changed.items())
        found: dict[Slip, str | None] = {}
        for slip, changed in choices.items():
            achieved = {demand: self._achieved(demand, changed) for demand in self._holders[slip[0]]}
            worst = max(achieved, key=lambda demand: achieved[demand] / demand.target.limit)
            found[slip] = None if worst.target.is_met(achieved[worst]) else worst.study.block
        return found

    def doubtful(self, slips: Mapping[Group, int]) -> list[Group]:
        """The groups for which a slip that holds does not prove that every shorter one does."""
        mixed = {group: [part for part in self._parts(group) if _has_other_calendars(part, group)] for group in slips}
        unbounded = [group for group, parts in mixed.items() if not all(map(_is_worst_in_step, parts))]
        bounded = [(group, slips[group]) for group, parts in mixed.items() if parts and group not in unbounded]
        return unbounded + [group for (group, _), failing in self.failing(bounded, in_step=True).items() if failing]

    def _parts(self, group: Group) -> list[Block]:
        return [
            *dict.fromkeys(part for demand in self._holders[group] for part in demand.parts if group in part.groups)
        ]

    def _choice(self, part: Block, slip: Slip, in_step: bool) -> tuple[float, ...]:
        changed, months = slip
        choice = tuple(self._intervals[group] + months * HOURS_PER_MONTH * (group is changed) for group in part.groups)
        return (max(choice),) * len(choice) if in_step else choice

    def _achieved(self, demand: Demand, changed: Mapping[Block, tuple[float, ...]]) -> float:
        figures, planned = self._figures, self._planned[demand]
        added = sum(
            figures.of(part, changed[part]).value - figures.of(part, part.choice(self._intervals)).value
            for part in demand.parts
            if part in changed
        )
        point = figures.of(demand.whole, demand.whole.choice(self._intervals)).value
        return planned + added * (planned / point if point else 1.0) if added < math.inf else math.inf


def _has_other_calendars(part: Block, group: Group) -> bool:
    """Whether a redundant vote could set the group's tests against others."""
    own = {item.key for item in group.components}
    others = any(item.is_proof_tested and item.key not in own for item in part.scope.components)
    return others and any(vote.redundant for vote in part.scope.votes)


def _is_worst_in_step(part: Block) -> bool:
    """Not so where bypasses can come to overlap, tests are kept apart, or a ``pfd`` keeps its own interval."""
    components = part.scope.components
    is_irregular = any(item.bypass or item.number("test_offset") or item.kind == "pfd" for item in components)
    return not (is_irregular or any(vote.staggers for vote in part.scope.votes))
