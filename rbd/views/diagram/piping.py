"""The pipes and valves themselves, as a P&ID shows them."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from rbd.analysis.drivers.weak_points import Weakness
from rbd.bands import figure
from rbd.model.declarations import NetworkDeclaration
from rbd.model.nodes import Pipe
from rbd.views.diagram.lattice import Lattice, Run, Stop, lattice_of
from rbd.views.diagram.scene import ACCENT, FAINT, HEAVY, INK, TINT, Scene, Shape, Wire, dot, tag_lines, text_size
from rbd.views.diagram.spacing import Claim, Slot, across, down

_HALF_VALVE = (10.0, 6.0)
_TAG_SIZE, _NOTE_SIZE = 9.5, 8.5
_HOP, _ARROW, _DOT = 4.0, 8.0, 5.0
_PLAIN, _IDLE, _HOT = (
    Wire((), weight=1.2),
    Wire((), colour="#98a1ab", weight=1.1),
    Wire((), colour=ACCENT, weight=HEAVY),
)


class _Fitting(NamedTuple):
    """What stands at one place on a pipe, with its shapes about that place. The pipe stops ``body`` short of it."""

    claim: Claim
    shapes: list[Shape]
    body: float = 0
    arrow: int = 0
    """1 if an arrow points on to the right, and -1 if to the left."""


def piping_diagram(
    pipes: Sequence[Pipe],
    networks: Sequence[NetworkDeclaration],
    pfd: Mapping[str, float],
    used: Collection[str] | None,
    weak: Sequence[Weakness],
) -> Scene:
    """``used`` holds the items that play a part, if the model has a function."""
    sources = {end.name for network in networks for end in network.sources}
    sinks = {end.name for network in networks for end in network.sinks}
    return _Plan(lattice_of(pipes, sources, sinks), sources | sinks, pfd, used, weak).scene()


class _Plan:
    def __init__(
        self,
        lattice: Lattice,
        ends: set[str],
        pfd: Mapping[str, float],
        used: Collection[str] | None,
        weak: Sequence[Weakness],
    ) -> None:
        self._lattice, self._ends, self._pfd, self._used = lattice, ends, pfd, used
        self._hot_items = {item for weakness in weak for item in weakness.items}
        self._routes = [_route(lattice, weakness) for weakness in weak if weakness.goal == "isolate"]
        self._slots = lattice.slots()
        self._crossed = lattice.crossed(self._slots)
        self._pens = {run: self._pen(run) for run in lattice.row}
        self._plated = {stop.name for stop in self._slots if stop.role in ("source", "sink")}
        self._stops = {stop: self._stop(stop) for stop in self._slots}
        self._valves = {run: self._in_line(run) for run in lattice.row}
        self._fittings = [*self._stops.values(), *(valve for valves in self._valves.values() for valve in valves)]
        claims = [*(fitting.claim for fitting in self._fittings), *self._header_claims()]
        self._x, self._width = across(claims)
        self._y, self._height = down(claims)

    def scene(self) -> Scene:
        scene = Scene(self._width, self._height)
        for fitting in self._fittings:
            x, y = self._x[fitting.claim.slot], self._y[fitting.claim.row]
            scene.shapes += (shape.moved(x, y) for shape in fitting.shapes)
        for run in self._valves:
            scene.wires += self._pipe(run)
        for stop in self._stops:
            scene.wires += self._header(stop)
        return scene

    def _pen(self, run: Run) -> Wire:
        if any(run in route for route in self._routes):
            return _HOT
        if self._used is None or run.pipe is None:
            return _PLAIN
        if run.pipe.items:
            return _PLAIN if all(item in self._used for item in run.pipe.items) else _IDLE
        return _IDLE if run.left.name in self._lattice.branches or run.right.name in self._lattice.branches else _PLAIN

    def _stop(self, stop: Stop) -> _Fitting:
        """Where a pipe ends, its name is on a plate. A junction has its name above it, unless a plate gives it."""
        slot, (row, _), runs = self._slots[stop], self._lattice.span(stop), self._lattice.runs_at[stop]
        is_end = stop.name in self._ends
        if len(runs) > 1:
            if stop.name in self._plated or stop.role != "junction":
                return _Fitting(Claim(slot, row, 0, 0), [])
            name = _caption(tag_lines(stop.name), _NOTE_SIZE, INK if is_end else FAINT)._replace(tooltip=stop.name)
            name = name.moved(0, -name.height - 4)
            return _Fitting(Claim(slot, row, name.width / 2, name.width / 2, -name.y), [name])
        lines, size = tuple(tag_lines(stop.name)), _TAG_SIZE if is_end else _NOTE_SIZE
        width, height = text_size(lines, size)
        width, height = width + (16 if is_end else 10), height + (10 if is_end else 6)
        x = 0 if runs[0].right == stop else -width
        plate = Shape("junction", x, -height / 2, width, height, lines, size, stop.name)
        if self._pens[runs[0]] is _IDLE and not is_end:
            plate = plate._replace(ink=FAINT, border=_IDLE.colour)
        else:
            plate = plate._replace(fill=TINT)
        return _Fitting(Claim(slot, row, -x, x + width, height / 2, height / 2), [plate])

    def _in_line(self, run: Run) -> list[_Fitting]:
        """A pipe's valves from left to right. If it is one-way, an arrow follows the last that the flow meets."""
        if run.pipe is None:
            return []
        pipe, row, column = run.pipe, self._lattice.row[run], self._lattice.column[run.left]
        way = 1 if pipe.start == run.left.name else -1
        fittings = [
            self._valve(item, pipe, (column + number, math.inf), row) for number, item in enumerate(pipe.items[::way])
        ]
        if pipe.one_way:
            fittings = fittings or [_Fitting(Claim((column, math.inf), row, 0, 0), [])]
            last = -1 if way > 0 else 0
            claim, reach = fittings[last].claim, fittings[last].body + 2 * _ARROW
            claim = (
                claim._replace(right=max(claim.right, reach))
                if way > 0
                else claim._replace(left=max(claim.left, reach))
            )
            fittings[last] = fittings[last]._replace(claim=claim, arrow=way)
        return fittings

    def _valve(self, item: str, pipe: Pipe, slot: Slot, row: int) -> _Fitting:
        """The symbol, with its tag above and its figure beneath."""
        dx, dy = _HALF_VALVE
        is_hot, is_idle = item in self._hot_items, self._used is not None and item not in self._used
        pen = _HOT if is_hot else _IDLE if is_idle else _PLAIN
        tag = _caption(tag_lines(item), _TAG_SIZE, FAINT if is_idle else INK)
        shapes = [
            Shape("valve", -dx, -dy, 2 * dx, 2 * dy, bold=is_hot, border=pen.colour),
            tag.moved(0, -dy - 2 - tag.height),
        ]
        if item in self._pfd:
            shapes.append(_caption([figure(self._pfd[item])], _NOTE_SIZE, INK).moved(0, dy + 2))
        half = max(shape.width for shape in shapes) / 2
        claim = Claim(slot, row, half, half, -shapes[1].y, max(shape.y + shape.height for shape in shapes))
        tooltip = f"{item}\npipe {pipe._replace(items=())}"
        return _Fitting(claim, [shape._replace(key=item, tooltip=tooltip) for shape in shapes], dx)

    def _header_claims(self) -> Iterator[Claim]:
        """A header needs room in every row that it passes."""
        for stop, slot in self._slots.items():
            top, bottom = self._lattice.span(stop)
            yield from (Claim(slot, row, _HOP, _HOP) for row in range(top + 1, bottom + 1))

    def _pipe(self, run: Run) -> Iterator[Wire]:
        """It runs from valve to valve, and hops over each header that it does not join."""
        pen, y = self._pens[run], self._y[self._lattice.row[run]]
        breaks = [(self._x[slot], _HOP, True) for slot in self._crossed[run]]
        for valve in self._valves[run]:
            x = self._x[valve.claim.slot]
            breaks += [(x, valve.body, False)] if valve.body else []
            if valve.arrow:
                base = x + valve.arrow * (valve.body + _ARROW * 0.75)
                yield pen._replace(points=((base - valve.arrow, y), (base, y)), arrow=(base + valve.arrow * _ARROW, y))
        start = self._x[self._slots[run.left]]
        for x, half, is_hop in sorted(breaks):
            yield Wire(((start, y), (x - half, y)), False, pen.colour, pen.weight)
            start = x + half
            if is_hop:
                crest = y - 1.5 * half
                yield Wire(((x - half, y), (x - half, crest), (start, crest), (start, y)), True, pen.colour, pen.weight)
        yield pen._replace(points=((start, y), (self._x[self._slots[run.right]], y)))

    def _header(self, stop: Stop) -> Iterator[Wire]:
        """The upright pipe of a junction, with a dot at each tee and under its name."""
        runs, row, x = self._lattice.runs_at[stop], self._lattice.row, self._x[self._slots[stop]]
        if len(runs) == 1:
            return
        spans = [(_HOT, [row[run] for run in runs if run in route]) for route in self._routes]
        spans += [(_PLAIN, [row[run] for run in runs if self._pens[run] is not _IDLE]), (_IDLE, [0, len(self._y)])]

        def pen_between(upper: int, lower: int) -> Wire:
            return next(pen for pen, rows in spans if rows and rows[0] <= upper and lower <= rows[-1])

        joined = Counter(row[run] for run in runs)
        for upper, lower in pairwise(joined):
            yield pen_between(upper, lower)._replace(points=((x, self._y[upper]), (x, self._y[lower])))
        top, bottom = self._lattice.span(stop)
        for level, count in joined.items():
            if count + (level > top) + (level < bottom) > 2 or (level == top and self._stops[stop].shapes):
                yield dot(x, self._y[level], _DOT, pen_between(level, level).colour)


def _route(lattice: Lattice, weakness: Weakness) -> set[Run]:
    """The runs of a route that stays open, with the stubs to the plates at its two ends."""
    pipes = set(weakness.pipes)
    visits = Counter(name for pipe in pipes for name in (pipe.start, pipe.end))
    return {run for run in lattice.row if (run.pipe in pipes if run.pipe else visits[run.left.name] == 1)}


def _caption(lines: Sequence[str], size: float, ink: str) -> Shape:
    width, height = text_size(lines, size)
    return Shape("caption", -width / 2, 0, width, height, tuple(lines), size, ink=ink)
