"""The spread of each figure, as text and as JSON."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from rbd.analysis.targets import targets_text
from rbd.analysis.uncertainty.spread import Uncertainty
from rbd.bands import figure
from rbd.views.layout import paragraph, sections, table

HEADER = ["Function", "Point", "Mean", "5%", "50%", "90%", "95%", "Target", "Chance met"]
_OF_THE_FIGURE = " The chance is that of the figure alone, without the architecture, the capability or any condition."


def chance_text(found: Uncertainty) -> str:
    """Rounded down. Samples cannot show that a target is certain to be met."""
    if found.probability_met is None:
        return "-"
    whole = math.floor(100 * found.probability_met + 1e-9)
    return "over 99%" if found.probability_met > 0.99 else "under 1%" if whole == 0 else f"{whole}%"


def drivers_text(found: Uncertainty, most: int = 3) -> str:
    return ", ".join(f"{driver.input} {driver.share:.0%}" for driver in found.drivers[:most]) or "-"


def row(found: Uncertainty) -> list[str]:
    name = found.block + (" (PFH, /h)" if found.quantity == "PFH" else "")
    figures = map(figure, (found.point, found.mean, found.p05, found.p50, found.p90, found.p95))
    targets = [target._replace(confidence=None) for target in found.targets if target.quantity == found.quantity]
    return [name, *figures, targets_text(targets) or "-", chance_text(found)]


def sampling_text(found: Sequence[Uncertainty]) -> str:
    mean = max(item.mean_error / (item.mean or 1) for item in found)
    p90 = max(item.p90_error / (item.p90 or 1) for item in found)
    return (
        f"By exact, from {found[0].samples:,} samples with seed {found[0].seed}. Sampling leaves a standard error of "
        f"{'at most ' * (len(found) > 1)}{mean:.2%} on the mean and {p90:.2%} on the 90th percentile."
    ) + _OF_THE_FIGURE * any(item.probability_met is not None for item in found)


def as_text(found: Sequence[Uncertainty]) -> str:
    spread = table(HEADER, map(row, found), "<>>>>>><>")
    drivers = table([], [[item.block, drivers_text(item)] for item in found], "<<")
    return sections(
        f"The spread of the PFDavg\n{spread}",
        f"The inputs that carry it, with their share of the variance\n{drivers}",
        paragraph(sampling_text(found)),
    )


def as_entry(found: Uncertainty) -> dict[str, Any]:
    names = "block quantity pfd_avg pfh mean p05 p50 p90 p95 probability_met mean_error p90_error samples seed"
    return {name: getattr(found, name) for name in names.split()} | {
        "drivers": [driver._asdict() for driver in found.drivers]
    }
