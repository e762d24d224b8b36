"""When two spellings are one name, and when one is likely a slip for the other."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"
FULL_WIDTH = {chr(code + 0xFEE0): chr(code) for code in range(0x21, 0x7F)}
_PLAIN = str.maketrans({**dict.fromkeys(DASHES, "-"), "\xa0": " ", **FULL_WIDTH})
_LOOKALIKES = str.maketrans("oli", "011", "-_./ ")
_SUFFIX = re.compile(r"(.*[\d_./ -])[^\W\d_]?|(.*[a-z])[A-Z]")
_LONGEST_COMPARED = 40


def fold(name: str) -> str:
    """The form in which names are compared: letter case and the kind of dash never matter."""
    if name.isascii():
        return name.lower()
    return unicodedata.normalize("NFC", name.translate(_PLAIN).casefold())


def in_ascii(name: str) -> str:
    """A name without its accents, and without the letters that ASCII lacks."""
    return unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()


class Spellings(dict[str, str]):
    """Maps each folded name to its first spelling."""

    def first(self, name: str) -> str:
        return self.setdefault(fold(name), name)

    def unique(self, wish: str, separator: str = "-") -> str:
        """Take a name that is not yet taken: the wish, or the wish with a number."""
        name = wish
        while fold(name) in self:
            self._tried[wish] += 1
            name = f"{wish}{separator}{self._tried[wish] + 1}"
        return self.first(name)

    @cached_property
    def _tried(self) -> Counter[str]:
        return Counter()


def suggestion(name: str, known: Iterable[str]) -> str:
    """A sentence that proposes the nearest known name, or nothing.

    >>> suggestion("lamda_du", ["lambda_du", "beta"])
    ' Did you mean lambda_du?'
    """
    spellings = {fold(other): other for other in known}
    nearest = difflib.get_close_matches(fold(name)[:80], list(spellings)[:2000], n=1, cutoff=0.7)
    return f" Did you mean {spellings[nearest[0]]}?" if nearest else ""


def near_misses(tags: Iterable[str], known: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pair tags with the known names that they nearly spell.

    A near miss differs in separators, in look-alike characters, or by one slip among its letters.
    Siblings such as 1210 and 1215, or XV-1A and XV-1B, are not near misses.
    """
    index: dict[str, list[str]] = {}
    for name in known:
        for form in _forms(name):
            index.setdefault(form, []).append(name)
    if not index:
        return
    for tag in tags:
        candidates = (name for form in _forms(tag) for name in index.get(form, ())[:50])
        miss = next((name for name in candidates if _is_slip(tag, name)), None)
        if miss is not None:
            yield tag, miss


def _forms(name: str) -> list[str]:
    folded = fold(name)
    forms = [folded, "\0" + folded.translate(_LOOKALIKES)]
    if len(folded) <= _LONGEST_COMPARED:
        forms += [folded[:at] + folded[at + 1 :] for at, char in enumerate(folded) if char.isalpha()]
    return forms


def _is_slip(tag: str, name: str) -> bool:
    one, other = fold(tag), fold(name)
    if one.translate(_LOOKALIKES) == other.translate(_LOOKALIKES):
        return True
    letters = max(sum(map(str.isalpha, text)) for text in (one, other))
    if max(len(one), len(other)) < 4 or letters < 2 or fold(_stem(tag)) == fold(_stem(name)):
        return False
    if len(one) != len(other):
        return True
    differing = [at for at in range(len(one)) if one[at] != other[at]]
    return len(differing) == 1 or (differing[-1] - differing[0] == 1 and sorted(one) == sorted(other))


def _stem(name: str) -> str:
    """A name without the letter that tells siblings apart."""
    found = _SUFFIX.fullmatch(name)
    return (found[1] or found[2]) if found else name
