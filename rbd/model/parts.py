"""Tags whose type is made of parts: each becomes a block ``TAG`` of components ``TAG/Part``."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from typing import NamedTuple

from rbd import limits
from rbd.errors import LimitError, Problem
from rbd.model.declarations import (
    ComponentDeclaration,
    Declarations,
    Reference,
    TypeDeclaration,
    Values,
    VoteDeclaration,
)
from rbd.model.parameters import PARAMETERS
from rbd.model.traversal import children_first

COUNTED_ONCE = frozenset(name for name, parameter in PARAMETERS.items() if parameter.counts_once)


class Level(NamedTuple):
    """Values that reach a part from around it. Settings on the ``type``, if it names one, come just before them."""

    values: Values
    type: str | None = None
    for_all_parts: bool = True


class Part(NamedTuple):
    """``levels`` come nearest first, between a statement on the part itself and the part's own type.

    ``takes_once`` holds, for each tag that it is part of, what goes to this part on behalf of all.
    """

    levels: tuple[Level, ...]
    takes_once: Mapping[str, frozenset[str]]
    whole_type: str


class Parts:
    """``components`` has every tag that is no block. ``blocks`` has those that are, used or not."""

    def __init__(self, declared: Declarations, problems: list[Problem]) -> None:
        self.components = {component.tag: component for component in declared.components}
        self.blocks: dict[str, VoteDeclaration] = {}
        self.parts: dict[str, Part] = {}
        self._declared = declared
        self._problems = problems
        self._types = {kind.name: kind for kind in declared.types}
        self._composite = self._composite_types() if any(kind.parts for kind in declared.types) else {}
        wholes = [item for item in declared.components if self._type_of(item)] if self._composite else []
        for whole in sorted(wholes, key=lambda item: len(item.tag)):
            if whole.tag not in self.blocks:  # or else it is itself a part, and has been opened as that
                self._open(whole)

    def blocks_under(self, used: Collection[str]) -> list[VoteDeclaration]:
        def inner(key: str) -> list[str]:
            return [child.name for child in self.blocks[key].children if child.name in self.blocks]

        return [self.blocks[key] for key in children_first([key for key in self.blocks if key in used], inner)]

    def _type_of(self, component: ComponentDeclaration) -> TypeDeclaration | None:
        return self._composite.get(component.type.name) if component.type else None

    def _composite_types(self) -> dict[str, TypeDeclaration]:
        """Those that are made of parts, but for any that holds itself. The count of parts is checked first."""
        composite = {name: kind for name, kind in self._types.items() if kind.parts}

        def inner(name: str) -> list[str]:
            return [part.type.name for part in composite[name].parts if part.type and part.type.name in composite]

        sizes: dict[str, int] = {}
        depths: dict[str, int] = {}
        for name in children_first(composite, inner):
            if any(other not in sizes for other in inner(name)):
                self._problems.append(Problem(f"Type {name} is a part of itself.", composite[name].location))
                return {}
            sizes[name] = len(composite[name].parts) + sum(sizes[other] for other in inner(name))
            depths[name] = 1 + max((depths[other] for other in inner(name)), default=0)
        used = [item.type.name for item in self.components.values() if item.type and item.type.name in composite]
        if too_deep := next((name for name in used if depths[name] > limits.NESTING), None):
            message = f"The parts of type {too_deep} are nested beyond the limit of {limits.NESTING:,} deep."
            self._problems.append(Problem(message, composite[too_deep].location))
            return {}
        if sum(sizes[name] for name in used) > limits.COMPONENTS:
            raise LimitError(f"With their parts, the model's tags pass the limit of {limits.COMPONENTS:,} components.")
        return composite

    def _open(self, whole: ComponentDeclaration) -> None:
        assert whole.type is not None
        pending = [(whole, Part((), {}, whole.type.name))]
        while pending:
            item, around = pending.pop()
            kind = self._type_of(item)
            if kind is None:
                self.components[item.tag], self.parts[item.tag] = item, around
                continue
            self.components.pop(item.tag, None)
            members = [self._member(item, part) for part in kind.parts]
            children = tuple(Reference(member.tag, item.location) for member in members)
            self.blocks[item.tag] = VoteDeclaration(
                item.tag, True, len(children), children, {}, item.location, True, assembly=kind.assembly, type=kind.name
            )
            takers = {name: self._taker(members, kind, name) for name in COUNTED_ONCE}
            for name, value in {**kind.values, **item.values}.items():
                if name in takers and takers[name] is None:
                    message = f"Every part of {item.tag} has a {name} of its own. Add this one to that of a part."
                    self._problems.append(Problem(message, value.location))
            for index, (member, part) in enumerate(zip(members, kind.parts, strict=True)):
                once = frozenset(name for name, taker in takers.items() if index == (taker or 0))
                outer = (Level(item.values), *around.levels, Level({}, kind.name))
                levels = (*(_handed_down(level, once) for level in outer), Level(part.values, for_all_parts=False))
                takes_once = {tag: names & once for tag, names in around.takes_once.items()} | {item.tag: once}
                pending.append(
                    (member, Part((*levels, _handed_down(Level(kind.values), once)), takes_once, around.whole_type))
                )

    def _member(self, whole: ComponentDeclaration, part: ComponentDeclaration) -> ComponentDeclaration:
        """A statement on one part of one tag gives it values, or a type, of its own."""
        tag = self._declared.names.first(f"{whole.tag}/{part.tag}")
        own = self.components.get(tag)
        return ComponentDeclaration(
            tag, own.values if own else {}, (own and own.type) or part.type, (own or whole).location
        )

    def _taker(self, members: list[ComponentDeclaration], kind: TypeDeclaration, name: str) -> int | None:
        """Which part takes a value that counts once: the first that has none of its own for it to displace."""
        for index, (member, part) in enumerate(zip(members, kind.parts, strict=True)):
            own_type = self._types.get(member.type.name) if member.type else None
            if not (name in member.values or name in part.values or (own_type and name in own_type.values)):
                return index
        return None


def _handed_down(level: Level, once: frozenset[str]) -> Level:
    if COUNTED_ONCE.isdisjoint(level.values) and level.for_all_parts:
        return level
    return Level({name: v for name, v in level.values.items() if name in once or name not in COUNTED_ONCE}, level.type)
