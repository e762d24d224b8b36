"""The limiting value of one parameter that meets a target."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from rbd.analysis.comparison import compare
from rbd.analysis.drivers.cut_sets import CutSet, cutsets
from rbd.analysis.planning.scan import INTERVAL_STEPS, LONGEST_INTERVAL, bisect, first_crossing, whole_months
from rbd.analysis.study import Study
from rbd.analysis.targets import Target, read_target
from rbd.analysis.variants import follows, passed_over, unfollowed
from rbd.errors import LimitError, Location, ModelError, NotApplicableError, Source, UsageError
from rbd.language.settings import Address, read_address
from rbd.methods import method_named
from rbd.methods.result import Result
from rbd.model.build import revised
from rbd.model.declarations import Setting
from rbd.model.model import Model
from rbd.model.parameters import FOR_VERIFICATION, HOURS_PER_MONTH, INTERVALS
from rbd.notices import Notice
from rbd.progress import track

_DECADES = {"rate": range(-15, 1), "probability": range(-15, 1), "duration": range(-2, 6)}
_SHARE_STEPS = tuple(step / 20 for step in range(21))
_OFFSET_STEPS = 24


@dataclass(frozen=True)
class Solution:
    """``value`` is the limit, in hours, per hour or as a share; None if the target cannot be met.

    ``result`` is the evaluation at ``best``, which is that limit, or else the value that comes closest.
    ``side`` says whether the parameter must be ``"at most"`` or ``"at least"`` the value. It is not
    ``bounded`` if the target holds over the whole range that was scanned. Where only a window of values
    meets it, ``other_limit`` is the window's other end.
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

    @property
    def met(self) -> bool:
        return self.value is not None


class Trial:
    """One block evaluated along one number, with each result kept."""

    def __init__(self, model: Model, block: str, settings: Callable[[float], Sequence[Setting]], method: str) -> None:
        self._model, self._block, self._settings, self._method = model, block, settings, method
        self._results: dict[float, Result] = {}

    def variant(self, value: float) -> Model:
        return revised(self._model, self._block, self._settings(value))

    def result(self, value: float) -> Result:
        if value not in self._results:
            self._results[value] = Study(self.variant(value)).result(self._method)
        return self._results[value]

    def achieved(self, target: Target, value: float) -> float:
        """Infinite past what the model or the method allows."""
        try:
            achieved = target.achieved(self.result(value))
        except (ModelError, NotApplicableError):
            return math.inf
        if achieved is None:
            raise UsageError(
                f"There is no {target.quantity} of {self._block} by {self._method}. "
                "A peak needs exact; a PFH needs exact or iec, and failure rates for every component."
            )
        return achieved

    def meets(self, target: Target) -> Callable[[float], bool]:
        return lambda value: target.is_met(self.achieved(target, value))

    def other_intervals(self, value: float) -> set[float]:
        """The intervals that stay as they are while the number changes."""
        settings = self._settings(value)
        varied = {setting.value for setting in settings}
        components = revised(self._model, self._block, settings).scope().components
        stated = (component.values.get(name) for component in components for name in INTERVALS)
        yearly = (c.proof_interval for c in components if c.kind == "pfd" and "proof_test" not in c.values)
        return {item.number for item in stated if item and item not in varied} | set(yearly)


def solve(model: Model, vary: str, target: str, *, method: str = "exact", block: str | None = None) -> list[Solution]:
    """For each function that it reaches, how far a parameter can go before a target is missed.

    ``vary`` is spelt like ``"Valve.proof_test"``, and ``target`` like ``"pfd=1e-3"``, ``"rrf=1000"``,
    ``"sil=2"``, ``"peak=5e-3"`` or ``"pfh=1e-7/h"``.
    """
    method = method_named(method)
    at = Location(Source("--vary", vary), 1, 1, len(vary))
    if "=" in vary.rpartition('"')[2]:
        raise ModelError.at(at, "solve finds the value itself. Name the parameter alone, as in Valve.proof_test.")
    address, goal = read_address(vary, at), read_target(target)
    if address.parameter.choices or address.parameter.name in FOR_VERIFICATION:
        raise ModelError.at(at, f"{address.parameter.name} is no number that a PFD depends on. Try rbd sweep.")
    trials = {key: Trial(model, key, lambda value: [address.set_to(value)], method) for key in model.select(block)}
    steps = {key: _steps(model, key, address) for key in trials}
    reached = [key for key in trials if steps[key]]
    if not reached:
        raise unfollowed([address])
    common = (*model.warnings, *passed_over([key for key in trials if not steps[key]]))
    goals = {key: goal._replace(high_demand=goal.kind == "sil" and model.is_high_demand(key)) for key in reached}
    return [_solve(trials[key], address, goals[key], steps[key], common) for key in track(reached, "Solving")]


def _steps(model: Model, key: str, address: Address) -> list[float]:
    """The valid values to scan, rising; none if nothing follows the parameter."""
    parameter, components = address.parameter, model.scope(key).components
    longest = max(component.proof_interval for component in components)
    if parameter.name == "test_offset":
        steps = [longest * step / _OFFSET_STEPS for step in range(_OFFSET_STEPS + 1)]
    elif parameter.dimension == "interval":
        end = longest if parameter.name == "pst" else LONGEST_INTERVAL
        steps = [*(step for step in INTERVAL_STEPS if step < end), end]
    elif parameter.dimension == "share":
        coverages = (
            component.number(name, 1) for component in components for name in ("pst_coverage", "proof_coverage")
        )
        steps = sorted({*_SHARE_STEPS, *coverages})
    else:
        steps = [0.0, *(10.0**power for power in _DECADES[parameter.dimension])]
    valid, refusal = [], None
    for step in steps:
        setting = address.set_to(step)
        try:
            if not follows(revised(model, key, [setting]), setting):
                return []
        except ModelError as error:
            refusal = error
            continue
        if parameter.dimension == "interval":
            return steps
        valid.append(step)
    if refusal and len(valid) < 2:
        raise refusal
    return valid


def _solve(trial: Trial, address: Address, target: Target, steps: list[float], common: Sequence[Notice]) -> Solution:
    parameter = address.parameter
    is_interval = parameter.dimension == "interval"
    meets = trial.meets(target)
    if parameter.dimension == "share" and trial.achieved(target, steps[-1]) < trial.achieved(target, steps[0]):
        steps = steps[::-1]  # coverage helps, and so does beta in an NooN
    rising = steps[0] < steps[-1]
    if is_interval and not meets(steps[0]):
        steps = [1.0, *steps]
    value, bounded, near_end = None, True, None
    first = next((index for index, step in enumerate(steps) if meets(step)), None)
    if first is not None:
        value, bounded = first_crossing(meets, steps[first:], trial.other_intervals(steps[0]) if is_interval else ())
        near_end = bisect(meets, steps[first], steps[first - 1]) if first else None
    if near_end is not None and not bounded:
        value, bounded, near_end, rising = near_end, True, None, not rising
    best = min(steps, key=lambda step: trial.achieved(target, step)) if value is None else value
    months = whole_months(meets, value, rising) if is_interval and value is not None else None
    result = trial.result(best)  # this raises if the method applies at no value
    return Solution(
        block=result.block,
        parameter=address,
        target=target,
        value=value,
        side="at most" if rising else "at least",
        bounded=bounded,
        other_limit=near_end,
        best=best,
        result=result,
        months=months,
        months_result=trial.result(float(months * HOURS_PER_MONTH)) if months else None,
        limited_by=_limiting(trial.variant(best)) if value is None else (),
        warnings=(*common, *compare(trial.variant(best), [result.method])[0].warnings),
    )


def _limiting(variant: Model) -> tuple[CutSet, ...]:
    try:
        return cutsets(variant, limit=3).cut_sets
    except LimitError:
        return ()
