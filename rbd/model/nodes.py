"""The parts of a validated model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.errors import Location
from rbd.model.forms import dangerous_rates, form_of, has_prior
from rbd.model.parameters import DURATIONS, HOURS_PER_YEAR, SAFE_RATES, Value

_DANGEROUS = ("lambda_du", "lambda_dd")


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
    stated: tuple[Value, ...] = field(init=False, repr=False)
    """Equal for components that take all their values from the same statements."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "stated", tuple(self.values.values()))

    @property
    def label(self) -> str:
        return self.key

    @property
    def children(self) -> tuple[str, ...]:
        return ()

    @property
    def form(self) -> tuple[object, ...]:
        """Equal for components that differ in their numbers alone."""
        action = self.values.get("on_detected")
        field = (self.values["failures"].number, has_prior(self.values)) if "failures" in self.values else None
        return action and action.word, self.is_proof_tested, field, *self.values

    def number(self, parameter: str, absent: float = 0.0) -> float:
        """``lambda_du`` and ``lambda_dd`` are worked out if the rate is stated in another form, or by field data."""
        value = self.values.get(parameter)
        if parameter in _DANGEROUS and self.kind == "rates" and (value is None or "failures" in self.values):
            return float(dangerous_rates(self.values)[_DANGEROUS.index(parameter)])
        return absent if value is None else value.number

    def word(self, parameter: str, absent: str = "") -> str:
        value = self.values.get(parameter)
        return absent if value is None else value.word

    @property
    def on_detected(self) -> str:
        return self.word("on_detected", "alarm")

    @property
    def is_proof_tested(self) -> bool:
        """Whether its proof tests bear on its figure."""
        if self.kind != "rates":
            return self.kind == "pfd"
        values = self.values
        rate = values.get("lambda_du") or values.get(form_of(values) or "")
        return bool(rate and rate.number) or "failures" in values or self.bypass > 0

    @property
    def is_uncertain(self) -> bool:
        return self.number("error_factor", 1) > 1 or "failures" in self.values

    @property
    def has_rate(self) -> bool:
        """Whether it has a frequency of failure."""
        return self.kind == "rates" or (self.kind == "pfd" and "pfh" in self.values)

    @property
    def bypass(self) -> float:
        """The longest that any of its tests takes it out of service."""
        return max(map(self.number, DURATIONS))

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
    linked: bool = False
    """Whether it takes its share of each member's weakest link, and not of the member as a whole."""
    less: Value | None = None
    """What a pair cause has given up to the one cause of its chain."""
    factor: Value | None = None
    """The number that the vote's ``beta_factor`` multiplies its betas by."""
    shares: tuple[float, ...] = field(init=False, repr=False)
    """The betas of undetected, detected and residual failures."""

    def __post_init__(self) -> None:
        given_up = self.less.number if self.less else 0.0
        factor = self.factor.number if self.factor else 1.0
        shares = [
            (value.number - given_up) * factor if value else 0.0 for value in (self.beta, self.beta_d, self.beta_r)
        ]
        object.__setattr__(self, "shares", tuple(shares))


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
    network: str | None = None
    """The ``isolate`` or ``connect`` that it is derived from, if any."""
    assembly: bool = False
    """Whether it is a series that the architectural rules see as one element."""
    type: str | None = None
    """The type, if it is a tag that is made of parts."""
    linked: bool = field(init=False, repr=False)
    staggers: bool = field(init=False, repr=False)
    """Whether its testing or its renewal is staggered."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "linked", is_linked(self.values))
        object.__setattr__(self, "staggers", self.staggered("testing") or self.staggered("renewal"))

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
        if self.assembly:
            return "assembly"
        return "series" if self.series else f"{self.m}oo{len(self.children)}"

    @property
    def label(self) -> str:
        """Its name, or enough of its text to find it by."""
        return self.key if self.named else self.voting + self.description

    @property
    def is_uncertain(self) -> bool:
        return (
            self.cause is not None
            and "beta_error_factor" in self.values
            and self.values["beta_error_factor"].number > 1
        )

    @property
    def sequential(self) -> bool:
        """Whether its children are bypassed one after another."""
        return "testing" in self.values and self.values["testing"].word == "sequential"

    def staggered(self, parameter: str) -> bool:
        """Whether its ``"testing"`` or its ``"renewal"`` is staggered."""
        value = self.values.get(parameter)
        return value is not None and value.word == "staggered"


Node = Component | Vote


def is_linked(values: Mapping[str, Value]) -> bool:
    """Whether a vote with these values has ``causes = linked``."""
    return "causes" in values and values["causes"].word == "linked"


class Requirement(NamedTuple):
    block: str
    values: Mapping[str, Value]
    location: Location | None = None

    @property
    def high_demand(self) -> bool:
        return "pfh" in self.values or ("demand" in self.values and self.values["demand"].word == "high")
