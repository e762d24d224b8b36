"""Series-parallel reduction of the pipes between two junctions."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Literal, NamedTuple

import networkx as nx

from rbd.model.piping.mesh_order import sweep_order
from rbd.model.piping.routes import Run, flow_graph, on_routes
from rbd.model.traversal import children_first


class Valve(NamedTuple):
    item: str
    position: int
    """Of its pipe."""


class Group:
    """Members in ``"line"``, ``"side"`` by side, or in a ``"mesh"`` of ``runs`` between two ``ends``."""

    def __init__(
        self,
        kind: str,
        members: Iterable[Group | Valve],
        runs: Sequence[Run] = (),
        ends: tuple[str, str] = ("", ""),
    ) -> None:
        self.kind = kind
        self.members = deque(members)
        self.runs = runs
        self.ends = ends
        self.position: int = min(member.position for member in self.members)

    def in_order(self) -> list[Group | Valve]:
        """With the flow along a line, and otherwise in the order of the pipes in the model."""
        members = list(self.members)
        return members if self.kind == "line" else sorted(members, key=lambda member: member.position)


@dataclass(eq=False)
class _Stretch:
    """Piping between two junctions. A line's ``parts`` run from the first end to the second."""

    ends: tuple[str, str]
    kind: str = "unsolved"
    parts: list[_Stretch] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)

    def other_end(self, junction: str) -> str:
        return self.ends[self.ends[0] == junction]

    def all_runs(self) -> list[Run]:
        return [run for part in children_first([self], lambda part: part.parts) for run in part.runs]


_Outcome = Group | Valve | Literal["open", "blocked"]


def reduce_network(runs: list[Run], source: str, sink: str) -> Group | Valve:
    """There must be a route, and a valve on each."""
    top = _Stretch((source, sink), runs=runs)
    pending = [top]
    while pending:
        pending += _solve(pending.pop())
    order = children_first([top], lambda stretch: stretch.parts)
    entry = {top: source}
    for stretch in reversed(order):
        junction = entry[stretch]
        if stretch.kind == "line" and junction != stretch.ends[0]:
            stretch.parts.reverse()
        for part in stretch.parts:
            entry[part] = junction
            junction = part.other_end(junction) if stretch.kind == "line" else junction
    outcomes: dict[_Stretch, _Outcome] = {}
    for stretch in order:
        outcomes[stretch] = _outcome(stretch, entry[stretch], [outcomes.pop(part) for part in stretch.parts])
    outcome = outcomes[top]
    assert not isinstance(outcome, str)
    return outcome


def _solve(stretch: _Stretch) -> list[_Stretch]:
    """Give an unsolved stretch its kind, and return those of its parts that are unsolved in turn."""
    source, sink = stretch.ends
    runs, stretch.runs = on_routes(stretch.runs, source, sink), []
    links = _merge(runs, source, sink)
    if len(links) <= 1:
        stretch.kind, stretch.parts = "side", links
        return []
    graph = nx.Graph(link.ends for link in links)
    inner = nx.connected_components(graph.subgraph(set(graph) - {source, sink}))
    branch = {name: index for index, names in enumerate(inner) for name in names}
    pieces: dict[int, list[Run]] = defaultdict(list)
    for link in links:
        pieces[max(branch.get(end, -1) for end in link.ends)] += link.all_runs()
    if len(pieces) > 1:
        stretch.kind = "side"
        stretch.parts = [_Stretch(stretch.ends, runs=piece) for piece in pieces.values()]
        return stretch.parts
    cuts = set(nx.articulation_points(graph))
    stops = [source, *(name for name in nx.shortest_path(graph, source, sink) if name in cuts), sink]
    if len(stops) > 2:
        blocks = list(nx.biconnected_components(graph))
        stretch.kind = "line"
        for ends in pairwise(stops):
            block = next(block for block in blocks if block.issuperset(ends))
            piece = [run for link in links if block.issuperset(link.ends) for run in link.all_runs()]
            stretch.parts.append(_Stretch(ends, runs=piece))
        return stretch.parts
    order = sweep_order([link.ends for link in links], source, sink)
    stretch.kind, stretch.runs = "mesh", [run for index in order for run in links[index].all_runs()]
    return []


def _merge(runs: list[Run], source: str, sink: str) -> list[_Stretch]:
    """Join pipes side by side and in line for as long as that is possible, heeding no direction."""
    links: dict[str, dict[str, _Stretch]] = defaultdict(dict)

    def add(stretch: _Stretch) -> None:
        start, end = stretch.ends
        if end in links[start]:
            stretch = _Stretch(stretch.ends, "side", [links[start][end], stretch])
        links[start][end] = links[end][start] = stretch

    for run in runs:
        add(_Stretch((run.pipe.start, run.pipe.end), "pipe", runs=[run]))
    pending = list(links)
    while pending:
        junction = pending.pop()
        if junction not in (source, sink) and len(links.get(junction, ())) == 2:
            (start, first), (end, second) = links.pop(junction).items()
            del links[start][junction], links[end][junction]
            add(_Stretch((start, end), "line", [first, second]))
            pending += [start, end]
    return list(dict.fromkeys(stretch for neighbours in links.values() for stretch in neighbours.values()))


def _outcome(stretch: _Stretch, entry: str, parts: list[_Outcome]) -> _Outcome:
    if stretch.kind == "pipe":
        index, pipe = stretch.runs[0]
        if pipe.one_way and entry != pipe.start:
            return "blocked"
        items = pipe.items if entry == pipe.start else pipe.items[::-1]
        return _joined("line", [Valve(item, index) for item in items]) or "open"
    if stretch.kind == "mesh":
        bare = flow_graph(run.pipe for run in stretch.runs if not run.pipe.items)
        if all(end in bare for end in stretch.ends) and nx.has_path(bare, *stretch.ends):
            return "open"
        valves = (Valve(item, index) for index, pipe in stretch.runs for item in pipe.items)
        return Group("mesh", valves, stretch.runs, stretch.ends)
    decisive: _Outcome = "blocked" if stretch.kind == "line" else "open"
    if decisive in parts:
        return decisive
    neutral: _Outcome = "open" if stretch.kind == "line" else "blocked"
    return _joined(stretch.kind, [part for part in parts if not isinstance(part, str)]) or neutral


def _joined(kind: str, members: list[Group | Valve]) -> Group | Valve | None:
    """One flat group. The smaller side always moves into the larger, which keeps long lines quick."""
    if len(members) < 2:
        return members[0] if members else None
    joined, *rest = (m if isinstance(m, Group) and m.kind == kind else Group(kind, [m]) for m in members)
    for group in rest:
        index = min(joined.position, group.position)
        if len(group.members) > len(joined.members):
            group.members.extendleft(reversed(joined.members))
            joined = group
        else:
            joined.members += group.members
        joined.position = index
    return joined
