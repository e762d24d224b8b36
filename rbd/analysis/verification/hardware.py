"""Hardware fault tolerance, safe failure fraction, and the SIL that the architecture allows.

The tables follow public transcriptions of IEC 61508-2 and IEC 61511-1:2016.
"""

from __future__ import annotations

import math
from collections.abc import Collection
from typing import NamedTuple

from rbd.bands import rounded
from rbd.logic.circuit import Circuit
from rbd.logic.gates import Key, gates_of
from rbd.model.nodes import Component
from rbd.model.scope import Scope

_SFF_EDGES = (0.6, 0.9, 0.99)
_LEAST_COVERAGE = 0.6
"""Of a type B element by Route 2H (IEC 61508-2, 7.4.4.3.4)."""
_ROUTE_1H = {  # by SFF band, then by HFT 0, 1 and 2; SIL 0 is "not allowed"
    "A": ((1, 2, 3), (2, 3, 4), (3, 4, 4), (3, 4, 4)),
    "B": ((0, 1, 2), (1, 2, 3), (2, 3, 4), (3, 4, 4)),
}
_BY_TOLERANCE = {False: (2, 3, 4), True: (1, 3, 4)}  # by high demand, then by HFT


class Element(NamedTuple):
    """A component as the architectural rules see it. What the model does not state is None.

    ``hft`` is the size of the smallest minimal cut set that holds it, less one.
    """

    tag: str
    hft: int
    sff: float | None
    device_type: str | None
    sc: int | None
    dc: float | None = None
    """The diagnostic coverage, λDD/λD."""

    @property
    def lacks_diagnostics(self) -> bool:
        return self.dc is not None and rounded(self.dc) < _LEAST_COVERAGE

    def highest_sil(self, route: str, high_demand: bool) -> int | None:
        """By Route 1H, which needs a device type and an SFF, or by Route 2H or IEC 61511."""
        tolerance = min(self.hft, 2)
        if route == "2H" and self.device_type == "B" and self.lacks_diagnostics:
            return 0
        if route != "1H":
            return _BY_TOLERANCE[high_demand][tolerance]
        if self.device_type is None or self.sff is None:
            return None
        band = sum(rounded(self.sff) >= edge for edge in _SFF_EDGES)
        return _ROUTE_1H[self.device_type][band][tolerance]


def safe_failure_fraction(component: Component) -> float | None:
    """(λS + λDD) over all rates. With no safe rate stated this is a lower bound."""
    if "sff" in component.values:
        return component.number("sff")
    safe = (component.safe_rate or 0.0) + component.number("lambda_dd")
    total = safe + component.number("lambda_du") + component.number("lambda_dr")
    return safe / total if total else None


def diagnostic_coverage(component: Component) -> float | None:
    dangerous = sum(map(component.number, ("lambda_du", "lambda_dd", "lambda_dr")))
    return component.number("lambda_dd") / dangerous if dangerous else None


def _faults_to_fail(component: Component, with_internal: bool) -> float:
    """One that is certain to fail needs no fault, and one with an internal ``hft`` needs so many more."""
    number = component.number
    if 1 in (number("pfd"), number("probability")) or number("renewal_time") >= number("mission", math.inf):
        return 0
    return 1 + (number("hft") if with_internal else 0)


def elements_of(scope: Scope, without_internal: Collection[str] = ()) -> list[Element]:
    """Every component that lies in a minimal cut set. Some may be taken without their internal ``hft``."""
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
    return [
        Element(
            component.key,
            max(0, int(companions[component.key] + smallest[component.key]) - 1),
            safe_failure_fraction(component),
            component.word("device_type") or None,
            int(component.number("sc")) or None,
            diagnostic_coverage(component),
        )
        for component in scope.components
        if companions.get(component.key, math.inf) < math.inf
    ]
