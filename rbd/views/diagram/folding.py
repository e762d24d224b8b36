"""Which blocks a diagram opens, and which it shows as one box."""

from __future__ import annotations

from dataclasses import dataclass, field

from rbd.model.nodes import Vote
from rbd.model.scope import Scope


@dataclass(eq=False)
class Item:
    """One place in a diagram. ``vote`` is set if the block is opened there."""

    key: str
    vote: Vote | None = None
    children: list[Item] = field(default_factory=list)


def unfold(scope: Scope, depth: int | None, open_meshes: bool) -> list[Item]:
    """Every place, parents first. ``depth`` levels of named blocks open, and a shared block opens once."""
    items: list[Item] = []
    opened: set[str] = set()
    pending = [(Item(scope.root), 0)]
    while pending:
        item, level = pending.pop()
        items.append(item)
        node = scope.nodes[item.key]
        if not isinstance(node, Vote) or item.key in opened or (node.mesh and not open_meshes):
            continue
        level += node.named
        if depth is None or level <= depth:
            opened.add(item.key)
            item.vote, item.children = node, [Item(child) for child in node.children]
            pending += ((child, level) for child in reversed(item.children))
    return items
