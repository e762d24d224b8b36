"""A table's doubts as statements, so that a model that is written without its tables keeps its conditions."""

from __future__ import annotations

from collections.abc import Iterable
from urllib.parse import quote, unquote

from rbd.errors import Problem
from rbd.model.declarations import ColumnDeclaration, Declarations, Doubt
from rbd.model.names import fold, suggestion
from rbd.notices import Notice

_OPENING = ["doubt", "on"]


def doubt_on(names: Iterable[str]) -> str:
    """What follows the equals sign. A sign that would end it is written as in a web address.

    >>> doubt_on(["PT-1/all", "Pump 2"])
    'doubt on PT-1/all Pump%202'
    """
    return " ".join([*_OPENING, *map(quote, names)])


def is_doubt(statement: ColumnDeclaration) -> bool:
    return statement.meaning.lower().split()[:2] == _OPENING


def read_doubts(declared: Declarations) -> None:
    """Call it once all names are declared."""
    for statement in filter(is_doubt, declared.columns):
        text = f"{statement.meaning} in {statement.unit}" if statement.unit else statement.meaning
        names = [unquote(word) for word in text.split()[2:]]
        for name in (name for name in names if fold(name) not in declared.names):
            message = f"This doubt is on {name}, which is not in the model.{suggestion(name, declared.names.values())}"
            declared.problems.append(Problem(message, statement.location))
        if not names:
            declared.problems.append(Problem("Name the tags or blocks that this doubt is on.", statement.location))
        keys = tuple(declared.names.get(fold(name), name) for name in names)
        declared.doubts.append(Doubt(statement.heading.name, keys))
        declared.notices.append(Notice(statement.heading.name, keys))
