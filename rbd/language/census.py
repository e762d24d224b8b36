"""Counts a text's components without parsing it, so that a model far too large is refused at once."""

from __future__ import annotations

import re

from rbd.model.names import fold

_NAME = r"[^\s,()\[\]:=]++"
_QUOTE_OR_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.|"")*+"?|#[^\n]*')
_PUNCTUATION = re.compile(r'[\s,()\[\]:=#"\\]')
_TABLE = re.compile(r'\n[ \t]*+(?:components|workbook)[ \t]*+"', re.IGNORECASE)
_BLOCK = re.compile(rf"\n[ \t]*+({_NAME})[ \t]*+=")
_TYPE_OF_PARTS = re.compile(rf"\n[ \t]*+type[ \t]++{_NAME}[ \t]*+=[^(\n]*+\((?:[^()]++|\([^()]*+\))*+\)")
_PIPE_OR_REASON = re.compile(r"\n[ \t]*+(?:pipe|justify|doubt)[ \t]++[^\s,:=(][^\n]*+")
_ENDS_OR_MEMBERS = re.compile(r"(?:isolate|connect|beta|β)\s*+\([^()]*+\)")
_BROKEN_PARAMETER = re.compile(r"=[ \t]*+\n\s*+")
_LISTED = re.compile(rf"[(,\n][ \t]*+({_NAME})(?=\s*+[,):])")


def fewest_components(text: str) -> int:
    """The names that are declared or stand in a vote, and are no block. The model has at least so many components.

    Whatever may not be one is left out: a valve on a pipe counts only if a route passes it, and a table can make
    any name a block.

    >>> fewest_components('A, B: (pfd = 0.01)\\nPair = 1oo2(a, "B")\\nTop = series(Pair, C, isolate(inlet, outlet))')
    3
    """
    text = f"\n{text}"
    if _TABLE.search(text):
        return 0
    text = fold(_QUOTE_OR_COMMENT.sub(_bare, text))
    blocks = set(_BLOCK.findall(text))
    text, has_parts = _TYPE_OF_PARTS.subn("", text)
    text = _ENDS_OR_MEMBERS.sub("()", _PIPE_OR_REASON.sub("", text))
    tags = set(_LISTED.findall(_BROKEN_PARAMETER.sub("=", text))) - blocks
    return sum("/" not in tag for tag in tags) if has_parts else len(tags)


def _bare(piece: re.Match[str]) -> str:
    """A quoted name as a bare one. Two names may thus become one, but never one two."""
    return "" if piece[0].startswith("#") else _PUNCTUATION.sub("", fold(piece[0])) or "_"
