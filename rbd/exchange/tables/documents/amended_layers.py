"""Checks the functions against the rows of a LOPA worksheet again, when amendments have changed those functions."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from rbd.codes import tables as codes
from rbd.exchange.tables.documents.layers import RowFacts, shortfall_of_targets
from rbd.exchange.tables.review.holdings import Holdings
from rbd.model.declarations import Declarations, Scenario
from rbd.model.names import fold

_IN_CAUSE = "An amendment gives a layer a tag that the initiating event names, and which may have failed"
_IN_CREDIT = "An amendment gives a layer a tag that a fixed credit of the same scenario names"


def check_amended_layers(
    rows: Mapping[tuple[str, str], RowFacts],
    holdings: Holdings,
    before: Declarations,
    after: Declarations,
    originals: Mapping[str, str],
) -> None:
    """Add the findings that the amendments bring. ``rows`` has the facts of each row, by its hazard and scenario."""
    earlier = {(scenario.hazard.name, scenario.name): scenario for scenario in before.scenarios}
    holdings_before, holdings_after = holdings.of(before), holdings.of(after)
    old_targets, new_targets = ({item.block: item.values for item in own.requirements} for own in (before, after))
    for scenario in after.scenarios:
        key = scenario.hazard.name, scenario.name
        if key not in rows:
            continue
        facts, failed = rows[key], {fold(tag.name) for tag in scenario.failed}
        concerned = [scenario.hazard.name, *(name for name in scenario.layer_names if name in holdings_after.functions)]
        for code, text, tags in (
            (codes.CAUSE_IN_LAYER, _IN_CAUSE, [tag for tag in facts.tags_of_cause if fold(tag) not in failed]),
            (codes.CREDIT_SHARES_TAG, _IN_CREDIT, facts.tags_of_credits),
        ):
            if added := _held(tags, scenario, after, holdings_after) - _held(
                tags, earlier[key], before, holdings_before
            ):
                after.add_finding(code, text, sorted(added), concerned)
        for functions, pfd in facts.asked:
            old, new = (
                shortfall_of_targets(functions, (targets.get(name, {}) for name in functions), pfd)
                for targets in (old_targets, new_targets)
            )
            if new not in ("", old) and set(scenario.layer_names).issuperset(functions):
                after.add_finding(codes.LOPA_ASKS_MORE, new, (), concerned)


def _held(tags: Iterable[str], scenario: Scenario, declared: Declarations, holdings: Holdings) -> set[str]:
    """Return the tags, among some, that a layer of a scenario holds."""
    return {
        tag
        for tag in map(holdings.spelling_of, tags)
        for layer in scenario.layer_names
        if holdings.holds(layer, tag) or tag in declared.whole_channels.get(layer, ())
    }
