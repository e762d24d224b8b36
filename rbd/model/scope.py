"""One block with everything under it: what a method evaluates."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import cached_property

from rbd.errors import ModelError, NotApplicableError, Problem
from rbd.model.nodes import Cause, Component, Node, Vote
from rbd.model.parameters import Value
from rbd.model.traversal import children_first

Shift = tuple[Fraction, Fraction]
"""How far staggering moves a node's tests and renewals, as shares of their intervals."""

UNSHIFTED: Shift = (Fraction(0), Fraction(0))


def missing_data(components: Iterable[Component]) -> list[Problem]:
    return [
        Problem(
            f"{component.key} has no failure data. Give it a pfd, a probability or rates, "
            "in its own statement, its type or default(...).",
            component.location,
        )
        for component in components
        if component.kind is None
    ]


def one_cause_per_set(causes: Iterable[Cause]) -> dict[frozenset[str], Cause]:
    """Votes over the same children have one cause between them, with the higher beta of each class."""
    chosen: dict[frozenset[str], Cause] = {}
    for cause in causes:
        first = chosen.setdefault(frozenset(cause.members), cause)
        if first is not cause and first.shares != cause.shares:
            beta, beta_d, beta_r = (
                max(getattr(first, name), getattr(cause, name), key=lambda value: value.number if value else 0)
                for name in ("beta", "beta_d", "beta_r")
            )
            chosen[frozenset(cause.members)] = replace(first, beta=beta, beta_d=beta_d, beta_r=beta_r)
    return chosen


class Scope:
    """``order`` lists its nodes with children first, and ``causes`` those causes that count in it."""

    def __init__(self, nodes: Mapping[str, Node], root: str, stated: Mapping[str, Sequence[Cause]]) -> None:
        self.nodes = nodes
        self.root = root
        self.order = self.under(root)
        members = [nodes[key] for key in self.order]
        self.components = [node for node in members if isinstance(node, Component)]
        self.votes = [node for node in members if isinstance(node, Vote)]
        self.parents: dict[str, list[str]] = {key: [] for key in self.order}
        for vote in self.votes:
            for child in vote.children:
                self.parents[child].append(vote.key)
        self.shared = [key for key, parents in self.parents.items() if len(parents) > 1]
        self._stated = dict.fromkeys(cause for key in self.order for cause in stated.get(key, ()))
        self.causes = self.causes_among(self.votes, self.parents.keys() - {root})

    def under(self, key: str) -> list[str]:
        """A node and all beneath it, children first."""
        return children_first([key], lambda key: self.nodes[key].children)

    def causes_among(self, votes: Iterable[Vote], keys: set[str]) -> list[Cause]:
        """The causes of some votes, and the stated causes cut down to the members among some keys."""
        owned = one_cause_per_set(vote.cause for vote in votes if vote.cause)
        causes = list(owned.values())
        for cause in self._stated:
            present = tuple(member for member in cause.members if member in keys)
            if len(present) > 1 and frozenset(cause.members) not in owned:
                causes.append(cause if present == cause.members else replace(cause, members=present))
        return causes

    @property
    def label(self) -> str:
        return self.nodes[self.root].label

    @property
    def has_data(self) -> bool:
        return all(component.kind for component in self.components)

    @property
    def has_rates(self) -> bool:
        """Whether every component has failure rates, so that the block has a frequency of failure."""
        return all(component.kind == "rates" for component in self.components)

    def require_data(self) -> None:
        if not self.has_data:
            raise ModelError(missing_data(self.components))

    @cached_property
    def channels(self) -> set[str]:
        """The components, and each series of channels, whatever causes or shared items lie within it."""
        keys = {component.key for component in self.components}
        for vote in self.votes:
            if vote.series and keys.issuperset(vote.children):
                keys.add(vote.key)
        return keys

    @cached_property
    def values(self) -> dict[Value, list[str]]:
        """Each stated value that takes effect here, with the components, votes and causes that take it."""
        holders: dict[Value, list[str]] = {}
        nodes: list[Node] = [*self.components, *self.votes]
        for node in nodes:
            for value in dict.fromkeys(node.values.values()):
                holders.setdefault(value, []).append(node.label)
        for cause in self.causes:
            if cause.vote is None and cause.beta:
                holders.setdefault(cause.beta, []).append(self.cause_label(cause))
        return holders

    def cause_label(self, cause: Cause) -> str:
        """A cause by its members, or by its vote where they are many or have no names."""
        members = [self.nodes[member] for member in cause.members]
        if cause.vote and (len(members) > 6 or any(member.label != member.key for member in members)):
            return f"beta of {self.nodes[cause.vote].label}"
        return f"beta({', '.join(cause.members)})"

    @cached_property
    def shifts(self) -> dict[str, Shift]:
        """The nodes that staggering moves. Child i of N is moved by i/N, and nested shifts add up."""
        if not any(vote.staggers for vote in self.votes):
            return {}
        shifts = {self.root: UNSHIFTED}
        timed = self._timed()
        for vote in reversed(self.votes):
            tests, renewals = shifts[vote.key]
            for index, child in enumerate(vote.children):
                step = Fraction(index, len(vote.children))
                shift = (
                    (tests + step * vote.staggered("testing")) % 1 if child in timed[0] else Fraction(0),
                    (renewals + step * vote.staggered("renewal")) % 1 if child in timed[1] else Fraction(0),
                )
                if shifts.setdefault(child, shift) != shift:
                    raise NotApplicableError(
                        f"{self.nodes[child].label} is shared, and staggering would put it on two calendars "
                        "at once. Make the votes synchronised and give the channels a test_offset instead."
                    )
        return shifts

    def _timed(self) -> tuple[set[str], set[str]]:
        """The nodes that have proof tests to shift, and those that have renewals."""
        tested = {component.key for component in self.components if component.kind != "probability"}
        renewed = {component.key for component in self.components if "mission" in component.values}
        for vote in self.votes:
            for keys in (tested, renewed):
                if not keys.isdisjoint(vote.children):
                    keys.add(vote.key)
        return tested, renewed
