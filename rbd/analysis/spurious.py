"""The rate of spurious trips, from the safe failure rates and the dual structure.

An MooN trips when M children have tripped at once, each staying tripped for its ``mttr``.
A series trips when any child does. A cause takes its ``beta`` of the safe failures too.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rbd.logic.circuit import Circuit
from rbd.logic.gates import Key, Layer, gates_of
from rbd.logic.units import Unit, split
from rbd.methods.algebra import FLOATS, symmetric_sum
from rbd.methods.exact.hazards import Hazard, layers_of
from rbd.methods.polynomial import Polynomial
from rbd.methods.t6a.blocks import CERTAIN, NEVER, Failure
from rbd.model.model import Model
from rbd.notices import Notice


@dataclass(frozen=True)
class SpuriousTrips:
    """``rate`` is per hour, and None if no component states a safe rate. It omits those in ``not_assessed``."""

    block: str
    rate: float | None
    not_assessed: tuple[str, ...]
    warnings: tuple[Notice, ...]

    @property
    def mean_time(self) -> float | None:
        """The mean time to a spurious trip, in hours."""
        return None if self.rate is None else 1 / self.rate if self.rate else math.inf


class _Trips(NamedTuple):
    rate: float
    downtime: float

    def as_failure(self) -> Failure:
        return Failure(Polynomial({0: self.rate * self.downtime}), Polynomial({0: self.rate}))


def spurious_trips(model: Model, *, block: str | None = None) -> SpuriousTrips:
    """A 1oo2 gives (2 − β)·λs, and a 2oo3 gives 6·((1 − β)·λs)²·MTTR + β·λs."""
    scope = model.scope(block)
    silent = tuple(component.key for component in scope.components if component.safe_rate is None)
    if len(silent) == len(scope.components):
        return SpuriousTrips(scope.root, None, silent, ())
    trips = {item.key: _Trips(item.safe_rate or 0.0, item.number("mttr")) for item in scope.components}
    for unit in split(scope):
        failure = _vote(unit, trips) if unit.simple else _cut_sets(unit, trips)
        rate, standing = failure.rate.terms.get(0, 0.0), failure.pfd.terms.get(0, 0.0)
        trips[unit.vote.key] = _Trips(rate, standing / rate if rate else 0.0)
    timeless = [item.key for item in scope.components if item.safe_rate and "mttr" not in item.values]
    findings = {
        "The spurious trip rate is too low by the components that state no lambda_s": silent,
        "With no mttr, a safe failure never waits for a second, so the spurious trip rate is too low": (
            timeless if any(vote.trips_at > 1 or vote.mesh for vote in scope.votes) else []
        ),
    }
    notices = tuple(Notice(text, tags) for text, tags in findings.items() if tags)
    return SpuriousTrips(scope.root, trips[scope.root].rate, silent, notices)


def _vote(unit: Unit, trips: Mapping[str, _Trips]) -> Failure:
    children = [trips[key] for key in unit.inputs]
    beta = unit.causes[0].shares[0] if unit.causes else 0.0
    star = sorted(children)[len(children) - unit.vote.trips_at]
    own = (child._replace(rate=child.rate - beta * min(child.rate, star.rate)).as_failure() for child in children)
    independent: Failure = symmetric_sum(own, unit.vote.trips_at, FLOATS, CERTAIN)
    return independent + star.as_failure() * beta


def _cut_sets(unit: Unit, trips: Mapping[str, _Trips]) -> Failure:
    own = {key: trips[key] for key in unit.inputs}
    layers: dict[Layer, _Trips] = {}
    for cause in unit.causes:
        found, given = layers_of(cause, [Hazard(np.array([trips[key].rate])) for key in cause.members])
        for layer, rate in found.items():
            layers[layer] = _Trips(float(rate[0]), max(trips[key].downtime for key in layer.members))
        for key, rate in zip(cause.members, given, strict=True):
            if key in own:
                own[key] = own[key]._replace(rate=max(0.0, own[key].rate - float(rate[0])))
    events: dict[Key, Failure] = {key: item.as_failure() for key, item in (*own.items(), *layers.items())}
    circuit = Circuit(gates_of(unit.votes, layers, dual=True), unit.vote.key)
    return circuit.over_cut_sets(events, NEVER, CERTAIN, lambda event, high, low: event * high + low)[unit.vote.key]
