"""Small edits of a model's text, which leave its comments and layout alone."""

from __future__ import annotations

import re
from typing import NamedTuple

from rbd.errors import Location, Source
from rbd.language.typography import plain_model_text
from rbd.language.writer import spelt
from rbd.model.declarations import ComponentDeclaration

_PIECE = re.compile(r'"(?:[^"\\\n]|\\.)*"|#[^\n]*|\S|\n')


class Span(NamedTuple):
    start: int
    end: int


def span_of(place: Location) -> Span:
    start = sum(len(line) + 1 for line in place.source.lines[: place.line - 1]) + place.column - 1
    return Span(start, start + place.length)


def replaced(text: str, span: Span, new: str) -> str:
    return text[: span.start] + new + text[span.end :]


def with_statement(source: Source, tag: str, parameter: str, value: str) -> str:
    """A last line for a tag that has no statement yet."""
    ended = source.text if source.text.endswith("\n") else source.text + "\n"
    return f"{ended}{spelt(tag)}: ({parameter} = {value})\n"


def with_own_value(declared: ComponentDeclaration, parameter: str, value: str) -> str:
    """Give one tag a value. If its statement lists other tags too, it moves to a line of its own beneath."""
    assert declared.location
    text, name = declared.location.source.text, span_of(declared.location)
    line_start = name.start - declared.location.column + 1
    colon, bracket, end = _parts_of_statement(text, name.end)
    stated = declared.values.get(parameter)
    if stated and stated.location:
        at, new = span_of(stated.location), value
    elif bracket is None:
        at, new = Span(end, end), f"({parameter} = {value})"
    else:
        at, new = Span(bracket + 1, bracket + 1), f"{parameter} = {value}" + ", " * bool(declared.values)
    before, after = text[line_start : name.start], text[name.end : colon]
    if not (before.strip() or after.strip()):
        return replaced(text, at, new)
    others = before + after.lstrip()[1:].lstrip() if after.strip() else before.rstrip()[:-1].rstrip()
    indent = before[: len(before) - len(before.lstrip())]
    own = indent + text[name.start : name.end] + text[colon : at.start] + new + text[at.end : end]
    line_end = (text + "\n").index("\n", end)
    return f"{text[:line_start]}{others}{text[colon:line_end]}\n{own}{text[line_end:]}"


def _parts_of_statement(text: str, start: int) -> tuple[int, int | None, int]:
    """From within a statement's tags: its colon, its opening bracket if it has one, and its end before any comment."""
    colon, bracket, end, depth = None, None, start, 0
    for piece in _PIECE.finditer(plain_model_text(text), start):
        mark = piece[0]
        if mark == "\n" and not depth:
            break
        if mark == ":" and colon is None:
            colon = piece.start()
        if mark == "(" and bracket is None:
            bracket = piece.start()
        depth += (mark == "(") - (mark == ")")
        if mark[0] not in "#\n":
            end = piece.end()
    assert colon is not None
    return colon, bracket, end
