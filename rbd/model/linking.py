"""What ``causes = linked`` does to the causes of a function. docs/methods.md gives the rules."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from rbd.model.nodes import Cause, Vote
from rbd.model.traversal import children_first


def keeps_its_cause(vote: Vote) -> bool:
    """A linked NooN is the plain sum: beta earns it no credit."""
    return vote.redundant or not vote.linked


def can_chain(own: Cause) -> bool:
    """Whether a vote's own cause has one beta for all failures, as a statement has."""
    return own.linked and own.factor is None and len(set(own.shares)) == 1


def linked_statements(stated: Sequence[Cause], votes: Sequence[Vote], parents: Mapping[str, list[str]]) -> list[Cause]:
    """The causes of ``beta(...)`` statements, as they act among a linked vote's children, or their parts in series."""
    by_key = {vote.key: vote for vote in votes}
    acting = []
    too_small: dict[str, list[Cause]] = defaultdict(list)
    for cause in stated:
        if survivor := _outermost_survivor(cause, by_key, parents):
            too_small[survivor].append(cause if cause.linked else replace(cause, linked=True))
            continue
        if cause.vote:
            acting.append(cause)
            continue
        reached = [_linked_votes_over(member, by_key, parents) for member in cause.members]
        failing = {key: {over[key] for over in reached} for key in reached[0] if all(key in over for over in reached)}
        among = [by_key[key] for key, children in failing.items() if len(children) > 1]
        vote = next((vote for vote in among if vote.redundant), None)
        if vote is None:
            in_one_sum = among and all(parents[member] == [among[0].key] for member in cause.members)
            acting += [] if in_one_sum else [cause]
        elif len(failing[vote.key]) < vote.k:
            too_small[vote.key].append(replace(cause, linked=True))
        else:
            acting.append(replace(cause, linked=True))
    for causes in too_small.values():
        for chain in _chains(causes):
            acting += _as_one(chain) if len(chain) > 1 else chain
    return acting


def _outermost_survivor(cause: Cause, votes: Mapping[str, Vote], parents: Mapping[str, list[str]]) -> str | None:
    """The outermost linked vote over a cause's components, if it still works once they have all failed.

    Linked votes within each other count as one, so that regrouping them, as a further pipe does, breaks no chain.
    """
    if any(member in votes for member in cause.members):
        return None

    def above(key: str) -> list[str]:
        return [up for up in parents[key] if up in votes and (votes[up].linked or votes[up].series)]

    common = set.intersection(*(set(children_first([member], above)) for member in cause.members))
    upwards = [votes[key] for key in reversed(children_first(cause.members, above)) if key in votes]
    outermost = next((vote for vote in reversed(upwards) if vote.linked and vote.key in common), None)
    if outermost is None:
        return None
    failed = set(cause.members)
    for vote in upwards:
        if _fails(vote, failed):
            failed.add(vote.key)
    return None if outermost.key in failed else outermost.key


def _fails(vote: Vote, failed: set[str]) -> bool:
    if (mesh := vote.mesh) is None:
        return len(failed.intersection(vote.children)) >= vote.k
    isolates = mesh.goal == "isolate"
    onward = defaultdict(list)
    for pipe in mesh.pipes:
        if failed.issuperset(pipe.items) if isolates else failed.isdisjoint(pipe.items):
            onward[pipe.start].append(pipe.end)
            onward[pipe.end] += [] if pipe.one_way else [pipe.start]
    return (mesh.sink in children_first([mesh.source], onward.__getitem__)) == isolates


def _linked_votes_over(member: str, votes: Mapping[str, Vote], parents: Mapping[str, list[str]]) -> dict[str, str]:
    """Each linked vote of which a node's failure fails a child, with that child."""
    failed = children_first([member], lambda key: [up for up in parents[key] if up in votes and votes[up].series])
    return {parent: child for child in failed for parent in parents[child] if parent in votes and votes[parent].linked}


def _chains(causes: Sequence[Cause]) -> Iterator[list[Cause]]:
    """The groups of causes that hang together by their members."""
    by_member = defaultdict(list)
    for cause in causes:
        for member in cause.members:
            by_member[member].append(cause)
    seen: set[Cause] = set()
    for first in causes:
        if first in seen:
            continue
        chain = [first]
        seen.add(first)
        for cause in chain:  # it grows as it is walked
            for member in cause.members:
                neighbours = [other for other in by_member.pop(member, ()) if other not in seen]
                seen.update(neighbours)
                chain += neighbours
        yield chain


def _as_one(chain: Sequence[Cause]) -> list[Cause]:
    """One cause over all the chain's members at the least of its betas, and what each link has beyond that."""
    chain = [replace(cause, vote=None) for cause in chain]
    least = min(chain, key=lambda cause: cause.shares[0])
    whole = replace(least, members=tuple(dict.fromkeys(member for cause in chain for member in cause.members)))
    return [whole, *(replace(cause, less=least.beta) for cause in chain if cause.shares[0] > least.shares[0])]
