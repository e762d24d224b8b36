"""Runs the Lark grammar over a text, and explains syntax errors."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator
from functools import cache

from lark import Lark, Token, Tree, UnexpectedCharacters, UnexpectedToken
from lark.lark import PostLex

from rbd import limits
from rbd.errors import LimitError, Location, ModelError, Problem, Source
from rbd.files import bundled
from rbd.language.census import fewest_components
from rbd.language.lexer import NoTokenError, tokens
from rbd.language.typography import plain_model_text
from rbd.model.checks import check_components

_MOST_NAMES = 3 * limits.COMPONENTS  # tags, and room for as many blocks and junctions
_EXPECTATIONS = {
    "WORD": "a name",
    "VALUE": "a value",
    "LPAR": "'('",
    "COMMA": "','",
    "RPAR": "')'",
    "RSQB": "']'",
    "EQUAL": "'='",
    "COLON": "':'",
    "TWO_WAY": "'--' or '->'",
    "_NL": "the end of the line",
}


class _UnclosedError(Exception):
    def __init__(self, bracket: Token) -> None:
        self.bracket = bracket


class _Brackets(PostLex):
    """Drops line ends inside brackets, and refuses input beyond the limits before it is all parsed."""

    always_accept = ("_NL",)

    def process(self, stream: Iterator[Token]) -> Iterator[Token]:
        opened: list[Token] = []
        names: set[str] = set()
        previous = ""
        try:
            for token in stream:
                kind = token.type
                if kind in ("WORD", "STRING"):
                    names.add(token.lower())
                    if len(names) > _MOST_NAMES:
                        raise LimitError(f"The model passes the limit of {limits.COMPONENTS:,} components.")
                elif kind in ("LPAR", "LSQB"):
                    opened.append(token)
                    if len(opened) > limits.NESTING + 1:
                        raise LimitError(
                            f"Line {token.line} nests brackets beyond the limit of {limits.NESTING:,} deep."
                        )
                elif kind in ("RPAR", "RSQB") and opened:
                    opened.pop()
                if kind != "_NL" or not (opened or previous == "_NL"):
                    yield token
                previous = kind
        except UnexpectedToken as error:
            # What opens a line and fits nowhere is the next statement, so the fault lies before it.
            if opened and error.line > (opened[-1].line or 0) and _opens_statement(error):
                raise _UnclosedError(opened[-1]) from None
            raise
        if opened:
            raise _UnclosedError(opened[-1])


def _opens_statement(error: UnexpectedToken) -> bool:
    return bool(error.column == 1 and error.token.type != "RPAR")


@cache
def _parser() -> Lark:
    grammar = (bundled("grammar") / "rbd.lark").read_text(encoding="utf-8")
    return Lark(grammar, parser="lalr", postlex=_Brackets())


def is_bare(name: str) -> bool:
    """Whether a name can be written without quotes."""
    return _word().fullmatch(name) is not None


@cache
def _word() -> re.Pattern[str]:
    return re.compile(_parser().get_terminal("WORD").pattern.to_regexp())


def locate(source: Source, token: Token) -> Location:
    return Location(source, token.line or 1, token.column or 1, len(token.rstrip()))


def separators_in(text: str) -> int:
    """Lines, commas and opening brackets, which measure a model before it is parsed."""
    return sum(map(text.count, ",(\n"))


def parse_statements(source: Source) -> list[Tree[Token]]:
    separators = separators_in(source.text)
    if separators > limits.SEPARATORS:
        raise LimitError(f"The model passes the limit of {limits.SEPARATORS:,} lines, commas and brackets.")
    text = plain_model_text(source.text)
    if separators >= limits.COMPONENTS:
        check_components(fewest_components(text))
    try:
        tree = _parse(text + "\n")
    except _UnclosedError as error:
        message = "This bracket is never closed, or a comma is missing inside it."
        raise ModelError.at(locate(source, error.bracket), message) from None
    except UnexpectedCharacters as error:
        raise ModelError.at(Location(source, error.line, error.column), _stray(error.char)) from None
    except UnexpectedToken as error:
        raise ModelError([_unexpected(source, error)]) from None
    return [statement for statement in tree.children if isinstance(statement, Tree)]


def _parse(text: str) -> Tree[Token]:
    lark, brackets = _parser(), _Brackets()
    parser = lark.parse_interactive("")
    feed = parser.parser_state.feed_token
    try:
        for token in brackets.process(tokens(text, lark, parser, brackets.always_accept)):
            feed(token)
        tree: Tree[Token] = parser.feed_eof()  # type: ignore[no-untyped-call]
    except (NoTokenError, UnexpectedToken):
        return lark.parse(text)
    return tree


def _stray(character: str) -> str:
    if character == '"':
        return "This quote is not closed on its line, within 10,000 characters."
    name = unicodedata.name(character, "a control character").lower()
    mends = {";": "Separate items with commas, and statements with line ends.", "'": "Use double quotes."}
    mend = mends.get(character, "Remove it, or put the tag that holds it in double quotes.")
    return f"The character '{character}' (U+{ord(character):04X}, {name}) cannot stand here. {mend}"


def _unexpected(source: Source, error: UnexpectedToken) -> Problem:
    token = error.token
    place = locate(source, token)
    if token.type == "VALUE" and not token[0].isalnum():  # the lexer's last resort matches nearly anything
        if token[0] not in "=:[]":
            return Problem(_stray(token[0]), place._replace(length=1))
        token = token.update(value=token[0])
    accepted = error.accepts or error.expected
    if "STRING" in accepted and "WORD" not in accepted:
        wanted = ["a text in double quotes"]
    else:
        wanted = [text for name, text in _EXPECTATIONS.items() if name in accepted]
    found = "the end of the line" if token.type in ("_NL", "$END") else f"'{token.split()[0][:40]}'"
    mend = ""
    if token.type == "RPAR" and "_NL" in accepted:
        mend = " This bracket closes nothing."
    elif "COMMA" in accepted and token[:1].isalnum():
        mend = " Separate items with commas, and put a tag with spaces in double quotes."
    elif "COLON" in accepted and "EQUAL" in accepted:
        mend = " A block is written Name = 1oo2(A, B), and a component A: (pfd = 1e-3)."
    message = f"Expected {' or '.join(wanted)}, but found {found}.{mend}"
    return Problem(message, place._replace(length=len(found) - 2 if found[0] == "'" else 1))
