"""Undoes what word processors and PDFs do to text, one character for one so that columns hold."""

import re

from rbd.model.names import DASHES, FULL_WIDTH

SPACES = "\xa0\u2000\u2001\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u202f\u205f\u3000"
_PLAIN = str.maketrans(
    {
        **dict.fromkeys(SPACES, " "),
        **dict.fromkeys(DASHES, "-"),
        **FULL_WIDTH,
    }
)
_PIECE = re.compile(r'"(?:[^"\\\n]|\\.){0,10000}"|#[^\n]*|[“”„](?P<quoted>[^“”"\n]*)[“”"]|(?P<odd>[^\x00-\x7f])')


def plain(text: str) -> str:
    """Plain spaces, dashes and punctuation."""
    return text if text.isascii() else text.translate(_PLAIN)


def plain_model_text(text: str) -> str:
    """The same, and straight quotes, leaving comments and what stands between quotes as typed."""
    return text if text.isascii() else _PIECE.sub(_straighten, text)


def _straighten(piece: re.Match[str]) -> str:
    if piece["quoted"] is not None:
        return f'"{piece["quoted"]}"'
    return plain(piece[0]) if piece["odd"] else piece[0]
