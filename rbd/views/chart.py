"""PFD(t) against the SIL bands and the target, as SVG. It needs no plotting library, so it is quick."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from html import escape
from typing import NamedTuple

import numpy as np

from rbd.analysis.planning.curve import Curve
from rbd.analysis.targets import Target
from rbd.bands import figure
from rbd.logic.arrays import Floats
from rbd.model.parameters import HOURS_PER_MONTH, HOURS_PER_YEAR
from rbd.views.diagram.scene import INK, text_size
from rbd.views.scale import band_spans, log_range, to_show

_BLUE, _ORANGE, _GREEN, _GREY = "#0072b2", "#b34700", "#009e73", "#8c959f"
_LEFT, _RIGHT, _TOP, _AXIS, _KEY_LINE = 30.0, 36.0, 6.0, 16.0, 11.0
_TYPE = 7.0
_MOST_TICKS, _MOST_DECADES = 6, 8
_COLUMNS_PER_POINT = 1.5
_UNITS = (("years", HOURS_PER_YEAR), ("months", HOURS_PER_MONTH), ("days", 24), ("hours", 1))


class _Pen(NamedTuple):
    colour: str
    weight: float
    dashes: str = "none"

    def draw(self, steps: str) -> str:
        return (
            f'<path d="{steps}" fill="none" stroke="{self.colour}" stroke-width="{self.weight}" '
            f'stroke-dasharray="{self.dashes}" stroke-linejoin="bevel"/>'
        )


_CURVE, _MEAN, _TARGET = _Pen(_BLUE, 0.9), _Pen(INK, 0.7, "4 2"), _Pen(_ORANGE, 1.3)
_UNSTROKED, _BYPASS, _FRAME = _Pen(_GREEN, 0.7, "1.5 1"), _Pen("#c3c9d0", 0.35), _Pen(_GREY, 0.5)


class _Axes(NamedTuple):
    right: float
    bottom: float
    hours: float
    low: float
    high: float

    def x(self, hours: Floats | float) -> Floats:
        return np.asarray(_LEFT + hours / self.hours * (self.right - _LEFT))

    def y(self, pfd: Floats | float) -> Floats:
        rise = np.log(np.clip(np.asarray(pfd), self.low, self.high) / self.low) / math.log(self.high / self.low)
        return np.asarray(self.bottom - rise * (self.bottom - _TOP))

    def level(self, pfd: float) -> str:
        return f"M{_LEFT},{self.y(pfd):.1f}H{self.right:.1f}"


def chart(curve: Curve, targets: Sequence[Target] = (), width: float = 510, height: float = 140) -> str:
    """The size is in points, and a second line of the key adds to the height.

    Of the targets on the PFDavg, the strictest is drawn. A bypass does not set the scale, and may run off its top.
    """
    limit = min((target.limit for target in targets if target.quantity == "PFDavg"), default=None)
    curves = [curve, *([curve.without_pst] if curve.without_pst else [])]
    low, high = log_range([curve.pfd_avg / 3, limit or 0, *(value for item in curves for value in to_show(item))])
    times, values = curve.trace()
    axes = _Axes(width - _RIGHT, height - _AXIS - _KEY_LINE, float(times[-1]), low, high)
    lines = []
    if curve.peak_in_service is not None:
        lines.append((_BYPASS, _outline(axes, times, values), "in bypass"))
        times, values = curve.trace(in_service=True)
    if other := curve.without_pst:
        trace = other.trace(in_service=other.peak_in_service is not None)
        lines.append((_UNSTROKED, _outline(axes, *trace), f"without stroke tests, mean {figure(other.pfd_avg)}"))
    peak = figure(to_show(curve)[1]) + ("" if curve.peak_in_service is None else " outside bypasses")
    lines.append((_CURVE, _outline(axes, times, values), f"PFD(t), peak {peak}"))
    lines.append((_MEAN, axes.level(curve.pfd_avg), f"PFDavg {figure(curve.pfd_avg)}"))
    if limit is not None:
        lines.append((_TARGET, axes.level(limit), f"target for PFDavg {figure(limit)}"))
    marks = _bypass_marks(axes, curve)
    entries = [(pen.draw("M0,-2.5h14"), label) for pen, _, label in lines] + [mark[1:] for mark in marks]
    key, bottom = _key(entries, width, height - 3)
    size = f'viewBox="0 0 {width:g} {bottom + 3:g}" width="{width:g}pt" height="{bottom + 3:g}pt"'
    looks = f'font-family="\'DejaVu Sans\', Helvetica, Arial, sans-serif" font-size="{_TYPE:g}" fill="{INK}"'
    parts = [*_scale(axes), *_calendar(axes), *(pen.draw(steps) for pen, steps, _ in lines)]
    body = "\n".join([*parts, *(mark[0] for mark in marks), *key])
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size} {looks}>\n{body}\n</svg>\n'


def _label(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}">{escape(words)}</text>'


def _scale(axes: _Axes) -> Iterator[str]:
    for index, (name, lowest, highest) in enumerate(band_spans(axes.low, axes.high)):
        top, bottom = float(axes.y(highest)), float(axes.y(lowest))
        shade = "#eef1f4" if index % 2 else "white"
        yield f'<path d="M{_LEFT},{top:.1f}H{axes.right:.1f}V{bottom:.1f}H{_LEFT}z" fill="{shade}"/>'
        if bottom - top >= _TYPE:
            yield _label(axes.right + 4, (top + bottom) / 2 + 2.5, name)
    powers = range(round(math.log10(axes.high)), round(math.log10(axes.low)) - 1, -1)
    for power in powers[:: math.ceil(len(powers) / _MOST_DECADES)]:
        yield _label(_LEFT - 3, float(axes.y(10.0**power)) + 2.5, f"1e{power}" if power else "1", "end")
    yield _FRAME.draw(f"M{_LEFT},{_TOP}H{axes.right:.1f}V{axes.bottom:.1f}H{_LEFT}z")


def _calendar(axes: _Axes) -> Iterator[str]:
    unit, hours = next((item for item in _UNITS if axes.hours >= 2 * item[1]), _UNITS[-1])
    span = axes.hours / hours
    decade = 10.0 ** math.floor(math.log10(span / _MOST_TICKS))
    step = next(decade * factor for factor in (1, 2, 5, 10) if span / (decade * factor) <= _MOST_TICKS + 1e-9)
    ticks = {index * step: float(axes.x(index * step * hours)) for index in range(int(span / step + 1e-9) + 1)}
    yield _FRAME.draw("".join(f"M{x:.1f},{axes.bottom:.1f}v2.5" for x in ticks.values()))
    yield from (_label(x, axes.bottom + 10, f"{tick:g}", "middle") for tick, x in ticks.items())
    yield _label(axes.right + _RIGHT, axes.bottom + 10, unit, "end")


def _outline(axes: _Axes, times: Floats, values: Floats) -> str:
    """Of the points in each sliver of the width it keeps the highest and the lowest, so no peak is lost."""
    x, y = axes.x(times), axes.y(values)
    columns = (x * _COLUMNS_PER_POINT).astype(int)
    order = np.lexsort((y, columns))
    changes = np.flatnonzero(np.diff(columns[order]))
    kept = np.unique(order[np.concatenate([[0], changes, changes + 1, [len(order) - 1]])])
    return "M" + " ".join([f"{a:.1f},{b:.1f}" for a, b in zip(x[kept].tolist(), y[kept].tolist(), strict=True)])


def _bypass_marks(axes: _Axes, curve: Curve) -> list[tuple[str, str, str]]:
    """Bypasses last hours on an axis of years, so each gets a mark on the top edge: the marks, a sample, its label."""
    found = []
    for whole, label, fill in ((False, "partly bypassed", "white"), (True, "bypassed: PFD = 1", INK)):
        ends = np.array([span.end for span in curve.bypasses if span.whole == whole])
        if len(ends):
            looks = f'fill="{fill}" stroke="{INK}" stroke-width="0.4"'
            steps = "".join(f"M{x:.0f},{_TOP - 4}l2,4h-4z" for x in np.unique(np.round(axes.x(ends))))
            found.append((f'<path d="{steps}" {looks}/>', f'<path d="M11,-4.5l2,4h-4z" {looks}/>', label))
    return found


def _key(entries: Sequence[tuple[str, str]], width: float, y: float) -> tuple[list[str], float]:
    """The samples with their labels, and the baseline of the last line."""
    x, parts = _LEFT, []
    for sample, label in entries:
        length = 17 + text_size([label], _TYPE)[0]
        if x + length > width and x > _LEFT:
            x, y = _LEFT, y + _KEY_LINE
        parts.append(f'<g transform="translate({x:.1f} {y:.1f})">{sample}{_label(17, 0, label)}</g>')
        x += length + 8
    return parts, y
