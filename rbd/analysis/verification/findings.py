"""The findings of one function: those on its tags, and those that only the function as a whole can show."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rbd.analysis.study import Study
from rbd.analysis.verification.criteria import Needs, elements_in
from rbd.analysis.verification.hardware import Element
from rbd.codes import every_code
from rbd.codes import verification as codes
from rbd.codes.code import Code
from rbd.model.findings import Finding, loose_ends
from rbd.model.justifications import reasons_for
from rbd.model.nodes import Component
from rbd.model.subsystems import subsystems_of
from rbd.notices import Notice, listing


class FunctionFinding(NamedTuple):
    """Something in the input of a function that may make its figure too good.

    ``tags`` are the components and blocks of the function that it concerns. ``justification`` is the author's answer.
    """

    code: str
    text: str
    tags: tuple[str, ...]
    justification: str = ""

    @property
    def justified(self) -> bool:
        """Whether the model answers the finding."""
        return bool(self.justification)

    @property
    def condition(self) -> str:
        """The condition that the finding opens: ``data`` or ``piping``."""
        return every_code()[self.code].condition

    def __str__(self) -> str:
        return f"{self.text}: {listing(self.tags)}" if every_code()[self.code].lists_tags else self.text


def findings_of(study: Study, needs: Needs) -> tuple[list[FunctionFinding], list[Notice]]:
    """Return the findings of a function, and a warning for each one that the model has not warned about."""
    model, scope = study.model, study.scope
    of_function = [
        Finding(check.code, check.text, tuple(found)) for check in _CHECKS if (found := check.find(study, needs))
    ]
    subjects: dict[tuple[Code, str], dict[str, None]] = {}
    for finding, key in (*_on_nodes(study), *((item, key) for item in of_function for key in item.tags)):
        if _bears_on(finding.code, needs):
            subjects.setdefault((finding.code, finding.text.rstrip(".")), {})[key] = None
    counts = Counter(code.condition for code, _ in subjects)
    findings = []
    for (code, text), keys in subjects.items():
        reasons = reasons_for(model, scope, code.name, list(keys))
        if counts[code.condition] == 1:  # With more findings, we cannot tell which of them a plain justification means.
            reasons += reasons_for(model, scope, code.condition, list(keys))
        labels = tuple(scope.nodes[key].label for key in keys)
        findings.append(FunctionFinding(code.name, text, labels, " ".join(reasons)))
    warnings = [
        Notice(item.text, [scope.nodes[key].label for key in item.tags], code=item.code) for item in of_function
    ]
    return findings, warnings


def _on_nodes(study: Study) -> Iterator[tuple[Finding, str]]:
    """Yield each finding of the model with each node of the function that it names. A loose pipe is a finding too."""
    by_node, branches = study.model.findings_by_node, study.model.outline.loose_branches
    for key in study.scope.order if by_node else ():
        yield from ((finding, key) for finding in by_node.get(key, ()))
    networks = [vote.key for vote in study.scope.votes if vote.key in branches] if branches else []
    if networks:
        pipes = [pipe for key in networks for pipe in branches[key]]
        finding = Finding(codes.LOOSE_PIPE, loose_ends(pipes), tuple(networks))
        yield from ((finding, key) for key in networks)


def _bears_on(code: Code, needs: Needs) -> bool:
    """Some findings concern only a PFH, or only a percentile."""
    if code.bears_on == "high demand":
        return needs.high_demand
    return code.bears_on != "confidence" or needs.confidence is not None


# The checks of a whole function


class _Check(NamedTuple):
    """A check that needs the requirement or the logic of a function. ``find`` returns the keys that it concerns."""

    code: Code
    text: str
    find: Callable[[Study, Needs], Sequence[str]]


def _never_fails_unseen(component: Component) -> bool:
    rate = component.values.get("lambda_du")
    if rate and rate.number:
        return False
    return not any(map(component.number, ("lambda_du", "lambda_dr", "pfd", "probability", "p_tif")))


def _without_undetected_failures(study: Study, needs: Needs) -> list[str]:
    """Find each whole channel of a redundant vote, and each whole subsystem, that never fails unseen."""
    scope = study.scope
    if not any(map(_never_fails_unseen, scope.distinct_components.values())):
        return []
    channels = [(child,) for vote in scope.votes if vote.redundant for child in vote.children]
    groups = [*channels, *(subsystem.keys for subsystem in subsystems_of(scope))]
    perfect = (keys for keys in groups if all(map(_never_fails_unseen, scope.components_under(*keys))))
    return list(dict.fromkeys(key for keys in perfect for key in keys))


def _with_untested_failures(study: Study, needs: Needs) -> list[str]:
    return [item.key for item in study.scope.components if item.number("p_tif")] if needs.high_demand else []


def _energises_to_trip(study: Study, needs: Needs) -> list[str]:
    requirement = study.model.requirements.get(study.block)
    trip = requirement.values.get("trip") if requirement else None
    return [study.block] if trip and trip.word == "energise" else []


_LONGEST_TURN = 0.02
"""A bypass for this share of the test interval moves the next test so far that a common cause counts about 4% less."""


def _with_long_turns(study: Study, needs: Needs) -> list[str]:
    """Find the votes that gain the credit of staggered tests, because their children are bypassed in turn for weeks.

    A vote that two faults fail loses more by each bypass than it gains.
    """
    scope = study.scope
    return [
        vote.key
        for vote in (scope.votes if scope.has_bypass else ())
        if vote.sequential
        and vote.k > 2
        and any(item.bypass_hours > _LONGEST_TURN * item.proof_interval for item in scope.components_under(vote.key))
    ]


def _by_route_2h(study: Study, needs: Needs) -> list[Element]:
    """Return the elements whose architecture is judged by Route 2H."""
    if needs.sil is None or not (needs.route == "2H" or "route" in study.scope.parameters):
        return []
    return [element for element in elements_in(study) if "2H" in element.routes_under(needs.route)]


def _with_unknown_coverage(study: Study, needs: Needs) -> list[str]:
    unknown = (item for item in _by_route_2h(study, needs) if item.device_type == "B" and item.dc is None)
    return [part for element in unknown for part in element.parts]


def _with_unknown_device_type(study: Study, needs: Needs) -> list[str]:
    unknown = (item for item in _by_route_2h(study, needs) if item.device_type is None and item.lacks_diagnostics)
    return [part for element in unknown for part in element.parts]


_CHECKS = (
    _Check(
        codes.NO_UNDETECTED_FAILURES,
        "A whole channel or subsystem has no undetected failures, so no common cause of such failures can fail it "
        "either",
        _without_undetected_failures,
    ),
    _Check(codes.P_TIF_IN_HIGH_DEMAND, "The target is on the PFH, which leaves out a p_tif", _with_untested_failures),
    _Check(
        codes.ENERGISE_TO_TRIP,
        "The function energises to trip, so its power supply and wiring must be in the model, or be monitored",
        _energises_to_trip,
    ),
    _Check(
        codes.LONG_BYPASS,
        "Long bypasses, one after another, put the tests far apart in time, and the figure takes credit for that",
        _with_long_turns,
    ),
    _Check(
        codes.UNKNOWN_DIAGNOSTICS,
        "Route 2H needs a diagnostic coverage of 60% in type B, but the model has no rates that show this coverage",
        _with_unknown_coverage,
    ),
    _Check(
        codes.NO_DEVICE_TYPE,
        "No device_type is stated. If these devices are of type B, they lack the diagnostics that Route 2H needs",
        _with_unknown_device_type,
    ),
)
