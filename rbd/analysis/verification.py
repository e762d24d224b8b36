"""Each requirement against the probability of failure, the architecture and the systematic capability."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rbd.analysis.comparison import compare
from rbd.analysis.hardware import Element, elements_of
from rbd.analysis.spurious import SpuriousTrips, spurious_trips
from rbd.analysis.targets import Target
from rbd.bands import band_name, figure, pfh_band, sil_band
from rbd.errors import UsageError
from rbd.language.quantities import read_value
from rbd.methods import method_named
from rbd.methods.caveats import FOR_VERIFY_ONLY, beta_floor
from rbd.methods.result import Result
from rbd.model.model import Model
from rbd.model.parameters import CRITERIA
from rbd.notices import Notice, listing
from rbd.progress import track

MET, NOT_MET, NOT_ASSESSED, NO_REQUIREMENT = "met", "not met", "not assessed", "no requirement"
ARCHITECTURE, CAPABILITY = "architecture", "systematic capability"
ROUTE_NAMES = {"61511": "IEC 61511", "1H": "Route 1H", "2H": "Route 2H"}


class Check(NamedTuple):
    """One criterion. ``sil`` is the highest that it allows, and None where that is not known."""

    criterion: str
    required: str
    achieved: str
    status: str
    sil: int | None


@dataclass(frozen=True)
class Verdict:
    """One block. ``sil`` is the highest that all the assessed criteria allow.

    ``status`` is "met", "not met", "not assessed" or "no requirement". A systematic capability that the model
    does not state is listed in ``not_assessed`` and leaves the status alone; any other gap decides it.
    ``margin`` is the factor by which the PFDavg or PFH could grow.
    """

    block: str
    status: str
    targets: tuple[Target, ...]
    high_demand: bool
    route: str
    result: Result
    sil: int | None
    hft: int
    margin: float | None
    limiting: str
    checks: tuple[Check, ...]
    elements: tuple[Element, ...]
    spurious: SpuriousTrips
    warnings: tuple[Notice, ...]

    @property
    def met(self) -> bool | None:
        """None only if nothing is required. What is not assessed is not met."""
        return None if self.status == NO_REQUIREMENT else self.status == MET

    @property
    def not_assessed(self) -> tuple[str, ...]:
        return tuple(check.criterion for check in self.checks if check.status == NOT_ASSESSED)


def verify(model: Model, *, method: str = "exact", route: str | None = None, block: str | None = None) -> list[Verdict]:
    """Check every ``require`` of a model, or that of one block. Functions without one are listed too.

    ``route`` is ``"61511"`` (the default), ``"1H"`` or ``"2H"``, for the requirements that name none.
    """
    verdicts = assess(model, method=method, route=route, block=block)
    if all(verdict.status == NO_REQUIREMENT for verdict in verdicts):
        raise UsageError(f"There is no requirement to check. Add one, as in: require {verdicts[0].block}(sil = 2)")
    return verdicts


def assess(model: Model, *, method: str = "exact", route: str | None = None, block: str | None = None) -> list[Verdict]:
    """As :func:`verify`, for a model that may have no requirements at all."""
    method = method_named(method)
    route = route and read_value(CRITERIA["route"], route).word
    keys = [*model.select(block), *(model.requirements if block is None else ())]
    return [_verdict(model, key, method, route) for key in track(list(dict.fromkeys(keys)), "Verifying")]


def _verdict(model: Model, key: str, method: str, route: str | None) -> Verdict:
    stated = model.requirements[key].values if key in model.requirements else {}
    asked, route = route, stated["route"].word if "route" in stated else route or "61511"
    high = "pfh" in stated or ("demand" in stated and stated["demand"].word == "high")
    targets = tuple(Target(name, stated[name].number, high) for name in ("sil", "pfd", "rrf", "pfh") if name in stated)
    wanted = int(stated["sil"].number) if "sil" in stated else None
    comparison = compare(model, [method], block=key)[0]
    result = comparison.results[method]
    elements = elements_of(model.scope(key))
    achieved = result.pfh if high else result.pfd_avg
    checks = (
        _probability(targets, achieved, high),
        _architecture(elements, route, high, wanted),
        _least(CAPABILITY, {element.tag: element.sc for element in elements}, wanted, "SC {}", "sc"),
    )
    statuses = {check.status for check in checks if (check.criterion, check.status) != (CAPABILITY, NOT_ASSESSED)}
    status = next((status for status in (NOT_MET, NOT_ASSESSED, MET) if status in statuses), NO_REQUIREMENT)
    known = [check for check in checks if check.sil is not None]
    deciding = [check for check in checks if check.status == status != MET] if targets else []
    limiting = min(deciding or known or checks, key=lambda check: check.sil or 0)
    spurious = spurious_trips(model, block=key)
    notices = [*comparison.warnings, *spurious.warnings, *_remarks(key, targets, checks, wanted)]
    if asked and asked != route:
        notices.append(Notice("--route is not used where the requirement names a route of its own", [key]))
    floor = beta_floor(model.scope(key)) if status == MET and not high else None
    if floor and not all(target.is_met(floor) for target in targets):
        text = "Met only because betas multiply; one cause shared by the components would miss the target"
        notices.append(Notice(text, [key]))
    return Verdict(
        block=key,
        status=status if targets else NO_REQUIREMENT,
        targets=targets,
        high_demand=high,
        route=route,
        result=result,
        sil=None if checks[0].sil is None or checks[1].sil is None else min(check.sil or 0 for check in known),
        hft=min(element.hft for element in elements),
        margin=None if achieved is None else min((target.margin(achieved) for target in targets), default=None),
        limiting=limiting.criterion,
        checks=checks,
        elements=tuple(elements),
        spurious=spurious,
        warnings=tuple(notice for notice in notices if notice.text != FOR_VERIFY_ONLY),
    )


def _probability(targets: Sequence[Target], achieved: float | None, high: bool) -> Check:
    name, required = "PFH" if high else "PFDavg", ", ".join(map(str, targets))
    if achieved is None:
        return Check(name, required, "needs exact or iec, and failure rates for every component", NOT_ASSESSED, None)
    sil = pfh_band(achieved) if high else sil_band(achieved)
    status = MET if all(target.is_met(achieved) for target in targets) else NOT_MET
    shown = f"{figure(achieved)}{'/h' if high else ''}, {band_name(sil)}"
    return Check(name, required, shown, status if targets else NO_REQUIREMENT, sil)


def _architecture(elements: Sequence[Element], route: str, high: bool, wanted: int | None) -> Check:
    limits = {element.tag: element.highest_sil(route, high) for element in elements}
    form = f"HFT {min(element.hft for element in elements)}, SIL {{}} by {ROUTE_NAMES[route]}"
    return _least(ARCHITECTURE, limits, wanted, form, "device_type or SFF")


def _least(criterion: str, limits: dict[str, int | None], wanted: int | None, form: str, lacking: str) -> Check:
    """The weakest component decides. One that is too weak settles it, whatever is unknown of the rest."""
    required = "" if wanted is None else band_name(wanted)
    lowest = min((limit for limit in limits.values() if limit is not None), default=None)
    unknown = [tag for tag, limit in limits.items() if limit is None]
    failing = lowest is not None and wanted is not None and lowest < wanted
    if unknown and not failing:
        return Check(criterion, required, f"no {lacking} for {listing(unknown, 3)}", NOT_ASSESSED, None)
    weakest = [tag for tag, limit in limits.items() if limit == lowest]
    achieved = form.format(lowest).replace("SIL 0", "no SIL") + (
        f" ({listing(weakest, 3)})" if len(weakest) < len(limits) else ""
    )
    return Check(
        criterion,
        required,
        achieved,
        NO_REQUIREMENT if wanted is None else NOT_MET if failing else MET,
        lowest,
    )


def _remarks(key: str, targets: Sequence[Target], checks: Sequence[Check], wanted: int | None) -> list[Notice]:
    probability, architecture, capability = checks
    findings = {
        "No requirement is stated": not targets,
        "Systematic capability is not assessed; a SIL claim needs it too, so state each component's sc": (
            wanted is not None and capability.status == NOT_ASSESSED
        ),
        "The requirement names no SIL, so the architecture is not checked; it allows less than the figure's band": (
            bool(targets) and wanted is None and (architecture.sil or 0) < (probability.sil or 0)
        ),
    }
    return [Notice(text, [key], note=True) for text, holds in findings.items() if holds]
