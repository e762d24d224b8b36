"""What a reader must know about a result: inputs left unused, and credit that rests on a claim."""

from __future__ import annotations

from collections.abc import Collection
from functools import lru_cache
from itertools import combinations

from rbd.bands import figure
from rbd.methods.channel import means_of, rates_of
from rbd.methods.periods import divides
from rbd.model.nodes import Component, Vote
from rbd.model.parameters import FOR_VERIFICATION
from rbd.model.scope import Scope
from rbd.notices import Notice

FOR_VERIFY_ONLY = "Used by verify only, not in a PFDavg"
_IDLE_MISSION = "mission without residual failures"


def unused(scope: Scope, method: str, parameters: Collection[str]) -> list[Notice]:
    """Say which of the parameters that a closed form ignores are in effect in this block."""
    stated = {
        "testing = staggered": any(vote.staggered("testing") for vote in scope.votes),
        "renewal = staggered": any(vote.staggered("renewal") for vote in scope.votes),
        "beta_d": any("beta_d" in vote.values for vote in scope.votes),
        "beta_r": any("beta_r" in vote.values for vote in scope.votes),
        "beta of an NooN": any(vote.cause and not vote.redundant for vote in scope.votes),
        "test_offset": any(component.number("test_offset") for component in scope.components),
        "renewal_time": any(component.number("renewal_time") for component in scope.components),
        _IDLE_MISSION: any(
            "mission" in component.values and not (rates_of(component).residual or component.number("renewal_time"))
            for component in scope.components
        ),
    }
    names = [name for name, present in stated.items() if present and name in (*parameters, _IDLE_MISSION)]
    return [Notice(f"Not used by {method}", names, note=True)] if names else []


@lru_cache(maxsize=1)  # the methods take their turns on one block
def for_every_method(scope: Scope) -> list[Notice]:
    return [*_multiplied_betas(scope), *_unused_by_all(scope)]


def _unused_by_all(scope: Scope) -> list[Notice]:
    stated = {name for component in scope.components for name in component.values}
    mixed = [
        vote.label
        for vote in scope.votes
        if vote.cause and len(set(vote.cause.shares)) > 1 and not scope.channels.issuperset(vote.children)
    ]
    findings = {
        FOR_VERIFY_ONLY: [name for name in FOR_VERIFICATION if name in stated],
        "beta_d and beta_r apply to channels only, so children that are votes take beta": mixed,
        "No component has a mission, so there are no renewals to stagger": [
            vote.label for vote in scope.votes if "mission" not in stated and vote.staggered("renewal")
        ],
    }
    return [Notice(text, subjects, note=True) for text, subjects in findings.items() if subjects]


def calendar_credit(scope: Scope) -> list[Notice]:
    """Redundant children that are not tested together do better than those that are."""
    own = {component.key: _schedules(component) for component in scope.components}
    staggered = any(vote.staggers for vote in scope.votes)
    every = set().union(*own.values())
    if not staggered and len(every) == len({name for name, _, _ in every}):
        return []
    credited = []
    for vote in scope.votes:
        schedules = sorted(set().union(*(own[child] for child in vote.children)))[:100]
        own[vote.key] = set(schedules)
        apart = any(
            name == other and not (divides(shorter, longer) and divides(shorter, shift - offset))
            for (name, shorter, offset), (other, longer, shift) in combinations(schedules, 2)
        )
        shifted = schedules and vote.staggers
        if vote.redundant and (apart or shifted):
            credited.append(vote.label)
    text = "Tests that fall apart in time lower the result; that credit holds only if the plant keeps to its calendar"
    return [Notice(text, credited, note=True)] if credited else []


def _schedules(component: Component) -> set[tuple[str, float, float]]:
    """Each kind of cycle that a component has, with its interval and offset."""
    offset = component.number("test_offset")
    cycles = [
        ("proof", component.proof_interval, offset),
        ("pst", component.number("pst"), offset),
        ("mission", component.number("mission"), 0),
    ]
    return {cycle for cycle in cycles if cycle[1] and component.kind != "probability"}


def _multiplied_betas(scope: Scope) -> list[Notice]:
    """Where nested or chained causes count as independent, give the floor that one shared cause would set."""
    floor = beta_floor(scope)
    if floor is None:
        return []
    text = (
        "The result rests on multiplied betas, that is, on common causes being independent of each other. "
        "One cause shared by all the components of such a vote would set this floor"
    )
    return [Notice(text, [f"{figure(floor)} for {scope.label}"], note=True)]


def beta_floor(scope: Scope) -> float | None:
    """β times the lowest component PFD, at its highest over the votes that multiply betas."""
    if len(scope.causes) < 2:
        return None
    stated: dict[str, list[tuple[float, int]]] = {}
    for cause in scope.causes:
        if cause.vote is None and len(parents := {scope.parents[member][0] for member in cause.members}) == 1:
            stated.setdefault(parents.pop(), []).append((cause.shares[0], len(cause.members)))
    rests_on = dict.fromkeys(scope.order, 0.0)  # the beta that a node's leading term carries, if any
    multiplying: dict[str, float] = {}
    for vote in scope.votes:
        rests_on[vote.key], multiplies = _leading_beta(vote, rests_on, stated.get(vote.key, []))
        if multiplies:
            multiplying[vote.key] = rests_on[vote.key]
    if not multiplying:
        return None
    best = {component.key: float(sum(means_of(component))) for component in scope.components}
    for vote in scope.votes:
        best[vote.key] = min(best[child] for child in vote.children)
    return max(beta * best[key] for key, beta in multiplying.items())


def _leading_beta(vote: Vote, rests_on: dict[str, float], stated: list[tuple[float, int]]) -> tuple[float, bool]:
    below = sorted((rests_on[child] for child in vote.children), reverse=True)
    if not vote.redundant:
        return below[-1], False
    causes = [*stated, *([(vote.cause.shares[0], len(below))] if vote.cause else [])]
    defeating = max((beta for beta, size in causes if size >= vote.k), default=0.0)
    if defeating:
        return defeating, below[vote.m - 1] > 0
    if sum(size - 1 for _, size in causes) >= vote.k - 1:
        return max(beta for beta, _ in causes), True
    return below[vote.m - 1], below[vote.m] > 0
