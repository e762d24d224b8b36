"""The ``column`` statements of a model: what its author says that headings mean."""

from __future__ import annotations

import re

from rbd.errors import Problem
from rbd.exchange.tables import vocabulary
from rbd.exchange.tables.headings import (
    FUNCTIONS,
    SHEET_KINDS,
    Certainty,
    Heading,
    parameter_of,
    phrasebook,
    read_heading,
    splits,
    unit_of,
)
from rbd.exchange.tables.measures import scale_of
from rbd.exchange.tables.vocabulary import IGNORE, TAG, TAGS
from rbd.exchange.tables.wording import key
from rbd.model.declarations import ColumnDeclaration, Declarations
from rbd.model.names import suggestion
from rbd.notices import Notice

_OF_SUBSYSTEMS = ("sensors", "logic_solver", "final_elements")


def _meant(word: str, kind: str) -> Heading | None:
    """A meaning is spelt as its name. That of a subsystem's column is like ``sensors`` or ``final_elements_beta``."""
    name = next((name for name in (IGNORE, *phrasebook(kind).meanings) if key(name) == key(word)), None)
    if name:
        return Heading(name)
    heading = read_heading(word, kind) if kind == FUNCTIONS else None
    is_exact = heading and heading.certainty > Certainty.LOOSE and not heading.unit
    return heading if heading and is_exact and (heading.subsystem or key(word) == TAG) else None


class ColumnStatements:
    def __init__(self, declared: Declarations) -> None:
        self._declared = declared
        self._by_heading: dict[str, ColumnDeclaration] = {}
        self._matched: set[str] = set()
        self._seen: dict[str, None] = {}
        for statement in declared.columns:
            first = self._by_heading.setdefault(key(statement.heading.name), statement)
            if first is not statement:
                message = f"This column is explained twice; the first is at {first.heading.location}. Keep one."
                declared.problems.append(Problem(message, statement.heading.location))
            elif fault := _fault_of(statement):
                declared.problems.append(Problem(fault, statement.location))

    def _find(self, names: tuple[str, ...]) -> ColumnDeclaration | None:
        if not self._by_heading:
            return None
        without_units = (name for text in names for name, _ in splits(text))
        return next(filter(None, (self._by_heading.get(key(name)) for name in (*names, *without_units))), None)

    def heading(self, names: tuple[str, ...], kind: str) -> Heading | None:
        """What is stated for a column that goes by some names, if that can be on this kind of sheet."""
        statement = self._find(names)
        meant = _meant(statement.meaning, kind) if statement else None
        if statement is None or meant is None:
            return None
        return meant._replace(unit=statement.unit or unit_of(names[0]), certainty=Certainty.STATED)

    def account(self, names: tuple[str, ...], heading: Heading | None, kind: str) -> None:
        """Note a column of a sheet that is read."""
        self._seen[names[0]] = None
        statement = self._find(names)
        if not (statement and heading and heading.certainty == Certainty.STATED):
            return
        self._matched.add(key(statement.heading.name))
        parameter, own = parameter_of(heading.meaning, kind), unit_of(names[0])
        if parameter and own and scale_of(parameter, own) not in (None, scale_of(parameter, heading.unit)):
            message = f'This says {statement.unit}, but the heading "{names[0]}" says {own}. Mend one of them.'
            self._declared.problems.append(Problem(message, statement.location))

    def report_unmatched(self) -> None:
        for name, statement in self._by_heading.items():
            if name not in self._matched:
                heading, at = statement.heading
                text = (
                    f'The column statement at {at} changes nothing, as no sheet that is read has a column "{heading}"'
                )
                text += f" that can give {statement.meaning}." if statement.meaning.lower() != IGNORE else "."
                others = (other for other in self._seen if key(other) != name)
                self._declared.notices.append(Notice(text + suggestion(heading, others)))


def _fault_of(statement: ColumnDeclaration) -> str:
    word, unit = statement.meaning, statement.unit
    meanings = [(meant.meaning, kind) for kind in SHEET_KINDS if (meant := _meant(word, kind))]
    if not meanings:
        first, _, rest = re.sub(r"\s+", " ", word).partition(" ")
        if rest and any(_meant(first, kind) for kind in SHEET_KINDS):
            return f"A unit follows the word in, as in: {first} in {rest if rest != 'in' else 'months'}"
        known = [IGNORE, *(name for kind in SHEET_KINDS for name in phrasebook(kind).meanings), *_OF_SUBSYSTEMS]
        usual = read_heading(word)
        hint = f" Did you mean {usual.meaning}?" if usual else suggestion(word, known)
        labels = ", ".join([*list(vocabulary.OF_COMPONENTS)[:4], TAGS, *_OF_SUBSYSTEMS])
        return f"A column cannot give {word}.{hint or f' Write a parameter, ignore, or a label such as {labels}.'}"
    parameter = parameter_of(*meanings[0])
    if unit and (parameter is None or parameter.choices):
        return f"{word} has no unit. Remove 'in {unit}'."
    if unit and parameter and scale_of(parameter, unit) is None:
        units = {"/h": "FIT, FPMH, /h or /y", "h": "h, d, weeks, months or y"}.get(parameter.unit, "%, or none")
        return f"'{unit}' is not a unit of {word}. Write the one that the column is in: {units}."
    return ""
