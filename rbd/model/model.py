"""The model as a whole."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING

from rbd.arguments import checked
from rbd.errors import UsageError, printable
from rbd.model.declarations import Declarations, Doubt, NetworkDeclaration, Setting
from rbd.model.names import fold, suggestion
from rbd.model.nodes import Cause, Component, Node, Requirement
from rbd.model.outline import NO_FUNCTION, Outline
from rbd.model.scope import Scope
from rbd.model.snapshot import SNAPSHOT, node_attributes, snapshot
from rbd.notices import Notice, listing

if TYPE_CHECKING:
    import networkx


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A validated model. Get one from :func:`rbd.load`, :func:`rbd.parse` or :func:`rbd.from_graph`.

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
    rebuild: Callable[[Model, Sequence[str]], Model] | None = None
    """What ``with_settings`` calls. The loader supplies it, because this layer cannot read the language."""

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
    def descriptions(self) -> Mapping[str, str]:
        """What the notes say of each block and tag. That is a function's description."""
        texts: dict[str, list[str]] = {}
        for subject, text in self.declarations.notes:
            if subject and (key := self.declarations.names.get(fold(subject.name))):
                texts.setdefault(key, []).append(text)
        return MappingProxyType({key: " ".join(found) for key, found in texts.items()})

    @property
    def general_notes(self) -> list[str]:
        """The notes on the model as a whole."""
        return [text for subject, text in self.declarations.notes if subject is None]

    @cached_property
    def doubts_by_node(self) -> Mapping[str, list[str]]:
        """Why the data of a component or vote are in doubt."""
        return _by_node([*self.declarations.doubts, *self.doubts, *self._stated_doubts("data")])

    @cached_property
    def piping_doubts(self) -> Mapping[str, list[str]]:
        """What a ``doubt piping`` statement says of a block."""
        return _by_node(self._stated_doubts("piping"))

    def _stated_doubts(self, condition: str) -> list[Doubt]:
        stated = self.declarations.stated_doubts
        return [Doubt(doubt.text, (doubt.subject.name,)) for doubt in stated if doubt.condition == condition]

    @cached_property
    def graph(self) -> networkx.DiGraph:
        """A frozen graph with an edge from each vote to each of its children, in their order.

        Nodes carry their parameters, in hours and rates per hour. :func:`rbd.from_graph` reads it, or an edited copy.
        """
        import networkx

        graph = networkx.DiGraph(**{SNAPSHOT: snapshot(self.declarations, self.settings)})
        graph.add_nodes_from(node_attributes(self.nodes, self.causes).items())
        graph.add_edges_from((key, child) for key, node in self.nodes.items() for child in node.children)
        return networkx.freeze(graph)

    @checked
    def with_settings(self, *settings: str) -> Model:
        """A new model, as if these settings had followed its own when it was loaded. This one stays as it is.

        Args:
            settings: Overrides as ``--set`` spells them. Of two with one target, the later wins.

        Example:
            >>> import rbd
            >>> model = rbd.parse("Trip = series(A)", settings=["lambda_du=100FIT", "proof_test=1y"])
            >>> f"{rbd.evaluate(model.with_settings('A.proof_test=2y')).pfd_avg:.2e}"
            '8.75e-04'
        """
        if self.rebuild is None:
            raise UsageError("This model is a variant within a study. Put the settings on the model that was loaded.")
        return self.rebuild(self, settings)

    def find(self, name: str) -> str:
        """The key of a block or component, whatever the letter case."""
        key = name if name in self.nodes else self.declarations.names.get(fold(name), name)
        if key not in self.nodes:
            named = [key for key, node in self.nodes.items() if isinstance(node, Component) or node.named]
            hint = suggestion(name, [*self.functions, *named]) or f" Its functions are: {listing(self.functions)}."
            raise UsageError(printable(f"The model has no block named {name}.{hint}"))
        return key

    def select(self, block: str | None) -> tuple[str, ...]:
        """The block that is named, or else every function."""
        if block is None and not self.functions:
            raise UsageError(NO_FUNCTION)
        return self.functions if block is None else (self.find(block),)

    @property
    def assessed(self) -> tuple[str, ...]:
        """Every function, and every other block that has a requirement. A model of pipes alone has none."""
        return tuple(dict.fromkeys([*self.functions, *self.requirements]))

    def select_assessed(self, block: str | None) -> tuple[str, ...]:
        """As ``select``, and without a ``block`` the other blocks that have a requirement too."""
        selected = self.select(block)
        return self.assessed if block is None else selected

    def reasons_for(self, condition: str, block: str) -> list[str]:
        """The author's reasons why a condition holds for a block: its own, and then those for every function."""
        return [*self.justifications.get((condition, block), ()), *self.justifications.get((condition, None), ())]

    def scope(self, block: str | None = None) -> Scope:
        """One block with all that is under it. The name may be left out if there is one function."""
        if block is not None and block in self.nodes:
            return Scope(self.nodes, block, self._causes_by_member)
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


def _by_node(doubts: list[Doubt]) -> Mapping[str, list[str]]:
    texts: dict[str, list[str]] = {}
    for text, key in dict.fromkeys((text, key) for text, keys in doubts for key in keys):
        texts.setdefault(key, []).append(text)
    return MappingProxyType(texts)
