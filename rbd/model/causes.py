"""The rules for stated common causes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType

from rbd.bands import percent, rounded
from rbd.errors import Problem
from rbd.model.beta_factors import factor_of
from rbd.model.declarations import CauseDeclaration, Values, VoteDeclaration
from rbd.model.nodes import Cause, Node, Vote, is_linked
from rbd.model.parameters import BETAS, Value


def vote_cause(key: str, m: int, children: tuple[str, ...], values: Values) -> Cause | None:
    """A vote's one cause over all its children, unless all its betas are zero."""
    beta = values.get("beta")
    if beta is None and not ("beta_d" in values or "beta_r" in values):
        return None
    beta_d, beta_r, factor = values.get("beta_d", beta), values.get("beta_r", beta), factor_of(m, len(children), values)
    cause = Cause(children, beta, beta_d, beta_r, key, is_linked(values), factor=factor)
    return cause if any(cause.shares) else None


def with_values(vote: Vote, changes: Values) -> Vote:
    """The vote with some of its values changed, and the cause that it then has."""
    values = MappingProxyType({**vote.values, **changes})
    return replace(vote, values=values, cause=vote_cause(vote.key, vote.m, vote.children, values))


def stated_betas(
    statements: Sequence[CauseDeclaration], votes: Mapping[str, VoteDeclaration], problems: list[Problem]
) -> dict[frozenset[str], CauseDeclaration]:
    """Check the ``beta(...)`` statements, and file them by their set of members."""
    stated: dict[frozenset[str], CauseDeclaration] = {}
    parents = defaultdict(set)
    for vote in votes.values() if statements else ():
        for child in vote.children:
            parents[child.name].add(vote.key)
    for statement in statements:
        names = [member.name for member in statement.members]
        members = frozenset(names)
        at = statement.members[0].location if names else statement.beta.location
        if len(members) < max(2, len(names)):
            problems.append(Problem("A cause needs two or more members, each named once.", at))
        elif members in stated:
            first = stated[members].beta.location
            problems.append(Problem(f"These members already have a cause, at {first}. Keep one.", at))
        elif any(name in votes for name in names) and not set.intersection(*(parents[n] for n in names)):
            message = f"The members of beta({', '.join(names)}) must be all components, or all children of one vote."
            problems.append(Problem(message, at))
        else:
            stated[members] = statement
    return stated


def stated_twice(own: Value | None, statement: CauseDeclaration) -> list[Problem]:
    if own is None or own.number == statement.beta.number:
        return []
    message = (
        f"These members are exactly the children of a vote with its own beta, at {own.location}. "
        "One set of members is one cause: keep one value, or their sum."
    )
    return [Problem(message, statement.beta.location)]


def excess_problems(
    nodes: Mapping[str, Node], stated: Sequence[Cause], by_function: Iterable[Sequence[Cause]]
) -> Iterator[Problem]:
    """Members whose causes sum past 100% in any one function."""
    owned = (node.cause for node in nodes.values() if isinstance(node, Vote) and node.cause)
    if next(_excesses([*owned, *stated]), None) is None:
        return
    for causes in by_function:
        for member, name, total in _excesses(causes):
            node = nodes[member]
            scaled = (
                ", with the beta_factor," if any(cause.factor for cause in causes if member in cause.members) else ""
            )
            message = f"The causes of {node.label} sum{scaled} to a {name} of {percent(total)}. Keep it within 100%."
            yield Problem(message, node.location)


def _excesses(causes: Iterable[Cause]) -> Iterator[tuple[str, str, float]]:
    totals: dict[str, tuple[float, ...]] = {}
    for cause in causes:
        shares = cause.shares
        for member in cause.members:
            before = totals.get(member)
            totals[member] = tuple(map(sum, zip(before, shares, strict=True))) if before else shares
    for member, sums in totals.items():
        if max(sums) > 1 and rounded(max(sums)) > 1:
            yield member, BETAS[sums.index(max(sums))], max(sums)
