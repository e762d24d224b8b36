"""The model file and the warnings of imported fault trees."""

from __future__ import annotations

import re
from collections import defaultdict

from rbd.language.writer import spelt, write
from rbd.model.model import Model
from rbd.model.review import UNDEFEATED
from rbd.notices import Notice

CAUSES_ARE_EVENTS = "The common causes of these votes are basic events already, so a beta would count them twice"

_UNCERTAIN = re.compile(r'(?m)^(.*): \(([^()"\n]*), (error_factor = [^,)]*)([^()"\n]*)\)$')
_TAG = re.compile(r'"(?:\\.|[^"\\])*"|[^\s,]+')


def with_types(model: Model) -> str:
    """``write`` resolves types away, and here they say which events share a draw. So they are put back."""
    type_of = {spelt(item.tag): spelt(item.type.name) for item in model.declarations.components if item.type}
    types: dict[str, str] = {}

    def typed(line: re.Match[str]) -> str:
        tags, before, factor, after = line.groups()
        members = defaultdict(list)
        for tag in _TAG.findall(tags):
            members[type_of[tag]].append(tag)
        types.update((kind, f"type {kind}({factor})\n") for kind in members)
        return "\n".join(f"{', '.join(own)}: {kind}({before}{after})" for kind, own in members.items())

    text = _UNCERTAIN.sub(typed, write(model))
    return "".join([*types.values(), "\n" * bool(types), text])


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
