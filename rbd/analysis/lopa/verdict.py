"""The verdict on a hazard: its frequency against the tolerable frequency, and what that verdict rests on."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from rbd.analysis.lopa.figures import HazardFigures, Protection
from rbd.analysis.lopa.functions import product_at_limits
from rbd.analysis.lopa.hardware import conditions_of_hardware, remedies_of_capability
from rbd.analysis.study import Study, once
from rbd.analysis.verification.conditions import Condition, conditions_of_findings, missed_without
from rbd.analysis.verification.criteria import MET, NOT_ASSESSED, NOT_MET
from rbd.analysis.verification.findings import FunctionFinding, findings_of
from rbd.analysis.verification.verdict import MET_IF, needs_of
from rbd.arguments import checked
from rbd.bands import figure, rounded
from rbd.codes import hazards as codes
from rbd.codes.verification import OPEN_CONDITION
from rbd.errors import REFUSALS, ModelError, UsageError, printable
from rbd.language.spelling import spelt
from rbd.memory import without_collecting
from rbd.model.assumptions import ALL
from rbd.model.assumptions.layers import OF_LAYERS
from rbd.model.declarations import Scenario
from rbd.model.justifications import reasons_for
from rbd.model.model import Model
from rbd.model.names import fold, suggestion
from rbd.model.nodes import Component
from rbd.model.parameters import HOURS_PER_YEAR
from rbd.model.scenarios import layers_holding, shared_tags
from rbd.notices import Notice, listing
from rbd.progress import track
from rbd.records import Results, Rows, Tabular, attributes

_SAME_FIGURE = 1e-3
"""A frequency that is within this share of its product needs no explanation."""
_WITHOUT_FIGURE = (*REFUSALS, ModelError)
"""A report on one function also shows a hazard whose other layers have no failure data yet."""


class Layer(NamedTuple):
    """One layer of a scenario. ``shared`` and ``failed`` are those of the scenario's tags that this layer holds."""

    name: str
    pfd_avg: float | None
    is_function: bool
    shared: tuple[str, ...]
    failed: tuple[str, ...]


class Dependence(NamedTuple):
    """One reason why the frequency of a scenario is not its product.

    ``code`` is "shared", "common_cause", "failed" or "test_dates". ``subjects`` are the tags or the layers concerned.
    """

    code: str
    text: str
    subjects: tuple[str, ...]


class ScenarioResult(NamedTuple):
    """The figures of one scenario, per year. ``frequency`` and ``product`` are its shares of those of the hazard."""

    name: str
    initiating_frequency: float
    modifiers: tuple[float, ...]
    layers: tuple[Layer, ...]
    failed: tuple[str, ...]
    frequency: float | None
    product: float | None
    shared: tuple[str, ...]
    differences: tuple[Dependence, ...]


@dataclass(frozen=True)
class HazardVerdict(Tabular):
    """The verdict on one hazard, whose name is ``block``. Every frequency is per year.

    ``frequency`` is by ``exact`` and decides the ``status``: "met", "not met", or "not assessed" if ``exact`` cannot
    evaluate the layers. ``product`` is the worksheet's figure, which takes the layers to be independent.
    """

    block: str
    status: str
    frequency: float | None
    product: float | None
    tolerable: float
    scenarios: tuple[ScenarioResult, ...]
    warnings: tuple[Notice, ...]
    needs: Mapping[str, float] = field(default_factory=dict)
    """For each function among the layers, the highest PFDavg with which the product is tolerable."""
    demand_rates: Mapping[str, float] = field(default_factory=dict)
    """For each function among the layers, the demands a year from the scenarios of all the hazards."""
    product_at_limits: float | None = None
    """The product if each function were only as good as its requirement demands."""
    claims: Mapping[str, float | None] = field(default_factory=dict)
    """For each assumption that the layers make, the frequency with its cautious alternative."""
    provisos: tuple[Condition, ...] = ()
    """The conditions of a hazard that is met, open or justified."""
    findings: tuple[FunctionFinding, ...] = ()
    remedies: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each open condition, the lines that would settle it when they are completed and added to the model."""

    @property
    def met(self) -> bool:
        """Whether the frequency is tolerable. A hazard that is not assessed is not met."""
        return self.status == MET

    @property
    def margin(self) -> float | None:
        """The factor by which the frequency could grow, or None if there is no frequency above 0."""
        return self.tolerable / self.frequency if self.frequency else None

    @property
    def has_weak_targets(self) -> bool:
        """Whether the requirements of the functions allow a product that is higher, and that is not tolerable."""
        at_limits = rounded(self.product_at_limits or 0.0)
        return at_limits > max(self.tolerable, rounded(self.product or 0.0))

    @property
    def shared(self) -> tuple[str, ...]:
        """The tags that stand in several layers of one scenario."""
        return tuple(dict.fromkeys(tag for scenario in self.scenarios for tag in scenario.shared))

    @property
    def conditions(self) -> tuple[str, ...]:
        """The names of the conditions that are still open."""
        return tuple(item.name for item in self.provisos if item.is_open)

    @property
    def justified(self) -> tuple[str, ...]:
        """The names of the conditions that the model justifies."""
        return tuple(item.name for item in self.provisos if not item.is_open)

    def _rows(self) -> Rows:
        yield {
            **attributes(self, "block", "status", "conditions", "met"),
            **{f"{name}_per_year": getattr(self, name) for name in ("frequency", "product", "tolerable")},
            **attributes(self, "margin", "shared", "justified"),
        }


@checked
@without_collecting()
def lopa(model: Model, *, block: str | None = None) -> Results[HazardVerdict]:
    """Check each ``hazard`` of a model against its tolerable frequency. The frequencies are per year.

    Args:
        model: The model.
        block: Check only the hazard with this name, or the hazards that have this layer.

    Example:
        >>> import rbd
        >>> model = rbd.parse('''
        ... PT-1, PT-2, XV: (probability = 0.01)
        ... First = series(PT-1, XV)
        ... Second = series(PT-2, XV)
        ... hazard Rupture(tolerable = 1e-4/y)
        ... scenario Blocked(hazard = Rupture, frequency = 0.1/y, layers = [First, Second])
        ... ''')
        >>> (rupture,) = rbd.lopa(model)
        >>> f"{rupture.product:.1e}", f"{rupture.frequency:.1e}", rupture.shared, rupture.met
        ('4.0e-05', '1.0e-03', ('XV',), False)
    """
    figures, hazards = HazardFigures(model), _selected(model, block)
    for scenario in (scenario for hazard in hazards for scenario in model.scenarios[hazard] if scenario.layers):
        figures.protection_of(scenario).scope.require_data()
    return Results(hazard_verdicts(figures, hazards))


def _selected(model: Model, name: str | None) -> Sequence[str]:
    if not model.hazards:
        message = "There is no hazard to check. Add one and its scenarios, as in: hazard Rupture(tolerable = 1e-5/y)"
        raise UsageError(message, code="no_hazard")
    if name is None:
        return list(model.hazards)
    key = model.declarations.names.get(fold(name), name)
    if key not in model.hazards and key not in model.hazards_by_layer:
        hint = suggestion(name, [*model.hazards, *model.hazards_by_layer])
        message = (
            f"The model has no hazard or layer named {name}.{hint or f' Its hazards are: {listing([*model.hazards])}.'}"
        )
        raise UsageError(printable(message), code="unknown_hazard", subjects=[name])
    return [key] if key in model.hazards else model.hazards_by_layer[key]


@without_collecting()
def hazard_verdicts(figures: HazardFigures, hazards: Sequence[str]) -> list[HazardVerdict]:
    """Judge some hazards, which are evaluated together."""
    if waiting := [hazard for hazard in hazards if hazard not in figures.verdicts]:
        figures.prepare(waiting, with_assumptions=True)
        figures.verdicts.update((hazard, _verdict_on(figures, hazard)) for hazard in track(waiting, "Checking hazards"))
    return [figures.verdicts[hazard] for hazard in hazards]


def verdicts_around(figures: HazardFigures, layers: Iterable[str]) -> list[HazardVerdict]:
    """Judge the hazards that have any of some layers."""
    by_layer = figures.model.hazards_by_layer
    return hazard_verdicts(figures, list(dict.fromkeys(name for layer in layers for name in by_layer.get(layer, ()))))


def _verdict_on(figures: HazardFigures, hazard: str) -> HazardVerdict:
    model, tolerable = figures.model, figures.tolerable(hazard)
    scenarios = tuple(_result_of(figures, scenario) for scenario in model.scenarios[hazard])
    protections = _protections_of(figures, hazard)
    findings, of_findings = _findings_of(figures, hazard, protections)
    notices = [*model.warnings, *of_findings, *_notes_on_failed_tags(figures, hazard)]
    try:
        frequency, product = figures.frequency(hazard), figures.product(hazard)
    except _WITHOUT_FIGURE as refusal:
        reason = refusal.problems[0].message if isinstance(refusal, ModelError) else str(refusal)
        notices.append(Notice(f"{reason} This hazard is not assessed", [hazard], code=codes.HAZARD_NOT_ASSESSED))
        return HazardVerdict(hazard, NOT_ASSESSED, None, None, tolerable, scenarios, tuple(notices), findings=findings)
    made = [name for name in OF_LAYERS if any(name in protection.assumptions for protection in protections)]
    cautious = {name: figures.cautious_frequency(hazard, [name]) for name in made}
    if len(made) > 1:
        cautious[ALL.name] = figures.cautious_frequency(hazard, OF_LAYERS)
    is_met = figures.tolerates(hazard, frequency)
    functions = figures.functions_of(hazard)
    demand_rates = dict(_demand_rates(figures, functions))
    provisos = []
    if is_met:
        provisos += _of_assumptions(figures, hazard, protections, cautious)
        provisos += conditions_of_hardware(figures, hazard, demand_rates)
        provisos += conditions_of_findings(findings)
    still_open = [item.name for item in provisos if item.is_open]
    notices += [Notice(f"{MET_IF} {name}", [hazard], code=OPEN_CONDITION) for name in still_open]
    return HazardVerdict(
        block=hazard,
        status=MET if is_met else NOT_MET,
        frequency=frequency,
        product=product,
        tolerable=tolerable,
        scenarios=scenarios,
        warnings=tuple(notices),
        needs={function: figures.need(hazard, function) for function in functions},
        demand_rates=demand_rates,
        product_at_limits=product_at_limits(figures, hazard),
        claims=cautious,
        provisos=tuple(provisos),
        findings=findings,
        remedies={name: _remedies(figures, hazard, name, protections, findings) for name in still_open},
    )


def _demand_rates(figures: HazardFigures, functions: Iterable[str]) -> Iterator[tuple[str, float]]:
    """Yield the demand rate of each function, unless it depends on a layer of another hazard that has no figure."""
    for function in functions:
        try:
            yield function, figures.demand_rate(function)
        except _WITHOUT_FIGURE:
            continue


# The scenarios, and what makes their two figures differ


def _result_of(figures: HazardFigures, scenario: Scenario) -> ScenarioResult:
    failed = tuple(tag.name for tag in scenario.failed)
    protection = figures.protection_of(scenario) if scenario.layers else None
    shared = tuple(shared_tags(protection.scope)) if protection else ()
    frequency = product = None
    differences: tuple[Dependence, ...] = ()
    pfds: Sequence[float | None] = [None] * len(scenario.layers)
    try:
        pfds = [figures.pfd_of(layer) for layer in scenario.layer_names]
        product = figures.product_of(scenario)
        frequency = figures.frequency_of(scenario)
        if protection and abs(frequency - product) > _SAME_FIGURE * product:
            differences = tuple(_dependences(figures, protection, shared, failed))
    except _WITHOUT_FIGURE:
        pass  # The verdict on the hazard gives the reason.
    layers = []
    for name, pfd_avg in zip(scenario.layer_names, pfds, strict=True):
        held = figures.study_of(name).scope.parents
        own_shared, own_failed = (tuple(tag for tag in tags if tag in held) for tags in (shared, failed))
        layers.append(Layer(name, pfd_avg, figures.model.is_assessed(name), own_shared, own_failed))
    initiating = float(f"{scenario.frequency.number * HOURS_PER_YEAR:.12g}")
    modifiers = tuple(value.number for value in scenario.modifiers)
    return ScenarioResult(
        scenario.name, initiating, modifiers, tuple(layers), failed, frequency, product, shared, differences
    )


def _dependences(
    figures: HazardFigures, protection: Protection, shared: tuple[str, ...], failed: tuple[str, ...]
) -> Iterator[Dependence]:
    """Name each way in which the layers of a scenario depend on each other, or on its initiating event."""
    scope = protection.scope
    if protection.remainder() is not scope:
        text = f"The scenario starts with the failure of {listing(failed)}, on which a layer depends."
        yield Dependence("failed", text, failed)
    if shared:
        yield Dependence("shared", f"Several layers need {listing(shared)}, so they can fail together.", shared)
    holders = layers_holding(scope) if scope.statements else {}
    for statement in scope.statements:
        in_every_place = -1
        for member in statement.members:
            in_every_place &= holders.get(member, -1)
        if not in_every_place:
            text = f"The common cause {statement.statement} reaches several layers."
            yield Dependence("common_cause", text, statement.members)
    layers = scope.nodes[scope.root].children
    tested = tuple(layer for layer in layers if _varies_in_time(figures.study_of(layer).scope.components))
    if len(tested) > 1:
        text = f"The PFDs of {listing(tested)} rise and fall with their test dates, so their means do not multiply."
        yield Dependence("test_dates", text, tested)


def _varies_in_time(components: Iterable[Component]) -> bool:
    return any(component.data_kind != "probability" for component in components)


def _notes_on_failed_tags(figures: HazardFigures, hazard: str) -> Iterator[Notice]:
    for scenario in figures.model.scenarios[hazard]:
        if scenario.failed and scenario.layers:
            protection = figures.protection_of(scenario)
            if protection.remainder() is protection.scope:
                text = "No layer depends on the failed tags of this scenario, so they change nothing"
                yield Notice(text, [scenario.name], note=True, code=codes.FAILED_TAG_WITHOUT_EFFECT)


# Assumptions, findings and conditions


def _reasons(model: Model, protections: Sequence[Protection], name: str) -> list[str]:
    """Return the author's reasons for an assumption, if they answer it in every scenario that makes it."""
    making = [item for item in protections if name in item.assumptions] or protections
    answers = [reasons_for(model, item.scope, name, item.assumptions.get(name, ())) for item in making]
    return list(dict.fromkeys(reason for answer in answers for reason in answer)) if all(answers) else []


def _protections_of(figures: HazardFigures, hazard: str) -> list[Protection]:
    return list(dict.fromkeys(figures.protection_of(item) for item in figures.model.scenarios[hazard] if item.layers))


def unjustified_assumptions(figures: HazardFigures, hazard: str) -> list[str]:
    """Return the names of the assumptions that a hazard may not rest on, whether its layers make them or not."""
    protections = _protections_of(figures, hazard)
    return [name for name in OF_LAYERS if not (protections and _reasons(figures.model, protections, name))]


def _of_assumptions(
    figures: HazardFigures, hazard: str, protections: Sequence[Protection], cautious: Mapping[str, float | None]
) -> list[Condition]:
    """Return the assumptions that the verdict on a hazard rests on, by the same rules as for a function."""
    model = figures.model
    answers = {name: _reasons(model, protections, name) for name in cautious if name != ALL.name}

    outcomes = missed_without(
        answers,
        cautious,
        lambda: figures.cautious_frequency(hazard, unjustified_assumptions(figures, hazard)),
        is_met=lambda frequency: figures.tolerates(hazard, frequency),
        shown=lambda frequency: "not known" if frequency is None else f"{figure(frequency)}/y",
    )
    conditions = []
    for name in (name for name in answers if name in outcomes):
        labels = (item.scope.nodes[key].label for item in protections for key in item.assumptions.get(name, ()))
        what_must_be_true = OF_LAYERS[name].condition.format(listing(list(dict.fromkeys(labels))))
        conditions.append(Condition(name, f"{what_must_be_true} {outcomes[name]}", " ".join(answers[name])))
    return conditions


@once
def _findings_of_layer(study: Study) -> tuple[list[FunctionFinding], list[Notice]]:
    """A layer counts by its PFDavg, so the findings on a PFH or on a percentile do not bear on a hazard."""
    needs = needs_of(study, None)
    targets = tuple(target._replace(confidence=None) for target in needs.targets)
    return findings_of(study, needs._replace(targets=targets, high_demand=False))


def _findings_of(
    figures: HazardFigures, hazard: str, protections: Sequence[Protection]
) -> tuple[tuple[FunctionFinding, ...], list[Notice]]:
    """Return the findings of a hazard and of its layers, and the warnings that the model does not have yet.

    A finding that is justified for a layer stays justified. The author can also justify it for the hazard.
    """
    model = figures.model
    found = [
        FunctionFinding(item.code.name, item.text.rstrip("."), (hazard,))
        for item in model.findings_by_node.get(hazard, ())
    ]
    warnings: list[Notice] = []
    layers = (key for item in protections for key in item.scope.nodes[hazard].children)
    for layer in dict.fromkeys([*layers, *figures.required_within(hazard)]):
        of_layer, warnings_of_layer = _findings_of_layer(figures.study_of(layer))
        found += of_layer
        warnings += warnings_of_layer
    tags: dict[FunctionFinding, dict[str, None]] = {}
    for finding in found:
        tags.setdefault(finding._replace(tags=()), {}).update(dict.fromkeys(finding.tags))
    counts = Counter(finding.condition for finding in {item._replace(justification="") for item in tags})
    findings = []
    for finding, concerned in tags.items():
        # With several findings, we cannot tell which of them a plain justification means.
        names = [finding.code, finding.condition] if counts[finding.condition] == 1 else [finding.code]
        reasons = (
            text for name in names for key in (hazard, None) for text in model.justifications.get((name, key), ())
        )
        justification = finding.justification or " ".join(reasons)
        findings.append(finding._replace(tags=tuple(concerned), justification=justification))
    return tuple(findings), warnings


def _remedies(
    figures: HazardFigures,
    hazard: str,
    condition: str,
    protections: Sequence[Protection],
    findings: Sequence[FunctionFinding],
) -> tuple[str, ...]:
    """Return the lines that would settle an open condition."""
    if condition == "capability":
        return tuple(remedies_of_capability(figures, hazard))
    answered = [finding.code for finding in findings if finding.condition == condition and not finding.justified]
    lines = [f'justify {name} for {spelt(hazard)} "The reason."' for name in dict.fromkeys(answered or [condition])]
    if condition in OF_LAYERS and (remedy := OF_LAYERS[condition].remedy):
        protection = next(item for item in protections if condition in item.assumptions)
        lines[0] = remedy(protection.scope, protection.assumptions[condition], spelt) or lines[0]
    return tuple(lines)
