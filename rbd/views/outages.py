"""The output of ``rbd outage``: as text, as JSON, as the rows of a spreadsheet, and as a drawing."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from rbd.analysis.outages.hazards import HazardInOutage
from rbd.analysis.outages.result import Bypass, Outage, Outages
from rbd.arguments import checked
from rbd.bands import figure
from rbd.errors import UsageError
from rbd.model.outage import WHOLE_CHANNEL
from rbd.notices import listing
from rbd.records import attributes
from rbd.views import layout
from rbd.views.hazards import per_year

if TYPE_CHECKING:
    from rbd.model.scope import Scope
    from rbd.views.diagram import Drawing
    from rbd.views.diagram.marks import Mark

HEADER = ("Function", "Normal", "In this state", "Limit", "HFT", "Hours", "")
HAZARD_HEADER = ("Hazard", "Normal", "In this state", "Tolerable", "")

_NOTABLE = 0.95
"""The cautious hours are shown if they are less than this share of the hours."""
STATES_IN_WORDS = {"bypassed": "is bypassed", "tripped": "is tripped", "failed": "was found failed"}
_FUNCTIONS_IN_LINE = 3
_MEANING_OF_TABLE = (
    "Each tag is bypassed by itself, while every other tag is in service. Compensating measures are needed where a "
    "function is defeated, or lacks the architecture for its SIL. The hours of a tag are the lowest hours of the "
    "functions that it serves, or of a hazard that is named beside them."
)
_MEANING_OF_HOURS = (
    "So many hours a year in this state use up the margin of the function, at the worst moment of its "
    "test cycle. All the outages of one function share these hours. The hours are not a rule of any standard, and "
    "they are not a permission to operate."
)
_MEANING_OF_CAUTIOUS_HOURS = (
    "The hours in brackets hold if this state is also assessed without the assumptions that are not justified. The "
    "command rbd verify --block NAME shows those assumptions."
)


def hours_text(hours: float | None) -> str:
    """Write a number of hours. It is rounded down, so that it never promises more.

    >>> hours_text(529.94), hours_text(4.49), hours_text(0.069), hours_text(0)
    ('529', '4.4', '0.06', '0')
    """
    return "-" if hours is None else f"{_rounded_down(hours):,g}"


def _rounded_down(hours: float) -> float:
    digits = 0 if hours >= 10 else 1 if hours >= 1 else 2
    return float(math.floor(hours * 10**digits + 1e-9) / 10**digits)


def _has_fewer_cautious_hours(item: Outage | Bypass) -> bool:
    return item.hours is not None and item.cautious_hours is not None and item.cautious_hours < _NOTABLE * item.hours


def _hours_cell(item: Outage | Bypass) -> str:
    return hours_text(item.hours) + (f" ({hours_text(item.cautious_hours)})" if _has_fewer_cautious_hours(item) else "")


def reason_for_measures(result: Outage) -> str:
    """Say why a function needs compensating measures, or return an empty text if it needs none."""
    if result.defeated:
        return "the function is defeated"
    if result.architecture_met is False:
        return f"the architecture does not meet SIL {result.required_sil}"
    return f"the model lacks the data to check the architecture for SIL {result.required_sil}" * result.needs_measures


def _figure_text(result: Outage, pfd_avg: float, pfh: float | None) -> str:
    if not result.high_demand:
        return figure(pfd_avg)
    return "no PFH" if pfh is None else f"{figure(pfh)}/h"


def explanation(items: Sequence[Outage] | Sequence[Bypass]) -> str:
    """Say what the hours mean."""
    if all(item.hours is None for item in items):
        return "There are no hours, because no function here has a requirement."
    in_brackets = f" {_MEANING_OF_CAUTIOUS_HOURS}" * any(map(_has_fewer_cautious_hours, items))
    return layout.paragraph(_MEANING_OF_HOURS + in_brackets, "Hours: ")


def without_margin(results: Sequence[Outage]) -> str:
    """Explain the 0 hours of the functions that have no margin in normal operation."""
    blocks = list(dict.fromkeys(result.block for result in results if result.budget and not result.budget.margin))
    text = (
        f"{listing(blocks, 12)}. Even with every tag in service, the figure is not shown to lie below its limit "
        "without the assumptions that are not justified. So there are 0 hours for any outage."
    )
    return layout.paragraph(text, "No margin: ") if blocks else ""


def _by_text(pairs: Sequence[tuple[str, str]]) -> dict[str, list[str]]:
    """Gather the functions that have the same text. Each pair is a function and its text."""
    blocks: dict[str, list[str]] = {}
    for block, text in pairs:
        if text:
            blocks.setdefault(text, []).append(block)
    return blocks


def as_text(results: Outages[Outage], planned_hours: float | None = None) -> str:
    """Write a state of the plant. The need for compensating measures comes first, because hours do not settle it."""
    if not results:
        return layout.sections("These tags affect no function.", _hazards_text(results.hazards))
    reached: list[Outage | HazardInOutage] = [*results, *results.hazards]
    states = {tag: state for item in reached for tag, state in item.states.items()}
    reasons = _by_text([(result.block, reason_for_measures(result)) for result in results])
    measures = [layout.paragraph(f"{listing(blocks, None)}: {reason}.", "  - ") for reason, blocks in reasons.items()]
    remains = _by_text([(result.block, result.remains) for result in results if not result.defeated])
    logic = [layout.paragraph(f"{listing(blocks, None)}: {text}", "  - ") for text, blocks in remains.items()]
    return layout.sections(
        "\n".join(["COMPENSATING MEASURES ARE NEEDED, whatever the hours are.", *measures]) if measures else "",
        layout.paragraph(
            ", ".join(f"{tag} {STATES_IN_WORDS[state]}" for tag, state in states.items()) + ".", "State: "
        ),
        layout.table(HEADER, map(row, results), "<>>>>><", indent=0),
        "\n".join(["What remains", *logic]) if logic else "",
        _hazards_text(results.hazards),
        "" if planned_hours is None else _verdict_on_time(results, planned_hours),
        without_margin(results),
        explanation(results),
    )


def _hazards_text(hazards: Sequence[HazardInOutage]) -> str:
    return layout.table(HAZARD_HEADER, map(hazard_row, hazards), "<>>><", indent=0) if hazards else ""


def hazard_row(item: HazardInOutage) -> list[str]:
    """Return the frequency of a hazard while the state lasts, beside its normal frequency, under ``HAZARD_HEADER``."""
    remark = "" if item.met else "not known" if item.frequency is None else "ABOVE the tolerable frequency"
    return [item.hazard, *map(per_year, (item.normal_frequency, item.frequency, item.tolerable)), remark]


def row(result: Outage) -> list[str]:
    """Return the cells of a function, under ``HEADER``."""
    budget = result.budget
    remarks = ["measures needed"] * result.needs_measures
    if budget and not budget.margin:
        remarks.append("no margin")
    if budget and budget.hazard:
        remarks.append(f"limit from {budget.hazard}")
    return [
        result.block,
        _figure_text(result, result.normal_pfd_avg, result.normal_pfh),
        "DEFEATED" if result.defeated else _figure_text(result, result.pfd_avg, result.pfh),
        figure(budget.limit) + "/h" * result.high_demand if budget else "-",
        _hft_text(result),
        _hours_cell(result),
        ", ".join(remarks),
    ]


def _hft_text(result: Outage) -> str:
    if result.hft is None:
        return "-"
    return str(result.hft) if result.hft == result.normal_hft else f"{result.hft}, was {result.normal_hft}"


def _verdict_on_time(results: Sequence[Outage], planned_hours: float) -> str:
    time = f"{planned_hours:,.6g} h"
    if exceeded := [result.block for result in results if result.is_exceeded_by(planned_hours)]:
        return layout.paragraph(f"{time} in this state is MORE than the hours of: {listing(exceeded, None)}.")
    limited = [result for result in results if result.hours]
    if not limited:
        return f"{time} cannot be judged, because no function here has a requirement."
    tightest = min(limited, key=lambda result: result.hours or 0)
    share = math.ceil(100 * planned_hours / (tightest.hours or 1) - 1e-9)
    caution = " The compensating measures are still needed." * any(result.needs_measures for result in results)
    return layout.paragraph(f"{time} in this state uses {share}% of the hours of {tightest.block}.{caution}")


def as_entry(result: Outage, planned_hours: float | None = None) -> dict[str, Any]:
    """Return one function in an outage as its entry in the JSON."""
    budget = result.budget
    return {
        **attributes(result, "block", "pfd_avg", "normal_pfd_avg", "pfh", "normal_pfh", "hft", "normal_hft"),
        **attributes(result, "defeated", "architecture_met", "needs_measures", "logic", "remains"),
        **attributes(result, "hours", "cautious_hours"),
        "states": dict(result.states),
        "demand": "high" if result.high_demand else "low",
        "limit": budget and budget.limit,
        "limit_from": budget and budget.hazard,
        "cautious_figure": budget and budget.cautious_figure,
        "exceeded": None if planned_hours is None else result.is_exceeded_by(planned_hours),
    }


def table_entry(bypass: Bypass) -> dict[str, Any]:
    """Return one tag as its entry in the JSON of ``--each``."""
    summary = attributes(bypass, "tag", "hours", "cautious_hours", "needs_measures")
    return summary | {
        "functions": list(map(as_entry, bypass.functions)),
        "hazards": [item._asdict() for item in bypass.hazards],
    }


def table_text(bypasses: Sequence[Bypass]) -> str:
    """Write the table for the control room. A tag has a line for each different thing that remains of its functions."""
    rows = []
    for bypass in bypasses:
        lead = [bypass.tag, "NEEDED" * bypass.needs_measures, _hours_cell(bypass)]
        for text, blocks in _by_text([(item.block, item.remains) for item in bypass.functions]).items():
            for start in range(0, len(blocks), _FUNCTIONS_IN_LINE):
                rows.append([*lead, ", ".join(blocks[start : start + _FUNCTIONS_IN_LINE]), "" if start else text])
                lead = ["", "", ""]
        rows += [[*lead, item.hazard, f"This hazard has only {hours_text(item.hours)} h"] for item in bypass.hazards]
    return layout.sections(
        layout.table(("Bypassed", "Measures", "Hours", "Functions", "What remains"), rows, "<<><<", indent=0),
        layout.paragraph(_MEANING_OF_TABLE),
        without_margin([item for bypass in bypasses for item in bypass.functions]),
        explanation(bypasses),
    )


def table_rows(bypasses: Sequence[Bypass]) -> list[list[str | float | None]]:
    """Return the table for the control room as rows for a spreadsheet, with a row for each tag in each function."""

    def hours(number: float | None) -> float | None:
        return None if number is None else int(number + 1e-9) if number >= 10 else _rounded_down(number)

    rows: list[list[str | float | None]] = [
        [
            *("Bypassed tag", "Least hours a year", "Function", "Compensating measures", "What remains"),
            *("Hours a year", "Cautious hours", "HFT", "Normal HFT", "Measure", "In this state", "Normal", "Limit"),
        ]
    ]
    for bypass in bypasses:
        for item in bypass.functions:
            reason = reason_for_measures(item)
            figures = (
                ("PFH", item.pfh, item.normal_pfh)
                if item.high_demand
                else ("PFDavg", item.pfd_avg, item.normal_pfd_avg)
            )
            rows.append(
                [
                    *(bypass.tag, hours(bypass.hours), item.block, reason and f"Needed: {reason}", item.remains),
                    *(hours(item.hours), hours(item.cautious_hours), item.hft, item.normal_hft),
                    *(*figures, item.budget.limit if item.budget else None),
                ]
            )
        rows += [
            [bypass.tag, hours(bypass.hours), f"Hazard {hazard}", None, None, hours(own), *[None] * (len(rows[0]) - 6)]
            for hazard, own in bypass.hazards
        ]
    return rows


@checked
def draw_outage(result: Outage, *, view: str = "rbd") -> Drawing:
    """Draw the whole function with its tags marked as bypassed, tripped or failed.

    Args:
        result: One function from the list that :func:`rbd.outage` returns.
        view: ``"rbd"``, ``"tree"`` or ``"piping"``.

    Example:
        >>> import rbd
        >>> model = rbd.parse("Trip = 1oo2(A, B)", settings=["pfd=0.01", "beta=5%"])
        >>> "BYPASSED" in rbd.draw_outage(rbd.outage(model, bypassed=["A"])[0]).svg
        True
    """
    from rbd.views.diagram import VIEWS, drawing_of

    if view not in VIEWS:
        raise UsageError(f"The view is one of {', '.join(VIEWS)}.", code="bad_view_or_depth")
    study = result._study
    marks = marks_of(study.scope, result.states)
    return drawing_of(study, view, "exact", marks=marks, figures=False, caption=_caption(result))


def marks_of(scope: Scope, states: Mapping[str, str]) -> dict[str, Mark]:
    """Return the mark of each tag that is out of service, by the key that the tag has in a function."""
    from rbd.views.diagram.marks import Mark

    marks = {}
    for tag, state in states.items():
        if key := next((key for key in (tag, tag + WHOLE_CHANNEL) if key in scope.parents), None):
            marks[key] = Mark[state.upper()]
    return marks


def _caption(result: Outage) -> list[str]:
    """Return the lines that give the figures of the state, under a drawing that has no figures of its own."""
    lines = [f"COMPENSATING MEASURES ARE NEEDED: {reason_for_measures(result)}."] * result.needs_measures
    if not result.defeated:
        quantity = "PFH" if result.high_demand else "PFDavg"
        normal = _figure_text(result, result.normal_pfd_avg, result.normal_pfh)
        during = _figure_text(result, result.pfd_avg, result.pfh)
        lines.append(f"In this state: {quantity} {during} (normally {normal}), HFT {_hft_text(result)}")
        lines.append(f"What remains: {result.remains}")
    if result.hours is not None:
        cautious = f", or {hours_text(result.cautious_hours)} without assumptions" * _has_fewer_cautious_hours(result)
        lines.append(f"Hours a year in this state that use up the margin: {hours_text(result.hours)}{cautious}")
    return lines
