"""What must also be true for a verdict of "met" to hold."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rbd.analysis.claims import band_of, deciding, with_band
from rbd.analysis.comparison import Comparison
from rbd.analysis.study import Study
from rbd.analysis.targets import all_met
from rbd.analysis.uncertainty.confidence import assured
from rbd.analysis.verification.criteria import MET, Needs, capabilities, check_architecture
from rbd.analysis.verification.hardware import Element, elements_of
from rbd.analysis.verification.uncovered import uncovered_share
from rbd.bands import band_name
from rbd.errors import LimitError
from rbd.model.declarations import CONDITIONS
from rbd.model.doubts import loose_ends
from rbd.model.traversal import children_first
from rbd.notices import listing

_MOST_UNCOVERED = 0.1
_CLAIMS = {
    "betas": "The common causes of separate votes must be independent of each other, and any beta on an NooN, "
    "which lowers its figure, must be that high. With causes = linked",
    "calendar": "The plant must keep its tests apart in time. With the tests together",
}


class Condition(NamedTuple):
    """``reason`` says what must be true and why. ``justification`` is the author's answer, if there is one."""

    name: str
    reason: str
    justification: str = ""

    @property
    def is_open(self) -> bool:
        return not self.justification


def conditions_of(study: Study, needs: Needs, comparison: Comparison, elements: Sequence[Element]) -> list[Condition]:
    """Those of a requirement that is met."""
    stated = capabilities(study.scope, elements)
    reasons = {
        **(_claims(study, needs) if comparison.exact else {}),
        "no_cause": _no_cause(study) if comparison.exact else "",
        "internal_hft": _internal_hft(study, needs),
        "capability": _capability(needs, stated),
        "rrf_band": _rrf_band(needs, elements, stated),
        "method": _method(needs, comparison),
        "data": ". ".join(_doubts(study, needs, elements)),
        "piping": _piping(study),
    }
    return [
        Condition(name, f"{reasons[name]}.", " ".join(study.model.reasons_for(name, study.block)))
        for name in CONDITIONS
        if reasons.get(name)
    ]


def _claims(study: Study, needs: Needs) -> dict[str, str]:
    """The target is missed without one claim, or else only without both, and then each is a condition."""
    without = {
        name: assured(study, deciding(claim, needs.high_demand), needs.confidence, study.without_claims()[name])
        for name, claim in study.claims().items()
    }
    missing = [name for name, achieved in without.items() if not needs.are_met_by(achieved)]
    reasons = {}
    for name, opening in _CLAIMS.items():
        if name in missing:
            reasons[name] = f"{opening} the figure is {with_band(without[name], needs.high_demand)}"
        elif missing == ["all"]:
            achieved = with_band(without["all"], needs.high_demand)
            reasons[name] = f"{opening}, and without the other claim, the figure is {achieved}"
    return reasons


def _no_cause(study: Study) -> str:
    try:
        share = uncovered_share(study)
    except LimitError:
        return "A redundant vote has no beta, and the function is too large to tell how much rests on that"
    if share <= _MOST_UNCOVERED:
        return ""
    return (
        f"The redundant devices must fail independently: {min(share, 1):.0%} of the figure comes from failures "
        "that no common cause spans. Give their vote a beta"
    )


def _internal_hft(study: Study, needs: Needs) -> str:
    """A column headed HFT often holds the vote's fault tolerance, which would then count twice."""
    scope = study.scope
    tolerant = [component.key for component in scope.components if component.number("hft")]
    if not tolerant or needs.sil is None:
        return ""
    voted = set(
        children_first((vote.key for vote in scope.votes if vote.redundant), lambda key: scope.nodes[key].children)
    )
    tags = [tag for tag in tolerant if tag in voted]
    if not tags or check_architecture(needs, elements_of(scope, set(tags))).status == MET:
        return ""
    return f"The hft of {listing(tags)} must be inside each device, and not that of the vote that it stands in"


def _capability(needs: Needs, stated: dict[str, int | None]) -> str:
    unstated = [tag for tag, sc in stated.items() if sc is None]
    if needs.sil is None or not unstated:
        return ""
    return f"Every device must have a systematic capability of SC {needs.sil}. State the sc of {listing(unstated)}"


def _rrf_band(needs: Needs, elements: Sequence[Element], stated: dict[str, int | None]) -> str:
    bands = [band_of(target.limit, needs.high_demand) for target in needs.targets if target.kind != "sil"]
    if not bands:
        return ""
    allowed = {
        "architecture": [element.highest_sil(needs.route, needs.high_demand) for element in elements],
        "systematic capability": list(stated.values()),
    }
    lowest = {name: min((sil for sil in limits if sil is not None), default=4) for name, limits in allowed.items()}
    short = [f"the {name} allows {band_name(sil)}" for name, sil in lowest.items() if sil < max(bands)]
    return f"The required figure lies in {band_name(max(bands))}, but {' and '.join(short)}" if short else ""


def _method(needs: Needs, comparison: Comparison) -> str:
    (method,) = comparison.results
    if comparison.exact is None:
        return f"{method} must be right by itself, since exact could not check it"
    if all_met(needs.targets, comparison.exact):
        return ""
    achieved = with_band(deciding(comparison.exact, needs.high_demand), needs.high_demand)
    return f"It is met by {method}, but not by exact, which gives {achieved}"


def _doubts(study: Study, needs: Needs, elements: Sequence[Element]) -> Iterator[str]:
    nodes, doubts = study.scope.nodes, study.model.doubts_by_node
    found: dict[str, list[str]] = {}
    for key in study.scope.order if doubts else ():
        for text in doubts.get(key, ()):
            found.setdefault(text, []).append(nodes[key].label)
    yield from (f"{text}: {listing(names)}" for text, names in found.items())
    by_field_data = (element for element in elements if "2H" in element.routes_under(needs.route))
    unknown = [element.tag for element in by_field_data if element.device_type == "B" and element.dc is None]
    if needs.sil is not None and unknown:
        yield f"Route 2H needs a diagnostic coverage of 60% in type B, and no rates show it for {listing(unknown)}"


def _piping(study: Study) -> str:
    branches, stated = study.model.outline.branches, study.model.piping_doubts
    pipes = [pipe for vote in study.scope.votes if branches for pipe in branches.get(vote.key, ())]
    reasons = [text for key in study.scope.order if stated for text in stated.get(key, ())]
    return ". ".join(dict.fromkeys([loose_ends(pipes), *reasons] if pipes else reasons))
