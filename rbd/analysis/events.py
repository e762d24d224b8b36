"""A function as a plain fault tree over independent events, each with its probability in time."""

from __future__ import annotations

from collections import Counter

from rbd import limits
from rbd.errors import LimitError
from rbd.logic.circuit import Circuit
from rbd.logic.gates import Key, Layer, gates_of
from rbd.methods.exact.average import average
from rbd.methods.exact.engine import Engine, event_probabilities
from rbd.methods.exact.hazards import Hazard
from rbd.model.nodes import Component
from rbd.model.scope import Scope
from rbd.notices import Notice, listing


class EventTree:
    """The events are the components' own failures and the layers of the causes.

    ``weights`` turn a curve into its mean. ``pfd_avg`` is that of ``exact``.
    """

    def __init__(self, scope: Scope) -> None:
        scope.require_data()
        self.scope = scope
        engine = Engine(scope)
        found = average(engine, ())
        moments = found.grid.moments
        self.pfd_avg = found.means[scope.root]
        self.weights = found.grid.weights / found.period
        self.check_size(len(scope.order) + len(scope.causes))
        members = {member for cause in scope.causes for member in cause.members}
        blocks = {key: hazard for key, hazard in engine.hazards(moments) if key in members} if members else {}

        def hazard(key: str) -> Hazard:
            node = scope.nodes[key]
            return engine.component(node, moments) if isinstance(node, Component) else blocks[key]

        tags = [component.key for component in scope.components]
        self.curves, layers = event_probabilities(tags, scope.causes, hazard)
        self.circuit = Circuit(gates_of(scope.votes, layers), scope.root)
        self.names = _names(scope, tags, layers)
        over_blocks = [
            scope.cause_label(cause) for cause in scope.causes if not blocks.keys().isdisjoint(cause.members)
        ]
        text = "Cut sets and importance are upper bounds, as the components under these causes keep their whole rates"
        self.notices = [Notice(text, over_blocks, note=True)] if over_blocks else []

    def check_size(self, curves: int) -> None:
        if curves * len(self.weights) > limits.CURVE_VALUES:
            raise LimitError(
                f"{self.scope.label} needs {curves:,} curves of {len(self.weights):,} points in time; the limit is "
                f"{limits.CURVE_VALUES:,} values. Take a part of it with --block."
            )


def _names(scope: Scope, tags: list[str], layers: list[Layer]) -> dict[Key, str]:
    names: dict[Key, str] = {tag: tag for tag in tags}
    taken = Counter(tags)
    for layer in layers:
        name = scope.cause_label(layer.cause)
        if layer.members != layer.cause.members:
            name += f", on {listing([scope.nodes[member].label for member in layer.members])} only"
        taken[name] += 1
        names[layer] = name if taken[name] == 1 else f"{name} #{taken[name]}"
    return names
