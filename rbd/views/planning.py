"""The output of ``rbd curve``, ``sweep``, ``solve`` and ``pst``."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from rbd.analysis.planning.curve import Curve
from rbd.analysis.planning.solve import Solution
from rbd.analysis.planning.stroke_tests import Extension, StrokeBenefit
from rbd.analysis.planning.sweep import Sweep
from rbd.bands import band_name, figure, rrf_figure, sil_band
from rbd.exchange.tables.writing import Rows
from rbd.language.quantities import write_time, write_value
from rbd.language.writer import spelt
from rbd.methods.result import Result
from rbd.model.parameters import HOURS_PER_YEAR, Parameter
from rbd.notices import listing
from rbd.views.drivers import cut_set_table
from rbd.views.evaluation import band_text
from rbd.views.layout import paragraph, sections, table

_POINTS_SHOWN = 60


def _curve_rows(curve: Curve) -> list[list[float]]:
    others = curve.without_pst.points if curve.without_pst else [(0,)] * len(curve.points)
    return [[*point, *other[1:]] for point, other in zip(curve.points, others, strict=True)]


def curve_text(curve: Curve, in_full: bool) -> str:
    header = [
        "t (h)",
        "Before",
        "After",
        *(["Before, no PST", "After, no PST"] if curve.without_pst else []),
        "Band in low demand" if curve.high_demand else "Band",
    ]
    rows = _curve_rows(curve)
    shown = rows if in_full else rows[:_POINTS_SHOWN]
    cells = [[f"{row[0]:,.10g}", *map(figure, row[1:]), band_name(sil_band(max(row[1:3])))] for row in shown]
    title, alignment = f"{curve.block}: mean {figure(curve.pfd_avg)}, peak {figure(curve.pfd_max)}", ">" * len(header)
    if any(map(any, curve.bypassed)):
        header, alignment = [*header, "Bypass"], f"{alignment}<"
        cells = [[*line, _change(*states)] for line, states in zip(cells, curve.bypassed, strict=False)]
    if curve.peak_in_service is not None:
        title += f"; outside the bypasses it reaches {figure(curve.peak_in_service)}"
    lines = [title, table(header, cells, alignment)]
    if len(shown) < len(rows):
        lines.append(f"  and {len(rows) - len(shown):,} more; -o FILE.csv or --json has all")
    return "\n".join(lines)


def _change(before: str, after: str) -> str:
    if before == after:
        return before
    return ", ".join([f"{before} ends"] * bool(before) + [f"{after} begins"] * bool(after))


def curve_entry(curve: Curve) -> dict[str, Any]:
    points = [point._asdict() for point in curve.points]
    entry = {"block": curve.block, "pfd_avg": curve.pfd_avg, "pfd_max": curve.pfd_max, "points": points}
    if curve.bypasses:
        entry |= {"bypasses": [span._asdict() for span in curve.bypasses], "peak_in_service": curve.peak_in_service}
    return entry | ({"without_pst": curve_entry(curve.without_pst)} if curve.without_pst else {})


def curve_sheet(curves: Sequence[Curve]) -> Rows:
    extra = ["before_without_pst", "after_without_pst"] if any(curve.without_pst for curve in curves) else []
    rows: Rows = [[curve.block, *row] for curve in curves for row in _curve_rows(curve)]
    return [["block", "t_hours", "before", "after", *extra], *rows]


def value_text(parameter: Parameter, value: float | str) -> str:
    return value if isinstance(value, str) else write_value(parameter, float(f"{value:.10g}"))


def sweep_text(sweep: Sweep) -> str:
    first, *others = sweep.parameters
    title = f"{sweep.block}, by {sweep.method}"
    if not others:
        rows = [
            [
                value_text(first.parameter, values[0]),
                figure(result.pfd_avg),
                rrf_figure(result.pfd_avg),
                band_text(result),
            ]
            + ([] if result.pfd_max is None else [figure(result.pfd_max)])
            for values, result in sweep.points
        ]
        return f"{title}\n{table([first.text, 'PFDavg', 'RRF', 'Band', 'Peak'][: len(rows[0])], rows)}"
    grid: dict[float | str, dict[float | str, str]] = {}
    for (row, column), result in sweep.points:
        grid.setdefault(row, {})[column] = f"{figure(result.pfd_avg)} {band_text(result)}"
    header = [first.text, *(value_text(others[0].parameter, column) for column in next(iter(grid.values())))]
    rows = [[value_text(first.parameter, row), *cells.values()] for row, cells in grid.items()]
    return f"{title}: PFDavg, with {others[0].text} across\n{table(header, rows)}"


def _figures(result: Result) -> dict[str, Any]:
    return {key: getattr(result, key) for key in ("pfd_avg", "rrf", "sil", "pfd_max", "pfh")} | {"sil": result.band}


def sweep_entry(sweep: Sweep) -> dict[str, Any]:
    return {
        "block": sweep.block,
        "method": sweep.method,
        "parameters": [address.text for address in sweep.parameters],
        "points": [{"values": values} | _figures(result) for values, result in sweep.points],
    }


def sweep_sheet(sweeps: Sequence[Sweep]) -> Rows:
    units = {"h": " (h)", "/h": " (1/h)", "": ""}
    varied = [address.text + units[address.parameter.unit] for address in sweeps[0].parameters]
    rows = ([s.block, s.method, *values, *_figures(result).values()] for s in sweeps for values, result in s.points)
    return [["block", "method", *varied, *_figures(sweeps[0].points[0].result)], *rows]


def _on_safe_side(parameter: Parameter, value: float, side: str) -> str:
    """A limit to five digits, rounded away from the failing side."""
    if value:
        step = 10.0 ** (math.floor(math.log10(value)) - 4)
        value = float(
            f"{step * (math.floor(value / step + 1e-9) if side == 'at most' else math.ceil(value / step - 1e-9)):.5g}"
        )
    if parameter.dimension == "interval" and value > 1000:
        return f"{value:,.10g} h ({math.floor(100 * value / HOURS_PER_YEAR) / 100:g} y)"
    return write_value(parameter, value)


def _summary(result: Result) -> str:
    peak = "" if result.pfd_max is None else f", peak {figure(result.pfd_max)}"
    pfh = "" if result.pfh is None else f", PFH {figure(result.pfh)}/h"
    band = f" ({band_name(result.sil)})" if result.band is not None else ""
    return f"PFDavg {figure(result.pfd_avg)}" + (f"{peak}{pfh}{band}" if result.high_demand else f"{band}{peak}{pfh}")


def solution_text(found: Solution) -> str:
    name, parameter = found.parameter.text, found.parameter.parameter
    title = f"{found.block}, by {found.result.method}, for {found.target}"
    if found.value is None:
        lines = [
            f"{title}: no value of {name} meets it",
            f"  The best is {_summary(found.result)}, at {name} = {value_text(parameter, found.best)}",
        ]
        for what, share, parameters in found.obstacles:
            instead = " or ".join(".".join([spelt(found.block), name]) for name in parameters)
            lines.append(paragraph(f"{share:.0%} of that is due to {what}. Try --vary {instead}.", "  "))
        if found.limited_by:
            lines += ["  Its largest cut sets:", cut_set_table(found.limited_by, found.result.pfd_avg)]
        return "\n".join(lines)
    limit = _on_safe_side(parameter, found.value, found.side)
    reach = f"{name} {found.side} {limit}" if found.bounded else f"met by every {name} tried, as far as {limit}"
    if found.other_limit is not None:
        side = "at least" if found.side == "at most" else "at most"
        reach += f", and {side} {_on_safe_side(parameter, found.other_limit, side)}"
    lines = [f"{title}: {reach}", f"  There: {_summary(found.result)}"]
    if found.optimum is not None:
        lines.append(f"  The figure is lowest near {name} = {value_text(parameter, float(f'{found.optimum:.3g}'))}")
    if found.months_result:
        lines.append(f"  In whole months: {found.months}, with {_summary(found.months_result)}")
    elif parameter.dimension == "interval":
        lines.append("  No whole number of months meets it")
    return "\n".join(lines)


def solution_entry(found: Solution) -> dict[str, Any]:
    return {
        "block": found.block,
        "method": found.result.method,
        "parameter": found.parameter.text,
        "target": {found.target.kind: found.target.number},
        **{
            key: getattr(found, key)
            for key in ("met", "value", "side", "bounded", "other_limit", "best", "months", "optimum")
        },
        **_figures(found.result),
        "months_pfd_avg": found.months_result.pfd_avg if found.months_result else None,
        "obstacles": [obstacle._asdict() for obstacle in found.obstacles],
        "limited_by": [cut_set._asdict() for cut_set in found.limited_by],
    }


def benefit_text(found: StrokeBenefit) -> str:
    def row(name: str, result: Result) -> list[str]:
        return [name, figure(result.pfd_avg), band_text(result), figure(result.pfd_max or 0.0)]

    def longer(name: str, extension: Extension) -> list[str]:
        hours = f"{'' if extension.bounded else 'over '}{math.floor(extension.proof_test):,} h"
        return [name, hours, f"{math.floor(100 * extension.factor) / 100:.2f}", str(extension.months or "-")]

    results = table(
        ["", "PFDavg", "Band", "Peak"], [row("With PSTs", found.with_pst), row("Without", found.without_pst)]
    )
    extensions = [longer("For the same mean", found.same_mean), longer("For the same peak", found.same_peak)]
    return sections(
        f"{paragraph(f'{found.block}, with partial stroke tests on {listing(found.components)}')}\n{results}\n"
        f"  Gain B = {figure(found.gain)}, which is {found.relative_gain:.1%} of the peak without PSTs",
        f"  With PSTs, their proof test interval of {write_time(found.proof_test)} may grow to\n"
        + table(["", "Interval", "Factor", "Whole months"], extensions),
    )


def benefit_entry(found: StrokeBenefit) -> dict[str, Any]:
    return {
        **{key: getattr(found, key) for key in ("block", "components", "gain", "relative_gain", "proof_test")},
        "with_pst": _figures(found.with_pst),
        "without_pst": _figures(found.without_pst),
        "same_mean": found.same_mean._asdict(),
        "same_peak": found.same_peak._asdict(),
    }
