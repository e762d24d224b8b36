"""The two questions about outages: what one state of the plant costs, and what the bypass of each tag would cost."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from rbd.analysis.lopa.figures import HazardFigures
from rbd.analysis.outages.assessment import Case, assess
from rbd.analysis.outages.hazards import fewer_hours_by_bypass, hazards_in_outage, hazards_with_fewer_hours
from rbd.analysis.outages.result import Bypass, Outage, Outages
from rbd.analysis.outages.tags import states_by_key, states_that_reach, tag_of, tags_to_bypass
from rbd.analysis.study import Study
from rbd.analysis.verification.verdict import choices
from rbd.arguments import checked
from rbd.codes import outages as codes
from rbd.errors import UsageError
from rbd.memory import without_collecting
from rbd.model.model import Model
from rbd.model.outage import State, nodes_in_state
from rbd.model.traversal import children_first
from rbd.notices import Notice, grouped


@checked
def outage(
    model: Model,
    *,
    bypassed: Sequence[str] = (),
    tripped: Sequence[str] = (),
    failed: Sequence[str] = (),
    route: str | None = None,
    block: str | None = None,
) -> Outages[Outage]:
    """Assess each function that some tags reach, while those tags are out of service. The most urgent comes first.

    The list also has ``warnings``, and the frequencies of the ``hazards`` that the tags reach.

    Args:
        model: The model.
        bypassed: The tags that cannot act, such as a valve that is held away from its safe position.
        tripped: The tags that have already acted, such as a valve that is held in its safe position.
        failed: The tags that were found to have failed dangerously. Their twins may have failed with them.
        route: ``"61511"`` (the default), ``"1H"`` or ``"2H"``, for the requirements that name none.
        block: Assess this block alone.

    Example:
        >>> import rbd
        >>> model = rbd.parse("Trip = 2oo3(A, B, C)", settings=["pfd=0.01", "beta=5%"])
        >>> [(state.logic, state.hft) for state in rbd.outage(model, bypassed=["A"])]
        [('2oo2(B, C)', 0)]
    """
    states = states_by_key(model, {State.BYPASSED: bypassed, State.TRIPPED: tripped, State.FAILED: failed})
    if not states:
        raise UsageError("Name at least one tag that is bypassed, tripped or failed.", code="no_tag_out_of_service")
    _, route = choices("exact", route)
    has_only_hazards = block is None and model.hazards and not model.functions
    studies = [Study(model, key) for key in (model.assessed if has_only_hazards else model.select_assessed(block))]
    figures = HazardFigures(model, studies)
    cases = [Case(study, reaching) for study in studies if (reaching := states_that_reach(study, states))]
    results = sorted(assess(cases, route, figures), key=_urgency)
    hazards = hazards_in_outage(figures, states)
    notices = [*model.warnings, *(notice for result in results for notice in result.warnings)]
    for hazard, hours in hazards_with_fewer_hours(model, hazards, _hours_of(results)):
        text = f"This hazard has a margin for only {int(hours):,} h a year in this state, fewer than its functions"
        notices.append(Notice(text, [hazard], code=codes.HAZARD_BEARS_FEWER_HOURS))
    reaching_tags = {tag for result in results for tag in result.states}
    reaching_tags.update(tag for hazard in hazards if block is None for tag in hazard.states)
    if idle := [tag for tag in map(tag_of, states) if tag not in reaching_tags]:
        text = f"This tag has no effect on {studies[0].block}" if block else "No function takes credit for this tag"
        notices.append(Notice(text, idle, code=codes.TAG_REACHES_NOTHING))
    return Outages(results, grouped([*notices, *_twins_without_events(model, states, studies)]), hazards)


@checked
def outage_table(model: Model, *, route: str | None = None, block: str | None = None) -> Outages[Bypass]:
    """Assess the bypass of each tag by itself. This is the table for the control room, in the order of the tags.

    Args:
        model: The model.
        route: ``"61511"`` (the default), ``"1H"`` or ``"2H"``, for the requirements that name none.
        block: Take the tags of this block alone. Each is still assessed in every function that it reaches.

    Example:
        >>> import rbd
        >>> model = rbd.parse("Trip = series(1oo2(A, B), XV)", settings=["pfd=0.01", "beta=5%"])
        >>> [(row.tag, row.functions[0].remains) for row in rbd.outage_table(model)]
        [('A', '1oo1(B)'), ('B', '1oo1(A)'), ('XV', 'defeated')]
    """
    _, route = choices("exact", route)
    with without_collecting():
        studies = [Study(model, key) for key in model.select_assessed(None)]
        holders: dict[str, list[Study]] = defaultdict(list)
        for study in studies:
            for key in study.scope.order:
                holders[key].append(study)
        scopes = [model.scope(block)] if block else [study.scope for study in studies]
        cases = []
        for tag in sorted({tag for scope in scopes for tag in tags_to_bypass(scope)}, key=str.casefold):
            states = {tag: State.BYPASSED}
            reached = dict.fromkeys(study for key in nodes_in_state(model.nodes, states) for study in holders[key])
            cases += [Case(study, states) for study in reached]
        by_tag: dict[str, list[Outage]] = defaultdict(list)
        figures = HazardFigures(model, studies)
        for case, result in zip(cases, assess(cases, route, figures), strict=True):
            by_tag[next(iter(case.states))].append(result)
        hazards = fewer_hours_by_bypass(figures, {key: _hours_of(results) for key, results in by_tag.items()})
    one_per_function = {result.block: result for results in by_tag.values() for result in results}
    notices = [notice for result in one_per_function.values() for notice in result.warnings]
    if limited := [tag_of(key) for key in by_tag if hazards[key]]:
        text = "While one of these tags is bypassed, a hazard has a margin for fewer hours than its functions"
        notices.append(Notice(text, limited, code=codes.HAZARD_BEARS_FEWER_HOURS))
    return Outages(
        (
            Bypass(tag_of(key), tuple(sorted(results, key=_urgency)), tuple(hazards[key]))
            for key, results in by_tag.items()
        ),
        grouped(notices),
    )


def _hours_of(results: Iterable[Outage]) -> dict[str, float]:
    return {result.block: result.hours for result in results if result.hours is not None}


def _urgency(result: Outage) -> tuple[bool, bool, float]:
    """Give the key that puts defeated functions first, then those that need measures, and then the fewest hours."""
    return not result.defeated, not result.needs_measures, math.inf if result.hours is None else result.hours


def _twins_without_events(model: Model, states: Mapping[str, State], studies: Iterable[Study]) -> list[Notice]:
    """Warn where a function uses the twin of a failed tag, but does not hold the tag and so not their common cause."""
    failed = {key for key, state in nodes_in_state(model.nodes, states).items() if state is State.FAILED}
    twins: set[str] = set()
    for vote in (vote for vote in model.votes if failed and vote.redundant and vote.cause):
        under = {child: children_first([child], lambda key: model.nodes[key].children) for child in vote.children}
        if any(not failed.isdisjoint(keys) for keys in under.values()):
            twins.update(key for keys in under.values() if failed.isdisjoint(keys) for key in keys)
            twins.difference_update(key for keys in under.values() if not failed.isdisjoint(keys) for key in keys)
    found = [
        f"{study.block} ({tag_of(next(key for key in reversed(study.scope.order) if key in twins))})"
        for study in studies
        if not twins.isdisjoint(study.scope.parents)
        and not states_that_reach(study, dict.fromkeys(failed, State.FAILED))
    ]
    text = (
        "A tag that is similar to a failed tag also serves these functions. It may have failed too, and their "
        "figures do not include that possibility"
    )
    return [Notice(text, found, code=codes.TWIN_WITHOUT_EVENT)] if found else []
