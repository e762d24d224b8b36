"""All that a function's verdict depends on, and nothing of where it stands in a file.

Two functions with equal fingerprints have the same figures, verdict and conditions. Whatever an analysis comes to
read from a model must be added here; ``tests/app`` fails on a field that is neither in it nor known not to matter.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping

from rbd.model.declarations import CONDITIONS
from rbd.model.model import Model
from rbd.model.nodes import Cause, Component, Pipe
from rbd.model.parameters import Value
from rbd.model.scope import Scope


class Fingerprints:
    """Without ``owners``, it does not matter which statement a value comes from."""

    def __init__(self, model: Model, *, owners: bool = True) -> None:
        self._model, self._owners = model, owners
        self._stated: dict[tuple[Value, ...], Hashable] = {}
        self._causes: dict[str, list[Hashable]] = {}
        for cause in model.causes:
            for member in cause.members:
                self._causes.setdefault(member, []).append(self._cause(cause))
        self._nodes = {key: self._node(key) for key in model.nodes}

    def of(self, scope: Scope) -> Hashable:
        model, block = self._model, scope.root
        need, reasons = model.requirements.get(block), model.justifications
        answers = [(name, *reasons.get((name, key), ())) for name in CONDITIONS for key in (block, None) if reasons]
        return tuple([self._nodes[key] for key in scope.order]), need and self._values(need.values), tuple(answers)

    def _node(self, key: str) -> Hashable:
        model, node = self._model, self._model.nodes[key]
        doubts = tuple(model.doubts_by_node.get(key, ())), tuple(model.piping_doubts.get(key, ()))
        common = key, node.type, doubts, tuple(self._causes.get(key, ()))
        if isinstance(node, Component):
            if node.stated not in self._stated:
                self._stated[node.stated] = self._values(node.values)
            return common, node.kind, self._stated[node.stated]
        mesh = node.mesh and (node.mesh.goal, node.mesh.source, node.mesh.sink, _pipes(node.mesh.pipes))
        logic = node.named, node.m, node.children, node.series, node.assembly, node.network, node.description, mesh
        branches = _pipes(model.outline.branches.get(key, ()))
        return common, logic, self._values(node.values), node.cause and self._cause(node.cause), branches

    def _cause(self, cause: Cause) -> Hashable:
        values = map(self._value, (cause.beta, cause.beta_d, cause.beta_r, cause.less, cause.factor))
        return cause.members, cause.vote, cause.linked, *values

    def _values(self, values: Mapping[str, Value]) -> Hashable:
        return frozenset([(name, self._value(value)) for name, value in values.items()])

    def _value(self, value: Value | None) -> Hashable:
        if value is None:
            return None
        return value.parameter, value.number, value.word, value.known, value.per_year, self._owners and value.owner


def piping_of(model: Model, block: str) -> Hashable:
    """What a drawing of the piping shows besides: pipes and valves that play no part in the function."""
    ends = [(tuple(end.name for end in side) for side in (item.sources, item.sinks)) for item in model.networks(block)]
    return _pipes(model.declarations.pipes), tuple(map(tuple, ends))


def _pipes(pipes: Iterable[Pipe]) -> Hashable:
    return tuple([pipe._replace(location=None) for pipe in pipes])
