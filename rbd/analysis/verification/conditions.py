"""The conditions of a verdict: what must also be true for "met" to hold."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rbd.analysis.comparison import Comparison
from rbd.analysis.lopa.functions import lopa_condition
from rbd.analysis.study import Study
from rbd.analysis.targets import all_met, band_of, deciding_figure, with_band
from rbd.analysis.uncertainty.confidence import figure_at_confidence
from rbd.analysis.verification.criteria import MET, Needs, capabilities, check_architecture, elements_in
from rbd.analysis.verification.findings import FunctionFinding
from rbd.analysis.verification.hardware import Element, elements_of
from rbd.bands import band_name
from rbd.errors import REFUSALS
from rbd.language.spelling import spelt
from rbd.methods.result import CautiousFigures
from rbd.model.assumptions import ALL, ASSUMPTIONS, with_alternatives
from rbd.model.conditions import CHECKED_CONDITIONS
from rbd.model.findings import CONDITIONS_OF_FINDINGS
from rbd.model.justifications import reasons_for
from rbd.model.scope import Scope
from rbd.model.traversal import children_first
from rbd.notices import listing

_MOST_REMEDIES = 6


class Condition(NamedTuple):
    """One condition. ``reason`` says what must be true, and why. ``justification`` is the author's answer, if any."""

    name: str
    reason: str
    justification: str = ""

    @property
    def is_open(self) -> bool:
        """Whether the model gives no justification for the condition."""
        return not self.justification


class Assessed(NamedTuple):
    """A function that meets its requirement, with all that a test for a condition can read."""

    study: Study
    needs: Needs
    comparison: Comparison
    elements: Sequence[Element]
    findings: Sequence[FunctionFinding]


Test = Callable[[Assessed], str]
"""It returns what must be true for the verdict to hold, or an empty text if the verdict has no such condition."""
_TESTS: dict[str, Test] = {}


def _tests_for(name: str) -> Callable[[Test], Test]:
    """Declare a function as the test for one of the ``CHECKED_CONDITIONS``."""
    return lambda test: _TESTS.setdefault(name, test)


def conditions_of(assessed: Assessed) -> list[Condition]:
    """Return the conditions of a requirement that is met, whether the model justifies them or not."""
    study = assessed.study
    conditions = _of_assumptions(assessed)
    for name in CHECKED_CONDITIONS:
        if reason := _TESTS[name](assessed):
            conditions.append(Condition(name, f"{reason}.", " ".join(reasons_for(study.model, study.scope, name))))
    return conditions + conditions_of_findings(assessed.findings)


def conditions_of_findings(findings: Sequence[FunctionFinding]) -> list[Condition]:
    """Return the conditions that the findings of a function or of a hazard open."""
    return [
        _of_findings(name, found)
        for name in CONDITIONS_OF_FINDINGS
        if (found := [finding for finding in findings if finding.condition == name])
    ]


def _of_findings(name: str, findings: Sequence[FunctionFinding]) -> Condition:
    """Return the condition ``data`` or ``piping``. It stays open until each of its findings is justified."""
    if still_open := [finding for finding in findings if not finding.justified]:
        return Condition(name, " ".join(f"{finding}." for finding in still_open))
    justifications = dict.fromkeys(finding.justification for finding in findings)
    return Condition(name, " ".join(f"{finding}." for finding in findings), " ".join(justifications))


def _of_assumptions(assessed: Assessed) -> list[Condition]:
    """Return the assumptions that the verdict rests on."""
    study, needs = assessed.study, assessed.needs
    if assessed.comparison.exact is None or not study.assumptions:
        return []
    variants = study.cautious_variants()
    without = {name: _achieved(assessed, variants[name], figures) for name, figures in study.cautious_figures().items()}
    answers = {name: reasons_for(study.model, study.scope, name, keys) for name, keys in study.assumptions.items()}
    outcomes = missed_without(
        answers,
        without,
        lambda: _achieved_without_unjustified(assessed),
        is_met=needs.are_met_by,
        shown=lambda achieved: with_band(achieved, needs.high_demand),
    )
    return [
        Condition(name, f"{_what_must_be_true(study, name)} {outcomes[name]}", " ".join(answers[name]))
        for name in answers
        if name in outcomes
    ]


def missed_without(
    answers: Mapping[str, Sequence[str]],
    without: Mapping[str, float | None],
    without_unjustified: Callable[[], float | None],
    *,
    is_met: Callable[[float | None], bool],
    shown: Callable[[float | None], str],
) -> dict[str, str]:
    """Return each assumption that is a condition, with a sentence that gives the figure without that assumption.

    An assumption is a condition if the target is missed with its cautious alternative. The unjustified assumptions are
    also tried together. If that misses the target, and none of them does so alone, each of them is a condition.

    Args:
        answers: For each assumption that is made, the author's justifications.
        without: The cautious figure for each of those assumptions, and for ``all`` if there are several.
        without_unjustified: Calculates the figure with the alternatives of all the unjustified assumptions.
        is_met: Tells whether a figure meets the target.
        shown: Writes a figure.
    """
    outcomes = {
        name: f"{ASSUMPTIONS[name].label.capitalize()}, the figure is {shown(without[name])}."
        for name in answers
        if not is_met(without[name])
    }
    unanswered = [name for name in answers if not answers[name]]
    misses_alone = set(outcomes)
    if len(unanswered) > 1 and misses_alone.isdisjoint(unanswered):
        achieved = without[ALL.name] if len(unanswered) == len(answers) else without_unjustified()
        if not is_met(achieved):
            together = f"Without all of {listing(unanswered)}, the figure is {shown(achieved)}."
            outcomes |= dict.fromkeys(unanswered, together)
    if ALL.name in without and not misses_alone and not is_met(without[ALL.name]):
        # The verdict also rests on the justified assumptions, so the reader must see their justifications.
        together = f"Without any assumption, the figure is {shown(without[ALL.name])}."
        outcomes |= {name: together for name in answers if answers[name]}
    return outcomes


def _what_must_be_true(study: Study, name: str) -> str:
    labels = [study.scope.nodes[key].label for key in study.assumptions[name]]
    return ASSUMPTIONS[name].condition.format(listing(labels))


def _achieved(assessed: Assessed, variant: Scope, figures: CautiousFigures) -> float | None:
    """Return the cautious figure that the targets are on. With a confidence, that is a percentile."""
    needs = assessed.needs
    return figure_at_confidence(assessed.study, deciding_figure(figures, needs.high_demand), needs.confidence, variant)


def _achieved_without_unjustified(assessed: Assessed) -> float | None:
    """Return the figure with the alternatives of all the unjustified assumptions, or None if ``exact`` refuses it."""
    study = assessed.study
    variant = with_alternatives(study.scope, study.context, study.unjustified())
    try:
        outcome = study.outcome(variant)
    except REFUSALS:
        return None
    return _achieved(assessed, variant, CautiousFigures(outcome.pfd_avg, outcome.pfh))


def remedies_of(assessed: Assessed, conditions: Sequence[Condition]) -> dict[str, tuple[str, ...]]:
    """For each open condition, return the line for the model that would settle it, or one for each finding or tag."""
    study, remedies = assessed.study, {}
    for name in (condition.name for condition in conditions if condition.is_open):
        answered = [
            finding.code for finding in assessed.findings if finding.condition == name and not finding.justified
        ]
        lines = [f'justify {item} for {spelt(study.block)} "The reason."' for item in dict.fromkeys(answered or [name])]
        if name in ASSUMPTIONS and (remedy := ASSUMPTIONS[name].remedy):
            lines[0] = remedy(study.scope, study.assumptions[name], spelt) or lines[0]
        elif name == "capability":
            lines = remedies_for_capability(study)
        remedies[name] = tuple(lines)
    return remedies


def remedies_for_capability(study: Study) -> list[str]:
    """Return the lines that would state the first of the systematic capabilities that a function lacks."""
    return [f"set {spelt(tag)}(sc = ...)" for tag in _without_capability(study)[:_MOST_REMEDIES]]


def _without_capability(study: Study) -> list[str]:
    return [tag for tag, sc in capabilities(study.scope, elements_in(study)).items() if sc is None]


@_tests_for("internal_hft")
def _internal_hft(assessed: Assessed) -> str:
    return internal_hft_condition(assessed.study, assessed.needs)


def internal_hft_condition(study: Study, needs: Needs) -> str:
    """Say what must be true if the architecture needs the ``hft`` of a device that also stands in a redundant vote.

    A column headed HFT often holds the fault tolerance of the vote, which would then count twice.
    """
    scope = study.scope
    tolerant = [component.key for component in scope.components if component.number("hft")]
    if not tolerant or needs.sil is None:
        return ""
    redundant = (vote.key for vote in scope.votes if vote.redundant)
    voted = set(children_first(redundant, lambda key: scope.nodes[key].children))
    tags = [tag for tag in tolerant if tag in voted]
    if not tags or check_architecture(needs, elements_of(scope, set(tags))).status == MET:
        return ""
    return (
        f"The hft of {listing(tags)} must be the fault tolerance inside each device, and not the fault tolerance of "
        "its vote"
    )


@_tests_for("capability")
def _capability(assessed: Assessed) -> str:
    return capability_condition(assessed.study, assessed.needs)


def capability_condition(study: Study, needs: Needs) -> str:
    """Say what must be true if a SIL is required, and a component states no systematic capability."""
    sil = needs.sil
    unstated = _without_capability(study)
    if sil is None or not unstated:
        return ""
    return f"Every device must have a systematic capability of SC {sil}. State the sc of {listing(unstated)}"


@_tests_for("rrf_band")
def _rrf_band(assessed: Assessed) -> str:
    """The required figure lies in a higher SIL band than the architecture or the systematic capability allows."""
    needs, elements = assessed.needs, assessed.elements
    bands = [band_of(target.limit, needs.high_demand) for target in needs.targets if target.kind != "sil"]
    if not bands:
        return ""
    allowed = {
        "architecture": [element.highest_sil(needs.route, needs.high_demand) for element in elements],
        "systematic capability": list(capabilities(assessed.study.scope, elements).values()),
    }
    lowest = {name: min((sil for sil in limits if sil is not None), default=4) for name, limits in allowed.items()}
    too_low = [f"the {name} allows {band_name(sil)}" for name, sil in lowest.items() if sil < max(bands)]
    return f"The required figure lies in {band_name(max(bands))}, but {' and '.join(too_low)}" if too_low else ""


@_tests_for("method")
def _method(assessed: Assessed) -> str:
    """The target is met by a closed form, and ``exact`` does not confirm that."""
    needs, comparison = assessed.needs, assessed.comparison
    (method,) = comparison.results
    if comparison.exact is None:
        return f"The result of {method} must be right without a check, because exact could not check it"
    if all_met(needs.targets, comparison.exact):
        return ""
    achieved = with_band(deciding_figure(comparison.exact, needs.high_demand), needs.high_demand)
    return f"The requirement is met by {method}, but not by exact, which gives {achieved}"


@_tests_for("lopa")
def _lopa(assessed: Assessed) -> str:
    """A hazard that the function guards is not met, needs a stricter target, or calls on the function too often."""
    return lopa_condition(assessed.study)


if unmatched := _TESTS.keys() ^ set(CHECKED_CONDITIONS):
    raise LookupError(
        f"A condition needs a name in CHECKED_CONDITIONS and a test here. One is missing for {unmatched}."
    )
