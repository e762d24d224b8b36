"""Fault trees as Open-PSA XML, in the subset that SCRAM accepts."""

from __future__ import annotations

import math
import re
from collections.abc import Collection, Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from rbd.exchange.open_psa.deviates import Draw, Parts
from rbd.exchange.open_psa.fault_tree import Allowance, FaultTree
from rbd.exchange.open_psa.references import CAUSES_AS_EVENTS
from rbd.exchange.open_psa.teeth import Tooth
from rbd.language.quantities import write_number
from rbd.logic.gates import Key, Layer, inputs_of
from rbd.model.names import Spellings, in_ascii
from rbd.model.review import undefeated
from rbd.model.scope import Scope
from rbd.model.traversal import children_first


def as_mef(trees: Sequence[tuple[Scope, FaultTree]]) -> str:
    """Each function has events of its own, because the causes that count differ between functions."""
    root = Element("opsa-mef")
    taken = Spellings()
    parameters: dict[Draw, str] = {}
    for scope, tree in trees:
        _Writer(root, scope, tree, taken, parameters).write()
    if parameters:
        data = SubElement(root, "model-data")
        for draw, name in parameters.items():
            _deviate(SubElement(data, "define-parameter", name=name), draw)
    indent(root)
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + tostring(root, encoding="unicode") + "\n"


class _Writer:
    def __init__(
        self, root: Element, scope: Scope, tree: FaultTree, taken: Spellings, parameters: dict[Draw, str]
    ) -> None:
        self.scope, self.tree, self.taken, self.parameters = scope, tree, taken, parameters
        self.container = SubElement(root, "define-fault-tree", name=self._name(f"{scope.root}_tree"))
        SubElement(self.container, "label").text = f"Take the mean over a mission time of {write_number(tree.period)} h"
        self.references: dict[Key, tuple[str, str]] = {}
        self.without_cause = {vote.key for vote in undefeated(scope.votes, scope.acting)}

    def _name(self, wish: str) -> str:
        """SCRAM takes no dot in a name, no digit at its start, and no hyphen at its end or beside another."""
        stem = re.sub(r"[^\w-]+|-(?!\w)", "_", in_ascii(wish)).strip("_-")[:80].rstrip("-")
        return self.taken.unique(stem if stem[:1].isalpha() else f"E_{stem}", "_")

    def _define(self, kind: str, wish: str, label: str) -> Element:
        element = SubElement(self.container, f"define-{kind}", name=self._name(wish))
        if label and label != element.get("name"):
            SubElement(element, "label").text = label
        return element

    def write(self) -> None:
        gates, root = self.tree.gates, self.tree.root
        for key in children_first([root], lambda key: inputs_of(gates, key)):
            label = self._label(key)
            if key in gates:
                inputs = [self.references[item] for item in gates[key].inputs]
                wish = self._wish(key)
                plain = len(inputs) == 1 and not isinstance(key, str)
                self.references[key] = inputs[0] if plain else self._gate(wish, label, inputs, gates[key].k)
                if gates[key].k > 1 and self.without_cause.isdisjoint(key if isinstance(key, tuple) else [key]):
                    self._mark_causes(self.container[-1])
            else:
                self.references[key] = self._event(label, self.tree.uncertain.get(key, {(): self.tree.events[key]}))
        if self.references[root][0] != "gate":
            self._gate(f"{root}_fails", "", [self.references[root]], 1)

    def _wish(self, key: Key) -> str:
        """The top gate has the function's name."""
        if key == self.tree.root:
            return self.scope.root
        return key if isinstance(key, str) and key != self.scope.root else f"{self.scope.root}_gate"

    def _mark_causes(self, gate: Element) -> None:
        attributes = Element("attributes")
        SubElement(attributes, "attribute", CAUSES_AS_EVENTS)
        gate.insert(len(gate) - 1, attributes)

    def _label(self, key: Key) -> str:
        if isinstance(key, Allowance):
            return f"{self.scope.label} {key.value}"
        if isinstance(key, Layer):
            return f"CCF {', '.join(self.scope.nodes[member].label for member in key.members)}"
        return self.scope.nodes[key].label if isinstance(key, str) else ""

    def _gate(self, wish: str, label: str, inputs: Sequence[tuple[str, str]], k: int) -> tuple[str, str]:
        """SCRAM rejects atleast with min = 1 or min = n, and any connective with one input."""
        gate = formula = self._define("gate", wish, label)
        if len(inputs) > 1:
            tag = "or" if k == 1 else "and" if k == len(inputs) else "atleast"
            formula = SubElement(gate, tag, {"min": str(k)} if tag == "atleast" else {})
        for kind, name in inputs:
            SubElement(formula, kind, name=name)
        return "gate", gate.attrib["name"]

    def _event(self, label: str, parts: Parts) -> tuple[str, str]:
        laws = [(draws, *term) for draws, terms in parts.items() for term in terms.items()] or [((), Tooth(), 0.0)]
        events = []
        for draws, tooth, rate in laws:
            part = f"{label}, tested every {write_number(tooth.period)} h" if tooth.period else f"{label}, downtime"
            name = f"{label}_{write_number(tooth.period)}h" if tooth.period else f"{label}_down"
            event = self._define("basic-event", *((name, part) if len(laws) > 1 else (label, label)))
            _law(event, tooth, rate, {self._parameter(draw): draw for draw in draws})
            events.append(("basic-event", event.attrib["name"]))
        return events[0] if len(events) == 1 else self._gate(label, label, events, 1)

    def _parameter(self, draw: Draw) -> str:
        if draw not in self.parameters:
            self.parameters[draw] = self._name(f"{draw.name}_draw")
        return self.parameters[draw]


def _deviate(parameter: Element, draw: Draw) -> None:
    """SCRAM refuses a tested rate whose range touches 0. A term that is lost in rounding keeps it clear of that."""
    total = SubElement(parameter, "add")
    _number(total, 1e-30)
    deviate = SubElement(total, "gamma-deviate" if draw.shape else "lognormal-deviate")
    for number in (draw.shape, 1 / draw.shape) if draw.shape else (1, draw.error_factor, 0.95):
        _number(deviate, number)


def _number(parent: Element, number: float, parameters: Collection[str] = ()) -> None:
    product = SubElement(parent, "mul") if parameters else parent
    SubElement(product, "float", value=f"{number:.15g}")
    for name in parameters:
        SubElement(product, "parameter", name=name)


def _law(event: Element, tooth: Tooth, rate: float, draws: Mapping[str, Draw]) -> None:
    if not tooth.period:
        _constant(event, rate, draws)
        return
    law = SubElement(event, "periodic-test")
    _number(law, rate, draws)
    _number(law, tooth.period)
    _number(law, tooth.period)
    if tooth.shift:  # start part of the way into an interval, so that the first period is like all the others
        law = SubElement(law, "add")
        _number(law, tooth.period - tooth.shift)
    SubElement(law, "system-mission-time")


def _constant(event: Element, hazard: float, draws: Mapping[str, Draw]) -> None:
    """SCRAM refuses a probability that a draw could take past 1. There the draw multiplies the hazard instead."""
    probability = -math.expm1(-hazard)
    if probability * math.prod(draw.reach for draw in draws.values()) <= 1:
        _number(event, probability, draws)
        return
    law = SubElement(event, "exponential")
    _number(law, hazard, draws)
    _number(law, 1)
