"""Which common causes act in a function, and what ``causes = linked`` does to them. docs/methods.md gives the rules.

Under a linked vote, the model says that the common causes are not independent of each other. Take a linked
1oo3(A, B, C) with beta(A, B) and beta(B, C). Neither statement defeats the vote alone, but the two share a member, so
they form a *chain*. A chain acts as one joint common cause over A, B and C, at the lowest of its betas.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from rbd.model.common_causes.cause import CommonCause, causes_by_member
from rbd.model.nodes import Vote
from rbd.model.traversal import children_first

_Parents = Mapping[str, list[str]]
"""For each node, the keys of the votes that have it as a child."""


def causes_among(
    votes: Sequence[Vote], keys: Container[str], statements: Collection[CommonCause], parents: _Parents, linking: bool
) -> list[CommonCause]:
    """Return the common causes of some votes, and those of the statements that have two members among some keys.

    A statement is cut down to its members among the ``keys``. With ``linking``, the rules for linked votes apply.
    """
    owners = [vote for vote in votes if not linking or keeps_its_cause(vote)]
    of_meshes = [vote.cause for vote in owners if linking and vote.cause and vote.mesh and vote.linked]
    of_votes = _one_cause_per_set(vote.cause for vote in owners if vote.cause and vote.cause not in of_meshes)
    stated = []
    for cause in statements:
        present = tuple(member for member in cause.members if member in keys)
        members = frozenset(cause.members)
        if len(present) > 1 and members not in of_votes and all(members != set(mesh.members) for mesh in of_meshes):
            stated.append(cause if present == cause.members else replace(cause, members=present))
    if linking and stated:
        # A statement over exactly the children of a vote is that vote's common cause, but it can still join a chain.
        for members in (frozenset(cause.members) for cause in statements):
            if members in of_votes and _can_join_a_chain(of_votes[members]):
                stated.append(of_votes.pop(members))
        stated = _linked_statements(stated, votes, parents)
    return [*of_votes.values(), *of_meshes, *stated]


def keeps_its_cause(vote: Vote) -> bool:
    """Tell whether the common cause of a vote acts. A linked NooN is the plain sum, so a beta earns it no credit."""
    return vote.redundant or not vote.linked


def votes_that_relay_links(votes: Sequence[Vote], acting: Iterable[CommonCause], channels: Container[str]) -> set[str]:
    """Return the votes whose weakest link a linked common cause needs, and that make it up from their children's.

    ``votes`` must list children before their parents.
    """
    needed = {member for cause in acting if cause.linked for member in cause.members}
    relaying: set[str] = set()
    for vote in reversed(votes):
        if vote.key in needed and (vote.linked or (vote.series and vote.key not in channels)):
            relaying.add(vote.key)
            needed.update(vote.children)
    return relaying


def _one_cause_per_set(causes: Iterable[CommonCause]) -> dict[frozenset[str], CommonCause]:
    """Give the votes over the same children one common cause between them, which is the worst of their own."""
    chosen: dict[frozenset[str], CommonCause] = {}
    for cause in causes:
        first = chosen.setdefault(frozenset(cause.members), cause)
        if first is not cause and (first.shares, first.linked) != (cause.shares, cause.linked):
            chosen[frozenset(cause.members)] = _worst_of(first, cause)
    return chosen


def _worst_of(first: CommonCause, second: CommonCause) -> CommonCause:
    """Return a common cause with the higher beta for each class of failure. It is linked if either is linked."""
    if first.factor or second.factor:
        first, second = _with_factor_applied(first), _with_factor_applied(second)
    beta, beta_d, beta_r = (
        max(pair, key=lambda value: value.number if value else 0)
        for pair in zip(first.betas, second.betas, strict=True)
    )
    return replace(first, beta=beta, beta_d=beta_d, beta_r=beta_r, linked=first.linked or second.linked)


def _with_factor_applied(cause: CommonCause) -> CommonCause:
    """Multiply the betas by their factor, so that they can be compared with the betas of another vote."""
    beta, beta_d, beta_r = (
        replace(value, number=share) if value and cause.factor else value
        for value, share in zip(cause.betas, cause.shares, strict=True)
    )
    return replace(cause, beta=beta, beta_d=beta_d, beta_r=beta_r, factor=None)


def _can_join_a_chain(cause_of_vote: CommonCause) -> bool:
    """Tell whether the common cause of a vote is linked, and has one beta for all failures as a statement has.

    A chain keeps only one beta, so it would lose a different ``beta_d`` or ``beta_r``.
    """
    return cause_of_vote.linked and cause_of_vote.factor is None and len(set(cause_of_vote.shares)) == 1


def _linked_statements(stated: Sequence[CommonCause], votes: Sequence[Vote], parents: _Parents) -> list[CommonCause]:
    """Return the common causes of statements as they act on the children of linked votes, or on their series parts."""
    by_key = {vote.key: vote for vote in votes}
    acting = []
    too_small: dict[str, list[CommonCause]] = defaultdict(list)  # by the linked vote that survives each of them
    for cause in stated:
        if survivor := _outermost_survivor(cause, by_key, parents):
            too_small[survivor].append(cause if cause.linked else replace(cause, linked=True))
            continue
        if cause.vote:
            acting.append(cause)
            continue
        failed_children = _failed_children_of_linked_votes(cause, by_key, parents)
        spanned = [by_key[key] for key, children in failed_children.items() if len(children) > 1]
        redundant = next((vote for vote in spanned if vote.redundant), None)
        if redundant is None:
            is_within_one_sum = spanned and all(parents[member] == [spanned[0].key] for member in cause.members)
            if not is_within_one_sum:
                acting.append(cause)
        elif not _fails(redundant, failed_children[redundant.key]):
            too_small[redundant.key].append(replace(cause, linked=True))
        else:
            acting.append(replace(cause, linked=True))
    for causes in too_small.values():
        for chain in _chains(causes):
            acting += _joined(chain) if len(chain) > 1 else chain
    return acting


def _outermost_survivor(cause: CommonCause, votes: Mapping[str, Vote], parents: _Parents) -> str | None:
    """Return the outermost linked vote over the components of a common cause, if it works when they have all failed.

    Linked votes within each other count as one vote. So a chain stays unbroken when a further pipe regroups them.
    """
    if any(member in votes for member in cause.members):
        return None

    def linked_or_series_parents(key: str) -> list[str]:
        return [parent for parent in parents[key] if parent in votes and (votes[parent].linked or votes[parent].series)]

    over_all = set.intersection(*(set(children_first([member], linked_or_series_parents)) for member in cause.members))
    upwards = [votes[key] for key in reversed(children_first(cause.members, linked_or_series_parents)) if key in votes]
    outermost = next((vote for vote in reversed(upwards) if vote.linked and vote.key in over_all), None)
    if outermost is None:
        return None
    failed = set(cause.members)
    for vote in upwards:
        if _fails(vote, failed):
            failed.add(vote.key)
    return None if outermost.key in failed else outermost.key


def _fails(vote: Vote, failed: set[str]) -> bool:
    """Tell whether a vote fails when exactly some nodes have failed."""
    if (mesh := vote.mesh) is None:
        return len(failed.intersection(vote.children)) >= vote.k
    must_isolate = mesh.goal == "isolate"
    downstream = defaultdict(list)
    for pipe in mesh.pipes:
        # A valve that must isolate fails open, and an item that must connect fails closed.
        carries_flow = failed.issuperset(pipe.items) if must_isolate else failed.isdisjoint(pipe.items)
        if carries_flow:
            downstream[pipe.start].append(pipe.end)
            if not pipe.one_way:
                downstream[pipe.end].append(pipe.start)
    flow_reaches_sink = mesh.sink in children_first([mesh.source], downstream.__getitem__)
    return flow_reaches_sink == must_isolate


def _failed_children_of_linked_votes(
    cause: CommonCause, votes: Mapping[str, Vote], parents: _Parents
) -> dict[str, set[str]]:
    """Return each linked vote in which every member of a common cause fails a child, with those children."""
    by_member = [_linked_votes_over(member, votes, parents) for member in cause.members]
    return {
        key: {child_in[key] for child_in in by_member}
        for key in by_member[0]
        if all(key in child_in for child_in in by_member)
    }


def _linked_votes_over(member: str, votes: Mapping[str, Vote], parents: _Parents) -> dict[str, str]:
    """Return each linked vote in which the failure of one node fails a child, with that child."""

    def series_parents(key: str) -> list[str]:
        return [parent for parent in parents[key] if parent in votes and votes[parent].series]

    failed = children_first([member], series_parents)
    return {parent: child for child in failed for parent in parents[child] if parent in votes and votes[parent].linked}


def _chains(causes: Sequence[CommonCause]) -> Iterator[list[CommonCause]]:
    """Yield the groups of common causes that are connected through shared members."""
    by_member = causes_by_member(causes)
    seen: set[CommonCause] = set()
    for first in causes:
        if first in seen:
            continue
        chain = [first]
        seen.add(first)
        for cause in chain:  # The list grows while the loop runs.
            for member in cause.members:
                neighbours = [other for other in by_member.pop(member, ()) if other not in seen]
                seen.update(neighbours)
                chain += neighbours
        yield chain


def _joined(chain: Sequence[CommonCause]) -> list[CommonCause]:
    """Return the joint common cause of a chain at its lowest beta, and then what the links have beyond that beta.

    Links that have more, and that still share members, form a further chain. A link with a low beta would otherwise
    break up the chain of the other links, and so lower the figure.
    """
    acting = []
    chains = [[replace(cause, vote=None) for cause in chain]]
    for links in chains:  # The list grows while the loop runs.
        lowest = min(links, key=lambda cause: cause.shares[0])
        members = tuple(dict.fromkeys(member for cause in links for member in cause.members))
        acting.append(replace(lowest, members=members))
        higher = [replace(cause, subtracted=lowest.beta) for cause in links if cause.shares[0] > lowest.shares[0]]
        chains += _chains(higher)
    return acting
