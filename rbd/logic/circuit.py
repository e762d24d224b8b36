"""A fault tree cut into modules, each with its own decision diagram."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np

from rbd.logic.diagram import Diagram, Floats, threshold
from rbd.logic.gates import Gates, Key, inputs_of, simplified
from rbd.model.traversal import children_first, modules

Weight = TypeVar("Weight")


@dataclass(frozen=True, eq=False)
class Module:
    """A function of independent ``inputs``. Its own gate is the first of its ``outputs``."""

    outputs: tuple[Key, ...]
    inputs: tuple[Key, ...]
    failure: Diagram
    is_threshold: bool

    @cached_property
    def cut_sets(self) -> Diagram:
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


def _module(gates: Gates, top: Key, independent: set[Key], wanted: set[Key]) -> Module:
    gate = gates[top]
    if not gate.mesh and independent.issuperset(gate.inputs):
        return Module((top,), gate.inputs, threshold(len(gate.inputs), gate.k), is_threshold=True)
    from rbd.logic.bdd import failure_diagram  # OxiDD is slow to import

    def inside(key: Key) -> bool:
        return key == top or key not in independent

    keys = children_first([top], lambda key: gates[key].inputs if inside(key) else ())
    inner = {key: gates[key] for key in keys if inside(key)}
    outputs = (top, *(key for key in inner if key in wanted and key != top))
    failure, inputs = failure_diagram(inner, outputs)
    return Module(outputs, tuple(inputs), failure, is_threshold=False)
