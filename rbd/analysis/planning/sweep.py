"""A result over the values of one or two parameters."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

from rbd.analysis.comparison import compare
from rbd.analysis.variants import follows, passed_over, unfollowed
from rbd.errors import UsageError
from rbd.language.settings import Address, read_values
from rbd.methods import method_named
from rbd.methods.result import Result
from rbd.model.build import revised
from rbd.model.declarations import Setting
from rbd.model.model import Model
from rbd.notices import Notice, grouped
from rbd.progress import track


class SweepPoint(NamedTuple):
    """``values`` are in hours, rates per hour, shares, or the word of a choice."""

    values: tuple[float | str, ...]
    result: Result


@dataclass(frozen=True)
class Sweep:
    block: str
    method: str
    parameters: tuple[Address, ...]
    points: tuple[SweepPoint, ...]
    warnings: tuple[Notice, ...]


def sweep(model: Model, vary: str | Sequence[str], *, method: str = "exact", block: str | None = None) -> list[Sweep]:
    """Evaluate each function that they reach at every combination of some values.

    ``vary`` holds one or two texts such as ``"Valve.proof_test=1y,2y,3y"``.
    """
    method = method_named(method)
    axes = [read_values(text) for text in ([vary] if isinstance(vary, str) else vary)]
    addresses = tuple(address for address, _ in axes)
    if len(axes) not in (1, 2) or len({address.text.lower() for address in addresses}) < len(axes):
        raise UsageError("Vary one parameter or two different ones, as in --vary Valve.proof_test=1y,2y,3y.")
    grid = list(product(*(settings for _, settings in axes)))
    reached = {}
    for key in model.select(block):
        variant = revised(model, key, grid[0])
        reached[key] = [follows(variant, setting) for setting in grid[0]]
    idle = [address for index, address in enumerate(addresses) if not any(flags[index] for flags in reached.values())]
    if idle:
        raise unfollowed(idle)
    common = (*model.warnings, *passed_over([key for key, flags in reached.items() if not any(flags)]))
    sweeps = []
    for key in track([key for key, flags in reached.items() if any(flags)], "Sweeping"):
        points = tuple(_point(model, key, method, settings) for settings in track(grid, "Sweeping"))
        notices = grouped(notice for point in points for notice in point.result.warnings)
        sweeps.append(Sweep(key, method, addresses, points, (*common, *notices)))
    return sweeps


def _point(model: Model, key: str, method: str, settings: Sequence[Setting]) -> SweepPoint:
    values = tuple(setting.value.word or setting.value.number for setting in settings)
    (found,) = compare(revised(model, key, settings), [method])
    return SweepPoint(values, replace(found.results[method], warnings=found.warnings))
