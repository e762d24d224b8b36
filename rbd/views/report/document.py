"""A document as plain data, for a writer of any format to set.

Every string is text and never markup. A role says what a part is for, and each writer chooses its look.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

if TYPE_CHECKING:
    from sympy import Expr, Rel, Symbol

    from rbd.analysis.derivation.notation import Notation, Rank

Tone = Literal["good", "caution", "bad", "neutral"]


@dataclass(frozen=True)
class Span:
    text: str
    role: Literal["strong", "unbroken", "indented", "subscript"]


INDENT = Span("", "indented")


@dataclass(frozen=True)
class Status:
    """A finding in a word or two, marked to catch the eye."""

    text: str
    tone: Tone


@dataclass(frozen=True)
class Link:
    """It leads to the section that has this anchor."""

    text: str
    anchor: str


@dataclass(frozen=True)
class Maths:
    """A relation, or the parts of a sum in their order. A writer sets it with a ``Notation`` of these ranks."""

    content: Rel | tuple[Expr, ...]
    ranks: Mapping[Symbol, Rank] = field(repr=False)

    def written(self, style: type[Notation]) -> str:
        notation = style(self.ranks)
        return notation.write(*self.content) if isinstance(self.content, tuple) else notation.condition(self.content)


@dataclass(frozen=True)
class Bar:
    """It fills a share, from 0 to 1, of its cell."""

    share: float


Inline: TypeAlias = str | Span | Status | Link | Maths
Text: TypeAlias = Inline | tuple[Inline, ...]
Cell: TypeAlias = Text | Bar


@dataclass(frozen=True)
class Paragraph:
    """A ``lead`` stays with what follows it. ``navigation`` is for a screen, and is not printed."""

    text: Text
    role: Literal["headline", "description", "caption", "lead", "aside", "navigation"] | None = None


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]
    role: Literal["warnings", "aside", "maths"] | None = None


@dataclass(frozen=True)
class Column:
    """Only ``prose`` may break within a word. ``width`` is a share of the table's."""

    heading: str
    holds: Literal["prose", "words", "numbers", "maths", "code"] = "prose"
    width: float | None = None


@dataclass(frozen=True)
class Table:
    """A ``form`` leaves room to write in. A table with an ``index`` name is the reader's way to the sections.

    A ``dense`` one is in smaller type.
    """

    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    form: bool = False
    index: str | None = None
    dense: bool = False


@dataclass(frozen=True)
class Contents:
    """The way to each section. A writer that has pages gives their numbers."""

    entries: Sequence[Link]


@dataclass(frozen=True)
class Figure:
    """An SVG file. One that has no description speaks by its own text, and its ids are unique in the document."""

    svg: str = field(repr=False)
    description: str | None = None


@dataclass(frozen=True)
class Equation:
    """``left`` equals each of ``forms``, for the reason in the caption."""

    caption: str
    left: Maths
    forms: Sequence[Maths]


@dataclass(frozen=True)
class Section:
    """Its level is its depth in the document."""

    title: Text
    blocks: Sequence[Block]
    anchor: str | None = None
    paging: Literal["new-page", "one-page"] | None = None
    running_name: str = ""
    """It stands at the foot of the section's pages."""


Block: TypeAlias = Paragraph | Bullets | Table | Contents | Figure | Equation | Section


@dataclass(frozen=True)
class Document:
    """``front`` stands under the title, and ``reference`` at the foot of each page."""

    title: str
    sections: Sequence[Section]
    front: Sequence[Block] = ()
    reference: str = ""


def plain(text: Cell) -> str:
    """The words alone. A bar and a formula have none."""
    if isinstance(text, str):
        return text
    if isinstance(text, tuple):
        return "".join(map(plain, text))
    return "" if isinstance(text, Bar | Maths) else text.text
