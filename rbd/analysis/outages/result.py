"""What ``rbd.outage`` and ``rbd.outage_table`` return."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from rbd.analysis.outages.budget import Budget
from rbd.analysis.outages.hazards import HazardHours, HazardInOutage
from rbd.analysis.study import Study
from rbd.bands import rounded
from rbd.notices import Notice
from rbd.records import Item, Results, Rows, Tabular, attributes


@dataclass(frozen=True, eq=False)
class Outage(Tabular):
    """One function while some tags are out of service. The figures are by ``exact``.

    ``hours`` is how many hours a year in this state use up the margin of the function. All the outages of the function
    share that budget. It is no standard's rule. If ``needs_measures`` is true, the hours are not the whole answer.
    """

    block: str
    states: Mapping[str, str]
    """The tags that reach this function, each with "bypassed", "tripped" or "failed"."""
    logic: str
    """What remains of the whole function, or else "defeated" or "works for certain"."""
    remains: str
    """What remains of the subsystems that have changed."""
    high_demand: bool
    pfd_avg: float
    normal_pfd_avg: float
    pfh: float | None
    """The PFH in this state. It is None in low demand, for a defeated function, and where a tag was found failed."""
    normal_pfh: float | None
    hft: int | None
    """None if the function is defeated. A function that works for certain keeps its ``normal_hft``."""
    normal_hft: int
    required_sil: int | None
    architecture_met: bool | None
    """False if the function is defeated. Otherwise None if no SIL is required, or if the model lacks the data."""
    hours: float | None
    """None if the function has no requirement."""
    cautious_hours: float | None
    """The hours if the rise of the figure, and not only the margin, is taken without the unjustified assumptions."""
    budget: Budget | None
    warnings: tuple[Notice, ...]
    _study: Study = field(repr=False)

    @property
    def defeated(self) -> bool:
        """Whether the function cannot act at all."""
        return self.hft is None

    @property
    def needs_measures(self) -> bool:
        """Whether compensating measures are needed: the function is not shown to have the architecture for its SIL."""
        return self.architecture_met is False or (self.architecture_met is None and self.required_sil is not None)

    def is_exceeded_by(self, hours: float) -> bool:
        """Tell whether so many hours in this state use more than the margin."""
        return self.hours is not None and rounded(hours) > rounded(self.hours)

    def _rows(self) -> Rows:
        yield {
            **attributes(self, "block", "architecture_met", "remains", "hft", "normal_hft"),
            **attributes(self, "pfd_avg", "normal_pfd_avg", "pfh", "normal_pfh", "hours", "cautious_hours"),
        }


@dataclass(frozen=True, eq=False)
class Bypass(Tabular):
    """One tag, and the ``functions`` that it reaches when it alone is bypassed, with the most urgent first."""

    tag: str
    functions: tuple[Outage, ...]
    hazards: tuple[HazardHours, ...] = ()
    """The hazards that have fewer hours than their functions, because their layers depend on each other."""

    @property
    def hours(self) -> float | None:
        """The least hours of its functions and its ``hazards``, or None if none of them has a limit."""
        limiting: list[Outage | HazardHours] = [*self.functions, *self.hazards]
        return min((item.hours for item in limiting if item.hours is not None), default=None)

    @property
    def cautious_hours(self) -> float | None:
        """The least ``cautious_hours`` of its functions. They are never more than the ``hours``."""
        candidates = [self.hours, *(item.cautious_hours for item in self.functions)]
        return min((hours for hours in candidates if hours is not None), default=None)

    @property
    def needs_measures(self) -> bool:
        """Whether any of its functions needs compensating measures."""
        return any(item.needs_measures for item in self.functions)

    def _rows(self) -> Rows:
        return ({"tag": self.tag, **row, "least_hours": self.hours} for item in self.functions for row in item._rows())


class Outages(Results[Item]):
    """A list of results, with the ``warnings`` and the ``hazards`` of the whole state. An empty list has those too."""

    def __init__(
        self, items: Iterable[Item] = (), warnings: Iterable[Notice] = (), hazards: Iterable[HazardInOutage] = ()
    ) -> None:
        super().__init__(items)
        self.warnings = tuple(warnings)
        self.hazards = tuple(hazards)

    def _notes(self) -> Iterable[str]:
        return self.warnings
