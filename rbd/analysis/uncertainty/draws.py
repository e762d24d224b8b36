"""Which inputs of a function are uncertain, which of them move together, and their numbers in each sample."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import replace
from types import MappingProxyType

import numpy as np
from scipy.special import gammaincinv, ndtr

from rbd.logic.arrays import Floats
from rbd.model.causes import with_values
from rbd.model.forms import evidence
from rbd.model.kinds import kinds_of
from rbd.model.nodes import Component, Node, Vote
from rbd.model.parameters import BETAS, FIELD_DATA, FORMS, Value
from rbd.model.scope import Scope
from rbd.notices import listing

_Z_95 = 1.645

Column = Callable[[Floats], Floats]
"""From a draw's standard normal scores to the numbers of one value."""


def lognormal(scores: Floats, error_factor: float) -> Floats:
    """Factors with a mean of 1, whose 95th percentile is ``error_factor`` times their median."""
    sigma = math.log(error_factor) / _Z_95
    return np.exp(sigma * scores - sigma * sigma / 2)


class Draws:
    """``scope`` is the block with a value of its own in place of each uncertain one. ``names`` has one for each draw.

    Components of one kind share a draw, and so do votes with equal betas. Independent draws would make a redundant
    vote look better than it is known to be.
    """

    def __init__(self, scope: Scope) -> None:
        self._kinds = kinds_of(scope.nodes[key] for key in scope.order)
        self._numbers: dict[Hashable, int] = {}
        self._holders: list[list[Node]] = []
        self._columns: dict[Value, tuple[int, Column]] = {}
        self._opened: dict[Hashable, MappingProxyType[str, Value]] = {}
        self._votes: list[tuple[int, Vote]] = []
        changed: dict[str, Node] = {item.key: self._component(item) for item in scope.components if item.is_uncertain}
        changed |= {vote.key: self._vote(vote) for vote in scope.votes if vote.is_uncertain}
        self.scope = scope.with_nodes(changed)
        self.names = [
            kind if isinstance(kind, str) else _name(self._holders[draw]) for kind, draw in self._numbers.items()
        ]

    def _draw(self, shared_by: Hashable, holder: Node) -> int:
        number = self._numbers.setdefault(shared_by, len(self._numbers))
        if number == len(self._holders):
            self._holders.append([])
        self._holders[number].append(holder)
        return number

    def _component(self, component: Component) -> Component:
        draw = self._draw(self._kinds[component.key], component)
        if (draw, component.stated) not in self._opened:
            values = {
                name: value for name, value in component.values.items() if name not in (*FORMS, *FIELD_DATA, "dc")
            }
            for name, column in _columns_of(component).items():
                values[name] = Value(name, component.number(name))
                self._columns[values[name]] = draw, column
            self._opened[draw, component.stated] = MappingProxyType(values)
        return replace(component, values=self._opened[draw, component.stated])

    def _vote(self, vote: Vote) -> Vote:
        stated = {name: vote.values[name] for name in BETAS if name in vote.values}
        opened = with_values(vote, {name: replace(value) for name, value in stated.items()})
        data = frozenset((name, value.number) for name, value in stated.items())
        self._votes.append((self._draw(data, vote), opened))
        return opened

    def columns(self, scores: Floats) -> dict[Value, Floats]:
        """``scores`` has a row of standard normal numbers for each draw."""
        return {value: column(scores[draw]) for value, (draw, column) in self._columns.items()} | self._betas(scores)

    def _betas(self, scores: Floats) -> dict[Value, Floats]:
        """Each is capped so that no member's causes pass 100%."""
        taken: dict[str, Floats] = defaultdict(lambda: np.zeros((len(BETAS), 1)))
        for cause in self.scope.causes if self._votes else ():
            for member in cause.members:
                taken[member] = taken[member] + np.array(cause.shares)[:, None]
        columns: dict[Value, Floats] = {}
        for draw, vote in self._votes:
            assert vote.cause is not None
            shares = np.array(vote.cause.shares)[:, None]
            fullest = np.max(np.broadcast_arrays(*(taken[member] for member in vote.children)), axis=0)
            most = (1 + (1 - fullest) / np.maximum(shares, 1e-300))[shares[:, 0] > 0].min(axis=0)
            factor = np.minimum(lognormal(scores[draw], vote.values["beta_error_factor"].number), most)
            for member in vote.children:
                taken[member] = taken[member] + (factor - 1) * shares
            columns |= {vote.values[name]: vote.values[name].number * factor for name in BETAS if name in vote.values}
        return columns


def _columns_of(component: Component) -> dict[str, Column]:
    error_factor = component.number("error_factor", 1)

    def spread(name: str) -> Column:
        cap = 1.0 if name in ("pfd", "probability") else math.inf
        return lambda scores: np.minimum(component.number(name) * lognormal(scores, error_factor), cap)

    if component.kind != "rates":
        return {name: spread(name) for name in ("pfd", "probability", "pfh") if name in component.values}
    columns = {name: spread(name) for name in ("lambda_du", "lambda_dd", "lambda_dr") if component.number(name)}
    if "failures" in component.values:
        shape, hours = component.number("failures") + 1, evidence(component.values)
        columns["lambda_du"] = lambda scores: gammaincinv(shape, ndtr(scores)) / hours
    return columns


def _name(holders: list[Node]) -> str:
    first = holders[0]
    if isinstance(first, Component):
        return listing([holder.key for holder in holders], 3)
    outermost = [vote for vote in holders if isinstance(vote, Vote) and vote.network in (None, vote.key)] or holders
    return f"beta of {listing([vote.label for vote in outermost], 2)}"
