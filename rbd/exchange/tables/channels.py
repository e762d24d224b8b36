"""Tags that have parts. On the other sheets such a tag means its whole channel, the block ``TAG/all``."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cached_property

from rbd.errors import Location
from rbd.exchange.tables.tags import listed_tags
from rbd.model.declarations import Declarations, Doubt, Reference, VoteDeclaration
from rbd.model.names import fold
from rbd.model.traversal import children_first
from rbd.notices import Notice

_UNLISTED = "A tag is on no sheet of instruments, so it has only the defaults"
_WITHOUT_PARTS = "The model uses a tag without its parts; write TAG/all for the whole channel"


class Channels:
    """A block is declared only once it is used, as it would otherwise be a function of its own."""

    def __init__(self, declared: Declarations) -> None:
        self._declared = declared
        self.parts: dict[str, list[str]] = defaultdict(list)
        """The tags that are in series with each tag."""
        self.devices: dict[str, list[str]] = {}
        """For a tag that several rows repeat, their components."""
        self.places: dict[str, Location | None] = {}
        self.defined = {fold(item.tag) for item in declared.components} | {fold(item.key) for item in declared.blocks}
        """The folded names of components, blocks and functions."""
        self._unlisted: dict[str, None] = {}
        self._made = {block.key for block in declared.blocks}

    def is_declared(self, name: str) -> bool:
        return fold(name) in self.defined

    def listed(self, text: str) -> list[str]:
        return listed_tags(text, self.defined)

    def whole(self, name: str) -> str:
        """What a tag on another sheet stands for."""
        tag = self._declared.names.first(name)
        if fold(tag).endswith("/all") and not self.is_declared(tag) and self.is_declared(tag[:-4]):
            tag = self._declared.names.first(tag[:-4])
        if self.places and not (self.is_declared(tag) or self.is_declared(tag.rpartition("/")[0])):
            self._unlisted[tag] = None
        return self._channel(tag) if tag in self.parts or tag in self.devices else tag

    def without_their_tags(self, names: Iterable[str]) -> list[str]:
        """Of the tags that a function lists, those that are part of others which it does not hold."""
        tags = [name.removesuffix("/all") for name in names]
        if not any(tag in self._all_parts for tag in tags):
            return []
        held = {
            part
            for tag in children_first(tags, lambda tag: self.parts.get(tag, []))
            for part in self.parts.get(tag, [])
        }
        return [tag for tag in dict.fromkeys(tags) if tag in self._all_parts and tag not in held]

    @cached_property
    def _all_parts(self) -> set[str]:
        """It is read only once the instruments have been."""
        return {part for parts in self.parts.values() for part in parts}

    def report_unlisted(self) -> None:
        if self._unlisted:
            self._declared.notices.append(Notice(_UNLISTED, self._unlisted))
            self._declared.doubts.append(Doubt(_UNLISTED, tuple(self._unlisted)))

    def _members(self, tag: str) -> list[str]:
        tags = children_first([tag], lambda head: self.parts.get(head, [])[::-1])[::-1]
        return [member for other in tags for member in self.devices.get(other, [other])]

    def _channel(self, tag: str) -> str:
        key = self._declared.names.first(f"{tag}/all")
        if key not in self._made:
            self._series(key, self._members(tag), tag)
        return key

    def _series(self, key: str, members: Iterable[str], tag: str) -> None:
        children = tuple(Reference(member, self.places.get(member)) for member in members)
        self._made.add(key)
        self._declared.blocks.append(
            VoteDeclaration(key, True, len(children), children, {}, self.places.get(tag), True)
        )

    def serve_text(self, used: Collection[str]) -> None:
        """Declare what the model's own statements use, given as folded names."""
        bare = []
        for tag in dict.fromkeys([*self.parts, *self.devices]):
            if fold(f"{tag}/all") in used:
                self._channel(tag)
            if fold(tag) in used and tag in self.devices:
                self._series(tag, self.devices[tag], tag)
            if fold(tag) in used and any(fold(part) not in used for part in self.parts.get(tag, ())):
                bare.append(tag)
        if bare:
            self._declared.notices.append(Notice(_WITHOUT_PARTS, bare))
            users = [block for block in self._declared.blocks if isinstance(block, VoteDeclaration)]
            heads = set(bare)
            own = [vote.key for vote in users if not fold(vote.key).endswith("/all") and _holds(vote, heads)]
            on_pipes = [item for pipe in self._declared.pipes for item in pipe.items if item in heads]
            self._declared.doubts.append(Doubt(_WITHOUT_PARTS, (*own, *on_pipes)))


def _holds(vote: VoteDeclaration, tags: set[str]) -> bool:
    return any(child.name in tags for child in vote.children)
