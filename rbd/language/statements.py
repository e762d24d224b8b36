"""What each parsed statement declares."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import count
from typing import Any

from lark import Token, Tree

from rbd.errors import CONTROL, Location, ModelError, Problem, Source
from rbd.language.parser import locate, parse_statements
from rbd.language.quantities import find_parameter, read_value, stand_in
from rbd.model.declarations import (
    CauseDeclaration,
    ComponentDeclaration,
    Declarations,
    NetworkDeclaration,
    Reference,
    TypeDeclaration,
    VoteDeclaration,
)
from rbd.model.names import Spellings, suggestion
from rbd.model.nodes import Pipe, Requirement
from rbd.model.parameters import CRITERIA, PARAMETERS, Holder, Parameter, Value

Syntax = Tree[Any]
_VOTING = re.compile(r"(\d{1,7})oo(\d{1,7})", re.ASCII)
_HEADS = ("series", "parallel", "isolate", "connect")
_MISPLACED = {
    "vote": "belongs to a vote. State it there, as in 1oo2(A, B, {0} = ...), or in default(...).",
    "component": "belongs to a component. State it there, as in A: ({0} = ...), in a type or in default(...).",
}


def read_declarations(source: Source) -> Declarations:
    """Syntax errors are raised; errors of meaning are collected in the result."""
    return _Reader(source).read(parse_statements(source))


def unquote(text: str) -> str:
    r"""A name without its quotes. Only ``\"``, ``""`` and ``\\`` are escapes."""
    return re.sub(r'\\(["\\])|"(")', r"\1\2", text[1:-1]) if text.startswith('"') else text


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.declared = Declarations(sources=[source])
        self._unnamed: list[Syntax] = []
        self._blocks: list[tuple[Reference, Syntax | Token]] = []

    def read(self, statements: list[Syntax]) -> Declarations:
        for statement in statements:
            with self._collecting():
                getattr(self, f"_{statement.data}")(*statement.children)
        for call in self._unnamed:
            self._blocks.append((Reference(self.declared.names.unique("Top", ""), self._at(call)), call))
        for name, body in self._blocks:  # only now are all names known, which unnamed votes must avoid
            self._block(name, body)
        return self.declared

    @contextmanager
    def _collecting(self) -> Iterator[None]:
        try:
            yield
        except ModelError as error:
            self.declared.problems += error.problems

    def _fault(self, item: Syntax | Token, message: str) -> None:
        self.declared.problems.append(Problem(message, self._at(item)))

    def _at(self, item: Syntax | Token) -> Location:
        while isinstance(item, Tree):
            item = item.children[0]
        return locate(self.source, item)

    def _text(self, token: Token) -> str:
        if token.type != "STRING":
            return str(token.value)
        text = unquote(str(token)).replace("\t", " ").strip()
        if control := CONTROL.search(text):
            self._fault(token, f"The control character U+{ord(control[0]):04X} cannot stand in a text.")
        elif not text:
            self._fault(token, "There is nothing between these quotes.")
        return text

    def _name(self, token: Token, spellings: Spellings | None = None) -> Reference:
        spellings = self.declared.names if spellings is None else spellings
        return Reference(spellings.first(self._text(token)), locate(self.source, token))

    def _names(self, names: Any, spellings: Spellings | None = None) -> list[Reference]:
        return [self._name(token, spellings) for token in ([names] if isinstance(names, Token) else names.children)]

    def _values(
        self,
        arguments: list[Any],
        owner: str,
        holder: Holder | None,
        known: Mapping[str, Parameter] = PARAMETERS,
    ) -> dict[str, Value]:
        values: dict[str, Value] = {}
        for argument in arguments:
            if not _is(argument, "parameter"):
                self._fault(argument, "Expected a parameter here, written name = value.")
                continue
            name, text = argument.children
            with self._collecting():
                parameter = find_parameter(self._text(name), known, self._at(name))
                if holder not in (None, parameter.holder):
                    raise ModelError.at(self._at(name), f"{name} {_MISPLACED[parameter.holder].format(name)}")
                if parameter.name in values:
                    raise ModelError.at(self._at(name), f"{parameter.name} is given twice. Keep one.")
                values[parameter.name] = stand_in(parameter)
                values[parameter.name] = read_value(parameter, text, owner, self._at(text))
        return values

    def _definition(self, name: Token, body: Syntax | Token) -> None:
        self._blocks.append((self._name(name), body))
        self._register(body)

    def _register(self, body: Syntax | Token) -> None:
        """Note the tags of an expression in the order of the text, so that first spellings hold."""
        pending = [body]
        while pending:
            item = pending.pop()
            if isinstance(item, Token):
                self.declared.names.first(unquote(item).strip() if item.type == "STRING" else item.value)
            elif item.data == "call" and str(item.children[0]).lower() not in ("isolate", "connect"):
                pending += reversed(_head_and_arguments(item)[1])

    def _bare_call(self, call: Syntax) -> None:
        head, arguments = _head_and_arguments(call)
        if head.lower() == "default":
            for name, value in self._values(arguments, "", None).items():
                first = self.declared.defaults.setdefault(name, value)
                if first is not value and first.known:
                    message = f"The default {name} is defined twice; the first is at {first.location}."
                    self.declared.problems.append(Problem(message, value.location))
        elif head.lower() in ("beta", "β"):
            self._fault(head, "This cause has no value. Write it like beta(A, B) = 3%.")
        elif arguments and all(_is(argument, "parameter") for argument in arguments):
            hint = suggestion(head, ["default"]) or f" A component is written {head}: (...)."
            self._fault(head, f"{head}(...) is not a statement.{hint}")
        else:
            self._unnamed.append(call)
            self._register(call)

    def _cause(self, call: Syntax, text: Token) -> None:
        head, arguments = _head_and_arguments(call)
        if head.lower() not in ("beta", "β"):
            raise ModelError.at(self._at(head), f"Only beta(...) takes a value after '=', not {head}(...).")
        for argument in arguments:
            if not isinstance(argument, Token):
                raise ModelError.at(self._at(argument), "The members of a cause are tags or block names.")
        members = tuple(self._name(token) for token in arguments)
        owner = " ".join(member.name for member in members)
        beta = read_value(PARAMETERS["beta"], text, owner, self._at(text))
        self.declared.causes.append(CauseDeclaration(members, beta))

    def _components(self, names: Syntax, body: Syntax | Token) -> None:
        tags = self._names(names)
        head, arguments = _head_and_arguments(body)
        kind = self._name(head, self.declared.type_names) if head else None
        values = self._values(arguments, tags[0].name, "component")
        self.declared.components += [ComponentDeclaration(tag, values, kind, at) for tag, at in tags]

    def _type(self, body: Syntax | Token) -> None:
        head, arguments = _head_and_arguments(body)
        name, at = self._name(head, self.declared.type_names)
        self.declared.types.append(TypeDeclaration(name, self._values(arguments, name, "component"), at))

    def _requirement(self, call: Syntax) -> None:
        head, arguments = _head_and_arguments(call)
        name, at = self._name(head)
        faults = len(self.declared.problems)
        values = self._values(arguments, name, "requirement", CRITERIA)
        demand = values["demand"].word if "demand" in values else None
        if len(self.declared.problems) > faults:
            return
        if not values.keys() & {"sil", "pfd", "rrf", "pfh"}:
            self._fault(head, "This requirement has no target. Give it a sil, pfd, rrf or pfh.")
        elif (demand == "high" or "pfh" in values) and (demand == "low" or values.keys() & {"pfd", "rrf"}):
            self._fault(head, "This requirement mixes low demand (pfd, rrf) with high demand (pfh).")
        self.declared.requirements.append(Requirement(name, values, at))

    def _pipe(self, start: Token, arrow: Token, end: Token, names: Syntax | None) -> None:
        ends = [self._name(token, self.declared.junctions).name for token in (start, end)]
        items = tuple(item.name for item in self._names(names)) if names else ()
        if len(set(items)) < len(items):
            self._fault(start, "An item stands twice on this pipe. Give each valve its own tag.")
        self.declared.pipes.append(Pipe(ends[0], ends[1], arrow.type == "ONE_WAY", items, self._at(start)))

    def _table(self, path: Token, word: Token | None, sheet: Token | None) -> None:
        if word and word.lower() != "sheet":
            self._fault(word, 'Only a sheet may follow, as in: components "list.xlsx" sheet "Valves"')
        file = Reference(self._text(path), self._at(path))
        self.declared.tables.append((file, self._text(sheet) if sheet else None))

    def _title(self, text: Token) -> None:
        if self.declared.title:
            self._fault(text, "The model already has a title. Keep one.")
        self.declared.title = self._text(text)

    def _note(self, first: Token, text: Token | None) -> None:
        if text is not None:
            subject = Reference(self._text(first), self._at(first))
            self.declared.notes.append((subject, self._text(text)))
        elif first.type == "STRING":
            self.declared.notes.append((None, self._text(first)))
        else:
            self._fault(first, 'A note is a text in double quotes, as in: note XV-1 "From the maker."')

    def _block(self, name: Reference, body: Syntax | Token) -> None:
        if isinstance(body, Token):
            alias = VoteDeclaration(name.name, True, 1, (self._name(body),), {}, name.location, series=True)
            self.declared.blocks.append(alias)
            return
        keys = (self.declared.fresh_key(name.name, number) for number in count(1))
        pending = [(name.name, body)]
        while pending:
            key, call = pending.pop()
            head, arguments = _head_and_arguments(call)
            named = key == name.name
            at = name.location if named else self._at(head)
            values = self._values([item for item in arguments if _is(item, "parameter")], key, "vote")
            operands = [item for item in arguments if not _is(item, "parameter")]
            if head.lower() in ("isolate", "connect"):
                self._network(key, named, head, operands, values, at)
                continue
            children, nested = [], []
            for item in operands:
                if isinstance(item, Token):
                    children.append(self._name(item))
                elif item.data == "call":
                    children.append(Reference(next(keys), self._at(item)))
                    nested.append((children[-1].name, item))
                else:
                    self._fault(item, "Square brackets list junctions, in isolate and connect only.")
            pending += reversed(nested)
            m = self._needed(head, len(children), values)
            series = head.lower() == "series"
            self.declared.blocks.append(VoteDeclaration(key, named, m, tuple(children), values, at, series))

    def _needed(self, head: Token, children: int, values: Mapping[str, Value]) -> int:
        """How many children must work, after checking the vote's head against them."""
        word = head.lower()
        voting = _VOTING.fullmatch(word)
        m, n = (int(voting[1]), int(voting[2])) if voting else (children if word == "series" else 1, children)
        if not voting and word not in _HEADS:
            self._fault(head, _unknown_head(head))
        elif not 1 <= m <= n and voting:
            mend = f"Did you mean {n}oo{m}?" if n and m else ""
            self._fault(head, f"{head} is no vote: in MooN, M lies between 1 and N. {mend}".strip())
        elif children != n:
            self._fault(head, f"{head} needs {n} children but has {children}. Mend the list or the vote.")
        elif not children:
            self._fault(head, f"{head} needs at least one child.")
        elif word == "series" and values:
            mend = f"Write {n}oo{n}(...) to give it {next(iter(values))}."
            self._fault(head, f"A series has no common cause and no staggering. {mend}")
        return m

    def _network(
        self,
        key: str,
        named: bool,
        head: Token,
        ends: list[Any],
        values: dict[str, Value],
        at: Location | None,
    ) -> None:
        if len(ends) != 2 or any(_is(end, "call") for end in ends):
            self._fault(head, f"{head} takes two ends, each a junction or a [list], as in {head}(inlet, outlet).")
            self.declared.blocks.append(VoteDeclaration(key, named, 1, (), values, at))
            return
        lists = (end if isinstance(end, Token) else end.children[0] for end in ends)
        sources, sinks = (tuple(self._names(names, self.declared.junctions)) for names in lists)
        self.declared.blocks.append(NetworkDeclaration(key, named, head.lower(), sources, sinks, values, at))


def _is(item: Syntax | Token, rule: str) -> bool:
    return isinstance(item, Tree) and item.data == rule


def _head_and_arguments(body: Syntax | Token) -> tuple[Any, list[Any]]:
    if isinstance(body, Token):
        return body, []
    if body.data == "arguments":
        return None, body.children
    return body.children[0], body.children[1].children


def _unknown_head(head: str) -> str:
    if slip := re.fullmatch(r"([1-9]\d*?)(?:[0oо°ο]{2}|of|o|/)([1-9]\d*)", head.lower()):
        return f"{head} is not a vote. Write {slip[1]}oo{slip[2]}, with two letters o."
    hint = suggestion(head, _HEADS) or " Write MooN (such as 2oo3), series, parallel, isolate or connect."
    return f"{head} is not a vote.{hint}"
