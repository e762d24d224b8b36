"""Completes the components with what stands outside their own rows, once all the sheets have been read.

A sheet of functions gives its tags a role, and may give them values such as a test interval. A column of parts makes a
tag a series of parts. One name under a vote stands for several like components.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from rbd.codes import tables as codes
from rbd.errors import Location, Problem, column_letters
from rbd.exchange.tables.ledger import Ledger, Message, sheet_label
from rbd.exchange.tables.sheets.channels import Channels
from rbd.language.quantities import write_value
from rbd.model.building.structure import check_components
from rbd.model.declarations import (
    ComponentDeclaration,
    Declarations,
    Reference,
    TypeDeclaration,
    Values,
    VoteDeclaration,
)
from rbd.model.names import Spellings, fold, near_misses
from rbd.model.parameters import DATA_KIND_OF, FOR_PLANS, OF_MAINTENANCE, PARAMETERS, ROLES, SAFE_RATES, Value
from rbd.model.traversal import children_first
from rbd.model.values.credible_rates import is_of_kind
from rbd.notices import Notice

MAIN_PART = "Device"
"""The name of the device itself among the parts of its tag."""
_OF_THE_WHOLE_TAG = frozenset([*OF_MAINTENANCE, *FOR_PLANS, "role", "test_duration", "pst_duration", "renewal_time"])
"""What holds for a tag and for all its parts. Any other value describes only the device itself."""
_LOWER_IS_WORSE = frozenset(
    [
        "proof_coverage",
        "pst_coverage",
        "dc",
        "sc",
        "hft",
        "sff",
        "useful_life",
        "mttf_d",
        "mtbf",
        "b10d",
        "service_time",
    ]
)
_NEITHER_IS_WORSE = frozenset(["test_offset", *SAFE_RATES, *FOR_PLANS])
_NETWORK_TAKES_NO_VALUES = Message(
    codes.UNUSED_DEVICE_VALUE,
    "A value on a sheet of functions does not apply to the valves of a network. State the value for each valve",
)
_MAY_BE_MISSPELT = Message(codes.UNLISTED_TAG, "A tag is not declared, and is spelt almost like another tag or a type")
_FUNCTION_WITHOUT_LOGIC = Message(
    codes.UNLISTED_TAG, "A function that another function uses has no tags, so it is read as one component"
)
_TWO_ROLES = Message(
    codes.UNKNOWN_ROLE, "A tag has different roles in different functions, so it takes no default for a role"
)


def can_be_ranked(parameter: str) -> bool:
    """Tell whether one of two different values of a parameter is always the less favourable."""
    return parameter in _LOWER_IS_WORSE or (PARAMETERS[parameter].is_number and parameter not in _NEITHER_IS_WORSE)


def letters_of_channels(count: int) -> list[str]:
    return [column_letters(number) for number in range(1, count + 1)]


def named_parts(title: str, types: Sequence[Reference]) -> list[tuple[str, Reference]]:
    """Name the parts in one cell. A single part takes the title of its column, and several take their types.

    >>> named_parts("Barrier / Relay", [Reference("FD-10")])[0][0]
    'Barrier-Relay'
    """
    names = Spellings({fold(MAIN_PART): MAIN_PART})
    wishes = (title if title and len(types) == 1 else reference.name for reference in types)
    return [
        (names.unique("-".join(re.findall(r"\w+", wish)) or "Part"), reference)
        for wish, reference in zip(wishes, types, strict=True)
    ]


def _badness(value: Value) -> float:
    if value.parameter == "pst" and value.word:  # There is no stroke test at all.
        return float("inf")
    return -value.number if value.parameter in _LOWER_IS_WORSE else value.number


def _described(value: Value) -> str:
    """Say a value and where it stands, as in "24 months (sheet Functions, J30)"."""
    text, place = write_value(PARAMETERS[value.parameter], value.number, value.word), value.location
    if place is None or place.source.sheet is None:
        return f"{text} ({place})" if place else text
    return f"{text} ({sheet_label(place.source)}, {column_letters(place.column)}{place.line})"


class Offer(NamedTuple):
    """What one row of a function says of the devices of one subsystem."""

    values: Sequence[Value] = ()
    type: Reference | None = None
    parts: Sequence[tuple[str, Reference]] = ()
    """The name and the type of each part."""


class DeviceData:
    """Collects what the readers say of tags outside the rows of these tags. ``apply`` gives it to the components."""

    def __init__(self, declared: Declarations, channels: Channels, ledger: Ledger) -> None:
        self._declared, self._channels, self._ledger = declared, channels, ledger
        self._offers: list[tuple[Sequence[Reference], Offer]] = []
        self._roles: list[tuple[Sequence[Reference], str]] = []
        self._part_types: dict[str, dict[str, Reference]] = defaultdict(dict)
        self._copies: dict[str, list[str]] = {}
        self._components: dict[str, ComponentDeclaration] = {}
        self._undeclared: list[str] = []
        self._blocks: dict[str, list[str] | None] = {}
        """The children of each block. A network has None."""
        self._types: dict[str, TypeDeclaration] = {}
        self.valves_are_final_elements = False

    # What the readers say

    def offer(self, names: Sequence[Reference], offer: Offer) -> None:
        self._offers.append((names, offer))

    def give_role(self, names: Sequence[Reference], role: str) -> None:
        self._roles.append((names, role))

    def warn_of_network(self, block: str) -> None:
        """Open a finding on a block whose values are meant for a network. Which valves that uses is not known yet."""
        self._ledger.leave_open(_NETWORK_TAKES_NO_VALUES, None, (), [block], [block])

    def add_part(self, tag: str, name: str, part_type: Reference) -> None:
        """Put a part of some type in series with a tag. Several rows may repeat the same part."""
        first = self._part_types[tag].setdefault(name, part_type)
        if first.name != part_type.name:
            message = f"This part of {tag} differs from the one at {first.location}. Keep one."
            self._declared.problems.append(
                Problem(message, part_type.location, code="conflicting_values", subjects=[name])
            )

    def like_channels(self, name: str, count: int) -> list[list[str]]:
        """Return the members of ``count`` like channels for one name. A part that other tags share is not copied."""
        channels, tag = self._channels, name.removesuffix("/all")
        members = channels.members(tag) if tag != name else (name,)
        shared = {part for other, parts in channels.parts.items() if other not in (tag, *members) for part in parts}
        check_components(count * len(members))
        letters = letters_of_channels(count)
        for member in set(members) - shared - channels.supplies:
            copies = self._copies.setdefault(member, [])
            copies += [self._declared.names.unique(f"{member} {letter}", " ") for letter in letters[len(copies) :]]
        return [
            [self._copies[member][index] if member in self._copies else member for member in members]
            for index in range(count)
        ]

    def nodes_of(self, name: str) -> list[str]:
        """Return a name, and the like components that stand for it."""
        return [name, *self._copies.get(name, ())]

    def reached_by_finding_on(self, name: str) -> list[str]:
        """Return what stands for a name, and also those parts of a tag that a function uses without the tag."""
        return [*self.nodes_of(name), *self._parts_used_alone.get(name, ())]

    @cached_property
    def _parts_used_alone(self) -> dict[str, list[str]]:
        """For each tag, the names such as ``TAG/Solenoid`` that a block or a pipe uses. Ask only after ``apply``."""
        parts = defaultdict(list)
        for name in self._used_names():
            if (tag := name.partition("/")[0]) != name and name not in self._blocks:
                parts[tag].append(name)
        return parts

    def _used_names(self, without_blocks: Container[str] = ()) -> list[str]:
        """Return the names that the blocks and the pipes use."""
        in_blocks = (name for key, names in self._blocks.items() if key not in without_blocks for name in names or ())
        return list(dict.fromkeys([*in_blocks, *(item for pipe in self._declared.pipes for item in pipe.items)]))

    def less_favourable(self, tag: str, values: Sequence[Value]) -> Value:
        """Return the least favourable of several values of one parameter, and warn if they differ."""
        first = values[0]
        others = [value for value in values if (value.number, value.word) != (first.number, first.word)]
        if not others or not all(value.known for value in values):
            return next((value for value in values if not value.known), first)
        if not can_be_ranked(first.parameter):
            message = f"This {first.parameter} of {tag} differs from the one at {first.location}. Keep one."
            problem = Problem(message, others[0].location, code="conflicting_values", subjects=[first.parameter])
            self._declared.problems.append(problem)
            return first
        worst, best = max(values, key=_badness), min(values, key=_badness)
        subject = f"{first.parameter} of {tag} is {_described(worst)} and not {_described(best)}"
        text = "Rows give different values for one tag, so the less favourable value is used"
        self._declared.notices.append(Notice(text, [subject], code=codes.ROWS_DISAGREE))
        return worst

    # Giving it to the components

    def apply(self) -> None:
        """Rewrite the declarations of the components. Call this once, when every function has been declared."""
        declared = self._declared
        self._types = {item.name: item for item in declared.types}
        self._blocks = {
            block.key: [child.name for child in block.children] if isinstance(block, VoteDeclaration) else None
            for block in declared.blocks
        }
        repeated = []  # The model refuses these, so they must stay.
        for component in declared.components:
            if self._components.setdefault(component.tag, component) is not component:
                repeated.append(component)
        self._apply_roles()
        self._apply_offers()
        self._warn_of_misspelt_tags()
        self._warn_of_functions_without_logic()
        self._make_copies()
        self._make_series_of_parts()
        declared.components = [*self._components.values(), *repeated]

    def _reached(self, name: str) -> tuple[Sequence[str], Sequence[str], bool]:
        """Return the devices that a name stands for, the parts of these, and whether the name holds a network."""
        channels = self._channels
        if name not in self._blocks:
            return (name,), (), False
        tag = name.removesuffix("/all")
        if tag in channels.parts or tag in channels.devices:
            own = channels.devices.get(tag, [tag])
            members = self._declared.whole_channels.get(tag, ())
            return own, [member for member in members if member not in own], False
        under = list(children_first([name], lambda key: self._blocks.get(key) or []))
        has_network = any(self._blocks.get(key, ()) is None for key in under)
        return [key for key in under if key not in self._blocks], (), has_network

    def _component(self, tag: str, place: Location | None) -> ComponentDeclaration:
        if tag not in self._components:
            self._components[tag] = ComponentDeclaration(tag, {}, None, place)
            self._undeclared.append(tag)
        return self._components[tag]

    def _apply_roles(self) -> None:
        """Give each tag the role of its column. A part, or a tag within a block, inherits that role."""
        listed: dict[str, dict[str, Location | None]] = defaultdict(dict)
        inherited: dict[str, dict[str, Location | None]] = defaultdict(dict)
        on_pipes = [Reference(item, pipe.location) for pipe in self._declared.pipes for item in pipe.items]
        for names, role in self._roles:
            for name, place in names:
                own, parts, has_network = self._reached(name)
                self.valves_are_final_elements |= has_network and role == "final_element"
                is_listed = name not in self._blocks or name.endswith("/all")
                for tag in own:
                    (listed if is_listed else inherited)[tag].setdefault(role, place)
                for tag in parts:
                    inherited[tag].setdefault(role, place)
        for name, place in on_pipes if self.valves_are_final_elements else ():
            own, parts, _ = self._reached(name)
            for tag in (*own, *parts):
                inherited[tag].setdefault("final_element", place)
        values = {role: Value("role", 0, role, "the register") for role in ROLES}
        for tag, roles in (inherited | listed).items():
            (role, place), *others = roles.items()
            component = self._component(tag, place)
            if "role" in self._stated(component):
                continue
            if not others:
                self._components[tag] = component._replace(values={**component.values, "role": values[role]})
            elif not self._declared.defaults_for.keys().isdisjoint(roles):
                self._ledger.leave_open(_TWO_ROLES, None, (), [tag], [tag])

    def _stated(self, component: ComponentDeclaration) -> Collection[str]:
        """Return the parameters that a component or its type states."""
        own_type = self._types.get(component.type.name) if component.type else None
        return component.values.keys() | own_type.values.keys() if own_type else component.values

    def _apply_offers(self) -> None:
        offered: dict[str, dict[str, list[Value]]] = defaultdict(lambda: defaultdict(list))
        for names, offer in self._offers:
            for name, place in names:
                own, parts, has_network = self._reached(name)
                if has_network:
                    self.warn_of_network(name)
                for tag in own:
                    self._give_type_and_parts(self._component(tag, place), offer)
                    for value in offer.values:
                        offered[tag][value.parameter].append(value)
                for tag in (tag for tag in parts if tag not in self._channels.supplies):
                    for value in offer.values:
                        if value.parameter in _OF_THE_WHOLE_TAG or value.parameter == "proof_coverage":
                            offered[self._component(tag, place).tag][value.parameter].append(value)
        stroke_tests: dict[Value, bool] = {}  # whether each stroke test reaches a device
        for tag, by_parameter in offered.items():
            component = self._components[tag]
            if "pst" in by_parameter:
                can_be_stroked = "pst_coverage" in by_parameter or self._has_stroke_coverage(component)
                for value in by_parameter["pst"]:
                    stroke_tests[value] = stroke_tests.get(value, False) or can_be_stroked or bool(value.word)
                if not can_be_stroked:
                    del by_parameter["pst"]
            values = {name: self._chosen(component, of_rows) for name, of_rows in by_parameter.items()}
            self._components[tag] = component._replace(values={**component.values, **values})
        if idle := [_described(value) for value, reaches in stroke_tests.items() if value.known and not reaches]:
            text = "A partial stroke test earns no credit, because none of its devices has a pst_coverage"
            self._declared.notices.append(Notice(text, idle, code=codes.STROKE_WITHOUT_COVERAGE))

    def _give_type_and_parts(self, component: ComponentDeclaration, offer: Offer) -> None:
        for name, part_type in offer.parts:
            self.add_part(component.tag, name, part_type)
        if offer.type and component.type and offer.type.name != component.type.name:
            message = f"This type of {component.tag} differs from the one at {component.type.location}. Keep one."
            self._declared.problems.append(
                Problem(message, offer.type.location, code="conflicting_values", subjects=["type"])
            )
        elif offer.type:
            self._components[component.tag] = component._replace(type=component.type or offer.type)

    def _chosen(self, component: ComponentDeclaration, offered: list[Value]) -> Value:
        """Choose among the offers and the component's own value. The failure data of its type count too."""
        name = offered[0].parameter
        own_type = self._types.get(component.type.name) if component.type else None
        stated = component.values.get(name)
        if stated is None and own_type and name not in _OF_THE_WHOLE_TAG:
            stated = own_type.values.get(name)
        return self.less_favourable(component.tag, [stated, *offered] if stated else offered)

    def _has_stroke_coverage(self, component: ComponentDeclaration) -> bool:
        """Tell whether a tag or any of its parts gets a ``pst_coverage``, from wherever it may come."""

        def types_of_parts(name: str) -> list[str]:
            return [part.type.name for part in self._types[name].parts if part.type] if name in self._types else []

        references = filter(None, [component.type, *self._part_types.get(component.tag, {}).values()])
        names = children_first([reference.name for reference in references], types_of_parts)
        types = [self._types[name] for name in names if name in self._types]
        levels: list[Values] = [component.values, *(item.values for item in types)]
        levels += [part.values for item in types for part in item.parts]
        roles, kinds = ({level[name].word for level in levels if name in level} for name in ("role", "kind"))
        for target, values in self._declared.defaults_for.items():
            if target in roles or (target not in ROLES and any(is_of_kind(kind, target) for kind in kinds)):
                levels.append(values)
        return any("pst_coverage" in level for level in (*levels, self._declared.defaults))

    def _warn_of_misspelt_tags(self) -> None:
        """The model checks the spelling only of the tags without a declaration, and these have just been given one."""
        undeclared = dict.fromkeys(self._undeclared)
        known = [name for name in (*self._components, *self._blocks) if name not in undeclared] if undeclared else []
        suspects = {tag: f"{tag} (did you mean {name}?)" for tag, name in near_misses(undeclared, known)}
        suspects |= {tag: tag for tag in undeclared if fold(tag) in self._declared.type_names}
        if suspects:
            self._ledger.leave_open(_MAY_BE_MISSPELT, None, (), suspects, suspects.values())

    def _warn_of_functions_without_logic(self) -> None:
        """A name in the column of functions is no unlisted tag. But without any logic, it has only the defaults too."""
        used = self._used_names()
        if names := [name for name in used if name not in self._blocks and fold(name) in self._channels.functions]:
            self._ledger.leave_open(_FUNCTION_WITHOUT_LOGIC, None, (), names, names)

    def _make_copies(self) -> None:
        """Declare the like channels. What they are copied from is removed, unless something else uses it."""
        if not self._copies:
            return
        declared = self._declared
        used = set(self._used_names())
        idle = {f"{tag}/all" for tag, members in declared.whole_channels.items() if members[0] in self._copies} - used
        declared.blocks = [block for block in declared.blocks if block.key not in idle]
        used = set(self._used_names(without_blocks=idle))
        for name, copies in self._copies.items():
            original = self._component(name, None)
            for copy in copies:
                self._components[copy] = original._replace(tag=copy)
                for record in (self._part_types, declared.tag_details):
                    if name in record:
                        record[copy] = record[name]  # type: ignore[assignment]
            if name not in used:
                del self._components[name]
        for key in idle:
            del declared.whole_channels[key.removesuffix("/all")]

    def _make_series_of_parts(self) -> None:
        """Give each tag with parts a type that is the series of its own device and of those parts."""
        made: dict[tuple[tuple[str, str], ...], str] = {}
        for tag, parts in self._part_types.items():
            component = self._components.get(tag)
            if component is None:
                continue
            members = {MAIN_PART: component.type, **parts}
            key = tuple((name, reference.name if reference else "") for name, reference in members.items())
            if key not in made:
                made[key] = self._declare_series(members, component.location)
            of_tag = {name: value for name, value in component.values.items() if name in (*_OF_THE_WHOLE_TAG, "kind")}
            self._components[tag] = ComponentDeclaration(
                tag, of_tag, Reference(made[key], component.location), component.location
            )
            for name, values in self._values_of_parts(component, parts):
                part = self._declared.names.first(f"{tag}/{name}")
                own = self._components.get(part) or ComponentDeclaration(part, {}, None, component.location)
                self._components[part] = own._replace(values={**values, **own.values})
            if tag in self._declared.tag_details:
                self._declared.tag_details[f"{tag}/{MAIN_PART}"] = self._declared.tag_details[tag]

    def _values_of_parts(
        self, component: ComponentDeclaration, parts: dict[str, Reference]
    ) -> Iterator[tuple[str, Values]]:
        """Yield what a row gives to single parts. Its proof test coverage also holds for the parts that state none."""
        if own := {name: value for name, value in component.values.items() if name not in _OF_THE_WHOLE_TAG}:
            yield MAIN_PART, own
        for name, reference in parts.items() if "proof_coverage" in own else ():
            if "proof_coverage" not in self._stated(ComponentDeclaration(name, {}, reference)):
                yield name, {"proof_coverage": own["proof_coverage"]}

    def _declare_series(self, members: dict[str, Reference | None], place: Location | None) -> str:
        own_type = members[MAIN_PART]
        name = self._declared.type_names.unique(
            " + ".join(item.name if item else MAIN_PART for item in members.values()), " "
        )
        stated = self._types[own_type.name].values if own_type and own_type.name in self._types else {}
        parts = tuple(ComponentDeclaration(label, {}, reference, place) for label, reference in members.items())
        values = {"kind": replace(stated["kind"], owner=name)} if "kind" in stated else {}
        self._declared.types.append(TypeDeclaration(name, values, place, parts))
        return name


def gives_failure_data(values: Iterable[Value]) -> bool:
    return any(value.parameter in DATA_KIND_OF for value in values)
