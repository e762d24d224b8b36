"""The cells that give a function's logic, turned into the syntax that the language would have for it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from lark import Token, Tree

from rbd.errors import Location, ModelError, Source
from rbd.exchange.tables.measures import voting_in
from rbd.exchange.tables.sheet import Sheet
from rbd.exchange.tables.vocabulary import TAGS, VOTING
from rbd.language.parser import parse_statements
from rbd.language.words import Syntax, head_and_arguments, is_rule, unquote
from rbd.model.declarations import SERIES_WORDS

Item = Syntax | Token

_EXPRESSION = re.compile(r'(?:\b\d+oo\d+d?|\b(?:series|assembly|parallel|isolate|connect))\s*\(|["“]', re.IGNORECASE)
_VOTE_WITHIN = re.compile(
    r"\s*\((\d[^()]{1,12})\)\s*$|^(\d+oo\d+)(?::\s*|\s+(?![\s(]))|\s(\d+oo\d+)\s*$", re.IGNORECASE
)
_NETWORKS = ("isolate", "connect")


@dataclass
class Subsystem:
    """The columns of one subsystem. ``name`` is empty where the rows say which it is."""

    name: str
    tags: list[int] = field(default_factory=list)
    voting: int | None = None
    parameters: list[int] = field(default_factory=list)


def subsystems_of(sheet: Sheet) -> list[Subsystem]:
    """A column that names no subsystem belongs to the one before it, but a lone beta belongs to all."""
    of_votes = {column: item.name for column, item in sheet.parameters.items() if item.holder == "vote"}
    columns = [at for at, item in sorted(sheet.headings.items()) if item.meaning in (TAGS, VOTING) or at in of_votes]
    found: list[Subsystem] = []
    common = []
    for column in columns:
        meaning, _, _, name = sheet.headings[column]
        if column in of_votes and not name and list(of_votes.values()).count(meaning) == 1:
            common.append(column)
            continue
        latest = next((other for other in reversed(found) if name in ("", other.name) or not other.tags), None)
        is_closed = latest is not None and bool(latest.tags) and _is_full(latest, meaning, name)
        if latest is None or is_closed or (latest.name and name and latest.name != name):
            found.append(latest := Subsystem(name))
        latest.name = latest.name or name
        if meaning == TAGS:
            latest.tags.append(column)
        elif meaning == VOTING:
            latest.voting = column
        else:
            latest.parameters.append(column)
    for subsystem in found:
        subsystem.parameters += common
    return found


def _is_full(subsystem: Subsystem, meaning: str, name: str) -> bool:
    if meaning == TAGS:
        return (subsystem.voting or 0) > subsystem.tags[0] or name != subsystem.name
    return meaning == VOTING and subsystem.voting is not None


def is_expression(text: str) -> bool:
    return _EXPRESSION.search(text) is not None


def without_vote(text: str) -> tuple[str, str]:
    """The tags and the voting of a cell that holds both.

    >>> without_vote("PT-1A/B/C (2oo3)")
    ('PT-1A/B/C', '2oo3')
    """
    found = _VOTE_WITHIN.search(text) if len(text) < 1000 else None
    voting = voting_in(found[found.lastindex or 0]) if found else None
    return (text.replace(found[0], "", 1), voting) if found and voting else (text, "")


def token(text: str, at: Location, kind: str = "WORD") -> Token:
    """Its line and column are the cell's, so whatever is declared from it points there."""
    return Token(kind, text, line=at.line, column=at.column)


def call(head: str, items: Sequence[Item], at: Location) -> Syntax:
    return Tree("call", [token(head, at), Tree("arguments", list(items))])


@lru_cache(maxsize=256)
def _parsed(text: str) -> Syntax:
    statements = parse_statements(Source("cell", f"series({' '.join(text.split())})"))
    if len(statements) != 1 or statements[0].data != "bare_call":
        raise ModelError.at(None, "Its brackets do not pair up.")
    tree: Any = statements[0].children[0]
    return tree  # type: ignore[no-any-return]


def expression_items(text: str, at: Location, names: Callable[[str, bool], list[str]]) -> list[Item]:
    """The items of a cell in the language. ``names`` gives what a name, quoted or not, stands for."""
    try:
        tree = _parsed(text)
    except ModelError as error:
        raise ModelError.at(at, f"This expression cannot be read. {error.problems[0].message}") from None
    top: list[Item] = []
    pending: list[tuple[Syntax, list[Any], bool]] = [(tree.children[1], top, True)]
    while pending:
        original, copy, holds_tags = pending.pop()
        for child in original.children:
            if isinstance(child, Tree):
                copy.append(Tree(child.data, []))
                of_votes = child.data == "arguments" and str(original.children[0]).lower() not in _NETWORKS
                pending.append((child, copy[-1].children, of_votes))
            elif holds_tags:
                copy += [token(name, at) for name in names(unquote(child), child.type == "STRING")]
            else:
                copy.append(token(child.value, at, child.type))
    return top


def outermost_votes(items: Sequence[Item]) -> Iterator[Syntax]:
    """The votes and networks that no other holds. A series is none."""
    pending = list(items)
    while pending:
        item = pending.pop()
        if isinstance(item, Tree) and is_rule(item, "call"):
            head, arguments = head_and_arguments(item)
            if head.lower() in (*SERIES_WORDS, "1oo1"):
                pending += arguments
            else:
                yield item
