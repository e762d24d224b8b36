"""Which functions two models differ in, and which changes bear on each."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import cache

from rbd.analysis.changes.findings import KINDS, Change, Finding, Findings, size_of
from rbd.analysis.changes.inputs import compare_inputs
from rbd.analysis.changes.logic import compare_logic
from rbd.analysis.changes.statements import changed_pipes, compare_statements, pipe_identity
from rbd.model.model import Model
from rbd.model.names import fold
from rbd.model.nodes import Vote
from rbd.model.traversal import children_first


class Side:
    """One of the two models. Nodes that are alike in all that a verdict can rest on get one number in ``numbers``."""

    def __init__(self, model: Model, numbers: dict[Hashable, int]) -> None:
        self.model = model
        self.keys = {fold(key): key for key, node in model.nodes.items() if not isinstance(node, Vote) or node.named}
        self.assessed = {fold(key): key for key in model.assessed}
        self.keys |= self.assessed
        self.whole: dict[str, int] = {}
        self._bare: dict[str, int] = {}
        self._causes: dict[str, set[Hashable]] = {}
        for cause in model.causes:
            for member in cause.members:
                self._causes.setdefault(member, set()).add((frozenset(map(fold, cause.members)), cause.shares))
        sizes = cache(lambda names, values: frozenset(zip(names, map(size_of, values), strict=True)))
        for key in children_first(model.nodes, lambda key: model.nodes[key].children):
            node = model.nodes[key]
            own: Hashable = fold(key)
            if isinstance(node, Vote):
                pipes = (*(node.mesh.pipes if node.mesh else ()), *model.outline.branches.get(key, ()))
                own = node.voting, bool(node.network), frozenset(map(pipe_identity, pipes))
            bare = own, *sorted(self._bare[child] for child in node.children)
            self._bare[key] = numbers.setdefault(bare, len(numbers))
            whole = (
                own,
                node.type and fold(node.type),
                sizes(tuple(node.values), tuple(node.values.values())),
                frozenset(self._causes.get(key, ())),
                (*model.doubts_by_node.get(key, ()), *model.piping_doubts.get(key, ())),
                *(self.whole[child] for child in node.children),
            )
            self.whole[key] = numbers.setdefault(whole, len(numbers))

    def under(self, name: str) -> list[str]:
        nodes = self.model.nodes
        return children_first([self.keys[name]], lambda key: nodes[key].children) if name in self.keys else []

    def networks(self, keys: Iterable[str]) -> set[int]:
        nodes = self.model.nodes
        return {self._bare[key] for key in keys if getattr(nodes[key], "network", None)}


class Tracing:
    """``of_block`` has each block that may have moved, by its folded name, with the findings that bear on it."""

    def __init__(self, old: Model, new: Model) -> None:
        numbers: dict[Hashable, int] = {}
        self.old, self.new = Side(old, numbers), Side(new, numbers)
        names = self.new.assessed | self.old.assessed
        kept = {name for name in names if name in self.old.keys and name in self.new.keys}
        found = Findings()
        for name, key in names.items():
            if name not in kept:
                sides = ("" if name in side.keys else None for side in (self.old, self.new))
                found.add(Change("function", (key,), "", *sides), blocks=[name])
        compare_logic(old, new, found)
        compare_inputs(old, new, found)
        compare_statements(old, new, kept, found)
        self._pipes = {found.add(change): set(map(fold, pipe.items)) for change, pipe in changed_pipes(old, new)}
        self.findings = sorted(found.values(), key=lambda finding: KINDS.index(finding.change.kind))
        self._place = {finding: place for place, finding in enumerate(self.findings)}
        self._by_node: dict[str, list[Finding]] = {}
        by_block: dict[str, list[Finding]] = {}
        for finding in self.findings:
            finding.change = finding.change._replace(subjects=tuple(finding.subjects))
            for index, keys in ((self._by_node, finding.nodes), (by_block, finding.blocks)):
                for key in keys:
                    index.setdefault(key, []).append(finding)
        self.of_block: dict[str, list[Finding]] = {}
        for name in names:
            differs = name in kept and self.old.whole[self.old.keys[name]] != self.new.whole[self.new.keys[name]]
            bearing = {*by_block.get(name, ()), *(self._within(name) if differs else ())}
            if bearing or differs or (self._pipes and name in kept and self._has_piping(name)):
                self.of_block[name] = sorted(bearing, key=self._place.__getitem__)

    def _has_piping(self, name: str) -> bool:
        return bool(self.new.networks(self.new.under(name)))

    def _within(self, name: str) -> list[Finding]:
        before, after = self.old.under(name), self.new.under(name)
        keys = set(map(fold, {*before, *after}))
        findings = [finding for key in keys for finding in self._by_node.get(key, ())]
        findings = [item for item in findings if not item.is_cause or len(item.nodes & keys) > 1]
        if self._pipes and self.old.networks(before) != self.new.networks(after):
            # A pipe without valves, or one that ends nowhere, has no item in any function.
            findings += [
                finding
                for finding, items in self._pipes.items()
                if items & keys or not any(item in side.keys for item in items for side in (self.old, self.new))
            ] or list(self._pipes)
        return findings
