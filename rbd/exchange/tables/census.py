"""Counts the tags of instrument lists before their values are read, so that too long a list is refused early."""

from __future__ import annotations

import re
from collections.abc import Sequence

from rbd import limits
from rbd.exchange.tables.sheet import Sheet
from rbd.exchange.tables.vocabulary import TAG
from rbd.model.checks import check_components
from rbd.model.names import fold

_ONE_TAG = re.compile(r"(?=.*\d)(?=.*[a-z])[\w.-]{1,100}", re.ASCII | re.IGNORECASE)
"""A cell that cannot be a list of tags, a total, a heading or a number."""


def check_tags(sheets: Sequence[Sheet]) -> None:
    if sum(len(sheet.rows) for sheet in sheets) <= limits.COMPONENTS:
        return
    tags: set[str] = set()
    for cell in (sheet.cell(row, TAG) for sheet in sheets for row in sheet.rows):
        if not (cell.struck or cell.fault) and _ONE_TAG.fullmatch(cell.text):
            tags.add(fold(cell.text))
            check_components(len(tags))
