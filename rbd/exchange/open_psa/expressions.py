"""The arithmetic of an Open-PSA file: constants, parameters and their units, and deviates at their means."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise
from statistics import NormalDist
from typing import NamedTuple

from rbd.exchange.markup import Element
from rbd.exchange.open_psa.references import Definition, Directory, RefusalError, content
from rbd.model.parameters import PARAMETERS

_OPERATIONS: dict[str, Callable[[Sequence[float]], float]] = {
    "add": sum,
    "mul": math.prod,
    "neg": lambda numbers: -numbers[0],
    "sub": lambda numbers: numbers[0] - sum(numbers[1:]),
    "div": lambda numbers: reduce(lambda left, right: left / right, numbers),
}
_DEVIATES = ("lognormal-deviate", "normal-deviate", "uniform-deviate", "gamma-deviate", "beta-deviate", "histogram")
_UNITS = {"hours": "h", "hours-1": "/h", "years": "y", "years-1": "/y", "fit": "FIT"}
_PLAIN_UNITS = ("", "float", "int", "bool", "demands")

DEEPEST = 100
OF_MISSION_TIME = "depends on the mission time in a way that has no counterpart"


class Deviate(NamedTuple):
    """One random draw. All that reach its ``element``, through whichever parameters, share that draw."""

    element: Element
    mean: float
    error_factor: float | None = None
    """Of a lognormal: the ratio of its 95th percentile to its median."""
    parameter: Definition | None = None
    """The nearest parameter that holds it, if any."""


class Number(NamedTuple):
    """``time`` is how many times the mission time is added to it."""

    value: float
    unit: str = ""
    time: float = 0
    deviates: tuple[Deviate, ...] = ()
    is_multiple: bool = False
    """Whether it is a constant times its one deviate, and so has that deviate's error factor."""


class Expressions:
    def __init__(self, directory: Directory) -> None:
        self._directory = directory
        self._known: dict[Definition, Number] = {}

    def parameter(self, reference: Element, path: str) -> Definition:
        definition = self._directory.find(reference, path)
        if definition is None or len(definition.body) != 1:
            raise RefusalError(reference, f"uses the parameter {reference.get('name')}, which has no value")
        return definition

    def number(self, element: Element, path: str, depth: int = 0) -> Number:
        tag = element.tag
        if depth > DEEPEST:
            raise RefusalError(element, f"has parameters in a cycle, or nested more than {DEEPEST} deep")
        if tag in ("float", "int"):
            try:
                return Number(float(element.get("value")))
            except ValueError:
                why = f"has the value '{element.get('value')[:40]}', which is no number"
                raise RefusalError(element, why) from None
        if tag == "system-mission-time":
            return _in_unit(Number(0.0, time=1), element)
        if tag == "parameter":
            return _in_unit(self._of_parameter(self.parameter(element, path), depth), element)
        arguments = content(element)
        if tag == "histogram":
            arguments = [part for item in arguments for part in (content(item) if item.tag == "bin" else [item])]
        if not (arguments and (tag in _OPERATIONS or tag in _DEVIATES)):
            raise RefusalError(element, f"uses <{tag}>, which has no counterpart here. Give it a constant")
        operands = [self.number(argument, path, depth + 1) for argument in arguments]
        if any(operand.unit not in ("", "h", "/h") for operand in operands):
            raise RefusalError(element, "calculates with a unit other than hours, which may or may not be converted")
        timed = [operand for operand in operands if operand.time]
        if timed and tag != "add" and not (tag == "mul" and len(timed) == 1 and not timed[0].value):
            raise RefusalError(element, OF_MISSION_TIME)
        try:
            return _calculated(tag, operands) if tag in _OPERATIONS else _drawn(element, operands)
        except ArithmeticError:
            raise RefusalError(element, "divides by zero or overflows") from None

    def _of_parameter(self, definition: Definition, depth: int) -> Number:
        if definition not in self._known:
            inner = self.number(definition.body[0], definition.path, depth + 1)
            held = tuple(item._replace(parameter=item.parameter or definition) for item in inner.deviates)
            self._known[definition] = _in_unit(inner._replace(deviates=held), definition.element)
        return self._known[definition]


def _deviates_of(operands: Sequence[Number]) -> tuple[Deviate, ...]:
    return tuple(dict.fromkeys(deviate for operand in operands for deviate in operand.deviates))


def _calculated(tag: str, operands: Sequence[Number]) -> Number:
    random = [operand for operand in operands if operand.deviates]
    time = sum(operand.time for operand in operands)
    value = _OPERATIONS[tag]([operand.value for operand in operands])
    adds_nothing = tag == "add" and any(operand.value == value for operand in random)
    scales = tag == "mul" or (tag == "div" and bool(operands[0].deviates)) or adds_nothing
    return Number(
        value,
        time=math.prod(item.time or item.value for item in operands) if time and tag == "mul" else time,
        deviates=_deviates_of(operands),
        is_multiple=scales and len(random) == 1 and random[0].is_multiple,
    )


def _drawn(element: Element, operands: Sequence[Number]) -> Number:
    deviate, inner = _deviate(element, [operand.value for operand in operands]), _deviates_of(operands)
    if inner:
        return Number(deviate.mean, deviates=(deviate._replace(error_factor=None), *inner))
    if deviate.error_factor == 1:
        return Number(deviate.mean)
    return Number(deviate.mean, deviates=(deviate,), is_multiple=True)


def _deviate(element: Element, arguments: list[float]) -> Deviate:
    match element.tag, arguments:
        case "lognormal-deviate", [mean, factor, level] if mean > 0 and factor >= 1 and 0 < level < 1:
            sigma = math.log(factor) / NormalDist().inv_cdf(level) if level > 0.5 else math.inf
            return Deviate(element, mean, _error_factor(sigma))
        case "lognormal-deviate", [mu, sigma] if mu <= 0 < sigma:  # a positive first of two could be a mean
            return Deviate(element, math.exp(mu + sigma**2 / 2), _error_factor(sigma))
        case "normal-deviate", [mean, sigma] if sigma >= 0:
            return Deviate(element, mean)
        case "uniform-deviate", [low, high] if low <= high:
            return Deviate(element, (low + high) / 2)
        case "gamma-deviate", [shape, scale] if shape > 0 and scale > 0:
            return Deviate(element, shape * scale)
        case "beta-deviate", [alpha, beta] if alpha > 0 and beta > 0:
            return Deviate(element, alpha / (alpha + beta))
        case "histogram", [start, *bins] if bins and len(bins) == 2 * len(element.all("bin")):
            spans, weights = list(pairwise([start, *bins[::2]])), bins[1::2]
            if min(weights) >= 0 and all(low < high for low, high in spans):
                moment = sum(weight * (low + high) / 2 for (low, high), weight in zip(spans, weights, strict=True))
                return Deviate(element, moment / sum(weights))
    mend = ". Give its mean, error factor and level" if element.tag == "lognormal-deviate" else ""
    raise RefusalError(element, f"has a <{element.tag}> whose arguments are too few, too many or out of range{mend}")


def _error_factor(sigma: float) -> float | None:
    """None if a model cannot state it."""
    logarithm = sigma * NormalDist().inv_cdf(0.95)
    is_in_range = logarithm < math.log(PARAMETERS["error_factor"].range[1])
    return float(f"{math.exp(logarithm):.10g}") if is_in_range else None


def _in_unit(number: Number, element: Element) -> Number:
    stated = element.get("unit")
    if stated in _PLAIN_UNITS:
        return number
    unit = _UNITS.get(stated)
    if unit is None or number.unit not in ("", unit) or (number.time and unit not in ("h", "y")):
        raise RefusalError(element, f"has an unknown or conflicting unit, {stated}")
    if number.time and (number.value or number.time != 1) and unit != "h":
        raise RefusalError(element, OF_MISSION_TIME)
    return number._replace(unit=unit)
