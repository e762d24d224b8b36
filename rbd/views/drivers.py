"""The output of ``rbd cutsets`` and ``rbd importance``."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from rbd.analysis.drivers.cut_sets import CutSet, CutSets
from rbd.analysis.drivers.importance import Importance
from rbd.bands import figure
from rbd.notices import listing
from rbd.views.layout import paragraph, table


def cut_set_rows(cut_sets: Sequence[CutSet], pfd_avg: float) -> list[list[str]]:
    """The mean, its share of the PFDavg, the order and the events."""
    return [
        [figure(mean), f"{mean / pfd_avg:.1%}" if pfd_avg else "-", str(len(events)), " & ".join(events)]
        for events, mean in cut_sets
    ]


def cut_set_table(cut_sets: Sequence[CutSet], pfd_avg: float) -> str:
    return table(["Mean", "Share", "Order", "Events"], cut_set_rows(cut_sets, pfd_avg), ">>><")


def count_of(count: int) -> str:
    """Python refuses to print an integer of thousands of digits."""
    return f"{count:,}" if count < 10**30 else f"about 1e{math.log10(count):.0f}"


def cut_sets_text(found: CutSets) -> str:
    within = (
        f", {count_of(found.count_within_order)} within the order" if found.count_within_order < found.count else ""
    )
    sets = "set" if found.count == 1 else "sets"
    lines = [f"{found.block}: PFDavg {figure(found.pfd_avg)}; {count_of(found.count)} minimal cut {sets}{within}"]
    if found.cut_sets:
        lines.append(cut_set_table(found.cut_sets, found.pfd_avg))
    lines.append(paragraph(f"Single points of failure: {listing(found.single_points, 20) or 'none'}", "  "))
    if found.single_causes:
        lines.append(paragraph(f"Causes that fail it alone: {listing(found.single_causes, 20)}", "  "))
    return "\n".join(lines)


def cut_sets_entry(found: CutSets) -> dict[str, Any]:
    keys = ("block", "pfd_avg", "count", "count_within_order", "single_points", "single_causes")
    return {key: getattr(found, key) for key in keys} | {"cut_sets": [item._asdict() for item in found.cut_sets]}


def importance_text(found: Importance, limit: int) -> str:
    def ratio(value: float | None) -> str:
        return (
            "-"
            if value is None
            else f"{value:,.3f}"
            if value < 10
            else f"{value:,.0f}"
            if value < 1e6
            else figure(value)
        )

    rows = [
        [
            item.event,
            figure(item.pfd_avg),
            figure(item.birnbaum),
            "-" if item.fussell_vesely is None else f"{item.fussell_vesely:.2%}",
            ratio(item.raw),
            ratio(item.rrw),
        ]
        for item in found.events[:limit]
    ]
    lines = [f"{found.block}: PFDavg {figure(found.pfd_avg)}"]
    lines.append(table(["Event", "Mean", "Birnbaum", "Fussell-Vesely", "RAW", "RRW"], rows))
    if len(found.events) > limit:
        lines.append(f"  and {len(found.events) - limit:,} more; raise --limit, or use --json")
    return "\n".join(lines)


def importance_entry(found: Importance) -> dict[str, Any]:
    events = [item._asdict() | {"rrw_infinite": item.rrw == math.inf} for item in found.events]
    return {"block": found.block, "pfd_avg": found.pfd_avg, "events": events}
