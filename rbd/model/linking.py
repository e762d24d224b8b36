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


def linked_statements(stated: Sequence[Cause], votes: Sequence[Vote], parents: Mapping[str, list[str]]) -> list[Cause]:
    """The causes of ``beta(...)`` statements, as they act among a linked vote's children, or their parts in series."""
    by_key = {vote.key: vote for vote in votes}
    acting = []
    too_small: dict[str, list[Cause]] = defaultdict(list)
    for cause in stated:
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
    least = min(chain, key=lambda cause: cause.shares[0])
    whole = replace(least, members=tuple(dict.fromkeys(member for cause in chain for member in cause.members)))
    return [whole, *(replace(cause, less=least.beta) for cause in chain if cause.shares[0] > least.shares[0])]
