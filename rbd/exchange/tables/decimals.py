"""Decimal commas and points in a table, without ever guessing."""

from __future__ import annotations

import re
from collections.abc import Iterable

_NUMBER = re.compile(r"([-+]?)([\d.,' ]*\d|\d+\.)(.*)", re.ASCII | re.DOTALL)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,' ])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))[.,]\d+)?")


class Decimals:
    """Learns the decimal mark from a table's numbers that can be read in one way only."""

    def __init__(self, texts: Iterable[str], separator: str) -> None:
        marks = set()
        for text in texts:
            found = _NUMBER.fullmatch(text)
            if found and not _is_ambiguous(found) and re.fullmatch(r"\d*[.,]\d+", found[2]):
                marks.add("," if "," in found[2] else ".")
        self._marks = marks or ({"."} if separator == "," else set())

    def plain(self, text: str) -> str:
        """The text with a decimal point, and no separators between thousands."""
        found = _NUMBER.fullmatch(text)
        if found is None:
            return text
        sign, digits, rest = found.groups()
        if _is_ambiguous(found):
            if self._marks != {digits[-4]}:
                whole, fraction = digits[:-4], digits[-3:]
                raise ValueError(
                    f"{text} is ambiguous: it may mean {whole}.{fraction} or {whole}{fraction}. "
                    f"Write {whole}{fraction} for the second, or {digits}0 for the first."
                )
        elif (grouped := _GROUPED.fullmatch(digits)) and not _AMBIGUOUS.fullmatch(digits):
            digits = digits.replace(grouped["mark"], "")
        return sign + digits.replace(",", ".") + rest


def _is_ambiguous(number: re.Match[str]) -> bool:
    """Nobody groups thousands before an exponent or a percent sign."""
    return bool(_AMBIGUOUS.fullmatch(number[2])) and not re.match(r"[eE][-+\d]|\s*%", number[3])
