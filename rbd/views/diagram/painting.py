"""Scenes as DOT, and as PNG and PDF through Graphviz, which pygraphviz bundles."""

from __future__ import annotations

import os
import re
import sys
import threading
from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager
from itertools import count
from typing import Any

from rbd.views.diagram.scene import FAINT, HEAVY, Scene, Shape, Wire, bow_tie

_GRAPHVIZ = threading.Lock()
_WIRES_PER_EDGE = 40
_FONT = "Helvetica"
_LARGEST_PNG_SIDE, _MOST_PIXELS, _DPI = 30_000, 100e6, 144
_LOOKS = {
    "box": {"shape": "box", "style": "filled"},
    "junction": {"shape": "box", "style": "filled,rounded"},
    "bubble": {"shape": "ellipse", "style": "filled"},
    "frame": {"shape": "box", "color": FAINT},
    "group": {"shape": "box", "style": "dashed", "color": "#a0a8b0", "penwidth": "0.7"},
    "text": {"shape": "none"},
    "caption": {"shape": "none"},
    "valve": {"shape": "none"},
}


def _literal(text: str) -> str:
    """Graphviz expands backslash codes and character entities, even in plain labels."""
    return (re.sub(r"&(?=#?\w+;)", "&amp;", text) if "&" in text else text).replace("\\", "\\\\")


def _node(shape: Shape, height: float) -> dict[str, str]:
    label = (
        "".join(f"{_literal(line)}\\l" for line in shape.lines)
        if shape.kind == "text"
        else "\\n".join(map(_literal, shape.lines))
    )
    attributes = {
        "label": label,
        "pos": f"{shape.x + shape.width / 2:.2f},{height - shape.y - shape.height / 2:.2f}",
        "width": f"{shape.width / 72:.4f}",
        "height": f"{shape.height / 72:.4f}",
    }
    if shape.tooltip:  # a tooltip's backslashes are expanded once more than a label's
        attributes["tooltip"] = _literal(shape.tooltip.replace("\\", "\\\\")).replace("\n", "\\n")
    return attributes


def _nodes(scene: Scene) -> Iterator[str]:
    """Shapes that look alike stand together under one set of defaults, which is quicker to read."""
    alike: dict[tuple[str, float, str, str, bool, str], list[Shape]] = {}
    for shape in scene.shapes:
        alike.setdefault((shape.kind, shape.size, shape.fill, shape.ink, shape.bold, shape.border), []).append(shape)
    numbers = count()
    for (kind, size, fill, ink, bold, border), shapes in alike.items():
        looks = {"class": kind, "fontsize": f"{size:g}", "fontcolor": ink, "fillcolor": fill, "color": border}
        looks["fontname"] = f"{_FONT}-Bold" if bold and kind == "text" else _FONT
        yield _statement("node", looks | {"penwidth": f"{HEAVY if bold else 1}", "style": ""} | _LOOKS[kind])
        yield from (_statement(f"n{next(numbers)}", _node(shape, scene.height)) for shape in shapes)


def _spline(wire: Wire, height: float) -> str:
    points = [f"{x:.2f},{height - y:.2f}" for x, y in wire.points]
    if not wire.curved:  # a straight piece is a Bézier whose handles lie on its ends
        points = [point for point in points for _ in range(3)][1:-1]
    return (f"e,{wire.arrow[0]:.2f},{height - wire.arrow[1]:.2f} " if wire.arrow else "") + " ".join(points)


def _edges(scene: Scene) -> Iterator[dict[str, str]]:
    """Wires that look alike share an edge, which is much quicker to paint than an edge each."""
    alike: dict[tuple[str, float, bool], list[str]] = {}
    valves = [shape for shape in scene.shapes if shape.kind == "valve"]
    symbols = [Wire(bow_tie(valve), colour=valve.border, weight=HEAVY if valve.bold else 1) for valve in valves]
    for wire in (*scene.wires, *symbols):
        alike.setdefault((wire.colour, wire.weight, bool(wire.arrow)), []).append(_spline(wire, scene.height))
    for (colour, weight, arrow), splines in alike.items():
        looks = {"color": colour, "penwidth": f"{weight:g}"}
        looks |= {"dir": "forward", "arrowsize": "0.7"} if arrow else {}
        for start in range(0, len(splines), _WIRES_PER_EDGE):
            yield looks | {"pos": ";".join(splines[start : start + _WIRES_PER_EDGE])}


def _statement(subject: str, attributes: Mapping[str, str]) -> str:
    """Every value is quoted, so no text is ever read as an HTML label or as DOT."""
    pairs = [name + '="' + value.replace('"', '\\"') + '"' for name, value in attributes.items()]
    return f"  {subject} [{' '.join(pairs)}]"


def dot_source(scene: Scene, identifier: str = "rbd") -> str:
    """DOT with every position set. It names the ``nop2`` layout, so any Graphviz program paints it as it is."""
    corner = f"{scene.width:.2f},{scene.height:.2f}"
    whole = {"layout": "nop2", "bb": f"0,0,{corner}", "notranslate": "true", "outputorder": "edgesfirst", "pad": "0"}
    anchor = {"label": "", "shape": "point", "style": "invis", "width": "0"}
    lines = [
        _statement("graph", whole | {"id": identifier}),
        _statement("node", {"label": "\\N", "fixedsize": "true", "margin": "0"}),
        _statement("a", anchor | {"pos": "0,0"}),
        _statement("b", anchor | {"pos": corner}),
        *_nodes(scene),
        *(_statement("a -- b", attributes) for attributes in _edges(scene)),
    ]
    return "\n".join(["graph rbd {", *lines, "}\n"])


def png_resolution(scene: Scene) -> float:
    """Dots per inch: the usual, or less where the picture would pass what Cairo and viewers can hold."""
    by_side = _LARGEST_PNG_SIDE * 72 / max(scene.width, scene.height)
    return float(min(_DPI, by_side, 72 * (_MOST_PIXELS / scene.width / scene.height) ** 0.5))


def paint(scene: Scene, kind: str) -> bytes:
    """A PNG or PDF file."""
    with _graph(dot_source(scene)) as graph:
        if kind == "png":
            graph.graph_attr["dpi"] = f"{png_resolution(scene):.2f}"
        graph.has_layout = True
        data: bytes = graph.draw(format=kind)
    return data


@contextmanager
def _graph(source: str) -> Iterator[Any]:
    """Graphviz keeps state for the whole process, so one thread has it from a graph's making to its closing."""
    import pygraphviz

    with _GRAPHVIZ, _quiet(), closing(pygraphviz.AGraph(string=source)) as graph:
        yield graph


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
