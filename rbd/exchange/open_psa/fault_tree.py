"""A function as a fault tree whose basic events are constants and plain periodic tests, as in Open-PSA.

A component's hazard in ``exact`` is a constant and a few sawtooths. Each becomes a basic event, and so do
those of each layer of a cause. The tree then has the same PFD(t), with no common-cause model to switch on.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rbd.errors import NotApplicableError
from rbd.logic.circuit import Circuit, lightest_items
from rbd.logic.gates import Gate, Gates, Key, Layer, gates_of
from rbd.methods.channel import rates_of
from rbd.methods.exact.calendar import Calendar, calendar_of
from rbd.methods.exact.terms import constant_hazard, hazard_per_interval
from rbd.methods.exact.windows import Window, windows_of
from rbd.model.nodes import Cause, Component, Vote
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.model.periods import divides
from rbd.model.scope import Scope
from rbd.notices import Notice


class Tooth(NamedTuple):
    """Tests every ``period`` hours from ``shift`` on. A period of 0 stands for a constant."""

    period: float = 0
    shift: float = 0


Terms = dict[Tooth, float]
"""A hazard: the rate of each sawtooth, and the constant."""

_NOISE = 1e-12
_ONE_WEAKEST_SET = (
    "Open-PSA cannot follow a linked mesh's weakest link through time, so the file keeps to the set that is weakest "
    "on average, which is on the safe side"
)


class FaultTree(NamedTuple):
    """``period`` is the time that the mean is to be taken over."""

    root: Key
    gates: Gates
    events: dict[Key, Terms]
    period: float
    notices: list[Notice]


def fault_tree(scope: Scope, window_of_exact: Callable[[], Window]) -> FaultTree:
    """``window_of_exact`` is called only where the calendars leave a choice of windows."""
    scope.require_data()
    calendars = {item.key: calendar_of(item, scope.shifts.get(item.key)) for item in scope.components}
    classes = {item.key: _classes(item, calendars[item.key]) for item in scope.components}
    events: dict[Key, Terms] = {key: _weighted(parts, (1, 1, 1, 1)) for key, parts in classes.items()}
    layers: list[Layer] = []
    notices = []
    for cause in scope.acting:
        if not classes.keys() >= set(cause.members):
            raise _refusal(
                scope, cause, "is over sub-networks. Open-PSA needs it over components, as in beta(A, B) = 5%"
            )
        opened = {member: _weighted(classes[member], (*cause.shares, 0)) for member in cause.members}
        if mesh := scope.linked_mesh(cause):
            layers.append(Layer(cause, cause.members))
            events[layers[-1]] = _of_weakest_set(
                mesh, {key: _weighted(classes[key], (1, 1, 1, 1)) for key in opened}, opened
            )
            if len({calendars[member] for member in cause.members}) > 1:
                notices.append(Notice(_ONE_WEAKEST_SET, [mesh.label]))
            continue
        ranked = sorted(opened, key=lambda key: _mean(opened[key]))
        if any(min(_less(opened[high], opened[low]).values(), default=0) < 0 for low, high in pairwise(ranked)):
            raise _refusal(scope, cause, "is over unlike or staggered tests, where no one law gives its lowest member")
        for rank, member in enumerate(ranked[:-1]):
            if terms := _less(opened[member], opened[ranked[rank - 1]] if rank else {}):
                layers.append(Layer(cause, tuple(key for key in cause.members if key in ranked[rank:])))
                events[layers[-1]] = terms
                events.update((key, _less(events[key], terms)) for key in ranked[rank:])
    windows = windows_of(frozenset(calendar for calendar in calendars.values() if calendar))
    window = window_of_exact() if len(windows) > 1 else windows[0]
    period = HOURS_PER_YEAR if window.kind == "constant" else window.length
    return FaultTree(scope.root, _without_meshes(gates_of(scope.votes, layers)), events, period, notices)


def _mean(terms: Terms) -> float:
    return sum(rate * (tooth.period / 2 or 1) for tooth, rate in terms.items())


def _of_weakest_set(mesh: Vote, wholes: dict[str, Terms], opened: dict[str, Terms]) -> Terms:
    """The cause of a linked mesh, over the items that are its weakest link on average."""
    chosen = lightest_items(mesh, np.array([[_mean(wholes[item])] for item in mesh.children]))[:, 0]
    return _weighted(tuple(opened[item] for item in mesh.children), tuple(chosen.astype(float).tolist()))


def _refusal(scope: Scope, cause: Cause, why: str) -> NotApplicableError:
    return NotApplicableError(f"Cannot export {scope.label}: the cause {scope.cause_label(cause)} {why}.")


def _classes(component: Component, calendar: Calendar | None) -> tuple[Terms, Terms, Terms, Terms]:
    """The undetected, detected and residual hazards, and that of renewal downtime."""
    number = component.number
    if component.bypass:
        raise NotApplicableError(f"Cannot export {component.key}: Open-PSA has no bypass that follows our calendar.")
    untested = constant_hazard(number("probability")) + constant_hazard(number("p_tif"))
    rates = rates_of(component)
    detected = {Tooth(): rates.detected * number("mttr")}
    if calendar is None:
        return {Tooth(): untested}, detected, {}, {}
    interval, offset, pst, mission, renewal, mrt, *_ = calendar
    if (pst and rates.stroke and not divides(pst, interval)) or (mission and not divides(interval, mission)):
        raise NotApplicableError(
            f"Cannot export {component.key}: its intervals do not divide each other, so its tests are not periodic."
        )
    if mission and rates.tested and not divides(interval, offset - renewal):
        raise NotApplicableError(f"Cannot export {component.key}: its renewal falls between its proof tests.")
    proof = hazard_per_interval(number("pfd")) / interval if component.kind == "pfd" else rates.proof
    undetected = Counter({Tooth(interval, (offset + mrt) % interval): proof, Tooth(): rates.tested * mrt + untested})
    if rates.stroke:
        undetected[Tooth(pst, (offset + mrt) % pst)] += rates.stroke
    residual = {Tooth(mission, renewal): rates.residual} if mission else {}
    return (
        dict(undetected),
        detected,
        residual,
        {Tooth(): constant_hazard(number("renewal_time") / calendar.cycle)},
    )


def _weighted(classes: tuple[Terms, ...], weights: tuple[float, ...]) -> Terms:
    total: Terms = {}
    for terms, weight in zip(classes, weights, strict=True):
        total.update((tooth, total.get(tooth, 0) + weight * rate) for tooth, rate in terms.items() if weight * rate)
    return total


def _less(terms: Terms, part: Terms) -> Terms:
    rest = {tooth: terms.get(tooth, 0) - part.get(tooth, 0) for tooth in terms | part}
    return {tooth: rate for tooth, rate in rest.items() if abs(rate) > _NOISE * terms.get(tooth, 0)}


def _without_meshes(gates: Gates) -> Gates:
    """A mesh becomes the gates of its minimal cut sets, one or two for each node of their diagram."""
    plain = dict(gates)
    for key, gate in gates.items():
        if gate.mesh:
            module = Circuit({key: gate}, key).modules[-1]
            for node, (variable, high, low) in enumerate(module.cut_sets.nodes(), start=2):
                plain[key, node, "and"] = Gate((module.inputs[variable], *[(key, high)][: high > 1]), 1 + (high > 1))
                plain[key, node] = Gate(((key, node, "and"), *[(key, low)][: low > 1]), 1)
            plain[key] = Gate(((key, module.cut_sets.roots[0]),), 1)
    return plain
