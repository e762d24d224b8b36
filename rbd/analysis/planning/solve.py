"""The limiting value of one parameter that meets a target."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rbd.analysis.comparison import comparison_of
from rbd.analysis.drivers.cut_sets import CutSet, cut_sets_of
from rbd.analysis.lopa.guard import HazardGuard
from rbd.analysis.planning.hazards import ScanWithHazards
from rbd.analysis.planning.obstacles import Obstacle, obstacles
from rbd.analysis.planning.scan import INTERVAL_STEPS, LONGEST_INTERVAL, Scan, VariedFunction
from rbd.analysis.study import Study
from rbd.analysis.targets import Target, read_target, strictest_target
from rbd.analysis.variants import follows, no_effect_error, notes_on_unvaried_functions, variant_of
from rbd.arguments import checked
from rbd.codes import analysis as codes
from rbd.errors import LimitError, Location, ModelError, Source, UsageError
from rbd.language.settings import Address, read_address
from rbd.methods import method_named
from rbd.methods.result import Result
from rbd.model.model import Model
from rbd.model.parameters import DURATIONS, FOR_VERIFICATION, HOURS_PER_MONTH
from rbd.notices import Notice
from rbd.progress import track
from rbd.records import Results, Rows, Tabular, attributes

_DECADES = {
    "rate": range(-15, 1),
    "probability": range(-15, 1),
    "duration": range(-2, 6),
    "lifetime": range(2, 15),
    "factor": range(7),
    "number": range(7),
    "operations": range(2, 12),
    "rate of operation": range(-5, 6),
}
"""The powers of ten that are scanned, by the dimension of the parameter."""
_SHARE_STEPS = tuple(step / 20 for step in range(21))
_OFFSET_STEPS = 24
_SHORTEST_INTERVAL = 1.0


@dataclass(frozen=True)
class Solution(Tabular):
    """How far one parameter of a function can go before a target is missed.

    - ``value`` is the limit, in hours, per hour or as a share. It is None if the target cannot be met.
    - ``side`` says whether the parameter must be ``"at most"`` or ``"at least"`` that value.
    - ``bounded`` is False if the target is met over all the range that was scanned.
    - ``result`` is the evaluation at ``best``, which is the limit, or else the value that comes closest.
    - Where only a window of values meets the target, ``other_limit`` is the window's other end, and ``optimum`` is the
      value with the lowest figure.
    - Where no value meets the target, ``obstacles`` say what limits the figure, and which parameters to try.
    - A hazard of the function that is met today stays met. ``limit_from`` names the hazard if it narrows the values.
    """

    block: str
    parameter: Address
    target: Target
    value: float | None
    side: str
    bounded: bool
    other_limit: float | None
    best: float
    result: Result
    months: int | None
    months_result: Result | None
    limited_by: tuple[CutSet, ...]
    warnings: tuple[Notice, ...]
    optimum: float | None = None
    obstacles: tuple[Obstacle, ...] = ()
    limit_from: str | None = None

    @property
    def met(self) -> bool:
        """Whether any value meets the target."""
        return self.value is not None

    def _rows(self) -> Rows:
        row = {"block": self.block, "parameter": self.parameter.text, "target": str(self.target)}
        row |= attributes(self, "met", "side", "value", "bounded", "other_limit", "best", "months")
        return [row | attributes(self.result, "pfd_avg", "pfd_max", "pfh")]


@checked
def solve(
    model: Model, vary: str, target: str | None = None, *, method: str = "exact", block: str | None = None
) -> Results[Solution]:
    """Find how far a parameter can go before a target is missed, for each function that depends on the parameter.

    Args:
        model: From :func:`rbd.load` or :func:`rbd.parse`.
        vary: The parameter, spelt like ``"Valve.proof_test"``. An interval stops at the mission.
        target: ``"pfd=1e-3"``, ``"rrf=1000"``, ``"sil=2"``, ``"peak=5e-3"`` or ``"pfh=1e-7/h"``.
            By default it is the strictest target of each function's requirement.
        method: One of ``rbd.METHODS``.
        block: One block to take, in place of every function.

    >>> import rbd
    >>> model = rbd.parse("V: (lambda_du = 1000 FIT, proof_test = 1 y)\\nTop = V\\nrequire Top(sil = 2)")
    >>> rbd.solve(model, "V.proof_test")[0].months
    27
    """
    method = method_named(method)
    at = Location(Source("--vary", vary), 1, 1, len(vary))
    if "=" in vary.rpartition('"')[2]:
        raise ModelError.at(
            at,
            "solve finds the value itself. Name the parameter alone, as in Valve.proof_test.",
            code="value_given_to_solve",
            subjects=[vary],
        )
    address = read_address(vary, at)
    targets, notices = _targets_by_block(model, block, None if target is None else read_target(target))
    if not address.parameter.is_number or address.parameter.name in (*FOR_VERIFICATION, "failures"):
        raise ModelError.at(
            at,
            f"{address.parameter.name} is not a number that a PFD depends on. Try rbd sweep.",
            code="cannot_solve_for",
            subjects=[address.parameter.name],
        )
    studies = [Study(model, key) for key in targets]
    steps = {study.block: _steps(study, address) for study in studies}
    reached = [study for study in studies if steps[study.block]]
    if not reached:
        raise no_effect_error([address])
    shared_notices = (
        *model.warnings,
        *notices,
        *notes_on_unvaried_functions([key for key in targets if not steps[key]]),
    )
    guard = HazardGuard(model)
    return Results(
        _solve(study, address, targets[study.block], steps[study.block], method, guard, shared_notices)
        for study in track(reached, "Solving")
    )


def _targets_by_block(model: Model, block: str | None, given: Target | None) -> tuple[dict[str, Target], list[Notice]]:
    """Return the target of each block that is to be solved, and a note on the blocks that have no target."""
    keys = model.select(block)
    if given:
        return {key: given._replace(high_demand=given.kind == "sil" and model.is_high_demand(key)) for key in keys}, []
    required = [key for key in model.select_assessed(block) if key in model.requirements]
    if not required:
        raise UsageError(
            f"There is no target. Give one, as in --target sil=2, or add: require {keys[0]}(sil = 2)",
            code="no_target",
            subjects=[keys[0]],
        )
    without_requirement = [key for key in keys if key not in model.requirements]
    strictest = {key: strictest_target(model, key) for key in required}
    return strictest, [
        Notice(
            "These functions are left out, because they have no requirement",
            without_requirement,
            note=True,
            code=codes.NOT_SOLVED,
        )
    ] if without_requirement else []


def _steps(study: Study, address: Address) -> list[float]:
    """Return the valid values to scan, in rising order. There are none if the function does not use the parameter."""
    parameter, components = address.parameter, study.scope.components
    longest = max(component.proof_interval for component in components)
    if parameter.dimension == "interval":
        return _interval_steps(study, address, longest if parameter.name == "pst" else LONGEST_INTERVAL)
    if parameter.name == "test_offset":
        steps = [longest * step / _OFFSET_STEPS for step in range(_OFFSET_STEPS + 1)]
    elif parameter.dimension == "share":
        coverages = (item.number(name, 1) for item in components for name in ("pst_coverage", "proof_coverage"))
        steps = sorted({*_SHARE_STEPS, *coverages})
    else:
        steps = [10.0**power for power in _DECADES[parameter.dimension]]
        steps = steps if parameter.range[0] else [0.0, *steps]
    valid, refusal, followed = [], None, False
    for step in steps:
        setting = address.set_to(step)
        try:
            followed |= follows(variant_of(study, [setting]).scope, setting)
        except ModelError as error:
            refusal = error
            continue
        valid.append(step)
    if refusal and len(valid) < 2:
        raise refusal
    return valid if followed else []


def _interval_steps(study: Study, address: Address, end: float) -> list[float]:
    """Return the intervals to scan. A test interval stops at the mission, where renewal takes the place of the test."""
    setting = address.set_to(end)
    scope = variant_of(study, [setting]).scope
    if not follows(scope, setting):
        return []
    name = address.parameter.name
    if name != "mission":
        following = (item for item in scope.components if item.values.get(name) is setting.value)
        end = min(end, *(item.number("mission", end) for item in following))
    return [*(step for step in INTERVAL_STEPS if _longest_bypass(study, name) < step < end), end]


def _longest_bypass(study: Study, interval: str) -> float:
    """Return the longest time in bypass for the tests of an interval. The interval must be longer than that time."""
    durations = [name for name, test in DURATIONS.items() if test == interval]
    return max((item.number(name) for item in study.scope.components for name in durations), default=0.0)


class _Limit(NamedTuple):
    """The values that meet a target. The fields are those of :class:`Solution`, and ``at_most`` gives its side."""

    value: float | None
    at_most: bool
    bounded: bool = True
    other_limit: float | None = None
    hazard: str | None = None


def _solve(
    study: Study,
    address: Address,
    target: Target,
    steps: list[float],
    method: str,
    guard: HazardGuard,
    notices: Sequence[Notice],
) -> Solution:
    """Solve one function. The ``notices`` are those that all the functions have."""
    parameter = address.parameter
    is_interval = parameter.dimension == "interval"
    lowest = steps[0]
    if is_interval:
        lowest = min(lowest, max(_SHORTEST_INTERVAL, 2 * _longest_bypass(study, parameter.name)))
    function = VariedFunction(study, [(address.set_to, 1.0)], method, (lowest, steps[-1]))
    scan = Scan(function, target)
    if parameter.dimension == "share" and scan.lowest([steps[0], steps[-1]]) != steps[0]:
        steps = steps[::-1]  # A higher coverage lowers the figure, and so does a higher beta in an NooN.
    if is_interval and lowest < steps[0] and _should_try_hourly_test(study, scan, target, steps):
        steps = [lowest, *steps]
    if scan.first(steps, meets=True) is None:
        steps = scan.around_lowest(steps)
    limit = _find_limit(function, scan, steps, is_interval)
    is_attainable = limit.value is not None
    with_hazards = ScanWithHazards(function, target, address, guard, lambda layer: _is_reached(layer, address))
    limit = _within_hazards(limit, with_hazards, steps, is_interval)
    optimum = _optimum_in_window(scan, steps, limit)
    value = limit.value
    best = scan.lowest(steps) if value is None else value
    months = with_hazards.whole_months(value, limit.at_most) if is_interval and value is not None else None
    at_best = function.variant(best)
    result = at_best.result(method)  # This raises an error if the method applies at no value.
    return Solution(
        block=result.block,
        parameter=address,
        target=target,
        value=value,
        side="at most" if limit.at_most else "at least",
        bounded=limit.bounded,
        other_limit=limit.other_limit,
        best=best,
        result=result,
        months=months,
        months_result=function.variant(float(months * HOURS_PER_MONTH)).result(method) if months else None,
        limited_by=_largest_cut_sets(at_best) if not is_attainable else (),
        warnings=(*notices, *comparison_of(at_best, (method,)).warnings),
        optimum=optimum,
        obstacles=obstacles(at_best, target, parameter.name) if not is_attainable else (),
        limit_from=limit.hazard,
    )


def _find_limit(function: VariedFunction, scan: Scan, steps: list[float], is_interval: bool) -> _Limit:
    """Find the ends of the first run of steps that meet the target."""
    steps_rise = steps[0] <= steps[-1]
    first = scan.first(steps, meets=True)
    if first is None:
        return _Limit(None, at_most=steps_rise)
    far_end, bounded = scan.first_crossing(steps[first:], function.other_intervals(steps[first]) if is_interval else ())
    if first == 0:
        return _Limit(far_end, at_most=steps_rise, bounded=bounded)
    near_end = scan.edge(steps[first], steps[first - 1])
    if not bounded:
        return _Limit(near_end, at_most=not steps_rise)
    return _Limit(far_end, at_most=steps_rise, other_limit=near_end)


def _is_reached(layer: Study, address: Address) -> bool:
    """Tell whether a parameter reaches a layer. A layer that refuses every value is reached, and so no value passes."""
    try:
        return bool(_steps(layer, address))
    except ModelError:
        return True


def _within_hazards(limit: _Limit, scan: ScanWithHazards, steps: list[float], is_interval: bool) -> _Limit:
    """Narrow the values that meet a target to those at which the hazards of the function stay met too."""
    value, at_most, bounded, other, _ = limit
    if value is None:
        return limit

    def between(end: float, opposite: float) -> list[float]:
        inner = (step for step in steps if min(end, opposite) < step < max(end, opposite))
        return [*sorted(inner, key=lambda step: abs(step - end)), opposite]

    opposite = other if other is not None else min(steps) if at_most else max(steps)
    value, hazard = scan.tightened(value, between(value, opposite), as_interval=is_interval and at_most)
    if value is None:
        return _Limit(None, at_most, hazard=hazard)
    other_hazard = None
    if other is not None:
        other, other_hazard = scan.tightened(other, between(other, value), as_interval=False)
    return _Limit(value, at_most, bounded or hazard is not None, other, hazard or other_hazard)


def _optimum_in_window(scan: Scan, steps: list[float], limit: _Limit) -> float | None:
    """Return the value with the lowest figure, where only a window of values meets the target."""
    near_end, far_end = limit.other_limit, limit.value
    if near_end is None or far_end is None:
        return None
    within = [step for step in steps if min(near_end, far_end) < step < max(near_end, far_end)]
    return scan.lowest(scan.around_lowest([near_end, *(within or [(near_end + far_end) / 2]), far_end]))


def _should_try_hourly_test(study: Study, scan: Scan, target: Target, steps: list[float]) -> bool:
    """Tell whether to try an hourly test, after a daily test has missed the target.

    Over a complete mission that is a great many tests. So where there is a mission, the trend of the first two steps
    must show that an hourly test could help.
    """
    if scan.first(steps[:1], meets=True) is not None:
        return False
    if len(steps) < 2 or not any("mission" in item.values for item in study.scope.components):
        return True
    first, second = scan.achieved(steps[:2])
    return first - 2 * (second - first) * steps[0] / (steps[1] - steps[0]) <= target.limit


def _largest_cut_sets(study: Study) -> tuple[CutSet, ...]:
    """Return the three largest cut sets, or none if the function is too large to rank them."""
    try:
        return cut_sets_of(study, 3).cut_sets
    except LimitError:
        return ()
