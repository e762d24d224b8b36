"""Reads the logic that a cell states in words and signs, such as "(A + B) or C", together with its voting.

"+" and "and" mean that both must act. No word is dropped: the reading lists the words that it did not understand,
and gives a caution wherever another reading was possible.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.errors import ModelError
from rbd.exchange.tables.cells.logic import Gate, split_off_voting
from rbd.exchange.tables.cells.phrases import (
    Piece,
    Sign,
    find_tags,
    is_odd_name,
    is_only_an_action,
    pieces_of,
    read_phrase,
)
from rbd.exchange.tables.cells.tags import listed_tags, written_in_full
from rbd.exchange.tables.cells.votes import Voting, read_voting
from rbd.model.names import fold

Term = Gate | str
"""A tag, or some logic over tags."""

AND_BESIDE_OR = (
    'A cell has "or" beside "and" or a list, with no brackets to say which comes first. '
    "It is read in the way that needs the most devices to act"
)
AND_UNDER_VOTE = (
    'A cell joins its tags with "and" or "+", which means that all must act, but its voting needs fewer. '
    "The voting is used"
)
OR_UNDER_VOTE = 'A cell joins its tags with "or", but its voting needs more of them to act. The voting is used'
ORDER_OF_GROUPS = "A cell does not show which tags form each group, so the groups are filled in the order of the tags"

_ONE_PLAIN_WORD = re.compile(r"[\w-]+")
_VOTE_IN_BRACKETS = re.compile(r"\(([^()]{1,60})\)\s*$")
_DEEPEST_BRACKETS = 20


class CellLogic(NamedTuple):
    """What a cell of tags says."""

    items: tuple[Term, ...]
    voting: str = ""
    """The vote that is still to be put over the items. Later rows may add further items under that vote."""
    tags: tuple[str, ...] = ()
    names: tuple[str, ...] = ()
    """Those of the tags that have spaces or brackets and are not declared. None of them may become a tag as it is."""
    unread: tuple[str, ...] = ()
    cautions: tuple[str, ...] = ()


def read_logic(text: str, declared: Container[str] = (), voting: Voting | None = None) -> CellLogic:
    """Read a cell of tags under the voting of its row. ``declared`` holds the folded names that are never cut up.

    A cell that cannot be read raises a ``ModelError`` that has no location.

    >>> read_logic("(XV-1 + XV-2) or XV-3").items
    (Gate(head='1oo2', children=(Gate(head='series', children=('XV-1', 'XV-2')), 'XV-3')),)
    >>> read_logic("Close XV-21..23 (inlet)").tags, read_logic("Close XV-21..23 (inlet)").unread
    (('XV-21', 'XV-22', 'XV-23'), ('inlet',))
    """
    reader, whole = _Reader(declared), " ".join(text.split())
    if _ONE_PLAIN_WORD.fullmatch(whole) or fold(whole) in declared:
        reader.tags.append(whole)
        items: list[Term] = [whole]
    else:
        text, voting = _with_voting_taken_out(text, voting)
        items = reader.read(pieces_of(text, declared))
    vote = voting.vote if voting else ""
    if voting and items:
        items, vote = reader.put_under(voting, items)
    if vote in ("", "1oo1"):
        items = [term for item in items for term in _members_of_series(item)]
    names = tuple(tag for tag in reader.tags if is_odd_name(tag) and fold(tag) not in declared)
    unread = tuple(filter(None, [*reader.unread, voting.unread if voting else ""]))
    return CellLogic(tuple(items), vote, tuple(reader.tags), names, unread, tuple(dict.fromkeys(reader.cautions)))


def tags_named_in(text: str, declared: Container[str] = ()) -> list[str]:
    """Return each word of any text, such as a remark, that is declared or that looks like a tag.

    >>> tags_named_in("Needs UPS-110 (see also PT-1A, B)")
    ['UPS-110', 'PT-1A', 'PT-1B']
    """
    tags = [tag for tag in listed_tags(text, declared) if fold(tag) in declared]
    tag_before = ""
    for piece in pieces_of(text, declared):
        if not piece.sign:
            words = " ".join(re.sub('["“”?!*]', " ", piece.text).split())
            is_whole = not tag_before or fold(words) in declared
            found = find_tags(words if is_whole else written_in_full(words, tag_before), declared).tags
            tags += found
            tag_before = found[-1] if found else ""
    return list(dict.fromkeys(tags))


def _with_voting_taken_out(text: str, of_row: Voting | None) -> tuple[str, Voting | None]:
    """Take the vote for all the tags out of their cell. If the cell has several votes, each stays with its own tags."""
    if len(re.findall(r"\doo\d", text, re.IGNORECASE)) > 1:
        return text, of_row
    rest, vote = split_off_voting(text)
    own = Voting(vote) if vote else None
    if own is None and (brackets := _VOTE_IN_BRACKETS.search(text)) and (own := read_voting(brackets[1])):
        rest = text[: brackets.start()]
    if own is None:
        return text, of_row
    if of_row and (of_row.vote != own.vote or own.groups not in (1, of_row.groups)):
        message = f"The tags' cell says {own.vote}, but the voting of its row differs. Keep one."
        raise ModelError.at(None, message, code="conflicting_votes", subjects=[own.vote, of_row.vote])
    return rest, of_row._replace(unread=f"{of_row.unread} {own.unread}".strip()) if of_row else own


def _series(terms: Sequence[Term]) -> Term:
    members = tuple(member for term in terms for member in _members_of_series(term))
    return members[0] if len(members) == 1 else Gate("series", members)


def _members_of_series(term: Term) -> tuple[Term, ...]:
    return term.children if isinstance(term, Gate) and term.head == "series" else (term,)


def _m_and_n(vote: str) -> tuple[int, int]:
    m, n = map(int, re.findall(r"\d+", vote))
    return m, n


def _bad_expression(reason: str) -> ModelError:
    return ModelError.at(None, f"This expression cannot be read. {reason}", code="bad_expression")


@dataclass
class _Level:
    """What has been read inside one pair of brackets, or outside all brackets."""

    operands: list[list[Term]] = field(default_factory=list)
    """The terms of each phrase or pair of brackets. A phrase such as PT-1A/B has several."""
    signs: list[Sign] = field(default_factory=list)
    """The sign before each operand."""
    waiting: Piece | None = None
    """The sign that the next operand will follow."""

    def add(self, terms: list[Term]) -> None:
        self.signs.append(self.waiting.sign if self.waiting and self.waiting.sign and self.operands else Sign.COMMA)
        self.operands.append(terms)
        self.waiting = None


class _Reader:
    """Reads the pieces of one cell, and collects its tags, its unread words and its cautions."""

    def __init__(self, declared: Container[str]) -> None:
        self._declared = declared
        self.tags: list[str] = []
        self.unread: list[str] = []
        self.cautions: list[str] = []
        self._signs: set[Sign] = set()
        """The signs that have joined terms, or that have opened a bracket of logic."""
        self._phrase_sizes: set[int] = set()
        self._has_own_votes = False

    def read(self, pieces: Sequence[Piece]) -> list[Term]:
        """Return the entries of the list that the pieces form."""
        levels, index = [_Level()], 0
        closing = _closing_brackets(pieces)
        while index < len(pieces):
            piece, level = pieces[index], levels[-1]
            if piece.sign is Sign.OPEN:
                inside = pieces[index + 1 : closing[index]]
                if self._is_remark(inside, level):
                    self._read_remark("".join(part.text for part in inside), level)
                    index = closing[index]
                else:
                    self._signs.add(Sign.OPEN)
                    levels.append(_Level())
            elif piece.sign is Sign.CLOSE:
                if terms := self._entries(levels.pop()):
                    self._add(levels[-1], [_series(terms)])
            elif piece.sign:
                self._read_sign(piece, level)
            elif not (
                index + 1 in closing
                and is_only_an_action(piece.text)
                and fold(piece.text.strip()) not in self._declared
            ):
                self._read_phrase(piece.text, level)
            index += 1
        return self._entries(levels[0])

    def _is_remark(self, inside: Sequence[Piece], level: _Level) -> bool:
        """Tell whether brackets hold a remark: they follow a tag directly, or they hold neither a tag nor logic."""
        if level.operands and level.waiting is None:
            return True
        has_logic = any(piece.sign in (Sign.PLUS, Sign.AND, Sign.OR) for piece in inside)
        return not has_logic and not any(find_tags(piece.text, self._declared).tags for piece in inside)

    def _read_remark(self, text: str, level: _Level) -> None:
        """Leave a remark unread, unless it is the vote of the tags just before it."""
        voting = read_voting(text) if level.operands and level.waiting is None else None
        if voting is None or voting.groups != 1 or voting.unread:
            self.unread.append(" ".join(text.split()))
            return
        channels = level.operands[-1]
        if len(channels) != _m_and_n(voting.vote)[1]:
            raise _bad_expression(f"It is not clear which tags vote {voting.vote}. Write it like 1oo2(A, B).")
        self._has_own_votes = True
        if len(channels) > 1:
            level.operands[-1] = [Gate(voting.vote, tuple(channels))]

    def _read_sign(self, piece: Piece, level: _Level) -> None:
        """Remember the sign for the next operand. A comma or a new line beside another sign adds nothing."""
        if level.waiting is None or level.waiting.sign is Sign.COMMA:
            level.waiting = piece
        elif piece.sign is not Sign.COMMA:
            raise _bad_expression(f"'{piece.text}' follows '{level.waiting.text}' with no tag between them.")

    def _read_phrase(self, text: str, level: _Level) -> None:
        follows_brackets = bool(level.operands) and level.waiting is None
        if follows_brackets and not find_tags(text, self._declared).tags:
            self.unread.append(" ".join(text.split()))
            return
        tags, unread = read_phrase(text, self.tags[-1] if self.tags else "", self._declared)
        self.unread.append(unread)
        self.tags += tags
        self._phrase_sizes.add(len(tags))
        self._add(level, list(tags))

    def _add(self, level: _Level, terms: list[Term]) -> None:
        if not level.operands:
            self._leave_sign_unread(level)
        level.add(terms)

    def _leave_sign_unread(self, level: _Level) -> None:
        """Record a sign that joins nothing. The cell may go on in another cell, which is not followed."""
        if level.waiting and level.waiting.sign is not Sign.COMMA:
            self.unread.append(level.waiting.text)
            level.waiting = None

    def _entries(self, level: _Level) -> list[Term]:
        """Return the entries that commas separate in one level, each with its own logic."""
        self._leave_sign_unread(level)
        signs = level.signs
        if len(signs) > 2 and signs[-1] is Sign.AND and set(signs[:-1]) == {Sign.COMMA}:
            signs[-1] = Sign.COMMA  # "A, B and C" is a plain list.
        self._signs.update(signs)
        entries = list(_split(list(zip(signs, level.operands, strict=True)), {Sign.COMMA}))
        if Sign.OR in signs and (len(entries) > 1 or Sign.AND in signs or Sign.PLUS in signs):
            self.cautions.append(AND_BESIDE_OR)
        terms: list[Term] = []
        for entry in entries:
            if len(entry) == 1:
                terms += entry[0][1]
            else:  # "or" binds first, because A and (B or C) works less often than (A and B) or C.
                terms.append(_series([self._any_of(part) for part in _split(entry, {Sign.AND, Sign.PLUS})]))
        return terms

    def _any_of(self, alternatives: Sequence[tuple[Sign, list[Term]]]) -> Term:
        if len(alternatives) == 1:
            return _series(alternatives[0][1])
        if any(len(terms) > 1 for _, terms in alternatives):
            self.cautions.append(AND_BESIDE_OR)
        return Gate(f"1oo{len(alternatives)}", tuple(_series(terms) for _, terms in alternatives))

    @property
    def _has_and(self) -> bool:
        return not self._signs.isdisjoint((Sign.AND, Sign.PLUS))

    def put_under(self, voting: Voting, items: list[Term]) -> tuple[list[Term], str]:
        """Bring the logic of the cell and its voting together. Return the items, and the vote still to put on them."""
        m, n = _m_and_n(voting.vote)
        if voting.groups != 1:
            return self._groups(voting, items), ""
        has_or = Sign.OR in self._signs
        has_and = self._has_and
        if n == 1 and has_or:
            self.cautions.append(OR_UNDER_VOTE)
            return list(self.tags), voting.vote
        if n == 1 or len(items) == n:
            return items, voting.vote
        only = items[0] if len(items) == 1 and isinstance(items[0], Gate) else None
        if only and only.head == f"1oo{n}" and has_or:
            if m > 1:
                self.cautions.append(OR_UNDER_VOTE)
            return list(only.children), voting.vote
        if self._has_own_votes or (has_or and has_and):
            if only and m == n == len(only.children):
                return list(only.children), voting.vote
            message = f"The logic in the tags' cell does not have the {n} channels of the voting {voting.vote}."
            raise ModelError.at(None, message, code="conflicting_votes", subjects=[voting.vote])
        is_part_of_list = len(self.tags) < n and Sign.OPEN not in self._signs  # Later rows give the other tags.
        if len(self.tags) != n and not is_part_of_list:
            return items, voting.vote
        self.cautions = [AND_UNDER_VOTE] if has_and and m < n else [OR_UNDER_VOTE] if has_or and m > 1 else []
        return list(self.tags), voting.vote

    def _groups(self, voting: Voting, items: list[Term]) -> list[Term]:
        """Share the channels out among groups that each have the vote. The groups are in series."""
        m, n = _m_and_n(voting.vote)
        count = voting.groups or max(len(self.tags) // max(n, 1), 1)
        channels = items if len(items) == count * n else list[Term](self.tags)
        if len(channels) != count * n:
            message = f"{count} x {voting.vote} needs {count * n} tags, but there are {len(self.tags)}. List each tag."
            raise ModelError.at(None, message, code="bad_groups", subjects=[voting.vote])
        groups = [tuple(channels[start : start + n]) for start in range(0, len(channels), n)]
        voted = [Gate(voting.vote, group) if n > 1 else group[0] for group in groups]
        if self._has_own_votes and channels != items and _series(voted) != _series(items):
            message = f"The votes in the tags' cell are not the {count} groups of {voting.vote} that the voting gives."
            raise ModelError.at(None, message, code="conflicting_votes", subjects=[voting.vote])
        are_bracketed = groups == [_members_of_series(item) for item in items]
        if Sign.OR in self._signs:
            self.cautions.append(OR_UNDER_VOTE)
        elif m < n and are_bracketed and self._has_and:
            self.cautions.append(AND_UNDER_VOTE)
        elif m < n and not (are_bracketed or self._phrase_sizes == {n} or _have_own_stems(groups)):
            self.cautions.append(ORDER_OF_GROUPS)
        return voted


def _have_own_stems(groups: Sequence[Sequence[Term]]) -> bool:
    """Tell whether the tags of each group differ only in their last character, as TT-1A and TT-1B do."""
    stems = [{fold(term[:-1]) if isinstance(term, str) else None for term in group} for group in groups]
    return all(len(own) == 1 for own in stems) and len(set[str | None]().union(*stems) - {None}) == len(groups)


def _split(
    operands: Sequence[tuple[Sign, list[Term]]], at: Container[Sign]
) -> Iterator[Sequence[tuple[Sign, list[Term]]]]:
    """Cut a row of operands before each operand that follows one of these signs."""
    starts = [index for index, (sign, _) in enumerate(operands) if index == 0 or sign in at]
    return (operands[start:end] for start, end in zip(starts, [*starts[1:], None], strict=False))


def _closing_brackets(pieces: Sequence[Piece]) -> dict[int, int]:
    """Return the index of the closing bracket for the index of each opening bracket."""
    closing, still_open = {}, []
    for index, piece in enumerate(pieces):
        if piece.sign is Sign.OPEN:
            still_open.append(index)
            if len(still_open) > _DEEPEST_BRACKETS:
                raise _bad_expression(f"Its brackets are nested more than {_DEEPEST_BRACKETS} deep.")
        elif piece.sign is Sign.CLOSE:
            if not still_open:
                raise _bad_expression("Its brackets do not pair up.")
            closing[still_open.pop()] = index
    if still_open:
        raise _bad_expression("Its brackets do not pair up.")
    return closing
