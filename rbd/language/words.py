"""The names and parameters in parsed syntax, and the faults found on the way."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from lark import Token, Tree

from rbd.errors import CONTROL, Location, ModelError, Problem, Source
from rbd.language.parser import locate
from rbd.language.quantities import find_parameter, read_value, stand_in
from rbd.model.declarations import (
    Declarations,
    Reference,
)
from rbd.model.names import Spellings
from rbd.model.parameters import PARAMETERS, Holder, Parameter, Value

Syntax = Tree[Any]
_MISPLACED = {
    "vote": "belongs to a vote. State it there, as in 1oo2(A, B, {0} = ...), or in default(...).",
    "component": "belongs to a component. State it there, as in A: ({0} = ...), in a type or in default(...).",
}


def unquote(text: str) -> str:
    r"""A name without its quotes. Only ``\"``, ``""`` and ``\\`` are escapes."""
    return re.sub(r'\\(["\\])|"(")', r"\1\2", text[1:-1]) if text.startswith('"') else text


class Words:
    """Reads into ``declared``, where it keeps the first spellings and collects the faults."""

    def __init__(self, source: Source, declared: Declarations) -> None:
        self.source = source
        self.declared = declared

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            self.declared.problems += error.problems

    def fault(self, item: Syntax | Token, message: str) -> None:
        self.declared.problems.append(Problem(message, self.at(item)))

    def at(self, item: Syntax | Token) -> Location:
        while isinstance(item, Tree):
            item = item.children[0]
        return locate(self.source, item)

    def text(self, token: Token) -> str:
        if token.type != "STRING":
            return str(token.value)
        text = unquote(str(token)).replace("\t", " ").strip()
        if control := CONTROL.search(text):
            self.fault(token, f"The control character U+{ord(control[0]):04X} cannot stand in a text.")
        elif not text:
            self.fault(token, "There is nothing between these quotes.")
        return text

    def name(self, token: Token, spellings: Spellings | None = None) -> Reference:
        spellings = self.declared.names if spellings is None else spellings
        return Reference(spellings.first(self.text(token)), locate(self.source, token))

    def names(self, names: Any, spellings: Spellings | None = None) -> list[Reference]:
        return [self.name(token, spellings) for token in ([names] if isinstance(names, Token) else names.children)]

    def values(
        self,
        arguments: list[Any],
        owner: str,
        holder: Holder | None,
        known: Mapping[str, Parameter] = PARAMETERS,
    ) -> dict[str, Value]:
        values: dict[str, Value] = {}
        for argument in arguments:
            if not is_rule(argument, "parameter"):
                self.fault(argument, "Expected a parameter here, written name = value.")
                continue
            name, text = argument.children
            try:
                parameter = known.get(name.value) or find_parameter(self.text(name), known, self.at(name))
                if holder not in (None, parameter.holder):
                    raise ModelError.at(self.at(name), f"{name} {_MISPLACED[parameter.holder].format(name)}")
                if parameter.name in values:
                    raise ModelError.at(self.at(name), f"{parameter.name} is given twice. Keep one.")
            except ModelError as error:
                self.declared.problems += error.problems
                continue
            try:
                values[parameter.name] = read_value(parameter, text.value, owner, locate(self.source, text))
            except ModelError as error:
                values[parameter.name] = stand_in(parameter)
                self.declared.problems += error.problems
        return values


def is_rule(item: Syntax | Token, rule: str) -> bool:
    return isinstance(item, Tree) and item.data == rule


def head_and_arguments(body: Syntax | Token) -> tuple[Any, list[Any]]:
    if isinstance(body, Token):
        return body, []
    if body.data == "arguments":
        return None, body.children
    return body.children[0], body.children[1].children
