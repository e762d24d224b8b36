"""Plots of PFD(t), of sweeps and of a figure's spread, against the SIL bands."""

from __future__ import annotations

import importlib
import io
import math
import os
import sys
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

import numpy as np

from rbd.analysis.planning.curve import Curve
from rbd.analysis.planning.sweep import Sweep
from rbd.analysis.uncertainty.spread import Uncertainty
from rbd.bands import figure
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.views.planning import value_text
from rbd.views.scale import band_spans, log_range, to_show
from rbd.views.uncertainty import chance_text

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_STYLE = {
    "svg.hashsalt": "rbd",
    "text.parse_math": False,
    "font.size": 9,
    "axes.formatter.use_mathtext": False,
}
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#000000", "#e69f00")  # Okabe and Ito's
_MARKERS = "osD^vP*X"
_CROWDED = 60
_UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}
_MATPLOTLIB = threading.Lock()
"""Its settings, and the filters on warnings, belong to the whole process, so one thread plots at a time."""


def load_matplotlib() -> None:
    """It refuses to load if MPLBACKEND names a backend that it lacks, though writing a file needs none."""
    with _MATPLOTLIB:
        try:
            importlib.import_module("matplotlib")
        except ValueError:
            if "MPLBACKEND" not in os.environ:
                raise
            backend = os.environ.pop("MPLBACKEND")
            for name in [name for name in sys.modules if name.startswith("matplotlib.")]:
                del sys.modules[name]  # they belong to the import that failed
            try:
                importlib.import_module("matplotlib")
            finally:
                os.environ["MPLBACKEND"] = backend


def _render(paint: Callable[[Axes], None], kind: str) -> bytes:
    """It starts from matplotlib's own defaults, and not from the user's settings, which it puts back."""
    load_matplotlib()
    import matplotlib
    from matplotlib.figure import Figure

    with _MATPLOTLIB, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        picture = Figure(figsize=(8, 4.2))
        paint(picture.add_axes((0.085, 0.25, 0.845, 0.67)))  # an automatic layout would draw everything twice
        data = io.BytesIO()
        picture.savefig(data, format=kind, dpi=160, metadata=_UNDATED[kind])
        picture.clear()
    return data.getvalue()


def _banded(axes: Axes, title: str, low: float, high: float, of_rate: bool = False) -> None:
    axes.set(yscale="log", ylim=(low, high))
    axes.set_title(title if len(title) < 80 else f"{title[:77]}...", loc="left", y=1, pad=8)
    axes.yaxis.set_major_formatter(lambda value, _: f"1e{round(math.log10(value))}")
    axes.minorticks_off()
    for index, (name, bottom, top) in enumerate(band_spans(low, high, of_rate)):
        axes.axhspan(bottom, top, color="#eef1f4" if index % 2 else "white", zorder=0)
        axes.text(1.01, math.sqrt(bottom) * math.sqrt(top), name, transform=axes.get_yaxis_transform(), va="center")


def plot_curve(curve: Curve, kind: str) -> bytes:
    def paint(axes: Axes) -> None:
        curves = [
            ("PFD(t)", curve, "-"),
            *([("without PSTs", curve.without_pst, ":")] if curve.without_pst else []),
        ]
        low, high = log_range([curve.pfd_avg / 10, *(peak for _, item, _ in curves for peak in to_show(item))])
        _banded(axes, f"{curve.block}: PFD over the test calendar", low, high)
        for (name, item, style), colour in zip(curves, _COLOURS, strict=False):
            times, values = item.trace()
            end = times[-1]
            if item.peak_in_service is not None:
                if item is curve:  # faintly, or many spikes would hide the rest
                    axes.plot(times / HOURS_PER_YEAR, np.maximum(values, low), color=colour, linewidth=0.5, alpha=0.4)
                times, values = item.trace(in_service=True)
            axes.plot(
                times / HOURS_PER_YEAR,
                np.maximum(values, low),
                style,
                color=colour,
                label=name,
                linewidth=1.3,
            )
            label = f"mean {figure(item.pfd_avg)}" + ("" if item is curve else f" {name}")
            axes.axhline(
                max(item.pfd_avg, low),
                color=colour,
                linestyle="--" if item is curve else "-.",
                linewidth=0.9,
                label=label,
            )
        _mark_bypasses(axes, curve)
        axes.set(xlabel="years", ylabel="PFD", xlim=(0, end / HOURS_PER_YEAR))
        axes.figure.legend(loc="lower center", ncols=4, frameon=False)

    return _render(paint, kind)


def _mark_bypasses(axes: Axes, curve: Curve) -> None:
    """They last hours on an axis of years, so each gets a mark on the top edge."""
    for whole, label, fill in ((False, "partly bypassed", "white"), (True, "bypassed: PFD = 1", "black")):
        if years := [span.end / HOURS_PER_YEAR for span in curve.bypasses if span.whole == whole]:
            axes.plot(
                years,
                [1] * len(years),
                "^",
                color="black",
                markerfacecolor=fill,
                markersize=5 if len(years) < _CROWDED else 3,
                markeredgewidth=0.6,
                transform=axes.get_xaxis_transform(),
                clip_on=False,
                label=label,
            )


def plot_sweep(sweep: Sweep, kind: str) -> bytes:
    def paint(axes: Axes) -> None:
        first, *others = sweep.parameters
        low, high = log_range([result.pfd_avg for _, result in sweep.points])
        _banded(axes, f"{sweep.block}: PFDavg by {sweep.method}", low, high)
        lines: dict[str, dict[float | str, float]] = {}
        for values, result in sweep.points:
            name = value_text(others[0].parameter, values[1]) if others else ""
            lines.setdefault(name, {})[values[0]] = max(result.pfd_avg, low)
        ticks = sorted(next(iter(lines.values())), key=lambda tick: (isinstance(tick, str), tick))
        places = _places(ticks)
        if places[0] > 0 and places[-1] / places[0] > 30:
            axes.set_xscale("log")
            axes.minorticks_off()
        for index, (name, points) in enumerate(lines.items()):
            style = {"color": _COLOURS[index % len(_COLOURS)], "marker": _MARKERS[index % len(_MARKERS)]}
            axes.plot(
                places,
                [points[tick] for tick in ticks],
                color=style["color"],
                marker=style["marker"],
                label=name,
            )
        every = math.ceil(len(ticks) / 12)
        axes.set_xticks(places[::every], [value_text(first.parameter, tick) for tick in ticks[::every]])
        axes.set(xlabel=first.text, ylabel="PFDavg")
        if others:
            axes.figure.legend(title=others[0].text, loc="lower center", ncols=6, frameon=False)

    return _render(paint, kind)


def _places(ticks: Sequence[float | str]) -> list[float]:
    """Numbers stand at their values. With a word among them, such as a ``pst`` of none, all are evenly spaced."""
    numbers = [tick for tick in ticks if not isinstance(tick, str)]
    return numbers if len(numbers) == len(ticks) else [float(index) for index in range(len(ticks))]


def plot_spread(found: Uncertainty, kind: str) -> bytes:
    """The distribution lies on its side, so that the figure's axis and the bands are those of the other plots."""

    def paint(axes: Axes) -> None:
        limits = [target.limit for target in found.targets if target.quantity == found.quantity]
        low, high = log_range([*np.quantile(found.figures, [0.002, 0.998]), found.point, *limits])
        _banded(axes, f"{found.block}: the spread of the {found.quantity}", low, high, found.quantity == "PFH")
        counts, edges = np.histogram(np.clip(found.figures, low, high), np.geomspace(low, high, 81))
        axes.stairs(100 * counts / found.samples, edges, orientation="horizontal", fill=True, color="#9cc6e0")
        lines = [(f"point value {figure(found.point)}", found.point, "-"), (f"90% {figure(found.p90)}", found.p90, ":")]
        lines += [(f"target, chance met {chance_text(found)}", min(limits), "--")] if limits else []
        for (label, value, style), colour in zip(lines, ("#0072b2", "#000000", "#d55e00"), strict=False):
            axes.axhline(max(value, low), color=colour, linestyle=style, linewidth=1.3, label=label)
        unit = " (/h)" if found.quantity == "PFH" else ""
        axes.set(xlabel=f"% of {found.samples:,} samples", ylabel=found.quantity + unit, ylim=(low, high))
        axes.figure.legend(loc="lower center", ncols=3, frameon=False)

    return _render(paint, kind)
