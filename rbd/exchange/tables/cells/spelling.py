"""Compares words so that letter case, accents, spaces and punctuation do not matter."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from functools import lru_cache


def _unaccented(text: str) -> str:
    """Return a text in lower case and without accents, with λ and β written as words."""
    letters = unicodedata.normalize("NFKD", text).casefold().replace("λ", " lambda ").replace("β", " beta ")
    return letters if letters.isascii() else "".join(char for char in letters if not unicodedata.combining(char))


@lru_cache(maxsize=8192)
def spelling_key(text: str) -> str:
    """Return the form in which texts are compared. A text of signs alone, such as an arrow, keeps its signs.

    >>> spelling_key("Prüf-Intervall"), spelling_key(" -> ")
    ('prufintervall', '->')
    """
    return re.sub(r"[\W_]+", "", _unaccented(text)) or text.strip()


def split_words(text: str) -> list[str]:
    """Return the words of a text, in lower case and without accents."""
    return re.findall(r"[^\W_]+", _unaccented(text))


def by_spelling(table: Mapping[str, str]) -> dict[str, str]:
    """Turn a table from each word to its spellings, which commas separate, into one from each spelling to its word."""
    return {spelling_key(spelling): word for word, spellings in table.items() for spelling in spellings.split(",")}
