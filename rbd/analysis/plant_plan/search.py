"""From the requirements to intervals that ``exact`` has checked, and the least that any plan could cost."""

from __future__ import annotations

import math
from collections.abc import Sequence

import networkx as nx

from rbd.analysis.plant_plan.demands import Demand
from rbd.analysis.plant_plan.figures import Figures
from rbd.analysis.plant_plan.groups import Group
from rbd.analysis.plant_plan.programme import Answer, cheapest
from rbd.progress import track

_ROUNDS = 40
_REFUSALS = 12
"""Of one function, after which its bound is tightened instead. In a large plant it is tightened at once."""
_LARGE_PLANT = 60


class Search:
    """The bounds let through every plan that could hold, so the programme's cost is a floor for all plans.

    ``exact`` then checks the answer, and a choice that it fails is barred. ``lost`` are the demands that no plan
    meets, with the lowest figure that one reaches, or None if they only conflict with others.
    ``best`` has the intervals that reach it.
    """

    def __init__(self, demands: Sequence[Demand], groups: Sequence[Group], figures: Figures) -> None:
        self._figures = figures
        self._groups = groups
        self.lost: dict[Demand, float | None] = {}
        self.best = {demand: self._best_for(demand) for demand in demands}
        self.intervals: dict[Group, float] = {}
        self.least = 0.0
        self._find_lost()
        while conflict := self._plan([demand for demand in demands if demand not in self.lost]):
            self.lost[conflict] = None

    def _find_lost(self) -> None:
        self._figures.prepare((demand.whole, demand.whole.choice(best)) for demand, best in self.best.items())
        for demand, intervals in self.best.items():
            lowest = demand.achieved(self._figures, intervals)
            if not demand.target.is_met(lowest):
                self.lost[demand] = lowest

    @staticmethod
    def _best_for(demand: Demand) -> dict[Group, float]:
        """The intervals with the lowest sum. Where subsystems share a group, each is tried at each of its intervals."""
        best: dict[Group, float] = {}
        for part, table in zip(demand.parts, demand.tables, strict=True):
            best.update(zip(part.groups, min(table, key=table.__getitem__), strict=True))

        def summed(intervals: dict[Group, float]) -> float:
            return sum(table[part.choice(intervals)] for part, table in zip(demand.parts, demand.tables, strict=True))

        shares_a_group = sum(len(part.groups) for part in demand.parts) > len(best)
        if shares_a_group:
            for group in best:
                best[group] = min(group.options, key=lambda hours: summed(best | {group: hours}))
        return best

    def _options(self, demands: Sequence[Demand]) -> dict[Group, Sequence[float]]:
        """A function that is lost anyway is not made worse: no test of it becomes rarer than today."""
        wanted = {group for demand in demands for group in demand.whole.groups}
        held = {group for demand in self.lost for group in demand.whole.groups}
        options: dict[Group, Sequence[float]] = {}
        for group in self._groups:
            no_rarer = [hours for hours in group.options if hours <= group.today] or group.options[:1]
            if group in wanted:
                options[group] = no_rarer if group in held else group.options
        return options

    def _plan(self, demands: Sequence[Demand]) -> Demand | None:
        """Plan them all, or return one that has to be given up for the others."""
        options = self._options(demands)
        pending = _apart([demand for demand in demands if demand.whole.groups])
        floors: dict[int, float] = {}
        tightened: set[int] = set()
        self.intervals = {}
        for _ in range(_ROUNDS):
            for number, linked in track(list(pending.items()), "Optimising"):
                answer = self._solve(linked, options)
                if answer is None:
                    return max(linked, key=_strain)
                self.intervals |= answer.intervals
                if number not in tightened:
                    floors[number] = answer.least
            self._figures.prepare(
                (it.whole, it.whole.choice(self.intervals)) for linked in pending.values() for it in linked
            )
            failing = {number: self._bar_failures(linked, number, tightened) for number, linked in pending.items()}
            pending = {number: linked for number, linked in pending.items() if failing[number]}
            if not pending:
                self.least = sum(floors.values())
                return None
        return next(demand for demands in failing.values() for demand in demands)

    @staticmethod
    def _solve(demands: Sequence[Demand], options: dict[Group, Sequence[float]]) -> Answer | None:
        return cheapest(demands, {group: options[group] for demand in demands for group in demand.whole.groups})

    def _bar_failures(self, demands: Sequence[Demand], number: int, tightened: set[int]) -> list[Demand]:
        achieved = {demand: demand.achieved(self._figures, self.intervals) for demand in demands}
        failing = [demand for demand in demands if not demand.target.is_met(achieved[demand])]
        for demand in failing:
            demand.refused.append(demand.whole.choice(self.intervals))
            if len(demand.refused) > _REFUSALS and achieved[demand] < math.inf:
                tightened.add(number)
                demand.most = demand.summed(self._figures, self.intervals) * demand.target.limit / achieved[demand]
        if failing and len(demands) > _LARGE_PLANT:  # a function's figure is at most the sum, so that ends the rounds
            tightened.add(number)
            for demand in demands:
                demand.most = min(demand.most, max(demand.target.limit, _lowest_sum(demand)))
        return failing


def _apart(demands: Sequence[Demand]) -> dict[int, list[Demand]]:
    """Functions that share no group are planned apart, which is far quicker."""
    together = nx.utils.UnionFind()
    for demand in demands:
        together.union(*demand.whole.groups)
    linked: dict[Group, list[Demand]] = {}
    for demand in demands:
        linked.setdefault(together[demand.whole.groups[0]], []).append(demand)
    return dict(enumerate(linked.values()))


def _lowest_sum(demand: Demand) -> float:
    return sum(min(table.values()) for table in demand.tables) * (1 + 1e-6)


def _strain(demand: Demand) -> float:
    return _lowest_sum(demand) / demand.target.limit
