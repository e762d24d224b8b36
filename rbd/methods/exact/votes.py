"""A plain vote over independent children, with at most one cause over them all.

Rank the children by the hazard G that they have open to the cause. Each gap between two of those is a *layer*: an
event that fails all the children above it. The vote fails if the lowest layer that has fired, and the children
below it that have failed by themselves, come to k.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from rbd.logic.arrays import Floats
from rbd.methods.exact.hazards import Hazard, chance_of, hazard_of, probability_of


def vote_hazard(children: Sequence[Hazard], k: int, opened: Sequence[Floats] | None) -> Floats:
    """``opened`` is each child's G. The vote fails when ``k`` children have failed, and k is at least 2."""
    wholes = [child.whole for child in children]
    if opened is None:
        chance = _at_least(k, len(wholes), _each(chance_of, wholes), {})
    elif all(child is children[0] for child in children):
        chance = _of_like_children(k, len(wholes), wholes[0], opened[0])
    else:
        chance = _of_unlike_children(k, np.array(wholes), np.array(opened))
    return hazard_of(chance, children)


def _each(convert: Callable[[Floats], Floats], arrays: Sequence[Floats]) -> Iterable[Floats]:
    """Like children come one after another as one array, which is converted once."""
    converted = convert(arrays[0])
    yield converted
    for previous, array in pairwise(arrays):
        converted = converted if array is previous else convert(array)
        yield converted


def _of_like_children(k: int, count: int, whole: Floats, opened: Floats) -> Floats:
    """There is one layer, which fails them all."""
    own = chance_of(np.maximum(whole - opened, 0))
    return _or_else(opened, _at_least(k, count, [own] * count, {}))


def _or_else(defeating: Floats, chance: Floats) -> Floats:
    """The chance that the vote has failed, given the hazard of the layers that fail it outright."""
    fired = probability_of(defeating[0])
    quiet = 1 - fired
    if len(chance) > 1:
        chance[1] = quiet * (chance[1] + defeating[1] * (1 - chance[0]))
    chance[0] *= quiet
    chance[0] += fired
    return chance


def _of_unlike_children(k: int, wholes: Floats, opened: Floats) -> Floats:
    count = len(wholes)
    ranked = _sorted(opened)
    own = np.maximum(wholes - opened, 0)
    if wholes.shape[1] > 1:  # a layer that fails one child is that child's own failure
        own[:, 1] += np.maximum(opened[:, 1] - ranked[-2, 1], 0)
    open_rates = opened[:, -1]
    if (opened[1:, 0] < opened[:-1, 0]).any():
        order = np.argsort(opened[:, :1], axis=0)
        own, open_rates = np.take_along_axis(own, order, 0), np.take_along_axis(open_rates, order[:, 0], 0)
    lowest = count - k  # the layers up to this rank fail the vote outright
    beyond = ranked[lowest:, 0] - ranked[lowest, 0]
    quiet = np.exp(-beyond)
    first_to_fire = dict(enumerate(quiet[:-1] * probability_of(beyond[1:] - beyond[:-1]), start=lowest + 1))
    failed = [chance_of(hazard) for hazard in own]
    chance = _at_least(k, count, failed, first_to_fire, quiet[-1])
    if wholes.shape[1] > 1 and k > 2:
        # A layer of rates that is too small to fail the vote alone can still finish it.
        floors, rates = ranked[lowest + 1 : -1, 1], np.diff(ranked[lowest:-1, 1], axis=0)
        if rates.any():
            struck = (
                np.where(rate >= floors, 1.0, child[0])[None] for rate, child in zip(open_rates, failed, strict=True)
            )
            after = _at_least(k, count, struck, first_to_fire, quiet[-1])[0]
            chance[1] += (rates * np.maximum(after - chance[0], 0)).sum(axis=0)
    return _or_else(ranked[lowest], chance)


def _sorted(arrays: Floats) -> Floats:
    """Along the first axis. NumPy is slow at many short sorts, so a few arrays are compared whole."""
    if len(arrays) > 4:
        return np.sort(arrays, axis=0)
    ranked = arrays.copy()
    for end in range(1, len(ranked)):
        for upper in range(end, 0, -1):
            lower = np.minimum(ranked[upper - 1], ranked[upper])
            np.maximum(ranked[upper - 1], ranked[upper], out=ranked[upper])
            ranked[upper - 1] = lower
    return ranked


def _at_least(
    k: int, count: int, failed: Iterable[Floats], first_to_fire: dict[int, Floats], none_fires: Floats | None = None
) -> Floats:
    """The chance that ``k`` of ``count`` children have failed, taking in one child after another.

    ``first_to_fire`` holds, by rank, the probability that the layer from that child up is the lowest to have fired.
    """
    table = np.empty(0)  # the chance that at least 1, 2, ... of the children so far have failed
    by_layers: Floats | float = 0.0
    for rank, child in enumerate(failed):
        if not rank:
            table = np.zeros((k, *child.shape))
            table[0] = child
            continue
        if rank in first_to_fire:
            by_layers = by_layers + first_to_fire[rank] * table[k - count + rank - 1]
        low, high = max(0, k - count + rank), min(k, rank + 1)  # only these counts can still matter
        if low:
            one_short = table[low - 1 : high - 1] - table[low:high]
        else:
            one_short = np.negative(table[:high])
            one_short[0, 0] += 1
            one_short[1:] += table[: high - 1]
        if len(child) > 1:
            table[low:high, 1] += child[1] * one_short[:, 0]
        one_short *= child[0]
        table[low:high] += one_short
    return np.asarray(table[-1] if none_fires is None else by_layers + none_fires * table[-1])
