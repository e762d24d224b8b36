"""The design options of a function, as :func:`rbd.improve` returns them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rbd.model.model import Model
from rbd.notices import Notice
from rbd.records import Rows, Tabular, attributes


class DesignChange(NamedTuple):
    """One change, in an engineer's words. Its ``statements`` make it when they are added to the end of the model.

    ``kind`` is "type", "proof test", "stroke test", "overhaul", "channel" or "valve".
    """

    kind: str
    text: str
    statements: tuple[str, ...]


class Move(NamedTuple):
    """What an option does to another function. The figures are the PFDavg, or in high demand the PFH.

    ``was_met`` and ``met`` are None for a function without a requirement.
    """

    block: str
    before: float | None
    after: float | None
    was_met: bool | None
    met: bool | None


@dataclass(frozen=True, eq=False)
class Standing:
    """How a function stands, today or with an option. Rates are per hour.

    ``achieved`` is the figure that the target is on, and ``margin`` is the factor by which that figure could grow.
    ``test_cost`` is the cost a year of the proof tests of the function's components, or the number of those tests if
    the model states no ``test_cost``.
    """

    pfd_avg: float
    pfh: float | None
    achieved: float | None
    margin: float | None
    hft: int
    spurious_trip_rate: float | None
    partial_trip_rate: float | None
    test_cost: float


FIGURES = ("pfd_avg", "pfh", "achieved", "margin", "hft", "spurious_trip_rate", "partial_trip_rate", "test_cost")
"""The fields of a ``Standing``."""


@dataclass(frozen=True, eq=False)
class DesignOption(Standing):
    """Up to three changes with which a function meets its requirement. The figures are those of ``verify``."""

    block: str
    changes: tuple[DesignChange, ...]
    added_test_cost: float
    """What the option adds to the cost a year of the whole plant's proof tests."""
    conditions: tuple[str, ...]
    """The conditions of the verdict that stay open, such as ``capability``. None of them is an assumption."""
    moved: tuple[Move, ...]
    added: tuple[str, ...]
    """The new tags."""
    _build: Callable[[], Model] = field(repr=False)
    matrix_changes: tuple[str, ...] = ()
    """What the cause and effect matrix of the register must take in, such as "add XV-1B to SIF-1"."""

    @cached_property
    def model(self) -> Model:
        """The whole model with this option. For a large plant, it is built on first use."""
        return self._build()

    @property
    def text(self) -> str:
        """The changes, as sentences."""
        return " ".join(f"{change.text}." for change in self.changes)

    @property
    def statements(self) -> list[str]:
        """The statements of all the changes. Their order matters, because a copy takes the values set before it."""
        return [line for change in self.changes for line in change.statements]

    @property
    def moves(self) -> tuple[str, ...]:
        """The names of the other functions whose figure or verdict the option changes."""
        return tuple(move.block for move in self.moved)


@dataclass(frozen=True, eq=False)
class Improvement(Tabular):
    """The design ``options`` of one function, the best first. A function that is ``met`` needs none."""

    block: str
    target: str
    met: bool | None
    high_demand: bool
    today: Standing
    options: tuple[DesignOption, ...] = ()
    shortfalls: tuple[str, ...] = ()
    """The criteria that the function misses today, such as "PFDavg" and "architecture"."""
    limits: tuple[str, ...] = ()
    """Sentences that say what limits a function that has no option."""
    left_out: tuple[str, ...] = ()
    """Sentences that say what the search did not try. There are none if the search is complete."""
    warnings: tuple[Notice, ...] = ()
    can_search_further: bool = False
    """Whether the search was for the best few options, and left out some of what a search for all would try."""

    @property
    def has_answer(self) -> bool:
        """Whether the function has an option, or needs none."""
        return self.met is not False or bool(self.options)

    def _rows(self) -> Rows:
        for number, option in enumerate(self.options, start=1):
            figures = attributes(option, *FIGURES, "added_test_cost", "conditions", "moves")
            yield {"block": self.block, "option": number, "changes": option.text, **figures}

    def _notes(self) -> list[str]:
        return [*(f"{self.block}: {text}" for text in (*self.limits, *self.left_out)), *self.warnings]
