"""A function as a fault tree whose basic events are constants and plain periodic tests, as in Open-PSA.

A component's hazard in ``exact`` is a constant and a few sawtooths. Each becomes a basic event, and so do
those of each layer of a cause. The tree then has the same PFD(t), with no common-cause model to switch on.
A layer that is no sum of sawtooths gets its mean from ``exact``; ``bounding`` holds such a tree to the safe side.
"""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from rbd.exchange.open_psa.deviates import Deviates, Parts
from rbd.exchange.open_psa.measuring import layer_means
from rbd.exchange.open_psa.teeth import Terms, classes_of, is_periodic, less, mean_of, weighted, with_mean
from rbd.logic.circuit import Circuit
from rbd.logic.gates import Gate, Gates, Key, Layer, gates_of
from rbd.logic.pieces import split
from rbd.methods.exact import Outcome
from rbd.methods.exact.calendar import calendar_of
from rbd.methods.exact.windows import windows_of
from rbd.model.nodes import Cause, Vote
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.model.scope import Scope
from rbd.notices import Notice

_LATE_RENEWAL = "In the file a renewal waits for the repair time, like a proof test, which is on the safe side"


class Allowance(Enum):
    """A constant event beside the function's own logic, under the top gate."""

    BYPASS = "bypass"
    MARGIN = "margin"


class FaultTree(NamedTuple):
    """``period`` is the time that the mean is to be taken over."""

    root: Key
    gates: Gates
    events: dict[Key, Terms]
    period: float
    inexact: list[str]
    """The causes and calendars that it does not follow at every moment."""
    notices: list[Notice]
    uncertain: dict[Key, Parts]
    """The same events by their draws, if anything is uncertain."""


def fault_tree(scope: Scope, exact: Callable[[], Outcome]) -> FaultTree:
    """The tree without bypasses. ``exact`` is called only for a choice of windows, or for the means of layers."""
    scope.require_data()
    calendars = {item.key: calendar_of(item, scope.shifts.get(item.key)) for item in scope.components}
    windows = windows_of(frozenset(calendar for calendar in calendars.values() if calendar))
    window = exact().window if len(windows) > 1 else windows[0]
    period = HOURS_PER_YEAR if window.kind == "constant" else window.length
    classes = {item.key: classes_of(item, calendars[item.key]) for item in scope.components}
    events = _Events(scope, classes)
    measured = [cause for cause in scope.acting if not events.add_exactly(cause)]
    for layer, mean in layer_means(exact(), measured).items() if measured else ():
        events.add_by_mean(layer, mean, period)
    inexact = [
        *map(scope.cause_label, measured),
        *(f"the tests of {item.key}" for item in scope.components if not is_periodic(item, calendars[item.key])),
    ]
    is_late = any(calendar and calendar.mission and calendar.mrt for calendar in calendars.values())
    notices = [Notice(_LATE_RENEWAL, [scope.label], note=True)] if is_late else []
    gates = gates_of(scope.votes, [key for key in events.terms if isinstance(key, Layer)])
    deviates = Deviates(scope, classes)
    uncertain = {key: deviates.split(key, terms) for key, terms in events.terms.items()} if scope.is_uncertain else {}
    notices += deviates.notices
    return FaultTree(scope.root, _without_meshes(gates), events.terms, period, inexact, notices, uncertain)


class _Events:
    """The hazards of the components, and of the layers that the causes take out of them."""

    def __init__(self, scope: Scope, classes: dict[str, tuple[Terms, ...]]) -> None:
        self.terms: dict[Key, Terms] = {key: weighted(parts, (1, 1, 1, 1)) for key, parts in classes.items()}
        self._scope = scope
        self._classes = classes
        self._inputs = {cause: piece.inputs for piece in split(scope) for cause in piece.causes}
        self._causes_of: dict[str, list[Cause]] = {}
        for cause in scope.acting:
            for member in cause.members:
                self._causes_of.setdefault(member, []).append(cause)

    def add_exactly(self, cause: Cause) -> bool:
        """Whether the cause could be added: its members must be sums, which keep their order at all times."""
        if self._scope.linked_mesh(cause) or not all(self._is_sum(member, cause) for member in cause.members):
            return False
        opened = {member: self._opened(member, cause) for member in cause.members}
        ranked = sorted(opened, key=lambda key: mean_of(opened[key]))
        gaps = [less(high, low) for low, high in pairwise([{}, *map(opened.__getitem__, ranked)])]
        if any(rate < 0 for gap in gaps for rate in gap.values()):
            return False
        for rank, gap in enumerate(gaps[:-1]):
            if gap:
                above = set(ranked[rank:])
                self.terms[Layer(cause, tuple(key for key in cause.members if key in above))] = gap
        for member in set(cause.members).intersection(self._inputs[cause]):  # other blocks keep their whole hazard
            self._give_up(member, cause, opened[ranked[-2] if member == ranked[-1] else member])
        return True

    def add_by_mean(self, layer: Layer, mean: float, period: float) -> None:
        """It rises and falls with its lowest member. The members keep their whole hazards, which is the safe side."""
        shape = min((self._opened(member, layer.cause) for member in layer.members), key=mean_of)
        self.terms[layer] = with_mean(shape, mean, period)

    def _is_sum(self, member: str, cause: Cause) -> bool:
        """Whether its hazard is that of its components added up, class by class."""
        scope = self._scope
        under = scope.under(member)
        votes = [node for key in under if isinstance(node := scope.nodes[key], Vote)]
        inner = set(under) - {member}
        has_inner_cause = any(
            len(inner.intersection(other.members)) > 1 for key in inner for other in self._causes_of.get(key, ())
        )
        has_repeats = sum(len(vote.children) for vote in votes) > len(inner)
        keeps_classes = member in scope.channels or not (
            len(set(cause.shares)) > 1 or any(self._classes[key][-1] for key in under if key in self._classes)
        )
        is_plain = not any(vote.redundant or vote.mesh for vote in votes)
        return is_plain and keeps_classes and not (has_inner_cause or has_repeats)

    def _parts(self, member: str, cause: Cause) -> dict[str, Terms]:
        """What each component under a member has open to the cause."""
        keys = (key for key in self._scope.under(member) if key in self._classes)
        return {key: weighted(self._classes[key], (*cause.shares, 0)) for key in keys}

    def _opened(self, member: str, cause: Cause) -> Terms:
        parts = list(self._parts(member, cause).values())
        return weighted(parts, [1] * len(parts))

    def _give_up(self, member: str, cause: Cause, given: Terms) -> None:
        """Each of its components gives in proportion to what it has open."""
        whole = self._opened(member, cause)
        for key, part in self._parts(member, cause).items():
            share = {tooth: given.get(tooth, 0) * (rate / whole[tooth]) for tooth, rate in part.items()}
            self.terms[key] = {tooth: rate for tooth, rate in less(self.terms[key], share).items() if rate > 0}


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
