"""The vote hierarchy, left to right, with each node's figure."""

from __future__ import annotations

from rbd.model.nodes import Vote
from rbd.views.diagram.folding import Folding, Item, unfold
from rbd.views.diagram.labels import Labels
from rbd.views.diagram.scene import Scene, Shape, Wire

_COLUMN_GAP, _ROW_GAP = 28.0, 6.0


def tree_diagram(labels: Labels, folding: Folding) -> Scene:
    """Each node has a band of the page for all that is under it, and stands level with its children."""
    items = unfold(labels.scope, folding, open_meshes=True)
    nodes = labels.scope.nodes
    boxes = {item: labels.box(item.key, item.vote is None and isinstance(nodes[item.key], Vote)) for item in items}
    column = {items[0]: 0}
    widths: dict[int, float] = {}
    for item in items:
        column.update(dict.fromkeys(item.children, column[item] + 1))
        widths[column[item]] = max(widths.get(column[item], 0), boxes[item].width)
    lefts = [0.0]
    for index in range(len(widths)):
        lefts.append(lefts[-1] + widths[index] + _COLUMN_GAP)
    below: dict[Item, float] = {}
    band: dict[Item, float] = {}
    for item in reversed(items):
        below[item] = sum(band[child] for child in item.children)
        band[item] = max(below[item], boxes[item].height + _ROW_GAP)
    top = {items[0]: 0.0}
    for item in items:
        y = top[item] + (band[item] - below[item]) / 2
        for child in item.children:
            top[child], y = y, y + band[child]
    scene = Scene(lefts[-1] - _COLUMN_GAP, band[items[0]])
    middle: dict[Item, float] = {}
    shapes: list[Shape] = []
    for item in reversed(items):
        box, half = boxes[item], (boxes[item].height + _ROW_GAP) / 2
        level = (middle[item.children[0]] + middle[item.children[-1]]) / 2 if item.children else 0
        middle[item] = y = min(max(level, top[item] + half), top[item] + band[item] - half)
        left, onward = lefts[column[item]], lefts[column[item] + 1]
        shapes.append(box._replace(width=widths[column[item]]).moved(left, y - box.height / 2))
        fork = onward - _COLUMN_GAP / 2
        scene.wires += (
            Wire(((onward - _COLUMN_GAP, y), (fork, y), (fork, middle[child]), (onward, middle[child])))
            for child in item.children
        )
    scene.shapes = shapes[::-1]
    return scene
