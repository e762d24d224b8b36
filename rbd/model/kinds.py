"""Which components are one kind of device, so that what is not known of one is not known of the others."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable

from rbd.model.nodes import Component, Node, Vote
from rbd.model.traversal import children_first

_FAILURE_DATA = ("pfd", "probability", "lambda_du", "lambda_dd", "lambda_dr")


def kinds_of(nodes: Iterable[Node]) -> dict[str, Hashable]:
    """For each uncertain component, something that is equal for those of its kind. It is a text if that has a name.

    A type is a kind. Without one, it is enough to have equal failure data, or to be the same part of one type of tag.
    """
    nodes = list(nodes)
    uncertain = [node for node in nodes if isinstance(node, Component) and node.is_uncertain]
    data = {item.key: _failure_data(item) for item in uncertain if not item.type}
    alike: dict[Hashable, list[Hashable]] = defaultdict(list)
    for tag in (node for node in nodes if isinstance(node, Vote) and node.type):
        for part in (part for part in tag.children if part in data):
            name = f"{tag.type}/{part[len(tag.key) + 1 :]}"
            alike[name].append(data[part])
            alike[data[part]].append(name)
    named: dict[Hashable, str] = {}
    for name in [name for name in alike if isinstance(name, str)]:
        if name not in named:
            start: list[Hashable] = [name]
            named.update(dict.fromkeys(children_first(start, alike.__getitem__), name))
    return {item.key: item.type or named.get(data[item.key], data[item.key]) for item in uncertain}


def _failure_data(component: Component) -> Hashable:
    """In whatever form they are stated."""
    return component.kind, *(f"{component.number(name):.9g}" for name in _FAILURE_DATA)
