"""Which pipes can carry flow between two junctions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

import networkx as nx

from rbd.model.nodes import Pipe


class Run(NamedTuple):
    """A pipe as one network sees it, and its place among the model's pipes."""

    position: int
    pipe: Pipe


def flow_graph(pipes: Iterable[Pipe]) -> nx.DiGraph:
    graph = nx.DiGraph()
    for pipe in pipes:
        graph.add_edge(pipe.start, pipe.end)
        if not pipe.one_way:
            graph.add_edge(pipe.end, pipe.start)
    return graph


def renamed(runs: Iterable[Run], names: Mapping[str, str]) -> list[Run]:
    return [
        Run(index, pipe._replace(start=names.get(pipe.start, pipe.start), end=names.get(pipe.end, pipe.end)))
        for index, pipe in runs
    ]


def on_routes(runs: list[Run], source: str, sink: str) -> list[Run]:
    """Drop the pipes that no route from source to sink can use.

    A route passes no junction twice, so its pipes lie on a cycle with an imagined pipe from sink to source.
    """
    runs = [
        run
        for run in runs
        if run.pipe.start != run.pipe.end
        and not (run.pipe.one_way and (run.pipe.end == source or run.pipe.start == sink))
    ]
    while True:
        graph = nx.Graph([(source, sink), *((run.pipe.start, run.pipe.end) for run in runs)])
        useful = next(part for part in nx.biconnected_components(graph) if source in part and sink in part)
        directed = any(run.pipe.one_way for run in runs)
        if directed:
            flow = flow_graph(run.pipe for run in runs)
            flow.add_nodes_from([source, sink])
            flow.remove_edges_from([*flow.in_edges(source), *flow.out_edges(sink)])
            useful &= (nx.descendants(flow, source) | {source}) & (nx.ancestors(flow, sink) | {sink})
        kept = [run for run in runs if run.pipe.start in useful and run.pipe.end in useful]
        if len(kept) == len(runs) or not directed:
            return kept
        runs = kept
