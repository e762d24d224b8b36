"""Parses a text that is being edited, at the cost of the statements that changed."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence

from lark import Token, Tree

from rbd import limits
from rbd.errors import ModelError, Source
from rbd.language.parser import parse_statements, separators_in
from rbd.language.words import Syntax


class Reparser:
    """Gives what ``parse_statements`` would. Its trees hold only until it is called again."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._statements: list[Syntax] = []

    def __call__(self, source: Source) -> list[Syntax]:
        is_near_limits = separators_in(source.text) >= limits.COMPONENTS  # those are on the whole text
        statements = None if is_near_limits or not self._statements else self._patched(source)
        self._statements = parse_statements(source) if statements is None else statements
        self._lines = source.lines
        return self._statements

    def _patched(self, source: Source) -> list[Syntax] | None:
        """None if the changed statements do not parse by themselves, as when they open a bracket."""
        old, new, statements = self._lines, source.lines, self._statements
        same_before = _alike(old, new)
        same_after = _alike(old[same_before:][::-1], new[same_before:][::-1])
        first = max(bisect_right(statements, same_before, key=lines_before) - 1, 0)
        end = bisect_left(statements, len(old) - same_after, key=lines_before)
        shift = len(new) - len(old)
        start = lines_before(statements[first]) if first else 0
        stop = lines_before(statements[end]) + shift if end < len(statements) else len(new)
        try:
            changed = parse_statements(Source(source.name, "\n" * start + "\n".join(new[start:stop])))
        except ModelError:
            return None
        if shift:
            _move(statements[end:], shift)
        return [*statements[:first], *changed, *statements[end:]]


def lines_before(statement: Syntax) -> int:
    """A keyword is left out of the tree, but what follows it stands on the same line."""
    item: Syntax | Token = statement
    while isinstance(item, Tree):
        item = item.children[0]
    return (item.line or 1) - 1


def _alike(old: Sequence[str], new: Sequence[str]) -> int:
    differing = (index for index, (one, other) in enumerate(zip(old, new, strict=False)) if one != other)
    return next(differing, min(len(old), len(new)))


def _move(statements: Iterable[Syntax], lines: int) -> None:
    pending = list(statements)
    while pending:
        for child in pending.pop().children:
            if isinstance(child, Tree):
                pending.append(child)
            elif child is not None:
                child.line += lines
