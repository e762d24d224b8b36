"""Splits a block into the parts that can be evaluated one at a time."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from rbd.model.nodes import Cause, Vote
from rbd.model.scope import Scope
from rbd.model.traversal import children_first, modules


class Piece(NamedTuple):
    """A vote evaluated on its own, from inputs that are independent but for ``causes``.

    ``votes`` are the piece's vote, last, and those between it and the inputs.
    """

    votes: tuple[Vote, ...]
    inputs: tuple[str, ...]
    causes: tuple[Cause, ...]
    relays: bool = False
    """Whether its weakest link is needed, which is made up of its children's."""

    @property
    def vote(self) -> Vote:
        return self.votes[-1]

    @property
    def simple(self) -> bool:
        """A plain vote over its inputs, with at most one cause, which covers them all."""
        if len(self.votes) > 1 or self.vote.mesh or len(self.causes) > 1:
            return False
        return not self.causes or len(self.causes[0].members) == len(self.inputs)

    @property
    def is_sum(self) -> bool:
        """Any one input fails it and no cause joins them, so in a closed form their figures add up."""
        return self.simple and self.vote.k == 1 and not self.causes

    @property
    def needs(self) -> tuple[str, ...]:
        """The nodes to evaluate first: the inputs, members of causes, and children whose weakest link it relays."""
        if len(self.votes) == 1:
            return self.inputs
        members = (member for cause in self.causes for member in cause.members)
        return tuple(dict.fromkeys((*self.inputs, *members, *(self.vote.children if self.relays else ()))))


def split(scope: Scope, *, linking: bool = True) -> list[Piece]:
    """The pieces of a block, each after those that it needs. A lone component has none.

    Without ``linking`` the causes are taken as stated, whatever the votes' ``causes`` say.
    """
    causes, relaying = (scope.acting, scope.relaying) if linking else (scope.causes, set())
    if scope.is_tree:
        owned = {cause.vote: (cause,) for cause in causes}
        return [Piece((vote,), vote.children, owned.get(vote.key, ()), vote.key in relaying) for vote in scope.votes]
    links = _links(scope.votes, causes)
    independent = _modules(scope.root, links)
    pieces = []
    wanted = {scope.root}
    for vote in reversed(scope.votes):
        if vote.key not in wanted:
            continue
        if vote.key in independent:
            piece = _piece(scope, vote, links, independent)
        else:
            piece = _piece_apart(scope, vote, independent, linking)
        pieces.append(piece._replace(relays=vote.key in relaying))
        wanted.update(pieces[-1].needs)
    return pieces[::-1]


def _links(votes: Sequence[Vote], causes: Sequence[Cause]) -> dict[Hashable, list[Hashable]]:
    """Each vote's children, and the causes that reach them, which tie their members' parents together."""
    reaching: dict[str, list[Cause]] = {}
    for cause in causes:
        for member in cause.members:
            reaching.setdefault(member, []).append(cause)
    return {
        vote.key: [
            *vote.children,
            *dict.fromkeys(c for child in vote.children for c in reaching.get(child, ())),
        ]
        for vote in votes
    }


def _modules(root: Hashable, links: dict[Hashable, list[Hashable]]) -> set[Hashable]:
    return modules(root, lambda key: links.get(key, ()))


def _down_to(scope: Scope, vote: Vote, stops: set[Hashable]) -> tuple[list[Vote], list[str]]:
    """The votes from one vote down to the first nodes among ``stops``, and those nodes."""

    def inside(key: str) -> bool:
        return key == vote.key or key not in stops

    keys = children_first([vote.key], lambda key: scope.nodes[key].children if inside(key) else ())
    votes = [node for key in keys if inside(key) and isinstance(node := scope.nodes[key], Vote)]
    return votes, [key for key in keys if not inside(key)]


def _piece(scope: Scope, vote: Vote, links: dict[Hashable, list[Hashable]], stops: set[Hashable]) -> Piece:
    votes, inputs = _down_to(scope, vote, stops)
    causes = (link for inner in votes for link in links[inner.key] if isinstance(link, Cause))
    return Piece(tuple(votes), tuple(inputs), tuple(dict.fromkeys(causes)))


def _piece_apart(scope: Scope, vote: Vote, independent: set[Hashable], linking: bool) -> Piece:
    """A block that shares items with the outside, as it would be if it stood alone."""
    votes, inputs = _down_to(scope, vote, independent)
    inside = {*inputs, *(inner.key for inner in votes[:-1])}
    links = _links(votes, scope.causes_among(votes, inside, linking=linking))
    return _piece(scope, vote, links, _modules(vote.key, links))
