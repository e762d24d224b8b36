"""Plain-text tables and paragraphs."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

from rbd.errors import printable

WIDTH = 100


def width_of(text: str) -> int:
    """The columns that a terminal gives to a text."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.category(char) in ("Mn", "Me", "Cf") else 1 + (unicodedata.east_asian_width(char) in "WF")
        for char in text
    )


def table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "", indent: int = 2) -> str:
    """``align`` has ``<`` or ``>`` for each column. By default the first is left and the rest are right."""
    cells = [[printable(cell) for cell in row] for row in ([header, *rows] if header else rows)]
    widths = [min(60, max(map(width_of, column))) for column in zip(*cells, strict=True)]
    align = (align or "<").ljust(len(widths), ">")
    lines = []
    for row in cells:
        padded = []
        for cell, width, side in zip(row, widths, align, strict=True):
            gap = " " * (width - width_of(cell))
            padded.append(cell + gap if side == "<" else gap + cell)
        lines.append((" " * indent + "   ".join(padded)).rstrip())
    return "\n".join(lines)


def paragraph(text: str, lead: str = "") -> str:
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def sections(*parts: str) -> str:
    """The parts that are not empty, with a blank line between them."""
    return "\n\n".join(part for part in parts if part)
