"""A network on squared paper. Each pipe is one level line in a row, and each junction an upright header in a column.

Between two columns there is room for one valve in each row. Pipes therefore cross only headers, and never at a valve.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import networkx as nx
import numpy as np

from rbd.model.nodes import Pipe
from rbd.views.diagram.flow import Flow, flow_of


class Stop(NamedTuple):
    """A ``junction``, the name plate of a ``source`` or ``sink``, an ``edge`` of the paper, or a loop's turn."""

    name: str
    role: str = "junction"


_LEFT, _RIGHT = Stop("left", "edge"), Stop("right", "edge")


@dataclass(eq=False, slots=True)
class Run:
    """A pipe, or the stub to a name plate. One that is not ``drawn`` only holds a loose end in its place."""

    left: Stop
    right: Stop
    pipe: Pipe | None = None
    drawn: bool = True

    @property
    def length(self) -> int:
        return max(1, len(self.pipe.items)) if self.pipe else int(self.drawn)


_Onward = dict[Stop, list[Run]]


class Lattice:
    """``onward`` holds the runs that leave each stop to the right, from top to bottom."""

    def __init__(self, flow: Flow, onward: _Onward) -> None:
        self.branches = flow.branches
        self.column = _columns(flow, onward)
        self.row = _rows(_strokes(onward), self.column)
        self.runs_at: dict[Stop, list[Run]] = defaultdict(list)
        for run in sorted(self.row, key=self.row.__getitem__):
            self.runs_at[run.left].append(run)
            self.runs_at[run.right].append(run)

    def span(self, stop: Stop) -> tuple[int, int]:
        """The top and bottom rows of a header."""
        runs = self.runs_at[stop]
        return self.row[runs[0]], self.row[runs[-1]]

    def crossings(self) -> int:
        """How often a header meets a row in which another junction's pipe touches its column."""
        left, right, row = np.array([(self.column[r.left], self.column[r.right], n) for r, n in self.row.items()]).T
        total = 0
        for stop, runs in self.runs_at.items():
            (top, bottom), column = self.span(stop), self.column[stop]
            if bottom - top > 1:
                met = (left <= column) & (column <= right) & (top <= row) & (row <= bottom)
                total += int(met.sum()) - len(runs)
        return total

    def slots(self) -> dict[Stop, tuple[int, int]]:
        """Each stop's column, and its lane there: headers that would overlap stand side by side."""
        bottoms: dict[int, list[int]] = defaultdict(list)
        slots = {}
        for stop in sorted(self.runs_at, key=self.span):
            (top, bottom), lanes = self.span(stop), bottoms[self.column[stop]]
            lane = next((number for number, taken in enumerate(lanes) if taken < top), len(lanes))
            lanes[lane : lane + 1] = [bottom]
            slots[stop] = self.column[stop], lane
        return slots

    def crossed(self, slots: dict[Stop, tuple[int, int]]) -> dict[Run, list[tuple[int, int]]]:
        """The slots of the headers that each run passes over."""
        headers: dict[int, list[tuple[int, int]]] = defaultdict(list)
        for stop in sorted(slots, key=slots.__getitem__):
            top, bottom = self.span(stop)
            for row in range(top + 1, bottom):
                headers[row].append(slots[stop])
        return {
            run: headers[row][bisect_right(headers[row], slots[run.left]) : bisect_left(headers[row], slots[run.right])]
            for run, row in self.row.items()
        }


def lattice_of(pipes: Sequence[Pipe], sources: Collection[str], sinks: Collection[str]) -> Lattice:
    """The first arrangement that has no crossing, or else the one that has fewest."""
    flow = flow_of(pipes, sources, sinks)
    tried = []
    for onward in _arrangements(pipes, flow):
        lattice = Lattice(flow, onward)
        tried.append((lattice.crossings(), lattice))
        if not tried[-1][0]:
            break
    return min(tried, key=lambda trial: trial[0])[1]


def _arrangements(pipes: Sequence[Pipe], flow: Flow) -> Iterator[_Onward]:
    for tucked in (False, True) if flow.branches else (False,):
        as_written = _runs(pipes, flow, tucked)
        yield as_written
        if untangled := _untangled(as_written):
            yield untangled


def _runs(pipes: Sequence[Pipe], flow: Flow, tucked: bool) -> _Onward:
    """A ``tucked`` branch ends before the next junction of its route."""
    place = {name: index for index, name in enumerate(flow.order)}
    plates = [Stop(name, "source") for name in flow.sources], [Stop(name, "sink") for name in flow.sinks]
    onward: _Onward = {stop: [] for stop in (_LEFT, *plates[0], *map(Stop, flow.order), *plates[1], _RIGHT)}
    runs = [run for plate in plates[0] for run in (Run(_LEFT, plate, drawn=False), Run(plate, Stop(plate.name)))]
    runs += [run for plate in plates[1] for run in (Run(Stop(plate.name), plate), Run(plate, _RIGHT, drawn=False))]
    for pipe in sorted(pipes, key=lambda pipe: pipe.start in flow.branches or pipe.end in flow.branches):
        left, right = sorted((pipe.start, pipe.end), key=place.__getitem__)
        if left != right:
            runs.append(Run(Stop(left), Stop(right), pipe))
            continue
        turn = Stop(left, f"turn {len(runs)}")
        onward[turn] = [Run(turn, _RIGHT, drawn=False)]
        runs += [Run(Stop(left), turn, pipe), Run(Stop(left), turn, pipe._replace(items=(), one_way=False))]
    trunk = [run for run in runs if run.left.name not in flow.branches and run.right.name not in flow.branches]
    before = {run.right: run.left for run in trunk if tucked}
    after = {run.left: run.right for run in trunk if tucked}
    entered, departed = {run.right for run in runs}, {run.left for run in runs}
    for stop in map(Stop, flow.order):
        root = Stop(flow.branches[stop.name].root) if stop.name in flow.branches else None
        if stop not in entered:
            runs.append(Run(before.get(root, _LEFT) if root else _LEFT, stop, drawn=False))
        if stop not in departed:
            runs.append(Run(stop, after.get(root, _RIGHT) if root else _RIGHT, drawn=False))
    for run in runs:
        onward[run.left].append(run)
    return onward


def _untangled(onward: _Onward) -> _Onward | None:
    """The same runs in the order of a drawing without crossings, if there is one."""
    graph = nx.Graph([(_LEFT, _RIGHT), *((run.left, run.right) for runs in onward.values() for run in runs)])
    is_planar, embedding = nx.check_planarity(graph)
    if not is_planar:
        return None
    ordered = {}
    for stop, runs in onward.items():
        around, ahead = list(embedding.neighbors_cw_order(stop)), {run.right for run in runs}
        behind = next(index for index, other in enumerate(around) if other not in ahead)
        turn = {other: (index - behind) % len(around) for index, other in enumerate(around)}
        ordered[stop] = [run for _, _, run in sorted((turn[run.right], n, run) for n, run in enumerate(runs))]
    return ordered


def _columns(flow: Flow, onward: _Onward) -> dict[Stop, int]:
    """Each stop is as far left as its pipes allow. Then sinks, and branches that lie leftward, move to the right."""
    graph = nx.DiGraph((run.left, run.right) for runs in onward.values() for run in runs)
    order = list(nx.topological_sort(graph))
    column = dict.fromkeys(order, 0)
    for stop in order:
        for run in onward[stop]:
            gap = run.length if run.drawn or "edge" in (run.left.role, run.right.role) else 1
            column[run.right] = max(column[run.right], column[stop] + gap)
    late = {*flow.sinks, *(name for name, branch in flow.branches.items() if branch.leftward)}
    for stop in reversed(order):
        if stop.name in late and stop.role != "edge":
            column[stop] = min(column[run.right] - run.length for run in onward[stop])
    return column


def _strokes(onward: _Onward) -> Iterator[list[Run]]:
    """Chains of runs that are drawn in one straight line, from top to bottom."""
    seen = {_LEFT}
    pending = onward[_LEFT][::-1]
    stroke: list[Run] = []
    while pending:
        run = pending.pop()
        stroke += [run] if run.drawn else []
        if stroke and (run.right in seen or not run.drawn):
            yield stroke
            stroke = []
        if run.right not in seen:
            seen.add(run.right)
            pending += reversed(onward[run.right])


def _rows(strokes: Iterator[list[Run]], column: dict[Stop, int]) -> dict[Run, int]:
    """Each stroke takes the first row beneath all that is in its way. The headers at its own ends are not."""
    free = np.zeros(2 * column[_RIGHT] + 1, dtype=int)  # for each column, and for each space between two
    lowest: dict[int, dict[Stop, int]] = defaultdict(dict)  # a column's lowest header, and the row where it begins
    row: dict[Run, int] = {}
    for stroke in strokes:
        stops = [stroke[0].left, *(run.right for run in stroke)]
        start, end = 2 * column[stops[0]], 2 * column[stops[-1]]
        at_ends = lowest[start].get(stops[0], free[start]), lowest[end].get(stops[-1], free[end])
        taken = int(max(free[start + 1 : end].max(), *at_ends))
        free[start : end + 1] = np.maximum(free[start : end + 1], taken + 1)
        for stop in stops:
            lowest[2 * column[stop]] = {stop: lowest[2 * column[stop]].get(stop, taken)}
        row.update(dict.fromkeys(stroke, taken))
    return row
