"""Cells that list several tags."""

from __future__ import annotations

import re
from collections.abc import Container

from rbd.language.typography import plain
from rbd.model.names import fold

_SEPARATOR = re.compile(r"[,;\n&+]|\s(?:and|und|et|en|/)\s", re.IGNORECASE)
_MAY_LIST = re.compile(r"[,;&+/\s]")
_LETTER_ENDING = re.compile(r"(.*[\d_. -])[A-Za-z]")
_NUMBER_ENDING = re.compile(r"(.*?)(\d+)([A-Za-z]?)")
_SHORT_NUMBER = re.compile(r"(\d+)([A-Za-z]?)")
_LONGEST_TAG = 100


def written_tags(text: str, whole: Container[str] = ()) -> list[str]:
    """The pieces between commas and the like, with short ones completed. Slashes are left as they are."""
    if not _MAY_LIST.search(text):
        return [text] if text else []
    if fold(" ".join(text.split())) in whole:
        return [" ".join(text.split())]
    tags: list[str] = []
    for piece in filter(None, (" ".join(piece.split()) for piece in _SEPARATOR.split(text))):
        is_own = not tags or fold(piece) in whole
        tags.append(piece if is_own else _sibling(_by_slashes(tags[-1])[-1], piece) or piece)
    return tags


def listed_tags(text: str, whole: Container[str] = ()) -> list[str]:
    """The tags in a cell. ``whole`` holds the folded names that are not to be taken apart.

    >>> listed_tags("PT-1A/B/C"), listed_tags("PT-1A, B"), listed_tags("UV-1801,1802"), listed_tags("XV-1/SOV")
    (['PT-1A', 'PT-1B', 'PT-1C'], ['PT-1A', 'PT-1B'], ['UV-1801', 'UV-1802'], ['XV-1/SOV'])
    """
    pieces = written_tags(text, whole)
    return [
        tag
        for piece in pieces
        for tag in (_by_slashes(piece) if "/" in piece and fold(piece) not in whole else [piece])
    ]


def _by_slashes(text: str) -> list[str]:
    first, *others = (piece.strip() for piece in text.split("/"))
    tags = [first]
    for piece in others:
        tag = _sibling(tags[-1], piece) or (piece if _is_alike(tags[-1], piece) else None)
        if tag is None or tag in tags:
            return [text]
        tags.append(tag)
    return tags


def _sibling(tag: str, ending: str) -> str | None:
    """The tag with another last letter or number. A tag that is only a number has no short form."""
    if len(tag) > _LONGEST_TAG:
        return None
    if len(ending) == 1 and ending.isalpha():
        stem = _LETTER_ENDING.fullmatch(tag)
        return stem[1] + ending if stem else None
    long, short = _NUMBER_ENDING.fullmatch(tag), _SHORT_NUMBER.fullmatch(ending)
    if not (long and short and long[1]) or bool(long[3]) != bool(short[2]):
        return None
    return long[1] + long[2][: -len(short[1])] + ending


def _is_alike(tag: str, other: str) -> bool:
    return all(re.fullmatch(r"(?=.*\d).*[A-Za-z]{2}.*", text[:_LONGEST_TAG]) for text in (tag, other)) and (
        re.sub(r"[A-Za-z]+|\d+", "x", plain(tag)) == re.sub(r"[A-Za-z]+|\d+", "x", plain(other))
    )


def looks_like_tag(text: str) -> bool:
    return " " not in text and any(map(str.isdigit, text)) and any(map(str.isalpha, text))
