"""The credit that rests on something that a model cannot show, and the same function without it."""

from __future__ import annotations

from dataclasses import replace
from types import MappingProxyType

from rbd.model.causes import with_values
from rbd.model.nodes import Component, Node, Vote
from rbd.model.parameters import LINKED, Value
from rbd.model.periods import divides
from rbd.model.scope import Scope

_INDEPENDENT = Value("causes", 0, "independent")
_IN_TURN = {"testing": Value("testing", 0, "sequential")}
_RENEWED_TOGETHER = {"renewal": Value("renewal", 0, "synchronised")}


def without_claims(scope: Scope) -> dict[str, Scope]:
    """For each claim that a block makes, the block without it. One that could not alter the figure is not made."""
    if scope.is_textbook:
        return {}
    changes = {"betas": _linked(scope) if rests_on_betas(scope) else {}, "calendar": _tested_together(scope)}
    variants = {name: scope.with_nodes(nodes) for name, nodes in changes.items() if nodes}
    if len(variants) > 1:
        variants["all"] = variants["calendar"].with_nodes(_linked(variants["calendar"]))
    return variants


def with_independent_networks(scope: Scope) -> Scope | None:
    """The block as it would be if piping did not default to linked causes. None if that is the same."""
    defaulted = [vote for vote in scope.votes if vote.values.get("causes") is LINKED]
    if not (defaulted and scope.causes):
        return None
    variant = scope.with_nodes({vote.key: with_values(vote, {"causes": _INDEPENDENT}) for vote in defaulted})
    return variant if rests_on_betas(variant) else None


def _linked(scope: Scope) -> dict[str, Node]:
    return {vote.key: with_values(vote, {"causes": LINKED}) for vote in scope.votes if not (vote.series or vote.linked)}


def rests_on_betas(scope: Scope) -> bool:
    """Whether ``causes = linked`` on every vote could alter the figure."""
    independent = [vote for vote in scope.votes if not (vote.series or vote.linked)]
    if not (independent and scope.causes):
        return False
    channels = scope.channels
    classes_matter = any(len(set(cause.shares)) > 1 for cause in scope.causes)
    sums = set(channels)  # the nodes that are their own weakest link, linked or not
    for vote in scope.votes:
        is_sum = vote.k == 1 and (vote.linked or not vote.cause)
        if is_sum and not classes_matter and sums.issuperset(vote.children):
            sums.add(vote.key)
    for vote in independent:
        if vote.cause and (vote.mesh or not vote.redundant or not sums.issuperset(vote.children)):
            return True
        if vote.key not in sums and scope.has_links and _lies_under_linked_cause(scope, vote):
            return True
    return not scope.is_tree and _statements(scope, sums) != _statements(scope.with_nodes(_linked(scope)), sums)


def _lies_under_linked_cause(scope: Scope, vote: Vote) -> bool:
    parents = (scope.nodes[key] for key in scope.parents[vote.key])
    return any(
        parent.key in scope.relaying or (parent.linked and parent.redundant and parent.cause)
        for parent in parents
        if isinstance(parent, Vote)
    )


def _statements(scope: Scope, sums: set[str]) -> set[tuple[object, ...]]:
    """The acting causes of ``beta(...)`` statements, by all that decides their effect."""
    stated = (cause for cause in scope.acting if cause.vote is None)
    return {(cause.members, cause.shares, cause.linked and not sums.issuperset(cause.members)) for cause in stated}


def _tested_together(scope: Scope) -> dict[str, Node]:
    """The nodes that change once tests are done in turn, with no staggering, offsets or drift between intervals."""
    tested = {item.key: item for item in scope.components if item.is_proof_tested}
    has_missions = any("mission" in item.values for item in scope.components)
    offsets = {item.number("test_offset") for item in tested.values()}
    changed: dict[str, Node] = {}
    for vote in scope.votes:
        is_apart = vote.staggered("testing") or (
            len(offsets) > 1 and vote.redundant and _has_offsets(scope, vote, tested)
        )
        changes = _IN_TURN if tested and is_apart else {}
        if changes := changes | (_RENEWED_TOGETHER if has_missions and vote.staggered("renewal") else {}):
            changed[vote.key] = with_values(vote, changes)
    shifted = len(offsets) > 1 or has_missions
    for tag, interval in _intervals_in_step(scope, tested).items():
        component = tested[tag]
        values = dict(component.values)
        if interval != component.proof_interval:
            values["proof_test"] = Value("proof_test", interval, owner=tag)
        if shifted and component.number("test_offset"):
            del values["test_offset"]
        if values != component.values:
            changed[tag] = replace(component, values=MappingProxyType(values))
    return changed


def _has_offsets(scope: Scope, vote: Vote, tested: dict[str, Component]) -> bool:
    """Whether offsets keep a vote's children apart."""
    by_child = (
        frozenset(tested[tag].number("test_offset") for tag in scope.under(child) if tag in tested)
        for child in vote.children
    )
    return len(set(by_child) - {frozenset()}) > 1


def _intervals_in_step(scope: Scope, tested: dict[str, Component]) -> dict[str, float]:
    """Under a redundant vote with unlike calendars, an interval that drifts against the longest is raised to it."""
    intervals = {tag: component.proof_interval for tag, component in tested.items()}
    if len(set(intervals.values())) < 2:
        return intervals
    for vote in (vote for vote in scope.votes if vote.redundant):
        by_child = [[tag for tag in scope.under(child) if tag in tested] for child in vote.children]
        if len({_calendars([tested[tag] for tag in tags], intervals) for tags in by_child if tags}) > 1:
            under = [tag for tags in by_child for tag in tags]
            longest = max(intervals[tag] for tag in under)
            for tag in under:
                is_assumed = "proof_test" not in tested[tag].values
                if is_assumed or not divides(intervals[tag], longest):
                    intervals[tag] = longest
    return intervals


def _calendars(components: list[Component], intervals: dict[str, float]) -> tuple[object, float]:
    """A child's calendars, and the interval of its worst part: two children can have the same ones on other parts."""
    worst = max(components, key=lambda item: item.number("pfd") or item.number("lambda_du") * item.proof_interval / 2)
    every = frozenset((intervals[item.key], item.number("pst"), item.number("mission")) for item in components)
    return every, intervals[worst.key]
