"""Walks over acyclic structures, none of which uses the Python stack."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)


def children_first(roots: Iterable[Key], children: Callable[[Key], Sequence[Key]]) -> list[Key]:
    """Everything under the roots, once each, with children before their parents."""
    order: list[Key] = []
    seen: set[Key] = set()
    for root in roots:
        if root in seen:
            continue
        seen.add(root)
        stack = [(root, iter(children(root)))]
        while stack:
            key, rest = stack[-1]
            for child in rest:
                if child not in seen:
                    seen.add(child)
                    stack.append((child, iter(children(child))))
                    break
            else:
                order.append(key)
                stack.pop()
    return order


def modules(root: Key, children: Callable[[Key], Sequence[Key]]) -> set[Key]:
    """The nodes whose descendants are reached through them alone. Leaves are modules too.

    This is the linear-time algorithm of Dutuit and Rauzy: in a depth-first walk, every visit to
    a module's descendants falls between entering the module and leaving it.
    """
    entered = {root: 0}
    last_seen = {root: 0}
    left: dict[Key, int] = {}
    clock = 0
    stack = [(root, iter(children(root)))]
    while stack:
        key, rest = stack[-1]
        for child in rest:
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
    found = set()
    span: dict[Key, tuple[int, int]] = {}
    for key, leaving in left.items():
        spans = [span[child] for child in children(key)]
        earliest = min((start for start, _ in spans), default=leaving)
        latest = max((end for _, end in spans), default=0)
        if earliest > entered[key] and latest < leaving:
            found.add(key)
        span[key] = (min(earliest, entered[key]), max(latest, last_seen[key]))
    return found
