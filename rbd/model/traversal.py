"""Walks over graphs of blocks. None of them is recursive, so a deeply nested model cannot overflow the stack."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


def children_first(roots: Iterable[Key], children: Callable[[Key], Sequence[Key]]) -> list[Key]:
    """Return the roots and everything under them, once each, with children before their parents.

    In a graph with cycles the walk still ends, and it returns everything that can be reached from the roots.

    >>> children_first(["Trip"], lambda key: {"Trip": ["A", "B"]}.get(key, []))
    ['A', 'B', 'Trip']
    """
    order: list[Key] = []
    seen: set[Key] = set()
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(children(root)))]
        while stack:
            key, unvisited = stack[-1]
            for child in unvisited:
                if child not in seen:
                    seen.add(child)
                    stack.append((child, iter(children(child))))
                    break
            else:
                order.append(key)
                stack.pop()
    return order


def modules(root: Key, children: Callable[[Key], Sequence[Key]]) -> set[Key]:
    """Return the *modules* of a graph: the nodes whose descendants can be reached only through them.

    A module shares nothing with the rest of the graph, so it can be evaluated by itself. Every leaf is a module.
    This is the linear-time algorithm of Dutuit and Rauzy: in a depth-first walk, every visit to
    a module's descendants falls between entering the module and leaving it.
    """
    entered, last_seen, left = _times_of_visits(root, children)
    found = set()
    span: dict[Key, tuple[int, int]] = {}  # The first and the last visit to a node or to any of its descendants.
    for key, leaving in left.items():
        spans = [span[child] for child in children(key)]
        earliest = min((start for start, _ in spans), default=leaving)
        latest = max((end for _, end in spans), default=0)
        if earliest > entered[key] and latest < leaving:
            found.add(key)
        span[key] = (min(earliest, entered[key]), max(latest, last_seen[key]))
    return found


def _times_of_visits(
    root: Key, children: Callable[[Key], Sequence[Key]]
) -> tuple[dict[Key, int], dict[Key, int], dict[Key, int]]:
    """Return the steps at which a depth-first walk enters each node, last comes to it, and leaves it."""
    entered = {root: 0}
    last_seen = {root: 0}
    left: dict[Key, int] = {}
    clock = 0
    stack = [(root, iter(children(root)))]
    while stack:
        key, unvisited = stack[-1]
        for child in unvisited:
            clock += 1
            last_seen[child] = clock
            if child not in entered:
                entered[child] = clock
                stack.append((child, iter(children(child))))
                break
        else:
            clock += 1
            left[key] = clock
            stack.pop()
    return entered, last_seen, left
