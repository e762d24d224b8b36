"""The votes and networks of one block's expression."""

from __future__ import annotations

import re
from collections.abc import Mapping
from itertools import count
from typing import Any

from lark import Token

from rbd.errors import Location
from rbd.language.words import Syntax, Words, head_and_arguments, is_rule
from rbd.model.declarations import (
    SERIES_WORDS,
    NetworkDeclaration,
    Reference,
    VoteDeclaration,
)
from rbd.model.names import suggestion
from rbd.model.parameters import Value

_VOTING = re.compile(r"(\d{1,7})oo(\d{1,7})", re.ASCII)
_HEADS = (*SERIES_WORDS, "parallel", "isolate", "connect")


class Expressions:
    def __init__(self, words: Words) -> None:
        self.words = words
        self.declared = words.declared

    def declare(self, name: Reference, body: Syntax | Token) -> None:
        if isinstance(body, Token):
            alias = VoteDeclaration(name.name, True, 1, (self.words.name(body),), {}, name.location, series=True)
            self.declared.blocks.append(alias)
            return
        keys = (self.declared.fresh_key(name.name, number) for number in count(1))
        pending = [(name.name, body)]
        while pending:
            key, call = pending.pop()
            head, arguments = head_and_arguments(call)
            named = key == name.name
            at = name.location if named else self.words.at(head)
            values = self.words.values([item for item in arguments if is_rule(item, "parameter")], key, "vote")
            operands = [item for item in arguments if not is_rule(item, "parameter")]
            if head.lower() in ("isolate", "connect"):
                self._network(key, named, head, operands, values, at)
                continue
            children, nested = [], []
            for item in operands:
                if isinstance(item, Token):
                    children.append(self.words.name(item))
                elif item.data == "call":
                    children.append(Reference(next(keys), self.words.at(item)))
                    nested.append((children[-1].name, item))
                else:
                    self.words.fault(item, "Square brackets list junctions, in isolate and connect only.")
            pending += reversed(nested)
            m = self._needed(head, len(children), values)
            series, assembly = head.lower() in SERIES_WORDS, head.lower() == "assembly"
            self.declared.blocks.append(
                VoteDeclaration(key, named, m, tuple(children), values, at, series, assembly=assembly)
            )

    def _needed(self, head: Token, children: int, values: Mapping[str, Value]) -> int:
        """How many children must work, after checking the vote's head against them."""
        word = head.lower()
        voting = _VOTING.fullmatch(word)
        m, n = (int(voting[1]), int(voting[2])) if voting else (children if word in SERIES_WORDS else 1, children)
        if not voting and word not in _HEADS:
            self.words.fault(head, _unknown_head(head))
        elif not 1 <= m <= n and voting:
            mend = f"Did you mean {n}oo{m}?" if n and m else ""
            self.words.fault(head, f"{head} is no vote: in MooN, M lies between 1 and N. {mend}".strip())
        elif children != n:
            self.words.fault(head, f"{head} needs {n} children but has {children}. Mend the list or the vote.")
        elif not children:
            self.words.fault(head, f"{head} needs at least one child.")
        elif word in SERIES_WORDS and values:
            mend = f"Write {n}oo{n}(...) to give it {next(iter(values))}."
            self.words.fault(head, f"A series has no common cause and no staggering. {mend}")
        return m

    def _network(
        self,
        key: str,
        named: bool,
        head: Token,
        ends: list[Any],
        values: dict[str, Value],
        at: Location | None,
    ) -> None:
        if len(ends) != 2 or any(is_rule(end, "call") for end in ends):
            self.words.fault(head, f"{head} takes two ends, each a junction or a [list], as in {head}(inlet, outlet).")
            self.declared.blocks.append(VoteDeclaration(key, named, 1, (), values, at))
            return
        lists = (end if isinstance(end, Token) else end.children[0] for end in ends)
        sources, sinks = (tuple(self.words.names(names, self.declared.junctions)) for names in lists)
        self.declared.blocks.append(NetworkDeclaration(key, named, head.lower(), sources, sinks, values, at))


def _unknown_head(head: str) -> str:
    if diagnosed := re.fullmatch(r"(\d+oo\d+)d", head.lower()):
        return (
            f"{head} is not a vote. Write {diagnosed[1]}, with each channel's lambda_dd and an on_detected that says "
            "what a detected failure does. For a certified unit, give its own pfd, pfh and hft instead."
        )
    if slip := re.fullmatch(r"([1-9]\d*?)(?:[0oо°ο]{2}|of|o|/)([1-9]\d*)", head.lower()):
        return f"{head} is not a vote. Write {slip[1]}oo{slip[2]}, with two letters o."
    hint = suggestion(head, _HEADS) or " Write MooN (such as 2oo3), series, assembly, parallel, isolate or connect."
    return f"{head} is not a vote.{hint}"
