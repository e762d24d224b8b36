"""The valves of a plant: their tags, their fail actions, and whether a pipe can hold them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from rbd.exchange.dexpi.sheet import Link, Part
from rbd.model.names import Spellings


class Valve(NamedTuple):
    tag: str
    kind: str
    actions: tuple[str, ...]
    """More than one where its actuators, or the valves that share its tag, disagree."""
    obstacle: str
    """Why no single pipe can hold it, if none can."""
    side_assumed: bool

    def __str__(self) -> str:
        return ", ".join(filter(None, [f"{self.tag}: {self.kind}", " or ".join(self.actions), self.obstacle]))


def find_valves(parts: Sequence[Part], links: Sequence[Link]) -> dict[Part, Valve]:
    """Valves that share a tag are one valve. A number such as C1 is no tag, as it repeats from line to line."""
    ports: dict[Part, Counter[str]] = defaultdict(Counter)
    lines: dict[Part, str] = {}
    for link in links:
        for part, port in (link.start, link.end):
            ports[part][port] += 1
            lines.setdefault(part, link.segment.line)
    found = [part for part in parts if part.is_valve and (part.segment or part in ports)]
    spellings = Spellings()
    tags = {part: spellings.first(tag) for part in found if (tag := part.tag or part.actuator or part.position)}
    actions: dict[str, set[str]] = defaultdict(set)
    for part in found:
        if part not in tags:
            line = part.segment.line if part.segment else lines[part]
            tags[part] = spellings.unique(f"{line}-{part.number or part.kind or 'valve'}")
        actions[tags[part]] |= part.actions or {"not actuated"}
    in_order = {tag: tuple(sorted(stated)) for tag, stated in actions.items()}
    return {
        part: Valve(
            tags[part], part.kind or "valve", in_order[tags[part]], _obstacle(part, ports[part]), "" in ports[part]
        )
        for part in found
    }


def _obstacle(part: Part, ports: Counter[str]) -> str:
    """Each pipe that names no port needs a free one."""
    stated = ports.keys() - {""}
    if len(stated) + ports[""] > 2:
        return "more than two connections"
    if part.in_doubt or part.inlet == part.outlet or not stated <= {part.inlet, part.outlet}:
        return "not clear which pipes it parts"
    return ""
