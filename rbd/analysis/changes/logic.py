"""The changes to votes and their parameters. The order of children and the naming of a block are none."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from rbd.analysis.changes.findings import Change, Findings, differing, meant, stated_text, text_of
from rbd.model.declarations import NetworkDeclaration
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Vote
from rbd.model.parameters import LINKED, PARAMETERS, Value
from rbd.model.traversal import children_first

_DEEPEST_TEXT = 3
_MOST_CHILDREN = 12


class _Logic:
    """A model's blocks, opened as far as the names that both models have. Like shapes get one number in ``numbers``."""

    def __init__(self, model: Model, common: set[str], numbers: dict[Hashable, int]) -> None:
        self.nodes = model.nodes
        self._common = common
        self._networks = {item.key: item for item in model.declarations.blocks if isinstance(item, NetworkDeclaration)}
        defaults = {k: v for k, v in model.declarations.defaults.items() if PARAMETERS[k].holder == "vote"}
        self._of_network: dict[str, dict[str, Value]] = {
            key: {"causes": LINKED, **defaults, **network.values} for key, network in self._networks.items()
        }
        self._children: dict[str, list[str]] = {}
        self.shape: dict[str, int] = {}
        self._valued: dict[str, int] = {}
        for key in children_first(model.nodes, lambda key: model.nodes[key].children):
            node = model.nodes[key]
            if isinstance(node, Vote):
                self._of_network.get(node.network or "", {}).update(node.values)
                self._children[key] = [] if key in self._networks else self._flattened(node)
                parts = [self.part(child) for child in self._children[key]]
                shape = self.head(key).lower(), *(shape for shape, _ in self._in_order(node, parts))
                self.shape[key] = numbers.setdefault(shape, len(numbers))
                valued = frozenset(meant(self.values(key)).items()), tuple(self._in_order(node, parts))
                self._valued[key] = numbers.setdefault((shape, valued), len(numbers))

    def is_open(self, key: str) -> bool:
        return key in self._children and fold(key) not in self._common

    def part(self, key: str) -> tuple[str, str]:
        """What a child is compared by: its shape, and then its parameters."""
        return (f"\0{self.shape[key]}", str(self._valued[key])) if self.is_open(key) else (fold(key), "")

    def _flattened(self, vote: Vote) -> list[str]:
        def joins(key: str) -> bool:
            return vote.voting == "series" and self.is_open(key) and self.head(key) == "series"

        return list(dict.fromkeys(k for key in vote.children for k in (self._children[key] if joins(key) else [key])))

    def _in_order(self, vote: Vote, parts: list[tuple[str, str]]) -> list[tuple[str, str]]:
        return parts if vote.staggers or vote.sequential else sorted(parts)

    def children(self, key: str) -> list[str]:
        return self._children[key]

    def values(self, key: str) -> Mapping[str, Value]:
        return self._of_network.get(key, self.nodes[key].values)

    def head(self, key: str) -> str:
        if network := self._networks.get(key):
            ends = (sorted(end.name for end in side) for side in (network.sources, network.sinks))
            return f"{network.goal}({', '.join(n[0] if len(n) == 1 else '[' + ', '.join(n) + ']' for n in ends)})"
        vote = self.nodes[key]
        assert isinstance(vote, Vote)
        return vote.voting

    def text(self, key: str, depth: int = 0, with_values: bool = True) -> str:
        if depth and not self.is_open(key):
            return key
        values = [] if not with_values else stated_text({n: v for n, v in self.values(key).items() if v.location})
        if key in self._networks:
            return ", ".join([self.head(key)[:-1], *values]) + ")"
        shown = self._children[key][: _MOST_CHILDREN if depth < _DEEPEST_TEXT else 0]
        inside = [self.text(child, depth + 1, with_values) for child in shown]
        return f"{self.head(key)}({', '.join([*inside, *['...'] * (shown != self._children[key]), *values])})"


def compare_logic(old: Model, new: Model, found: Findings) -> None:
    named = [
        {fold(k): k for k, node in m.nodes.items() if not isinstance(node, Vote) or node.named} for m in (old, new)
    ]
    common = named[0].keys() & named[1].keys()
    numbers: dict[Hashable, int] = {}
    before, after = _Logic(old, common, numbers), _Logic(new, common, numbers)
    for name, key in named[1].items():
        if name not in common:
            continue
        was = named[0][name]
        if was in before.shape and key in after.shape:
            _compare_block(before, after, was, key, found)
        elif was in before.shape or key in after.shape:
            texts = (side.text(k) if k in side.shape else "one component" for side, k in ((before, was), (after, key)))
            found.add(Change("logic", (key,), "", *texts), [name])


def _compare_block(before: _Logic, after: _Logic, old_key: str, block: str, found: Findings) -> None:
    """Goes down through the votes that match, so that only the part that differs is told."""
    nodes, pending, seen = [fold(block)], [(old_key, block)], set()
    while pending:
        was, now = pair = pending.pop()
        if pair in seen:
            continue
        seen.add(pair)
        gone, come = list(before.children(was)), list(after.children(now))
        is_alike = before.shape[was] == after.shape[now]
        is_series = before.head(was) == after.head(now) == "series"
        inner = _matched(before, after, gone, come)
        if len(gone) == len(come) == 1 and before.is_open(gone[0]) and after.is_open(come[0]):
            inner.append((gone.pop(), come.pop()))
        is_within = not (gone or come) and before.head(was) == after.head(now) and bool(inner)
        is_within &= any(before.shape[one] != after.shape[other] for one, other in inner)
        if not (is_alike or is_series or is_within):
            found.add(Change("logic", (block,), "", before.text(was), after.text(now)), nodes)
            continue
        pending += inner
        if gone or come:
            texts = (", ".join(side.text(k, 1) for k in keys) or None for side, keys in ((before, gone), (after, come)))
            found.add(Change("logic", (block,), "in series", *texts), nodes)
        for parameter in differing(before.values(was), after.values(now)):
            values = before.values(was).get(parameter), after.values(now).get(parameter)
            subject = block if now == block else after.text(now, with_values=False)
            subject = subject if any(value and value.owner for value in values) else "default"
            found.add(Change("input", (subject,), parameter, *map(text_of, values)), nodes, sort=subject)


def _matched(before: _Logic, after: _Logic, gone: list[str], come: list[str]) -> list[tuple[str, str]]:
    """Takes the children that match out of both lists, wholly alike ones first. Returns the pairs to look into."""
    pairs = []
    for length in (2, 1):
        waiting: dict[Hashable, list[str]] = {}
        for key in gone:
            waiting.setdefault(before.part(key)[:length], []).append(key)
        matches = [(like.pop(), key) for key in come if (like := waiting.get(after.part(key)[:length]))]
        for keys, taken in ((gone, {one for one, _ in matches}), (come, {key for _, key in matches})):
            keys[:] = [key for key in keys if key not in taken]
        pairs += matches if length == 1 else []
    return pairs
