"""Fault trees in the Open-PSA Model Exchange Format (MEF), as declarations of a model."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from rbd.errors import ModelError, Problem, printable
from rbd.exchange.markup import Element
from rbd.exchange.open_psa.error_factors import add_error_factors
from rbd.exchange.open_psa.includes import with_includes
from rbd.exchange.open_psa.laws import Laws, MissionTimeError
from rbd.exchange.open_psa.references import Definition, Directory, RefusalError, content
from rbd.exchange.open_psa.results import CAUSES_ARE_EVENTS
from rbd.model.checks import check_components
from rbd.model.declarations import (
    CauseDeclaration,
    ComponentDeclaration,
    Declarations,
    Reference,
    Values,
    VoteDeclaration,
)
from rbd.model.traversal import children_first
from rbd.notices import Notice, grouped, listing

_REFERENCES = ("event", "gate", "basic-event", "house-event")
_CONNECTIVES = ("and", "or", "atleast", "not")
_NOT_COHERENT = "; a model has only and, or and atleast, and not of a house event"

Item = Definition | Element
"""A named event or gate, or a formula inside a gate."""


class _Vote(NamedTuple):
    """``k`` counts failures, as ``atleast`` does."""

    k: int
    inputs: list[Item]


def read_fault_trees(roots: Sequence[Element], mission_time: float | None) -> Declarations:
    """Some files as one model. ``mission_time`` is in hours.

    Whatever a gate needs and has no faithful counterpart is refused by name and line.
    """
    return _Importer(roots, mission_time).declarations()


class _Importer:
    def __init__(self, roots: Sequence[Element], mission_time: float | None) -> None:
        self.root = roots[0]
        self.mission_time = mission_time
        roots, sources = with_includes(roots)
        self.declared = Declarations(sources=sources)
        self.directory = Directory(roots, self.declared.problems)
        self.laws = Laws(self.directory, mission_time)
        self.untimed: list[Definition] = []
        """The events and groups that need a mission time, where none is given."""
        self.inputs: dict[Item, list[Item]] = {}
        self.owners: dict[Element, Definition] = {}
        self.states: dict[Item, bool | _Vote] = {}
        self.names: dict[Item, str] = {}
        self.data: dict[Item, Values] = {}

    def declarations(self) -> Declarations:
        definitions = self.directory.definitions
        gates = [definition for definition in definitions if definition.kind == "gate"]
        self._name([item for item in definitions if item.kind in ("gate", "basic-event")])
        for gate in gates:
            with self._refusing(gate):
                self._read_gate(gate)
        used = {item for inputs in self.inputs.values() for item in inputs}
        for house in (item for item in definitions if item.kind == "house-event" and item in used):
            with self._refusing(house):
                self.states[house] = _truth(_only(house)) if house.body else False  # the format's default
        if not gates and not self.declared.problems:
            self.directory.refuse(self.root, "this file", "defines no gate")
        roots: list[Item] = [] if self.declared.problems else [*gates]
        for item in children_first(roots, lambda item: self.inputs.get(item, ())):
            with self._refusing(self.owners[item] if isinstance(item, Element) else item):
                self._settle(item)
        tops = [gate for gate in gates if gate not in used]
        for top in tops:
            if isinstance(state := self.states.get(top), bool):
                self.directory.refuse(top.element, f"the gate {top.name}", f"{'always' if state else 'never'} fails")
        roots = [*reversed(tops)]
        order = children_first(roots, lambda item: self._live(item)[::-1])[::-1]
        check_components(sum(isinstance(item, Definition) and item.kind == "basic-event" for item in order))
        self._read_data(used if self.declared.problems else set(order))
        if self.declared.problems:
            raise ModelError(self.declared.problems)
        self._declare(order)
        add_error_factors(self.declared, self.laws.uncertain)
        self._remark(set(order))
        return self.declared

    @contextmanager
    def _refusing(self, definition: Definition) -> Iterator[None]:
        try:
            yield
        except MissionTimeError:
            self.untimed.append(definition)
        except RefusalError as refusal:
            element, why = refusal.args
            self.directory.refuse(element, f"the {definition.kind.replace('-', ' ')} {definition.name}", why)

    def _name(self, definitions: list[Definition]) -> None:
        """Letter case and containers tell names apart in MEF, but not in a model."""
        names, renamed = self.declared.names, []
        for definition in definitions:
            self.names[definition] = name = names.unique(printable(definition.name), "_")
            if name != definition.name:
                renamed.append(f"{definition.path}{definition.name} is {name}")
        self._notice("Renamed, to keep apart names that differ only in letter case or container", renamed)

    def _notice(self, text: str, subjects: list[str], note: bool = False) -> None:
        if subjects:
            self.declared.notices.append(Notice(text, subjects, note))

    def _read_data(self, needed: set[Item]) -> None:
        """What no gate needs is never read, so it cannot block the import."""
        for item in self.directory.definitions:
            if item.kind == "CCF-group":
                if members := [member for member in self.directory.members[item] if member in needed]:
                    with self._refusing(item):
                        self._read_group(item, members)
            elif item.kind == "basic-event" and item in needed and item.body:
                with self._refusing(item):
                    self.data[item] = self.laws.failure_data(_only(item), item.path, self.names[item])
        if self.untimed:
            message = (
                f"Cannot import {listing([item.name for item in self.untimed])} without the mission time, which an "
                "Open-PSA file does not hold. Give it, as in --mission-time 8760h."
            )
            self.declared.problems.append(Problem(message, self.untimed[0].element.location))

    def _read_gate(self, gate: Definition) -> None:
        pending: list[tuple[Item, list[Element]]] = [(gate, [_only(gate)])]
        while pending:
            item, elements = pending.pop()
            inputs = self.inputs.setdefault(item, [])
            for element in elements:
                if element.tag in _REFERENCES:
                    found = self.directory.find(element, gate.path)
                    inputs += [found] if found else []
                    continue
                inputs.append(element)
                self.owners[element] = gate
                if element.tag == "constant":
                    self.states[element] = _truth(element)
                elif element.tag in _CONNECTIVES:
                    pending.append((element, content(element)))
                else:
                    self.directory.refuse(element, f"the gate {gate.name}", f"uses <{element.tag}>{_NOT_COHERENT}")

    def _read_group(self, group: Definition, members: list[Definition]) -> None:
        """``members`` are those that a gate needs."""
        element = group.element
        if element.get("model") != "beta-factor":
            raise RefusalError(element, f"uses the model '{element.get('model')}'; only beta-factor has a counterpart")
        laws = [law for holder in element.all("distribution") for law in content(holder)]
        factors = [value for holder in element.walk() if holder.tag == "factor" for value in content(holder)]
        if len(laws) != 1 or len(factors) != 1 or len(self.directory.members[group]) < 2:
            raise RefusalError(element, "needs two or more members, one distribution and one factor")
        self.data.update(dict.fromkeys(members, self.laws.failure_data(laws[0], group.path, group.name)))
        if len(members) < 2:
            return
        references = tuple(Reference(self.names[member], member.element.location) for member in members)
        self.declared.causes.append(
            CauseDeclaration(references, self.laws.value("beta", factors[0], group.path, group.name))
        )
        text = "Beta splits a group's failure rate here, and its probability in SCRAM; they agree while that is small"
        self.declared.notices.append(Notice(text, [group.name], note=True))

    def _settle(self, item: Item) -> None:
        """Reduce a gate or formula to a vote or a constant, with house events taken out."""
        if item not in self.inputs:
            return
        element = item if isinstance(item, Element) else item.element
        inputs = self.inputs[item]
        if any(other in self.inputs and other not in self.states for other in inputs):
            self.states[item] = _Vote(1, [])
            raise RefusalError(element, "contains itself")
        if element.tag == "not":
            operand = self.states.get(inputs[0]) if len(inputs) == 1 else None
            self.states[item] = not operand if isinstance(operand, bool) else _Vote(1, inputs)
            if not isinstance(operand, bool):
                raise RefusalError(element, f"uses <not>{_NOT_COHERENT}")
            return
        distinct = list(dict.fromkeys(inputs))
        k = len(distinct) if element.tag == "and" else 1
        if element.tag == "atleast":
            k = int(element.get("min")) if element.get("min").isdecimal() and len(element.get("min")) < 9 else 0
        if not 1 <= k <= len(distinct) or (element.tag == "atleast" and distinct != inputs):
            self.states[item] = _Vote(1, [])
            raise RefusalError(element, f"has an <{element.tag}> with too few inputs, a repeated input or a bad min")
        k -= sum(self.states.get(other) is True for other in distinct)
        live = [other for other in distinct if not isinstance(self.states.get(other), bool)]
        state: bool | _Vote = True if k <= 0 else False if k > len(live) else _Vote(k, live)
        if isinstance(item, Definition) and len(live) == 1 and isinstance(live[0], Element):
            state = self.states[live[0]]  # a gate is its formula
        self.states[item] = state

    def _live(self, item: Item) -> list[Item]:
        state = self.states.get(item)
        return state.inputs if isinstance(state, _Vote) else []

    def _declare(self, order: list[Item]) -> None:
        declared = self.declared
        for number, formula in enumerate((item for item in order if isinstance(item, Element)), start=1):
            self.names[formula] = declared.fresh_key(self.names[self.owners[formula]], number)
        for item in order:
            name, state = self.names[item], self.states.get(item)
            at = (item if isinstance(item, Element) else item.element).location
            if isinstance(state, _Vote):
                children = tuple(Reference(self.names[other], at) for other in state.inputs)
                m = len(children) - state.k + 1  # MooN counts the children that work
                declared.blocks.append(
                    VoteDeclaration(name, isinstance(item, Definition), m, children, {}, at, state.k == 1)
                )
            else:
                declared.components.append(ComponentDeclaration(name, self.data.get(item, {}), location=at))
            if isinstance(item, Definition) and item.label:
                declared.notes.append((Reference(name), printable(item.label)))

    def _remark(self, kept: set[Item]) -> None:
        declared, definitions = self.declared, self.directory.definitions
        settled = (item for item in definitions if item.kind == "house-event" and item in self.states)
        houses = [f"{item.name} = {str(self.states[item]).lower()}" for item in settled]
        self._notice("House events are folded into the logic as they are set", houses)
        self._notice(
            "Left out, because no top gate depends on it",
            [n for item, n in self.names.items() if item not in kept],
        )
        self._notice("No probability is given", [tag for tag, values, *_ in declared.components if not values])
        self._notice(
            CAUSES_ARE_EVENTS,
            [self.names[item] for item in definitions if item.kind == "gate" and item.has_causes_as_events],
            note=True,
        )
        if self.mission_time is not None and not self.laws.has_used_mission_time:
            text = "No event needs the mission time. The PFDavg is the mean in the long run, not the PFD at one time"
            declared.notices.append(Notice(text, note=True))
        declared.notices[:] = grouped([*declared.notices, *self.laws.notices])


def _only(definition: Definition) -> Element:
    body = definition.body
    if len(body) != 1:
        raise RefusalError(definition.element, "does not hold exactly one formula or expression")
    return body[0]


def _truth(element: Element) -> bool:
    if element.tag != "constant" or element.get("value") not in ("true", "false", "1", "0"):
        raise RefusalError(element, "has a constant that is neither true nor false")
    return element.get("value") in ("true", "1")
