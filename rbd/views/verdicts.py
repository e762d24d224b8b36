"""The output of ``rbd verify``."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from rbd.analysis.spurious import SpuriousTrips
from rbd.analysis.verification import MET, NO_REQUIREMENT, Verdict
from rbd.bands import band_name, figure
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.views.layout import paragraph, sections, table

HEADER = ("Function", "Target", "Achieved", "Margin", "HFT", "SIL", "Limited by", "Verdict")
_IN_FULL = 3


def row(verdict: Verdict) -> list[str]:
    """The margin is rounded down, so that one below 1 never reads as 1.00."""
    result, margin = verdict.result, verdict.margin
    achieved = result.pfh if verdict.high_demand else result.pfd_avg
    return [
        verdict.block,
        ", ".join(map(str, verdict.targets)) or "-",
        "-" if achieved is None else figure(achieved) + ("/h" if verdict.high_demand else ""),
        "-" if margin is None else figure(margin) if margin >= 1e4 else f"×{math.floor(margin * 100 + 1e-6) / 100:.2f}",
        str(verdict.hft),
        "-" if verdict.sil is None else band_name(verdict.sil).removeprefix("SIL ").replace("no SIL", "none"),
        verdict.limiting,
        verdict.status if verdict.status in (MET, NO_REQUIREMENT) else verdict.status.upper(),
    ]


def spurious_text(trips: SpuriousTrips) -> str:
    if trips.rate is None or trips.mean_time is None:
        return "not assessed: no component states lambda_s"
    years = trips.mean_time / HOURS_PER_YEAR
    once = f", once in {f'{years:,.1f}' if 1 <= years < 1e6 else figure(years)} years" if trips.rate else ""
    return f"{'at least ' if trips.warnings else ''}{figure(trips.rate)}/h{once}"


def tally(verdicts: Sequence[Verdict]) -> str:
    required = [verdict for verdict in verdicts if verdict.met is not None]
    if not required:
        return "The model states no requirement."
    met = sum(bool(verdict.met) for verdict in required)
    return f"Requirements met: {met:,} of {len(required):,}, by {verdicts[0].result.method}."


def as_text(verdicts: Sequence[Verdict]) -> str:
    detailed = verdicts if len(verdicts) <= _IN_FULL else [verdict for verdict in verdicts if verdict.met is False][:20]
    return sections(table(HEADER, map(row, verdicts), "<<>>>><<", indent=0), *map(_details, detailed), tally(verdicts))


def _details(verdict: Verdict) -> str:
    lines = [verdict.block]
    for check in verdict.checks:
        status = "" if check.status == NO_REQUIREMENT else f"{check.status}: "
        lines.append(paragraph(status + check.achieved, f"  {check.criterion:<23}"))
    return "\n".join([*lines, paragraph(spurious_text(verdict.spurious), f"  {'spurious trips':<23}")])


def as_entry(verdict: Verdict) -> dict[str, Any]:
    keys = ("block", "met", "status", "sil", "hft", "margin", "limiting", "route", "not_assessed")
    return {
        **{key: getattr(verdict, key) for key in keys},
        "method": verdict.result.method,
        "demand": "high" if verdict.high_demand else "low",
        "target": {target.kind: target.number for target in verdict.targets},
        "pfd_avg": verdict.result.pfd_avg,
        "pfh": verdict.result.pfh,
        "checks": [check._asdict() for check in verdict.checks],
        "components": [element._asdict() for element in verdict.elements],
        "spurious_trip_rate": verdict.spurious.rate,
        "mean_time_to_spurious_trip": verdict.spurious.mean_time,
    }
