"""Checks each function against the cause and effect matrix, which is what the logic solver is programmed from.

Every sensor of a function must trip every final element that the function counts, under the same vote. The
functions are checked as the register states them, and again as the amendments leave them.
"""

from __future__ import annotations

import re
from collections.abc import Container, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from rbd.codes import tables as codes
from rbd.codes.code import Code
from rbd.errors import printable
from rbd.exchange.tables.documents.matrix import Cause, Matrix
from rbd.exchange.tables.headings.documents import CAUSE
from rbd.exchange.tables.headings.vocabulary import VOTING
from rbd.exchange.tables.ledger import Ledger, Message
from rbd.exchange.tables.review.holdings import Holdings
from rbd.exchange.tables.sheets.channels import Channels
from rbd.model.declarations import Declarations, VoteDeclaration
from rbd.notices import Notice, listing

OTHER_EFFECTS = "Other effects in the matrix"
"""The title under which the report lists the effects that a function does not count."""


class _Vote(NamedTuple):
    """The nearest vote over a tag in a function. A tag that is only in series has the vote 1oo1."""

    needed: int = 1
    channels: int = 1
    key: str = ""


class _Difference(NamedTuple):
    """One way in which a function and the matrix disagree, with the row and the meaning of the column that show it."""

    code: Code
    text: str
    cause: Cause | None = None
    meaning: str = CAUSE


def check_against_matrix(
    matrices: Sequence[Matrix], declared: Declarations, channels: Channels, holdings: Holdings, ledger: Ledger
) -> None:
    """Open a finding for each difference, and list the effects that the functions do not count."""
    comparison, with_other_effects = _Comparison(matrices, declared, channels, holdings), []
    for function in holdings.functions:
        for code, text, cause, meaning in comparison.differences(function):
            if cause is None:
                ledger.leave_open(Message(code, text), None, (), [function])
            else:
                sheet = cause.matrix.sheet
                cell = (cause.row.number, sheet.columns[meaning if sheet.cell(cause.row, meaning).text else CAUSE])
                ledger.leave_open(Message(code, text), sheet.table.source, [cell], [function])
        if others := comparison.other_effects(function):
            declared.function_details.setdefault(function, {})[OTHER_EFFECTS] = printable(", ".join(others))
            with_other_effects.append(f"{function} ({listing(others, 4)})")
    if with_other_effects:
        text = "The matrix has effects that these functions do not include as final elements"
        declared.notices.append(Notice(text, with_other_effects, True, code=codes.MATRIX_OTHER_EFFECTS))
    declared.checks_of_amendments.append(partial(_check_amended_functions, matrices, channels, holdings))


def _check_amended_functions(
    matrices: Sequence[Matrix],
    channels: Channels,
    holdings: Holdings,
    before: Declarations,
    after: Declarations,
    originals: Mapping[str, str],
) -> None:
    """Add a finding for each difference that the amendments bring, and a warning of what the matrix must take in.

    A copy of a tag is a proposal that no matrix can show yet, so a copy is no difference.
    """
    if (before.blocks, before.pipes) == (after.blocks, after.pipes):
        return
    old = _Comparison(matrices, before, channels, holdings.of(before))
    new = _Comparison(matrices, after, channels, holdings.of(after), originals)
    changes = [f"remove {function}" for function in old.functions if function not in new.functions]
    for function in new.functions:
        old_votes, new_votes = (
            old.votes_over_tags(function) if function in old.functions else {},
            new.votes_over_tags(function),
        )
        if old_votes == new_votes:
            continue
        known = {difference.text for difference in old.differences(function)} if old_votes else set()
        added = [tag for tag in new_votes if tag not in old_votes and new.may_belong_in_matrix(tag)]
        gone = [tag for tag in old_votes if tag not in new_votes and old.is_in_matrix(tag)]
        differences = [difference for difference in new.differences(function) if difference.text not in known]
        # Without a role, a tag is neither a sensor nor a final element for the comparison above.
        if absent := [tag for tag in added if not (tag in originals or new.is_in_matrix(tag) or new.roles_of(tag))]:
            text = f"The matrix does not have {listing(absent)}, although {function} takes credit for it"
            differences.append(_Difference(codes.MATRIX_LACKS_TAG, text))
        for code, text in dict.fromkeys(difference[:2] for difference in differences):
            after.add_finding(code, f"{text}. This follows from an amendment", (), [function])
        changes += [f"add {tag} to {function}" for tag in added if tag in originals]
        changes += [f"remove {tag} from {function}" for tag in gone]
    if changes:
        text = "The amendments need these changes in the cause and effect matrix, with their votes and their marks"
        after.notices.append(Notice(text, changes, code=codes.MATRIX_NEEDS_CHANGE))


class _Comparison:
    """Compares the functions with all the sheets of a matrix together. The ``originals`` are those of the copies."""

    def __init__(
        self,
        matrices: Sequence[Matrix],
        declared: Declarations,
        channels: Channels,
        holdings: Holdings,
        originals: Mapping[str, str] | None = None,
    ) -> None:
        self._declared, self._channels, self._holdings = declared, channels, holdings
        self._originals, self.functions = originals or {}, holdings.functions
        self._blocks = {block.key: block for block in declared.blocks}
        self._effects = {tag for matrix in matrices for tag in matrix.columns_of}
        self._causes: dict[str, list[Cause]] = {}
        for cause in (cause for matrix in matrices for cause in matrix.causes):
            for tag in cause.tags:
                self._causes.setdefault(tag, []).append(cause)
        of_types = {item.name: item.values["role"].word for item in declared.types if "role" in item.values}
        tags = [item for item in declared.components if item.tag not in declared.general_names]
        self._roles = {item.tag: of_types.get(item.type.name, "") for item in tags if item.type}
        self._roles |= {item.tag: item.values["role"].word for item in tags if "role" in item.values}

    def differences(self, function: str) -> Iterator[_Difference]:
        """Yield each way in which the matrix disagrees with one function."""
        votes = self.votes_over_tags(function)
        copies = [tag for tag in votes if tag in self._originals]
        causes, elements = self._causes_and_elements(function, votes)
        if not any(causes.values()):
            if causes or not any(self._has_role(self._originals[tag], "sensor", self._causes) for tag in copies):
                yield _Difference(codes.MATRIX_LACKS_TAG, f"No cause in the matrix is a sensor of {function}")
            return
        if lacking := [sensor for sensor, own in causes.items() if not own]:
            yield _Difference(codes.MATRIX_LACKS_TAG, f"The matrix has no cause {listing(lacking)} for {function}")
        if not (elements or copies):
            yield _Difference(codes.MATRIX_LACKS_TAG, f"No effect in the matrix is a final element of {function}")
        for element in elements:
            yield from self._check_element(function, element, causes)
        votes_of_copies = {vote for tag in copies for vote in votes[tag] if vote.key}
        beside_copies = {tag for tag, over in votes.items() if not votes_of_copies.isdisjoint(over)}
        for sensor, own in causes.items():
            for cause in own:
                if beside_copies.isdisjoint([sensor, *cause.tags]):
                    yield from self._check_vote(function, sensor, cause, votes)

    def other_effects(self, function: str) -> list[str]:
        """Return the effects of a function's causes that the function does not count."""
        causes, elements = self._causes_and_elements(function, self.votes_over_tags(function))
        counted = {name for element in elements for name in self._names_of(element)}
        return list(
            dict.fromkeys(
                title
                for cause in (cause for own in causes.values() for cause in own)
                for column in cause.marks
                if counted.isdisjoint(self._holdings.names_in(title := cause.matrix.sheet.column_name(column)))
            )
        )

    def _causes_and_elements(
        self, function: str, votes: Mapping[str, list[_Vote]]
    ) -> tuple[dict[str, list[Cause]], list[str]]:
        """Return the rows of each sensor of a function, and its final elements. The copies are left out."""
        tags = [tag for tag in votes if tag not in self._originals]
        sensors = [tag for tag in tags if self._has_role(tag, "sensor", self._causes)]
        elements = [tag for tag in tags if tag not in sensors and self._has_role(tag, "final_element", self._effects)]
        return {sensor: self._causes_of(sensor, function, elements) for sensor in sensors}, elements

    # The function

    def votes_over_tags(self, function: str) -> dict[str, list[_Vote]]:
        """Return each tag of a function with its votes. A tag stands for its parts too."""
        found: dict[str, list[_Vote]] = {}
        pending, seen = [(function, _Vote())], set()
        while pending:
            key, vote = entry = pending.pop()
            block, tag = self._blocks.get(key), self._tag_of(key)
            if entry in seen:
                continue
            seen.add(entry)
            if block is None or tag in self._declared.whole_channels:
                found.setdefault(tag, []).append(vote)
            elif isinstance(block, VoteDeclaration):
                is_vote = not block.series and len(block.children) > 1
                inner = _Vote(block.m, len(block.children), key) if is_vote else vote
                pending += [(child.name, inner) for child in reversed(block.children)]
            else:
                pending += [(item, vote) for pipe in self._declared.pipes for item in pipe.items]
        return found

    def _tag_of(self, key: str) -> str:
        """Return the tag of a channel, also if an amendment has split the channel off as ``FUNCTION/TAG/all``."""
        if not key.endswith("/all"):
            return key
        pieces = key.split("/")[:-1]
        endings = ("/".join(pieces[start:]) for start in range(len(pieces)))
        return next((tag for tag in endings if tag in self._declared.whole_channels), "/".join(pieces))

    def _names_of(self, tag: str) -> list[str]:
        """Return the names by which a matrix may call a tag: its own, or that of a part such as its solenoid."""
        return [tag, *(part for part in self._channels.parts.get(tag, ()) if part not in self._channels.supplies)]

    def _has_role(self, tag: str, role: str, in_matrix: Container[str]) -> bool:
        """Tell whether a tag has a role. If the register does not say, the place of the tag in the matrix does."""
        roles = self.roles_of(tag)
        return role in roles if roles else any(name in in_matrix for name in self._names_of(tag))

    def roles_of(self, tag: str) -> set[str]:
        """Return the roles that the register gives a tag and its components."""
        return {self._roles.get(key, "") for key in (tag, *self._holdings.components_of(tag))} - {""}

    def is_in_matrix(self, tag: str) -> bool:
        """Tell whether a tag is a cause or an effect."""
        return any(name in self._causes or name in self._effects for name in self._names_of(tag))

    def may_belong_in_matrix(self, tag: str) -> bool:
        """Tell whether a tag may be a sensor or a final element."""
        return self.roles_of(tag) != {"logic_solver"}

    # The matrix

    def _causes_of(self, sensor: str, function: str, elements: Sequence[str]) -> list[Cause]:
        """Return the rows in which a sensor acts for a function.

        A sensor may have a row for each set point. If no row names the function, the row that fits best is taken.
        """
        rows = [cause for name in self._names_of(sensor) for cause in self._causes.get(name, ())]
        if named := [cause for cause in rows if function in cause.functions]:
            return named
        of_each_sheet: dict[Matrix, list[Cause]] = {}
        for cause in (cause for cause in rows if not cause.functions):
            of_each_sheet.setdefault(cause.matrix, []).append(cause)
        return [
            max(own, key=lambda cause: sum(self._trips(cause, element) for element in elements))
            for own in of_each_sheet.values()
        ]

    def _trips(self, cause: Cause, element: str) -> bool:
        """Tell whether a row marks an element in every column that the element has.

        A mark without a meaning passes here, because that mark is a finding of its own.
        """
        of_names = (cause.matrix.columns_of.get(name) for name in self._names_of(element))
        return any(all(cause.marks.get(column, False) is not False for column in own) for own in of_names if own)

    def _check_element(self, function: str, element: str, causes: dict[str, list[Cause]]) -> Iterator[_Difference]:
        if self._effects.isdisjoint(self._names_of(element)):
            text = f"The matrix has no effect {element}, although {function} takes credit for it"
            yield _Difference(codes.MATRIX_LACKS_TAG, text)
            return
        idle = [
            sensor for sensor, own in causes.items() if own and not any(self._trips(cause, element) for cause in own)
        ]
        if idle:
            verb = "does" if len(idle) == 1 else "do"
            text = f"In the matrix, {listing(idle)} {verb} not trip {element}, although {function} takes credit for it"
            yield _Difference(codes.MATRIX_NO_TRIP, text, causes[idle[0]][0])

    def _check_vote(
        self, function: str, sensor: str, cause: Cause, votes: dict[str, list[_Vote]]
    ) -> Iterator[_Difference]:
        stated = next((cause.votes[name] for name in self._names_of(sensor) if name in cause.votes), None)
        if stated is None:
            return
        vote, members = stated
        needed, channels = map(int, re.findall(r"\d+", vote))
        for own in votes[sensor]:
            beside = {name for tag, over in votes.items() if own in over for name in self._names_of(tag)}
            each_trips_alone = needed == own.needed == 1 and channels <= own.channels
            all_must_act = needed == channels == len(members) and own.needed == own.channels
            is_same_vote = (needed, channels) == own[:2] or each_trips_alone or all_must_act
            if is_same_vote and beside.issuperset(members):
                continue
            in_function = "has other sensors in that vote" if is_same_vote else f"has {own.needed}oo{own.channels}"
            text = f"The matrix has the vote {vote} on {listing(members)}, but {function} {in_function}"
            yield _Difference(codes.MATRIX_VOTE, text, cause, VOTING)
