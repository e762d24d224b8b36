"""The pipes and valves themselves. Graphviz's dot places them, and the valve symbols are added."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise

import networkx as nx

from rbd.analysis.drivers.weak_points import Weakness
from rbd.bands import figure
from rbd.model.nodes import Pipe
from rbd.views.diagram.painting import arranged
from rbd.views.diagram.scene import ACCENT, FAINT, INK, Scene, Shape, Wire, text_size

_SYMBOL = (11.0, 7.0)
_SIZE = 9.5


def piping_diagram(
    pipes: Sequence[Pipe],
    sources: Collection[str],
    pfd: Mapping[str, float],
    used: Collection[str] | None,
    weak: Sequence[Weakness],
) -> Scene:
    """``used`` holds the items that play a part, if the model has a function."""
    hot_pipes = {pipe for weakness in weak if weakness.goal == "isolate" for pipe in weakness.pipes}
    hot_items = {item for weakness in weak for item in weakness.items}
    graph = nx.Graph((pipe.start, pipe.end) for pipe in pipes)
    distance: dict[str, int] = {}
    for start in ([name for name in graph if name in sources], *([name] for name in graph)):
        if start and start[0] not in distance:
            distance.update((name, step) for step, layer in enumerate(nx.bfs_layers(graph, start)) for name in layer)
    ends = {name for weakness in weak for name in weakness.ends} | set(sources)
    shapes = {}
    for name in graph:
        width, height = text_size([name], _SIZE)
        shapes["junction", name, 0] = Shape(
            "junction", 0, 0, width + 14, height + 6, (name,), _SIZE, name, "#e8eef7", bold=name in ends
        )
    styles: dict[tuple[str, str, int], Wire] = {}
    links = []
    for index, pipe in enumerate(pipes):
        idle = used is not None and any(item not in used for item in pipe.items)
        style = (
            Wire((), colour=FAINT, dashed=True)
            if idle
            else Wire((), colour=ACCENT, weight=2.5)
            if pipe in hot_pipes
            else Wire(())
        )
        chain = [
            ("junction", pipe.start, 0),
            *(("valve", item, index) for item in pipe.items),
            ("junction", pipe.end, 0),
        ]
        for key in chain[1:-1]:
            lines = (key[1], " ", " ", figure(pfd[key[1]]) if key[1] in pfd else " ")
            width, height = text_size(lines, _SIZE)
            shapes[key] = Shape(
                "caption",
                0,
                0,
                max(width, 2 * _SYMBOL[0]) + 6,
                height,
                lines,
                _SIZE,
                f"{key[1]}\npipe {pipe}",
            )
            styles[key] = style
        if not pipe.one_way and distance[pipe.end] < distance[pipe.start]:
            chain.reverse()
        links += [(one, other, style, pipe.one_way and other == chain[-1]) for one, other in pairwise(chain)]
    scene, placed = arranged(shapes, links)
    for key, style in styles.items():
        scene.wires += _valve(placed[key], style, key[1] in hot_items)
    return scene


def _valve(caption: Shape, pipe: Wire, hot: bool) -> list[Wire]:
    """Two triangles tip to tip, and the pipe on either side."""
    x, y = caption.x + caption.width / 2, caption.y + caption.height / 2
    dx, dy = _SYMBOL
    corners = ((x - dx, y - dy), (x + dx, y + dy), (x + dx, y - dy), (x - dx, y + dy), (x - dx, y - dy))
    return [
        pipe._replace(points=((caption.x, y), (x - dx, y))),
        pipe._replace(points=((x + dx, y), (caption.x + caption.width, y))),
        Wire(corners, colour=ACCENT if hot else FAINT if pipe.dashed else INK, weight=2.5 if hot else 1),
    ]
