"""The three criteria of a requirement: the figure, the architecture and the systematic capability."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from rbd.analysis.claims import band_of
from rbd.analysis.targets import NEEDED_FOR_PFH, Target, targets_text
from rbd.analysis.verification.hardware import Element
from rbd.bands import band_name, figure, percent
from rbd.model.scope import Scope
from rbd.notices import listing

MET, NOT_MET, NOT_ASSESSED, NO_REQUIREMENT = "met", "not met", "not assessed", "no requirement"
ARCHITECTURE, CAPABILITY = "architecture", "systematic capability"
ROUTE_NAMES = {"61511": "IEC 61511", "1H": "Route 1H", "2H": "Route 2H"}


class Check(NamedTuple):
    """One criterion. ``sil`` is the highest that it allows, and None where that is not known."""

    criterion: str
    required: str
    achieved: str
    status: str
    sil: int | None


class Needs(NamedTuple):
    """What is required of a block, and the route that its architecture is judged by."""

    targets: tuple[Target, ...]
    high_demand: bool
    route: str

    @property
    def confidence(self) -> float | None:
        return self.targets[0].confidence if self.targets else None

    def are_met_by(self, achieved: float | None) -> bool:
        return achieved is not None and all(target.is_met(achieved) for target in self.targets)

    @property
    def sil(self) -> int | None:
        return next((int(target.number) for target in self.targets if target.kind == "sil"), None)


def check_figure(needs: Needs, achieved: float | None) -> Check:
    high = needs.high_demand
    name, required = "PFH" if high else "PFDavg", targets_text(needs.targets)
    if achieved is None:
        return Check(name, required, f"needs {NEEDED_FOR_PFH}", NOT_ASSESSED, None)
    sil = band_of(achieved, high)
    status = MET if needs.are_met_by(achieved) else NOT_MET
    shown = f"{figure(achieved)}{'/h' if high else ''}, {band_name(sil)}"
    shown += f", with {percent(needs.confidence)} confidence" if needs.confidence else ""
    return Check(name, required, shown, status if needs.targets else NO_REQUIREMENT, sil)


def check_architecture(needs: Needs, elements: Sequence[Element]) -> Check:
    limits = {element.tag: element.highest_sil(needs.route, needs.high_demand) for element in elements}
    lowest = _lowest_known(limits)
    weakest = [element for element in elements if limits[element.tag] == lowest]
    by_route = {element.deciding_route(needs.route, needs.high_demand): element for element in reversed(weakest)}
    grounds = " and ".join(ROUTE_NAMES[route] + _grounds(element, route) for route, element in sorted(by_route.items()))
    form = f"HFT {min(element.hft for element in elements)}, {band_name(lowest or 0)} by {grounds}"
    return _least(ARCHITECTURE, limits, needs.sil, form, "device_type or SFF")


def _grounds(element: Element, route: str) -> str:
    """The SFF or the coverage that decided, rounded down."""
    if route == "1H" and element.sff is not None:
        return f", with an SFF of {share_text(element.sff)} in type {element.device_type}"
    if route == "2H" and element.device_type == "B" and element.dc is not None:
        return f", with a diagnostic coverage of {share_text(element.dc)} where type B needs 60%"
    return ""


def share_text(share: float) -> str:
    """Rounded down, so that it never reads as the edge of a band that it misses."""
    return f"{math.floor(1000 * share + 1e-6) / 10:g}%"


def capabilities(scope: Scope, elements: Sequence[Element]) -> dict[str, int | None]:
    """The ``sc`` of each component that matters, the parts of assemblies too."""
    stated = {component.key: int(component.number("sc")) or None for component in scope.components}
    return {tag: stated[tag] for element in elements for tag in element.parts}


def check_capability(needs: Needs, limits: dict[str, int | None]) -> Check:
    lowest = _lowest_known(limits)
    return _least(CAPABILITY, limits, needs.sil, f"SC {lowest}", "sc")


def _lowest_known(limits: dict[str, int | None]) -> int | None:
    return min((limit for limit in limits.values() if limit is not None), default=None)


def _least(criterion: str, limits: dict[str, int | None], wanted: int | None, form: str, lacking: str) -> Check:
    """The weakest component decides. One that is too weak settles it, whatever is unknown of the rest."""
    required = "" if wanted is None else band_name(wanted)
    lowest = _lowest_known(limits)
    unknown = [tag for tag, limit in limits.items() if limit is None]
    failing = lowest is not None and wanted is not None and lowest < wanted
    if unknown and not failing:
        return Check(criterion, required, f"no {lacking} for {listing(unknown, 3)}", NOT_ASSESSED, None)
    weakest = [tag for tag, limit in limits.items() if limit == lowest]
    achieved = form + (f" ({listing(weakest, 3)})" if len(weakest) < len(limits) else "")
    return Check(
        criterion,
        required,
        achieved,
        NO_REQUIREMENT if wanted is None else NOT_MET if failing else MET,
        lowest,
    )
