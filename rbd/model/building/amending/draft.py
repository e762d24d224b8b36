"""A copy of some declarations while amendments change it, and the search for the places that they name."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from rbd.codes import model as codes
from rbd.codes.hazards import LAYER_REMOVED, SCENARIO_NOT_AMENDED
from rbd.errors import Location, ModelError
from rbd.model.declarations import (
    NETWORK_WORDS,
    AppliedAmendment,
    CauseDeclaration,
    ComponentDeclaration,
    Declarations,
    Doubt,
    NetworkDeclaration,
    Reference,
    VoteDeclaration,
)
from rbd.model.names import fold, suggestion
from rbd.model.traversal import children_first
from rbd.notices import Notice

Block = VoteDeclaration | NetworkDeclaration
WITH_PARTS = "/all"
"""The ending of the name of the series that holds a workbook's tag with its parts."""


class Place(NamedTuple):
    """How an amendment names a tag or a block. It uses names only, so it still fits when a workbook gains rows."""

    head: str
    """Empty for a plain name. "vote" and "series" mean the lowest such block that holds all the ``names``.

    "isolate" and "connect" mean the network that has the ``names`` among its ends.
    """
    names: tuple[str, ...]
    location: Location | None = None

    def __str__(self) -> str:
        return f"{self.head}({', '.join(self.names)})" if self.head else self.names[0]


def amended(stated: Declarations) -> Declarations:
    """Return the declarations as their amendments leave them. An amendment that does not fit adds a problem."""
    if not stated.amendments or len({block.key for block in stated.blocks}) < len(stated.blocks):
        # The outline reports a block that is defined twice.
        return replace(stated, checks_of_amendments=[]) if stated.checks_of_amendments else stated
    draft = Draft(stated)
    for amendment in stated.amendments:
        draft.record = AppliedAmendment(amendment.text, amendment.location)
        try:
            amendment.apply(draft)
        except ModelError as error:
            draft.declared.problems += error.problems
        draft.declared.applied_amendments.append(draft.record)
    declared = draft.finished()
    for check in () if declared.problems else stated.checks_of_amendments:
        check(stated, declared, draft.originals)
    return declared


class Draft:
    """The declarations that the amendments so far have made. The declarations that it starts from stay as they are."""

    def __init__(self, stated: Declarations) -> None:
        self.declared = stated.copy()
        self.declared.amendments, self.declared.checks_of_amendments = [], []
        self.record = AppliedAmendment("")
        """What the report will say about the amendment that is being applied."""
        self.blocks: dict[str, Block] = {}
        self.parents: dict[str, dict[str, None]] = defaultdict(dict)
        """The blocks that hold each tag or block."""
        self.released: dict[str, None] = {}
        """The names that an amendment took out of a block or a pipe. Those that nothing uses in the end are retired."""
        self.removed: set[str] = set()
        """The names that an amendment took out of the whole plant, and not only out of one function."""
        self.originals: dict[str, str] = {}
        """For each tag that a ``copy`` statement has made, the tag that was there before all the amendments."""
        self.copies: list[tuple[str, str]] = []
        """The name of each copied tag or part, with the name of its copy."""
        self.replacements: list[tuple[list[str], list[str]]] = []
        """For each ``replace``, the keys in the old logic and the keys in the new logic."""
        for block in stated.blocks:
            self.put(block)
        self.components = {component.tag: component for component in stated.components}
        self._repeated = [item for item in stated.components if self.components[item.tag] is not item]
        self._types = {declaration.name: declaration for declaration in stated.types}

    def refuse(self, message: str, code: str, subject: Place | Reference | str) -> ModelError:
        """Return the error for an amendment that does not fit the model."""
        if isinstance(subject, str):
            return ModelError.at(self.record.location, message, code=code, subjects=[subject])
        names = subject.names if isinstance(subject, Place) else [subject.name]
        return ModelError.at(subject.location or self.record.location, message, code=code, subjects=names)

    def note_earlier(self, text: str) -> None:
        """Tell the report what the model said before this amendment."""
        self.record = self.record._replace(earlier=(*self.record.earlier, text))

    # Blocks

    def children(self, key: str) -> list[str]:
        block = self.blocks.get(key)
        return [child.name for child in block.children] if isinstance(block, VoteDeclaration) else []

    def vote(self, key: str) -> VoteDeclaration:
        """Return a block that is known to be no network."""
        block = self.blocks[key]
        assert isinstance(block, VoteDeclaration)
        return block

    def put(self, block: Block) -> None:
        """Add a block, or replace the block that has its key."""
        self._release_children(block.key)
        self.blocks[block.key] = block
        for child in self.children(block.key):
            self.parents[child][block.key] = None

    def _release_children(self, key: str) -> None:
        for child in self.children(key):
            self.parents[child].pop(key, None)
            self.released[child] = None

    def fresh_key(self, within: str) -> str:
        """Return a free key for a vote without a name, which will stand in the block with the key ``within``."""
        is_named = within not in self.blocks or self.blocks[within].named
        owner = within if is_named else Declarations.owner_of(within)
        keys = (self.declared.fresh_key(owner, number) for number in count(1))
        return next(key for key in keys if key not in self.blocks and key not in self.parents)

    def under(self, keys: Iterable[str]) -> list[str]:
        return children_first(keys, self.children)

    def above(self, keys: Iterable[str]) -> list[str]:
        """Return some keys, and the keys of all the blocks that hold them."""
        return children_first(keys, lambda key: list(self.parents.get(key, ())))

    # Names

    def spelt(self, name: str) -> str:
        """Return a name in the spelling that the model has for it."""
        return self.declared.names.get(fold(name), name)

    def on_pipes(self) -> set[str]:
        return {item for pipe in self.declared.pipes for item in pipe.items}

    def has(self, name: str) -> bool:
        """Tell whether a name is that of a block, a tag or a part."""
        is_stated = name in self.blocks or name in self.components or name in self.declared.whole_channels
        return is_stated or bool(self.parents.get(name)) or bool(self.part_of_type(name)) or name in self.on_pipes()

    def known(self, reference: Reference) -> str:
        """Return the spelling of a tag or a block, and refuse a name that the model does not have."""
        name = self.spelt(reference.name)
        if self.has(name):
            return self.declared.names.first(name)
        if name.lower().endswith(WITH_PARTS) and self.has(tag := self.spelt(name[: -len(WITH_PARTS)])):
            return tag
        hint = suggestion(name, self.declared.names.values())
        raise self.refuse(f"The model has no tag or block named {name}.{hint}", "unknown_place", reference)

    def part_of_type(self, name: str) -> ComponentDeclaration | None:
        """Return the part of a type that a name such as ``XV-1/Body`` stands for, if there is such a part."""
        tag, *labels = name.split("/")
        part = None
        for label in labels:
            own = self.components.get(self.spelt(tag))
            of_type = (own.type if own else None) or (part.type if part else None)
            parts = self._types[of_type.name].parts if of_type and of_type.name in self._types else ()
            part, tag = next((item for item in parts if fold(item.tag) == fold(label)), None), f"{tag}/{label}"
        return part

    def channel_members(self, tag: str) -> list[str]:
        """Return a workbook's tag with the rows that are "part of" it. The list is empty if it has no such parts."""
        key = self.spelt(tag + WITH_PARTS)
        if key in self.blocks:
            return [name for name in self.under([key]) if name not in self.blocks]
        return list(self.declared.whole_channels.get(tag, ()))

    def own_members(self, tag: str) -> list[str]:
        """Return the members of a tag's channel that no other tag or block shares."""
        members = self.channel_members(tag)
        shared: set[str] = set()
        if not members:
            return []
        related = {tag, *members}
        for other, of_other in self.declared.whole_channels.items():
            if tag in of_other:
                related.add(other)
            elif other not in related:
                shared.update(of_other)
        channels = [self.spelt(name + WITH_PARTS) for name in related]
        endings = tuple(f"/{name}" for name in channels)  # A channel that was split off for one function ends so.
        inside = set(self.under([*channels, *(key for key in self.above(members) if key.endswith(endings))]))
        shared.update(name for name in members if not inside.issuperset(self.parents.get(name, ())))
        return [name for name in members if name == tag or name not in shared]

    def with_parts(self, name: str) -> str:
        """Return what a name stands for in new logic. For a workbook's tag with parts, that is its whole channel."""
        tag = self.spelt(name)
        if (
            tag not in self.blocks
            and tag.lower().endswith(WITH_PARTS)
            and self.has(self.spelt(tag[: -len(WITH_PARTS)]))
        ):
            tag = self.spelt(tag[: -len(WITH_PARTS)])
        members = self.channel_members(tag)
        if not members:
            return self.declared.names.first(tag)
        key = self.declared.names.first(tag + WITH_PARTS)
        if key not in self.blocks:
            children = tuple(Reference(member, self.record.location) for member in members)
            self.put(VoteDeclaration(key, True, len(children), children, {}, self.record.location, series=True))
            self.released[key] = None
        return key

    # Places

    def find(self, place: Place, scope: Sequence[str] | None = None) -> list[str]:
        """Return the keys that a place names, in the whole model or under the blocks of a ``scope``."""
        inside = None if scope is None else set(self.under(scope))
        if place.head in NETWORK_WORDS:
            found = [key for key, block in self.blocks.items() if _has_ends(block, place)]
        elif place.head:
            found = self._lowest_holding(place, inside)
        else:
            found = self._named(place, scope or (), inside)
        found = [key for key in found if inside is None or key in inside]
        if not found:
            message = f"There is no {place} in {'the model' if scope is None else 'this block'}."
            if scope is not None and self.declared.pipes:
                message += " All functions share the pipes, so leave out 'in' for an item on a pipe."
            raise self.refuse(message, "place_not_found", place)
        return found

    def _named(self, place: Place, scope: Sequence[str], inside: Collection[str] | None) -> list[str]:
        """Return the node with a name. A workbook's tag means its whole channel, except within that very channel."""
        name = self.known(Reference(place.names[0], place.location))
        whole = self.spelt(name + WITH_PARTS)
        holders = self.above([name, whole])
        channels = [key for key in holders if key == whole or key.endswith(f"/{whole}")]
        channels = [key for key in channels if key in self.blocks and (inside is None or key in inside)]
        if channels and not set(self.under(channels)).issuperset(scope or [""]):
            return channels
        split_off = [key for key in inside or () if key.endswith(f"/{name}") and key in self.blocks]
        return split_off if name in self.blocks and split_off and name not in (inside or ()) else [name]

    def _lowest_holding(self, place: Place, inside: Collection[str] | None) -> list[str]:
        def holders_of(name: str) -> list[str]:
            key = self.known(Reference(name, place.location))
            return self.above(self.parents.get(key) or self.parents.get(self.spelt(key + WITH_PARTS), ()))

        first, *others = map(holders_of, place.names)
        common = set(first).intersection(*others)
        wanted = [
            key
            for key in first
            if key in common and (inside is None or key in inside) and self.vote(key).series == (place.head == "series")
        ]
        higher = set(self.above(parent for key in wanted for parent in self.parents.get(key, ())))
        return [key for key in wanted if key not in higher]

    def scope(self, within: Sequence[Place]) -> list[str] | None:
        """Return the blocks that the ``in`` phrases of a statement name, or None for the whole model."""
        scope = None
        for place in reversed(within):
            scope = self.split_off(self.find(place, scope), scope)
        return scope

    def split_off(self, keys: Sequence[str], scope: Sequence[str] | None) -> list[str]:
        """Make some blocks safe to change for a ``scope`` alone, and return the keys that they then have.

        A block on the way to them that the rest of the model also uses is doubled. The double of ``Inputs`` for the
        function ``Trip`` is named ``Trip/Inputs``. It holds the same tags.
        """
        if scope is None:
            return list(keys)
        order = self.under(scope)[::-1]
        inside, on_the_way = set(order), set(self.above(keys))
        used_elsewhere = self.on_pipes() | {requirement.block for requirement in self.declared.requirements}
        used_elsewhere |= {name for name, _ in self.declared.named_by_scenarios}
        doubles: dict[str, str] = {}
        for key in order:
            if key in scope or key not in self.blocks:
                continue
            holders = self.parents[key]
            in_double = any(holder in doubles for holder in holders)
            is_shared = in_double or key in used_elsewhere or not inside.issuperset(holders)
            if (is_shared and key in on_the_way) or (in_double and not self.blocks[key].named):
                doubles[key] = self._double(key, scope[0])
        for key in order:
            if not doubles.keys().isdisjoint(self.children(key)):
                vote = self.vote(doubles.get(key, key))
                children = (child._replace(name=doubles.get(child.name, child.name)) for child in vote.children)
                self.put(vote._replace(children=tuple(children)))
        for statement in list(self.declared.causes):
            if any(member.name in doubles for member in statement.members):
                self._double_common_cause(statement, doubles)
        return [doubles.get(key, key) for key in keys]

    def _double(self, key: str, within: str) -> str:
        block = self.blocks[key]
        owner = within if self.blocks[within].named else Declarations.owner_of(within)
        double = self.declared.names.unique(f"{owner}/{key}") if block.named else self.fresh_key(within)
        self.put(block._replace(key=double))
        self.share_statements(key, double)
        return double

    def _double_common_cause(self, statement: CauseDeclaration, doubles: dict[str, str]) -> None:
        members = tuple(member._replace(name=doubles.get(member.name, member.name)) for member in statement.members)
        self.declared.causes.append(statement._replace(members=members))
        if not self.are_siblings(member.name for member in statement.members):
            self.declared.causes.remove(statement)

    def are_siblings(self, names: Iterable[str]) -> bool:
        return bool(set.intersection(*(set(self.parents.get(name, ())) for name in names)))

    def share_statements(self, original: str, new: str) -> None:
        """Give a new tag or block the settings and the findings of the tag or block that it is made from."""
        declared = self.declared
        settings = []
        for setting in declared.settings:
            settings.append(setting)
            if setting.on_node and setting.targets == (original,):
                settings.append(setting._replace(targets=(new,)))
        declared.settings = settings
        self.extend_findings(new, lambda doubt: original in doubt.names)
        declared.stated_doubts += [
            doubt._replace(subject=doubt.subject._replace(name=new))
            for doubt in declared.stated_doubts
            if doubt.subject.name == original
        ]

    def extend_findings(self, name: str, applies: Callable[[Doubt], bool]) -> None:
        """Let some findings of the tables bear on a further tag or function too."""
        self.declared.doubts = [
            doubt._replace(names=(*doubt.names, name)) if name not in doubt.names and applies(doubt) else doubt
            for doubt in self.declared.doubts
        ]

    # Scenarios

    def rename_in_scenarios(self, old: str, new: str) -> None:
        """Let each scenario name a new tag or block in place of an old one, as a layer and as a failed tag."""
        old, new = old.removesuffix(WITH_PARTS), new.removesuffix(WITH_PARTS)

        def renamed(references: Sequence[Reference]) -> tuple[Reference, ...]:
            if all(item.name.removesuffix(WITH_PARTS) != old for item in references):
                return tuple(references)
            others = (item for item in references if item.name.removesuffix(WITH_PARTS) != new or old == new)
            return tuple(
                item._replace(name=new) if item.name.removesuffix(WITH_PARTS) == old else item for item in others
            )

        self.declared.scenarios = [
            item._replace(layers=renamed(item.layers), failed=renamed(item.failed)) for item in self.declared.scenarios
        ]

    def drop_layers(self, names: Collection[str]) -> None:
        """Take some layers out of every scenario, with a warning."""
        scenarios = self.declared.scenarios
        if dropped := [layer for scenario in scenarios for layer in scenario.layer_names if layer in names]:
            text = "An amendment removes these layers, so no scenario takes credit for them"
            self.declared.notices.append(Notice(text, dropped, code=LAYER_REMOVED))
            self.declared.scenarios = [
                scenario._replace(layers=tuple(layer for layer in scenario.layers if layer.name not in names))
                for scenario in scenarios
            ]

    def _review_scenarios(self, unused: Collection[str]) -> None:
        """Settle the layers and the failed tags that have lost their last use in a block or on a pipe.

        A layer that was removed from the whole plant earns no credit. A layer that was only taken out of some functions
        may still act by itself, and only the author knows that. A failed tag may have a successor that fails instead.
        """

        def is_unused(name: str) -> bool:
            return name in unused or (bool(self.part_of_type(name)) and name.partition("/")[0] in unused)

        layers = {layer for scenario in self.declared.scenarios for layer in scenario.layer_names if is_unused(layer)}
        self.drop_layers({name for name in layers if not self.removed.isdisjoint([name, name.partition("/")[0]])})
        for scenario in self.declared.scenarios:
            failed = [tag.name for tag in scenario.failed if scenario.layers]
            if names := list(filter(is_unused, [*scenario.layer_names, *failed])):
                text = "A scenario still names what an amendment has taken out of the functions"
                self.declared.add_finding(SCENARIO_NOT_AMENDED, text, names, [scenario.hazard.name])

    # The end

    def finished(self) -> Declarations:
        """Return the declarations, without what the amendments have left unused."""
        is_gone = self._retire_unused()
        self._let_copies_join_common_causes(is_gone)
        self._report_lost_common_causes(is_gone)
        self._drop_members(is_gone)  # This comes last, so that a device inherits the place of a device that is gone.
        blocks, components = list(self.blocks.values()), [*self._repeated, *self.components.values()]
        return replace(self.declared, blocks=blocks, components=components)

    def _without_use(self, kept: Collection[str]) -> set[str]:
        """Return the names that have lost their last use, if the names in ``kept`` stay in any case."""
        unused: set[str] = set()
        pending = list(self.released)
        while pending:
            key = pending.pop()
            if key not in kept and key not in unused and unused.issuperset(self.parents.get(key, ())):
                unused.add(key)
                pending += self.children(key)
        return unused

    def _retire_unused(self) -> Callable[[str], bool]:
        """Remove what was taken out of the last place that used it, and return a test for the removed names.

        A block would otherwise become a function.
        """
        declared = self.declared
        kept = self.on_pipes() | {requirement.block for requirement in declared.requirements}
        if declared.scenarios:
            self._review_scenarios(self._without_use(kept))
        for name, _ in declared.named_by_scenarios:
            kept.update([name, *declared.whole_channels.get(name, ())])
        layers = {layer for scenario in declared.scenarios for layer in scenario.layer_names}
        kept.update(self.spelt(layer + WITH_PARTS) for layer in layers if layer in declared.whole_channels)
        gone = self._without_use(kept)
        for key in gone:
            self._release_children(key)
            self.blocks.pop(key, None)
        if not gone:
            return gone.__contains__
        in_use = {name for name in (*self.parents, *kept) if name in kept or self.parents[name]}
        gone -= {name.rpartition("/")[0] for name in in_use if self.part_of_type(name)}

        def is_gone(name: str) -> bool:
            return name in gone or (name not in in_use and name.rpartition("/")[0] in gone)

        for tag in list(filter(is_gone, self.components)):
            if of_type := self.components.pop(tag).type:
                declared.retired_types.append(of_type.name)
        declared.settings = [item for item in declared.settings if not (item.on_node and is_gone(item.targets[0]))]
        declared.stated_doubts = [item for item in declared.stated_doubts if not is_gone(item.subject.name)]
        declared.stated_results = [item for item in declared.stated_results if not is_gone(item.block.name)]
        declared.justifications = [
            item for item in declared.justifications if not (item.block and is_gone(item.block.name))
        ]
        return is_gone

    def _drop_members(self, is_gone: Callable[[str], bool]) -> None:
        """Take the removed names out of the ``beta(...)`` statements. A statement with one member left goes too."""
        causes = []
        for statement in self.declared.causes:
            members = tuple(member for member in statement.members if not is_gone(member.name))
            if len(members) > 1 or members == statement.members:
                causes.append(statement._replace(members=members))
        self.declared.causes = causes

    def _let_copies_join_common_causes(self, is_gone: Callable[[str], bool]) -> None:
        """Make each copy a member of the ``beta(...)`` statements of its original, because the two are alike."""
        causes, in_use = self.declared.causes, self.on_pipes()
        for original, copy in self.copies:
            is_used = self.has(copy) and (self.parents.get(copy) or copy in in_use or self.part_of_type(copy))
            if not (is_used or is_gone(copy)):  # A copy that is gone may have passed its place on to a further copy.
                continue
            for index, statement in enumerate(causes):
                names = [member.name for member in statement.members]
                if original not in names or copy in names:
                    continue
                members = [*(name for name in names if not is_gone(name)), copy]
                if is_gone(copy) or self.are_siblings(members) or not any(map(self._is_made_of_parts, members)):
                    causes[index] = statement._replace(members=(*statement.members, Reference(copy)))
                else:
                    text = "A copy cannot join the beta(...) statement of its original. State its common cause"
                    self._report_missing_common_cause(text, [copy])

    def _report_lost_common_causes(self, is_gone: Callable[[str], bool]) -> None:
        """Report each replacement that takes a member out of a ``beta(...)`` statement, and has no part in it."""
        for old, new in self.replacements:
            added = [key for key in new if key not in old and key not in self.blocks and not is_gone(key)]
            statements = [{member.name for member in statement.members} for statement in self.declared.causes]
            joined = set().union(*(members for members in statements if not members.isdisjoint(set(new) - set(old))))
            for members in statements if added else ():
                is_lost = any(map(is_gone, members.intersection(old)))
                if is_lost and any(not is_gone(name) and name not in joined for name in members):
                    text = (
                        "These replace a member of a beta(...) statement, but are no members. State their common cause"
                    )
                    self._report_missing_common_cause(text, added)

    def _report_missing_common_cause(self, text: str, tags: Sequence[str]) -> None:
        self.declared.notices.append(Notice(text, tags, code=codes.COPY_WITHOUT_COMMON_CAUSE))
        self.declared.doubts.append(Doubt(text, tuple(tags), code=codes.COPY_WITHOUT_COMMON_CAUSE.name))

    def _is_made_of_parts(self, name: str) -> bool:
        of_type = self.components[name].type if name in self.components else None
        return name in self.blocks or bool(of_type and of_type.name in self._types and self._types[of_type.name].parts)


def _has_ends(block: Block, place: Place) -> bool:
    if not isinstance(block, NetworkDeclaration) or block.goal != place.head:
        return False
    return {fold(end.name) for end in (*block.sources, *block.sinks)}.issuperset(map(fold, place.names))
