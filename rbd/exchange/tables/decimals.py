"""Decimal commas and points in a table, without ever guessing."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

_NUMBER = re.compile(r"([-+]?)([\d.,' ]*\d|\d+\.)(.*)", re.ASCII | re.DOTALL)
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,' ])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))[.,]\d+)?")


class Decimals:
    """Learns the decimal mark from a table's numbers that can be read in one way only.

    Columns are often pasted from different sources, so only a number's own column settles its mark.
    """

    def __init__(self, columns: Mapping[int, Iterable[str]], separator: str) -> None:
        numbers = {column: _unambiguous(texts) for column, texts in columns.items()}
        shown = {column: _decimal_marks(digits) for column, digits in numbers.items()}
        of_file = {"."} if separator == "," else set()
        self._marks = set[str]().union(*shown.values()) or of_file
        self._settled = {column: (shown[column] | of_file) - _grouping_marks(numbers[column]) for column in columns}
        self._of_file = of_file

    def plain(self, text: str) -> str:
        """The text with a decimal point, and no separators between thousands."""
        found = _NUMBER.fullmatch(text)
        if found is None:
            return text
        sign, digits, rest = found.groups()
        if _is_ambiguous(found):
            if self._marks != {digits[-4]}:
                raise ValueError(self.ambiguity(text, None))
        elif (grouped := _GROUPED.fullmatch(digits)) and not _AMBIGUOUS.fullmatch(digits):
            digits = digits.replace(grouped["mark"], "")
        return sign + digits.replace(",", ".") + rest

    def ambiguity(self, text: str, column: int | None) -> str:
        """Why a number may be a thousand times what it reads as, or nothing if its column rules that out."""
        found = _NUMBER.fullmatch(text)
        if found is None or not _is_ambiguous(found):
            return ""
        digits = found[2]
        if column is not None and digits[-4] in self._settled.get(column, self._of_file):
            return ""
        whole, fraction = digits[:-4], digits[-3:]
        return (
            f"{text} is ambiguous: it may mean {whole}.{fraction} or {whole}{fraction}. "
            f"Write {whole}{fraction} for the second, or {digits}0 for the first."
        )


def _unambiguous(texts: Iterable[str]) -> list[str]:
    return [found[2] for text in texts if (found := _NUMBER.fullmatch(text)) and not _is_ambiguous(found)]


def _decimal_marks(numbers: Iterable[str]) -> set[str]:
    return {found[1] for digits in numbers if (found := re.fullmatch(r"\d*([.,])\d+", digits))}


def _grouping_marks(numbers: Iterable[str]) -> set[str]:
    matches = (_GROUPED.fullmatch(digits) for digits in numbers if not _AMBIGUOUS.fullmatch(digits))
    return {found["mark"] for found in matches if found}


def _is_ambiguous(number: re.Match[str]) -> bool:
    """Nobody groups thousands before an exponent or a percent sign."""
    return bool(_AMBIGUOUS.fullmatch(number[2])) and not re.match(r"[eE][-+\d]|\s*%", number[3])
