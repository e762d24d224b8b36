"""Hardware fault tolerance, safe failure fraction, and the SIL that the architecture allows.

The tables follow public transcriptions of IEC 61508-2 and IEC 61511-1:2016.
"""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from rbd.bands import rounded
from rbd.logic.circuit import Circuit
from rbd.logic.gates import Key, gates_of
from rbd.model.nodes import Component
from rbd.model.scope import Scope
from rbd.model.traversal import children_first

_SFF_EDGES = (0.6, 0.9, 0.99)
_LEAST_COVERAGE = 0.6
"""Of a type B element by Route 2H (IEC 61508-2, 7.4.4.3.4)."""
_ROUTE_1H = {  # by SFF band, then by HFT 0, 1 and 2; SIL 0 is "not allowed"
    "A": ((1, 2, 3), (2, 3, 4), (3, 4, 4), (3, 4, 4)),
    "B": ((0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)),
}
_BY_TOLERANCE = {False: (2, 3, 4), True: (1, 3, 4)}  # by high demand, then by HFT


class Element(NamedTuple):
    """A component, or an assembly of ``parts``, as the architectural rules see it. What is not stated is None.

    ``hft`` is the size of the smallest minimal cut set that holds it, less one. ``dc`` is λDD/λD.
    ``routes`` are its parts' own, with an empty one for those that follow the requirement.
    """

    tag: str
    hft: int
    sff: float | None
    device_type: str | None
    sc: int | None
    dc: float | None = None
    routes: tuple[str, ...] = ("",)
    parts: tuple[str, ...] = ()

    @property
    def lacks_diagnostics(self) -> bool:
        return self.dc is not None and rounded(self.dc) < _LEAST_COVERAGE

    def routes_under(self, route: str) -> list[str]:
        return list(dict.fromkeys(own or route for own in self.routes))

    def deciding_route(self, route: str, high_demand: bool) -> str:
        """Of those that it must pass, one that cannot be assessed, or else the strictest."""
        sils = {name: self._by_route(name, high_demand) for name in self.routes_under(route)}
        return min(sils, key=lambda name: -1 if (sil := sils[name]) is None else sil)

    def highest_sil(self, route: str, high_demand: bool) -> int | None:
        """``route`` is the requirement's. Route 1H needs a device type and an SFF."""
        return self._by_route(self.deciding_route(route, high_demand), high_demand)

    def _by_route(self, route: str, high_demand: bool) -> int | None:
        tolerance = min(self.hft, 2)
        if route == "2H" and self.device_type == "B" and self.lacks_diagnostics:
            return 0
        if route != "1H":
            return _BY_TOLERANCE[high_demand][tolerance]
        if self.device_type is None or self.sff is None:
            return None
        band = sum(rounded(self.sff) >= edge for edge in _SFF_EDGES)
        return _ROUTE_1H[self.device_type][band][tolerance]


def _element(label: str, parts: Sequence[Component], hft: int) -> Element:
    """Parts count by their summed rates. They are type B if any is, and have their lowest capability."""
    types = {part.word("device_type") for part in parts}
    return Element(
        label,
        hft,
        _safe_failure_fraction(parts),
        "B" if "B" in types else "A" if types == {"A"} else None,
        min(int(part.number("sc")) for part in parts) or None,
        _diagnostic_coverage(parts) if all(part.kind == "rates" for part in parts) else None,
        tuple(dict.fromkeys(part.word("route") for part in parts)),
        tuple(part.key for part in parts),
    )


def _rates(parts: Sequence[Component]) -> tuple[float, float]:
    """The dangerous failures that are detected, and those that are not."""
    detected = sum(part.number("lambda_dd") for part in parts)
    return detected, sum(part.number("lambda_du") + part.number("lambda_dr") for part in parts)


def _safe_failure_fraction(parts: Sequence[Component]) -> float | None:
    """(λS + λDD) over all rates. With no safe rate stated, or with parts that state an ``sff``, it is a lower bound."""
    stated = [part.values.get("sff") for part in parts if part.kind != "rates"]
    if not all(stated):
        return None
    with_rates = [part for part in parts if part.kind == "rates"]
    detected, undetected = _rates(with_rates)
    safe = sum(part.safe_rate or 0.0 for part in with_rates) + detected
    fractions = [value.number for value in stated if value] + (
        [safe / (safe + undetected)] if safe + undetected else []
    )
    return min(fractions, default=None)


def _diagnostic_coverage(parts: Sequence[Component]) -> float | None:
    detected, undetected = _rates(parts)
    return detected / (detected + undetected) if detected + undetected else None


def _faults_to_fail(component: Component, with_internal: bool) -> float:
    """One that is certain to fail needs no fault, and one with an internal ``hft`` needs so many more."""
    number = component.number
    if 1 in (number("pfd"), number("probability"), number("p_tif")) or number("renewal_time") >= number(
        "mission", math.inf
    ):
        return 0
    return 1 + (number("hft") if with_internal else 0)


def elements_of(scope: Scope, without_internal: Collection[str] = ()) -> list[Element]:
    """Every component or assembly that lies in a minimal cut set. Some may be taken without their internal ``hft``."""
    circuit = Circuit(gates_of(scope.votes), scope.root)
    smallest: dict[Key, float] = {
        item.key: _faults_to_fail(item, item.key not in without_internal) for item in scope.components
    }
    sizes = []
    for module in circuit.modules:
        sizes.append(module.sizes(smallest))
        smallest[module.outputs[0]] = sizes[-1][module.cut_sets.roots[0]]
    companions: dict[Key, float] = {scope.root: 0}  # the fewest other failures that complete a cut set with it
    for module, below in zip(reversed(circuit.modules), reversed(sizes), strict=True):
        above = [math.inf] * len(below)
        above[module.cut_sets.roots[0]] = companions.get(module.outputs[0], math.inf)
        for node, (variable, high, low) in reversed(list(enumerate(module.cut_sets.nodes(), start=2))):
            key = module.inputs[variable]
            companions[key] = min(companions.get(key, math.inf), above[node] + below[high])
            above[high] = min(above[high], above[node] + smallest[key])
            above[low] = min(above[low], above[node])
    needed = {item.key: companions.get(item.key, math.inf) + smallest[item.key] for item in scope.components}
    elements = []
    for label, parts in _devices(scope):
        if (fewest := min(needed[part.key] for part in parts)) < math.inf:
            elements.append(_element(label, parts, max(0, int(fewest) - 1)))
    return elements


def _devices(scope: Scope) -> list[tuple[str, list[Component]]]:
    """Each outermost assembly with its parts, and each component that stands anywhere outside one."""
    assemblies = {vote.key for vote in scope.votes if vote.assembly}
    if not assemblies:
        return [(component.key, [component]) for component in scope.components]
    nodes = scope.nodes
    keys = children_first([scope.root], lambda key: () if key in assemblies else nodes[key].children)
    return [
        (nodes[key].label, [part for tag in scope.under(key) if isinstance(part := nodes[tag], Component)])
        for key in keys
        if key in assemblies or isinstance(nodes[key], Component)
    ]
