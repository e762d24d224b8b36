"""A model with its tables: one error for each cause, and every list of release 1 still loading."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from rbd.errors import ModelError, Problem
from rbd.exchange.tables.reading import Table
from rbd.exchange.tables.register import Files, Novelty, Register
from rbd.model.declarations import Declarations
from rbd.model.model import Model
from rbd.notices import Notice, grouped, listing

_PARTICULARS = re.compile(
    r"^.*? (?=has |is defined twice|is ambiguous|needs \d)"
    r"|(?<= = ).*?(?=: )|row \d+|Did you mean \S+%\?|(?<=ambiguous).*"
)
"""What differs from row to row in the messages of one cause."""
_LACK = re.compile(r"\bha(?:s|ve) no (?!heading|sheet|unit)|\bbut no |no type named")
_PASSED_OVER = re.compile(r"\b(?:is|are) (?:not read|ignored|left out)|^Not UTF-8|^A merged cell")
_MOST_CAUSES, _MOST_LACKS = 3, 2


def with_tables(
    declared: Declarations,
    declare: Callable[[], Declarations],
    build: Callable[[Declarations], Model],
    folder: Path,
    given: Table | None,
) -> Model:
    """``declared`` holds the model's own statements, and ``declare`` gives them afresh.

    ``components`` reads more headings than release 1 did. If those alone keep a list from loading, it is read
    without each that does so.
    """
    files: Files = {}
    novelties: list[Novelty] = []
    notices: list[Notice] = []

    def attempt(withheld: Mapping[Novelty, str], start: Declarations | None = None) -> Model | ModelError:
        register = Register(start or declare(), withheld, files)
        try:
            register.read(folder, given)
            return build(register.declared)
        except ModelError as error:
            notices[:] = notices or register.declared.notices
            return error
        finally:
            novelties[:] = novelties or register.novelties

    first = attempt({}, declared)
    if isinstance(first, Model):
        return first
    withheld = dict.fromkeys(novelties, "")
    if not withheld or isinstance(attempt(withheld), ModelError):
        raise ModelError(with_causes(condensed(first.problems), notices)) from None
    for novelty in list(withheld):
        del withheld[novelty]
        if isinstance(outcome := attempt(withheld), ModelError):
            withheld[novelty] = f"With it, the model would not load: {outcome.problems[0].message.rstrip('.')}."
    model = attempt(withheld)
    if isinstance(model, ModelError):
        raise model
    return model


def with_causes(problems: list[Problem], notices: Iterable[Notice]) -> list[Problem]:
    """What is missing may stand in what was not read. An error hides the warnings that say so, so they join it."""
    lacks = [problem for problem in ModelError(problems).problems if _LACK.search(problem.message)]
    causes = [notice for notice in grouped(notices) if not notice.note and _PASSED_OVER.search(notice.text)]
    if not (lacks and causes):
        return problems
    shown, hidden = lacks[:_MOST_LACKS], len(lacks) - _MOST_LACKS
    if hidden > 0:
        shown[-1] = shown[-1]._replace(message=f"{shown[-1].message} (Data are missing in {hidden:,} more places.)")
    causes.sort(key=lambda notice: "left out" in notice.text)
    others = [problem for problem in problems if not _LACK.search(problem.message)]
    named = " ".join(f"{cause.rstrip('.')}." for cause in causes[:_MOST_CAUSES])
    return [shown[0]._replace(message=f"{shown[0].message} This may be the cause: {named}"), *shown[1:], *others]


def condensed(problems: Iterable[Problem]) -> list[Problem]:
    """One problem for all that say the same about one column."""
    causes: dict[object, list[Problem]] = {}
    for problem in problems:
        place = problem.location
        if place is None or place.source.sheet is None:
            causes[problem] = [problem]
        else:
            causes.setdefault((place.source, place.column, _PARTICULARS.sub("", problem.message)), []).append(problem)
    return [_with_rows(first, others) for first, *others in causes.values()]


def _with_rows(first: Problem, others: list[Problem]) -> Problem:
    own = first.location.line if first.location else 0
    rows = list(dict.fromkeys(str(place.line) for _, place in others if place and place.line != own))
    if not rows:
        return first
    return first._replace(message=f"{first.message} (Likewise in row{'s' * (len(rows) > 1)} {listing(rows, 3)}.)")
