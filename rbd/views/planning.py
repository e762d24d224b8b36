"""Shows how tests bear on one function: the output of ``rbd curve``, ``sweep``, ``solve`` and ``pst``."""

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
from rbd.language.spelling import spelt
from rbd.methods.result import Result
from rbd.model.parameters import HOURS_PER_YEAR, Parameter
from rbd.notices import listing
from rbd.views.drivers import cut_set_table
from rbd.views.evaluation import band_text
from rbd.views.layout import paragraph, sections, table

_POINTS_SHOWN = 60


def _curve_rows(curve: Curve) -> list[list[float]]:
    """Return each moment with the PFD before and after it, and the same two without stroke tests if asked for."""
    if not curve.without_pst:
        return [list(point) for point in curve.points]
    return [[*point, *other[1:]] for point, other in zip(curve.points, curve.without_pst.points, strict=True)]


def curve_text(curve: Curve, in_full: bool) -> str:
    """Return PFD(t) as a table for the terminal. A long table is cut short, unless ``in_full`` is set."""
    header = ["t (h)", "Before", "After"]
    if curve.without_pst:
        header += ["Before, no PST", "After, no PST"]
    header.append("Band in low demand" if curve.high_demand else "Band")
    rows = _curve_rows(curve)
    shown = rows if in_full else rows[:_POINTS_SHOWN]
    cells = [[f"{row[0]:,.10g}", *map(figure, row[1:]), band_name(sil_band(max(row[1:3])))] for row in shown]
    title, alignment = f"{curve.block}: mean {figure(curve.pfd_avg)}, peak {figure(curve.pfd_max)}", ">" * len(header)
    if any(map(any, curve.bypassed)):
        header, alignment = [*header, "Bypass"], f"{alignment}<"
        cells = [[*line, _bypass_change(*states)] for line, states in zip(cells, curve.bypassed, strict=False)]
    if curve.peak_in_service is not None:
        title += f"; outside the bypasses it reaches {figure(curve.peak_in_service)}"
    lines = [title, table(header, cells, alignment)]
    if len(shown) < len(rows):
        lines.append(f"  and {len(rows) - len(shown):,} more. Use -o FILE.csv or --json to see all.")
    return "\n".join(lines)


def _bypass_change(before: str, after: str) -> str:
    """Say which bypass ends and which begins at one moment. An empty text means that nothing is bypassed."""
    if before == after:
        return before
    changes = []
    if before:
        changes.append(f"{before} ends")
    if after:
        changes.append(f"{after} begins")
    return ", ".join(changes)


def curve_entry(curve: Curve) -> dict[str, Any]:
    """Return PFD(t) as an entry of the JSON output."""
    points = [point._asdict() for point in curve.points]
    entry = {"block": curve.block, "pfd_avg": curve.pfd_avg, "pfd_max": curve.pfd_max, "points": points}
    if curve.bypasses:
        entry |= {"bypasses": [span._asdict() for span in curve.bypasses], "peak_in_service": curve.peak_in_service}
    return entry | ({"without_pst": curve_entry(curve.without_pst)} if curve.without_pst else {})


def curve_spreadsheet_rows(curves: Sequence[Curve]) -> Rows:
    """Return the curves of several functions as one table, with its headings."""
    extra = ["before_without_pst", "after_without_pst"] if any(curve.without_pst for curve in curves) else []
    rows: Rows = [[curve.block, *row] for curve in curves for row in _curve_rows(curve)]
    return [["block", "t_hours", "before", "after", *extra], *rows]


def value_text(parameter: Parameter, value: float | str) -> str:
    """Return a value of a parameter as a model would spell it."""
    return value if isinstance(value, str) else write_value(parameter, float(f"{value:.10g}"))


def sweep_text(sweep: Sweep) -> str:
    """Return a sweep for the terminal: a list for one parameter, or a grid for two."""
    return _sweep_list(sweep) if len(sweep.parameters) == 1 else _sweep_grid(sweep)


def _sweep_list(sweep: Sweep) -> str:
    """Return a row of figures for each value of the one parameter. Only ``exact`` gives a peak."""
    (varied,) = sweep.parameters
    rows = []
    for values, result in sweep.points:
        row = [value_text(varied.parameter, values[0]), figure(result.pfd_avg), rrf_figure(result.pfd_avg)]
        row.append(band_text(result))
        if result.pfd_max is not None:
            row.append(figure(result.pfd_max))
        rows.append(row)
    header = [varied.text, "PFDavg", "RRF", "Band", "Peak"][: len(rows[0])]
    return f"{sweep.block}, by {sweep.method}\n{table(header, rows)}"


def _sweep_grid(sweep: Sweep) -> str:
    """Return the PFDavg and its band, with the first parameter down the side and the second across the top."""
    down, across = sweep.parameters
    grid: dict[float | str, dict[float | str, str]] = {}
    for (row, column), result in sweep.points:
        grid.setdefault(row, {})[column] = f"{figure(result.pfd_avg)} {band_text(result)}"
    header = [down.text, *(value_text(across.parameter, column) for column in next(iter(grid.values())))]
    rows = [[value_text(down.parameter, row), *cells.values()] for row, cells in grid.items()]
    return f"{sweep.block}, by {sweep.method}: PFDavg, with {across.text} across\n{table(header, rows)}"


def _figures_entry(result: Result) -> dict[str, Any]:
    """Return the main figures of a result for the JSON output."""
    return {key: getattr(result, key) for key in ("pfd_avg", "rrf", "sil", "pfd_max", "pfh")} | {"sil": result.band}


def sweep_entry(sweep: Sweep) -> dict[str, Any]:
    """Return a sweep as an entry of the JSON output."""
    return {
        "block": sweep.block,
        "method": sweep.method,
        "parameters": [address.text for address in sweep.parameters],
        "points": [{"values": values} | _figures_entry(result) for values, result in sweep.points],
    }


def sweep_spreadsheet_rows(sweeps: Sequence[Sweep]) -> Rows:
    """Return the sweeps of several functions as one table, with its headings."""
    units = {"h": " (h)", "/h": " (1/h)", "": ""}
    varied = [address.text + units[address.parameter.unit] for address in sweeps[0].parameters]
    rows = (
        [sweep.block, sweep.method, *values, *_figures_entry(result).values()]
        for sweep in sweeps
        for values, result in sweep.points
    )
    return [["block", "method", *varied, *_figures_entry(sweeps[0].points[0].result)], *rows]


def _limit_text(parameter: Parameter, value: float, side: str) -> str:
    """Return a limit to five digits. It is rounded to the safe side, so the printed value meets the target too."""
    if value:
        step = 10.0 ** (math.floor(math.log10(value)) - 4)
        steps = math.floor(value / step + 1e-9) if side == "at most" else math.ceil(value / step - 1e-9)
        value = float(f"{step * steps:.5g}")
    if parameter.dimension == "interval" and value > 1000:
        return f"{value:,.10g} h ({math.floor(100 * value / HOURS_PER_YEAR) / 100:g} y)"
    return write_value(parameter, value)


def _summary(result: Result) -> str:
    """Return the figures of a result in one phrase. The band follows the figure that the demand mode is judged by."""
    peak = "" if result.pfd_max is None else f", peak {figure(result.pfd_max)}"
    pfh = "" if result.pfh is None else f", PFH {figure(result.pfh)}/h"
    band = f" ({band_name(result.sil)})" if result.band is not None else ""
    return f"PFDavg {figure(result.pfd_avg)}" + (f"{peak}{pfh}{band}" if result.high_demand else f"{band}{peak}{pfh}")


def solution_text(solution: Solution) -> str:
    """Return the limiting value of a parameter for the terminal, or say why no value meets the target."""
    title = f"{solution.block}, by {solution.result.method}, for {solution.target}"
    if solution.value is None:
        return "\n".join(_lines_without_solution(solution, title))
    name, parameter = solution.parameter.text, solution.parameter.parameter
    limit = _limit_text(parameter, solution.value, solution.side)
    reach = f"{name} {solution.side} {limit}" if solution.bounded else f"met by every {name} tried, as far as {limit}"
    if solution.other_limit is not None:
        other_side = "at least" if solution.side == "at most" else "at most"
        reach += f", and {other_side} {_limit_text(parameter, solution.other_limit, other_side)}"
    lines = [f"{title}: {reach}", f"  At that value: {_summary(solution.result)}"]
    if solution.limit_from:
        lines.append(f"  The hazard {solution.limit_from} sets this limit. The target alone would allow more.")
    if solution.optimum is not None:
        lines.append(f"  The figure is lowest near {name} = {value_text(parameter, float(f'{solution.optimum:.3g}'))}")
    if solution.months_result:
        lines.append(f"  In whole months: {solution.months}, with {_summary(solution.months_result)}")
    elif parameter.dimension == "interval":
        lines.append("  No whole number of months meets the target")
    return "\n".join(lines)


def _lines_without_solution(solution: Solution, title: str) -> list[str]:
    """Give the best figure that the parameter can reach, and say what keeps that figure above the target."""
    name, parameter = solution.parameter.text, solution.parameter.parameter
    and_hazard = f" and keeps the hazard {solution.limit_from} met" if solution.limit_from else ""
    lines = [
        f"{title}: no value of {name} meets the target{and_hazard}",
        f"  The best is {_summary(solution.result)}, at {name} = {value_text(parameter, solution.best)}",
    ]
    for obstacle, share, remedies in solution.obstacles:
        instead = " or ".join(f"{spelt(solution.block)}.{remedy}" for remedy in remedies)
        lines.append(paragraph(f"{share:.0%} of that is due to {obstacle}. Try --vary {instead}.", "  "))
    if solution.limited_by:
        lines += ["  Its largest cut sets:", cut_set_table(solution.limited_by, solution.result.pfd_avg)]
    return lines


def solution_entry(solution: Solution) -> dict[str, Any]:
    """Return the limiting value of a parameter as an entry of the JSON output."""
    return {
        "block": solution.block,
        "method": solution.result.method,
        "parameter": solution.parameter.text,
        "target": {solution.target.kind: solution.target.number},
        **{
            key: getattr(solution, key)
            for key in ("met", "value", "side", "bounded", "other_limit", "best", "months", "optimum")
        },
        "limit_from": solution.limit_from,
        **_figures_entry(solution.result),
        "months_pfd_avg": solution.months_result.pfd_avg if solution.months_result else None,
        "obstacles": [obstacle._asdict() for obstacle in solution.obstacles],
        "limited_by": [cut_set._asdict() for cut_set in solution.limited_by],
    }


def benefit_text(benefit: StrokeBenefit) -> str:
    """Return what the partial stroke tests are worth, for the terminal. The longer intervals are rounded down."""

    def row(name: str, result: Result) -> list[str]:
        return [name, figure(result.pfd_avg), band_text(result), figure(result.pfd_max or 0.0)]

    def extension_row(name: str, extension: Extension) -> list[str]:
        hours = f"{'' if extension.bounded else 'over '}{math.floor(extension.proof_test):,} h"
        return [name, hours, f"{math.floor(100 * extension.factor) / 100:.2f}", str(extension.months or "-")]

    results = table(
        ["", "PFDavg", "Band", "Peak"], [row("With PSTs", benefit.with_pst), row("Without", benefit.without_pst)]
    )
    extensions = [
        extension_row("For the same mean", benefit.same_mean),
        extension_row("For the same peak", benefit.same_peak),
    ]
    return sections(
        f"{paragraph(f'{benefit.block}, with partial stroke tests on {listing(benefit.components)}')}\n{results}\n"
        f"  Gain B = {figure(benefit.gain)}, which is {benefit.relative_gain:.1%} of the peak without PSTs",
        f"  With PSTs, the proof test interval of {write_time(benefit.proof_test)} may grow as follows.\n"
        + table(["", "Interval", "Factor", "Whole months"], extensions),
    )


def benefit_entry(benefit: StrokeBenefit) -> dict[str, Any]:
    """Return what the partial stroke tests are worth, as an entry of the JSON output."""
    return {
        **{key: getattr(benefit, key) for key in ("block", "components", "gain", "relative_gain", "proof_test")},
        "with_pst": _figures_entry(benefit.with_pst),
        "without_pst": _figures_entry(benefit.without_pst),
        "same_mean": benefit.same_mean._asdict(),
        "same_peak": benefit.same_peak._asdict(),
    }
