"""A test plan for a whole plant, as :func:`rbd.plan` returns it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.analysis.targets import Target
from rbd.model.model import Model
from rbd.notices import Notice
from rbd.records import Rows, Tabular


class PlannedGroup(NamedTuple):
    """Times are in hours and costs per year. ``current`` is the shortest interval in the group today.

    ``binding`` is the function that would fail first if the interval grew, and ``limit`` says what else stops it.
    ``deferral`` is how much longer it could be while all the other groups keep to the plan.
    """

    name: str
    components: tuple[str, ...]
    current: float
    interval: float
    current_cost: float
    cost: float
    binding: str | None
    limit: str
    deferral: float


class PlannedFunction(NamedTuple):
    """The figure today and under the plan, each without the claims that are not justified.

    ``reason`` says why no plan meets the requirement, and is empty if this one does.
    ``conditions`` are those that the verdict still has open under the plan.
    """

    block: str
    target: Target
    current: float | None
    achieved: float | None
    met: bool
    reason: str
    conditions: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Plan(Tabular):
    """Costs are per year. ``intervals`` has the hours of every component with proof tests, changed or not.

    No plan costs less than ``cost`` by more than the share ``gap``. That is None where it cannot be proven.
    """

    cost: float
    current_cost: float
    gap: float | None
    intervals: Mapping[str, float]
    groups: tuple[PlannedGroup, ...]
    functions: tuple[PlannedFunction, ...]
    warnings: tuple[Notice, ...]
    model: Model = field(repr=False)
    """The model with the plan's intervals."""

    @property
    def met(self) -> bool:
        """Whether every requirement is."""
        return all(function.met for function in self.functions)

    def _rows(self) -> Rows:
        return (group._asdict() for group in self.groups)

    def _notes(self) -> list[str]:
        return [*(f"{item.block}: {item.reason}" for item in self.functions if item.reason), *self.warnings]
