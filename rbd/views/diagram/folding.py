"""Which blocks a diagram opens, and which it shows as one box."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.model.nodes import Vote
from rbd.model.scope import Scope


@dataclass(eq=False)
class Item:
    """One place in a diagram. ``vote`` is set if the block is opened there."""

    key: str
    vote: Vote | None = None
    children: list[Item] = field(default_factory=list)


class Folding(NamedTuple):
    """``depth`` levels of named blocks open, and with ``parts`` so do the tags that are made of parts."""

    depth: int | None = None
    parts: bool = False


def unfold(scope: Scope, folding: Folding, open_meshes: bool) -> list[Item]:
    """Every place, parents first. A shared block opens once. A tag that is drawn by itself shows its parts."""
    items: list[Item] = []
    opened: set[str] = set()
    pending = [(Item(scope.root), 0)]
    while pending:
        item, level = pending.pop()
        items.append(item)
        node = scope.nodes[item.key]
        if not isinstance(node, Vote) or item.key in opened or (node.mesh and not open_meshes):
            continue
        if node.type and not folding.parts and item.key != scope.root:
            continue
        level += node.named
        if folding.depth is None or level <= folding.depth:
            opened.add(item.key)
            item.vote, item.children = node, [Item(child) for child in node.children]
            pending += ((child, level) for child in reversed(item.children))
    return items
