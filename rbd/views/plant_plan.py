"""Shows the test plan of a plant as text, as JSON and as the rows of a spreadsheet."""

from __future__ import annotations

import math
from typing import Any

from rbd.analysis.plant_plan.result import Plan, PlannedFunction, PlannedGroup
from rbd.bands import figure
from rbd.language.quantities import write_time
from rbd.model.parameters import HOURS_PER_MONTH
from rbd.notices import listing
from rbd.views.layout import paragraph, sections, table

FUNCTION_HEADER = ["Function", "Target", "Today", "With the plan", "Met"]
ON_SLIPS = 'A test may be late by the time under "May slip by" only while every other group keeps to the plan.'
ON_ASSUMPTIONS = "These figures take no credit for an assumption that is not justified."


def money(cost: float) -> str:
    """Write a cost. A small cost keeps up to two decimals."""
    return f"{cost:,.0f}" if cost >= 1000 else f"{cost:.2f}".rstrip("0").rstrip(".")


def _months_of_deferral(group: PlannedGroup) -> int:
    """Return by how many whole months a group's test may slip. It is rounded down, which is the safe side."""
    return math.floor(group.deferral / HOURS_PER_MONTH + 1e-9)


def _deferral_text(group: PlannedGroup) -> str:
    """Say how far a test may slip. The search stops at twice the interval, so a slip that long is a lower bound."""
    months = _months_of_deferral(group)
    text = "1 month" if months == 1 else f"{months} months"
    reached_end_of_search = group.deferral + HOURS_PER_MONTH > group.interval and not group.binding
    return f"≥ {text}" if reached_end_of_search else text


def _bound_by(group: PlannedGroup) -> str:
    """Return the function or the limit that keeps a group's interval from being longer."""
    return group.binding or group.limit


def _proof(plan: Plan) -> str:
    """Say how much better another plan could be."""
    best, better = (
        ("have the fewest tests", "has fewer tests") if plan.counts_tests else ("be the cheapest", "is cheaper")
    )
    if plan.gap is None:
        return f"The plan is checked by exact, but it is not proven to {best}."
    if plan.gap:
        return f"No plan {better} by more than {math.ceil(plan.gap * 1e4) / 1e4:.2%}."
    return f"No plan {better}."


def headline(plan: Plan) -> str:
    """Compare the plan's cost, or its number of tests, with today's. Then say what is proven, and what is not met."""
    if plan.counts_tests:
        today, less = f"The number of proof tests is {money(plan.current_cost)}", "fewer"
    else:
        today, less = f"Proof tests cost {money(plan.current_cost)}", "less"
    change = plan.cost / plan.current_cost - 1 if plan.current_cost else 0.0
    compared = f", {abs(change):.0%} {'more' if change > 0 else less}" if abs(change) >= 0.005 else ""
    unmet = [function.block for function in plan.functions if not function.met]
    shortfall = f" Still not met: {listing(unmet, 3)}." if unmet else ""
    return f"{today} a year today, and {money(plan.cost)} with this plan{compared}. {_proof(plan)}{shortfall}"


def _yearly_heading(plan: Plan) -> str:
    """Return the heading of the figure that the plan makes as small as possible."""
    return "Tests a year" if plan.counts_tests else "Cost a year"


def group_header(plan: Plan) -> list[str]:
    """Return the headings of the table of test groups."""
    return ["Group", "Today", "Plan", _yearly_heading(plan), "Bound by", "May slip by"]


def group_row(group: PlannedGroup) -> list[str]:
    """Return the cells of a test group, under :func:`group_header`."""
    times = write_time(group.current), write_time(group.interval)
    return [group.name, *times, money(group.cost), _bound_by(group), _deferral_text(group)]


def met_text(function: PlannedFunction) -> str:
    """Say whether a function meets its requirement with the plan, or name the conditions under which it does."""
    if function.conditions:
        return f"if: {', '.join(function.conditions)}"
    return "yes" if function.met else "NO"


def function_row(function: PlannedFunction) -> list[str]:
    """Return the cells of a function, under ``FUNCTION_HEADER``."""
    figures = (
        "-" if value is None else figure(value) + function.target.unit
        for value in (function.current, function.achieved)
    )
    return [function.block, str(function.target), *figures, met_text(function)]


def as_text(plan: Plan) -> str:
    """Return the plan for the terminal."""
    unmet = [paragraph(f"{function.block}: {function.reason}", "  ") for function in plan.functions if not function.met]
    return sections(
        paragraph(headline(plan)),
        table(group_header(plan), map(group_row, plan.groups), "<>>><>"),
        paragraph(ON_SLIPS, "  "),
        table(FUNCTION_HEADER, map(function_row, plan.functions), "<<>><"),
        paragraph(ON_ASSUMPTIONS, "  "),
        "\n".join(["No plan can meet these requirements", *unmet]) if unmet else "",
    )


def as_entry(plan: Plan) -> dict[str, Any]:
    """Return the plan as an entry of the JSON output."""
    return {
        **{name: getattr(plan, name) for name in ("cost", "current_cost", "gap", "met")},
        "intervals": dict(plan.intervals),
        "groups": [group._asdict() for group in plan.groups],
        "functions": [
            function._asdict() | {"target": {function.target.kind: function.target.number}}
            for function in plan.functions
        ],
    }


def spreadsheet_rows(plan: Plan) -> list[list[str | float | None]]:
    """Return the groups, the functions and the warnings, so that the file leaves out no shortfall or warning."""
    yearly = _yearly_heading(plan)
    rows: list[list[str | float | None]] = [
        ["Group", "Today (months)", "Plan (months)", f"{yearly}, today", f"{yearly}, plan"]
    ]
    rows[0] += ["Bound by", "May slip by (months)", "Components"]
    for group in plan.groups:
        months = group.current / HOURS_PER_MONTH, group.interval / HOURS_PER_MONTH
        tags = ", ".join(group.components)
        rows.append(
            [group.name, *months, group.current_cost, group.cost, _bound_by(group), _months_of_deferral(group), tags]
        )
    rows += [["Whole plant", None, None, plan.current_cost, plan.cost], [], [*FUNCTION_HEADER, "Reason"]]
    for function in plan.functions:
        rows.append(
            [
                function.block,
                str(function.target),
                function.current,
                function.achieved,
                met_text(function),
                function.reason,
            ]
        )
    for remark in (None, ON_SLIPS, ON_ASSUMPTIONS, *plan.warnings):
        rows.append([remark])
    return rows
