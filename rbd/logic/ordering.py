"""Orders of variables for decision diagrams, whose size depends on little else."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence

from rbd.logic.gates import Gates, Key, Layer
from rbd.model.traversal import children_first


def variable_orders(gates: Gates, root: Key) -> list[list[Key]]:
    """Distinct depth-first orders of the events under gates that are listed inputs first, the best bet first."""
    uses = Counter(item for gate in gates.values() for item in gate.inputs)
    weight: dict[Key, float] = {}
    for key, gate in gates.items():
        weight[key] = sum(weight.get(item, 1.0) for item in gate.inputs)
    rankings: list[Callable[[Key], float]] = [
        lambda key: -uses[key],
        lambda key: -weight.get(key, 1.0),
        lambda key: weight.get(key, 1.0),
        lambda key: 0,
    ]
    orders: list[list[Key]] = []
    for ranking in rankings:
        order = _depth_first(gates, root, ranking)
        if order not in orders:
            orders.append(order)
    return orders


def _depth_first(gates: Gates, root: Key, ranking: Callable[[Key], float]) -> list[Key]:
    def inputs(key: Key) -> Sequence[Key]:
        gate = gates.get(key)
        if gate is None:
            return ()
        if gate.mesh:  # its pipes come in the order of a sweep through it
            by_item = dict(zip(gate.items, gate.inputs, strict=True))
            return [by_item[item] for pipe in gate.mesh.pipes for item in pipe.items]
        return sorted(gate.inputs, key=ranking)

    events = [key for key in children_first([root], inputs) if key not in gates]
    return sorted(events, key=lambda key: not (isinstance(key, Layer) and len(key.members) > 2))
