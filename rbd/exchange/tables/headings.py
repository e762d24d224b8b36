"""What the headings of an instrument list mean."""

from __future__ import annotations

import re
import unicodedata
from fractions import Fraction
from typing import NamedTuple

from rbd.language.quantities import split_number, unit_scale
from rbd.language.typography import plain
from rbd.model.parameters import PARAMETERS, Parameter

TAG, TYPE = "tag", "type"
_USUAL = {
    TAG: "tag, tags, tag no, tag nr, tag number, tag name, tag id, instrument tag, device tag, valve tag",
    TYPE: "type, component type, type name",
    "pfd": "pfd avg, average pfd",
    "lambda_du": "du, l du, du rate, du failure rate, dangerous undetected, dangerous undetected failure rate",
    "lambda_dd": "dd, l dd, dd rate, dd failure rate, dangerous detected, dangerous detected failure rate",
    "lambda_dr": "dr",
    "lambda_s": "safe, safe failure rate",
    "lambda_sd": "sd, safe detected",
    "lambda_su": "su, safe undetected",
    "proof_test": "ti, t1, pti, test interval, proof test interval, proof interval",
    "test_offset": "offset",
    "proof_coverage": "ptc, cpt, proof test coverage",
    "pst": "pvst, pst interval, pvst interval, partial stroke, partial stroke interval, partial stroke test interval",
    "pst_coverage": "pstc, dc pst, pvst coverage, partial stroke coverage, partial stroke test coverage",
    "mission": "mt, mission time, useful life, lifetime",
    "mttr": "mean time to restore, mean time to restoration, mean time to repair",
    "mrt": "mean repair time",
    "device_type": "type ab",
    "sc": "systematic capability",
    "hft": "internal hft",
}
_FALLBACK_TAGS = ("name", "id", "item", "component", "instrument", "device")
_BRACKETED = re.compile(r"(.*?)[(\[{](.*)[)\]}]\W*", re.DOTALL)


def _key(text: str) -> str:
    folded = unicodedata.normalize("NFKC", text).casefold().replace("λ", "lambda").replace("β", "beta")
    return re.sub(r"[\W_]+", "", folded)


_MEANINGS = {_key(name): name for name in PARAMETERS}
_MEANINGS |= {_key(spelling): name for name, spellings in _USUAL.items() for spelling in spellings.split(",")}


class Heading(NamedTuple):
    """``meaning`` is a parameter's name, ``"tag"`` or ``"type"``."""

    meaning: str
    unit: str = ""


def read_heading(text: str) -> Heading | None:
    """The unit stands in brackets, or after the name.

    >>> read_heading("λDU (FIT)"), read_heading("Proof test, months")
    (Heading(meaning='lambda_du', unit='FIT'), Heading(meaning='proof_test', unit='months'))
    """
    text = " ".join(plain(text[:200]).split())
    if (bracketed := _BRACKETED.fullmatch(text)) and _key(bracketed[1]) in _MEANINGS:
        return Heading(_MEANINGS[_key(bracketed[1])], bracketed[2].strip())
    for cut in reversed(range(1, len(text))):
        if text[cut] in " ,_/%" and (meaning := _MEANINGS.get(_key(text[:cut]))) in PARAMETERS:
            for unit in (text[cut:].lstrip(" ,_").removeprefix("in "), text[cut:].lstrip(" ,_/")):
                if unit and meaning and heading_scale(PARAMETERS[meaning], unit):
                    return Heading(meaning, unit)
    return Heading(_MEANINGS[_key(text)]) if _key(text) in _MEANINGS else None


def could_be_tag(text: str) -> bool:
    """A heading that stands for the tag where no column is called so."""
    return _key(text) in _FALLBACK_TAGS


def heading_scale(parameter: Parameter, unit: str) -> Fraction | None:
    """As for a value's unit, but a heading may hold a power of ten too: 1e-6/h, or per 10^6 h."""
    scale = unit_scale(parameter, "" if unit == "-" else unit)
    if scale is not None or parameter.dimension != "rate":
        return scale
    per = re.fullmatch(r"(?:1?\s*/|per )\s*(1e\d+|10\^\d+|10[⁰¹²³⁴⁵⁶⁷⁸⁹]+)\s*(\w+)", unit, re.IGNORECASE)
    try:
        split = split_number(per[1] if per else unit.lstrip("x×* "))
    except ValueError:
        return None
    base = split and unit_scale(parameter, f"/{per[2]}" if per else split[1])
    if not (split and split[0] > 0 and base):
        return None
    return base / split[0] if per else base * split[0]
