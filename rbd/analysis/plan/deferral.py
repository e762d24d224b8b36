"""How much longer one group's interval could be while all the others keep to the plan, and what stops it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from rbd.analysis.plan.demands import Demand
from rbd.analysis.plan.figures import Figures, Intervals
from rbd.analysis.plan.groups import Group
from rbd.model.parameters import HOURS_PER_MONTH


class Deferral(NamedTuple):
    """``hours`` are whole months, and at most the interval again. ``binding`` is the function that fails next."""

    hours: float
    binding: str | None


def deferrals(demands: Sequence[Demand], intervals: Intervals, figures: Figures) -> dict[Group, Deferral]:
    """By bisection on the months, with all the groups in step so that each round is one batch.

    What a longer interval adds to a function's subsystems is added to its figure, which is on the safe side.
    """
    holders: dict[Group, list[Demand]] = {group: [] for group in intervals}
    for demand in demands:
        for group in demand.whole.groups:
            holders[group].append(demand)
    planned = {demand: demand.achieved(figures, intervals) for demand in demands}
    good = dict.fromkeys(intervals, 0)
    bad = {
        group: int(min(hours, group.longest - hours) / HOURS_PER_MONTH + 1e-9) + 1 for group, hours in intervals.items()
    }
    binding: dict[Group, str] = {}
    while tried := {group: (good[group] + bad[group]) // 2 for group in intervals if bad[group] - good[group] > 1}:
        longer = {group: intervals[group] + months * HOURS_PER_MONTH for group, months in tried.items()}
        figures.prepare(
            (part, _with(part.groups, intervals, group, hours))
            for group, hours in longer.items()
            for demand in holders[group]
            for part in demand.parts
            if group in part.groups
        )
        for group, hours in longer.items():
            strains = {it: _achieved(it, planned[it], figures, intervals, group, hours) for it in holders[group]}
            worst = max(strains, key=lambda demand: strains[demand] / demand.target.limit)
            if worst.target.is_met(strains[worst]):
                good[group] = tried[group]
            else:
                bad[group], binding[group] = tried[group], worst.study.block
    return {group: Deferral(float(good[group] * HOURS_PER_MONTH), binding.get(group)) for group in intervals}


def _with(groups: Sequence[Group], intervals: Mapping[Group, float], changed: Group, hours: float) -> tuple[float, ...]:
    return tuple(hours if group is changed else intervals[group] for group in groups)


def _achieved(
    demand: Demand, planned: float, figures: Figures, intervals: Intervals, group: Group, hours: float
) -> float:
    added = sum(
        figures.of(part, _with(part.groups, intervals, group, hours)).value
        - figures.of(part, part.choice(intervals)).value
        for part in demand.parts
        if group in part.groups
    )
    point = figures.of(demand.whole, demand.whole.choice(intervals)).value
    return planned + added * (planned / point if point else 1.0) if added < math.inf else math.inf
