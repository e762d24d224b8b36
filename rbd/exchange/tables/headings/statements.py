"""The ``column`` statements of a map, in which the author says what the titles of a workbook mean."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from rbd.errors import Location, Problem, Source
from rbd.exchange.tables.cells.measures import scale_of
from rbd.exchange.tables.cells.spelling import spelling_key
from rbd.exchange.tables.headings import documents, vocabulary
from rbd.exchange.tables.headings.descriptions import subsystem_named
from rbd.exchange.tables.headings.heading import KINDS_WITH_HEADINGS, Certainty, Heading, SheetKind, parameter_of
from rbd.exchange.tables.headings.meanings import phrasebook, read_heading
from rbd.exchange.tables.headings.patterns import is_on_sheet
from rbd.exchange.tables.headings.titles import names_and_units, unit_of
from rbd.exchange.tables.headings.vocabulary import FUNCTION, IGNORE, MODEL, PART, PART_OF, REMARK, TAG, TAGS, TYPE
from rbd.exchange.tables.ledger import sheet_name
from rbd.language.spelling import quoted
from rbd.model.declarations import ColumnDeclaration, Declarations
from rbd.model.names import suggestion
from rbd.model.parameters import OF_COMPONENTS

_ON_EVERY_SHEET = (IGNORE, REMARK, vocabulary.STATUS)
_ONLY_BY_STATEMENT = {
    SheetKind.INSTRUMENTS: (PART, vocabulary.NEEDS, vocabulary.MODEL_NAME),
    SheetKind.FUNCTIONS: (
        *vocabulary.STATED.values(),
        *(vocabulary.CHANNEL, vocabulary.GROUP, MODEL, PART),
        *(name for name in OF_COMPONENTS if name != vocabulary.ROLE),
    ),
    SheetKind.DEFAULTS: (vocabulary.APPLIES_TO,),
    SheetKind.SCENARIOS: documents.MEANINGS_OF_SCENARIOS,
    SheetKind.MATRIX: documents.MEANINGS_OF_A_MATRIX,
}
"""The meanings that a statement can give, besides those in the phrasebook of a kind of sheet."""
_MEANING = re.compile(
    r'(?P<word>.+?)(?:\s+(?:of|for)\s+(?P<scope>.+)|\s+(?P<side>before|after)\s+(?P<end>first|last)\s+"(?P<sign>.+)")?',
    re.IGNORECASE,
)


class Cut(NamedTuple):
    """How the name of a function is cut out of the number of a row, as 1.2 is out of 1.2.3."""

    keeps_start: bool
    at_last_sign: bool
    sign: str

    def of(self, text: str) -> tuple[str, str]:
        """Return the piece that is kept, and the piece that is cut off."""
        before, sign, after = text.rpartition(self.sign) if self.at_last_sign else text.partition(self.sign)
        if not sign:
            return text, ""
        return (before.strip(), after.strip()) if self.keeps_start else (after.strip(), before.strip())


class Meaning(NamedTuple):
    """The words after the equals sign of a statement, without the unit."""

    word: str
    scope: str = ""
    """The subsystem after "of". For a default, it may also list kinds of device."""
    cut: Cut | None = None


@lru_cache(maxsize=1024)
def split_meaning(text: str) -> Meaning:
    """Take the meaning in a statement apart.

    >>> split_meaning("proof_test of sensors")[:2], split_meaning('function before last "."').cut.of("1.2.3")
    (('proof_test', 'sensors'), ('1.2', '3'))
    """
    found = _MEANING.fullmatch(" ".join(text.split()))
    if found is None:
        return Meaning(text)
    cut = (
        Cut(found["side"].lower() == "before", found["end"].lower() == "last", found["sign"]) if found["side"] else None
    )
    return Meaning(found["word"], found["scope"] or "", cut)


def spelt_meaning(heading: Heading) -> str:
    """Spell a meaning as a statement does, without its unit.

    >>> spelt_meaning(Heading("beta", subsystem="final")), spelt_meaning(Heading("tags", subsystem="sensors"))
    ('beta of final_elements', 'sensors')
    """
    if not heading.subsystem:
        return heading.meaning
    subsystem = vocabulary.NAME_OF_SUBSYSTEM[heading.subsystem]
    return subsystem if heading.meaning == TAGS else f"{heading.meaning} of {subsystem}"


def meanings_on(kind: SheetKind) -> tuple[str, ...]:
    """Return every word that a ``column`` statement can give as a meaning on one kind of sheet."""
    kind = SheetKind.INSTRUMENTS if kind == SheetKind.DEVICES else kind
    return tuple(dict.fromkeys([*_ON_EVERY_SHEET, *phrasebook(kind).meanings, *_ONLY_BY_STATEMENT.get(kind, ())]))


class AllColumnStatements:
    """Checks the ``column`` statements of a model, and remembers which of them have found their column."""

    def __init__(self, declared: Declarations) -> None:
        self.declared = declared
        self.statements: dict[tuple[str, str], ColumnDeclaration] = {}
        self.matched: set[ColumnDeclaration] = set()
        self.titles_seen: dict[str, set[SheetKind]] = {}
        """The kinds of sheet on which each title stands."""
        for statement in declared.columns:
            title, place = statement.heading
            first = self.statements.setdefault((spelling_key(title), spelling_key(statement.sheet)), statement)
            if first is not statement:
                message = f"This column is explained twice. The first is at {first.heading.location}. Keep one."
                declared.problems.append(Problem(message, place, code="column_explained_twice", subjects=[title]))
            elif problem := _problem_of(statement):
                declared.problems.append(problem)

    def on(self, source: Source) -> ColumnStatements:
        """Return the statements that hold on one sheet."""
        return ColumnStatements(self, source)

    def unmatched(self) -> Iterator[tuple[ColumnDeclaration, str]]:
        """Yield each statement that has explained no column, with a sentence that proposes a similar title."""
        for (key, _), statement in self.statements.items():
            if statement not in self.matched:
                others = (other for other in self.titles_seen if spelling_key(other) != key)
                yield statement, suggestion(statement.heading.name, others)


class ColumnStatements:
    """Finds the statement for a column of one sheet. A statement that names the sheet wins over one that does not."""

    def __init__(self, of_model: AllColumnStatements, source: Source) -> None:
        self._of_model, self._source = of_model, source
        general_first = sorted(of_model.statements.items(), key=lambda item: bool(item[1].sheet))
        self._by_title = {key: item for (key, _), item in general_first if is_on_sheet(item.sheet, source)}

    def find(self, names: tuple[str, ...]) -> ColumnDeclaration | None:
        """Return the statement about one of these names. A statement may leave out the unit of a title."""
        if not self._by_title:
            return None
        without_units = (name for text in names for name, _ in names_and_units(text))
        return next(filter(None, (self._by_title.get(spelling_key(name)) for name in (*names, *without_units))), None)

    def lettered_columns(self) -> list[int]:
        """Return the columns, counted from 0, that a statement calls by their letters, as in "column F"."""
        names = (re.fullmatch(r"column ([a-z]{1,2})", item.heading.name.lower()) for item in self._by_title.values())
        letters = (found[1] for found in names if found)
        return [sum((ord(char) - 96) * 26**power for power, char in enumerate(text[::-1])) - 1 for text in letters]

    def heading(self, names: tuple[str, ...], kind: SheetKind) -> Heading | None:
        """Return the stated meaning of the column with these names, if this kind of sheet can have that meaning."""
        statement = self.find(names)
        meant = read_meaning(statement.meaning, kind) if statement else None
        if statement is None or meant is None:
            return None
        return meant._replace(unit=statement.unit or unit_of(names[0]))

    def record_column(self, names: tuple[str, ...], heading: Heading | None, kind: SheetKind) -> None:
        """Record a column of a sheet that is read, and check that its statement and its title agree on the unit."""
        title = names[0]
        for name in names:
            self._of_model.titles_seen.setdefault(name, set()).add(kind)
        statement = self.find(names)
        if not (statement and heading and heading.certainty == Certainty.STATED):
            return
        self._of_model.matched.add(statement)
        parameter, unit = parameter_of(heading.meaning, kind), unit_of(title)
        if parameter and unit and scale_of(parameter, unit) not in (None, scale_of(parameter, heading.unit)):
            message = f'This says {statement.unit}, but the heading "{title}" says {unit}. Correct one of them.'
            problem = Problem(message, statement.location, code="conflicting_units", subjects=[statement.unit, unit])
            self._of_model.declared.problems.append(problem)

    def statement(self, title: str, meaning: str) -> str:
        """Spell a statement that can be added to the map. It names this sheet if it would clash otherwise."""
        is_explained = (spelling_key(title), "") in self._of_model.statements
        means_several_things = len(self._of_model.titles_seen.get(title, ())) > 1 or title.startswith("column ")
        limit = f" on {quoted(sheet_name(self._source))}" if is_explained or means_several_things else ""
        return f"column {quoted(title)}{limit} = {meaning}"


@lru_cache(maxsize=1024)
def read_meaning(text: str, kind: SheetKind) -> Heading | None:
    """Read the meaning in a statement, or return None if this kind of sheet cannot have that meaning.

    The column of a subsystem is named like ``beta of final_elements`` or ``final_elements_beta``.
    """
    word, scope, cut = split_meaning(text)
    subsystem = subsystem_named(scope)
    if scope and not (subsystem and kind in (SheetKind.FUNCTIONS, SheetKind.DEFAULTS)):
        return None
    for meaning in meanings_on(kind):
        if spelling_key(meaning) == spelling_key(word):
            return None if cut and meaning != FUNCTION else Heading(meaning, "", Certainty.STATED, subsystem)
    if kind != SheetKind.FUNCTIONS or cut:
        return None
    heading = read_heading(word, kind)
    if heading is None or heading.certainty == Certainty.LOOSE or heading.unit:
        return None
    if heading.subsystem or word.lower() in (TAG, vocabulary.ROLE):
        return heading._replace(certainty=Certainty.STATED, subsystem=heading.subsystem or subsystem)
    return None


def _problem_of(statement: ColumnDeclaration) -> Problem | None:
    """Check the meaning and the unit of a statement, whatever the sheets hold."""
    unit, place = statement.unit, statement.location
    word, scope, _ = split_meaning(statement.meaning)
    if scope and not subsystem_named(scope) and not re.fullmatch(r'"[^"]+"(?: and "[^"]+")*', scope):
        message = (
            'After "of", write sensors, logic_solver or final_elements. For a default, kinds may follow in quotes.'
        )
        return Problem(message, place, code="unknown_column_subsystem", subjects=[scope])
    plain = word if scope else statement.meaning
    meanings = [(meant.meaning, kind) for kind in KINDS_WITH_HEADINGS if (meant := read_meaning(plain, kind))]
    if not meanings:
        return unknown_meaning(statement.meaning, place)
    parameter = parameter_of(*meanings[0])
    if unit and (parameter is None or parameter.choices):
        message = f"{word} has no unit. Remove 'in {unit}'."
        return Problem(message, place, code="needless_unit", subjects=[word, unit])
    if unit and parameter and scale_of(parameter, unit) is None:
        units = {"/h": "FIT, FPMH, /h or /y", "h": "h, d, weeks, months or y"}.get(parameter.unit, "%, or none")
        message = f"'{unit}' is not a unit of {word}. Write the one that the column is in: {units}."
        return Problem(message, place, code="unknown_column_unit", subjects=[word, unit])
    return None


def unknown_meaning(word: str, place: Location | None) -> Problem:
    """Make the error for a meaning that no column can have, with what the author probably meant."""
    first, _, rest = re.sub(r"\s+", " ", word).partition(" ")
    if rest.lower().startswith(("before", "after")):
        message = 'Only the name of a function can be cut out of a cell, as in: function before last "."'
        return Problem(message, place, code="bad_cut", subjects=[first])
    if rest and any(read_meaning(first, kind) for kind in KINDS_WITH_HEADINGS):
        message = f"A unit follows the word in, as in: {first} in {rest if rest != 'in' else 'months'}"
        return Problem(message, place, code="unit_without_in", subjects=[first])
    known = [name for kind in KINDS_WITH_HEADINGS for name in meanings_on(kind)]
    subsystems = vocabulary.NAME_OF_SUBSYSTEM.values()
    usual = read_heading(word)
    hint = f" Did you mean {usual.meaning}?" if usual else suggestion(word, [*known, *subsystems])
    if not hint:
        labels = ", ".join([TAG, MODEL, TYPE, PART, PART_OF, TAGS, *subsystems])
        hint = f" Write a parameter, remark, ignore, or a label such as {labels}."
    return Problem(f"A column cannot give {word}.{hint}", place, code="unknown_column_meaning", subjects=[word])
