"""A quick scanner for the grammar's terminals, which feeds Lark's parser.

Lark's own lexer is most of the time that reading a large model takes. This one matches the same terminals in the
same order, and gives up at the first fault, which Lark's lexer then explains.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import cache

from lark import Lark, Token
from lark.parsers.lalr_interactive_parser import InteractiveParser


class NoTokenError(Exception):
    """Nothing that the parser can take stands here."""


@cache
def _scanner(lark: Lark, accepted: frozenset[str]) -> re.Pattern[str]:
    """What is ignored, and then one of some terminals, in Lark's order of precedence."""
    ordered = sorted(
        lark.terminals, key=lambda it: (-it.priority, -it.pattern.max_width, -len(it.pattern.value), it.name)
    )
    ignored = "|".join(item.pattern.to_regexp() for item in ordered if item.name in lark.ignore_tokens)
    wanted = "|".join(f"(?P<{item.name}>{item.pattern.to_regexp()})" for item in ordered if item.name in accepted)
    return re.compile(f"(?:{ignored})*+(?:{wanted})")


def tokens(text: str, lark: Lark, parser: InteractiveParser, always: Iterable[str]) -> Iterator[Token]:
    """Which terminals are tried depends on the parser's state, so each token must be fed to it before the next."""
    states = parser.parser_state.state_stack
    scanners = {}
    position, line, line_start = 0, 1, 0
    while position < len(text):
        if states[-1] not in scanners:
            accepted = frozenset([*parser.choices(), *always])  # type: ignore[no-untyped-call]
            scanners[states[-1]] = _scanner(lark, accepted).match
        found = scanners[states[-1]](text, position)
        if found is None:
            raise NoTokenError
        kind = str(found.lastgroup)
        start, position = found.span(kind)
        token = str.__new__(Token, value := text[start:position])  # Token() itself takes three times as long
        token.type, token.value, token.line, token.column = kind, value, line, start - line_start + 1
        token.start_pos = token.end_line = token.end_column = token.end_pos = None
        if "\n" in value:
            line, line_start = line + value.count("\n"), start + value.rindex("\n") + 1
        yield token
