"""Cuts some functions and hazards out of a large model, so that a trial builds only what its changes can reach."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterable
from dataclasses import replace

from rbd.errors import ModelError
from rbd.model.building.build import build
from rbd.model.declarations import Declarations, Reference, VoteDeclaration
from rbd.model.model import Model
from rbd.model.nodes import Vote
from rbd.model.traversal import children_first

LARGEST_SHARE = 0.25
"""An excerpt that holds more than this share of the nodes of its model saves no time."""


def excerpt_of(model: Model, blocks: Iterable[str], hazards: Collection[str]) -> Model | None:
    """Return a model of some blocks and hazards, or None if the excerpt cannot stand in for the whole model.

    The excerpt must have the same values, findings and plant-wide facts as the whole model has for those blocks. Piping
    is shared by the whole plant, so it is never cut.
    """
    scenarios = (scenario for hazard in hazards for scenario in model.scenarios[hazard])
    named = (item.name for scenario in scenarios for item in (*scenario.layers, *scenario.failed))
    keys = _with_common_causes(model, [*blocks, *named])
    has_piping = any(isinstance(node := model.nodes[key], Vote) and node.network for key in keys)
    if has_piping or len(keys) > LARGEST_SHARE * len(model.nodes):
        return None
    try:
        excerpt = build(_declarations_of(model, {*keys, *hazards}), model.settings)
    except ModelError:
        return None
    is_alike = all(_content(excerpt, key) == _content(model, key) for key in (*keys, *hazards))
    return excerpt if is_alike and excerpt.facts == model.facts else None


def _with_common_causes(model: Model, roots: list[str]) -> list[str]:
    """Return the keys under some nodes, and under every node that a ``beta(...)`` statement joins to those keys."""
    keys: dict[str, None] = {}
    while roots := [key for key in roots if key in model.nodes and key not in keys]:
        new = children_first(roots, lambda key: () if key in keys else model.nodes[key].children)
        keys.update(dict.fromkeys(new))
        roots = [member for key in new for cause in model.causes_by_member.get(key, ()) for member in cause.members]
    return list(keys)


def _declarations_of(model: Model, names: set[str]) -> Declarations:
    """Return the statements about some nodes and hazards. Every name of the model stays taken."""
    declared = model.declarations
    used = {child for name in names if name in model.nodes for child in model.nodes[name].children}
    used.update(name for name in names if model.is_assessed(name))
    tags = {name.partition("/")[0] for name in names}
    members = dict.fromkeys(member.name for item in declared.causes for member in item.members if member.name in names)
    # A member of a common cause is left out of a model unless some block uses it.
    users = [
        VoteDeclaration(f"#{name}", True, 1, (Reference(name),), {}, series=True)
        for name in members
        if name not in used
    ]
    return replace(
        declared,
        blocks=[*(item for item in declared.blocks if item.key in names), *users],
        components=[item for item in declared.components if item.tag.partition("/")[0] in tags],
        causes=[item for item in declared.causes if any(member.name in names for member in item.members)],
        requirements=[item for item in declared.requirements if item.block in names],
        settings=[item for item in declared.settings if not item.on_node or item.targets[0] in names],
        justifications=[item for item in declared.justifications if not item.block or item.block.name in names],
        doubts=[item._replace(names=tuple(filter(names.__contains__, item.names))) for item in declared.doubts],
        stated_doubts=[item for item in declared.stated_doubts if item.subject.name in names],
        hazards=[item for item in declared.hazards if item.name in names],
        scenarios=[item for item in declared.scenarios if item.hazard.name in names],
        retired_types=[item.name for item in declared.types],
        checks_of_amendments=model.outline.stated.checks_of_amendments,
        pipes=[],
        stated_results=[],
        notes=[],
        notices=[],
    )


def _content(model: Model, key: str) -> Hashable:
    """Return what a verdict can read of one node or hazard."""
    findings = frozenset((finding.code, finding.text) for finding in model.findings_by_node.get(key, ()))
    if key not in model.nodes:
        return findings
    node = model.nodes[key]
    values = frozenset((name, value.number, value.word, value.is_plain_default) for name, value in node.values.items())
    causes = frozenset((cause.members, cause.shares) for cause in model.causes_by_member.get(key, ()))
    return findings, values, causes, node.children
