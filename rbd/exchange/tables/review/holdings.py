"""Says which functions hold which tags, so that a finding reaches just the functions that it may bear on."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cached_property

from rbd.exchange.tables.cells.tag_logic import tags_named_in
from rbd.exchange.tables.headings.heading import SheetKind
from rbd.exchange.tables.sheets.channels import Channels
from rbd.exchange.tables.sheets.device_data import DeviceData
from rbd.exchange.tables.sheets.sheet import RegisterSheet
from rbd.model.declarations import Declarations, VoteDeclaration
from rbd.model.names import fold
from rbd.model.nodes import Requirement
from rbd.model.traversal import children_first

_WORD = re.compile(r"\w[\w./-]*\w|\w")
_SHORT_FORM = re.compile(r"\w(?:/|, ?|\.\.| to )\w")
_LONGEST_SEARCHED = 2000


class Holdings:
    """The tags and the functions of a register that has been read. Each table is worked out only if it is needed."""

    def __init__(self, declared: Declarations, channels: Channels, devices: DeviceData) -> None:
        self._declared, self._channels, self._devices = declared, channels, devices
        self._held: dict[str, set[str]] = {}
        self._named: dict[str, list[str]] = {}

    def of(self, declared: Declarations) -> Holdings:
        """Return the holdings of other declarations that come from the same register, such as amended ones."""
        return Holdings(declared, self._channels, self._devices)

    @cached_property
    def _children(self) -> dict[str, list[str]]:
        """The children of each block. A network may hold any valve on a pipe."""
        on_pipes = [item for pipe in self._declared.pipes for item in pipe.items]
        return {
            block.key: [child.name for child in block.children] if isinstance(block, VoteDeclaration) else on_pipes
            for block in self._declared.blocks
        }

    @cached_property
    def functions(self) -> dict[str, None]:
        """The blocks that have a requirement, or that no other block uses."""
        used = {child for children in self._children.values() for child in children}
        required = {requirement.block for requirement in self._declared.requirements}
        return dict.fromkeys(key for key in self._children if key in required or key not in used)

    @cached_property
    def requirements(self) -> dict[str, Requirement]:
        """The requirement of each block that has one."""
        return {requirement.block: requirement for requirement in self._declared.requirements}

    @cached_property
    def defined(self) -> set[str]:
        """The folded names of the tags and the blocks. The column of functions also holds the titles of sections."""
        channels = self._channels
        return channels.defined - (channels.functions - set(map(fold, self._children)))

    def spelling_of(self, name: str) -> str:
        """Return a name as the model spells it."""
        return self._declared.names.get(fold(name), name)

    def is_tag(self, name: str) -> bool:
        return name not in self._children or name in self._channels.devices

    def components_of(self, name: str) -> list[str]:
        """Return the components that stand for a tag in the functions."""
        return [key for own in self._channels.devices.get(name, [name]) for key in self._devices.nodes_of(own)]

    def under(self, function: str) -> set[str]:
        """Return every block and component that a function holds."""
        if function not in self._held:
            self._held[function] = set(children_first([function], lambda key: self._children.get(key, [])))
        return self._held[function]

    def holds(self, function: str, tag: str) -> bool:
        return not self.under(function).isdisjoint(self.components_of(tag))

    @cached_property
    def _functions_by_component(self) -> dict[str, list[str]]:
        index: dict[str, list[str]] = {}
        for function in self.functions:
            for key in self.under(function):
                index.setdefault(key, []).append(function)
        return index

    def functions_with(self, names: Iterable[str]) -> list[str]:
        """Return the functions that hold any of these tags or blocks."""
        keys = (key for name in names for key in self.components_of(name))
        return list(dict.fromkeys(function for key in keys for function in self._functions_by_component.get(key, ())))

    def names_in(self, text: str) -> list[str]:
        """Return the tags and the blocks of the model that a text names.

        Within prose, only a name with letters and digits counts. "Trip" or "1.2" may be there by chance.
        """
        if text not in self._named:
            defined, searched = self.defined, text[:_LONGEST_SEARCHED]
            words = _WORD.findall(searched) if any(map(str.isdigit, searched)) else []
            words += tags_named_in(searched, defined) if words and _SHORT_FORM.search(searched) else []
            names = [word for word in words if fold(word) in defined and re.search(r"[^\W\d].*\d|\d.*[^\W\d]", word)]
            names = [text] if fold(text) in defined else names
            self._named[text] = list(dict.fromkeys(map(self.spelling_of, names)))
        return self._named[text]

    def reached_by(self, sheet: RegisterSheet, rows: Iterable[int]) -> list[str] | None:
        """Return the components and blocks that some rows bear on. A default or a bare pipe bears on all: None."""
        both = (sheet, sheet.sibling) if sheet.sibling else (sheet,)
        of_rows = [own.names_by_row[row] for row in rows for own in both if row in own.names_by_row]
        if of_rows and (sheet.kind == SheetKind.DEFAULTS or not all(of_rows)):
            return None
        names = dict.fromkeys(name for of_row in of_rows for name in of_row)
        return self._tags_of_types(names) if sheet.kind == SheetKind.DEVICES and names else list(names)

    def _tags_of_types(self, names: Iterable[str]) -> list[str]:
        """Return the tags that have one of these types, or a type that holds one of these types as a part."""
        holders, tags = self._users_of_types
        return [tag for name in children_first(names, lambda name: holders.get(name, [])) for tag in tags.get(name, ())]

    @cached_property
    def _users_of_types(self) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
        """For each type, the types that hold it as a part, and the tags that have it."""
        holders: dict[str, list[str]] = {}
        tags: dict[str, list[str]] = {}
        for holder in self._declared.types:
            for part in holder.parts:
                holders.setdefault(part.type.name if part.type else "", []).append(holder.name)
        for component in self._declared.components:
            tags.setdefault(component.type.name if component.type else "", []).append(component.tag)
        return holders, tags
