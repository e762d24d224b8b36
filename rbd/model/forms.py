"""The forms in which makers state a dangerous failure rate, and what each means."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from rbd.model.field_data import expected_failures, is_refuted
from rbd.model.parameters import FORMS, Value

_WHOLE_RATES = ("lambda_d", "mttf_d")
"""The forms that hold the detected failures too, so that ``dc`` splits them."""
_ROUNDING = 0.05


def number_of(value: Value | None) -> float:
    return 0.0 if value is None else value.number


def dangerous_rates(values: Mapping[str, Value], number: Callable[[Value | None], Any] = number_of) -> tuple[Any, Any]:
    """λDU and λDD, from values that hold one form. ``number`` gives a value as a float, an array or a symbol.

    >>> dangerous_rates({"mttf_d": Value("mttf_d", 1e6), "dc": Value("dc", 0.5)})
    (5e-07, 5e-07)
    """
    undetected, detected = _as_stated(values, number)
    if "failures" in values and "service_time" in values:
        return expected_failures(values["failures"].number + 1) / evidence(values, number), detected
    return undetected, detected


def evidence(values: Mapping[str, Value], number: Callable[[Value | None], Any] = number_of) -> Any:
    """The hours behind field data. A stated rate counts as one failure's worth, unless the field refutes it."""
    hours = number(values["service_time"])
    return hours + 1 / _as_stated(values, number)[0] if has_prior(values) else hours


def has_prior(values: Mapping[str, Value]) -> bool:
    return _as_stated(values, number_of)[0] > 0 and not refutes(values)


def refutes(values: Mapping[str, Value]) -> bool:
    """Whether a component's field data contradict its stated rate."""
    if not ("failures" in values and "service_time" in values and form_of(values)):
        return False
    return is_refuted(_as_stated(values, number_of)[0], values["failures"].number, values["service_time"].number)


def drop_default_rate(values: dict[str, Value]) -> None:
    """A default is no evidence on a device, so its field data stand alone. Any detected part of the default stays."""
    form = form_of(values)
    if form and not values[form].owner:
        detected = _as_stated(values, number_of)[1]
        if values.pop("dc", None) and detected:
            values["lambda_dd"] = Value("lambda_dd", detected, location=values[form].location)
        del values[form]


def _as_stated(values: Mapping[str, Value], number: Callable[[Value | None], Any]) -> tuple[Any, Any]:
    detected = number(values.get("lambda_dd"))
    if "lambda_du" in values or (form := form_of(values)) is None:
        return number(values.get("lambda_du")), detected
    rate = _as_rate(values[form], number)
    if form not in _WHOLE_RATES:
        return rate, detected
    if "dc" not in values:
        return rate - detected, detected
    coverage = number(values["dc"])
    return (1 - coverage) * rate, coverage * rate


def form_of(values: Mapping[str, Value]) -> str | None:
    return next((name for name in FORMS if name in values), None)


def _as_rate(value: Value, number: Callable[[Value | None], Any] = number_of) -> Any:
    return 1 / number(value) if value.parameter in ("mttf_d", "mtbf") else number(value)


def settle_form(values: dict[str, Value], levels: Sequence[Mapping[str, Value]]) -> list[str]:
    """Keep the one form that the nearest level picks. Return what is passed over and disagrees with it."""
    depth = next((depth for depth, level in enumerate(levels) if form_of(level)), None)
    if depth is None:
        return []
    form = form_of(levels[depth])
    offered, nearer = dict(values), {name for level in levels[: depth + 1] for name in level}
    for name in FORMS:
        if name != form:
            values.pop(name, None)
    if form not in _WHOLE_RATES:
        values.pop("dc", None)
    elif "dc" in values and "lambda_dd" in values:
        first = next(level for level in levels if level.keys() & {"dc", "lambda_dd"})
        del values["lambda_dd" if "dc" in first else "dc"]
    if form in _WHOLE_RATES and "lambda_dd" not in nearer:
        values.pop("lambda_dd", None)  # it is part of a form that a nearer level has replaced
    passed_over = [name for name in offered if name not in values]
    undetected, detected = dangerous_rates(values)
    is_lost = not detected and any(number_of(offered[name]) for name in passed_over if name in ("dc", "lambda_dd"))
    return [
        name
        for name in passed_over
        if (name in nearer or (is_lost and name not in FORMS and offered[name].owner))
        and not _agrees(offered[name], undetected, detected, values)
    ]


def _agrees(value: Value, undetected: float, detected: float, values: Mapping[str, Value]) -> bool:
    dangerous = undetected + detected + number_of(values.get("lambda_dr"))
    if value.parameter == "dc":
        return not dangerous or abs(value.number - detected / dangerous) <= 0.01
    if value.parameter == "mtbf":  # it counts safe failures too, so only fewer failures contradict the rates
        return 1 / value.number >= dangerous * (1 - _ROUNDING)
    implied = {"lambda_dd": [detected], "pfh": [undetected, dangerous]}.get(value.parameter, [dangerous])
    return any(math.isclose(_as_rate(value), rate, rel_tol=_ROUNDING) for rate in implied)
