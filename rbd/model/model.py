"""The model as a whole."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING

from rbd.errors import UsageError, printable
from rbd.model.declarations import Declarations, Doubt, NetworkDeclaration, Setting
from rbd.model.names import fold, suggestion
from rbd.model.nodes import Cause, Component, Node, Requirement, Vote
from rbd.model.outline import NO_FUNCTION, Outline
from rbd.model.scope import Scope
from rbd.notices import Notice, listing

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A validated model. Get one from :func:`rbd.load` or :func:`rbd.parse`.

    ``functions`` are the blocks that no other block uses. ``nodes`` maps each tag and block name
    to its component or vote; a vote without a name has a key such as ``Main#2``.
    """

    nodes: Mapping[str, Node]
    functions: tuple[str, ...]
    causes: tuple[Cause, ...]
    """The causes of ``beta(...)`` statements. A vote holds its own."""
    warnings: tuple[Notice, ...]
    outline: Outline
    settings: tuple[Setting, ...]
    doubts: tuple[Doubt, ...] = ()

    def __repr__(self) -> str:
        count = sum(isinstance(node, Component) for node in self.nodes.values())
        return f"<Model of {listing(self.functions)} with {count} components>"

    @property
    def declarations(self) -> Declarations:
        return self.outline.declared

    @cached_property
    def requirements(self) -> Mapping[str, Requirement]:
        return MappingProxyType({need.block: need for need in self.declarations.requirements})

    @cached_property
    def justifications(self) -> Mapping[tuple[str, str | None], list[str]]:
        """The author's reasons, by condition and block. Those for every function have no block."""
        reasons: dict[tuple[str, str | None], list[str]] = {}
        for condition, block, text in self.declarations.justifications:
            reasons.setdefault((condition, block.name if block else None), []).append(text)
        return MappingProxyType(reasons)

    @cached_property
    def doubts_by_node(self) -> Mapping[str, list[str]]:
        """Why the data of a component or vote are in doubt."""
        texts: dict[str, list[str]] = {}
        for text, keys in (*self.declarations.doubts, *self.doubts):
            for key in dict.fromkeys(keys):
                texts.setdefault(key, []).append(text)
        return MappingProxyType(texts)

    @cached_property
    def graph(self) -> networkx.DiGraph:
        """A frozen graph with an edge from each vote to each of its children, in their order."""
        import networkx

        graph = networkx.DiGraph()
        for key, node in self.nodes.items():
            data = {name: value.word or value.number for name, value in node.values.items()}
            if isinstance(node, Vote):
                graph.add_node(key, kind="vote", voting=node.voting, m=node.m, named=node.named, **data)
            else:
                graph.add_node(key, kind="component", type=node.type, **data)
        graph.add_edges_from((key, child) for key, node in self.nodes.items() for child in node.children)
        return networkx.freeze(graph)

    def find(self, name: str) -> str:
        """The key of a block or component, whatever the letter case."""
        key = name if name in self.nodes else self.declarations.names.get(fold(name), name)
        if key not in self.nodes:
            hint = suggestion(name, self.nodes) or f" Its functions are: {listing(self.functions)}."
            raise UsageError(printable(f"The model has no block named {name}.{hint}"))
        return key

    def select(self, block: str | None) -> tuple[str, ...]:
        """The block that is named, or else every function."""
        if block is None and not self.functions:
            raise UsageError(NO_FUNCTION)
        return self.functions if block is None else (self.find(block),)

    def scope(self, block: str | None = None) -> Scope:
        """One block with all that is under it. The name may be left out if there is one function."""
        key, *others = self.select(block)
        if others:
            raise UsageError(
                f"The model has {len(self.functions):,} functions: {listing(self.functions)}. "
                "Pick one with --block (in Python, block=)."
            )
        return Scope(self.nodes, key, self._causes_by_member)

    def networks(self, block: str | None = None) -> list[NetworkDeclaration]:
        """Each ``isolate`` and ``connect`` within a block."""
        if not self.declarations.pipes:
            return []
        within = self.scope(block).parents
        return [
            item for item in self.declarations.blocks if isinstance(item, NetworkDeclaration) and item.key in within
        ]

    def is_high_demand(self, key: str) -> bool:
        """Whether a block's requirement says so. Its SIL band is then that of its PFH."""
        return key in self.requirements and self.requirements[key].high_demand

    @cached_property
    def _causes_by_member(self) -> dict[str, list[Cause]]:
        index: dict[str, list[Cause]] = {}
        for cause in self.causes:
            for member in cause.members:
                index.setdefault(member, []).append(cause)
        return index
