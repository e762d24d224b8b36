"""The warnings of imported fault trees."""

from __future__ import annotations

from rbd.model.model import Model
from rbd.model.review import UNDEFEATED
from rbd.notices import Notice

CAUSES_ARE_EVENTS = "The common causes of these votes are basic events already, so a beta would count them twice"


def warnings_of(model: Model) -> tuple[Notice, ...]:
    """A vote whose causes are known to stand beside it as events is not asked for a beta."""
    covered = {name for notice in model.warnings if notice.text == CAUSES_ARE_EVENTS for name in notice.subjects}
    warnings = []
    for notice in model.warnings:
        if notice.text != UNDEFEATED:
            warnings.append(notice)
        elif bare := [name for name in notice.subjects if name not in covered]:
            warnings.append(Notice(UNDEFEATED, bare))
    return tuple(warnings)
