"""The output of ``rbd verify``."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from rbd.analysis.claims import figure_without
from rbd.analysis.targets import targets_text
from rbd.analysis.verification.criteria import MET, NO_REQUIREMENT
from rbd.analysis.verification.verdict import Verdict
from rbd.bands import band_name, figure
from rbd.errors import printable
from rbd.language.writer import spelt
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.views.evaluation import claims_entry
from rbd.views.layout import paragraph, sections, table

HEADER = ("Function", "Target", "Achieved", "Margin", "HFT", "SIL", "Limited by", "Verdict")
_IN_FULL = 3
_MOST_DETAILED = 20
_WITHOUT = {"betas": "with linked causes", "calendar": "with tests together", "all": "without both claims"}


def row(verdict: Verdict) -> list[str]:
    """The margin is rounded down, so that one below 1 never reads as 1.00."""
    achieved, margin = verdict.achieved, verdict.margin
    return [
        verdict.block,
        targets_text(verdict.targets) or "-",
        "-" if achieved is None else figure(achieved) + ("/h" if verdict.high_demand else ""),
        "-" if margin is None else figure(margin) if margin >= 1e4 else f"×{math.floor(margin * 100 + 1e-6) / 100:.2f}",
        str(verdict.hft),
        "-" if verdict.sil is None else band_name(verdict.sil).removeprefix("SIL ").replace("no SIL", "none"),
        verdict.limiting,
        status_text(verdict),
    ]


def status_text(verdict: Verdict) -> str:
    if verdict.conditions:
        return f"met if: {', '.join(verdict.conditions)}"
    return verdict.status if verdict.status in (MET, NO_REQUIREMENT) else verdict.status.upper()


def _trips_text(rate: float, at_least: bool) -> str:
    years = 1 / rate / HOURS_PER_YEAR if rate else 0
    once = f", once in {f'{years:,.1f}' if 1 <= years < 1e6 else figure(years)} years" if rate else ""
    return f"{'at least ' if at_least else ''}{figure(rate)}/h{once}"


def further_findings(verdict: Verdict) -> list[tuple[str, str]]:
    """What is shown beside the criteria: the claims that matter, and the spurious trips."""
    trips, findings = verdict.spurious, []
    for name in verdict.notable_claims:
        findings.append((_WITHOUT[name], figure_without(verdict.claims[name], verdict.high_demand)))
    if trips.rate is None:
        return [*findings, ("spurious trips", "not assessed: no component states lambda_s")]
    findings.append(("spurious trips", _trips_text(trips.rate, bool(trips.warnings))))
    if trips.partial_rate is not None:
        findings.append(
            ("partial trips", f"{_trips_text(trips.partial_rate, bool(trips.warnings))}, if any one valve counts")
        )
    return findings


def tally(verdicts: Sequence[Verdict]) -> str:
    required = [verdict for verdict in verdicts if verdict.met is not None]
    if not required:
        return "The model states no requirement."
    met = sum(bool(verdict.met) for verdict in required)
    conditional = sum(bool(verdict.conditions) for verdict in required)
    caution = f" With open conditions: {conditional:,}." if conditional else ""
    return f"Requirements met: {met:,} of {len(required):,}, by {verdicts[0].result.method}.{caution}"


def as_text(verdicts: Sequence[Verdict]) -> str:
    wanting = [verdict for verdict in verdicts if verdict.met is False]
    wanting += [verdict for verdict in verdicts if verdict.met and (verdict.conditions or verdict.notable_claims)]
    detailed = verdicts if len(verdicts) <= _IN_FULL else wanting[:_MOST_DETAILED]
    rest = "Add --block NAME to see any other function in full." if len(verdicts) > len(detailed) else ""
    return sections(
        table(HEADER, map(row, verdicts), "<<>>>><<", indent=0),
        *map(_details, detailed),
        "\n".join(filter(None, [tally(verdicts), _how_to_justify(verdicts), rest])),
    )


def _how_to_justify(verdicts: Sequence[Verdict]) -> str:
    first = next((verdict for verdict in verdicts if verdict.conditions), None)
    if first is None:
        return ""
    example = f'justify {first.conditions[0]} for {spelt(first.block)} "The reason."'
    return printable(f"Mend a condition, or record why it holds, as in: {example}")


def _details(verdict: Verdict) -> str:
    lines = [
        (check.criterion, check.achieved if check.status == NO_REQUIREMENT else f"{check.status}: {check.achieved}")
        for check in verdict.checks
    ]
    lines += further_findings(verdict)
    for name, reason, justification in verdict.provisos:
        lines.append((f"justified: {name}", justification) if justification else (f"met if: {name}", reason))
    return "\n".join([verdict.block, *(paragraph(text, f"  {name:<22} ") for name, text in lines)])


def as_entry(verdict: Verdict) -> dict[str, Any]:
    keys = (
        "block",
        "met",
        "status",
        "sil",
        "hft",
        "margin",
        "limiting",
        "route",
        "not_assessed",
        "conditions",
        "justified",
    )
    return {
        **{key: getattr(verdict, key) for key in keys},
        "method": verdict.result.method,
        "demand": "high" if verdict.high_demand else "low",
        "target": {target.kind: target.number for target in verdict.targets},
        "pfd_avg": verdict.result.pfd_avg,
        "pfh": verdict.result.pfh,
        "achieved": verdict.achieved,
        "confidence": verdict.targets[0].confidence if verdict.targets else None,
        "checks": [check._asdict() for check in verdict.checks],
        "components": [element._asdict() for element in verdict.elements],
        "spurious_trip_rate": verdict.spurious.rate,
        "mean_time_to_spurious_trip": verdict.spurious.mean_time,
        "partial_trip_rate": verdict.spurious.partial_rate,
        "claims": claims_entry(verdict.claims),
        "provisos": [condition._asdict() for condition in verdict.provisos],
    }
