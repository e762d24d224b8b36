"""Warnings and notes, and the grouping that keeps a large model from burying them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rbd.errors import printable


def listing(names: Sequence[str], most: int | None = 6) -> str:
    """Join names for a message.

    >>> listing(["A", "B", "C", "D"], most=2)
    'A, B and 2 more'
    """
    if most is None or len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most:,} more"


class Notice(str):
    """A warning: a text, and the things that it holds for. It reads as one string.

    A *note* explains a result rather than doubting the input, and is printed with that result.
    """

    text: str
    subjects: tuple[str, ...]
    note: bool

    def __new__(cls, text: str, subjects: Iterable[str] = (), note: bool = False) -> Notice:
        names = tuple(dict.fromkeys(subjects))
        notice = super().__new__(cls, printable(f"{text}: {listing(names, 12)}" if names else text))
        notice.text, notice.subjects, notice.note = text, names, note
        return notice

    def __getnewargs__(self) -> tuple[str, tuple[str, ...], bool]:  # type: ignore[override]
        return self.text, self.subjects, self.note

    def in_full(self) -> str:
        """The notice with every subject, however many there are."""
        return printable(f"{self.text}: {listing(self.subjects, None)}") if self.subjects else str(self)


def grouped(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Merge the notices that have one text."""
    groups: dict[str, dict[int, Notice]] = {}
    for notice in notices:
        groups.setdefault(notice.text, {})[id(notice)] = notice
    merged = []
    for text, group in groups.items():
        first, *others = group.values()
        subjects = (subject for notice in group.values() for subject in notice.subjects)
        merged.append(Notice(text, subjects, first.note) if others else first)
    return tuple(merged)
