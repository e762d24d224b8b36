"""Reads the sentences of a note, such as "Failure rates are per hour. Beta is 5% for sensors."

A sentence counts only if all of it is understood. Any other sentence that holds a figure stays open.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from rbd.exchange.tables.cells.measures import is_unit, scale_of
from rbd.exchange.tables.headings.patterns import on_one_line
from rbd.model.parameters import PARAMETERS, names_where

_LONGEST_SENTENCE = 300
_END_OF_SENTENCE = re.compile(r"(?<=[^\d\s][.;]|\d[.;])\s+(?=[^\W\d_a-z]|\d+[.)] )|\n")
_OPENING = re.compile(r"(?:notes?\s*\d*\s*[:.]\s*)?(?:\(?\d{1,2}[.)](?:\s+|$))?", re.IGNORECASE)
_DEFINITION_OF_FIT = re.compile(
    r"(?:\b1 ?)?FIT(?: ?=| is| means|(?= \())\s*\(?(?:1 |one )?(?:failures? )?"
    r"(?:(?:per|in|/) ?(?:10\^?9|10⁹|1e\+?0?9|a billion|billion) ?(?:h|hrs?|hours?)"
    r"|(?:1(?:\.0)?e-0?9|10\^?-9|10⁻⁹) ?(?:failures )?(?:/|per) ?(?:h|hr|hour))\b\)?",
    re.IGNORECASE,
)
_UNIT_SENTENCE = re.compile(
    r"(?:all )?(?:(?P<rates>(?:failure )?rates?|(?:λ|lambda)(?: values)?|ausfallraten)|(?:proof )?(?:test )?intervals?)"
    r"(?: are| is|:)?(?: given| quoted| stated| expressed)? (?P<unit>.{1,30})",
    re.IGNORECASE,
)
_RATES = names_where(lambda parameter: parameter.dimension == "rate")
_STATEMENT = re.compile(r"(?P<name>[^:=]{1,80}?)(?: ?[:=] ?| is | are )(?:taken as |assumed to be )?(?P<values>.+)")
_VALUE = re.compile(r"(?P<value>.+?)(?: (?:for|on) (?P<scope>.+))?")
_NEXT_VALUE = re.compile(r"(?:, and |, | and )(?=\d)")
_WORD_AFTER_NUMBER = re.compile(r"\d ?-?(%|/ ?[^\W\d]+|[^\W\d_]+)(?![\w-])")
_OTHER_QUANTITIES = re.compile(
    r"\de-\d|10 ?\^|10[⁻⁰-⁹³²¹]|\b0[.,]\d|\b(?:rrf|sil) ?\d\d|\b(?:yearly|annual|annually|monthly|quarterly|weekly)\b",
    re.IGNORECASE,
)
_VOTE = re.compile(r"\d+oo\d+")
_MODES = {
    "demand": re.compile(
        r"\b(?:high[ -]demand|continuous[ -](?:mode|demand|operation)|(?:demand(?: mode| rate)?|mode)(?: is| ?[:=])? "
        r"(?:high|continuous)|hohe[rn]? anforderung\w*|forte sollicitation|sollicitation élevée|mode continu)\b"
        r"|(?:^|[(,;.:] ?|\bis )continuous(?= ?(?:$|[),;.]))",
        re.IGNORECASE,
    ),
    "trip": re.compile(
        r"(?<!de-)(?<!de )(?<!= )\benergi[sz](?:e[ds]?|ing)[ -]to[ -]|(?-i:\bETT\b(?! ?=|-\d))|\barbeitsstrom"
        r"|\b(?:trip|principle|mode|action) ?[:=] ?energi[sz]",
        re.IGNORECASE,
    ),
}
"""For each criterion of a requirement, the words that speak of its less favourable choice."""


class StatedValue(NamedTuple):
    """What a sentence says: the name of a parameter as it is written, its value, and whom it holds for."""

    name: str
    value: str
    scope: str = ""


def sentences_of(text: str) -> list[str]:
    """Cut a note into its sentences, without their numbers and full stops."""
    pieces = (on_one_line(piece) for piece in _END_OF_SENTENCE.split(text))
    sentences = (_OPENING.sub("", piece, count=1).rstrip(".; ") for piece in pieces)
    return [sentence for sentence in sentences if sentence]


def unit_stated_in(sentence: str) -> tuple[tuple[str, ...], str]:
    """Return the parameters whose unit a sentence states, and that unit. There are none if it states no unit.

    >>> unit_stated_in("Test intervals are in months")
    (('proof_test', 'pst'), 'in months')
    """
    found = _UNIT_SENTENCE.fullmatch(_DEFINITION_OF_FIT.sub("FIT", sentence[:_LONGEST_SENTENCE]))
    if found is None:
        return (), ""
    names = _RATES if found["rates"] else ("proof_test", "pst")
    return (names, found["unit"]) if scale_of(PARAMETERS[names[0]], found["unit"]) else ((), "")


def values_stated_in(sentence: str) -> list[StatedValue]:
    """Take a sentence apart that may state a default. The caller must still understand each of its pieces.

    >>> values_stated_in("Beta is 5% for sensors and 10% for final elements")[1]
    StatedValue(name='Beta', value='10%', scope='final elements')
    """
    found = _STATEMENT.fullmatch(sentence) if len(sentence) < _LONGEST_SENTENCE else None
    if found is None:
        return []
    values = (_VALUE.fullmatch(piece) for piece in _NEXT_VALUE.split(found["values"]))
    return [StatedValue(found["name"], value["value"], value["scope"] or "") for value in values if value]


def may_change_a_figure(sentence: str) -> bool:
    """Tell whether a sentence holds a time, a rate, a share or a vote, or speaks of high demand or energising to trip.

    >>> [may_change_a_figure(text) for text in ("Valves: every 4 years", "Unit 10, rev. 2", "1 FIT = 1E-9 /h")]
    [True, False, False]
    """
    return bool(votes_in(sentence) or modes_in(sentence)) or holds_quantity(sentence)


def votes_in(text: str) -> list[str]:
    """Return the votes that a text spells like 2oo3."""
    return _VOTE.findall(text.lower())


def holds_quantity(sentence: str) -> bool:
    """Tell whether a sentence holds a time, a rate or a share, or states the unit of such values."""
    text = _DEFINITION_OF_FIT.sub("", sentence)
    units = (word for word in _WORD_AFTER_NUMBER.findall(text) if len(word) > 1 or word in "%hy")
    return bool(_OTHER_QUANTITIES.search(text) or any(map(is_unit, units)) or unit_stated_in(sentence)[0])


@lru_cache(maxsize=4096)
def modes_in(text: str) -> tuple[str, ...]:
    """Return "demand" if a text speaks of high demand, and "trip" if it speaks of energising to trip.

    >>> [modes_in(text) for text in ("Continuous", "Continuous blowdown", "Energise to trip", "De-energise to trip")]
    [('demand',), (), ('trip',), ()]
    """
    return tuple(criterion for criterion, words in _MODES.items() if words.search(text))
