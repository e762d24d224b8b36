"""Scenes through Graphviz, which pygraphviz bundles."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

import graphviz
import pygraphviz

from rbd.views.diagram.scene import FAINT, INK, Point, Scene, Shape, Wire

Key = TypeVar("Key", bound=Hashable)

_FONT = "Helvetica"
_LARGEST_PNG_SIDE, _MOST_PIXELS, _DPI = 30_000, 100e6, 144
_LOOKS = {
    "box": {"shape": "box", "style": "filled"},
    "junction": {"shape": "box", "style": "filled,rounded"},
    "bubble": {"shape": "ellipse", "style": "filled"},
    "dot": {"shape": "ellipse", "style": "filled", "fillcolor": INK},
    "frame": {"shape": "box", "color": FAINT},
    "group": {"shape": "box", "style": "dashed", "color": "#a0a8b0", "penwidth": "0.7"},
    "text": {"shape": "none"},
    "caption": {"shape": "none"},
}


def _literal(text: str) -> str:
    """Graphviz expands backslash codes and character entities, even in plain labels."""
    return re.sub(r"&(?=#?\w+;)", "&amp;", text).replace("\\", "\\\\")


def _node(shape: Shape, height: float) -> dict[str, str]:
    label = (
        "".join(f"{_literal(line)}\\l" for line in shape.lines)
        if shape.kind == "text"
        else "\\n".join(map(_literal, shape.lines))
    )
    attributes = {
        "label": graphviz.nohtml(label),
        "pos": f"{shape.x + shape.width / 2:.2f},{height - shape.y - shape.height / 2:.2f}",
        "width": f"{shape.width / 72:.4f}",
        "height": f"{shape.height / 72:.4f}",
        "class": shape.kind,
    }
    if shape.lines:
        attributes |= {"fontsize": f"{shape.size:g}", "fontcolor": shape.ink}
    if shape.tooltip:  # a tooltip is expanded once more than a label
        attributes["tooltip"] = graphviz.nohtml(
            "\\n".join(_literal(_literal(line)) for line in shape.tooltip.split("\n"))
        )
    if shape.bold:
        attributes |= {"fontname": f"{_FONT}-Bold"} if shape.kind == "text" else {"penwidth": "2.2"}
    return attributes | {"fillcolor": shape.fill} | _LOOKS[shape.kind]


def _edge(wire: Wire, height: float) -> dict[str, str]:
    points = list(wire.points)
    if not wire.curved:  # a straight piece is a Bézier whose handles lie on its ends
        points = [point for point in points for _ in range(3)][1:-1]
    spline = [f"{x:.2f},{height - y:.2f}" for x, y in points]
    attributes = {} if wire.colour == INK else {"color": wire.colour}
    if wire.arrow:
        spline.insert(0, f"e,{wire.arrow[0]:.2f},{height - wire.arrow[1]:.2f}")
        attributes |= {"dir": "forward", "arrowsize": "0.7"}
    attributes |= {"penwidth": f"{wire.weight:g}"} if wire.weight != 1 else {}
    return attributes | ({"style": "dashed"} if wire.dashed else {}) | {"pos": " ".join(spline)}


def dot_source(scene: Scene, identifier: str = "rbd") -> str:
    """DOT with every position set. It names the ``nop2`` layout, so any Graphviz program paints it as it is."""
    graph = graphviz.Graph(
        "rbd",
        graph_attr={
            "layout": "nop2",
            "bb": f"0,0,{scene.width:.2f},{scene.height:.2f}",
            "notranslate": "true",
            "outputorder": "edgesfirst",
            "pad": "0",
            "id": identifier,
        },
        node_attr={"label": "\\N", "fixedsize": "shape", "margin": "0", "fontname": _FONT, "color": INK},
        edge_attr={"color": INK},
    )
    for name, corner in (("a", "0,0"), ("b", f"{scene.width:.2f},{scene.height:.2f}")):
        graph.node(name, "", pos=corner, shape="point", style="invis", width="0")
    for index, shape in enumerate(scene.shapes):
        graph.node(f"n{index}", **_node(shape, scene.height))
    for wire in scene.wires:
        graph.edge("a", "b", **_edge(wire, scene.height))
    return str(graph.source)


def png_resolution(scene: Scene) -> float:
    """Dots per inch: the usual, or less where the picture would pass what Cairo and viewers can hold."""
    by_side = _LARGEST_PNG_SIDE * 72 / max(scene.width, scene.height)
    return float(min(_DPI, by_side, 72 * (_MOST_PIXELS / scene.width / scene.height) ** 0.5))


def paint(scene: Scene, kind: str, identifier: str = "rbd") -> bytes:
    source = dot_source(scene, identifier)
    if kind == "dot":
        return source.encode()
    with _quiet():
        graph = pygraphviz.AGraph(string=source)
        if kind == "png":
            graph.graph_attr["dpi"] = f"{png_resolution(scene):.2f}"
        graph.has_layout = True
        data: bytes = graph.draw(format=kind)
        graph.close()
    return _tidy_svg(data.decode()).encode() if kind == "svg" else data


def _tidy_svg(svg: str) -> str:
    """Drop Graphviz's titles, which are our node numbers, and make the tooltips standard ones."""
    svg = re.sub(r"<title>[^<]*</title>\n?|<!--.*?-->\n?|<!DOCTYPE.*?>\n?", "", svg, flags=re.DOTALL)
    return re.sub(r'(<a xlink:title="([^"]*)">)', r"\1<title>\2</title>", svg)


@contextmanager
def _quiet() -> Iterator[None]:
    """The bundled Fontconfig complains on standard error about the system's newer configuration."""
    try:
        saved = os.dup(2)
    except OSError:  # a windowed program has none
        yield
        return
    if sys.stderr:
        sys.stderr.flush()
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)


def arranged(
    shapes: Mapping[Key, Shape], links: Sequence[tuple[Key, Key, Wire, bool]]
) -> tuple[Scene, dict[Key, Shape]]:
    """Let dot place some shapes from left to right, and route their links. Each link may end in an arrow."""
    graph = pygraphviz.AGraph(directed=True, strict=False, rankdir="LR", nodesep="0.12", ranksep="0.25")
    graph.graph_attr.update(nslimit="2", mclimit="0.5")
    names = {key: f"n{index}" for index, key in enumerate(shapes)}
    for key, shape in shapes.items():
        graph.add_node(
            names[key],
            label="",
            shape="box",
            fixedsize="true",
            width=shape.width / 72,
            height=shape.height / 72,
        )
    for index, (start, end, _, arrow) in enumerate(links):
        ports = {
            side: port
            for side, port, key in (("tailport", "e", start), ("headport", "w", end))
            if shapes[key].kind == "caption"
        }
        graph.add_edge(
            names[start],
            names[end],
            key=str(index),
            dir="forward" if arrow else "none",
            arrowsize="0.7",
            **ports,
        )
    with _quiet():
        graph.layout("dot")
    width, height = map(float, graph.graph_attr["bb"].split(",")[2:])

    def point(text: Any) -> Point:
        x, y = map(float, text.removeprefix("e,").split(","))
        return x, height - y

    placed = {}
    for key, shape in shapes.items():
        x, y = point(graph.get_node(names[key]).attr["pos"])
        placed[key] = shape.moved(x - shape.width / 2, y - shape.height / 2)
    scene = Scene(width, height, list(placed.values()))
    for index, (start, end, style, arrow) in enumerate(links):
        points = [point(text) for text in graph.get_edge(names[start], names[end], str(index)).attr["pos"].split()]
        scene.wires.append(
            style._replace(points=tuple(points[arrow:]), curved=True, arrow=points[0] if arrow else None)
        )
    graph.close()
    return scene, placed
