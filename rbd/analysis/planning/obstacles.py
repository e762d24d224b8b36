"""What keeps a figure from its target when the varied parameter cannot get it there, and what to vary instead."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from rbd.analysis.study import Study, evaluate_together
from rbd.analysis.targets import Target
from rbd.analysis.variants import on_node, variant_of
from rbd.bands import percent
from rbd.errors import LimitError
from rbd.model.declarations import Setting
from rbd.model.nodes import Component
from rbd.model.parameters import BETAS
from rbd.notices import listing

_WORTH_NAMING = 0.1
_OF_PARAMETERS = {
    "pfd": "the stated pfd of {}, which follows no interval",
    "probability": "the constant probability of {}",
    "p_tif": "the p_tif of {}, which no test finds",
    "test_duration": "the bypass of {} for proof tests",
    "pst_duration": "the bypass of {} for partial stroke tests",
    "lambda_dr": "the failures of {} that only renewal reveals",
    "renewal_time": "the downtime for renewing {}",
}


class Obstacle(NamedTuple):
    """``share`` of the figure would go if this did. Shares overlap. ``parameters`` are those that act on it."""

    what: str
    share: float
    parameters: tuple[str, ...]


class _Remedy(NamedTuple):
    what: str
    parameters: tuple[str, ...]
    ideal: list[Setting]


def obstacles(study: Study, target: Target, varied: str) -> tuple[Obstacle, ...]:
    """The largest first. Each is measured by evaluating the block again without it."""
    remedies = [remedy for remedy in _remedies(study) if varied != remedy.parameters[0]]
    variants = [variant_of(study, remedy.ideal) for remedy in remedies]
    evaluate_together(variants, with_claims=False)
    found = []
    with suppress(LimitError):
        whole = target.achieved(study.result("exact"))
        for remedy, variant in zip(remedies, variants, strict=True):
            rest = target.achieved(variant.result("exact"))
            if whole and rest is not None and 1 - rest / whole >= _WORTH_NAMING:
                others = tuple(name for name in remedy.parameters if name != varied)
                found.append(Obstacle(remedy.what, 1 - rest / whole, others))
    return tuple(sorted(found, key=lambda obstacle: -obstacle.share))


def _remedies(study: Study) -> Iterator[_Remedy]:
    components = study.scope.components

    def having(*names: str) -> list[Component]:
        return [item for item in components if any(map(item.number, names))]

    def without(*names: str) -> list[Setting]:
        return [on_node(item.key, name, 0.0) for name in names for item in having(name)]

    if missed := {1 - item.number("proof_coverage", 1) for item in components} - {0}:
        most = f"{'up to ' * (len(missed) > 1)}{percent(round(max(missed), 9))}"
        what = f"the failures that no proof test finds ({most} of lambda_du)"
        yield _Remedy(what, ("proof_coverage", "mission"), [on_node(study.block, "proof_coverage", 1.0)])
    for name, what in _OF_PARAMETERS.items():
        if tags := [item.key for item in having(name)]:
            yield _Remedy(what.format(listing(tags, 3)), (name,), without(name))
    if having("mttr", "mrt"):
        yield _Remedy("the time that repairs take", ("mttr", "mrt"), without("mttr", "mrt"))
    if any(vote.cause and vote.redundant for vote in study.scope.votes):
        yield _Remedy("the common causes of the votes", ("beta",), [on_node(study.block, name, 0.0) for name in BETAS])
