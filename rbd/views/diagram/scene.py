"""A picture as shapes and wires at known places. Units are points, and y runs downward."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

INK, FAINT, ACCENT = "#1b1f24", "#6a737d", "#b34700"
TINT = "#e8eef7"
LINE_HEIGHT = 1.25
HEAVY = 2.2
_BOLD_WIDTH = 1.15
_LONGEST_TAG_LINE = 13.5
"""In ems, which is about 20 characters."""

Point = tuple[float, float]


class Shape(NamedTuple):
    """``kind`` is box, junction (a rounded box), bubble, valve, frame, group (a dashed frame), text or caption.

    A text is set to the left, and a caption is centred.
    """

    kind: str
    x: float
    y: float
    width: float
    height: float
    lines: tuple[str, ...] = ()
    size: float = 10
    tooltip: str = ""
    fill: str = "white"
    ink: str = INK
    bold: bool = False
    """Bold type for a text, and a heavy border for the rest."""
    key: str = ""
    """The node of the model that it stands for."""
    border: str = INK

    def moved(self, dx: float, dy: float) -> Shape:
        return Shape(self.kind, self.x + dx, self.y + dy, *self[3:])


class Wire(NamedTuple):
    """Straight lines through the points, or if ``curved`` a Bézier spline."""

    points: tuple[Point, ...]
    curved: bool = False
    colour: str = INK
    weight: float = 1
    arrow: Point | None = None

    def moved(self, dx: float, dy: float) -> Wire:
        arrow = self.arrow and (self.arrow[0] + dx, self.arrow[1] + dy)
        points = tuple([(x + dx, y + dy) for x, y in self.points])
        return Wire(points, self.curved, self.colour, self.weight, arrow)


@dataclass
class Scene:
    width: float
    height: float
    shapes: list[Shape] = field(default_factory=list)
    wires: list[Wire] = field(default_factory=list)
    scale: float = 1
    """The size at which the SVG asks to be shown."""

    def place(self, other: Scene, x: float, y: float) -> None:
        self.shapes += (shape.moved(x, y) for shape in other.shapes)
        self.wires += (wire.moved(x, y) for wire in other.wires)
        self.width, self.height = max(self.width, x + other.width), max(self.height, y + other.height)


@lru_cache(maxsize=4096)
def _advance(char: str) -> float:
    """In ems, and no less than in DejaVu Sans, the widest font that a viewer is likely to fall back on."""
    if not char.isascii():
        if unicodedata.category(char) in ("Mn", "Me", "Cf"):
            return 0.0
        return (
            0.4
            if char == "·"
            else 0.66
            if char in "βλ"
            else 1.3
            if ord(char) > 0x1F000
            else 1.1
            if ord(char) > 0x400
            else 0.9
        )
    widths = {"iljI.,:;'| ": 0.34, "ftr()[]-/\\!": 0.42, "mwMW@%": 1.02, "#+<=>^~": 0.84}
    return next(
        (width for chars, width in widths.items() if char in chars),
        0.79 if char.isupper() or char == "&" else 0.64,
    )


def dot(x: float, y: float, diameter: float, colour: str = INK) -> Wire:
    """A filled dot, as a small ring drawn with a broad pen. Graphviz paints wires much faster than shapes."""
    radius = diameter / 4
    reach = radius * 4 / 3  # where the handles of a Bézier curve lie for a half circle
    left, right = x - radius, x + radius
    ring = (
        (left, y),
        (left, y - reach),
        (right, y - reach),
        (right, y),
        (right, y + reach),
        (left, y + reach),
        (left, y),
    )
    return Wire(ring, curved=True, colour=colour, weight=2 * radius)


def bow_tie(valve: Shape) -> tuple[Point, ...]:
    """The symbol of a valve: two triangles, tip to tip."""
    left, top, right, bottom = valve.x, valve.y, valve.x + valve.width, valve.y + valve.height
    return (left, top), (right, bottom), (right, top), (left, bottom), (left, top)


def _ems(line: str) -> float:
    return sum(map(_advance, line))


def wrapped(line: str, size: float, width: float, *, bold: bool = False) -> list[str]:
    """Lines no wider than ``width``, broken after a space where that will do. Joined, they are the line again."""
    return _broken(line, (width - 2) / size / (_BOLD_WIDTH if bold else 1), r"[^ ]+ *| +")


def tag_lines(tag: str) -> list[str]:
    """A long tag in several lines, broken after a space or a separator where it has one."""
    return _broken(tag, _LONGEST_TAG_LINE, r"[^-_/. ]+[-_/. ]*|[-_/. ]+")


def _broken(line: str, room: float, word_pattern: str) -> list[str]:
    if _ems(line) <= room:
        return [line]
    lines, taken = [""], 0.0
    for word in re.findall(word_pattern, line):
        for piece in [word] if _ems(word) <= room else word:
            width = _ems(piece)
            if lines[-1] and taken + width > room:
                lines.append("")
                taken = 0
            lines[-1] += piece
            taken += width
    return lines


def text_size(lines: Sequence[str], size: float) -> Point:
    """Room enough for some lines. It is estimated, because the viewer of an SVG picks the font."""
    return size * max(map(_ems, lines), default=0), size * LINE_HEIGHT * len(lines)


def text(x: float, y: float, lines: Sequence[str], size: float, *, ink: str = INK, bold: bool = False) -> Shape:
    width, height = text_size(lines, size)
    width *= _BOLD_WIDTH if bold else 1
    return Shape("text", x, y, width + 2, height + 1, tuple(lines), size, ink=ink, bold=bold)
