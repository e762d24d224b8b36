"""Targets on a result, for planning and for verification alike."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rbd.bands import EDGES, HIGH_DEMAND_HOURS, figure, percent, rounded
from rbd.errors import Location, ModelError, Source
from rbd.language.quantities import find_parameter, read_value, write_number
from rbd.methods.result import Claim, Result
from rbd.model.model import Model
from rbd.model.parameters import CRITERIA

NEEDED_FOR_PFH = "exact or iec, failure rates for every component, and no time wholly in bypass"
_KINDS = {name: CRITERIA[name] for name in ("pfd", "rrf", "sil", "pfh")} | {
    "peak": replace(CRITERIA["pfd"], name="peak")
}


class Target(NamedTuple):
    """``kind`` is pfd, rrf, sil, pfh or peak. In high demand a SIL is a target on the PFH."""

    kind: str
    number: float
    high_demand: bool = False
    confidence: float | None = None
    """If it is set, the target is on that percentile of the figure, or on the point value where that is higher."""

    def __str__(self) -> str:
        return self._text() + (f" at {percent(self.confidence)}" if self.confidence else "")

    def _text(self) -> str:
        if self.kind == "sil":
            return f"SIL {self.number:.0f}" + (" (high demand)" if self.high_demand else "")
        if self.kind == "rrf":
            return f"RRF ≥ {write_number(self.number)}"
        shown = figure(self.number) if float(f"{self.number:.2e}") == self.number else write_number(self.number)
        return f"{self.quantity} ≤ {shown}{self.unit}"

    @property
    def quantity(self) -> str:
        if self.kind == "pfh" or self.high_demand:
            return "PFH"
        return "peak" if self.kind == "peak" else "PFDavg"

    @property
    def unit(self) -> str:
        return "/h" if self.quantity == "PFH" else ""

    @property
    def limit(self) -> float:
        if self.kind == "sil":
            return EDGES[int(self.number) - 1] / (HIGH_DEMAND_HOURS if self.high_demand else 1)
        return 1 / self.number if self.kind == "rrf" else self.number

    def achieved(self, result: Result) -> float | None:
        """None if the method, or the failure data, gives no such figure."""
        return {"PFH": result.pfh, "peak": result.pfd_max, "PFDavg": result.pfd_avg}[self.quantity]

    def is_met(self, achieved: float) -> bool:
        """A band does not include its upper edge."""
        value, limit = rounded(achieved), rounded(self.limit)
        return value < limit if self.kind == "sil" else value <= limit

    def margin(self, achieved: float) -> float:
        """The factor by which the figure could grow before it reaches the limit."""
        return self.limit / achieved if achieved else math.inf


def targets_of(model: Model, block: str) -> tuple[Target, ...]:
    """Those of a block's requirement, if it has one."""
    stated = model.requirements[block].values if block in model.requirements else {}
    high = model.is_high_demand(block)
    confidence = stated["confidence"].number if "confidence" in stated else None
    return tuple(
        Target(name, stated[name].number, high, confidence) for name in ("sil", "pfd", "rrf", "pfh") if name in stated
    )


def strictest_target(model: Model, block: str) -> Target:
    """Of a block that has a requirement."""
    return min(targets_of(model, block), key=lambda target: target.limit)


def targets_text(targets: Sequence[Target]) -> str:
    """A requirement's confidence stands once, at the end."""
    return ", ".join(map(str, [*(target._replace(confidence=None) for target in targets[:-1]), *targets[-1:]]))


def all_met(targets: Sequence[Target], figures: Result | Claim) -> bool:
    """Whether some figures meet a requirement's targets. A figure that is not known meets none."""
    achieved = [figures.pfh if target.quantity == "PFH" else figures.pfd_avg for target in targets]
    return all(number is not None and target.is_met(number) for target, number in zip(targets, achieved, strict=True))


def read_target(text: str) -> Target:
    at = Location(Source("--target", text), 1, 1, len(text))
    name, equals, value = text.partition("=")
    if not equals:
        raise ModelError.at(at, "A target is written like pfd=1e-3, rrf=1000, sil=2 or peak=5e-3.")
    parameter = find_parameter(name.strip(), _KINDS, at)
    return Target(parameter.name, read_value(parameter, value, at=at).number)
