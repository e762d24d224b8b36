"""The block diagram's layout. It is computed from the tree, because no Graphviz layout keeps wires square."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from statistics import median

from rbd.model.nodes import Vote
from rbd.views.diagram.folding import Folding, Item, unfold
from rbd.views.diagram.labels import Labels
from rbd.views.diagram.scene import Point, Scene, Shape, Wire, dot
from rbd.views.diagram.sheet import Sheet

_LANDSCAPE = (920.0, 575.0)
"""How large a diagram may be and stay legible on a landscape A4 page, beside its title and legend."""
_PORTRAIT_HEIGHT = 780.0
_LEAD, _GAP, _PAD, _ROW_GAP, _DOT = 12.0, 8.0, 7.0, 18.0, 4.0
_NARROWEST = 200.0
_WIDTH_TRIALS = (1.7, 1.35, 1.1, 0.85)
_SPARE_LEADS = (0, 2, 4, 8)
"""A series that wraps needs a lead on each side, beyond the room that its parts were given."""


@dataclass
class _Figure:
    """A part with a wire coming in on its left edge at height ``entry``, and going out on its right at ``exit``."""

    width: float
    height: float
    entry: float
    exit: float
    shapes: list[Shape] = field(default_factory=list)
    wires: list[tuple[Point, ...]] = field(default_factory=list)
    forks: list[Point] = field(default_factory=list)
    parts: list[tuple[_Figure, float, float]] = field(default_factory=list)

    @property
    def area(self) -> float:
        return self.width * self.height

    def fit(self, page: Point) -> float:
        """1 if it is legible on the page, or else how far it must shrink."""
        return min(page[0] / self.width, page[1] / self.height, 1)


def block_diagram(labels: Labels, folding: Folding, sheet: Sheet) -> Scene:
    """Long series wrap to the sheet. If that gives no width, a large diagram is set for a landscape page."""
    layout = _Layout(labels, unfold(labels.scope, folding, open_meshes=False))
    room = sheet.room - 2 * _LEAD
    if sheet.width_mm:
        best = layout.largest_on((room, _PORTRAIT_HEIGHT))
    else:
        best = layout.within((room, _LANDSCAPE[1])) or layout.largest_on(_LANDSCAPE)
    end = best.width + _LEAD
    leads = [Wire(((0, best.entry), (_LEAD, best.entry))), Wire(((end, best.exit), (end + _LEAD, best.exit)))]
    scene = Scene(end + _LEAD, best.height, wires=leads)
    pending = [(best, _LEAD, 0.0)]
    while pending:
        figure, x, y = pending.pop()
        scene.shapes += (shape.moved(x, y) for shape in figure.shapes)
        scene.wires += (
            Wire(tuple((x + dx, y + dy) for dx, dy in points)) for points in figure.wires if len(set(points)) > 1
        )
        scene.wires += (dot(x + dx, y + dy, _DOT) for dx, dy in figure.forks)
        pending += ((part, x + dx, y + dy) for part, dx, dy in reversed(figure.parts))
    return scene


class _Layout:
    def __init__(self, labels: Labels, items: list[Item]) -> None:
        self._items = items
        self._unwrapped: dict[Item, _Figure] = {}
        self._bubbles = {item: labels.bubble(item.vote) for item in items if item.vote and item.vote.redundant}
        self._titles = {item: labels.frame_title(item.vote, item is items[0]) for item in items if item.vote}
        for item in items:
            if item.vote is None:
                box = labels.box(item.key, folded=isinstance(labels.scope.nodes[item.key], Vote))
                self._unwrapped[item] = _Figure(box.width, box.height, box.height / 2, box.height / 2, [box])
        self._whole = self._figure(math.inf)

    def within(self, page: Point) -> _Figure | None:
        """The least wrapped figure that is legible on the page, if any is."""
        if self._whole.fit(page) == 1:
            return self._whole
        if sum(self._unwrapped[item].area for item in self._items if item.vote is None) > page[0] * page[1]:
            return None
        trials = (self._figure(page[0] - spare * _LEAD) for spare in _SPARE_LEADS)
        return next((figure for figure in trials if figure.fit(page) == 1), None)

    def largest_on(self, page: Point) -> _Figure:
        if legible := self.within(page):
            return legible
        ideal = math.sqrt(self._whole.area * page[0] / page[1])
        widths = sorted({page[0], *(ideal * factor for factor in _WIDTH_TRIALS)}, reverse=True)
        trials = [self._whole, *(self._figure(width) for width in widths if width < self._whole.width)]
        return max(trials, key=lambda figure: figure.fit(page))

    def _figure(self, width: float) -> _Figure:
        """What fitted unwrapped is used again, so the first call must have no bound on the width."""
        figures = self._unwrapped if width == math.inf else dict(self._unwrapped)
        room = {}
        pending = [(self._items[0], width)]
        while pending:
            item, free = pending.pop()
            if item.vote and (item not in figures or figures[item].width > free):
                room[item] = free = free - (2 * _PAD if self._titles[item] else 0)
                free -= 2 * _LEAD + self._bubbles[item].width if item in self._bubbles else 0
                pending += ((child, free) for child in item.children)
        for item in reversed(room):
            parts = [figures[child] for child in item.children]
            bubble, title = self._bubbles.get(item), self._titles[item]
            figure = _side_by_side(parts, bubble) if bubble else _in_rows(parts, max(room[item], _NARROWEST))
            figures[item] = _framed(figure, title) if title else figure
        return figures[self._items[0]]


def _in_line(parts: list[_Figure]) -> _Figure:
    tops, level = [], 0.0
    for part in parts:
        tops.append(level - part.entry)
        level = tops[-1] + part.exit
    lift = -min(tops)
    line = _Figure(
        -_LEAD,
        max(top + part.height for top, part in zip(tops, parts, strict=True)) + lift,
        lift,
        level + lift,
    )
    for top, part in zip(tops, parts, strict=True):
        if line.parts:
            y = top + lift + part.entry
            line.wires.append(((line.width, y), (line.width + _LEAD, y)))
        line.parts.append((part, line.width + _LEAD, top + lift))
        line.width += _LEAD + part.width
    return line


def _in_rows(parts: list[_Figure], room: float) -> _Figure:
    if sum(part.width + _LEAD for part in parts) - _LEAD <= room or len(parts) == 1:
        return _in_line(parts)
    groups: list[list[_Figure]] = []
    taken = math.inf
    for part in parts:
        if taken + part.width > room - 2 * _LEAD:
            groups.append([])
            taken = 0
        groups[-1].append(part)
        taken += part.width + _LEAD
    rows = [_in_line(group) for group in groups]
    whole = _Figure(max(row.width for row in rows) + 2 * _LEAD, -_ROW_GAP, rows[0].entry, 0)
    trail: tuple[Point, ...] = ((0, rows[0].entry),)
    for row in rows:
        top = whole.height + _ROW_GAP
        whole.parts.append((row, _LEAD, top))
        whole.wires.append((*trail, (trail[-1][0], top + row.entry), (_LEAD, top + row.entry)))
        whole.height, whole.exit = top + row.height, top + row.exit
        right, between = _LEAD + row.width, whole.height + _ROW_GAP / 2
        trail = (
            (right, whole.exit),
            (right + _GAP, whole.exit),
            (right + _GAP, between),
            (_LEAD - _GAP, between),
        )
    whole.wires.append((trail[0], (whole.width, whole.exit)))
    return whole


def _side_by_side(parts: list[_Figure], bubble: Shape) -> _Figure:
    tops = [0.0]
    for part in parts:
        tops.append(tops[-1] + part.height + _GAP)
    widest, radius = max(part.width for part in parts), bubble.width / 2
    cx, cy = _LEAD + widest + _GAP + radius, median(top + part.exit for top, part in zip(tops, parts, strict=False))
    lift = max(0.0, radius - cy)
    cy += lift
    entries = [top + lift + part.entry for top, part in zip(tops, parts, strict=False)]
    entry, bus = median(entries), _DOT / 2
    whole = _Figure(cx + radius, max(tops[-1] - _GAP + lift, cy + radius), entry, cy)
    whole.shapes += [bubble.moved(cx - radius, cy - radius)]
    whole.forks.append((bus, entry))
    whole.wires += [((0, entry), (bus, entry)), ((bus, entries[0]), (bus, entries[-1]))]
    for top, part in zip(tops, parts, strict=False):
        x, top = _LEAD + (widest - part.width) / 2, top + lift
        whole.parts.append((part, x, top))
        whole.wires.append(((bus, top + part.entry), (x, top + part.entry)))
        start, rise = (x + part.width, top + part.exit), top + part.exit - cy
        if abs(rise) < radius:
            whole.wires.append((start, (cx - math.sqrt(radius**2 - rise**2), start[1])))
        else:
            whole.wires.append((start, (cx, start[1]), (cx, cy + math.copysign(radius, rise))))
    return whole


def _framed(inner: _Figure, title: Shape) -> _Figure:
    width, top = max(inner.width, title.width) + 2 * _PAD, title.height + _PAD
    x, height = (width - inner.width) / 2, top + inner.height + _PAD
    entry, leaving = top + inner.entry, top + inner.exit
    shapes = [Shape("frame" if title.bold else "group", 0, 0, width, height, key=title.key), title.moved(_PAD, 3)]
    wires: list[tuple[Point, ...]] = [
        ((0, entry), (x, entry)),
        ((x + inner.width, leaving), (width, leaving)),
    ]
    return _Figure(width, height, entry, leaving, shapes, wires, parts=[(inner, x, top)])
