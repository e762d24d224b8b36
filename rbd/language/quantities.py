"""Parameter names and values as people write them, and as we write them back."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache

from rbd.bands import percent
from rbd.errors import Location, ModelError, printable
from rbd.language.typography import plain
from rbd.model.names import suggestion
from rbd.model.parameters import HOURS_PER_MONTH, HOURS_PER_YEAR, Parameter, Value

HOURS = {
    spelling: Fraction(str(hours))
    for spellings, hours in {
        "s sec second seconds": Fraction(1, 3600),
        "min mins minute minutes": Fraction(1, 60),
        "h hr hrs hour hours": 1,
        "d day days": 24,
        "w wk wks week weeks": 168,
        "mo mos mth mths month months": HOURS_PER_MONTH,
        "y yr yrs year years a": HOURS_PER_YEAR,
    }.items()
    for spelling in spellings.split()
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"(?:(?P<digits>[-+]?(?:\d+\.?\d*|\.\d+))(?:e(?P<exponent>[-+]?\d+)|\s*[·⋅∙×x*]\s*10\^(?P<power>[-+]?\d+))?"
    r"|10\^(?P<alone>[-+]?\d+))(?![\d^.])\s*(?P<unit>.*)",
    re.ASCII | re.DOTALL,
)
_PER = re.compile(r"(?:1?\s*/|per )\s*(\w+)|(\w+)\s*\^?-1")
_WORDS = {"synchronized": "synchronised", "iec 61511": "61511", "type a": "a", "type b": "b"}
_USUAL_NAMES = {
    "mttf_?d?": ("mttf_d", "Write mttf_d for the mean time to dangerous failure, or mtbf for that to any failure."),
    "(failure_)?rate|lambda(_t|_tot|_total)?|fit": (
        "lambda_d",
        "Write lambda_du for dangerous undetected failures, or lambda_d with dc for all dangerous ones.",
    ),
    "bypass(_time)?|test_time|duration": ("test_duration", "Write test_duration, or pst_duration for a stroke test."),
    "(proof_)?(test_)?interval|ti|t1|pti": ("proof_test", "Write proof_test for the proof test interval."),
    "ptc|cpt": ("proof_coverage", "Write proof_coverage."),
    "coverage": ("dc", "Write proof_coverage, pst_coverage, or dc for the diagnostic coverage."),
    "life(time)?": ("mission", "Write mission for the renewal interval, or useful_life for how long the rates hold."),
}
_PER_MANY = re.compile(
    r"(?:(?:failures?|f)\s*)?(?:1?\s*/|per )\s*(?:(?:1e\+?|10\^)0?(\d)|(million|billion))\s*([a-z]+)"
)
_TIMES_POWER = re.compile(r"(?:[x×*·]\s*)?(?:10\s*\^?\s*|1?e)-0?(\d{1,2})\s*(\D.*)")
_NAMED_RATES = {"fit": 9, "fits": 9, "fpmh": 6}
_MOST_CONFIDENCE = 0.99
"""Beyond this, too few samples lie in the tail."""
_LONGEST_VALUE = 100
_PER_YEAR = 1 / HOURS["y"]


def find_parameter(name: str, known: Mapping[str, Parameter], at: Location | None) -> Parameter:
    """Look a name up, whatever its case, with β and λ for ``beta`` and ``lambda``."""
    spelt = re.sub("^([βλ])_?(?=.)", r"\1_", name.lower()).replace("β", "beta").replace("λ", "lambda")
    if spelt not in known:
        hint = _meant(spelt, known) or suggestion(spelt, known) or f" The parameters are: {', '.join(known)}."
        raise ModelError.at(at, f"There is no parameter named {name}.{hint}")
    return known[spelt]


def _meant(name: str, known: Mapping[str, Parameter]) -> str:
    """The nearest spelling can be a very different quantity, so the usual names are answered by their meaning."""
    for pattern, (wanted, advice) in _USUAL_NAMES.items():
        if wanted in known and re.fullmatch(pattern, name):
            return f" {advice}"
    return ""


def read_value(
    parameter: Parameter,
    text: str,
    owner: str = "",
    at: Location | None = None,
    implied: Fraction | None = None,
) -> Value:
    """Read a value with its unit into hours, a rate per hour, a share or a choice.

    ``implied`` is the scale of a bare number, where a column's heading gives the unit.
    """
    text = plain(text).strip()
    if parameter.name == "pst" and text.strip('"').lower() == "none":
        return Value("pst", 0, "none", owner, at)
    if parameter.dimension == "name":  # without the signs that would end it when it is written back
        return Value(parameter.name, 0, " ".join(re.sub('[",()#=]', " ", printable(text)).split()) or "-", owner, at)
    try:
        if not parameter.choices:
            number, per_year = _number(parameter, text, implied)
            return Value(parameter.name, number, "", owner, at, per_year=per_year)
        word = _choice(parameter, text)
    except ValueError as error:
        raise ModelError.at(at, f"{parameter.name} = {text[:_LONGEST_VALUE]}: {error}") from None
    if parameter.dimension == "count":
        return Value(parameter.name, int(word), "", owner, at)
    return Value(parameter.name, 0, word, owner, at)


def stand_in(parameter: Parameter) -> Value:
    """A harmless value in place of a bad one, which keeps that from being reported as missing too."""
    return Value(parameter.name, 1.0 if parameter.is_void_at_zero else 0.0, known=False)


@lru_cache(maxsize=1024)
def unit_scale(parameter: Parameter, unit: str) -> Fraction | None:
    """What a number in this unit is multiplied by, or None if the parameter has no such unit."""
    unit = _powers(plain(unit)).strip().lower()
    if parameter.unit == "h":
        return HOURS.get(unit)
    if parameter.dimension != "rate":
        return {"": Fraction(1), "%": None if parameter.dimension == "number" else Fraction(1, 100)}.get(unit)
    if unit in _NAMED_RATES:
        return Fraction(1, 10 ** _NAMED_RATES[unit])
    power = 0
    if many := _PER_MANY.fullmatch(unit):
        power, unit = int(many[1] or {"million": 6, "billion": 9}[many[2]]), f"/{many[3]}"
    elif scaled := _TIMES_POWER.fullmatch(unit):
        power, unit = int(scaled[1]), scaled[2]
    per = _PER.fullmatch(unit)
    hours = HOURS.get(per[1] or per[2]) if per else None
    return 1 / (hours * 10**power) if hours else None


def split_number(text: str) -> tuple[Fraction, str] | None:
    """The number that a text starts with, and the rest.

    >>> split_number("5.7·10^-3 /h")
    (Fraction(57, 10000), '/h')
    """
    found = _NUMBER.fullmatch(_powers(text).lower()) if len(text) <= _LONGEST_VALUE else None
    if found is None:
        return None
    exponent = int(found["exponent"] or found["power"] or found["alone"] or 0)
    if abs(exponent) > 250:
        raise ValueError("the exponent is out of range.")
    whole, _, decimals = (found["digits"] or "1").partition(".")
    exponent -= len(decimals)
    return Fraction(int(whole + decimals) * 10 ** max(exponent, 0), 10 ** max(-exponent, 0)), found["unit"]


def _powers(text: str) -> str:
    if text.isascii():
        return text
    return re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text)


def _choice(parameter: Parameter, text: str) -> str:
    spelt = text.strip('"').lower()
    spelt = _WORDS.get(spelt, spelt)
    if parameter.dimension == "count":
        spelt = spelt.removeprefix(parameter.name).strip().removesuffix(".0")
    for choice in parameter.choices:
        if choice.lower() == spelt:
            return choice
    raise ValueError(f"write one of {', '.join(parameter.choices)}.")


@lru_cache(maxsize=4096)
def _number(parameter: Parameter, text: str, implied: Fraction | None) -> tuple[float, bool]:
    """The number, and whether it is a rate that is written per year."""
    if "=" in text:
        raise ValueError("a comma is missing between two parameters.")
    if "," in text and re.match(r"[1-9]\d{0,2},\d{3}(?![\deE])", text):
        raise ValueError("write a decimal point for a fraction, and no separator between thousands.")
    if "," in text and re.search(r"\d,\d", text):
        raise ValueError(f"write a decimal point, as in {text.replace(',', '.')}, and no separator between thousands.")
    split = split_number(text)
    if split is None:
        raise ValueError(f"this is not a number. Write it like {_example(parameter)}.")
    number, unit = split
    scale = implied if implied and not unit else unit_scale(parameter, unit)
    if scale is None and (unit or number):
        raise ValueError(_unit_fault(parameter, unit))
    scale = scale or Fraction(1)
    low, high = parameter.range
    try:
        value = number.numerator * scale.numerator / (number.denominator * scale.denominator)
    except OverflowError:
        value = math.inf
    if 0 <= value < 1e-250 and number:
        raise ValueError("the exponent is out of range.")
    if parameter.name == "failures" and number.denominator > 1:
        raise ValueError("it is a count, so write a whole number.")
    if parameter.name == "confidence" and not 0.5 <= value <= _MOST_CONFIDENCE:
        raise ValueError(f"it must lie between 50% and {percent(_MOST_CONFIDENCE)}.")
    if low <= value <= high:
        return value, scale == _PER_YEAR
    if parameter.dimension in ("share", "probability"):
        mend = f" Did you mean {text}%?" if not unit and 1 < number <= 100 else ""
        raise ValueError(f"it must lie between 0 and 1, or 0% and 100%.{mend}")
    raise ValueError(f"it must lie between {low:g} and {high:g} {parameter.unit}".strip() + ".")


def _example(parameter: Parameter) -> str:
    examples = {
        "rate": "300 FIT or 3e-7/h",
        "share": "5% or 0.05",
        "probability": "5.7e-3",
        "factor": "3 or 2000",
        "number": "2",
    }
    return examples.get(parameter.dimension, "8 h, 6 months or 1 y")


def _unit_fault(parameter: Parameter, unit: str) -> str:
    if not parameter.unit:
        return f"'{unit}' does not belong here. Write it like {_example(parameter)}."
    units = "FIT, FPMH, /h or /y" if parameter.dimension == "rate" else "h, d, weeks, months or y"
    if unit:
        return f"'{unit}' is not a unit for this. Use {units}."
    return f"the unit is missing. Add the one that your source gives: {units}."


def write_number(number: float) -> str:
    """The shortest text that reads back as the same number."""
    text = repr(float(number)).removesuffix(".0")
    return re.sub(r"e([-+])0", r"e\1", text)


def write_time(hours: float) -> str:
    """A time in the largest unit that holds it a whole number of times.

    >>> write_time(17520), write_time(2190), write_time(997)
    ('2 y', '3 months', '997 h')
    """
    for unit in ("y", "months", "weeks", "d"):
        count = hours / float(HOURS[unit])
        if hours > 24 and count.is_integer():
            return f"{count:.0f} {unit.removesuffix('s') if count == 1 else unit}"
    return f"{write_number(hours)} h"


@lru_cache(maxsize=1024)
def write_value(parameter: Parameter, number: float, word: str = "") -> str:
    """A value with its unit, in a form that reads back exactly."""
    if word:
        return word
    if parameter.unit == "h":
        return write_time(number)
    if parameter.dimension == "share" and float(Fraction(percent(number)[:-1]) / 100) == number:
        return percent(number)
    return write_number(number) + parameter.unit
