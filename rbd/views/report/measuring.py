"""How much of an A4 page a block takes, in points. The sizes are those of report.typ, and err on the large side."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache

from rbd.views.diagram.scene import text_size
from rbd.views.diagram.sheet import LEGIBLE_SCALE, MILLIMETRE
from rbd.views.report.document import (
    INDENT,
    Block,
    Bullets,
    Cell,
    Column,
    Figure,
    Paragraph,
    Section,
    Span,
    Status,
    Table,
    Text,
    plain,
)

WIDTH_MM = 180
WIDTH, HEIGHT = math.floor(WIDTH_MM * MILLIMETRE), 745.0
TYPE, TABLE_TYPE, DENSE_TYPE = 8.5, 8.0, 7.0
GUTTER = 9.0
POINTER = 50.0
"""The line that says what has gone to the annex."""
_TALLEST_FIGURE = HEIGHT - 70
_LINE, _SUBHEADING, _GAP, _PADDING = 1.3, 22.0, 6.0, 2.3
_WIDEST_WORD, _NARROWEST = 0.3 * WIDTH, 36.0
BOLD = 1.15
_SPACE, _INDENT = 0.32, 8.0
_SIZE = re.compile(r'viewBox="0 0 ([\d.]+) [\d.]+" width="([\d.]+)pt" height="([\d.]+)pt"')


@lru_cache(maxsize=1 << 14)
def ems(word: str) -> float:
    return text_size([word], 1)[0]


def type_size(table: Table) -> float:
    return DENSE_TYPE if table.dense else TABLE_TYPE


def _words(cell: Cell, size: float) -> tuple[float, ...]:
    """The width of each, with the space after it."""
    if isinstance(cell, str):
        return _widths(cell, size)
    is_bold = isinstance(cell, Status) or (isinstance(cell, Span) and cell.role == "strong")
    is_indented = isinstance(cell, tuple) and cell[:1] == (INDENT,)
    return (_INDENT,) * is_indented + _widths(plain(cell), size * BOLD if is_bold else size)


@lru_cache(maxsize=1 << 14)
def _widths(line: str, size: float) -> tuple[float, ...]:
    return tuple(size * (ems(word) + _SPACE) for word in line.split(" ") if word)


def _lines(cell: Cell, size: float, width: float) -> int:
    words, room = _words(cell, size), width + _SPACE * size + 0.01
    if sum(words) <= room:
        return 1
    count, used = 1, 0.0
    for word in words:
        if used and used + word > room:
            count, used = count + 1, 0.0
        extra = math.ceil(word / room) - 1
        count, used = count + extra, room if extra else used + word
    return count


def row_lines(table: Table, widths: Sequence[float]) -> list[int]:
    """The most lines that the headings, and then each row, can take."""
    size, rooms = type_size(table), [width - GUTTER for width in widths]
    rows: list[Sequence[Cell]] = [[Span(column.heading, "strong") for column in table.columns], *table.rows]
    return [max([_lines(cell, size, room) for cell, room in zip(row, rooms, strict=True)]) for row in rows]


def column_widths(table: Table) -> list[float]:
    """They fill the page. Each column has room for its longest word, and the rest goes to those that would wrap."""
    size = type_size(table)
    least, most = [], []
    for index, column in enumerate(table.columns):
        cells = {_words(row[index], size) for row in table.rows}
        heading = _words(Span(column.heading, "strong"), size)
        longest = max((word for words in (heading, *cells) for word in words), default=0.0)
        whole = max(map(sum, cells), default=0.0)
        narrowest = max(longest, whole) if column.holds in ("numbers", "code") else min(longest, _WIDEST_WORD)
        fixed = (column.width or 0) * WIDTH
        least.append(fixed or narrowest + GUTTER)
        most.append(fixed or min(WIDTH, max(narrowest, whole, sum(heading) * (not table.dense)) + GUTTER))
    if sum(least) > WIDTH:
        return _narrowed(table, least)
    if sum(most) <= WIDTH:
        weights = [_weight(column) for column in table.columns]
        spare = (WIDTH - sum(most)) / (sum(weights) or 1)
        return [width + spare * weight for width, weight in zip(most, weights, strict=True)]
    return _shared_out(least, most)


def _narrowed(table: Table, least: list[float]) -> list[float]:
    """Words are broken, the longest first, so that figures need not be."""
    floors = [
        width if column.holds == "numbers" else min(width, _NARROWEST)
        for column, width in zip(table.columns, least, strict=True)
    ]
    return _shared_out(floors, least) if sum(floors) < WIDTH else [width * WIDTH / sum(floors) for width in floors]


def _shared_out(least: list[float], most: list[float]) -> list[float]:
    """The columns that want least are served first, each up to an equal share of what is left."""
    widths, spare = list(least), WIDTH - sum(least)
    order = sorted(range(len(least)), key=lambda index: most[index] - least[index])
    for served, index in enumerate(order):
        given = min(most[index] - least[index], spare / (len(order) - served))
        widths[index] += given
        spare -= given
    return widths


def is_legible(figure: Figure) -> bool:
    """Whether a diagram fits one page, in type that can be read."""
    natural, width, height = _size(figure)
    return height <= _TALLEST_FIGURE and width / natural >= 0.8 * LEGIBLE_SCALE


def fitted_size(figure: Figure) -> dict[str, float]:
    """Its own width and height, or less if they pass those of the page."""
    _, width, height = _size(figure)
    scale = min(1, WIDTH / width, _TALLEST_FIGURE / height)
    return {"width": width * scale, "height": height * scale}


def _size(figure: Figure) -> list[float]:
    found = _SIZE.search(figure.svg)
    return [float(number) for number in found.groups()] if found else [WIDTH, WIDTH, HEIGHT]


def heading_height(title: Text) -> float:
    return 12 + 16 * _lines(Span(plain(title), "strong"), 12.5, WIDTH)


def heights(blocks: Sequence[Block]) -> list[float]:
    """That of each piece which a page break cannot part."""
    found: list[float] = []
    held = 0.0
    for block in blocks:
        first, *others = _pieces(block)
        if isinstance(block, Paragraph) and block.role == "lead":
            held += first + sum(others)
        else:
            found += [held + first, *others]
            held = 0.0
    return [*found, held] if held else found


def _pieces(block: Block) -> list[float]:
    match block:
        case Section():
            first, *others = heights(block.blocks) or [0.0]
            return [_SUBHEADING + first + sum(others)] if block.paging else [_SUBHEADING + first, *others]
        case Paragraph():
            size = 11.5 if block.role in ("description", "headline") else TYPE
            return [size * _LINE + _GAP, *[size * _LINE] * (_lines(block.text, size, WIDTH) - 1)]
        case Bullets():
            return [2 * _GAP, *(TYPE * _LINE * _lines(item, TYPE, WIDTH - 30) + _PADDING for item in block.items)]
        case Figure():
            return [_size(block)[2] + _GAP]
        case Table():
            return _rows(block)
        case _:
            return [HEIGHT]


def _rows(table: Table) -> list[float]:
    size = type_size(table)
    head, *body = (_PADDING + size * _LINE * lines for lines in row_lines(table, column_widths(table)))
    return [_GAP + head + sum(body[:1]), *body[1:]]


def pages(pieces: Iterable[float]) -> int:
    """Each new page leaves room for a table's headings to be repeated."""
    count, used = 1, 0.0
    for height in pieces:
        if used + height > HEIGHT:
            count, used = count + math.ceil(height / HEIGHT), _SUBHEADING
        used += height
    return count


def _weight(column: Column) -> int:
    """Its claim on the spare width."""
    if column.width:
        return 0
    return 4 if column.holds == "prose" else 1
