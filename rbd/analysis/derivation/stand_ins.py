"""Stand-ins for the numbers that a model lacks, so that the rules can run and choose without them."""

from __future__ import annotations

from dataclasses import replace

from rbd.model.causes import with_values
from rbd.model.nodes import Component, Node, Vote
from rbd.model.parameters import HOURS_PER_YEAR, Value
from rbd.model.scope import Scope

# Small enough that a product of failures never outweighs a product of betas.
_PROBES = {
    "pfd": 1e-9,
    "lambda_du": 1e-13,
    "lambda_dd": 1e-13,
    "lambda_dr": 1e-14,
    "proof_test": HOURS_PER_YEAR,
    "mission": 10 * HOURS_PER_YEAR,
    "mttr": 8,
    "mrt": 8,
    "renewal_time": 1e-5,
    "beta": 0.01,
    "beta_d": 0.01,
    "beta_r": 0.01,
}
_OF_COMPONENT = ("pfd", "lambda_du", "lambda_dd", "lambda_dr")
_NEEDED = {
    "t6a": tuple(name for name in _PROBES if name != "pfd"),
    "iec": ("lambda_du", "lambda_dd", "proof_test", "mttr", "mrt", "beta", "beta_d"),
}
_GROOT = ("pfd", "beta")
_GROOT_WITH_RATES = ("lambda_du", "proof_test", "beta")
_TIMING = {"pst", "proof_coverage", "mttr", "mrt", "mission", "renewal_time"}


def completed(scope: Scope, method: str, identical: bool) -> Scope:
    """The same block with a stand-in for all that is missing. Unstated betas stay zero once there is any data."""
    if scope.has_data:
        return scope
    common = {name: Value(name, probe, known=False) for name, probe in _PROBES.items()}
    nodes: dict[str, Node] = {}
    for index, component in enumerate(scope.components):
        if component.kind is None:
            nodes[component.key] = _component(component, method, common, 0 if identical else index + 1)
    if not any(component.kind for component in scope.components):
        betas = {name: common[name] for name in _NEEDED.get(method, _GROOT) if name.startswith("beta")}
        nodes.update((vote.key, _vote(vote, betas)) for vote in scope.votes if not vote.series)
    return scope.with_nodes(nodes)


def _component(component: Component, method: str, common: dict[str, Value], rank: int) -> Component:
    """Components differ by a hair, in the order of the model, so that no two tie by accident."""
    values = dict(component.values)
    if not {"pst", "pst_coverage"} <= values.keys():
        values = {name: value for name, value in values.items() if not name.startswith("pst")}
    values.pop("dc", None)
    if "mttr" in values:
        values.setdefault("mrt", values["mttr"])
    needed = _NEEDED.get(method) or (_GROOT_WITH_RATES if _TIMING & values.keys() else _GROOT)
    if values.keys() & {"proof_coverage", "renewal_time"}:
        needed = (*needed, "mission")
    for name in needed:
        if name in _OF_COMPONENT and rank:
            values[name] = Value(name, _PROBES[name] * (1 + rank * 1e-7), owner=component.key, known=False)
        elif not name.startswith("beta"):
            values.setdefault(name, common[name])
    return replace(component, kind="pfd" if "pfd" in values else "rates", values=values)


def _vote(vote: Vote, betas: dict[str, Value]) -> Vote:
    return vote if "beta" in vote.values else with_values(vote, {**betas, **vote.values})
