"""The names that a model uses, gathered before any row is read. A row whose name is used is always read."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from rbd.exchange.tables import vocabulary as v
from rbd.exchange.tables.headings import DEVICES, FUNCTIONS, INSTRUMENTS, PIPES
from rbd.exchange.tables.logic import is_expression, subsystems_of, without_vote
from rbd.exchange.tables.measures import voting_in
from rbd.exchange.tables.reading import cell_at
from rbd.exchange.tables.sheet import Sheet
from rbd.exchange.tables.tags import listed_tags, written_tags
from rbd.model.declarations import Declarations, VoteDeclaration
from rbd.model.names import fold
from rbd.notices import Notice


class Usage:
    """All names are folded.

    ``text`` holds those that the model's own statements use, and ``tags`` those of the sheets too.
    ``rows`` holds the cells of the tag columns, and ``whole`` the names that are not to be read as lists.
    """

    def __init__(self, declared: Declarations, sheets: Sequence[Sheet]) -> None:
        self.text = {fold(name) for name in _used_by_text(declared)}
        lists = [sheet for sheet in sheets if sheet.kind == INSTRUMENTS]
        self.has_devices = any(sheet.kind == DEVICES for sheet in sheets)
        self.rows = {fold(sheet.cell(row, v.TAG).text) for sheet in lists for row in sheet.rows}
        self.whole = set(declared.names)
        self.tags = self.text | {name.rpartition("/")[0] for name in self.text if "/" in name}
        self.whole |= self.tags
        typed = [*declared.components, *declared.parts]
        self.types = {fold(item.type.name) for item in typed if item.type}
        cells = set(_cells_of_tags(sheets))
        self._keep_whole(declared, cells)
        self.tags |= {fold(tag) for text, _ in cells for tag in listed_tags(text, self.whole)}
        for sheet in lists:
            for row in sheet.rows:
                tag = sheet.cell(row, v.TAG)
                if not tag.struck or fold(tag.text) in self.tags:
                    self.types.update(fold(sheet.cell(row, meaning).text) for meaning in (v.MODEL, v.TYPE))
        self.types.discard("")

    def _keep_whole(self, declared: Declarations, cells: set[tuple[str, int]]) -> None:
        """A tag with slashes is one device if the sheets use it as one, and never by its members."""
        single, members = dict[str, str](), set[str]()
        for text, channels in cells:
            pieces = written_tags(text)
            if channels in (0, len(pieces)):
                single.update({fold(piece): piece for piece in pieces if "/" in piece and fold(piece) in self.rows})
                members.update(map(fold, pieces))
            else:
                members.update(map(fold, listed_tags(text)))
        lists = {name: tags for name in single.keys() - self.whole if len(tags := listed_tags(name)) > 1}
        kept = sorted(name for name, tags in lists.items() if members.isdisjoint(tags))
        self.whole.update(kept)
        if kept:
            text = "A tag that could be a list is taken as one device, because the other sheets use it as one"
            declared.notices.append(Notice(text, [single[name] for name in kept]))


def _used_by_text(declared: Declarations) -> Iterator[str]:
    yield from (child.name for vote in declared.blocks if isinstance(vote, VoteDeclaration) for child in vote.children)
    yield from (item for pipe in declared.pipes for item in pipe.items)
    yield from (need.block for need in declared.requirements)
    yield from (member.name for cause in declared.causes for member in cause.members)


def _cells_of_tags(sheets: Sequence[Sheet]) -> Iterator[tuple[str, int]]:
    """Each cell that uses tags, with the number of channels that its voting asks for, or 0."""
    for sheet in sheets:
        if sheet.kind == PIPES:
            yield from ((sheet.cell(row, v.VALVES).text, 0) for row in sheet.rows if not sheet.cell(row, v.FROM).struck)
        for subsystem in subsystems_of(sheet) if sheet.kind == FUNCTIONS else ():
            for row in (row for row in sheet.rows if not sheet.cell(row, v.FUNCTION).struck):
                text, within = without_vote("\n".join(cell_at(row, column).text for column in subsystem.tags))
                voting = within or (subsystem.voting is not None and voting_in(cell_at(row, subsystem.voting).text))
                channels = int(re.findall(r"\d+", voting)[1]) if voting and voting != "1oo1" else 0
                if is_expression(text):
                    yield re.sub(r'[()\[\]"]', ",", text), -1
                else:
                    yield text.strip(), channels
