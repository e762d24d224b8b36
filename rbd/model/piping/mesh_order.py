"""The order in which to go through a mesh.

The cost of solving it grows steeply with its *front*: the junctions that have pipes both done and to do.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence

import networkx as nx

from rbd import limits

Link = tuple[str, str]


def sweep_order(links: Sequence[Link], source: str, sink: str) -> list[int]:
    """Breadth first suits a grid, and keeping the front small suits a ladder. The narrower is taken."""
    reached = {name: place for place, name in enumerate(nx.bfs_tree(nx.Graph(links), source))}
    broad = sorted(range(len(links)), key=lambda index: sorted(map(reached.__getitem__, links[index])))
    inner = [set(link) - {source, sink} for link in links]
    return min(broad, _greedy(inner, broad), key=lambda order: front_width([inner[index] for index in order]))


def front_width(inner_ends: Sequence[set[str]]) -> int:
    """The widest front of a sweep over pipes, each given by its junctions but for source and sink."""
    left = Counter(junction for ends in inner_ends for junction in ends)
    front: set[str] = set()
    widest = 0
    for ends in inner_ends:
        left.subtract(ends)
        front = {junction for junction in front | ends if left[junction]}
        widest = max(widest, len(front))
    return widest


def _greedy(inner: Sequence[set[str]], broad: Sequence[int]) -> list[int]:
    """It gives up for the ``broad`` order at a width that cannot be solved, since a wide front is slow to search."""
    rank = {index: place for place, index in enumerate(broad)}
    waiting: dict[str, set[int]] = defaultdict(set)
    for index, ends in enumerate(inner):
        for junction in ends:
            waiting[junction].add(index)
    front: set[str] = set()
    done: dict[int, None] = {}
    rest = (index for index in broad if index not in done)

    def growth(index: int) -> tuple[int, int]:
        return sum((junction not in front) - (len(waiting[junction]) == 1) for junction in inner[index]), rank[index]

    while len(done) < len(inner):
        index = min((index for junction in front for index in waiting[junction]), key=growth) if front else next(rest)
        done[index] = None
        for junction in inner[index]:
            waiting[junction].discard(index)
        front = {junction for junction in front | inner[index] if waiting[junction]}
        if len(front) > limits.MESH_WIDTH:
            return list(broad)
    return list(done)
