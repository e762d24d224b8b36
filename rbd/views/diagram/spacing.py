"""From the rows and columns of a lattice to points: as close as the things in each row allow."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

Slot = tuple[int, float]
"""A column and a lane in it. The valves that follow a column are in its last lane."""

_STEP, _CLEARANCE, _ROW_GAP = 7.0, 9.0, 7.0


class Claim(NamedTuple):
    """The room that something needs around its place on a pipe."""

    slot: Slot
    row: int
    left: float
    right: float
    above: float = 4
    below: float = 4


def across(claims: Iterable[Claim]) -> tuple[dict[Slot, float], float]:
    """Where each slot lies, and the whole width."""
    in_slot: dict[Slot, list[Claim]] = defaultdict(list)
    for claim in claims:
        in_slot[claim.slot].append(claim)
    reached: dict[int, float] = {}
    places = {}
    x = -_STEP
    for slot in sorted(in_slot):
        x = max(x + _STEP, *(reached.get(claim.row, -_CLEARANCE) + _CLEARANCE + claim.left for claim in in_slot[slot]))
        places[slot] = x
        for claim in in_slot[slot]:
            reached[claim.row] = max(reached.get(claim.row, 0), x + claim.right)
    return places, max(reached.values())


def down(claims: Iterable[Claim]) -> tuple[dict[int, float], float]:
    """Where each row lies, and the whole height."""
    above: dict[int, float] = defaultdict(float)
    below: dict[int, float] = defaultdict(float)
    for claim in claims:
        above[claim.row] = max(above[claim.row], claim.above)
        below[claim.row] = max(below[claim.row], claim.below)
    rows = sorted(above)
    places = {rows[0]: above[rows[0]]}
    for upper, lower in pairwise(rows):
        places[lower] = places[upper] + below[upper] + _ROW_GAP + above[lower]
    return places, places[rows[-1]] + below[rows[-1]]
