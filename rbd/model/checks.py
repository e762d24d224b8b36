"""Checks on how the blocks fit together: names, child counts, cycles and size."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from rbd import limits
from rbd.errors import LimitError, Location, Problem
from rbd.model.declarations import VoteDeclaration
from rbd.model.traversal import children_first
from rbd.notices import listing


def check_components(fewest: int) -> None:
    """Each reader calls this as soon as it knows of so many components, which is long before it has them all."""
    if fewest > limits.COMPONENTS:
        raise LimitError(f"The model has at least {fewest:,} components; the limit is {limits.COMPONENTS:,}.")


def defined_twice(definitions: Iterable[tuple[str, Location | None]]) -> list[Problem]:
    first: dict[str, Location | None] = {}
    problems = []
    for name, location in definitions:
        if name in first:
            in_tables = {place.source.sheet is not None for place in (first[name], location) if place}
            mend = " To change a table's value, edit its cell or use --set." if len(in_tables) > 1 else ""
            message = f"{name} is defined twice; the first is at {first[name]}. Rename or remove one.{mend}"
            problems.append(Problem(message, location))
        first.setdefault(name, location)
    return problems


def structure_problems(votes: Mapping[str, VoteDeclaration]) -> list[Problem]:
    problems = [problem for vote in votes.values() for problem in _vote_problems(vote)]
    depth: dict[str, int] = {}
    channels: set[str] = set()
    for key in children_first(votes, lambda key: _blocks_under(votes, key)):
        below = _blocks_under(votes, key)
        if any(child not in depth for child in below):
            return problems + _cycles(votes)
        if votes[key].series and channels.issuperset(below):
            channels.add(key)
        elif votes[key].assembly:
            message = "An assembly is one device, so it holds only components and series of them. Use series here."
            problems.append(Problem(message, votes[key].location))
        depth[key] = 1 + max((depth[child] for child in below), default=0)
        if depth[key] == limits.NESTING + 1:
            message = f"Blocks are nested beyond the limit of {limits.NESTING:,} deep."
            problems.append(Problem(message, votes[key].location))
    return problems


def _blocks_under(votes: Mapping[str, VoteDeclaration], key: str) -> list[str]:
    return [child.name for child in votes[key].children if child.name in votes]


def _vote_problems(vote: VoteDeclaration) -> Iterable[Problem]:
    seen = set()
    for child in vote.children:
        if child.name in seen:
            message = f"{child.name} stands twice in one vote. Give each device its own tag."
            yield Problem(message, child.location)
        seen.add(child.name)
    if vote.m < len(vote.children) > limits.REDUNDANT_CHILDREN and not vote.mesh:
        yield Problem(
            f"This redundant vote has {len(vote.children):,} children; the limit is {limits.REDUNDANT_CHILDREN:,}.",
            vote.location,
        )


def _cycles(votes: Mapping[str, VoteDeclaration]) -> list[Problem]:
    import networkx

    graph = networkx.DiGraph((key, child) for key in votes for child in _blocks_under(votes, key))
    position = {key: index for index, key in enumerate(votes)}
    problems = []
    for keys in networkx.strongly_connected_components(graph):
        start = min(keys, key=lambda key: (not votes[key].named, position[key]))
        if len(keys) > 1 or graph.has_edge(start, start):
            cycle = [key for key, _ in networkx.find_cycle(graph.subgraph(keys), start) if votes[key].named]
            path = listing([*cycle, cycle[0]], 12).replace(", ", " -> ")
            message = f"These names form a cycle: {path}. A block cannot contain itself."
            problems.append(Problem(message, votes[cycle[0]].location))
    return problems
