"""The figures of blocks under planned intervals, evaluated in batches and kept."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import NamedTuple

from rbd.analysis.plant_plan.groups import Group
from rbd.errors import LimitError, NotApplicableError
from rbd.methods import exact
from rbd.model.claims import without_claims
from rbd.model.nodes import Node
from rbd.model.parameters import Value
from rbd.model.scope import Scope
from rbd.progress import track

Intervals = Mapping[Group, float]
_AT_ONCE = 2_000


@dataclass(frozen=True, eq=False)
class Block:
    """A function or a subsystem, the ``groups`` that it holds, and the ``claims`` that it may not take."""

    scope: Scope
    groups: tuple[Group, ...]
    claims: tuple[str, ...]
    by_rate: bool

    def choice(self, intervals: Intervals) -> tuple[float, ...]:
        return tuple(intervals[group] for group in self.groups)


class Figure(NamedTuple):
    """The highest of the block's own figure and those without its claims. It is infinite if there is none."""

    value: float
    peak: float


class Figures:
    def __init__(self, group_of: Mapping[str, Group]) -> None:
        self._group_of = group_of
        self._found: dict[tuple[Block, tuple[float, ...]], Figure] = {}
        self._values: dict[float, Value] = {}

    def of(self, block: Block, choice: tuple[float, ...]) -> Figure:
        self.prepare([(block, choice)])
        return self._found[block, choice]

    def prepare(self, wanted: Iterable[tuple[Block, tuple[float, ...]]]) -> None:
        new = [key for key in dict.fromkeys(wanted) if key not in self._found]
        for start in track(range(0, len(new), _AT_ONCE), "Evaluating options") if new else ():
            for by_rate in (False, True):
                self._evaluate([key for key in new[start : start + _AT_ONCE] if key[0].by_rate == by_rate], by_rate)

    def scopes(self, block: Block, choice: Sequence[float]) -> list[Scope]:
        """The block under some intervals, and then without each claim that it makes there and may not take."""
        interval_of = dict(zip(block.groups, choice, strict=True))
        changed: dict[str, Node] = {}
        for component in block.scope.components:
            if (hours := interval_of.get(self._group_of.get(component.key))) is not None:  # type: ignore[arg-type]
                value = self._values.setdefault(hours, Value("proof_test", hours))
                changed[component.key] = replace(
                    component, values=MappingProxyType({**component.values, "proof_test": value})
                )
        scope = block.scope.with_nodes(changed)
        return [scope, *(variant for name, variant in without_claims(scope).items() if name in block.claims)]

    def _evaluate(self, keys: list[tuple[Block, tuple[float, ...]]], by_rate: bool) -> None:
        variants = {key: self.scopes(*key) for key in keys}
        found: dict[Scope, Figure] = {}
        for alike in exact.by_shape([scope for scopes in variants.values() for scope in scopes]):
            with suppress(NotApplicableError, LimitError):
                for outcome in alike.evaluate(with_rate=by_rate, traces=False):
                    value = outcome.pfh if by_rate else outcome.pfd_avg
                    found[outcome.scope] = Figure(
                        math.inf if value is None else value, outcome.averages.pfd_max.item(outcome.row)
                    )
        for key, scopes in variants.items():
            self._found[key] = max(found.get(scope, Figure(math.inf, 1.0)) for scope in scopes)
