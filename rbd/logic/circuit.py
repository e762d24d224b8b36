"""A fault tree cut into modules, each with its own decision diagram."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rbd.logic.arrays import Floats
from rbd.logic.decision_diagram import DecisionDiagram, threshold
from rbd.logic.gates import Gate, Gates, Key, inputs_of, simplified
from rbd.model.nodes import Mesh, Vote
from rbd.model.traversal import children_first, modules

Weight = TypeVar("Weight")


@dataclass(frozen=True, eq=False)
class Module:
    """A function of independent ``inputs``. Its own gate is the first of its ``outputs``."""

    outputs: tuple[Key, ...]
    inputs: tuple[Key, ...]
    failure: DecisionDiagram
    is_threshold: bool

    @cached_property
    def cut_sets(self) -> DecisionDiagram:
        if self.is_threshold:
            return self.failure
        from rbd.logic.bdd import cut_set_diagram

        return cut_set_diagram(self.failure)

    def fold(
        self,
        weights: Mapping[Key, Weight],
        zero: Weight,
        one: Weight,
        node: Callable[[Weight, Weight, Weight], Weight],
    ) -> list[Weight]:
        """A value for each node of the cut sets, from its input's weight and its two successors' values."""
        of_inputs = [weights[key] for key in self.inputs]
        return self.cut_sets.fold(zero, one, lambda variable, high, low: node(of_inputs[variable], high, low))

    def sizes(self, of_inputs: Mapping[Key, float]) -> list[float]:
        """For each node of the cut sets, the size of its smallest set."""
        return self.fold(of_inputs, math.inf, 0.0, lambda size, high, low: min(size + high, low))


class Circuit:
    """``modules`` lists the parts inputs first. The gates in ``also`` get results too."""

    def __init__(self, gates: Gates, root: Key, also: Sequence[Key] = ()) -> None:
        self.root = root
        wanted = set(also)
        gates = simplified(gates, root, wanted)
        independent = modules(root, lambda key: inputs_of(gates, key))
        order = children_first([root], lambda key: inputs_of(gates, key))
        self.events = [key for key in order if key not in gates]
        self.modules = [
            _module(gates, key, independent, wanted) for key in order if key in gates and key in independent
        ]

    def probabilities(self, events: Mapping[Key, Floats]) -> dict[Key, Floats]:
        """The probability of each event and module at each point in time."""
        values = dict(events)
        for module in self.modules:
            failed = np.array([values[key] for key in module.inputs])
            values.update(zip(module.outputs, module.failure.probabilities(failed), strict=True))
        return values

    def chances(self, events: Mapping[Key, Floats]) -> dict[Key, Floats]:
        """The same for arrays whose first row is the probability, and whose second, if any, is its rate of growth."""
        values = dict(events)
        for module in self.modules:
            failed = np.array([values[key] for key in module.inputs])
            found = module.failure.chances(failed.reshape(*failed.shape[:2], -1))
            values.update(zip(module.outputs, found.reshape(-1, *failed.shape[1:]), strict=True))
        return values

    def sensitivities(self, values: Mapping[Key, Floats]) -> dict[Key, tuple[Floats, Floats]]:
        """From :meth:`probabilities`, in one backward pass: for each event and module, the derivative of
        the root's probability, and that probability if the event or module never fails."""
        top = values[self.root]
        found = {self.root: (np.ones_like(top), np.zeros_like(top))}
        for module in reversed(self.modules):
            slope, spared = found[module.outputs[0]]
            local = module.failure.sensitivities(np.array([values[key] for key in module.inputs]))
            for key, own_slope, own_spared in zip(module.inputs, *local, strict=True):
                found[key] = (slope * own_slope, spared + slope * own_spared)
        return found

    def over_cut_sets(
        self,
        events: Mapping[Key, Weight],
        zero: Weight,
        one: Weight,
        node: Callable[[Weight, Weight, Weight], Weight],
    ) -> dict[Key, Weight]:
        """Fold the minimal cut sets without listing them.

        With ``node = lambda event, high, low: event * high + low`` this is the sum of their products.
        """
        weights = dict(events)
        for module in self.modules:
            values = module.fold(weights, zero, one, node)
            weights.update(zip(module.outputs, (values[root] for root in module.cut_sets.roots), strict=True))
        return weights


@lru_cache(maxsize=8)
def mesh_diagram(mesh: Mesh) -> tuple[DecisionDiagram, list[str]]:
    """The failure of a mesh of independent items, and the item that each variable stands for."""
    from rbd.logic.bdd import failure_diagram

    items = tuple(dict.fromkeys(item for pipe in mesh.pipes for item in pipe.items))
    diagram, order = failure_diagram({mesh: Gate(items, len(items), mesh, items)}, [mesh])
    return diagram, list(map(str, order))


def lightest_items(vote: Vote, weights: Floats) -> NDArray[np.bool_]:
    """Which children of a mesh alone make it work at the least total weight. Each has a row of weights."""
    assert vote.mesh is not None
    diagram, items = mesh_diagram(vote.mesh)
    row_of = {child: row for row, child in enumerate(vote.children)}
    rows = [row_of[item] for item in items]
    chosen = np.zeros(weights.shape, dtype=bool)
    chosen[rows] = diagram.lightest_working_set(weights[rows])
    return chosen


def _module(gates: Gates, top: Key, independent: set[Key], wanted: set[Key]) -> Module:
    gate = gates[top]
    if not gate.mesh and independent.issuperset(gate.inputs):
        return Module((top,), gate.inputs, threshold(len(gate.inputs), gate.k), is_threshold=True)
    if gate.mesh and independent.issuperset(gate.inputs):
        diagram, items = mesh_diagram(gate.mesh)
        by_item = dict(zip(gate.items, gate.inputs, strict=True))
        return Module((top,), tuple(by_item[item] for item in items), diagram, is_threshold=False)
    from rbd.logic.bdd import failure_diagram  # OxiDD is slow to import

    def inside(key: Key) -> bool:
        return key == top or key not in independent

    keys = children_first([top], lambda key: gates[key].inputs if inside(key) else ())
    inner = {key: gates[key] for key in keys if inside(key)}
    outputs = (top, *(key for key in inner if key in wanted and key != top))
    failure, inputs = failure_diagram(inner, outputs)
    return Module(outputs, tuple(inputs), failure, is_threshold=False)
