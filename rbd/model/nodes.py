"""The parts of a validated model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from rbd.errors import Location
from rbd.model.parameters import HOURS_PER_YEAR, SAFE_RATES, Value


@dataclass(frozen=True, eq=False, slots=True)
class Component:
    """A device with the values that apply to it, wherever they were stated.

    ``kind`` is ``"pfd"``, ``"probability"`` or ``"rates"``, or None if it has no failure data.
    """

    key: str
    kind: str | None
    values: Mapping[str, Value]
    type: str | None = None
    location: Location | None = None
    memo: dict[object, Any] = field(default_factory=dict, repr=False)
    """For what a method derives from the values alone. Components with the same values share it."""

    @property
    def label(self) -> str:
        return self.key

    @property
    def children(self) -> tuple[str, ...]:
        return ()

    def number(self, parameter: str, absent: float = 0.0) -> float:
        value = self.values.get(parameter)
        return absent if value is None else value.number

    @property
    def proof_interval(self) -> float:
        """A ``pfd`` component that states no interval is tested yearly."""
        return self.number("proof_test", HOURS_PER_YEAR)

    @property
    def safe_rate(self) -> float | None:
        stated = [self.values[name].number for name in SAFE_RATES if name in self.values]
        return sum(stated) if stated else None


@dataclass(frozen=True, eq=False)
class Cause:
    """A common cause: its members, and the share of each class of their failures that is open to it."""

    members: tuple[str, ...]
    beta: Value | None
    beta_d: Value | None
    beta_r: Value | None
    vote: str | None = None
    """The vote whose ``beta`` this is; None for a ``beta(...)`` statement."""

    @cached_property
    def shares(self) -> tuple[float, ...]:
        """The betas of undetected, detected and residual failures."""
        return tuple(value.number if value else 0.0 for value in (self.beta, self.beta_d, self.beta_r))


class Pipe(NamedTuple):
    start: str
    end: str
    one_way: bool
    items: tuple[str, ...]
    location: Location | None = None

    def __str__(self) -> str:
        items = f": {', '.join(self.items)}" if self.items else ""
        return f"{self.start} {'->' if self.one_way else '--'} {self.end}{items}"


class Mesh(NamedTuple):
    """Piping that does not reduce to votes. ``goal`` is ``"isolate"`` or ``"connect"``."""

    goal: str
    source: str
    sink: str
    pipes: tuple[Pipe, ...]


@dataclass(frozen=True, eq=False, slots=True)
class Vote:
    """A block that works when at least ``m`` of its children work, or as its ``mesh`` decides."""

    key: str
    named: bool
    m: int
    children: tuple[str, ...]
    values: Mapping[str, Value]
    series: bool = False
    cause: Cause | None = None
    mesh: Mesh | None = None
    location: Location | None = None
    description: str = ""

    @property
    def k(self) -> int:
        """How many failed children fail the vote."""
        return len(self.children) - self.m + 1

    @property
    def trips_at(self) -> int:
        """How many tripped children trip it. A series is a chain of subsystems, of which any one will do."""
        return 1 if self.series else self.m

    @property
    def redundant(self) -> bool:
        return self.k > 1

    @property
    def voting(self) -> str:
        if self.mesh:
            return self.mesh.goal
        return "series" if self.series else f"{self.m}oo{len(self.children)}"

    @property
    def label(self) -> str:
        """Its name, or enough of its text to find it by."""
        return self.key if self.named else self.voting + self.description

    def staggered(self, parameter: str) -> bool:
        """Whether its ``"testing"`` or its ``"renewal"`` is staggered."""
        value = self.values.get(parameter)
        return value is not None and value.word == "staggered"

    @property
    def staggers(self) -> bool:
        """Whether either of the two is."""
        return self.staggered("testing") or self.staggered("renewal")


Node = Component | Vote


class Requirement(NamedTuple):
    block: str
    values: Mapping[str, Value]
    location: Location | None = None
