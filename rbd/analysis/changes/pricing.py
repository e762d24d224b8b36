"""What each of several changes to a function would do alone."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from rbd.analysis.changes.findings import Finding
from rbd.errors import LimitError, NotApplicableError
from rbd.methods import exact
from rbd.methods.result import Claim
from rbd.model.completeness import faults_of
from rbd.model.nodes import Component
from rbd.model.parameters import FOR_VERIFICATION, Value
from rbd.model.scope import Scope
from rbd.progress import track

_MOST_PRICED = 12


def bears_on_figures(finding: Finding) -> bool:
    change = finding.change
    is_data = change.kind == "input" and change.parameter not in (*FOR_VERIFICATION, "type")
    is_new_tag = is_data and not (change.parameter or finding.is_cause)
    return change.kind in ("logic", "piping") or (is_data and not is_new_tag)


def variants(old: Scope, new: Scope, findings: Sequence[Finding]) -> dict[Finding, Scope]:
    """The old function with one change each: any change of a number, and a lone change of another kind."""
    moving = list(filter(bears_on_figures, findings))
    if not 1 < len(moving) <= _MOST_PRICED:
        return {}
    numeric = [item for item in moving if item.values and len(item.values) == len(item.nodes)]
    found = {item: _with_values(old, item.values) for item in numeric}
    if len(others := [item for item in moving if item not in numeric]) == 1:
        undone: dict[str, dict[str, Value]] = {}
        for key in (key for key in old.order if key in new.parents):
            for name in (name for item in numeric for name in item.values.get(key, ())):
                undone.setdefault(key, {})[name] = old.nodes[key].values[name]
        if all(key in undone for item in numeric for key in old.order if key in item.values):
            found[others[0]] = _with_values(new, undone)
    return {item: scope for item, scope in found.items() if scope}


def _with_values(scope: Scope, values: Mapping[str, Mapping[str, Value]]) -> Scope | None:
    """None if these values make no sense without the other changes."""
    changed: dict[str, Component] = {
        item.key: replace(item, values={**item.values, **values[item.key]})
        for item in scope.components
        if item.key in values
    }
    distinct = {item.stated: item for item in changed.values()}.values()
    if any(list(faults_of(item.key, item.kind, dict(item.values), None)) for item in distinct):
        return None
    return scope.with_nodes(changed)


def figures_of(scopes: Iterable[Scope]) -> dict[Scope, Claim]:
    """By ``exact``, in batches. Those that it refuses are left out."""
    figures = {}
    for group in track(exact.by_shape(list(scopes)), "Pricing changes"):
        with suppress(NotApplicableError, LimitError):
            for outcome in group.evaluate():
                figures[outcome.scope] = Claim(outcome.pfd_avg, outcome.pfh)
    return figures
