"""What one heading means, and which unit it states."""

from __future__ import annotations

import re
from collections.abc import Iterator
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from rbd.exchange.tables import vocabulary
from rbd.exchange.tables.measures import is_unit, scale_of
from rbd.exchange.tables.vocabulary import SUBSYSTEMS, TAGS
from rbd.exchange.tables.wording import Phrasebook, key, word_set, words_of
from rbd.language.typography import plain
from rbd.model.parameters import CRITERIA, PARAMETERS, Parameter

INSTRUMENTS, DEVICES, FUNCTIONS, PIPES, DEFAULTS = "Instruments", "Devices", "Functions", "Pipes", "Defaults"

SHEET_KINDS = (INSTRUMENTS, FUNCTIONS, PIPES, DEFAULTS)
_LONGEST = 200
_BRACKETED = re.compile(r"(.*?)[(\[{](.*)[)\]}]\W*", re.DOTALL)
_BRACKETS = re.compile(r"[(\[{]([^()\[\]{}]*)[)\]}]")
_POWER = re.compile(r"e-\d|\^|⁻|‰|ppm", re.IGNORECASE)
_FIRST_RELEASE = {
    key(spelling): name
    for name, spellings in vocabulary.FIRST_RELEASE.items()
    for spelling in (name, *filter(None, spellings.split(",")))
}


class Certainty(IntEnum):
    """Where two columns give one thing, the more certain is read."""

    LOOSE = 0
    USUAL = 1
    FIRST_RELEASE = 2
    STATED = 3


class Heading(NamedTuple):
    """``meaning`` is a parameter's name, or a label of the vocabulary. Only functions have a ``subsystem``."""

    meaning: str
    unit: str = ""
    certainty: Certainty = Certainty.USUAL
    subsystem: str = ""


def parameter_of(meaning: str, kind: str) -> Parameter | None:
    return (CRITERIA.get(meaning) if kind == FUNCTIONS else None) or PARAMETERS.get(meaning)


@cache
def phrasebook(kind: str) -> Phrasebook:
    if kind == FUNCTIONS:
        of_votes = [name for name, parameter in PARAMETERS.items() if parameter.holder == "vote"]
        return Phrasebook(vocabulary.OF_FUNCTIONS, [*of_votes, *CRITERIA], fillers="target, min, max, sif")
    if kind in (PIPES, DEFAULTS):
        return Phrasebook(vocabulary.OF_PIPES if kind == PIPES else vocabulary.OF_DEFAULTS)
    return Phrasebook(vocabulary.OF_COMPONENTS, PARAMETERS)


def tidy(text: str) -> str:
    return " ".join(plain(text[:_LONGEST]).split())


@lru_cache(maxsize=4096)
def splits(text: str) -> tuple[tuple[str, str], ...]:
    """The ways to part a heading into a name and a unit. Of several units in brackets, the last counts."""
    text = tidy(text)
    units = [found for found in _BRACKETS.finditer(text) if is_unit(found[1].strip())]
    if units:
        return (
            (_BRACKETS.sub(lambda found: " " if is_unit(found[1].strip()) else found[0], text), units[-1][1].strip()),
        )
    if "%" in text:
        return ((text, "%"),)
    within = (word for word in text.split() if is_unit(word) and (len(word) > 3 or word.upper() == "FIT"))
    return ((text, ""), *_with_last_unit(text), *((text.replace(word, " ", 1), word) for word in within))


def _with_last_unit(text: str) -> Iterator[tuple[str, str]]:
    for cut in (cut for cut in reversed(range(1, len(text))) if text[cut] in " ,_/%"):
        units = dict.fromkeys((text[cut:].lstrip(" ,_"), text[cut:].lstrip(" ,_/")))
        yield from ((text[:cut], unit) for unit in units if is_unit(unit))


def unit_of(text: str) -> str:
    """The unit that a heading states beyond doubt, whatever the heading means."""
    (_, bracketed), *others = splits(text)
    return bracketed or max((unit for _, unit in others if len(unit) > 1 or unit == "h"), key=len, default="")


@lru_cache(maxsize=4096)
def first_release_heading(text: str) -> Heading | None:
    """A heading that is spelt as release 1 asked. Whatever stands in its brackets is its unit."""
    text = tidy(text)
    if (bracketed := _BRACKETED.fullmatch(text)) and key(bracketed[1]) in _FIRST_RELEASE:
        return Heading(_FIRST_RELEASE[key(bracketed[1])], bracketed[2].strip(), Certainty.FIRST_RELEASE)
    for name, unit in (*_with_last_unit(text), (text, "")):
        meaning = _FIRST_RELEASE.get(key(name))
        if meaning and (not unit or (meaning in PARAMETERS and scale_of(PARAMETERS[meaning], unit))):
            return Heading(meaning, unit, Certainty.FIRST_RELEASE)
    return None


@lru_cache(maxsize=8192)
def read_heading(text: str, kind: str = INSTRUMENTS) -> Heading | None:
    """A heading on one kind of sheet.

    >>> read_heading("Prüfintervall (Monate)")[:2], read_heading("Proof test interval T1, hrs")[:2]
    (('proof_test', 'Monate'), ('proof_test', 'hrs'))
    """
    listed = first_release_heading(text) if kind == INSTRUMENTS else None
    if listed and _has_fitting_unit(listed, kind) and not is_useful_life(text):
        return listed
    usual = _by_words(text, kind, Certainty.USUAL)
    if listed and usual and usual.meaning == listed.meaning:
        return usual._replace(certainty=listed.certainty)
    return usual or listed or (None if _POWER.search(splits(text)[0][0]) else _by_words(text, kind, Certainty.LOOSE))


def is_useful_life(text: str) -> bool:
    return key(text).startswith("usefullife")


def _has_fitting_unit(heading: Heading, kind: str) -> bool:
    parameter = parameter_of(heading.meaning, kind)
    return not (heading.unit and parameter and not parameter.choices) or bool(scale_of(parameter, heading.unit))


def _by_words(text: str, kind: str, certainty: Certainty) -> Heading | None:
    book, (whole, *parted) = phrasebook(kind), splits(text)
    loosely = certainty == Certainty.LOOSE
    for name, unit in (*sorted(parted, key=lambda split: -len(split[1])), whole):
        words, subsystem = frozenset(words_of(name)), ""
        if kind == FUNCTIONS and (subsystem := subsystem_of(name)):
            words = words - SUBSYSTEMS.keys() - {"subsystem", "element", "group"}
        meaning = book.meaning(words, loosely)
        if subsystem and not meaning and book.meaning(words | {"tag"}) == TAGS:
            meaning = TAGS
        if key(name) in ("testing", "renewal", "renewaltime", "failures"):
            meaning = next((other for other in book.meanings if key(other) == key(name)), None)
        if meaning is None or (_POWER.search(name) and parameter_of(meaning, kind)):
            continue
        if (subsystem and is_of_whole_function(meaning)) or (loosely and _is_far_fetched(meaning, words, unit)):
            continue
        heading = Heading(meaning, unit, certainty, subsystem)
        if (name, unit) == whole or (parameter_of(meaning, kind) and _has_fitting_unit(heading, kind)):
            return heading
    return None


def is_of_whole_function(meaning: str) -> bool:
    """Under a subsystem, a PFD or a description is not the function's."""
    return meaning in (*CRITERIA, vocabulary.DESCRIPTION, vocabulary.FUNCTION)


def _is_far_fetched(meaning: str, words: frozenset[str], unit: str) -> bool:
    """An everyday word among unknown ones, as in "Safe state" or "DC voltage", needs a unit to bear it out."""
    if "target" in words and meaning in ("pfd", "pfh"):
        return True
    known = words & {"safe", "dangerous", "dc", "life", "offset", "mode", "route", "demand", "probability"}
    return bool(known) and not unit and words.isdisjoint({"lambda", "rate", "coverage"})


def subsystem_of(text: str) -> str:
    """Beside another subsystem, "logic" is the voting, as in "Sensor logic"; that is left to a statement."""
    named = {SUBSYSTEMS[word] for word in words_of(tidy(text)) if word in SUBSYSTEMS}
    return named.pop() if len(named) == 1 else ""


def is_result(text: str) -> bool:
    """Whether a short heading, such as that of a group, says that it stands over no inputs."""
    words = words_of(tidy(text))
    return len(words) <= 4 and "target" not in words and not word_set(vocabulary.RESULTS).isdisjoint(words)


def is_numbering(text: str) -> bool:
    words = words_of(tidy(text))
    return text.endswith("#") or key(text) == "pid" or (bool(words) and words[-1] in word_set(vocabulary.NUMBERING))
