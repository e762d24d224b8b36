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
from rbd.notices import listing

_PARTICULARS = re.compile(
    r"^.*? (?=has |is defined twice|is ambiguous|needs \d)"
    r"|(?<= = ).*?(?=: )|row \d+|Did you mean \S+%\?|(?<=ambiguous).*"
)
"""What differs from row to row in the messages of one cause."""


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

    def attempt(withheld: Mapping[Novelty, str], start: Declarations | None = None) -> Model | ModelError:
        register = Register(start or declare(), withheld, files)
        try:
            register.read(folder, given)
            return build(register.declared)
        except ModelError as error:
            return error
        finally:
            novelties[:] = novelties or register.novelties

    first = attempt({}, declared)
    if isinstance(first, Model):
        return first
    withheld = dict.fromkeys(novelties, "")
    if not withheld or isinstance(attempt(withheld), ModelError):
        raise ModelError(condensed(first.problems)) from None
    for novelty in list(withheld):
        del withheld[novelty]
        if isinstance(outcome := attempt(withheld), ModelError):
            withheld[novelty] = f"With it, the model would not load: {outcome.problems[0].message.rstrip('.')}."
    model = attempt(withheld)
    if isinstance(model, ModelError):
        raise model
    return model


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
